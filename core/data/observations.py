"""What was observed, in the one form that the covariance, the likelihood and kriging take."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..space.barriers import Barriers
from ..space.bulks import Bulks
from ..space.places import Places


@dataclass(frozen=True, eq=False)
class Observations:
    """A row for each: at its place, the field's mean over its support lies from `low` to `high`.

    A measurement has low == high, and a non-detect a `low` of minus infinity. `noise` is the
    variance of the measurement error. Without `supports` all are points. Whatever else is known of
    an observation, such as its variable or depth, is an attribute of its place.
    """

    places: Places
    low: np.ndarray
    high: np.ndarray
    noise: np.ndarray
    supports: Bulks | None = None
    barriers: Barriers | None = None

    @classmethod
    def join(cls, parts: Sequence[Observations], attribute: str) -> Observations:
        """One after another, numbered by part in `attribute`, behind the barriers of the first."""
        numbers = np.repeat(np.arange(len(parts)), list(map(len, parts)))
        places = Places.of(np.vstack([each.points for each in parts]), **{attribute: numbers})
        low, high, noise = np.hstack([[each.low, each.high, each.noise] for each in parts])
        supports = None
        if any(each.supports for each in parts):
            supports = Bulks.join([each.supports or Bulks.of_points(each.points) for each in parts])
        return cls(places, low, high, noise, supports, parts[0].barriers)

    def __len__(self) -> int:
        return len(self.low)

    @property
    def points(self) -> np.ndarray:
        return np.column_stack(self.places.axes)

    @property
    def sides(self) -> np.ndarray:
        """−1 for an interval that is open below, 1 for one that is open above, and otherwise 0."""
        return np.isinf(self.high).astype(int) - np.isinf(self.low)

    @cached_property
    def values(self) -> np.ndarray:
        """The measurements. For an interval: its middle, or its one finite end."""
        if self.low is self.high:
            return self.low
        return np.choose(self.sides + 1, [self.high, (self.low + self.high) / 2, self.low])

    @property
    def intervals(self) -> np.ndarray:
        """The rows that are no measurements."""
        return np.flatnonzero(self.low < self.high)

    @property
    def bulked(self) -> np.ndarray:
        return self.supports.bulked if self.supports else np.zeros(len(self), dtype=bool)

    def take(self, rows: np.ndarray) -> Observations:
        columns = self.places[rows], self.low[rows], self.high[rows], self.noise[rows]
        return Observations(*columns, self.supports and self.supports.take(rows), self.barriers)

    def read_as(self, values: np.ndarray, noise: np.ndarray | None = None) -> Observations:
        """Measurements on the same supports; by default with the same noise."""
        return replace(self, low=values, high=values, noise=self.noise if noise is None else noise)

    def scaled(self, factor: float, shift: float) -> Observations:
        low, high = factor * self.low + shift, factor * self.high + shift
        return replace(self, low=low, high=high, noise=factor**2 * self.noise)

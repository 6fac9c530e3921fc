"""Pairs of places, with all of their geometry that a covariance asks for."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..data.observations import Observations
from ..data.samples import coincidence_tolerance
from ..runtime.elimination import lower_pairs
from ..space.barriers import Barriers
from ..space.places import Places
from ..space.supports import POINT, Support
from .bulk_means import BulkMeans
from .terms import ROW, Between, Factor, Term
from .variogram import Structure

_NONE = slice(0, 0)


@dataclass(eq=False)
class Pairs:
    """Points, and supports centred on further places. The two broadcast.

    Places within a `tolerance` share nuggets, as far as `Term` says if they are `distinct` samples.
    """

    first: Places
    second: Places
    barriers: Barriers | None = None
    support: Support = POINT
    tolerance: float | None = None
    distinct: bool = False

    def __post_init__(self) -> None:
        self.lags = self.first - self.second
        self.shape = self.lags[0].shape

    def mean(self, term: Term) -> np.ndarray:
        """A new array of the term's covariances, before its factors and without its nugget."""
        return term.at(*self.lags, support=self.support)

    def factor(self, factor: Factor) -> np.ndarray:
        return factor(self.first, self.second)

    def sharing(self, term: Term) -> Any:
        """The index of the pairs that share the term's nugget."""
        if self.tolerance is None or (self.distinct and not term.factors):
            return _NONE
        return coincident(self.lags, self.tolerance)

    @property
    def openness(self) -> np.ndarray | None:
        """The barriers' factor on all terms, unless the means hold it already."""
        return self.barriers.openness(self.first, self.second) if self.barriers else None


class BulkPairs(Pairs):
    """Pairs in which one at least is a bulked sample. `means` stands in for `mean`."""

    def __init__(self, first: Places, second: Places, means: Callable[[Term], np.ndarray]) -> None:
        super().__init__(first, second)
        self._means = means

    def mean(self, term: Term) -> np.ndarray:
        return self._means(term)


class Sets(Pairs):
    """The pairs within sets of observations, kept for the many steps of a fit.

    `members` has a column for each set. The pairs run down the first axis: those of `lower_pairs`,
    and then each member with itself. The last `kept` curves and factors are remembered.
    """

    def __init__(self, observed: Observations, members: np.ndarray, kept: int = 8) -> None:
        self.members, self._kept, own = members, kept, np.arange(len(members))
        self._ends = tuple(np.r_[each, own] for each in lower_pairs(len(members)))
        self.diagonal = slice(len(self._ends[0]) - len(members), None)
        self.places = observed.places[members].knowing(**{ROW: members})
        bare = Places(self.places.axes)
        super().__init__(bare[self._ends[0]], bare[self._ends[1]])
        del self.first, self.second
        self._memory: dict[str, dict[Hashable, np.ndarray]] = {"curves": {}, "factors": {}}
        self._observed, self._means, self._openness = observed, None, None
        if observed.supports:
            rows = (members[end].ravel() for end in self._ends)
            self._means = BulkMeans(observed.supports, observed.barriers).tabulated(*rows)
        elif observed.barriers:
            sides = observed.barriers.places(observed.points[members])
            self._openness = self._tabulate(observed.barriers.openness, sides)

    def mean(self, term: Term) -> np.ndarray:
        if self._means:
            return self._means(term).reshape(self.shape)
        if not (term.variogram and term.variogram.spatial):
            return np.full(self.shape, term.level)
        parts = [self._curve(each) * -each.sill for each in term.variogram.spatial]
        for part in (*parts[1:], term.level):
            parts[0] += part
        return parts[0]

    def factor(self, factor: Factor) -> np.ndarray:
        if isinstance(factor, Between):
            return factor.matrix.take(self.factor(factor.cells), mode="clip")
        return self._recall("factors", factor, lambda: self._tabulate(factor, self.places))

    def sharing(self, term: Term) -> Any:
        return self._together if term.factors or self._means else self.diagonal

    @property
    def openness(self) -> np.ndarray | None:
        return self._openness

    def forget(self) -> None:
        self._memory = {kind: {} for kind in self._memory}
        vars(self).pop("_distance", None)

    def _tabulate(self, factor: Factor, places: Places) -> np.ndarray:
        # On whole squares, where a factor may be a matrix product.
        square = factor(places[:, None], places[None])
        return np.broadcast_to(square, (len(self.members), *self.members.shape))[self._ends]

    def _curve(self, structure: Structure) -> np.ndarray:
        """A step in a sill, half of a fit's evaluations, leaves it unchanged."""

        def curve() -> np.ndarray:
            distance = self._distance if structure.isotropic else structure.distance(*self.lags)
            scaled = distance / (structure.range or 1.0)
            return structure.kind.curve(scaled, structure.parameter or 0.0)

        return self._recall("curves", structure.geometry, curve)

    def _recall(self, kind: str, key: Hashable, make: Callable[[], np.ndarray]) -> np.ndarray:
        found = self._memory[kind].get(key)
        if found is None:
            found = make()
            # Replaced whole, since threads share it.
            self._memory[kind] = dict([*self._memory[kind].items(), (key, found)][-self._kept :])
        return found

    @cached_property
    def _distance(self) -> np.ndarray:
        return np.sqrt(sum(lag * lag for lag in self.lags))

    @cached_property
    def _together(self) -> tuple[np.ndarray, ...]:
        points = ~self._observed.bulked[self.members]
        near = self._distance <= coincidence_tolerance(self._observed.points)
        return np.nonzero(near & points[self._ends[0]] & points[self._ends[1]])


def coincident(lags: Sequence[np.ndarray], tolerance: float) -> tuple[np.ndarray, ...]:
    """The indices at which the lag is zero along every axis."""
    near = np.flatnonzero(np.abs(lags[0]) <= tolerance)
    for lag in lags[1:]:
        near = near[np.abs(lag.take(near)) <= tolerance]
    return np.unravel_index(near, lags[0].shape)

"""One estimate from kriging on several scales.

A logarithm can fit the density of the values well and their mean badly, so the likeliest scale
gives the limits, while the estimate is a plain mean over the scales. All of them share one set of
kriging weights: a further scale is a further column of values, and costs next to nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..data.bounds import unbounded
from ..data.transforms import Transform
from ..runtime import InputError


@dataclass(frozen=True)
class Member:
    """A scale, its `weight` in the estimate, and its posterior `probability`."""

    transform: Transform
    weight: float
    probability: float


@dataclass(frozen=True, eq=False)
class Average:
    """The `members` that have a weight, for one survey. The first is the `leading` scale.

    `span` is the range of the values. `spreads` are the standard deviations on each scale over that
    on the leading one. `shifts` correct the variance that each way back restores, in full wherever
    the kriging variance reaches the `usual` one of a held-out sample, and not at all at a sample.
    """

    leading: Transform
    members: tuple[Member, ...]
    span: tuple[float, float]
    spreads: np.ndarray
    shifts: np.ndarray
    usual: float = 1.0

    @classmethod
    def of(
        cls,
        leading: Transform,
        members: Sequence[Member],
        values: np.ndarray,
        scores: np.ndarray,
        level: np.ndarray,
    ) -> Average:
        """For the samples' `values` and `scores`, and the `level` that kriging takes off those."""
        span = float(values.min()), float(values.max())
        # A saved model may meet values that only its leading scale can take.
        able = [each for each in members if each.weight and _takes(each.transform, span)]
        total, ones = sum(each.weight for each in able), np.ones(len(able))
        used = tuple(replace(each, weight=each.weight / total) for each in able)
        plain = cls(leading, used, span, ones, 0 * ones)
        spreads = np.r_[(scores - level).std(), plain.departures(scores, level).std(axis=0)]
        return replace(plain, spreads=spreads / spreads[0]) if spreads.all() else plain

    def departures(self, scores: np.ndarray, level: np.ndarray) -> np.ndarray:
        """A column to krige for each further scale, as large as the leading one's."""
        return (self._on_other_scales(scores) - self._on_other_scales(level)) / self.spreads[1:]

    def companions(self, kriged: np.ndarray, level: np.ndarray) -> np.ndarray:
        """The scores on the further scales, from their kriged `departures`."""
        return self._on_other_scales(level) + kriged * self.spreads[1:]

    def estimate(
        self, scores: np.ndarray, variance: np.ndarray, multiplier: np.ndarray | float
    ) -> np.ndarray:
        """`scores` has a column for each scale, and the rest is the leading one's."""
        parts = (
            each.weight * self._part(number, scores, variance, multiplier, self.shifts[number])
            for number, each in enumerate(self.members)
        )
        return self.leading.inside(sum(parts, np.zeros(len(scores))))

    def keeping_mean(
        self,
        observed: np.ndarray,
        scores: np.ndarray,
        variance: np.ndarray,
        multiplier: np.ndarray | float,
    ) -> Average:
        """Such that each scale's estimates of these held-out samples have their mean.

        Like Duan's (1983) smearing, this frees the way back from the assumption of normal errors.
        """
        known = np.isfinite(observed + scores[:, 0]) & (variance > 0)
        if not known.any():
            return self
        held = scores[known], variance[known], (multiplier + 0 * variance)[known]
        fitted = replace(self, usual=float(np.median(held[1])))
        shifts = [
            shift_that_keeps(observed[known].mean(), partial(fitted._part, number, *held))
            for number in range(len(self.members))
        ]
        return replace(fitted, shifts=np.array(shifts))

    def _part(
        self,
        number: int,
        scores: np.ndarray,
        variance: np.ndarray,
        multiplier: np.ndarray | float,
        shift: float,
    ) -> np.ndarray:
        restored = variance - 2 * multiplier + shift * np.minimum(variance, self.usual)
        if not number:
            return self.leading.expectation(scores[:, 0], restored)
        scale = self.members[number].transform
        found = scale.expectation(scores[:, number], restored * self.spreads[number] ** 2)
        # Negative weights can take plain kriging below zero, where a logarithm never goes.
        return np.clip(found, *self.leading.inverse(np.array([-1e100, 1e100])))

    def _on_other_scales(self, scores: np.ndarray) -> np.ndarray:
        values = np.nan_to_num(unbounded(self.leading).inverse(scores)).clip(*self.span)
        columns = [each.transform.forward(values) for each in self.members[1:]]
        return np.reshape(columns, (len(columns), len(scores))).T


def shift_that_keeps(mean: float, estimates: Callable[[float], np.ndarray]) -> float:
    """The one between −1 and 1 at which the `estimates`, which rise with it, have this `mean`."""
    shift = 0.0
    for step in 0.5 ** np.arange(1, 15):
        shift -= step * np.sign(estimates(shift).mean() - mean)
    return shift


def _takes(transform: Transform, span: tuple[float, float]) -> bool:
    try:
        return bool(np.isfinite(transform.forward(np.array(span))).all())
    except InputError:
        return False

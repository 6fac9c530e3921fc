"""The average over scales, down a profile. See `model.average` for the rule.

A flat map has one level, and so one ratio of spreads between two scales. In depth the level changes
manyfold, so each further scale is laid against the leading one depth by depth. What is then left
between them is a further column of values, kriged with the same weights.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...data.transforms import Transform
from ...model.average import Average, shift_that_keeps
from .horizons import Horizons
from .model import DepthModel


class CurveAverage:
    """For `ordered` horizons, their `scores`, and each profile's mean curve or `level` by knot,
    about which its own has these `variances`.

    `columns` are those to krige. They are centred so that each scale keeps the horizons' mean.
    """

    def __init__(
        self,
        model: DepthModel,
        horizons: Horizons,
        scores: np.ndarray,
        level: np.ndarray,
        variances: np.ndarray,
    ) -> None:
        def over_horizons(curves: np.ndarray) -> np.ndarray:
            return (curves[..., horizons.profiles, :] * horizons.weights).sum(axis=-1)

        usual, self._step = over_horizons(level), np.sqrt(variances)
        self._average = Average.of(model.transform, model.average, horizons.values, scores, usual)
        centre, slope = map(over_horizons, self._tangents(level))
        own = self._on_others(model.transform.forward(horizons.values))
        gaps, slope = own - centre - slope * (scores - usual), np.where(slope > 0, slope, np.nan)
        self._shifts = gaps.sum(axis=1) / np.nansum(slope, axis=1)
        self.columns = np.nan_to_num((gaps / slope).T - self._shifts)

    def curves(
        self, leading: np.ndarray, kriged: Sequence[np.ndarray], variances: np.ndarray
    ) -> np.ndarray:
        """By place and knot, in the units of the field, as the `leading` scale's own are.

        `kriged` are the curves of the scores, of their level and of each of `columns`.
        """
        (first, *others), (scores, level, *gaps) = self._average.members, kriged
        # Without covariates all places have one level.
        level = level[:1] if np.allclose(level, level[:1], 1e-12, 0) else level
        ends, total = (
            self._average.leading.inverse(np.array([-1e100, 1e100])),
            first.weight * leading,
        )
        for member, centre, slope, gap, shift in zip(
            others, *self._tangents(level), gaps, self._shifts
        ):
            own = centre + slope * (scores - level + gap + shift)
            total += member.weight * member.transform.expectation(own, slope**2 * variances).clip(
                *ends
            )
        return total

    def _tangents(self, level: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each further scale's mean, and its slope on the leading one, about this level."""
        low, high = self._on_others(level - self._step), self._on_others(level + self._step)
        return (low + high) / 2, (high - low) / (2 * self._step)

    def _on_others(self, scores: np.ndarray) -> np.ndarray:
        found = self._average.companions(np.zeros(1), scores.ravel()).T
        return found.reshape(len(found), *scores.shape)


@dataclass(frozen=True, eq=False)
class KeptMean:
    """For horizons with limits, which have one scale only: the correction of `Average`, by knot."""

    transform: Transform
    usual: np.ndarray
    shift: float

    @classmethod
    def of(
        cls,
        transform: Transform,
        observed: np.ndarray,
        weights: np.ndarray,
        curves: np.ndarray,
        variances: np.ndarray,
    ) -> KeptMean:
        """Each held-out horizon has a row of `weights` on its profile's curve and variances."""
        usual = np.median(variances, axis=0)

        def estimates(shift: float) -> np.ndarray:
            return (weights * cls(transform, usual, shift).curves(curves, variances)).sum(axis=1)

        return cls(transform, usual, shift_that_keeps(observed.mean(), estimates))

    def curves(self, scores: np.ndarray, variances: np.ndarray) -> np.ndarray:
        """By place and knot, in the units of the field."""
        restored = variances + self.shift * np.minimum(variances, self.usual)
        return self.transform.expectation(scores, restored)

"""Fields that cannot pass a bound, such as a depth of 0 or a share of 100 %.

Beneath the field lies one without bounds. Wherever that passes a bound the soil lies on it, so a
sample there is a limit, and a prediction gives the bound a probability of its own.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr

from ..runtime import InputError, examples, figure, slices, tr
from .censoring import ABOVE, BELOW
from .samples import Samples
from .transforms import NO_TRANSFORM, Logarithm, Logit, NormalScore, Transform

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
# In standard deviations.
_REACH = 7.0
_TABLE = 4001
# A bound such as 0.1 comes back rounded from a field of single precision.
_ROUNDING = 1e-7


@dataclass(frozen=True)
class Bounded(Transform):
    """Another transform, whose way back ends at the bounds."""

    inner: Transform = NO_TRANSFORM
    minimum: float = -math.inf
    maximum: float = math.inf

    def __post_init__(self) -> None:
        if not self.minimum < self.maximum:
            raise InputError(
                tr("The minimum ({minimum}) is not below the maximum ({maximum}).").format(
                    minimum=figure(self.minimum, 8), maximum=figure(self.maximum, 8)
                ),
                tr("Give the least and the greatest value that the field can take."),
            )
        vars(self).update(name=self.inner.name, title=self.inner.title)

    def forward(self, values: np.ndarray) -> np.ndarray:
        return self.inner.forward(values)

    def inverse(self, scores: np.ndarray) -> np.ndarray:
        return self.inside(self.inner.inverse(scores))

    def inside(self, values: np.ndarray) -> np.ndarray:
        return np.clip(values, self.minimum, self.maximum)

    def slope(self, values: np.ndarray) -> np.ndarray:
        return self.inner.slope(values)

    def score_variances(self, values: np.ndarray, variances: np.ndarray) -> np.ndarray:
        return self.inner.score_variances(values, variances)

    def without_error_bias(self, scores: np.ndarray, variances: np.ndarray) -> np.ndarray:
        return self.inner.without_error_bias(scores, variances)

    def label(self, field: str) -> str:
        return self.inner.label(field)

    def expectation(self, mean: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
        if not np.any(variance):
            return self.inverse(mean)
        if self.inner == NO_TRANSFORM:
            return self.inside(_clipped_mean(mean, variance, *self._edges))
        if np.ndim(variance) == 0 and np.isfinite(mean).sum() > 4 * _TABLE:
            scores = np.linspace(np.nanmin(mean), np.nanmax(mean), _TABLE)
            return np.interp(mean, scores, self.expectation(scores, variance))
        return self.inside(self._moments(mean, variance, 0.0)[0])

    def spread(
        self, mean: np.ndarray, variance: np.ndarray, within: np.ndarray | float
    ) -> np.ndarray:
        return self._moments(mean, variance, within)[1]

    def _moments(
        self, mean: np.ndarray, variance: np.ndarray | float, within: np.ndarray | float
    ) -> tuple[np.ndarray, np.ndarray]:
        # About the median, which keeps the digits of a small variance.
        middle = self.expectation(mean, within)
        sums = np.zeros((3, *np.broadcast_shapes(np.shape(mean), np.shape(variance))))
        for score, weight in self._nodes(mean, np.sqrt(np.maximum(variance, 0))):
            step = self.expectation(score, within) - middle
            sums += [each.sum(axis=0) for each in (weight, weight * step, weight * step**2)]
        total, first, second = sums
        return middle + first / total, np.maximum(second / total - (first / total) ** 2, 0)

    def _nodes(
        self, mean: np.ndarray, deviation: np.ndarray
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Scores and their weights: each bound, and a quadrature between the two.

        They come stacked, as many at once as keep the arrays small.
        """
        low, high = (
            np.clip((edge - mean) / np.maximum(deviation, 1e-150), -_REACH, _REACH)
            for edge in self._edges
        )
        yield mean + deviation * np.array([low, high]), ndtr([low, -high])
        centre, half = (low + high) / 2, (high - low) / 2
        for run in slices(len(_NODES), 4 * _TABLE // max(half.size, 1)):
            deviate = centre + np.multiply.outer(_NODES[run], half)
            weight = np.multiply.outer(_WEIGHTS[run] / math.sqrt(2 * math.pi), half)
            yield mean + deviation * deviate, weight * np.exp(-(deviate**2) / 2)

    @cached_property
    def _edges(self) -> tuple[float, float]:
        """The scores of the bounds; far away for one that the transform never reaches."""

        def edge(far: float) -> float:
            try:
                return float(self.forward(self.inverse(np.array([far])))[0])
            except InputError:
                return far

        return edge(-1e100), edge(1e100)


def _clipped_mean(mean: np.ndarray, variance: Any, low: float, high: float) -> np.ndarray:
    """Of a normal variable that is held between two bounds, in closed form."""
    deviation = np.sqrt(np.maximum(variance, 1e-300))
    past = np.array(np.broadcast_arrays(low - mean, mean - high, deviation)[:2])
    ends = np.clip(past / deviation, -40, 40)
    below, above = past * ndtr(ends) + deviation * np.exp(-(ends**2) / 2) / math.sqrt(2 * math.pi)
    return mean + below - above


def unbounded(transform: Transform) -> Transform:
    return transform.inner if isinstance(transform, Bounded) else transform


def bounded(transform: Transform, minimum: float | None, maximum: float | None) -> Transform:
    """A bound that is None stays as it is. A transform that keeps inside is left alone."""
    inner, old = unbounded(transform), transform if isinstance(transform, Bounded) else Bounded()
    new = Bounded(
        inner,
        old.minimum if minimum is None else minimum,
        old.maximum if maximum is None else maximum,
    )
    ends = inner.inverse(np.array([-1e100, 1e100]))
    keeps = isinstance(inner, (Logarithm, Logit, NormalScore)) and (new.inside(ends) == ends).all()
    return inner if keeps or new == Bounded(inner) else new


def scores_of_means(transform: Transform, means: np.ndarray, within: Any) -> np.ndarray:
    """The mean score of areas with these `means`, whose points vary by `within` about that score.

    It solves expectation(score, within) = mean: for a logarithm, ln(mean) − within / 2. A mean on a
    bound has no solution, and gets the score at which nearly all of its land lies on the bound.
    """
    scores, inner = transform.forward(means), unbounded(transform)
    if not np.any(within):
        return scores
    low, high = (inner.forward(inner.inverse(scores + z * np.sqrt(within))) for z in (-2.5, 2.5))
    for _ in range(30):
        middle = (low + high) / 2
        above = transform.expectation(middle, within) > means
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    return middle


def on_bounds(samples: Samples, transform: Transform) -> Samples:
    """With the samples on a bound as limits."""
    if not isinstance(transform, Bounded):
        return samples
    sides = samples.sides.copy()
    for side, bound in ((BELOW, transform.minimum), (ABOVE, transform.maximum)):
        sides[np.isclose(samples.values, bound, _ROUNDING, 0) & (sides == 0)] = side
    return samples if np.array_equal(sides, samples.sides) else replace(samples, censoring=sides)


def require_inside(samples: Samples, minimum: float | None, maximum: float | None) -> None:
    span, values = bounded(NO_TRANSFORM, minimum, maximum), samples.values
    outside = ~np.isclose(values, span.inside(values), _ROUNDING, 0)
    if outside.any():
        raise InputError(
            tr(
                "{count} samples lie outside the minimum and maximum, such as {value} (feature ids "
                "{ids})."
            ).format(
                count=int(outside.sum()),
                value=figure(values[outside][0], 8),
                ids=examples(samples.ids[outside]),
            ),
            tr("Correct those samples, or give bounds that hold them, in the units of the field."),
        )

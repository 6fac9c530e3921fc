"""Kriged log-ratios, and their way back to fractions and classes, by quadrature."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import logit, ndtri

from ...data.transforms import Logit
from ...model.prediction import DEVIATES, Prediction, event_notes, normal_deviate
from ...runtime import Note, slices
from .classes import TextureSystem
from .ratios import TRACE, Ratios, fractions_of, shares_of

_STEPS, _SHARES = np.polynomial.hermite_e.hermegauss(6)
_NODES = np.array(np.meshgrid(_STEPS, _STEPS)).reshape(2, -1)
_WEIGHTS = np.outer(_SHARES, _SHARES).ravel() / _SHARES.sum() ** 2
# Classes have edges, which call for many points of equal weight: a Fibonacci lattice.
_DRAWS = ndtri((np.outer((1, 144), np.arange(233)) % 233 + 0.5) / 233).astype(np.float32)
_CHART_SIDE = 600
_NUMBERS_AT_ONCE = 60_000


@dataclass(frozen=True)
class _ShiftedLogit(Logit):
    """The scale on which one fraction's error is close to normal."""

    shift: float = 0.0

    def forward(self, values: np.ndarray) -> np.ndarray:
        return super().forward(values + self.shift)

    def inverse(self, scores: np.ndarray) -> np.ndarray:
        return (super().inverse(scores) - self.shift).clip(TRACE, 100 - 2 * TRACE)


@dataclass(frozen=True, eq=False)
class TexturePrediction:
    """`estimate`, `variance` and `limits` have the columns sand, silt and clay, in %.

    At each place the logarithms of the shifted fractions are `centre` plus two independent standard
    normal errors times the two rows of `loadings`. NaN marks a place without an estimate.
    """

    centre: np.ndarray
    loadings: np.ndarray
    shift: float
    system: TextureSystem
    events: Counter[str] = field(default_factory=Counter)
    # The estimates, where they are means of parts.
    expected: np.ndarray | None = None

    @classmethod
    def of(
        cls, parts: Sequence[Prediction], ratios: Ratios, system: TextureSystem
    ) -> TexturePrediction:
        """From a prediction of each ratio."""
        scores = np.column_stack([each.estimate for each in parts])
        deviations = np.sqrt(np.column_stack([each.variance for each in parts]))
        loadings, events = deviations[:, :, None] * ratios.directions, parts[0].events
        return cls(
            scores @ ratios.directions, loadings, ratios.shift, system, events | parts[1].events
        )

    @property
    def score(self) -> np.ndarray:
        return self.centre

    @property
    def estimate(self) -> np.ndarray:
        """The expected fractions: positive, and summing to 100."""
        return self._moments[0] if self.expected is None else self.expected

    @property
    def variance(self) -> np.ndarray:
        return self._moments[1]

    def limits(self, confidence: float = 90.0) -> tuple[np.ndarray, np.ndarray]:
        """The lower and upper ends of each fraction's central interval."""
        middle, variance = self._logits
        width = normal_deviate(confidence) * np.sqrt(variance)
        return self._scale.inverse(middle - width), self._scale.inverse(middle + width)

    @cached_property
    def probabilities(self) -> np.ndarray:
        """A column for each class of the system."""
        chart, extent = _chart(self.system, self.shift)
        count, side = len(self.system.classes), _CHART_SIDE
        known = np.isfinite(self.centre + self.loadings.sum(axis=1)).all(axis=1)
        centre, loadings = (
            ((each[..., :2] - each[..., 2:]) * (side / 2 / extent)).astype(np.float32)
            for each in (self.centre[known], self.loadings[known].transpose(1, 0, 2))
        )
        tallies = np.empty((len(centre), count))
        for run in slices(len(centre), _NUMBERS_AT_ONCE // _DRAWS.shape[1]):
            across, down = (
                (loadings[:, run, axis].T @ _DRAWS + (centre[run, axis, None] + side / 2))
                .clip(0, side - 1)
                .astype(np.int32)
                for axis in (0, 1)
            )
            classes = chart.take(across * side + down) + count * np.arange(len(down))[:, None]
            tallies[run] = np.bincount(classes.ravel(), None, count * len(down)).reshape(-1, count)
        result = np.full((len(known), count), np.nan)
        result[known] = tallies / _DRAWS.shape[1]
        # Samples often lie right on a line, where the chart is too coarse.
        exact = known & ~self.loadings.any(axis=(1, 2))
        textures = shares_of(self.centre[exact].T).T * (100 + 3 * self.shift) - self.shift
        result[exact] = np.eye(count)[self.system.classify(textures)]
        return result

    @property
    def classes(self) -> np.ndarray:
        """The most probable class, numbered from 1 in the order of `system.names`."""
        return np.where(np.isnan(self.probability), np.nan, self.probabilities.argmax(axis=1) + 1)

    @property
    def class_names(self) -> np.ndarray:
        """None where there is no estimate."""
        return np.array([None, *self.system.names])[np.nan_to_num(self.classes).astype(int)]

    @property
    def probability(self) -> np.ndarray:
        """That of the most probable class."""
        return self.probabilities.max(axis=1)

    @property
    def notes(self) -> tuple[Note, ...]:
        return event_notes(self.events)

    def fraction(self, column: int) -> Prediction:
        """Sand (0), silt (1) or clay (2) alone."""
        middle, variance = (each[:, column] for each in self._logits)
        quantiles = self._scale.inverse(middle[:, None] + np.sqrt(variance)[:, None] * DEVIATES)
        summary = np.column_stack([self.estimate[:, column], self.variance[:, column], quantiles])
        return Prediction(middle, variance, 0.0, self._scale, 0.0, self.events, summary)

    def take(self, selection: np.ndarray) -> TexturePrediction:
        expected = None if self.expected is None else self.expected[selection]
        centre, loadings = self.centre[selection], self.loadings[selection]
        return replace(self, centre=centre, loadings=loadings, expected=expected)

    def averaging(self, moments: np.ndarray) -> TexturePrediction:
        """The mean texture of areas or intervals, from their mean ratios (this) and the mean of
        their parts' `moments_of`.

        An error in the mean ratios moves it by the parts' mean slope, which is less than the slope
        at their mean.
        """
        expected, whole = fractions_of(moments[:, :3].T / 100, 0.0).T, 100 + 3 * self.shift
        target, products = (expected + self.shift) / whole, moments[:, 3:].reshape(-1, 3, 3)
        loadings = self.loadings - self.loadings @ products / target[:, None]
        rough = rough_fractions(np.log(target), loadings, self.shift) + self.shift
        centre = (
            np.log(target) - np.log(rough / whole / target) * loadings.any(axis=(1, 2))[:, None]
        )
        return replace(self, centre=centre, loadings=loadings, expected=expected)

    @property
    def _scale(self) -> _ShiftedLogit:
        return _ShiftedLogit(100 + 3 * self.shift, self.shift)

    @cached_property
    def _moments(self) -> np.ndarray:
        return self._integrate(lambda shares: fractions_of(shares, self.shift))

    @cached_property
    def _logits(self) -> np.ndarray:
        return self._integrate(lambda shares: logit(shares.clip(1e-12, 1 - 1e-12)))

    def _integrate(self, function: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
        """The means and the variances of a function of the three shares."""
        result = np.empty((2, 3, len(self.centre)))
        for run in slices(len(self.centre), _NUMBERS_AT_ONCE // (3 * len(_WEIGHTS))):
            errors = np.ascontiguousarray(self.loadings[run].transpose(2, 0, 1)) @ _NODES
            values = function(shares_of(self.centre[run].T[:, :, None] + errors))
            result[0, :, run] = mean = values @ _WEIGHTS
            result[1, :, run] = (values - mean[:, :, None]) ** 2 @ _WEIGHTS
        return result.transpose(0, 2, 1)


def joined(parts: Sequence[TexturePrediction]) -> TexturePrediction:
    return replace(
        parts[0],
        centre=np.vstack([each.centre for each in parts]),
        loadings=np.vstack([each.loadings for each in parts]),
        events=sum((each.events for each in parts), Counter()),
        expected=None if parts[0].expected is None else np.vstack([e.estimate for e in parts]),
    )


def rough_fractions(centre: np.ndarray, loadings: np.ndarray, shift: float) -> np.ndarray:
    """The expected fractions, by a rule of four nodes that is exact up to the third degree."""
    logarithms, steps = centre.T.copy(), np.sqrt(2) * loadings.transpose(1, 2, 0).copy()
    nodes = (logarithms + sign * step for step in steps for sign in (1, -1))
    return np.transpose(sum(fractions_of(shares_of(each), shift) for each in nodes)) / 4


def moments_of(fractions: np.ndarray, shift: float) -> np.ndarray:
    """Along the last axis: the fractions, and the nine products of their shifted shares."""
    shares = (fractions + shift) / (100 + 3 * shift)
    return np.concatenate([fractions, *(shares * shares[..., [each]] for each in range(3))], -1)


@lru_cache(maxsize=4)
def _chart(system: TextureSystem, shift: float) -> tuple[np.ndarray, float]:
    """The classes on a grid of ln(sand / clay) and ln(silt / clay), and its extent."""
    extent = 1.5 * float(np.log(100 / shift + 1))
    steps = extent * (2 * (np.arange(_CHART_SIDE) + 0.5) / _CHART_SIDE - 1)
    logarithms = np.array(np.broadcast_arrays(steps[:, None], steps, 0.0)).reshape(3, -1)
    return system.classify(fractions_of(shares_of(logarithms), shift).T).astype(np.int8), extent

"""Do two units share a variogram? A likelihood-ratio test."""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from scipy.special import chdtrc

from ..data.samples import Samples
from ..inference.likelihood import Likelihood
from ..model.covariance import Covariance
from ..runtime import Progress
from ..variogram.model import VariogramModel
from .delineation import Structures
from .profiles import Node, climb, lattice_model

# In sample spacings: the lags that govern kriging.
_LAGS = np.array([0.5, 1.0, 2.0, 4.0])
# The nugget, the sill and the range.
_PARAMETERS = 3


class _Side:
    """One unit's residual likelihood, about a constant and any ramp."""

    def __init__(
        self, samples: Samples, shape: np.ndarray, spacing: float, progress: Progress
    ) -> None:
        self._samples, self._spacing, self._progress = samples, spacing, progress
        self._drift = np.column_stack([np.ones(len(samples)), *([shape] if np.ptp(shape) else [])])
        self._likelihood = Likelihood(samples.observations, len(samples))
        self.freedom = len(samples) - self._drift.shape[1]
        self.terms = cache(self._terms)

    def _terms(self, node: Node) -> tuple[float, float]:
        """The sum of squares and the log-determinants."""
        self._progress.check()
        values = self._samples.values
        columns = np.column_stack([self._drift, values - values.mean()])
        found = self._likelihood.evaluate(
            Covariance.of(lattice_model(node, self._spacing)), columns
        )
        if found is None:
            return 1.0, math.inf
        return max(found.squares, 1e-80), found.determinant

    def model(self, node: Node) -> VariogramModel:
        return lattice_model(node, self._spacing).scaled(self.terms(node)[0] / self.freedom)

    def residuals(self) -> Samples:
        values = self._samples.values
        fitted = self._drift @ np.linalg.lstsq(self._drift, values, rcond=None)[0]
        return self._samples.with_values(values - fitted)


def compare_structures(
    samples: tuple[Samples, Samples],
    shapes: tuple[np.ndarray, np.ndarray],
    spacing: float,
    progress: Progress,
) -> Structures:
    """`shapes` give each sample's place on the ramp, which must not pass for variation."""
    first, second = (_Side(*each, spacing, progress) for each in zip(samples, shapes))

    def peak(*sides: _Side) -> tuple[Node, float]:
        freedom = sum(side.freedom for side in sides)

        def height(node: Node) -> float:
            squares, determinant = np.sum([side.terms(node) for side in sides], axis=0)
            return -(freedom * math.log(squares / freedom) + determinant) / 2

        node = climb(height)
        return node, height(node)

    (node_a, height_a), (node_b, height_b) = peak(first), peak(second)
    gain = max(height_a + height_b - peak(first, second)[1], 0)
    models = first.model(node_a), second.model(node_b)
    ratios = models[0].along(_LAGS * spacing) / models[1].along(_LAGS * spacing)
    return Structures(
        (first.residuals(), second.residuals()),
        models,
        float(chdtrc(_PARAMETERS, 2 * gain)),
        float(np.maximum(ratios, 1 / ratios).max()),
    )

"""Do two units share a variogram? A likelihood-ratio test."""

from __future__ import annotations

import math
from functools import cache, partial

import numpy as np
from scipy.special import chdtrc

from ...data.samples import Samples
from ...inference.likelihood import Likelihood
from ...runtime import Progress
from .delineation import Structures
from .profiles import Node, climb, lattice_covariance, lattice_model

# In sample spacings: the lags that govern kriging.
_LAGS = np.array([0.5, 1.0, 2.0, 4.0])
# The nugget, the sill and the range.
_PARAMETERS = 3


def compare_structures(
    samples: list[Samples], shapes: list[np.ndarray], spacing: float, progress: Progress
) -> Structures:
    """Of two sides. `shapes` are the samples' places on the ramp, which is no variation."""
    drifts = [np.vander(each, 2 if np.ptp(each) else 1) for each in shapes]
    sides = [
        each.with_values(each.values - drift @ np.linalg.lstsq(drift, each.values, rcond=None)[0])
        for each, drift in zip(samples, drifts)
    ]
    likelihoods = [Likelihood(each.observations, len(each)) for each in sides]

    @cache
    def terms(side: int, node: Node) -> tuple[float, float, float]:
        """The degrees of freedom, the sum of squares and the log-determinants."""
        progress.check()
        columns = np.column_stack([drifts[side], sides[side].values])
        found = likelihoods[side].evaluate(lattice_covariance(node, spacing), columns)
        sums = (max(found.squares, 1e-80), found.determinant) if found else (1.0, math.inf)
        return len(columns) - drifts[side].shape[1], *sums

    def height(node: Node, which: tuple[int, ...]) -> float:
        freedom, squares, determinant = np.sum([terms(side, node) for side in which], axis=0)
        return -(freedom * math.log(squares / freedom) + determinant) / 2

    nodes = [climb(partial(height, which=each)) for each in ((0,), (1,), (0, 1))]
    gain = height(nodes[0], (0,)) + height(nodes[1], (1,)) - height(nodes[2], (0, 1))
    models = [
        lattice_model(node, spacing).scaled(terms(side, node)[1] / terms(side, node)[0])
        for side, node in enumerate(nodes[:2])
    ]
    ratios = models[0].along(_LAGS * spacing) / models[1].along(_LAGS * spacing)
    p_value = float(chdtrc(_PARAMETERS, 2 * max(gain, 0)))
    return Structures(sides, models, p_value, float(np.maximum(ratios, 1 / ratios).max()))

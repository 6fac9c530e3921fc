"""Do two units share a variogram?"""

from __future__ import annotations

import math
from functools import cache, partial

import numpy as np

from ...inference.likelihood import Likelihood
from ...inference.odds import evidence, probability
from ...runtime import Progress
from .delineation import INACCURATE, Delineation, Structures, ramp
from .profiles import Node, climb, lattice_covariance, lattice_model
from .variograms import SAMPLES_A_PARAMETER

# The nugget, the sill and the range.
_PARAMETERS = 3


def compare_structures(line: Delineation, spacing: float, progress: Progress) -> Structures | None:
    """Of the two sides, less any ramp and without any zone. None if a side is too small to fit."""
    distances, samples = line.evidence.distances, line.evidence.samples
    shape = ramp(distances, line.ramp.d_a, line.ramp.d_b)
    usable = (shape % 1 == 0) | (line.type != INACCURATE)
    rows = [np.flatnonzero(usable & (line.evidence.second == it)) for it in (False, True)]
    if min(map(len, rows)) < SAMPLES_A_PARAMETER:
        return None
    drifts = [np.vander(shape[it], 2 if line.gradual and np.ptp(shape[it]) else 1) for it in rows]
    sides = [
        each.with_values(each.values - drift @ np.linalg.lstsq(drift, each.values, rcond=None)[0])
        for each, drift in zip(map(samples.take, rows), drifts)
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
    return Structures(sides, models, probability(evidence(gain, _PARAMETERS, sum(map(len, rows)))))

"""The likelihood within units, and quick profiles of it over a small lattice of variograms."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...data.samples import Samples
from ...inference.likelihood import Likelihood
from ...model.covariance import Covariance
from ...model.terms import Same, Term
from ...model.variogram import Structure, VariogramModel

# The factor that a soil map puts on a covariance: different soils vary independently.
WITHIN_UNITS = (Same("unit"),)
# Exponential range parameters in sample spacings, and the nugget's share of γ at one spacing.
_RANGES = (0.7, 1.5, 3.0, 6.0, 12.0)
_NUGGETS = (0.01, 0.1, 0.22, 0.36, 0.5, 0.65, 0.8, 0.95)
START = (2, 3)

Node = tuple[int, int]


def unit_likelihood(samples: Samples, units: np.ndarray, *sizes: int) -> Likelihood:
    """For covariances `WITHIN_UNITS`. The `sizes` are those of `Likelihood`."""
    observed = samples.observations
    return Likelihood(replace(observed, places=observed.places.knowing(unit=units)), *sizes)


def lattice_model(node: Node, spacing: float) -> VariogramModel:
    """The node's variogram, which is 1 at the lag `spacing`."""
    range_, nugget = _RANGES[node[0]], _NUGGETS[node[1]]
    sill = (1 - nugget) / -math.expm1(-1 / range_)
    return VariogramModel(
        (Structure("nugget", nugget), Structure("exponential", sill, range_ * spacing))
    )


@lru_cache(256)
def lattice_covariance(node: Node, spacing: float, within_units: bool = False) -> Covariance:
    return Covariance([Term(lattice_model(node, spacing), WITHIN_UNITS * within_units)])


def climb(height: Callable[[Node], float], start: Node = START) -> Node:
    """The peak of the lattice that is reached from `start`. Nodes are asked for repeatedly."""
    row, column = start
    for node in ((row, column - 1), (row, column + 1), (row - 1, column), (row + 1, column)):
        inside = 0 <= node[0] < len(_RANGES) and 0 <= node[1] < len(_NUGGETS)
        if inside and height(node) > height(start):
            return climb(height, node)
    return start

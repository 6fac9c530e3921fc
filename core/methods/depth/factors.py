"""Depth as a factor of the one covariance. A horizon's support is its weights on some knots."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...space.places import Places

# The attributes of a horizon's place: its weights, and its number.
DEPTH, HORIZON = "depth", "horizon"


@dataclass(frozen=True, eq=False)
class Depth:
    """The covariance of two intervals' means, from the `matrix` of that among the knots."""

    matrix: np.ndarray

    def __call__(self, first: Places, second: Places) -> np.ndarray:
        mine, theirs = first.attributes[DEPTH] @ self.matrix, second.attributes[DEPTH]
        if mine.ndim == theirs.ndim == 3 and mine.shape[1] == theirs.shape[0] == 1:
            return mine[:, 0] @ theirs[0].T
        return np.einsum("...k,...k->...", mine, theirs)


@dataclass(frozen=True, eq=False)
class Noise:
    """What a horizon's sample shares with no other: `matrix` has that variance at each knot."""

    matrix: np.ndarray

    def __call__(self, first: Places, second: Places) -> np.ndarray:
        same = first.attributes[HORIZON] == second.attributes[HORIZON]
        return same * (first.attributes[DEPTH] @ self.matrix)

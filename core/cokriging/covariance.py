"""The covariances of several variables, as the kriging system asks for them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..kriging.supports import Support
from ..variogram.model import Structure, VariogramModel


class JointCovariance:
    """`kinds` gives each sample's variable, in ascending order. The target is of the first.

    An unbounded structure gets a stand-in sill, so high that its matrix is positive definite over
    the `diameter` of the samples. The constant in each variable's drift cancels it.
    """

    bounded = True

    def __init__(
        self,
        structures: Sequence[Structure],
        matrices: np.ndarray,
        kinds: np.ndarray,
        diameter: float,
        tolerance: float,
    ) -> None:
        self._kinds, self._tolerance = kinds, tolerance
        self._nugget, self._sill = np.zeros((2, *matrices.shape[1:]))
        self._terms = []
        self._levels: list[float] = []
        for structure, matrix in zip(structures, matrices):
            if structure.shape == "nugget":
                self._nugget += matrix
            else:
                self._terms.append((VariogramModel((structure,)), matrix))
                self._levels.append(_level(structure, diameter))
                self._sill += matrix * self._levels[-1]

    def own(self, samples: np.ndarray) -> np.ndarray:
        return (self._sill + self._nugget).diagonal()[self._kinds[samples]]

    def among(
        self, east: np.ndarray, north: np.ndarray, samples: np.ndarray, first: Any, second: Any
    ) -> np.ndarray:
        kinds = self._kinds_of(samples)
        pairs = (kinds * len(self._sill))[first] + kinds[second]
        curves = [model.structured(east, north) for model, _ in self._terms]
        return self._combine(curves, pairs, east, north, True)

    def towards(
        self, east: np.ndarray, north: np.ndarray, samples: np.ndarray, support: Support
    ) -> np.ndarray:
        curves = [support.towards(model, east, north) for model, _ in self._terms]
        return self._combine(curves, self._kinds_of(samples), east, north, support.is_point)

    def of_target(self, support: Support) -> float:
        within = sum(matrix[0, 0] * support.within(model) for model, matrix in self._terms)
        return float(self._sill[0, 0] - within + support.is_point * self._nugget[0, 0])

    def _kinds_of(self, samples: np.ndarray) -> np.ndarray:
        # The systems of a batch mostly have the same layout, so that one column serves for all.
        if samples.ndim > 1:
            least = self._kinds[samples.min(axis=-1, keepdims=True)]
            if (least == self._kinds[samples.max(axis=-1, keepdims=True)]).all():
                return least
        return self._kinds[samples]

    def _combine(
        self,
        curves: list[np.ndarray],
        pairs: np.ndarray,
        east: np.ndarray,
        north: np.ndarray,
        with_nugget: bool,
    ) -> np.ndarray:
        """`pairs` are places in the flattened matrices."""
        for curve, level, (_, matrix) in zip(curves, self._levels, self._terms):
            np.subtract(level, curve, out=curve)
            curve *= matrix.take(pairs, mode="clip")
        result = curves[0] if curves else np.zeros(east.shape)
        for curve in curves[1:]:
            result += curve
        if with_nugget and self._nugget.any():
            near = np.flatnonzero(np.abs(east) <= self._tolerance)
            near = near[np.abs(north.take(near)) <= self._tolerance]
            places = np.unravel_index(near, east.shape)
            result[places] += self._nugget.take(np.broadcast_to(pairs, east.shape)[places])
        return result


def _level(structure: Structure, diameter: float) -> float:
    if structure.kind.bounded:
        return 1.0
    exponent = (structure.parameter or 1.0) if structure.shape == "power" else 1.0
    return (2 + 2 / (2 - exponent)) * ((diameter or 1.0) / structure.ratio) ** exponent

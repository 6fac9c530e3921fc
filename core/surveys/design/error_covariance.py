"""How kriging errors at different places vary together, given the samples so far.

A new sample at c lowers the variance at t by cov(t, c)² / var(c), whatever its value.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...data.samples import Samples
from ...methods.kriging.kriger import Kriger
from ...model.covariance import Covariance
from ...model.kriging_model import KrigingModel
from ...runtime import slices
from ...space.neighbourhoods import Neighbourhoods
from ...space.places import Places
from ...space.supports import POINT, Support

_CACHE_ELEMENTS = 60_000


@dataclass(frozen=True, eq=False)
class Kriged:
    """Places, their variances, and their kriging weights followed by their Lagrange terms."""

    points: np.ndarray
    variance: np.ndarray
    coefficients: np.ndarray


@dataclass(frozen=True, eq=False)
class Sides:
    """Places, and their covariances with the samples followed by their drift terms."""

    points: np.ndarray
    support: Support
    columns: np.ndarray


class ErrorCovariance:
    """cov(t, c) = C(t, c) − λ(c)ᵀC(samples, t) − μ(c)ᵀf(t), from one system of all the samples."""

    def __init__(self, samples: Samples, model: KrigingModel) -> None:
        self._kriger = kriger = Kriger(samples, model)
        self._points = kriger.samples.points
        self._terms = kriger.drift.size if model.mean is None else 0
        # A target stands for the land around it, so it never shares a sample's nugget.
        self._covariance = Covariance.of(model.variogram)
        matrix = self._plain(self._points, self._points, POINT)
        noise = 0.0 if kriger.samples.errors is None else kriger.samples.errors
        matrix[np.diag_indices(len(matrix))] += model.variogram.nugget + noise
        # The kriging equations say Cλ + Fμ = c, which gives μ from λ.
        self._undrift = np.linalg.pinv(kriger.drift.columns(self._points))[: self._terms]
        self._undrifted = self._undrift @ matrix

    def krige(self, points: np.ndarray) -> Kriged:
        everything = Neighbourhoods.shared(np.arange(len(self._points)), len(points))
        solution = self._kriger.system.solve(everything, points, self._drift(points), weights=True)
        weights = np.asarray(solution.weights)
        multipliers = self._plain(points, self._points, POINT) @ self._undrift.T
        multipliers -= weights @ self._undrifted.T
        return Kriged(points, np.nan_to_num(solution.variance), np.hstack([weights, multipliers]))

    def sides(self, points: np.ndarray, support: Support = POINT) -> Sides:
        drift = sum(weight * self._drift(points + node) for node, weight in zip(*support.nodes()))
        columns = np.vstack([self._plain(self._points, points, support), np.transpose(drift)])
        return Sides(points, support, columns)

    def between(self, points: np.ndarray, coefficients: np.ndarray, sides: Sides) -> np.ndarray:
        """A row for each kriged place, and a column for each place of `sides`."""
        result = self._plain(points, sides.points, sides.support)
        result -= coefficients @ sides.columns
        return result

    def _drift(self, points: np.ndarray) -> np.ndarray:
        return self._kriger.drift.columns(points)[:, : self._terms]

    def _plain(self, points: np.ndarray, targets: np.ndarray, support: Support) -> np.ndarray:
        """Blocks are averaged over a few nodes only: enough to compare places."""
        result, places = np.zeros((len(points), len(targets))), Places.of(points)
        for node, weight in zip(*support.nodes()):
            nodes = Places.of(targets + node)
            for run in slices(len(points), _CACHE_ELEMENTS // max(len(targets), 1)):
                result[run] += weight * self._covariance.among(places[run, None], nodes)
        return result

"""Weighted least-squares fitting to experimental variograms.

For given ranges the best sills follow from non-negative least squares, so only the ranges are
searched, from a lattice of starts. No starting values are needed.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize, nnls

from ..model.variogram import Structure, VariogramModel
from ..runtime import SILENT, ModelError, Progress, tr, translatable
from .experimental import ExperimentalVariogram
from .family import Family, Fit, Geometry, assemble

WEIGHTINGS = {
    "pairs": translatable("pair counts"),
    "cressie": translatable("Cressie's weights (pairs over the squared model)"),
    "gstat": translatable("gstat's weights (pairs over the squared lag)"),
}
_REWEIGHTINGS = 5


class LeastSquares:
    """One variogram, or several directional ones, ready for fitting.

    `noise` is the samples' mean measurement-error variance, which the model's nugget leaves out.
    """

    def __init__(
        self,
        variograms: Sequence[ExperimentalVariogram],
        weighting: str = "cressie",
        noise: float = 0.0,
    ) -> None:
        if weighting not in WEIGHTINGS:
            raise ModelError(
                tr("'{name}' is not a weighting.").format(name=weighting),
                tr("Choose from: {choices}.").format(choices=", ".join(WEIGHTINGS)),
            )
        self._weighting, self._noise = weighting, noise
        self._lag = np.concatenate([each.lag for each in variograms])
        self._observed = np.concatenate([each.semivariance for each in variograms])
        self._pairs = np.concatenate([each.pairs for each in variograms]).astype(float)
        self._scale = float(np.average(self._observed, weights=self._pairs))
        if not self._scale > 0:
            raise ModelError(
                tr("The experimental variogram is zero at every lag."),
                tr("Most values are equal: use Matheron's estimator, or a greater lag."),
            )
        # A direction is a sector, so the model is averaged across it.
        angles = np.radians(np.vstack([_sector(each) for each in variograms]))
        self._east, self._north = (self._lag[:, None] * turn(angles) for turn in (np.sin, np.cos))

    def fit(self, family: Family, progress: Progress = SILENT) -> Fit:
        geometry = Geometry(family, self._lag.min(), self._lag.max())
        weights = self._weights(self._observed.clip(0.1 * self._scale))

        def misfit(vector: np.ndarray) -> float:
            progress.check()
            return self._sills(geometry.structures(vector), family, weights)[1]

        ranges = sum(name.startswith("range") for name in geometry.names)
        steps = 150 if "periodic" in family.shapes and ranges == 1 else (24, 24, 12, 6)[ranges]
        vector = min(geometry.starts(steps), key=misfit)
        for _ in range(_REWEIGHTINGS if self._weighting == "cressie" else 1):
            if len(vector):
                options = {"ftol": 1e-13, "gtol": 1e-9, "maxiter": 100}
                found = minimize(
                    misfit, vector, method="L-BFGS-B", bounds=geometry.bounds, options=options
                )
                vector = found.x
            structures = geometry.structures(vector)
            sills = self._sills(structures, family, weights)[0]
            weights = self._weights(self._columns(structures) @ sills + self._noise)
        if not sills.any():
            sills[0] = 1e-9 * self._scale
        count = len(vector) + family.sills.count(None)
        model = assemble(structures, sills)
        residual, explained = self.measure(model)
        # Oliver and Webster's A = n ln R + 2p, with weights that sum to 1 and no units.
        weights = self._weights(self._expected(model))
        relative = residual / float(weights @ self._observed**2)
        aic = len(self._lag) * math.log(max(relative, 1e-16)) + 2 * count
        return Fit(model, family, "least_squares", count, aic, residual, explained)

    def measure(self, model: VariogramModel) -> tuple[float, float]:
        """Any model's weighted residual sum of squares, and its share of variance explained."""
        expected = self._expected(model)
        weights = self._weights(expected)
        residual = float(weights @ (self._observed - expected) ** 2)
        total = float(weights @ (self._observed - np.average(self._observed, weights=weights)) ** 2)
        return residual, 1 - residual / total if total else math.nan

    def _expected(self, model: VariogramModel) -> np.ndarray:
        return model.semivariance(self._east, self._north).mean(axis=1) + self._noise

    def _weights(self, expected: np.ndarray) -> np.ndarray:
        if self._weighting == "cressie":
            return self._pairs / np.maximum(expected, 1e-6 * self._scale) ** 2
        return self._pairs / self._lag**2 if self._weighting == "gstat" else self._pairs

    def _columns(self, structures: Sequence[Structure]) -> np.ndarray:
        curves = [
            each.at_distance(self._lag.copy())
            if each.isotropic
            else each.at_distance(each.distance(self._east, self._north)).mean(axis=1)
            for each in structures
        ]
        return np.column_stack([np.ones(len(self._lag)), *curves])

    def _sills(
        self, structures: Sequence[Structure], family: Family, weights: np.ndarray
    ) -> tuple[np.ndarray, float]:
        """The best sills, and their misfit relative to the semivariances."""
        roots = np.sqrt(weights / (weights @ self._observed**2))
        columns = self._columns(structures) * roots[:, None]
        free = np.array([sill is None for sill in family.sills])
        sills = np.array([sill or 0.0 for sill in family.sills])
        left = (self._observed - self._noise) * roots - columns @ sills
        if free.any():
            lengths = np.linalg.norm(columns[:, free], axis=0).clip(1e-300)
            # The faint ridge settles structures that the lags cannot tell apart.
            ridge = 1e-7 * np.eye(len(lengths))
            matrix = np.vstack([columns[:, free] / lengths, ridge])
            sills[free] = nnls(matrix, np.r_[left, 0 * lengths], maxiter=200)[0] / lengths
            left = left - columns[:, free] @ sills[free]
        return sills, float(left @ left)


def _sector(variogram: ExperimentalVariogram) -> np.ndarray:
    direction = variogram.direction
    azimuth, tolerance = (direction.azimuth, direction.tolerance) if direction else (0.0, 90.0)
    return np.tile(azimuth + tolerance * np.linspace(-5 / 6, 5 / 6, 6), (len(variogram.lag), 1))

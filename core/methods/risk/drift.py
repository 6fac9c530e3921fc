"""Disjunctive kriging about a mean that varies: Z = Φ(mean + σ·R), and R is expanded."""

from __future__ import annotations

import math

import numpy as np

from ...data.transforms import Transform
from ...inference.likelihood import drift_coefficients
from ...kriging.scores import ScoreKriger
from ...model.covariance import Covariance
from ...runtime import slices
from ...space.supports import POINT, Support
from .distributions import LEVELS, LocalAnamorphoses

_NODES_AT_ONCE = 65_536


class VaryingMean:
    """The trend, linear drift or learnt mean of a `kriger`, whose scale `transform` inverts."""

    def __init__(self, kriger: ScoreKriger, transform: Transform) -> None:
        self._kriger, self._transform, drift = kriger, transform, kriger.drift
        columns, variogram = drift.at_samples(kriger.samples), kriger.model.variogram
        self._coefficients, self.deviation = drift.prior(), math.sqrt(variogram.sill)
        rest = kriger.scores.with_values(kriger.scores.values - columns @ self._coefficients)
        self._coefficients[: drift.unknown] += drift_coefficients(
            rest.observations, columns[:, : drift.unknown], Covariance.of(variogram)
        )
        self.at_sites = columns @ self._coefficients

    def anamorphoses(
        self,
        points: np.ndarray,
        support: Support,
        correlation: float,
        known: np.ndarray | None,
        left_out: np.ndarray | None,
    ) -> tuple[LocalAnamorphoses, np.ndarray]:
        """Those of the supports, and the standard deviation of each one's mean score.

        That holds the error of a learnt mean. `correlation` is that of a point with its support.
        """
        kriger, drift = self._kriger, self._kriger.drift
        if left_out is None:
            columns = kriger.drift_at(points, support, known)
        else:
            columns = drift.without_samples(kriger.samples.take(left_out))
        spread = np.hypot(
            correlation * self.deviation, np.linalg.norm(drift.deviations(columns), axis=1)
        )
        scores = spread[:, None] * LEVELS + (columns @ self._coefficients)[:, None]
        if support.is_point:
            return LocalAnamorphoses(self._transform.inverse(scores)), spread
        offsets, weights = support.nodes_for(min(3 * kriger.samples.spacing, kriger.detail))
        for run in slices(len(points), _NODES_AT_ONCE // len(weights)):
            nodes = (points[run, None] + offsets).reshape(-1, 2)
            own = None if known is None else known[run].repeat(len(weights), axis=0)
            means = kriger.drift_at(nodes, POINT, own) @ self._coefficients
            means = means.reshape(-1, len(weights)) - scores[run, len(LEVELS) // 2, None]
            scores[run] = self._averaged(scores[run], means, weights, 1 - correlation**2)
        return LocalAnamorphoses(scores), spread

    def _averaged(
        self, scores: np.ndarray, departures: np.ndarray, weights: np.ndarray, within: float
    ) -> np.ndarray:
        """The mean value over nodes whose means depart so from their support's, at its `scores`.

        Their residuals vary about the support's by the share `within` of the sill.
        """
        shares, departures = weights * np.isfinite(departures), np.nan_to_num(departures)
        shares /= shares.sum(axis=1, keepdims=True).clip(1e-300)
        # Tabulated, as an expectation may be a sum of two dozen terms.
        known = np.nan_to_num(scores, nan=self.at_sites[0])
        table = np.linspace(known.min() + departures.min(), known.max() + departures.max(), 4001)
        values = self._transform.expectation(table, within * self.deviation**2)
        nodes = (np.interp(each[:, None] + departures, table, values) for each in scores.T)
        return np.column_stack([(shares * each).sum(axis=1) for each in nodes])

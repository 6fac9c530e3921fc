"""Disjunctive kriging about a mean that varies: Z = Φ(mean + σ·R), and R is expanded."""

from __future__ import annotations

import math

import numpy as np

from ...data.table import rows_in
from ...data.transforms import Transform
from ...inference.likelihood import drift_coefficients
from ...kriging.scores import ScoreKriger
from ...model.covariance import Covariance
from ...runtime import slices
from ...space.supports import POINT, Support
from .distributions import LEVELS, LocalAnamorphoses

_NODES_AT_ONCE = 262_144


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
    ) -> tuple[LocalAnamorphoses, np.ndarray, np.ndarray]:
        """Those of the supports, the deviation of each one's mean score, and its drift columns.

        That holds the error of a learnt mean. `correlation` is that of a point with its support.
        """
        kriger, drift = self._kriger, self._kriger.drift

        def levels(columns: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
            errors = np.linalg.norm(drift.deviations(columns), axis=1)
            spread = np.hypot(correlation * self.deviation, errors)
            return (
                spread[:, None] * LEVELS + (columns @ self._coefficients)[:, None],
                spread,
                columns,
            )

        if support.is_point:
            scores, spread, columns = levels(
                kriger.drift_at(points, POINT, known)
                if left_out is None
                else drift.without_samples(kriger.samples.take(left_out))
            )
            return LocalAnamorphoses(self._transform.inverse(scores)), spread, columns
        offsets, weights = support.nodes_for(min(3 * kriger.samples.spacing, kriger.detail))
        values, spread, columns = levels(np.zeros((len(points), drift.size)))
        for run in slices(len(points), _NODES_AT_ONCE // len(weights)):
            nodes = (points[run, None] + offsets).reshape(-1, 2)
            # Blocks that overlap share nodes, unless each brings its own covariates.
            keys = nodes.round(9) @ (1, 1j) if known is None else np.arange(len(nodes))
            _, first, own = np.unique(keys, return_index=True, return_inverse=True)
            inside = kriger.drift_at(nodes[first], POINT, rows_in(known, run, len(weights)))
            inside = inside[own].reshape(-1, len(weights), drift.size)
            shares = weights * np.isfinite(inside).all(axis=2)
            covered, inside = shares.sum(axis=1, keepdims=True), np.nan_to_num(inside)
            shares /= np.where(covered >= 0.5, covered, np.nan)
            # A learnt mean is costly, so its nodes serve twice. A trend has an exact mean.
            scores, spread[run], columns[run] = levels(
                np.einsum("tn,tnc->tc", shares, inside)
                if kriger.covariates
                else kriger.drift_at(points[run], support, rows_in(known, run))
            )
            means = inside @ self._coefficients - scores[:, len(LEVELS) // 2, None]
            values[run] = self._averaged(
                scores, np.where(shares > 0, means, 0), shares, 1 - correlation**2
            )
        return LocalAnamorphoses(values), spread, columns

    def _averaged(
        self, scores: np.ndarray, departures: np.ndarray, shares: np.ndarray, within: float
    ) -> np.ndarray:
        """The mean value over nodes whose means depart so from their support's, at its `scores`.

        Their residuals vary about the support's by the share `within` of the sill.
        """
        # Tabulated, as an expectation may be a sum of two dozen terms.
        known = np.nan_to_num(scores, nan=self.at_sites[0])
        table = np.linspace(known.min() + departures.min(), known.max() + departures.max(), 4001)
        values = self._transform.expectation(table, within * self.deviation**2)
        nodes = (np.interp(each[:, None] + departures, table, values) for each in scores.T)
        return np.column_stack([(shares * each).sum(axis=1) for each in nodes])

"""Combines the predictions of several units by their shares."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import ndtr

from ...data.table import rows_in
from ...data.transforms import NO_TRANSFORM, Transform
from ...kriging.barriers import IN_OBSTACLE
from ...kriging.limits import Limits
from ...model.prediction import DEVIATES, NO_COVARIATE, TOO_FEW_NEIGHBOURS, Prediction, concatenate
from ...runtime import Progress
from .membership import Apart, Shares
from .strata import Stratum

# What a stratum predicts for some rows.
Predict = Callable[[Stratum, np.ndarray], Prediction]


@dataclass(frozen=True, eq=False)
class Components:
    """What each slot's unit predicts: arrays shaped like the shares, zero where the share is."""

    shares: Shares
    values: np.ndarray
    transform: Transform
    events: Counter[str]
    # Of blocks under a transform, whose limits do not follow from the score.
    summaries: np.ndarray | None = None
    # The layers of `values`.
    SCORE, SCORE_VARIANCE, ESTIMATE, VARIANCE, SILL = range(5)

    @classmethod
    def gather(
        cls,
        shares: Shares,
        strata: Sequence[Stratum],
        predict: Predict,
        blocks: bool = False,
    ) -> Components:
        """`strata` go with the units, and the last with unmapped land. Each is asked once."""
        rows, columns = np.nonzero(shares.shares)
        slots = stratum_numbers(strata)[shares.units[rows, columns]]
        values = np.zeros((5, *shares.units.shape))
        transform, events, summaries = NO_TRANSFORM, Counter[str](), None
        for number in np.unique(slots):
            served = np.flatnonzero(slots == number)
            new = np.r_[True, np.diff(rows[served]) > 0]
            found, places = predict(strata[number], rows[served][new]), np.cumsum(new) - 1
            layers = found.score, found.score_variance, found.estimate, found.variance
            for layer, column in zip(values, (*layers, strata[number].sill)):
                layer[rows[served], columns[served]] = column[places] if np.ndim(column) else column
            transform = found.transform
            events += found.events
            if blocks and transform != NO_TRANSFORM:
                if summaries is None:
                    summaries = np.zeros((*shares.units.shape, 2 + len(DEVIATES)))
                summaries[rows[served], columns[served]] = found.summarised()[places]
        return cls(shares, values, transform, events, summaries)

    def blended(self, other: Components, weight: float) -> Components:
        """With this `weight` on the `other`, which also stands in where these have no estimate."""
        values, summaries = blend(self.values, other.values, weight), self.summaries
        if summaries is not None and other.summaries is not None:
            summaries = blend(summaries, other.summaries, weight)
        return replace(other, values=values, summaries=summaries)


def unseen(sites: np.ndarray, progress: Progress, radii: np.ndarray | None = None) -> Predict:
    """For `Components.gather`: predicts these sites without their own values."""
    return lambda stratum, rows: stratum.unseen(sites[rows], progress, rows_in(radii, rows))


def blend(first: np.ndarray, second: np.ndarray, weight: float) -> np.ndarray:
    """Variances are averaged too: errors that come of the same samples hardly cancel."""
    return np.where(np.isnan(first), second, first + weight * (second - first))


def stratum_numbers(strata: Sequence[Stratum]) -> np.ndarray:
    """For each unit, the last position in `strata` of the one that serves it."""
    numbers = {id(stratum): number for number, stratum in enumerate(strata)}
    return np.array([numbers[id(stratum)] for stratum in strata])


@dataclass(frozen=True, eq=False)
class Mixed(Prediction):
    """Points that may be of several soils. `score` and its variance are the mixture's.

    `moments` has the estimates and their variances. `soils` has the shares, the scores and their
    variances, each shaped (points, slots); the shares are zero where the soil is certain.
    """

    moments: np.ndarray = None  # type: ignore[assignment, unused-ignore]
    soils: np.ndarray = None  # type: ignore[assignment, unused-ignore]

    @property
    def estimate(self) -> np.ndarray:
        return self.moments[0]

    @property
    def variance(self) -> np.ndarray:
        return self.moments[1]

    def take(self, selection: np.ndarray) -> Prediction:
        taken: Any = super().take(selection)
        return replace(taken, moments=self.moments[:, selection], soils=self.soils[:, selection])

    def honouring(self, limits: Sequence[Limits], points: np.ndarray) -> Prediction:
        """On a sample that is an interval, as the last of the `limits` that hold it has it.

        The first hold them all.
        """
        found: Any = limits[0].honoured(self, points)
        if found is self:
            return self
        for each in limits[1:]:
            found = each.honoured(found, points)
        found.soils[0, found.summary[:, 1] != self.variance] = 0
        return replace(found, moments=found.summary[:, :2].T)

    def exceedance(self, thresholds: Sequence[float]) -> np.ndarray:
        """Where the soil is uncertain, it is each soil's own times the probability of that soil."""
        plain = Prediction(self.score, self.score_variance, 0, self.transform, summary=self.summary)
        found, (rows, slots) = plain.exceedance(thresholds), np.nonzero(self.soils[0])
        shares, means, variances = self.soils[:, rows, slots]
        found[rows] = 0
        each = Prediction(means, variances, transform=self.transform).exceedance(thresholds)
        np.add.at(found, rows, shares[:, None] * each)
        return found

    def _quantile(self, deviate: float) -> np.ndarray:
        """Where the soil is uncertain it is the mixture's, which is lopsided: by bisection."""
        found, rows = super()._quantile(deviate), np.flatnonzero(self.soils[0].any(axis=1))
        shares, means, variances = self.soils[:, rows]
        deviations, level = np.sqrt(variances) + 1e-150, ndtr(deviate)
        low = np.where(shares > 0, means - 8 * deviations, np.inf).min(axis=1)
        high = np.where(shares > 0, means + 8 * deviations, -np.inf).max(axis=1)
        for _ in range(24):
            middle = (low + high) / 2
            below = (shares * ndtr((middle[:, None] - means) / deviations)).sum(axis=1) < level
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        found[rows] = self.transform.inverse((low + high) / 2)
        return found


def joined(parts: list[Any]) -> Prediction:
    """Like `concatenate`, but points keep their soils."""
    whole = concatenate(parts)
    if len(parts) == 1 or not all(isinstance(each, Mixed) for each in parts):
        return whole
    slots = max(each.soils.shape[2] for each in parts)
    soils = [np.pad(it.soils, ((0, 0), (0, 0), (0, slots - it.soils.shape[2]))) for it in parts]
    moments = np.hstack([each.moments for each in parts])
    return Mixed(**vars(whole), moments=moments, soils=np.hstack(soils))


def mix(
    parts: Components, apart: Apart, published: bool, points: bool = True, common: float = 0.0
) -> Prediction:
    """The estimate Σ p·ẑ. Its variance is Σ p·σ², less p_K·p_L·(σ²_K + σ²_L) for each pair of
    soils with independent errors, plus p_K·p_L·[(ẑ_K − ẑ_L)² + σ²_K + σ²_L] as far as the soil is
    uncertain. As `published`, the units' sills stand in that last term, which is equation A7.
    `common` is the correlation of separated units' errors, where they share a kriger.
    """
    excess, variances = parts.shares.excess, parts.values[parts.SCORE_VARIANCE :: 2]
    variances += excess[1:, :, None] * (variances > 0)
    # A unit without an estimate here is left out, unless it is the likelier soil.
    missing, shares = np.isnan(parts.values).any(axis=0), parts.shares.shares
    if missing.any():
        shares = np.where(missing, 0, shares)
        totals = shares.sum(axis=1, keepdims=True)
        shares /= np.where(totals >= 0.5, totals, np.nan)
        values = np.where(missing, 0, parts.values)
        parts = replace(parts, shares=replace(parts.shares, shares=shares), values=values)
    table = np.einsum("nk,lnk->ln", shares, parts.values)
    score, score_variance, estimate, variance, sill = parts.values
    spreads = score_variance, variance
    if published:
        spreads = sill, parts.transform.spread(score, sill, 0.0)
    impurity = parts.shares.impurity(apart)
    open_ = np.clip(1 + excess[0] / np.maximum(impurity, 1e-300), 0, 1)
    for rows, first, second, pair in parts.shares.separated_pairs(apart):
        for layer, spread in zip((parts.SCORE, parts.ESTIMATE), spreads):
            means, errors = parts.values[layer : layer + 2]
            gap = (means[rows, first] - means[rows, second]) ** 2
            gap += (1 - common) * (spread[rows, first] + spread[rows, second])
            cancelled = (1 - common) * (errors[rows, first] + errors[rows, second])
            table[layer + 1, rows] += pair * (open_[rows] * gap - cancelled)
    events = parts.events.copy()
    for event in (TOO_FEW_NEIGHBOURS, NO_COVARIATE, IN_OBSTACLE):
        events[event] = min(events[event], int(np.isnan(table[0]).sum()))
    columns = table[0], table[1], 0.0, parts.transform, 0.0, +events
    if points:
        soils = np.array([np.where(impurity[:, None] > 0, shares, 0), score, score_variance])
        return Mixed(*columns, moments=table[parts.ESTIMATE : parts.SILL], soils=soils)
    if parts.summaries is None:
        return Prediction(*columns)
    summary = summary_of_mean(shares, np.nan_to_num(parts.summaries), table[parts.VARIANCE])
    return Prediction(*columns, summary)


def summary_of_mean(shares: np.ndarray, summaries: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """That of Σ share·value in the units of the field, given its variance and each slot's summary.

    Values that erred together would add their quantiles. These are drawn in to the true variance;
    any that is left over is the error of the shares, which cannot lead beyond the soils themselves.
    """
    quantiles, present = summaries[:, :, 2:], shares[:, :, None] > 0
    estimate = (shares * summaries[:, :, 0]).sum(axis=1, keepdims=True)
    together = (shares * np.sqrt(summaries[:, :, 1])).sum(axis=1, keepdims=True) ** 2
    gaps = np.einsum("nk,nkq->nq", shares, quantiles) - estimate
    gaps *= np.sqrt(np.minimum(variance[:, None] / together.clip(1e-300), 1))
    middle = gaps[:, DEVIATES == 0]
    rest = np.maximum(variance[:, None] - together, 0) * DEVIATES**2
    found = estimate + middle + np.sign(DEVIATES) * np.sqrt((gaps - middle) ** 2 + rest)
    least = np.where(present, quantiles, np.inf).min(axis=1)
    most = np.where(present, quantiles, -np.inf).max(axis=1)
    # The error beyond a zone's limits is of a soil that has no share, so one soil is no bound.
    lone = present.sum(axis=1) == 1
    least, most = np.where(lone, least[:, :1], least), np.where(lone, np.inf, most)
    found = np.where(DEVIATES < 0, np.maximum(found, least), found)
    found = np.where(DEVIATES > 0, np.minimum(found, most), found)
    return np.column_stack([estimate, variance, found])

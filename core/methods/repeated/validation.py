"""Validation by whole sites and by single visits, and the variogram in space and time."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...assessment.assessment import Assessment, negative_findings
from ...assessment.cross_validation import Validation, independent_validation
from ...assessment.verdict import judge
from ...data.samples import seeded_subset
from ...parsing.times import Times
from ...runtime import Note, Progress, amount, examples, figure, tr, warning
from .visits import Visits

_MOST_LEFT_OUT, _MOST_PAIRED, _CLASSES = 1000, 1500, 12
# Judgement: what lies within this share of the usual distance to a site is held out with it, since
# a site that was found again by GPS lies a little beside itself.
_BESIDE = 0.2


@dataclass(frozen=True, eq=False)
class TimeAssessment(Assessment):
    """`validation` holds out whole sites, which tests the maps; `visits` only single visits."""

    visits: Validation | None = None


@dataclass(frozen=True, eq=False)
class _WithinSurveys(Validation):
    """To tell a wet month from a dry one is no merit of a map."""

    spread: float = 0.0

    @property
    def explained(self) -> float:
        return 1 - self.mse / self.spread if self.spread else np.nan


def assess_in_time(
    kriger: Any, places: Any, independent: Any, confidence: float, progress: Progress, unit: str
) -> TimeAssessment:
    visits, rows = kriger.visits, kriger.samples
    chosen = np.flatnonzero(~visits.sites.strays[visits.site])
    chosen = chosen[seeded_subset(len(chosen), _MOST_LEFT_OUT)]
    held, notes = rows.take(chosen), []
    single = Validation(held, kriger.leave_one_out(chosen, progress.part(0.5)), tr("single visits"))
    if independent is None:
        radii = np.full(
            len(chosen), (visits.sites.usual_distance or visits.sites.spacing) * _BESIDE
        )
        found = kriger.leave_one_out(chosen, progress.rest(), radii)
        spread = float(visits.departures(rows.histogram)[chosen].var())
        whole: Validation = _WithinSurveys(held, found, tr("whole sites"), spread=spread)
    else:
        other = Visits.of(independent[0], visits.times.read(independent[1]))
        whole = independent_validation(other.rows, kriger.predict_visits(other, progress.rest()))
    if len(rows) > _MOST_LEFT_OUT:
        text = tr("Cross-validation uses {count} of the {total} samples, drawn with seed 0.")
        notes.append(Note(text.format(count=len(chosen), total=len(rows))))
    pooled = kriger.pooled_sites
    verdict = judge(visits.sites, kriger.flat_model, whole, confidence, places, pooled, unit)
    text = tr(
        "With single visits held out, and the same sites known at other times, the estimates are "
        "off by {rmse}, and the limits held {coverage} %."
    ).format(
        rmse=amount(single.rmse, unit, 3),
        coverage=figure(np.round(100 * single.coverage(confidence))),
    )
    findings = [
        Note(text),
        *forecast_notes(visits.surveyed, kriger.times),
        *negative_findings(kriger, whole, None, confidence),
    ]
    return TimeAssessment(whole, verdict, (*notes, *whole.notes), None, single).adding(findings)


def forecast_notes(surveyed: Times, times: Times) -> list[Note]:
    beyond = times.take((times.values < surveyed.values[0]) | (times.values > surveyed.values[-1]))
    text = tr(
        "Forecast: {times} lies outside the surveys, which run from {first} to {last}. The model "
        "knows no trend or season there, and falls back towards the long-run mean. Validation "
        "does not test it."
    )
    first, last = surveyed.take([0, -1]).names
    found = warning(text.format(times=examples(beyond.names), first=first, last=last))
    return [found] if len(beyond.values) else []


def variogram_table(kriger: Any, along_time: bool) -> list[tuple[tuple[float, float], np.ndarray]]:
    """Along space or time, for up to three classes of the other lag, of which the first is zero.

    Each has its least and greatest lag, and rows of the mean lag, the semivariance and the model's
    over the same pairs. Horizons are paired with those that they overlap.
    """
    visits, covariance = kriger.visits, kriger.covariance
    chosen = seeded_subset(len(visits.rows), _MOST_PAIRED)
    one, two = (chosen[each] for each in np.triu_indices(len(chosen), 1))
    kept = np.ones(len(one), bool) if visits.rows.censoring is None else visits.rows.sides[one] == 0
    kept &= visits.rows.sides[two] == 0
    if (depths := visits.depths) is not None:
        kept &= (depths[one, 0] < depths[two, 1]) & (depths[two, 0] < depths[one, 1])
    distances = np.hypot(*(visits.rows.points[one] - visits.rows.points[two]).T)
    kept &= distances <= visits.sites.diagonal / 2
    one, two, curves = one[kept], two[kept], []
    lags = distances[kept], np.abs(visits.times.values[one] - visits.times.values[two])
    along, across = lags[::-1] if along_time else lags
    edges = np.unique(np.r_[0, np.quantile(across, (0.1, 1))] if len(one) else [])
    own = covariance.own(covariance.sites) + kriger.observed.noise
    for kind in range(len(edges)):
        pairs = np.flatnonzero(np.searchsorted(edges, across) == kind)
        pairs = pairs[seeded_subset(len(pairs), 50_000)]
        if len(pairs) < _CLASSES:
            continue
        a, b, lag = one[pairs], two[pairs], along[pairs]
        model = (own[a] + own[b]) / 2 - covariance.among(covariance.sites[a], covariance.sites[b])
        cuts = np.r_[0, np.quantile(lag, np.linspace(0, 1, _CLASSES + 1)[1:] ** 1.5)]
        classes = np.unique(np.searchsorted(cuts, lag), return_inverse=True)[1]
        columns = lag, (kriger.residuals[a] - kriger.residuals[b]) ** 2 / 2, model
        means = np.array([np.bincount(classes, each) for each in columns]) / np.bincount(classes)
        curves.append(((across[pairs].min(), across[pairs].max()), means))
    return curves

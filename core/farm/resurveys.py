"""A farm that was sampled more than once: which days make one survey, and each parcel in time."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..data.bounds import unbounded
from ..data.censoring import spread_out
from ..data.mixing import SEASON
from ..data.samples import Samples
from ..data.scores import scores_of
from ..data.transforms import Transform
from ..kriging.predictor import Covariates
from ..methods.kriging.options import FitOptions
from ..methods.parcels.fit import OWN, POOLED, WHOLE, Farm, fit_parcels
from ..methods.repeated.automatic import MOST_TIMES, fit_in_time
from ..methods.repeated.fitting import Fitter
from ..methods.repeated.model import TimeModel, TimeTerm
from ..methods.repeated.validation import forecast_notes
from ..methods.repeated.visits import Visits
from ..model.variogram import Structure, VariogramModel
from ..parsing.times import DAYS, Times, read_times
from ..runtime import SILENT, Note, Progress, tr, warning

_WEEK = 7
# Judgement: under a tenth of a parcel's samples at another time are late or mistyped, not a survey.
_LEAST_SHARE = 0.1


def survey_times(times: Times, points: np.ndarray, parcels: np.ndarray, asked: bool) -> Times:
    """Each sample gets the middle day of its survey, which may take weeks.

    A survey ends with the season, or when its places are visited again. If the times were `asked`
    for, it also ends when one of its parcels is, after more than a week.
    """
    if times.unit != DAYS:
        return times
    surveys: list[list[float]] = []
    seen: set[tuple[float, ...]] = set()
    latest: dict[Hashable, float] = {}
    for day in np.unique(times.values).tolist():
        rows = times.values == day
        places, names = set(map(tuple, points[rows].tolist())), set(parcels[rows].tolist())
        again = 2 * len(places & seen) > len(places)
        again |= asked and any(day - latest.get(name, day) > _WEEK for name in names)
        if not surveys or again or day - surveys[-1][-1] > SEASON:
            surveys, seen, latest = [*surveys, []], set(), {}
        surveys[-1].append(day)
        seen |= places
        latest.update(dict.fromkeys(names, day))
    middles = {day: days[(len(days) - 1) // 2] for days in surveys for day in days}
    spans = tuple((days[0], days[-1], middles[days[0]]) for days in surveys)
    return replace(times, values=np.array([middles[e] for e in times.values.tolist()]), spans=spans)


def is_resurveyed(times: Times, parcels: np.ndarray) -> bool:
    """Whether any parcel has two surveys. On many farms each year has other parcels."""
    for name in set(parcels.tolist()):
        counts = np.unique(times.values[parcels == name], return_counts=True)[1]
        if counts.sum() - counts.max() >= _LEAST_SHARE * counts.sum():
            return True
    return False


def fit_parcels_in_time(
    samples: Samples,
    times: Any,
    parcels: Sequence[Hashable] | np.ndarray,
    progress: Progress = SILENT,
    *,
    at: Any = None,
    covariates: Covariates | None = None,
    minimum: float | None = None,
    maximum: float | None = None,
) -> Farm:
    """As `fit_parcels`, for repeated surveys: each parcel's predictor has a layer for each time.

    samples, parcels, progress, covariates, minimum, maximum: as for `fit_parcels`.
    times, at: as for `fit_in_time`. By default all parcels are mapped at all the farm's times.

    Each parcel has a level of its own at each time, since one may be limed and the next not. What
    varies within parcels has one model in space and time, fitted by REML to contrasts within a
    parcel's survey. With covariates, bulked samples or too few contrasts, the farm is one survey.

    Returns a `Farm`, whose `krigers` are those of `fit_in_time`.

    >>> sites = np.array([(x, y) for x in range(8) for y in range(4)])
    >>> old, east = np.sin(sites[:, 0] / 2) + np.cos(sites[:, 1]), sites[:, 0] > 3
    >>> both = Samples(np.tile(sites, (2, 1)), np.r_[old, old + 2 * east])
    >>> farm = fit_parcels_in_time(both, [2019] * 32 + [2024] * 32, np.tile(east, 2))
    >>> [abs(e.change().predict([(3.5, 2)]).estimate.round().item()) for e in farm.krigers.values()]
    [0.0, 2.0]
    """
    times, labels = read_times(times), np.asarray(parcels)
    names, options = (
        list(dict.fromkeys(labels.tolist())),
        FitOptions(minimum=minimum, maximum=maximum),
    )
    numbers = np.unique(labels, return_inverse=True)[1]
    surveys = np.unique(np.c_[numbers, times.values], return_inverse=True, axis=0)[1].ravel()
    apart = None
    if len(names) > 1 and not (samples.table or samples.supports):
        apart = fit_parcels(samples, surveys, progress.part(0.3), minimum=minimum, maximum=maximum)
    if apart is None or WHOLE in apart.sources.values():
        kriger: Any = fit_in_time(samples, times, options, None, covariates, progress.rest(), at)
        text = tr(
            "The parcels are kriged as one survey, across their borders, so a change in one shows "
            "less there and a little in its neighbours."
        )
        said = (warning(text),) * (len(names) > 1) + kriger.notes
        said += tuple(forecast_notes(kriger.visits.surveyed, kriger.times))
        source = WHOLE if len(names) > 1 else OWN
        return Farm(dict.fromkeys(names, kriger), dict.fromkeys(names, source), None, said)
    transform = unbounded((apart.pool or apart.krigers[0]).model.transform)
    visits = Visits.of(replace(samples, ids=surveys), times)
    model = _pooled_model(visits, numbers[np.unique(surveys, True)[1]], transform, progress.rest())
    mapped = visits.surveyed if at is None else visits.times.read(at)
    mapped = mapped.take(slice(None if at is not None else -MOST_TIMES, None))
    krigers: dict[Hashable, Any] = {}
    for name in names:
        rows = labels == name
        own = samples.take(rows), times.take(rows), replace(options, model=model)
        krigers[name] = fit_in_time(*own, at=mapped)
        krigers[name].pooled_sites = len(visits.sites)
    text = tr(
        "The parcels share one model in space and time, fitted by REML to {count} visits; "
        "transform: {transform}. Each has its own level at each time."
    )
    notes = [Note(text.format(count=len(visits.rows), transform=tr(transform.title)))]
    notes += forecast_notes(visits.surveyed, mapped)
    if len(mapped.values) < len(visits.surveyed.values) and at is None:
        text = tr("Of the {total} surveyed times, the last {count} are mapped. Set 'Times'.")
        notes.append(warning(text.format(total=len(visits.surveyed.values), count=MOST_TIMES)))
    return Farm(krigers, dict.fromkeys(names, POOLED), None, tuple(notes))


def _pooled_model(
    visits: Visits, parcels: np.ndarray, transform: Transform, progress: Progress
) -> TimeModel:
    """The visits' ids number the surveys, each of one parcel at one time, which `parcels` gives."""
    rows = visits.rows
    present, surveys = np.unique(rows.ids, return_inverse=True)
    found = scores_of(rows, transform)
    scores = spread_out(found.values, rows.censoring, logarithms=False)
    levels = np.bincount(surveys, scores) / np.bincount(surveys)
    within, fitter = scores - levels[surveys], Fitter(visits)
    # Of very many visits the likelihood takes only some, which may leave out a survey.
    drift = (surveys[:, None] == np.unique(surveys[fitter.likelihood.used])).astype(float)
    terms = fitter.fit(within, within, found.observations.noise, drift, progress)
    parcels = np.unique(parcels[present], return_inverse=True)[1]
    moves = levels - (np.bincount(parcels, levels) / np.bincount(parcels))[parcels]
    # As large as the parcels' moves and the scatter of single samples, so that it hardly shrinks.
    size = moves @ moves / max(len(levels) - parcels.max() - 1, 1) + within.var()
    span = float(np.ptp(visits.times.values)) or 1.0
    own = VariogramModel((Structure("nugget", size / 2), Structure("exponential", size, span)))
    terms = tuple(TimeTerm(None, own) if each.space is None else each for each in terms)
    method = fitter.likelihood.describe()
    return TimeModel(terms, transform=transform, time_unit=visits.times.unit, fitting=method)

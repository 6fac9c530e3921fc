"""A predictor for every parcel of a farm."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ...assessment.cross_validation import leave_one_out
from ...assessment.verdict import FEWEST_FOR_A_VARIOGRAM
from ...data.bounds import on_bounds, require_inside
from ...data.censoring import censored_normal
from ...data.samples import Samples, merge_coincident, require_only, require_variation
from ...data.trend import with_mean_covariates
from ...kriging.censored_fit import FEWEST_MEASURED
from ...kriging.predictor import Covariates
from ...model.kriging_model import KrigingModel
from ...model.variogram import Structure, VariogramModel
from ...runtime import SILENT, InputError, Note, Progress, SoilKrigeError, tr, warning
from ..kriging.fit import fit_kriging
from ..kriging.given import bounds_notes
from ..kriging.kriger import Kriger
from ..kriging.neighbourhood import choose_search
from ..kriging.options import FitOptions
from .pooling import Pool, fit_pool, sill_factors

OWN, POOLED, WHOLE = "own", "pooled", "whole"
_MOST_LEFT_OUT = 500
# In standard deviations: a bound beyond this from every sample alters no estimate or limit.
_NEGLIGIBLE = 4.0


@dataclass(frozen=True, eq=False)
class Farm:
    """What `fit_parcels` returns.

    krigers: a `Predictor` for each parcel's name. Its `predict` maps the parcel, its
        `predict_polygons` gives the mean, and its `assess` the verdict.
    sources: for each name, whether the variogram is the parcel's "own", the "pooled" one, or that
        of the "whole" survey.
    pool: the pooled `model`, and the number of `sites` and `parcels` behind it; None without one.
    notes: the choices that hold for the whole farm. An own model's are in its kriger's `notes`.
    """

    krigers: Mapping[Hashable, Kriger]
    sources: Mapping[Hashable, str]
    pool: Pool | None
    notes: tuple[Note, ...]


def fit_parcels(
    samples: Samples,
    parcels: Sequence[Hashable] | np.ndarray,
    progress: Progress = SILENT,
    *,
    covariates: Covariates | None = None,
    minimum: float | None = None,
    maximum: float | None = None,
) -> Farm:
    """A predictor for each parcel of a farm, which kriges from that parcel's samples alone.

    samples: of one property. They may have errors, censoring, barriers, supports, and a table of
        covariates, whose effects are learnt once over the farm.
    parcels: the name or number of each sample's parcel.
    progress: hears of the work and may cancel it; default silent.
    covariates: a function from rows of x and y to the columns of the samples' table; default None.
    minimum, maximum: bounds that the property cannot pass, in its own units; default None. They
        enter the fit of the model only if most samples lie on one, or there are non-detects.

    In parcel p the transformed values are mₚ + f(covariates) + √sₚ·ε. The mean mₚ is its own, f and
    the variogram of ε are the farm's, fitted by REML to contrasts within parcels, and the factor sₚ
    is shrunk towards 1. Without covariates, a parcel of 100 sites or more gets its own model from
    `fit_kriging`. With under 10 contrasts in all, the farm is kriged as one survey.

    Returns a `Farm`: `krigers` and `sources` ("own", "pooled" or "whole") by parcel, and `notes`.

    >>> points = [(x, y) for x in range(12) for y in range(6)]
    >>> values = [np.sin(x / 2) + np.cos(y / 2) + 5 * (x > 5) for x, y in points]
    >>> names = ["east" if x > 5 else "west" for x, _ in points]
    >>> farm = fit_parcels(Samples(points, values), names)
    >>> farm.sources
    {'west': 'pooled', 'east': 'pooled'}
    >>> [farm.krigers[name].predict([(5.5, 2)]).estimate.round().item() for name in farm.sources]
    [1.0, 6.0]
    >>> farm.krigers["east"].assess().verdict.level
    'caution'
    """
    require_only("fit_parcels", "errors table censoring barriers supports", samples)
    if len(parcels) != len(samples):
        raise InputError(
            tr("The parcels and the samples differ in number."), tr("Name each sample's parcel.")
        )
    require_variation(merge_coincident(samples)[0])
    require_inside(samples, minimum, maximum)
    samples = with_mean_covariates(samples, covariates)
    order: dict[Hashable, int] = {}
    labels = parcels.tolist() if isinstance(parcels, np.ndarray) else parcels
    numbers = np.array([order.setdefault(name, len(order)) for name in labels])
    groups = {name: merge_coincident(samples.take(numbers == order[name]))[0] for name in order}
    # Samples on a bound slow the fit. They alter it little, unless they are most of the samples.
    middle = np.median(samples.values)
    crowded = middle if (samples.values != middle).sum() >= FEWEST_MEASURED else np.nan
    options = FitOptions(
        minimum=minimum if minimum == crowded or samples.censoring is not None else None,
        maximum=maximum if maximum == crowded else None,
    )

    def within(model: KrigingModel, sites: Samples) -> KrigingModel:
        """Bounds are slow to krige within, so they are left off where nothing comes near them."""
        margin = _NEGLIGIBLE * np.sqrt(model.variogram.averaged(4 * sites.spacing))
        scores, bounded = model.transform.forward(sites.values), model.within(minimum, maximum)
        ends = model.transform.inverse(np.array([scores.min() - margin, scores.max() + margin]))
        # Equal values may all lie on a bound, though the transform itself keeps inside it.
        clear = np.ptp(scores) and (bounded.transform.inside(ends) == ends).all()
        return model if clear else bounded

    def fitted(sites: Samples, part: Progress) -> Kriger:
        free = fit_kriging(sites, options, None, covariates, part)
        if (model := within(free.model, sites)) is free.model:
            return free
        kriger = Kriger(free.samples, model, free.search, covariates, free.drift)
        kriger.notes, kriger.fitted = (*free.notes, *bounds_notes(model.transform)), free.fitted
        return kriger

    def scaled(sites: Samples, pool: Pool, factor: float) -> Kriger:
        model = replace(pool.model, variogram=pool.model.variogram.scaled(factor))
        model = _with_prior(within(model, sites), sites, samples)
        own = replace(sites, table=sites.table if model.covariates else None)
        known = (covariates, pool.drift) if model.covariates else ()
        kriger = Kriger(own, model, choose_search(sites, model)[0], *known)
        kriger.pooled_sites = pool.sites
        return kriger

    several = len(groups) > 1
    large = [name for name in groups if several and len(groups[name]) >= FEWEST_FOR_A_VARIOGRAM]
    share, krigers = 1 / (len(large) + 1), {}
    pooled = cache(lambda: several and fit_pool(samples, numbers, options, progress.part(share)))
    pool = samples.table and pooled()
    for name in () if pool and pool.drift else large:
        # One that cannot be fitted, such as a constant one, joins the pool.
        with suppress(SoilKrigeError):
            krigers[name] = fitted(replace(groups[name], table=None), progress.part(share))
    sources = {name: OWN if name in krigers else POOLED for name in groups}
    if not (small := [name for name in groups if name not in krigers]):
        return Farm(krigers, sources, None, pool.notes if pool else ())
    if not (pool := pooled()):
        kriger, source = fitted(samples, progress.rest()), WHOLE if several else OWN
        text = tr(
            "The parcels hold too few samples to show how the soil varies within them, so all are "
            "kriged as one survey, across their borders."
        )
        notes = (warning(text),) * several + kriger.notes
        return Farm(dict.fromkeys(groups, kriger), dict.fromkeys(groups, source), None, notes)
    alike = (scaled(groups[name], pool, 1.0) for name in progress.rest().each(small))
    factors = sill_factors([leave_one_out(each, most=_MOST_LEFT_OUT) for each in alike])
    krigers.update(
        {name: scaled(groups[name], pool, e) for name, e in zip(small, factors.tolist())}
    )
    return Farm(krigers, sources, pool, (_pooling_note(pool, len(small)), *pool.notes))


def _with_prior(model: KrigingModel, parcel: Samples, farm: Samples) -> KrigingModel:
    """Limits alone fix no mean, so that of a parcel with nothing else has the farm's as a prior."""
    if not on_bounds(parcel, model.transform).observations.sides.all():
        return model
    sides = on_bounds(farm, model.transform).observations.sides
    mean, deviation = censored_normal(model.transform.forward(farm.values), sides)
    level = Structure("exponential", deviation**2, float(f"{100 * farm.diagonal:.0e}"))
    variogram = VariogramModel((*model.variogram.structures, level))
    return replace(model, variogram=variogram, mean=mean, covariates=())


def _pooling_note(pool: Pool, count: int) -> Note:
    text = tr(
        "Parcels that share a pooled variogram: {count}. It is fitted by REML to {sites} sites "
        "within {parcels} parcels: {formula}; transform: {transform}. Each parcel scales it by its "
        "own leave-one-out errors, as far as the parcels are seen to differ."
    )
    return Note(
        text.format(
            count=count,
            sites=pool.sites,
            parcels=pool.parcels,
            formula=pool.model.variogram.text(3),
            transform=tr(pool.model.transform.title),
        )
    )

"""The refined method borrows strength across units.

One kriger serves all units. Its mean is a level for each, which shrinks to nothing if the map says
nothing, or is learnt from the units and the covariates together. It is averaged with the units' own
krigers, whose samples and variograms stop at sharp lines, and with kriging that ignores the map.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...data.samples import Samples, seeded_subset
from ...data.table import Table
from ...data.transforms import NO_TRANSFORM
from ...data.trend import Drift
from ...kriging.censored_fit import depend_on_model
from ...model.kriging_model import KrigingModel
from ...runtime import Note, Progress, tr
from ..kriging.kriger import Kriger
from ..kriging.learning.drift import learn_mean, lessons
from ..kriging.learning.mixed import stacked_weight
from ..kriging.options import FitOptions
from ..kriging.stability import stabilise
from .kriger import SoilKriger
from .mixture import Components, blend, mix, unseen
from .model import SharedModel
from .shared import Shared, WithUnit
from .unit_effects import fit_unit_variances, unit_effects

UNIT = "unit of the soil map"
_MOST_WEIGHED = 4000
# Judgement: A sample counts for a soil other than the mapped one only from this posterior
# probability, since its own value is part of the evidence.
_MOVED = 0.8
# Judgement: Kriging the units apart, or without the map, starts with this weight and standard
# deviation, since it seldom beats shrunk levels and a few errors cannot tell.
_RIVAL = np.array([0.25, 0.2])


def borrows(samples: Samples, options: FitOptions) -> bool:
    """A linear drift, or settings that describe each unit's own model, keep the units apart."""
    textbook = options.trend or options.held or options.method
    return samples.covariates is None and bool(samples.table or not textbook)


def share(apart: SoilKriger, options: FitOptions, progress: Progress) -> SoilKriger:
    """`apart` kriges each unit on its own."""
    model, drift = replace(apart.model, trend=0, local_variance=False, fitting=""), None
    variance, notes = 0.0, tuple[Note, ...]()
    if apart.samples.table:
        learnt, drift, notes = learn_mean(_sites(apart), model, progress.part(0.6))
        model = replace(learnt, allowance=0.0) if drift else model
    if drift is None:
        model, variance, note = fit_unit_variances(
            *_training(apart, model), model, progress.part(0.2)
        )
        notes += (note,)
    shared = _shared(apart, model, variance, drift, progress.part(0.2))
    kriger, remedies = stabilise(shared.kriger, quiet := progress.part(0))
    if options.local_variance is not False:
        local = kriger.local_variance(bool(options.local_variance), quiet)
        kriger = kriger.with_errors(local if local.neighbours else None, model.allowance)
        remedies += (local.note,)
    shared, chosen = replace(shared, kriger=kriger), np.flatnonzero(~apart.samples.strays)
    chosen = chosen[seeded_subset(len(chosen), _MOST_WEIGHED)]
    shares, scores = apart.held_out_shares(chosen), apart.layout.survey.transformed.values[chosen]
    own, common, plain = (
        mix(Components.gather(shares, it, unseen(chosen, quiet)), apart.layout.apart, False)
        for it in (apart.strata, shared.strata, [apart.strata[-1]] * len(apart.strata))
    )
    variances = own.score_variance + common.score_variance + plain.score_variance
    # In tenths, since a member with next to no weight is not worth the time of kriging it.
    weight = round(
        1 - stacked_weight(scores - common.score, scores - own.score, variances, _RIVAL), 1
    )
    errors = scores - blend(own.score, common.score, weight)
    # Every sample weighs alike here, for it is at doubtful lines that the map may mislead.
    ignored = round(stacked_weight(errors, scores - plain.score, np.ones(len(chosen)), _RIVAL), 1)
    text = tr(
        "By their held-out errors, kriging the units together about their own levels has "
        "{together} % of the weight, kriging them apart {apart} %, and kriging without the soil "
        "map {without} %."
    ).format(
        together=round(100 * weight * (1 - ignored)),
        apart=round(100 * (1 - weight) * (1 - ignored)),
        without=round(100 * ignored),
    )
    progress.update(1)
    shared = replace(shared, weight=weight, plain=ignored)
    return replace(apart, shared=shared).noting(*notes, *remedies, Note(text))


def share_as_saved(
    apart: SoilKriger, saved: SharedModel, options: FitOptions, progress: Progress
) -> SoilKriger:
    """With nothing chosen anew."""
    model = saved.model.within(options.minimum, options.maximum)
    if not saved.mapped:
        search = replace(apart.search, whole_drift=bool(model.trend))
        kriger = Kriger(apart.samples, model, search, apart.covariates)
        note = Note(tr("The model file makes no use of the soil map."))
        return replace(apart, shared=Shared(kriger), without_map=kriger).noting(note)
    shared = _shared(apart, model, saved.variance, None, progress)
    return replace(apart, shared=replace(shared, weight=saved.weight, plain=saved.plain))


def _shared(
    apart: SoilKriger, model: KrigingModel, variance: float, drift: Drift | None, progress: Progress
) -> Shared:
    """With a `variance` the mean is the units' levels; without, it is learnt."""
    sites, levels, covariates = _sites(apart, not variance), np.zeros(len(apart.units) + 1), None
    if variance:
        training, count = _training(apart, model), len(apart.units)
        drift = unit_effects(*training, count, model.variogram, variance, progress)
        levels = drift.levels
    elif apart.covariates:
        covariates = WithUnit(apart.covariates, apart.detail)
    kriger = Kriger(sites, model, apart.search, covariates, drift)
    if kriger.learnt:
        codes, means = kriger.learnt.response(UNIT)
        levels[codes.astype(int)] = means - means.mean() if len(means) else 0
    return Shared(kriger, 1.0, levels, variance)


def _sites(apart: SoilKriger, covariates: bool = True) -> Samples:
    """With a last column in their table for the unit: the mapped one, unless plainly another."""
    sites, units = apart.layout.survey.serving, apart.layout.survey.units.copy()
    if refiner := apart.refiner:
        moved = refiner.result.posterior.foreign(units[refiner.sites], apart.layout.apart) >= _MOVED
        units[refiner.sites[moved]] = refiner.result.posterior.likeliest[moved]
    labels: dict[float, str] = dict(enumerate((tr("Unmapped"), *apart.units), -1))
    table = sites.table if covariates and sites.table else Table((), np.zeros((len(sites), 0)), ())
    rows, labels = np.column_stack([table.rows, units]), {**labels, **table.labels}
    return replace(sites, table=Table((*table.names, UNIT), rows, (*table.classes, True), labels))


def _training(apart: SoilKriger, model: KrigingModel) -> tuple[Samples, np.ndarray]:
    """The transformed values that the units' levels rest on, and their units."""
    sites = _sites(apart, False)
    if depend_on_model(sites, model.transform):
        # Drawn without regard to the units, a soil of non-detects would lie just below the limit.
        sites = replace(apart.layout.survey.transformed, table=sites.table)
        model = replace(model, transform=NO_TRANSFORM, even_errors=False)
    scores, table = lessons(sites, model)
    return scores, table.rows[:, 0].astype(int)

"""The refined method borrows strength across units, as far as held-out samples bear that out.

1. One kriger serves all units. Its mean is a shrunk level for each, or is learnt from the units and
   the covariates together. A sample plainly across a misplaced line counts for its own soil.
2. It is blended with the units' own krigers, whose samples and variograms stop at sharp lines.
3. Unless the blend beats kriging without the map, that is used instead.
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
from ...runtime import Note, Progress, figure, tr
from ..kriging.kriger import Kriger
from ..kriging.learning.drift import learn_mean, lessons
from ..kriging.learning.learner import FEWEST_SAMPLES, needed_ratio
from ..kriging.options import FitOptions
from ..kriging.stability import stabilise
from .kriger import SoilKriger
from .mixture import Components, mix, unseen
from .model import SharedModel
from .shared import Shared, WithUnit
from .unit_effects import fit_unit_variances, unit_effects

UNIT = "unit of the soil map"
# The shared kriger's weight before the evidence, and its standard deviation. It leans that way,
# since the lines were judged on all samples, which favours the units' own krigers.
_WEIGHT, _WEIGHT_DEVIATION = 0.75, 0.25
# A smaller weight is not worth the time of a second kriging.
_LEAST_WEIGHT = 0.15
_MOST_WEIGHED = 4000
# The posterior probability from which a sample counts for a soil other than the mapped one.
_MOVED = 0.8


def borrows(samples: Samples, options: FitOptions) -> bool:
    """A linear drift, or settings that describe each unit's own model, keep the units apart."""
    textbook = options.trend or options.held or options.method
    return samples.covariates is None and bool(samples.table or not textbook)


def share(apart: SoilKriger, rival: Kriger, options: FitOptions, progress: Progress) -> SoilKriger:
    """`apart` kriges each unit on its own, and `rival` without the map."""
    apart = replace(apart, without_map=rival)
    if len(apart.samples) < FEWEST_SAMPLES:
        text = tr("The units are kriged apart: to weigh that takes {count} samples.")
        return apart.noting(Note(text.format(count=FEWEST_SAMPLES), bool(apart.samples.table)))
    shared, notes = _fit(apart, options, progress.part(0.8))
    chosen = np.flatnonzero(~apart.samples.strays)
    chosen = chosen[seeded_subset(len(chosen), _MOST_WEIGHED)]
    shares, quiet = apart.held_out_shares(chosen), progress.part(0)
    shares = replace(shares, excess=0 * shares.excess)
    both = [Components.gather(shares, e.strata, unseen(chosen, quiet)) for e in (apart, shared)]
    own, common = (mix(each, apart.layout.apart, False) for each in both)
    scores = apart.layout.survey.transformed.values[chosen]
    weight = _weigh(
        scores - own.score, scores - common.score, own.score_variance + common.score_variance
    )
    ours = mix(both[0].blended(both[1], weight), apart.layout.apart, False)
    unmapped = _unmapped(apart, rival.model, rival.drift)
    plain = unmapped.leave_one_out(chosen, quiet)
    # On a common scale a few large values do not decide.
    if plain.transform == ours.transform:
        errors = scores - np.array([ours.score, plain.score])
    else:
        errors = apart.samples.values[chosen] - np.array([ours.estimate, plain.estimate])
    sizes = np.linalg.norm(errors[:, np.isfinite(errors).all(axis=0)], axis=1)
    ratio = sizes[0] / sizes[1] if sizes[1] else 1.0
    progress.update(1)
    if ratio >= needed_ratio(len(chosen)):
        text = tr(
            "The estimates are those of kriging without the soil map: with it the leave-one-out "
            "error is {ratio} of theirs, which is no clear gain."
        )
        return unmapped.noting(Note(text.format(ratio=figure(ratio, 3))), *rival.notes)
    text = tr(
        "By their held-out errors, kriging all units together about their own means has {weight} % "
        "of the weight, and kriging them apart the rest."
    )
    blended = replace(apart, shared=replace(shared, weight=weight)).noting(*notes)
    return (blended if weight else apart).noting(Note(text.format(weight=round(100 * weight))))


def share_as_saved(
    apart: SoilKriger, saved: SharedModel, options: FitOptions, progress: Progress
) -> SoilKriger:
    """With nothing chosen anew."""
    model = saved.model.within(options.minimum, options.maximum)
    if not saved.mapped:
        note = Note(tr("The model file makes no use of the soil map."))
        return _unmapped(apart, model, None).noting(note)
    shared = _shared(apart, model, saved.variance, None, progress)
    return replace(apart, shared=replace(shared, weight=saved.weight))


def _unmapped(apart: SoilKriger, model: KrigingModel, drift: Drift | None) -> SoilKriger:
    """With the soil map set aside."""
    search = replace(apart.search, whole_drift=bool(model.trend))
    kriger = Kriger(apart.samples, model, search, apart.covariates, drift)
    return replace(apart, shared=Shared(kriger), without_map=kriger)


def _fit(
    apart: SoilKriger, options: FitOptions, progress: Progress
) -> tuple[Shared, tuple[Note, ...]]:
    model, sites = replace(apart.model, trend=0, local_variance=False, fitting=""), _sites(apart)
    drift, variance, notes = None, 0.0, tuple[Note, ...]()
    if apart.samples.table:
        learnt, drift, notes = learn_mean(sites, model, progress.part(0.7))
        model = replace(learnt, allowance=0.0) if drift else model
    if drift is None:
        model, variance = fit_unit_variances(*_training(apart, model), model, progress.rest(0.1))
        text = tr("The units' levels are shrunk: they differ by a standard deviation of {size}.")
        notes += (Note(text.format(size=figure(variance**0.5, 3))),)
    shared = _shared(apart, model, variance, drift, progress.rest())
    kriger, remedies = stabilise(shared.kriger, progress.part(0))
    if options.local_variance is not False:
        local = kriger.local_variance(bool(options.local_variance), progress.part(0))
        kriger = kriger.with_errors(local if local.neighbours else None, model.allowance)
        remedies += (local.note,)
    return replace(shared, kriger=kriger), (*notes, *remedies)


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


def _weigh(own: np.ndarray, shared: np.ndarray, variance: np.ndarray) -> float:
    """The shared kriger's weight: weighted least squares on the held-out errors, with the prior."""
    known = np.isfinite(own + shared) & (variance > 0)
    own, shared = (each[known] / np.sqrt(variance[known]) for each in (own, shared))
    noise = min(own @ own, shared @ shared) / max(known.sum(), 1) + 1e-300
    gaps, precision = own - shared, noise / _WEIGHT_DEVIATION**2
    weight = (gaps @ own + precision * _WEIGHT) / (gaps @ gaps + precision)
    return 0.0 if weight < _LEAST_WEIGHT else 1.0 if weight > 1 - _LEAST_WEIGHT else float(weight)

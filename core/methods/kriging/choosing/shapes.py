"""The candidate shapes, and the choice among their fits."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from ....assessment.verdict import FEWEST_FOR_A_VARIOGRAM
from ....data.samples import heavy_ties
from ....inference.family import Family, Fit, assemble, no_family_holds
from ....inference.odds import evidence
from ....model.covariance import require_support
from ....model.shapes import SHAPES
from ....model.variogram import Structure
from ....runtime import ModelError, Note, Progress, tr
from .trial import Trial

# Valid in the plane and well behaved. The Gaussian is left out, as Oliver and Webster advise.
SAFE_SHAPES = (("exponential",), ("spherical",), ("matern",))
_MORE_FOR_LEAST_SQUARES = (("pentaspherical",), ("circular",), ("power",), ("linear",))
_NESTED = ("spherical", "spherical")
# Judgement: the log prior odds against a Matérn shape of each smoothness, and then against any
# other shape, beside the exponential, which suffers least when it is wrong.
_SHAPE_ODDS = ({0.5: 0.0, 1.0: 4.0, 1.5: 5.0, 2.5: 6.0}, 5.0)
# Judgement: the log prior odds against a pure nugget, whose flat map loses more than a weak
# structure that is not there.
_NUGGET_ODDS = 3.0


def candidate_families(trial: Trial, least_squares: bool) -> list[Family]:
    options = trial.options
    candidates = list(options.candidates)
    if not candidates:
        candidates = [*SAFE_SHAPES, *(_MORE_FOR_LEAST_SQUARES if least_squares else ()), ()]
        if heavy_ties(trial.samples.values).any() and not (trial.limits or options.held):
            # Equal neighbours would pass for a smooth field without a nugget.
            candidates.remove(("matern",))
        if len(trial.samples) >= FEWEST_FOR_A_VARIOGRAM or any(
            key[-1] == "2" for key in options.held
        ):
            candidates.append(_NESTED)
    bounded = [each for each in candidates if all(SHAPES[shape].bounded for shape in each)]
    require_support(observed := trial.samples.observations, has_sill=bool(bounded))
    if observed.barriers or observed.supports:
        candidates = [each for each in bounded if each or not observed.supports]
    if not trial.samples.on_one_line:
        for shape in {shape for shapes in candidates for shape in shapes}:
            if not SHAPES[shape].valid_in_plane:
                assemble([Structure(shape, 1, 1)], [0, 1]).require_valid_in_plane()
    families = [
        variant
        for shapes in candidates
        for variant in Family(shapes, False, options.held).variants()
        if _can_hold(variant)
    ]
    if trial.samples.supports and not options.candidates and "range1" not in options.held:
        # What a nugget is to points: variation that neighbouring areas hardly share.
        short = {**options.held, "range1": trial.samples.supports.usual_side / 3}
        families.append(Family(("exponential", "exponential"), False, short))
    if not families:
        raise no_family_holds()
    # Matérn 0.5 is the exponential.
    repeated = Family(("matern",), False, {**options.held, "parameter1": 0.5})
    has_exponential = any(family.shapes == ("exponential",) for family in families)
    return [family for family in families if not (has_exponential and family == repeated)]


def fit_each(
    trial: Trial, families: Sequence[Family], fit: Callable[[Family], Fit], progress: Progress
) -> list[Fit]:
    """Fails only if every family does."""
    fits: list[Fit] = []
    failure = None
    # Matérn 1.5 goes before its kin, since it tells whether they are worth trying.
    for family in progress.each(sorted(families, key=lambda each: _smoothness(each) in (1, 2.5))):
        if _is_hopeless(trial, family, fits):
            continue
        try:
            fits.append(fit(family))
        except ModelError as error:
            failure = error
    if failure and not fits:
        raise failure
    return fits


def start_from(pilot: Fit, family: Family) -> Fit:
    """The pilot fit, split into a shorter and a longer part for a nested family."""
    count = len(family.shapes)
    nugget, structure = pilot.model.structures
    if count < 2:
        return pilot
    parts = [structure.scaled(distance=4.0 ** (step + 1.3 - count)) for step in range(count)]
    sills = [nugget.sill / 2] + [structure.sill / count] * count
    return replace(pilot, model=assemble(parts, sills))


def by_merit(trial: Trial, fits: Sequence[Fit]) -> list[Fit]:
    """The best first: by probability where the shapes are ours and the method REML, else by AIC."""

    def cost(fit: Fit) -> tuple[float, int]:
        if not _has_odds(trial, fit):
            return round(fit.aic, 6), fit.parameter_count
        odds = _SHAPE_ODDS[0].get(_smoothness(fit.family), _SHAPE_ODDS[1])
        found = evidence(fit.log_likelihood, fit.parameter_count, trial.likelihood.terms)
        return round((odds if fit.family.shapes else _NUGGET_ODDS) - found, 6), fit.parameter_count

    return sorted(fits, key=cost)


def shape_note(trial: Trial, fit: Fit, candidates: Sequence[Fit]) -> Note:
    text, count = tr("Shape: {shape}, chosen by AIC from {count} shapes."), len(candidates)
    if count == 1:
        text = tr("Shape: {shape}; no other was tried.")
    elif _has_odds(trial, fit):
        text = tr("Shape: {shape}, the most probable of {count} shapes.")
    return Note(text.format(shape=replace(fit.family, anisotropic=False).title, count=count))


def _smoothness(family: Family) -> float:
    if family.shapes == ("exponential",):
        return 0.5
    return family.fixed.get("parameter1", 0.0) if family.shapes == ("matern",) else 0.0


def _is_hopeless(trial: Trial, family: Family, fits: Sequence[Fit]) -> bool:
    """The likelihood has one peak along the smoothness, so two fits rule out the others."""
    by_smoothness = {_smoothness(fit.family): fit.aic for fit in fits if _has_odds(trial, fit)}
    gain = by_smoothness.get(0.5, math.nan) - by_smoothness.get(1.5, math.nan)
    return gain < {1.0: -1.0, 2.5: 4.0}.get(_smoothness(family), -math.inf)


def _has_odds(trial: Trial, fit: Fit) -> bool:
    return fit.method == "reml" and not trial.options.candidates


def _can_hold(family: Family) -> bool:
    available = {"nugget", "azimuth", "ratio"} if family.shapes else {"nugget"}
    for number, shape in enumerate(family.shapes, 1):
        kind = SHAPES[shape]
        has = {"sill": True, "range": kind.has_range, "parameter": kind.parameter_bounds}
        available |= {f"{name}{number}" for name, present in has.items() if present}
    return family.fixed.keys() <= available and (bool(family.shapes) or family.sills != [0])

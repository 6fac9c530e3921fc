"""From samples and a soil map to classified delineations, or to a predictor, in one call."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ...data.bounds import unbounded
from ...data.samples import Samples, merge_coincident, require_only, require_variation
from ...data.transforms import Transform
from ...data.trend import with_mean_covariates
from ...kriging.predictor import Covariates
from ...model.kriging_model import KrigingModel
from ...model.variogram import VariogramModel
from ...runtime import SILENT, InputError, Note, Progress, figure, tr, warning
from ...space.polygons import Polygon
from ...space.search import Search
from ..kriging.fit import fit_kriging
from ..kriging.layout import choose_cell_size, survey_bounds
from ..kriging.options import FitOptions
from .classification import Classification, classify
from .delineation import Override
from .kriger import SoilKriger
from .methods import Methods
from .model import CLASS_MEANS, METHODS, PUBLISHED, REFINED, SoilMapModel
from .overrides import completed
from .survey import MappedSurvey
from .unit_map import UnitMap

SoilMap = Mapping[Any, Sequence[Polygon]]
Rows = Sequence[Sequence[Any]]
_KRIGED = "errors covariates censoring barriers supports"


def classify_delineations(
    samples: Samples,
    soil_map: SoilMap,
    options: FitOptions | None = None,
    progress: Progress = SILENT,
    *,
    delineations: Rows | None = None,
    threshold: float | None = None,
    tolerance: float | None = None,
    cell_size: float | None = None,
) -> Classification:
    """Is each boundary of a soil map sharp or gradual, and is a sharp one drawn where it lies?

    The four types are those of Boucneau, Van Meirvenne, Thas and Hofman (1998), told apart by the
    likelihoods of the `samples` near each line. Of `options` (default: all automatic), the
    transform and the bounds count. `soil_map`, `progress`, `delineations`, `threshold`,
    `tolerance` and `cell_size` are as for `fit_soil_map`.

    Returns `.delineations`, one for each pair of units that meet, and `.notes`. Each has `unit_a`,
    `unit_b`, a `type`, the `reason` for it, and a `ramp` from the level `z_a`, on the transformed
    scale, at the distance `d_a` from the line, negative in `unit_a`, to `z_b` at `d_b`.

    >>> points = np.array([(x, y) for x in range(5, 100, 10) for y in range(5, 100, 10)])
    >>> values = np.where(points[:, 0] < 50, 10, 30) + np.sin(np.arange(100) ** 2)
    >>> west, east = [(0, 0), (50, 0), (50, 99), (0, 99)], [(50, 0), (99, 0), (99, 99), (50, 99)]
    >>> found = classify_delineations(Samples(points, values), {"A": [[west]], "B": [[east]]})
    >>> [(each.name, each.type) for each in found.delineations]
    [('A | B', 'accurate')]
    """
    require_variation(samples)
    # The boundaries are judged on the values themselves.
    samples = replace(samples, covariates=None, table=None)
    unit_map = UnitMap(soil_map, samples, tolerance, progress.part(0.15))
    survey = MappedSurvey.of(samples, unit_map).scaled(options or FitOptions(), progress.part(0.1))
    found = _classified(survey, delineations, None, threshold, cell_size, True, progress.rest())
    return replace(found, notes=(*survey.notes, *found.notes))


def fit_soil_map(
    samples: Samples,
    soil_map: SoilMap,
    model: KrigingModel | VariogramModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
    *,
    method: str | None = None,
    delineations: Rows | None = None,
    threshold: float | None = None,
    tolerance: float | None = None,
    cell_size: float | None = None,
) -> SoilKriger:
    """Kriging within and across the units of a soil map, whose boundaries may be misplaced.

    After Boucneau, Van Meirvenne, Thas and Hofman (1998, European Journal of Soil Science 49,
    213–229): the estimate is Σ pₖ·ẑₖ, each unit's kriged value times the probability that the
    place is of that unit's soil. Distances are in the unit of the coordinates.

    samples: `Samples`, with any non-detects, errors, barriers, bulked supports or covariates.
    soil_map: each unit's label with its polygons, each a list of rings of (x, y), the outer first.
        They must not overlap.
    model: `FitOptions`, or a model or model file that serves every unit. A file that this
        predictor saved brings back all that was fitted. Default: all is chosen on evidence.
    search: the neighbourhood in each unit. Default: chosen.
    covariates: a function from rows of x and y to the samples' covariates there. Default None.
    progress: hears of the work and may cancel it. Default: silent.
    method: "refined" (the default, unless a model file has another) places the boundaries from
        the samples, lets the units borrow from each other, and learns from a table of covariates.
        For comparison there are "published", the paper's; "stratified", "pooled" and
        "standardized", which take every line as sharp and exact; and the class "means", which take
        nothing but values at points.
    delineations: rows of unit_a, unit_b, type, and any d_a and d_b. The type is "accurate",
        "inaccurate", "gradual_similar" or "gradual_different", and an inaccurate line lies between
        the distances d_a and d_b, negative in unit_a. Default: classified from the samples.
    threshold: the widest uncertainty zone that counts as accurate, the paper's g. Default: the
        diagonal of a cell of side `cell_size`, which by default suits the survey.
    tolerance: the widest gap between polygons that is closed. Default: a twentieth of the spacing
        of the samples.

    Returns a `Predictor`. Its predictions have `probabilities`, a column for each of its `units`;
    its `notes` give every choice with the reason; and `assess()` says whether the soil map helps.

    >>> points = np.array([(x, y) for x in range(5, 100, 10) for y in range(5, 100, 10)])
    >>> values = np.where(points[:, 0] < 50, 10, 30) + np.sin(np.arange(100) ** 2)
    >>> west, east = [(0, 0), (50, 0), (50, 99), (0, 99)], [(50, 0), (99, 0), (99, 99), (50, 99)]
    >>> soil_map, variogram = {"A": [[west]], "B": [[east]]}, parse_formula("nugget(0.5)")
    >>> kriger = fit_soil_map(Samples(points, values), soil_map, variogram)
    >>> found = kriger.predict([(48, 50), (52, 50)])
    >>> found.estimate.round(), kriger.units, found.probabilities.tolist()
    (array([10., 30.]), ('A', 'B'), [[1.0, 0.0], [0.0, 1.0]])
    """
    samples, options = merge_coincident(samples)[0], FitOptions.of(model)
    samples = with_mean_covariates(samples, covariates)
    saved = SoilMapModel.load(options.file, options.metres_per_unit) if options.file else None
    method = method or (saved.method if saved else REFINED)
    notes = _require_usable(method, samples, options, bool(delineations))
    unit_map = UnitMap(soil_map, samples, tolerance, progress.part(0.1))
    survey, plain = MappedSurvey.of(samples, unit_map), options
    if not options.given:
        require_variation(samples)
        survey = survey.scaled(options, progress.part(0.05))
        plain = _whole_survey_options(options, survey.transform)
    bare = replace(samples, table=None)
    ordinary = fit_kriging(bare, plain, search, covariates, progress.part(0.1))
    survey = replace(survey, transform=ordinary.model.transform)
    judge = partial(_classified, survey, delineations, saved, threshold, cell_size, False)
    rival = partial(fit_kriging, samples, options, search, covariates)
    kriger = Methods(survey, ordinary, options, saved, judge, rival).build(method, progress.rest())
    text = tr("A model of the whole survey is fitted for the land that lacks a unit.")
    whole = ordinary.notes if options.given else (Note(text), *ordinary.notes)
    said = *survey.notes, *notes, *kriger.notes, *whole
    return replace(kriger, notes=tuple(dict.fromkeys(said)))


def _require_usable(method: str, samples: Samples, options: FitOptions, typed: bool) -> list[Note]:
    """Refuses what is known of the soil that the method cannot use, and names idle settings."""
    if method not in METHODS:
        raise InputError(
            tr("'{name}' is not a method.").format(name=method),
            tr("Choose from: {choices}.").format(choices=", ".join(METHODS)),
        )
    name, means = tr("The method '{name}'").format(name=tr(METHODS[method])), method == CLASS_MEANS
    require_only(name, "" if means else _KRIGED + " table" * (method == REFINED), samples)
    if means and (options.minimum, options.maximum) != (None, None):
        raise InputError(
            tr("{method} cannot take a minimum or a maximum.").format(method=name),
            tr("Leave them out, or use a method that takes them, such as kriging."),
        )
    if samples.barriers and options.by_least_squares and not options.given:
        raise InputError(
            tr("With barriers, variograms within units cannot be fitted by least squares."),
            tr("Fit by REML."),
        )
    mean, sharp = options.mean is not None, typed and method not in (REFINED, PUBLISHED)
    idle = {
        tr("The known mean serves only the comparison: each unit has its own."): mean,
        tr("This method takes every boundary as sharp, whatever the delineations say."): sharp,
    }
    text = tr("Class means use no transform, drift or search. Blocks get the variance of points.")
    asked = Note(text, bool(options.transform or options.trend or options.given))
    return [*(warning(text) for text, applies in idle.items() if applies), *[asked] * means]


def _whole_survey_options(options: FitOptions, transform: Transform) -> FitOptions:
    """A quick fit for the land without units. The units stand in for a trend not asked for."""
    return replace(
        options,
        transform=transform.name,
        offset=getattr(unbounded(transform), "offset", options.offset),
        whole=getattr(unbounded(transform), "whole", options.whole),
        trend=options.trend or 0,
        shapes=options.shapes or ("" if options.held else "exponential"),
        method=options.method or ("reml" if options.estimator == "matheron" else None),
    )


def _classified(
    survey: MappedSurvey,
    rows: Rows | None,
    saved: SoilMapModel | None,
    threshold: float | None,
    cell_size: float | None,
    explain: bool,
    progress: Progress,
) -> Classification:
    size = cell_size or choose_cell_size(survey_bounds(survey.samples), survey.samples)
    given = None if rows is None else [Override.of(*row) for row in rows]
    overrides = completed(given, saved.overrides if saved else (), survey.unit_map)
    found = classify(survey, threshold or math.sqrt(2) * size, overrides, progress, explain)
    text = tr("The threshold g is {threshold}, the diagonal of a cell of {size}.")
    note = Note(text.format(threshold=figure(found.threshold, 3), size=figure(size)))
    return found if threshold else replace(found, notes=(note, *found.notes))

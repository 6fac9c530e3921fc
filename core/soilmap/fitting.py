"""From samples and a soil map to classified delineations, and to a predictor in one call."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from ..advice.kriging import fit_kriging
from ..advice.layout import choose_cell_size, survey_bounds
from ..advice.options import FitOptions
from ..data.samples import Samples, as_points, merge_coincident, require_only, require_variation
from ..data.transforms import Transform
from ..geometry.polygons import Polygon, polygon_area
from ..geometry.search import Search
from ..kriging.predictor import Covariates
from ..runtime import SILENT, InputError, Note, Progress, figure, tr
from ..variogram.kriging_model import KrigingModel
from ..variogram.model import VariogramModel
from .classification import Classification, classify
from .delineation import Override
from .kriger import SoilKriger
from .methods import Methods, whole_survey_options
from .model import PUBLISHED, REFINED, SoilMapModel
from .overrides import completed
from .survey import MappedSurvey, choose_scale
from .unit_map import DEFAULT_TOLERANCE, UnitMap, mean_spacing


@dataclass(frozen=True)
class DelineationOptions:
    """None leaves a choice to the defaults.

    `threshold` is g, by default the diagonal of a cell of `cell_size`. `transform` overrides that
    of `fitting`, and `overrides` those that are `saved`. Without `explain`, only evidence that
    decides a type is gathered; without `classified`, the lines are not judged.
    """

    threshold: float | None = None
    cell_size: float | None = None
    tolerance: float | None = None
    fitting: FitOptions = field(default_factory=FitOptions)
    transform: Transform | None = None
    overrides: Sequence[Override] | None = None
    saved: SoilMapModel | None = None
    explain: bool = True
    classified: bool = True


def classify_survey(
    samples: Samples, unit_map: UnitMap, options: DelineationOptions, progress: Progress = SILENT
) -> Classification:
    """Place the samples on the map, choose their scale, and judge the lines."""
    mapped = MappedSurvey.of(samples, unit_map)
    transform, reasons = (
        (options.transform, ()) if options.transform else choose_scale(mapped, options.fitting)
    )
    mapped = replace(mapped, transform=transform)
    notes = [*mapped.notes, *reasons]
    size = options.cell_size or choose_cell_size(survey_bounds(samples), samples)
    threshold = options.threshold or math.sqrt(2) * size
    if not options.classified:
        return Classification(mapped, (), threshold, tuple(notes))
    if not options.threshold:
        text = tr("The threshold g is {threshold}, the diagonal of a cell of {size}.")
        notes.append(Note(text.format(threshold=figure(threshold, 3), size=figure(size))))
    overrides = completed(
        options.overrides, options.saved.overrides if options.saved else (), unit_map
    )
    found = classify(mapped, threshold, overrides, progress, options.explain)
    return replace(found, notes=(*notes, *found.notes))


def fit_soil_map(
    samples: Samples,
    soil_map: Mapping[Any, Sequence[Polygon]],
    model: KrigingModel | VariogramModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
    *,
    method: str | None = None,
    delineations: Sequence[Sequence[Any]] | None = None,
    threshold: float | None = None,
    tolerance: float | None = None,
) -> SoilKriger:
    """Kriging within and across the units of a soil map. What is None is chosen, with a note.

    `soil_map` gives each unit's label its polygons, each a list of rings, the outer first. They
    must not overlap; gaps up to `tolerance` wide are closed. `model` is as for `fit_kriging` and
    serves every unit, but a file that this predictor saved brings back all that was fitted.
    `method` is refined, published, stratified, pooled, standardized or means. `delineations` are
    rows of unit_a, unit_b, type and any d_a and d_b. `threshold` is the widest zone that counts
    as accurate. The refined method also learns from the samples' table of covariates.
    Predictions have `probabilities` for the predictor's `units`.
    """
    require_only("fit_soil_map", "errors covariates table", samples)
    samples, saved, ordinary = merge_coincident(samples)[0], None, None
    options = model if isinstance(model, FitOptions) else FitOptions()
    if isinstance(model, (str, Path)):
        saved, model = SoilMapModel.load(model), KrigingModel.load(model)
        model = saved.without_map(model) if saved else model
    given = isinstance(model, (KrigingModel, VariogramModel))
    if given:
        ordinary = fit_kriging(samples, model, search, covariates, progress.part(0))
    else:
        require_variation(samples)
    method = method or (saved.method if saved else REFINED)
    asked = DelineationOptions(
        threshold,
        fitting=options,
        transform=ordinary.model.transform if ordinary else None,
        overrides=[_override(*row) for row in delineations] if delineations else None,
        saved=saved,
        explain=False,
        classified=method in (REFINED, PUBLISHED),
    )
    unit_map = _unit_map(soil_map, samples, tolerance, progress.part(0.1))
    found = classify_survey(samples, unit_map, asked, progress.part(0.3))
    if ordinary is None:
        quick = whole_survey_options(options, found.survey.transform)
        bare = replace(samples, table=None)
        ordinary = fit_kriging(bare, quick, search, covariates, progress.part(0.1))
    rival = partial(fit_kriging, samples, options, search, covariates, progress.part(0))
    methods = Methods(
        found.survey, found.delineations, ordinary, options, given, progress, saved, rival
    )
    kriger = methods.build(method, progress.rest())
    return replace(kriger, notes=(*found.notes, *ordinary.notes, *kriger.notes))


def _override(unit_a: Any, unit_b: Any, kind: str, d_a: Any = None, d_b: Any = None) -> Override:
    limits = (math.nan if each is None else float(each) for each in (d_a, d_b))
    return Override(str(unit_a), str(unit_b), kind, *limits)


def _unit_map(
    soil_map: Mapping[Any, Sequence[Polygon]],
    samples: Samples,
    tolerance: float | None,
    progress: Progress,
) -> UnitMap:
    as_points(samples.points, 2)
    labels = [str(label) for label, area in soil_map.items() for _ in area]
    polygons = [[as_points(ring, 2) for ring in each] for it in soil_map.values() for each in it]
    if not polygons or not all(len(each) and polygon_area(each) > 0 for each in polygons):
        raise InputError(
            tr("The soil map is empty, or has a polygon without area."),
            tr("Give each unit a list of polygons, each a list of rings, the outer first."),
        )
    spacing = mean_spacing(samples)
    tolerance = DEFAULT_TOLERANCE * spacing if tolerance is None else tolerance
    return UnitMap(polygons, labels, spacing, tolerance, progress)

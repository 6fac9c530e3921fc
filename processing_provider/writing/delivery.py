"""Where estimates are wanted, and the one way by which any predictor's get there."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...core.kriging.predictor import Predictor
from ...core.model.prediction import Prediction
from ...core.runtime import Progress, tr
from ...core.space.grid import TILE_SIZE, Grid
from ...core.space.supports import Support
from ..framework.job import Job
from ..parameters.grid import read_map_area, read_support
from ..parameters.samples import require_overlap
from ..reading.covariates import fields_in_a_map
from ..reading.inputs import Source
from ..reading.survey import Survey
from ..reading.targets import Targets, read_targets
from .estimate_maps import write_estimate_maps
from .extras import Extra
from .features import write_targets
from .rasters import MapArea, Preview

_MAPS = "ESTIMATE VARIANCE STD_ERROR LOWER UPPER CONTOURS PROBABILITY CLASS MEMBERSHIP NOVELTY"
_MAPS += " CHANGE"


@dataclass(frozen=True, eq=False)
class Request:
    """A map, targets or both. It is read before the fit, so that bad settings cost no time."""

    area: MapArea | None
    targets: Targets | None
    support: Support
    # The covariates that are fields of the targets.
    known: np.ndarray | None = None
    # Without estimates, only a method's extras are written.
    estimates: bool = True
    # The output that the targets go to.
    output: str = "OUTPUT"

    @classmethod
    def read(cls, job: Job, survey: Survey) -> Request:
        source, targets, area = job.inputs.optional_source("TARGETS"), None, None
        if source:
            targets = read_targets(source, survey.frame, job.progress)
            job.record(*targets.notes)
            require_overlap(survey.samples, targets.bounds, job.label("TARGETS"))
        mapped = [name for name in _MAPS.split() if job.outputs.wants(name)]
        if targets and mapped and survey.covariates and survey.covariates.fields:
            job.warn(f"{fields_in_a_map().cause} {tr('Only the targets are estimated.')}")
        elif not targets or mapped:
            area = read_map_area(job, survey.frame, survey.samples)
        return cls(area, targets, read_support(job), _known(survey, source, targets, area))

    @property
    def grid(self) -> Grid | None:
        return self.area.grid if self.area else None

    @property
    def cells(self) -> int:
        return self.area.grid.cells if self.area else 0


def _known(
    survey: Survey, source: Source | None, targets: Targets | None, area: MapArea | None
) -> np.ndarray | None:
    covariates = survey.covariates
    if not (covariates and covariates.fields):
        return None
    if area or not (source and targets):
        raise fields_in_a_map()
    features = [targets.features[row] for row in targets.usable]
    places = {name: source.field_index(name) for name in covariates.fields}
    columns = {name: [each[place] for each in features] for name, place in places.items()}
    return covariates.of_fields(columns, len(features))


@dataclass(frozen=True, eq=False)
class Results:
    request: Request
    previews: dict[str, Preview]
    at_targets: Prediction | None
    extras: Mapping[str, Extra] = field(default_factory=dict)

    @property
    def places(self) -> np.ndarray | None:
        """Some of those estimated."""
        for preview in self.previews.values():
            return preview.places()
        return self.request.targets.points if self.request.targets else None

    @property
    def support(self) -> Support | None:
        """None for polygons."""
        targets = self.request.targets
        return None if targets and targets.areas and not self.previews else self.request.support


def deliver(
    job: Job,
    survey: Survey,
    request: Request,
    predictor: Predictor,
    progress: Progress,
    extras: Mapping[str, Extra],
    tile_size: int = TILE_SIZE,
) -> Results:
    """Write the rasters and the targets. `extras` are named by their raster outputs."""
    area, targets, support = request.area, request.targets, request.support
    previews, found, bands = {}, None, tuple(layer.name for layer in predictor.layers)
    # A tile holds all its layers at once. GeoTIFF wants sides that are multiples of 16.
    tile_size = min(tile_size, 16 * max(int((2048 / len(bands)) ** 0.5), 1))

    def predict(points: np.ndarray, part: Progress) -> Prediction:
        # A map of so few tiles would leave threads idle.
        if request.cells < 2 * tile_size**2:
            return predictor.krige_on_threads(points, support, part, tile_size**2 // 4)
        return predictor.krige(points, support, part)

    if area:
        part = progress.part(0.8 if targets else 1)
        previews = write_estimate_maps(
            job, survey, area, predict, part, extras, tile_size, bands, request.estimates
        )
    if targets:
        job.announce(tr("Kriging"))
        if targets.areas and not (support.is_point or area):
            job.warn(tr("The block size is ignored: each polygon is its own block."))
        found = predict_targets(request, targets, predictor, progress.rest())
        write_targets(
            job, survey, targets, found, extras, predictor.layers, request.estimates, request.output
        )
    return Results(request, previews, found, extras)


def predict_targets(
    request: Request, targets: Targets, predictor: Predictor, progress: Progress
) -> Prediction:
    known = request.known
    if targets.areas:
        return predictor.predict_polygons(targets.areas, progress=progress, covariates=known)
    return predictor.krige_on_threads(targets.points, request.support, progress, covariates=known)

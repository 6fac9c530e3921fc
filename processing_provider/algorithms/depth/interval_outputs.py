"""The shared outputs for several intervals: a band for each, or a row for each at every target."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....core.depth.intervals import interval_name
from ....core.depth.kriger import DepthKriger
from ....core.kriging.prediction import Prediction, concatenate
from ....core.runtime import Progress, tr
from ...framework.job import Job
from ...layers.rasters import Product
from ...layers.targets import Targets
from ...reading.survey import Survey
from ...results.delivery import Request, Results
from ...results.estimate_maps import write_estimate_maps
from ...results.extras import Extra
from ...results.features import write_targets


def deliver_intervals(
    job: Job,
    survey: Survey,
    request: Request,
    kriger: DepthKriger,
    intervals: np.ndarray,
    progress: Progress,
) -> Results:
    """The estimates at the targets run target by target, and within that by interval."""
    area, targets, support = request.area, request.targets, request.support
    # Estimates are held against the range of the horizons, not of the profiles' means.
    survey, previews, found = replace(survey, samples=survey.rows), {}, None

    def predict(points: np.ndarray, part: Progress) -> Prediction:
        return kriger.over(intervals).krige(points, support, part)

    if area:
        part, bands = progress.part(0.8 if targets else 1), [interval_name(*e) for e in intervals]
        previews = write_estimate_maps(job, survey, area, predict, part, {}, bands=tuple(bands))
    if targets:
        job.announce(tr("Kriging"))
        if targets.areas:
            if not (support.is_point or area):
                job.warn(tr("The block size is ignored: each polygon is its own block."))
            layers = kriger.predict_polygons(
                targets.areas, intervals, progress.rest(), request.known
            )
        else:
            layers = (
                kriger.over(intervals)
                .krige(targets.points, support, progress.rest(), request.known)
                .by_layer(len(intervals))
            )
        found = by_place(layers)
        edges = np.tile(intervals, (len(targets.usable), 1))
        depths = {"depths": Extra(Product(""), ("top", "bottom"), lambda _: edges)}
        write_targets(job, survey, repeated(targets, len(intervals)), found, depths)
    return Results(request, previews, found)


def by_place(layers: list[Prediction]) -> Prediction:
    order = np.arange(len(layers) * len(layers[0].score)).reshape(len(layers), -1).T.ravel()
    return replace(concatenate(layers).take(order), events=layers[0].events)


def repeated(targets: Targets, count: int) -> Targets:
    features = [feature for feature in targets.features for _ in range(count)]
    usable = (targets.usable[:, None] * count + np.arange(count)).ravel()
    return replace(targets, features=features, usable=usable)

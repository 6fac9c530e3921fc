"""What repeated surveys add to the usual outputs: the change, and bands that follow the clock."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from qgis.core import Qgis, QgsDateTimeRange
from qgis.PyQt.QtCore import QDateTime, Qt

from ...core.kriging.predictor import Predictor
from ...core.model.prediction import Prediction
from ...core.parsing.times import Times
from ...core.runtime import Progress, tr
from ..framework.job import Job
from ..framework.lasting import unwatched
from ..reading.survey import Survey
from . import palettes, styles
from .extras import Extra
from .rasters import Preview, Product, write_rasters

CHANGE_PALETTE = palettes.CHANGES


def change_extra(change: Prediction, confidence: float) -> Extra:
    """For targets, whose changes are found already."""
    columns = np.column_stack([change.estimate, *change.limits(confidence)])
    return Extra(None, ("change", "change_lower", "change_upper"), lambda _: columns)


def write_change(
    job: Job, survey: Survey, request: Any, change: Predictor, progress: Progress
) -> Preview:
    """For each of its layers, bands of the estimate, its variance and the probability of a rise."""

    def work(points: np.ndarray, part: Progress) -> dict[str, np.ndarray]:
        found = change_bands(change.krige(points, request.support, part))
        return {"CHANGE": found.reshape(len(points), -1)}

    product = change_product(survey.title(tr("{field} change")), change)
    preview = write_rasters(job.outputs, request.area, work, {"CHANGE": product}, progress)[
        "CHANGE"
    ]
    if job.outputs.wants("CHANGE"):
        job.outputs.destination("CHANGE").style = styles.continuous(
            CHANGE_PALETTE, *about_zero(preview)
        )
    return preview


def change_product(title: str, change: Predictor) -> Product:
    return Product(title, CHANGE_PALETTE, change_names([each.name for each in change.layers]))


def change_bands(found: Prediction) -> np.ndarray:
    return np.column_stack([found.estimate, found.variance, found.exceedance([0])])


def change_names(layers: Sequence[str]) -> tuple[str, ...]:
    kinds = tr("Change to {time}"), tr("Variance of the change to {time}"), tr("P(rise to {time})")
    return tuple(kind.format(time=name) for name in layers for kind in kinds)


def about_zero(preview: Preview) -> tuple[float, float]:
    """A colour scale whose middle is no change."""
    most = float(np.abs(preview.span).max())
    return -most, most


def step_through_time(job: Job, previews: Mapping[str, Preview], times: Times) -> None:
    """Let the temporal controller show each time's first band, until the next time."""
    if len(moments := times.moments) < 2 or not hasattr(Qgis, "RasterTemporalMode"):
        return
    ends = [
        each.isoformat() + "Z" for each in (*moments, moments[-1] + (moments[-1] - moments[-2]))
    ]
    for name in filter(job.outputs.wants, previews):
        own, step = job.outputs.destination(name), len(previews[name].product.bands) // len(moments)
        spans = {1 + number * step: span for number, span in enumerate(zip(ends, ends[1:]))}
        own.style = partial(_timed, own.style, spans)


def _timed(style: Any, spans: Mapping[int, tuple[str, str]], layer: Any) -> None:
    style(layer)
    # From QGIS 3.38.
    if mode := getattr(Qgis.RasterTemporalMode, "FixedRangePerBand", None):
        read, properties = QDateTime.fromString, unwatched(layer.temporalProperties())
        properties.setMode(mode)
        properties.setFixedRangePerBand(
            {
                band: QgsDateTimeRange(*(read(e, Qt.DateFormat.ISODate) for e in span), True, False)
                for band, span in spans.items()
            }
        )
        properties.setIsActive(True)

"""The cleaned readings of a sensor or a yield monitor, and those that were removed."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY, QgsWkbTypes

from ....core.data.samples import Samples
from ....core.farm.tracks import GLOBAL, REPEAT, SPATIAL, STOP, clean_readings, find_stops
from ....core.runtime import examples, tr
from ....core.variogram.kriging_model import KrigingModel
from ...framework.job import Job
from ...framework.log import Log
from ...layers import styles
from ...layers.tables import make_fields, write_features
from ...parameters import declare
from ...parameters.declare import Parameter
from ...reading.points import as_fields
from ...reading.survey import Survey

_OUTPUTS = ("CLEANED", "REMOVED")


def cleaning_outputs() -> list[Parameter]:
    titles = tr("Cleaned points"), tr("Removed points")
    helps = (
        tr(
            "For a sensor or a yield monitor: the readings with all their fields, without stops, "
            "repeated positions and outliers. The layer must be in the order of logging."
        ),
        tr("The readings that were removed from the cleaned points, with the field 'reason'."),
    )
    return [
        declare.vector_output(*each, declare.POINTS, declare.ON_REQUEST)
        for each in zip(_OUTPUTS, titles, helps)
    ]


def wants_cleaning(job: Job) -> bool:
    return any(map(job.outputs.wants, _OUTPUTS))


def write_cleaned(job: Job, survey: Survey, model: KrigingModel) -> np.ndarray | None:
    """Returns the reason of each row, if an output is wanted."""
    if not wants_cleaning(job):
        return None
    rows = survey.rows
    job.announce(tr("Cleaning the readings"))
    reasons = clean_readings(Samples(rows.points, rows.values), model, job.progress.part(0.05))
    for reason, title, _ in reason_classes():
        if len(ids := rows.ids[reasons == reason]):
            text = tr("Removed from the cleaned points. {reason}: {count} (feature ids {ids}).")
            job.inform(text.format(reason=title, count=len(ids), ids=examples(ids)))
    own, columns = as_fields(survey.table, job.inputs.source("INPUT"))
    kept = reasons == ""
    _warn_of_what_stays(job, rows, kept)
    table = list(zip(*columns, reasons.tolist()))
    cleaned = own, styles.graduated(survey.field, rows.values[kept])
    removed = make_fields({"reason": str}, own), styles.categorised("reason", reason_classes(), 2)
    for name, chosen, (fields, style) in zip(_OUTPUTS, (kept, ~kept), (cleaned, removed)):
        places = (QgsGeometry.fromPointXY(QgsPointXY(*each)) for each in rows.points[chosen])
        write_features(
            job.outputs,
            name,
            fields,
            zip(places, (table[row][: fields.count()] for row in np.flatnonzero(chosen))),
            wkb_type=QgsWkbTypes.Type.Point,
            crs=survey.frame.crs,
            title=f"{survey.field} – {job.label(name)}",
            style=style,
            progress=job.progress,
        )
    return reasons


def _warn_of_what_stays(log: Log, rows: Samples, kept: np.ndarray) -> None:
    if find_stops(rows.points) is None:
        log.warn(
            tr(
                "The points follow no track, so no stops were sought. If they are a logger's, sort "
                "them by time."
            )
        )
    # Among mostly positive values: a signed property runs through zero as a matter of course.
    if 0 < (count := (rows.values[kept] <= 0).sum()) < kept.sum() / 5:
        text = tr(
            "Cleaned points that are zero or negative: {count}. They were kept, since they are no "
            "outliers. If they mean that nothing was measured, filter them out."
        )
        log.warn(text.format(count=count))


def reason_classes() -> list[tuple[str, str, str]]:
    """Each reason with its title and its colour."""
    titles = {
        STOP: tr("Stop"),
        GLOBAL: tr("Global outlier"),
        SPATIAL: tr("Spatial outlier"),
        REPEAT: tr("Repeated position"),
    }
    return [(*each, styles.class_colour(number)) for number, each in enumerate(titles.items())]

"""The cleaned readings of a sensor or a yield monitor, and those that were removed."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsWkbTypes

from ....core.runtime import tr
from ....core.surveys.exploration import REASONS
from ...framework.job import Job
from ...parameters import declare
from ...parameters.declare import Parameter
from ...reading.frame import point_geometry
from ...reading.points import as_fields
from ...reading.survey import Survey
from ...writing import styles
from ...writing.tables import make_fields, write_features

CLEANING = ("CLEANED", "REMOVED")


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
        for each in zip(CLEANING, titles, helps)
    ]


def write_cleaned(job: Job, survey: Survey, reasons: np.ndarray) -> None:
    own, columns = as_fields(survey.table, job.inputs.source("INPUT"))
    rows, kept = survey.rows, reasons == ""
    table = list(zip(*columns, reasons.tolist()))
    cleaned = own, styles.graduated(survey.field, rows.values[kept])
    removed = make_fields({"reason": str}, own), styles.categorised("reason", reason_classes(), 2)
    for name, chosen, (fields, style) in zip(CLEANING, (kept, ~kept), (cleaned, removed)):
        places = map(point_geometry, rows.points[chosen])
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


def reason_classes() -> list[tuple[str, str, str]]:
    """Each reason with its title and its colour."""
    return [(key, tr(REASONS[key]), styles.class_colour(n)) for n, key in enumerate(REASONS)]

"""The cleaned readings of a sensor or a yield monitor, and those that were removed."""

from __future__ import annotations

from typing import Any

import numpy as np
import qgis.utils
from qgis.core import QgsProject, QgsWkbTypes
from qgis.PyQt.QtCore import QTimer

from ...core.farm.cleaning_rules import REASONS
from ...core.runtime import tr
from ..framework.job import Job
from ..reading.frame import point_geometry
from ..reading.points import as_fields
from ..reading.survey import Survey
from . import styles
from .styling import Style
from .tables import make_fields, write_features

# A layer's custom property: the column that a dialog starts with as FIELD.
OFFERED_FIELD = "soilkrige/field"


def write_readings(job: Job, survey: Survey, reasons: np.ndarray, cleaned: str) -> None:
    """To the outputs `cleaned` and REMOVED."""
    own, columns = as_fields(survey.table, job.inputs.source("INPUT"))
    rows, kept = survey.rows, reasons == ""
    table = list(zip(*columns, reasons.tolist()))
    graded = _offered(styles.graduated(survey.field, rows.values[kept]), survey.field)
    classes = styles.categorised("reason", reason_classes(reasons), 2)
    for name, chosen, fields, style in (
        (cleaned, kept, own, graded),
        ("REMOVED", ~kept, make_fields({"reason": str}, own), classes),
    ):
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


def reason_classes(reasons: np.ndarray) -> list[tuple[str, str, str]]:
    """Each of those that occur, with its title and its colour."""
    found = [key for key in REASONS if key in reasons]
    return [(key, tr(REASONS[key]), styles.class_colour(n)) for n, key in enumerate(found)]


def _offered(style: Style, field: str) -> Style:
    """Processing's dialogs start with the active layer, and ours with its offered field."""

    def apply(layer: Any) -> None:
        style(layer)
        layer.setCustomProperty(OFFERED_FIELD, field)
        if layer.project() and qgis.utils.iface:
            key = layer.id()
            # Once the run's other layers have loaded, each of which becomes active in turn.
            QTimer.singleShot(0, lambda: _activate(key))

    return apply


def _activate(key: str) -> None:
    if layer := QgsProject.instance().mapLayer(key):
        qgis.utils.iface.setActiveLayer(layer)

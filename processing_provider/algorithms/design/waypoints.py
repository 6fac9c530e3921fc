"""Writes the points of a design, as a layer or for a GPS receiver."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from ....core.runtime import OutputError, tr
from ...framework.job import Job
from ...framework.lasting import wgs84
from ...reading.frame import Frame
from ...writing import palettes, styles
from ...writing.styling import Style
from ...writing.tables import write_columns


def numbered(count: int) -> list[str]:
    """Of equal length, so that receivers and spreadsheets keep them in order."""
    return [f"{number:0{max(len(str(count)), 3)}}" for number in range(1, count + 1)]


def write_waypoints(
    job: Job,
    frame: Frame,
    points: np.ndarray,
    columns: Mapping[str, Any],
    title: str,
    colours: Style | None = None,
) -> None:
    """OUTPUT, labelled by its column `name`. GPX holds longitude and latitude only."""
    if not job.outputs.wants("OUTPUT"):
        return
    path, crs = job.outputs.destination("OUTPUT").path, frame.crs
    if path is not None and path.suffix.lower() == ".gpx":
        if not crs.isValid():
            raise OutputError(
                tr("GPX needs longitude and latitude, but the layer has no CRS."),
                tr("Assign the layer its CRS, or choose another format."),
            )
        crs = wgs84()
        points = frame.unproject(points, crs)

    def style(layer: Any) -> None:
        styles.labelled("name", palettes.CLASSES[0], 2.2)(layer)
        if colours:
            colours(layer)

    write = partial(write_columns, job.outputs, "OUTPUT", columns, progress=job.progress)
    write(title=title, points=points, crs=crs, style=style)

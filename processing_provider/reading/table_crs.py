"""The CRS of a table's coordinates, and whether its axes are swapped."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext

from ...core.parsing.coordinates import crossed_rows
from ...core.parsing.table import Sheet
from ...core.runtime import InputError, Note, examples, figure, tr, warning
from ..framework.lasting import wgs84
from .frame import Frame, crs_name, look_like_degrees

# Grids are used a little beyond the area that they were made for.
_MARGIN_IN_DEGREES = 3.0


def settle_crs(
    sheet: Sheet, given: QgsCoordinateReferenceSystem, context: QgsCoordinateTransformContext
) -> tuple[Sheet, QgsCoordinateReferenceSystem]:
    """Only WGS 84 is ever assumed: a wrong datum is out by metres, a wrong grid by countries."""
    points, earth = sheet.points.copy(), wgs84()
    notes = []
    if (crossed := crossed_rows(points)).any():
        points[crossed] = points[crossed, ::-1]
        rows = examples(sheet.ids[crossed])
        notes.append(
            warning(tr("X and Y are swapped in rows {rows}; they are put right.").format(rows=rows))
        )
    crs, middle = given, np.median(points, axis=0)
    guessed = not given.isValid() and look_like_degrees(
        np.sort(points, axis=1)[:, ::-1] if abs(middle[1]) > 90 else points, given
    )
    if not given.isGeographic() and (sheet.in_degrees or guessed):
        crs = earth
        text = (
            tr("The coordinates are degrees, so they are taken as {crs}, not as the CRS given.")
            if given.isValid()
            else tr("The coordinates are taken as degrees in {crs}. If not, set the table's CRS.")
        )
        notes.append(Note(text.format(crs=crs_name(crs)), given.isValid() or not sheet.in_degrees))
    if not crs.isValid():
        text = tr(
            "The table does not say which CRS such as ({x}, {y}) is in, so the points have none. "
            "Set the table's CRS to put them in their place on a map."
        )
        notes.append(warning(text.format(x=figure(points[0, 0], 8), y=figure(points[0, 1], 8))))
        return replace(sheet, points=points).noting(notes), crs
    places = _on_earth(np.array([middle, middle[::-1]]), Frame(earth, crs, context))
    straight, mirrored = (_is_at_home(place, crs) for place in places)
    if mirrored and not straight:
        points, places = points[:, ::-1].copy(), places[::-1]
        text = tr("'{x}' and '{y}' fit {crs} only the other way round, so they are swapped.")
        notes.append(warning(text.format(x=sheet.axes[0], y=sheet.axes[:2][-1], crs=crs_name(crs))))
    elif crs.isGeographic() and not (np.abs(middle) <= (360, 90)).all():
        raise InputError(
            tr(
                "The table's CRS is {crs}, in degrees, but ({x}, {y}) is no longitude and latitude."
            ).format(crs=crs_name(crs), x=figure(middle[0], 8), y=figure(middle[1], 8)),
            tr("Choose the projected CRS in which the places were measured."),
        )
    elif not straight and not crs.bounds().isEmpty():
        text = tr(
            "The points lie outside the area for which {crs} is meant. Check the table's CRS."
        )
        notes.append(warning(text.format(crs=crs_name(crs))))
    if np.isfinite(places[0]).all():
        east, north = places[0]
        place = f"{abs(north):.3f}° {'NS'[int(north < 0)]}, {abs(east):.3f}° {'EW'[int(east < 0)]}"
        notes.append(Note(tr("The points lie around {place}.").format(place=place)))
    return replace(sheet, points=points).noting(notes), crs


def _on_earth(points: np.ndarray, frame: Frame) -> np.ndarray:
    try:
        return np.vstack([frame.project(point[None], frame.home) for point in points])
    except InputError:
        # A local grid has no place on the Earth.
        return np.full(points.shape, np.nan)


def _is_at_home(place: np.ndarray, crs: QgsCoordinateReferenceSystem) -> bool:
    if not (np.abs(place) <= (360, 90)).all():
        return False
    area, margin = crs.bounds(), _MARGIN_IN_DEGREES
    # An area across the antimeridian ends west of its start.
    width = (area.xMaximum() - area.xMinimum()) % 360 or 360
    across = (place[0] - area.xMinimum() + margin) % 360 <= width + 2 * margin
    return bool(across and area.yMinimum() - margin <= place[1] <= area.yMaximum() + margin)

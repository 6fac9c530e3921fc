"""Sets a map on a page, with the parcels' names, a scale bar and a north arrow."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
from qgis.core import QgsGeometry

from ...core.runtime import amount, figure, tr
from ...core.space.grid import round_step
from ..reading.polygons import bounds_of
from .canvas import CENTRE, GREY, INK, Box, Canvas, Type, View
from .ground import Ground, shifts_of
from .sheets import FLAT_MARK, Panel, Sheet

_EDGE, _MOST_NAMES = 1.0, 40


class Placing:
    """Where the parcels of a sheet go in a box: as they lie or, if `rearranged`, in rows."""

    def __init__(self, sheet: Sheet, box: Box) -> None:
        self._sheet, self._box, patches = sheet, box, sheet.panels[0].patches
        bounds = np.array([each.bounds() for each in patches])
        shifts = shifts_of(bounds)
        self.rearranged = bool(shifts.any())
        if not self.rearranged:
            corners = bounds.reshape(-1, 2)
            bounds, shifts = np.r_[corners.min(axis=0), corners.max(axis=0)][None], shifts[:1]
        corners = (bounds + np.tile(shifts, 2)).reshape(-1, 2)
        size = np.ptp(corners, axis=0)
        # Millimetres to a map unit.
        self.zoom = float(((np.array(box[2:]) - 2 * _EDGE) / size).min())
        origin = box[:2] + (box[2:] - size * self.zoom) / 2
        self._bounds = bounds + _EDGE / self.zoom * np.array([-1, -1, 1, 1])
        west, north = corners[:, 0].min(), corners[:, 1].max()
        self._origins = origin + (shifts - (west, north)) * (self.zoom, -self.zoom)
        self.bottom = float(origin[1] + size[1] * self.zoom + _EDGE)

    def raised(self) -> Placing:
        """To the top of its box."""
        box = self._box
        return Placing(self._sheet, box._replace(height=2 * (self.bottom - box.top) - box.height))

    def draw(self, canvas: Canvas, panel: Panel, name: str, size: float = 1) -> None:
        """`size` scales its lines, dots and names. Under a half it has neither dots nor names."""
        sheet, caption = self._sheet, self._sheet.caption
        places = np.reshape(caption.places if size >= 0.5 else [], (-1, 2))
        dot = size * (0.75 if len(places) <= 500 else 0.4)
        for number, bounds in enumerate(self._bounds):
            patches = [panel.patches[number]] if self.rearranged else list(panel.patches)
            outlines = {e.name: e.border for e in patches if e.border} or sheet.outlines
            samples = places[((places > bounds[:2]) & (places < bounds[2:])).all(axis=1)]
            if caption.clipped and len(outlines) < len(caption.outlines):
                samples = _among(samples, outlines, _EDGE / self.zoom)
            corner = self._on_paper(number, bounds[0], bounds[3])
            box = Box(*corner, *((bounds[2:] - bounds[:2]) * self.zoom).tolist())
            # Where parcels overlap, the smallest goes on top.
            patches.sort(key=lambda each: -each.border.area() if each.border else 0)
            shapes = panel.scale, patches, list(outlines.values()), samples
            view = View(
                sheet.ground.frame, tuple(bounds.tolist()), *shapes, 0.3 * size, dot, caption.smooth
            )
            canvas.map(box, view, name)
            if size >= 0.5:
                self._label(canvas, number, view, outlines, size)

    def _label(
        self, canvas: Canvas, number: int, view: View, outlines: Mapping, size: float
    ) -> None:
        flat, taken = {each.name for each in view.patches if each.flat}, list[Box]()
        names = [
            (shape, f"{name} {FLAT_MARK}" if name in flat else name, Type(8 * size, True), True)
            for name, shape in (outlines.items() if len(outlines) <= _MOST_NAMES else ())
            if name and len(self._sheet.caption.outlines) > 1
        ]
        marks = [(e[0], e[2], Type(6), False) for each in view.patches for e in each.areas if e[2]]
        for shape, text, kind, needed in names + marks:
            text = kind.shortened(text, 35)
            width, (west, south, east, north) = kind.width(text) + 1.2, bounds_of(shape)
            if not needed and min(east - west, north - south) * self.zoom < kind.line:
                continue
            pole, room = shape.poleOfInaccessibility(0.3 / self.zoom)
            if pole.isNull():
                continue
            x, y = self._on_paper(number, pole.asPoint().x(), pole.asPoint().y())
            box = Box(x - width / 2, y - kind.line / 2, width, kind.line)
            free = not any(_overlap(box, each) for each in taken)
            if needed or (free and 2.3 * room * self.zoom > width):
                taken.append(box)
                canvas.shape(box.corners(), "#ffffff")
                canvas.text(box, [text], Type(kind.size, kind.bold, INK, CENTRE), "name")

    def _on_paper(self, number: int, east: float, north: float) -> list[float]:
        return (self._origins[number] + np.array([east, -north]) * self.zoom).tolist()


def _among(samples: np.ndarray, outlines: Mapping[str, QgsGeometry], near: float) -> np.ndarray:
    land = QgsGeometry.collectGeometry(list(outlines.values()))
    points = (QgsGeometry.fromWkt(f"POINT({x} {y})") for x, y in samples.tolist())
    return samples[np.array([land.distance(each) <= near for each in points], bool)]


def _overlap(one: Box, other: Box) -> bool:
    return all(
        one[axis] < other[axis] + other[axis + 2] and other[axis] < one[axis] + one[axis + 2]
        for axis in (0, 1)
    )


def draw_bearings(canvas: Canvas, box: Box, ground: Ground, zoom: float, samples: str) -> None:
    """In a strip under the map: the north arrow, the scale bar, and what the dots are."""
    left, middle, small = box.left, box.top + box.height / 2, Type(7, align=CENTRE)
    if ground.north is not None:
        sine, cosine = math.sin(math.radians(ground.north)), math.cos(math.radians(ground.north))
        turn = np.array([[cosine, sine], [-sine, cosine]])
        for side, fill in ((-1.7, INK), (1.7, "#ffffff")):
            half = np.array([(0, -3.5), (side, 3.5), (0, 1.8)]) @ turn + (left + 3, middle)
            canvas.shape(half.tolist(), fill, INK)
        north = Type(8, True)
        canvas.text(Box(left + 5, middle - 4, 6, north.line), [tr("N")], north, "north")
        left += 15
    each = zoom / (ground.metres or 1)
    length = round_step(min(45, box.width / 2.5) / each)
    for half, fill in enumerate((INK, "#ffffff")):
        part = Box(left + half * length * each / 2, middle + 1, length * each / 2, 1.2)
        canvas.shape(part.corners(), fill, INK)
    end = amount(length, "m" if ground.metres else "")
    end = amount(length / 1000, "km") if ground.metres and length >= 2000 else end
    for share, text in ((0, figure(0)), (1, end)):
        place = Box(left + share * length * each - 12, middle - 2.6, 24, small.line)
        canvas.text(place, [text], small, "scale")
    if samples:
        left += length * each + 10
        place = Box(left, middle - 0.2, box.left + box.width - left, small.line)
        canvas.text(place, [f"• {samples}"], Type(7, colour=GREY), "samples")

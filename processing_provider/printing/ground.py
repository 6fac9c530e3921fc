"""How the land goes on paper: its measures, its north, and which parcels share a page."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsGeometry

from ...core.runtime import InputError, tr
from ...core.space.grid import Bounds
from ..framework.lasting import wgs84
from ..reading.frame import Frame
from ..reading.polygons import bounds_of

_MOST_PARCELS = 14
# Parcels that fill less of their common frame would be specks, so they are set in rows.
_LEAST_FILLED = 0.15
# Less distortion than this is left in, so that areas agree with those of QGIS and of our tables.
_TRUE_ENOUGH = 0.02


@dataclass(frozen=True)
class Ground:
    """`metres` in a map unit, and `north` in degrees clockwise from up; None without a CRS."""

    frame: Frame
    metres: float | None
    north: float | None

    @classmethod
    def of(cls, frame: Frame, bounds: Bounds) -> Ground:
        if not frame.metres_per_unit:
            return cls(frame, None, None)
        middle, north = np.reshape(bounds, (2, 2)).mean(axis=0), 0.0
        stretch = math.sqrt(frame.stretch(middle).prod())
        # A local grid has no place on the Earth.
        with suppress(InputError):
            place = frame.unproject(middle[None], wgs84())
            step = frame.project(place + np.array([0, 1e-4]), wgs84())[0] - middle
            north = float(np.nan_to_num(np.degrees(np.arctan2(*step))))
        stretch = stretch if abs(stretch - 1) > _TRUE_ENOUGH else 1
        return cls(frame, frame.metres_per_unit / stretch, north)

    @property
    def area_unit(self) -> str:
        return "ha" if self.metres else tr("Area")

    def areas(self, sizes: Any, like: Any = ()) -> list[str]:
        """From square map units, with the decimals that they, or those `like` them, need."""
        factor = self.metres**2 / 1e4 if self.metres else 1.0
        usual = np.asarray(like if len(like) else sizes, float) * factor
        typical = np.median(usual[usual > 0]) if (usual > 0).any() else 1
        decimals = max(1 - math.floor(math.log10(typical)), int(typical < 100))
        return rounded(np.multiply(sizes, factor), decimals)


def rounded(amounts: np.ndarray, decimals: int) -> list[str]:
    """A dash for none, and never a zero for a little."""
    least = 10.0**-decimals
    return [
        f"{each:.{decimals}f}" if each > least / 2 else f"<{least:.{decimals}f}" if each else "–"
        for each in amounts.tolist()
    ]


def groups_of(outlines: Mapping[str, QgsGeometry]) -> list[dict[str, QgsGeometry]]:
    """Neighbours, few enough for a page, each group in the order given."""
    pages = math.ceil(len(outlines) / _MOST_PARCELS)
    if pages < 2:
        return [dict(outlines)]
    middles = np.reshape([bounds_of(each) for each in outlines.values()], (-1, 2, 2)).mean(axis=1)
    ranks = middles[:, np.ptp(middles, axis=0).argmax()].argsort().argsort()
    first = ranks < round(len(outlines) * (pages // 2) / pages)
    halves = (
        {name: outlines[name] for name, each in zip(outlines, first) if each == side}
        for side in (True, False)
    )
    return [group for half in halves for group in groups_of(half)]


def shifts_of(bounds: np.ndarray) -> np.ndarray:
    """What sets boxes that lie far apart in rows, like words on a page; zeros for any others."""
    boxes = np.reshape(bounds, (-1, 2, 2))
    sizes, frame = boxes[:, 1] - boxes[:, 0], np.ptp(boxes.reshape(-1, 2), axis=0)
    if sizes.prod(axis=1).sum() >= _LEAST_FILLED * frame.prod():
        return np.zeros_like(sizes)
    padded = sizes + 0.1 * np.median(sizes)
    width = 1.25 * math.sqrt(padded.prod(axis=1).sum())
    corners, left, top, height = [], 0.0, 0.0, 0.0
    for (across, down), size in zip(padded, sizes):
        if left and left + across > width:
            left, top, height = 0.0, top - height, 0.0
        corners.append((left, top - size[1]))
        left, height = left + across, max(height, down)
    return np.array(corners) - boxes[:, 0]

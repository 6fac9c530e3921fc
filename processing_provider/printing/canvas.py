"""What pages are drawn on, and the measures of text. Lengths are in millimetres."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np
from qgis.core import QgsGeometry
from qgis.PyQt.QtGui import QFont, QFontMetricsF

from ...core.space.grid import Bounds
from ..reading.frame import Frame
from ..writing.scales import Scale
from .sheets import Patch

WIDTH, HEIGHT = 297, 210
INK, GREY, FAINT = "#1a1a1a", "#5f5f5f", "#c8c8c8"
LEFT, CENTRE, RIGHT = range(3)
POINT = 25.4 / 72
# Text is measured, and a PDF drawn, at this many dots to the millimetre.
DOTS = 40


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    def corners(self) -> list[tuple[float, float]]:
        right, bottom = self.left + self.width, self.top + self.height
        return [(self.left, self.top), (right, self.top), (right, bottom), (self.left, bottom)]


@dataclass(frozen=True)
class Type:
    """`size` is in points."""

    size: float = 8
    bold: bool = False
    colour: str = INK
    align: int = LEFT

    @property
    def line(self) -> float:
        return 1.3 * self.size * POINT

    def font(self) -> QFont:
        font = QFont()
        font.setPixelSize(round(self.size * POINT * DOTS))
        font.setBold(self.bold)
        return font

    def width(self, text: str) -> float:
        return _width(self, text)

    def fitted(self, text: str, width: float, least: float) -> Type:
        """Smaller if need be, down to the size `least`."""
        share = width / (1.02 * self.width(text[:400]) + 1)
        return replace(self, size=min(max(self.size * share, least), self.size))

    def shortened(self, text: str, width: float) -> str:
        text = text[:400]
        while len(text) > 2 and self.width(text) > width + 0.01:
            text = text[: min(len(text) - 2, int(len(text) * width / self.width(text)))] + "…"
        return text

    def wrapped(self, text: str, width: float) -> list[str]:
        lines: list[str] = []
        for word in re.findall(r"[^ \t\r\n]+", text):
            if lines and self.width(f"{lines[-1]} {word}") <= width + 0.01:
                lines[-1] += f" {word}"
            else:
                lines.append(self.shortened(word, width))
        return lines


@lru_cache(4096)
def _width(kind: Type, text: str) -> float:
    return QFontMetricsF(kind.font()).horizontalAdvance(text) / DOTS


@dataclass(frozen=True, eq=False)
class View:
    """The land within `bounds`, in a box of their shape. `line` is the width of the outlines."""

    frame: Frame
    bounds: Bounds
    scale: Scale
    patches: Sequence[Patch]
    outlines: Sequence[QgsGeometry]
    samples: np.ndarray
    line: float
    dot: float
    # Whether the values may be interpolated, as the numbers of classes may not.
    smooth: bool = True


class Canvas(Protocol):
    """A PDF, or a layout of QGIS. A `name` says what an item is, to whoever edits it."""

    def page(self) -> None: ...

    def text(self, box: Box, lines: Sequence[str], kind: Type, name: str = "") -> None: ...

    def shape(self, corners: Sequence[Sequence[float]], fill: str, line: str = "") -> None: ...

    def map(self, box: Box, view: View, name: str) -> None: ...

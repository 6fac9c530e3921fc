"""Draws the pages as a layout of QGIS, whose texts and maps can be edited."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import Any

from qgis.core import (
    QgsFillSymbol,
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutItemPolygon,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QPointF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QPolygonF

from ...core.runtime import examples, tr
from ...processing_provider.printing.canvas import Box, Type, View
from ...processing_provider.printing.pages import draw_pages
from .layers import layers_of
from .sheets import sheets_of

_FLAGS = Qt.AlignmentFlag
_ALIGNMENTS = _FLAGS.AlignLeft, _FLAGS.AlignHCenter, _FLAGS.AlignRight
# In millimetres. A label would wrap a text that fills it to the last dot.
_SLACK = 3.0


def make_layout(project: QgsProject, layers: Sequence[Any]) -> QgsPrintLayout:
    """Add it to the project, and its layers in a group that is switched off."""
    sheets, manager = sheets_of(layers), project.layoutManager()
    title = examples(list(dict.fromkeys(each.caption.title for each in sheets)), 3)
    names = (title if number == 1 else f"{title} ({number})" for number in count(1))
    layout = QgsPrintLayout(project)
    layout.setName(next(name for name in names if not manager.layoutByName(name)))
    canvas = _Layout(layout)
    layout.undoStack().blockCommands(True)
    draw_pages(canvas, sheets)
    layout.undoStack().blockCommands(False)
    group = project.layerTreeRoot().addGroup(
        tr("Layers of the layout {name}").format(name=layout.name())
    )
    group.setItemVisibilityChecked(False)
    group.setExpanded(False)
    for layer in project.addMapLayers(canvas.layers, False):
        group.addLayer(layer)
    manager.addLayout(layout)
    return layout


class _Layout:
    """An item's id is its name and its page, such as 'title 1'; and then a count, if need be."""

    def __init__(self, layout: QgsPrintLayout) -> None:
        self._layout, self._pages, self._ids = layout, layout.pageCollection(), Counter[str]()
        self.layers: list[Any] = []

    def page(self) -> None:
        page = QgsLayoutItemPage(self._layout)
        page.setPageSize("A4", QgsLayoutItemPage.Orientation.Landscape)
        self._pages.addPage(page)

    def text(self, box: Box, lines: Sequence[str], kind: Type, name: str = "") -> None:
        label, font = QgsLayoutItemLabel(self._layout), QFont()
        font.setPointSizeF(kind.size)
        font.setBold(kind.bold)
        # A name from the user's data must not be taken for an expression.
        label.setText("\n".join(lines).replace("[%", "[\u200b%"))
        label.setFont(font)
        label.setFontColor(QColor(kind.colour))
        label.setHAlign(_ALIGNMENTS[kind.align])
        label.setVAlign(_FLAGS.AlignVCenter)
        label.setMargin(0)
        wider = box._replace(left=box.left - _SLACK * kind.align / 2, width=box.width + _SLACK)
        self._add(label, name, wider)

    def shape(self, corners: Sequence[Sequence[float]], fill: str, line: str = "") -> None:
        top = self._pages.page(self._pages.pageCount() - 1).pos().y()
        shape = QgsLayoutItemPolygon(
            QPolygonF([QPointF(x, y + top) for x, y in corners]), self._layout
        )
        outline = (
            {"outline_color": line, "outline_width": "0.15"} if line else {"outline_style": "no"}
        )
        symbol = QgsFillSymbol.createSimple(outline)
        symbol.setColor(QColor(fill))
        shape.setSymbol(symbol)
        self._layout.addLayoutItem(shape)

    def map(self, box: Box, view: View, name: str) -> None:
        item, layers = QgsLayoutItemMap(self._layout), layers_of(view)
        self._add(item, name, box)
        self.layers += layers
        item.setCrs(view.frame.crs)
        item.setLayers(layers)
        item.setKeepLayerSet(True)
        item.setBackgroundEnabled(False)
        item.zoomToExtent(QgsRectangle(*view.bounds))

    def _add(self, item: Any, name: str, box: Box) -> None:
        number = self._pages.pageCount()
        self._ids[name := f"{name} {number}"] += 1
        item.setId(name + f".{self._ids[name]}" * (self._ids[name] > 1))
        item.attemptResize(QgsLayoutSize(box.width, box.height))
        item.attemptMove(QgsLayoutPoint(box.left, box.top), page=number - 1)
        self._layout.addLayoutItem(item)

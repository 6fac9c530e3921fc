"""A4 pages with an estimate and its standard error side by side, and the verdict below."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Any

from qgis.core import (
    QgsFillSymbol,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutItemScaleBar,
    QgsLayoutItemShape,
    QgsLayoutMeasurement,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsMapLayerLegendUtils,
    QgsPrintLayout,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsUnitTypes,
)
from qgis.PyQt.QtCore import QDate, Qt
from qgis.PyQt.QtGui import QColor, QFont

from ...core.runtime import examples, tr
from ...core.space.grid import round_step
from ...processing_provider.writing.captions import Caption
from ...processing_provider.writing.legends import names_a_band
from ..widgets import LEVEL_COLOURS
from .sheets import Sheet, sheets_of

# In millimetres.
_MARGIN, _WIDTH, _GAP = 12, 273, 7
_HALF = (_WIDTH - _GAP) / 2
_MAP_TOP, _KEY_HEIGHT, _HEADLINE, _LINE, _BOTTOM = 33, 27, 6.5, 3.7, 200
# What the verdict's box holds, whatever the font.
_MOST_LINES, _LETTERS_A_LINE = 8, 165


def make_layout(project: QgsProject, layers: Sequence[Any]) -> QgsPrintLayout:
    """Add it to the project, and its layers in a group that is switched off."""
    sheets, manager = sheets_of(layers), project.layoutManager()
    title = examples(list(dict.fromkeys(each.caption.title for each in sheets)), 3)
    names = (title if number == 1 else f"{title} ({number})" for number in count(1))
    layout = QgsPrintLayout(project)
    layout.setName(next(name for name in names if not manager.layoutByName(name)))
    group = project.layerTreeRoot().addGroup(
        tr("Layers of the layout {name}").format(name=layout.name())
    )
    group.setItemVisibilityChecked(False)
    group.setExpanded(False)
    for layer in dict.fromkeys(layer for each in sheets for layer in each.layers):
        group.addLayer(project.addMapLayer(layer, False))
    layout.undoStack().blockCommands(True)
    for sheet in sheets:
        _Page(layout).fill(sheet)
    layout.undoStack().blockCommands(False)
    manager.addLayout(layout)
    return layout


class _Page:
    def __init__(self, layout: QgsPrintLayout) -> None:
        self._layout, self._number = layout, layout.pageCollection().pageCount()
        page = QgsLayoutItemPage(layout)
        page.setPageSize("A4", QgsLayoutItemPage.Orientation.Landscape)
        layout.pageCollection().addPage(page)

    def fill(self, sheet: Sheet) -> None:
        caption, right = sheet.caption, _MARGIN + _HALF + _GAP
        foot = self._verdict(caption) - _KEY_HEIGHT
        title = ", ".join(filter(None, (caption.title, sheet.band)))
        self._label(
            "title", title, (_MARGIN, 10, _WIDTH - 60, 11), 18 if len(title) < 55 else 11, True
        )
        made = f"SoilKrige, {QDate.currentDate().toString(Qt.DateFormat.ISODate)}"
        made += "\n" + sheet.estimate.crs().authid()
        date = self._label("date", made, (_MARGIN + _WIDTH - 55, 11, 55, 9), 8)
        date.setHAlign(Qt.AlignmentFlag.AlignRight)
        unit = f" ({caption.unit})" if caption.unit else ""
        sides = (
            (
                "estimate",
                _MARGIN,
                sheet.estimate,
                tr("Estimate"),
                tr("The value to expect at each place."),
            ),
            (
                "error",
                right,
                sheet.errors,
                tr("Standard error"),
                tr("How far the true value typically is from the estimate."),
            ),
        )
        for name, left, raster, heading, meaning in sides:
            self._label(f"{name} heading", heading + unit, (left, 22, _HALF, 6), 12, True)
            self._label(f"{name} meaning", meaning, (left, 27.7, _HALF, 5), 9)
            item = self._map(
                f"{name} map",
                (left, _MAP_TOP, _HALF, foot - _MAP_TOP),
                [sheet.samples, *sheet.outlines, raster],
            )
            self._legend(f"{name} legend", (left, foot + 6), item, raster, caption.unit)
            if raster is sheet.estimate:
                self._scale(item, (left, foot + 1))
            else:
                self._legend("samples legend", (left, foot), item, sheet.samples, "")

    def _add(self, item: Any, name: str, box: Sequence[float]) -> Any:
        self._layout.addLayoutItem(item)
        item.setId(f"{name} {self._number + 1}")
        if box[2:]:
            item.attemptResize(QgsLayoutSize(*box[2:]))
        item.attemptMove(QgsLayoutPoint(*box[:2]), page=self._number)
        return item

    def _label(
        self, name: str, text: str, box: Sequence[float], size: int, bold: bool = False
    ) -> Any:
        label = QgsLayoutItemLabel(self._layout)
        # A name from the user's data must not be taken for an expression.
        label.setText(text.replace("[%", "[\u200b%"))
        label.setFont(_font(size, bold))
        label.setMargin(0)
        return self._add(label, name, box)

    def _map(self, name: str, box: Sequence[float], layers: list[Any]) -> QgsLayoutItemMap:
        item = self._add(QgsLayoutItemMap(self._layout), name, box)
        item.setCrs(layers[-1].crs())
        item.setLayers(layers)
        item.setKeepLayerSet(True)
        extent = QgsRectangle(layers[-1].extent())
        extent.scale(1.05)
        item.zoomToExtent(extent)
        item.setFrameEnabled(True)
        item.setFrameStrokeColor(QColor("#999999"))
        item.setFrameStrokeWidth(QgsLayoutMeasurement(0.2))
        return item

    def _legend(self, name: str, corner: Sequence[float], item: Any, layer: Any, unit: str) -> None:
        legend = QgsLayoutItemLegend(self._layout)
        legend.setAutoUpdateModel(False)
        legend.setLinkedMap(item)
        legend.model().rootGroup().removeAllChildren()
        node = legend.model().rootGroup().addLayer(layer)
        if isinstance(layer, QgsRasterLayer):
            QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Style.Hidden)
            lines = [str(each.data(0)) for each in legend.model().layerLegendNodes(node)]
            kept = [n for n, line in enumerate(lines) if not names_a_band(layer, line)]
            QgsMapLayerLegendUtils.setLegendNodeOrder(node, kept)
            if unit and kept and lines[kept[-1]][-1:].isdigit() and lines[kept[-1]][0] == ">":
                QgsMapLayerLegendUtils.setLegendNodeUserLabel(
                    node, kept[-1], f"{lines[kept[-1]]} {unit}"
                )
            legend.model().refreshLayerLegend(node)
            legend.setColumnCount(min(max(len(kept), 1), 4))
            legend.setSplitLayer(True)
        legend.setStyleFont(QgsLegendStyle.Style.SymbolLabel, _font(8))
        legend.rstyle(QgsLegendStyle.Style.Symbol).setMargin(QgsLegendStyle.Side.Top, 0.8)
        legend.setSymbolWidth(6)
        legend.setSymbolHeight(3.2)
        legend.setBoxSpace(0.3)
        legend.setColumnSpace(5)
        legend.setBackgroundEnabled(False)
        self._add(legend, name, corner)

    def _scale(self, item: QgsLayoutItemMap, corner: Sequence[float]) -> None:
        bar, crs = QgsLayoutItemScaleBar(self._layout), item.layers()[-1].crs()
        bar.setStyle("Line Ticks Up")
        bar.setLinkedMap(item)
        bar.setUnits(crs.mapUnits())
        bar.setUnitsPerSegment(round_step(item.extent().width() / 6))
        bar.setNumberOfSegments(2)
        bar.setNumberOfSegmentsLeft(0)
        bar.setUnitLabel(QgsUnitTypes.toAbbreviatedString(crs.mapUnits()) if crs.isValid() else "")
        text = bar.textFormat()
        text.setSize(8)
        bar.setTextFormat(text)
        bar.setHeight(1.2)
        bar.setLabelBarSpace(0.5)
        bar.setBoxContentSpace(0)
        bar.resizeToMinimumWidth()
        self._add(bar, "scale", corner)

    def _verdict(self, caption: Caption) -> float:
        """At the foot of the page. Returns its top, down to which the maps may extend."""
        lines, shown = 0, list[str]()
        for remark in caption.remarks:
            needed = -(-len(remark) // _LETTERS_A_LINE)
            if lines + needed > _MOST_LINES:
                text = tr("Further cautions, which the report gives: {count}.")
                shown.append(text.format(count=len(caption.remarks) - len(shown)))
                lines += 1
                break
            lines += needed
            shown.append(remark)
        height = _HEADLINE + _LINE * lines
        left, width, top = _MARGIN + 5, _WIDTH - 5, _BOTTOM - height
        mark = QgsLayoutItemShape(self._layout)
        colour = {"color": LEVEL_COLOURS.get(caption.level, "#999999"), "outline_style": "no"}
        mark.setSymbol(QgsFillSymbol.createSimple(colour))
        self._add(mark, "verdict mark", (_MARGIN, top, 2, height))
        size = 11 if len(caption.headline) < 110 else 8
        self._label("verdict", caption.headline, (left, top, width, _HEADLINE), size, True)
        self._label(
            "remarks", "\n".join(shown), (left, top + _HEADLINE, width, _LINE * (lines + 1)), 8
        )
        return top


def _font(size: int, bold: bool = False) -> QFont:
    font = QFont()
    font.setPointSize(size)
    font.setBold(bold)
    return font

"""Applies styles to output layers. Styling never fails a run."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomDocument

from ...core.runtime import tr
from ..framework.lasting import lasting
from .legends import TITLE, label_legend

Style = Callable[[QgsMapLayer], None]

# Tells a style that we saved from one that the user saved or changed.
_MARK = "<!-- Written by SoilKrige, and replaced by its next run. -->\n"


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, style: Style, rank: int, ranks: dict[str, int]) -> None:
        super().__init__()
        self._style, self._rank, self._ranks = style, rank, ranks

    def postProcessLayer(self, layer: QgsMapLayer, context: Any, feedback: Any) -> None:
        if guarded(lambda: self._dress(layer), feedback.pushWarning if feedback else str):
            layer.triggerRepaint()

    def _dress(self, layer: QgsMapLayer) -> None:
        self._style(layer)
        node = layer.project().layerTreeRoot().findLayer(layer) if layer.project() else None
        if node is None:
            return
        # A label of one band among several needs the window's keeper, to follow the band shown.
        if isinstance(layer, QgsRasterLayer) and layer.bandCount() == 1:
            label_legend(node)
        self._ranks[layer.id()] = self._rank
        _stack(node.parent(), self._ranks)


def titled(style: Style, title: str) -> Style:
    """For a raster, whose legend will open with `title`."""

    def apply(layer: QgsMapLayer) -> None:
        layer.setCustomProperty(TITLE, title)
        style(layer)

    return apply


def _stack(group: Any, ranks: dict[str, int]) -> None:
    """QGIS's own order depends on its version and the selection, and may hide the estimate."""
    nodes = [each for each in group.findLayers() if each.layerId() in ranks]
    nodes = [each for each in nodes if each.parent() is group]
    wanted = sorted(nodes, key=lambda each: ranks[each.layerId()])
    if wanted != nodes:
        group.insertChildNodes(group.children().index(nodes[0]), [each.clone() for each in wanted])
        for node in nodes:
            group.removeChildNode(node)


# QGIS silently skips a post-processor whose Python half has been collected.
_stylers: deque[_Styler] = deque(maxlen=10_000)


def style_on_loading(
    details: QgsProcessingContext.LayerDetails,
    style: Style,
    rank: int,
    ranks: dict[str, int],
) -> None:
    """The lowest `rank` goes on top. One run's layers share `ranks`, which starts empty."""
    styler = _Styler(style, rank, ranks)
    _stylers.append(styler)
    details.setPostProcessor(styler)


def save_sidecar(path: Path, raster: bool, style: Style, warn: Callable[[str], None]) -> None:
    """Write the .qml that styles the file when opened later, unless the user has their own."""
    sidecar = path.with_suffix(".qml")

    def describe() -> str:
        kind = QgsRasterLayer if raster else QgsVectorLayer
        options = kind.LayerOptions()
        options.loadDefaultStyle, options.skipCrsValidation = False, True
        layer = kind(str(path), "", "gdal" if raster else "ogr", options)
        style(layer)
        document = QDomDocument()
        layer.exportNamedStyle(document)
        return document.toString(2) + _MARK

    def save() -> None:
        if sidecar.exists() and _MARK not in sidecar.read_text("utf-8", "replace"):
            return
        text = lasting(describe)
        try:
            sidecar.write_text(text, "utf-8")
        except OSError:
            # Cut short of its mark, it would pass for the user's own.
            sidecar.unlink(missing_ok=True)
            raise

    guarded(save, warn)


def guarded(action: Callable[[], None], warn: Callable[[str], object]) -> bool:
    try:
        action()
    except Exception as error:
        warn(tr("A layer could not be styled: {reason}").format(reason=error))
        return False
    return True

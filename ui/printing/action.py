"""Chooses the maps to print, and opens their layout."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsLayerTree, QgsProject

from ...core.runtime import SoilKrigeError, tr
from ...processing_provider.writing.captions import has_caption
from .layout import make_layout


def print_maps(iface: Any, sources: Sequence[str] = ()) -> None:
    """Those with these sources; or else the selected ones; or else those that are shown."""
    project = QgsProject.instance()
    maps = [each for each in project.layerTreeRoot().findLayers() if has_caption(each.layer())]
    if sources:
        chosen = [each for each in maps if _same(each.layer().source()) in map(_same, sources)]
    else:
        selected = {
            each.layerId()
            for node in iface.layerTreeView().selectedNodes()
            for each in ([node] if QgsLayerTree.isLayer(node) else node.findLayers())
        }
        chosen = [each for each in maps if each.layerId() in selected]
        chosen = chosen or [each for each in maps if each.isVisible()]
    try:
        if not chosen:
            raise SoilKrigeError(
                tr("There is no map to print."),
                tr("In the Layers panel, select an estimate made by SoilKrige, or its group."),
            )
        iface.openLayoutDesigner(make_layout(project, [each.layer() for each in chosen]))
    except SoilKrigeError as error:
        iface.messageBar().pushWarning("SoilKrige", str(error))


def _same(source: str) -> str:
    return source.replace("\\", "/")

"""Chooses the maps to print, and opens their layout."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import QgsLayerTree, QgsProject

from ...core.runtime import SoilKrigeError, tr
from ...processing_provider.algorithms.farm.folder import MAPS
from ...processing_provider.writing.captions import has_caption
from .layout import make_layout


def selected_maps(iface: Any) -> list[Any]:
    """Those of our layers that are selected, or whose group is."""
    layers = (
        each.layer()
        for node in iface.layerTreeView().selectedNodes()
        for each in ([node] if QgsLayerTree.isLayer(node) else node.findLayers())
    )
    return list(filter(has_caption, dict.fromkeys(layers)))


def folder_beside_maps(iface: Any, name: str) -> str:
    """A new one in the folder of the selected farm, or else of the topmost, if that has pages."""
    for layer in selected_maps(iface) or QgsProject.instance().layerTreeRoot().layerOrder():
        if has_caption(layer) and (maps := Path(layer.source()).parent).name == MAPS:
            names = (name if number == 1 else f"{name}_{number}" for number in count(1))
            return str(next(each for e in names if not (each := maps.with_name(e)).exists()))
    return ""


def print_maps(iface: Any, sources: Sequence[str] = ()) -> None:
    """Those with these sources, in this order, or else the selected ones."""
    project = QgsProject.instance()
    maps = {
        _same(name): each
        for each in filter(has_caption, project.mapLayers().values())
        for name in (each.source(), each.id())
    }
    chosen = [maps[each] for each in map(_same, sources) if each in maps]
    chosen = chosen if sources else selected_maps(iface)
    try:
        if not chosen:
            raise SoilKrigeError(
                tr("There is no map to print."),
                tr("In the Layers panel, select a map made by SoilKrige, or its group."),
            )
        iface.openLayoutDesigner(make_layout(project, chosen))
    except SoilKrigeError as error:
        iface.messageBar().pushWarning("SoilKrige", str(error))


def _same(source: str) -> str:
    return source.replace("\\", "/")

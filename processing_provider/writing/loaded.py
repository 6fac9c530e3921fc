"""The project's layers that show a file which a run replaces. For the main thread only."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataProvider,
    QgsProject,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorLayer,
)


def layer_file(layer: Any) -> tuple[str, str | None] | None:
    """The file that a layer reads, if any, and the layer's name in it, if that is given."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path, table = parts.get("path"), parts.get("layerName")
    return (path, table or None) if path and os.path.exists(path) else None


def files_being_edited(project: QgsProject | None) -> list[tuple[str, str | None]]:
    layers = project.mapLayers().values() if project else ()
    edited = (each for each in layers if isinstance(each, QgsVectorLayer) and each.isModified())
    return list(filter(None, map(layer_file, edited)))


def reload_layers(project: QgsProject, written: Mapping[Path, Collection[str]]) -> None:
    """Or they would go on showing the earlier values. `written` gives each file's new layers."""
    for layer in project.mapLayers().values():
        path, table = layer_file(layer) or ("", None)
        tables = {name.lower() for name in written.get(Path(os.path.realpath(path)), ())}
        if not tables or (table and not tables & {"", table.lower()}):
            continue
        if isinstance(layer, QgsRasterLayer):
            # Reloading alone would keep the earlier extent and statistics.
            options = QgsDataProvider.ProviderOptions()
            layer.setDataSource(layer.source(), layer.name(), layer.providerType(), options)
        elif isinstance(layer, QgsVectorLayer) and not layer.isModified():
            layer.reload()
            layer.updateExtents()
        layer.triggerRepaint()

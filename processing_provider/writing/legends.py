"""The first line of a raster's legend, which QGIS would make "Band 1 (Gray)"."""

from __future__ import annotations

from typing import Any

TITLE = "soilkrige/title"
# QGIS's own property of a layer's node, and our copy, which tells our label from the user's.
LABEL, _OURS = "legend/label-0", "soilkrige/label"


def band_title(layer: Any, band: int) -> str:
    """What the band holds, if the raster has several."""
    return layer.bandName(band).partition(": ")[2] if layer.bandCount() > 1 else ""


def names_a_band(layer: Any, line: str) -> bool:
    return any(line.startswith(layer.bandName(band)) for band in layer.renderer().usesBands())


def has_our_label(node: Any) -> bool:
    return bool(node.customProperty(LABEL)) and node.customProperty(LABEL) == node.customProperty(
        _OURS
    )


def label_legend(node: Any) -> None:
    """Name the map or, of several, the band that is shown. A label of the user's stays."""
    layer, before = node.layer(), node.customProperty(LABEL, "")
    if not (layer and layer.isValid() and layer.customProperty(TITLE) and layer.renderer()):
        return
    if before and not has_our_label(node):
        return
    bands, lines = layer.renderer().usesBands(), layer.renderer().createLegendNodes(node)
    label = ""
    if len(bands) == 1 and lines and names_a_band(layer, str(lines[0].data(0))):
        label = band_title(layer, bands[0]) or layer.customProperty(TITLE)
    if label != before:
        for key in (LABEL, _OURS):
            if label:
                node.setCustomProperty(key, label)
            else:
                node.removeCustomProperty(key)
        layer.legend().itemsChanged.emit()

"""The bundled Meuse survey, as styled layers, and the files of the simulated farm and site."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsFillSymbol, QgsProject, QgsSingleSymbolRenderer, QgsVectorLayer
from qgis.PyQt.QtWidgets import QApplication

from ..core.runtime import tr
from ..processing_provider.framework.about import ROOT
from ..processing_provider.writing import styles

FIELD, UNIT_FIELD = "zinc", "unit"
_SOIL_COLOURS = ("#e8dcc0", "#cfd9b4", "#e5c3ad")


def example_source(name: str) -> str:
    return f"{ROOT / 'examples' / 'meuse.gpkg'}|layername={name}"


def find_example_layer(name: str) -> QgsVectorLayer | None:
    layers = QgsProject.instance().mapLayers().values()
    return next((layer for layer in layers if layer.source() == example_source(name)), None)


def open_example() -> dict[str, QgsVectorLayer]:
    """Add whichever of the layers the project lacks, and return all three."""
    titles = {
        "soil_map": tr("Meuse soil map"),
        "area": tr("Meuse study area"),
        "samples": tr("Meuse samples"),
    }
    layers = {}
    for name, title in titles.items():
        layer = find_example_layer(name)
        if layer is None:
            layer = QgsVectorLayer(example_source(name), title, "ogr")
            # It belongs to the installed plugin, and an update would discard any edits.
            layer.setReadOnly(True)
            _style(name, layer)
            QgsProject.instance().addMapLayer(layer, False)
            QgsProject.instance().layerTreeRoot().insertLayer(0, layer)
        layers[name] = layer
    return layers


def open_farm() -> QgsVectorLayer:
    """The boundaries, the GPS file and the laboratory's sheet, which is returned."""
    _open_file("simulated_parcels.gpkg", tr("Simulated parcels"))
    # So that an empty project takes their CRS, and not the degrees of the GPS file.
    QApplication.processEvents()
    _open_file("simulated_positions.gpx|layername=waypoints", tr("Simulated positions"))
    return _open_file("simulated_results.csv", tr("Simulated results"))


def open_boreholes() -> QgsVectorLayer:
    _open_file("simulated_site.gpkg", tr("Simulated site"))
    return _open_file("simulated_boreholes.csv", tr("Simulated boreholes"))


def _open_file(name: str, title: str) -> QgsVectorLayer:
    """As if it had been dropped on the window, but with polygons that hide no map."""
    path, project = str(ROOT / "examples" / name), QgsProject.instance()
    for layer in project.mapLayers().values():
        if layer.source() == path:
            return layer
    layer = QgsVectorLayer(path, title, "ogr")
    layer.setReadOnly(True)
    if name.endswith(".gpkg"):
        _style("area", layer)
    elif layer.isSpatial():
        layer.setRenderer(QgsSingleSymbolRenderer(styles.symbol(layer, "black", 0.8)))
    return project.addMapLayer(layer)


def _style(name: str, layer: QgsVectorLayer) -> None:
    if name == "samples":
        styles.graduated(FIELD, np.array([each[FIELD] for each in layer.getFeatures()]))(layer)
    elif name == "area":
        outline = {"style": "no", "outline_color": "#555555", "outline_width": "0.4"}
        layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(outline)))
    else:
        units = sorted(layer.uniqueValues(layer.fields().indexOf(UNIT_FIELD)))
        styles.categorised(UNIT_FIELD, list(zip(units, units, _SOIL_COLOURS)))(layer)

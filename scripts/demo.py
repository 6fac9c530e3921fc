"""Kriges Meuse zinc through Processing, and draws the styled layers with QGIS's own renderer."""

import sys
from pathlib import Path

from qgis.core import (
    QgsLayoutExporter,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendStyle,
    QgsMapLayer,
    QgsMapLayerLegendUtils,
    QgsPrintLayout,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QFont

from soilkrige.processing_provider.writing import styles
from support.application import start_qgis

EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "meuse.gpkg"
PANEL = (112, 146)


def add_panel(layout: QgsPrintLayout, left: float, layers: list[QgsMapLayer]) -> None:
    """A map of the layers, the last of which is the raster, with that raster's legend."""
    panel = QgsLayoutItemMap(layout)
    panel.attemptSetSceneRect(QRectF(left, 0, *PANEL))
    panel.setCrs(layers[-1].crs())
    panel.setLayers(layers)
    panel.zoomToExtent(layers[-1].extent().buffered(80))
    layout.addLayoutItem(panel)
    legend = QgsLayoutItemLegend(layout)
    legend.setAutoUpdateModel(False)
    legend.model().rootGroup().clear()
    node = legend.model().rootGroup().addLayer(layers[-1])
    # Keep the colour bar, and drop the line that names the band.
    QgsMapLayerLegendUtils.setLegendNodeOrder(node, [1])
    legend.model().refreshLayerLegend(node)
    legend.setSymbolHeight(28)
    legend.setSymbolWidth(5)
    legend.setStyleFont(QgsLegendStyle.Style.Subgroup, QFont("DejaVu Sans", 12))
    legend.setStyleFont(QgsLegendStyle.Style.SymbolLabel, QFont("DejaVu Sans", 9))
    legend.attemptMove(QgsLayoutPoint(left + 4, 4))
    layout.addLayoutItem(legend)


def main(folder: Path) -> None:
    start_qgis()
    import processing

    files = {
        "ESTIMATE": "zinc_estimate.tif",
        "VARIANCE": "zinc_variance.tif",
        "STD_ERROR": "zinc_standard_error.tif",
        "CONTOURS": "zinc_contours.gpkg",
        "REPORT": "zinc_report.html",
        "OUTPUT_MODEL": "zinc_model.json",
    }
    samples = QgsVectorLayer(f"{EXAMPLE}|layername=samples", "Meuse")
    parameters = {
        "INPUT": samples,
        "FIELD": "zinc",
        "MASK": f"{EXAMPLE}|layername=area",
        "CELL_SIZE": 10,
    }
    parameters.update({name: str(folder / file) for name, file in files.items()})
    results = processing.run("soilkrige:krige", parameters)

    samples.renderer().setSymbol(styles.symbol(samples, "white", 1.1))
    estimate = QgsRasterLayer(results["ESTIMATE"], "Zinc (mg/kg)")
    error = QgsRasterLayer(results["STD_ERROR"], "Standard error (mg/kg)")
    contours = QgsVectorLayer(results["CONTOURS"], "Contours")
    project = QgsProject.instance()
    project.addMapLayers([samples, estimate, error, contours])
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(2 * PANEL[0], PANEL[1]))
    add_panel(layout, 0, [contours, estimate])
    add_panel(layout, PANEL[0], [samples, error])
    picture = folder / "zinc_map.png"
    if not QgsLayoutExporter(layout).renderPageToImage(0, dpi=120).save(str(picture)):
        sys.exit(f"{picture} could not be written.")
    del layout
    project.clear()
    print(f"Model: {results['FITTED_FORMULA']}\nMSDR: {results['MSDR']:.2f}")
    print(*(folder / file for file in (*files.values(), picture.name)), sep="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())

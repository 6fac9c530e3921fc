"""Outputs as the dialog offers, loads and reloads them."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal
from qgis.core import (
    QgsLayerTreeModel,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtWidgets import QApplication

from support.data import MEUSE
from support.meuse_variants import MAP, POINTS, assert_clean, krige
from support.runs import Log, box, make_layer, point_layer, refusal, run


@pytest.fixture
def project(provider, monkeypatch):
    # The stand-in for the desktop has no layer panel.
    monkeypatch.setattr("processing.gui.Postprocessing.iface", None, raising=False)
    yield QgsProject.instance()
    QgsProject.instance().clear()


def load(**outputs):
    """Krige as the dialog does, with these files added to the project."""
    import processing

    files = {name: str(path) for name, path in outputs.items()}
    parameters = {"INPUT": MEUSE, **MAP, "VARIANCE": None, **files}
    processing.runAndLoadResults("soilkrige:krige", parameters, feedback=Log())


def shown_values(layer):
    block = layer.dataProvider().block(1, layer.extent(), layer.width(), layer.height())
    return np.array([block.value(cell) for cell in range(layer.width() * layer.height())])


def test_a_raster_among_vector_layers_loads_as_a_raster(tmp_path, project):
    path = tmp_path / "project.gpkg"
    gdal.VectorTranslate(str(path), MEUSE.split("|")[0])
    load(ESTIMATE=path, CONTOURS=path)
    kinds = {type(layer): layer for layer in project.mapLayers().values()}
    assert kinds[QgsRasterLayer].renderer().type() == "singlebandpseudocolor"
    assert "level" in kinds[QgsVectorLayer].fields().names()


@pytest.mark.parametrize("extension", ["tif", "asc", "img", "gpkg"])
def test_a_rerun_shows_in_the_loaded_raster(tmp_path, project, extension):
    path = tmp_path / f"map.{extension}"
    load(ESTIMATE=path)
    (layer,) = project.mapLayers().values()
    shown_values(layer)
    layer.dataProvider().bandStatistics(1)
    layer.setOpacity(0.5)
    expected = krige(FIELD="lead", CELL_SIZE=250, ESTIMATE=path).raster()
    assert (layer.height(), layer.width()) == expected.shape
    assert_allclose(shown_values(layer), expected.ravel(), rtol=1e-6)
    assert layer.dataProvider().bandStatistics(1).maximumValue == pytest.approx(expected.max())
    assert (layer.renderer().type(), layer.opacity()) == ("singlebandpseudocolor", 0.5)


@pytest.mark.parametrize("extension", ["shp", "gpkg", "geojson"])
def test_a_rerun_shows_in_the_loaded_vector_layer_but_spares_its_edits(
    tmp_path, project, extension
):
    path = tmp_path / f"lines.{extension}"
    load(CONTOURS=path)
    (layer,) = project.mapLayersByName("zinc contours")
    assert max(each["level"] for each in layer.getFeatures()) > 1000
    krige(FIELD="cadmium", CONTOURS=path, CONTOUR_INTERVAL=4)
    levels = [each["level"] for each in layer.getFeatures()]
    assert set(levels) == {0, 4, 8, 12}
    assert layer.featureCount() == len(levels)
    layer.startEditing()
    layer.deleteFeature(1)
    assert "unsaved edits" in refusal("krige", INPUT=MEUSE, **MAP, CONTOURS=path)
    layer.rollBack()


@pytest.mark.parametrize("extension", ["tif", "asc", "gpkg"])
def test_the_legend_does_not_call_the_map_grey(tmp_path, project, extension):
    load(ESTIMATE=tmp_path / f"map.{extension}")
    model = QgsLayerTreeModel(project.layerTreeRoot())
    nodes = model.layerLegendNodes(project.layerTreeRoot().findLayers()[0])
    assert not [node.data(0) for node in nodes if "Gray" in str(node.data(0))]
    assert nodes[0].data(0) == "zinc estimate"


def test_contours_lie_on_the_estimate_and_that_on_its_errors(tmp_path, project):
    files = {"STD_ERROR": "d.tif", "VARIANCE": "c.tif", "ESTIMATE": "b.tif", "CONTOURS": "a.gpkg"}
    load(**{name: tmp_path / file for name, file in files.items()})
    QApplication.processEvents()
    names = [layer.name().split()[1] for layer in project.layerTreeRoot().layerOrder()]
    assert names == ["contours", "estimate", "variance", "standard"]
    assert project.count() == 4


@pytest.mark.long
def test_every_format_that_the_dialog_offers_is_written(provider, tmp_path):
    krige_map, variogram = provider.algorithm("krige"), provider.algorithm("variogram")
    estimate, context = krige_map.parameterDefinition("ESTIMATE"), QgsProcessingContext()
    assert provider.isSupportedOutputValue("map.asc", estimate, context)[0]
    assert estimate.defaultFileExtension() == "tif"
    for extension in estimate.supportedOutputRasterLayerExtensions():
        assert_clean(krige(VARIANCE=None, ESTIMATE=tmp_path / extension / f"o.{extension}"), 1e-5)
    targets = point_layer(POINTS[:3])
    lines = krige_map.parameterDefinition("CONTOURS").supportedOutputVectorLayerExtensions()
    for extension in (*lines, "SHP", "TAB"):
        path = tmp_path / f"points {extension}" / f"o.{extension}"
        result = run(
            "krigefeatures",
            INPUT=MEUSE,
            FIELD="zinc",
            FORMULA=MAP["FORMULA"],
            TARGETS=targets,
            OUTPUT=path,
        )
        assert result.layer().featureCount() >= 3, extension
    for extension in variogram.parameterDefinition("OUTPUT").supportedOutputVectorLayerExtensions():
        result = run("variogram", INPUT=MEUSE, FIELD="zinc", OUTPUT=tmp_path / f"t.{extension}")
        assert result.layer().featureCount() > 5, extension


@pytest.mark.parametrize("extension", ["geojsonl", "sql", "dxf", "docx"])
def test_other_formats_work_or_are_refused_in_words(tmp_path, extension):
    try:
        assert Path(krige(CONTOURS=tmp_path / f"o.{extension}")["CONTOURS"]).exists()
    except QgsProcessingException as error:
        assert f"o.{extension}" in str(error)
        assert "Traceback" not in str(error)


def test_the_format_that_qgis_4_names_beside_the_path_is_used(tmp_path, monkeypatch):
    monkeypatch.setattr(QgsProcessingOutputLayerDefinition, "format", lambda _: "COG", False)
    result = krige(ESTIMATE=QgsProcessingOutputLayerDefinition(str(tmp_path / "map.tif")))
    assert gdal.Open(result["ESTIMATE"]).GetMetadataItem("LAYOUT", "IMAGE_STRUCTURE") == "COG"
    assert_clean(result)


def test_iterating_over_features_writes_no_skipped_output(provider, tmp_path, monkeypatch, project):
    from processing.gui.AlgorithmExecutor import executeIterating
    from processing.tools.dataobjects import createContext

    monkeypatch.chdir(tmp_path)
    masks = make_layer(
        "Polygon", [box(179000, 330000 + step, 180000, 331000 + step) for step in (0, 500)]
    )
    skipped = {"VARIANCE": None, "REPORT": None, "OUTPUT_MODEL": "", "CONTOURS": ""}
    parameters = {
        "INPUT": MEUSE,
        **MAP,
        "MASK": masks,
        "ESTIMATE": str(tmp_path / "e.tif"),
        **skipped,
    }
    assert executeIterating(provider.algorithm("krige"), parameters, "MASK", createContext(), Log())
    assert {path.name.split(".")[0] for path in tmp_path.iterdir()} == {"e_0", "e_1"}

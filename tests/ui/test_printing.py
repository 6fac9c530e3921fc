"""The print layout, and the legends of rasters."""

import shutil
from itertools import takewhile
from unittest.mock import Mock

import numpy as np
import pytest
from qgis.core import (
    QgsColorRampShader,
    QgsLayerTreeModel,
    QgsLayoutExporter,
    QgsLayoutItem,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtWidgets import QApplication
from qgis.PyQt.QtXml import QDomDocument

from soilkrige.core import InputError
from soilkrige.ui.legend_keeper import LegendKeeper
from soilkrige.ui.printing.action import print_maps
from soilkrige.ui.printing.layout import make_layout
from soilkrige.ui.printing.sheets import sheets_of
from support.combinations import QUARTERS, Land, polygons
from support.data import DATA, MEUSE, ROOT
from support.meuse_variants import POINTS, ZINC
from support.runs import point_layer, run

MAP = {"INPUT": MEUSE, "FIELD": "zinc", "CELL_SIZE": 100, "UNIT": "mg/kg"}
MODEL = {"FORMULA": "nugget(20000) + spherical(130000, 900)"}


@pytest.fixture
def project(provider):
    QgsProject.instance().clear()
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture
def keeper(project):
    keeper = LegendKeeper()
    yield keeper
    keeper.remove()


@pytest.fixture(scope="module")
def depths(provider):
    return run(
        "krigedepth",
        INPUT=ROOT / "examples" / "simulated_profiles.gpkg",
        FIELD="carbon",
        TOP_FIELD="top",
        BOTTOM_FIELD="bottom",
        DEPTHS="0 15 60",
        CELL_SIZE=100,
        TRANSFORM=1,
        REPORT=None,
    )


def opened(path):
    return QgsProject.instance().addMapLayer(QgsRasterLayer(str(path), "map"))


def krige(folder, **changes):
    files = {"ESTIMATE": folder / "e.tif", "VARIANCE": folder / "v.tif", "REPORT": None}
    return run("krige", **{**MAP, **MODEL, **files, **changes})


def legend_lines(model, node):
    return [each.data(0) for each in model.layerLegendNodes(node)]


def texts(layout, name):
    """Of the items such as 'table 1', 'table 1.2', … in their order."""
    ids = (name, *(f"{name}.{number}" for number in range(2, 200)))
    return [item.currentText() for item in takewhile(bool, map(layout.itemById, ids))]


def printed_legend(layout, page=1):
    return texts(layout, f"legend {page}")[::3]


def raster_of(item):
    return next(each for each in item.layers() if isinstance(each, QgsRasterLayer))


def panel_legend(project):
    QApplication.processEvents()
    model = QgsLayerTreeModel(project.layerTreeRoot())
    return legend_lines(model, project.layerTreeRoot().findLayers()[0])


@pytest.mark.parametrize("errors", ["VARIANCE", "STD_ERROR"])
def test_the_inset_is_coloured_by_the_standard_error(project, tmp_path, errors):
    result = krige(tmp_path, **{"VARIANCE": None, errors: tmp_path / "errors.tif"})
    layout = make_layout(project, [opened(result["ESTIMATE"])])
    shades = raster_of(layout.itemById("error map 1")).renderer().shader().rasterShaderFunction()
    classes = {each.color.getRgb(): each.label for each in shades.colorRampItemList()}
    seen = set()
    for cell in result.raster(errors).ravel()[::5].tolist():
        label = classes[tuple(shades.shade(cell)[1:])]
        low, high = label.replace("<", "0 to").replace("≥", "inf to").split(" to ")
        low, high = sorted(map(float, (low, high)))
        assert low <= cell ** (0.5 if errors == "VARIANCE" else 1) <= high
        seen.add(label)
    assert len(seen) > 2


def test_the_page_is_whole_after_moving_the_files_and_saving_the_project(project, tmp_path):
    result = krige(tmp_path / "first")
    shutil.move(tmp_path / "first", tmp_path / "second")
    layer = opened(tmp_path / "second" / "e.tif")
    make_layout(project, [layer])
    layer_cells = layer.width() * layer.height()
    project.removeMapLayer(layer)
    assert project.write(str(tmp_path / "p.qgs")) and project.read(str(tmp_path / "p.qgs"))
    (layout,) = project.layoutManager().layouts()
    left, right = map(layout.itemById, ("map 1", "error map 1"))
    assert left.rect().width() > 2 * right.rect().width()
    assert all(each.isValid() for each in (*left.layers(), *right.layers()))
    (samples,) = left.layers()[0].getFeatures()
    assert {(e.x(), e.y()) for e in samples.geometry().vertices()} == set(map(tuple, POINTS))
    assert layout.itemById("verdict 1").text().replace("\n", " ") in result.log.splitlines()
    assert texts(layout, "scale 1")[-1].endswith(" m")
    assert texts(layout, "legend header 1") == ["zinc (mg/kg)", "ha", "%"]
    hectares = sum(map(float, texts(layout, "legend 1")[1::3]))
    assert abs(hectares - layer_cells) < 3
    assert QgsLayoutExporter(layout).renderPageToImage(0, dpi=30).width() > 300
    page = layout.pageCollection().page(0)
    boxes = [
        e.mapRectToScene(e.rect())
        for e in layout.items()
        if isinstance(e, QgsLayoutItem) and e.id()
    ]
    assert len(boxes) > 15 and all(map(page.rect().contains, boxes))


def test_the_verdict_is_never_that_of_another_map(project, tmp_path):
    layer = opened(krige(tmp_path)["ESTIMATE"])
    assert "Do not rely" not in make_layout(project, [layer]).itemById("verdict 1").text()
    krige(tmp_path, FORMULA="nugget(1)")
    assert "Do not rely" in make_layout(project, [layer]).itemById("verdict 1").text()
    (tmp_path / "e.qml").unlink()
    other, style = opened(tmp_path / "e.tif"), QDomDocument()
    layer.exportNamedStyle(style)
    other.importNamedStyle(style)
    with pytest.raises(InputError, match="that of another map"):
        make_layout(project, [other])


def test_classes_of_the_user_stay(project, tmp_path):
    layer = opened(krige(tmp_path)["ESTIMATE"])
    shades = layer.renderer().shader().rasterShaderFunction()
    shades.setColorRampType(QgsColorRampShader.Type.Discrete)
    items = shades.colorRampItemList()[:2]
    items[0].label, items[1].label = "Index 0", "Index 1"
    shades.setColorRampItemList(items)
    assert printed_legend(make_layout(project, [layer])) == [
        "Index 0",
        "Index 1",
    ]


def test_all_parcels_share_a_page_and_one_has_its_own(project, tmp_path):
    names = np.where(POINTS[:, 1] > 331500, "O'Neil [% 1 %]", "Süd")
    samples = point_layer(POINTS, zinc=ZINC, parcel=names)
    result = run(
        "krigemany",
        INPUT=samples,
        GROUP_FIELD="parcel",
        CELL_SIZE=80,
        REPORT=None,
        OUTPUT_FOLDER=tmp_path,
    )
    layers = [opened(each) for each in result.column("file")]
    whole, single = make_layout(project, layers), make_layout(project, layers[:1])
    assert whole.pageCollection().pageCount() == 1
    assert whole.itemById("verdict 1").text().endswith("of 2 parcels.")
    assert texts(whole, "samples 1") == ["• Samples: 155"]
    printed = {each.replace("\u200b", "").removesuffix(" *") for each in texts(whole, "name 1")}
    assert printed == set(names) and "No boundaries were given" in texts(whole, "remarks 1")[0]
    assert result.column("remark")[0].startswith(single.itemById("verdict 1").text())
    assert single.itemById("title 1").currentText().endswith("% 1 %]")


def test_each_depth_has_a_page(project, depths):
    layout = make_layout(project, [opened(depths["ESTIMATE"])])
    assert layout.itemById("title 2").text() == "carbon, 15–60 cm"
    for name in ("map 2", "error map 2"):
        assert raster_of(layout.itemById(name)).renderer().usesBands() == [2]


def test_the_action_prints_what_is_selected_and_not_what_is_shown(project, tmp_path):
    targets = f"{ROOT}/examples/meuse.gpkg|layername=area"
    more = {"THRESHOLDS": 500, "PROBABILITY": tmp_path / "p.tif", "TARGETS": targets}
    result, iface = krige(tmp_path, VARIANCE=None, **more), Mock()
    chances, estimate = (opened(result[name]) for name in ("PROBABILITY", "ESTIMATE"))
    iface.layerTreeView().selectedNodes.return_value = []
    print_maps(iface)
    assert "no map to print" in iface.messageBar().pushWarning.call_args[0][1]
    printed = []
    for layer in (chances, estimate):
        iface.layerTreeView().selectedNodes.return_value = [
            project.layerTreeRoot().findLayer(layer)
        ]
        print_maps(iface)
        printed += iface.openLayoutDesigner.call_args[0]
    assert texts(printed[0], "title 1") == ["Probability that zinc > 500 mg/kg"]
    assert float(texts(printed[0], "table 1")[-1]) == round(result.column("ucl")[0])
    assert abs(float(texts(printed[1], "table 1")[2]) - result.column("estimate")[0]) <= 5
    assert printed[1].itemById("error map 1") is None


def test_zones_have_a_page_which_drops_their_figures_once_they_are_edited(project, tmp_path):
    given = {"RASTERS": [krige(tmp_path)["ESTIMATE"]], "COUNT": 3, "REPORT": None}
    layer = QgsVectorLayer(run("zones", OUTPUT=tmp_path / "z.gpkg", **given)["OUTPUT"])
    layout = make_layout(project, [layer])
    assert printed_legend(layout) == ["Zone 1", "Zone 2", "Zone 3"] and texts(layout, "table 1")
    areas = [each.geometry().area() / 1e4 for each in layer.getFeatures()]
    assert list(map(float, texts(layout, "legend 1")[1::3])) == pytest.approx(areas, abs=0.5)
    layer.dataProvider().deleteFeatures([1])
    layout = make_layout(project, [layer])
    assert "were changed" in texts(layout, "remarks 1")[0] and not texts(layout, "table 1")


def test_each_fraction_of_a_texture_has_its_own_means_and_limits(project, tmp_path):
    given = Land(()).parameters("krigetexture", tmp_path) | {"CELL_SIZE": 250, "REPORT": None}
    result = run("krigetexture", TARGETS=polygons(QUARTERS), **given)
    sheets = sheets_of([opened(result["ESTIMATE"])])
    for sheet, name in zip(sheets, ("sand", "silt", "clay")):
        assert sheet.title.endswith(f", {name}") and "sand" not in sheet.title[:4]
        for (*_, (mean, _), limits), expected in zip(sheet.table[1:], result.column(name)):
            lower, upper = map(float, limits.split(" … "))
            assert lower < expected < upper and abs(float(mean) - expected) < 0.051


def test_a_map_of_release_2_0_0_has_a_page(project, tmp_path):
    for each in (DATA / "stored").glob("released_map*"):
        shutil.copy(each, tmp_path)
    layout = make_layout(project, [opened(tmp_path / "released_map.tif")])
    assert texts(layout, "title 1") == ["zinc (mg/kg)"] and layout.itemById("error map 1")
    assert texts(layout, "samples 1") == ["• Samples: 155"] and len(printed_legend(layout)) > 3


def test_a_file_opened_later_is_not_called_grey(project, keeper, tmp_path):
    opened(krige(tmp_path)["VARIANCE"])
    assert panel_legend(project)[0].startswith("zinc variance")


def test_the_legend_follows_the_band_and_no_stale_label_is_saved(project, keeper, depths, tmp_path):
    layer = opened(depths["ESTIMATE"])
    assert panel_legend(project)[0] == "0–15 cm"
    renderer = layer.renderer().clone()
    renderer.setBand(2)
    layer.setRenderer(renderer)
    assert panel_legend(project)[0] == "15–60 cm"
    assert project.write(str(tmp_path / "p.qgs"))
    assert "legend/label-0" not in (tmp_path / "p.qgs").read_text("utf-8")
    assert project.read(str(tmp_path / "p.qgs"))
    assert panel_legend(project)[0] == "15–60 cm"

"""Whatever holds the samples, and however its rows are chosen, they are read alike."""

import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal
from qgis.core import (
    QgsExpressionContextUtils,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)

from support.data import DATA
from support.runs import TEMPORARY, point_layer, refusal, run
from support.sheets import as_text, contents, save_xlsx

SHEETS = DATA / "sheets"
RANDOM = np.random.default_rng(0)
PLACES = RANDOM.uniform(0, 500, (20, 2)).round().tolist()
VALUES = RANDOM.normal(9, 1, 20).round(2).tolist()
HEADER = ["x", "y", "Year", "K"]
ROWS = [
    [*place, year, value + year - 2020]
    for year in (2020, 2024)
    for place, value in zip(PLACES, VALUES)
]
TITLED = [
    [],
    ["Soil report", None, None, None],
    [],
    HEADER,
    ["m", "m", None, "mg/l"],
    *ROWS[:9],
    [],
    *ROWS[9:],
]


def krige(source, **parameters):
    settings = {"FIELD": "K", "FORMULA": "linear(1)", "CELL_SIZE": 100, "ESTIMATE": TEMPORARY}
    return run("krige", INPUT=source, **{**settings, **parameters})


@pytest.mark.long(4)
@pytest.mark.parametrize("kind", ["xlsx", "ods", "csv", "delimitedtext"])
def test_a_layers_filter_and_selection_leave_the_header_and_the_units(tmp_path, kind):
    path = tmp_path / f"a.{kind[:3].replace('del', 'csv')}"
    if path.suffix == ".csv":
        path.write_text(as_text(TITLED[1:]))
    else:
        book = save_xlsx(tmp_path / "b.xlsx", s=TITLED)
        path = path if kind == "ods" else book
    if kind == "ods":
        gdal.VectorTranslate(str(path), str(book))
    layer = QgsVectorLayer(str(path))
    if kind == "delimitedtext":
        layer = QgsVectorLayer(f"{path.as_uri()}?geomType=none", "a", kind)
    QgsProject.instance().addMapLayer(layer)
    expected, year = krige(point_layer(PLACES, K=VALUES)).raster(), layer.fields().names()[2]
    layer.selectByExpression(f"\"{year}\" = '2020'")
    assert_allclose(
        krige(QgsProcessingFeatureSourceDefinition(layer.id(), True)).raster(), expected
    )
    assert layer.setSubsetString(f"\"{year}\" = '2020'")
    result = krige(layer, REPORT=TEMPORARY)
    assert_allclose(result.raster(), expected)
    assert "K property mg/l" in " ".join(result.report().split())
    QgsProject.instance().clear()


def test_two_dates_are_named_until_one_is_chosen(tmp_path):
    (path := tmp_path / "a.csv").write_text(as_text(TITLED))
    assert "Dates are mixed: 2020, 2024. " in krige(path).log
    chosen = krige(path, FILTER='"year" = 2020')
    assert_allclose(chosen.raster(), krige(point_layer(PLACES, K=VALUES)).raster())
    assert "mixed" not in chosen.log
    for text, words in (
        ('"Jahr" = 1', "Choose from: x, y"),
        ("1 =", "cannot be applied"),
        ("0", "no features"),
    ):
        assert words in refusal("krige", INPUT=path, FIELD="K", FILTER=text)


def test_a_filter_knows_the_places_and_the_variables():
    QgsExpressionContextUtils.setProjectVariable(QgsProject.instance(), "edge", 250)
    given = {"INPUT": point_layer(PLACES, K=VALUES), "FIELD": "K"}
    found = run("explore", **given, FILTER='$x > @edge or "K" > 9')
    QgsProject.instance().clear()
    assert found["SAMPLE_COUNT"] == sum(x > 250 or k > 9 for (x, _), k in zip(PLACES, VALUES))


@pytest.mark.parametrize("suffix", ["txt", "dat", "DAT"])
def test_other_text_files_open_wherever_a_csv_does(tmp_path, suffix):
    sites, horizons = (
        shutil.copy(SHEETS / f"{name}.csv", tmp_path / f"{name}.{suffix}")
        for name in ("positions", "units_row")
    )
    fields = {"FIELD": "Carbon", "TOP_FIELD": "Top", "BOTTOM_FIELD": "Bottom"}
    for tables in ({"INPUT": sites, "HORIZONS": horizons}, {"INPUT": horizons, "POSITIONS": sites}):
        assert run("harmonise", **tables, **fields)["SAMPLE_COUNT"] == 30
    assert run("readsheet", FILE=sites)["SAMPLE_COUNT"] == 30
    settings = {"FIELD": "K", "FORMULA": "linear(1)", "POSITIONS": sites, "TARGETS": sites}
    (tmp_path / f"k.{suffix}").write_text("Sample K\nS01 1\nS02 2\nS03 4\n")
    assert (
        len(run("krigefeatures", INPUT=tmp_path / f"k.{suffix}", **settings).column("estimate"))
        == 30
    )


def test_positions_from_a_receiver(tmp_path):
    marks = "".join(
        f'<wpt lat="50.{at:03}" lon="5.{at * 7 % 30:03}"><ele>{at}</ele>'
        f"<name>s {at:03}</name></wpt>"
        for at in range(30, 0, -1)
    )
    (tmp_path / "a.gpx").write_text(
        f'<?xml version="1.0"?><gpx version="1.1" creator="a">{marks}</gpx>'
    )
    result = run("readsheet", FILE=SHEETS / "results.csv", POSITIONS=tmp_path / "a.gpx")
    places, columns = contents(result.layer())
    assert_allclose(places[:2], [(5.007, 50.001), (5.014, 50.002)])
    assert list(columns) == ["Sample", "pH", "K (mg/l)", "ele"]
    assert (result.layer().crs().authid(), result.warnings) == ("EPSG:4326", "")


def test_results_without_positions_are_told_the_way():
    assert "'Positions'" in refusal("krige", INPUT=SHEETS / "results.csv", FIELD="pH")


def test_a_column_wholly_of_non_detects_says_so():
    layer = point_layer(PLACES, K=VALUES, Hg=["<0.1"] * 20)
    assert "wholly non-detects" in refusal("krige", INPUT=layer, FIELD="Hg")
    assert "'Hg' is wholly non-detects. " in krige(layer, FIELD="Hg").log
    result = run("krigemany", INPUT=layer, CELL_SIZE=100, OUTPUT_FOLDER=TEMPORARY)
    assert ["wholly non-detects" in each for each in result.column("remark")] == [False, True]


def test_the_unit_of_the_depths_can_be_given():
    layer = point_layer(PLACES, top=[0.0] * 20, bottom=[0.3] * 20, K=VALUES)
    fields = {"INPUT": layer, "FIELD": "K", "TOP_FIELD": "top", "BOTTOM_FIELD": "bottom"}
    assert "Unit of the depths" in refusal("harmonise", **fields)
    for choice, deepest in ((3, 30), (5, 9.144)):
        assert_allclose(
            run("harmonise", **fields, DEPTH_UNIT=choice).column("bottom").max(), deepest
        )


def test_points_made_of_a_sheet_keep_the_depth_and_the_unit_that_were_chosen():
    settings = {"FILE": SHEETS / "two_depths.xlsx", "DEPTH_UNIT": 4, "DEPTH": "0-38.1"}
    points = run("readsheet", **settings).layer()
    result = run("harmonise", INPUT=points, FIELD="pH", TOP_FIELD="Depth (cm)", DEPTHS="0 100")
    assert_allclose(result.column("bottom"), [38.1] * 30)

"""Each of the sheets that are easily misread gives what the same data give in a clean file."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from qgis.core import QgsFeatureRequest, QgsVectorLayer

from support.data import DATA
from support.runs import TEMPORARY, box, make_layer, refusal, run
from support.sheets import contents, save_xlsx

SHEETS = DATA / "sheets"
CRS = "EPSG:32631"
CARBON = {"FIELD": "C (g/kg)", "TOP_FIELD": "Top", "BOTTOM_FIELD": "Bottom"}
FIRST_PLACE = (5.72530, 50.55484)


def on_square(algorithm, source, **parameters):
    square = make_layer("Polygon", [box(500000, 5600000, 500600, 5600600)], CRS)
    source = SHEETS / source if isinstance(source, str) else source
    settings = {"TARGETS": square, "TABLE_CRS": CRS, "OUTPUT": TEMPORARY, **parameters}
    return run(algorithm, INPUT=source, **settings)


def assert_estimate(result, expected):
    """The fit may differ a little; a misreading is out by a tenth or more."""
    assert_allclose(result.column("estimate")[-1], expected, rtol=0.02)


def read(name, **parameters):
    return run("readsheet", FILE=SHEETS / name, **{"TABLE_CRS": CRS, **parameters})


def many(source, **parameters):
    source = SHEETS / source if isinstance(source, str) else source
    return run(
        "krigemany",
        INPUT=source,
        TABLE_CRS=CRS,
        CELL_SIZE=100,
        OUTPUT_FOLDER=TEMPORARY,
        **parameters,
    )


def as_points(name):
    options = f"xField=Easting&yField=Northing&crs={CRS}"
    return QgsVectorLayer(f"{(SHEETS / name).as_uri()}?{options}", "points", "delimitedtext")


@pytest.mark.long(3)
@pytest.mark.parametrize("unit", ["cm", "in", "mm", "ft"])
def test_depth_units(unit):
    top, bottom = ("Depth (ft)", None) if unit == "ft" else (f"Top ({unit})", f"Bottom ({unit})")
    fields = {"FIELD": "C (g/kg)", "TOP_FIELD": top, "BOTTOM_FIELD": bottom}
    assert_estimate(on_square("stock", "depth_units.csv", **fields), 81.8)


@pytest.mark.long(5)
@pytest.mark.parametrize(
    ("field", "expected"),
    [
        *((each, 105.1) for each in ("C (dag/kg)", "%C", "C_mg_kg", "C (mg/100g)", "Carbon")),
        ("P_mg_kg", 0.082),
    ],
)
def test_content_units(field, expected):
    result = on_square("stock", as_points("content_units.csv"), FIELD=field)
    assert_estimate(result, expected)
    assert "assumed to be" not in result.log


@pytest.mark.parametrize("as_layer", [False, True])
def test_a_row_of_units_in_a_table_of_horizons(tmp_path, as_layer):
    horizons = SHEETS / "units_row.csv"
    if as_layer:
        rows = [line.split(",") for line in horizons.read_text().splitlines()]
        horizons = QgsVectorLayer(str(save_xlsx(tmp_path / "a.xlsx", horizons=rows)))
    fields = {**CARBON, "FIELD": "Carbon", "PROFILE_FIELD": "Sample"}
    result = on_square("stock", "positions.csv", HORIZONS=horizons, **fields)
    assert_estimate(result, 73.2)
    assert "without a site" not in result.log


@pytest.mark.parametrize(("axes", "copied"), [("m,m", False), (",", True)])
def test_a_row_of_units_in_a_layer_of_points(tmp_path, axes, copied):
    places = dict(e.split(",", 1) for e in (SHEETS / "positions.csv").read_text().splitlines())
    lines = (SHEETS / "units_row.csv").read_text().splitlines()
    path = tmp_path / "a.csv"
    path.write_text("\n".join(f"{e},{places.get(e.split(',')[0], axes)}" for e in lines))
    layer = as_points(path)
    layer = layer.materialize(QgsFeatureRequest()) if copied else layer
    result = on_square("stock", layer, **{**CARBON, "FIELD": "Carbon"})
    assert_estimate(result, 73.2)
    assert "without a position" not in result.log


@pytest.mark.parametrize("kind", ["path", "layer", "workbook"])
def test_results_apart_from_their_positions(kind):
    positions = {"path": SHEETS / "positions.csv", "layer": as_points("positions.csv")}.get(kind)
    name = "two_sheets.xlsx" if kind == "workbook" else "results.csv"
    result = read(name, POSITIONS=positions)
    places, columns = contents(result.layer())
    assert (len(places), result.warnings) == (30, "")
    assert_allclose(places[0], (500375, 5600538))
    assert_allclose([np.mean(columns[e]) for e in ("pH", "K (mg/l)")], [6.03, 203], rtol=0.003)
    assert_allclose(many(name, POSITIONS=positions).column("estimate"), [6.03, 196.4], rtol=0.02)


def test_each_depth_is_mapped():
    result = many("two_depths.xlsx", REPORT=TEMPORARY)
    assert result.column("field").tolist() == ["pH", "pH", "P (mg/l)", "P (mg/l)"]
    assert result.column("depth").tolist() == ["0-15", "15-30"] * 2
    assert_allclose(result.column("estimate"), [6.03, 6.54, 21.2, 8.5], rtol=0.02)
    names = [Path(each).name for each in result.column("file")]
    assert names == [f"{a}_{b}_cm.tif" for a in ("pH", "P") for b in ("0-15", "15-30")]
    assert "mixed" not in result.report()


@pytest.mark.parametrize("way", ["DEPTH", "FILTER", "layer"])
def test_one_depth_is_chosen(way):
    layer = QgsVectorLayer(str(SHEETS / "two_depths.xlsx"))
    chosen = {"DEPTH": {"DEPTH": "15 – 30 cm"}, "FILTER": {"FILTER": "\"Depth (cm)\" = '15-30'"}}
    if way == "layer":
        assert layer.setSubsetString("\"Field4\" = '15-30'")
    result = many(layer, FIELDS=["Field5"], **chosen.get(way, {}))
    assert (result.column("depth").tolist(), result.column("samples")) == (["15-30"], 30)
    assert_estimate(result, 6.54)


def test_mixed_depths_open_the_verdict():
    result = on_square("krigefeatures", "two_depths.xlsx", FIELD="pH", REPORT=TEMPORARY)
    for words in (result.log, result.report()[:400]):
        assert "Depths are mixed: 0-15, 15-30 cm." in words
    missing = refusal("krige", INPUT=SHEETS / "two_depths.xlsx", FIELD="pH", DEPTH="0-30")
    assert "Choose from: 0-15, 15-30" in missing


def test_footers():
    result = read("footers.csv")
    assert result["SAMPLE_COUNT"] == 30
    assert "not read as samples: 32, 33, 34, 35." in result.log
    points = on_square("krigefeatures", as_points("footers.csv"), FIELD="pH", FORMULA="linear(1)")
    assert points["SAMPLE_COUNT"] == 30


@pytest.mark.parametrize("name", ["dms_columns.csv", "mac_roman.csv"])
def test_angles(name):
    assert_allclose(contents(read(name, TABLE_CRS=None).layer())[0][0], FIRST_PLACE, atol=1e-5)


def test_a_merged_header():
    result = read("merged_header.xlsx")
    columns = contents(result.layer())[1]
    assert (columns["K 2020"][0], columns["K 2024"][0], result.warnings) == (123, 105, "")


def test_depths_that_became_dates():
    result = on_square("stock", "depths_as_dates.xlsx", FIELD="C (g/kg)", TOP_FIELD="Depth (cm)")
    assert_estimate(result, 41.4)
    assert "into dates" in result.warnings


def test_coordinates_on_the_first_horizon_only():
    result = on_square("stock", "first_horizon_only.csv", PROFILE_FIELD="Profile", **CARBON)
    assert_estimate(result, 73.2)
    assert "90 horizons read, 0 dropped" in result.log


@pytest.mark.long
@pytest.mark.parametrize("limit_field", [None, "Limit", "Flag"])
def test_flags(limit_field):
    clean = on_square("krigefeatures", "flags.csv", FIELD="Cd as text")
    result = on_square("krigefeatures", "flags.csv", FIELD="Cd", LIMIT_FIELD=limit_field)
    assert result["SAMPLE_COUNT"] == 30
    assert_allclose(result.column("estimate"), clean.column("estimate"))
    assert limit_field or "'Flag'" in result.warnings


def test_numbers_are_read_as_they_are_shown():
    columns = contents(read("number_formats.xlsx").layer())[1]
    assert [columns[name][0] for name in ("Cd", "Hg", "Mo", "P")] == ["<0.5", None, "<0.5", 26.9]


def test_hidden_sheets_are_passed_over():
    result = read("hidden_and_formats.ods")
    assert (result["SAMPLE_COUNT"], result.warnings) == (30, "")
    assert max(each.count("<0.5") for each in contents(result.layer())[1].values()) == 13
    assert read("very_hidden.xlsx")["SAMPLE_COUNT"] == 30


def test_a_column_named_like_the_geometry(tmp_path):
    places, columns = contents(read("geom_column.csv", OUTPUT=tmp_path / "a.gpkg").layer())
    assert (len(places), columns["geom"][0]) == (30, "crest")


def test_only_properties_are_mapped():
    result = many("not_properties.csv", REPORT=TEMPORARY)
    assert result.column("field").tolist() == ["pH", "K (mg/l)"]
    words = " ".join(result.report().split())
    for row in ("Easting, Northing position", "Pasture group", "K (mg/l) property mg/l"):
        assert row in words[words.index("What was understood") :]


@pytest.mark.long
@pytest.mark.parametrize("algorithm", ["krigedepth", "krigetexture"])
def test_one_layer_a_site_shows_no_change_with_depth(algorithm):
    sandy = as_points("one_layer_per_site.csv")
    assert sandy.setSubsetString('"Sand" > 80')
    fields = {"FIELD": "Sand"}
    if algorithm == "krigetexture":
        fields = {f"{name.upper()}_FIELD": name for name in ("Sand", "Silt", "Clay")}
    depths = {"TOP_FIELD": "Top", "BOTTOM_FIELD": "Bottom", "DEPTHS": "0 5 15 20"}
    result = on_square(algorithm, "one_layer_per_site.csv", TARGETS=sandy, **fields, **depths)
    sand = result.column("estimate" if "FIELD" in fields else "sand").reshape(18, 3)
    assert result["SAMPLE_COUNT"] == 120
    assert_allclose(sand.mean(axis=0), 86, atol=2)


def test_mostly_non_detects_open_the_verdict():
    result = on_square("krigefeatures", "mostly_non_detects.csv", FIELD="PCB", REPORT=TEMPORARY)
    assert "'PCB' is mostly non-detects." in result.report()[:400]
    assert "18 of the 30 results" in result.warnings

"""From maps to a terminal's files, through Processing."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr, osr
from qgis.core import QgsGeometry, QgsProcessingContext, QgsProject, QgsRasterLayer

from soilkrige.processing_provider.algorithms.farm.prescription_files import short_names
from support.calibration import unit_field
from support.data import DATA
from support.farms import SIDE, SimulatedFarm
from support.runs import TEMPORARY, Result, box, make_layer, point_layer, refusal, run

WEST, NORTH, CRS = 500_000, 5_700_400, "EPSG:32631"
PH = 5.9 + 0.5 * unit_field(np.random.default_rng(0), 80.0)[:40, :40]
LIME = "max(0, (6.5 - a) * (4 + 0.15 * b))"


def raster(path, values, crs=CRS, size=10):
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), 40, 40, 1, gdal.GDT_Float64)
    dataset.SetGeoTransform((WEST, size, 0, NORTH, 0, -size))
    if crs:
        dataset.SetProjection(osr.GetUserInputAsWKT(crs))
    dataset.GetRasterBand(1).WriteArray(values * np.ones((40, 40)))
    return str(path)


def polygon(*rings):
    texts = (",".join(f"{WEST + x} {NORTH - y}" for x, y in (*e, e[0])) for e in rings)
    return QgsGeometry.fromWkt(f"POLYGON(({'),('.join(texts)}))")


def shapes_of(result, parcel=None):
    features = result.layer().getFeatures()
    return [each.geometry() for each in features if parcel in (None, each["parcel"])]


@pytest.fixture
def maps(tmp_path):
    return [raster(tmp_path / "pH.tif", PH), raster(tmp_path / "clay.tif", 20)]


def test_areas_tile_awkward_parcels_and_reach_the_terminal(tmp_path):
    holed = PH.copy()
    holed[5:15, 5:15] = np.nan
    notched = [(3, 7), (190, 1), (197, 390), (104, 395), (101, 60), (97, 393), (-40, 380)]
    parts = [[(210, 0), (400, 0), (400, 190), (210, 130)], [(250, 300), (280, 300), (270, 322)]]
    land = {
        "Große Wiese 12": polygon(notched, [(130, 100), (170, 110), (150, 250)]),
        "Große Wiese 13": QgsGeometry.collectGeometry([polygon(each) for each in parts]),
        "far": polygon([(900, 0), (990, 0), (990, 90)]),
    }
    raster(tmp_path / "pH_variance.tif", 0.04)
    result = run(
        "prescribe",
        RASTERS=[raster(tmp_path / "pH.tif", holed), raster(tmp_path / "clay.tif", 20)],
        RULE=LIME,
        PARCELS=make_layer("MultiPolygon", land.values(), CRS, name=land),
        CELL_SIZE=18,
        RATE_STEP=0.5,
        MINIMUM_RATE=1,
        MAXIMUM_RATE=5,
        MIN_AREA=1500,
        OUTPUT_FOLDER=tmp_path / "stick",
    )
    assert set(result.column("RATE")) <= set(np.arange(1, 5.1, 0.5))
    assert "without a prescription: far" in result.warnings
    assert "miss a part of: Große Wiese 12" in result.warnings
    assert "No errors were found for: clay" in result.warnings
    _, *rows = result.layer("TOTALS").getFeatures()
    for row in rows:
        parcel, shapes = land[row["parcel"]], shapes_of(result, row["parcel"])
        areas = np.array([each.area() for each in shapes])
        assert areas.sum() == pytest.approx(parcel.area(), rel=1e-9)
        assert QgsGeometry.unaryUnion(shapes).symDifference(parcel).area() < 1e-4
        assert all(each.isGeosValid() and not each.isMultipart() for each in shapes)
        # Only the island is smaller.
        assert len(areas) > 4
        assert set(areas[areas < 1500].round()) <= {330}
        rates = result.column("RATE")[result.column("parcel") == row["parcel"]]
        assert (row["hectares"], row["total"]) == pytest.approx(
            [areas.sum() / 1e4, areas @ rates / 1e4]
        )
        path = Path(row["file"])
        # The header's shape type is 5, a flat polygon, and the only column is a number.
        assert struct.unpack_from("<2i", path.read_bytes(), 28) == (1000, 5)
        assert path.with_suffix(".dbf").read_bytes()[32:44].replace(b"\0", b"") == b"RATEN"
        file = ogr.Open(str(path))
        assert file[0].GetSpatialRef().GetAuthorityCode(None) == "4326"
        assert [each["RATE"] for each in file[0]] == rates.tolist()
        degrees = [QgsGeometry.fromWkt(each.geometry().ExportToWkt()) for each in file[0]]
        assert all(each.isGeosValid() and not each.isMultipart() for each in degrees)
        whole = QgsGeometry.unaryUnion(degrees)
        assert whole.constGet().ringCount() + whole.constGet().partCount() == 3
        assert whole.centroid().asPoint().x() == pytest.approx(3, abs=0.01)
    assert [Path(row["file"]).name for row in rows] == ["GroWie12.shp", "GroWie13.shp"]


def test_a_strip_between_cell_centres_is_prescribed_but_not_a_neighbour_at_the_edge(maps):
    strip, beside = [(7, 0), (13, 0), (13, 90), (7, 90)], [(390, 0), (900, 0), (900, 90), (390, 90)]
    parcels = make_layer("Polygon", map(polygon, (strip, beside)), CRS, name=["strip", "beside"])
    result = run("prescribe", RASTERS=maps[:1], RULE="a", PARCELS=parcels)
    assert set(result.column("parcel")) == {"strip"}
    assert result.column("need", "TOTALS")[1] == pytest.approx(0.054 * PH[:9, :2].mean())


def test_neither_a_coarse_first_map_nor_an_unused_small_one_changes_the_need(maps, tmp_path):
    coarse, small = (raster(tmp_path / f"{size}.tif", 1, size=size) for size in (200, 2))
    result = run("prescribe", RASTERS=[coarse, maps[0], small], RULE="a * max(0, 6 - b)")
    assert result.column("need", "TOTALS") == pytest.approx([16 * (6 - PH).clip(0).mean()])


def test_file_names_are_short_plain_and_distinct():
    parcels = ["north", "NORTH", "Поле", "田", "con", "1.2", "12", "Talhão 7", "DEBYLI0000123456"]
    names = ["North", "NORTH_2", "Parcel", "Parcel_2", "Con_2", "1_2", "12", "Talhao7", "00123456"]
    assert list(short_names(parcels).values()) == names


def test_a_rule_and_a_table_are_saved_and_give_the_same_again(maps, tmp_path):
    typed = {"RULE": 'max(0, (6.5 - a) * (4 + 0.15 * "clay"))', "RATE_STEP": 0.25}
    typed.update(MINIMUM_RATE=1, MAXIMUM_RATE=6)
    table = {"RATE_TABLE": [6.3, "", 0, None, "5.8", 4, 5.8, 6.3, 2], "RATE_STEP": 0.5}
    for name, given in (("expression", typed), ("classes", table)):
        first = run("prescribe", RASTERS=maps, UNIT="t/ha", OUTPUT_RULE=TEMPORARY, **given)
        file = DATA / "stored" / f"rule-1-{name}.json"
        stored = json.loads(file.read_text("utf-8"))
        stored.pop("title", None)
        assert json.loads(Path(first["OUTPUT_RULE"]).read_text("utf-8")) == stored
        again = run("prescribe", RASTERS=maps, RULE_FILE=file, OUTPUT_FOLDER=None)
        assert again.column("RATE").tolist() == first.column("RATE").tolist()
    need = 16 * np.select([PH <= 5.8, PH <= 6.3], [4, 2]).mean()
    assert first.column("need", "TOTALS") == pytest.approx([need])
    assert run("prescribe", RASTERS=maps, RULE_FILE=file, MAXIMUM_RATE=1).column("RATE").max() == 1


@pytest.mark.parametrize("example", [1, 2, 3])
def test_an_example_runs_and_says_what_it_is(maps, example):
    assert "is not advice" in run("prescribe", RASTERS=maps, EXAMPLE=example).warnings


@pytest.mark.parametrize(("unit", "product"), [("lb/ac", "lb"), ("lb per acre N", "lb N")])
def test_rates_for_acres_are_summed_over_acres(maps, unit, product):
    result = run("prescribe", RASTERS=maps[:1], RULE="100", UNIT=unit)
    row = next(result.layer("TOTALS").getFeatures())
    assert (row["hectares"], row["total"]) == pytest.approx((16, 3953.686))
    assert row["unit"] == product


def test_maps_without_a_crs_give_no_terminal_files(tmp_path):
    result = run("prescribe", RASTERS=[raster(tmp_path / "a.tif", PH, None)], RULE="a")
    assert "no files for a terminal" in result.warnings
    assert not list(Path(result["OUTPUT_FOLDER"]).iterdir())


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "No rule is given"),
        ({"RULE": "a", "EXAMPLE": 1}, "several ways: RULE, EXAMPLE"),
        ({"RULE": "max(0, 6.5 - a"}, "not a QGIS expression"),
        ({"RULE": "a + c"}, 'a = "pH", b = "clay"'),
        ({"RULE": "a * $area"}, "sees only the maps"),
        ({"RULE": "CASE WHEN a < 6 THEN 2 END"}, "gives no rate"),
        ({"RULE": "a", "RASTERS": None}, "which is no map"),
        ({"RULE": "a", "MINIMUM_RATE": 3, "MAXIMUM_RATE": 2}, "the least rate"),
        ({"RULE": "a", "CELL_SIZE": 0.01}, "over a million cells"),
        ({"RATE_TABLE": [0, 6, 2, 6]}, "three columns"),
        ({"RATE_TABLE": [0, "6,5", 2]}, "'6,5' in the table"),
        ({"RULE_FILE": DATA / "stored" / "model-2.json"}, "saved rule cannot be used"),
    ],
)
def test_bad_input_is_refused(maps, given, cause):
    assert cause in refusal("prescribe", **{"RASTERS": maps, **given})


def test_a_farms_maps_are_found_by_name_with_their_parcels_errors_and_verdicts(tmp_path):
    import processing

    farm, origin = SimulatedFarm.of([45, 45]), np.array([WEST, NORTH])
    points, (x, y) = origin + farm.samples.points, farm.samples.points.T
    noise = np.random.default_rng(1).normal(size=90)
    # The second parcel has no pattern.
    top = 6 + np.where(
        farm.parcels, 0.3 * noise, (np.sin(x / 60) + np.cos(y / 70)) / 2 + noise / 20
    )
    depths = ["0-15"] * 90 + ["15-30"] * 90
    made = run(
        "krigemany",
        INPUT=point_layer(np.tile(points, (2, 1)), CRS, pH=np.r_[top, top + 0.3], depth=depths),
        PARCELS=make_layer(
            "Polygon", [box(*e, *e + SIDE) for e in origin + farm.corners], CRS, name=["Up", "Low"]
        ),
        CELL_SIZE=10,
        OUTPUT_FOLDER=tmp_path,
    )
    assert list(made.column("verdict")[:2] == "poor") == [True, False]
    project, context = QgsProject(), QgsProcessingContext()
    project.addMapLayers([QgsRasterLayer(each, "renamed") for each in made.column("file")])
    errors = made.column("file")[1].replace(".tif", "_variance.tif")
    project.addMapLayer(QgsRasterLayer(errors, "pH 0-15 cm – Up variance"))
    context.setProject(project)
    parameters = {"RULE": '"pH 0-15 cm" + ph_15_30', "REPORT": TEMPORARY, "PDF": TEMPORARY}
    parameters.update(CLIENT="Hill Farm", RATE_STEP=0.25)
    result = Result(processing.run("soilkrige:prescribe", parameters, context=context))
    low, up = result.layer("TOTALS").getFeatures()
    assert (len(shapes_of(result, "Low")), up["parcel"]) == (1, "Up")
    assert len(shapes_of(result, "Up")) > 5
    assert "One rate, because the map of pH 0-15 cm" in low["remark"]
    assert low["remark"] in result.report()
    assert "Hill Farm" in result.report()
    assert Path(result["PDF"]).read_bytes().startswith(b"%PDF")
    # The two depths differ by a constant, so their means and their limits add up.
    means = {key: 10.24 * made.column(key)[[1, 3]].sum() for key in ("estimate", "lower", "upper")}
    assert up["need"] == pytest.approx(means["estimate"], rel=1e-3)
    assert up["upper"] - up["lower"] == pytest.approx(means["upper"] - means["lower"], rel=0.15)
    alone = run("prescribe", RASTERS=list(map(str, made.column("file")[[1, 3]])), RULE="a + b")
    assert list(alone.column("parcel", "TOTALS")) == ["Up"]
    assert alone.column("need", "TOTALS") == pytest.approx([up["need"]])

"""The algorithms delineations and krigesoilmap."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsGeometry,
    QgsProject,
    QgsVectorLayer,
)

from soilkrige.core import FitOptions
from soilkrige.core.methods.soilmap.delineation import Override
from soilkrige.core.model.kriging_model import KrigingModel
from soilkrige.core.runtime import SILENT
from soilkrige.processing_provider.algorithms.soilmap.delineating import delineate
from soilkrige.processing_provider.algorithms.soilmap.evidence_plots import draw_evidence
from soilkrige.processing_provider.parameters.samples import read_survey
from soilkrige.processing_provider.reading.inputs import Source
from support.data import (
    DATA,
    MEUSE,
    MEUSE_DISTANCE,
    MEUSE_SOIL_MAP,
    gaussian_field,
    survey_path,
)
from support.runs import TEMPORARY, Log, box, intake_of, make_layer, point_layer, refusal, run

FORMULA = "nugget(4) + exponential(20, 150)"
GRID = {"EXTENT": "0,1000,0,1000", "CELL_SIZE": 20}
MEUSE_RUN = {"INPUT": MEUSE, "FIELD": "zinc", "SOIL_MAP": MEUSE_SOIL_MAP, "UNIT_FIELD": "unit"}
WEST, EAST = box(0, 0, 500, 1000), box(500, 0, 1000, 1000)


def samples(count=250, seed=0):
    """Levels 30 and 70, parted by a wave that strays 80 from x = 500."""
    random = np.random.default_rng(seed)
    points = random.uniform(0, 1000, (count, 2))
    second = points[:, 0] > 500 + 80 * np.sin(points[:, 1] / 110)
    return point_layer(points, z=30 + 40 * second + gaussian_field(points, FORMULA, random))


def inputs(polygons=(WEST, EAST), units="AB", crs="EPSG:28992", **more):
    soil_map = make_layer("MultiPolygon", polygons, crs, unit=list(units))
    return {"INPUT": samples(), "FIELD": "z", "SOIL_MAP": soil_map, "UNIT_FIELD": "unit", **more}


def given(*rows):
    names = ("unit_a", "unit_b", "type", "d_a", "d_b")
    return make_layer("None", [None] * len(rows), **dict(zip(names, zip(*rows))))


def lengths(result):
    features = result.layer().getFeatures()
    return {each["unit_a"] + each["unit_b"]: each.geometry().length() for each in features}


def chance_of_second(delineations, **more):
    """Along one row of cells, whose centres are at 10, 30, …"""
    options = {"SOIL_METHOD": 1, "FORMULA": FORMULA, "PROBABILITY": TEMPORARY, **GRID, **more}
    result = run("krigesoilmap", **inputs(DELINEATIONS=delineations, **options))
    return result.raster("PROBABILITY")[1, 25], result


def ramp(d_a, d_b):
    return np.clip((np.arange(10, 1000, 20) - 500 - d_a) / (d_b - d_a), 0, 1)


def test_delineations_gives_lines_zones_and_evidence(tmp_path):
    files = {"OUTPUT": tmp_path / "lines.gpkg", "ZONES": tmp_path / "zones.shp"}
    result = run("delineations", **inputs(REPORT=TEMPORARY, CELL_SIZE=10, **files))
    (line,), (zone,) = (list(result.layer(name).getFeatures()) for name in files)
    assert [line[name] for name in ("unit_a", "unit_b", "type")] == ["A", "B", "inaccurate"]
    assert (line["d_a"], line["d_b"]) == pytest.approx((-80, 80), abs=45)
    assert (line["z_a"], line["z_b"]) == pytest.approx((30, 70), abs=5)
    assert line.geometry().asWkt(3) == "MultiLineString ((500 0, 500 1000))"
    assert zone.geometry().area() == pytest.approx(1000 * (line["d_b"] - line["d_a"]))
    assert result.layer().renderer().classAttribute() == "type"
    assert "g is 14.1" in result.log and "intraclass correlation" in result.report()
    assert 0.5 < result["INTRACLASS_CORRELATION"] < 1


@pytest.mark.long
def test_feeding_the_layer_back_changes_nothing(tmp_path):
    lines = run("delineations", **inputs(CELL_SIZE=20, OUTPUT=tmp_path / "lines.shp"))["OUTPUT"]
    alone, fed = (
        run("krigesoilmap", **inputs(DELINEATIONS=each, **GRID)) for each in (None, lines)
    )
    assert "1 delineations are taken as given" in fed.log
    assert np.array_equal(alone.raster(), fed.raster())


@pytest.mark.parametrize(
    "row",
    [
        ("A", "B", "inaccurate", -50.0, 150.0),
        ("B", "A", "inaccurate", -150, 50),
        (" A", "B\u00ad", "Inaccurate ", "-50,0", "150,0"),
    ],
)
def test_a_table_made_by_hand_is_honoured(row):
    assert chance_of_second(given(row))[0] == pytest.approx(ramp(-50, 150))


def test_the_stored_layer_still_opens():
    path = DATA / "stored" / "delineations_1.gpkg"
    assert chance_of_second(path)[0] == pytest.approx(ramp(-60, 140))
    metric = QgsCoordinateReferenceSystem("EPSG:28992").toProj()
    in_feet = QgsCoordinateReferenceSystem.fromProj(metric.replace("+units=m", "+units=ft"))
    feet = run(
        "delineations",
        **inputs(
            DELINEATIONS=path,
            TARGET_CRS=in_feet,
        ),
    )
    assert feet.column("d_b") == pytest.approx([140 / 0.3048])


def test_what_the_user_leaves_open_comes_from_the_samples():
    thirds = (WEST, box(500, 0, 800, 1000), box(800, 0, 1000, 1000))
    rows = given(("A", "B", "inaccurate", None, 200.0), ("A", "X", "accurate", None, None))
    result = run("delineations", **inputs(thirds, "ABC", DELINEATIONS=rows))
    assert result.column("basis").tolist() == ["user", "samples"]
    assert result.column("d_b")[0] == 200 and -130 < result.column("d_a")[0] < -30
    assert "A | X" in result.warnings and "1 are classified" in result.warnings


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([("A", "B", "fuzzy", 0, 0)], "unknown type 'fuzzy'"),
        ([("A", "B", "inaccurate", 200, 200)], "negative in unit_a"),
        ([("A", "B", "inaccurate", "wide", "9")], "does not hold numbers"),
        ([("A", "B", "accurate", 0, 0), ("B", "A", "gradual_similar", 0, 0)], "more than once"),
        ([("a", "b", "accurate", 0, 0)], "labels of the unit field"),
        ([("A", "B", "accurate")], "no field 'd_a'"),
    ],
)
def test_faulty_delineations_are_refused(rows, words):
    assert words in refusal("krigesoilmap", **inputs(DELINEATIONS=given(*rows)))


@pytest.mark.long(6)
@pytest.mark.parametrize(
    ("polygons", "units", "expected", "words"),
    [
        ((box(0, 0, 499, 1000), box(501, 0, 1000, 1000)), "AB", {"AB": 1000}, "nearest unit"),
        ((box(0, 0, 540, 1000), EAST), "AB", {"AB": 1000}, "overlap"),
        ((WEST, box(500, 0, 501, 1000), box(501, 0, 1000, 1000)), "ASB", {"AB": 1000}, "Slivers"),
        (
            (WEST, box(500, 0, 1000, 333), box(500, 333, 1000, 1000)),
            "ABC",
            {"AB": 333, "AC": 667, "BC": 500},
            "",
        ),
        (
            (WEST, box(500, 0, 1000, 400), box(500, 400, 1000, 1000)),
            ("A", "B", None),
            {"AB": 400},
            "without a unit",
        ),
        (
            (WEST, box(500, 0, 1000, 400), box(500, 400, 1000, 1000)),
            ("A", "B ", "B\u200b"),
            {"AB": 1000},
            "merged",
        ),
        ((WEST, EAST), "Aa", {"Aa": 1000}, "letter case"),
        ((WEST, box(600, 0, 1000, 1000)), "AB", {}, "share a boundary"),
        (
            (WEST, "POLYGON((500 0,1000 1000,1000 0,500 1000,500 0))"),
            "AB",
            {"AB": 1000},
            "repaired",
        ),
        (
            (
                "POLYGON((0 0,1000 0,1000 1000,0 1000,0 0),(100 100,400 100,400 400,100 400,100 "
                "100),"
                "(600 600,900 600,900 900,600 900,600 600))",
                "MULTIPOLYGON(((100 100,400 100,400 400,100 400,100 100)),"
                "((600 600,750 600,900 600,900 900,600 900,600 600)))",
            ),
            "AB",
            {"AB": 2400},
            "",
        ),
    ],
)
def test_untidy_maps(polygons, units, expected, words):
    result = run("delineations", **inputs(polygons, units))
    assert lengths(result) == pytest.approx(expected, abs=1) and words in result.log
    kriged = run(
        "krigesoilmap",
        **inputs(polygons, units, FORMULA=FORMULA, DELINEATIONS=result["OUTPUT"], **GRID),
    )
    assert np.isfinite(kriged.raster()).all() and (kriged.raster("VARIANCE") > 0).all()


def test_a_map_in_another_crs():
    systems = (QgsCoordinateReferenceSystem(f"EPSG:{code}") for code in (28992, 4289))
    transform = QgsCoordinateTransform(*systems, QgsProject.instance())
    polygons = [QgsGeometry.fromWkt(each) for each in (WEST, EAST)]
    for polygon in polygons:
        polygon.transform(transform)
    result = run("delineations", **inputs(polygons, crs="EPSG:4289"))
    assert lengths(result) == pytest.approx({"AB": 1000}, abs=0.1)
    assert result.layer().crs().authid() == "EPSG:28992"


def test_unusable_maps_are_refused():
    assert "No sample lies in" in refusal("krigesoilmap", **inputs([box(5000, 0, 6000, 9)], "A"))
    assert "empty in every polygon" in refusal("delineations", **inputs(units=("", " ")))


@pytest.mark.long
@pytest.mark.parametrize("method", range(6))
def test_every_method_copes_with_small_empty_and_unmapped_units(method):
    polygons = (WEST, box(500, 0, 900, 900), box(900, 0, 1000, 900), box(1000, 0, 1200, 900))
    options = {"EXTENT": "0,1200,0,1000", "CELL_SIZE": 50, "LOWER": TEMPORARY, "UPPER": TEMPORARY}
    result = run(
        "krigesoilmap",
        **inputs(
            polygons,
            "ABCD",
            SOIL_METHOD=method,
            PROBABILITY=TEMPORARY,
            OUTPUT_MODEL=TEMPORARY,
            **options,
        ),
    )
    estimate, chances = result.raster(), result.raster("PROBABILITY")
    assert (result.raster("LOWER") < result.raster("UPPER")).all()
    assert (estimate[:, :5].mean(), estimate[3:, 13:17].mean()) == pytest.approx((30, 70), abs=7)
    assert chances[:, 2:].sum(axis=0) == pytest.approx(1) and np.isnan(chances[:, 0, 12:]).all()
    assert gdal.Open(result["PROBABILITY"]).GetRasterBand(3).GetDescription() == "C"
    assert "Units without samples" in result.warnings and "outside the soil map" in result.warnings
    assert ("borrow the pooled one: C" in result.log) == (method == 2)
    assert str(KrigingModel.load(result["OUTPUT_MODEL"]).variogram) == result["FITTED_FORMULA"]


def test_the_report_compares_the_methods_on_validation_points():
    result = run("krigesoilmap", **inputs(VALIDATION=samples(80, 1), REPORT=TEMPORARY, **GRID))
    words = result.report()
    for text in (
        "Ordinary",
        "Stratified",
        "As published",
        "Refined",
        "Overall (n = 80)",
        "In uncertainty zones",
        "Near gradual",
        "Elsewhere",
        "independent points",
    ):
        assert text in words


def test_a_map_that_helps_is_called_so():
    points = np.random.default_rng(0).uniform(0, 1000, (200, 2))
    values = 40 * (points[:, 0] > 500) + gaussian_field(points, FORMULA, np.random.default_rng(1))
    result = run("krigesoilmap", **inputs(INPUT=point_layer(points, z=values), **GRID))
    assert "The soil map helps" in result.log


def test_a_map_that_does_not_help_is_called_so():
    across = (box(0, 0, 1000, 500), box(0, 500, 1000, 1000))
    assert "does not help" in run("krigesoilmap", **inputs(across, SOIL_METHOD=5, **GRID)).warnings


@pytest.mark.long
@pytest.mark.parametrize(
    "options",
    [
        {"REPORT": TEMPORARY, "CONTOURS": TEMPORARY},
        {"COVARIATES": [MEUSE_DISTANCE], "TRANSFORM": 7, "BLOCK_SIZE": 60},
        {"TREND": 2, "FIT_METHOD": 1, "NEIGHBOURS": 12, "RADIUS": 600},
    ],
)
def test_meuse(options):
    result = run("krigesoilmap", CELL_SIZE=80, MASK=MEUSE_SOIL_MAP, **MEUSE_RUN, **options)
    assert result["MSE"] < 0.7 * 367**2 and 300 < np.nanmean(result.raster()) < 520


def test_santa_maria():
    table = survey_path("santa_maria_points.csv").as_uri()
    points = QgsVectorLayer(f"{table}?xField=x&yField=y&crs=EPSG:32722", "", "delimitedtext")
    soil_map = survey_path("santa_maria_soil_map.gpkg")
    result = run(
        "delineations",
        INPUT=points,
        FIELD="CLAY",
        SOIL_MAP=soil_map,
        UNIT_FIELD="um",
        GAP_TOLERANCE=0,
    )
    assert "8 units" in result.log and "were merged" in result.log and "land: 25 " in result.log


def test_cancel_leaves_nothing(tmp_path):
    log = Log()
    log.progressChanged.connect(lambda done: done > 20 and log.cancel())
    assert not run("krigesoilmap", log, **inputs(ESTIMATE=tmp_path / "estimate.tif"))
    assert not list(tmp_path.iterdir())


def test_the_workbench_can_override_and_draw_without_a_job():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    layers = inputs()
    survey = read_survey(intake_of(layers["INPUT"], FIELD="z"))
    found = delineate(survey, Source.of_layer(layers["SOIL_MAP"]), "unit", FitOptions(), SILENT)
    units = found.delineations[0].unit_a, found.delineations[0].unit_b
    edited = found.overridden({units: Override(*units, "inaccurate", -10, 20)})
    draw_evidence(figure, edited, edited.delineations[0])
    assert figure.axes[0].lines[0].get_xdata()[1:3].tolist() == [-10, 20]
    assert [each.delineations[0].basis for each in (found, edited)] == ["samples", "user"]


@pytest.mark.parametrize("size", [70, 200])
def test_a_block_takes_each_unit_by_its_share_of_the_block(size):
    """To within half the share of one of its 76 nodes."""
    chances = chance_of_second(given(("A", "B", "accurate", 0, 0)), BLOCK_SIZE=size)[0]
    assert np.abs(chances - ramp(-size / 2, size / 2))[6:-6].max() < 0.5 / 76


def test_a_long_gap_beyond_the_tolerance_is_reported():
    polygons = box(0, 0, 497, 600), box(503, 0, 1000, 600), box(0, 600, 1000, 1000)
    result = run("delineations", **inputs(polygons, "ABC"))
    assert set(lengths(result)) == {"AC", "BC"}
    assert "length of 600, and have no delineation there: A | B" in result.warnings
    closed = run("delineations", **inputs(polygons, "ABC", GAP_TOLERANCE=8))
    assert "AB" in lengths(closed) and "face each other" not in closed.warnings


def test_normal_scores_come_with_a_warning():
    assert "hide a sharp boundary" in run("delineations", **inputs(TRANSFORM=7)).warnings


@pytest.mark.long
def test_the_error_of_the_line_averages_down_over_a_block():
    zone = given(("A", "B", "inaccurate", -90, 90))
    point, block = (
        chance_of_second(zone, SOIL_METHOD=0, BLOCK_SIZE=size)[1].raster("VARIANCE")[:, 15:35]
        for size in (None, 200)
    )
    # A block cannot be less sure than its points are on average, and this one is far surer.
    assert 0 < block[5:-5, 10].mean() < point[5:-5, 5:15].mean() / 4


def test_targets_agree_with_the_map():
    common = {"FORMULA": FORMULA, "PROBABILITY": TEMPORARY, "LOWER": TEMPORARY, **GRID}
    points = point_layer([(110, 490), (510, 490), (890, 490)])
    result = run("krigesoilmap", **inputs(TARGETS=points, **common))
    cells = np.s_[..., 25, [5, 25, 44]]
    for field, name in (("estimate", "ESTIMATE"), ("variance", "VARIANCE"), ("lower", "LOWER")):
        assert result.column(field) == pytest.approx(result.raster(name)[cells], rel=0.02)
    assert result.column("p_B") == pytest.approx(result.raster("PROBABILITY")[cells][1], abs=0.02)
    parcels = make_layer("Polygon", [box(300, 200, 800, 600), None])
    result = run("krigesoilmap", **inputs(TARGETS=parcels, REPORT=TEMPORARY, **common))
    mean, empty = result.column("estimate")
    assert mean == pytest.approx(result.raster()[20:40, 15:40].mean(), rel=0.01) and np.isnan(empty)
    assert "over its own part" in result.report()


def test_covariates_learnt_from_few_samples_come_back_with_the_file(tmp_path):
    points = np.random.default_rng(0).uniform(0, 1000, (16, 2))
    layer = point_layer(points, z=points[:, 1] / 100 + np.sin(points[:, 0]))
    dataset = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "c.tif"), 10, 10, 1)
    dataset.SetGeoTransform((0, 100, 0, 1000, 0, -100))
    dataset.SetProjection(layer.crs().toWkt())
    dataset.WriteArray(np.arange(100).reshape(10, 10))
    del dataset
    same = inputs(INPUT=layer, COVARIATES=[str(tmp_path / "c.tif")], **GRID)
    first = run("krigesoilmap", **same, OUTPUT_MODEL=tmp_path / "model.json")
    again = run("krigesoilmap", **same, MODEL=tmp_path / "model.json")
    assert np.array_equal(first.raster(), again.raster())
    assert "the covariates carry" in first.log


def test_the_saved_model_gives_the_same_map_in_any_unit_and_opens_in_krige(tmp_path):
    model = tmp_path / "model.json"
    first = run("krigesoilmap", **inputs(OUTPUT_MODEL=model, **GRID))
    again = run("krigesoilmap", **inputs(MODEL=model, OUTPUT_MODEL=TEMPORARY, **GRID))
    assert "are the model file's" in again.log
    for name in ("ESTIMATE", "VARIANCE"):
        assert np.array_equal(first.raster(name), again.raster(name))
    assert Path(again["OUTPUT_MODEL"]).read_text("utf-8") == model.read_text("utf-8")
    metric = QgsCoordinateReferenceSystem("EPSG:28992").toProj()
    in_feet = QgsCoordinateReferenceSystem.fromProj(metric.replace("+units=m", "+units=ft"))
    feet = run("krigesoilmap", **inputs(MODEL=model, TARGET_CRS=in_feet, CELL_SIZE=200))
    assert feet["MSE"] == pytest.approx(first["MSE"], rel=1e-3)
    plain = run("krige", INPUT=samples(), FIELD="z", MODEL=model, **GRID)
    assert plain["FITTED_FORMULA"] == first["FITTED_FORMULA"]


def test_thresholds_take_the_probability_and_leave_the_membership_its_own_output():
    lines = given(("1", "50", "inaccurate", -50, 150))
    common = inputs(units=("1", "50"), DELINEATIONS=lines, SOIL_METHOD=1, FORMULA=FORMULA, **GRID)
    assert not {"PROBABILITY", "MEMBERSHIP"} & set(run("krigesoilmap", **common))
    points = point_layer([(110, 490), (510, 490)])
    result = run("krigesoilmap", THRESHOLDS="50 99", MEMBERSHIP=TEMPORARY, TARGETS=points, **common)
    assert result.raster("MEMBERSHIP")[1, 25] == pytest.approx(ramp(-50, 150))
    # Only the richer soil exceeds 50, and neither 99.
    above = result.raster("PROBABILITY")[:, 25]
    assert above[0] == pytest.approx(ramp(-50, 150), abs=0.02) and above[1].max() < 1e-3
    assert result.column("unit_p_50") == pytest.approx([0, 0.3])
    assert result.column("p_50") == pytest.approx([0, 0.3], abs=0.01)


def test_class_means_refuse_what_they_cannot_use():
    message = refusal("krigesoilmap", **inputs(SOIL_METHOD=5, MINIMUM=0))
    assert "'Class means' cannot take a minimum" in message

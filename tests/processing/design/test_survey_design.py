"""samplespacing, samplegrid, infill, nesteddesign and nestedanova, as users run them."""

import numpy as np
import pytest
from osgeo import ogr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProject,
    QgsVectorFileWriter,
)

from soilkrige.core import parse_formula
from soilkrige.core.data.transforms import make_transform
from soilkrige.core.model.kriging_model import KrigingModel
from support.data import MEUSE, MEUSE_AREA, table
from support.runs import TEMPORARY, Log, box, make_layer, point_layer, refusal, run

LOAM = "nugget(187) + spherical(603.8, 101.2)"
FIELD = "nugget(0.1) + spherical(1, 400)"
CORNER = np.array([150_000, 400_000])


def land(side=1000, crs="EPSG:28992"):
    return make_layer("Polygon", [box(*CORNER, *(CORNER + side))], crs)


def scattered(count, side=1000, seed=0):
    return point_layer(CORNER + np.random.default_rng(seed).uniform(0, side, (count, 2)))


def places(result):
    return np.array([list(each.geometry().asPoint()) for each in result.layer().getFeatures()])


def test_spacing_from_a_standard_error_and_back_from_a_budget():
    plan = {"FORMULA": LOAM, "BLOCK_SIZE": 40}
    result = run(
        "samplespacing", **plan, MAX_STD_ERROR=10, HECTARES=18, REPORT=TEMPORARY, OUTPUT=TEMPORARY
    )
    assert result["SPACING"] == pytest.approx(39.3, abs=0.3)
    assert result["SAMPLE_COUNT"] == np.ceil(180_000 / result["SPACING"] ** 2)
    assert set(result.column("pattern")) == {"square", "triangular", "hexagonal"}
    assert "hexagonal" in result.report()
    back = run("samplespacing", **plan, BUDGET=12_815, SAMPLE_COST=20, MASK=land())
    assert (back["SAMPLE_COUNT"], back["COST"]) == (640, 12_800)
    assert back["MAX_STD_ERROR"] == pytest.approx(10, abs=0.02)


@pytest.mark.parametrize(
    "goal",
    [
        {"BUDGET": 2010, "SAMPLE_COST": 20, "HECTARES": 18},
        {"MAX_STD_ERROR": 22, "PATTERN": 1, "NEIGHBOURS": 12},
    ],
)
def test_without_polygons_the_grid_dialog_does_what_the_hidden_id_does(goal):
    old = run("samplespacing", FORMULA=LOAM, OUTPUT=TEMPORARY, **goal)
    new = run("samplegrid", FORMULA=LOAM, CURVES=TEMPORARY, **goal)
    for name in ("SPACING", "SAMPLE_COUNT", "COST", "MAX_VARIANCE", "MAX_STD_ERROR"):
        assert new[name] == old[name]
    assert new.column("variance", "CURVES").tolist() == old.column("variance").tolist()
    assert "OUTPUT" not in new and "no points are laid" in new.log


def test_a_budget_buys_points_whose_map_bears_out_the_endless_grid():
    plan = {"FORMULA": FIELD, "MASK": land(), "CELL_SIZE": 5, "REPORT": TEMPORARY}
    result = run("samplegrid", BUDGET=2010, SAMPLE_COST=20, **plan)
    assert (len(places(result)), result["COST"]) == (100, 2000)
    inner = result.raster("VARIANCE")[60:140, 60:140].max()
    assert result["INNER_VARIANCE"] == pytest.approx(inner, rel=0.01)
    assert result["MAX_STD_ERROR"] ** 2 == pytest.approx(result.raster("VARIANCE").max())
    assert "hexagonal" in result.report() and "Length of the walk" in result.report()


def test_anisotropy_gives_two_spacings_and_the_grid_follows_them():
    plan = {"FORMULA": "spherical(1, 400, azimuth=30, ratio=0.5)", "MAX_VARIANCE": 0.3}
    spacing = run("samplespacing", **plan)
    assert (spacing["AZIMUTH"], spacing["LONG_SPACING"]) == (30, 2 * spacing["SPACING"])
    grid = run("samplegrid", **plan, MASK=land(), CELL_SIZE=10, REPORT=TEMPORARY)
    steps = np.diff(places(grid), axis=0)
    turned = np.abs(steps @ np.array([[0.75**0.5, 0.5], [-0.5, 0.75**0.5]]))
    assert np.median(turned, axis=0) == pytest.approx([spacing["SPACING"], 0], abs=1e-6)
    assert grid.raster("VARIANCE")[25:75, 25:75].max() == pytest.approx(0.3, rel=0.01)
    assert "exceeds the tolerance" in grid.warnings


def test_a_transformed_models_scale_is_disclosed(tmp_path):
    model = KrigingModel(parse_formula(FIELD), make_transform("ln", np.ones(3)), field="zinc")
    (tmp_path / "model.json").write_text(model.to_json())
    result = run("samplespacing", MODEL=tmp_path / "model.json", MAX_VARIANCE=0.4)
    assert "those of ln(zinc)" in result.warnings
    assert result["SPACING"] == run("samplespacing", FORMULA=FIELD, MAX_VARIANCE=0.4)["SPACING"]


def test_a_grid_keeps_its_count_margin_exclusions_and_pairs():
    pipe = make_layer("LineString", ["LINESTRING(150500 399000, 150500 402000)"])
    plan = {"MARGIN": 30, "EXCLUDE": pipe, "EXCLUDE_DISTANCE": 60, "PAIR_SHARE": 10}
    result = run("samplegrid", MASK=land(), COUNT=90, PATTERN=1, PAIR_DISTANCES="5 12", **plan)
    points = places(result) - CORNER
    assert result.column("name").tolist() == [f"{number:03}" for number in range(1, 91)]
    assert np.abs(points - 500).max() <= 470 + 1e-6
    assert np.abs(points[:, 0] - 500).min() >= 60
    partners = np.flatnonzero(result.column("type") == "partner")
    assert np.hypot(*(points[partners] - points[partners - 1]).T) == pytest.approx(
        [5, 12] * 4 + [5]
    )
    assert "VARIANCE" not in result


def test_a_grid_goes_to_gpx_directly_or_by_saving_the_layer(tmp_path):
    plan = {"MASK": MEUSE_AREA, "SPACING": 400, "PAIR_SHARE": 10}
    run("samplegrid", **plan, OUTPUT=tmp_path / "direct.gpx")
    layer = run("samplegrid", **plan).layer()
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPX"
    options.ct = QgsCoordinateTransform(
        layer.crs(), QgsCoordinateReferenceSystem("EPSG:4326"), QgsProject.instance()
    )
    context = QgsProject.instance().transformContext()
    QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(tmp_path / "saved.gpx"), context, options)
    for name in ("direct.gpx", "saved.gpx"):
        file = ogr.Open(str(tmp_path / name))
        points = list(file.GetLayerByName("waypoints"))
        assert [each["name"] for each in points] == [each["name"] for each in layer.getFeatures()]
        assert points[0].geometry().GetPoint_2D() == pytest.approx((5.75, 50.98), abs=0.03)


def test_an_area_in_degrees_is_gridded_in_metres():
    result = run(
        "samplegrid",
        MASK=make_layer("Polygon", [box(5, 52, 5.01, 52.01)], "EPSG:4326"),
        SPACING=100,
    )
    assert result.layer().crs().authid() == "EPSG:32631"
    assert result["SAMPLE_COUNT"] == pytest.approx(76, abs=2)


def test_infill_meets_its_tolerance_on_the_map_that_krige_then_makes():
    samples, plan = scattered(30, 600), {"FORMULA": FIELD, "MASK": land(), "CELL_SIZE": 20}
    candidates = scattered(600, seed=1)
    result = run(
        "infill", INPUT=samples, CANDIDATES=candidates, MAX_VARIANCE=0.8, REPORT=TEMPORARY, **plan
    )
    assert result.raster("VARIANCE").max() <= 0.8 < result.raster("VARIANCE_BEFORE").max()
    assert result.column("rank").tolist() == list(range(1, result["COUNT"] + 1))
    chosen = [candidates.getFeature(int(each)) for each in result.column("candidate")]
    assert places(result).tolist() == [list(each.geometry().asPoint()) for each in chosen]
    both = np.vstack(
        [[list(f.geometry().asPoint()) for f in samples.getFeatures()], places(result)]
    )
    kriged = run("krige", INPUT=point_layer(both, z=both[:, 0]), FIELD="z", **plan)
    assert kriged.raster("VARIANCE") == pytest.approx(result.raster("VARIANCE"), rel=1e-6)
    assert result["MEAN_VARIANCE"] == pytest.approx(kriged.raster("VARIANCE").mean())


def test_infill_fits_a_model_and_finds_an_area_when_given_neither():
    result = run("infill", INPUT=MEUSE, FIELD="zinc", COUNT=4, CELL_SIZE=80)
    assert "hull" in result.log
    assert len(places(result)) == 4
    assert (np.diff(result.column("gain")) <= 0).all()


def test_infill_counts_measurement_errors_without_any_values():
    points = CORNER + np.random.default_rng(0).uniform(0, 1000, (20, 2))
    layer = point_layer(points, z=points[:, 0], noise=np.linspace(0, 2, 20))
    plan = {
        "INPUT": layer,
        "ERROR_FIELD": "noise",
        "FORMULA": FIELD,
        "MASK": land(),
        "CELL_SIZE": 50,
    }
    before = run("infill", COUNT=1, **plan).raster("VARIANCE_BEFORE")
    assert before == pytest.approx(run("krige", FIELD="z", **plan).raster("VARIANCE"), rel=1e-5)


def test_infill_adds_nothing_if_the_tolerance_is_met():
    plan = {"FORMULA": FIELD, "MAX_VARIANCE": 5, "CELL_SIZE": 50, "REPORT": TEMPORARY}
    result = run("infill", INPUT=scattered(20), **plan)
    assert result["COUNT"] == result.layer().featureCount() == 0
    assert "already meet" in result.report()


def test_infill_can_be_cancelled():
    log = Log()
    log.progressChanged.connect(lambda done: done > 15 and log.cancel())
    assert not run("infill", log, INPUT=scattered(50), FORMULA=FIELD, COUNT=300, CELL_SIZE=20)


@pytest.mark.parametrize(("scheme", "count"), [(0, 72), (1, 54), (2, 36)])
def test_a_nested_design_feeds_its_analysis(scheme, count):
    design = run(
        "nesteddesign", MASK=land(), SCHEME=scheme, SPACING=330, FACTOR=4, REPORT=TEMPORARY
    )
    points, columns = places(design), {n: design.column(n) for n in design.layer().fields().names()}
    halves = np.array([label.endswith("a") for label in columns["stage2"]])
    values = (halves + np.random.default_rng(0).normal(0, 0.1, count)).tolist()
    values[5] = None
    result = run(
        "nestedanova", INPUT=point_layer(points, z=values, **columns), FIELD="z", REPORT=TEMPORARY
    )
    assert design["SAMPLE_COUNT"] == result["SAMPLE_COUNT"] + 1 == count
    assert result.column("spacing") == pytest.approx(330 / 4 ** np.arange(4))
    assert result.column("df").sum() == count - 2
    assert result.column("reml_pct").sum() == pytest.approx(100)
    assert result.column("reml").argmax() == 1


def test_replicates_at_one_place_are_kept_and_agree_with_nlme():
    survey, expected = table("nested_surveys.csv"), table("nested_components.csv")
    rows = survey["case"] == "unbalanced"
    labels = {name: survey[f"stage{k}"][rows] for k, name in enumerate(("farm", "field", "pit"), 1)}
    east = 1000 * labels["farm"] + 100 * labels["field"] + 10 * labels["pit"]
    layer = point_layer(CORNER + np.c_[east, 0 * east], z=survey["z"][rows], **labels)
    result = run("nestedanova", INPUT=layer, FIELD="z", STAGE_FIELDS=list(labels), REPORT=TEMPORARY)
    reml = expected["reml"][expected["case"] == "unbalanced"]
    assert result.column("reml") == pytest.approx(reml, rel=1e-4)
    assert result.column("spacing") == pytest.approx([1000, 100, 10, 0], rel=0.05)


@pytest.mark.parametrize(
    ("algorithm", "parameters", "words"),
    [
        ("samplespacing", {"MAX_VARIANCE": 1}, "needs a variogram"),
        ("samplespacing", {"FORMULA": LOAM, "MAX_VARIANCE": 150}, "above the nugget, 187"),
        ("samplespacing", {"FORMULA": LOAM, "MAX_VARIANCE": 0}, "greater than zero"),
        ("samplespacing", {"FORMULA": LOAM, "COUNT": 50}, "Give the area"),
        ("samplespacing", {"FORMULA": LOAM, "COUNT": 50, "SPACING": 3}, "Clear one"),
        ("samplespacing", {"FORMULA": "nugget(1)", "SPACING": 3}, "pure nugget"),
        ("samplegrid", {"COUNT": 50, "HECTARES": 3}, "needs the polygons"),
        ("samplegrid", {"FORMULA": LOAM, "MARGIN": 5}, "'Edge margin' needs the polygons"),
        ("samplegrid", {"FORMULA": LOAM, "PAIR_SHARE": 5}, "'Close partners (%)' needs"),
        ("samplegrid", {"MASK": 1000, "HECTARES": 3}, "Clear one"),
        ("samplegrid", {"MASK": 1000, "BUDGET": 300}, "cost of a sample"),
        ("samplegrid", {"MASK": 1000, "MAX_VARIANCE": 1}, "needs a variogram"),
        ("samplegrid", {"MASK": 1000, "BLOCK_SIZE": 20}, "needs a variogram"),
        ("samplegrid", {"MASK": 1000, "FORMULA": LOAM, "TREND": 2}, "cannot use TREND"),
        ("infill", {"INPUT": MEUSE, "FORMULA": FIELD, "BARRIERS": MEUSE_AREA}, "use BARRIERS"),
        ("nestedanova", {"INPUT": MEUSE, "FIELD": "zinc", "ERROR_FIELD": "om"}, "use ERROR_FIELD"),
        ("samplegrid", {"MASK": 1000, "SPACING": 5000}, "too small for a spacing of 5000"),
        ("samplegrid", {"MASK": 1000, "MARGIN": 600}, "leave nothing"),
        ("samplegrid", {"MASK": 1000, "SPACING": 0.01}, "above the limit"),
        ("samplegrid", {"MASK": 100, "PAIR_SHARE": 20, "PAIR_DISTANCES": "500"}, "no room"),
        ("nesteddesign", {"MASK": 1000, "SPACINGS": "1600 305 30.5"}, "too small"),
        ("nesteddesign", {"MASK": 1000, "SPACING": 600, "STATIONS": 9}, "9 are needed"),
        ("nesteddesign", {"MASK": 1000, "FACTOR": 1}, "shorter than the one before"),
        ("nestedanova", {"INPUT": MEUSE, "FIELD": "zinc"}, "label the stages"),
        ("infill", {"INPUT": MEUSE}, "Choose the field"),
        ("infill", {"INPUT": MEUSE, "FORMULA": FIELD, "MASK": 1000}, "does not overlap"),
        ("infill", {"INPUT": MEUSE, "FORMULA": FIELD, "MAX_VARIANCE": 0.1}, "above the nugget"),
        ("infill", {"INPUT": MEUSE, "FORMULA": FIELD, "MAX_VARIANCE": 0.11}, "cannot be reached"),
        ("infill", {"INPUT": MEUSE, "FORMULA": FIELD, "CANDIDATES": MEUSE}, "0 places"),
    ],
)
def test_refusals_name_their_cause(algorithm, parameters, words):
    if "MASK" in parameters:
        parameters = {**parameters, "MASK": land(parameters["MASK"])}
    assert words in refusal(algorithm, **parameters)

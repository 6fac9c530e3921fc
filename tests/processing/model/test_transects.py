"""The algorithm transect, as users run it."""

import numpy as np
import pytest

from soilkrige.core.model.kriging_model import KrigingModel
from support.data import MEUSE, table
from support.runs import TEMPORARY, make_layer, point_layer, refusal, run

CORNER = np.array([150_000, 400_000])
STEPS = 5.0 * np.arange(40)
VALUES = np.random.default_rng(0).normal(size=80).cumsum()
GIVEN = {"FIELD": "z", "FORMULA": "nugget(0.2) + linear(0.1)"}


def layer(east, north, **columns):
    return point_layer(CORNER + np.column_stack(np.broadcast_arrays(east, north)), **columns)


@pytest.mark.long
def test_the_gilgai_transect_by_default():
    along = 4.0 * np.arange(365)
    tables = dict.fromkeys(("VARIOGRAM", "CORRELOGRAM", "SPECTRUM", "DRIFT"), TEMPORARY)
    result = run(
        "transect",
        INPUT=layer(0.6 * along, 0.8 * along, e30=table("gilgais.csv")["e30"]),
        FIELD="e30",
        REPORT=TEMPORARY,
        OUTPUT_MODEL=TEMPORARY,
        **tables,
    )
    assert result["WAVELENGTH"] == pytest.approx(33.3, abs=0.7)
    assert 1.5 < result["FRACTAL_DIMENSION"] < 2
    assert result["MSDR"] == pytest.approx(1, abs=0.15)
    model = KrigingModel.load(result["OUTPUT_MODEL"])
    assert model.transform.name == "ln"
    assert [each.shape for each in model.variogram.spatial] == ["exponential", "periodic"]
    assert model.variogram.spatial[1].range == pytest.approx(33.3, abs=1)
    assert set(result.column("window", "SPECTRUM")) == {10, 25, 40, 60}
    assert set(result.column("degree", "DRIFT")) == {0, 1, 2}
    assert result.column("estimate")[::4] == pytest.approx(table("gilgais.csv")["e30"])
    assert "wave may be due to chance" in result.warnings
    assert "Structural analysis" in result.report()


def test_kriging_along_a_straight_line_is_kriging_in_the_plane():
    samples = layer(0.6 * STEPS, 0.8 * STEPS, z=VALUES[:40])
    given = {"FIELD": "z", "FORMULA": "nugget(0.3) + spherical(4, 90, azimuth=120, ratio=0.3)"}
    along = run("transect", INPUT=samples, STEP=3.3, **given)
    plane = run("krigefeatures", INPUT=samples, TARGETS=along.layer(), **given)
    for name in ("estimate", "variance"):
        assert along.column(name)[1:] == pytest.approx(plane.column(name)[1:], rel=1e-6)


def test_every_way_of_placing_samples_gives_the_same_analysis():
    along, north = np.tile(STEPS, 2), np.repeat([0.0, 60.0], 40)
    kept = np.ones(80, dtype=bool)
    kept[[7, 20, 21, 22, 55]] = False
    samples = layer(along[kept], north[kept], z=VALUES[kept], at=along[kept], name=north[kept])
    texts = [f"LINESTRING(150000 {y}, 150100 {y}, 150195 {y})" for y in (400_000, 400_060)]
    ways = (
        {"REPORT": TEMPORARY},
        {"LINE_FIELD": "name"},
        {"LINE_FIELD": "name", "DISTANCE_FIELD": "at"},
        {"LINES": make_layer("LineString", texts)},
    )
    first, *others = (run("transect", INPUT=samples, **GIVEN, **way) for way in ways)
    assert "Lines: 2, with 75 samples at intervals of 5; gaps: 3" in first.log
    for other in others:
        assert other["MSE"] == pytest.approx(first["MSE"])
        assert other.column("estimate") == pytest.approx(first.column("estimate"))
    assert "give the field that names" in refusal(
        "transect", INPUT=samples, DISTANCE_FIELD="at", **GIVEN
    )


def test_distances_follow_a_bent_line_and_far_samples_are_dropped():
    east, north = np.r_[STEPS, np.full(39, 195.0), 20], np.r_[0 * STEPS, STEPS[1:], 150]
    line = make_layer("LineString", ["LINESTRING(150000 400000, 150195 400000, 150195 400195)"])
    result = run("transect", INPUT=layer(east, north, z=VALUES), LINES=line, STEP=5, **GIVEN)
    assert result.column("distance")[-1] == pytest.approx(390)
    assert result.column("estimate") == pytest.approx(VALUES[:79])
    assert "from every line: 1 (feature ids 80)" in result.warnings


def test_a_trend_is_taken_off_before_the_variogram():
    noise = np.random.default_rng(1).normal(size=40)
    plan = {"FIELD": "z", "TRANSFORM": 1, "TREND": 2, "VARIOGRAM": TEMPORARY}
    result = run("transect", INPUT=layer(STEPS, 0, z=noise + STEPS), **plan)
    assert result.column("gamma", "VARIOGRAM").mean() == pytest.approx(noise.var(), rel=0.2)


def test_steins_six_samples_make_a_report():
    samples = layer(np.arange(6.0), 0, z=[15.0, 20, 18, 25, 28, 22])
    result = run("transect", INPUT=samples, FIELD="z", VARIOGRAM=TEMPORARY, REPORT=TEMPORARY)
    assert result.column("gamma", "VARIOGRAM") == pytest.approx([12.3, 17.875, 30])
    assert "rough guides" in result.warnings


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"INPUT": MEUSE, "FIELD": "zinc"}, "form no transect"),
        ({"WINDOWS": "10 500"}, "from 2 to 39"),
        ({"DRIFT_WINDOWS": "3"}, "from 5 to 100"),
        ({"STEP": 1e-9}, "longer step"),
        ({"FIELD": "flat"}, "constant"),
        ({"DISTANCE_FIELD": "flat"}, "repeat a distance"),
        ({"LINE_FIELD": "z"}, "form no transect"),
    ],
)
def test_refusals_name_their_cause(parameters, words):
    samples = layer(STEPS, 0, z=VALUES[:40], flat=np.ones(40))
    assert words in refusal("transect", **{"INPUT": samples, **GIVEN, **parameters})

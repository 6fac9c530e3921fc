import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.runs import TEMPORARY, box, make_layer, point_layer, refusal, run
from support.walls import FORMULA, walled

SAMPLES = walled(1, 100, step=6.0)[0]
GRID = {"EXTENT": "0,1000,0,1000", "CELL_SIZE": 20}
WALL = "LINESTRING(500 -100000, 500 100000)"


def inputs(kind="LineString", *geometries):
    layer = point_layer(SAMPLES.points, z=SAMPLES.values + 10)
    return {"INPUT": layer, "FIELD": "z", "BARRIERS": make_layer(kind, geometries or [WALL])}


def step(raster):
    return np.mean(raster[:, 25] - raster[:, 24])


def test_the_map_steps_at_the_wall_and_the_saved_model_gives_it_again(tmp_path):
    outputs = {"ESTIMATE": TEMPORARY, "REPORT": TEMPORARY, "OUTPUT_MODEL": tmp_path / "model.json"}
    result = run("krige", **inputs("LineString", WALL, None), **GRID, **outputs)
    assert step(result.raster()) > 5
    assert "Barriers: 1 segments" in result.log
    assert "without a length: 1" in result.warnings
    assert "vanishes across the barriers" in result.report()
    again = run("krige", **inputs(), **GRID, MODEL=result["OUTPUT_MODEL"], ESTIMATE=TEMPORARY)
    assert_allclose(again.raster(), result.raster(), rtol=1e-6)


@pytest.mark.long
@pytest.mark.parametrize(
    ("algorithm", "output", "least"),
    [("simulate", "ESTIMATE", 5), ("indicatorkrige", "PROBABILITY", 0.7)],
)
def test_risk_maps_step_too(algorithm, output, least):
    result = run(algorithm, **inputs(), **GRID, THRESHOLDS="13", **{output: TEMPORARY})
    assert step(result.raster(output)) > least


def test_validation_gains():
    given = {**inputs(), "FORMULA": FORMULA}
    without = run("crossvalidate", **{**given, "BARRIERS": None})
    assert run("crossvalidate", **given)["MSE"] < 0.8 * without["MSE"]


def test_a_river_in_another_crs_is_left_blank():
    import processing

    given = inputs("Polygon", box(509, -500, 511, 1500))
    turned = {"INPUT": given["BARRIERS"], "TARGET_CRS": "EPSG:4326", "OUTPUT": "memory:"}
    given["BARRIERS"] = processing.run("native:reprojectlayer", turned)["OUTPUT"]
    result = run("krige", **given, **GRID, FORMULA=FORMULA, ESTIMATE=TEMPORARY)
    assert (np.isnan(result.raster()) == (np.arange(50) == 25)).all()
    assert "50 places have no estimate: they lie in a barrier" in result.log


def test_what_cannot_work_is_refused():
    assert "cannot use BARRIERS" in refusal("explore", **inputs())
    assert "need a model with a sill" in refusal("krige", **inputs(), FORMULA="linear(1)")
    assert "no line with a length" in refusal("krige", **inputs("LineString", None))
    alone = {"BARRIERS": inputs()["BARRIERS"], "FORMULA": FORMULA}
    assert "'Barriers' needs samples" in refusal("simulate", **alone, **GRID)

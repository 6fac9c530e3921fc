"""Targets, validation points, saved indicators and simulated blocks."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.data import MEUSE, meuse, table
from support.runs import TEMPORARY, box, make_layer, point_layer, refusal, run

ZINC = {"INPUT": MEUSE, "FIELD": "zinc", "THRESHOLDS": "300 700"}
GIVEN = {**ZINC, "FORMULA": "nugget(0.1) + spherical(0.9, 900)"}
CELLS = {"EXTENT": "179200,180000,330400,330800", "CELL_SIZE": 400}
CENTRES = [(179400, 330600), (179800, 330600)]
KRIGERS = ["indicatorkrige", "disjunctivekrige"]


def probabilities(result):
    return [result.column("p_300"), result.column("p_700")]


@pytest.mark.long
@pytest.mark.parametrize("algorithm", KRIGERS)
def test_points_equal_cells_and_polygons_equal_blocks(algorithm):
    given = {**GIVEN, **CELLS, "REPORT": TEMPORARY}
    points = run(algorithm, **given, TARGETS=point_layer(CENTRES), CALIBRATION=2)
    assert_allclose(probabilities(points), points.raster("PROBABILITY")[:, 0], atol=1e-6)
    squares = make_layer("Polygon", [box(x - 200, y - 200, x + 200, y + 200) for x, y in CENTRES])
    polygons = run(algorithm, **given, TARGETS=squares, BLOCK_SIZE=400)
    if algorithm == KRIGERS[0]:
        assert_allclose(probabilities(polygons), polygons.raster("PROBABILITY")[:, 0], atol=0.01)
    else:
        assert_allclose(polygons.column("estimate"), polygons.raster()[0], rtol=0.01)
        assert (polygons.column("upper") < 700).all() and (polygons.column("p_700") < 0.05).all()
    meaning = "expected share of its area" if algorithm == KRIGERS[0] else "that of its mean"
    assert meaning in polygons.log and meaning in polygons.report()
    assert ("estimate" in polygons.layer().fields().names()) == (algorithm == KRIGERS[1])


@pytest.mark.long(6)
@pytest.mark.parametrize("algorithm", [*KRIGERS, "simulate"])
def test_validation_points_replace_cross_validation(algorithm):
    samples = meuse()
    kept, held = samples.take(np.arange(155) % 3 > 0), samples.take(np.arange(155) % 3 == 0)
    others = point_layer(held.points, zn=held.values)
    given = {**GIVEN, **CELLS, "INPUT": point_layer(kept.points, zinc=kept.values)}
    given.update(VALIDATION=others, VALIDATION_FIELD="zn", REPORT=TEMPORARY)
    if algorithm == "simulate":
        result, kriged = (run(each, **given, TRANSFORM=2) for each in (algorithm, "krige"))
        assert result["MSE"] == kriged["MSE"]
    else:
        result = run(algorithm, **given, TARGETS=others, CALIBRATION=2)
        errors = probabilities(result) - (held.values > [[300], [700]]).astype(float)
        assert result["BRIER"] == pytest.approx(np.mean(errors**2))
    assert "Reliability: independent points" in result.report()


@pytest.mark.long
def test_classes_at_targets_and_against_validation_points():
    def rocks(name, first=None):
        columns = table(name)
        labels = [first or str(columns["Rock"][0]), *columns["Rock"][1:].tolist()]
        return point_layer(np.column_stack([columns["Xloc"], columns["Yloc"]]), None, rock=labels)

    others = rocks("jura_validation.csv", "Granite")
    given = {"INPUT": rocks("jura_prediction.csv"), "FIELD": "rock", "FORMULA": "spherical(1, 1)"}
    result = run("indicatorkrige", **given, VALIDATION=others, TARGETS=others)
    names = np.array(result["CLASSES"].split("; "))
    stated = np.column_stack([result.column(f"p_{name}") for name in names])
    outcomes = result.column("rock")[:, None] == names
    assert result["BRIER"] == pytest.approx(np.mean((stated - outcomes) ** 2))
    assert (result.column("likeliest") == stated.argmax(axis=1) + 1).all()
    assert "misses: Granite" in result.warnings
    assert "any of the samples' classes" in refusal(
        "indicatorkrige", **given, VALIDATION=point_layer([(2, 2)], None, rock=["Granite"])
    )


def test_saved_indicators_give_the_same_map(tmp_path):
    model, given = (
        tmp_path / "model.json",
        {**ZINC, "TARGETS": point_layer(CENTRES), "CELL_SIZE": 900},
    )
    first = run("indicatorkrige", **given, SHAPES="spherical", TREND=2, OUTPUT_MODEL=model)
    given.update(MODEL=model, THRESHOLDS=None)
    again = run("indicatorkrige", **given)
    assert_allclose(probabilities(again), probabilities(first), atol=1e-9)
    assert "calibration turns" in again.log
    one = run("indicatorkrige", **{**given, "THRESHOLDS": "700"})
    assert one["FITTED_FORMULA"] == first["FITTED_FORMULA"].split("; ")[1]
    assert "no variogram for 500" in refusal("indicatorkrige", **{**given, "THRESHOLDS": "500"})
    assert "kind needed" in refusal("disjunctivekrige", **given)


@pytest.mark.long
def test_simulated_blocks_agree_with_block_kriging():
    given = {
        **GIVEN,
        **CELLS,
        "TRANSFORM": 2,
        "MEAN": 470,
        "BLOCK_SIZE": 300,
        "VARIANCE": TEMPORARY,
    }
    given.update(FORMULA="nugget(0.05) + spherical(0.59, 897)", ESTIMATE=TEMPORARY)
    result, kriged = (
        run("simulate", **given, REALIZATIONS=600, REPORT=TEMPORARY),
        run("krige", **given),
    )
    assert_allclose(result.raster(), kriged.raster(), rtol=0.02)
    assert_allclose(result.raster("VARIANCE"), kriged.raster("VARIANCE"), rtol=0.2)
    assert "averaged over blocks of side 300 m" in result.report()


@pytest.mark.long
@pytest.mark.parametrize("polygons", [False, True])
def test_simulation_at_targets_agrees_with_kriging(polygons):
    squares = make_layer("Polygon", [box(x - 100, y - 100, x + 100, y + 100) for x, y in CENTRES])
    given = {**GIVEN, **CELLS, "TRANSFORM": 2, "FORMULA": "nugget(0.05) + spherical(0.59, 897)"}
    given["TARGETS"] = squares if polygons else point_layer(CENTRES)
    result, kriged = (
        run("simulate", **given, REALIZATIONS=300, AT_TARGETS=TEMPORARY),
        run("krige", **given),
    )
    for name, close in (("estimate", 0.07), ("ucl", 0.15)):
        assert_allclose(result.column(name, "AT_TARGETS"), kriged.column(name), close)
    assert_allclose(result.column("p_300", "AT_TARGETS"), kriged.column("p_300"), atol=0.08)
    assert ("AREAS" in result) == polygons

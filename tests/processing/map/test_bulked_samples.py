import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import Kriger, Samples, leave_one_out, parse_formula
from support import bulks
from support.runs import TEMPORARY, box, make_layer, point_layer, refusal, run

FORMULA = "exponential(1, 200)"
CORNERS = 200.0 * np.array(list(np.ndindex(5, 5)))
BOXES = [box(x, y, x + 200, y + 200) for x, y in CORNERS]
TRUTH = bulks.field(FORMULA, np.random.default_rng(0)).reshape(5, 40, 5, 40)
MEANS = TRUTH.mean(axis=(1, 3)).T.ravel()
MAP = {"FIELD": "z", "CELL_SIZE": 10, "ESTIMATE": TEMPORARY}


def cells():
    return make_layer("Polygon", BOXES, z=MEANS.tolist())


def cell_means(raster):
    return raster[::-1].reshape(5, 20, 5, 20).mean(axis=(1, 3)).T.ravel()


@pytest.mark.long
@pytest.mark.parametrize("algorithm", ["krige", "simulate"])
def test_the_map_of_polygons_averages_to_each(algorithm, tmp_path):
    given = {**MAP, "INPUT": cells(), "EXTENT": "0,1000,0,1000"}
    result = run(algorithm, **given, REPORT=TEMPORARY, OUTPUT_MODEL=tmp_path / "model.json")
    assert_allclose(cell_means(result.raster()), MEANS, atol=0.03)
    assert "25 samples are bulked" in result.log and "deconvolved" in result.log
    assert "area-to-point" in result.report()
    again = run(algorithm, **given, MODEL=result["OUTPUT_MODEL"])
    assert_allclose(again.raster(), result.raster(), rtol=1e-6)


def test_points_anywhere_in_their_polygons_give_the_same_map():
    points = CORNERS + np.random.default_rng(0).uniform(5, 195, CORNERS.shape)
    joined = run(
        "krige", **MAP, INPUT=point_layer(points, z=MEANS), SUPPORTS=cells(), FORMULA=FORMULA
    )
    assert_allclose(joined.raster(), run("krige", **MAP, INPUT=cells(), FORMULA=FORMULA).raster())


def test_a_sample_outside_the_polygons_is_a_point_and_doubts_are_named():
    points = [*(CORNERS[:20] + 100), (905, 505), (110, 110), (200, 500)]
    values = np.r_[MEANS[:20], 15, MEANS[0], MEANS[2]]
    given = {"INPUT": point_layer(np.array(points), z=values), "EXTENT": "0,1000,0,1000"}
    supports = make_layer("Polygon", BOXES[:20])
    result = run("krige", **MAP, **given, SUPPORTS=supports, FORMULA=FORMULA)
    assert result.raster()[49, 90] == pytest.approx(15, abs=1e-4)
    assert "and 1 are taken at points" in result.log
    assert "given the smallest: 1" in result.warnings
    assert "repeats of its mean: 4" in result.warnings


@pytest.mark.long(3)
@pytest.mark.parametrize("scheme", [0, 1, 3])
def test_validation_is_of_the_areas_and_says_so(scheme):
    given = {"INPUT": cells(), "FIELD": "z", "FORMULA": FORMULA, "FOLDS": 25}
    result = run("crossvalidate", **given, SCHEME=scheme)
    kriger = Kriger(Samples.bulked(bulks.cells(5)[0], MEANS), parse_formula(FORMULA))
    assert result["MSDR"] == pytest.approx(leave_one_out(kriger).msdr, rel=0.02)
    assert "validation is of the means of their areas" in result.warnings


def test_what_cannot_work_is_refused():
    given = {"INPUT": cells(), "FIELD": "z"}
    points = {"INPUT": point_layer(CORNERS + 100, z=MEANS), "FIELD": "z"}
    assert "have their areas already" in refusal("krige", **given, SUPPORTS=cells())
    assert "cannot use SUPPORTS" in refusal("compare", **points, SUPPORTS=cells())
    far = make_layer("Polygon", [box(5000, 0, 6000, 1000)])
    assert "No sample lies in a polygon" in refusal("krige", **points, SUPPORTS=far)

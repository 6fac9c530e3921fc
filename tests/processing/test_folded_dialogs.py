"""At most twenty dialogs show, and each gives what the hidden ones that it took in give."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from qgis.core import QgsProcessingAlgorithm
from scipy.special import ndtr, ndtri

from support.data import MEUSE, MEUSE_SOIL_MAP
from support.interface import FLAGS
from support.meuse_variants import FORMULA
from support.runs import TEMPORARY, refusal, run

ZINC = {"INPUT": MEUSE, "FIELD": "zinc"}
FITTING = "FIT_METHOD SHAPES ANISOTROPY FIXED WEIGHTS ESTIMATOR LAG MAX_LAG LAG_EDGES"


def shown(provider):
    hidden = QgsProcessingAlgorithm.Flag.FlagHideFromToolbox
    return {each.name(): each for each in provider.algorithms() if not each.flags() & hidden}


def test_few_dialogs_show_and_one_has_the_controls_of_fitting(provider):
    # Twenty make and judge maps, and two more serve the farm's machines.
    assert len(shown(provider)) <= 20 + len(["clean", "prescribe"])
    for name, algorithm in shown(provider).items():
        offered = [e for e in algorithm.parameterDefinitions() if not e.flags() & FLAGS.FlagHidden]
        controls = {each.name() for each in offered} & set(FITTING.split())
        assert len(controls) == (9 if name == "fitmodel" else 0), name


def test_a_plain_run_logs_five_lines():
    lines = run("krige", **ZINC, CELL_SIZE=200, CLIP=1).lines
    openings = ["155 samples read", "Grid:", "Variogram:", "Validation", "The map is informative"]
    assert len(lines) == len(openings), lines
    assert all(words in line for words, line in zip(openings, lines))


def test_krige_estimates_at_targets_beside_its_rasters():
    given = {**ZINC, "FORMULA": FORMULA, "TARGETS": MEUSE_SOIL_MAP}
    both, alone = run("krige", **given, CELL_SIZE=200), run("krigefeatures", **given)
    for field in ("estimate", "variance", "lower", "upper"):
        assert_array_equal(both.column(field), alone.column(field))
    assert both.raster().size > 100


@pytest.mark.long
@pytest.mark.parametrize("method", [0, 2])
def test_krige_honours_the_boundaries_of_a_soil_map_on_request(method):
    given = {**ZINC, "SOIL_MAP": MEUSE_SOIL_MAP, "UNIT_FIELD": "unit", "CELL_SIZE": 200}
    given.update(SOIL_METHOD=method, FORMULA=FORMULA)
    folded = run("krige", **given, MEMBERSHIP=TEMPORARY)
    alone = run("krigesoilmap", **given, PROBABILITY=TEMPORARY)
    assert_array_equal(folded.raster(), alone.raster())
    assert_array_equal(folded.raster("MEMBERSHIP"), alone.raster("PROBABILITY"))
    assert "PROBABILITY" not in folded


def test_a_membership_without_a_soil_map_is_refused_by_name():
    assert "membership is asked for" in refusal("krige", **ZINC, MEMBERSHIP=TEMPORARY)


def test_probabilities_are_those_of_the_limits():
    given = {**ZINC, "TRANSFORM": 2, "FORMULA": "nugget(0.05) + spherical(0.59, 897)"}
    given.update(CELL_SIZE=200, TARGETS=MEUSE_SOIL_MAP, LOWER=TEMPORARY, UPPER=TEMPORARY)
    result = run("krige", **given, THRESHOLDS="500 200", REPORT=TEMPORARY)
    low, high = np.log([result.raster("LOWER"), result.raster("UPPER")])
    deviates = ((low + high) / 2 - np.log([[[500]], [[200]]])) / (high - low) * 2 * ndtri(0.95)
    assert_allclose(result.raster("PROBABILITY"), ndtr(deviates), atol=1e-4)
    assert_array_equal(result.column("ucl"), result.column("upper"))
    assert_array_equal(result.column("probability"), result.column("p_500"))
    at_limit = run(
        "krigefeatures",
        **ZINC,
        TARGETS=MEUSE_SOIL_MAP,
        FORMULA=given["FORMULA"],
        TRANSFORM=2,
        THRESHOLDS=result.column("ucl")[0].item(),
    )
    assert at_limit.column("probability")[0] == pytest.approx(0.05, abs=1e-4)
    assert "P(zinc > 500)" in result.report()


def test_crossvalidate_can_compare(tmp_path):
    given = {**ZINC, "FORMULA": FORMULA, "SCHEME": 1}
    both, alone = run("crossvalidate", **given, COMPARE=True), run("compare", **given)
    assert_allclose(both.column("rmse", "RANKING"), alone.column("rmse"))
    assert both["BEST_METHOD"] == alone["BEST_METHOD"]
    ours = both.column("rmse", "RANKING")[both.column("method", "RANKING") == "kriging"]
    assert ours**2 == pytest.approx(both["MSE"])
    assert "RANKING" not in run("crossvalidate", **given)
    saved = run("crossvalidate", **given, RANKING=tmp_path / "ranking.gpkg")
    assert_allclose(saved.column("rmse", "RANKING"), alone.column("rmse"))


@pytest.mark.parametrize("algorithm", ["cokrige", "crossvalidate", "indicatorkrige", "simulate"])
def test_a_method_for_the_soil_map_is_refused_where_it_is_not_used(algorithm):
    assert "cannot use SOIL_METHOD" in refusal(algorithm, **ZINC, SOIL_METHOD=0)


def test_fitmodel_gives_the_experimental_variogram_on_its_scale():
    given = {**ZINC, "TRANSFORM": 2, "TREND": 2, "DIRECTIONS": "0 90", "CLOUD": TEMPORARY}
    both, alone = run("fitmodel", **given, VARIOGRAM=TEMPORARY), run("variogram", **given)
    for field in ("lag", "semivariance", "pairs", "azimuth"):
        assert_array_equal(both.column(field, "VARIOGRAM"), alone.column(field))
    assert_array_equal(both.column("semivariance", "CLOUD"), alone.column("semivariance", "CLOUD"))

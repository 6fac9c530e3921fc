"""Non-detects through the algorithms."""

import os
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import limits, profiles
from support.runs import point_layer, refusal, run

SAMPLES = limits.censored(limits.land_of(limits.lognormal, 0, 100).samples)
HIDDEN, VALUES = SAMPLES.censoring != 0, SAMPLES.values.round(4)
GIVEN = {"FORMULA": "nugget(0.2) + exponential(2, 150)", "TRANSFORM": 2}


def survey(form="<{}", **columns):
    texts = [(form if hidden else "{}").format(value) for value, hidden in zip(VALUES, HIDDEN)]
    return {"INPUT": point_layer(SAMPLES.points, z=texts, **columns), "FIELD": "z"}


def estimates(**parameters):
    targets = point_layer(SAMPLES.points[:20] + 7)
    return run("krigefeatures", TARGETS=targets, **parameters).column("estimate")


def test_every_notation_gives_the_same_map():
    expected = estimates(**survey(), **GIVEN, BELOW_LIMIT=3)
    beside = {"LIMIT_FIELD": "other"}
    for given in (
        survey("{} U"),
        survey("-{}"),
        survey("{}", other=np.where(HIDDEN, "<", "")) | beside,
        survey("BDL", other=np.where(HIDDEN, VALUES, 0.01)) | beside,
    ):
        assert_allclose(estimates(**given, **GIVEN, BELOW_LIMIT=3), expected)
    assert not np.allclose(estimates(**survey(), **GIVEN), expected, rtol=0.05)


def test_a_formula_keeps_half_the_limit():
    assert_allclose(estimates(**survey(), **GIVEN), estimates(**survey(), **GIVEN, BELOW_LIMIT=0))


def test_a_limit_that_is_presumed_is_named():
    least = VALUES[~HIDDEN].min()
    assert (
        f"read as <{least}" in run("crossvalidate", **survey("ND"), **GIVEN, BELOW_LIMIT=3).warnings
    )
    assert "Dropped, such as ND" in run("crossvalidate", **survey("ND"), **GIVEN).warnings


def test_a_fit_censors_and_its_file_gives_the_same_again(tmp_path):
    path = tmp_path / "model.json"
    fitted = run("crossvalidate", **survey(), OUTPUT_MODEL=path, REPORT=tmp_path / "report.html")
    assert f"taken as censored: {HIDDEN.sum()}" in fitted.log and "only limits" in fitted.report()
    assert fitted.column("censored").sum() == -HIDDEN.sum()
    again = run("crossvalidate", **survey(), MODEL=path)
    assert_allclose(again.column("estimate"), fitted.column("estimate"), rtol=1e-6)


@pytest.mark.long
@pytest.mark.parametrize("algorithm", ["simulate", "indicatorkrige", "disjunctivekrige"])
def test_probabilities_follow_the_unseen_values(algorithm):
    """The threshold lies below the higher limit, and above half of it."""
    threshold = 0.7 * VALUES[HIDDEN].max()
    truth = limits.land_of(limits.lognormal, 0, 100).samples.values
    outputs = {"PROBABILITY": "TEMPORARY_OUTPUT", "CELL_SIZE": 50}
    plain = {"INPUT": point_layer(SAMPLES.points, z=truth), "FIELD": "z"}
    found, wanted = (
        run(algorithm, **each, THRESHOLDS=str(threshold), **outputs).raster("PROBABILITY")
        for each in (survey(), plain)
    )
    assert abs(found.mean() - wanted.mean()) < 0.05
    assert np.corrcoef(found.ravel(), wanted.ravel())[0, 1] > 0.85


def test_horizons_may_be_non_detects(tmp_path):
    horizons = profiles.Land("carbon", 0).survey(25)
    hidden, depths = horizons.values < 5, {"top": horizons.top, "bottom": horizons.bottom}
    layer = point_layer(
        horizons.points, z=horizons.values.clip(5), flag=np.where(hidden, "U", ""), **depths
    )
    given = {"INPUT": layer, "FIELD": "z", "TOP_FIELD": "top", "BOTTOM_FIELD": "bottom"}
    given |= {"LIMIT_FIELD": "flag", "DEPTHS": "0 30 60 100", "CELL_SIZE": 200}
    fitted = run("krigedepth", **given, OUTPUT_MODEL=tmp_path / "model.json")
    assert f"taken as censored: {hidden.sum()}" in fitted.log and fitted.raster()[2].mean() < 5
    assert_allclose(
        run("krigedepth", **given, MODEL=tmp_path / "model.json").raster(),
        fitted.raster(),
        rtol=1e-5,
    )


def test_an_algorithm_that_cannot_censor_says_so():
    assert "cannot take values below" in refusal("compare", **survey(), BELOW_LIMIT=3)


@pytest.mark.skipif("SOILKRIGE_SURVEYS" not in os.environ, reason="needs the real surveys")
def test_dioxin_along_a_highway():
    path = Path(os.environ["SOILKRIGE_SURVEYS"]) / "missouri_dioxin.csv"
    result = run("crossvalidate", INPUT=path, FIELD="TCDD")
    assert "taken as censored: 55" in result.log
    assert 84 < result["COVERAGE"] < 96

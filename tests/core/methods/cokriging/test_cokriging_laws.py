"""Cokriging as a predictor, and what it shares with kriging: area means, ties and even errors."""

import json
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    Barriers,
    FitOptions,
    InputError,
    Kriger,
    Lags,
    ModelError,
    Search,
    fit_cokriging,
)
from soilkrige.core.assessment.cross_validation import validate_as_mapped
from soilkrige.core.data.bounds import bounded
from soilkrige.core.data.transforms import NO_TRANSFORM, make_transform
from soilkrige.core.methods.cokriging.experimental import variogram_matrix
from soilkrige.core.methods.cokriging.model import (
    Coregionalization,
    Variable,
    parse_coregionalization,
)
from support.calibration import BLOCKS, GRID, scores, square
from support.cokriging_calibration import QUICK, calibrate, sensed_land
from support.data import simulated
from support.predictor_laws import SURVEY, PredictorLaws, answers

SENSOR = SURVEY.with_values(SURVEY.values + simulated(120, "exponential(0.5, 100)").values[::-1])
RELATED = "nugget([0.01 0; 0 1]) + exponential([0.64 6.4; 6.4 100], 150)"


class TestCokriging(PredictorLaws):
    transform = "none"

    def fit(self, samples, model=None, shift=(0.0, 0.0)):
        sensor = replace(SENSOR, points=SENSOR.points + shift + 7)
        return fit_cokriging(samples, {"ec": sensor}, model or FitOptions(self.transform, **QUICK))


class TestLognormalCokriging(TestCokriging):
    transform = "ln"


class TestCokrigingOfTiedNormalScores(TestCokriging):
    transform = "normal_score"

    def fit(self, samples, model=None, shift=(0.0, 0.0)):
        return super().fit(samples.with_values(np.maximum(samples.values - 10, 0)), model, shift)


def given(land, formula=RELATED):
    transform = make_transform(land.options.transform, land.samples.values)
    return parse_coregionalization(formula, [Variable("z", transform), Variable("ec")])


@pytest.mark.long(4)
@pytest.mark.parametrize(
    ("name", "error"),
    [("ln", True), ("sqrt, half zeros", False), ("normal score, half zeros", True)],
)
def test_an_unrelated_co_variable_leaves_kriging_as_it_is(name, error):
    land, sensor = sensed_land(name, error, 0, 100)
    model = replace(given(land, RELATED.replace("6.4", "0")), even_errors=error)
    pair = fit_cokriging(land.samples, {"ec": sensor}, model), Kriger(land.samples, model.primary)
    for support in ("point", "block", "polygon"):
        assert_allclose(*(answers(land.predict(each, support)[1]) for each in pair), 1e-5, 1e-6)


@pytest.mark.long
@pytest.mark.parametrize(("name", "error"), [("ln", True), ("normal score, half zeros", False)])
def test_estimates_are_unbiased_and_limits_hold(name, error):
    for bias, coverage in calibrate(name, error, range(12), 100, ("point", "block")).values():
        assert abs(bias) < 5
        assert 85 <= coverage <= 95


def test_a_large_polygon_draws_on_the_readings_across_it():
    land, sensor = sensed_land("ln", False, 0, 700)
    local, whole = (
        fit_cokriging(land.samples, {"ec": sensor}, given(land), search).predict_polygons(
            [square(500, 800)]
        )
        for search in (Search(8), Search())
    )
    assert local.score_variance == pytest.approx(whole.score_variance, rel=0.2)


def test_beneath_ties_the_whole_site_is_left_out():
    land, sensor = sensed_land("normal score, half zeros", False, 0, GRID.cells)
    sensor = sensor.take(sensor.tree.query(land.samples.points)[1])
    cokriger = fit_cokriging(land.samples, {"ec": sensor}, given(land))
    alone = validate_as_mapped(Kriger(land.samples, cokriger.model))
    assert validate_as_mapped(cokriger).mse < 0.7 * alone.mse
    assert cokriger.cross_validate().mse == pytest.approx(alone.mse, rel=0.15)


def test_one_radius_serves_for_all_variables():
    land, sensor = sensed_land("ln", False, 0, 100)
    found = [
        fit_cokriging(land.samples, {"ec": sensor}, given(land), search)
        .leave_one_out(np.arange(3), radii=np.full(3, 90.0))
        .estimate
        for search in (Search(), Search(radius=5000))
    ]
    assert_allclose(*found)


@pytest.mark.parametrize("error", [False, True])
def test_only_a_model_with_even_errors_needs_a_file_of_version_2(error):
    land, sensor = sensed_land("ln", error, 0, 50)
    cokriger = fit_cokriging(land.samples, {"ec": sensor}, land.options)
    assert cokriger.model.even_errors == error
    assert json.loads(cokriger.to_json())["version"] == 1 + error
    assert Coregionalization.from_json(cokriger.to_json()) == cokriger.joint_model


def test_a_model_is_matched_by_name_and_bad_co_variables_are_refused():
    typed = fit_cokriging(SURVEY, {"ec": SENSOR}, RELATED, field="clay")
    swapped = fit_cokriging(SURVEY, {"ec": SENSOR}, typed.joint_model.in_order(["ec", "clay"]))
    assert_allclose(*(each.predict(BLOCKS.centres()).estimate for each in (typed, swapped)))
    assert not any(note.warning for note in swapped.notes)
    renamed = fit_cokriging(SURVEY, {"gamma": SENSOR}, typed.joint_model)
    assert any(note.warning and "in that order" in note.text for note in renamed.notes)
    with pytest.raises(InputError, match="'ec' does not overlap"):
        fit_cokriging(SURVEY, {"ec": replace(SENSOR, points=SENSOR.points + 1e5)})
    with pytest.raises(InputError, match="'ec' cannot be used"):
        fit_cokriging(SURVEY, {"ec": SENSOR.with_values(0 * SENSOR.values)})


@pytest.mark.long(6)
@pytest.mark.parametrize("knowledge", ["covariate", "non-detects", "bounds", "barriers", "bulked"])
def test_what_the_surveyor_knows_leaves_true_limits_and_a_model_that_gives_the_map_again(
    knowledge, tmp_path
):
    land, sensor = sensed_land(
        "sqrt, half zeros" if knowledge == "bounds" else "ln", False, 0, 150, knowledge
    )
    fitted = fit_cokriging(land.samples, {"ec": sensor}, land.options, None, land.covariates)
    fitted.save(tmp_path / "model.json")
    again = fit_cokriging(
        land.samples, {"ec": sensor}, tmp_path / "model.json", None, land.covariates
    )
    truth, found = land.predict(fitted, "point")
    assert_allclose(answers(land.predict(again, "point")[1]), answers(found), 1e-5, 1e-8)
    assert 0.8 < scores(truth, found)[2] < 0.98
    assert found.limits(90)[0].min() >= 0
    assessment = fitted.assess()
    assert assessment.validation.mse < 1.05 * assessment.kriged.mse


def test_no_variogram_of_the_matrix_has_pairs_across_a_barrier():
    middle = np.median(SURVEY.points[:, 0])
    wall = Barriers(SURVEY.points, [[(middle, -1e7), (middle, 1e7)]])
    variables = [replace(SURVEY, barriers=wall), SENSOR]
    own, *others = (each.variograms[0] for each in variogram_matrix(variables, Lags.of(SURVEY)))
    assert [each.pairs.tolist() for each in others] == [own.pairs.tolist()] * 2


def test_a_given_model_is_checked_against_the_samples_and_the_options():
    first = Variable("z", bounded(NO_TRANSFORM, None, float(np.median(SURVEY.values))))
    model = parse_coregionalization(RELATED, [first, Variable("ec")])
    with pytest.raises(InputError, match="outside the minimum and maximum"):
        fit_cokriging(SURVEY, {"ec": SENSOR}, model)
    with pytest.raises(ModelError, match="another transform"):
        fit_cokriging(SURVEY, {"ec": SENSOR}, FitOptions("ln", model=model))


def test_amounts_stay_positive_beside_an_untransformed_co_variable():
    field = simulated(60, "exponential(1, 200)")
    amounts = np.exp(field.values)
    limit = np.quantile(amounts, 0.1)
    samples = replace(field, values=amounts.clip(limit), censoring=-1 * (amounts < limit))
    noise = np.random.default_rng(0).normal(0, 0.05, len(field))
    sensor, options = field.with_values(amounts + noise), FitOptions(**QUICK)
    found = fit_cokriging(samples, {"ec": sensor}, options, co_transform="none")
    assert found.predict(GRID.centres()[::50]).limits(99)[0].min() >= 0


def test_a_skewed_pair_shares_its_scale_and_its_file_gives_the_averaged_map(tmp_path):
    field = simulated(140, "exponential(1, 200)")
    amounts = field.with_values(np.exp(1.2 * field.values))
    noise = np.random.default_rng(0).lognormal(0, 0.2, len(field))
    given = amounts.take(np.arange(40)), {"ec": amounts.with_values(amounts.values * noise)}
    fitted, places = fit_cokriging(*given), GRID.centres()[::50]
    own, other = fitted.joint_model.transforms
    assert own == other != NO_TRANSFORM
    fitted.save(tmp_path / "model.json")
    again = fit_cokriging(*given, tmp_path / "model.json").predict(places)
    assert_allclose(again.summarised(), fitted.predict(places).summarised())
    leading = fit_cokriging(*given, replace(fitted.joint_model, average=())).predict(places)
    assert_allclose(again.score, leading.score)
    assert np.abs(again.estimate / leading.estimate - 1).max() > 0.02

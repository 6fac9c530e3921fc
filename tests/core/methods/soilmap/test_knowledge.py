"""All that a survey may know beside its values works with a soil map, or is refused by name."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    FitOptions,
    InputError,
    Kriger,
    Samples,
    classify_delineations,
    fit_soil_map,
    parse_formula,
)
from soilkrige.core.assessment.folds import Scheme
from support.calibration import GRID, square
from support.predictor_laws import answers
from support.soil_calibration import HALVES, KNOWLEDGE, calibrate_soil_map, soil_land

EXACT, ZONE = [("A", "B", "accurate")], [("A", "B", "inaccurate", -90, 90)]
GIVEN = {
    "none": FitOptions(formula="nugget(0.1) + exponential(2.2, 150)"),
    "ln": FitOptions("ln", formula="nugget(0.01) + exponential(0.16, 150)"),
}
WEST = np.array([(120.0, 90), (300, 390), (300, 410), (430, 800)])


def given(knowledge, displacement=0):
    land = soil_land(KNOWLEDGE[knowledge], displacement, 1, knowledge)
    return land, replace(GIVEN[KNOWLEDGE[knowledge]], minimum=land.options.minimum)


@pytest.mark.long(6)
@pytest.mark.parametrize("method", ["refined", "published", "stratified", "pooled", "standardized"])
@pytest.mark.parametrize("knowledge", ["non-detects", "bounds", "barriers", "errors", "bulked"])
def test_within_a_unit_it_is_plain_kriging_with_the_same_knowledge(knowledge, method):
    land, options = given(knowledge)
    # Bulked samples on the line are of neither soil alone.
    samples = land.samples.take(np.abs(land.samples.points[:, 0] - 500) > 1)
    kriger = fit_soil_map(samples, HALVES, options, method=method, delineations=EXACT)
    alone = Kriger(samples.take(samples.points[:, 0] < 500), kriger.model, kriger.search)
    found = answers(kriger.predict(WEST))[:, :4]
    assert_allclose(found, answers(alone.predict(WEST)), 1e-6, 1e-9)
    bare, plain = Samples(samples.points, samples.values), replace(options, minimum=None)
    without = fit_soil_map(bare, HALVES, plain, method=method, delineations=EXACT).predict(WEST)
    assert not np.allclose(found, answers(without)[:, :4], 0.01)


def test_at_a_non_detect_the_truth_lies_below_the_limit_in_a_zone_too():
    land, options = given("a soil of non-detects", 70)
    below = land.samples.take(land.samples.censoring < 0)
    found = fit_soil_map(land.samples, HALVES, options, delineations=ZONE).predict(below.points)
    assert (np.abs(below.points[:, 0] - 500) < 90).any() and (found.variance > 0).all()
    assert (found.estimate < below.values).all() and (found.limits(99)[1] <= below.values).all()
    assert not found.exceedance([1.001 * below.values[0]]).any()


def test_a_soil_of_non_detects_is_mapped_below_the_limit_with_a_warning():
    land = soil_land("ln", 0, 101, "a soil of non-detects")
    kriger, limit = fit_soil_map(land.samples, HALVES, land.options), land.samples.values.min()
    truth, found = land.predict(kriger, "point")
    poor = GRID.centres()[land.probes, 0] < 500
    # Every sample there is a non-detect, so nothing but a prior keeps the level from receding.
    assert (
        truth[poor].mean() / 2 < found.estimate[poor].mean() and found.estimate[poor].max() < limit
    )
    assert np.mean(found.limits(90)[1][poor] > truth[poor]) > 0.85
    stated = found.exceedance([limit])[poor].mean()
    assert stated == pytest.approx((truth[poor] > limit).mean(), abs=0.03)
    assert any(e.warning and e.text.endswith("too narrow: A.") for e in kriger.notes)


def test_bulked_samples_across_a_sharp_line_do_not_make_it_gradual():
    land = soil_land("none", 0, 101, "bulked")
    assert classify_delineations(land.samples, HALVES).delineations[0].type == "accurate"


def test_a_bulked_sample_across_a_line_misleads_neither_unit():
    points = np.random.default_rng(0).uniform(0, 1000, (60, 2))
    supports = [*points[np.abs(points[:, 0] - 500) > 150], square(np.array((480.0, 500)), 200)]
    values = [*(10 + 40 * (x > 500) for x, _ in supports[:-1]), 0.6 * 10 + 0.4 * 50]
    samples, model = Samples.bulked(supports, values), parse_formula("exponential(2, 150)")
    kriger = fit_soil_map(samples, HALVES, model, delineations=EXACT)
    assert kriger.predict([(450, 500), (550, 500)]).estimate == pytest.approx((10, 50), abs=0.2)
    assert np.abs(kriger.assess().validation.errors).max() < 1.5
    assert any("lie in several units" in note.text for note in kriger.notes)


def test_probabilities_of_exceeding_are_those_of_the_two_soils_and_agree_with_the_limits():
    land = soil_land("ln", 70, 1)
    kriger = fit_soil_map(land.samples, HALVES, GIVEN["ln"], method="published", delineations=ZONE)
    found = kriger.predict([(100, 500), (470, 500), (540, 500)])
    for ends, share in zip(found.limits(80), (0.9, 0.1)):
        assert found.exceedance(ends).diagonal() == pytest.approx(share, abs=1e-4)
    # Between the two soils' values, to exceed is to be of the richer soil.
    assert found.exceedance([np.e])[:, 0] == pytest.approx(found.probabilities[:, 1], abs=0.08)


@pytest.mark.parametrize(
    ("method", "knowledge", "words"),
    [
        ("means", "non-detects", "censored samples"),
        ("means", "bounds", "a minimum or a maximum"),
        ("means", "barriers", "barriers"),
        ("means", "errors", "measurement errors"),
        ("means", "bulked", "bulked samples"),
        ("means", "covariates", "a table of covariates"),
        ("published", "covariates", "a table of covariates"),
    ],
)
def test_what_a_textbook_method_cannot_use_is_refused_by_name(method, knowledge, words):
    land = given(knowledge)[0]
    with pytest.raises(InputError, match=f"The method '.*' cannot take {words}"):
        fit_soil_map(land.samples, HALVES, land.options, method=method)


@pytest.mark.long
@pytest.mark.parametrize("knowledge", [each for each in KNOWLEDGE if "soil" not in each])
def test_prediction_intervals_hold_with_all_else_automatic(knowledge):
    found = calibrate_soil_map(KNOWLEDGE[knowledge], 0, range(2), ["point"], knowledge)
    bias, coverage = found["point"]
    assert abs(bias) < 6 and 83 <= coverage <= 96


@pytest.mark.long(5)
@pytest.mark.parametrize("knowledge", ["non-detects", "bounds", "bulked"])
def test_the_model_file_gives_the_same_map(knowledge, tmp_path):
    land = soil_land(KNOWLEDGE[knowledge], 70, 1, knowledge)
    fitted = fit_soil_map(land.samples, HALVES, land.options)
    fitted.save(tmp_path / "model.json")
    again, places = fit_soil_map(land.samples, HALVES, tmp_path / "model.json"), [*WEST, (510, 300)]
    assert_allclose(answers(again.predict(places)), answers(fitted.predict(places)), 1e-6, 1e-9)


def test_the_assessment_says_whether_the_map_helps():
    land = soil_land("none", 0, 1)
    kriger = fit_soil_map(land.samples, HALVES, GIVEN["none"], delineations=EXACT)
    found = kriger.assess()
    assert "The soil map helps" in found.verdict.summary
    plain = Kriger(land.samples, kriger.model).assess(scheme=Scheme()).validation
    assert found.validation.mse < found.without_map.mse == pytest.approx(plain.mse)
    table = found.compare()
    assert list(table) == ["ordinary", "stratified", "published", "refined"]
    assert table["stratified"]["all"].mse == pytest.approx(found.validation.mse)
    across = {label: [[rings[0][:, ::-1]]] for label, (rings,) in HALVES.items()}
    useless = fit_soil_map(land.samples, across, method="means").assess().verdict
    assert any("does not help" in note.text for note in useless.warnings)

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    FitOptions,
    InputError,
    ModelError,
    Samples,
    fit_disjunctive,
    fit_indicators,
    fit_simulation,
    parse_formula,
)
from support.calibration import square
from support.predictor_laws import GRID, SURVEY, PredictorLaws

THRESHOLDS = (10.0, 10.7)
QUICK = FitOptions(shapes="exponential", anisotropic=False)
GIVEN = parse_formula("nugget(0.1) + exponential(0.9, 200)")


class TestIndicators(PredictorLaws):
    def fit(self, samples, model=None, shift=None):
        return fit_indicators(samples, () if model else THRESHOLDS, model or QUICK)

    def at_the_data(self, predictor):
        return SURVEY.values[SURVEY.tree.query(predictor.samples.points)[1]] > THRESHOLDS[0]


class TestClasses(PredictorLaws):
    def fit(self, samples, model=None, shift=None):
        labels = np.array(["clay", "loam", "sand"])[np.digitize(samples.values, THRESHOLDS)]
        return fit_indicators(samples, model=model or QUICK, classes=labels.tolist())


class TestDisjunctive(PredictorLaws):
    def fit(self, samples, model=None, shift=None):
        return fit_disjunctive(samples, THRESHOLDS, model or QUICK, order=12, calibrate=True)


class TestSimulation(PredictorLaws):
    def fit(self, samples, model=None, shift=None):
        return fit_simulation(samples, THRESHOLDS, model or QUICK, count=40)


def test_limits_at_any_confidence_survive_threads_and_selection():
    kriger, points = fit_disjunctive(SURVEY, THRESHOLDS, GIVEN, order=8), GRID.centres()
    whole = kriger.krige(points)
    joined = kriger.join([kriger.krige(points[:150]), kriger.krige(points[150:])])
    assert_allclose(joined.limits(83), whole.limits(83))
    assert joined.corrections.corrected == whole.corrections.corrected
    assert_allclose(joined.take(np.arange(3)).limits(83), np.array(whole.limits(83))[:, :3])


def test_a_polygon_has_a_share_by_indicators_and_the_chance_of_its_mean_otherwise():
    area, high = [square(500, 600)], [float(np.quantile(SURVEY.values, 0.8))]
    inside = GRID.centres()[(np.abs(GRID.centres() - 500) < 300).all(axis=1)]
    simulation = fit_simulation(SURVEY, high, GIVEN, count=40)
    share = fit_indicators(SURVEY, high, GIVEN).predict_polygons(area).probabilities
    assert share == pytest.approx((simulation.realizations(inside) > high).mean(), abs=0.04)
    for method in (simulation, fit_disjunctive(SURVEY, high, GIVEN)):
        assert method.predict_polygons(area).probabilities < 0.02 < 0.1 < share


@pytest.mark.parametrize(
    "damage", [{"thresholds": ["a", 1]}, {"thresholds": [10]}, {"models": [1, 2]}, {"version": 2}]
)
def test_a_damaged_indicator_file_is_refused(damage, tmp_path):
    document = json.loads(fit_indicators(SURVEY, THRESHOLDS, GIVEN).to_json())
    (tmp_path / "model.json").write_text(json.dumps({**document, **damage}))
    with pytest.raises(ModelError):
        fit_indicators(SURVEY, model=tmp_path / "model.json")


@pytest.mark.parametrize("size", [None, 60])
def test_simulation_takes_the_covariates_that_are_given_for_the_targets(size):
    known = np.random.default_rng(0).normal(size=len(SURVEY))
    samples = Samples(SURVEY.points, SURVEY.values + 5 * known, covariates=known)
    simulation, points = fit_simulation(samples, (), GIVEN, count=40), GRID.centres()[:3]
    found = simulation.predict(points, size, covariates=[-2, 0, 2])
    kriged = simulation.kriger.predict(points, size, covariates=[-2, 0, 2])
    assert_allclose(found.estimate, kriged.estimate, atol=0.5)
    assert np.ptp(found.estimate) > 15


def test_what_a_method_cannot_use_is_refused():
    with pytest.raises(InputError, match="of classes cannot take measurement errors"):
        fit_indicators(Samples(SURVEY.points, SURVEY.values > 10, np.ones(len(SURVEY))))
    with pytest.raises(InputError, match="a label for each"):
        fit_indicators(SURVEY, classes=["a", "b"])
    with pytest.raises(InputError, match="in a plane"):
        fit_simulation(Samples(np.eye(3), [1, 2, 3]))

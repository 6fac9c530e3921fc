"""Bulked samples together with each other kind of knowledge."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    Kriger,
    KrigingModel,
    Samples,
    Scheme,
    fit_kriging,
    fit_simulation,
    leave_one_out,
    make_transform,
    parse_formula,
)
from support.calibration import square
from support.combined import KINDS, MIDDLES, PLOTS, WALL, bulked_land, calibrate


@pytest.fixture(scope="module", params=KINDS)
def fitted(request):
    land = bulked_land(request.param, 10)[0]
    return request.param, land, land.kriger()


@pytest.mark.long(15)
def test_the_map_averages_to_the_samples_and_its_limits_hold(fitted):
    kind, land, kriger = fitted
    samples, means = land.samples, kriger.predict_polygons(PLOTS[::11]).estimate
    observed, slack = samples.observations, 0.2 * samples.values.std()
    assert (observed.low[::11] - slack <= means).all() and (
        means <= observed.high[::11] + slack
    ).all()
    assert 0.7 < leave_one_out(kriger).msdr < 1.4
    truth, found = land.predict(kriger, "point")
    lower, upper = found.limits()
    assert 0.82 <= np.mean((lower <= truth) & (truth <= upper)) <= 0.97
    assert lower.min() >= 0
    if kind == "barrier":
        west, east = kriger.predict([(WALL - 2, 550), (WALL + 2, 550)]).estimate
        assert east - west > 3


@pytest.mark.long
def test_realizations_follow_the_kriging_and_keep_the_means(fitted):
    _, land, kriger = fitted
    simulation = fit_simulation(land.samples, (), kriger.model, None, land.covariates, count=40)
    points = MIDDLES[::3] + 37
    kriged, drawn = kriger.predict(points), simulation.realizations(points)
    deviates = (drawn - kriged.estimate) / np.sqrt(kriged.variance)
    assert abs(deviates.mean()) < 0.1 and 0.8 < deviates.std() < 1.2
    measured = np.flatnonzero(land.samples.observations.sides == 0)[::12]
    means = simulation.realizations(MIDDLES[measured], 60)
    gaps = means - land.samples.values[measured]
    assert np.sqrt(np.mean(gaps**2)) < 0.25 * land.samples.values.std()


@pytest.mark.long
@pytest.mark.parametrize(
    ("kind", "most"), [("non-detects", 1.0), ("linear covariate", 0.7), ("barrier", 0.95)]
)
def test_the_knowledge_lowers_the_error(kind, most):
    ratio, bias, coverage = calibrate(kind, [11, 12])
    assert ratio < most and abs(bias) < 5 and 84 <= coverage <= 95


def test_a_logarithm_of_a_mean_is_lowered_by_half_the_variance_within():
    samples = Samples.bulked([square(np.zeros(2), 100), (300, 0)], [5, 7])
    model = KrigingModel(parse_formula("nugget(0.4)"), make_transform("ln", samples.values))
    assert_allclose(Kriger(samples, model).scores.values, np.log([5, 7]) - [0.2, 0])


def test_covariates_are_averaged_over_each_bulk():
    def covariate(points):
        return (points[:, :1] - 200) ** 2

    samples = Samples.bulked(PLOTS[::7], np.arange(15.0))
    samples = replace(samples, covariates=covariate(samples.points))
    kriger = fit_kriging(samples, parse_formula("exponential(1, 100)"), covariates=covariate)
    assert_allclose(kriger.samples.covariates, covariate(kriger.samples.points) + 60**2 / 12, 1e-3)


def test_the_centre_of_a_censored_bulk_is_no_sample():
    samples = replace(Samples.bulked(PLOTS[:4], [1, 2, 3, 4]), censoring=[-1, 0, 0, 0])
    found = Kriger(samples, parse_formula("exponential(4, 60)")).predict(MIDDLES[0] + [[0], [0.01]])
    assert_allclose(*np.transpose([found.estimate, *found.limits()]), atol=0.01)


def test_folds_of_bulked_samples_use_the_covariates_that_they_bring():
    known = np.random.default_rng(0).normal(size=12)
    supports = [*PLOTS[:8], *(MIDDLES[8:12] + 5)]
    samples = replace(Samples.bulked(supports, 10 + 3 * known), covariates=known)
    kriger = Kriger(samples, parse_formula("nugget(0.1) + exponential(1, 200)"))
    assert kriger.assess(scheme=Scheme("random", 3)).validation.rmse < 1e-6

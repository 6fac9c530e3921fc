"""The one covariance and the one likelihood, against dense textbook algebra."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import null_space
from scipy.spatial.distance import cdist
from scipy.stats import multivariate_normal, truncnorm

from soilkrige.core import Barriers, Samples, parse_formula
from soilkrige.core.data.censoring import beyond, moments_beyond
from soilkrige.core.inference.likelihood import Likelihood
from soilkrige.core.inference.optimum import optimum
from soilkrige.core.kriging.limits import Limits
from soilkrige.core.kriging.system import KrigingSystem
from soilkrige.core.model.covariance import Covariance
from soilkrige.core.model.terms import Between, Term
from soilkrige.core.space.neighbourhoods import Neighbourhoods
from soilkrige.core.space.places import Places
from soilkrige.core.space.supports import Area, Block
from support.calibration import square

RANDOM = np.random.default_rng(0)
SITES = RANDOM.uniform(0, 1000, (100, 2))
WALL = Barriers(SITES, [[(500, -1e5), (500, 1e5)]])
PLOTS = [square(each, 80) if number % 3 else each for number, each in enumerate(SITES[:45])]


def in_time(first, second):
    return np.exp(-np.abs(first.attributes["time"] - second.attributes["time"]) / 2)


def model(vector=(0, 0, 0, 0)):
    """Two variables with a shared nugget, and a term that fades with time."""
    cross = np.array([[1, 0.5 + vector[0]], [0.5 + vector[0], 2]])
    spatial = parse_formula(f"nugget(0.2) + exponential(1, {200 * np.exp(vector[1])})")
    return [
        Term(spatial, (Between("variable", cross),)),
        Term(parse_formula("spherical(0.5, 400)"), (in_time,), weight=np.exp(vector[2])),
        Term(None, (), 0.3 * np.exp(vector[3])),
    ]


def observed(samples):
    rows = np.arange(len(samples))
    known = {"variable": rows * 2 // len(rows), "time": rows % 4.0}
    return replace(samples.observations, places=Places.of(samples.points, **known))


POINTS = Samples(np.vstack([SITES, SITES]), RANDOM.normal(size=200))
BULKS = Samples.bulked(PLOTS, RANDOM.normal(size=45))
SURVEYS = {
    "points": observed(POINTS),
    "barriers": observed(replace(POINTS, barriers=WALL)),
    "bulks": observed(BULKS),
    "bulks and barriers": observed(replace(BULKS, barriers=WALL)),
}


def test_it_is_a_sum_of_products():
    survey = SURVEYS["barriers"]
    lags, known = cdist(survey.points, survey.points), survey.places.attributes
    sills = np.array([[1, 0.5], [0.5, 2]])[np.ix_(known["variable"], known["variable"])]
    near = (lags / 400).clip(max=1)
    fading = np.exp(-np.abs(known["time"][:, None] - known["time"]) / 2)
    whole = sills * (np.exp(-lags / 200) + 0.2 * (lags == 0)) + 0.3
    whole += 0.5 * (1 - 1.5 * near + 0.5 * near**3) * fading
    east = survey.points[:, 0] > 500
    assert_allclose(
        Covariance(model(), survey).matrix(), whole * (east[:, None] == east), atol=1e-9
    )


@pytest.mark.parametrize("name", SURVEYS)
def test_the_likelihood_is_that_of_the_covariance_that_kriges(name):
    survey = SURVEYS[name]
    matrix, ones = Covariance(model(), survey).matrix(), np.ones((len(survey), 1))
    contrasts = null_space(ones.T)
    density = multivariate_normal(cov=contrasts.T @ matrix @ contrasts)
    expected = -2 * density.logpdf(survey.values @ contrasts) + np.log(len(ones))
    found = Likelihood(survey).evaluate(Covariance(model()), np.c_[ones, survey.values])
    # A fit tabulates the means over bulks.
    tolerance = 1e-3 if survey.supports else 1e-9
    assert found.deviance + (len(ones) - 1) * np.log(2 * np.pi) == pytest.approx(
        expected, tolerance
    )


@pytest.mark.parametrize("exact_up_to", [200, 150])
@pytest.mark.parametrize("precisions", [None, np.ones(2)])
@pytest.mark.parametrize("name", ["barriers", "bulks"])
def test_the_slopes_are_those_of_the_deviance(name, precisions, exact_up_to):
    survey = SURVEYS[name]
    likelihood = Likelihood(survey, exact_up_to)
    given = np.c_[np.ones(len(survey)), survey.points[:, 0] / 500, survey.values], None, precisions
    slopes = likelihood.slopes(Covariance(model()), *given)
    for step in 1e-6 * np.eye(4):
        moved = Covariance(model(step))
        change = likelihood.evaluate(moved, *given).deviance - slopes.cost
        assert slopes.change(moved) == pytest.approx(change, rel=2e-3, abs=1e-11)


def test_the_optimum_is_the_mode_under_a_prior():
    survey = SURVEYS["points"]
    likelihood, columns = Likelihood(survey), np.c_[np.ones(200), survey.values]

    def build(vector):
        return Covariance(model(vector)), vector @ vector

    def criterion(covariance):
        return likelihood.slopes(covariance, columns)

    best, least = optimum(criterion, build, [np.zeros(4)], [(-0.9, 0.9)] + [(-5, 5)] * 3, 1e-4)
    for step in (0, *(0.05 * np.eye(4)), *(-0.05 * np.eye(4))):
        covariance, penalty = build(best + step)
        cost = likelihood.evaluate(covariance, columns).deviance + penalty
        assert cost > least if np.any(step) else cost == pytest.approx(least)


@pytest.mark.parametrize("name", SURVEYS)
@pytest.mark.parametrize("polygon", [False, True])
def test_an_area_across_the_wall_is_the_mean_of_its_points(name, polygon):
    survey, centre = SURVEYS[name], np.array([[530.0, 400]])
    covariance, ones = Covariance(model(), survey), np.ones((len(survey), 1))
    system = KrigingSystem(covariance.sites, survey.values, covariance, ones)

    def krige(points, *support):
        targets = Places.of(points, time=np.full(len(points), 1.5))
        everything = Neighbourhoods.shared(np.arange(len(survey)), len(points))
        placed = covariance.place(targets, *support)
        return system.solve(everything, placed, np.ones((len(points), 1)), *support)

    area = Area(square(centre[0], 120), None) if polygon else Block(120)
    whole, points = krige(centre, area), krige(centre + Block(120).nodes_for(15)[0])
    assert whole.estimates[0, 0] == pytest.approx(points.estimates.mean(), abs=0.04)
    assert 0 < whole.variance[0] < points.variance.mean()


def test_an_interval_with_two_ends_is_a_truncated_normal():
    law, shares = truncnorm(-0.75, -0.25, loc=3, scale=2), np.array([0.1, 0.5, 0.9])
    for edge, side in np.array([(2.5, -1), (1.5, 1)]):
        assert_allclose(beyond(3, 2, edge, side, shares, 1), law.ppf(shares))
        assert_allclose(moments_beyond(3, 2, edge, side, 1), law.stats())
    survey = Samples(SITES[:9], np.arange(9.0)).observations
    survey = replace(survey, low=np.r_[1.5, survey.low[1:]], high=np.r_[2.5, survey.high[1:]])
    limits = Limits.settled(survey, lambda *_: (np.array([3.0]), np.array([4.0])))
    precision = 1 / 4 + 1 / limits.pseudo.noise[0]
    mean = (3 / 4 + limits.pseudo.values[0] / limits.pseudo.noise[0]) / precision
    assert_allclose((mean, 1 / precision), law.stats(), rtol=0.02)

"""Laws of kriging from samples that are only limits."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.spatial.distance import cdist
from scipy.stats import norm

from soilkrige.core import (
    FitOptions,
    InputError,
    KrigingModel,
    Samples,
    Search,
    fit_kriging,
    fit_model,
    fit_simulation,
    parse_formula,
)
from soilkrige.core.assessment.cross_validation import leave_one_out
from soilkrige.core.data.transforms import Logarithm
from soilkrige.core.methods.kriging.kriger import Kriger
from support import limits

VARIOGRAM = parse_formula("nugget(0.2) + exponential(2, 150)")
MODEL = KrigingModel(VARIOGRAM, Logarithm())
SAMPLES = limits.censored(limits.land_of(limits.lognormal, 0, 120).samples)
HIDDEN = SAMPLES.take(SAMPLES.censoring != 0)
TARGETS = np.random.default_rng(0).uniform(0, 1000, (40, 2))


def test_it_agrees_with_rejection_sampling():
    points = np.array([(0, 0), (60, 0), (0, 80), (90, 90), (150, 20), (40, 40)], dtype=float)
    covariance = 2 * np.exp(-cdist(points, points) / 150) + 0.2 * np.eye(6)
    pull = covariance[1:, 0] / covariance[0, 0]
    rest = covariance[1:, 1:] - np.outer(pull, covariance[0, 1:])
    draws = np.random.default_rng(0).multivariate_normal(pull * 0.7, rest, 600_000)
    edges, sides = np.array([0, -0.5, 0.3, 0.5]), np.array([-1, -1, -1, 1])
    kept = draws[(sides * (draws[:, :4] - edges) > 0).all(axis=1), 4]
    samples = Samples(points[:5], np.r_[0.7, edges], censoring=np.r_[0, sides])
    found = Kriger(samples, KrigingModel(VARIOGRAM, mean=0.0)).predict(points[5:])
    assert_allclose([found.estimate[0], found.variance[0]], [kept.mean(), kept.var()], atol=0.04)


def test_without_correlation_the_fit_is_that_of_a_censored_normal_sample():
    generator = np.random.default_rng(1)
    samples = limits.censored(
        Samples(generator.uniform(0, 1e3, (300, 2)), generator.normal(9, 2, 300))
    )
    hidden, values = samples.censoring != 0, samples.values

    def cost(guess):
        return -np.where(hidden, norm.logcdf(values, *guess), norm.logpdf(values, *guess)).sum()

    deviation = minimize(cost, [9, 2], method="Nelder-Mead").x[1]
    fitted = fit_model(samples, FitOptions("none", trend=0, shapes="nugget"))
    assert fitted.model.variogram.sill == pytest.approx(deviation**2, rel=0.03)


def test_a_limit_that_says_nothing_changes_nothing():
    measured = SAMPLES.take(SAMPLES.censoring == 0)
    idle = replace(SAMPLES, values=np.where(SAMPLES.censoring, 1e9, SAMPLES.values))
    first, second = (Kriger(each, MODEL).predict(TARGETS) for each in (measured, idle))
    assert_allclose(second.score, first.score, atol=0.01)
    assert_allclose(second.score_variance, first.score_variance, rtol=0.01)


def test_above_mirrors_below_in_any_unit_and_order():
    below = replace(SAMPLES, values=np.log(SAMPLES.values))
    above = replace(below, values=5e4 - 1e3 * below.values, censoring=-below.censoring)
    first = Kriger(below, VARIOGRAM).predict(TARGETS)
    second = Kriger(above.take(np.arange(120)[::-1]), VARIOGRAM.scaled(1e6)).predict(TARGETS)
    assert_allclose((5e4 - second.estimate) / 1e3, first.estimate, atol=1e-4)


def test_a_limit_tells_less_than_a_measurement_and_more_than_nothing():
    cases = SAMPLES.with_values(SAMPLES.values), SAMPLES, SAMPLES.take(SAMPLES.censoring == 0)
    variances = [Kriger(each, MODEL).predict(TARGETS).score_variance for each in cases]
    assert (np.diff(variances, axis=0) > 0).all()


@pytest.mark.parametrize("search", [Search(), Search(12)])
def test_maps_and_realizations_honour_the_samples(search):
    simulation = fit_simulation(SAMPLES, model=MODEL, search=search, count=30)
    found, drawn = simulation.kriger.predict(HIDDEN.points), simulation.realizations(HIDDEN.points)
    assert (found.limits(99)[1] < HIDDEN.values).all() and (found.variance > 0).all()
    assert (drawn <= HIDDEN.values).all()
    assert drawn.mean() == pytest.approx(found.estimate.mean(), rel=0.05)
    measured = SAMPLES.take(SAMPLES.censoring == 0)
    assert_allclose(simulation.kriger.predict(measured.points).estimate, measured.values)


def test_validation_scores_a_limit_beyond_it():
    validation = leave_one_out(Kriger(SAMPLES, MODEL))
    hidden = validation.samples.censoring != 0
    assert (validation.observed[hidden] < validation.samples.values[hidden]).all()
    assert 0.75 < validation.msdr < 1.3


def test_half_censored_surveys_are_calibrated():
    ratio, coverage, *_ = limits.against_half_the_limit(
        range(3), transform="ln", trend=0, anisotropic=False, shapes="exponential"
    )
    assert ratio <= 0.94 and 86 <= coverage <= 94


def test_what_cannot_work_is_refused():
    with pytest.raises(InputError, match="Only 0 of the"):
        fit_kriging(HIDDEN)

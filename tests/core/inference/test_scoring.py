"""Fisher's scoring against scipy's optimisers."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import lsq_linear, minimize

from soilkrige.core import parse_formula
from soilkrige.core.inference.family import Family
from soilkrige.core.inference.likelihood import Likelihood
from soilkrige.core.inference.reml import Reml
from soilkrige.core.inference.scoring import Terms, _best_step, climb
from support.data import simulated

VALUES = np.random.default_rng(0).normal(3, 2, 200)


def normal(vectors):
    """Of a mean and a log variance. Means above 5 are impossible."""
    found = []
    for mean, log_variance in vectors:
        errors = (VALUES - mean) / np.exp(log_variance / 2)
        logarithms = np.full(len(VALUES), log_variance)
        cost = (errors @ errors + logarithms.sum()) / 2
        found.append(Terms(cost, errors, logarithms, np.zeros(0)) if mean <= 5 else None)
    return found


@pytest.mark.parametrize("start", [(0, 0), (-6, 5), (2, -3), (4.9, 1)])
@pytest.mark.parametrize("highest", [9, 2])
def test_a_normal_sample_gives_its_mean_and_variance_within_bounds(start, highest):
    start = np.minimum(start, [highest, 9.0])
    (mean, log_variance), _ = climb(normal, start, *normal([start]), [(-9, highest), (-9, 9)], 1e-8)
    assert mean == pytest.approx(min(VALUES.mean(), highest), abs=1e-3)
    assert np.exp(log_variance) == pytest.approx(np.mean((VALUES - mean) ** 2), rel=1e-3)


def test_the_step_is_the_least_of_its_quadratic_in_the_box():
    random = np.random.default_rng(1)
    for size in random.integers(1, 8, 200):
        rows, wanted = random.normal(size=(size + 1, size)), 3 * random.normal(size=size + 1)
        # Some parameters start on a bound.
        low, high = -random.choice([0, 0.3, 2], size), random.uniform(0.1, 2, size)
        expected = lsq_linear(rows, wanted, (low, high), "bvls", 1e-13, max_iter=100).x
        assert_allclose(_best_step(-rows.T @ wanted, rows.T @ rows, low, high), expected, atol=1e-8)


@pytest.mark.parametrize("restrained", [False, True])
@pytest.mark.parametrize("exact_up_to", [300, 0])
def test_no_simplex_search_improves_on_a_fit(exact_up_to, restrained):
    samples = simulated(220, "nugget(0.2) + exponential(0.8, 120)")
    reml = Reml(
        samples, np.ones((220, 1)), Likelihood(samples.observations, exact_up_to), restrained
    )
    fit = reml.fit(Family(("exponential",)))

    def cost(logarithms):
        formula = "nugget({}) + exponential({}, {})".format(*np.exp(logarithms).tolist())
        return -reml.log_likelihood(parse_formula(formula))

    best = minimize(cost, np.log([0.2, 0.8, 120]), method="Nelder-Mead")
    assert reml.log_likelihood(fit.model) > -best.fun - 0.002

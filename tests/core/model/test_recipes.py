"""The recipes for a new factor and a new kind of observation, as a contributor follows them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Optional

import numpy as np
from numpy.testing import assert_allclose

from soilkrige.core import FitOptions, Kriger, Samples, Search, fit_kriging
from soilkrige.core.inference.family import Family
from soilkrige.core.inference.likelihood import Likelihood
from soilkrige.core.inference.reml import Reml
from support.data import simulated

FORMULA = "nugget(0.1) + exponential(0.9, 200)"
SURVEY = simulated(260, FORMULA)
TARGETS, SURVEY = SURVEY.take(np.arange(160, 260)), SURVEY.take(np.arange(160))


def same_half(first, second):
    return (first.axes[0] > 500) == (second.axes[0] > 500)


class HalvedKriger(Kriger):
    def _covariance_terms(self):
        return [replace(term, factors=(same_half,)) for term in super()._covariance_terms()]


def test_a_new_factor_serves_the_fit_and_the_map():
    likelihood = Likelihood(SURVEY.observations)
    fit = Reml(SURVEY, np.ones((160, 1)), likelihood, factors=(same_half,)).fit(
        Family(("exponential",))
    )
    apart = replace(SURVEY, points=SURVEY.points + (SURVEY.points[:, :1] > 500) * [0, 1e6])
    plain = Reml(apart, np.ones((160, 1)), Likelihood(apart.observations))
    assert_allclose(plain.log_likelihood(fit.model), fit.log_likelihood)
    west = TARGETS.points[TARGETS.points[:, 0] < 450]
    for block in (None, 40):
        ours = HalvedKriger(SURVEY, fit.model).predict(west, block)
        theirs = Kriger(apart, fit.model).predict(west, block)
        assert_allclose([ours.estimate, ours.variance], [theirs.estimate, theirs.variance])


@dataclass(frozen=True, eq=False)
class Classed(Samples):
    """Where `widths` is not zero, the truth lies in a class of that width about the value."""

    widths: Optional[np.ndarray] = None

    def with_values(self, values, errors=None):
        return replace(super().with_values(values, errors), widths=None)

    @cached_property
    def observations(self):
        plain, half = Samples.observations.func(self), 0 if self.widths is None else self.widths / 2
        return replace(plain, low=plain.low - half, high=plain.high + half)


def test_a_new_kind_of_observation_serves_the_fit_and_the_map():
    values, widths = SURVEY.values + 10, 2.0 * (np.arange(160) % 4 > 0)
    middles = np.where(widths, 2 * np.floor(values / 2) + 1, values)
    options = FitOptions("ln", trend=0, anisotropic=False, shapes="exponential")
    classed = fit_kriging(Classed(SURVEY.points, middles, widths=widths), options)
    naive = fit_kriging(Samples(SURVEY.points, middles), options)
    assert classed.model.variogram.nugget < naive.model.variogram.nugget
    for kriger in (classed, Kriger(classed.samples, classed.model, Search(20))):
        lower, upper = kriger.predict(SURVEY.points).limits(99)
        assert (np.abs([lower - middles, upper - middles]) <= widths / 2 + 1e-6).all()
        assert ((upper - lower)[widths > 0] > 0.3).all()
    lower, upper = classed.predict(TARGETS.points).limits()
    assert 0.82 <= np.mean((lower <= TARGETS.values + 10) & (TARGETS.values + 10 <= upper)) <= 0.97

"""Laws of kriging in depth, and its errors against simulated truth."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import FitOptions, Horizons, InputError, ModelError, Search, fit_depth
from soilkrige.core.methods.depth.validation import leave_profiles_out
from support.limits import ZEROS_IN_DEPTH, depth_with_zeros
from support.predictor_laws import PredictorLaws
from support.profiles import INTERVALS, Land, layer_by_layer

TARGETS = np.random.default_rng(0).uniform(0, 1000, (400, 2))


class TestAnInterval(PredictorLaws):
    transform = "none"

    def fit(self, samples, model=None, shift=None):
        """The samples are the topsoil, and half of them have a subsoil."""
        deep = samples.take(samples.values * 1000 % 2 < 1)
        below = 0.7 * deep.values + 0.4 * np.sin(1000 * deep.values)
        top, bottom = np.repeat([(0, 20), (20, 50)], [len(samples), len(deep)], axis=0).T
        points, values = np.vstack([samples.points, deep.points]), np.r_[samples.values, below]
        horizons = Horizons(points, top, bottom, values)
        return fit_depth(horizons, model or FitOptions(self.transform)).interval(0, 20)


class TestALognormalInterval(TestAnInterval):
    transform = "ln"


@pytest.fixture(scope="module")
def land():
    return Land("clay", 1)


@pytest.fixture(scope="module")
def kriger(land):
    return fit_depth(land.survey(60), FitOptions("none"), Search())


def test_a_thick_interval_is_the_mean_of_its_parts(kriger):
    whole, *parts = kriger.predict(TARGETS[:20], [(0, 60), (0, 15), (15, 60)])
    assert_allclose(whole.estimate, (parts[0].estimate + 3 * parts[1].estimate) / 4)


def test_many_places_at_once_equal_one_at_a_time(kriger):
    together, alone = (kriger.predict(each, INTERVALS) for each in (TARGETS, TARGETS[:1]))
    for many, one in zip(together, alone):
        assert_allclose((many.estimate[0], many.variance[0]), (*one.estimate, *one.variance))


def test_leaving_a_profile_out_is_kriging_without_it(kriger):
    horizons = kriger.horizons
    for profile in (3, 30):
        own = horizons.profiles == profile
        without = fit_depth(horizons.take(~own), kriger.model, Search())
        expected = without.predict(horizons.points[own][:1], horizons.intervals[own])
        found = kriger.leave_out(np.array([profile]))
        # How much the mean curve may bend is judged from all profiles.
        assert_allclose(found.estimate, [each.estimate[0] for each in expected], atol=0.05)
        assert_allclose(found.variance, [each.variance[0] for each in expected], rtol=0.01)


def test_shallow_profiles_inform_the_deep_layer():
    """Over several lands, since one has under 20 deep profiles, and the rival may be lucky."""
    deep, errors = INTERVALS[-1:], []
    plain = FitOptions("none", trend=0, anisotropic=False, shapes="exponential", method="reml")
    for land in (Land("clay", seed) for seed in range(1, 5)):
        kriger = fit_depth(land.survey(60), FitOptions("none"), Search())
        ours = kriger.predict(TARGETS, deep)[0].estimate
        rival = layer_by_layer(kriger.horizons, deep, TARGETS, plain)[:, 0]
        errors.append(np.square([ours, rival] - land.means(TARGETS)[:, -1]).mean(axis=1))
    ours, rival = np.mean(errors, axis=0)
    assert ours < 0.9 * rival


def test_the_errors_are_true(land, kriger):
    truth, found = land.measured(land.means(TARGETS)), kriger.predict(TARGETS, INTERVALS)
    lower, upper = np.transpose([each.limits() for each in found], (1, 2, 0))
    assert np.mean((lower <= truth) & (truth <= upper)) == pytest.approx(0.9, abs=0.05)
    assert leave_profiles_out(kriger).msdr == pytest.approx(1, abs=0.2)


def test_the_unit_of_the_values_does_not_matter(kriger):
    horizons = replace(kriger.horizons, values=1000 * kriger.horizons.values)
    scaled = fit_depth(horizons, FitOptions("none"), Search()).predict(TARGETS[:20], INTERVALS)
    for large, small in zip(scaled, kriger.predict(TARGETS[:20], INTERVALS)):
        assert_allclose(large.estimate, 1000 * small.estimate, rtol=1e-3)


def test_what_cannot_be_known_is_refused(kriger, tmp_path):
    with pytest.raises(InputError, match="below the deepest horizon"):
        kriger.predict(TARGETS, [(100, 200)])
    with pytest.raises(InputError, match="too few profiles: 4"):
        fit_depth(kriger.horizons.take(kriger.horizons.profiles < 4))
    path = tmp_path / "model.json"
    path.write_text(kriger.to_json().replace('"noise": [', '"noise": [1,'))
    with pytest.raises(ModelError, match="noise"):
        fit_depth(kriger.horizons, path)


@pytest.mark.long
@pytest.mark.parametrize("minimum", [None, 0])
@pytest.mark.parametrize("name", ZEROS_IN_DEPTH)
def test_zeros_leave_the_estimates_unbiased(name, minimum):
    bias, coverage = depth_with_zeros(name, range(8), FitOptions(minimum=minimum))
    assert abs(bias) < 12 and 85 <= coverage <= 97


def test_a_logarithm_with_a_tiny_offset_is_not_called_informative():
    horizons = Land("clay", 0).survey(40)
    horizons = replace(horizons, values=np.maximum(horizons.values - 34, 0))
    kriger = fit_depth(horizons, FitOptions("ln", offset=0.001, minimum=0))
    validation = leave_profiles_out(kriger)
    assert validation.rmse > horizons.values.std() and validation.explained < 0


def test_roots_of_non_detects_end_at_zero():
    horizons = Land("carbon", 0).survey(30)
    hidden = replace(horizons, values=horizons.values.clip(6), censoring=-1 * (horizons.values < 6))
    assert fit_depth(hidden, FitOptions("sqrt")).model.transform.minimum == 0

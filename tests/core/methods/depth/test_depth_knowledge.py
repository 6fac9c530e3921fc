"""Depth on the one covariance and likelihood, with each kind of knowledge."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    Barriers,
    FitOptions,
    Horizons,
    InputError,
    Samples,
    Search,
    fit_depth,
    fit_stock,
    fit_texture,
)
from soilkrige.core.inference.likelihood import Likelihood
from soilkrige.core.methods.depth.factors import DEPTH, HORIZON
from soilkrige.core.methods.depth.knots import mean_weights
from soilkrige.core.methods.depth.likelihood import ProfileLikelihood
from soilkrige.core.methods.depth.mean import MeanBasis
from soilkrige.core.model.covariance import Covariance
from soilkrige.core.space.places import Places
from soilkrige.core.space.supports import POINT, Block
from support.calibration import square
from support.profile_knowledge import INTERVALS as LAYERS
from support.profile_knowledge import outcomes, surveyed
from support.profiles import Land

PLAIN = Land("clay", 4).survey(24).ordered
WALL = Barriers(PLAIN.sites.points, [[(500, -3000), (500, 4000)]])
AREAS = [square(each, 90) if row % 2 else each for row, each in enumerate(PLAIN.sites.points)]
BULKS = Samples.bulked([AREAS[each] for each in PLAIN.profiles], PLAIN.values)
SURVEYS = {
    "plain": PLAIN,
    "barriers": replace(PLAIN, barriers=WALL).ordered,
    "errors": replace(PLAIN, errors=np.arange(len(PLAIN)) % 3.0).ordered,
    "bulks": Horizons.of(BULKS, PLAIN.top, PLAIN.bottom).ordered,
}
TARGETS = np.random.default_rng(0).uniform(0, 1000, (40, 2))


@pytest.fixture(scope="module")
def model():
    return fit_depth(PLAIN, FitOptions("none")).model


@pytest.mark.parametrize("name", SURVEYS)
def test_the_likelihood_by_profiles_equals_the_general_one(model, name):
    horizons, nudge = SURVEYS[name], 1 + 1e-6
    design = MeanBasis(horizons, horizons.values, np.ones((24, 1)), 0.0).marginal
    given = np.c_[design, horizons.values], horizons.observations.noise, np.ones(design.shape[1])
    terms = [
        replace(each, reach=each.reach * nudge, structure=each.structure.scaled(1, nudge))
        for each in model.terms
    ]
    moved = replace(model, terms=tuple(terms), noise=tuple(nudge * np.array(model.noise)))
    here, there = (Covariance(each.covariance_terms(horizons.knots)) for each in (model, moved))
    fast = ProfileLikelihood(horizons).slopes(here, *given)
    general = Likelihood(horizons.observations)
    before, after = (general.evaluate(each, *given).deviance for each in (here, there))
    assert fast.cost == pytest.approx(before, rel=1e-9)
    assert fast.change(there) == pytest.approx(after - before, rel=1e-3)


@pytest.mark.parametrize("support", [POINT, Block(150)])
@pytest.mark.parametrize("name", SURVEYS)
def test_layers_that_share_a_factorisation_equal_the_general_system(model, name, support):
    """The mean curve is taken as known, as `DepthSystem` estimates it once for all places."""
    horizons, interval = SURVEYS[name], np.array([(10.0, 45.0)])
    kriger = fit_depth(horizons, model, Search(), intervals=[(0, 10), *interval])
    found = kriger.krige(TARGETS, support).by_layer(2)[1]
    terms, curve = model.covariance_terms(horizons.knots), kriger.curves.system.curves[0]
    covariance = Covariance(terms, horizons.observations)
    weights = mean_weights(horizons.knots, interval).repeat(len(TARGETS), axis=0)
    places = Places.of(TARGETS, **{DEPTH: weights, HORIZON: np.full(len(TARGETS), -1)})
    targets = covariance.place(places, support)
    sides = covariance.towards(covariance.sites[:, None, None], targets[:, None], support)[:, :, 0]
    solved = np.linalg.solve(covariance.matrix() + np.diag(horizons.observations.noise), sides)
    left = (weights - solved.T @ horizons.weights) @ curve
    # Noise is a sample's own, and averages out over an area.
    own = Covariance(terms if support.is_point else terms[:-1], horizons.observations)
    variance = own.of_targets(targets, support) - (solved * sides).sum(axis=0)
    assert_allclose(found.estimate, left[:, 0] + horizons.values @ solved, rtol=1e-7)
    assert_allclose(found.variance, variance + (left[:, 1:] ** 2).sum(axis=1), rtol=1e-6)


def test_a_block_astride_a_wall_is_the_mean_of_its_sides(model):
    stepped = replace(SURVEYS["barriers"], values=PLAIN.values + 20 * (PLAIN.points[:, 0] > 500))
    kriger = fit_depth(stepped, FitOptions("ln"), intervals=[(0, 30)])
    whole = kriger.predict([(500, 500)], block_size=200).estimate
    west, east = (
        kriger.predict([(450, 450), (550, 450), (450, 550), (550, 550)], block_size=100)
        .estimate.reshape(2, 2)
        .mean(axis=0)
    )
    assert east - west > 10
    assert whole == pytest.approx((west + east) / 2, rel=0.02)


@pytest.mark.long
@pytest.mark.parametrize("transform", ["none", "ln"])
def test_an_obstacle_has_no_estimate_and_no_share_in_a_block(model, transform):
    centre = max(TARGETS, key=lambda each: PLAIN.sites.tree.query(each)[0])
    pond = Barriers(PLAIN.sites.points, polygons=square(centre, 60))
    kriger = fit_depth(replace(PLAIN, barriers=pond), FitOptions(transform), intervals=[(0, 30)])
    assert np.isnan(kriger.predict([centre]).estimate).all()
    assert np.isfinite(kriger.predict([centre], block_size=200).limits()).all()


def test_a_bulked_horizon_is_the_mean_of_the_map_over_its_land(model):
    horizons = SURVEYS["bulks"]
    row = np.flatnonzero(horizons.supports.bulked)[0]
    quiet = replace(model, noise=(1e-3,) * len(model.noise))
    kriger = fit_depth(horizons, quiet, Search(), intervals=horizons.intervals[[row]])
    found = kriger.predict_polygons([horizons.supports.areas[row]])
    assert found.estimate == pytest.approx(horizons.values[row], abs=0.1)
    assert kriger.predict(horizons.points[[row]]).variance > 20 * found.variance


def test_a_horizon_with_an_error_is_not_passed_through(model):
    horizons = SURVEYS["errors"]
    kriger = fit_depth(horizons, model)
    for row in (0, 2):
        (found,) = kriger.predict(horizons.points[[row]], horizons.intervals[[row]])
        exact = np.isclose(found.estimate, horizons.values[row]) and found.variance == 0
        assert exact == (horizons.errors[row] == 0)


def test_a_stock_carries_the_errors_of_its_contents():
    content = Horizons(TARGETS, [0] * 40, [30] * 40, 20 + TARGETS[:, 0] / 100, errors=[4.0] * 40)
    # 2 g/kg in 30 cm of 1.2 g/cm³.
    assert_allclose(np.sqrt(fit_stock(content, 1.2).samples.errors), 7.2)


def test_a_layer_that_is_nearly_all_non_detects_has_wide_limits():
    land, intervals = Land("carbon", 0), np.array([(0, 15), (15, 40), (40, 80)])
    values = land.means(TARGETS, intervals).ravel()
    limit, depths = np.quantile(values, 0.45), np.tile(intervals, (40, 1)).T
    hidden = Horizons(
        TARGETS.repeat(3, 0), *depths, values.clip(limit), censoring=-1 * (values < limit)
    )
    places = land.random.uniform(0, 1000, (200, 2))
    lower, upper = fit_depth(hidden).predict(places, intervals)[2].limits()
    truth = land.means(places, intervals)[:, 2]
    assert np.mean((lower <= truth) & (truth <= upper)) > 0.6


def test_an_interval_that_no_profile_sampled_is_mapped_and_assessed(model):
    gapped = PLAIN.take((PLAIN.bottom < 15) | (PLAIN.top > 25))
    kriger = fit_depth(gapped, model, intervals=[(16, 24)])
    assert np.isfinite(kriger.predict(TARGETS).estimate).all()
    assert kriger.assess().validation.count == len(gapped)


@pytest.mark.long
@pytest.mark.parametrize(
    "case",
    [("depth", "covariates"), ("stock", "covariates"), ("texture", "barriers"), ("depth", "bulks")],
)
def test_knowledge_improves_the_map_and_leaves_its_limits_true(case):
    ratio, _, coverage = outcomes(*case, range(2))
    assert ratio < 1
    assert coverage[0] == pytest.approx(90, abs=6)


def test_a_skewed_property_on_its_bound_keeps_the_mean_of_its_horizons(tmp_path):
    horizons, targets = surveyed("bounds", 50_006)
    kriger = fit_depth(horizons, FitOptions(minimum=0), intervals=LAYERS)
    assert kriger.model.transform.name == "ln"
    held = kriger.leave_out(np.arange(60)).estimate
    assert held.mean() == pytest.approx(horizons.values.mean(), rel=1e-3)
    found = kriger.predict(targets).estimate
    whole = kriger.interval(0, 80).predict(targets).estimate
    assert whole == pytest.approx(found.reshape(-1, 3) @ np.diff(LAYERS)[:, 0] / 80)
    (tmp_path / "model.json").write_text(kriger.model.to_json(), "utf-8")
    again = fit_depth(horizons, tmp_path / "model.json", intervals=LAYERS)
    assert again.predict(targets).estimate == pytest.approx(found)


@pytest.mark.parametrize(
    ("fit", "name"),
    [
        (lambda: fit_depth(PLAIN, FitOptions(trend=1)), "trend"),
        (lambda: fit_depth(PLAIN, FitOptions(formula="linear(1)")), "formula"),
        (lambda: fit_texture(SURVEYS["errors"], PLAIN.values, 80 - PLAIN.values), "errors"),
        (
            lambda: fit_texture(PLAIN.points, PLAIN.values, 0 * PLAIN.values, intervals=[]),
            "intervals",
        ),
    ],
)
def test_what_cannot_be_used_is_refused_by_name(fit, name):
    with pytest.raises(InputError, match=f"cannot use {name}"):
        fit()

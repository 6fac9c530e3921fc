"""Kriging by blended patches: its laws, and its agreement with plain systems."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from soilkrige.core import (
    Barriers,
    Grid,
    InputError,
    Kriger,
    KrigingModel,
    Samples,
    Search,
    choose_search,
    fit_cokriging,
    fit_kriging,
    parse_formula,
)
from soilkrige.core.kriging.patched import inverse_factors
from soilkrige.core.model.covariance import Covariance
from soilkrige.core.runtime import SILENT
from soilkrige.core.space.neighbourhoods import ABSENT
from soilkrige.core.space.supports import POINT, Block
from support import layouts
from support.data import gaussian_field

FORMULA = "nugget(0.1) + spherical(1, 300)"
PATCHES = Search(40, patches=True)
TARGETS = np.random.default_rng(3).uniform(0, 1000, (150, 2))
LAYOUTS = {
    "scattered": lambda random: layouts.scattered(random, 420),
    "grid": lambda random: layouts.grid(random, 48),
    "tracks": lambda random: layouts.tracks(random, 200, 10),
    "clusters": lambda random: layouts.clusters(random, 12, 36),
}


@cache
def survey(layout="scattered", formula=FORMULA):
    random = np.random.default_rng(0)
    points = LAYOUTS[layout](random)
    return Samples(points, gaussian_field(points, formula, random))


SAMPLES = survey()


@cache
def walled():
    return Barriers(SAMPLES.points, polygons=[[[(300, 300), (420, 300), (420, 420), (300, 420)]]])


def results(prediction):
    return np.array([prediction.estimate, prediction.variance])


def one_by_one(kriger, found, targets, drift, support=POINT):
    """The blend of plain systems, each without the samples that are dropped."""
    rows = np.arange(len(found.sets))
    parts = found.apart(rows), targets[found.targets], drift[found.targets]
    return kriger.system.solve(*parts, support).blended(found)


def test_it_is_the_automatic_search_unless_the_search_is_for_each_place():
    model = KrigingModel(parse_formula(FORMULA))
    assert fit_kriging(SAMPLES, model).search == PATCHES
    for asked in (Search(radius=200), Search(octants=True)):
        assert choose_search(SAMPLES, model, asked)[0] == replace(asked, neighbours=32)
    with pytest.raises(InputError, match="radius"):
        replace(PATCHES, radius=200)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("formula", [FORMULA, "exponential(1, 200)", "nugget(1) + linear(0.01)"])
def test_it_passes_through_the_samples(layout, formula):
    samples = survey(layout)
    found = Kriger(samples, parse_formula(formula), PATCHES).predict(samples.points)
    assert_allclose(found.estimate, samples.values, atol=1e-9)
    assert_array_equal(found.variance, 0)


def true_variance(kriger):
    """Of the error of its weights, from the semivariances alone."""
    found, ones = kriger.finder.find(TARGETS), np.ones((len(TARGETS), 1))
    solution = kriger.system.solve(found, TARGETS, ones, weights=True)
    used, weights = found.weight_matrix(solution.weights)
    weights, points = weights.toarray(), kriger.samples.points[used]
    estimates = weights @ kriger.samples.values[used]
    assert_allclose(estimates, kriger.predict(TARGETS).estimate, atol=2e-5)
    among, towards = (
        kriger.model.variogram.semivariance(*(each[:, None] - points).transpose(2, 0, 1))
        for each in (points, TARGETS)
    )
    return ((2 * towards - weights @ among) * weights).sum(axis=1)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_it_errs_less_than_the_24_nearest_and_a_little_less_than_it_states(layout):
    samples, model = survey(layout), parse_formula(FORMULA)
    patched = Kriger(samples, model, choose_search(samples, KrigingModel(model))[0])
    ours, theirs = true_variance(patched), true_variance(Kriger(samples, model, Search(24)))
    least, stated = (each.predict(TARGETS).variance for each in (Kriger(samples, model), patched))
    assert np.mean(ours / least - 1) < 0.9 * np.mean(theirs / least - 1)
    assert (stated >= ours * (1 - 1e-5)).all()
    assert (stated / ours).mean() < (1.02 if layout in ("tracks", "clusters") else 1.002)


def test_it_leaves_no_steps():
    line = np.column_stack([np.linspace(300, 600, 3000), np.full(3000, 480.3)])
    exact, patched, nearest = (
        Kriger(SAMPLES, parse_formula(FORMULA), search).predict(line).estimate
        for search in (Search(), PATCHES, Search(32))
    )
    ours, theirs = (np.abs(np.diff(each - exact)).max() for each in (patched, nearest))
    assert ours < theirs / 20


@pytest.mark.parametrize("block", [None, 30])
def test_a_place_has_its_estimate_whatever_else_is_asked_for(block):
    cells = Grid.covering((300, 300, 600, 600), 6).centres()
    whole = results(Kriger(SAMPLES, parse_formula(FORMULA), PATCHES).predict(cells, block))
    for rows in (np.arange(0, 2500, 97), np.arange(1000, 1500), np.array([1321])):
        others = np.vstack([cells[rows], (1e9, -1e9)])
        part = Kriger(SAMPLES, parse_formula(FORMULA), PATCHES).predict(others, block)
        assert np.isfinite(results(part)).all()
        assert_allclose(results(part)[:, :-1], whole[:, rows], rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("layout", ["grid", "tracks"])
def test_it_is_unchanged_by_translation_and_the_order_of_the_samples(layout):
    samples, shift = survey(layout), np.array([500_000.1, 6_700_000.7])
    order = np.random.default_rng(1).permutation(len(samples))
    moved = replace(samples, points=samples.points + shift).take(order)
    found = Kriger(moved, parse_formula(FORMULA), PATCHES).predict(TARGETS + shift)
    expected = Kriger(samples, parse_formula(FORMULA), PATCHES).predict(TARGETS)
    assert_allclose(results(found), results(expected), atol=2e-5)


@pytest.mark.parametrize(
    "formula",
    [
        FORMULA,
        "exponential(1, 5000)",
        "nugget(1e-6) + gaussian(1, 100)",
        "nugget(0.004) + gaussian(1, 100)",
        "nugget(0.01) + matern(1, 60, 2.2, azimuth=30, ratio=0.5)",
        "nugget(1e-31) + spherical(1e-30, 300)",
    ],
)
def test_single_precision_agrees_with_double(formula, monkeypatch):
    samples = survey("scattered", formula)
    targets = np.vstack([TARGETS, samples.points[:20] + 1e-5, samples.points[:20] + 0.5])
    found = Kriger(samples, parse_formula(formula), PATCHES).predict(targets)
    monkeypatch.setattr(Covariance, "sill_in_single", lambda *_: 0.0)
    double = Kriger(samples, parse_formula(formula), PATCHES).predict(targets)
    assert (np.abs(found.estimate - double.estimate) <= 1e-3 * np.sqrt(double.variance)).all()
    assert_allclose(found.variance, double.variance, 1e-3)


@pytest.mark.parametrize("support", [POINT, Block(40)])
@pytest.mark.parametrize(
    ("formula", "trend", "walls"),
    [(FORMULA, 0, False), (FORMULA, 2, True), ("nugget(1) + power(0.01, 1.3)", 1, False)],
)
def test_it_is_the_blend_of_plain_systems(formula, trend, walls, support):
    barriers = walled() if walls else None
    model = KrigingModel(parse_formula(formula), trend=trend)
    kriger = Kriger(replace(SAMPLES, barriers=barriers), model, PATCHES)
    found, drift = kriger.finder.find(TARGETS), kriger.constraints(kriger.drift_at(TARGETS))
    ours = kriger.system.solve(found, TARGETS, drift, support)
    plain = one_by_one(kriger, found, TARGETS, drift, support)
    for name in ("estimates", "variance", "multiplier"):
        assert_allclose(getattr(ours, name), getattr(plain, name), 1e-4, 1e-4)


@pytest.mark.parametrize("layout", ["scattered", "clusters"])
@pytest.mark.parametrize("formula", [FORMULA, "nugget(1) + linear(0.01)"])
def test_left_out_samples_are_kriged_by_the_patches_of_the_map(layout, formula):
    kriger = Kriger(survey(layout), parse_formula(formula), PATCHES)
    points, chosen = kriger.samples.points, np.arange(0, len(kriger.samples), 3)
    mapped, found = (
        kriger.finder.find(points[chosen]),
        kriger.finder.find(points[chosen], SILENT, chosen),
    )
    for name in ("members", "sets", "targets", "shares"):
        assert_array_equal(getattr(found, name), getattr(mapped, name))
    assert_array_equal(found.members[found.sets][found.dropped], chosen[found.targets])
    ones = np.ones((len(chosen), 1))
    kriger.predict(TARGETS)  # Some patches are then remembered, and others not.
    plain, ours = one_by_one(kriger, found, points[chosen], ones), kriger.leave_one_out(chosen)
    assert_allclose(ours.estimate, plain.estimates[:, 0] + kriger.level(ones), atol=1e-9)
    assert_allclose(ours.variance, plain.variance, 1e-9)
    assert_allclose(ours.multiplier, plain.multiplier, atol=1e-9)


@pytest.mark.parametrize("layout", ["tracks", "clusters"])
def test_leaving_out_a_circle_is_like_a_map_made_without_it(layout):
    kriger = fit_kriging(survey(layout), parse_formula(FORMULA))
    points, chosen = kriger.samples.points, np.arange(0, len(kriger.samples), 30)
    radii = np.linspace(1, 200, len(chosen))
    found = kriger.finder.find(points[chosen], SILENT, chosen, radii)
    sets = found.apart(np.arange(len(found.sets)))
    for members, target in zip(sets.members[sets.sets], found.targets):
        lags = points[members[members != ABSENT]] - points[chosen[target]]
        assert len(lags) >= 32
        assert np.linalg.norm(lags, axis=1).min() >= radii[target]
    anew = np.hstack(
        [
            results(kriger.refitted(kriger.samples.take(far)).predict(points[[site]]))
            for site, radius in zip(chosen, radii)
            for far in [np.linalg.norm(points - points[site], axis=1) >= radius]
        ]
    )
    ours = kriger.leave_one_out(chosen, radii=radii)
    # The two have other patches, and each lies about a fifth of a standard error off one system.
    assert np.mean((ours.estimate - anew[0]) ** 2 / anew[1]) < 0.1
    assert np.mean(ours.variance / anew[1]) == pytest.approx(1, abs=0.02)


def test_a_closed_barrier_keeps_each_side_to_its_own_samples():
    inside = ((SAMPLES.points > 300) & (SAMPLES.points < 420)).all(axis=1)
    samples = Samples(SAMPLES.points, SAMPLES.values + 30 * inside, barriers=walled())
    kriger = Kriger(samples, parse_formula(FORMULA), PATCHES)
    found = kriger.predict([(305, 305), (415, 360), (295, 305), (425, 360)]).estimate
    assert_allclose(found, [30, 30, 0, 0], atol=4)
    assert_allclose(kriger.predict(samples.points).estimate, samples.values, atol=1e-9)


def test_small_blocks_have_the_covariances_of_the_full_rule():
    model, block = parse_formula("spherical(1, 400)"), Block(20)
    lags = np.random.default_rng(0).normal(size=(2, 2000)) * np.geomspace(5, 300, 2000)
    found = block.towards(model, *lags.astype(np.float32))
    assert_allclose(found, block.towards(model, *lags), atol=1e-3 * block.within(model))


def test_singular_patches_are_remedied_and_reported():
    kriger = Kriger(survey("tracks"), parse_formula("gaussian(1, 900)"), PATCHES)
    assert any("singular" in text for text in kriger.predict(TARGETS[:20]).events)


@pytest.mark.parametrize("size", [1, 8, 21])
def test_inverse_factors_equal_numpy(size):
    roots = np.random.default_rng(size).normal(size=(5, size, size + 3))
    matrices = roots @ roots.transpose(0, 2, 1)
    expected = np.linalg.inv(np.linalg.cholesky(matrices))
    matrices[3] *= -1
    inverses, sound = inverse_factors(np.tril(matrices))
    assert sound.tolist() == [True, True, True, False, True]
    assert_allclose(inverses[sound], expected[sound], atol=1e-9)


def test_cokriging_by_patches_is_exact_and_near_one_system():
    random = np.random.default_rng(1)
    points = random.uniform(0, 1000, (860, 2))
    common, own = gaussian_field(points, "spherical(1, 300)", random, 2).T
    noise = random.normal(0, 0.1**0.5, (2, 860))
    samples = Samples(points[:100], (0.8 * common + 0.6 * own + noise[0])[:100])
    sensor = {"v": Samples(points[50:], (common + noise[1])[50:])}
    model = "nugget([0.1 0; 0 0.1]) + spherical([1 0.8; 0.8 1], 300)"
    patched, nearest, whole = (
        fit_cokriging(samples, sensor, model, search) for search in (None, Search(24), Search())
    )
    assert patched.search.patches
    assert_allclose(patched.predict(samples.points).estimate, samples.values, atol=1e-9)
    exact = whole.predict(TARGETS).estimate
    ours, theirs = (np.std(each.predict(TARGETS).estimate - exact) for each in (patched, nearest))
    assert ours < theirs
    ours, theirs = patched.cross_validate(), whole.cross_validate()
    assert ours.mse == pytest.approx(theirs.mse, rel=0.1)

"""Validation at the map's distances tells the map's true error."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import Kriger, KrigingModel, Samples, Search, leave_one_out, parse_formula
from soilkrige.core.assessment.area import surveyed_places
from soilkrige.core.assessment.cross_validation import validate_as_mapped
from soilkrige.core.assessment.matching import match_distances
from soilkrige.core.data.transforms import Logarithm
from support import layouts
from support.data import gaussian_field

TURNED = "nugget(0.1) + exponential(1, 200, azimuth=30, ratio=0.4)"


def sites(points):
    return Samples(points, np.zeros(len(points)))


@pytest.mark.parametrize(
    ("formula", "trend", "search"),
    [
        (TURNED, 0, Search()),
        (TURNED, 1, Search()),
        ("nugget(0.1) + linear(0.01)", 0, Search()),
        (TURNED, 0, Search(12)),
        (TURNED, 0, Search(12, elliptical=True)),
        (TURNED, 0, Search(16, octants=True)),
        (TURNED, 0, Search(radius=450)),
    ],
)
def test_leaving_out_a_radius_equals_kriging_without_those_samples(formula, trend, search):
    generator = np.random.default_rng(0)
    points = layouts.clusters(generator, 12, 6)
    samples = Samples(points, generator.lognormal(size=72), generator.uniform(0, 0.01, 72))
    model = replace(KrigingModel(parse_formula(formula), trend=trend), transform=Logarithm())
    kriger = Kriger(samples, model, search)
    samples, chosen = kriger.samples, np.arange(0, 72, 5)
    radii = np.r_[0, generator.uniform(0, 200, len(chosen) - 1)]
    found = kriger.leave_one_out(chosen, radii=radii)
    for row, (place, radius) in enumerate(zip(samples.points[chosen], radii)):
        rest = samples.take(np.hypot(*(samples.points - place).T) > radius)
        expected = Kriger(rest, model, search).predict([place])
        assert_allclose(found.estimate[row], expected.estimate[0], rtol=1e-6)
        assert_allclose(found.variance[row], expected.variance[0], rtol=1e-6)


def test_neighbours_that_alone_carry_a_drift_term_leave_no_estimate():
    points = layouts.clusters(np.random.default_rng(0), 8, 5)
    inside = (np.arange(40) < 5).astype(float)
    model = KrigingModel(parse_formula(TURNED), covariates=("inside",))
    kriger = Kriger(Samples(points, points[:, 0], covariates=inside), model)
    found = kriger.leave_one_out(np.arange(40), radii=np.full(40, 70.0))
    assert (np.isnan(found.estimate) == (kriger.samples.covariates[:, 0] == 1)).all()


@pytest.mark.parametrize("layout", [layouts.scattered, layouts.grid])
def test_random_and_gridded_samples_are_left_out_one_at_a_time(layout):
    for seed in range(5):
        generator = np.random.default_rng(seed)
        points = layout(generator)
        kriger = Kriger(Samples(points, generator.normal(size=len(points))), parse_formula(TURNED))
        assert (validate_as_mapped(kriger).errors == leave_one_out(kriger).errors).all()


@pytest.mark.long(3)
@pytest.mark.parametrize(
    ("layout", "reach", "search"),
    [
        (layouts.pairs, 15, Search()),
        (layouts.tracks, 100, Search()),
        (layouts.tracks, 100, Search(40, spread=100)),
        (layouts.clusters, 60, Search(32)),
    ],
)
def test_the_claimed_error_is_the_true_one(layout, reach, search):
    generator, formula = np.random.default_rng(100), f"nugget(0.05) + exponential(1, {reach})"
    points = layout(generator)
    places = surveyed_places(sites(points))[:300]
    squares = []
    for field in gaussian_field(np.vstack([points, places]), formula, generator, 6).T:
        kriger = Kriger(Samples(points, field[: len(points)]), parse_formula(formula), search)
        true = np.mean((kriger.predict(places).estimate - field[len(points) :]) ** 2)
        squares.append([true, validate_as_mapped(kriger, places).mse, leave_one_out(kriger).mse])
    true, claimed, plain = np.sqrt(np.mean(squares, axis=0))
    assert claimed == pytest.approx(true, rel=0.1)
    assert plain < 0.8 * true


def test_targets_beside_the_tracks_need_no_matching():
    points = layouts.tracks(np.random.default_rng(0))
    assert match_distances(sites(points), None, 1000)
    assert match_distances(sites(points), points + np.array([3, 0]), 1000) is None


def test_the_land_between_two_farms_was_not_surveyed():
    points = layouts.scattered(np.random.default_rng(0), 300)
    points[150:] += 4000
    cells = layouts.lattice(*[np.arange(0, 5000, 40)] * 2)
    assert match_distances(sites(points), cells, 300) is None


def test_the_land_between_two_tracks_was():
    points = layouts.tracks(np.random.default_rng(0), 1000)
    assert np.median(match_distances(sites(points), None, 300).radii) > 150


def test_folds_keep_the_matched_distances():
    samples = sites(layouts.tracks(np.random.default_rng(0), 50, 4))
    splits = match_distances(samples, None, 10_000).splits(160)
    distances = np.concatenate([rest.tree.query(held.points)[0] for rest, held in splits])
    wanted = samples.tree.query(surveyed_places(samples))[0]
    assert distances.mean() == pytest.approx(wanted.mean(), rel=0.15)

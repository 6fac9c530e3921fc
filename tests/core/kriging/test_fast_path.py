"""The batched solver and the patch search give what one plain system for each cell gives."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from soilkrige.core import Grid, Kriger, KrigingModel, Samples, Search, leave_one_out, parse_formula
from soilkrige.core.space.neighbourhoods import ABSENT
from soilkrige.core.space.search import Finder
from support.data import simulated
from support.textbook import nearest, plain_kriging

FORMULAS = [
    "nugget(0.1) + spherical(1, 300)",
    "exponential(1, 150, azimuth=30, ratio=0.4) + spherical(0.3, 80)",
    "nugget(0.2) + linear(0.004)",
    "power(0.001, 1.6)",
    "nugget(0.05) + matern(1, 90, 0.8) + spherical(0.5, 400, azimuth=70, zonal=true)",
]
SAMPLES = simulated(250, FORMULAS[0])
CELLS = Grid.covering((-100, 300, 500, 700), 5).centres()
PROBES = np.arange(0, len(CELLS), 61)


def polynomial(degree):
    def columns(points):
        x, y = (points / 1000).T
        return np.column_stack([x**0, x, y, x * x, x * y, y * y][: (1, 3, 6)[degree]])

    return columns


def assert_same(prediction, expected, chosen=...):
    found = [prediction.score, prediction.score_variance, prediction.multiplier]
    assert_allclose(np.array(found)[:, chosen], expected, rtol=1e-7, atol=1e-8)


@pytest.mark.long(19)
@pytest.mark.parametrize("formula", FORMULAS)
@pytest.mark.parametrize(
    ("count", "radius"), [(24, None), (1, None), (0, None), (0, 90), (12, 110), (100, None)]
)
def test_cells_equal_the_plain_solver(formula, count, radius):
    model = parse_formula(formula)
    prediction = Kriger(SAMPLES, model, Search(count, radius=radius)).predict(CELLS)
    choose = nearest(SAMPLES, count or None, radius or np.inf)
    expected = plain_kriging(SAMPLES, model, CELLS[PROBES], choose)
    expected[2] = np.nan_to_num(expected[2])
    assert_same(prediction, expected, PROBES)


@pytest.mark.long(3)
@pytest.mark.parametrize("formula", FORMULAS[:3])
@pytest.mark.parametrize("degree", [1, 2])
@pytest.mark.parametrize("count", [0, 40])
def test_trend_and_measurement_error_equal_the_plain_solver(formula, degree, count):
    samples = replace(SAMPLES, errors=np.linspace(0, 0.5, len(SAMPLES)))
    model = parse_formula(formula)
    cells = CELLS[PROBES][CELLS[PROBES, 0] > 50]
    prediction = Kriger(samples, KrigingModel(model, trend=degree), Search(count)).predict(cells)
    choose = nearest(samples, count or None)
    assert_same(prediction, plain_kriging(samples, model, cells, choose, polynomial(degree)))


@pytest.mark.parametrize("formula", FORMULAS[:4])
@pytest.mark.parametrize(("count", "degree"), [(0, 0), (0, 1), (16, 0)])
def test_leave_one_out_equals_leaving_each_out(formula, count, degree):
    samples = replace(SAMPLES, errors=np.linspace(0, 0.2, len(SAMPLES))).take(np.arange(70))
    model = parse_formula(formula)
    validation = leave_one_out(Kriger(samples, KrigingModel(model, trend=degree), Search(count)))
    sites, expected = validation.samples, []
    for left in range(len(sites)):
        rest = sites.take(np.arange(len(sites)) != left)
        choose = nearest(rest, count or None)
        expected.append(
            plain_kriging(rest, model, sites.points[[left]], choose, polynomial(degree))
        )
    assert_same(validation.prediction, np.hstack(expected))


def test_a_system_of_several_panels_equals_the_plain_solver():
    samples, model = simulated(700, FORMULAS[0]), parse_formula("nugget(0.1) + spherical(1, 100)")
    targets = np.random.default_rng(1).uniform(700, 1000, (5, 2))
    assert_same(Kriger(samples, model).predict(targets), plain_kriging(samples, model, targets))


@pytest.mark.parametrize("seed", range(6))
def test_patch_search_is_exact_among_clusters_and_far_outside(seed):
    random = np.random.default_rng(seed)
    centres = random.uniform(0, 1000, (8, 2))
    points = np.vstack(
        [random.normal(centre, random.uniform(2, 80), (60, 2)) for centre in centres]
    )
    cells = Grid.covering((-500, -500, 1500, 1500), 16).centres()
    cells = cells[random.random(len(cells)) < 0.8] if seed % 2 else cells
    found = Finder(points, Search(5 + 7 * seed)).find(cells)
    expected = Samples(points, np.zeros(480)).tree.query(cells, 5 + 7 * seed)[1]
    assert_array_equal(found.members[found.sets], np.sort(expected, axis=1))


def test_ties_on_a_grid_fall_the_same_way_in_patches_and_alone():
    points = Grid.covering((0, 0, 400, 400), 20).centres()
    cells = Grid.covering((-1, -1, 201, 201), 2).centres()
    finder = Finder(points, Search(10))
    together = finder.find(cells)
    for cell in range(0, len(cells), 35):
        assert_array_equal(
            finder.find(cells[[cell]]).members[0], together.members[together.sets[cell]]
        )


def test_octants_give_the_nearest_of_each():
    found = Finder(SAMPLES.points, Search(16, octants=True)).find(CELLS[PROBES])
    for target, members in zip(CELLS[PROBES], found.members[found.sets]):
        east, north = (SAMPLES.points - target).T
        order = np.argsort(np.hypot(east, north))
        octants = (np.degrees(np.arctan2(east, north)) % 360 // 45)[order]
        expected = np.concatenate([order[octants == each][:2] for each in range(8)])
        assert set(members[members != ABSENT]) == set(expected)


def test_elliptical_search_ranks_by_the_models_distance():
    model = parse_formula("spherical(1, 400, azimuth=60, ratio=0.3)")

    def choose(target):
        distances = model.structures[0].distance(*(SAMPLES.points - target).T)
        return [each for each in np.argsort(distances)[:12] if distances[each] <= 350]

    prediction = Kriger(SAMPLES, model, Search(12, radius=350, elliptical=True)).predict(CELLS)
    assert_same(prediction, plain_kriging(SAMPLES, model, CELLS[PROBES], choose), PROBES)


@pytest.mark.parametrize("formula", FORMULAS[1:3])
@pytest.mark.parametrize("count", [0, 20])
def test_weights_reproduce_the_estimates(formula, count):
    kriger = Kriger(SAMPLES, parse_formula(formula), Search(count))
    cells = CELLS[PROBES]
    found = kriger.finder.find(cells)
    weights = kriger.system.solve(found, cells, np.ones((len(cells), 1)), weights=True).weights
    values = kriger.samples.values[found.members[found.sets]]
    assert_allclose(weights.sum(axis=1), 1)
    assert_allclose((weights * values).sum(axis=1), kriger.predict(cells).estimate, atol=1e-9)
    members, alone = kriger.weights(cells[3])
    assert_allclose(alone, weights[3], atol=1e-9)
    assert_array_equal(members, found.members[found.sets[3]])

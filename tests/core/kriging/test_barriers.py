from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from soilkrige.core import (
    Barriers,
    FitOptions,
    Horizons,
    InputError,
    Kriger,
    Lags,
    ModelError,
    Samples,
    Search,
    experimental_variogram,
    fit_depth,
    fit_disjunctive,
    fit_kriging,
    fit_simulation,
    parse_formula,
)
from soilkrige.core.kriging.barriers import IN_OBSTACLE
from soilkrige.core.space.segments import hidden
from support.calibration import square
from support.walls import FORMULA, beside_a_wall, walled

MODEL = parse_formula(FORMULA)
PLAIN, TRUTH = walled(1, 150, step=4.0)
ENDLESS = Barriers(PLAIN.points, [[(500, -1e6), (500, 1e6)]])
# It ends at (500, 600).
SPUR = Barriers(PLAIN.points, [[(500, -300), (500, 600)]])


def behind(barriers):
    return replace(PLAIN, barriers=barriers)


def openness(barriers, first, second):
    return barriers.openness(
        *(barriers.places(np.array([each], float)) for each in (first, second))
    )[0]


def test_correlation_stops_at_a_barrier_but_goes_round_its_end():
    assert openness(ENDLESS, (499.999, 300), (500.001, 300)) == 0
    assert openness(SPUR, (499.999, 200), (500.001, 200)) < 0.02
    assert openness(SPUR, (490, 200), (440, 250)) > 0.98
    assert openness(SPUR, (480, 700), (520, 700)) > 0.95
    across = [openness(SPUR, (495, north), (505, north)) for north in (400, 550, 590, 620)]
    assert (np.diff(across) > 0).all()


def test_a_second_wall_does_not_undo_the_first():
    walls = Barriers(PLAIN.points, [[(east, 100), (east, 900)] for east in (480, 520, 560)])
    assert max(openness(walls, (470, 500), (east, 500)) for east in (500, 540, 570)) < 0.05


def test_the_covariance_is_valid_in_a_maze():
    random = np.random.default_rng(0)
    maze = Barriers(PLAIN.points, random.uniform(0, 1000, (12, 3, 2)))
    kriger = Kriger(behind(maze), parse_formula("spherical(1, 400)"))
    places = maze.places(random.uniform(-200, 1200, (500, 2)))
    matrix = kriger.system.covariance.among(places[:, None], places[None])
    assert np.linalg.eigvalsh(matrix).min() > 0
    for size in (None, 60):
        assert (kriger.predict(random.uniform(0, 1000, (200, 2)), size).variance > 0).all()
    assert_allclose(kriger.predict(PLAIN.points).estimate, PLAIN.values, atol=1e-8)


@pytest.mark.parametrize("radius", [15, 60, 250])
def test_no_seam_or_ray_leaves_the_tip(radius):
    """A jump would stay as the steps round the tip shrink tenfold."""
    kriger, steps = Kriger(behind(SPUR), MODEL), []
    for count in (400, 4000):
        angles = np.linspace(0.001, 2 * np.pi - 0.001, count)
        found = kriger.predict((500, 600) + radius * np.c_[np.sin(angles), -np.cos(angles)])
        steps.append(np.abs(np.diff([found.estimate, found.variance])).max(axis=1))
    assert (steps[1] < 0.15 * steps[0]).all()


def test_a_barrier_that_parts_nothing_changes_nothing():
    far = Barriers(PLAIN.points, polygons=[square((5000, 5000), 10)[0]])
    found, plain = (Kriger(each, MODEL).predict(TRUTH.points) for each in (behind(far), PLAIN))
    assert_allclose([found.estimate, found.variance], [plain.estimate, plain.variance], atol=1e-3)


@pytest.mark.parametrize("search", [Search(), Search(24)])
def test_beside_a_wall_the_error_is_that_of_each_side_alone(search):
    west = TRUTH.points[TRUTH.points[:, 0] < 500]
    alone = Kriger(PLAIN.take(PLAIN.points[:, 0] < 500), MODEL, search).predict(west)
    found = Kriger(behind(ENDLESS), MODEL, search).predict(west)
    assert_allclose([found.estimate, found.variance], [alone.estimate, alone.variance], atol=0.03)


@pytest.mark.long
def test_a_fitted_model_meets_that_too():
    ratio, without, coverage = beside_a_wall([2, 3], 150, step=3.0)
    assert ratio < 1.05 < 1.5 < without
    assert 84 < coverage < 96


def test_hidden_pairs_are_those_that_a_segment_parts():
    random = np.random.default_rng(0)
    points, segments = random.uniform(0, 1, (40, 2)), random.uniform(0, 1, (5, 2, 2))
    expected = np.zeros((25, 15), dtype=bool)
    for i, j, k in np.ndindex(25, 15, 5):
        (start, end), lag = segments[k], points[25 + j] - points[i]
        shares = np.linalg.solve(np.c_[lag, start - end], start - points[i])
        expected[i, j] |= ((shares > 0) & (shares < 1)).all()
    assert_array_equal(hidden(points[:25], points[25:], segments), expected)


def test_the_variogram_pools_the_pairs_of_each_side():
    lags, east = Lags((0, 100, 200, 300)), PLAIN.points[:, 0] > 500
    sides = [experimental_variogram(PLAIN.take(each), lags) for each in (east, ~east)]
    found = experimental_variogram(behind(ENDLESS), lags)
    assert_array_equal(found.pairs, sides[0].pairs + sides[1].pairs)
    assert_allclose(found.semivariance * found.pairs, sum(s.semivariance * s.pairs for s in sides))


def test_a_mean_across_a_wall_is_the_mean_of_the_map():
    kriger = Kriger(behind(SPUR), MODEL)
    steps = np.arange(-49, 50, 2.0)
    cells = np.stack(np.meshgrid(520 + steps, 300 + steps), -1).reshape(-1, 2)
    block, area = (
        kriger.predict([(520, 300)], 100),
        kriger.predict_polygons([square((520, 300), 100)]),
    )
    mean = kriger.predict(cells).estimate.mean()
    assert_allclose([block.estimate[0], area.estimate[0]], mean, atol=0.05)
    assert_allclose(block.variance, area.variance, rtol=0.05)


def test_a_polygon_is_an_obstacle_unless_it_holds_samples():
    east = np.sort(PLAIN.points[:, 0])[75:77]
    low, high = east[0] + np.diff(east)[0] * np.array([0.3, 0.7])
    ditch = [[(low, -50), (high, -50), (high, 800), (low, 800)]]
    barriers = Barriers(PLAIN.points, polygons=[ditch, square((850, 850), 250)[0]])
    found = Kriger(behind(barriers), MODEL).predict(
        [(east.mean(), 400), (850, 850), (east[0], 400)]
    )
    assert_array_equal(np.isnan(found.estimate), [True, False, False])
    assert found.events == {IN_OBSTACLE: 1}
    assert openness(barriers, (low - 1, 300), (high + 1, 300)) < 0.05
    assert openness(barriers, (850, 850), (700, 850)) == 0


@pytest.mark.long
def test_realizations_have_the_kriging_variance_and_part_at_the_wall():
    barriers = Barriers(PLAIN.points, [[(500, -300), (500, 600)], [(-1e6, 800), (1e6, 800)]])
    simulation = fit_simulation(behind(barriers), model=MODEL, count=300)
    points = np.array([(498, 300), (502, 300), (494, 300), (505, 590), (200, 801)])
    values, found = simulation.realizations(points), simulation.kriger.predict(points)
    assert_allclose(values.mean(axis=0), found.estimate, atol=0.15)
    assert_allclose(values.var(axis=0), found.variance, rtol=0.25)
    correlations = np.corrcoef(values.T)[0]
    assert abs(correlations[1]) < 0.15 < 0.5 < correlations[2]


def test_probabilities_and_depths_follow_the_wall():
    points = np.array([(499.0, 700), (501, 700)])
    chances = fit_disjunctive(behind(ENDLESS), [2.0]).predict(points).probabilities[:, 0]
    assert chances[0] < 0.4 < 0.6 < chances[1]
    top = np.tile([0, 20], 60)
    values = PLAIN.values[:60].repeat(2) + np.random.default_rng(0).normal(20, 0.3, 120)
    horizons = Horizons(PLAIN.points[:60].repeat(2, 0), top, top + 20, values, barriers=ENDLESS)
    kriger = fit_depth(horizons)
    assert np.diff(kriger.predict(points, [(0, 20)])[0].estimate) > 2.5
    sides = kriger.predict([(487, 700), (512, 700)], [(0, 20)], 24)[0].estimate
    across = kriger.predict([(500, 700)], [(0, 20)], 48)[0].estimate
    assert np.diff(sides) > 2.5 and abs(across - sides.mean()) < 0.1 * np.diff(sides)


def test_refusals():
    for model in (parse_formula("linear(1)"), FitOptions(shapes="power")):
        with pytest.raises(ModelError, match="Barriers need a model with a sill"):
            fit_kriging(behind(SPUR), model)
    with pytest.raises(InputError, match="no length"):
        Barriers(PLAIN.points, [[(1, 1), (1, 1)]])
    with pytest.raises(InputError, match="in a plane"):
        Barriers(PLAIN.points, [[(1, 1), (np.nan, 1)]])


def test_one_sample_is_enough():
    samples = Samples([(0, 0)], [3], barriers=Barriers([(0, 0)], [[(50, -900), (50, 900)]]))
    near, behind_it = Kriger(samples, MODEL).predict([(-60, 0), (60, 0)]).variance
    assert near < 1 < behind_it

"""What must hold of kriging, whatever the data."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from soilkrige.core import (
    Grid,
    Kriger,
    KrigingModel,
    ModelError,
    Samples,
    Search,
    choose_search,
    parse_formula,
)
from soilkrige.core.model.regularisation import dispersion_variance, regularised
from soilkrige.core.space.polygons import coverage
from soilkrige.core.space.supports import POINT, Area, Block
from support.data import simulated

MODEL = parse_formula("nugget(0.1) + spherical(1, 300)")
SAMPLES = simulated(150, str(MODEL))
TARGETS = np.random.default_rng(3).uniform(0, 1000, (40, 2))
SEARCHES = [Search(), Search(20), Search(16, octants=True), Search(24, spread=120.0)]


def square(west, south, side):
    return np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * side + (west, south)


def results(prediction):
    return np.array([prediction.estimate, prediction.variance])


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("formula", [str(MODEL), "nugget(1) + linear(0.01)"])
def test_exact_at_the_data(search, formula):
    prediction = Kriger(SAMPLES, parse_formula(formula), search).predict(SAMPLES.points)
    assert_allclose(prediction.estimate, SAMPLES.values, atol=1e-10)
    assert_array_equal(prediction.variance, 0)


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("trend", [0, 2])
def test_unchanged_by_translation(search, trend):
    model, shift = KrigingModel(MODEL, trend=trend), np.array([6.7e6, -9.1e6])
    moved = Kriger(replace(SAMPLES, points=SAMPLES.points + shift), model, search).predict(
        TARGETS + shift
    )
    assert_allclose(
        results(moved), results(Kriger(SAMPLES, model, search).predict(TARGETS)), atol=1e-8
    )


def test_ties_on_a_grid_survive_translation_and_row_order():
    points = Grid.covering((0, 0, 480, 480), 40).centres()
    samples = Samples(points, np.random.default_rng(0).normal(size=len(points)))
    cells, shift = Grid.covering((-5, -5, 485, 485), 10).centres(), np.array([500000.1, 6700000.7])
    other = replace(samples, points=points + shift).take(
        np.random.default_rng(1).permutation(len(points))
    )
    moved = Kriger(other, MODEL, Search(10)).predict(cells + shift)
    assert_allclose(
        results(moved), results(Kriger(samples, MODEL, Search(10)).predict(cells)), atol=1e-8
    )


@pytest.mark.parametrize("factor", [1e-9, 1e12])
@pytest.mark.parametrize("distance", [1e-4, 1e4])
@pytest.mark.parametrize("formula", [str(MODEL), "nugget(1) + power(0.01, 1.3)"])
def test_unchanged_by_units(factor, distance, formula):
    model = parse_formula(formula)
    scaled = Samples(SAMPLES.points * distance, SAMPLES.values * factor)
    found = Kriger(scaled, model.scaled(factor**2, distance), Search(20)).predict(
        TARGETS * distance
    )
    expected = results(Kriger(SAMPLES, model, Search(20)).predict(TARGETS))
    assert_allclose(results(found) / [[factor], [factor**2]], expected, atol=1e-9)


def test_unchanged_by_threads(monkeypatch):
    cells, found = Grid.covering((0, 0, 1000, 1000), 3.5).centres(), []
    for threads in ("1", "3"):
        monkeypatch.setenv("SOILKRIGE_THREADS", threads)
        found.append(results(Kriger(SAMPLES, MODEL, Search(8)).predict(cells)))
    assert_array_equal(*found)


def test_variance_is_blind_to_the_values():
    first, second = (
        Kriger(each, MODEL).predict(TARGETS)
        for each in (SAMPLES, SAMPLES.with_values(np.arange(150)))
    )
    assert_array_equal(first.variance, second.variance)


def test_knowing_less_of_the_mean_costs_variance():
    models = [
        KrigingModel(MODEL, mean=0.0),
        *(KrigingModel(MODEL, trend=degree) for degree in range(3)),
    ]
    assert (
        np.diff([Kriger(SAMPLES, each).predict(TARGETS).variance for each in models], axis=0) >= 0
    ).all()


def test_universal_kriging_reproduces_its_polynomial():
    def surface(points):
        return 3 + points @ (0.1, -0.2) + 1e-4 * points[:, 0] * points[:, 1]

    kriger = Kriger(
        SAMPLES.with_values(surface(SAMPLES.points)), KrigingModel(MODEL, trend=2), Search(30)
    )
    assert_allclose(kriger.predict(TARGETS).estimate, surface(TARGETS))


def test_pure_nugget_gives_the_mean_and_blocks_lose_the_nugget():
    kriger = Kriger(SAMPLES, parse_formula("nugget(2)"))
    assert_allclose(kriger.predict(TARGETS).estimate, SAMPLES.values.mean())
    assert_allclose(kriger.predict(TARGETS).variance, 2 + 2 / 150)
    assert_allclose(kriger.predict(TARGETS, 50).variance, 2 / 150)


def test_coincident_samples_are_averaged():
    doubled = Samples(
        np.tile(SAMPLES.points, (2, 1)), np.r_[SAMPLES.values + 1, SAMPLES.values - 1]
    )
    kriger = Kriger(doubled, MODEL)
    assert len(kriger.samples) == 150
    assert_allclose(
        results(kriger.predict(TARGETS)), results(Kriger(SAMPLES, MODEL).predict(TARGETS))
    )


@pytest.mark.parametrize(
    "formula", ["spherical(1, 300)", "exponential(1, 40, azimuth=20, ratio=0.4)", "linear(1)"]
)
@pytest.mark.parametrize("side", [30, 400])
def test_a_block_is_the_mean_of_its_points_and_equals_its_polygon(formula, side):
    kriger = Kriger(SAMPLES, KrigingModel(parse_formula(formula), trend=2))
    centre = SAMPLES.points[7] + side / 7
    block = kriger.predict([centre], side)
    inside = Grid.covering((*(centre - side / 2), *(centre + side / 2)), side / 100).centres()
    assert block.estimate[0] == pytest.approx(kriger.predict(inside).estimate.mean(), abs=0.002)
    polygon = kriger.predict_polygons([[[square(*(centre - side / 2), side)]]])
    assert polygon.estimate[0] == pytest.approx(block.estimate[0], abs=0.002)
    assert polygon.variance[0] == pytest.approx(block.variance[0], rel=0.01)


def test_a_large_polygon_draws_on_all_the_samples_in_it():
    field = [[[square(100, 100, 800)]]]
    local, whole = (
        Kriger(SAMPLES, MODEL, search).predict_polygons(field) for search in (Search(8), Search())
    )
    assert local.variance[0] == pytest.approx(whole.variance[0], rel=0.1)


def test_coverage_adds_up_to_the_area_whichever_way_rings_run():
    triangle, hole = np.array([(1.0, 1), (9, 2), (4, 9)]), square(3.5, 3, 1.5)
    for rings in ([triangle, hole], [triangle[::-1], hole], [triangle, hole[::-1]]):
        assert coverage(
            [rings], np.zeros(2), np.array([0.5, 0.5]), (20, 20)
        ).sum() / 4 == pytest.approx(30.5 - 2.25)


def test_mean_distance_in_a_square_and_kriges_relation():
    linear, block = parse_formula("nugget(3) + linear(1)"), Block(10)
    region = Area([[square(0, 0, 100)]], linear)
    assert block.within(linear) == pytest.approx(5.214054, rel=1e-6)
    assert dispersion_variance(linear, POINT, region) == pytest.approx(3 + 52.14, rel=1e-3)
    parts = dispersion_variance(linear, POINT, block) + dispersion_variance(linear, block, region)
    assert parts == pytest.approx(dispersion_variance(linear, POINT, region))
    assert_allclose(regularised(linear, block, np.array([0, 500.0])), [0, 500 - 5.214], atol=0.02)


@pytest.mark.parametrize("formula", ["linear_with_sill(1, 300)", "nugget(1) + periodic(1, 300)"])
def test_transect_models_are_refused_in_the_plane_only(formula):
    with pytest.raises(ModelError, match="transect only"):
        Kriger(SAMPLES, parse_formula(formula))
    line = Samples([(x, 2 * x) for x in range(0, 500, 37)], np.arange(14))
    assert Kriger(line, parse_formula(formula)).predict([(10, 20)]).variance[0] > 0


def test_small_plots_far_apart_are_the_mean_of_their_blocks():
    kriger, corners = Kriger(SAMPLES, MODEL), np.array([(100, 100), (900, 150), (500, 880)])
    plots = kriger.predict_polygons([[[square(*corner, 2)] for corner in corners]])
    blocks = kriger.predict(corners + 1, 2)
    assert plots.estimate[0] == pytest.approx(blocks.estimate.mean(), abs=1e-4)
    assert plots.variance[0] == pytest.approx(blocks.variance.sum() / 9, rel=0.02)


def test_a_drift_fitted_once_stays_close_to_global_universal_kriging_far_out():
    samples = simulated(500, "nugget(0.3) + spherical(1, 100)")
    samples = samples.with_values(samples.values + 1e-5 * samples.points[:, 0] ** 2)
    model = KrigingModel(parse_formula("nugget(0.3) + spherical(1, 100)"), trend=2)
    places = np.vstack([TARGETS, [(-150, -150), (1150, 500)]])
    local, whole = (
        Kriger(samples, model, search).predict(places)
        for search in (choose_search(samples, model)[0], Search())
    )
    assert_allclose(local.estimate, whole.estimate, atol=0.5)
    assert_allclose(local.variance[:-2], whole.variance[:-2], rtol=0.03)

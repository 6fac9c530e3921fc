from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import j0, ndtri
from scipy.stats import kstest

from soilkrige.core import (
    Samples,
    fit_simulation,
    make_transform,
    parse_formula,
)
from soilkrige.core.data.transforms import Logarithm, Transform
from soilkrige.core.kriging.tiles import run_tiles
from soilkrige.core.methods.kriging.kriger import Kriger
from soilkrige.core.methods.kriging.ties import Ties
from soilkrige.core.methods.simulation.field import GaussianField
from soilkrige.core.methods.simulation.simulator import Simulator
from soilkrige.core.methods.simulation.spectrum import spectrum_of
from soilkrige.core.methods.simulation.summaries import Summariser
from soilkrige.core.model.kriging_model import KrigingModel
from soilkrige.core.model.shapes import SHAPES
from soilkrige.core.model.variogram import Structure
from soilkrige.core.runtime import ModelError
from soilkrige.core.space.grid import Grid, Tile
from soilkrige.core.space.search import Search
from soilkrige.core.space.supports import POINT, Block
from support.data import simulated

FORMULA = "nugget(0.1) + exponential(0.9, 200)"
MODEL = KrigingModel(parse_formula(FORMULA))
GRID = Grid(0, 1000, 50, 20, 20)


def draw(source, count, grid=GRID, support=POINT, **options):
    with Simulator(source, grid, count, **options) as simulator:
        summariser = Summariser(simulator, kept=count)

        def work(points, progress):
            return {"realizations": summariser(points, support, progress).values}

        fields = np.empty((count, grid.rows, grid.columns))
        for tile, layers in run_tiles(grid, work, tile_size=simulator.tile_size(count, support)):
            fields[(slice(None), *tile.window)] = layers["realizations"]
        return fields


@pytest.mark.parametrize("shape", [name for name, each in SHAPES.items() if each.has_range])
@pytest.mark.parametrize("reach", [3, 100, 1e5])
def test_the_spectrum_of_every_bounded_shape_gives_its_variogram(shape, reach):
    structure = Structure(shape, 2, reach, 0.7 if SHAPES[shape].parameter_bounds else None)
    spectrum, lags = spectrum_of(structure, 512, 1000, 1), np.geomspace(1, 1000, 25)
    frequencies = spectrum.edges[:-1, None] + np.diff(spectrum.edges)[:, None] * np.linspace(
        0.025, 0.975, 20
    )
    wave = j0 if structure.kind.valid_in_plane else np.cos
    found = [
        spectrum.white + spectrum.variances @ (1 - wave(frequencies * lag).mean(axis=1))
        for lag in lags
    ]
    expected = structure.at_distance(lags)
    assert_allclose(found, expected, rtol=0.01, atol=0.002 * expected.max())


@pytest.mark.parametrize(
    "formula",
    [
        "nugget(2)",
        "nugget(0.2) + spherical(0.5, 8) + exponential(1, 20, azimuth=30, ratio=0.3)",
        "gaussian(1, 9, azimuth=120, ratio=0.5)",
        "circular(1, 10) + exponential(0.5, 5, azimuth=70, zonal=true)",
        "linear_with_sill(1, 9, azimuth=20, zonal=true)",
        "wave(1, 6) + periodic(0.3, 25, zonal=true)",
    ],
)
def test_realizations_reproduce_the_variogram_in_every_direction(formula):
    model = parse_formula(formula)
    fields = draw(KrigingModel(model), 80, Grid(0, 0, 1, 96, 96))
    for east, north in [(1, 0), (0, 1), (2, 2), (-2, 2), (5, 0), (3, 8), (-8, 3), (0, 20)]:
        moved = np.roll(fields, (north, -east), axis=(1, 2))
        each = ((fields - moved)[:, 20:, 8:-8] ** 2).mean(axis=(1, 2)) / 2
        assert each.mean() == pytest.approx(
            model.semivariance(east, north), abs=4 * each.std() / np.sqrt(80)
        )
        assert each.std() / np.sqrt(80) < 0.05 * each.mean()


def test_values_and_increments_are_normal():
    fields = draw(replace(MODEL, mean=5.0), 1000, Grid(0, 0, 10, 2, 1))[:, 0]
    assert kstest(fields[:, 0] - 5, "norm").pvalue > 0.01
    steps = np.diff(fields)[:, 0] / np.sqrt(2 * MODEL.variogram.semivariance(10))
    assert kstest(steps, "norm").pvalue > 0.01


def test_a_field_is_the_same_on_the_grid_and_at_points():
    model = parse_formula("nugget(0.3) + spherical(1, 400, azimuth=25, ratio=0.4)")
    field, grid = GaussianField(model, 1e5, 5).realization(3), Grid(0, 0, 5, 9000, 9000)
    tile = Tile(8000, 700, 7, 11)
    rows, columns = np.mgrid[tile.window].reshape(2, -1)
    at_points = field.at(np.column_stack([columns, -rows]) * 5.0, rows * grid.columns + columns)
    assert_allclose(field.on(grid, tile).ravel(), at_points, atol=1e-5)


@pytest.mark.parametrize("neighbours", [0, 12])
def test_realizations_honour_the_data_through_a_transform(neighbours):
    random = np.random.default_rng(0)
    cells = random.choice(GRID.cells, 40, replace=False)
    values = np.exp(random.normal(size=40))
    model = replace(MODEL, transform=Logarithm())
    fields = draw(
        Kriger(Samples(GRID.centres()[cells], values), model, Search(neighbours)), 5
    ).reshape(5, -1)
    assert_allclose(fields[:, cells], np.tile(values, (5, 1)), rtol=1e-12)
    assert (np.delete(fields, cells, axis=1).std(axis=0) > 0).all()


def test_without_a_nugget_they_close_in_on_samples_between_the_cells():
    values = np.arange(10.0) % 3
    kriger = Kriger(
        Samples(GRID.centres()[::41] + 0.001, values), parse_formula("spherical(1, 300)")
    )
    assert np.abs(draw(kriger, 10).reshape(10, -1)[:, ::41] - values).max() < 0.03


@pytest.mark.long(5)
@pytest.mark.parametrize(
    ("model", "search", "noisy"),
    [
        (MODEL, Search(), False),
        (replace(MODEL, mean=0.5), Search(10), False),
        (replace(MODEL, trend=1), Search(20), False),
        (MODEL, Search(10), True),
        (replace(MODEL, allowance=0.3, local_variance=True), Search(10), False),
    ],
    ids=["ordinary", "simple", "universal", "measurement error", "widened"],
)
def test_mean_and_variance_converge_on_kriging(model, search, noisy):
    samples, count = simulated(60, FORMULA), 500
    if noisy:
        samples = Samples(GRID.centres()[::7], samples.values[:58], np.full(58, 0.4))
    kriger = Kriger(samples, model, search)
    fields, kriged = draw(kriger, count).reshape(count, -1), kriger.predict(GRID.centres())
    deviates = (fields.mean(axis=0) - kriged.estimate) / np.sqrt(kriged.variance / count)
    assert np.abs(deviates).max() < 4.5 and deviates.std() == pytest.approx(1, abs=0.25)
    ratios = fields.var(axis=0, ddof=1) / kriged.variance
    assert ratios.mean() == pytest.approx(1, abs=0.03) and np.abs(ratios - 1).max() < 0.3
    assert ratios[::7].mean() == pytest.approx(1, abs=0.04)


@pytest.mark.long(6)
@pytest.mark.parametrize("size", [8, 50, 130, 420])
@pytest.mark.parametrize("transform", [Transform(), Logarithm()], ids=["plain", "ln"])
def test_blocks_converge_on_block_kriging(size, transform):
    samples, count, grid = simulated(60, FORMULA), 300, Grid(200, 800, 100, 6, 6)
    samples = samples.with_values(transform.inverse(samples.values / 2))
    model = KrigingModel(MODEL.variogram.scaled(0.25), transform, mean=0.0)
    kriger = Kriger(samples, model)
    fields = draw(kriger, count, grid, Block(size)).reshape(count, -1)
    kriged = kriger.predict(grid.centres(), size)
    deviates = (fields.mean(axis=0) - kriged.estimate) / np.sqrt(kriged.variance / count)
    assert np.abs(deviates).max() < 4.5
    assert (fields.var(axis=0, ddof=1) / kriged.variance).mean() == pytest.approx(1, abs=0.1)


def test_conditional_realizations_keep_the_variance_that_kriging_smooths_away():
    kriger, grid = Kriger(simulated(200, FORMULA), MODEL, Search(24)), Grid(0, 1000, 10, 100, 100)
    fields = draw(kriger, 10, grid)
    for lag in (1, 3, 8):
        found = np.mean((fields[:, lag:] - fields[:, :-lag]) ** 2) / 2
        assert found == pytest.approx(MODEL.variogram.semivariance(10 * lag), rel=0.08)


def test_a_realization_depends_on_the_seed_and_not_on_how_many_are_drawn():
    kriger, grid = Kriger(simulated(30, FORMULA), MODEL), Grid(0, 1000, 4, 250, 2)
    few = draw(kriger, 2, grid, seed=7)
    assert_allclose(draw(kriger, 150, grid, seed=7)[:2], few, atol=1e-5)
    assert np.abs(draw(kriger, 2, grid, seed=8) - few).mean() > 0.3


def test_an_unbounded_model_is_refused():
    with pytest.raises(ModelError, match=r"unbounded.*spherical"):
        draw(KrigingModel(parse_formula("nugget(1) + linear(2)")), 1)


def test_conditioning_on_intervals_agrees_with_rejection_sampling():
    """Expectation propagation against brute force, on a survey small enough for that."""
    random, model = np.random.default_rng(0), parse_formula("nugget(0.1) + exponential(0.9, 60)")
    points = np.array([(0, 0), (20, 10), (30, 50), (60, 20), (90, 70), (100, 10)])
    samples = Samples(points, [0, 0, 0, 0, 1.0, 2.0])
    transform = make_transform("normal_score", samples.values)
    # This mean is 0 beneath the ties, as in the draws below.
    given = KrigingModel(model, transform, mean=transform.forward(samples.values).mean())
    ties = Ties.of(given, samples)
    targets = np.array([(10, 10), (45, 35), (80, 20)])
    found = Kriger(samples, given).beneath(ties).predict(targets)

    places = np.vstack([points, targets])
    covariance = ties.variogram.sill - ties.variogram.semivariance(*(places[:, None] - places).T)
    draws = random.multivariate_normal(np.zeros(9), covariance, 200_000)
    weights = np.linalg.solve(covariance[4:6, 4:6], covariance[4:6])
    draws += (ndtri(np.array([4.5, 5.5]) / 6) - draws[:, 4:6]) @ weights
    kept = draws[(draws[:, :4] < ndtri(4 / 6)).all(axis=1), 6:]
    assert np.abs(found.score - kept.mean(axis=0)).max() < 0.03
    assert np.abs(found.score_variance / kept.var(axis=0) - 1).max() < 0.05


@pytest.mark.parametrize(
    "formula", ["exponential(1, 80)", "nugget(0.3) + spherical(0.7, 250, azimuth=90, ratio=0.5)"]
)
def test_the_field_beneath_ties_gives_back_the_variogram_of_the_tied_scores(formula):
    first, own = np.random.default_rng(0).normal(size=(2, 200_000))
    table, lags = make_transform("normal_score", np.maximum(first, 0.5)), np.arange(10.0, 200, 30)
    tied = parse_formula(formula).scaled(table.forward(first).var())

    def misfit(beneath):
        correlations = 1 - beneath.along(lags, 90)[:, None].clip(0, 1)
        second = correlations * first + np.sqrt(1 - correlations**2) * own
        seen = np.var(table.forward(first) - table.forward(second), axis=1) / 2
        return np.abs(seen / tied.along(lags, 90) - 1).max()

    beneath = Ties.of(KrigingModel(tied, table), None).variogram
    assert beneath.anisotropy == tied.anisotropy
    assert misfit(beneath) < 0.06 < 0.3 < misfit(parse_formula(formula))


@pytest.mark.parametrize("count", [20, 900, 1500, 100_000])
def test_a_table_of_any_length_tells_its_ties(count):
    values, model = np.random.default_rng(0).normal(size=count), parse_formula("spherical(1, 9)")
    assert Ties.of(KrigingModel(model, make_transform("normal_score", values)), None) is None
    values = values.clip(-0.2, 1)
    ties = Ties.of(KrigingModel(model, make_transform("normal_score", values)), None)
    drawn = ties.transform.inverse(ndtri(np.arange(0.5, 10_000) / 10_000))
    for end in (-0.2, 1):
        assert (drawn == end).mean() == pytest.approx((values == end).mean(), abs=0.002)


@pytest.mark.parametrize(
    ("counts", "with_samples", "tied"),
    [
        ([20] * 12, True, 12),
        ([9, 14, 20, 31, 40, 44, 35, 25, 15, 10, 8], False, 11),
        ([100, 200], False, 2),
        ([1] * 8, False, 0),
        ([1] * 12, True, 0),
    ],
)
def test_classes_are_told_from_single_samples(counts, with_samples, tied):
    values = np.repeat(np.arange(len(counts), dtype=float), counts)
    samples = Samples(np.column_stack([np.arange(len(values)), values]), values)
    model = KrigingModel(parse_formula("spherical(1, 9)"), make_transform("normal_score", values))
    ties = Ties.of(model, samples if with_samples else None)
    assert (ties.flat.sum() if ties else 0) == tied


def test_both_scales_of_a_nested_model_are_kept_beneath_ties():
    table = make_transform("normal_score", np.repeat([0.0, 1.0], [399, 102]))
    tied = parse_formula("spherical(0.19, 50) + spherical(0.19, 400)")
    beneath = Ties.of(KrigingModel(tied, table), None).variogram
    assert beneath.along(400) - beneath.along(100) > 0.12
    assert beneath.along(600) == pytest.approx(1, abs=0.08)


def test_a_model_without_a_sill_is_refused_by_name_for_tied_scores_too():
    samples = simulated(80, FORMULA)
    samples = samples.with_values(np.maximum(samples.values, np.median(samples.values)))
    table = make_transform("normal_score", samples.values)
    model = KrigingModel(parse_formula("nugget(0.1) + power(0.02, 0.6)"), table)
    with pytest.raises(ModelError, match="has no sill"):
        fit_simulation(samples, model=model).realizations(samples.points[:20] + 9)


def survey(**known):
    points = np.random.default_rng(0).uniform(0, 1000, (40, 2))
    return Samples(points, np.sin(points[:, 0] / 200) + points[:, 1] / 500, **known)


def test_a_grid_only_speeds_up_its_own_cells():
    samples = survey(errors=np.full(40, 0.02))
    simulation = fit_simulation(samples, [1], MODEL, count=200, grid=GRID)
    kriger, square = simulation.kriger, [(100, 100), (900, 100), (900, 900), (100, 900)]
    places = np.vstack([[(301, 301), (-400, 1300)], samples.points[:2]])
    for ask in (lambda each: each.predict(places), lambda each: each.predict_polygons([square])):
        found, exact = ask(simulation), ask(kriger)
        assert (np.abs(found.estimate - exact.estimate) < 0.3 * np.sqrt(exact.variance)).all()
        assert_allclose(found.variance, exact.variance, rtol=0.35)
    alone, among = (simulation.realizations(each) for each in ([(25, 25)], [(25, 25), (1, 2)]))
    assert_allclose(alone[:, 0], among[:, 0], atol=1e-3)


@pytest.mark.parametrize("conditional", [True, False])
@pytest.mark.parametrize("block_size", [None, 100])
def test_covariates_that_are_given_for_the_places_count(conditional, block_size):
    plain, wetness = survey(), np.random.default_rng(1).normal(size=40)
    samples = Samples(plain.points, plain.values + 20 * wetness, covariates=wetness)
    model = replace(MODEL, covariates=("wetness",))
    simulation = fit_simulation(samples, (), model, count=20, conditional=conditional, grid=GRID)
    found = simulation.predict([(525, 525), (575, 525)], block_size, covariates=[-1, 1])
    assert np.diff(found.estimate) == pytest.approx(40, abs=2)


def test_any_exceedance_is_counted_in_the_realizations():
    simulation, places = fit_simulation(survey(), [1], MODEL, count=7, seed=-1), [(1, 2), (500, 9)]
    found, drawn = simulation.predict(places), simulation.realizations(places)
    counted = (drawn[..., None] > (0, 0.5)).mean(axis=0)
    assert_allclose(found.exceedance([0, 0.5]), counted)
    assert_allclose(found.take(np.array([1])).exceedance([0, 0.5]), counted[1:])
    areas = simulation.predict_polygons([[(0, 0), (x, 0), (0, x)] for x in (100, 900)])
    assert_allclose(areas.exceedance([1]), areas.probabilities)
    assert simulation.assess(places).events == ["z > 1"]

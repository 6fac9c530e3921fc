"""Realizations of horizons, against the kriging of the same model."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    Barriers,
    Grid,
    Horizons,
    InputError,
    Samples,
    Search,
    fit_simulation,
    make_transform,
)
from soilkrige.core.methods.depth.model import DepthModel, DepthTerm, Relevance
from soilkrige.core.methods.kriging.learning.basis import EXPECTED
from soilkrige.core.methods.simulation.slices import Slices, usual_depths
from soilkrige.core.model.variogram import Structure
from support.calibration import square

INTERVALS = np.array([(0.0, 20), (20, 60)])
TERMS = (
    DepthTerm(Structure("nugget", 1.0), (0.3, 0.2), 0.5, 1.0),
    DepthTerm(Structure("exponential", 1.0, 60.0), (0.8, 0.5), 1.0, 1.5),
)
MODEL = DepthModel((10.0, 50.0), TERMS, (0.15, 0.1))
_RANDOM = np.random.default_rng(0)
SITES = _RANDOM.uniform(0, 200, (20, 2))
HORIZONS = Horizons(
    SITES.repeat(2, axis=0), *np.tile(INTERVALS, (20, 1)).T, np.exp(_RANDOM.normal(size=40))
)
PLACES = np.array([(95.0, 100), (105, 100), (30, 170), (260, 20), SITES[0] + 3])


def stripes(points):
    return np.sin(points[:, :1] / 15)


def bulked():
    rows = Samples.bulked([square(each, 30) for each in HORIZONS.points], HORIZONS.values)
    return Horizons.of(rows, HORIZONS.top, HORIZONS.bottom)


def known(kind):
    """The horizons, and further arguments."""
    shares = (1 / len(EXPECTED),) * len(EXPECTED)
    learnt = replace(MODEL, relevance=Relevance(("#1",), (False,), (1.0,), shares))
    wall = Barriers(SITES, [[(100, -1e4), (100, 1e4)]])
    return {
        "logarithms": (
            HORIZONS,
            {"model": replace(MODEL, transform=make_transform("ln", HORIZONS.values))},
        ),
        "search": (HORIZONS, {"search": Search(6)}),
        "non-detects": (replace(HORIZONS, censoring=-1 * (HORIZONS.values < 0.8)), {}),
        "errors": (replace(HORIZONS, errors=np.full(40, 0.5)), {}),
        "barrier": (replace(HORIZONS, barriers=wall), {}),
        "covariate": (HORIZONS, {"model": learnt, "covariates": stripes}),
        "bulks": (bulked(), {}),
    }[kind]


@pytest.mark.long(11)
@pytest.mark.parametrize(
    "kind", ["logarithms", "search", "non-detects", "errors", "barrier", "covariate", "bulks"]
)
def test_realizations_scatter_about_the_kriged_scores_with_their_variance(kind):
    horizons, more = known(kind)
    simulation = fit_simulation(horizons, **{"model": MODEL, **more}, count=100)
    kriged = simulation.kriger.predict(PLACES)
    scores = kriged.transform.forward(simulation.realizations(PLACES))
    deviates = (scores - kriged.score) / np.sqrt(kriged.score_variance)
    assert np.abs(deviates.mean(axis=0)).max() < 0.35
    assert_allclose(deviates.std(axis=0), 1, atol=0.25)
    assert deviates.std() == pytest.approx(1, abs=0.1)


@pytest.mark.long
def test_errors_are_correlated_across_the_land_and_in_depth_as_the_model_has_it():
    simulation = fit_simulation(HORIZONS, model=MODEL, count=300)
    found = simulation.realizations(PLACES).reshape(300, -1, 2)
    (whole,) = simulation.kriger.predict(PLACES, [(0, 60)])
    assert_allclose((found @ (1 / 3, 2 / 3)).var(axis=0), whole.variance, rtol=0.25)
    # One part in twenty, for as many profiles, is common to the whole site.
    at_points, of_blocks = (simulation.kriger.predict(PLACES[:2], None, e) for e in (None, 40))
    expected = 0.95 * of_blocks.variance + 0.05 * at_points.variance
    assert_allclose(simulation.predict(PLACES[:2], 40).variance, expected, rtol=0.3)


def test_realizations_keep_the_horizons_and_a_grid_only_speeds_them_up():
    grid = Grid.covering((0, 0, 200, 200), 20)
    simulation = fit_simulation(HORIZONS, model=MODEL, count=3, grid=grid)
    assert_allclose(simulation.realizations(SITES[:4]), np.tile(HORIZONS.values[:8], (3, 1)))
    cells = grid.centres()[::7]
    among_others = simulation.realizations(np.vstack([cells, PLACES]))
    assert_allclose(simulation.realizations(cells), among_others[:, : 2 * len(cells)], atol=1e-3)


def test_volumes_add_up_and_are_at_most_all_the_soil():
    model = replace(MODEL, metres_per_unit=0.5)
    simulation = fit_simulation(HORIZONS, [0.4, 3], model, count=4)
    quarters = [square(np.array([x, y]), 100) for x in (50, 150) for y in (50, 150)]
    whole, *parts = simulation.volumes([square(100, 200), *quarters], 20)
    assert_allclose(whole, sum(parts))
    assert (whole[1] < whole[0]).all()
    assert 0.5 < whole[0].mean() / (100 * 100 * 0.6) < 1


def test_slices_follow_the_horizons_and_thin_samples_make_few_intervals():
    assert Slices.of(HORIZONS, np.array([(0.0, 60)])).own.tolist() == INTERVALS.tolist()
    assert Slices.of(HORIZONS, np.array([(5.0, 10)])).own.tolist() == [[5, 10]]
    tops = np.tile(np.arange(0.0, 1000, 50), 2)
    edges = usual_depths(Horizons(SITES[:2].repeat(20, axis=0), tops, tops + 1, np.arange(40)))
    assert (edges[0], edges[-1]) == (0, 951)
    assert len(edges) <= 16


def test_soil_cannot_count_twice():
    with pytest.raises(InputError, match="overlap"):
        fit_simulation(HORIZONS, model=MODEL, intervals=[(0, 30), (20, 60)])

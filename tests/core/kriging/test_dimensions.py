"""Places of any dimension, and covariances that see what is known at them."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist

from soilkrige.core import (
    InputError,
    Kriger,
    KrigingModel,
    Samples,
    Search,
    fit_model,
    parse_formula,
)
from soilkrige.core.inference.family import Family
from soilkrige.core.inference.likelihood import Likelihood
from soilkrige.core.inference.reml import Reml
from soilkrige.core.kriging.system import KrigingSystem
from soilkrige.core.model.covariance import Covariance
from soilkrige.core.model.terms import Same, Term
from soilkrige.core.space.places import Places
from soilkrige.core.space.search import Finder
from support.data import simulated, table


def in_the_cube(name):
    columns = table(name)
    return np.column_stack([columns[axis] for axis in "xyz"]), columns


@pytest.mark.parametrize(
    ("name", "formula", "trend", "neighbours"),
    [
        ("ordinary", "nugget(0.1) + spherical(0.6, 70)", 0, 0),
        ("local", "nugget(0.1) + exponential(0.6, 30)", 0, 20),
        ("universal", "nugget(0.1) + exponential(0.4, 30)", 1, 0),
        ("anisotropic", "nugget(0.1) + exponential(0.6, 40, azimuth=30, ratio=0.5)", 0, 0),
    ],
)
def test_kriging_in_three_dimensions_equals_gstat(name, formula, trend, neighbours):
    (points, given), (targets, expected) = map(in_the_cube, ("cube_samples.csv", "gstat_cube.csv"))
    model = KrigingModel(parse_formula(formula), trend=trend)
    found = Kriger(Samples(points, given["value"]), model, Search(neighbours)).predict(targets)
    # gstat turns its axes in single precision.
    tolerance = 1e-6 if name == "anisotropic" else 1e-9
    assert_allclose(found.estimate, expected[name], atol=tolerance)
    assert_allclose(found.variance, expected[f"{name}_variance"], atol=tolerance)


def test_a_model_is_fitted_in_three_dimensions_but_has_no_blocks_there():
    points, given = in_the_cube("cube_samples.csv")
    samples = Samples(points, given["value"])
    kriger = Kriger(samples, fit_model(samples).model)
    targets = in_the_cube("gstat_cube.csv")[0]
    errors = kriger.predict(targets).estimate - np.sin(targets[:, 0] / 20) - targets[:, 2] / 30
    assert errors.std() < 0.25
    with pytest.raises(InputError, match="plane"):
        kriger.predict(targets, block_size=5)
    with pytest.raises(InputError, match="3 finite numbers"):
        kriger.predict(targets[:, :2])


@pytest.mark.parametrize("dimensions", [2, 3, 5])
def test_the_search_of_dense_targets_finds_the_nearest(dimensions):
    generator = np.random.default_rng(dimensions)
    points, targets = (
        generator.uniform(0, 100, (400, dimensions)),
        np.full((3600, dimensions), 50.0),
    )
    targets[:, :2] = np.mgrid[20:80, 20:80].reshape(2, -1).T
    targets[:, 2:] += generator.normal(size=(3600, dimensions - 2))
    found = Finder(points, Search(16)).find(targets)
    assert (found.members[found.sets] == np.sort(cKDTree(points).query(targets, 16)[1])).all()


def slope(first, second):
    return first.attributes["height"] * second.attributes["height"]


@pytest.mark.parametrize("neighbours", [0, 59])
def test_a_sum_of_components_kriges_as_the_textbook_does(neighbours):
    generator = np.random.default_rng(0)
    points, values = generator.uniform(0, 100, (65, 2)), generator.normal(size=60)
    unit, height = generator.integers(4, size=65).astype(float), generator.normal(size=65)
    unit[-1] = 9
    places = Places.of(points, unit=unit, height=height)
    whole = np.exp(-cdist(points, points) / 30) + 0.1 * np.eye(65)
    whole += 0.5 * (unit[:, None] == unit) + 0.3 * np.outer(height, height)
    effects = Term(None, (Same("unit"),), 0.5), Term(None, (slope,), 0.3)
    covariance = Covariance([Term(parse_formula("nugget(0.1) + exponential(1, 30)")), *effects])
    system = KrigingSystem(places[:60], values, covariance, np.zeros((60, 0)))
    near = Finder(points[:60], Search(neighbours)).find(points[60:])
    found = system.solve(near, places[60:], np.zeros((5, 0)))
    for row, members in enumerate(near.members[near.sets]):
        weights = np.linalg.solve(whole[np.ix_(members, members)], whole[members, 60 + row])
        assert found.estimates[row, 0] == pytest.approx(weights @ values[members])
        left = whole[60 + row, 60 + row] - weights @ whole[members, 60 + row]
        assert found.variance[row] == pytest.approx(left)


@pytest.mark.parametrize("exact_up_to", [1000, 200])
def test_reml_weighs_components_and_gives_an_idle_one_next_to_nothing(exact_up_to):
    samples, generator = (
        simulated(400, "nugget(0.2) + exponential(1, 100)"),
        np.random.default_rng(1),
    )
    unit, idle = generator.integers(40, size=(2, 400))
    effects = generator.normal(0, 0.8**0.5, 40)
    family, ones = Family(("exponential",)), np.ones((400, 1))
    bare = Reml(samples, ones, Likelihood(samples.observations, exact_up_to), False).fit(family)
    samples = samples.with_values(samples.values + effects[unit])
    observed = replace(samples.observations, places=Places.of(samples.points, a=unit, b=idle))
    likelihood = Likelihood(observed, exact_up_to)
    components = [Term(None, (Same(name),), 1.0, 0.3) for name in "ab"]
    fit = Reml(samples, ones, likelihood, False, components).fit(family)
    assert fit.weights[0] == pytest.approx(effects.var(), rel=0.25)
    assert fit.weights[1] < 0.05
    assert fit.model.sill == pytest.approx(bare.model.sill, rel=0.15)

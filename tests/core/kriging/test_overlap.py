"""Cells that share the elimination of their common samples get what each would get alone."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import Grid, Kriger, KrigingModel, Samples, Search, parse_formula
from soilkrige.core.kriging.overlap import overlaps
from soilkrige.core.methods.cokriging.cokriger import Cokriger
from soilkrige.core.methods.cokriging.model import Variable, parse_coregionalization
from support.textbook import nearest, plain_kriging

RANDOM = np.random.default_rng(0)
SAMPLES = Samples(RANDOM.uniform(0, 1000, (1500, 2)), RANDOM.normal(size=1500))
# A ragged map that runs off the survey.
CELLS = Grid.covering((-40, 200, 600, 700), 9).centres()
CELLS = CELLS[np.hypot(*(CELLS - (300, 450)).T) > 70]
PROBES = np.arange(0, len(CELLS), 17)
SPHERICAL = parse_formula("nugget(0.1) + spherical(1, 300)")


def table(prediction):
    return np.array([prediction.score, prediction.score_variance, prediction.multiplier])


def shared(kriger):
    found = overlaps(kriger.finder.find(CELLS), CELLS, 160)
    return len({target for each in found for target in each.served.flat}) / len(CELLS)


def assert_as_if_alone(kriger, block_size=None, tolerance=1e-9):
    assert shared(kriger) > 0.5
    together = table(kriger.predict(CELLS, block_size))[:, PROBES]
    assert_allclose(together, table(kriger.predict(CELLS[PROBES], block_size)), atol=tolerance)


@pytest.mark.parametrize("count", [24, 50, 110])
@pytest.mark.parametrize(
    "formula",
    ["nugget(0.1) + spherical(1, 300)", "exponential(1, 150, azimuth=30, ratio=0.4)"],
)
def test_shared_elimination_equals_the_textbook(formula, count):
    model = parse_formula(formula)
    kriger = Kriger(SAMPLES, model, Search(count))
    assert shared(kriger) > 0.9
    expected = plain_kriging(SAMPLES, model, CELLS[PROBES], nearest(SAMPLES, count))
    assert_allclose(table(kriger.predict(CELLS))[:, PROBES], expected, atol=1e-8)


@pytest.mark.parametrize(
    ("model", "search", "block_size"),
    [
        (KrigingModel(SPHERICAL, mean=0.3), Search(32), None),
        (KrigingModel(SPHERICAL, trend=2), Search(40), None),
        (SPHERICAL, Search(32), 25),
        (SPHERICAL, Search(32, minimum=20, radius=100), None),
        (SPHERICAL, Search(48, octants=True), None),
    ],
)
def test_drift_blocks_and_searches(model, search, block_size):
    samples = replace(SAMPLES, errors=np.linspace(0, 0.5, len(SAMPLES)))
    assert_as_if_alone(Kriger(samples, model, search), block_size)


def test_cokriging_with_a_dense_co_variable_at_some_of_the_sites():
    formula = "nugget([0.1 0.05; 0.05 0.2]) + spherical([1 -1.1; -1.1 2], 400)"
    model = parse_coregionalization(formula, [Variable("clay"), Variable("sensor")])
    sparse = SAMPLES.take(np.arange(200)).with_values(np.sin(SAMPLES.points[:200, 0] / 90))
    assert_as_if_alone(Cokriger([sparse, SAMPLES], model, Search(24)))


def test_singular_systems_are_solved_alone_and_counted():
    kriger = Kriger(SAMPLES, parse_formula("gaussian(1, 900)"), Search(32))
    assert shared(kriger) > 0.5
    together, alone = kriger.predict(CELLS), kriger.predict(CELLS[PROBES])
    assert list(together.events.values()) == [len(CELLS)]
    assert list(alone.events.values()) == [len(PROBES)]


def test_cells_on_samples_are_exact():
    samples = Samples(CELLS[::5], RANDOM.normal(size=len(CELLS[::5])))
    kriger = Kriger(samples, SPHERICAL, Search(32))
    assert shared(kriger) > 0.9
    prediction = kriger.predict(CELLS)
    assert_allclose(prediction.estimate[::5], samples.values, atol=1e-10)
    assert not prediction.variance[::5].any()

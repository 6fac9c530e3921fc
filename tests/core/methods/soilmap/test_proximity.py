import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from soilkrige.core import Grid
from soilkrige.core.methods.soilmap.lines import Line
from soilkrige.core.methods.soilmap.proximity import Proximity


def brute_force(line, points):
    starts, steps = line.starts @ (1, 1j), (line.ends - line.starts) @ (1, 1j)
    shares = ((points @ (1, 1j))[:, None] - starts) / steps
    return np.abs((shares - shares.real.clip(0, 1)) * steps).min(axis=1)


@pytest.mark.long(3)
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("reach", [3, 60, 5000])
def test_distances_to_a_broken_winding_line_are_exact(seed, reach):
    random, origin = np.random.default_rng(seed), np.array([500_000, 6_000_000])
    turns = random.normal(size=200) * (random.random(200) < 0.5)
    steps = random.uniform(1, 25, 200) * np.exp(1j * np.cumsum(turns))
    vertices = origin + np.cumsum(np.column_stack([steps.real, steps.imag]), axis=0)
    kept = random.random(199) < 0.9
    line = Line(vertices[:-1][kept], vertices[1:][kept])
    cells = Grid.covering((*origin - 300, *origin + 300), 7).centres()
    for points in (cells, origin + random.uniform(-900, 900, (300, 2)), vertices, cells + 9000):
        expected = brute_force(line, points)
        chosen, distances = Proximity(points, 40).near(line, reach)
        assert_array_equal(chosen, np.flatnonzero(expected <= reach))
        assert_allclose(distances, expected[chosen], atol=1e-6)

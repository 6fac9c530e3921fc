"""Files with a learnt mean, or with units that borrow, give the numbers of whoever wrote them."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import Samples, Search, Table, fit_kriging, fit_soil_map
from support.data import DATA, table

STORED = DATA / "stored"
PLACES = np.array([(100.0, 150), (480, 320), (540, 590), (910, 610), (1100, 1050)])
CORNERS = {"A": (0, 0, 500, 600), "B": (500, 0, 1000, 600), "C": (0, 600, 1000, 1000)}


def terrain(points):
    east, north = points.T
    return np.column_stack([np.sin(east / 37) * np.cos(north / 29), (east + 0.01) // 170 % 3])


def fitted(name, model):
    survey = table("soil_map_samples.csv")
    points = np.c_[survey["x"], survey["y"]]
    if name.startswith("learnt"):
        known = Table(("slope", "rock"), terrain(points), (False, True))
        samples = Samples(points, survey["z"] + 20 * np.abs(known.rows[:, 0]), table=known)
        return fit_kriging(samples, model, Search(16), terrain)
    soil_map = {
        label: [[np.array([(west, south), (east, south), (east, north), (west, north)])]]
        for label, (west, south, east, north) in CORNERS.items()
    }
    return fit_soil_map(Samples(points, survey["z"]), soil_map, model, Search(16))


def numbers(kriger):
    found = kriger.predict(PLACES)
    return np.array([found.estimate, found.variance])


@pytest.mark.parametrize("name", ["learnt-2", "learnt-3", "borrowing-1", "borrowing-2"])
def test_a_stored_file_gives_its_numbers(name):
    expected = json.loads((STORED / "learnt-numbers.json").read_text("utf-8"))[name]
    assert_allclose(numbers(fitted(name, STORED / f"{name}.json")), expected, 1e-5)

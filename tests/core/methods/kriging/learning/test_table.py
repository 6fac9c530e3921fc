"""The covariate table, and what screening finds in it."""

import numpy as np
import pytest

from soilkrige.core.data.table import Table, code_of
from soilkrige.core.methods.kriging.learning.screening import screen
from soilkrige.core.runtime import InputError


def test_a_label_has_one_code_in_every_table():
    first, second = Table.of({"rock": ["marl", "loess"]}), Table.of({"rock": ["loess", None, ""]})
    assert first.rows[1, 0] == second.rows[0, 0] == code_of("loess") != first.rows[0, 0]
    assert np.isnan(second.rows[1:]).all()
    assert first.labels[code_of("marl")] == "marl"


def test_numbers_are_classes_only_if_named_and_infinity_is_a_gap():
    table = Table.of({"unit": [3, 7], "slope": [np.inf, 2], "depth": [None, 1.5]}, classes=["unit"])
    assert table.classes == (True, False, False)
    np.testing.assert_array_equal(table.rows, [[3, np.nan, np.nan], [7, 2, 1.5]])


@pytest.mark.parametrize(
    "make",
    [
        lambda: Table.of({}),
        lambda: Table.of({"a": [1, 2], "b": [1]}),
        lambda: Table(("a", "a"), np.zeros((2, 2)), (False, False)),
        lambda: Table(("a",), np.zeros((2, 2)), (False,)),
    ],
)
def test_a_malformed_table_is_refused(make):
    with pytest.raises(InputError):
        make()


def test_screening_names_what_it_leaves_out():
    generator = np.random.default_rng(0)
    height, unit = generator.normal(size=100), generator.integers(0, 4, 100)
    columns = {
        "height": height,
        "flat": np.ones(100),
        "depth": -np.exp(height),
        "unit": unit.astype(str),
        "colour": np.array(list("dcab"))[unit],
        "blank": np.full(100, np.nan),
        "name": np.arange(100).astype(str),
        "holed": np.where(unit, generator.normal(size=100), np.nan),
    }
    numbers, classes, notes = screen(generator.random((100, 2)), Table.of(columns))
    assert (numbers, classes) == ([0, 7], [3])
    named = [note.text.split(": ")[1] for note in notes]
    assert named == ["blank.", "flat.", "name.", "depth = height, colour = unit.", "holed."]


def test_codes_are_told_from_rounded_measurements():
    generator = np.random.default_rng(1)
    places = generator.random((400, 2))
    patches = (places * 5).astype(int) @ (1, 5)
    columns = {
        "height": np.round(30 * places[:, 0]),
        "count": generator.poisson(20, 400),
        "geology": generator.permutation(25)[patches] + 100,
        "use": generator.choice([11, 23, 41], 400),
    }
    numbers, classes, (note,) = screen(places, Table.of(columns))
    assert (numbers, classes) == ([0, 1, 2, 3], [2, 3])
    assert note.warning and "geology, use." in note.text

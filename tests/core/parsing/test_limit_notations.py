"""The ways in which laboratories write a limit."""

import numpy as np
import pytest

from soilkrige.core import InputError
from soilkrige.core.parsing.columns import type_column
from soilkrige.core.parsing.limits import negative_limits, with_second_field
from soilkrige.core.parsing.numbers import read_numbers


def written(column):
    signs = np.where(column.below, "<", np.where(column.above, ">", ""))
    texts = [f"{sign}{value:g}" for sign, value in zip(signs, column.values)]
    return " ".join(np.where(column.undetected, "ND", texts))


def test_limits_in_the_value():
    entries = [
        "0,5 U",
        "0,5UJ",
        "ND (0,2)",
        "nd<3",
        "0,7 J",
        "ND",
        "not detected",
        "BDL",
        "<LOD",
        "< LOQ",
    ]
    column = read_numbers([*entries, "n.d."])
    assert written(column) == "<0.5 <0.5 <0.2 <3 0.7 ND ND ND ND ND nan"
    assert type_column(["ND", "2,5", "0,5 U"], "z", None, None).values == ["ND", "2.5", "<0.5"]


@pytest.mark.parametrize(
    ("values", "second", "expected"),
    [
        ([0.5, 2, 9], ["<", "", ">"], "<0.5 2 >9"),
        ([0.5, 2, None], ["U", "J", "ND"], "<0.5 2 ND"),
        ([0.5, 2, 3], [1, 0, 0], "<0.5 2 3"),
        ([0.5, 2, 3], [1, None, None], "<0.5 2 3"),
        ([0.5, 2, 3], [True, False, False], "<0.5 2 3"),
        ([0.5, 2, 3], ["N", "Y", "Y"], "<0.5 2 3"),
        ([0.5, 2, 3], ["Y", "Y", "Y"], "0.5 2 3"),
        ([0.5, 2, 3], [0, 0, 0], "0.5 2 3"),
        ([0.5, 2, 3], ["N", "N", "N"], "0.5 2 3"),
        ([0, 2, 3], ["<", "", ""], "ND 2 3"),
        ([0.5, 0.1, 2, None], [0.5, 0.2, 0.5, 0.5], "<0.5 <0.2 2 nan"),
        (["ND", "2", "<0.3"], [0.4, 0.4, 0.4], "<0.4 2 <0.3"),
        ([None, 2, 3], [0.4, None, None], "<0.4 2 3"),
        ([None, 2, 3], [1, None, None], "<1 2 3"),
        ([0, 2, 3], [1, 1, 1], "<1 2 3"),
    ],
)
def test_a_second_field(values, second, expected):
    column = read_numbers(values)
    assert written(with_second_field(column, second, "flag", None)[0]) == expected


def test_a_field_of_other_text_is_refused():
    with pytest.raises(InputError, match="neither flags nor limits: 'clay'"):
        with_second_field(read_numbers([1.0, 2.0]), ["clay", ""], "soil", None)


def test_negative_values_are_limits_only_where_they_look_so():
    values = np.random.default_rng(0).lognormal(size=200)

    def count(values, expected=False):
        return negative_limits(read_numbers(values), expected).sum()

    assert count(np.where(values < 0.5, -0.5, values)) == (values < 0.5).sum()
    assert count(np.log(values)) == count(np.log(values), True) == 0
    assert count(np.where(values < 0.5, -1, 100 + values)) == 0
    assert count(np.where(values < 0.5, -9999, values), True) == 0

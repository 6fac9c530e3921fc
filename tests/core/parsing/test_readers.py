"""Formulas, model files and numbers: any input gives a result or our own error."""

import json
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from soilkrige.core import (
    InputError,
    KrigingModel,
    LimitError,
    ModelError,
    SoilKrigeError,
    Structure,
    VariogramModel,
    make_transform,
    parse_formula,
)
from soilkrige.core.data.transforms import TRANSFORMS
from soilkrige.core.inference.family import parse_fixed, parse_shapes
from soilkrige.core.model.shapes import SHAPES
from soilkrige.core.parsing.labels import clean_labels
from soilkrige.core.parsing.numbers import (
    laboratory_codes,
    parse_list,
    read_numbers,
    suspect_codes,
    without_code,
)

POSITIVE = st.floats(1e-30, 1e30)
NAN = float("nan")


@st.composite
def structures(draw):
    shape, sill = draw(st.sampled_from(list(SHAPES.values()))), draw(POSITIVE)
    bounds = (0, sill) if shape.name == "sinusoid" else shape.parameter_bounds
    plain = shape.name in ("nugget", "sinusoid")
    zonal = not plain and draw(st.booleans())
    return Structure(
        shape.name,
        sill,
        draw(POSITIVE) if shape.has_range else None,
        draw(st.floats(*bounds)) if bounds else None,
        draw(st.floats(0, 360)),
        1 if plain or zonal else draw(st.floats(0.01, 1)),
        zonal,
    )


MODELS = st.lists(structures(), min_size=1, max_size=4).map(VariogramModel)
PIECES = [
    *SHAPES,
    *"()(),,,++=-. ",
    "0",
    "1",
    "2.5",
    "1e400",
    "1e-400",
    "nan",
    "azimuth=",
    "ratio=",
    "zonal=",
    "phi=",
    "true",
    "٣",
]
JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.sampled_from([*SHAPES, *TRANSFORMS, ""]),
    lambda inner: st.lists(inner, max_size=3)
    | st.dictionaries(st.sampled_from(["name", "shape", "sill", "metres"]), inner),
    max_leaves=6,
)


@given(MODELS)
def test_printing_round_trips(model):
    assert parse_formula(str(model)) == model


@given(MODELS, st.sampled_from(list(TRANSFORMS)), st.integers(0, 2), st.text(max_size=8))
def test_model_files_round_trip(variogram, transform, trend, name):
    transform = make_transform(transform, np.array([1.0, 2, 2, 7]), 0.5)
    model = KrigingModel(variogram, transform, trend, (name,), None, name, "ft", 0.3048, "REML")
    assert KrigingModel.from_json(model.to_json()) == model


@given(MODELS)
def test_every_shape_starts_at_zero_and_is_never_negative(model):
    values = model.along(np.r_[0, np.geomspace(1e-6, 1e6, 30)], 33)
    assert values[0] == 0
    assert (values >= 0).all()


@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_text_gives_a_result_or_our_error(text):
    with suppress(SoilKrigeError):
        model = parse_formula(text)
        assert parse_formula(str(model)) == model
    for parse, kind in ((parse_shapes, tuple), (parse_fixed, dict), (parse_list, tuple)):
        with suppress(SoilKrigeError):
            assert isinstance(parse(text), kind)


@given(st.data())
def test_any_damage_to_a_model_file_gives_a_model_or_our_error(data):
    transform = make_transform(data.draw(st.sampled_from(list(TRANSFORMS))), np.array([1.0, 2, 7]))
    document = json.loads(KrigingModel(parse_formula("matern(1, 2, 3)"), transform).to_json())
    part = data.draw(
        st.sampled_from(
            [document, document["structures"][0], document["transform"], document["distance_unit"]]
        )
    )
    part[data.draw(st.sampled_from(sorted(part)))] = data.draw(JSON)
    with suppress(SoilKrigeError):
        model = KrigingModel.from_json(json.dumps(document))
        assert KrigingModel.from_json(model.to_json()) == model


@given(st.binary() | st.text())
def test_any_content_that_is_no_model_gives_our_error(content):
    with pytest.raises(SoilKrigeError):
        KrigingModel.from_json(content)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_model_file_saved_by_a_windows_editor_opens(encoding):
    model = KrigingModel(parse_formula("spherical(1, 2)"), field="argila média")
    assert KrigingModel.from_json(model.to_json().encode(encoding)) == model


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("sphere(1, 2)", "not a variogram shape"),
        ("spherical(1)", "spherical(sill, range)"),
        ("spherical(0,59, 897)", "decimal points rather than commas"),
        ("nugget(0,05)", "decimal points rather than commas"),
        ("spherical(1, -2)", "positive number"),
        ("spherical(1, 2, ratio=3)", "from 1e-06 to 1"),
        ("power(1, 2)", "exponent"),
        ("nugget(0)", "no variance"),
        ("nugget(1) +", "incomplete"),
        ("nugget(1) - linear(1)", "cannot be read"),
        ("__import__('os')", "not a variogram shape"),
    ],
)
def test_a_bad_formula_is_explained(formula, words):
    with pytest.raises(ModelError) as caught:
        parse_formula(formula)
    assert words in str(caught.value)
    assert caught.value.remedy


@pytest.mark.parametrize(
    ("change", "words"),
    [(('"version": 1', '"version": 99'), "newer"), (('"azimuth"', '"azimut"'), "azimut")],
)
def test_a_bad_model_file_is_explained(change, words):
    with pytest.raises(ModelError, match=words):
        KrigingModel.from_json(KrigingModel(parse_formula("linear(1)")).to_json().replace(*change))


def test_limits_on_size_and_nesting():
    for read, text in (
        (parse_formula, "nugget(1)+" * 60 + "nugget(1)"),
        (parse_formula, "(" * 100_000),
        (KrigingModel.from_json, "[" * 100_000),
        (KrigingModel.from_json, " " * 3_000_000),
    ):
        with pytest.raises(LimitError):
            read(text)


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        (["1,5", "2,25", "1.234,5", "7"], [1.5, 2.25, 1234.5, 7]),
        (["1,234", "0,5"], [1.234, 0.5]),
        (["1,234", "0.5", "1,234,567", "1,23,456"], [1234, 0.5, 1234567, 123456]),
        (["1.234", "1.234.567"], [1234, 1234567]),
        (["1 234,5", "2\u00a0345", "3\u202f456", "4'567"], [1234.5, 2345, 3456, 4567]),
        (
            ["−1.5", " +2 ", "1e-9", "1E12", ".5", "５", "12 %", "\ufeff3"],
            [-1.5, 2, 1e-9, 1e12, 0.5, 5, 12, 3],
        ),
        (["1,5", "2.5", 3], [1.5, 2.5, 3]),
        (["<0,5", "< 1", "≤4", ">100", "0,1"], [0.5, 1, 4, 100, 0.1]),
        (
            ["", " ", "NA", "n.d.", "N/A", "NaN", "-inf", "#N/A", "#DIV/0!", "-", None, "1"],
            [NAN] * 11 + [1],
        ),
        ([1.0, NAN, float("inf"), None, -3.4e38], [1, NAN, NAN, NAN, NAN]),
    ],
)
def test_numbers_as_people_write_them(entries, expected):
    column = read_numbers(entries)
    assert_array_equal(column.values, expected)
    assert not column.unreadable.any()


@pytest.mark.parametrize(
    "text", ["1 2", "1,2,3", "10²", "1-2", "12/03/2020", "0x10", "1_000", "5 mg", "<much", "1.2.3"]
)
def test_other_text_is_never_a_number(text):
    column = read_numbers([text, "1"])
    assert np.isnan(column.values[0])
    assert column.unreadable[0]


@pytest.mark.parametrize(
    "entries",
    [
        ["1,234", "2,345"],
        ["1.022", "640"],
        ["1,234", "1,5", "2.5"],
        ["3,125", "12.5"],
        ["7.125", "7,1"],
    ],
)
def test_an_ambiguous_column_is_refused_until_the_separator_is_given(entries):
    with pytest.raises(InputError, match="ambiguous"):
        read_numbers(entries)
    point, comma = (read_numbers(entries, decimal=mark).values[0] for mark in ".,")
    assert max(point, comma) == pytest.approx(1000 * min(point, comma))


@given(
    st.lists(
        st.text(max_size=8)
        | st.text("0123456789.,e-<> ", max_size=9)
        | st.none()
        | st.floats()
        | st.integers(-(2**63), 2**63)
    )
)
def test_every_entry_of_any_column_is_accounted_for(entries):
    with suppress(InputError):
        column = without_code(read_numbers(entries), 1)
        kinds = [np.isfinite(column.values), column.missing, column.unreadable, column.coded]
        assert_array_equal(np.sum(kinds, axis=0), 1)


@given(
    st.lists(st.integers(-(10**11), 10**11), min_size=1), st.sampled_from([".,", ",.", ", ", ".'"])
)
def test_any_spelling_of_hundredths_reads_back(cents, marks):
    texts = [f"{each / 100:,.2f}".translate(str.maketrans(".,", marks)) for each in cents]
    assert_array_equal(read_numbers(texts).values, np.array(cents) / 100)


def test_codes_are_suspect_only_far_from_the_rest():
    assert suspect_codes(np.array([113, 1839, -9, -9999])) == [-9, -9999]
    assert suspect_codes(np.array([-12, -9, 4, 20])) == []


HONEST = {
    "true zeros": lambda y: np.maximum(np.exp(1.2 * y) - 1, 0),
    "rounded to zero": lambda y: np.exp(1.5 * y).round(1),
    "counts": lambda y: np.floor(np.exp(1.5 + y)),
    "changes": lambda y: y.round(1),
    "a tail under zero": lambda y: (2.5 + y).round(2),
    "whole degrees": lambda y: (8 + 4 * y).round(),
    "logarithms": lambda y: np.log10(np.exp(1 + 0.8 * y).round(1)),
}


@pytest.mark.parametrize("kind", HONEST)
def test_true_zeros_and_negatives_are_no_codes(kind):
    surveys = HONEST[kind](np.random.default_rng(0).normal(size=(200, 150)))
    assert sum(any(laboratory_codes(each)) for each in surveys) <= 2


def test_laboratory_codes_are_found():
    y = np.random.default_rng(0).normal(size=150)
    silver, ph = np.exp(y - 1.5).round(2), (6 + 0.7 * y).round(1)
    limits = np.resize([0.1, 0.15, 0.2], 150)
    assert laboratory_codes(np.where(silver < 0.1, -0.1, silver)) == (True, False)
    assert laboratory_codes(np.r_[np.where(silver < limits, -limits, silver), 0]) == (True, True)
    assert laboratory_codes(np.r_[ph, 0]) == (False, True)
    assert laboratory_codes(np.r_[ph, -1]) == (True, False)
    assert laboratory_codes(np.r_[silver, 0], censored=True) == (False, True)


def test_lists_and_labels():
    assert parse_list("0,5; 1 2") == (0.5, 1, 2)
    assert parse_list("100, 1.250") == (100, 1.25)
    assert parse_shapes("Spherical + spherical; rational quadratic nugget") == (
        ("spherical",) * 2,
        ("rational_quadratic",),
        (),
    )
    labels, notes = clean_labels(["RL", " R\u00adL", "R L", "rl", None, 2.0])
    assert labels.tolist() == ["RL", "RL", "RL", "rl", "", "2"]
    assert [note.warning for note in notes] == [False, True]

"""Horizon tables as they come, seen through `harmonise`, which unsmoothed gives them back."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.runs import TEMPORARY, make_layer, point_layer, refusal, run

PLACES = {"A": (0, 0), "B": (100, 0), "C": (0, 100), "D": (100, 100)}
EDGES = ((0, 10), (10, 30), (30, 60))
CLEAN = [
    (name, top, bottom, 50.0 - top / 2 + number)
    for number, name in enumerate("ABC")
    for top, bottom in EDGES
]
FIELDS = {"FIELD": "clay", "TOP_FIELD": "top", "BOTTOM_FIELD": "bottom", "PROFILE_FIELD": "pit"}


def columns(rows):
    texts = ([None if each is None else str(each) for each in column] for column in zip(*rows))
    return dict(zip(("pit", "top", "bottom", "clay"), texts))


def layer(rows):
    return point_layer([PLACES[row[0]] for row in rows], **columns(rows))


def harmonised(source, depths="0 10 30 60", **more):
    settings = {**FIELDS, "DEPTHS": depths, "SMOOTHING": 0, "OUTPUT": TEMPORARY, **more}
    return run("harmonise", INPUT=source, **settings)


def table(result, profile=None):
    rows = zip(*(result.column(name).tolist() for name in ("profile", "top", "bottom", "value")))
    return sorted((*row[:3], round(row[3], 4)) for row in rows if profile in (None, row[0]))


def test_a_clean_table_comes_back_without_a_warning():
    result = harmonised(layer(CLEAN))
    assert table(result) == CLEAN
    assert not result.warnings
    assert "9 horizons read, 0 dropped, 3 profiles used" in result.log
    assert "averaged" not in result.log


@pytest.mark.parametrize(
    "spell",
    [
        lambda top, bottom: f"{top}-{bottom} cm",
        lambda top, bottom: f" {top} – {bottom}",
        lambda top, bottom: f"{top}cm to {bottom}CM",
        lambda top, bottom: f"{top / 100} - {bottom / 100} m".replace(".", ","),
        lambda top, bottom: f"{top * 10}-{bottom * 10}mm",
    ],
)
def test_depths_may_be_text(spell):
    rows = [(name, spell(top, bottom), None, value) for name, top, bottom, value in CLEAN]
    assert table(harmonised(layer(rows), BOTTOM_FIELD=None)) == CLEAN


def test_depths_may_be_negative_downwards():
    result = harmonised(layer([(name, -top, -bottom, z) for name, top, bottom, z in CLEAN]))
    assert table(result) == CLEAN
    assert "sign is turned" in result.log


@pytest.mark.parametrize("first", ["sites", "horizons"])
def test_two_tables_are_joined_either_way(first):
    sites = point_layer([PLACES[name] for name in "ABCD"], pit=["A", "B ", "C", "D"])
    rows = [*CLEAN, ("E", 0, 10, 3.0)]
    horizons = make_layer("None", [None] * len(rows), None, **columns(rows))
    one, other = (sites, horizons) if first == "sites" else (horizons, sites)
    result = harmonised(one, HORIZONS=other)
    assert table(result) == CLEAN
    assert result.layer().crs() == sites.crs()
    assert "profiles without a site: 1 (E)" in result.warnings
    assert "Sites without horizons: 1 (D)" in result.warnings
    assert table(harmonised(one, HORIZONS=other, PROFILE_FIELD=None)) == CLEAN


def test_a_site_with_two_places_is_dropped_by_name():
    sites = point_layer(PLACES.values(), pit=["C", "B", "A", "C"])
    horizons = make_layer("None", [None] * len(CLEAN), None, **columns(CLEAN))
    result = harmonised(sites, HORIZONS=horizons)
    assert table(result) == CLEAN[:6]
    assert "more than one position: 1 (C)" in result.warnings


@pytest.mark.parametrize(
    ("rows", "expected", "words", "warns"),
    [
        ([(-4, 0, 400), (0, 10, 7)], [(0, 10, 7)], "litter above the surface", False),
        ([(4, 0, 400), (0, 10, 7)], [(0, 10, 7)], "counted upwards", False),
        ([(-2, 10, 7)], [(0, 10, 7)], "cut at 0 cm", False),
        ([(10, 30, 7), ("30+", None, 5)], [(10, 30, 7), (30, 50, 5)], "open", False),
        ([(10, 30, 7), (30, "", 5)], [(10, 30, 7), (30, 50, 5)], "open", False),
        ([(10, 30, 7), (30, 999, 5)], [(10, 30, 7), (30, 50, 5)], "open", False),
        ([(10, 30, 7), (30, 30, 5)], [(10, 30, 7), (30, 50, 5)], "no thickness", False),
        ([(0, None, 7), (10, 30, 5)], [(0, 10, 7), (10, 30, 5)], "the next top", True),
        ([(0, 10, 7), (0, 10, 9)], [(0, 10, 8)], "Repeated samples", False),
        ([(0, 10, 9), (30, 60, 9)], [(0, 10, 9), (10, 30, 9), (30, 60, 9)], "Gaps", False),
        ([(0, 10, 9), (0, 30, 5)], [(0, 10, 9), (10, 30, 3)], "overlap", True),
        ([(0, 10, 9), (30, 10, 5)], [(0, 10, 9)], "upside down", True),
        ([(0, 10, 9), ("deep", 30, 5)], [(0, 10, 9)], "readable depth", True),
        ([(0, 0.1, 9), (0.1, 0.3, 5)], [], "look like metres", True),
        ([(0, 10, 9), (10, 10, 90), (10, 30, 5)], [(0, 10, 9), (10, 30, 5)], "no thickness", False),
        ([(20, 12, 400), (12, 0, 300), (0, 10, 7)], [(0, 10, 7)], "counted upwards", False),
        ([(5, 5, 9)], [(4.5, 5.5, 9)], "single depth", False),
    ],
)
def test_each_oddity_is_handled_and_named_by_profile(rows, expected, words, warns):
    result = harmonised(layer([*CLEAN, *(("D", *row) for row in rows)]))
    assert table(result) == [*CLEAN, *(("D", *row) for row in expected)]
    (line,) = (line for line in result.log.splitlines() if words in line)
    assert line.endswith("(profiles D).")
    assert bool(result.warnings) == warns


@pytest.mark.parametrize("bottom", [1, 2.5, 3])
def test_a_thin_layer_is_not_metres(bottom):
    result = harmonised(layer([*CLEAN, ("D", 0, bottom, 9)]))
    assert table(result, "D") == [("D", 0, bottom, 9)]
    assert not result.warnings


def test_more_litter_than_soil_is_no_reason_to_refuse():
    litter = [(name, top, top - 2, 400) for name in "ABC" for top in (8, 6, 4, 2)]
    assert table(harmonised(layer([*litter, *CLEAN]))) == CLEAN


def test_a_missing_value_is_a_gap_and_a_code_is_missing():
    rows = [*CLEAN, ("D", 0, 10, 8), ("D", 10, 30, "NA"), ("D", 30, 60, 8), ("D", 60, 90, -9999)]
    result = harmonised(layer(rows), "0 10 30 60 90", NODATA=-9999)
    assert table(result, "D") == [("D", *edges, 8) for edges in EDGES]
    assert "No horizon goes below 60 cm" in result.warnings


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda top, bottom: (top / 100, bottom / 100), "look like metres"),
        (lambda top, bottom: (bottom, top), "Swap the fields"),
        (lambda top, bottom: ("Ap", None), "cannot be read as intervals"),
        (lambda top, bottom: (top, None), "cannot be read as intervals"),
    ],
)
def test_a_table_that_is_wrong_throughout_is_refused(change, words):
    rows = [(name, *change(top, bottom), value) for name, top, bottom, value in CLEAN]
    assert words in refusal("harmonise", INPUT=layer(rows), **FIELDS)


@pytest.mark.parametrize("depths", ["30 10", "5", "-5 10", "70 90", "a b"])
def test_bad_intervals_are_refused(depths):
    assert refusal("harmonise", INPUT=layer(CLEAN), DEPTHS=depths, **FIELDS)


def test_the_standard_intervals_end_with_each_profile():
    result = harmonised(layer([*CLEAN, ("D", 0, 20, 8)]), None, PROFILE_FIELD=None)
    assert table(result, "#10") == [("#10", 0, 5, 8), ("#10", 5, 15, 8), ("#10", 15, 20, 8)]
    assert_allclose(np.unique(result.column("bottom")), [5, 15, 20, 30, 60])
    assert "1 rows cover only part" in result.log


@pytest.mark.parametrize(
    ("name", "labels", "points"),
    [("top_cm", [0, 30], True), ("slice", ["0-30", "30-60"], True), ("year", [2010, 2020], False)],
)
def test_a_flat_map_of_stacked_samples_points_to_krigedepth(name, labels, points):
    places = np.random.default_rng(0).uniform(0, 100, (20, 2))
    source = point_layer([*places, *places], z=np.arange(40.0), **{name: np.repeat(labels, 20)})
    result = run("krige", INPUT=source, FIELD="z", FORMULA="linear(1)", CELL_SIZE=50)
    assert ("krigedepth" in result.warnings) == points


@pytest.mark.parametrize(
    ("algorithm", "settings"),
    [
        ("explore", {}),
        ("variogram", {}),
        ("crossvalidate", {"FORMULA": "linear(1)"}),
        ("indicatorkrige", {"THRESHOLDS": "20", "CELL_SIZE": 50}),
    ],
)
def test_so_do_the_other_flat_algorithms_however_little_the_horizons_differ(algorithm, settings):
    places = np.random.default_rng(0).uniform(0, 100, (40, 2)).repeat(2, axis=0)
    source = point_layer(places, z=np.arange(80) / 2, top=[0, 30] * 40)
    assert "krigedepth" in run(algorithm, INPUT=source, FIELD="z", **settings).warnings


@pytest.mark.parametrize("depths", ["0-10, 30-60", "0-10, 10-60", "0-10-60"])
def test_a_gap_between_asked_intervals_is_named(depths):
    warned = "gaps between them" in harmonised(layer(CLEAN), depths).warnings
    assert warned == ("30" in depths)

"""Nested designs and their components of variance."""

import numpy as np
import pytest

from soilkrige.core import parse_formula
from soilkrige.core.runtime import InputError
from soilkrige.core.surveys.design.components import accumulated, percentages, variance_components
from soilkrige.core.surveys.design.hierarchy import Hierarchy
from soilkrige.core.surveys.design.nested import lay_stations, nest
from soilkrige.core.surveys.design.region import Region
from support.data import gaussian_field, table

SPACINGS = (1600, 305, 30.5, 3.05)
LAND = Region([[np.array([(0, 0), (4800, 0), (4800, 4800), (0, 4800)])]])


def broome_county(scheme="balanced"):
    stations = lay_stations(LAND, 1600, 9)[0]
    design = nest(LAND, stations, SPACINGS, scheme, np.random.default_rng(0))
    return design, Hierarchy.of({str(k): np.array(design.labels(k)) for k in range(4)})


@pytest.mark.parametrize("case", ["balanced", "unbalanced", "negative", "unbalanced negative"])
def test_components_agree_with_r(case):
    survey, expected = (
        {name: column[columns["case"] == case] for name, column in columns.items()}
        for columns in (table("nested_surveys.csv"), table("nested_components.csv"))
    )
    hierarchy = Hierarchy.of({f"stage{k}": survey[f"stage{k}"] for k in (1, 2, 3)})
    result = variance_components(survey["z"], hierarchy)
    assert result.freedom.tolist() == expected["df"].tolist()
    assert result.mean_squares == pytest.approx(expected["mean_sq"], rel=1e-9)
    assert result.anova == pytest.approx(expected["anova"], rel=1e-9)
    assert result.reml == pytest.approx(expected["reml"], rel=1e-4, abs=1e-6)
    assert (result.anova[1] < 0) == (result.reml[1] == 0) == ("negative" in case)
    assert bool(result.notes) == ("negative" in case)


def test_youden_and_mehlichs_culvers_series():
    """Values are built to have the printed components exactly (Webster's table 2)."""
    printed, hierarchy = np.array([0.02819, 0.02340, 0.00552, 0.01391]), broome_county()[1]
    squares = np.cumsum((printed * (8, 4, 2, 1))[::-1])[::-1] * (8, 9, 18, 36)
    noise = np.random.default_rng(1).normal(size=72)
    means = [(np.bincount(u, noise) / np.bincount(u))[u] for u in hierarchy.units]
    effects = np.diff([np.full(72, noise.mean()), *means], axis=0)
    values = np.sqrt(squares / (effects**2).sum(axis=1)) @ effects
    result = variance_components(values, hierarchy)
    assert result.reml == pytest.approx(printed, rel=1e-4)
    assert percentages(result.anova) == pytest.approx([39.7, 32.9, 7.8, 19.6], abs=0.06)
    assert accumulated(result.anova)[[0, -1]] == pytest.approx([printed.sum(), printed[-1]])
    assert result.reml_error[-1] == pytest.approx(printed[-1] * np.sqrt(2 / 36), rel=1e-3)
    moved = variance_components(1e6 + 1e3 * values, hierarchy)
    assert moved.reml == pytest.approx(1e6 * result.reml, rel=1e-4)


@pytest.mark.parametrize(
    ("scheme", "freedom"),
    [("balanced", [8, 9, 18, 36]), ("unbalanced", [8, 9, 18, 18]), ("staggered", [8, 9, 9, 9])],
)
def test_each_point_lies_at_its_stages_spacing_from_another(scheme, freedom):
    design, hierarchy = broome_county(scheme)
    assert design.freedom.tolist() == freedom
    assert LAND.contains(design.points).all()
    distances = np.hypot(*(design.points[:, None] - design.points).T)
    misses = np.abs(distances - np.array(SPACINGS)[design.stages]).min(axis=0)
    assert misses.max() < 1e-9
    assert hierarchy.spacings(design.points)[0] == pytest.approx(SPACINGS, rel=0.15)


def test_accumulated_components_estimate_the_variogram():
    formula, random = "nugget(0.2) + spherical(1, 100)", np.random.default_rng(0)
    design = nest(LAND, lay_stations(LAND, 300, None)[0], (300, 60, 15, 3), "staggered", random)
    hierarchy = Hierarchy.of({str(k): np.array(design.labels(k)) for k in range(4)})
    fields = gaussian_field(design.points, formula, random, 6).T
    found = np.mean([accumulated(variance_components(z, hierarchy).reml) for z in fields], axis=0)
    assert found == pytest.approx(parse_formula(formula).along(design.spacings), rel=0.1)


def test_labels_that_do_not_nest_are_refused():
    design = broome_county()[0]
    first, second, third = (np.array(design.labels(stage)) for stage in range(3))
    with pytest.raises(InputError, match="'wide' does not divide"):
        Hierarchy.of({"close": second, "wide": first})
    second[0] = "S5a"
    with pytest.raises(InputError, match="do not nest: 'S5a'"):
        Hierarchy.of({"a": first, "b": second, "c": third})


def test_rows_and_columns_are_not_stages():
    rows, columns = np.mgrid[:6, :6].reshape(2, -1)
    with pytest.raises(InputError, match="do not nest in space"):
        Hierarchy.of({"row": rows, "column": columns}).spacings(10.0 * np.c_[columns, rows])

"""Stocks and their changes, against arithmetic and simulated truth."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import Horizons, InputError, fit_stock, fit_stock_change, parse_formula
from soilkrige.core.methods.stock.cores import Cores
from soilkrige.core.methods.stock.density import Weighing
from support.stocks import AREAS, farm, outcomes

MODEL = parse_formula("nugget(20) + exponential(100, 200)")
POINTS = np.random.default_rng(0).uniform(0, 1000, (30, 2))
LEVELS = np.random.default_rng(1).uniform(0.8, 1.2, 30)


def horizons(values, edges=(0, 10, 30, 60), levels=1.0):
    """The same horizons at every site, each site's times its level."""
    count = len(edges) - 1
    columns = np.tile(edges[:-1], 30), np.tile(edges[1:], 30)
    return Horizons(
        POINTS.repeat(count, axis=0), *columns, np.outer(levels * np.ones(30), values).ravel()
    )


def weighing(content, density, stones=None, interval=(0, 30), unit="g/kg"):
    return Weighing.of(Cores.of(content, density, stones, unit), interval)


CONTENT, DENSITY = horizons([20, 10, 4], levels=LEVELS), horizons([1.2, 1.5, 1.6])


def test_a_profile_holds_content_times_density_times_fine_earth():
    found = weighing(CONTENT, DENSITY, horizons([10, 25, 0])).samples.values
    # 1 cm of 1 g/cm³ is 100 t/ha of soil.
    expected = 100 * (10 * 1.2 * 0.9 * 0.020 + 20 * 1.5 * 0.75 * 0.010)
    assert_allclose(np.sort(found), np.sort(LEVELS) * expected, rtol=1e-6)


def test_intervals_add_up_wherever_they_cut_a_horizon():
    upper, lower, whole = (
        weighing(CONTENT, DENSITY, interval=each).samples.values
        for each in ((0, 17.5), (17.5, 45), (0, 45))
    )
    assert_allclose(upper + lower, whole, rtol=1e-6)


def test_units_do_not_change_the_stock():
    expected = weighing(CONTENT, DENSITY, horizons([10, 25, 0])).samples.values
    content, density = (
        replace(each, values=factor * each.values)
        for each, factor in ((CONTENT, 0.1), (DENSITY, 1000))
    )
    found = weighing(content, density, horizons([0.1, 0.25, 0]), unit="%")
    assert_allclose(found.samples.values, expected)


def test_rock_holds_nothing_and_needs_no_analysis():
    shallow = horizons([20], (0, 10), LEVELS)
    found = weighing(shallow, 1.2, horizons([0, 100], (0, 10, 30))).samples.values
    assert_allclose(np.sort(found), 24 * np.sort(LEVELS), rtol=1e-3)


def test_a_shallow_profile_is_completed_and_trusted_less():
    cut = CONTENT.take((np.arange(90) >= 9) | (CONTENT.top == 0))
    found, whole = (weighing(each, DENSITY).samples for each in (cut, CONTENT))
    assert_allclose(found.values, whole.values, rtol=0.05)
    uneven = weighing(*farm("new sites, density at a quarter, a fifth shallow", 3)[1])
    assert ((uneven.samples.errors > 0) == ~uneven.ruled.whole).all()


def test_an_assumed_density_is_an_error_that_no_area_averages_out():
    measured, assumed = (
        fit_stock(CONTENT, each, model=MODEL).predict_polygons(AREAS[:1])
        for each in (horizons([1.3] * 3), 1.3)
    )
    assert_allclose(assumed.estimate, measured.estimate)
    assert_allclose(
        assumed.variance - measured.variance, (0.15 * measured.estimate) ** 2, rtol=0.01
    )


def test_fewer_densities_widen_the_limits():
    content, density, stones = farm("revisited", 3)[1]
    variances = [
        fit_stock(content, density.take(np.arange(3 * count)), stones, model=MODEL)
        .predict_polygons(AREAS[:1])
        .variance[0]
        for count in (80, 25, 8)
    ]
    assert variances == sorted(variances)


def test_compaction_is_a_gain_at_a_fixed_depth_but_none_on_equivalent_mass():
    earlier = weighing(CONTENT, DENSITY)
    squeezed = [
        replace(each, top=each.top / 1.1, bottom=each.bottom / 1.1, values=factor * each.values)
        for each, factor in ((CONTENT, 1), (DENSITY, 1.1))
    ]
    fixed, equivalent = (
        fit_stock_change(earlier, weighing(*squeezed), each).predict_polygons(AREAS[:1])
        for each in (False, True)
    )
    assert fixed.limits()[0] > 1
    assert abs(equivalent.estimate) < 0.05


@pytest.mark.long
def test_a_change_turns_its_sign_with_the_surveys_and_is_sharper_at_revisited_sites():
    widths = []
    for design in ("revisited", "new sites"):
        surveys = [weighing(*each) for each in farm(design, 3)[:2]]
        there, back = (
            fit_stock_change(*each).predict_polygons(AREAS) for each in (surveys, surveys[::-1])
        )
        assert_allclose(there.estimate, -back.estimate, atol=0.05)
        widths.append(there.variance[0])
    assert widths[0] < widths[1]


@pytest.mark.long
def test_simulated_farms_lie_within_their_errors():
    design = "new sites, density at a quarter, a fifth shallow"
    truth, estimate, variance, _ = np.moveaxis([outcomes(design, seed) for seed in (1, 2)], 2, 0)
    assert 0.2 < np.mean((estimate - truth) ** 2 / variance) < 3


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((horizons([200, 10, 4]), 1.3, None, (0, 30), "%"), "impossible"),
        ((CONTENT, 13.0), "not that of a soil"),
        ((CONTENT, horizons([130] * 3)), "not that of a soil"),
        ((CONTENT, 1.3, horizons([0, 150, 0])), "outside 0 to 100"),
        ((CONTENT, 1.3, None, (0, 100)), "Only 0 profiles"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(InputError, match=words):
        fit_stock(*arguments)

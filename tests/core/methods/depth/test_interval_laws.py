"""A thick interval is the mean of its parts, and no method invents a change with depth."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    FitOptions,
    Horizons,
    Predictor,
    fit_depth,
    fit_depth_texture,
    fit_stock,
    harmonise,
)
from support.calibration import square
from support.data import DATA
from support.profiles import Land, calibrate

EDGES = np.array([0, 3.5, 20, 47, 90, 140])
INTERVALS = np.vstack([np.column_stack([EDGES[:-1], EDGES[1:]]), (0, 140)])
SHARES = np.diff(EDGES) / 140
LEAD, CLAY = Land("lead", 0).survey(30), Land("clay", 0).survey(30)
PLACES = np.vstack([np.random.default_rng(0).uniform(0, 1000, (60, 2)), LEAD.sites.points[:8]])


def supports(predictor):
    """Points, of which the last are profiles; blocks; and polygons."""
    yield predictor.predict(np.vstack([PLACES, predictor.samples.points[:4]]))
    yield predictor.predict(PLACES[:5], block_size=120)
    yield predictor.predict_polygons([square(each, 300) for each in PLACES[:2]])


def check_laws(predictor, shares):
    assert isinstance(predictor, Predictor)
    for number, found in enumerate(supports(predictor)):
        table = found.estimate.reshape(-1, len(shares) + 1, len(predictor.components) or 1)
        assert_allclose(shares @ table[:, :-1], table[:, -1], rtol=1e-9)
        lower, upper = found.limits()
        assert not number or ((lower <= found.estimate) & (found.estimate <= upper)).all()


@pytest.mark.long(5)
@pytest.mark.parametrize(
    "name", ["none", "ln", "log10", "sqrt", "arcsine", "logit", "normal_score"]
)
def test_a_thick_interval_is_the_mean_of_its_parts_under_every_transform(name):
    check_laws(fit_depth(LEAD, FitOptions(name), intervals=INTERVALS), SHARES)


def test_so_it_is_for_an_average_over_scales_whose_file_opens_whole():
    path = DATA / "stored" / "depth-model-3.json"
    averaged = fit_depth(LEAD, path, intervals=INTERVALS)
    assert json.loads(averaged.to_json()) == json.loads(path.read_text("utf-8"))
    check_laws(averaged, SHARES)
    leading = fit_depth(LEAD, replace(averaged.model, average=()), intervals=INTERVALS)
    ours, theirs = (each.predict(PLACES[:60]) for each in (averaged, leading))
    assert_allclose(ours.limits(), theirs.limits())
    assert np.abs(ours.estimate / theirs.estimate - 1).max() > 0.02
    assert ours.estimate.mean() == pytest.approx(theirs.estimate.mean(), rel=0.1)
    first = LEAD.take(np.arange(2))
    assert_allclose(averaged.over(first.intervals).predict(first.points[:1]).estimate, first.values)


def test_so_it_is_with_zeros_and_with_non_detects():
    zeros = replace(LEAD, values=(LEAD.values - 25).clip(0))
    check_laws(fit_depth(zeros, FitOptions("none", minimum=0), intervals=INTERVALS), SHARES)
    hidden = replace(LEAD, values=LEAD.values.clip(20), censoring=-1 * (LEAD.values < 20))
    check_laws(fit_depth(hidden, intervals=INTERVALS), SHARES)


def test_so_it_is_for_texture():
    sand = (100 - CLAY.values) * (0.5 + 0.4 * np.sin(CLAY.points[:, 0] / 200 + CLAY.top / 30))
    rows = CLAY.points, CLAY.top, CLAY.bottom
    check_laws(fit_depth_texture(*rows, sand, None, CLAY.values, INTERVALS), SHARES)


def test_the_stocks_of_intervals_add_up_to_that_of_the_whole_alone():
    stock = fit_stock(LEAD, interval=(0, 10, 30, 60), unit="mg/kg")
    check_laws(stock, np.ones(3))
    alone = fit_stock(LEAD, interval=(0, 60), unit="mg/kg")
    assert_allclose(stock.predict(PLACES).estimate[3::4], alone.predict(PLACES).estimate)


def test_an_interval_does_not_depend_on_the_others_that_are_asked_for():
    kriger = fit_depth(LEAD, FitOptions("ln"))
    alone, among = (kriger.predict(PLACES, each)[-1] for each in (INTERVALS[-1:], INTERVALS))
    assert_allclose([alone.estimate, alone.variance], [among.estimate, among.variance], atol=1e-9)


@pytest.mark.long
def test_a_hot_spot_shows_in_a_thick_interval():
    with (DATA / "boreholes.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["Lead (mg/kg)"]]
    names = ("Easting", "Northing", "top_cm", "base_cm", "Lead (mg/kg)")
    table = np.array([[float(row[name].lstrip("<")) for name in names] for row in rows])
    sides = [-1 * row[names[-1]].startswith("<") for row in rows]
    kriger = fit_depth(Horizons(table[:, :2], *table[:, 2:].T, censoring=sides))
    hole = np.array([500163.1, 5700046.7])
    (found,) = kriger.predict([hole, hole + 0.5], [(0, 400)])
    lower, upper = found.limits()
    # Its horizons average 619, and the last metre, which reads <20, adds up to 5.
    assert 619 < lower[0] < found.estimate[0] < 624
    assert lower[1] < 622 < upper[1]


@pytest.mark.long
def test_the_whole_depth_of_a_contaminated_site_is_as_true_as_its_layers():
    for bias, coverage in calibrate("lead", range(2), 50).values():
        assert bias[:-1].min() <= bias[-1] <= bias[:-1].max()
        assert coverage[-1] >= 75


@pytest.fixture(scope="module")
def sheet():
    """Points, tops, bottoms and three fractions. The layers are thin where there is little sand."""
    table = np.genfromtxt(DATA / "sheets" / "one_layer_per_site.csv", delimiter=",", skip_header=1)
    return table[:, 1:3], *table[:, 3:].T


ONE_LAYER = {
    "depth": lambda rows, at: fit_depth(Horizons(*rows[:4]), intervals=at),
    "logarithm": lambda rows, at: fit_depth(Horizons(*rows[:4]), FitOptions("ln"), intervals=at),
    "texture": lambda rows, at: fit_depth_texture(*rows, at),
}


@pytest.mark.parametrize("method", ONE_LAYER)
def test_one_layer_a_site_shows_no_change_with_depth(sheet, method):
    predictor, sandy = ONE_LAYER[method](sheet, [(0, 5), (5, 15), (15, 20)]), sheet[3] > 80
    for places in (sheet[0] + 30, sheet[0][sandy]):
        sand = predictor.predict(places).estimate.reshape(len(places), 3, -1)[:, :, 0]
        assert np.ptp(sand, axis=1).mean() < 0.5
    assert_allclose(sand.mean(axis=0), sheet[3][sandy].mean(), atol=0.5)


def test_nor_does_it_in_stocks_or_splines(sheet):
    horizons = Horizons(*sheet[:4])
    stocks = fit_stock(horizons, interval=(0, 5, 15, 20)).predict(sheet[0] + 30).estimate
    per_cm = stocks.reshape(-1, 4) / (5, 10, 5, 20)
    assert_allclose(per_cm / per_cm[:, 3:], 1, rtol=0.01)
    values = harmonise(horizons, [(0, 2), (2, 15), (15, 20)]).values
    assert np.nanmax(np.abs(values - values[:, :1])) < 1e-6


def test_a_few_profiles_outweigh_many_single_layers_of_telling_thickness(sheet):
    """The first twelve sites of 20 cm are cut in two, and have 6 points more sand above."""
    points, top, bottom, sand = sheet[:4]
    cut = np.flatnonzero(bottom == 20)[:12]
    first = np.isin(np.arange(len(sand)), cut)
    horizons = Horizons(
        np.vstack([points, points[cut]]),
        np.r_[top, top[cut] + 10],
        np.r_[np.where(first, 10, bottom), bottom[cut]],
        np.r_[sand + 3 * first, sand[cut] - 3],
    )
    upper, lower = fit_depth(horizons, FitOptions("none")).predict(points + 30, [(0, 10), (10, 20)])
    assert np.mean(upper.estimate - lower.estimate) == pytest.approx(6, abs=2)


@pytest.mark.parametrize("halved", [False, True])
def test_thick_horizons_come_back_from_a_logarithm_with_their_means(halved):
    """With half the limit for non-detects, the deepest layer is constant."""
    land, intervals = Land("carbon", 30_002), np.array([(0, 15), (15, 40), (40, 80)])
    sites = land.random.uniform(0, 1000, (60, 2))
    values = land.measured(land.means(sites, intervals))
    limit = np.quantile(values, 0.45) * halved
    values[values < limit] = limit / 2
    horizons = Horizons(sites.repeat(3, axis=0), *np.tile(intervals, (60, 1)).T, values.ravel())
    found = fit_depth(horizons, FitOptions("ln"), intervals=intervals).predict(sites + 20)
    means = found.estimate.reshape(-1, 3).mean(axis=0)
    assert_allclose(means, values.mean(axis=0), rtol=0.1 if halved else 0.03)

"""A quick slice of the calibration benchmark, and the choices that it rests on."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    FitOptions,
    Kriger,
    KrigingModel,
    Samples,
    choose_search,
    fit_model,
    parse_formula,
)
from soilkrige.core.data.measurement import evened
from soilkrige.core.data.passes import count_passes, pass_numbers
from support.calibration import BLOCKS, GRID, Land, calibrate, square, uneven_land, unit_field
from support.data import samples_from, simulated

QUICK = {"trend": 0, "anisotropic": False, "shapes": "exponential", "method": "reml"}


def quickly(land):
    land.options = replace(land.options, **QUICK)
    return land.kriger()


@pytest.mark.long(24)
@pytest.mark.parametrize(
    ("name", "covariate", "error"),
    [
        ("none", True, False),
        ("ln", True, False),
        ("ln", False, True),
        ("sqrt, half zeros", False, False),
        ("normal score, half zeros", False, False),
    ],
)
def test_estimates_are_unbiased_and_limits_hold(name, covariate, error):
    found = calibrate(name, covariate, error, range(24), ("point", "block"), quickly)
    for bias, coverage in found.values():
        assert abs(bias) < 5
        assert 85 <= coverage <= 95


@pytest.mark.long(4)
@pytest.mark.parametrize("covariate", [False, True])
@pytest.mark.parametrize(
    "name", ["none", "ln", "logit", "sqrt, half zeros", "normal score, half zeros"]
)
def test_a_block_equals_the_same_square_as_a_polygon(name, covariate):
    kriger, centres = quickly(Land.of(name, covariate, False, 0)), BLOCKS.centres()[::4]
    blocks = kriger.predict(centres, 200)
    polygons = kriger.predict_polygons([square(each, 200) for each in centres])
    deviation = np.sqrt(polygons.variance)
    assert_allclose(np.sqrt(blocks.variance), deviation, rtol=0.1)
    for first, second in zip(
        (blocks.estimate, *blocks.limits()), (polygons.estimate, *polygons.limits())
    ):
        assert (np.abs(first - second) < 0.2 * deviation).all()


def test_a_tiny_block_has_the_limits_of_its_point():
    land = Land.of("ln", False, False, 0)
    model = replace(quickly(land).model, variogram=parse_formula("exponential(0.64, 150)"))
    kriger, centres = Kriger(land.samples, replace(model, local_variance=False)), BLOCKS.centres()
    block, point = kriger.predict(centres, 0.01), kriger.predict(centres)
    assert_allclose([block.estimate, *block.limits()], [point.estimate, *point.limits()], 0.002)


@pytest.mark.long
def test_a_lognormal_field_gets_the_logarithm():
    options = FitOptions(**QUICK)
    lands = [Land.of("automatic", False, False, seed) for seed in range(30)]
    assert {fit_model(land.samples, options).model.transform.name for land in lands} == {"ln"}


@pytest.mark.long
@pytest.mark.parametrize("transform", [None, "none"])
def test_errors_in_proportion_to_the_readings_do_not_pull_the_map_down(transform):
    means = []
    for seed in range(12):
        land = Land.of("ln", False, True, seed)
        land.options = FitOptions(transform)
        kriger = quickly(land)
        assert kriger.model.transform.name == (transform or "ln")
        assert KrigingModel.from_json(kriger.model.to_json()) == kriger.model
        means.append((land.truth.mean(), kriger.predict(GRID.centres()[::7]).estimate.mean()))
    assert np.divide(*np.mean(means, axis=0)) == pytest.approx(1, abs=0.05)


def test_evening_errors_keeps_instruments_apart_and_exact_samples_exact():
    values = np.random.default_rng(0).lognormal(size=300)
    shares = np.tile([0, 0.1, 0.3], 100)
    errors = evened((shares * values) ** 2, values)
    assert not errors[::3].any()
    assert np.median(errors[2::3]) / np.median(errors[1::3]) == pytest.approx(9, rel=0.15)
    assert abs(np.corrcoef(np.log(errors[1::3]), np.log(values[1::3]))[0, 1]) < 0.6
    assert_allclose(evened(shares, values), shares)


@pytest.mark.parametrize("transform", [None, "none", "ln"])
def test_a_few_outliers_are_no_evidence_of_anisotropy(transform):
    samples = samples_from("skewed_with_zeros.csv", "sulphur")
    assert fit_model(samples, FitOptions(transform)).model.variogram.isotropic


def test_a_true_anisotropy_survives_outliers():
    samples = simulated(300, "nugget(0.05) + exponential(1, 250, azimuth=60, ratio=0.2)")
    samples = samples.with_values(samples.values + 4 * (np.arange(300) % 60 == 0))
    azimuth, ratio = fit_model(samples, FitOptions("none", trend=0)).model.variogram.anisotropy
    assert azimuth == pytest.approx(60, abs=15)
    assert ratio < 0.5


def test_a_logarithm_of_zeros_chooses_an_offset_that_keeps_the_mean():
    means = []
    for seed in range(12):
        land = Land.of("sqrt, half zeros", False, False, seed)
        fitted = fit_model(land.samples, FitOptions("ln", **QUICK))
        assert any(note.text.startswith("Offset") for note in fitted.notes)
        estimates = Kriger(land.samples, fitted.model).predict(GRID.centres()[::7]).estimate
        means.append((land.truth.mean(), estimates.mean()))
    assert np.divide(*np.mean(means, axis=0)) == pytest.approx(1, abs=0.07)


def harvest(offsets, seed=0):
    """Twenty-five passes 40 m apart, driven up and down with a reading every 10 m."""
    generator = np.random.default_rng(seed)
    truth = unit_field(generator)
    cells = np.arange(GRID.cells).reshape(100, 100)[:, 1::4].T.copy()
    cells[::2] = cells[::2, ::-1]
    values = truth.ravel()[cells] + offsets * generator.normal(size=(25, 1))
    values += generator.normal(0, 0.2, values.shape)
    points = GRID.centres()[cells.ravel()] + generator.normal(0, 0.5, (cells.size, 2))
    return Samples(points, values.ravel()), truth.ravel()


@pytest.mark.long
def test_offsets_between_passes_are_filtered_out():
    def errors(seed, levelled):
        samples, truth = harvest(1.0, seed)
        model = fit_model(samples, FitOptions(level_passes=levelled, **QUICK)).model
        assert KrigingModel.from_json(model.to_json()) == model
        found = Kriger(samples, model, choose_search(samples, model)[0]).predict(
            GRID.centres()[::7]
        )
        return (
            np.mean((found.estimate - truth[::7]) ** 2),
            found.variance.mean(),
            model.pass_variance,
        )

    real, stated, offsets = np.mean([errors(seed, True) for seed in range(6)], axis=0)
    assert real < 0.5 * errors(0, False)[0]
    assert real == pytest.approx(stated, rel=0.2)
    assert offsets == pytest.approx(1, rel=0.25)


def test_passes_without_offsets_are_left_alone():
    assert not fit_model(harvest(0.0)[0], FitOptions(**QUICK)).model.pass_variance


def test_passes_are_found_in_any_order_but_not_in_grids_or_scatters():
    samples = samples_from("harvester_passes.csv", "yield")
    order = np.random.default_rng(0).permutation(len(samples))
    assert count_passes(pass_numbers(samples)) == 30
    assert count_passes(pass_numbers(Samples(samples.points[order], samples.values))) == 30
    assert pass_numbers(Samples(GRID.centres(), np.zeros(GRID.cells))) is None
    assert pass_numbers(simulated(600, "nugget(1)")) is None


@pytest.mark.long
@pytest.mark.parametrize("zeros", [0, 0.07])
def test_the_limits_of_blocks_hold_under_a_local_variance(zeros):
    options = {"transform": "ln", "trend": 0, "anisotropic": False, "shapes": "exponential"}
    held = []
    for seed in range(20, 25):
        land = uneven_land(seed, zeros, local_variance=True, **options)
        truth, found = land.predict(land.kriger(), "block")
        lower, upper = found.limits()
        assert ((lower <= found.estimate) & (found.estimate <= upper)).all()
        held.append((lower <= truth) & (truth <= upper))
    assert 0.82 <= np.mean(held) <= 0.97

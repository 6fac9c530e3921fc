"""Figures printed by Burgess and Webster (1980), Stein (1999) and Oliver and Webster (2014)."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from soilkrige.core import (
    Direction,
    FitOptions,
    Kriger,
    Lags,
    Samples,
    Search,
    experimental_variogram,
    fit_model,
    leave_one_out,
    parse_formula,
)
from soilkrige.core.methods.kriging.choosing.evidence import skewness
from support.data import samples_from, survey_path


def grid_variances(formula, neighbours, targets, low=-5, high=7):
    steps = range(low, high)
    points = [(x, y) for x in steps for y in steps]
    samples = Samples(points, np.arange(len(points)))
    return Kriger(samples, parse_formula(formula), Search(neighbours)).predict(targets).variance


def test_sodium():
    centre, edge = grid_variances("nugget(8.7) + linear(1.69)", 16, [(0.5, 0.5), (0.5, 0)])
    assert centre == pytest.approx(10.72, abs=0.005)
    # 10.68 is printed; the figure depends on which of the equidistant samples are taken.
    assert 10.68 <= edge <= 10.725


def test_cover_loam():
    variances = grid_variances(
        "nugget(187) + spherical(603.8, 5.06)", 25, [(1 / 3, 0), (1 / 3, 1 / 3), (0, 0)]
    )
    assert_allclose(variances, [316.4, 324.1, 0], atol=0.06)


def test_stones():
    model = parse_formula("sinusoid(8.02, 1.48, phi=2.54)")
    angles = np.array([2, 0, 1, 3]) * np.pi / 4
    slopes = 8.02 * np.cos(angles - 2.54) ** 2 + 1.48 * np.sin(angles - 2.54) ** 2
    assert_allclose(model.semivariance(np.cos(angles), np.sin(angles)), slopes)
    assert_allclose(slopes, [3.14, 5.51, 2.13, 8.23], atol=0.5)
    variances = grid_variances(f"nugget(10) + {model}", 0, [(0.5, 0), (0, 0.5), (0.5, 0.5)], -1, 3)
    assert_allclose(variances, [13.1, 12.8, 12.7], atol=0.055)
    assert "twice its least" in model.require_valid_in_plane()[0].text


def test_steins_transect():
    samples = Samples([(x, 0) for x in range(6)], [15, 20, 18, 25, 28, 22])
    assert_allclose(
        experimental_variogram(samples, Lags.of(samples, 1, 3)).semivariance, [12.3, 17.875, 30]
    )


def test_steins_two_points():
    kriger = Kriger(
        Samples([(1, 0), (3, 0)], [21, 23]), parse_formula("nugget(1) + exponential(3, 0.5)")
    )
    prediction = kriger.predict([(2, 0), (2.5, 0), (3.5, 0)])
    assert_allclose(prediction.estimate, [22.00, 22.24, 22.27], atol=0.005)
    assert_allclose(prediction.variance, [5.215, 4.659, 4.755], atol=0.0005)


@pytest.fixture
def potassium():
    return samples_from(survey_path("brooms_barn.csv"), "K")


def test_brooms_barn_distribution(potassium):
    logs = np.log10(potassium.values)
    assert len(potassium) == 434
    assert potassium.values.mean() == pytest.approx(26.3, abs=0.05)
    assert logs.var(ddof=1) == pytest.approx(0.0180, abs=0.00005)
    assert_allclose([skewness(potassium.values), skewness(logs)], [2.04, 0.39], atol=0.005)


def test_brooms_barn_model(potassium):
    options = FitOptions("log10", trend=0, anisotropic=False, method="least_squares")
    fitted = fit_model(potassium, options)
    nugget, structure = fitted.model.variogram.structures
    assert structure.shape == "spherical"
    assert_allclose([nugget.sill, structure.sill], [0.00453, 0.01524], atol=0.0004)
    # Printed: 397 m. gstat gives 406 to 447 m, by cut-off and weights.
    assert 397 <= structure.range <= 447
    assert_allclose(fitted.experimental.lags.edges[1:4], [60, 100, 140])


def test_brooms_barn_cross_validation(potassium):
    model = parse_formula("nugget(0.00453) + spherical(0.01524, 397)")
    validation = leave_one_out(
        Kriger(potassium.with_values(np.log10(potassium.values)), model, Search(20))
    )
    assert validation.mse == pytest.approx(0.00761, abs=0.00002)
    assert validation.msdr == pytest.approx(1.03, abs=0.005)


def test_genstats_directional_variogram():
    samples = samples_from(survey_path("brooms_barn.csv"), "log10K", "East", "North")
    rows = np.loadtxt(survey_path("brooms_barn_genstat_variogram.txt"), skiprows=1)
    # Genstat's classes hold their lower edge, and its angles run anticlockwise from east.
    lags = Lags(np.arange(1, 14) - 1e-4)
    for angle in (0, 45, 90, 135):
        _, lag, semivariance, pairs = rows[rows[:, 0] == angle].T
        found = experimental_variogram(samples, lags, direction=Direction(90 - angle))
        assert_array_equal(found.pairs, pairs)
        assert_allclose(found.lag, lag, atol=0.00051)
        assert_allclose(found.semivariance, semivariance, atol=0.0000051)

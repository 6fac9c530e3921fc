"""Laws of equal-area splines."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import Horizons, harmonise

SPANS = np.array([(0, 8), (8, 25), (40, 55), (55, 100)], dtype=float)
SLICES = np.column_stack([np.arange(120), np.arange(120) + 1])


def profile(values, spans=SPANS):
    return Horizons(np.zeros((len(spans), 2)), *np.transpose(spans), np.array(values, dtype=float))


def test_the_horizons_means_return_as_smoothing_goes_to_zero():
    horizons = profile([30, 12, 20, 5])
    misfits = [
        np.abs(harmonise(horizons, SPANS, each).values[0] - horizons.values).max()
        for each in (10, 0.1, 0.001, 0)
    ]
    assert misfits == sorted(misfits, reverse=True)
    assert misfits[0] > 1 and misfits[-1] < 1e-6


@pytest.mark.parametrize("smoothing", [0, 0.1, 5])
def test_two_horizons_give_the_quadratic_spline_in_closed_form(smoothing):
    # The slope is a triangle with its peak at the boundary, and each misfit is 2λ · peak.
    peak = 12 / (20 / 3 + 4 * smoothing)
    depths = np.linspace(0, 10, 3)
    upper = 20 - 2 * smoothing * peak + peak * 10 / 6 - peak * np.diff(depths**3) / 60 / 5
    found = harmonise(profile([20, 8], [(0, 10), (10, 20)]), [(0, 5), (5, 10)], smoothing)
    assert_allclose(found.values[0], upper, atol=0.01)


def test_a_positive_property_stays_positive_and_keeps_its_means():
    values = np.array([90, 0.5, 0.2, 0.1])
    assert np.nanmin(harmonise(profile(values - 1), SLICES, 0).values) < -2
    assert np.nanmin(harmonise(profile(values), SLICES, 0).values) >= 0
    assert_allclose(harmonise(profile(values), SPANS, 0).values[0], values, atol=1e-4)


def test_nothing_is_extrapolated():
    found = harmonise(profile([30, 12, 20, 5]), [(60, 100), (60, 200), (100, 200)])
    assert found.values[0, 0] == found.values[0, 1]
    assert found.bottom[0, 1] == 100
    assert np.isnan(found.values[0, 2])

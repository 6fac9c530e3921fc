"""A slice of benchmarks/suites/risk_calibration.py."""

import pytest

from support.risk_calibration import calibrate


@pytest.mark.long(10)
@pytest.mark.parametrize(
    ("method", "support", "surveys"),
    [("indicator", "block", 8), ("disjunctive", "polygon", 5), ("simulation", "block", 3)],
)
def test_means_over_areas_are_unbiased_and_their_limits_hold(method, support, surveys):
    """The bounds are what so few surveys can tell."""
    bias, coverage, excess = calibrate(method, "none", range(100, 100 + surveys), [support])[
        support
    ]
    assert abs(bias) < 10 and 78 <= coverage <= 98 and abs(excess) < 8

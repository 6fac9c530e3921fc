"""The local factor on the variance."""

import numpy as np
import pytest

from soilkrige.core.methods.kriging.learning.local_variance import allowance, fit_local_variance
from soilkrige.core.runtime import InputError


def land(count, seed, contrast=1.5):
    generator = np.random.default_rng(seed)
    points = generator.uniform(0, 1000, (count, 2))
    deviation = np.exp(contrast * points[:, 0] / 1000)
    return points, generator.normal(size=count) * deviation / np.sqrt(np.mean(deviation**2))


def test_limits_cover_alike_in_calm_and_rough_land():
    local, (points, errors) = fit_local_variance(*land(500, 0)), land(6000, 1)
    thirds = points[:, 0] < 333, points[:, 0] > 667
    before, after = (errors**2 < 1.645**2 * factor for factor in (1, local.factor(points)))
    assert before[thirds[0]].mean() > 0.98 and before[thirds[1]].mean() < 0.8
    assert all(0.86 < after[third].mean() < 0.95 for third in thirds)


@pytest.mark.parametrize("tails", [100, 4])
def test_even_errors_are_seldom_taken_for_uneven(tails):
    generator = np.random.default_rng(tails)
    surveys = [(generator.random((200, 2)), generator.standard_t(tails, 200)) for _ in range(20)]
    assert sum(fit_local_variance(*each).neighbours > 0 for each in surveys) <= 3


def test_without_evidence_the_factor_is_one_unless_asked_for():
    points, errors = land(200, 2, contrast=0)
    assert (fit_local_variance(points, errors).factor(points) == 1).all()
    assert fit_local_variance(points, errors, always=True).factor(points).std() > 0
    assert (fit_local_variance(points[:9], errors[:9], always=True).factor(points) == 1).all()


def test_the_factor_has_no_seams():
    local = fit_local_variance(*land(300, 3))
    lines = (np.linspace((0, 200), (1000, 800), count) for count in (2000, 20_000))
    coarse, fine = (np.abs(np.diff(local.factor(line))).max() for line in lines)
    assert fine < coarse / 7


def test_order_origin_and_missing_errors_change_nothing():
    points, errors = land(300, 4)
    local = fit_local_variance(points, errors)
    other = fit_local_variance(np.r_[points[::-1], [[5, 5]]] + 1e6, np.r_[errors[::-1], np.nan])
    np.testing.assert_allclose(other.factor(points + 1e6), local.factor(points), rtol=1e-6)
    np.testing.assert_allclose(
        other.left_out, np.r_[local.left_out[::-1], local.factor([[5, 5]])], rtol=1e-6
    )
    with pytest.raises(InputError):
        fit_local_variance(points, errors[1:])


def test_the_allowance_fades_with_more_samples():
    assert allowance(1) >= allowance(20) > allowance(100) > allowance(10_000) > 1
    assert allowance(10_000) < 1.001

"""The local factor on the variance."""

import numpy as np
import pytest

from soilkrige.core.assessment.cross_validation import allowance
from soilkrige.core.methods.kriging.learning.local_variance import fit_local_variance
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
def test_even_errors_get_nearly_even_variances(tails):
    generator = np.random.default_rng(tails)
    surveys = [(generator.random((200, 2)), generator.standard_t(tails, 200)) for _ in range(20)]
    spreads = [fit_local_variance(*each).factor(each[0]).std() for each in surveys]
    assert np.median(spreads) < 0.05 and sum(each > 0.15 for each in spreads) <= 3


def test_the_scaling_applies_by_its_probability_unless_a_weight_is_given():
    points, errors = land(200, 2, contrast=0)
    assert (fit_local_variance(points, errors).factor(points) == 1).all()
    assert fit_local_variance(*land(500, 0)).weight == 1
    weighed, whole = (fit_local_variance(points, errors, each) for each in (0.3, 1.0))
    factors = [each.factor(points) / each.scale - 1 for each in (weighed, whole)]
    assert factors[0] == pytest.approx(weighed.weight * factors[1])
    assert (fit_local_variance(points[:9], errors[:9], weight=1.0).factor(points) == 1).all()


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

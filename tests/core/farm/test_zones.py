"""Zones are found where they were planted, and are not claimed where there are none."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

from soilkrige.core import InputError, find_zones
from support.farms import kriged_zones, zoned_field


@pytest.mark.long
@pytest.mark.parametrize("count", [2, 3, 4])
def test_planted_zones_and_their_number_are_found(count):
    truth, maps = zoned_field(count, seed=count)
    zones = find_zones(maps)
    assert zones.count == count
    assert (zones.classes == truth).mean() > 0.95
    assert_allclose(zones.means[-1], maps[:, zones.classes == count].mean(axis=1))
    assert zones.verdict.level == "caution"


@pytest.mark.long
def test_the_units_of_a_map_do_not_matter():
    _, (first, second) = zoned_field(3, 0, noise=0.6)
    plain, scaled = find_zones([first, second], 3), find_zones([first, 1e4 * second - 70], 3)
    assert_array_equal(plain.classes, scaled.classes)


@pytest.mark.long(3)
@pytest.mark.parametrize("least", [10, 300])
def test_no_patch_is_too_small_and_holes_in_one_map_leave_no_gap(least):
    maps = zoned_field(5, 1, noise=2)[1]
    maps[:, :10], maps[1, 40:50, 40:50] = np.nan, np.nan
    zones = find_zones(maps, 4, least)
    assert_array_equal(zones.classes > 0, np.isfinite(maps[0]))
    for number in range(1, zones.count + 1):
        assert np.bincount(ndimage.label(zones.classes == number)[0].ravel())[1:].min() >= least


def test_zones_differ_only_where_the_soil_does():
    zones, truth = kriged_zones(0, 150, 0.2, 3)
    assert zones.verdict.level == "good"
    assert (np.abs(zones.means[:, 0] - truth) < 3 * zones.standard_errors[:, 0]).all()
    maps = zoned_field(3, 0)[1][:1]
    assert find_zones(maps, 3, variances=[np.full(maps[0].shape, 9.0)]).verdict.level == "poor"


SLOPE = np.arange(400.0).reshape(20, 20)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([np.ones((9, 9))],), "do not vary"),
        (([SLOPE, SLOPE[1:]],), "one shape"),
        (([SLOPE, SLOPE * np.nan],), "no cell in common"),
        (([SLOPE], 1), "between 2 and"),
        (([SLOPE], 2, 300), "Only one zone"),
        (([SLOPE], 2, None, [-SLOPE]), "negative"),
    ],
)
def test_refusals_name_the_cause(arguments, words):
    with pytest.raises(InputError, match=words):
        find_zones(*arguments)

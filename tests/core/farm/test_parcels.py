"""Small parcels share a variogram, and nothing else."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import InputError, Samples, fit_kriging, fit_parcels
from soilkrige.core.parsing.labels import clean_names
from support.farms import SimulatedFarm

PROBES = np.array([(50.0, 60), (200, 310), (300, 20)])


@pytest.mark.parametrize("kind", ["alike", "lognormal"])
def test_pooling_beats_fitting_each_alone_and_its_limits_hold(kind):
    farms = [SimulatedFarm.of([15] * 10, kind, seed) for seed in range(3)]
    pooled = np.vstack([each.scores(each.pooled()) for each in farms]).mean(axis=0)
    alone = np.vstack([each.scores(each.alone()) for each in farms]).mean(axis=0)
    assert pooled[0] < alone[0]
    assert 0.85 < pooled[1] < 0.95
    assert abs(pooled[2]) < 0.05


def test_the_pool_finds_the_variogram_within_parcels():
    farm = SimulatedFarm.of([40] * 30)
    lags = np.array([20.0, 60, 150])
    found = fit_parcels(farm.samples, farm.parcels).pool.model.variogram.semivariance(lags)
    assert_allclose(found, 4 * (1 - 0.8 * np.exp(-lags / 80)), rtol=0.15)


def test_manuring_one_parcel_moves_its_map_and_no_other():
    farm = SimulatedFarm.of([12] * 5)
    manured = Samples(farm.samples.points, farm.samples.values + 3 * (farm.parcels == 1))
    before, after = farm.pooled(), fit_parcels(manured, farm.parcels).krigers
    for number, corner in enumerate(farm.corners):
        old, new = (each[number].predict(corner + PROBES) for each in (before, after))
        assert_allclose(new.estimate, old.estimate + 3 * (number == 1))
        assert_allclose(new.variance, old.variance)


def test_a_large_parcel_is_kriged_as_by_itself_and_a_lone_sample_gets_an_error():
    farm = SimulatedFarm.of([110, 20, 1])
    found = fit_parcels(farm.samples, farm.parcels)
    assert found.sources == {0: "own", 1: "pooled", 2: "pooled"}
    alone = fit_kriging(farm.samples.take(farm.parcels == 0))
    assert_allclose(found.krigers[0].predict(PROBES).estimate, alone.predict(PROBES).estimate)
    lone = found.krigers[2].predict(farm.corners[2] + PROBES)
    assert_allclose(lone.estimate, farm.samples.values[-1])
    assert (lone.variance > 1).all()
    assert found.krigers[2].assess().verdict.level == "poor"


def test_parcels_of_one_sample_each_are_kriged_as_one_survey():
    farm = SimulatedFarm.of([1] * 15)
    found = fit_parcels(farm.samples, farm.parcels)
    assert set(found.sources.values()) == {"whole"}
    assert "across their borders" in found.notes[0].text
    with pytest.raises(InputError, match="differ in number"):
        fit_parcels(farm.samples, farm.parcels[1:])


def test_slips_in_a_name_make_no_new_parcel():
    names, (note,) = clean_names(["HOME", "Home", "Home", "Home.", "Ｈｏｍｅ", "1.1", 11.0, None])
    assert names.tolist() == [*["Home"] * 5, "1.1", "11", ""]
    assert "Home / HOME" in note.text

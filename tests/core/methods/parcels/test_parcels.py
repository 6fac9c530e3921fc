"""Small parcels share a variogram, and nothing else."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import InputError, Samples, Scheme, fit_kriging, fit_parcels, parse_formula
from soilkrige.core.inference.likelihood import Likelihood
from soilkrige.core.methods.parcels.bounds import natural_bounds
from soilkrige.core.methods.parcels.pooling import WithinParcels
from soilkrige.core.model.covariance import Covariance
from soilkrige.core.model.terms import Same, Term
from soilkrige.core.parsing.labels import clean_names
from support.calibration import square
from support.farms import KNOWLEDGE, SimulatedFarm, with_knowledge

PROBES = np.array([(50.0, 60), (200, 310), (300, 20)])


@pytest.mark.long
@pytest.mark.parametrize("kind", ["alike", "lognormal"])
def test_pooling_beats_fitting_each_alone_and_its_limits_hold(kind):
    farms = [SimulatedFarm.of([15] * 10, kind, seed) for seed in range(6)]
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


def test_the_blocks_equal_the_one_likelihood_with_a_factor_on_the_parcel():
    farm, variogram = SimulatedFarm.of([9, 20, 14]), parse_formula("nugget(1) + spherical(3, 400)")
    observed, noise = farm.samples.observations, np.linspace(0, 1, 43)
    columns = np.c_[np.eye(3)[farm.parcels], observed.values]
    known = replace(observed, places=observed.places.knowing(parcel=farm.parcels))
    factored = Covariance([Term(variogram, (Same("parcel"),))])
    general = Likelihood(known).evaluate(factored, columns, noise)
    fast = WithinParcels(observed, farm.parcels).evaluate(Covariance.of(variogram), columns, noise)
    assert_allclose([fast.deviance, *fast.coefficients], [general.deviance, *general.coefficients])


def test_a_parcel_that_varies_more_gets_a_larger_sill():
    farm = SimulatedFarm.of([30] * 6)
    rough = farm.samples.with_values((farm.samples.values - 20) * np.where(farm.parcels, 1, 3))
    sills = [
        each.model.variogram.sill for each in fit_parcels(rough, farm.parcels).krigers.values()
    ]
    assert 4 < sills[0] / np.median(sills[1:]) < 12


def test_a_verdict_counts_the_sites_behind_the_pooled_variogram():
    few, many = (SimulatedFarm.of([20] * count).pooled()[0].assess().verdict for count in (2, 8))
    assert any("only 40 sites" in each.text for each in few.warnings)
    assert not any("There are only" in each.text for each in many.warnings)


# The most that the RMSE with the knowledge may be of that without.
@pytest.mark.long
@pytest.mark.parametrize(
    ("kind", "ratio"),
    [
        ("covariates", 0.92),
        ("useless covariates", 1.02),
        ("soil map", 0.9),
        ("non-detects", 1.02),
        ("zeros on a bound", 1.02),
        ("near a bound", 1.01),
        ("barriers", 0.98),
        ("errors", 0.99),
        ("bulked", 0.99),
    ],
)
def test_knowledge_makes_no_map_worse_and_its_limits_hold(kind, ratio):
    error, cells, bias, means = with_knowledge(kind, range(2), (20,) * 6)
    assert error < ratio
    assert 0.84 < cells < 0.96
    assert abs(bias) < 0.1
    assert means >= 0.75


def test_large_parcels_share_covariates_that_help():
    farm = SimulatedFarm.of([100, 100])
    _, samples, arguments = KNOWLEDGE["covariates"](farm, None)
    found = fit_parcels(samples, farm.parcels, **arguments)
    assert found.sources == {0: "pooled", 1: "pooled"}
    assert found.krigers[0].learnt is found.krigers[1].learnt is not None
    single, folded = (
        found.krigers[0].assess(scheme=Scheme(kind)).validation.rmse
        for kind in ("leave_one_out", "random")
    )
    assert folded == pytest.approx(single, rel=0.1)


@pytest.mark.long(3)
@pytest.mark.parametrize("censored", [True, False])
def test_a_parcel_of_limits_alone_lies_below_them(censored):
    farm = SimulatedFarm.of([20] * 5)
    values = np.exp(farm.samples.values / 3 - 6) * np.where(farm.parcels, 1, 0.01)
    samples = Samples(farm.samples.points, values.clip(1), censoring=-1 * (values < 1))
    samples = samples if censored else samples.with_values(samples.values - 1)
    kriger = fit_parcels(samples, farm.parcels, minimum=0).krigers[0]
    lower, upper = kriger.predict_polygons([square(np.full(2, 160), 320)]).limits()
    assert 0 <= lower[0] <= upper[0] < (1 if censored else 0.2)
    assert (kriger.predict(PROBES).exceedance([2]) < 0.05).all()


def test_a_distant_bound_changes_nothing():
    farm = SimulatedFarm.of([12] * 4)
    bounded = fit_parcels(farm.samples, farm.parcels, minimum=0, maximum=100).krigers
    assert [each.model for each in bounded.values()] == [e.model for e in farm.pooled().values()]


@pytest.mark.parametrize(
    ("name", "unit", "values", "bounds"),
    [
        ("Clay", "%", (5, 60), [0, 100]),
        ("Water", "vol%", (5, 60), [0, 100]),
        ("Base saturation", "%", (50, 104), [0, None]),
        ("K", "mg/l", (0, 400), [0, None]),
        ("CEC", "cmolc/kg", (2, 40), [0, None]),
        ("P", "ppm", (2, 40), [0, None]),
        ("EC", "dS/m", (0.1, 4), [0, None]),
        ("N balance", "kg/ha", (-20, 90), [None, None]),
        ("pH (H2O)", "", (4, 8), [0, 14]),
        ("soil_pH", "", (40, 80), [0, None]),
        ("Phosphorus", "", (4, 8), [None, None]),
        ("Height", "m", (1, 9), [None, None]),
        ("Redox", "mV", (1, 9), [None, None]),
    ],
)
def test_bounds_follow_from_the_unit_unless_the_data_pass_them(name, unit, values, bounds):
    assert natural_bounds(name, unit, np.linspace(*values, 20)) == bounds


@pytest.mark.parametrize("sizes", [[40], [20] * 4])
def test_a_property_that_is_nearly_always_zero_is_mapped_within_its_bounds(sizes):
    farm = SimulatedFarm.of(sizes)
    stones = (farm.samples.values - np.sort(farm.samples.values)[-4]).clip(0)
    found = fit_parcels(farm.samples.with_values(stones), farm.parcels, minimum=0, maximum=100)
    for number, kriger in found.krigers.items():
        cells = kriger.predict(farm.corners[number] + PROBES)
        assert 0 <= cells.limits()[0].min() <= cells.estimate.max() < stones.max()

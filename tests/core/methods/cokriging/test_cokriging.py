import json
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import Samples
from soilkrige.core.data.transforms import Logarithm, SquareRoot
from soilkrige.core.inference.lags import Lags
from soilkrige.core.methods.cokriging.cokriger import Cokriger
from soilkrige.core.methods.cokriging.experimental import variogram_matrix
from soilkrige.core.methods.cokriging.fitting import fit_coregionalization
from soilkrige.core.methods.cokriging.model import (
    Coregionalization,
    Variable,
    parse_coregionalization,
)
from soilkrige.core.methods.cokriging.search import choose_searches
from soilkrige.core.methods.cokriging.shift import cross_covariance
from soilkrige.core.methods.kriging.kriger import Kriger
from soilkrige.core.methods.kriging.options import FitOptions
from soilkrige.core.runtime import SoilKrigeError
from soilkrige.core.space.search import Search
from support.data import DATA, gaussian_field, table
from support.jura import LONG, NESTED, NUGGET, cadmium_nickel_minus_zinc, jura

METALS = [Variable(name) for name in ("Cd", "Ni", "Zn")]
PAIR = [Variable("u"), Variable("v")]
GSTAT = table("gstat_cokriging.csv")
PLACES = np.column_stack([GSTAT["x"], GSTAT["y"]])
STORED = DATA / "stored" / "coregionalization_1.json"


def metals(formula=NESTED):
    return parse_coregionalization(formula, METALS)


def related(points, seed, shape="exponential(1, 150)"):
    """Two variables with the sills [1 -8; -8 100] and nuggets of 0.1 and 10."""
    random = np.random.default_rng(seed)
    common, own = gaussian_field(points, shape, random, 2).T
    noise = np.sqrt(0.1) * random.normal(size=(2, len(points)))
    return common + noise[0], 10 * (-0.8 * common + 0.6 * own + noise[1])


@pytest.mark.parametrize(
    ("case", "shared", "model", "neighbours"),
    [
        *((f"{each}_global", each, metals(), 0) for each in ("all", "some", "none")),
        *((f"{each}_local", each, metals(), 16) for each in ("all", "some", "none")),
        (
            "turned",
            "some",
            metals(f"nugget({NUGGET}) + exponential({LONG}, 0.9, azimuth=45, ratio=0.5)"),
            16,
        ),
        ("linear", "some", metals(f"nugget({NUGGET}) + linear({LONG})"), 16),
        ("trend", "some", replace(metals(), trend=1), 0),
        ("simple", "some", metals(), 16),
        ("block", "some", metals(), 16),
    ],
)
def test_equals_gstat(case, shared, model, neighbours):
    mean = 1.3 if case == "simple" else None
    cokriger = Cokriger(cadmium_nickel_minus_zinc(shared), model, Search(neighbours), mean=mean)
    known = np.isfinite(GSTAT[case])
    found = cokriger.predict(PLACES[known], 0.25 if case == "block" else None)
    # gstat's block is 1,600 points, which is that far from the integral.
    tolerance = 2e-4 if case == "block" else 1e-6
    assert known.sum() >= 40
    assert_allclose(found.estimate, GSTAT[case][known], rtol=0, atol=tolerance)
    assert_allclose(found.variance, GSTAT[f"{case}_variance"][known], rtol=0, atol=tolerance)


def test_negative_cross_variogram_equals_gstat():
    cadmium, _, zinc = cadmium_nickel_minus_zinc("some")
    cross = variogram_matrix([cadmium, zinc], Lags.of(cadmium, 0.1507, 1.507))[1]
    expected = table("gstat_cross_variogram.csv")
    assert not cross.floating and (expected["gamma"] < 0).all()
    assert_allclose(cross.variograms[0].semivariance, expected["gamma"], rtol=1e-9)


def test_without_shared_sites_the_cross_variogram_is_minus_the_covariance():
    one, two = jura("Cd"), jura("Ni", "none")
    cross = variogram_matrix([one, two], Lags((0, 0.3, 0.6)))[1]
    distances = np.linalg.norm(one.points[:, None] - two.points, axis=2)
    products = np.outer(one.values - one.values.mean(), two.values - two.values.mean())
    classes = [(distances > low) & (distances <= low + 0.3) for low in (0, 0.3)]
    assert cross.floating
    assert_allclose(cross.variograms[0].semivariance, [-products[each].mean() for each in classes])


def test_exact_at_the_samples_and_never_less_certain_than_kriging():
    variables = cadmium_nickel_minus_zinc("some")
    cokriger = Cokriger(variables, metals(), Search(12))
    at_samples = cokriger.predict(variables[0].points)
    assert_allclose(at_samples.estimate, variables[0].values, atol=1e-9)
    assert_allclose(at_samples.variance, 0, atol=1e-9)
    alone = Kriger(variables[0], metals().primary, Search(12)).predict(PLACES)
    assert (cokriger.predict(PLACES).variance <= alone.variance + 1e-12).all()


def test_proportional_variograms_at_shared_sites_reduce_to_kriging():
    model = metals(f"nugget({LONG}) + spherical({LONG}, 1)")
    variables = cadmium_nickel_minus_zinc("all")
    found, alone = (
        Cokriger(variables, model).predict(PLACES),
        Kriger(variables[0], model.primary).predict(PLACES),
    )
    assert_allclose(found.estimate, alone.estimate, atol=1e-9)
    assert_allclose(found.variance, alone.variance, atol=1e-9)


def test_blind_to_the_units_and_origin_of_a_co_variable():
    one, two = jura("Cd"), jura("Ni", "some")

    def estimate(scale):
        model = parse_coregionalization(
            f"spherical([0.5 {3 * scale}; {3 * scale} {60 * scale**2}], 1)", PAIR
        )
        other = two.with_values(scale * (two.values + 1e4))
        return Cokriger([one, other], model, Search(12)).predict(PLACES).estimate

    assert_allclose(estimate(1e9), estimate(1e-9), atol=1e-7)


def test_no_estimate_where_only_the_co_variables_are_in_reach():
    found = Cokriger(cadmium_nickel_minus_zinc("none"), metals(), Search(radius=0.1)).predict(
        PLACES
    )
    far = jura("Cd").tree.query(PLACES)[0] > 0.1
    assert far.any() and (np.isnan(found.estimate) == far).all()


def test_cross_validation_leaves_out_the_whole_site():
    variables = cadmium_nickel_minus_zinc("some")
    validation = Cokriger(variables, metals(), Search(10)).cross_validate()
    site = validation.samples.points[7]
    rest = [each.take((each.points != site).any(axis=1)) for each in variables]
    expected = Cokriger(rest, metals(), Search(10)).predict([site])
    assert validation.prediction.estimate[7] == pytest.approx(expected.estimate[0], abs=1e-9)


def test_the_automatic_search_lets_a_dense_sensor_help():
    random = np.random.default_rng(0)
    points, readings = random.uniform(0, 1000, (60, 2)), random.uniform(0, 1000, (30_000, 2))
    variables = [Samples(points, np.zeros(60)), Samples(readings, np.zeros(30_000))]
    model = parse_coregionalization(
        "nugget([0.05 0; 0 0.1]) + spherical([1 0.9; 0.9 1], 200)", PAIR
    )
    places = random.uniform(100, 900, (100, 2))
    automatic = Cokriger(variables, model, *choose_searches(variables, Search())).predict(places)
    nearest = Cokriger(variables, model, Search(32)).predict(places)
    assert automatic.variance.mean() < 0.5 * nearest.variance.mean()


@pytest.mark.parametrize("method", ["reml", "least_squares"])
@pytest.mark.parametrize("others", [slice(0, 400), slice(200, 600)], ids=["some", "none"])
def test_fitting_recovers_a_negative_correlation(method, others):
    points = np.random.default_rng(1).uniform(0, 1500, (600, 2))
    u, v = related(points, 1)
    variables = [Samples(points[:200], u[:200]), Samples(points[others], v[others])]
    options = FitOptions(shapes="exponential", method=method, anisotropic=False)
    model = fit_coregionalization(variables, PAIR, options)[0]
    (own, cross), (_, other) = model.matrices[1]
    assert cross / np.sqrt(own * other) == pytest.approx(-0.8, abs=0.15)
    assert 75 < model.structures[1].range < 300
    if others.start:
        assert model.matrices[0, 0, 1] == 0


def test_fitting_finds_a_common_anisotropy():
    points = np.random.default_rng(2).uniform(0, 1000, (200, 2))
    variables = [
        Samples(points, each)
        for each in related(points, 2, "exponential(1, 300, azimuth=60, ratio=0.3)")
    ]
    structure = fit_coregionalization(variables, PAIR, FitOptions(shapes="exponential"))[
        0
    ].structures[1]
    assert structure.azimuth == pytest.approx(60, abs=12)
    assert structure.ratio == pytest.approx(0.3, abs=0.12)


def test_a_copy_of_the_variable_still_gives_a_valid_model():
    one = jura("Cd").take(np.arange(80))
    variables = [one, one.with_values(-2 * one.values)]
    model = fit_coregionalization(variables, PAIR, FitOptions(shapes="spherical"))[0]
    assert (Cokriger(variables, model).predict(PLACES).variance > 0).all()


@pytest.mark.parametrize("shift", [(0, 0), (50, -25)])
def test_cross_covariance_reveals_a_shift_and_only_that(shift):
    points = np.stack(np.meshgrid(*[np.arange(0, 1000, 25.0)] * 2), axis=-1).reshape(-1, 2)
    u, v = related(points, 3, "exponential(1, 80)")
    found = cross_covariance(Samples(points[::7], u[::7]), Samples(points + shift, v))
    assert found.shift == (pytest.approx(shift, abs=13) if any(shift) else None)


def test_formula_and_file_round_trip():
    model = metals(
        f"nugget({NUGGET}) + matern({LONG}, 0.9, 1.5, azimuth=45, ratio=0.5) + linear({LONG})"
    )
    assert parse_coregionalization(model.text(), METALS) == model
    assert Coregionalization.from_json(model.to_json()) == model
    in_metres = replace(model, metres_per_unit=1000.0).in_unit("m", 1.0)
    assert_allclose(in_metres.along(0, 2, [300.0], 20), model.along(0, 2, [0.3], 20))
    assert model.in_order(["Zn", "Cd"]).sills[0] == ((150, -3), (-3, 0.25))


def test_a_file_of_version_1_opens():
    """The fixture is never rewritten: every later release must read it as this."""
    variables = [Variable("Cd", Logarithm(0.5)), Variable("Ni"), Variable("Zn", SquareRoot())]
    formula = f"nugget({NUGGET}) + matern({LONG}, 900, 1.5, azimuth=45, ratio=0.5)"
    settings = {
        "trend": 1,
        "covariates": ("height",),
        "unit": "m",
        "metres_per_unit": 1.0,
        "fitting": "REML",
    }
    assert Coregionalization.load(STORED) == replace(
        parse_coregionalization(formula, variables), **settings
    )


@pytest.mark.parametrize("version", [2, 3, 4])
def test_files_of_later_versions_open_whole(version):
    path = DATA / "stored" / f"coregionalization_{version}.json"
    stored = json.loads(path.read_text("utf-8"))
    assert stored["version"] == version
    assert json.loads(Coregionalization.load(path).to_json()) == stored


def test_any_damage_to_a_file_is_refused_in_words_or_harmless():
    def damaged(node):
        yield from (None, "x", -1.5, [], {}, [[]], True, 1e300)
        keys = (
            range(len(node)) if isinstance(node, list) else node if isinstance(node, dict) else ()
        )
        for key in keys:
            for value in damaged(node[key]):
                copy = node.copy()
                copy[key] = value
                yield copy

    refused = 0
    for document in damaged(json.loads(STORED.read_text("utf-8"))):
        try:
            model = Coregionalization.from_json(json.dumps(document))
        except SoilKrigeError:
            refused += 1
        else:
            assert np.linalg.eigvalsh(model.matrices).min() >= 0
    assert refused > 300


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("spherical([1 2; 2 1], 9)", "positive semi-definite"),
        ("spherical([1 0.5; 0.4 1], 9)", "symmetric"),
        ("spherical([1e12 2; 2 1e-12], 9)", "positive semi-definite"),
        ("spherical([1 0; 0 0], 9)", "no variance"),
        ("spherical([1 0 0; 0 1], 9)", "2 × 2"),
        ("nugget(1) + spherical([1 0; 0 1], 9)", "matrix of sills"),
        ("spherical([1 0,5; 0,5 1], 9)", "cannot be read"),
    ],
)
def test_an_invalid_formula_is_refused(formula, message):
    with pytest.raises(SoilKrigeError, match=message):
        parse_coregionalization(formula, PAIR)

import itertools
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import pdist

from soilkrige.core import Direction, Grid, Lags, Samples, experimental_variogram, parse_formula
from soilkrige.core.data.anova import one_way
from soilkrige.core.data.trend import Drift
from soilkrige.core.inference import experimental
from soilkrige.core.inference.estimators import ESTIMATORS, genton
from soilkrige.core.inference.experimental import ExperimentalVariogram, experimental_variograms
from soilkrige.core.inference.family import Family
from soilkrige.core.inference.least_squares import WEIGHTINGS, LeastSquares
from soilkrige.core.inference.likelihood import Likelihood
from soilkrige.core.inference.reml import Reml
from soilkrige.core.inference.two_dimensional import variogram_cloud, variogram_map
from support.data import meuse, simulated, table

FORMULA = "nugget(0.2) + spherical(0.8, 200)"
SAMPLES = simulated(900, FORMULA)
LAGS = Lags.of(SAMPLES, 30, 300)


def test_blocks_of_pairs_miss_none():
    distances, squares = pdist(SAMPLES.points), pdist(SAMPLES.values[:, None]) ** 2
    classes = [(distances > low) & (distances <= low + 30) for low in range(0, 300, 30)]
    found = experimental_variogram(SAMPLES, LAGS)
    assert_array_equal(found.pairs, np.sum(classes, axis=1))
    assert_allclose(found.semivariance, [squares[each].mean() / 2 for each in classes])


def test_a_distance_on_an_edge_belongs_to_the_lower_class_despite_rounding():
    samples = Samples([(500_000.1 + 0.1 * step, 0) for step in range(30)], np.arange(30))
    assert experimental_variogram(samples, Lags.of(samples, 0.1, 0.5)).pairs.tolist() == [
        29,
        28,
        27,
        26,
        25,
    ]


def test_bandwidth_limits_the_sector():
    samples = Samples(Grid.covering((0, 0, 10, 10), 1).centres(), np.arange(100))
    found = experimental_variogram(
        samples, Lags.of(samples, 1, 4), direction=Direction(90, 45, 0.5)
    )
    assert_allclose(found.semivariance, np.array([1, 4, 9, 16]) / 2)


@pytest.mark.parametrize("count", [2, 3, 10, 41])
def test_gentons_estimator_equals_its_definition(count):
    differences = np.random.default_rng(count).normal(size=count)
    half = count // 2 + 1
    ordered = sorted(abs(a - b) for a, b in itertools.combinations(differences, 2))
    assert genton(differences) == pytest.approx(
        (2.219 * ordered[half * (half - 1) // 2 - 1]) ** 2 / 2
    )


def test_estimators_agree_on_normal_data_and_part_on_outliers():
    spoiled = SAMPLES.with_values(SAMPLES.values + 15 * (np.arange(900) % 100 == 0))
    clean, dirty = (
        np.array(
            [
                each.semivariance[1:]
                for each in experimental_variograms(samples, LAGS, list(ESTIMATORS))
            ]
        )
        for samples in (SAMPLES, spoiled)
    )
    assert_allclose(clean / clean[0], 1, atol=0.08)
    assert (dirty[0] / clean[0] > 2).all()
    assert (dirty[1:] - clean[1:] < (dirty[0] - clean[0]) / 5).all()


def test_subsampling_is_seeded_and_disclosed(monkeypatch):
    monkeypatch.setattr(experimental, "MOST_DIFFERENCES_A_CLASS", 2000)
    first, again, other = (
        experimental_variograms(SAMPLES, LAGS, ["dowd"], most_samples=700, seed=seed)[0]
        for seed in (1, 1, 2)
    )
    assert_array_equal(first.semivariance, again.semivariance)
    assert (first.semivariance != other.semivariance).all()
    assert ["700 of the 900" in first.notes[0].text, "2000 pairs" in first.notes[1].text] == [
        True,
        True,
    ]


def test_the_map_and_the_cloud_hold_the_same_pairs():
    samples = Samples(Grid.covering((0, 0, 12, 12), 1).centres(), np.arange(144) % 12)
    lags = Lags.of(samples, 1, 3)
    assert_allclose(
        variogram_map(samples, lags).semivariance[0], np.array([9, 4, 1, 0, 1, 4, 9]) / 2
    )
    cloud = variogram_cloud(samples, lags)
    assert len(cloud.lag) == experimental_variogram(samples, lags).pairs.sum()
    assert_allclose(
        cloud.semivariance, (cloud.lag * np.sin(np.radians(cloud.azimuth))) ** 2 / 2, atol=1e-12
    )


@pytest.mark.parametrize("weighting", WEIGHTINGS)
@pytest.mark.parametrize(
    "formula",
    [
        "nugget(2e-12) + exponential(7e-12, 0.003)",
        "nugget(5e9) + spherical(1e10, 0.002) + spherical(2e10, 0.008)",
        "nugget(1) + power(900, 1.3)",
        "nugget(1) + stable(4, 0.003, 1.5)",
    ],
)
def test_least_squares_recovers_an_exact_curve_at_any_scale(formula, weighting):
    model, lags = parse_formula(formula), np.linspace(0.0004, 0.01, 25)
    exact = ExperimentalVariogram(
        lags, model.along(lags), np.full(25, 100), np.arange(25), Lags((0, 0.01))
    )
    fit = LeastSquares([exact], weighting).fit(Family(tuple(each.shape for each in model.spatial)))
    assert_allclose(fit.model.along(lags), exact.semivariance, rtol=1e-3)
    assert fit.explained > 0.9999


def reml(samples, degree=0, **options):
    return Reml(
        samples,
        Drift.of(samples, degree).at_samples(samples),
        Likelihood(samples.observations, **options),
    )


@pytest.mark.parametrize("formula", [FORMULA, "nugget(0.2) + power(0.01, 1.2)"])
def test_the_residual_likelihood_is_that_of_the_contrasts(formula):
    samples = replace(SAMPLES.take(np.arange(60)), errors=np.linspace(0, 0.3, 60))
    lags, contrasts = samples.points[:, None] - samples.points, np.diff(np.eye(60), axis=0)

    def direct(model):
        covariance = (
            contrasts
            @ (np.diag(samples.errors) - model.semivariance(lags[..., 0], lags[..., 1]))
            @ contrasts.T
        )
        differences = contrasts @ samples.values
        return (
            -(
                np.linalg.slogdet(covariance)[1]
                + differences @ np.linalg.solve(covariance, differences)
            )
            / 2
        )

    first, second, fitter = (
        parse_formula(formula),
        parse_formula("exponential(2, 50)"),
        reml(samples),
    )
    assert fitter.log_likelihood(first) - fitter.log_likelihood(second) == pytest.approx(
        direct(first) - direct(second)
    )


def test_vecchias_approximation_is_close_to_the_exact_fit():
    exact, approximate = (
        reml(SAMPLES, 1, exact_up_to=limit).fit(Family(("exponential",))).model
        for limit in (900, 0)
    )
    distances = np.array([5, 30, 100, 200])
    assert_allclose(approximate.along(distances), exact.along(distances), rtol=0.04)


def test_known_measurement_error_is_kept_out_of_the_nugget():
    samples = SAMPLES.take(np.arange(400))
    plain, known = (
        reml(replace(samples, errors=errors)).fit(Family(("spherical",))).model
        for errors in (None, np.full(400, 0.1))
    )
    assert known.nugget == pytest.approx(plain.nugget - 0.1, abs=0.002)


def test_analysis_of_variance_equals_scipys():
    from scipy.stats import f_oneway

    values, labels = meuse().values, table("meuse.csv")["soil"]
    anova, expected = (
        one_way(values, labels),
        f_oneway(*(values[labels == each] for each in (1, 2, 3))),
    )
    assert_allclose([anova.f_ratio, anova.chance], expected)
    balanced = one_way(np.array([1.0, 3, 5, 7]), np.array([0, 0, 1, 1]))
    assert balanced.intraclass_correlation == pytest.approx(7 / 9)


def test_default_lags_resolve_fields_that_lie_far_apart():
    apart = replace(SAMPLES, points=SAMPLES.points + (np.arange(900) % 2)[:, None] * 30_000)
    assert 400 < Lags.of(apart).edges[-1] < 800

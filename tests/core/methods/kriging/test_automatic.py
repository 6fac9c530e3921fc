"""The automatic choices find what is there, and do not invent what is not."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    FitOptions,
    Kriger,
    KrigingModel,
    ModelError,
    Samples,
    fit_model,
    leave_one_out,
    parse_formula,
)
from soilkrige.core.assessment.verdict import judge, spatial_outliers
from soilkrige.core.methods.kriging.outliers import find_outliers
from support.data import meuse, simulated

PLAIN = "nugget(0.2) + spherical(0.8, 250)"


@pytest.mark.long
def test_neither_trend_nor_anisotropy_is_invented_in_more_than_one_case_of_ten():
    formulas = [PLAIN, "nugget(0.1) + exponential(1, 200)", "nugget(0.3) + matern(1, 50, 1.5)"]
    models = [fit_model(simulated(110, formulas[seed % 3], seed)).model for seed in range(30)]
    assert sum(model.trend > 0 for model in models) <= 3
    assert sum(not model.variogram.isotropic for model in models) <= 3


@pytest.mark.parametrize(("azimuth", "method"), [(30, None), (100, "reml"), (160, "least_squares")])
def test_anisotropy_is_recovered(azimuth, method):
    samples = simulated(
        350, f"nugget(0.05) + spherical(1, 400, azimuth={azimuth}, ratio=0.3)", azimuth
    )
    found, ratio = fit_model(
        samples, FitOptions(method=method, shapes="spherical")
    ).model.variogram.anisotropy
    assert found == pytest.approx(azimuth, abs=10)
    assert ratio == pytest.approx(0.3, abs=0.12)


def test_trends_are_recovered_with_honest_standard_errors():
    samples = simulated(250, "nugget(0.2) + exponential(0.8, 50)")
    east, north = (samples.points - 500).T
    fitted = fit_model(samples.with_values(samples.values + 0.006 * east - 0.003 * north))
    assert fitted.model.trend == 1
    for (_, value, error), truth in zip(fitted.coefficients()[1:], (0.006, -0.003)):
        assert abs(value - truth) < 2.5 * error < 0.002
    assert (
        fit_model(samples.with_values(samples.values - 2e-5 * (east**2 + north**2))).model.trend
        == 2
    )


def test_a_lognormal_field_gets_a_logarithm_and_a_normal_one_nothing():
    samples = simulated(200, PLAIN)
    assert fit_model(samples.with_values(np.exp(samples.values))).model.transform.name == "ln"
    assert fit_model(samples.with_values(samples.values + 10)).model.transform.name == "none"


@pytest.mark.long(3)
@pytest.mark.parametrize("method", [None, "least_squares", "reml"])
def test_the_fit_does_not_depend_on_the_units(method):
    samples, options = meuse(log=True), FitOptions(method=method)
    plain = fit_model(samples, options).model.variogram
    scaled = fit_model(
        Samples(samples.points / 1000, samples.values * 1e6), options
    ).model.variogram
    distances = np.array([50, 200, 800])
    assert_allclose(scaled.along(distances / 1000) / 1e12, plain.along(distances), rtol=2e-3)


@pytest.mark.parametrize("method", ["least_squares", "reml"])
def test_parameters_are_held_fixed(method):
    def fit(fixed, shapes="spherical"):
        return fit_model(
            meuse(), FitOptions("ln", trend=0, method=method, shapes=shapes, fixed=fixed)
        ).model.variogram

    model = fit("nugget=0, range=900, azimuth=40")
    assert (model.nugget, model.spatial[0].range, model.spatial[0].azimuth) == (0, 900, 40)
    model = fit("nugget=0.05, sill=0.6, ratio=0.5, smoothness=0.7", "")
    assert (model.sill, model.spatial[0].ratio, model.spatial[0].parameter) == (0.65, 0.5, 0.7)
    assert fit("range=100, range2=1000", "exponential + spherical").structures[2].range == 1000
    with pytest.raises(ModelError, match="held fixed"):
        fit("range2=5")


@pytest.mark.parametrize(
    "shape",
    [
        "linear",
        "power",
        "circular",
        "gaussian",
        "stable",
        "whittle",
        "wave",
        "hyperbola",
        "rational_quadratic",
    ],
)
@pytest.mark.parametrize("method", ["least_squares", "reml"])
def test_every_shape_can_be_fitted(shape, method):
    samples = meuse(log=True)
    fitted = fit_model(
        samples, FitOptions("none", trend=0, anisotropic=False, method=method, shapes=shape)
    )
    assert fitted.model.variogram.spatial[0].shape == shape
    assert leave_one_out(Kriger(samples, fitted.model)).explained > 0.5


@pytest.mark.parametrize("count", [3, 4, 5, 8, 20])
def test_the_smallest_surveys_get_a_model_and_a_poor_verdict(count):
    samples = simulated(count, PLAIN)
    model = fit_model(samples).model
    assert judge(samples, model, leave_one_out(Kriger(samples, model))).level == "poor"


@pytest.mark.long(6)
@pytest.mark.parametrize("field", ["zinc", "copper"])
@pytest.mark.parametrize("asked", [{"estimator": "dowd"}, {"method": "least_squares"}])
def test_least_squares_keeps_no_anisotropy_that_predicts_worse(field, asked):
    samples = meuse(field)
    chosen, isotropic = (
        leave_one_out(Kriger(samples, fit_model(samples, options).model)).mse
        for options in (FitOptions(**asked), FitOptions(anisotropic=False, **asked))
    )
    assert chosen <= isotropic


def test_least_squares_keeps_a_true_anisotropy():
    samples = simulated(300, "nugget(0.05) + spherical(1, 400, azimuth=45, ratio=0.3)")
    azimuth, ratio = fit_model(samples, FitOptions(estimator="dowd")).model.variogram.anisotropy
    assert azimuth == pytest.approx(45, abs=15)
    assert ratio < 0.5


@pytest.mark.parametrize("zeros", [0.7, 0.85])
def test_among_many_zeros_only_a_planted_value_is_an_outlier(zeros):
    samples = simulated(300, "nugget(0.05) + spherical(1, 300)", seed=1)
    values = np.maximum(samples.values - np.quantile(samples.values, zeros), 0)
    model = parse_formula("nugget(0.01) + spherical(0.1, 200)")
    found = find_outliers(Kriger(samples.with_values(values), model))
    assert not found.spatial.any()
    assert not found.overall.any()
    values[7] = 10 * values.max()
    kriger = Kriger(samples.with_values(values), model)
    found = find_outliers(kriger)
    assert list(kriger.samples.ids[found.spatial]) == list(kriger.samples.ids[found.overall]) == [7]


def test_the_jump_of_normal_scores_beside_a_tie_makes_no_outliers():
    samples = simulated(500, "matern(1, 80, 2.5)")
    samples = samples.with_values(np.maximum(samples.values - np.quantile(samples.values, 0.75), 0))
    model = fit_model(samples, FitOptions("normal_score", trend=0, shapes="exponential")).model
    validation = leave_one_out(Kriger(samples, model))
    assert not spatial_outliers(validation).any()
    planted = validation.samples.ids[np.argmin(validation.prediction.score)]
    samples.values[planted] = samples.values.max()
    validation = leave_one_out(Kriger(samples.with_values(samples.values), model))
    assert planted in validation.samples.ids[spatial_outliers(validation)]


def test_planted_outliers_are_found_and_their_neighbours_spared():
    samples = simulated(300, "nugget(0.03) + spherical(1, 400)")
    planted = [int(np.argmin(samples.values)), 11, 222]
    values = samples.values.copy()
    values[planted] += (3.5, 12, -4)
    samples = samples.with_values(values)
    kriger = Kriger(samples, fit_model(samples).model)
    outliers = find_outliers(kriger)
    assert set(kriger.samples.ids[outliers.spatial]) == set(planted)
    assert planted[0] not in kriger.samples.ids[outliers.overall]
    assert 11 in kriger.samples.ids[outliers.overall]


@pytest.mark.parametrize(
    ("count", "truth", "used", "level", "words"),
    [
        (300, PLAIN, PLAIN, "good", ""),
        (80, "nugget(0.1) + spherical(1, 500)", None, "caution", "only 80 sites"),
        (200, "nugget(1)", None, "poor", "pure nugget"),
        (200, "spherical(1, 10)", None, "poor", "below the spacing"),
        (300, PLAIN, "nugget(0.1) + spherical(0.4, 250)", "caution", "too narrow"),
        (300, PLAIN, "nugget(2) + spherical(8, 250)", "poor", "too wide"),
    ],
)
def test_verdicts(count, truth, used, level, words):
    samples, model = simulated(count, truth), KrigingModel(parse_formula(used or truth))
    verdict = judge(samples, model, leave_one_out(Kriger(samples, model)))
    assert verdict.level == level
    assert words in " ".join(note.text for note in verdict.warnings)


def test_white_noise_is_called_pure_nugget():
    assert (
        sum(
            not fit_model(simulated(120, "nugget(1)", seed)).model.variogram.spatial
            for seed in range(10)
        )
        >= 8
    )

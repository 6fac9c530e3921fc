"""Laws of kriging from area to point."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    FitOptions,
    InputError,
    Kriger,
    KrigingModel,
    Samples,
    fit_kriging,
    fit_simulation,
    parse_formula,
)
from soilkrige.core.assessment.cross_validation import leave_one_out
from support import bulks
from support.calibration import square

FORMULA = "exponential(1, 150)"
MODEL = parse_formula(FORMULA)
AREAS, OWNERS = bulks.zones(25, np.random.default_rng(0))
TRUTH = bulks.field(FORMULA, np.random.default_rng(1))
MEANS = np.bincount(OWNERS, TRUTH) / np.bincount(OWNERS)
SAMPLES = Samples.bulked(AREAS, MEANS)
TARGETS = np.random.default_rng(2).uniform(0, 1000, (30, 2))


@pytest.mark.long(4)
@pytest.mark.parametrize(
    "model",
    [MODEL, parse_formula("nugget(0.3) + spherical(1, 400, azimuth=30, ratio=0.5)")],
)
@pytest.mark.parametrize("trend", [0, 2])
def test_the_map_averages_to_each_sample(model, trend):
    kriger = Kriger(SAMPLES, KrigingModel(model, trend=trend))
    mapped = kriger.predict(bulks.CENTRES).estimate
    assert_allclose(np.bincount(OWNERS, mapped) / np.bincount(OWNERS), MEANS, atol=0.02)
    own = kriger.predict_polygons(AREAS[:5])
    assert_allclose(own.estimate, MEANS[:5], atol=0.02)
    assert (own.variance < 0.01).all()


def test_it_agrees_with_covariances_averaged_by_brute_force():
    nodes = [bulks.CENTRES[each == OWNERS][::7] for each in range(len(AREAS))]

    def mean(first, second):
        return np.exp(-np.hypot(*(first[:, None] - second).T) / 150).mean()

    system = np.pad([[mean(a, b) for a in nodes] for b in nodes], (0, 1), constant_values=1)
    system[-1, -1] = 0
    sides = np.array([[*(mean(a, each[None]) for a in nodes), 1] for each in TARGETS]).T
    weights, found = np.linalg.solve(system, sides), Kriger(SAMPLES, MODEL).predict(TARGETS)
    assert_allclose(found.estimate, MEANS @ weights[:-1], atol=0.03)
    assert_allclose(found.variance, 1 - (weights * sides).sum(axis=0), atol=0.015)


def test_tiny_areas_are_points():
    points = SAMPLES.points
    tiny = Samples.bulked([square(each, 0.01) for each in points], MEANS)
    first, second = (
        Kriger(each, MODEL).predict(TARGETS) for each in (tiny, Samples(points, MEANS))
    )
    assert_allclose([first.estimate, first.variance], [second.estimate, second.variance], atol=1e-3)


def test_a_core_in_the_middle_of_a_zone_is_honoured_with_the_zone():
    middle = SAMPLES.points[0]
    kriger = Kriger(Samples.bulked([*AREAS, middle], [*MEANS, MEANS[0] + 1.5]), MODEL)
    assert kriger.predict([middle]).estimate[0] == pytest.approx(MEANS[0] + 1.5)
    assert kriger.predict(bulks.CENTRES[OWNERS == 0]).estimate.mean() == pytest.approx(
        MEANS[0], abs=0.02
    )


def test_validation_predicts_the_mean_of_the_area_left_out():
    validation = leave_one_out(Kriger(SAMPLES, MODEL))
    left = validation.prediction.take(validation.samples.ids == 0)
    alone = Kriger(SAMPLES.take(np.arange(1, len(MEANS))), MODEL).predict_polygons(AREAS[:1])
    assert_allclose(
        [left.estimate[0], left.variance[0]], [alone.estimate[0], alone.variance[0]], atol=0.01
    )


def test_realizations_average_to_the_samples():
    drawn = fit_simulation(SAMPLES, model=MODEL, count=8).realizations(bulks.CENTRES[OWNERS == 3])
    assert_allclose(drawn.reshape(8, -1).mean(axis=1), MEANS[3], atol=0.08)
    assert drawn.std() > 0.4


@pytest.mark.long
def test_it_beats_the_centroids_with_true_limits():
    ratio, coverage, _ = bulks.calibrate(range(4), "zones", FORMULA)
    assert ratio < 1 and 85 <= coverage <= 95


@pytest.mark.parametrize(
    ("cause", "samples", "options"),
    [
        ("normal scores", SAMPLES, FitOptions("normal_score")),
        ("least squares", SAMPLES, FitOptions(method="least_squares")),
        ("without a sill", SAMPLES, parse_formula("linear(1)")),
    ],
)
def test_what_cannot_work_is_refused(cause, samples, options):
    with pytest.raises(InputError, match=f"cannot be combined with .*{cause}"):
        fit_kriging(samples, options)

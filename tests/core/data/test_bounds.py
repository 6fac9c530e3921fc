"""Laws of fields that cannot pass a bound."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import norm

from soilkrige.core import (
    FitOptions,
    InputError,
    Kriger,
    KrigingModel,
    fit_kriging,
    fit_simulation,
    parse_formula,
)
from soilkrige.core.data.bounds import Bounded
from support import limits
from support.calibration import square

COVER = limits.land_of(limits.BOUNDED["cover, on 0 and 100"][0], 0, 100).samples
PLAIN = KrigingModel(parse_formula("nugget(250) + exponential(2250, 150)"))
MODEL = PLAIN.within(0, 100)
TARGETS = np.random.default_rng(0).uniform(0, 1000, (200, 2))


def test_the_moments_are_those_of_a_rectified_normal():
    mean, scale = np.linspace(-3, 3, 13), Bounded(minimum=0.0)
    first = mean * norm.cdf(mean) + norm.pdf(mean)
    second = (mean**2 + 1) * norm.cdf(mean) + mean * norm.pdf(mean)
    assert_allclose(scale.expectation(mean, np.ones(13)), first, atol=1e-6)
    assert_allclose(scale.spread(mean, np.ones(13), 0.0), second - first**2, atol=1e-6)


def test_all_stays_inside_and_the_estimate_is_no_clipped_one():
    simulation = fit_simulation(COVER, model=MODEL, count=400)
    kriger, drawn = simulation.kriger, simulation.realizations(TARGETS)
    points = kriger.predict(TARGETS)
    blocks = kriger.predict(TARGETS[:10], 80)
    areas = kriger.predict_polygons([square(each, 80) for each in TARGETS[:3]])
    for found in (points, blocks, areas):
        assert ((found.estimate > 0) & (found.estimate < 100)).all()
        assert np.min(found.limits(99)) >= 0 and np.max(found.limits(99)) <= 100
    assert (drawn.min(), drawn.max()) == (0, 100)
    assert np.abs(drawn.mean(axis=0) - points.estimate).mean() < 1.5


def test_samples_on_a_bound_are_honoured():
    assert {0, 100} <= set(COVER.values)
    assert_allclose(Kriger(COVER, MODEL).predict(COVER.points).estimate, COVER.values, atol=1e-6)


def test_far_bounds_change_nothing():
    far, plain = (Kriger(COVER, each).predict(TARGETS) for each in (PLAIN.within(-1e4, 1e4), PLAIN))
    assert_allclose([far.estimate, far.variance], [plain.estimate, plain.variance], rtol=1e-5)


def test_the_file_keeps_the_bounds():
    assert KrigingModel.from_json(MODEL.to_json()) == MODEL
    assert '"version": 2' in MODEL.to_json()


@pytest.mark.long
def test_bounded_surveys_are_calibrated():
    outside, ratio, coverage, _ = limits.against_clipping(
        "depth, a third on 0", range(3), trend=0, anisotropic=False, shapes="exponential"
    )
    assert outside == 0 and ratio <= 1 and coverage >= 86


def test_zeros_with_covariates_are_simulated_as_a_bound():
    land = limits.land_of(limits.BOUNDED["stones, half on 0"][0], 0, 100, "learnt")
    simulation = fit_simulation(land.samples, covariates=land.covariates, count=20)
    assert simulation.model.transform.minimum == 0
    drawn = simulation.realizations(TARGETS)
    assert (drawn == 0).mean() == pytest.approx((land.truth == 0).mean(), abs=0.1)
    scores = fit_kriging(land.samples, FitOptions("normal_score"), covariates=land.covariates)
    assert any("ties lie on a bound" in note.text for note in scores.notes if note.warning)


def test_bad_bounds_are_refused():
    with pytest.raises(InputError, match="lie outside the minimum and maximum"):
        fit_kriging(COVER, FitOptions(maximum=90))
    with pytest.raises(InputError, match="not below the maximum"):
        PLAIN.within(5, 5)


@pytest.mark.long
@pytest.mark.parametrize("transform", [None, "ln", "sqrt", "arcsine", "normal_score"])
def test_rounded_values_on_and_between_bounds_stay_inside(transform):
    classes = COVER.with_values(np.round(COVER.values / 25) * 25)
    kriger = fit_kriging(classes, FitOptions(transform, minimum=0, maximum=100, whole=100))
    for block in (None, 150):
        found = kriger.predict(TARGETS[:30], block)
        lower, upper = found.limits(90)
        assert ((lower >= 0) & (lower <= upper) & (upper <= 100)).all()
        assert abs(found.estimate.mean() - classes.values.mean()) < classes.values.std() / 2


@pytest.mark.parametrize("bounds", [(0, np.inf), (-np.inf, 1), (0, 1)])
def test_the_closed_form_of_a_bounded_mean_equals_the_quadrature(bounds):
    transform, (mean, variance) = (
        Bounded(minimum=bounds[0], maximum=bounds[1]),
        np.mgrid[-2:3:0.3, 0:2:0.25],
    )
    expected = transform._moments(mean, variance, 0.0)[0]
    assert_allclose(transform.expectation(mean, variance), expected, atol=1e-6)

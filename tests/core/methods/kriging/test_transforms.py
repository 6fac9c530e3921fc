import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    Grid,
    InputError,
    Kriger,
    KrigingModel,
    Samples,
    make_transform,
    parse_formula,
)
from support.data import gaussian_field
from support.textbook import plain_kriging

# Each transform, with the mean and the standard deviation of its scores.
SCALES = {
    "ln": (make_transform("ln", None, 2.0), 3.0, 0.8),
    "log10": (make_transform("log10", None), 1.0, 0.3),
    "sqrt": (make_transform("sqrt", None), 6.0, 1.3),
    "arcsine": (make_transform("arcsine", [50.0]), 0.55, 0.12),
    "logit": (make_transform("logit", [50.0]), -1.5, 0.9),
    "normal_score": (
        make_transform("normal_score", np.random.default_rng(0).gamma(2, 5, 100_000)),
        0.0,
        0.9,
    ),
}
UNIT_MODEL = "nugget(0.25) + exponential(0.75, 40)"


@pytest.fixture(scope="module")
def fields():
    """Ten samples, then a 12 × 12 block of points, in 4,000 realizations."""
    random = np.random.default_rng(0)
    points = np.vstack(
        [random.uniform(-90, 90, (10, 2)), Grid.covering((-30, -30, 30, 30), 5).centres()]
    )
    return points, gaussian_field(points, UNIT_MODEL, random, 4000)


@pytest.mark.parametrize("name", SCALES)
@pytest.mark.parametrize("side", [None, 60])
def test_back_transformed_results_are_unbiased(fields, name, side):
    (transform, mean, deviation), (points, standard) = SCALES[name], fields
    scores = mean + deviation * standard
    values = transform.inverse(scores)
    model = KrigingModel(parse_formula(UNIT_MODEL).scaled(deviation**2), transform)
    kriger = Kriger(Samples(points[:10], values[:10, 0]), model)
    target = (0, 0) if side else points[70]
    # The weights are the same for every realization, so one system serves them all.
    members, weights = kriger.weights(target, side)
    first = kriger.predict([target], side).take(np.zeros(4000, int))
    prediction = type(first)(
        weights @ scores[kriger.samples.ids[members]],
        first.score_variance,
        first.multiplier,
        transform,
        first.within,
    )
    truth = values[10:].mean(axis=0) if side else values[70]
    errors = truth - prediction.estimate
    assert abs(errors.mean()) < 3 * errors.std() / np.sqrt(4000)
    assert np.mean(errors**2) / prediction.variance.mean() == pytest.approx(1, abs=0.15)
    lower, upper = prediction.limits(90)
    assert np.mean((lower <= truth) & (truth <= upper)) == pytest.approx(0.9, abs=0.02)


def test_polygon_means_are_unbiased_under_a_logarithm(fields):
    points, standard = fields
    model = KrigingModel(parse_formula(UNIT_MODEL), make_transform("ln", None))
    kriger = Kriger(Samples(points[:10], np.exp(standard[:10, 0])), model)
    polygon = kriger.predict_polygons(
        [[[np.array([(-30.0, -30), (30, -30), (30, 30), (-30, 30)])]]]
    )
    assert polygon.estimate[0] == pytest.approx(
        kriger.predict(points[10:]).estimate.mean(), rel=0.002
    )
    assert polygon.limits()[0] < polygon.estimate < polygon.limits()[1]


def test_lognormal_ordinary_kriging_follows_the_textbook_formula(fields):
    points, standard = fields
    logs, model = Samples(points[:10], standard[:10, 0]), parse_formula(UNIT_MODEL)
    score, variance, multiplier = plain_kriging(logs, model, points[10:20])
    kriger = Kriger(
        logs.with_values(np.exp(logs.values)), KrigingModel(model, make_transform("ln", None))
    )
    assert_allclose(
        kriger.predict(points[10:20]).estimate, np.exp(score + variance / 2 - multiplier)
    )


@pytest.mark.parametrize("name", SCALES)
def test_inverse_slope_and_mean_agree_with_forward(name):
    transform, mean, deviation = SCALES[name]
    scores = mean + deviation * np.linspace(-1.5, 1.5, 7)
    values = transform.inverse(scores)
    assert_allclose(transform.forward(values), scores, atol=1e-9)
    assert_allclose(transform.slope(values), np.gradient(scores, values), rtol=0.3)
    score = transform.mean_score(values[3], deviation**2)
    assert transform.expectation(np.array([score]), deviation**2) == pytest.approx(values[3])


@pytest.mark.parametrize(
    ("name", "value"), [("ln", 0), ("log10", -1), ("sqrt", -1), ("arcsine", -1), ("logit", 0)]
)
def test_values_outside_the_domain_are_counted(name, value):
    values = np.array([0.2, value, 0.4, value])
    with pytest.raises(InputError, match=f"2 values break that, such as {value}"):
        make_transform(name, values).forward(values)


def test_a_tie_does_not_blow_up_a_measurement_error():
    values = np.maximum(np.random.default_rng(0).normal(0, 10, 2000), 0)
    transform = make_transform("normal_score", values)
    at = np.array([0.0, 10.0])
    tied, free = transform.score_variances(at, np.full(2, 0.25))
    assert transform.slope(at)[0] ** 2 * 0.25 > 20
    assert tied <= 2.5
    assert free == pytest.approx(0.25 / 100, rel=0.3)
    # A worthless reading stays worthless.
    assert transform.score_variances(at, np.full(2, 1e8)).min() > 1e5


def test_errors_of_zeros_alone_have_a_finite_size_as_roots():
    """As in a soil map's unit that has none of the property."""
    root = make_transform("sqrt", np.zeros(5))
    assert np.isfinite(root.score_variances(np.zeros(5), np.ones(5))).all()

"""Needs against closed forms, the laws of rates, and the files of rules."""

import json

import numpy as np
import pytest
from scipy.ndimage import label
from scipy.special import ndtr

from soilkrige.core import (
    Grid,
    InputError,
    Kriger,
    KrigingModel,
    ModelError,
    Samples,
    make_transform,
    parse_formula,
)
from soilkrige.core.farm.rate_errors import Possible, apparent_transform
from soilkrige.core.farm.rate_needs import ParcelMaps
from soilkrige.core.farm.rate_rules import RateClasses, SavedRule
from soilkrige.core.farm.rates import prescribe_rates
from support.calibration import square, unit_field
from support.data import DATA

GRID = Grid.covering((0, 0, 200, 200), 10)
VARIOGRAM = parse_formula("nugget(0.3) + exponential(1, 60)")


def even(value):
    return np.full((GRID.rows, GRID.columns), float(value))


def prescribed(rule, *arguments, width=20, reliable=True, **options):
    maps = ParcelMaps(GRID, *arguments, reliable=reliable)
    return prescribe_rates({"": maps}, rule, width, **{"step": 0, **options}).parcels[""]


def kriged(seed=0):
    generator = np.random.default_rng(seed)
    points = generator.uniform(0, 200, (25, 2))
    kriger = Kriger(Samples(points, generator.normal(20, 1, 25)), VARIOGRAM)
    found = kriger.predict(GRID.centres())
    return kriger, found.estimate.reshape(20, 20), found.variance.reshape(20, 20)


@pytest.mark.parametrize("gap", [-0.4, 0, 0.3])
def test_the_need_of_a_hinge_is_the_normal_partial_expectation(gap):
    found = prescribed(lambda a: np.maximum(6.5 - a, 0), [even(6.5 - gap)], [even(0.09)])
    exact = gap * ndtr(gap / 0.3) + 0.3 * np.exp(-((gap / 0.3) ** 2) / 2) / np.sqrt(2 * np.pi)
    assert found.need / 4 == pytest.approx(exact, abs=3e-4)
    assert found.plain / 4 == pytest.approx(max(gap, 0))


def test_a_lognormal_map_has_lognormal_errors():
    mean, variance = np.exp(2 + 0.32), np.exp(4 + 0.64) * np.expm1(0.64)
    model = KrigingModel(VARIOGRAM, make_transform("ln", np.ones(1)))
    maps = [even(mean)], [even(variance)], None, [None], [model]
    z = (np.log(8) - 2) / 0.8
    shortfall = prescribed(lambda a: np.maximum(8 - a, 0), *maps).need / 4
    assert shortfall == pytest.approx(8 * ndtr(z) - mean * ndtr(z - 0.8), rel=0.015)
    assert prescribed(lambda a: a, *maps).need / 4 == pytest.approx(mean)


@pytest.mark.parametrize("name", ["ln", "log10", "sqrt", "logit", "normal_score", "bounded"])
def test_possible_values_have_the_mean_and_the_variance_of_the_map(name):
    values = np.exp(np.linspace(0, 4, 50))
    transform = make_transform(name.replace("bounded", "none"), values)
    if name == "bounded":
        transform = KrigingModel(VARIOGRAM).within(0).transform
    estimate, error = np.array([3.0, 5, 12, 20, 9]), np.array([1.0, 5, 4, 9, 0])
    deviates = np.linspace(-7, 7, 2001)
    weights = np.exp(-(deviates**2) / 2) / np.exp(-(deviates**2) / 2).sum()
    found = Possible.of(estimate, error**2, transform).values(slice(None), deviates)
    assert found @ weights == pytest.approx(estimate, rel=0.01)
    spread = np.sqrt((found - estimate[:, None]) ** 2 @ weights)
    assert spread == pytest.approx(error, rel=0.02, abs=1e-6)


def test_skew_is_seen_in_a_map_without_a_model():
    estimate, noise = np.linspace(5, 50, 99), np.random.default_rng(0).uniform(0.7, 1.3, 99)
    names = [apparent_transform(estimate, noise * estimate**power).name for power in (0, 1, 2)]
    assert names == ["none", "sqrt", "ln"]


def test_limits_of_a_linear_rule_are_those_of_block_kriging():
    kriger, estimate, variance = kriged()
    maps = [estimate], [variance], None, [kriger.samples.points], [kriger.model]
    found = prescribed(lambda a: a, *maps)
    (lower,), (upper,) = kriger.predict_polygons([square(np.full(2, 100.0), 200)]).limits(90)
    assert (found.lower + found.upper) / 8 == pytest.approx((lower + upper) / 2, abs=0.01)
    assert (found.upper - found.lower) / 4 == pytest.approx(upper - lower, rel=0.08)


def test_errors_add_up_between_like_maps_of_the_same_samples_only():
    kriger, estimate, variance = kriged()
    widths = []
    for other in (kriger.samples.points, kriged(1)[0].samples.points):
        known = [kriger.samples.points, other], [kriger.model] * 2
        found = prescribed(np.add, [estimate] * 2, [variance] * 2, None, *known)
        widths.append(found.upper - found.lower)
    assert widths[0] / widths[1] == pytest.approx(np.sqrt(2), rel=0.15)


def test_errors_of_unknown_samples_are_taken_as_one_and_no_errors_give_no_limits():
    found = prescribed(lambda a: a, [even(20)], [even(4)])
    assert (found.upper - found.lower) / 4 == pytest.approx(2 * 1.645 * 2, rel=0.06)
    assert np.isnan(prescribed(lambda a: a, [even(20)]).lower)


@pytest.mark.parametrize("width", [7, 25, 500])
def test_cells_of_any_width_keep_the_total(width):
    field = 5 + unit_field(np.random.default_rng(0))[:20, :20]
    found = prescribed(lambda a: a, [field], width=width, least_area=0)
    assert found.total == pytest.approx(4 * field.mean(), rel=2e-3)
    assert found.need == pytest.approx(4 * field.mean())


def test_rates_are_in_steps_within_bounds_and_in_large_areas():
    field = 3 + 2 * unit_field(np.random.default_rng(1), 30.0)[:20, :20]
    options = {"step": 0.1, "minimum": 2, "maximum": 4.25, "least_area": 1200}
    rates = prescribed(lambda a: a, [field], width=10, **options).rates
    assert set(rates.ravel()) <= {*(np.arange(20, 43) / 10), 4.25}
    assert len(np.unique(rates)) > 5
    for rate in np.unique(rates):
        assert np.bincount(label(rates == rate)[0].ravel())[1:].min() >= 12
    assert np.corrcoef(rates.ravel(), field.ravel())[0, 1] > 0.8


def test_a_flat_rate_is_that_of_a_bulked_sample_and_misdoses():
    halves = np.where(np.arange(20) < 10, 5.5, 7.0) * even(1)

    def rule(a):
        return 4 * (6.5 - a)

    found = prescribed(rule, [halves])
    assert (found.flat_rate, found.total, found.saved) == pytest.approx((1, 8, -4))
    assert (found.under, found.over, found.flat_under, found.flat_over) == pytest.approx(
        (0, 0, 2, 2)
    )
    assert prescribed(rule, [halves], flat_rate=4).saved == pytest.approx(8)
    assert (prescribed(rule, [halves], reliable=False).rates == 2).all()


def test_an_error_beyond_the_rule_is_drawn_back_but_an_estimate_is_refused():
    classes = RateClasses([(0, 10, 90), (10, 100, 30)])
    found = prescribed(classes, [even(12)], [even(64)])
    assert found.need / 4 == pytest.approx(30 + 60 * ndtr(-0.25), abs=0.5)
    with pytest.raises(InputError, match="no rate where its maps have: 120"):
        prescribed(classes, [even(120)])


def test_a_class_holds_its_upper_end_also_in_single_precision():
    classes = RateClasses([(6.3, np.inf, 0), (5, 6.3, 2)])
    values = np.array([4.9, 5, np.float32(6.3), 6.31, np.nan])
    np.testing.assert_array_equal(classes(values), [np.nan, 2, 2, 0, np.nan])
    for rows in ([(0, 15, 1), (16, 25, 2)], [(0, 15, 1), (10, 25, 2)], [(5, 1, 1)], [(0, 1, -1)]):
        with pytest.raises(InputError):
            RateClasses(rows)


@pytest.mark.parametrize("name", ["rule-1-classes.json", "rule-1-expression.json"])
def test_a_stored_rule_opens_whole(name):
    text = (DATA / "stored" / name).read_text("utf-8")
    assert SavedRule.from_json(text).to_json() == text
    for change in ({"version": 2}, {"maximun": 3}, {"step": "1"}, {"classes": [[1, 2, 3]]}):
        with pytest.raises(ModelError):
            SavedRule.from_json(json.dumps(json.loads(text) | change))

import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import factorial, ndtr, ndtri

from soilkrige.core import Samples, parse_formula
from soilkrige.core.data.anamorphosis import Anamorphosis, hermite
from soilkrige.core.data.samples import merge_coincident
from soilkrige.core.data.transforms import Logarithm, NormalScore
from soilkrige.core.methods.kriging.kriger import Kriger
from soilkrige.core.methods.risk.disjunctive import DisjunctiveKriger
from soilkrige.core.methods.risk.indicator import (
    IndicatorKriger,
    class_indicators,
    threshold_indicators,
)
from soilkrige.core.methods.risk.order import Corrections, in_order, summing_to_one
from soilkrige.core.methods.risk.reliability import Reliability, judge_probabilities
from soilkrige.core.model.kriging_model import KrigingModel
from soilkrige.core.space.search import Search
from soilkrige.core.space.supports import Block
from support.data import gaussian_field, simulated

FORMULA = "nugget(0.1) + spherical(0.54, 300)"
DEVIATION = 0.8
LOGNORMAL = KrigingModel(parse_formula(FORMULA), Logarithm(), mean=0.0)


def lognormal(count, seed=0):
    samples = simulated(count, FORMULA, seed)
    return samples.with_values(np.exp(samples.values))


def disjunctive(samples, model, search=None, order=30, **options):
    return DisjunctiveKriger(Kriger(samples, model, search), order=order, **options)


def by_normal_scores(samples, **options):
    model = KrigingModel(LOGNORMAL.variogram, NormalScore.of(samples.values))
    return disjunctive(samples, model, Search(16), **options)


def test_hermite_polynomials_are_orthonormal():
    nodes, weights = np.polynomial.hermite_e.hermegauss(60)
    values = hermite(nodes, 30)
    assert_allclose(values * weights / weights.sum() @ values.T, np.eye(31), atol=1e-9)


def test_lognormal_anamorphosis_has_the_known_coefficients_for_points_and_blocks():
    orders = np.arange(13)
    exact = math.exp(1 + DEVIATION**2 / 2) * DEVIATION**orders / np.sqrt(factorial(orders))
    anamorphosis = Anamorphosis.of_transform(Logarithm(), 1.0, DEVIATION)
    assert_allclose(anamorphosis.coefficients(12), exact, atol=1e-6)
    assert_allclose(
        anamorphosis.of_blocks(0.7).coefficients(6), (exact * 0.7**orders)[:7], atol=1e-4
    )


def test_from_one_sample_it_is_the_exact_lognormal_answer():
    """There the best sum of functions of single samples is the conditional expectation itself."""
    samples = Samples([(0, 0), (5000, 0), (0, 5000)], [3.0, 0.5, 1.0])
    places = np.column_stack([np.linspace(40, 320, 8), np.zeros(8)])
    found = disjunctive(samples, LOGNORMAL, thresholds=[2, 0.7]).krige(places)
    correlation = 1 - LOGNORMAL.variogram.semivariance(places[:, 0]) / DEVIATION**2
    mean, deviation = correlation * math.log(3), DEVIATION * np.sqrt(1 - correlation**2)
    assert_allclose(found.estimate, np.exp(mean + deviation**2 / 2), rtol=1e-4)
    assert_allclose(
        found.variance,
        math.exp(2 * DEVIATION**2) - np.exp(DEVIATION**2 * (1 + correlation**2)),
        rtol=1e-4,
    )
    exact = ndtr((mean[:, None] - np.log([2, 0.7])) / deviation[:, None])
    assert_allclose(found.probabilities, exact, atol=1e-3)
    for limit, probability in zip(found.limits(90), (0.05, 0.95)):
        assert_allclose(limit, np.exp(mean + ndtri(probability) * deviation), rtol=0.02)


def test_close_to_a_sample_the_cut_series_leaves_no_large_ripples():
    samples = Samples([(0, 0), (5000, 0), (0, 5000)], np.exp([0.5, -1, 0]))
    model = KrigingModel(parse_formula("exponential(1, 100)"), Logarithm(), mean=0.0)
    places, scores = np.array([(0.01, 0), (0.3, 0), (1, 0), (3, 0)]), np.linspace(-1, 2, 14)
    correlation = np.exp(-places[:, :1] / 100)
    exact = ndtr((0.5 * correlation - scores) / np.sqrt(1 - correlation**2))
    found = disjunctive(samples, model).distributions(places)[1]
    whole, cut = (
        np.abs(each.exceedance(np.exp(scores))[0] - exact).mean()
        for each in (found, replace(found, remainders=None))
    )
    assert whole < min(0.01, cut / 2)


def test_on_a_lognormal_field_it_does_nearly_as_well_as_the_conditional_distribution():
    field = lognormal(1200)
    samples, held = field.take(np.arange(200)), field.take(np.arange(200, 1200))
    exact = Kriger(samples, LOGNORMAL).predict(held.points)
    probability = ndtr((exact.score - math.log(1.5)) / np.sqrt(exact.score_variance))
    found = disjunctive(samples, LOGNORMAL, Search(24), thresholds=[1.5]).krige(held.points)
    stated, outcomes = found.probabilities[:, 0], held.values > 1.5
    ours, best = (np.mean((each.estimate - held.values) ** 2) for each in (found, exact))
    assert ours < 1.1 * best
    assert Reliability(stated, outcomes).brier < 1.1 * Reliability(probability, outcomes).brier
    assert np.abs(stated - probability).mean() < 0.05


def test_exact_at_the_samples():
    samples = lognormal(60)
    found = by_normal_scores(samples, thresholds=[1.0]).krige(samples.points)
    assert (found.estimate == samples.values).all() and not found.variance.any()
    assert (found.probabilities[:, 0] == (samples.values > 1)).all()


def test_a_single_system_cross_validates_like_a_search_for_all():
    samples = lognormal(40)
    whole, searched = (
        disjunctive(samples, LOGNORMAL, search, thresholds=[1.0]).validated(False).checks[0].stated
        for search in (Search(), Search(39))
    )
    assert_allclose(whole, searched, atol=1e-8)


def test_block_probabilities_and_variances_come_true():
    random = np.random.default_rng(0)
    sites, steps = random.uniform(-200, 200, (12, 2)), (np.arange(16) - 7.5) / 16 * 120
    nodes = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    fields = np.exp(gaussian_field(np.vstack([sites, nodes]), FORMULA, random, 3000))
    truth = fields[12:].mean(axis=0)
    # The realizations lie side by side, out of each other's reach.
    centres = np.column_stack([np.arange(3000) * 2000.0, np.zeros(3000)])
    samples = Samples((centres[:, None] + sites).reshape(-1, 2), fields[:12].T.ravel())
    found = disjunctive(samples, LOGNORMAL, Search(12), 10, thresholds=[0.8, 1.3, 2]).krige(
        centres, Block(120)
    )
    stated = found.probabilities
    outcomes = truth[:, None] > (0.8, 1.3, 2)
    assert Reliability.of(stated, outcomes).gap() < 0.05
    assert_allclose(stated.mean(axis=0), outcomes.mean(axis=0), atol=0.02)
    errors = truth - found.estimate
    assert abs(errors.mean()) < 0.03
    assert np.mean(errors**2) == pytest.approx(found.variance[0], rel=0.15)
    lower, upper = found.limits(90)
    assert 0.87 < np.mean((lower < truth) & (truth < upper)) < 0.93


@pytest.mark.long(3)
@pytest.mark.parametrize("flaw", ["none", "rounded", "censored"])
def test_disjunctive_probabilities_come_true(flaw):
    stated, outcomes, thresholds = [], [], (1.05, 1.55, 2.55)
    for seed in range(4):
        field = lognormal(900, seed)
        samples, held = (
            merge_coincident(field.take(np.arange(300)))[0],
            field.take(np.arange(300, 900)),
        )
        limits = np.where(samples.values < 1, 1.0, np.nan) if flaw == "censored" else None
        if flaw != "none":
            rounded = np.ceil(samples.values * 2 - 0.1) / 2
            samples = samples.with_values(
                rounded if limits is None else np.where(limits == 1, 0.5, samples.values)
            )
        stated.append(
            by_normal_scores(samples, limits=limits, thresholds=thresholds)
            .krige(held.points)
            .probabilities
        )
        outcomes.append(held.values[:, None] > thresholds)
    check = Reliability.of(np.vstack(stated), np.vstack(outcomes))
    assert check.gap() < 0.05 and check.skill > 0.3


def test_what_stands_in_for_a_censored_value_does_not_move_the_probabilities():
    samples = merge_coincident(lognormal(150))[0]
    limits, places = np.where(samples.values < 0.8, 0.8, np.nan), samples.points[:30] + 11
    half, whole = (
        by_normal_scores(
            samples.with_values(np.where(limits > 0, share * 0.8, samples.values)), limits=limits
        )
        .distributions(places)[1]
        .exceedance([0.8, 2])[0]
        for share in (0.5, 1)
    )
    assert_allclose(half, whole, atol=1e-9)


def test_order_relations_are_restored_and_counted():
    raw = np.array([[0.9, 0.5, 0.1], [1.2, 0.3, 0.5], [np.nan] * 3])
    proper = in_order(raw, [1, 2, 3])
    assert_allclose(proper, [[0.9, 0.5, 0.1], [1, 0.4, 0.4], [np.nan] * 3])
    assert_allclose(in_order(raw[:, [1, 2, 0]], [2, 3, 1]), proper[:, [1, 2, 0]])
    tally = Corrections.between(raw, proper)
    assert (tally.places, tally.corrected, tally.largest) == (2, 1, pytest.approx(0.2))
    assert_allclose(
        summing_to_one(np.array([[-0.1, 0.2, 0.6], [0, -1, 0]])),
        [[0, 0.25, 0.75], [1 / 3] * 3],
        atol=1e-12,
    )


def test_indicator_kriging_is_exact_at_the_samples():
    samples, thresholds = lognormal(80), (2.0, 0.7)
    krigers = [
        Kriger(each, LOGNORMAL.variogram) for each in threshold_indicators(samples, thresholds)
    ]
    found = IndicatorKriger(krigers, thresholds).krige(samples.points)
    assert_allclose(found.probabilities, samples.values[:, None] > thresholds, atol=1e-9)


def test_classes_sort_as_numbers_and_share_a_site():
    rows = Samples([(0, 0), (0, 0), (1, 0), (2, 0), (3, 0)], np.zeros(5))
    names, indicators, _ = class_indicators(rows, [10, 2.0, " 2", None, "10"])
    assert names == ["2", "10"]
    assert indicators[0].values.tolist() == [0.5, 1, 0]


def test_brier_score_and_verdict():
    check = Reliability.of(np.array([0.9, 0.9, 0.1, 0.3, np.nan]), np.array([1, 0, 0, 0, 1]))
    assert check.brier == pytest.approx((0.01 + 0.81 + 0.01 + 0.09) / 4)
    assert check.gap() == pytest.approx((2 * 0.4 + 0.1 + 0.3) / 4)
    random = np.random.default_rng(0)
    probabilitys = random.random(2000)
    outcomes = random.random(2000) < probabilitys
    levels = [
        judge_probabilities(["a"], [Reliability.of(stated, outcomes)], 2000).level
        for stated in (probabilitys, probabilitys**2, np.full(2000, 0.5))
    ]
    assert levels == ["good", "caution", "poor"]

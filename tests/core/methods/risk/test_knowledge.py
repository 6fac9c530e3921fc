"""Covariates, soil maps, non-detects, barriers and errors change probabilities as they should."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import ndtr
from scipy.stats import norm

from soilkrige.core import (
    FitOptions,
    KrigingModel,
    Samples,
    Search,
    Table,
    fit_disjunctive,
    fit_indicators,
    fit_kriging,
    fit_simulation,
    make_transform,
    parse_formula,
)
from support.calibration import Land, square
from support.predictor_laws import GRID, SURVEY, PredictorLaws
from support.risk_calibration import KNOWLEDGE, QUICK, come_true

VARIOGRAM = parse_formula("nugget(0.1) + exponential(0.9, 200)")
LOGNORMAL = KrigingModel(VARIOGRAM.scaled(0.5), make_transform("ln", [1]))
PLACES = GRID.centres()[::7]
KRIGERS = [fit_indicators, fit_disjunctive]


def below(samples, limit):
    hidden = samples.values < limit
    return replace(samples, values=np.maximum(samples.values, limit), censoring=-1 * hidden)


class TestDisjunctiveAboutATrend(PredictorLaws):
    def fit(self, samples, model=None, shift=None):
        return fit_disjunctive(
            samples, (10.0, 10.7), model or replace(QUICK, trend=1), order=8, calibrate=True
        )


@pytest.mark.long(25)
@pytest.mark.parametrize("kind", [each for each in KNOWLEDGE if each != "gross errors"])
@pytest.mark.parametrize("method", ["indicator", "disjunctive"])
def test_knowledge_sharpens_probabilities_that_come_true(method, kind):
    """A slice of benchmarks/suites/risk_knowledge.py, with the bounds that two surveys can tell."""
    (informed, _), (blind, _) = (come_true(method, kind, (100, 101), each) for each in (0, 1))
    assert informed.brier < blind.brier
    assert informed.gap < 0.08


def test_a_non_detect_under_the_threshold_is_a_known_zero():
    censored, measured = (
        fit_indicators(each, [10.0], VARIOGRAM).predict(PLACES).probabilities
        for each in (below(SURVEY, 10.0), SURVEY)
    )
    assert_allclose(censored, measured, atol=1e-12)


@pytest.mark.parametrize("fit", KRIGERS)
def test_a_non_detect_with_a_higher_limit_is_uncertain_and_follows_its_neighbours(fit):
    samples = below(SURVEY, np.quantile(SURVEY.values, 0.6))
    hidden, threshold = samples.censoring < 0, np.quantile(SURVEY.values, 0.3)
    stated = fit(samples, [threshold], QUICK, calibrate=False).predict(SURVEY.points).probabilities
    assert_allclose(stated[~hidden], 1, atol=1e-6)
    stated, truth = stated[hidden, 0], SURVEY.values[hidden] > threshold
    assert np.mean((stated > 0.05) & (stated < 0.95)) > 0.8
    assert stated[truth].mean() > stated[~truth].mean() + 0.05


@pytest.mark.parametrize("fit", KRIGERS)
def test_errors_are_in_the_units_of_the_field(fit):
    """Small ones change next to nothing, however large their number is beside a probability."""

    def stated(scale, deviation):
        errors = np.full(len(SURVEY), (scale * deviation) ** 2) if deviation else None
        samples = Samples(SURVEY.points, scale * SURVEY.values, errors)
        return fit(samples, [scale * 10.0], VARIOGRAM).predict(SURVEY.points).probabilities[:, 0]

    exact, fine, coarse = stated(1, 0), stated(1000, 0.01), stated(1000, 0.5)
    assert np.abs(fine - exact).mean() < 0.02
    assert_allclose(coarse, stated(1, 0.5), atol=0.03)
    assert 0.1 < np.abs(coarse - exact).mean() < 0.3


def test_from_one_noisy_sample_it_is_the_exact_lognormal_answer():
    """Conjugate normal algebra, on the logarithms."""
    values, share = np.array([3.0, 0.5, 1.0]), 0.4
    samples = Samples([(0, 0), (5000, 0), (0, 5000)], values, (share * values) ** 2)
    places = np.column_stack([np.linspace(0, 300, 6), np.zeros(6)])
    found = fit_disjunctive(samples, [2.0], replace(LOGNORMAL, mean=0.0)).predict(places)
    covariance = 0.5 - LOGNORMAL.variogram.semivariance(places[:, 0])
    weight = covariance / (0.5 + share**2)
    exact = norm.sf(np.log(2), weight * np.log(3), np.sqrt(0.5 - weight * covariance))
    assert_allclose(found.probabilities[:, 0], exact, atol=0.015)
    assert found.variance[0] > 0.1


def test_about_a_drift_it_nears_the_conditional_distribution_at_points_and_over_areas():
    land = Land.of("ln", True, False, 3)
    model = replace(LOGNORMAL, variogram=parse_formula("exponential(0.23, 150)"), covariates=("c",))
    disjunctive = fit_disjunctive(land.samples, [4.0], model, covariates=land.covariates)
    kriger = fit_kriging(land.samples, model, Search(), land.covariates)
    found, best = disjunctive.predict(PLACES), kriger.predict(PLACES)
    exact = ndtr((best.score - np.log(4)) / np.sqrt(best.score_variance + 1e-12))
    assert np.abs(found.probabilities[:, 0] - exact).mean() < 0.03
    areas = [square(np.array([x, 500.0]), 200) for x in (100, 500, 900)]
    assert_allclose(
        *(each.predict_polygons(areas).estimate for each in (disjunctive, kriger)), 0.05
    )


def test_a_place_without_a_covariate_has_no_probability_and_is_counted():
    known = np.random.default_rng(0).normal(size=len(SURVEY))
    samples = Samples(SURVEY.points, SURVEY.values + known, covariates=known)
    found = fit_disjunctive(samples, [10.0], VARIOGRAM, order=8)
    for size in (None, 50):
        each = found.predict(PLACES[:3], size, covariates=[-2, np.nan, 2])
        low, missing, high = each.probabilities[:, 0]
        assert low < 0.3 and high > 0.7 and np.isnan([missing, each.limits()[0][1]]).all()
        assert "1 places have no estimate: a covariate" in each.notes[0].text


def test_about_a_learnt_mean_zeros_keep_their_share():
    land = Land.of("normal score, half zeros", "learnt", False, 1)
    kriger = fit_disjunctive(land.samples, [0.0], QUICK, covariates=land.covariates)
    truth, found = land.predict(kriger, "point")
    assert found.probabilities.mean() == pytest.approx((truth > 0).mean(), abs=0.06)
    assert np.mean((found.probabilities[:, 0] - (truth > 0)) ** 2) < 0.13


def test_classes_are_learnt_from_a_soil_map():
    units = (SURVEY.points // 125).sum(axis=1) % 2
    samples = replace(SURVEY, table=Table(("unit",), units[:, None], (True,)))
    labels = np.where((units == 1) ^ (np.arange(len(units)) % 12 == 0), "peat", "sand").tolist()
    kriger = fit_indicators(samples, model=QUICK, classes=labels)
    peat = kriger.predict(PLACES[:2], covariates=[0, 1]).probabilities[:, 0]
    assert peat[0] < 0.3 and peat[1] > 0.7


@pytest.mark.parametrize("fit", [*KRIGERS, fit_simulation])
def test_assess_gives_the_reliability_and_the_verdict(fit):
    kept, held = SURVEY.take(np.arange(90)), SURVEY.take(np.arange(90, 120))
    predictor = fit(kept, [10.0], FitOptions(formula=str(VARIOGRAM), field="pH"))
    own, other = predictor.assess(), predictor.assess(independent=held)
    assert list(own.events) == ["pH > 10"] and own.validation.count == 90
    assert 0.1 < own.reliability[0].skill < 0.9
    assert any("90 sites" in each.text for each in own.verdict.warnings)
    stated = predictor.predict(held.points).probabilities[:, 0]
    assert other.pooled.brier == pytest.approx(np.mean((stated - (held.values > 10)) ** 2), 0.1)
    far = predictor.assess(places=GRID.centres() + 2000).verdict.warnings
    assert any("extrapolation" in each.text for each in far)

"""Stated probabilities happen as often as stated: a slice of benchmarks/suites/probabilities.py."""

import json
from collections import defaultdict
from dataclasses import asdict

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit, logit

from soilkrige.core import InputError, Samples, fit_disjunctive, fit_indicators, parse_formula
from soilkrige.core.data.transforms import NormalScore
from soilkrige.core.methods.kriging.choosing.automatic import fit_model
from soilkrige.core.methods.kriging.kriger import Kriger
from soilkrige.core.methods.kriging.options import FitOptions
from soilkrige.core.methods.risk.calibration import INDICATOR_SHRINKAGE, Calibration
from soilkrige.core.methods.risk.disjunctive import DisjunctiveKriger
from soilkrige.core.methods.risk.indicator import (
    IndicatorKriger,
    class_indicators,
    threshold_indicators,
)
from soilkrige.core.methods.risk.reliability import Reliability, judge_probabilities
from soilkrige.core.model.kriging_model import KrigingModel
from soilkrige.core.space.search import Search
from support.chances import CASES, GRID, Tally

QUICK = FitOptions("none", trend=0, anisotropic=False, shapes="exponential", method="reml")
SEED = 200_000


def fitted(indicators, thresholds=()):
    krigers = [Kriger(each, fit_model(each, QUICK).model) for each in indicators]
    return IndicatorKriger(krigers, thresholds, () if thresholds else "abc")


def disjunctive(samples, formula, search, thresholds=(1,)):
    model = KrigingModel(parse_formula(formula), NormalScore.of(samples.values))
    return DisjunctiveKriger(Kriger(samples, model, search), thresholds, order=12)


def kriged_and_calibrated(surveys):
    """Tallies of each, from an indicator kriger and its true events for each survey."""
    tallies = Tally(), Tally()
    for number, (kriger, outcomes) in enumerate(surveys):
        for tally, each in zip(tallies, (kriger, kriger.validated(True))):
            tally.add(number, each.krige(GRID.centres()).probabilities.ravel(), outcomes.ravel())
    return tallies


@pytest.mark.long
def test_indicator_probabilities_come_true_in_the_tails():
    surveys = (CASES["Lognormal, 150 sites"].survey(SEED + each) for each in range(40))
    kriged, calibrated = kriged_and_calibrated(
        (fitted(threshold_indicators(samples, [3]), [3]), truth > 3) for samples, truth in surveys
    )
    assert calibrated.comes_true and not kriged.comes_true
    assert calibrated.brier <= kriged.brier


def test_class_probabilities_come_true():
    def survey(seed):
        samples, truth = CASES["Mosaic"].survey(seed)
        indicators = class_indicators(samples, np.digitize(samples.values, [1, 2.5]).tolist())[1]
        return fitted(indicators), np.digitize(truth, [1, 2.5])[:, None] == np.arange(3)

    kriged, calibrated = kriged_and_calibrated(survey(SEED + each) for each in range(12))
    assert calibrated.comes_true and not kriged.comes_true
    assert calibrated.brier <= kriged.brier


def test_disjunctive_probabilities_of_a_smooth_field_are_made_bolder():
    tallies = defaultdict(Tally)
    for seed in range(SEED, SEED + 6):
        samples, truth = CASES["Smooth"].survey(seed)
        kriger = disjunctive(samples, "matern(1, 100, 1.5)", Search(12))
        for name, each in (("kriged", kriger), ("calibrated", kriger.validated(True))):
            tallies[name].add(seed, each.krige(GRID.centres()).probabilities[:, 0], truth > 1)
    before, after = (np.nansum(np.abs(np.subtract(*each.diagram()))) for each in tallies.values())
    assert after < before and tallies["calibrated"].brier < tallies["kriged"].brier


def test_calibrated_maps_are_exact_at_the_samples_and_continuous_beside_them():
    samples, thresholds = CASES["Lognormal, 150 sites"].survey(SEED)[0], (2.0, 0.7)
    formula = "exponential(1, 150)"
    indicator = IndicatorKriger(
        [
            Kriger(each, parse_formula(formula))
            for each in threshold_indicators(samples, thresholds)
        ],
        thresholds,
    )
    first = indicator.validated(True)
    second = disjunctive(samples, formula, Search(12), thresholds).validated(True)
    known = samples.values[:, None] > thresholds
    assert_allclose(first.krige(samples.points).probabilities, known, atol=1e-9)
    assert_allclose(second.krige(samples.points).probabilities, known)
    beside = first.krige(samples.points + 0.001).probabilities
    assert_allclose(beside, known, atol=0.003)


def test_a_large_survey_overrules_the_prior_and_the_result_is_plain_numbers():
    generator = np.random.default_rng(0)
    stated, variance = generator.uniform(-0.2, 1.2, 5000).clip(0, 1), np.ones(5000)
    chances = 0.9 * expit(1.8 * logit(stated)) + 0.05
    outcomes = 1.0 * (generator.random(5000) < chances)
    calibration = Calibration.fit(stated, variance, outcomes, INDICATOR_SHRINKAGE)[0]
    assert_allclose(calibration.apply(stated, variance), chances, atol=0.025)
    assert Calibration(**json.loads(json.dumps(asdict(calibration)))) == calibration


def test_no_sample_is_validated_with_a_calibration_that_saw_its_outcome():
    stated, variance = np.r_[np.nan, np.linspace(0, 1, 60)], np.ones(61)
    outcomes = 1.0 * (stated > 0.5)
    changed = np.where(np.arange(61) == 1, 1, outcomes)
    (before, fair), (after, again) = (
        Calibration.fit(stated, variance, each, 0.5) for each in (outcomes, changed)
    )
    assert after.shrinkage > before.shrinkage and np.isnan(fair[0])
    # A kriged 0 becomes the shrinkage times the frequency.
    assert again[1] / after.frequency == pytest.approx(fair[1] / before.frequency, rel=0.02)


def test_tracks_are_validated_across_their_gaps():
    samples = CASES["Tracks"].survey(SEED)[0]
    indicator = fitted(threshold_indicators(samples, [1]), [1])
    (kriger,), (check,) = indicator.krigers, indicator.validated(False).checks
    along = kriger.leave_one_out(np.arange(len(samples))).score.clip(0, 1)
    assert check.brier > 1.2 * Reliability(along, kriger.samples.values).brier
    whole, searched = (
        disjunctive(samples, "exponential(1, 150)", search).validated(False).checks[0]
        for search in (Search(), Search(40))
    )
    assert whole.worth < 0.5
    assert_allclose(whole.stated, searched.stated, atol=0.1)


def test_the_verdict_tells_honest_from_informative_and_minds_the_tails():
    generator = np.random.default_rng(0)

    def headline(stated, chances):
        check = Reliability.of(stated, generator.random(len(stated)) < chances)
        return judge_probabilities(["a"], [check], len(stated)).headline

    vague, sure = generator.uniform(0.2, 0.8, 1000), np.resize([0.005, 0.995], 1000)
    assert "only weakly informative. Its probabilities are honest" in headline(vague, vague)
    assert headline(sure, sure).startswith("The map is informative. Its probabilities are honest")
    assert "is informative. Its probabilities do not come true" in headline(
        sure, sure.clip(0.03, 0.97)
    )


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("fit", [fit_indicators, fit_disjunctive])
def test_the_exceedance_of_a_heavy_tie_is_its_probability(fit, dimensions):
    points = np.random.default_rng(0).uniform(0, 100, (50, dimensions))
    samples = Samples(points[:40], np.maximum(points[:40, 0] / 10, 4))
    kriger = fit(samples, [4, 7], parse_formula("nugget(0.1) + exponential(0.9, 30)"))
    found = kriger.join([kriger.predict(each) for each in (points[40:45], points[45:])])
    assert_allclose(found.exceedance([7, 4]), found.probabilities[:, ::-1])
    assert kriger.assess(points[40:]).validation.count == 40
    if fit is fit_indicators:
        with pytest.raises(InputError, match="No indicator"):
            found.exceedance([5])
    else:
        assert_allclose(found.exceedance([3, 11]), [[1, 0]] * 10, atol=1e-6)

"""Whether stated probabilities come true: the Brier score and the reliability diagram."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, gammainc

from ...assessment.assessment import Assessment
from ...assessment.calibration import FEWEST_TO_CHECK
from ...assessment.cross_validation import Validation, finite_mean
from ...assessment.verdict import (
    FEWEST_FOR_A_VARIOGRAM,
    FEWEST_TO_RELY_ON,
    TOLERATED_EXTRAPOLATION,
    Verdict,
)
from ...runtime import examples, figure, tr

MOST_LEFT_OUT = 5000
# Judgement: a probability this near to the frequency, or to 0 or 1, is read as being that.
_NEAR = 0.05
# Judgement: a map with less skill than the first is uninformative, and than the second weak; both
# are below a map's of values, since even a good map leaves much of a yes or no to chance.
_LEAST_SKILL, _GOOD_SKILL = 0.05, 0.2


@dataclass(frozen=True, eq=False)
class Reliability:
    """Whether the probabilities of one event, or of several pooled, came true.

    `stated` are the probabilities, and `outcomes` what happened: 1, 0, or its probability where a
    sample leaves that open. Each case is `worth` that share of an independent one (default 1).

    >>> round(Reliability(np.array([0.9, 0.2]), np.array([1.0, 0.0])).brier, 3)
    0.025
    """

    stated: np.ndarray
    outcomes: np.ndarray
    worth: float = 1.0

    @classmethod
    def of(cls, stated: np.ndarray, outcomes: np.ndarray, worth: float = 1.0) -> Reliability:
        """Without the cases that have no probability."""
        known = np.isfinite(stated)
        return cls(stated[known], outcomes[known].astype(float), worth)

    @property
    def brier(self) -> float:
        """The mean squared difference of probability and outcome; expected, if that is open."""
        return finite_mean((self.stated - self.outcomes) ** 2 + self.outcomes * (1 - self.outcomes))

    @property
    def skill(self) -> float:
        """The share by which the Brier score beats always stating the overall frequency."""
        frequency = finite_mean(self.outcomes)
        return 1 - self.brier / (frequency * (1 - frequency) or math.nan)

    def diagram(self, classes: int | None = None) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The mean stated probability, observed frequency and count of each filled class."""
        classes = classes or (10 if len(self.stated) >= 500 else 5)
        numbers = np.minimum(self.stated * classes, classes - 1).astype(int)
        counts = np.bincount(numbers)
        filled = counts > 0
        stated, observed = (
            np.bincount(numbers, each)[filled] / counts[filled]
            for each in (self.stated, self.outcomes)
        )
        return stated, observed, counts[filled]

    def gap(self, classes: int | None = None) -> float:
        """The mean distance of the observed frequencies from the stated probabilities."""
        stated, observed, counts = self.diagram(classes)
        return (
            float(np.average(np.abs(stated - observed), weights=counts))
            if len(counts)
            else math.nan
        )

    @property
    def surprises(self) -> tuple[float, float]:
        """How often what was stated as nearly sure should have failed, and how often it did."""
        risks = np.minimum(self.stated, 1 - self.stated)
        failed = np.where(self.stated < 0.5, self.outcomes, 1 - self.outcomes)
        return float(risks[risks < _NEAR].sum()), float(failed[risks < _NEAR].sum())

    @property
    def miscalibrated(self) -> bool:
        """Whether the gap, or the excess of surprises, is both large and more than chance."""
        (stated, observed, counts), worth = self.diagram(), self.worth
        statistic = (counts * (stated - observed) ** 2 / (stated * (1 - stated)).clip(0.02)).sum()
        wide = self.gap() > _NEAR and chdtrc(len(counts), worth * statistic) < 0.01
        expected, seen = (worth * each for each in self.surprises)
        # The Poisson probability of so many. One surprise alone proves nothing.
        return bool(wide or (seen > max(2 * expected, 1) and gammainc(seen, expected) < 0.01))


@dataclass(frozen=True, eq=False)
class RiskAssessment(Assessment):
    """An `Assessment` with the `reliability` of each of the `events`, such as "zinc > 500"."""

    events: Sequence[str] = ()
    reliability: Sequence[Reliability] = ()

    @property
    def pooled(self) -> Reliability:
        """Of all events together."""
        columns = zip(*((each.stated, each.outcomes) for each in self.reliability))
        stated, outcomes = map(np.concatenate, columns)
        return Reliability(stated, outcomes, self.reliability[0].worth)


def worth_of(validation: Validation) -> float:
    """Of each site, in independent cases: those that are left out together err together."""
    matching = validation.matching
    return matching.independent_count / len(validation.samples) if matching else 1.0


def reliability_of(validation: Validation, outcomes: np.ndarray) -> list[Reliability]:
    """`outcomes` has a column for each event, as the validation's probabilities have."""
    stated = np.asarray(validation.prediction.probabilities)
    return [Reliability.of(*each, worth_of(validation)) for each in zip(stated.T, outcomes.T)]


def miscalibration(events: Sequence[str], checks: Sequence[Reliability]) -> list[str]:
    """A sentence on the events whose probabilities do not come true, if there are any."""
    biased = [name for name, each in zip(events, checks) if each.miscalibrated]
    text = tr("For {events} the stated probabilities depart from the observed frequencies.")
    return [text.format(events=examples(biased))] if biased else []


def judge_probabilities(
    events: Sequence[str],
    checks: Sequence[Reliability],
    sites: int,
    extrapolated: float = 0.0,
    scheme: str = "",
) -> Verdict:
    """`extrapolated` is the share of the map that is far from any sample."""
    blind = [name for name, each in zip(events, checks) if not each.skill >= _LEAST_SKILL]
    weak = [name for name, each in zip(events, checks) if _LEAST_SKILL <= each.skill < _GOOD_SKILL]
    grave: list[str] = []
    mild: list[str] = []
    if blind:
        text = tr("For {events} the map tells hardly more than the overall frequency does.")
        (grave if len(blind) == len(checks) else mild).append(text.format(events=examples(blind)))
    if weak:
        text = tr(
            "For {events} the map shows only where the probability is higher or lower, and seldom "
            "settles a place. Sample more densely."
        )
        mild.append(text.format(events=examples(weak)))
    mild += miscalibration(events, checks)
    if sites < FEWEST_FOR_A_VARIOGRAM:
        text = tr("There are only {count} sites. Probabilities from under 100 are rough.")
        (grave if sites < FEWEST_TO_RELY_ON else mild).append(text.format(count=sites))
    if extrapolated > TOLERATED_EXTRAPOLATION:
        text = tr(
            "{share} % of the map is extrapolation, far from any sample. Validation says nothing "
            "of the probabilities there, however sure they look: mask that land."
        )
        mild.append(text.format(share=round(100 * extrapolated)))
    summary = tr(
        "In validation ({scheme}), on samples that were held back, the stated probabilities lie on "
        "average {gap} from how often the events really happened. They err {skill} % less (Brier "
        "score) than one probability for the whole land would."
    ).format(
        scheme=scheme,
        gap=_span([round(each.gap(), 3) for each in checks]),
        skill=_span([np.round(100 * np.maximum(each.skill, 0)) for each in checks]),
    )
    informative = tr("The map is informative.")
    if len(blind) == len(checks):
        informative = tr("The map is not informative.")
    elif len(blind + weak) == len(checks):
        informative = tr("The map is only weakly informative.")
    elif blind or weak:
        informative = tr("The map is informative for some events only.")
    calibrated = tr("Its probabilities are honest, as far as the samples can show.")
    if any(each.miscalibrated for each in checks):
        calibrated = tr("Its probabilities do not come true as stated.")
    elif min(each.worth * len(each.stated) for each in checks) < FEWEST_TO_CHECK:
        calibrated = tr("Too few separate places were sampled to check its probabilities.")
    assessment = f"{informative} {calibrated}"
    return Verdict.of(assessment, summary, grave, mild, assessment)


def _span(values: Sequence[float]) -> str:
    """Over the events, since pooling them would let their faults cancel."""
    known = [each for each in values if math.isfinite(each)]
    low, high = figure(min(known, default=math.nan)), figure(max(known, default=math.nan))
    return low if low == high else tr("{low} to {high}").format(low=low, high=high)

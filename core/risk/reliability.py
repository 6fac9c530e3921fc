"""Whether stated probabilities come true: the Brier score and the reliability diagram."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from ..advice.verdict import (
    FEWEST_FOR_A_VARIOGRAM,
    FEWEST_TO_RELY_ON,
    TOLERATED_EXTRAPOLATION,
    Verdict,
)
from ..samples import Samples, seeded_subset
from ..text import examples, figure, tr

MOST_LEFT_OUT = 5000
_LEAST_SKILL = 0.05
_TOLERATED_GAP = 0.05


def sites_to_leave_out(samples: Samples) -> np.ndarray:
    chosen = np.flatnonzero(~samples.strays)
    return chosen[seeded_subset(len(chosen), MOST_LEFT_OUT)]


@dataclass(frozen=True, eq=False)
class Reliability:
    """Probabilities, and outcomes of 0 or 1, of one event or of several pooled."""

    stated: np.ndarray
    outcomes: np.ndarray

    @classmethod
    def of(cls, stated: np.ndarray, outcomes: np.ndarray) -> Reliability:
        known = np.isfinite(stated)
        return cls(stated[known], outcomes[known].astype(float))

    @property
    def brier(self) -> float:
        """The mean squared difference between probability and outcome."""
        return float(np.mean((self.stated - self.outcomes) ** 2)) if len(self.stated) else math.nan

    @property
    def skill(self) -> float:
        """The share by which the Brier score beats always stating the overall frequency."""
        variance = float(self.outcomes.var()) if len(self.outcomes) else 0.0
        return 1 - self.brier / variance if variance else math.nan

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
    def miscalibrated(self) -> bool:
        """Whether the gap is both large and more than chance would give."""
        stated, observed, counts = self.diagram()
        statistic = (counts * (stated - observed) ** 2 / (stated * (1 - stated)).clip(0.02)).sum()
        return self.gap() > _TOLERATED_GAP and chdtrc(len(counts), statistic) < 0.01


def miscalibration(events: Sequence[str], checks: Sequence[Reliability]) -> list[str]:
    """A sentence on the events whose probabilities do not come true, if there are any."""
    biased = [name for name, each in zip(events, checks) if each.miscalibrated]
    text = tr("For {events} the stated probabilities depart from the observed frequencies.")
    return [text.format(events=examples(biased))] if biased else []


def judge_probabilities(
    events: Sequence[str], checks: Sequence[Reliability], sites: int, extrapolated: float = 0.0
) -> Verdict:
    """`extrapolated` is the share of the map that is far from any sample."""
    blind = [name for name, each in zip(events, checks) if not each.skill >= _LEAST_SKILL]
    grave: list[str] = []
    mild: list[str] = []
    if blind:
        text = tr("For {events} the map tells hardly more than the overall frequency does.")
        (grave if len(blind) == len(checks) else mild).append(text.format(events=examples(blind)))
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
    whole = pooled(checks)
    summary = tr(
        "In cross-validation the Brier score is {brier}, and the stated probabilities lie on "
        "average {gap} from the observed frequencies."
    ).format(brier=figure(whole.brier, 3), gap=figure(whole.gap(), 2))
    return Verdict.of(tr("The probabilities can be trusted."), summary, grave, mild)


def pooled(checks: Sequence[Reliability]) -> Reliability:
    return Reliability(
        np.concatenate([each.stated for each in checks]),
        np.concatenate([each.outcomes for each in checks]),
    )

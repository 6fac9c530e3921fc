"""Makes kriged probabilities come true, by what they did when each sample was left out.

Kriging is linear and takes its variogram as known. So it states 0 for events that do happen, and
on a smooth field it is too timid in between. The remedy has two numbers: a slope on the logits,
and a shrinkage towards the overall frequency. A few rare events cannot fix them, so they are
posterior means, drawn towards what is usual in simulated surveys.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import expit, logit

from ...runtime import figure, tr

# The usual odds of the shrinkage, times n·p·(1 − p), where a share p of n samples have the event.
# Judgement: an indicator's variogram rests on those few events, and that of normal scores on all.
INDICATOR_SHRINKAGE, DISJUNCTIVE_SHRINKAGE = 4.0, 0.5
# Judgement: kriged probabilities are a little timid in simulated surveys.
_USUAL_SLOPE = 1.1
# Judgement: these hold ln(slope) and logit(shrinkage), which a few events cannot fix.
_SLOPE_SPREAD, _SHRINKAGE_SPREAD = 0.15, 0.3
# The candidates, as steps from the usual. The prior is Student's t with four degrees of freedom,
# so that a large survey can overrule it.
_SLOPE_STEPS, _SHRINKAGE_STEPS = np.linspace(-0.8, 0.8, 17), np.linspace(-3, 4.5, 26)
# No single outcome may rule a candidate out.
_SUREST = 1e-4


@dataclass(frozen=True)
class Calibration:
    """p becomes (1 − shrinkage)·expit(intercept + slope·logit(p)) + shrinkage·frequency.

    Below a kriging variance of `full_variance` the change fades in proportion, which keeps the
    map exact at the samples. The defaults change nothing.

    >>> Calibration(shrinkage=0.1, frequency=0.2).apply(np.array([0, 1, 1]), np.array([1, 1, 0]))
    array([0.02, 0.92, 1.  ])
    """

    # Numbers, or arrays of candidates.
    intercept: Any = 0.0
    slope: Any = 1.0
    shrinkage: Any = 0.0
    frequency: float = 0.5
    full_variance: float = 1.0

    @classmethod
    def fit(
        cls,
        stated: np.ndarray,
        variance: np.ndarray,
        outcomes: np.ndarray,
        usual_shrinkage: float,
        worth: float = 1.0,
    ) -> tuple[Calibration, np.ndarray]:
        """From cross-validated probabilities, which may be NaN, and their kriging variances.

        Each is `worth` that share of an independent case. Also returns each of them calibrated
        without its own outcome, for a fair validation.
        """
        known, fair = np.isfinite(stated), stated.copy()
        stated, variance, outcomes = stated[known], variance[known], outcomes[known]
        if not (len(stated) and 0 < stated.mean() < 1):
            return cls(), fair
        frequency = float((outcomes.sum() + 0.5) / (len(stated) + 1))
        full = max(float(np.median(variance)) / 4, 1e-300)
        odds = usual_shrinkage / (worth * len(stated) * frequency * (1 - frequency))
        slopes = _USUAL_SLOPE * np.exp(_SLOPE_STEPS)
        shrinkages = expit(np.log(odds) + _SHRINKAGE_STEPS)
        intercepts = np.array([_intercept(stated, each) for each in slopes])

        # Shaped (slopes, shrinkages, samples).
        curves = cls(
            intercepts[:, None, None], slopes[:, None, None], shrinkages[:, None], frequency, full
        )
        tried = curves.apply(stated, variance).clip(_SUREST, 1 - _SUREST)
        terms = worth * (outcomes * np.log(tried) + (1 - outcomes) * np.log1p(-tried))
        steps = np.ix_(_SLOPE_STEPS / _SLOPE_SPREAD, _SHRINKAGE_STEPS / _SHRINKAGE_SPREAD)
        whole = (terms.sum(axis=2) - 2.5 * sum(np.log1p(e**2 / 4) for e in steps))[..., None]

        def means(log_posterior: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
            weights = np.exp(log_posterior - log_posterior.max(axis=(0, 1)))
            weights /= weights.sum(axis=(0, 1))
            slope = slopes @ weights.sum(axis=1)
            return np.interp(slope, slopes, intercepts), slope, shrinkages @ weights.sum(axis=0)

        fair[known] = cls(*means(whole - terms), frequency, full).apply(stated, variance)
        intercept, slope, shrinkage = (float(each[0]) for each in means(whole))
        return cls(intercept, slope, shrinkage, frequency, full), fair

    def apply(self, stated: np.ndarray, variance: np.ndarray) -> np.ndarray:
        curved = expit(self.intercept + self.slope * logit(stated))
        changed = (1 - self.shrinkage) * curved + self.shrinkage * self.frequency
        return stated + variance.clip(0, self.full_variance) / self.full_variance * (
            changed - stated
        )

    def describe(self) -> str:
        kriged = np.array([0, 0.1, 0.5, 0.9, 1])
        shown = self.apply(kriged, np.full(len(kriged), self.full_variance))
        text = tr(
            "Away from the samples, calibration turns kriged probabilities of 0, 10, 50, 90 and "
            "100 % into {values} %."
        )
        return text.format(values=", ".join(figure(round(100 * each, 1), 3) for each in shown))


def _intercept(stated: np.ndarray, slope: float) -> float:
    """That with which the slope leaves the mean probability, and so the expected area, alone."""
    logits, intercept = slope * logit(stated), 0.0
    for _ in range(12):
        curved = expit(intercept + logits)
        step = (stated - curved).sum() / ((curved * (1 - curved)).sum() + 1e-6)
        intercept += min(max(step, -1), 1)
    return intercept

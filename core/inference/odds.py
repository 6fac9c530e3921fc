"""The one rule for what is discrete: its probability is its prior times its evidence."""

from __future__ import annotations

import math

# Judgement: a plain model is beforehand ten times as probable as one with a further feature, since
# a feature that is not there harms a map more than one that is missed.
PLAIN_ODDS = 10.0
# Judgement: a weak prior on a parameter of a covariance is worth about as much as this many
# samples.
_SAMPLES_A_PRIOR = 10.0


def evidence(log_likelihood: float, parameters: int, count: int) -> float:
    """Laplace's approximation to the log marginal likelihood of a fit to `count` samples."""
    return log_likelihood - parameters / 2 * math.log1p(count / _SAMPLES_A_PRIOR)


def probability(gain: float) -> float:
    """Of a further feature that `gain`s so much in log marginal likelihood."""
    return 1 / (1 + PLAIN_ODDS * math.exp(min(-gain, 700)))

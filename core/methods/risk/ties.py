"""The Hermite polynomials of samples whose normal scores are known only to lie in an interval.

That is so for tied values. No tie is broken at random: each polynomial is replaced by its
expectation, given the interval and the neighbouring samples.
"""

from __future__ import annotations

import numpy as np
from scipy.special import ndtr

from ...data.anamorphosis import exceedance_terms, hermite
from ...data.censoring import ABOVE, BELOW, beyond
from ...data.samples import Samples
from ...model.kriging_model import KrigingModel
from ...model.variogram import VariogramModel
from ...runtime import Progress
from ...space.search import Search
from ..kriging.kriger import Kriger
from ..kriging.ties import WIDE

_ROUNDS = 4
_SHARES = (np.arange(24)[:, None] + 0.5) / 24


def expected_polynomials(
    samples: Samples,
    intervals: tuple[np.ndarray, np.ndarray],
    correlogram: VariogramModel,
    order: int,
    progress: Progress,
) -> tuple[np.ndarray, np.ndarray]:
    """Shaped (order + 1, samples), and the positions of the samples with wide intervals.

    The ends of the `intervals` have a row for each of some equally likely values of the samples.
    """
    result = sum(_within(*ends, order) for ends in zip(*intervals)) / len(intervals[0])
    low, high = intervals[0][0], intervals[1][0]
    # A site with several values has heard its neighbours already.
    wide = ndtr(high) - ndtr(low) > max(WIDE, 1.5 / len(low))
    wide = np.flatnonzero(wide & (np.ptp(intervals[0], axis=0) == 0))
    if not len(wide) or len(samples) < 3:
        return result, wide
    samples = Samples(samples.points, samples.values, barriers=samples.barriers)
    model = KrigingModel(correlogram, mean=0.0)
    for _ in progress.each(range(_ROUNDS)):
        kriger = Kriger(samples.with_values(result[1].copy()), model, Search(16))
        others = kriger.leave_one_out(wide, progress.part(0))
        deviation = np.sqrt(np.nan_to_num(others.score_variance, nan=1)).clip(0.05)
        # From the end that is nearer the mean, where small probabilities keep their digits.
        sides = np.where((low + high)[wide] / 2 > np.nan_to_num(others.score), ABOVE, BELOW)
        ends = np.where(sides == ABOVE, low[wide], high[wide])
        nodes = beyond(
            np.nan_to_num(others.score), deviation, ends, sides, _SHARES, (high - low)[wide]
        )
        result[1, wide] = nodes.mean(axis=0)
    result[:, wide] = sum(hermite(each, order) for each in nodes) / len(nodes)
    return result, wide


def _within(low: np.ndarray, high: np.ndarray, order: int) -> np.ndarray:
    """The means of the polynomials over each interval."""
    result, ranged = hermite(low, order), high > low
    integrals = exceedance_terms(low[ranged], order) - exceedance_terms(high[ranged], order)
    result[:, ranged] = integrals / integrals[0].clip(1e-300)
    return result

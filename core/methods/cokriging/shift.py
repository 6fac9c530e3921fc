"""Cross-covariances by lag and direction. Unlike cross-variograms they can show a shift."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...assessment.verdict import FEWEST_FOR_A_SCALE
from ...data.samples import Samples, seeded_subset
from ...runtime import SILENT, Note, Progress, figure, tr, warning

_STEPS = 12
_MOST_SITES = 500
# Judgement: a co-variable is reported as shifted from so many standard errors of Fisher's z, a high
# bar because the peak is the best of hundreds of lags.
_LEAST_EVIDENCE = 3.5


@dataclass(frozen=True, eq=False)
class CrossCovariance:
    """Cᵤᵥ(h) = E[u(x)·v(x + h)] of the centred variables, shaped (north lags, east lags).

    `shift` is the lag of the strongest correlation, if that is clearly stronger than at zero.
    """

    lags: np.ndarray
    covariance: np.ndarray
    correlation: np.ndarray
    at_zero: float
    peak: float
    shift: tuple[float, float] | None

    def notes(self, name: str) -> list[Note]:
        if self.shift is None:
            return []
        text = tr(
            "'{name}' seems shifted by {east} to the east and {north} to the north: its "
            "correlation with the samples is {peak} at that lag and {zero} without. The model "
            "assumes no shift. If it is a fault of positioning, move that layer back with "
            "'Translate'."
        )
        east, north = (figure(each, 2) for each in self.shift)
        facts = {"peak": figure(self.peak, 2), "zero": figure(self.at_zero, 2)}
        return [warning(text.format(name=name, east=east, north=north, **facts))]


def cross_covariance(
    first: Samples, second: Samples, progress: Progress = SILENT
) -> CrossCovariance:
    """Pair each site x of `first` with the site of `second` nearest x + h, if one is near."""
    step = max(first.diagonal / 10 / _STEPS, second.spacing / 3)
    reach = max(step, 0.75 * second.spacing)
    first = first.take(seeded_subset(len(first), _MOST_SITES))

    def at(east: float, north: float) -> tuple[float, float, int]:
        progress.check()
        found = second.tree.query(first.points + np.r_[east, north], distance_upper_bound=reach)[1]
        near = found < len(second)
        if near.sum() < FEWEST_FOR_A_SCALE:
            return math.nan, math.nan, 0
        (one, both), (_, two) = np.cov(first.values[near], second.values[found[near]])
        return both, both / math.sqrt(one * two) if one * two > 0 else math.nan, int(near.sum())

    def evidence(correlation: float, count: int) -> float:
        if not math.isfinite(correlation + centre[1]):
            return -math.inf
        gain = np.subtract(*np.arctanh(np.minimum(np.abs([correlation, centre[1]]), 0.999)))
        return float(gain / math.sqrt(1 / (count - 3) + 1 / (centre[2] - 3)))

    lags = step * np.arange(-_STEPS, _STEPS + 1)
    table = {(east, north): at(east, north) for north in lags for east in lags}
    shown = np.array(list(table.values())).reshape(len(lags), len(lags), 3)
    centre = table[0, 0]

    def strongest() -> tuple[float, float]:
        return max(table, key=lambda lag: evidence(*table[lag][1:]))

    # A dense co-variable can place the peak more finely than the lattice.
    finer = step / 3
    while finer > max(second.spacing / 2, step / 100):
        east, north = strongest()
        offsets = finer * np.arange(-2, 3)
        table.update(
            {(east + a, north + b): at(east + a, north + b) for a in offsets for b in offsets}
        )
        finer /= 3
    lag = strongest()
    peak = table[lag][1]
    clear = evidence(*table[lag][1:]) > _LEAST_EVIDENCE and abs(peak) > abs(centre[1]) + 0.03
    return CrossCovariance(
        lags, shown[..., 0], shown[..., 1], centre[1], peak, lag if clear else None
    )

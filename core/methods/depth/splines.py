"""Equal-area splines (Bishop, McBratney and Laslett 1999): from horizons to any intervals.

The curve f of a profile minimises the mean squared misfit of its horizons' means plus
smoothing · ∫f′². It is found as 24 straight pieces a horizon, which takes gaps and
overlaps in its stride, and lets a property that is never negative be held so.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import nnls

from ...runtime import SILENT, InputError, Note, Progress, examples, tr
from .horizons import Horizons
from .intervals import as_intervals
from .knots import mean_weights

_PIECES = 24
_LEAST_SMOOTHING = 1e-9


@dataclass(frozen=True, eq=False)
class Harmonised:
    """A row for each profile and a column for each interval.

    `values` are means from `top` to `bottom`, the part of the interval that the profile reaches;
    all three are NaN where it reaches none.
    """

    points: np.ndarray
    names: np.ndarray
    top: np.ndarray
    bottom: np.ndarray
    values: np.ndarray
    notes: tuple[Note, ...] = ()


def harmonise(
    horizons: Horizons, intervals: Any, smoothing: float = 0.1, progress: Progress = SILENT
) -> Harmonised:
    """Each profile's means over standard intervals, from an equal-area spline.

    horizons: the `Horizons`. A detection limit counts as half of itself.
    intervals: rows of a top and a bottom, in cm.
    smoothing: λ, in cm; default 0.1. At 0 the mean over each horizon is kept.
    progress: hears of the work and may cancel it.

    Returns `points` and `names` with a row for each profile; `values`, `top` and `bottom`, with a
    column for each interval too, and NaN where a profile does not reach it; and `notes`.

    The curve f minimises the mean squared misfit of the horizons' means plus λ·∫f′² (Bishop,
    McBratney and Laslett 1999). If no value is negative, no curve is.

    >>> horizons = Horizons([(0, 0)] * 3, [0, 10, 30], [10, 30, 60], [30, 15, 6])
    >>> harmonise(horizons, [(0, 30), (30, 100)], 0).values.round(1)
    array([[20.,  6.]])
    """
    if not 0 <= smoothing < np.inf:
        raise InputError(tr("The smoothing is negative."), tr("Give 0 or more; 0.1 is usual."))
    intervals, horizons = as_intervals(intervals), horizons.ordered
    sites, own, values = horizons.sites, horizons.intervals, horizons.rows.substituted
    table = np.full((3, len(sites), len(intervals)), np.nan)
    positive, held = bool((horizons.values >= 0).all()), []
    for profile in progress.each(range(len(sites))):
        rows = horizons.rows_of(np.array([profile]))
        knots, curve, was_held = _spline(own[rows], values[rows], smoothing, positive)
        held += [sites.ids[profile]] * was_held
        parts = intervals.clip(knots[0], knots[-1])
        reached = parts[:, 1] > parts[:, 0]
        table[:, profile, reached] = [
            *parts[reached].T,
            mean_weights(knots, parts[reached]) @ curve,
        ]
    text = tr("Splines that would have dipped below zero, held at it: {count} (profiles {names}).")
    notes = [Note(text.format(count=len(held), names=examples(held)))] if held else []
    if partial := int((table[1] - table[0] < np.diff(intervals).T).sum()):
        text = tr("{count} rows cover only part of their interval: see their top and bottom.")
        notes.append(Note(text.format(count=partial)))
    return Harmonised(sites.points, sites.ids, table[0], table[1], table[2], tuple(notes))


def _spline(
    intervals: np.ndarray, values: np.ndarray, smoothing: float, positive: bool
) -> tuple[np.ndarray, np.ndarray, bool]:
    """Knots, the curve at them, and whether it had to be held at zero."""
    edges = np.unique(intervals)
    steps = np.arange((len(edges) - 1) * _PIECES + 1) / _PIECES
    knots = np.interp(steps, np.arange(len(edges)), edges)
    weights = mean_weights(knots, intervals)
    penalty = len(values) * max(smoothing, _LEAST_SMOOTHING)
    # It is kriging of a Brownian motion, whose variance grows with depth from an unknown start.
    towards = weights @ np.minimum.outer(knots, knots)
    ones = np.ones((len(values), 1))
    matrix = np.block([[towards @ weights.T + penalty * np.eye(len(values)), ones], [ones.T, 0]])
    solution = np.linalg.solve(matrix, np.r_[values, 0])
    curve = solution[:-1] @ towards + solution[-1]
    if not positive or curve.min() >= -1e-9 * values.max():
        return knots, curve.clip(0) if positive else curve, False
    slopes = np.diff(np.eye(len(knots)), axis=0) * np.sqrt(penalty / np.diff(knots))[:, None]
    wanted = np.r_[values, np.zeros(len(slopes))]
    return knots, nnls(np.vstack([weights, slopes]), wanted, maxiter=30 * len(knots))[0], True

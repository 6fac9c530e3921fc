"""Cleans the readings of a yield monitor or a towed sensor."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..data.samples import Samples, require_only, require_variation
from ..methods.kriging.fit import fit_kriging
from ..methods.kriging.options import FitOptions
from ..methods.kriging.outliers import find_outliers, plain
from ..model.kriging_model import KrigingModel
from ..runtime import SILENT, Progress

STOP, REPEAT, GLOBAL, SPATIAL = "stop", "repeated position", "global outlier", "spatial outlier"
# A stop is so many readings in a row that get no farther than one usual step.
_STOP_READINGS = 5
_FEWEST_FOR_A_TRACK = 50
# Gross outliers hide lesser ones.
_ROUNDS = 2


def clean_readings(
    readings: Samples, model: KrigingModel | None = None, progress: Progress = SILENT
) -> np.ndarray:
    """Find the readings of a yield monitor or a towed sensor that should not be mapped.

    readings: `Samples` of points and values alone, in the order in which they were logged.
    model: their `KrigingModel`; by default an exponential one is fitted.
    progress: a `Progress`; silent by default.

    Returns a text for each reading, empty if it stays. A "stop" is one of five in a row that get
    no farther than one usual step. A "repeated position" is that of an earlier reading. A "global
    outlier" lies three interquartile ranges beyond a quartile (Tukey), on the model's scale. A
    "spatial outlier" is far from what kriging predicts from the others.

    >>> track = np.c_[np.arange(60.0), np.zeros(60)]
    >>> tonnes = 8 + np.sin(track[:, 0] / 5) + np.random.default_rng(0).normal(0, 0.2, 60)
    >>> tonnes[20] = 40
    >>> model = KrigingModel(parse_formula("nugget(0.04) + spherical(0.5, 15)"))
    >>> reasons = clean_readings(Samples(track, tonnes), model)
    >>> {row: reason for row, reason in enumerate(reasons.tolist()) if reason}
    {20: 'global outlier'}
    """
    require_only("clean_readings", "", readings)
    reasons = np.full(len(readings), "", dtype=object)
    if (stops := find_stops(readings.points)) is not None:
        reasons[stops] = STOP
    moving = np.flatnonzero(reasons == "")
    # A receiver that has lost its fix repeats the last one, so the first reading is the true one.
    first = np.unique(readings.site_numbers[moving], return_index=True)[1]
    reasons[np.delete(moving, first)] = REPEAT
    require_variation(readings.take(reasons == ""))
    for _ in range(_ROUNDS):
        rows = np.flatnonzero(reasons == "")
        if not np.ptp(readings.values[rows]):
            break
        left = Samples(readings.points[rows], readings.values[rows], ids=rows)
        kriger = fit_kriging(left, model or plain(FitOptions()), progress=progress.part(0.2))
        model, outliers = kriger.model, find_outliers(kriger, progress.part(0.3))
        reasons[kriger.samples.ids[outliers.spatial]] = SPATIAL
        reasons[kriger.samples.ids[outliers.overall]] = GLOBAL
        if not outliers.marked.any():
            break
    return reasons.astype(str)


def find_stops(points: np.ndarray) -> np.ndarray | None:
    """None unless the points follow a track: samples that were taken in clusters are no stops."""
    if len(points) < _FEWEST_FOR_A_TRACK:
        return None
    windows = sliding_window_view(points, _STOP_READINGS, axis=0)
    displacement = np.linalg.norm(windows - windows[..., :1], axis=1).max(axis=1)
    travelled = np.linalg.norm(np.diff(windows), axis=1)
    # Straight on, and not by one leap from cluster to cluster.
    driving = (displacement > 0.9 * travelled.sum(axis=1)) & (
        displacement > 1.5 * travelled.max(axis=1)
    )
    if driving.mean() < 1 / 3:
        return None
    standing = displacement < np.median(displacement[driving]) / (_STOP_READINGS - 1)
    return np.convolve(standing, np.ones(_STOP_READINGS)) > 0

"""Why a REML model's curve leaves the points of the experimental variogram."""

from __future__ import annotations

import numpy as np

from ....inference.experimental import ExperimentalVariogram
from ....model.variogram import VariogramModel
from ....runtime import figure, tr

# Judgement: the report explains a curve that misses this many points in a row, on one side, by this
# factor.
_LEAST_RUN, _LEAST_FACTOR = 2, 1.15


def explain_departure(
    experimental: ExperimentalVariogram, model: VariogramModel, noise: float, has_drift: bool
) -> list[str]:
    """Sentences on the departures, if there are any. `noise` is added to the curve."""
    lags, points = experimental.lag, experimental.semivariance
    curve = model.averaged(lags) + noise
    sides = (curve > _LEAST_FACTOR * points).astype(int) - (points > _LEAST_FACTOR * curve)
    runs = np.split(np.arange(len(lags)), np.flatnonzero(np.diff(sides)) + 1)
    runs = [run for run in runs if len(run) >= _LEAST_RUN and sides[run[0]]]
    if not runs:
        return []
    sentences = [
        (
            tr("From lag {first} to {last} the curve lies above the points.")
            if sides[run[0]] > 0
            else tr("From lag {first} to {last} the curve lies below the points.")
        ).format(first=figure(lags[run[0]], 3), last=figure(lags[run[-1]], 3))
        for run in runs
    ]
    sentences.append(
        tr(
            "REML fits the samples themselves, not these points, and heeds the closest pairs most, "
            "as kriging does."
        )
    )
    if lags[runs[0][0]] < lags[-1] / 4:
        sentences.append(
            tr("At short lags a few extreme values or a dense cluster can move the points.")
        )
    if lags[runs[-1][-1]] >= lags[-1] / 4:
        sentences.append(
            tr(
                "At long lags the points rest on a few stretches of land, however many their "
                "pairs, and rise or fall together by chance."
            )
        )
    if has_drift and sides[runs[-1][0]] > 0:
        sentences.append(
            tr(
                "The points are also too low: fitting the drift took some of the variation out of "
                "the residuals, which REML allows for."
            )
        )
    if not model.isotropic:
        sentences.append(
            tr(
                "The curve also averages all directions alike, while the pairs may lie mostly in "
                "one."
            )
        )
    return [*sentences, tr("Judge the model by its validation.")]

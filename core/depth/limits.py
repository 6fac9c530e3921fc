"""Horizons whose values are only limits, as readings: see `kriging.limits`."""

from __future__ import annotations

import numpy as np

from ..data.observations import Observations
from ..data.samples import Samples
from ..kriging.limits import Limits
from ..runtime import Progress
from .blocks import blocks_of
from .horizons import Horizons
from .knots import knots_to, mean_weights
from .mean import MeanBasis
from .model import DepthModel

_BLOCK_HORIZONS = 600


def limits_of(
    horizons: Horizons, model: DepthModel, features: np.ndarray, progress: Progress
) -> Limits | None:
    """For `ordered` horizons. Each is predicted from the others in its block of profiles."""
    if horizons.censoring is None:
        return None
    scores, knots = model.transform.forward(horizons.values), knots_to(horizons.deepest)
    weights, centre = mean_weights(knots, horizons.intervals), scores.mean()
    design = MeanBasis(horizons, scores, features, model.confounding).marginal
    blocks = []
    for members, count in blocks_of(horizons, _BLOCK_HORIZONS):
        rows = horizons.rows_of(members)
        if count > 0 and horizons.censoring[rows].any():
            progress.check()
            points, own = horizons.points[rows].T, weights[rows]
            lags = points[:, :, None] - points[:, None, :]
            shares = horizons.openness(points.T, points.T)
            matrix = design[rows] @ design[rows].T + np.diag(own @ model.noise_at(knots))
            for term, down in zip(model.terms, model.down(knots)):
                matrix += shares * term.correlation(*lags) * (own @ down @ own.T)
            blocks.append(
                (
                    rows,
                    *_given_the_measured(matrix, scores[rows] - centre, horizons.censoring[rows]),
                )
            )

    def left_out(readings: Observations, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        mean, variance = np.zeros((2, len(horizons)))
        for rows, limited, prior, matrix in blocks:
            progress.check()
            own = rows[limited]
            values, errors = readings.values[own], readings.noise[own]
            inverse = np.linalg.inv(matrix + np.diag(errors))
            mean[own] = values - inverse @ (values - centre - prior) / inverse.diagonal()
            variance[own] = (1 / inverse.diagonal() - errors).clip(0)
        return mean[chosen], variance[chosen]

    return Limits.settled(
        Samples(horizons.points, scores, censoring=horizons.censoring).observations, left_out
    )


def _given_the_measured(
    matrix: np.ndarray, values: np.ndarray, censoring: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The censored rows, with their mean and covariance given the others."""
    limited, measured = np.flatnonzero(censoring), np.flatnonzero(censoring == 0)
    cross = matrix[np.ix_(measured, limited)]
    weights = np.linalg.solve(matrix[np.ix_(measured, measured)], cross).T
    return limited, weights @ values[measured], matrix[np.ix_(limited, limited)] - weights @ cross

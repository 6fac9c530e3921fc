"""Horizons whose values are only limits, as pseudo-observations: see `kriging.limits`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...data.observations import Observations
from ...kriging.limits import Limits
from ...model.covariance import Covariance
from ...runtime import Progress
from .horizons import Horizons
from .likelihood import blocks_of
from .mean import MeanBasis
from .model import DepthModel

_BLOCK_HORIZONS = 600


def limits_of(
    horizons: Horizons, model: DepthModel, features: np.ndarray, progress: Progress
) -> Limits | None:
    """For `ordered` horizons. Each is predicted from the others in its block of profiles."""
    if horizons.censoring is None:
        return None
    scores, noise = horizons.scores(model.transform)
    design, centre = (
        MeanBasis(horizons, scores, features, model.confounding).marginal,
        scores.mean(),
    )
    terms, blocks = model.covariance_terms(horizons.knots), []
    for members, count in blocks_of(horizons, _BLOCK_HORIZONS):
        rows = horizons.rows_of(members)
        limited, measured = horizons.censoring[rows] != 0, horizons.censoring[rows] == 0
        if count > 0 and limited.any():
            progress.check()
            matrix = Covariance(terms, horizons.observations.take(rows)).matrix()
            matrix += design[rows] @ design[rows].T + np.diag(noise[rows] * measured)
            # The limits' mean and covariance, given the measurements.
            cross = matrix[np.ix_(measured, limited)]
            weights = np.linalg.solve(matrix[np.ix_(measured, measured)], cross).T
            prior = centre + weights @ (scores[rows[measured]] - centre)
            blocks.append(
                (rows[limited], prior, matrix[np.ix_(limited, limited)] - weights @ cross)
            )

    def left_out(pseudo: Observations, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        mean, variance = np.zeros((2, len(horizons)))
        for own, prior, matrix in blocks:
            progress.check()
            values, errors = pseudo.values[own], pseudo.noise[own]
            inverse = np.linalg.inv(matrix + np.diag(errors))
            mean[own] = values - inverse @ (values - prior) / inverse.diagonal()
            variance[own] = (1 / inverse.diagonal() - errors).clip(0)
        return mean[chosen], variance[chosen]

    return Limits.settled(
        replace(horizons.rows, values=scores, errors=noise).observations, left_out
    )

"""Takes the offsets between a logger's passes out of its readings.

Each pass has a random offset. Kriging the readings less the best linear predictions of those is
the same as kriging with the offsets in the covariance, but lets every pass inform all the others.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_matrix

from ..data.passes import pass_numbers
from ..data.samples import Samples
from ..inference.likelihood import Likelihood
from ..model.covariance import Covariance
from ..model.variogram import VariogramModel

_MOST_TERMS = 20_000


def levelled(
    scores: Samples, drift: np.ndarray, variogram: VariogramModel, variance: float
) -> tuple[Samples, float]:
    """Without offsets of this `variance`, and the variance of what may be left of them."""
    numbers = pass_numbers(scores) if variance else None
    if numbers is None:
        return scores, 0.0
    likelihood = Likelihood(scores.observations, 500, _MOST_TERMS)
    whitener = likelihood.whitener(Covariance.of(variogram), scores.errors)
    rows = np.flatnonzero(np.isfinite(numbers))
    count = int(numbers[rows].max()) + 1
    members = csr_matrix((np.ones(len(rows)), (rows, numbers[rows])), (len(scores), count))
    passes, values = whitener @ members, whitener @ (scores.values - scores.values.mean())
    basis = np.linalg.qr(whitener @ drift)[0]
    along = passes.T @ basis
    covariance = np.linalg.inv(
        (passes.T @ passes).toarray() - along @ along.T + np.eye(count) / variance
    )
    offsets = covariance @ (passes.T @ values - along @ (basis.T @ values))
    left = float(covariance.diagonal()[numbers[rows].astype(int)].mean())
    return replace(scores, values=scores.values - members @ offsets), left

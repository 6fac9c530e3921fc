"""The coregionalization beneath tied values of the first variable."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.optimize import nnls

from ...model.variogram import VariogramModel
from ..kriging.ties import Ties
from .model import Coregionalization, Variable


def joint_model_beneath(model: Coregionalization, ties: Ties, reach: float) -> Coregionalization:
    """For the scores of all variables, at lags up to `reach`.

    Tying only scales the cross sills. They explain a part of the variogram beneath the ties, and
    the rest is fitted with sills of the first variable alone, so every matrix stays valid.
    """
    own = [replace(each, sill=1.0) for each in ties.variogram.structures]
    structures = [*model.structures, *(each for each in own if each not in model.structures)]
    matrices = np.pad(model.matrices, ((0, len(structures) - len(model.sills)), (0, 0), (0, 0)))
    deviations = np.sqrt(matrices.sum(axis=0).diagonal()[1:])
    cross = matrices[:, :1, 1:] / ties.slope
    inverses = np.linalg.pinv(matrices[:, 1:, 1:] / np.outer(deviations, deviations))
    explained = ((cross / deviations) @ inverses * cross / deviations).sum(axis=(1, 2))
    lags, azimuths = reach * np.geomspace(0.003, 1, 28), range(0, 180, 45)
    wanted, *curves = (
        np.concatenate([variogram.along(lags, azimuth) for azimuth in azimuths])
        for variogram in (ties.variogram, *(VariogramModel((each,)) for each in structures))
    )
    rest = nnls(np.transpose(curves), wanted - explained @ curves, maxiter=1000)[0]
    matrices[:, 0, 0] = explained + rest
    matrices[:, 0, 1:] = matrices[:, 1:, 0] = cross[:, 0]
    used = np.flatnonzero(matrices.any(axis=(1, 2)))
    return replace(
        model,
        variables=tuple(Variable(each.name) for each in model.variables),
        structures=tuple(structures[number] for number in used),
        sills=tuple(matrices[used]),
        even_errors=False,
        learnt=None,
        average=(),
    )

"""The variogram beneath tied normal scores.

Ties turn a gentle crossing of their limit into a jump, so the tied scores look rougher than the
field is. Their covariance is Σ φₖ² ρᵏ, with the Hermite coefficients of the tying; that is solved
for ρ at each lag, and a model fitted to the result.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...data.anamorphosis import Anamorphosis
from ...inference.experimental import ExperimentalVariogram
from ...inference.family import Family
from ...inference.lags import Lags
from ...inference.least_squares import LeastSquares
from ...model.variogram import VariogramModel

_ORDER = 300
# Ties that leave the scores more of their variance than this hardly bend the variogram.
_SLIGHT = 0.95
_SMOOTHNESSES = (0.5, 1.0, 1.5)
_MOST_STRUCTURES = 2


def variogram_beneath(tied: VariogramModel, tying: Anamorphosis) -> VariogramModel:
    """`tying` gives the tied score for each score beneath."""
    plain = tied.scaled(1 / tying.variance)
    directions = {(each.azimuth, each.ratio, each.zonal) for each in tied.spatial}
    one_geometry = len(directions) == 1 and not tied.spatial[0].zonal
    if tying.variance > _SLIGHT or not one_geometry or len(tied.spatial) > _MOST_STRUCTURES:
        return plain
    shares = tying.coefficients(_ORDER)[1:] ** 2 / tying.variance
    # What the series leaves out fades about as fast as a term of three times its order.
    powers, shares = np.r_[1 : _ORDER + 1, 3 * _ORDER], np.r_[shares, 1 - shares.sum()]
    beneath = np.linspace(0, 1, 200) ** 2
    seen = 1 - (1 - beneath[:, None]) ** powers @ shares
    azimuth, ratio = tied.anisotropy
    reaches = [each.effective_range for each in tied.spatial]
    # Well beyond the range, so that the sill, which sets the share of the ties, is kept.
    lags = np.geomspace(min(reaches) / 30, 6 * max(reaches), 28)
    given = plain.along(lags, azimuth)
    wanted = np.where(given < 1, np.interp(given, seen, beneath), given)
    pairs, classes = np.ones(len(lags), dtype=int), np.arange(len(lags))
    squares = LeastSquares([ExperimentalVariogram(lags, wanted, pairs, classes, Lags((0, *lags)))])
    keys = [f"parameter{number + 1}" for number in range(len(tied.spatial))]
    held = {key: each.parameter for key, each in zip(keys, tied.spatial) if each.parameter}
    families = [
        Family(tuple(each.shape for each in tied.spatial), fixed=held),
        *(
            Family(("matern",) * len(keys), fixed=dict.fromkeys(keys, each))
            for each in _SMOOTHNESSES
        ),
    ]
    best = min(map(squares.fit, families), key=lambda each: each.residual_squares).model
    turned = (replace(each, azimuth=azimuth, ratio=ratio) for each in best.spatial)
    return VariogramModel((best.structures[0], *turned))

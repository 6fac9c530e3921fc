"""The mean: a curve down the profile, plus one for the effect of each feature of the place.

The curves are random, so where horizons say little they run on evenly and are known to be unsure.
How deep a surveyor digs depends on the soil. So the curve is estimated beside a free effect of each
profile's thickness (Mundlak 1978), which leaves it only what is seen within profiles.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import block_diag

from .horizons import Horizons
from .knots import mean_weights, square_root, warped

# Judgement: the prior variances of the level, the mean curve and the covariates' effects, over that
# of the scores: the level is free, and the evidence revises the other two.
_VARIANCES = (100.0, 1.0, 0.2)
# Judgement: the range of the mean curve's Matérn covariance, in warped depth, is short enough to
# follow a plough layer.
_RANGE = 0.25
_ROUNDS = 30
_LEVEL, _CURVE, _EFFECT, _THICKNESS = range(4)


def resolution(confounding: float) -> float:
    """The factor on the prior of whatever changes with depth.

    It is near 1 unless the profiles' thickness all but fixes the depths of their horizons.
    """
    return 1 - confounding**4 * (1 - 1e-4)


class MeanBasis:
    """For `ordered` horizons and their profiles' `features`, the first of which is a constant 1.

    The designs have a row for each horizon, and coefficients whose prior is standard normal.
    `design` ends with the effect of thickness; `marginal` has none, and shrinks the curve instead.
    """

    def __init__(
        self, horizons: Horizons, scores: np.ndarray, features: np.ndarray, confounding: float
    ) -> None:
        knots, count = horizons.knots, features.shape[1] - 1
        lags, resolved = np.abs(warped(knots)[:, None] - warped(knots)), resolution(confounding)
        level = np.full((len(knots), 1), np.sqrt(_VARIANCES[_LEVEL]))
        curve = square_root(_VARIANCES[_CURVE] * (1 + lags / _RANGE) * np.exp(-lags / _RANGE))
        alike = np.exp(-((resolved * lags) ** 2) / 2)
        effect = square_root(_VARIANCES[_EFFECT] / max(count, 1) * alike, 3e-3)
        whole = block_diag(np.hstack([level, curve]), *[effect] * count) * scores.std()
        # By feature, knot and coefficient.
        self._curves = whole.reshape(count + 1, len(knots), -1)
        sizes = [1, curve.shape[1], count * effect.shape[1], curve.shape[1]]
        self._families = np.repeat([_LEVEL, _CURVE, _EFFECT, _THICKNESS], sizes)
        own = features[horizons.profiles, :, None] * horizons.weights[:, None]
        design = own.reshape(len(own), -1) @ whole
        self.marginal = design * np.repeat([1, resolved, 1], sizes[:3])
        sampled = mean_weights(knots, np.outer(horizons.thickness, (0, 1))) @ curve
        spread = scores.std() * np.sqrt(confounding * _VARIANCES[_LEVEL])
        self.design = np.hstack([design, spread * (sampled - sampled.mean(axis=0))])

    def posterior(self, products: np.ndarray) -> np.ndarray:
        """Curves by feature and knot: the estimate, and then its error as weights on independent
        standard normals.

        `products` are those of the whitened `design` and scores. How much the curves may vary is
        found by maximising the evidence (MacKay 1992).
        """
        variances, families, fitted = np.ones(4), self._families, [_CURVE, _EFFECT]
        for _ in range(_ROUNDS):
            precision = products[:-1, :-1] + np.diag(1 / variances[families])
            root = _inverse_root(precision)
            estimate = root @ (root.T @ products[:-1, -1])
            determined = np.bincount(families, 1 - (root**2).sum(axis=1) / variances[families])
            found = (np.bincount(families, estimate**2) + 0.1) / (determined + 1)
            variances[fitted] = found[fitted]
        # Thickness is unknown where a map is wanted, so the rest is estimated without it.
        curve, rest = families == _CURVE, np.isin(families, (_LEVEL, _EFFECT))
        own = _inverse_root(precision[np.ix_(rest, rest)])
        result = np.zeros((len(families), 1 + curve.sum() + rest.sum()))
        result[curve, 0] = estimate[curve]
        result[curve, 1 : 1 + curve.sum()] = np.linalg.qr(root[curve].T, mode="r").T
        result[rest] = -own @ own.T @ precision[np.ix_(rest, curve)] @ result[curve]
        result[rest, 0] += own @ own.T @ products[:-1, -1][rest]
        result[rest, 1 + curve.sum() :] = own
        return self._curves @ result[families != _THICKNESS]


def _inverse_root(precision: np.ndarray) -> np.ndarray:
    return np.linalg.inv(np.linalg.cholesky(precision)).T

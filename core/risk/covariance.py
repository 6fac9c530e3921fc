"""The covariances of the terms of a Hermite series, which follow from that of the normal scores."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ..geometry.places import Places
from ..geometry.supports import Support
from ..model.covariance import Covariance


class HermiteCovariance:
    """ρᵏ, where ρ is the one `Covariance` of the normal scores, with its barriers and supports.

    It is no factor, since the power is of a block's mean correlation: a block's own normal score
    is the mean of the points', over its deviation.
    """

    bounded = True

    def __init__(self, base: Covariance, order: int) -> None:
        self._base, self.order, self.place = base, order, base.place

    def own(self, samples: Places) -> float:
        return 1.0

    def among(self, first: Places, second: Places) -> np.ndarray:
        return self.of_correlations(self._base.among(first, second))

    def towards(self, samples: Places, targets: Places, support: Support) -> np.ndarray:
        result = self._base.towards(samples, targets, support)
        if not support.is_point:
            result /= block_correlation(self._base, support)
        return self.of_correlations(result)

    def of_targets(self, targets: Places, support: Support) -> float:
        return 1.0

    def of_correlations(self, correlations: np.ndarray) -> np.ndarray:
        # By squaring, several times as fast as pow(); and tiny powers would go subnormal.
        correlations[np.abs(correlations) < 1e-18 ** (1 / self.order)] = 0
        result = correlations.copy()
        for bit in f"{self.order:b}"[1:]:
            result *= result
            if bit == "1":
                result *= correlations
        return result


@lru_cache(maxsize=4)
def block_correlation(base: Covariance, support: Support) -> float:
    return math.sqrt(max(base.terms[0].variance(support), 1e-12))

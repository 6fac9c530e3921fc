"""The covariances of the terms of a Hermite series, which follow from that of the normal scores."""

from __future__ import annotations

import math
import threading
from functools import lru_cache
from typing import Any

import numpy as np

from ...data.observations import Observations
from ...model.covariance import Covariance
from ...model.terms import Term
from ...model.variogram import VariogramModel
from ...space.places import Places
from ...space.supports import Support


class HermiteCovariance(Covariance):
    """ρᵏ for k = `order`, where ρ is the `correlogram` with the barriers of what was `observed`.

    It is no factor, since the power is of a block's mean correlation: a block's own normal score
    is the mean of the points', over its deviation. That correlation is costly and the same for
    all orders, so they may share a `memory` of it.
    """

    def __init__(
        self,
        correlogram: VariogramModel,
        observed: Observations,
        order: int,
        memory: threading.local,
    ) -> None:
        super().__init__([Term(correlogram)], observed)
        self._correlogram, self.order, self._memory = correlogram, order, memory

    def own(self, samples: Places) -> float:
        return 1.0

    def among(self, first: Places, second: Places) -> np.ndarray:
        return self.of_correlations(super().among(first, second))

    def towards(self, samples: Places, targets: Places, support: Support) -> np.ndarray:
        if support.is_point:
            return self.of_correlations(super().towards(samples, targets, support))
        known: dict[Any, np.ndarray] = vars(self._memory)
        key = (support, *(e.tobytes() for e in (*samples.axes, *targets.axes)))
        if key not in known:
            known[key] = super().towards(samples, targets, support)
        return self.of_correlations(known[key] / block_correlation(self._correlogram, support))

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
def block_correlation(correlogram: VariogramModel, support: Support) -> float:
    return math.sqrt(max(Term(correlogram).variance(support), 1e-12))

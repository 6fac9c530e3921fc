"""The covariances that the kriging system asks for."""

from __future__ import annotations

from typing import Any, Protocol

import numpy as np

from ..variogram.model import VariogramModel
from .supports import Support


class Covariance(Protocol):
    """Sample numbers are passed along, broadcastable against the lags, for co-variables.

    An unbounded model answers with minus its semivariance, and needs a constant in the drift.
    """

    bounded: bool

    def own(self, samples: np.ndarray) -> np.ndarray:
        """The variance of each sample, without its measurement error."""

    def among(
        self, east: np.ndarray, north: np.ndarray, samples: np.ndarray, first: Any, second: Any
    ) -> np.ndarray:
        """The covariance of the different samples `samples[first]` and `samples[second]`."""

    def towards(
        self, east: np.ndarray, north: np.ndarray, samples: np.ndarray, support: Support
    ) -> np.ndarray:
        """The covariance of samples, at these offsets from a target, with the target."""

    def of_target(self, support: Support) -> float:
        """The variance of the target."""


class ModelCovariance:
    """The covariances of one variable. A target within `tolerance` of a sample is that sample."""

    def __init__(self, model: VariogramModel, tolerance: float = 0.0) -> None:
        self.model = model
        self.bounded = model.bounded
        self._tolerance = tolerance
        self._structured_sill = model.sill - model.nugget if model.bounded else -model.nugget

    def own(self, samples: np.ndarray) -> np.ndarray:
        return np.full(samples.shape, self._structured_sill + self.model.nugget)

    def among(
        self, east: np.ndarray, north: np.ndarray, samples: np.ndarray, first: Any, second: Any
    ) -> np.ndarray:
        semivariance = self.model.structured(east, north)
        return np.subtract(self._structured_sill, semivariance, out=semivariance)

    def towards(
        self, east: np.ndarray, north: np.ndarray, samples: np.ndarray, support: Support
    ) -> np.ndarray:
        result = support.towards(self.model, east, north)
        np.subtract(self._structured_sill, result, out=result)
        if support.is_point and self.model.nugget:
            coincident = np.abs(east) <= self._tolerance
            if coincident.any():
                result[coincident & (np.abs(north) <= self._tolerance)] += self.model.nugget
        return result

    def of_target(self, support: Support) -> float:
        own = self.model.nugget if support.is_point else -support.within(self.model)
        return self._structured_sill + own

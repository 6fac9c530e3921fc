"""The model in depth as the kriging system asks for it: among places that have an interval."""

from __future__ import annotations

import numpy as np

from ..geometry.barriers import Barriers
from ..geometry.places import Places
from ..geometry.supports import Support
from ..variogram.model import VariogramModel
from .knots import square_root
from .model import DepthModel


class DepthCovariance:
    """Down the profile, a term's covariance is the dot product of two intervals' loadings."""

    bounded = True

    def __init__(
        self, model: DepthModel, knots: np.ndarray, barriers: Barriers | None = None
    ) -> None:
        self.terms, self._barriers = model.terms, barriers
        self._roots = [square_root(each) for each in model.down(knots)]
        self._shapes = [VariogramModel((term.structure,)) for term in self.terms[1:]]

    def places(self, points: np.ndarray, weights: np.ndarray) -> Places:
        loadings = {str(term): weights @ root for term, root in enumerate(self._roots)}
        sides = self._barriers.places(points).attributes if self._barriers else {}
        return Places.of(points, **loadings, **sides)

    def down(self, first: Places, second: Places) -> list[np.ndarray]:
        """Each term's covariance, were the places one."""
        mine, theirs = first.attributes, second.attributes
        return [_dot(mine[str(term)], theirs[str(term)]) for term in range(len(self.terms))]

    def across(self, east: np.ndarray, north: np.ndarray, support: Support) -> list[np.ndarray]:
        """Each spatial term's correlation with supports at these lags."""
        return [1 - support.towards(shape, east, north) for shape in self._shapes]

    def kept(self, support: Support) -> np.ndarray:
        """The share of each term's variance that a mean over the support keeps."""
        return np.array([support.is_point, *(1 - support.within(each) for each in self._shapes)])

    def own(self, samples: Places) -> np.ndarray:
        return sum(self.down(samples, samples), np.zeros(()))

    def among(self, first: Places, second: Places) -> np.ndarray:
        lags, parts = first - second, self.down(first, second)
        for term, part in zip(self.terms, parts):
            part *= term.correlation(*lags)
        total = sum(parts[1:], parts[0])
        return total * self._barriers.openness(first, second) if self._barriers else total


def _dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    if first.ndim == second.ndim == 3 and first.shape[1] == second.shape[0] == 1:
        return first[:, 0] @ second[0].T
    return np.einsum("...r,...r->...", first, second)

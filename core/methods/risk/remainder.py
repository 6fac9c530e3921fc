"""What a finite Hermite series leaves out of an indicator.

A step's series converges slowly. Where samples are closely correlated with a place, cutting it
short leaves ripples of several per cent in the probabilities. The omitted terms are known at the
samples, and are kriged together.
"""

from __future__ import annotations

import threading
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.sparse import diags
from scipy.special import erfc

from ...data.anamorphosis import exceedance_terms
from ...kriging.system import KrigingSystem
from ...model.variogram import VariogramModel
from ...runtime import Progress
from ...space.search import Finder
from ...space.supports import Support
from ..kriging.kriger import Kriger
from .covariance import HermiteCovariance

# The remainder is correlated over short distances only.
_NEIGHBOURS = 10


class _RemainderCovariance(HermiteCovariance):
    """Σ ρᵏ beyond the order, weighted by a step's squared coefficients, which fall as k^(−3/2)."""

    def of_correlations(self, correlations: np.ndarray) -> np.ndarray:
        decay = np.minimum(-(self.order + 0.5) * np.log(correlations.clip(1e-30, 1)), 50)
        return np.exp(-decay) - np.sqrt(np.pi * decay) * erfc(np.sqrt(decay))


@dataclass(frozen=True, eq=False)
class Remainders:
    """`weights` has a row for each place and a column for each of some samples.

    `polynomials` are those samples', and `low` and `high` the limits of their scores.
    """

    weights: Any
    polynomials: np.ndarray
    low: np.ndarray
    high: np.ndarray

    def above(self, scores: np.ndarray) -> np.ndarray:
        """What to add to each place's probability of exceeding each score."""
        series = self.polynomials.T @ exceedance_terms(scores, len(self.polynomials) - 1)
        low, high = self.low[:, None], self.high[:, None]
        unknown = (low < scores) & (scores < high)
        return self.weights @ np.where(unknown, 0, (high > scores) - series)


class RemainderKriger:
    """`polynomials` are shaped (order + 1, samples), and `interval` bounds each sample's score."""

    def __init__(
        self,
        kriger: Kriger,
        correlogram: VariogramModel,
        polynomials: np.ndarray,
        interval: tuple[np.ndarray, np.ndarray],
        memory: threading.local,
    ) -> None:
        points, asked = kriger.samples.points, kriger.search
        count = min(asked.neighbours or _NEIGHBOURS, _NEIGHBOURS, len(points) - 1)
        search = replace(asked, neighbours=count, minimum=1, octants=False, patches=False)
        self._finder = Finder(
            points, search, kriger.model.variogram.anisotropy, kriger.samples.barriers
        )
        covariance = _RemainderCovariance(
            correlogram, kriger.samples.observations, len(polynomials) - 1, memory
        )
        self._system = KrigingSystem(points, polynomials[0], covariance, np.zeros((len(points), 0)))
        self._polynomials, self._interval = polynomials, interval

    def krige(
        self,
        points: np.ndarray,
        wanted: np.ndarray,
        damping: np.ndarray,
        support: Support,
        leave_out: np.ndarray | None,
        radii: np.ndarray | None,
        progress: Progress,
    ) -> Remainders | None:
        """Zero but at the `wanted` positions among the points; `damping` scales each."""
        if not len(wanted):
            return None
        targets, banned = points[wanted], None if leave_out is None else leave_out[wanted]
        found = self._finder.find(
            targets, progress, banned, None if radii is None else radii[wanted]
        )
        solution = self._system.solve(
            found, targets, np.zeros((len(wanted), 0)), support, weights=True, progress=progress
        )
        used, weights = found.weight_matrix(np.nan_to_num(np.asarray(solution.weights)))
        weights = diags(damping, format="csc")[:, wanted] @ weights
        return Remainders(weights, self._polynomials[:, used], *(e[used] for e in self._interval))

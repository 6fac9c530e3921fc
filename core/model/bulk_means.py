"""A term's means over the land of bulked samples, with any barriers inside the quadrature.

An area is a fine rule of nodes for what lies near it, and a coarse one for what lies far. Each fine
node stands for a patch, so its lags get a small further component, which rounds off the model's
cusp: the map then shows no trace of the nodes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product

import numpy as np
from scipy.sparse import csr_matrix, vstack

from ..runtime import slices
from ..space.barriers import Barriers, on_land
from ..space.bulks import FINE, Bulks
from ..space.places import Places
from .terms import ROW, Term

# In the sides of a patch: so much gives the mean distance to a disc, seen from afar.
_ROUNDING = 0.28
# In the radii of an area.
_NEAR = 3.0
_LAGS_AT_ONCE = 100_000
# From one tabulated distance to the next.
_GROWTH = 1.02
_DISTANCES = 800


class BulkMeans:
    """The means are before a term's factors, and without its nugget."""

    def __init__(self, bulks: Bulks, barriers: Barriers | None = None) -> None:
        self.bulks, self._barriers = bulks, barriers
        self._rules = [bulks.coarse[:, :, :1], bulks.coarse, bulks.fine]
        self._near, self._rounding = _NEAR * bulks.radii, _ROUNDING * np.sqrt(bulks.sizes / FINE)
        if barriers:
            self._nodes = [barriers.places(bulks.nodes(rule)) for rule in self._rules]
            # A coarse rule holds for smooth functions only.
            self._near[barriers.split(self._nodes[2][:, :1], self._nodes[2])] = np.inf
            self._rules[2] = bulks.fine.copy()
            self._rules[2][bulks.bulked, 2] = on_land(self._nodes[2], bulks.fine[:, 2])[
                bulks.bulked
            ]

    def towards(self, term: Term, samples: Places, points: Places) -> np.ndarray:
        """For samples and points that broadcast."""
        (east, north), rows = samples - points, samples.attributes[ROW]
        total, rounding, (_, coarse, fine) = np.zeros(east.shape), self._rounding[rows], self._rules
        for node in range(coarse.shape[2]):
            right, up, weight = (coarse[rows, part, node] for part in range(3))
            if self._barriers:
                weight = weight * self._barriers.openness(self._nodes[1][rows, node], points)
            total += weight * term.at(east + right, north + up, rounding)
        near = np.nonzero(east * east + north * north < self._near[rows] ** 2)
        rows, east, north = np.broadcast_to(rows, east.shape)[near], east[near], north[near]
        points, means = points.broadcast(total.shape)[near], np.empty(len(rows))
        for run in slices(len(rows), _LAGS_AT_ONCE // 4 // FINE):
            right, up, weights = fine[rows[run]].transpose(1, 0, 2)
            if self._barriers:
                weights *= self._barriers.openness(self._nodes[2][rows[run]], points[run, None])
            lags = east[run, None] + right, north[run, None] + up, self._rounding[rows[run, None]]
            means[run] = np.einsum("pn,pn->p", term.at(*lags), weights)
        total[near] = means
        return total

    def between(self, term: Term, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """For each pair of rows."""
        result = np.empty(len(first))
        for pairs, lags, weights in self._lags(first, second):
            result[pairs] = np.einsum("pn,pn->p", term.at(*lags), weights)
        return result

    def tabulated(self, first: np.ndarray, second: np.ndarray) -> Callable[[Term], np.ndarray]:
        """`between`, for the many steps of a fit: each pair's lags as weights on set distances."""
        bulks, rate = self.bulks, np.log(_GROWTH)
        longest = 1.1 * (np.hypot(*np.ptp(bulks.centres, axis=0)) + 2 * bulks.radii.max()) or 1.0
        unit = longest / _GROWTH ** (_DISTANCES - 2)
        distances, parts, order = unit * np.expm1(rate * np.arange(_DISTANCES)), [], []
        for pairs, lags, weights in self._lags(first, second):
            distance = np.sqrt(sum(lag * lag for lag in lags))
            below = (np.log1p(distance / unit) / rate).astype(np.intp)
            above = weights * (distance - distances[below]) / np.diff(distances)[below]
            # Each pair fills only a narrow band of the distances.
            least = below.min(axis=1, keepdims=True)
            below -= least
            width = int(below.max()) + 2
            places = (below + width * np.arange(len(pairs))[:, None]).ravel()
            band = np.bincount(places, (weights - above).ravel(), width * len(pairs))
            band[1:] += np.bincount(places, above.ravel(), len(band))[:-1]
            row, column = np.divmod(np.flatnonzero(band), width)
            entries = band[band != 0], (row, column + least[row, 0])
            parts.append(csr_matrix(entries, (len(pairs), _DISTANCES)))
            order.append(pairs)
        table = vstack(parts, "csr")[np.argsort(np.concatenate(order))]

        def means(term: Term) -> np.ndarray:
            if term.variogram and not term.variogram.isotropic:
                return self.between(term, first, second)
            return table @ term.at(distances, np.zeros(_DISTANCES))

        return means

    def _lags(
        self, first: np.ndarray, second: np.ndarray
    ) -> Iterator[tuple[np.ndarray, list[np.ndarray], np.ndarray]]:
        """Some of the pairs, the lags between their nodes, and the weights of those."""
        bulks = self.bulks
        apart = bulks.centres[first] - bulks.centres[second]
        kinds = [
            bulks.bulked[own] * (1 + (np.hypot(*apart.T) < self._near[own] + bulks.radii[other]))
            for own, other in ((first, second), (second, first))
        ]
        for (kind, mine), (other, theirs) in product(enumerate(self._rules), repeat=2):
            alike = np.flatnonzero((kinds[0] == kind) & (kinds[1] == other))
            for run in slices(len(alike), _LAGS_AT_ONCE // (mine.shape[2] * theirs.shape[2])):
                pairs = alike[run]
                rows, columns, shape = first[pairs], second[pairs], (len(pairs), -1)
                one, two = mine[rows, :, :, None], theirs[columns, :, None]
                lags = [
                    (one[:, axis] + apart[pairs, axis, None, None] - two[:, axis]).reshape(shape)
                    for axis in (0, 1)
                ]
                weights = one[:, 2] * two[:, 2]
                if self._barriers:
                    ends = self._nodes[kind][rows, :, None], self._nodes[other][columns, None]
                    weights *= self._barriers.openness(*ends)
                rounding = np.maximum(self._rounding[rows], self._rounding[columns])
                yield pairs, [*lags, rounding[:, None]], weights.reshape(shape)


def variance_within(bulks: Bulks, term: Term) -> np.ndarray:
    """Of points about the mean of each bulk, and so 0 for a sample that is a point."""
    rows = np.arange(len(bulks.centres))
    return (term.level + term.nugget - BulkMeans(bulks).between(term, rows, rows)) * bulks.bulked

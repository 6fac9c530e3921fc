"""The land over which each sample was bulked, and a model's means between such samples.

An area is a fine rule of nodes for what lies near it, and a coarse one for what lies far. Each fine
node stands for a patch, so its lags get a small further component, which rounds off the model's
cusp: the map then shows no trace of the nodes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from itertools import product
from typing import Any

import numpy as np
from scipy.optimize import nnls

from ..runtime import SILENT, InputError, LimitError, Progress, slices, tr
from .patches import compact_blocks
from .polygons import Polygon, polygon_area
from .supports import Area, Semivariance

MOST_SITES = 4000
FINE, _COARSE = 64, 15
# In the sides of a patch: so much gives the mean distance to a disc, seen from afar.
_ROUNDING = 0.28
# In the radii of an area.
_NEAR = 3.0
_LAGS_AT_ONCE = 100_000


@dataclass(frozen=True, eq=False)
class Bulks:
    """A row for each sample. The rules have, by node, the offsets from the centre and a weight."""

    areas: np.ndarray
    centres: np.ndarray
    sizes: np.ndarray
    radii: np.ndarray
    fine: np.ndarray
    coarse: np.ndarray

    @classmethod
    def of(cls, supports: Sequence[Any], progress: Progress = SILENT) -> Bulks:
        """Each support is a point (x, y), a ring, or a list of polygons, each a list of rings."""
        areas, count = np.empty(len(supports), dtype=object), len(supports)
        for row, support in enumerate(supports):
            areas[row] = _polygons(support)
        _require_few(supports, areas)
        centres, sizes = np.empty((count, 2)), np.zeros(count)
        fine, coarse = np.zeros((count, 3, FINE)), np.zeros((count, 3, _COARSE))
        fine[:, 2, 0] = coarse[:, 2, 0] = 1
        for row, polygons in enumerate(progress.each(areas)):
            if polygons is None:
                centres[row] = supports[row]
                continue
            area = Area(polygons, None)
            centres[row], sizes[row] = area.centre, sum(map(polygon_area, polygons))
            fine[row], coarse[row] = _fine_rule(*area.nodes()), _coarse_rule(*area.nodes())
        return cls(
            areas, centres, sizes, np.hypot(fine[:, 0], fine[:, 1]).max(axis=1), fine, coarse
        )

    def take(self, selection: np.ndarray) -> Bulks:
        return Bulks(*(getattr(self, each.name)[selection] for each in fields(self)))

    @property
    def bulked(self) -> np.ndarray:
        return self.sizes > 0

    @property
    def usual_side(self) -> float:
        return float(np.sqrt(np.median(self.sizes[self.bulked])))

    @property
    def corners(self) -> np.ndarray:
        """The vertices of the outlines, and the points."""
        rings = [polygon[0] for area in self.areas[self.bulked] for polygon in area]
        return np.vstack([self.centres, *rings])

    def towards(
        self, model: Semivariance, samples: np.ndarray, east: np.ndarray, north: np.ndarray
    ) -> np.ndarray:
        """The mean semivariance, without nugget, to points at these lags from the centres.

        `samples` are rows, which broadcast with the lags.
        """
        total, rounding = np.zeros(east.shape), self._rounding(samples)
        for node in range(_COARSE):
            right, up, weight = (self.coarse[samples, part, node] for part in range(3))
            total += weight * model.structured(east + right, north + up, rounding)
        near = np.flatnonzero(east * east + north * north < (_NEAR * self.radii[samples]) ** 2)
        rows = np.broadcast_to(samples, east.shape).flat[near]
        for run in slices(len(near), _LAGS_AT_ONCE // 4 // FINE):
            pairs, (right, up, weights) = near[run, None], self.fine[rows[run]].transpose(1, 0, 2)
            lags = east.take(pairs) + right, north.take(pairs) + up, self._rounding(rows[run, None])
            total.flat[near[run]] = np.einsum("pn,pn->p", model.structured(*lags), weights)
        return total

    def between(self, model: Semivariance, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The mean semivariance, without nugget, for each pair of rows."""
        result = np.empty(len(first))
        for pairs, lags, weights in self.lags(first, second):
            result[pairs] = np.einsum("pn,pn->p", model.structured(*lags), weights)
        return result

    def lags(
        self, first: np.ndarray, second: np.ndarray
    ) -> Iterator[tuple[np.ndarray, list[np.ndarray], np.ndarray]]:
        """Some of the pairs, the lags between their nodes, and the weights of those."""
        apart = self.centres[first] - self.centres[second]
        distance, rules = np.hypot(*apart.T), (self.coarse[:, :, :1], self.coarse, self.fine)
        kinds = [
            self.bulked[own] * (1 + (distance < _NEAR * self.radii[own] + self.radii[other]))
            for own, other in ((first, second), (second, first))
        ]
        for (kind, mine), (other, theirs) in product(enumerate(rules), repeat=2):
            alike = np.flatnonzero((kinds[0] == kind) & (kinds[1] == other))
            for run in slices(len(alike), _LAGS_AT_ONCE // (mine.shape[2] * theirs.shape[2])):
                pairs = alike[run]
                one, two = mine[first[pairs], :, :, None], theirs[second[pairs], :, None]
                lags = [
                    (one[:, axis] + apart[pairs, axis, None, None] - two[:, axis]).reshape(
                        len(pairs), -1
                    )
                    for axis in (0, 1)
                ]
                rounding = np.maximum(self._rounding(first[pairs]), self._rounding(second[pairs]))
                weights = (one[:, 2] * two[:, 2]).reshape(len(pairs), -1)
                yield pairs, [*lags, rounding[:, None]], weights

    def _rounding(self, rows: np.ndarray) -> np.ndarray:
        return _ROUNDING * np.sqrt(self.sizes[rows] / FINE)


def _require_few(supports: Sequence[Any], areas: np.ndarray) -> None:
    """Repeated samples of one support are one site."""
    sites = {
        tuple(given) if area is None else b"".join(polygon[0].tobytes() for polygon in area)
        for given, area in zip(supports, areas)
    }
    if len(sites) > MOST_SITES and any(areas):
        raise LimitError(
            tr("With bulked samples there may be {limit} sites, and there are {count}.").format(
                limit=MOST_SITES, count=len(sites)
            ),
            tr("Map the survey in parts, or krige the polygons' centroids."),
        )


def _polygons(support: Any) -> list[Polygon] | None:
    """None for a point."""
    try:
        if np.isscalar(support[0]) and len(support) == 2:
            return None
        nested = [[support]] if np.isscalar(support[0][0]) else support
        polygons: list[Polygon] = [[np.asarray(ring, float) for ring in each] for each in nested]
        if all(ring.shape[1:] == (2,) and np.isfinite(ring).all() for p in polygons for ring in p):
            return [each for each in polygons if polygon_area(each) > 0]
    except (TypeError, ValueError, IndexError):
        pass
    raise InputError(
        tr("A support is neither a point nor an area."),
        tr("Give x and y, a ring of such, or a list of polygons that are lists of rings."),
    )


def _fine_rule(offsets: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The centres of compact patches, spread so that they keep the area's second moments."""
    patches = list(compact_blocks(offsets, -(-len(offsets) // FINE)))
    shares = np.array([weights[each].sum() for each in patches])
    nodes = np.array([weights[each] @ offsets[each] for each in patches]) / shares[:, None]
    spread, axes = np.linalg.eigh((offsets.T * weights) @ offsets)
    turned, rule = nodes @ axes, np.zeros((3, FINE))
    factors = np.sqrt(spread.clip(0) / (shares @ turned**2).clip(1e-300)).clip(1, 1.1)
    rule[:, : len(patches)] = [*(turned * factors @ axes.T).T, shares]
    return rule


def _coarse_rule(offsets: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Fifteen of the nodes can have all the area's moments up to the fourth."""
    turned = offsets @ np.linalg.eigh((offsets.T * weights) @ offsets)[1]
    along, across = (turned / np.abs(turned).max(axis=0).clip(1e-300)).T
    powers = np.array([along**i * across**j for i in range(5) for j in range(5 - i)])
    shares = nnls(powers, powers @ weights, maxiter=10_000)[0]
    kept, rule = np.argsort(-shares)[:_COARSE], np.zeros((3, _COARSE))
    rule[:, : len(kept)] = [*offsets[kept].T, shares[kept] / shares[kept].sum()]
    return rule

"""The land over which each sample was bulked, as a fine and a coarse rule of nodes."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import nnls

from ..runtime import SILENT, InputError, LimitError, Progress, tr
from .patches import compact_blocks
from .polygons import Polygon, as_polygons, polygon_area
from .supports import Area

MOST_SITES = 4000
FINE, _COARSE = 64, 15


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
        areas = np.empty(len(supports), dtype=object)
        for row, support in enumerate(supports):
            areas[row] = _polygons(support)
        _require_few(supports, areas)
        points = [given if area is None else (0, 0) for given, area in zip(supports, areas)]
        bulks = replace(cls.of_points(np.reshape(points, (-1, 2)).astype(float)), areas=areas)
        for row, polygons in enumerate(progress.each(areas)):
            if polygons is not None:
                area = Area(polygons, None)
                bulks.centres[row], bulks.sizes[row] = area.centre, sum(map(polygon_area, polygons))
                bulks.fine[row] = _fine_rule(*area.nodes())
                bulks.coarse[row] = _coarse_rule(*area.nodes())
        return replace(bulks, radii=np.hypot(bulks.fine[:, 0], bulks.fine[:, 1]).max(axis=1))

    @classmethod
    def of_points(cls, points: np.ndarray) -> Bulks:
        fine, coarse = np.zeros((len(points), 3, FINE)), np.zeros((len(points), 3, _COARSE))
        fine[:, 2, 0] = coarse[:, 2, 0] = 1
        sizes, radii = np.zeros((2, len(points)))
        return cls(np.full(len(points), None), points, sizes, radii, fine, coarse)

    @classmethod
    def join(cls, parts: Sequence[Bulks]) -> Bulks:
        return cls(
            *(np.concatenate([getattr(p, each.name) for p in parts]) for each in fields(cls))
        )

    def take(self, selection: np.ndarray) -> Bulks:
        return Bulks(*(getattr(self, each.name)[selection] for each in fields(self)))

    @cached_property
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

    def nodes(self, rule: np.ndarray) -> np.ndarray:
        """Those of `fine` or `coarse`, shaped (samples, nodes, 2)."""
        return self.centres[:, None] + rule[:, :2].transpose(0, 2, 1)


def not_with_bulks(what: str, remedy: str) -> InputError:
    return InputError(
        tr("Bulked samples cannot be combined with {what}.").format(what=what), remedy
    )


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
    with suppress(TypeError, IndexError, InputError):
        if np.isscalar(support[0]) and len(support) == 2:
            return None
        return [each for each in as_polygons(support) if polygon_area(each) > 0]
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

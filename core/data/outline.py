"""The outline of a survey: the land among the samples, and a border around it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay, cKDTree

from .samples import Samples

_FEWEST_SITES = 5
_MOST_CORNERS = 5000
# Judgement: a bay is unsurveyed if its mouth is this many usual gaps wide, since random sampling
# leaves narrower ones.
_WIDEST_BAY = 2.0
# Judgement: a gap wider than this share of the survey's diagonal, as between two farms, is no usual
# gap.
_WIDEST_GAP = 1 / 3


@dataclass(frozen=True, eq=False)
class Outline:
    """The `inside` triangles of the `mesh`, and all within `border` of the points of its `edge`."""

    origin: np.ndarray
    mesh: Delaunay
    inside: np.ndarray
    edge: cKDTree
    border: float

    @classmethod
    def of(cls, samples: Samples, least_border: float = 0.0) -> Outline | None:
        """None if the samples span no area. Gaps that samples enclose belong to the survey."""
        if len(samples) < _FEWEST_SITES or samples.on_one_line:
            return None
        origin = np.array(samples.bounds[:2])
        kept = samples.take(~samples.strays) if samples.strays.any() else samples
        places = np.unique(kept.supports.corners, axis=0) if kept.supports else kept.points[:, :2]
        corners, step = _thinned(places - origin)
        # Joggled, since grids and straight tracks have no unique triangles.
        mesh = Delaunay(corners, qhull_options="QJ")
        triangles = corners[mesh.simplices]
        # Side k lies opposite corner k, as does neighbour k.
        starts, ends = np.roll(triangles, -1, axis=1), np.roll(triangles, -2, axis=1)
        sides = ends - starts
        longest = np.linalg.norm(sides, axis=2).max(axis=1)
        areas = np.abs(sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]) / 2
        near = longest <= _WIDEST_GAP * samples.diagonal
        if areas[near].sum() < len(samples) * samples.spacing**2 / 2:
            # A few tracks far apart: the gaps are all the land there is.
            near[:] = True
        # By area, so that the gaps between tracks or clusters count, not those within them.
        order = np.flatnonzero(near)[np.argsort(longest[near])]
        covered = np.cumsum(areas[order])
        gap = float(longest[order[np.searchsorted(covered, covered[-1] / 2)]])
        inside = np.append(~_open_to_outside(mesh, longest > _WIDEST_BAY * gap), False)
        border = max(gap / 2, 1.5 * step, least_border)
        outer = inside[:-1, None] & ~inside[mesh.neighbors]
        shares = np.linspace(0, 1, 17)[:, None, None]
        edge = (starts[outer] + shares * sides[outer]).reshape(-1, 2)
        mesh.find_simplex(corners[:1])  # Fills its caches before threads share it.
        return cls(origin, mesh, inside, cKDTree(np.vstack([edge, corners])), border)

    def contains(self, points: np.ndarray) -> np.ndarray:
        points = points - self.origin
        found = self.inside[self.mesh.find_simplex(points)]
        distances = self.edge.query(points[~found], distance_upper_bound=self.border)[0]
        found[~found] = np.isfinite(distances)
        return found


def _thinned(points: np.ndarray) -> tuple[np.ndarray, float]:
    """One point in each square of a lattice, and its step; all of them if they are few."""
    step, size = 0.0, float(np.ptp(points, axis=0).max()) / 2000
    while len(points) > _MOST_CORNERS:
        step = 2 * step or size
        cells = np.floor(points / step).astype(np.int64)
        points = points[np.unique(cells[:, 0] * 4096 + cells[:, 1], return_index=True)[1]]
    return points, step


def _open_to_outside(mesh: Delaunay, wide: np.ndarray) -> np.ndarray:
    """The wide triangles that can be reached from outside through wide ones alone."""
    count = len(wide)
    own, beside = np.repeat(np.arange(count), 3), mesh.neighbors.ravel() % (count + 1)
    linked = wide[own] & np.append(wide, True)[beside]
    links = (np.ones(linked.sum(), bool), (own[linked], beside[linked]))
    groups = connected_components(coo_matrix(links, shape=(count + 1,) * 2), directed=False)[1]
    return groups[:-1] == groups[-1]

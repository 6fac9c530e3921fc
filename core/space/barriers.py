"""Lines and polygons that stop correlation across them, but not round their ends.

A distance round the barriers, put into a variogram, gives no valid covariance. Instead each place
gets a compartment and a few further coordinates, which jump across a barrier and are smooth
elsewhere. A Gaussian kernel of those is a correlation, and so is its product with any other.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..runtime import SILENT, InputError, Progress, slices, tr
from .cut_lattice import CutLattice, graded_lines
from .parting import JUMP, part
from .places import Places
from .polygons import Polygon, oriented
from .segments import crossings, segments_of

_FEWEST_STEPS, _MOST_STEPS = 150, 400
_TESTS_AT_ONCE = 200_000
# So much openness counts as lying on one side.
_WHOLE = 0.995
_GOLDEN_ANGLE = 2.399963229728653
# The attributes of places: a compartment, and 1 on land or NaN within an obstacle.
COMPARTMENT, LAND = "compartment", "land"
_HEIGHT = "height"


class Barriers:
    """Lines and polygons that stop the correlation across them, for `Samples` or `Horizons`.

    sites: the samples' x and y, which set the scale: a gap narrower than `step` may count as closed
    lines: each an array of vertices (x, y), in the unit of the sites; default none
    polygons: each a list of rings, the outer first; default none. One that holds sites is land of
        its own. One that holds none is an obstacle, like a river, and gets no estimates
    progress: hears of the work and may cancel it

    The covariance is multiplied by `openness`, exp(−|u − u′|²), of further coordinates u that jump
    across a barrier and are smooth elsewhere. That is valid for any layout.

    >>> wall = Barriers([(0, 0), (9, 9)], lines=[[(5, -900), (5, 900)]])
    >>> places = wall.places(np.array([(4, 0), (4, 8), (6, 0)]))
    >>> wall.openness(places[:1], places).round(3)
    array([1., 1., 0.])
    """

    def __init__(
        self,
        sites: Any,
        lines: Sequence[Any] = (),
        polygons: Sequence[Polygon] = (),
        progress: Progress = SILENT,
    ) -> None:
        sites = _vertices(sites)
        parts = [segments_of(_vertices(line)) for line in lines]
        solid, self.in_polygons = [False] * len(parts), np.zeros(len(sites), dtype=bool)
        for polygon in polygons:
            rings = oriented([_vertices(ring) for ring in polygon])
            parts.append(np.vstack([segments_of(ring, closed=True) for ring in rings]))
            held = _held(parts[-1], sites)
            self.in_polygons[held] = True
            solid.append(not len(held))
        if not sum(map(len, parts)):
            raise InputError(
                tr("The barriers have no length."), tr("Give lines or polygons, or no barriers.")
            )
        self.segments, self.obstacles = np.vstack(parts), sum(solid)
        low, high = sites.min(axis=0), sites.max(axis=0)
        farthest = float(np.abs(self.segments - low).max())
        diagonal = float(np.hypot(*(high - low))) or farthest
        self._reach = max(diagonal / np.sqrt(len(sites)), 2 * diagonal / _MOST_STEPS)
        self.step = float(np.clip(self._reach / 5, *diagonal / np.r_[_MOST_STEPS, _FEWEST_STEPS]))
        margin, beyond = diagonal / 20, np.clip(2 * farthest, 2 * diagonal, 20 * diagonal)
        grid = [graded_lines(a - margin, b + margin, self.step, beyond) for a, b in zip(low, high)]
        self._lattice = CutLattice(grid, self.segments, np.repeat(solid, list(map(len, parts))))
        self._compartments, self._heights = part(self._lattice, self._reach, progress)
        self.axes = [f"{_HEIGHT}{number}" for number in range(len(self._heights))]

    def places(self, points: np.ndarray) -> Places:
        """For an array of any shape whose last axis is x and y."""
        nodes, weights, solid = self._lattice.locate(points.reshape(-1, 2))
        heaviest = np.take_along_axis(nodes, weights.argmax(axis=0)[None], axis=0)[0]
        known = {COMPARTMENT: self._compartments[heaviest], LAND: np.where(solid, np.nan, 1.0)}
        if self.axes:
            weights *= self._compartments[nodes] == known[COMPARTMENT]
            weights /= weights.sum(axis=0)
        for name, heights in zip(self.axes, self._heights):
            known[name] = np.einsum("np,np->p", heights[nodes], weights)
        axes = tuple(np.ascontiguousarray(points[..., axis]) for axis in (0, 1))
        return Places(axes, {name: each.reshape(axes[0].shape) for name, each in known.items()})

    def openness(self, first: Places, second: Places) -> np.ndarray:
        """The share of their correlation that the barriers leave to places, which broadcast."""
        mine, theirs = first.attributes, second.attributes
        together = mine[COMPARTMENT] == theirs[COMPARTMENT]
        if not self.axes:
            return together.astype(float)
        total = np.zeros(np.broadcast_shapes(first.axes[0].shape, second.axes[0].shape))
        for name in self.axes:
            gap = mine[name] - theirs[name]
            gap *= gap
            total -= gap
        np.exp(total, out=total)
        total *= together
        return total

    def split(self, centres: Places, nodes: Places) -> np.ndarray:
        """Marks the rows of nodes that do not all lie on land, and on the side of their centre."""
        return ~(self.openness(centres, nodes) * nodes.attributes[LAND] > _WHOLE).all(axis=1)

    def apart(self, points: np.ndarray) -> np.ndarray:
        """Further columns for a search, which make what lies behind a barrier seem far away."""
        known = self.places(points).attributes
        columns = _on_a_circle(known[COMPARTMENT])
        for column, name in zip(columns.T, self.axes):
            column += known[name]
        return self._reach * columns

    def beyond(self, compartments: np.ndarray) -> np.ndarray:
        """Like `apart`, for whole compartments."""
        return self._reach * _on_a_circle(compartments)


def _on_a_circle(compartments: np.ndarray) -> np.ndarray:
    turn = _GOLDEN_ANGLE * compartments
    return JUMP * np.column_stack([np.cos(turn), np.sin(turn)])


def on_land(nodes: Places, weights: np.ndarray) -> np.ndarray:
    """Each row's weights over those of its nodes that lie in no obstacle; NaN if none does."""
    weights = weights * np.nan_to_num(nodes.attributes[LAND])
    total = weights.sum(axis=1, keepdims=True)
    return weights / np.where(total > 0, total, np.nan)


def _vertices(given: Any) -> np.ndarray:
    vertices = np.asarray(given, dtype=float)
    if vertices.shape[1:] != (2,) or not len(vertices) or not np.isfinite(vertices).all():
        raise InputError(
            tr("Barriers and their samples need coordinates in a plane."),
            tr("Give each as rows of a finite x and y."),
        )
    return vertices


def _held(outline: np.ndarray, sites: np.ndarray) -> np.ndarray:
    low, high = outline.min(axis=(0, 1)), outline.max(axis=(0, 1))
    outside = low - (high - low) * (0.31, 0.73)
    near = np.flatnonzero(((sites >= low) & (sites <= high)).all(axis=1))
    inside = np.zeros(len(near), dtype=bool)
    for run in slices(len(near), _TESTS_AT_ONCE // max(len(outline), 1)):
        inside[run] = crossings(outside, sites[near[run], None], outline).sum(axis=1)
    return near[inside]

"""A soil map as arrays: which unit a place is in, and where two units meet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...data.samples import Samples, as_points, seeded_subset
from ...runtime import SILENT, InputError, Note, Progress, examples, figure, slices, tr, warning
from ...space.cover import UNCOVERED, Cover
from ...space.polygons import Polygon, polygon_area
from ...space.ragged import ranges
from .lines import Line

UNMAPPED = UNCOVERED
_MOST_PIECES = 400_000
_PROBES_AT_ONCE = 32_768


def mean_spacing(samples: Samples) -> float:
    """The median distance to the fourth nearest site: about a square grid's of equal density."""
    if len(samples) < 2:
        return 1.0
    probes = samples.points[seeded_subset(len(samples), 5000)]
    return float(np.median(samples.tree.query(probes, min(5, len(samples)))[0][:, -1])) or 1.0


def gap_tolerance(samples: Samples, asked: float | None) -> float:
    """The widest gap that is closed."""
    return mean_spacing(samples) / 20 if asked is None else asked


class UnitMap:
    """Labelled polygons that do not overlap. Gaps up to `tolerance` wide count as closed.

    `spacing` is that of the samples, which sets how finely lines are followed. `lines` holds the
    shared boundary of each pair of unit numbers, the lower first and on the line's left.
    """

    def __init__(
        self,
        soil_map: Mapping[Any, Sequence[Polygon]],
        samples: Samples,
        tolerance: float | None = None,
        progress: Progress = SILENT,
    ) -> None:
        as_points(samples.points, 2)
        self.polygons = {str(label): area for label, area in soil_map.items()}
        labels = [label for label, area in self.polygons.items() for _ in area]
        given = [each for area in self.polygons.values() for each in area]
        polygons = [[as_points(ring, 2) for ring in each] for each in given]
        areas = [polygon_area(each) if each else 0 for each in polygons]
        if min(areas, default=0) <= 0:
            raise InputError(
                tr("The soil map is empty, or has a polygon without area."),
                tr("Give each unit a list of polygons, each a list of rings, the outer first."),
            )
        units, owners = np.unique(labels, return_inverse=True)
        self.units, self.areas = tuple(units.tolist()), np.bincount(owners, areas)
        self.spacing, self.tolerance = mean_spacing(samples), gap_tolerance(samples, tolerance)
        # A distance well above rounding and well below anything drawn.
        self._hair = 1e-5 * self.spacing
        # The unit whose polygon holds each point, without any tolerance.
        self.covering = cover = Cover(polygons, owners)
        self._edges, self._owners = Line(cover.starts, cover.ends), cover.owners
        self._pieces, self._edge_of_piece = _cut(self._edges, self.spacing / 8)
        facing = self._facing_pieces(progress)
        self.lines, self.notes = self._trace(facing, progress), self._wide_gaps(facing, progress)
        progress.update(1)

    def locate(self, points: np.ndarray, margin: float = 0.0) -> tuple[np.ndarray, np.ndarray]:
        """Each point's unit, and how far beyond the closed map it lies.

        Up to `margin` beyond, a point still takes the nearest unit; farther ones are UNMAPPED.
        """
        units, beyond = self.covering(points), np.zeros(len(points))
        loose = np.flatnonzero(units == UNMAPPED)
        limit = self.tolerance + margin + self._hair
        distances, pieces = self._pieces.nearest(points[loose], limit)
        nearest = self._owners[self._edge_of_piece[pieces]]
        units[loose] = np.where(np.isfinite(distances), nearest, UNMAPPED)
        beyond[loose] = np.maximum(distances - self.tolerance - self._hair, 0)
        return units, beyond

    def near_edge(self, points: np.ndarray, limit: float) -> np.ndarray:
        """Marks the points within about `limit` of any polygon's outline."""
        bound = limit + self._pieces.lengths.max() / 2
        return np.isfinite(self._pieces.tree.query(points, distance_upper_bound=bound)[0])

    def _facing(
        self, places: np.ndarray, edges: np.ndarray, limit: float, progress: Progress
    ) -> np.ndarray:
        """The first unit met on stepping outwards from places on these edges, up to `limit`."""
        steps = (self._edges.ends[edges] - self._edges.starts[edges])[:, ::-1] * (1, -1)
        outwards = steps / self._edges.lengths[edges, None]
        units = np.full(len(places), UNMAPPED)
        for share in (0, 0.25, 0.5, 1):
            for run in slices(len(places), _PROBES_AT_ONCE):
                progress.check()
                left = run.start + np.flatnonzero(units[run] == UNMAPPED)
                step = self._hair + share * limit
                units[left] = self.covering(places[left] + step * outwards[left])
        return units

    def _facing_pieces(self, progress: Progress) -> np.ndarray:
        """The unit on the other side of each piece."""
        edges, middles = self._edge_of_piece, self._pieces.tree.data
        own = self._owners[edges]
        # Where vertices match, a piece has a twin, and nothing need be probed.
        twins = self._pieces.tree.query(middles, 2, distance_upper_bound=self._hair)[1]
        twins = np.where(twins[:, 0] == np.arange(len(edges)), twins[:, 1], twins[:, 0])
        single = twins == len(edges)
        other = own[np.where(single, 0, twins)]
        other[single] = self._facing(middles[single], edges[single], self.tolerance, progress)
        return other

    def _wide_gaps(self, other: np.ndarray, progress: Progress) -> list[Note]:
        """Of the units that would share a boundary too, were wider gaps closed."""
        widest, count = self.spacing / 3, len(self.units)
        loose = np.flatnonzero((other == UNMAPPED) & (widest > self.tolerance))
        edges = self._edge_of_piece[loose]
        own = self._owners[edges]
        beyond = self._facing(self._pieces.tree.data[loose], edges, widest, progress)
        keys = own * count + beyond.clip(0)
        lengths = np.bincount(keys, self._pieces.lengths[loose] * (beyond > own))
        long = np.flatnonzero(lengths > 2 * self.spacing)
        pairs = [f"{self.units[key // count]} | {self.units[key % count]}" for key in long]
        text = tr(
            "These units face each other across gaps up to {width} wide, for a length of {length}, "
            "and have no delineation there: {pairs}. Unless the gaps are real, raise the gap "
            "tolerance."
        )
        sizes = {"width": figure(widest, 2), "length": figure(lengths[long].sum(), 2)}
        return [warning(text.format(pairs=examples(pairs), **sizes))] if pairs else []

    def _trace(self, other: np.ndarray, progress: Progress) -> dict[tuple[int, int], Line]:
        edges, middles = self._edge_of_piece, self._pieces.tree.data
        own = self._owners[edges]
        # Where the neighbour changes along one edge, move the cut to the junction.
        cuts = np.flatnonzero((edges[1:] == edges[:-1]) & (other[1:] != other[:-1]))
        before, after = middles[cuts], middles[cuts + 1]
        for _ in range(10):
            between = (before + after) / 2
            facing = self._facing(between, edges[cuts], self.tolerance, progress)
            same = (facing == other[cuts])[:, None]
            before, after = np.where(same, between, before), np.where(same, after, between)
        starts, ends = self._pieces.starts.copy(), self._pieces.ends.copy()
        ends[cuts] = starts[cuts + 1] = (before + after) / 2
        shared = np.flatnonzero(other > own)
        keys = own[shared] * len(self.units) + other[shared]
        order = np.argsort(keys, kind="stable")
        pairs, first = np.unique(keys[order], return_index=True)
        lines = {
            divmod(int(pair), len(self.units)): Line(starts[chosen], ends[chosen])
            for pair, chosen in zip(pairs, np.split(shared[order], first[1:]))
        }
        # A shorter contact is a corner drawn a little off.
        return {pair: line for pair, line in lines.items() if line.lengths.sum() > self.tolerance}


def _cut(edges: Line, step: float) -> tuple[Line, np.ndarray]:
    """Equal pieces of each edge, and the edge of each piece."""
    step = max(step, edges.lengths.sum() / _MOST_PIECES)
    counts = np.ceil(edges.lengths / step).astype(int)
    edge = np.repeat(np.arange(len(counts)), counts)
    place = ranges(counts)
    steps = ((edges.ends - edges.starts) / counts[:, None])[edge]
    starts = edges.starts[edge] + steps * place[:, None]
    last = (place == counts[edge] - 1)[:, None]
    return Line(starts, np.where(last, edges.ends[edge], np.roll(starts, -1, axis=0))), edge

"""A soil map as arrays: which unit a place is in, and where two units meet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..data.samples import Samples, seeded_subset
from ..geometry.cover import UNCOVERED, Cover
from ..geometry.grid import bounds_around
from ..geometry.polygons import Polygon, oriented, signed_area
from ..geometry.ragged import ranges
from ..runtime import SILENT, Progress, slices
from .lines import Line

UNMAPPED = UNCOVERED
# The widest gap that is closed, in sample spacings.
DEFAULT_TOLERANCE = 0.05
_MOST_PIECES = 400_000
_PROBES_AT_ONCE = 32_768


def mean_spacing(samples: Samples) -> float:
    """The median distance to the fourth nearest site: about a square grid's of equal density."""
    if len(samples) < 2:
        return 1.0
    probes = samples.points[seeded_subset(len(samples), 5000)]
    return float(np.median(samples.tree.query(probes, min(5, len(samples)))[0][:, -1])) or 1.0


class UnitMap:
    """Labelled polygons that do not overlap. Gaps up to `tolerance` wide count as closed.

    `spacing` is that of the samples, which sets how finely lines are followed. `lines` holds the
    shared boundary of each pair of unit numbers, the lower first and on the line's left. `gaps`
    holds the length over which a pair would share one too, were gaps up to `widest_gap` closed.
    """

    def __init__(
        self,
        polygons: Sequence[Polygon],
        labels: Sequence[str],
        spacing: float,
        tolerance: float,
        progress: Progress = SILENT,
    ) -> None:
        self.units = tuple(sorted(set(labels)))
        self.spacing, self.tolerance, self.widest_gap = spacing, tolerance, spacing / 3
        numbers = {label: number for number, label in enumerate(self.units)}
        self.areas = np.zeros(len(self.units))
        for polygon, label in zip(polygons, labels):
            for ring in oriented(polygon):
                self.areas[numbers[label]] += signed_area(ring)
        # The unit whose polygon holds each point, without any tolerance.
        self.covering = cover = Cover(polygons, [numbers[label] for label in labels])
        self._edges, self._owners = Line(cover.starts, cover.ends), cover.owners
        self.bounds = bounds_around(cover.starts)
        self._pieces, self._edge_of_piece = _cut(self._edges, spacing / 8)
        facing = self._facing_pieces(progress)
        self.lines, self.gaps = self._trace(facing, progress), self._wide_gaps(facing, progress)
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

    @property
    def _hair(self) -> float:
        """A distance well above rounding and well below anything drawn."""
        return 1e-5 * self.spacing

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

    def _wide_gaps(self, other: np.ndarray, progress: Progress) -> dict[tuple[int, int], float]:
        loose = np.flatnonzero((other == UNMAPPED) & (self.widest_gap > self.tolerance))
        edges, lengths = self._edge_of_piece[loose], defaultdict[tuple[int, int], float](float)
        beyond = self._facing(self._pieces.tree.data[loose], edges, self.widest_gap, progress)
        for first, second, length in zip(
            self._owners[edges].tolist(), beyond.tolist(), self._pieces.lengths[loose].tolist()
        ):
            if second > first:
                lengths[first, second] += length
        return {pair: length for pair, length in lengths.items() if length > 2 * self.spacing}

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

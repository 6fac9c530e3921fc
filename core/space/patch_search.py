"""The samples of each patch: the nearest to its centre, and some from farther off on all sides."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy as np
from scipy.spatial import cKDTree

from ..runtime import Progress, slices
from .barriers import COMPARTMENT, Barriers
from .nearest import NearestSamples, similar_counts
from .neighbourhoods import ABSENT, Blend, first_kept
from .quilt import OFF_GRID, Quilt

# Judgement: beside a track or cluster, which would crowd out all else, two fifths of a patch's
# samples are drawn from the survey thinned to half its side.
_FAR_SHARE, _THINNING = 0.4, 0.5
# Judgement: so many samples usually lie beyond a patch's circle, to surround the places at its rim;
# of a co-variable, whose nearest readings screen the rest, fewer do.
_SURROUNDING, _SURROUNDING_OF_OTHERS = 24, 12
# A target that may not use more of a patch's samples than this gets a system of its own.
_MOST_DROPPED = 8
_QUERIED_AT_ONCE = 200_000

# Rows of x and y in the coordinates in which nearness is measured.
Placing = Callable[[np.ndarray], np.ndarray]
_Barred = Callable[[np.ndarray, np.ndarray], np.ndarray]


class Source:
    """The samples of one kind, their `numbers` among all, and the `count` that a patch takes."""

    def __init__(
        self,
        points: np.ndarray,
        numbers: np.ndarray,
        count: int,
        placing: Placing,
        barriers: Barriers | None,
    ) -> None:
        self.points, self.numbers = points, numbers
        self.count = min(count or len(points), len(points))
        self._placing, self._barriers = placing, barriers
        self._thinned: dict[float, tuple[np.ndarray, NearestSamples]] = {}
        self._lock = threading.Lock()

    @cached_property
    def _placed(self) -> np.ndarray:
        placed = self._placing(self.points)
        if not self._barriers:
            return placed
        compartments = self._barriers.places(self.points).attributes[COMPARTMENT]
        return np.hstack([placed, self._barriers.beyond(compartments)])

    @cached_property
    def nearest(self) -> NearestSamples:
        return NearestSamples(self._placed)

    @cached_property
    def flat_tree(self) -> cKDTree:
        return cKDTree(self._placed[:, :2]) if self._barriers else self.nearest.tree

    def members(
        self,
        centres: np.ndarray,
        sides: np.ndarray,
        radii: np.ndarray,
        barred: _Barred | None = None,
        skipped: np.ndarray | int = 0,
    ) -> np.ndarray:
        """An ascending row for each patch, with all that lie within its one of `radii`.

        `barred` marks, for some rows of samples, those that their patches may not use, which are
        at most `skipped`.
        """
        found = np.empty((len(centres), self.count), dtype=np.intp)
        skipped = np.broadcast_to(skipped, len(centres))
        for side in np.unique(sides):
            alike = np.flatnonzero(sides == side)
            for some, pool in similar_counts(self.count + skipped[alike]):
                rows = alike[some]
                close = self.nearest.ranked(centres[rows], pool)
                if barred:
                    close = first_kept(close, ~barred(rows, close), self.count)
                found[rows] = close
            if self.count < len(self.points):
                self._reach_out(found, centres, radii, alike, side, barred)
        return np.sort(found, axis=1)

    def _reach_out(
        self,
        found: np.ndarray,
        centres: np.ndarray,
        radii: np.ndarray,
        rows: np.ndarray,
        side: float,
        barred: _Barred | None,
    ) -> None:
        """Swap the last of the nearest for thinned samples, if those lie where the nearest do not.

        One octant may be empty by chance, and at the survey's edge there is nothing to reach for.
        """
        octants, distances = self._bearings(found[rows], centres[rows])
        empty = 255 - np.bitwise_or.reduce(octants[:, self.count // 4 :], axis=1)
        uneven = empty & (empty - 1) > 0
        if not uneven.any():
            return
        rows, kept = rows[uneven], distances[uneven] <= radii[rows[uneven], None]
        numbers, thinned = self._thinned_to(_THINNING * side)
        far = numbers[thinned.ranked(centres[rows], self.count)]
        gained = empty[uneven] & np.bitwise_or.reduce(self._bearings(far, centres[rows])[0], axis=1)
        kept[gained & (gained - 1) == 0] = True
        kept[:, : self.count - int(_FAR_SHARE * self.count)] = True
        if barred:
            far[barred(rows, far)] = ABSENT
        # The rest of the nearest make up for any that the thinned samples lack.
        wanted = np.hstack([np.where(kept, found[rows], ABSENT), far, found[rows]])
        found[rows] = first_kept(wanted, _are_new(wanted), self.count)

    def _bearings(self, samples: np.ndarray, centres: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For a row of samples about each centre: a bit for the octant, and the distance."""
        east, north = (
            self._placed[:, axis].take(samples, mode="clip") - centres[:, axis, None]
            for axis in (0, 1)
        )
        octants = (east > 0) + 2 * (north > 0) + 4 * (np.abs(east) > np.abs(north))
        return 1 << octants, np.sqrt(east * east + north * north)

    def _thinned_to(self, spacing: float) -> tuple[np.ndarray, NearestSamples]:
        """The sample nearest to the middle of each square of this side."""
        with self._lock:
            if spacing not in self._thinned:
                scaled = (self._placed - self.nearest.tree.mins) / spacing
                scaled[:, :2] += OFF_GRID
                cells = np.floor(scaled)
                scaled -= cells + 0.5
                keys = cells @ np.cumprod([1, *cells.max(axis=0)[:-1] + 1])
                order = np.argsort(keys + np.einsum("sa,sa->s", scaled, scaled) / 2)
                numbers = np.sort(order[np.diff(keys[order], prepend=-1) != 0])
                self._thinned[spacing] = numbers, NearestSamples(self._placed[numbers])
            return self._thinned[spacing]


class PatchSearch:
    """One quilt for all the `sources`. Behind barriers a patch has samples for each compartment.

    Every sample within a patch or its halo is one of its members, so the blend passes through
    the samples. Safe to share between threads.
    """

    def __init__(
        self, sources: Sequence[Source], placing: Placing, barriers: Barriers | None
    ) -> None:
        self._sources, self._placing, self._barriers = sources, placing, barriers
        self.width = sum(each.count for each in sources)
        self._known: dict[int, np.ndarray] = {}
        self._lock = threading.Lock()

    @cached_property
    def quilt(self) -> Quilt:
        trees, counts = zip(*((each.flat_tree, each.count) for each in self._sources))
        beyond = [_SURROUNDING] + [_SURROUNDING_OF_OTHERS] * (len(trees) - 1)
        usual = [
            count if count == tree.n else max(count - outer, count // 3, 1)
            for tree, count, outer in zip(trees, counts, beyond)
        ]
        # A patch that one track filled would have no room for the next track.
        rooms = [count - count // 8 * (count < tree.n) for tree, count in zip(trees, counts)]
        return Quilt(trees, usual, [min(room, 2 * own + 1) for room, own in zip(rooms, usual)])

    def find(
        self,
        targets: np.ndarray,
        progress: Progress,
        banned: Sequence[np.ndarray | None],
        radii: Sequence[np.ndarray | None],
    ) -> Blend:
        """For each source: the sample that each target may not use, and the radius within which
        it may use none.
        """
        with self._lock:
            quilt = self.quilt
        patches, served, shares = quilt.cover(self._placing(targets))
        if self._barriers:
            patches = patches + len(quilt) * self._compartments(targets)[served]
            order = np.argsort(patches, kind="stable")
            patches, served, shares = patches[order], served[order], shares[order]
        new = np.diff(patches, prepend=-1) != 0
        members, sets = self._members(patches[new], progress), np.cumsum(new) - 1
        if all(each is None for each in (*banned, *radii)):
            return Blend(self._numbered(members), sets, served, shares, len(targets))
        bars = [_Bar(*each, targets) for each in zip(self._sources, banned, radii)]
        dropped = np.empty((len(sets), self.width), dtype=bool)
        for run in slices(len(sets), _QUERIED_AT_ONCE // self.width):
            parts = zip(bars, self._by_source(members[sets[run]]))
            dropped[run] = np.hstack([bar(served[run], own) for bar, own in parts])
        alone = np.unique(served[dropped.sum(axis=1) > min(_MOST_DROPPED, self.width // 4)])
        if len(alone):
            kept, own = ~np.isin(served, alone), self._alone(targets, alone, bars, progress)
            sets = np.r_[sets[kept], len(members) + np.arange(len(alone))]
            served, shares = np.r_[served[kept], alone], np.r_[shares[kept], np.ones(len(alone))]
            dropped = np.vstack([dropped[kept], np.zeros(own.shape, dtype=bool)])
            members = np.vstack([members, own])
        numbered = self._numbered(members)
        numbered[len(members) - len(alone) :].sort(axis=1)
        return Blend(numbered, sets, served, shares, len(targets), dropped)

    def around(self, point: np.ndarray) -> np.ndarray:
        """The samples of a patch that would be centred on the point."""
        centre = self._lifted(self._placing(point[None]), self._compartments(point[None]))
        parts = [each.nearest.ranked(centre, each.count) for each in self._sources]
        return self._numbered(np.hstack(parts))[0]

    def _members(self, keys: np.ndarray, progress: Progress) -> np.ndarray:
        """Each source's own numbers, side by side. They are kept, for validation asks again."""
        lacking = np.array([key for key in keys.tolist() if key not in self._known], dtype=int)
        for run in slices(len(lacking), _QUERIED_AT_ONCE // self.width):
            progress.check()
            compartments, patches = np.divmod(lacking[run], len(self.quilt))
            centres = self._lifted(self.quilt.centres[patches], compartments)
            sizes = self.quilt.sides[patches], self.quilt.radii[patches]
            parts = [each.members(centres, *sizes) for each in self._sources]
            self._known.update(zip(lacking[run].tolist(), np.hstack(parts).astype(np.int32)))
        found = [self._known[key] for key in keys.tolist()]
        return np.array(found, dtype=np.int32).reshape(len(keys), self.width)

    def _alone(
        self, targets: np.ndarray, rows: np.ndarray, bars: Sequence[_Bar], progress: Progress
    ) -> np.ndarray:
        """The members of the patch that would serve each target, were the barred samples gone."""
        placed = self._placing(targets[rows])
        skipped = [bar.most(rows, self._placing) for bar in bars]
        reach = np.full(len(rows), np.inf)
        for source, counts in zip(self._sources, skipped):
            for some, _ in similar_counts(counts + source.count):
                progress.check()
                ranks = counts[some] + source.count // 3
                distances = source.flat_tree.query(placed[some], int(ranks.max()) + 2)[0]
                reach[some] = np.minimum(reach[some], distances[np.arange(len(some)), ranks])
        centres, sides = self.quilt.square_of(placed, reach.clip(1e-300, 1e300))
        centres = self._lifted(centres, self._compartments(targets[rows]))
        parts = zip(self._sources, (partial(bar.among, rows) for bar in bars), skipped)
        return np.hstack([each.members(centres, sides, 0 * sides, *own) for each, *own in parts])

    def _compartments(self, points: np.ndarray) -> np.ndarray:
        if not self._barriers:
            return np.zeros(len(points), dtype=int)
        return self._barriers.places(points).attributes[COMPARTMENT].astype(int)

    def _lifted(self, centres: np.ndarray, compartments: np.ndarray) -> np.ndarray:
        if not self._barriers:
            return centres
        return np.hstack([centres, self._barriers.beyond(compartments)])

    def _by_source(self, members: np.ndarray) -> list[np.ndarray]:
        return np.split(
            members, np.cumsum([each.count for each in self._sources[:-1]], dtype=int), 1
        )

    def _numbered(self, members: np.ndarray) -> np.ndarray:
        parts = [
            np.where(own == ABSENT, ABSENT, source.numbers.take(own, mode="clip"))
            for source, own in zip(self._sources, self._by_source(members))
        ]
        return np.hstack(parts).astype(np.int32)


class _Bar:
    """Which of a source's samples the targets may not use."""

    def __init__(
        self,
        source: Source,
        banned: np.ndarray | None,
        radii: np.ndarray | None,
        targets: np.ndarray,
    ) -> None:
        self._source, self._banned, self._radii, self._targets = source, banned, radii, targets

    def __call__(self, rows: np.ndarray, samples: np.ndarray) -> np.ndarray:
        barred = samples == (-1 if self._banned is None else self._banned[rows, None])
        if self._radii is not None:
            lags = (
                self._source.points.take(samples, axis=0, mode="clip") - self._targets[rows, None]
            )
            barred |= np.linalg.norm(lags, axis=-1) < self._radii[rows, None]
        return barred

    def among(self, rows: np.ndarray, some: np.ndarray, samples: np.ndarray) -> np.ndarray:
        return self(rows[some], samples)

    def most(self, rows: np.ndarray, placing: Placing) -> np.ndarray:
        """No fewer than are barred to each of these targets."""
        if self._radii is None:
            return np.ones(len(rows), dtype=int)
        stretch = np.linalg.norm(placing(np.eye(2)) - placing(np.zeros((1, 2))), 2)
        tree, placed = self._source.flat_tree, placing(self._targets[rows])
        return 1 + tree.query_ball_point(placed, stretch * self._radii[rows], return_length=True)


def _are_new(rows: np.ndarray) -> np.ndarray:
    """Marks the first of each sample in its row."""
    keys = np.sort(rows * rows.shape[1] + np.arange(rows.shape[1]), axis=1)
    samples, places = np.divmod(keys, rows.shape[1])
    new = np.empty(rows.shape, dtype=bool)
    np.put_along_axis(new, places, np.diff(samples, axis=1, prepend=-1) != 0, axis=1)
    return new & (rows != ABSENT)

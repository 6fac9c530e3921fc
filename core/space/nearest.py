"""The exact n nearest samples of many targets.

Dense targets are cut into patches. One tree query at a patch's centre gives its candidates; by the
triangle inequality the nearest of them serve the whole patch and the farthest none of it, which
leaves a short list to rank for each target.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.spatial import cKDTree

from ..runtime import SILENT, Progress, slices
from .neighbourhoods import ABSENT, Neighbourhoods, fingerprints
from .patches import FEWEST_TARGETS, patches_of, similar_patches, target_step
from .places import Places

# Equidistant samples, common on grids, are ranked by stretching each one's squared distances by up
# to this share. The ranking is then the same in every patch and however the coordinates round.
_TIE_BREAK = 4e-9
_SLACK = 1 + 4 * _TIE_BREAK
_BATCH_ELEMENTS = 150_000

# Targets, the set of each among the next two, the sets' fingerprints, and the sets' members.
_Found = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]


def similar_counts(counts: np.ndarray) -> Iterator[tuple[np.ndarray, int]]:
    """Batches of targets that need about as many neighbours, each with the most that one needs."""
    classes = np.ceil(2 * np.log2(counts))
    for each in np.unique(classes):
        rows = np.flatnonzero(classes == each)
        width = int(counts[rows].max())
        for run in slices(len(rows), max(_BATCH_ELEMENTS // width, 1)):
            yield rows[run], width


class NearestSamples:
    def __init__(self, points: np.ndarray, radius: float | None = None) -> None:
        self.size = len(points)
        self.tree = cKDTree(points)
        self.radius = np.inf if radius is None else radius
        self._places = Places.of(points)
        self._stretch = 1 + _TIE_BREAK * (np.arange(self.size) * 0.6180339887498949 % 1)
        self._limit = self.radius**2 * _SLACK
        self._fingerprints = fingerprints(np.arange(self.size))

    def find(self, targets: np.ndarray, count: int, progress: Progress = SILENT) -> Neighbourhoods:
        count = min(count, self.size)
        found: list[_Found] = []
        alone = np.arange(len(targets))
        if count < self.size and len(targets) >= FEWEST_TARGETS:
            # The usual distance to the last neighbour.
            reach = float(np.median(self._query(targets[:: len(targets) // 16], count)[0][:, -1]))
            patches = self._patches(targets, reach)
            if patches is not None:
                alone = self._search_patches(targets, patches, count, reach, found, progress)
        for run in slices(len(alone), _BATCH_ELEMENTS // count):
            progress.check()
            each = Neighbourhoods.from_rows(self.ranked(targets[alone[run]], count))
            present = each.members != ABSENT
            keys = (self._fingerprints[each.members * present] * present).sum(axis=1)
            found.append((alone[run], each.sets, keys, each.members))
        _, first, merged = np.unique(
            np.concatenate([part[2] for part in found]), return_index=True, return_inverse=True
        )
        sets = np.empty(len(targets), dtype=np.intp)
        offset = 0
        for served, local_sets, keys, _ in found:
            sets[served] = merged[local_sets + offset]
            offset += len(keys)
        return Neighbourhoods(np.concatenate([part[3] for part in found])[first], sets)

    def ranked(self, targets: np.ndarray, count: int, spare: int = 1) -> np.ndarray:
        """Each target's nearest samples within the radius, nearest first, padded with ABSENT."""
        count = min(count, self.size)
        asked = min(count + spare, self.size)
        distances, candidates = self._query(targets, asked, self.radius * _SLACK)
        squares = distances**2 * self._stretch[candidates]
        squares[squares > self._limit] = np.inf
        candidates[np.isinf(squares)] = ABSENT
        disordered = np.flatnonzero((squares[:, 1:] < squares[:, :-1]).any(axis=1))
        order = np.argsort(squares[disordered], axis=1)
        candidates[disordered] = np.take_along_axis(candidates[disordered], order, axis=1)
        rows = candidates[:, :count]
        if asked < self.size:
            last = distances[:, -1]
            tied = np.isfinite(last) & (last <= distances[:, count - 1] * _SLACK)
            if tied.any():
                rows[tied] = self.ranked(targets[tied], count, spare * 8)
        return rows

    def _query(
        self, points: np.ndarray, count: int, reach: float = np.inf
    ) -> tuple[np.ndarray, np.ndarray]:
        distances, candidates = self.tree.query(points, count, distance_upper_bound=reach)
        shape = (len(points), count)
        return distances.reshape(shape), np.minimum(candidates, self.size - 1).reshape(shape)

    def _patches(self, targets: np.ndarray, reach: float) -> np.ndarray | None:
        """Rows of target numbers, padded by repetition; None if the targets are too sparse."""
        step = target_step(targets)
        if not 0 < step < reach / 3:
            return None
        # Balances the tree queries, which wide patches save, against the length of the short list.
        side = int(np.clip(round((5 * reach / step) ** (1 / 3)), 2, 24))
        return patches_of(targets, step, side)

    def _search_patches(
        self,
        targets: np.ndarray,
        patches: np.ndarray,
        count: int,
        reach: float,
        found: list[_Found],
        progress: Progress,
    ) -> np.ndarray:
        """Add to `found`; return the targets left for queries of their own."""
        places = Places.of(targets)[patches]
        low = np.column_stack([axis.min(axis=1) for axis in places.axes])
        high = np.column_stack([axis.max(axis=1) for axis in places.axes])
        centres, spans = (low + high) / 2, np.linalg.norm(high - low, axis=1)
        left = np.arange(len(patches))
        # Among evenly spread samples, about this many times `count` are candidates.
        usual = (1 + float(np.median(spans)) / reach) ** 2
        for factor in (1.2 * usual, 2 * usual, 8):
            asked = min(round(factor * count) + 4, self.size)
            unsettled = [left[:0]]
            for run in slices(len(left), 4 * _BATCH_ELEMENTS // asked):
                batch = left[run]
                distances, candidates = self._query(centres[batch], asked)
                span = spans[batch, None]
                possible = distances <= (distances[:, count - 1, None] + span) * _SLACK
                certain = (distances + span) * _SLACK < distances[:, count - 1, None]
                certain &= (distances + span / 2) * _SLACK < self.radius
                settled = ~possible[:, -1] | (asked == self.size)
                unsettled.append(batch[~settled])
                first, last = certain.sum(axis=1), possible.sum(axis=1)
                work = patches.shape[1] * (last - first + 4)[settled].sum() / _BATCH_ELEMENTS
                for group in similar_patches(np.flatnonzero(settled), first, last, work):
                    progress.check()
                    chosen = batch[group]
                    listed = candidates[group, : last[group].max()]
                    ranking = self._rank(places[chosen], listed, int(first[group].min()), count)
                    found.append((patches[chosen].ravel(), *ranking))
            left = np.concatenate(unsettled)
        return np.unique(patches[left])

    def _rank(
        self, targets: Places, candidates: np.ndarray, sure: int, count: int
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Pick from each patch's candidates, the first `sure` of which serve all its targets."""
        open_ones = candidates[:, sure:]
        # |t − s|² = |t|² − 2 t·s + |s|² as one matrix product, about each patch's first target.
        own, theirs = targets - targets[:, :1], self._places[open_ones] - targets[:, :1]
        of_targets = np.stack([*own, sum(lag * lag for lag in own), np.ones_like(own[0])], axis=2)
        of_samples = np.stack(
            [
                *(-2 * lag for lag in theirs),
                np.ones_like(theirs[0]),
                sum(lag * lag for lag in theirs),
            ],
            axis=1,
        )
        squares = of_targets @ (of_samples * self._stretch[open_ones][:, None, :])
        wanted = count - sure - 1
        farthest = np.partition(squares, wanted, axis=2)[:, :, wanted, None]
        picked = squares <= np.minimum(farthest, self._limit)
        prints = self._fingerprints[candidates]
        keys = np.matmul(picked.astype(np.uint64), prints[:, sure:, None])[:, :, 0]
        keys += prints[:, :sure].sum(axis=1)[:, None]
        keys, first, sets = np.unique(keys.ravel(), return_index=True, return_inverse=True)
        members = candidates.astype(np.int32)[first // own[0].shape[1]]
        picked = picked.reshape(own[0].size, -1)[first]
        if self.radius == np.inf and np.count_nonzero(picked) == len(first) * (count - sure):
            # Every set is just full, so the rows can be cut before they are sorted.
            members[:, sure:count] = members[:, sure:][picked].reshape(len(first), -1)
            return sets, keys, np.sort(members[:, :count], axis=1)
        members[:, sure:][~picked] = ABSENT
        return sets, keys, np.sort(members, axis=1)[:, :count]

"""Which samples serve which targets. Targets with the same samples share one kriging system."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from .ragged import ranges

# Pads a row of members, and sorts after every sample.
ABSENT = np.iinfo(np.int32).max


@dataclass(frozen=True, eq=False)
class Neighbourhoods:
    """`members` has a row of ascending sample numbers for each set; `sets` is by target."""

    members: np.ndarray
    sets: np.ndarray

    @classmethod
    def shared(cls, members: np.ndarray, targets: int) -> Neighbourhoods:
        """One set for all targets."""
        return cls(np.sort(members).astype(np.int32)[None], np.zeros(targets, dtype=np.intp))

    @classmethod
    def from_rows(cls, rows: np.ndarray) -> Neighbourhoods:
        """From a row for each target, in any order and padded with ABSENT."""
        keys = np.where(rows == ABSENT, np.uint64(0), fingerprints(rows)).sum(axis=1)
        _, first, sets = np.unique(keys, return_index=True, return_inverse=True)
        return cls(np.sort(rows[first].astype(np.int32), axis=1), sets)

    @cached_property
    def sizes(self) -> np.ndarray:
        return np.count_nonzero(self.members != ABSENT, axis=1)

    def renumbered(self, numbers: np.ndarray) -> Neighbourhoods:
        """For a search among a subset: `numbers` ascend and name its samples in the whole."""
        table = np.append(numbers, ABSENT).astype(np.int32)
        return Neighbourhoods(table[np.minimum(self.members, len(numbers))], self.sets)

    def take(self, rows: np.ndarray) -> Neighbourhoods:
        """For these of the targets, which may repeat."""
        return Neighbourhoods(self.members, self.sets[rows])

    def fewest(self, among: int) -> np.ndarray:
        """For each target, how many of the first `among` samples it is sure of."""
        return np.count_nonzero(self.members < among, axis=1)[self.sets]

    def weight_matrix(self, weights: np.ndarray) -> tuple[np.ndarray, csr_matrix]:
        """The samples that are used, and a solution's `weights` by target and by those."""
        present = self.members != ABSENT
        used = np.unique(self.members[present])
        if not len(used):
            return used, csr_matrix((len(self.sets), 0))
        places = np.where(present, np.searchsorted(used, self.members), 0).astype(np.int32)
        starts = np.arange(len(self.sets) + 1, dtype=np.int32) * weights.shape[1]
        entries = weights.ravel(), places[self.sets].ravel(), starts
        return used, csr_matrix(entries, shape=(len(self.sets), len(used)))


@dataclass(frozen=True, eq=False)
class Blend(Neighbourhoods):
    """Each of `count` targets takes shares, which sum to 1, of the estimates from several sets.

    `sets`, `targets` and `shares` have a row for each such estimate, in the order of the sets.
    `dropped` marks the members that one may not use. The members of a set need not ascend.
    """

    targets: np.ndarray
    shares: np.ndarray
    count: int
    dropped: np.ndarray | None = None

    def take(self, rows: np.ndarray) -> Blend:
        copies = np.bincount(rows, minlength=self.count)
        own, first = copies[self.targets], (np.cumsum(copies) - copies)[self.targets]
        kept, targets = np.arange(len(own)).repeat(own), grouping_order(rows)[ranges(own, first)]
        dropped = None if self.dropped is None else self.dropped[kept]
        return Blend(self.members, self.sets[kept], targets, self.shares[kept], len(rows), dropped)

    def fewest(self, among: int) -> np.ndarray:
        counts, result = super().fewest(among), np.full(self.count, among)
        if self.dropped is not None:
            counts -= np.count_nonzero(self.dropped & (self.members < among)[self.sets], axis=1)
        for count in np.flatnonzero(np.bincount(counts))[::-1]:
            result[self.targets[counts == count]] = count
        return result

    def weight_matrix(self, weights: np.ndarray) -> tuple[np.ndarray, csr_matrix]:
        used, by_estimate = super().weight_matrix(weights)
        entries = self.shares, (self.targets, np.arange(len(self.sets)))
        return used, csr_matrix(entries, shape=(self.count, len(self.sets))) @ by_estimate

    def mixed(self, values: np.ndarray) -> np.ndarray:
        """From a value for each estimate to their blend at each target."""
        return np.bincount(self.targets, self.shares * values, self.count)

    def apart(self, rows: np.ndarray) -> Neighbourhoods:
        """These estimates as targets of their own."""
        if self.dropped is None:
            return Neighbourhoods(self.members, self.sets[rows])
        members = np.where(self.dropped[rows], ABSENT, self.members[self.sets[rows]])
        return Neighbourhoods.from_rows(members)


def join(parts: Sequence[Neighbourhoods]) -> Neighbourhoods:
    """Give each target the members of all parts, which must draw on different samples."""
    sets = np.zeros(len(parts[0].sets), dtype=np.int64)
    for part in parts:
        keys = sets * len(part.members) + part.sets
        _, first, sets = np.unique(keys, return_index=True, return_inverse=True)
    members = np.hstack([part.members[part.sets[first]] for part in parts])
    return Neighbourhoods(np.sort(members, axis=1), sets)


def first_kept(ranked: np.ndarray, kept: np.ndarray, count: int) -> np.ndarray:
    """The first `count` kept entries of each row, padded with ABSENT."""
    place = np.cumsum(kept, axis=1) - 1
    row, column = np.nonzero(kept & (place < count))
    result = np.full((len(ranked), count), ABSENT)
    result[row, place[row, column]] = ranked[row, column]
    return result


def grouping_order(keys: np.ndarray) -> np.ndarray:
    """A stable order of non-negative integers; numpy sorts 16-bit ones by radix, far faster."""
    return np.argsort(
        keys.astype(np.uint16) if keys.max(initial=0) < 2**16 else keys, kind="stable"
    )


def fingerprints(numbers: np.ndarray) -> np.ndarray:
    """Scramble sample numbers over 64 bits, so that their sum identifies a set.

    Two sets of one tile agree by chance about once in 10¹⁰ tiles.
    """
    mixed = (numbers.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        mixed ^= mixed >> np.uint64(shift)
        mixed *= np.uint64(factor)
    return mixed ^ (mixed >> np.uint64(31))

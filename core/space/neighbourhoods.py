"""Which samples serve which targets. Targets with the same samples share one kriging system."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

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


def join(parts: Sequence[Neighbourhoods]) -> Neighbourhoods:
    """Give each target the members of all parts, which must draw on different samples."""
    sets = np.zeros(len(parts[0].sets), dtype=np.int64)
    for part in parts:
        keys = sets * len(part.members) + part.sets
        _, first, sets = np.unique(keys, return_index=True, return_inverse=True)
    members = np.hstack([part.members[part.sets[first]] for part in parts])
    return Neighbourhoods(np.sort(members, axis=1), sets)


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

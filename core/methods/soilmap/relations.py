"""What the types of the delineations mean for the units."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .delineation import ACCURATE, GRADUAL_DIFFERENT, GRADUAL_SIMILAR, INACCURATE, Delineation


class Relations:
    """Square tables of units. Without delineations every unit stands alone, as in
    stratification.
    """

    def __init__(self, count: int, delineations: Sequence[Delineation] = ()) -> None:
        self.count, self.delineations = count, tuple(delineations)
        # Each unit with those that it merges into gradually.
        self.kin = self._table(GRADUAL_SIMILAR, GRADUAL_DIFFERENT) | np.eye(count, dtype=bool)
        self.separated = self._table(ACCURATE, INACCURATE)

    @cached_property
    def connected(self) -> np.ndarray:
        """Whether one unit's soil can extend into the other: never across an accurate line."""
        open_lines = (self.kin | self._table(INACCURATE)).astype(np.float32)
        return (open_lines @ open_lines > 0) & ~self._table(ACCURATE)

    @cached_property
    def draws(self) -> np.ndarray:
        """A row for each unit, marking the units whose samples it uses."""
        draws = self.kin.copy()
        for row, separated in zip(draws, self.separated):
            while not np.array_equal(grown := self.kin[row].any(axis=0) & ~separated, row):
                row[:] = grown
        return draws

    @cached_property
    def classes(self) -> np.ndarray:
        """Units with the same number share a variogram. The longest similar lines merge first."""
        classes, unlike = np.arange(self.count), self.separated | self._table(GRADUAL_DIFFERENT)
        for each in sorted(self.delineations, key=lambda each: -each.line.lengths.sum()):
            first, second = (classes == classes[unit] for unit in each.pair)
            if each.type == GRADUAL_SIMILAR and not unlike[np.ix_(first, second)].any():
                classes[first | second] = classes[first | second].min()
        return classes

    def _table(self, *kinds: str) -> np.ndarray:
        table = np.zeros((self.count, self.count), dtype=bool)
        for each in self.delineations:
            table[each.pair] = each.type in kinds
        return table | table.T

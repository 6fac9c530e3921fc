"""One sheet while it is read: only the rows that hold something."""

from __future__ import annotations

from bisect import bisect_right
from typing import Any

from ...runtime import Note, examples, tr
from ..cells import MOST_COLUMNS, Cells, too_wide
from .budget import Budget
from .formats import Shown


class Grid:
    def __init__(self, name: str, hidden: bool, budget: Budget) -> None:
        budget.spend("sheets")
        self.name, self.hidden, self._budget = name, hidden, budget
        # Each row with its number and its repeats, which wait until the whole book is charged.
        self._runs: list[tuple[int, int, list[Any]]] = []
        self._height = self._width = 0
        self._merged: list[tuple[int, int, int]] = []
        self._units: dict[int, str] = {}
        self._masked: dict[str, float] = {}

    def add(self, number: int, row: list[Any], repeats: int = 1) -> None:
        if not row:
            return
        before = self._height * self._width
        self._height, self._width = self._height + repeats, max(self._width, len(row))
        self._budget.spend("rows", repeats)
        self._budget.spend("cells", self._height * self._width - before)
        characters = sum([len(cell) for cell in row if type(cell) is str])
        self._budget.spend("characters", repeats * characters)
        # A row's number becomes a feature's id.
        if not 0 <= number < 2**31 - repeats:
            raise ValueError("row")
        self._runs.append((number, repeats, row))

    def merge(self, row: int, column: int, last_row: int) -> None:
        self._budget.spend("entries")
        self._merged.append((row, column, last_row))

    def formatted(self, column: int, number: float, shown: Shown) -> Any:
        """The cell of a formatted number. What the format adds or conceals is kept in mind."""
        cell, unit, masks = shown
        if unit and self._units.setdefault(column, unit) != unit:
            self._units[column] = ""
        if masks and len(self._masked) < 20:
            self._masked.setdefault(cell, number)
        return cell

    def cells(self) -> Cells:
        rows: dict[int, list[Any]] = {}
        for first, repeats, row in self._runs:
            for number in range(first, first + repeats):
                if number not in rows:
                    rows[number] = row if number == first else row.copy()
                    continue
                # Some writers give a row in several pieces.
                for column, cell in enumerate(row):
                    if cell is not None:
                        put(rows[number], column, cell)
        numbers = sorted(rows)
        self._fill_down(rows, numbers)
        text = tr("Some numbers are read as their format shows them: {examples}.")
        masked = [f"{number:.15g} → '{shown}'" for shown, number in self._masked.items()]
        return Cells(
            [(number, rows[number]) for number in numbers],
            notes=(Note(text.format(examples=examples(masked))),) if masked else (),
            hidden=self.hidden,
            units={column: unit for column, unit in self._units.items() if unit},
        )

    def _fill_down(self, rows: dict[int, list[Any]], numbers: list[int]) -> None:
        """A cell merged over several rows, such as a profile's name or place, belongs to each."""
        filled_to: dict[int, int] = {}
        for row, column, last_row in sorted(self._merged):
            first = rows.get(row, [])
            # Passing over those that overlap, no cell is visited twice.
            if column < len(first) and first[column] is not None and row > filled_to.get(column, 0):
                filled_to[column] = last_row
                for at in range(bisect_right(numbers, row), bisect_right(numbers, last_row)):
                    put(rows[numbers[at]], column, first[column])


def put(row: list[Any], column: int, cell: Any, repeats: int = 1) -> None:
    if column + repeats > MOST_COLUMNS:
        raise too_wide()
    if column > len(row):
        row += [None] * (column - len(row))
    row[column : column + repeats] = [cell] * repeats

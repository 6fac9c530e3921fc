"""Finds the samples among the sheets of a file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..runtime import InputError, Note, examples, tr, warning
from .cells import Cells
from .coordinates import locate
from .joins import join
from .roles import PROPERTY
from .sheets import find_table, no_rows
from .table import Sheet


@dataclass(frozen=True)
class Layout:
    """What the user says of a table. Whatever is empty is found out."""

    axes: tuple[str, str] = ("", "")
    decimal: str | None = None
    # Whether its CRS is a projected one.
    projected: bool = False
    join_field: str = ""
    # Columns that the run asks for.
    wanted: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Book:
    """The sheets of a file. One may be `chosen`, and of that only the `rows` of these numbers."""

    name: str
    sheets: Mapping[str, Cells]
    chosen: str | None = None
    rows: Sequence[int] | None = None

    def choosing(self, sheet: str) -> Book:
        """By its name or its number."""
        titles = {str(number): title for number, title in enumerate(self.sheets, 1)}
        titles |= {title.strip().casefold(): title for title in self.sheets}
        if sheet.strip().casefold() not in titles:
            raise InputError(
                tr("The workbook has no sheet '{sheet}'.").format(sheet=sheet),
                tr("Choose from: {choices}.").format(choices=examples(list(self.sheets), 30)),
            )
        return replace(self, chosen=titles[sheet.strip().casefold()])

    def results(self, layout: Layout) -> Sheet:
        """The table with the most of what is wanted, whether or not it has coordinates."""
        tables = self._tables(layout, [self.chosen] if self.chosen is not None else self._shown())
        return max(tables.values(), key=lambda each: _merit(each, layout))

    def located(self, layout: Layout, joined: bool = True) -> Sheet:
        """The chosen sheet, or the first with coordinates; a hidden one only for want of another.

        If `joined`, results and positions may be on two sheets.
        """
        try:
            return self._located(layout, joined)
        except InputError:
            if len(self._shown()) == len(self.sheets):
                raise
        sheets = {title: replace(each, hidden=False) for title, each in self.sheets.items()}
        found = replace(self, sheets=sheets)._located(layout, joined)
        return found.noting([warning(tr("A hidden sheet of the workbook is used."))])

    def _located(self, layout: Layout, joined: bool) -> Sheet:
        tables = self._tables(layout, self._shown() if self.chosen is None else [self.chosen])
        placed, errors = _placed(tables, layout)
        if self.chosen is not None and joined and not any(map(_has_results, placed.values())):
            with suppress(InputError):
                others = self._tables(layout, [e for e in self._shown() if e != self.chosen])
                tables, placed = tables | others, placed | _placed(others, layout)[0]
        if not placed:
            title = max(errors, key=lambda each: len(tables[each]))
            raise self._refusal(title, errors[title])
        first = self.chosen if self.chosen in placed else next(iter(placed))
        used, sheet = [first], placed[first]
        loose = [e for e in tables if e not in placed and joined]
        if self.chosen in loose:
            used, sheet = _joined([self.chosen], tables, placed, layout)
        elif better := [e for e in loose if _merit(tables[e], layout) > _merit(sheet, layout)]:
            # A sheet of notes or statistics may have more columns than the samples' own.
            with suppress(*[InputError] * _has_results(sheet)):
                used, sheet = _joined(better, tables, placed, layout)
        rest = [
            e
            for e in tables
            if e not in used and self.chosen not in loose and _has_results(tables[e])
        ]
        text = tr("The sheet '{sheet}' is read.").format(sheet=used[0])
        if rest:
            more = tr("These hold results too, and are not read: {sheets}.")
            text += " " + more.format(sheets=examples(rest))
        return replace(sheet, name=self.name).noting(
            [Note(text, bool(rest))] * (len(self.sheets) > 1)
        )

    def _name(self, title: str) -> str:
        return f"{self.name} – {title}" if len(self.sheets) > 1 else self.name

    def _refusal(self, title: str, error: InputError) -> InputError:
        """With any doubt about the file's encoding, which may be the real cause."""
        doubts = [note.text for note in self.sheets[title].notes if note.warning]
        return InputError(
            f"'{self._name(title)}': {error.cause}", " ".join([error.remedy, *doubts])
        )

    def _shown(self) -> list[str]:
        return [title for title, each in self.sheets.items() if not each.hidden] or [*self.sheets]

    def _tables(self, layout: Layout, titles: Sequence[str]) -> dict[str, Sheet]:
        """Those that hold one. It is an error if none does."""
        tables, failure = {}, no_rows()
        for title in sorted(titles, key=lambda each: len(self.sheets[each].rows)):
            name = self._name(title)
            try:
                tables[title] = find_table(self.sheets[title], name, layout.axes, layout.decimal)
            except InputError as error:
                failure = self._refusal(title, error)
        if not tables:
            raise failure
        if self.rows is not None and self.chosen in tables:
            whole = tables[self.chosen]
            tables[self.chosen] = whole.take(np.isin(whole.ids, self.rows))
            require_rows(tables[self.chosen])
        return {title: tables[title] for title in titles if title in tables}


def require_rows(sheet: Sheet) -> None:
    if not len(sheet):
        raise InputError(
            tr("The layer '{layer}' has no features.").format(layer=sheet.name),
            tr("Check its filter, and whether 'Selected features only' is ticked."),
        )


def _placed(
    tables: Mapping[str, Sheet], layout: Layout
) -> tuple[dict[str, Sheet], dict[str, InputError]]:
    placed, errors = {}, {}
    for title, sheet in tables.items():
        try:
            placed[title] = locate(sheet, layout.axes, layout.projected)
        except InputError as error:
            errors[title] = error
    return placed, errors


def _joined(
    titles: Sequence[str], tables: Mapping[str, Sheet], placed: Mapping[str, Sheet], layout: Layout
) -> tuple[list[str], Sheet]:
    """The best of these sheets that can be given positions, and the titles of the two."""
    failures = []
    for title in sorted(titles, key=lambda each: _merit(tables[each], layout), reverse=True):
        for other, sites in placed.items():
            try:
                return [title, other], join(tables[title], sites, layout.join_field)
            except InputError as error:
                failures.append(error)
    raise failures[0]


def _merit(sheet: Sheet, layout: Layout) -> tuple[int, int]:
    asked = [name for name in layout.wanted if name not in (*layout.axes, layout.join_field)]
    return sum(bool(sheet.find(name)) for name in asked), len(sheet.having(PROPERTY))


def _has_results(sheet: Sheet) -> bool:
    return any(sheet.role(name) == PROPERTY for name in sheet.columns)

"""Finds the table among a sheet's cells: its header, its units and its rows."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

from ..runtime import InputError, Note, examples, tr, warning
from .account import dropped
from .cells import Cells, Row
from .columns import decimal_of
from .entries import is_figure, tidy
from .footers import without_summaries
from .headers import coordinate_pairs
from .roles import names_units
from .table import Sheet
from .units import bare_unit, is_unit, unit_in, without_unit

_MOST_ROWS_ABOVE = 100
_PART = re.compile(r"\d[-–\d/ ]*(cm)?")


def find_table(
    cells: Cells, name: str = "", wanted: Sequence[str] = (), decimal: str | None = None
) -> Sheet:
    """`wanted` are names that the header is known to hold, and `decimal` a given decimal mark."""
    rows: list[Row] = [(number, list(map(tidy, row))) for number, row in cells.rows]
    rows = [each for each in rows if each[1].count(None) < len(each[1])]
    top = _find_header(rows, wanted)
    header, body = rows[top][1] if top >= 0 else [], rows[top + 1 :]
    # A title, alone in its row, names no column.
    above = rows[top - 1][1] if top > 0 and any(rows[top - 1][1][1:]) else []
    skipped = [number for number, _ in rows[: max(top, 0)]]
    lower = header
    if divided := len(body) > 1 and _continues(header, body[0][1]):
        above, lower, body = header, body[0][1], body[1:]
    start = next((at for at, (_, row) in enumerate(body) if _holds_data(row)), len(body))
    # Rows of methods and limits, which hold figures too, may stand above one called 'Units'.
    labelled = (at + 1 for at, (_, row) in enumerate(body[:6]) if _is_units_row(row))
    start = max(start, next(labelled, 0))
    if start == len(body):
        raise no_rows()
    between, body = body[:start], body[start:]
    if top >= 0:
        _require_aligned(body, header, cells.delimiter)
    entries = list(zip_longest(*(row for _, row in body)))
    width = max(len(header), len(lower), len(entries))
    entries += [(None,) * len(body)] * (width - len(entries))
    below = max((row for _, row in between), key=_unit_count, default=[])
    if not _unit_count(below):
        below = above if _unit_count(above) > _texts(above) / 2 else []
    padded = ([*row, *[None] * width][:width] for row in (lower, above, below))
    labels = _labels(padded, divided)
    for at, shown in cells.units.items():
        if at < width and not labels[at][1]:
            labels[at] = labels[at][0], unit_in(f"({shown})")
    used = [at for at in range(width) if labels[at][0] or entries[at].count(None) < len(body)]
    names, renamed = _distinct([labels[at][0] or f"field_{at + 1}" for at in used])
    text = tr("Rows of titles, units or remarks, not read as samples: {rows}.")
    skipped += [number for number, _ in between]
    columns = {each: list(entries[at]) for each, at in zip(names, used)}
    sheet = Sheet(
        columns,
        np.array([number for number, _ in body]),
        name,
        {each: labels[at][1] for each, at in zip(names, used) if labels[at][1]},
        dict(zip(used, names)),
        decimal,
        decimal or decimal_of(columns),
        notes=(*cells.notes, *renamed, *dropped(text, skipped, False)),
    )
    return with_cell_units(without_summaries(sheet))


def no_rows() -> InputError:
    return InputError(
        tr("The table has no rows of data."), tr("Check that the right file and sheet are given.")
    )


def with_cell_units(sheet: Sheet) -> Sheet:
    """A unit that stands in every cell of a column is the column's."""
    found = {name: without_unit(e) for name, e in sheet.columns.items() if isinstance(e, list)}
    return replace(
        sheet,
        columns=sheet.columns | {name: entries for name, (entries, _) in found.items()},
        units={**sheet.units, **{name: unit for name, (_, unit) in found.items() if unit}},
    )


def without_units_row(sheet: Sheet) -> Sheet:
    """In a layer that was made of a sheet, the row of units is a first feature without a place."""
    first = {name: column[0] for name, column in sheet.columns.items()}
    units = {name: bare_unit(e) for name, e in first.items() if isinstance(e, str) and is_unit(e)}
    if not units or np.isfinite(sheet.points[0]).all() or _holds_data([*first.values()][1:]):
        return sheet
    return replace(sheet, units=units | dict(sheet.units)).take(np.arange(1, len(sheet)))


def _continues(header: Sequence[Any], row: Sequence[Any]) -> bool:
    """Whether a row only divides names that span several columns, as 2020 and 2024 under K."""
    names = [*header, *[None] * (len(row) - len(header) + 1)]
    spanned = {
        each
        for at in range(1, len(row))
        if None not in (row[at - 1], row[at]) and names[at] in (None, names[at - 1])
        for each in (at - 1, at)
    }
    others = [
        (names[at], row[at] if at < len(row) else None)
        for at in range(len(header))
        if at not in spanned
    ]
    return (
        bool(spanned and others)
        and names[min(spanned)] is not None
        and all(cell in (None, name) or is_unit(str(cell)) for name, cell in others)
        and not all(is_unit(str(row[at])) for at in spanned)
    )


def _texts(row: Sequence[Any]) -> int:
    return sum(cell is not None and not is_figure(cell) for cell in row)


def _unit_count(row: Sequence[Any]) -> int:
    return sum(isinstance(cell, str) and is_unit(cell) for cell in row)


def _is_units_row(row: Sequence[Any]) -> bool:
    return bool(_unit_count(row)) and names_units(str(next(filter(None, row))))


def _holds_data(row: Sequence[Any]) -> bool:
    figures = (is_figure(cell) or bool(re.search(r"\d[.,°]\d\d", cell or "")) for cell in row)
    return any(figures)


def _find_header(rows: list[Row], wanted: Sequence[str]) -> int:
    """The fullest row of names, by preference with those of coordinates; -1 if there is none."""
    asked = {name.casefold() for name in wanted if name}

    def merit(at: int) -> tuple[bool, bool, int]:
        row = rows[at][1]
        named = bool(asked) and asked <= {str(cell).casefold() for cell in row}
        # A logger's rows have N and E in cells of their own.
        names = _texts(row) > sum(map(is_figure, row)) or any(
            len(row[x] + row[y]) > 2 or row[x] in "xX" for x, y in coordinate_pairs(row)
        )
        return named, names and bool(coordinate_pairs(row)), _texts(row)

    first = range(min(len(rows), _MOST_ROWS_ABOVE))
    best = max(first, key=merit, default=-1)
    if best < 0 or any(merit(best)[:2]):
        return best
    # Without known names, the header lies above the first row of several numbers.
    data = next(
        (at for at in first if sum(map(is_figure, rows[at][1])) > max(1, _texts(rows[at][1]) / 20)),
        len(first),
    )
    return max(
        range(data), key=merit, default=0 if _texts(rows[0][1]) > _texts(rows[-1][1]) else -1
    )


def _require_aligned(body: list[Row], header: Sequence[Any], delimiter: str) -> None:
    """A cell too many or too few would put values under the wrong names."""
    pairs = coordinate_pairs(header)
    keys = {str(header[at]).casefold() for at in (pairs[0] if pairs else ())}
    for number, row in body:
        longer = delimiter and any(cell is not None for cell in row[len(header) :])
        shorter = delimiter == " " and len(row) < len(header)
        if (longer or shorter) and sum(map(is_figure, row)) > 1:
            raise InputError(
                tr("Row {row} has {count} cells, but the header has {names}.").format(
                    row=number, count=len(row), names=len(header)
                ),
                tr(
                    "Look for a decimal comma, a delimiter within a value, or a column without a "
                    "name. Saving the sheet as XLSX avoids these."
                ),
            )
        # Only a row with words where the coordinates stand can be a header.
        if not keys or is_figure(row[pairs[0][0]] if len(row) > pairs[0][0] else None):
            continue
        texts = [cell.casefold() for cell in row if isinstance(cell, str)]
        if keys.issubset(texts) and texts != [str(c).casefold() for c in header if c]:
            raise InputError(
                tr("A second table with other columns begins in row {row}.").format(row=number),
                tr("Put each table in a sheet of its own."),
            )


def _labels(rows: Iterable[list[Any]], divided: bool) -> list[tuple[str, str]]:
    """Each column's name and unit, from the header's row and those above and below it.

    If it is `divided`, or names repeat, or are years or depths, the name above is part of them.
    """
    names, units, groups, group = [], [], [], ""
    for cell, upper, lower in zip(*([_spelt(c) for c in row] for row in rows)):
        group, unit = upper or group, bare_unit(lower)
        if upper and not is_unit(upper) and (not cell or is_unit(cell)):
            cell, unit = upper, unit or bare_unit(cell)
        names.append(cell)
        groups.append(group)
        # The first cell of a row of units often says what the row is.
        units.append(unit_in(cell) or (unit if is_unit(unit) or re.search("[/%°]", unit) else ""))
    counts = Counter(names)
    return [
        (
            f"{group} {name}"
            if name
            and group not in ("", name)
            and (divided or counts[name] > 1 or _PART.fullmatch(name))
            else name,
            unit,
        )
        for name, unit, group in zip(names, units, groups)
    ]


def _spelt(cell: Any) -> str:
    text = "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    return text.translate(str.maketrans("（）［］", "()[]")).removeprefix("#").strip()


def _distinct(names: list[str]) -> tuple[list[str], list[Note]]:
    """Files of layers do not tell names apart by their case."""
    taken, result = {name.casefold() for name in names}, list(names)
    seen: Counter[str] = Counter()
    for at, name in enumerate(names):
        seen[name.casefold()] += 1
        if (count := seen[name.casefold()]) > 1:
            others = (f"{name}_{number}" for number in range(count, 2 * len(names) + 2))
            result[at] = next(each for each in others if each.casefold() not in taken)
            taken.add(result[at].casefold())
    changed = [f"'{new}'" for old, new in zip(names, result) if old != new]
    text = tr("Several columns have the same name. The later ones are called {names}.")
    return result, [warning(text.format(names=examples(changed)))] if changed else []

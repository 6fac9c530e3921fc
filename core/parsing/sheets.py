"""Finds the table among a sheet's cells: its header, its units and its rows."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..runtime import InputError, Note, examples, tr, warning
from .cells import Cells, Row
from .headers import coordinate_pairs, words_of
from .units import bare_unit, is_unit, unit_in, without_unit

_MOST_ROWS_ABOVE = 100
# A number or an angle, however it is written.
_FIGURE = re.compile(r"[<>≤≥=\sNSEWOL]*[-+−]?[.,]?\d[-+\d\s.,:°º'’′\"”″%eE]*[NSEWOL]?")
_SUMMARY = re.compile(
    r"(grand |sub ?)?total( geral| general)?|totals|totaux|sum|summe|soma|suma|somme|gesamt\w*"
    r"|mean|average|avg|media|promedio|moyenne|mittel(wert)?|median[ae]?|count|anzahl|cv"
    r"|(min|max)(imum|imo)?|sd|st ?d( ?e?v| dev)?|standard deviation|desvio padrao"
    r"|desviacion estandar|ecart type|standardabweichung"
)


@dataclass(frozen=True, eq=False)
class Sheet:
    """`numbers` are those of the rows, and `positions` those of the columns, among the cells."""

    columns: dict[str, list[Any]]
    units: dict[str, str]
    numbers: list[int]
    positions: dict[int, str]
    notes: tuple[Note, ...]

    def find(self, name: str) -> str | None:
        """The column of this name, in any case; or the one that QGIS calls such as Field3."""
        wanted = tidy(name) or ""
        same = (each for each in self.columns if each.casefold() == wanted.casefold())
        numbered = re.fullmatch(r"field_?(\d+)", wanted, re.IGNORECASE)
        by_place = self.positions.get(int(numbered[1]) - 1) if numbered else None
        return wanted if wanted in self.columns else next(same, by_place)

    def take(self, rows: Sequence[int]) -> Sheet:
        columns = {name: [each[row] for row in rows] for name, each in self.columns.items()}
        return replace(self, columns=columns, numbers=[self.numbers[row] for row in rows])


def tidy(cell: Any) -> Any:
    """Text in one spelling, without stray spaces or control characters; None if it is blank."""
    if not isinstance(cell, str):
        return cell
    if not (cell.isascii() and cell.isprintable()):
        cell = re.sub(r"\x1b\[[\d;]*m|[\0-\x08\x0e-\x1f\ufeff\u200b\xad]", "", cell)
        cell = unicodedata.normalize("NFC", cell)
    return " ".join(cell.split()) or None


def is_figure(cell: Any) -> bool:
    return bool(_FIGURE.fullmatch(cell)) if isinstance(cell, str) else cell is not None


def find_table(cells: Cells, wanted: Sequence[str] = ()) -> Sheet:
    """`wanted` are names that the header is known to hold."""
    rows: list[Row] = [(number, [tidy(cell) for cell in row]) for number, row in cells.rows]
    rows = [each for each in rows if any(cell is not None for cell in each[1])]
    top = _find_header(rows, wanted)
    body = rows[top + 1 :]
    start = next((at for at, (_, row) in enumerate(body) if _holds_data(row)), len(body))
    if start == len(body):
        raise InputError(
            tr("The table has no rows of data."),
            tr("Check that the right file and sheet are given."),
        )
    header, between, body = rows[top][1] if top >= 0 else [], body[:start], body[start:]
    if top >= 0:
        _require_aligned(body, header, cells.delimiter)
    width = max(len(row) for _, row in rows[max(top, 0) :])

    def padded(row: Sequence[Any]) -> list[Any]:
        return [*row, *[None] * (width - len(row))][:width]

    # A title, alone in its row, names no column.
    above = rows[top - 1][1] if top > 0 and _texts(rows[top - 1][1]) > 1 else []
    below = max((row for _, row in between), key=_unit_count, default=[])
    if not _unit_count(below):
        below = above if _unit_count(above) > _texts(above) / 2 else []
    labels = _labels(padded(header), padded(above), padded(below))
    entries = list(zip(*(padded(row) for _, row in body)))
    used = [at for at in range(width) if labels[at][0] or set(entries[at]) != {None}]
    names, renamed = _distinct([labels[at][0] or f"field_{at + 1}" for at in used])
    skipped = [number for number, _ in (*rows[: max(top, 0)], *between)]
    notes = [*cells.notes, *renamed]
    if skipped:
        text = tr("Rows of titles, units or remarks, not read as samples: {rows}.")
        notes.append(Note(text.format(rows=examples(skipped))))
    sheet = Sheet(
        {name: list(entries[at]) for name, at in zip(names, used)},
        {name: labels[at][1] for name, at in zip(names, used) if labels[at][1]},
        [number for number, _ in body],
        dict(zip(used, names)),
        tuple(notes),
    )
    sheet = _without_summaries(sheet, [row for _, row in body])
    for name, column in sheet.columns.items():
        sheet.columns[name], unit = without_unit(column)
        if unit:
            sheet.units[name] = unit
    return sheet


def _texts(row: Sequence[Any]) -> int:
    return sum(cell is not None and not is_figure(cell) for cell in row)


def _unit_count(row: Sequence[Any]) -> int:
    return sum(isinstance(cell, str) and is_unit(cell) for cell in row)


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
        texts = [cell.casefold() for cell in row if isinstance(cell, str)] if keys else []
        if keys and keys.issubset(texts) and texts != [str(c).casefold() for c in header if c]:
            raise InputError(
                tr("A second table with other columns begins in row {row}.").format(row=number),
                tr("Put each table in a sheet of its own."),
            )


def _labels(header: list[Any], above: list[Any], below: list[Any]) -> list[tuple[str, str]]:
    """Each column's name and unit, from a header of up to three rows."""
    names, units, groups, group = [], [], [], ""
    for cell, upper, lower in zip(*([_spelt(c) for c in row] for row in (header, above, below))):
        group, unit = upper or group, bare_unit(lower)
        if upper and not is_unit(upper) and (not cell or is_unit(cell)):
            cell, unit = upper, unit or bare_unit(cell)
        names.append(cell)
        groups.append(group)
        # The first cell of a row of units often says what the row is.
        units.append(unit_in(cell) or (unit if is_unit(unit) or re.search("[/%°]", unit) else ""))
    return [
        (
            f"{group} {name}"
            if name and group not in ("", name) and names.count(name) > 1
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
    seen: set[str] = set()
    for at, name in enumerate(names):
        if name.casefold() in seen:
            others = (f"{name}_{number}" for number in range(2, len(names) + 2))
            result[at] = next(each for each in others if each.casefold() not in taken)
            taken.add(result[at].casefold())
        seen.add(name.casefold())
    changed = [f"'{new}'" for old, new in zip(names, result) if old != new]
    text = tr("Several columns have the same name. The later ones are called {names}.")
    return result, [warning(text.format(names=examples(changed)))] if changed else []


def _without_summaries(sheet: Sheet, rows: list[Sequence[Any]]) -> Sheet:
    """Totals and means have coordinates too, if the formula was dragged across the sheet."""
    labelled = {}
    for at, row in enumerate(rows):
        place, label = next(each for each in enumerate(row) if each[1] is not None)
        if (
            isinstance(label, str)
            and label[0].isalpha()
            and _SUMMARY.fullmatch(" ".join(words_of(label)))
        ):
            labelled[at] = place
    dropped = []
    for place in set(labelled.values()):
        own = [at for at in labelled if labelled[at] == place]
        column = sheet.columns[sheet.positions[place]]
        others = [cell for at, cell in enumerate(column) if at not in labelled]
        # Among repeated labels, such as fine, coarse and total, it is a class; but not at the foot.
        foot = len(rows) - own[0] <= 12 and len({column[at] for at in own}) == len(own)
        foot = foot and all(
            at in labelled or sum(map(is_figure, rows[at])) < 2 for at in range(own[0], len(rows))
        )
        if foot or len(set(others)) == len(others) > 2 * len(own):
            dropped += own
    if not dropped:
        return sheet
    text = tr("Rows of totals or statistics, not read as samples: {rows}.")
    note = Note(text.format(rows=examples([sheet.numbers[at] for at in sorted(dropped)])))
    kept = sheet.take(sorted(set(range(len(rows))) - set(dropped)))
    return replace(kept, notes=(*sheet.notes, note))

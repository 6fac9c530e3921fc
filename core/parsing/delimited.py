"""A text file as rows of cells, whatever its encoding and delimiter."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ..runtime import InputError, LimitError, tr
from .cells import MOST_CELLS, MOST_COLUMNS, Cells, Row, too_wide
from .encodings import decode
from .headers import coordinate_pairs

# The first wins a tie: commas and spaces also occur within values.
_DELIMITERS = "\t;|, "


def read_delimited(content: bytes, encoding: str = "") -> Cells:
    text, notes = decode(content, encoding)
    text = text.replace("\0", "").replace("\x1a", "").lstrip("\ufeff")
    declared = re.match(r'"?sep=([^"\r\n])"?[,;\t ]*(?=[\r\n])', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda each: _fit(text, each))
    try:
        rows = _filled_rows(_split(text, delimiter))
    except csv.Error as error:
        raise InputError(
            tr("The file cannot be read as a table: {reason}.").format(reason=error),
            tr("Look for a quotation mark that is never closed, or save it again as CSV or XLSX."),
        ) from error
    if '"' in text:
        _require_closed_quotes(rows, delimiter)
    return Cells(rows, delimiter, tuple(notes))


def _filled_rows(lines: Iterator[list[str]]) -> list[Row]:
    """Without the empty rows and last columns that a formatted sheet leaves in its export."""
    rows, width, cells = [], 0, 0
    for number, row in enumerate(lines, 1):
        if not any(row):
            continue
        if any(row[width:]):
            width = len(row) - next(at for at, cell in enumerate(reversed(row)) if cell)
            if width > MOST_COLUMNS:
                raise too_wide()
            widest = number
        rows.append((number, row))
        cells += len(row)
    # The table is filled out to its widest row, which may not multiply a large file's size.
    if len(rows) * width > max(MOST_CELLS, 10 * cells):
        raise LimitError(
            tr("Row {row} has {count} cells, far more than the other rows.").format(
                row=widest, count=width
            ),
            tr("Look for missing line ends in that row, or delete it."),
        )
    for _, row in rows:
        del row[width:]
    return list(rows)


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    # StringIO would take four bytes for each character.
    content = io.BytesIO(text.encode("utf-8", "replace"))
    lines: Iterator[str] = io.TextIOWrapper(content, "utf-8")
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _fit(text: str, delimiter: str) -> tuple[bool, int]:
    """Whether it gives a header of the usual width with coordinates, and how many such rows."""
    try:
        rows = [row for row in islice(_split(text[:500_000], delimiter), 200) if len(row) > 1]
    except csv.Error:
        return False, 0
    width, count = (Counter(map(len, rows)).most_common(1) or [(0, 0)])[0]
    if delimiter == " ":
        # A last resort, since it splits titles and headers into words of any meaning.
        return False, count if not re.search(r"[;|\t]|,\D", text[-2000:]) else min(count, 1)
    headers = (row[:200] for row in rows[:50] if abs(len(row) - width) < 2)
    return any(map(coordinate_pairs, headers)), count


def _require_closed_quotes(rows: list[Row], delimiter: str) -> None:
    """An open quotation mark swallows the rows after it."""
    width = Counter(len(row) for _, row in rows).most_common(1)
    for number, row in rows:
        for cell in row:
            if "\n" in cell and cell.split("\n")[1].count(delimiter) >= max(width[0][0] - 1, 2):
                raise InputError(
                    tr("A quotation mark in row {row} is not closed.").format(row=number),
                    tr("Close it or remove it."),
                )

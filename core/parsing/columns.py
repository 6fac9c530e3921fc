"""Gives each column of a sheet its type: whole numbers, numbers or text."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..runtime import InputError, Note, examples, tr, warning
from .numbers import FLAGGED, Column, plain_text, read_numbers

# Such as 007, or a bar code: as numbers they would lose digits.
_CODE = re.compile(r"0\d+|\d{16,}")
_CERTAIN = ("", ".", ",")


@dataclass(frozen=True, eq=False)
class Typed:
    """`reading` is there if the column was read as numbers; `doubt` says why it could not be."""

    kind: type
    values: list[Any]
    reading: Column | None = None
    doubt: str = ""


def decimal_of(columns: Mapping[str, Sequence[Any]]) -> str | None:
    """The decimal mark of all the columns that show theirs beyond doubt, if they agree."""
    marks = set()
    for entries in columns.values():
        with suppress(InputError):
            if (column := read_numbers(entries[:500])).unreadable.mean() < 0.5:
                marks.add(column.convention)
    marks -= {"", "assumed"}
    return marks.pop() if marks in ({"."}, {","}) else None


def read_column(
    entries: Sequence[Any], name: str, usual: str | None, given: str | None = None
) -> Column:
    """Unless a decimal mark is `given`, the sheet's `usual` one settles 1.022 beside 640, but not
    3,125 among 4.25.
    """
    texts = (each for each in entries if isinstance(each, str))
    try:
        column = read_numbers(entries, name, decimal=given)
        if not (usual and column.convention == "assumed"):
            return column
    except InputError:
        shown = any(re.search(r"[.,](\d\d?|\d{4,})$", each) for each in texts)
        if not usual or shown or _sizes_deny(entries, usual):
            raise
    plain = usual == "." and not any("," in each for each in entries if isinstance(each, str))
    column = read_numbers(entries, name, decimal=usual)
    return replace(column, convention="." if plain else f"like {usual}")


def _sizes_deny(entries: Sequence[Any], mark: str) -> bool:
    """Whether the other decimal mark brings the doubtful numbers nearer to the plain ones."""
    taken, other = (
        np.abs(read_numbers(entries, decimal=each).values) for each in (mark, ".,".strip(mark))
    )
    plain, doubtful = (taken == other) & (taken > 0), np.abs(taken - other) > 0
    if not (plain.any() and doubtful.any()):
        return False
    usual = np.median(taken[plain])
    first, second = (abs(math.log(np.median(each[doubtful]) / usual)) for each in (taken, other))
    return second < first


def type_column(entries: Sequence[Any], name: str, decimal: str | None, usual: str | None) -> Typed:
    """Nothing is lost: a column with such as <0.5 or 'spilt' stays text, its numbers tidied."""
    doubt = ""
    try:
        if not any(isinstance(each, str) and _CODE.fullmatch(each) for each in set(entries)):
            column = read_column(entries, name, usual, decimal)
            if column.unreadable.sum() <= np.isfinite(column.values).sum():
                return Typed(*_typed(entries, column), column)
    except InputError as error:
        shares = (read_numbers(entries, decimal=mark).unreadable.mean() for mark in ".,")
        doubt = str(error) * bool(min(shares) <= 0.5)
    return Typed(str, [None if each is None else _text(each) for each in entries], None, doubt)


def column_notes(columns: Mapping[str, Typed], numbers: Sequence[int]) -> list[Note]:
    """What was made of the columns of a sheet whose rows have these numbers."""
    notes, commas, limits = [], [], []
    for name, typed in columns.items():
        if typed.doubt:
            notes.append(warning(f"{typed.doubt} {tr('Until then it is kept as text.')}"))
        if (column := typed.reading) is None:
            continue
        commas += [name] * (column.convention == ",")
        limits += [name] * bool((column.below | column.above | column.undetected).any())
        if column.convention not in _CERTAIN:
            notes.append(convention_note(column.convention, name))
        if len(odd := np.flatnonzero(column.unreadable)):
            text = tr("'{field}' is kept as text, for such as '{value}' (rows {rows}).")
            rows = examples([numbers[at] for at in odd[:6]])
            notes.append(
                warning(text.format(field=name, value=typed.values[odd[0]][:30], rows=rows))
            )
    if commas:
        notes.append(
            Note(tr("Read with a decimal comma: {fields}.").format(fields=examples(commas)))
        )
    if limits:
        text = tr("Kept as text, so that entries such as <0.5 stay known as limits: {fields}.")
        notes.append(Note(text.format(fields=examples(limits))))
    return notes


def _text(entry: Any) -> str:
    return plain_text(entry) if isinstance(entry, float) else str(entry)


def _typed(entries: Sequence[Any], column: Column) -> tuple[type, list[Any]]:
    values = [None if math.isnan(value) else value for value in column.values.tolist()]
    words = column.unreadable | column.undetected
    if (column.below | column.above | words | column.qualified).any():
        signs = np.where(column.below, "<", np.where(column.above, ">", "")).tolist()
        texts = [
            _text(entry) if odd else None if value is None else sign + plain_text(value)
            for entry, value, sign, odd in zip(entries, values, signs, words)
        ]
        for row in np.flatnonzero(column.qualified):
            flagged = FLAGGED.fullmatch(entries[row])
            texts[row] = (
                f"{texts[row]}{entries[row][flagged.end(1) :]}" if flagged else entries[row]
            )
        return str, texts
    known = column.values[np.isfinite(column.values)]
    if len(known) and (known == known.round()).all() and np.abs(known).max() < 1e15:
        return int, [None if value is None else int(value) for value in values]
    return float, values


def convention_note(convention: str, field: str) -> Note:
    """Says how the text of a `Column` was read."""
    texts = {
        ",": tr("The text in '{field}' is read with a decimal comma."),
        ".": tr("The text in '{field}' is read with a decimal point."),
        "mixed": tr("'{field}' mixes decimal points and commas; each was read as a decimal mark."),
        "like ,": tr(
            "'{field}' could be read two ways. As the other columns have decimal commas, 1,234 is "
            "read as a little over one, and 1.234 as over a thousand. Check its values."
        ),
        "like .": tr(
            "'{field}' could be read two ways. As the other columns have decimal points, 1.234 is "
            "read as a little over one, and 1,234 as over a thousand. Check its values."
        ),
        "assumed": tr(
            "Every value of '{field}' has three digits after a point, which is read as a decimal "
            "point. If it groups thousands, set 'Decimal separator' to comma."
        ),
    }
    return Note(texts[convention].format(field=field), convention not in _CERTAIN)

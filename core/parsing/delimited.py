"""A text file as rows of cells, whatever its encoding and delimiter."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ..runtime import InputError, Note, tr
from .cells import Cells
from .headers import coordinate_pairs

# UTF-32's mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The first wins a tie: commas and spaces also occur within values.
_DELIMITERS = "\t;|, "
_UNDECODED = re.compile("[\udc80-\udcff]")


def read_delimited(content: bytes, encoding: str = "") -> Cells:
    text, notes = _decode(content, encoding)
    text = text.replace("\0", "").replace("\x1a", "").lstrip("\ufeff")
    declared = re.match(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda each: _fit(text, each))
    try:
        rows = list(_split(text, delimiter))
    except csv.Error as error:
        raise InputError(
            tr("The file cannot be read as a table: {reason}.").format(reason=error),
            tr("Look for a quotation mark that is never closed, or save it again as CSV or XLSX."),
        ) from error
    _require_closed_quotes(rows, delimiter)
    return Cells(list(enumerate(rows, 1)), delimiter, tuple(notes))


def _decode(content: bytes, encoding: str) -> tuple[str, list[Note]]:
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), "")
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if not marked and max(even, odd) > len(content[:2000]) / 4:
        marked = "utf-16-be" if even > odd else "utf-16-le"
    if marked or encoding:
        try:
            return content.decode(marked or encoding), []
        except (LookupError, UnicodeError) as error:
            raise InputError(
                tr("The file is not text in the encoding '{encoding}'.").format(
                    encoding=marked or encoding
                ),
                tr("Give an encoding such as cp1250, cp1251 or gbk, or save the file as UTF-8."),
            ) from error
    text = content.decode("utf-8", "surrogateescape")
    odd_word = re.search(r"[^\s,;\"]{0,20}[\udc80-\udcff][^\s,;\"]{0,20}", text)
    if not odd_word:
        return text, []
    # Byte by byte only where the rest is UTF-8, as after edits in two programs.
    others = len(_UNDECODED.findall(text))
    mixed = len(text) - len(text.encode("ascii", "ignore")) >= 2 * others

    def western(part: str) -> str:
        return part.encode("utf-8", "surrogateescape").decode("cp1252", "replace")

    note = tr(
        "The file is not UTF-8, and is read as Windows-1252, which gives such as '{word}'. If "
        "that is garbled, set the encoding, or save the file as UTF-8. Numbers are not affected."
    )
    # Western words have few accents in a row; other scripts have nothing else.
    foreign = bool(re.search(rb"[\x80-\xff]{4}", content)) and not mixed
    decoded = _UNDECODED.sub(lambda byte: western(byte[0]), text) if mixed else western(text)
    return decoded, [Note(note.format(word=western(odd_word[0])), foreign)]


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    lines: Iterator[str] = io.StringIO(text, newline=None)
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
    return any(coordinate_pairs(row) for row in rows[:50] if abs(len(row) - width) < 2), count


def _require_closed_quotes(rows: list[list[str]], delimiter: str) -> None:
    """An open quotation mark swallows the rows after it."""
    width = Counter(len(row) for row in rows if row).most_common(1)
    for number, row in enumerate(rows, 1):
        for cell in row:
            if "\n" in cell and cell.split("\n")[1].count(delimiter) >= max(width[0][0] - 1, 2):
                raise InputError(
                    tr("A quotation mark in row {row} is not closed.").format(row=number),
                    tr("Close it or remove it."),
                )

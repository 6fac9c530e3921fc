"""A laboratory's file, or a table layer without geometry, as cells."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer

from ...core.parsing.books import Book, Layout
from ...core.parsing.cells import Cells, Row
from ...core.parsing.delimited import read_delimited
from ...core.parsing.entries import tidy
from ...core.parsing.labels import clean_label
from ...core.parsing.workbooks import read_workbook
from ...core.runtime import InputError, tr
from .files import PlainFile, empty_table, sheet_at, sheet_file
from .inputs import Source
from .points import as_fields, plain_entry

# A dialog waits for the file: of a text only the start is read, and a larger workbook not at all.
_START_OF_TEXT, _LARGEST_WORKBOOK = 100_000, 3_000_000


def book_of(source: Source) -> Book:
    """A sheet is read anew from its file, since QGIS takes any first row for the header.

    Its layer's filter and selection say which of those rows are wanted.
    """
    book = source.sheet_file and open_book(source.sheet_file, source.name)
    if book and source.file:
        return book
    rows = [(each.id(), list(map(plain_entry, each.attributes()))) for each in source.features()]
    if book:
        title = next(iter(book.sheets), "") if book.chosen is None else book.chosen
        numbers = _row_numbers(rows, book.sheets.get(title, Cells([])).rows)
        if numbers is not None:
            return replace(book, chosen=title, rows=numbers)
    return Book(source.name, {"": Cells([(0, source.fields.names()), *rows])})


def open_book(file: PlainFile, name: str = "", start: int = 0) -> Book:
    """With `start`, only the whole lines in about so many bytes of a text."""
    try:
        with file.path.open("rb") as stream:
            content = stream.read(start or -1)
        if len(content) == start:
            # In UTF-16 a line ends with a second byte.
            content = content[: content.rfind(b"\n") + 1 + content.startswith(b"\xff\xfe")]
    except OSError as error:
        raise InputError(
            tr("'{name}' cannot be read.").format(name=file.path),
            tr("Check that it exists and is of the right kind."),
        ) from error
    if content.startswith((b"\xd0\xcf\x11\xe0", b"%PDF", b"SQLite format")):
        raise InputError(
            tr("'{name}' is in an old or other format, or has a password.").format(name=file.path),
            tr("Save it as XLSX, ODS or CSV; or add it to the project, and use that layer."),
        )
    name = name or file.path.stem
    if not content.startswith(b"PK\x03\x04"):
        return Book(name, {"": read_delimited(content, file.encoding)})
    book = Book(name, read_workbook(content))
    return book.choosing(file.table) if file.table else book


def units_in_file(source: Source) -> dict[str, str]:
    """Those of the text file that a point layer shows."""
    with suppress(InputError):
        if source.text_file:
            return dict(open_book(source.text_file, start=10_000).results(Layout()).units)
    return {}


def columns_layer(value: Any) -> QgsVectorLayer | None:
    """An empty table with the columns of the sheet that a layer or a parameter's value stands for.

    None leaves a list of fields to QGIS. So does any failure, whose cause the run will name.
    """
    with suppress(Exception):
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source.staticValue()
        layer = QgsProject.instance().mapLayer(value) if isinstance(value, str) else value
        file = sheet_file(layer) if isinstance(layer, QgsVectorLayer) else sheet_at(value)
        if file and (fields := _fields(file, file.path.stat().st_mtime_ns)):
            table = empty_table()
            table.dataProvider().addAttributes(fields.toList())
            table.updateFields()
            return table
    return None


@lru_cache(8)
def _fields(file: PlainFile, changed: int) -> Any:
    is_workbook = file.path.suffix.lower() in (".xlsx", ".xlsm", ".ods")
    if is_workbook and file.path.stat().st_size > _LARGEST_WORKBOOK:
        return None
    book = open_book(file, start=0 if is_workbook else _START_OF_TEXT)
    with suppress(InputError):
        return as_fields(book.located(Layout()))[0]
    return as_fields(book.results(Layout()))[0]


def _row_numbers(features: Sequence[Row], rows: list[Row]) -> list[int] | None:
    """Of the file's rows that these features show; None if they are not found there.

    A provider numbers its features as the rows are, or counts those that hold something.
    """
    cells = dict(rows)
    filled = [number for number, row in rows if any(tidy(cell) is not None for cell in row)]
    numberings = [
        {number: number for number in cells},
        *(dict(enumerate(filled, first)) for first in (0, 1)),
        {number - 1: number for number in cells},
    ]
    some = features[:: len(features) // 200 + 1]

    def agreement(numbering: dict[int, int]) -> int:
        return sum(_shared(row, cells.get(numbering.get(id_, -1), ())) for id_, row in some)

    best = max(numberings, key=agreement)
    if 2 * agreement(best) < sum(_shared(row, row) for _, row in some):
        return None
    return [best[id_] for id_, _ in features if id_ in best]


def _shared(first: Sequence[Any], second: Sequence[Any]) -> int:
    texts = (
        {clean_label(cell).replace(",", ".") for cell in row} - {""} for row in (first, second)
    )
    return len(set.intersection(*texts))

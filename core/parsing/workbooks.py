"""The cells of XLSX and ODS files.

GDAL gives a whole column one type, after which the number 1.022 cannot be told from the text
"1.022". Here each cell keeps its own, and is read as the sheet shows it.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any
from xml.parsers import expat

from ..runtime import InputError, LimitError, tr
from .cells import Cells
from .numbers import plain_text

LARGEST_PART = 200_000_000
_MOST_CELLS = 20_000_000
_MOST_COLUMNS = 16_384
# Excel's own formats that matter here; the others show a number as it is.
_FORMATS = {"9": "%", "10": "%", **{str(code): "d" for code in (*range(14, 23), 45, 46, 47)}}

Grid = dict[int, dict[int, Any]]


@dataclass
class _Node:
    """An XML element, without namespaces. `parts` are its texts and children, in order."""

    tag: str
    attributes: dict[str, str]
    parts: list[Any] = field(default_factory=list)

    def all(self, *tags: str) -> Iterator[_Node]:
        for part in self.parts:
            if isinstance(part, _Node):
                yield from [part] if part.tag in tags else part.all(*tags)

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    @property
    def text(self) -> str:
        if self.tag in ("rPh", "annotation"):
            return ""
        ending = " " if self.tag in ("p", "s", "tab", "line-break") else ""
        return "".join(getattr(part, "text", part) for part in self.parts) + ending


def read_workbook(content: bytes) -> dict[str, Cells]:
    """Each sheet by its name, the hidden ones last."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            read = _open_document if "content.xml" in archive.namelist() else _excel
            return {name: _cells(grid) for name, grid in read(archive)}
    except LimitError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        LookupError,
        ValueError,
        RuntimeError,
        EOFError,
    ) as error:
        raise InputError(
            tr("The file is damaged, or is no XLSX or ODS workbook."),
            tr("Open it in a spreadsheet program, and save it again as XLSX, ODS or CSV."),
        ) from error


def _too_large() -> LimitError:
    return LimitError(tr("The workbook is too large."), tr("Save the sheet as CSV."))


def _parse(archive: zipfile.ZipFile, name: str) -> _Node:
    if archive.getinfo(name).file_size > LARGEST_PART:
        raise _too_large()
    stack = [_Node("", {})]

    def start(tag: str, attributes: dict[str, str]) -> None:
        plain = {key.rpartition(":")[2]: value for key, value in reversed(attributes.items())}
        stack.append(_Node(tag.rpartition(":")[2], plain))
        stack[-2].parts.append(stack[-1])

    def refuse(*_: object) -> None:
        raise ValueError("entities")  # No workbook declares any.

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: stack.pop()
    parser.CharacterDataHandler = lambda text: stack[-1].parts.append(text)
    parser.EntityDeclHandler = refuse
    parser.Parse(archive.read(name), True)
    return stack[0]


def _cells(grid: Grid) -> Cells:
    widths = {number: max(row) + 1 for number, row in grid.items() if row}
    if len(widths) * max(widths.values(), default=0) > _MOST_CELLS:
        raise _too_large()
    return Cells([(n + 1, [grid[n].get(at) for at in range(widths[n])]) for n in sorted(widths)])


def _fill_down(grid: Grid, row: int, column: int, last: int) -> None:
    """A cell merged over several rows, such as a profile's name or place, belongs to each."""
    for below in range(row + 1, min(last, max(grid, default=0)) + 1):
        if below in grid and column in grid.get(row, ()):
            grid[below][column] = grid[row][column]


def _excel(archive: zipfile.ZipFile) -> Iterator[tuple[str, Grid]]:
    book = _parse(archive, "xl/workbook.xml")
    links = list(_parse(archive, "xl/_rels/workbook.xml.rels").all("Relationship"))
    paths = {
        key: posixpath.normpath(posixpath.join("/xl", link.get("Target")))[1:]
        for link in links
        for key in (link.get("Id"), link.get("Type").rpartition("/")[2])
    }
    strings, styles = (
        _parse(archive, paths[key]) if paths.get(key) in archive.namelist() else _Node("", {})
        for key in ("sharedStrings", "styles")
    )
    texts = [_rich_text(each) for each in strings.all("si")]
    own = (each for group in styles.all("numFmts") for each in group.all("numFmt"))
    codes = {**_FORMATS, **{each.get("numFmtId"): each.get("formatCode") for each in own}}
    formats = [
        codes.get(each.get("numFmtId"), "")
        for group in styles.all("cellXfs")
        for each in group.all("xf")
    ]
    late = any(each.get("date1904") in ("1", "true") for each in book.all("workbookPr"))
    epoch = datetime(1904, 1, 1) if late else datetime(1899, 12, 30)
    for entry in sorted(
        book.all("sheet"), key=lambda each: each.get("state", "visible") != "visible"
    ):
        page, number = _parse(archive, paths[entry.get("id")]), -1
        grid: Grid = {}
        for row in page.all("row"):
            number, column = int(row.get("r") or number + 2) - 1, -1
            for cell in row.all("c"):
                column = _address(cell.get("r"))[1] if cell.get("r") else column + 1
                kind, value = cell.get("t", "n"), "".join(each.text for each in cell.all("v"))
                shown: Any = _rich_text(cell) if kind == "inlineStr" else value
                if value and kind == "s":
                    shown = texts[int(value)]
                elif value and kind == "n":
                    style = int(cell.get("s", "0"))
                    shown = _shown(float(value), "".join(formats[style : style + 1]), epoch)
                elif not shown and any(cell.all("f")) and kind != "str":
                    # A formula that no spreadsheet program has computed yet.
                    shown = "=" + cell.text
                if shown != "":
                    grid.setdefault(number, {})[column] = shown
        for merged in page.all("mergeCell"):
            corners = merged.get("ref").split(":")
            _fill_down(grid, *_address(corners[0]), _address(corners[-1])[0])
        yield entry.get("name"), grid


def _rich_text(node: _Node) -> str:
    text = "".join(each.text for each in node.all("t", "rPh"))
    return re.sub(r"_x00([01][0-9A-F])_", lambda code: chr(int(code[1], 16)), text)


def _address(reference: str) -> tuple[int, int]:
    """The row and column of such as B7, from zero."""
    letters, column = reference.rstrip("0123456789"), 0
    for letter in letters[:3]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]) - 1, column - 1


def _shown(value: float, code: str, epoch: datetime) -> Any:
    """A date, a percentage or a detection limit is a plain number with a format."""
    if not code:
        return value
    sections = re.sub(r"\[(?![hms]+\])[^\]]*\]", "", code).split(";")
    section = sections[1 if value < 0 and len(sections) > 1 else 0]
    bare = re.sub(r'"[^"]*"|[\\_*].|General', "", section, flags=re.IGNORECASE)
    if "°" in section and re.search("h", bare, re.IGNORECASE):
        # Degrees, minutes and seconds, typed as a time.
        return value * 24
    if re.search("[dmyhs]", bare, re.IGNORECASE) and 0 <= value < 2e6:
        moment = epoch + timedelta(seconds=round(value * 86400))
        return str(moment.time() if value < 1 else moment).removesuffix(" 00:00:00")
    value = float(f"{100 * value:.15g}") if "%" in bare else value
    sign = re.match(r'["\\ ]*([<>])', section)
    if sign and not re.search(r"\[[<>=]", code):
        return sign[1] + plain_text(abs(value))
    return plain_text(value) + "%" if "%" in bare else value


def _open_document(archive: zipfile.ZipFile) -> Iterator[tuple[str, Grid]]:
    for table in _parse(archive, "content.xml").all("table"):
        grid: Grid = {}
        number, merged = 0, []
        for row in table.all("table-row"):
            cells: dict[int, Any] = {}
            column = 0
            for cell in row.all("table-cell", "covered-table-cell"):
                span, value = int(cell.get("number-columns-repeated", "1")), _open_value(cell)
                if value != "":
                    cells.update(
                        dict.fromkeys(range(column, min(column + span, _MOST_COLUMNS)), value)
                    )
                if cell.get("number-rows-spanned", "1") != "1":
                    merged.append(
                        (number, column, number + int(cell.get("number-rows-spanned")) - 1)
                    )
                column += span
            repeats = int(row.get("number-rows-repeated", "1"))
            if (len(grid) + repeats) * len(cells) > _MOST_CELLS:
                raise _too_large()
            grid.update({number + more: dict(cells) for more in range(repeats if cells else 0)})
            number += repeats
        for each in merged:
            _fill_down(grid, *each)
        yield table.get("name"), grid


def _open_value(cell: _Node) -> Any:
    kind, text = cell.get("value-type"), cell.text.strip()
    if kind == "date":
        return cell.get("date-value").replace("T", " ").removesuffix(" 00:00:00")
    if kind not in ("float", "percentage", "currency") or text.startswith(("#", "Err:")):
        return text
    code = text[:1] * text.startswith(("<", ">")) + "%" * (kind == "percentage")
    return _shown(float(cell.get("value")), code, datetime.min)

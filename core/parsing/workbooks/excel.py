"""The sheets of an XLSX file."""

from __future__ import annotations

import math
import posixpath
import re
from datetime import datetime
from functools import lru_cache
from typing import Any
from urllib.parse import unquote

from ..cells import MOST_COLUMNS
from .archive import Archive, Attributes, Handler
from .budget import Budget
from .formats import BUILT_IN, NumberFormat
from .grid import Grid, put

_ROW = re.compile(rb'<row r="(\d+)"')
# An element that holds text has a closing tag.
_CONTENT = re.compile(rb"</(?!row>|c>)")
# Rows and cells as the usual programs write them. The last group catches anything else.
_PLAIN = re.compile(
    r'<c r="([A-Z]+)\d+"(?: s="(\d+)")?(?: t="(\w+)")?(?: ?/>|>(?:<f\b[^<]*(?:</f>)?(?=<v>[^<]))?'
    r'(?:<v>([^<\r]*)</v>|<is><t(?: xml:space="preserve")?>([^<\r]*)</t></is>|<v ?/>|)</c>)'
    r'|<row r="(\d+)"[^<>]*>|</row>|(<)'
)
_RARE_ENTITY = re.compile(rb"&(?![lg]t;|amp;)")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


def read_excel(archive: Archive) -> list[Grid]:
    stated = (path for kind, path in _links(archive, "").values() if kind == "officeDocument")
    book = next(stated, "xl/workbook.xml")
    entries, links = archive.elements(book, "sheet", "workbookPr"), _links(archive, book)
    paths = {kind: path for kind, path in links.values() if path in archive}
    sheets = []
    for entry in (attributes for tag, attributes in entries if tag == "sheet"):
        hidden = entry.get("state", "visible") != "visible"
        kind, path = links.get(entry.get("id", ""), ("", ""))
        # Macros leave entries behind that lead nowhere.
        if path in archive or (entry.get("id") and not hidden):
            sheets.append((Grid(entry.get("name", ""), hidden, archive.budget), kind, path))
    if not sheets:
        raise ValueError("no sheets")
    pages = [(grid, path) for grid, kind, path in sheets if kind != "chartsheet"]
    archive.reserve(*(path for _, path in pages))
    strings = _Strings(archive.budget)
    if "sharedStrings" in paths:
        archive.reserve(paths["sharedStrings"])
        archive.stream(paths["sharedStrings"], strings)
    late = any(attributes.get("date1904") in ("1", "true") for _, attributes in entries)
    epoch = datetime(1904, 1, 1) if late else datetime(1899, 12, 30)
    formats = _formats(archive, paths.get("styles", ""), epoch)
    for grid, path in pages:
        archive.stream(path, _Page(grid, strings.found, formats), b"<row ")
    return [grid for grid, _, _ in sheets]


def _links(archive: Archive, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of what a part refers to, by the reference's id."""
    folder, name = posixpath.split(part)
    links = {}
    for _, link in archive.elements(f"{folder}/_rels/{name}.rels", "Relationship"):
        target = link.get("Target", "").replace("\\", "/")
        path = posixpath.normpath(posixpath.join("/", folder, target))
        kind = link.get("Type", "").rpartition("/")[2]
        links[link["Id"]] = kind, path if path in archive else unquote(path)
    return links


def _formats(archive: Archive, path: str, epoch: datetime) -> dict[str, NumberFormat]:
    """By the style's number, those formats that do more than round."""
    codes, used, group = dict(BUILT_IN), [], ""
    for tag, attributes in archive.elements(
        path, "numFmts", "cellStyleXfs", "cellXfs", "dxfs", "numFmt", "xf"
    ):
        if (group, tag) == ("numFmts", "numFmt"):
            codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif (group, tag) == ("cellXfs", "xf"):
            used.append(attributes.get("numFmtId", ""))
        elif tag not in ("numFmt", "xf"):
            group = tag
    known = {each: NumberFormat(codes.get(each, ""), epoch) for each in set(used)}
    formats = {str(style): known[each] for style, each in enumerate(used) if not known[each].plain}
    # A cell that names no style has the first.
    return {**formats, "": formats["0"]} if "0" in formats else formats


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


@lru_cache(maxsize=20_000)
def _column(letters: str) -> int:
    """From zero."""
    if not re.fullmatch("[A-Za-z]{1,7}", letters):
        raise ValueError("address")
    places = enumerate(reversed(letters.upper()))
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in places) - 1


def _address(reference: str) -> tuple[int, int]:
    """The row's number and the column of such as B7."""
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), _column(letters.replace("$", ""))


class _Texts(Handler):
    """Gathers a text's differently styled pieces, without the phonetic ones."""

    def __init__(self) -> None:
        super().__init__()
        self.ignored = ("rPh", "extLst")
        self._pieces: list[str] = []

    def _start_piece(self, _: Attributes) -> None:
        self.texts.clear()

    def _end_piece(self) -> None:
        self._pieces += self.texts
        self.texts.clear()

    def _take_text(self) -> str:
        text = "".join(self._pieces)
        self._pieces.clear()
        return text


class _Strings(_Texts):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.found: list[str] = []
        self._budget = budget
        self.starts, self.ends = {"t": self._start_piece}, {"t": self._end_piece, "si": self._end}

    def _end(self) -> None:
        self.found.append(_unescaped(self._take_text()))
        self._budget.spend("cells")
        self._budget.spend("characters", len(self.found[-1]))


class _Page(_Texts):
    def __init__(self, grid: Grid, strings: list[str], formats: dict[str, NumberFormat]) -> None:
        super().__init__()
        self._grid, self._strings, self._formats = grid, strings, formats
        self._row: list[Any] = []
        self._cell: Attributes = {}
        self._number, self._column, self._between_rows = 0, -1, False
        self._formula: str | None = None
        self.starts = {
            "row": self._start_row,
            "c": self._start_cell,
            "mergeCell": self._merge,
            **dict.fromkeys("vtf", self._start_piece),
        }
        self.ends = {
            "row": self._end_row,
            "c": self._end_cell,
            "f": self._end_formula,
            **dict.fromkeys("vt", self._end_piece),
        }

    def shortcut(self, block: bytes) -> bool:
        """Whole rows that are empty are passed over, and plain ones are read by one pattern."""
        last = _ROW.match(block, max(block.rfind(b"<row "), 0))
        if not (self._between_rows and last and block.startswith(b"<row ")):
            return False
        ending = block[last.start() :].rstrip()
        if not (ending.endswith(b"</row>") or (ending.endswith(b"/>") and ending.count(b"<") == 1)):
            return False
        # In a comment or in CDATA, what looks like a tag is none.
        if b"!" in block and b"<!" in block:
            return False
        if not _CONTENT.search(block):
            self._number = int(last[1])
            return True
        if _RARE_ENTITY.search(block):
            return False
        try:
            found = _PLAIN.findall(block.decode())
        except UnicodeDecodeError:
            return False
        if any(each[-1] for each in found):
            return False
        for letters, style, kind, value, inline, number, _ in found:
            if text := value or inline:
                if "&" in text:
                    text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
                self._put(_column(letters), kind, style, text)
            elif number:
                self._end_row()
                self._number = int(number)
        self._end_row()
        return True

    def _start_row(self, attributes: Attributes) -> None:
        self._number = int(attributes.get("r") or self._number + 1)
        self._column, self._between_rows = -1, False

    def _end_row(self) -> None:
        self._grid.add(self._number, self._row)
        self._row, self._between_rows = [], True
        self.texts.clear()

    def _start_cell(self, attributes: Attributes) -> None:
        letters = attributes.get("r", "").rstrip("0123456789")
        self._column = _column(letters) if letters else self._column + 1
        self._cell, self._formula = attributes, None

    def _end_formula(self) -> None:
        self._formula = "".join(self.texts)

    def _end_cell(self) -> None:
        kind = self._cell.get("t", "")
        if self._pieces:
            self._put(self._column, kind, self._cell.get("s", ""), self._take_text())
        elif self._formula is not None and kind != "str":
            # A formula that no spreadsheet program has computed yet.
            self._put(self._column, "str", "", "=" + self._formula)

    def _put(self, column: int, kind: str, style: str, text: str) -> None:
        cell: Any
        if kind in ("", "n"):
            try:
                cell = float(text)
            except ValueError:
                cell = math.nan
            if not math.isfinite(cell):
                cell = text.strip()
            elif style in self._formats:
                cell = self._grid.formatted(column, cell, self._formats[style].show(cell))
        elif kind == "s":
            if text.startswith("-"):
                raise ValueError("index")
            cell = self._strings[int(text)]
        elif kind == "d" and style in self._formats and re.match(r"\d{4}-", text):
            serial = self._formats[style].serial(datetime.fromisoformat(text[:19].rstrip("Z")))
            cell = self._formats[style].show(serial)[0]
        else:
            cell = _unescaped(text)
        if cell == "":
            return
        if column == len(self._row) < MOST_COLUMNS:
            self._row.append(cell)
        else:
            put(self._row, column, cell)

    def _merge(self, attributes: Attributes) -> None:
        first, _, last = attributes.get("ref", "").partition(":")
        # Whole rows or columns, as A:B, are merged for looks alone.
        if all(re.fullmatch(r"\$?[A-Za-z]+\$?\d+", corner) for corner in (first, last)):
            (top, bottom), (left, _) = map(sorted, zip(_address(first), _address(last)))
            self._grid.merge(top, left, bottom)

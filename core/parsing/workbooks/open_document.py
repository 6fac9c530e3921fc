"""The sheets of an ODS file, in which each cell has its value and the text that it shows."""

from __future__ import annotations

import math
import re
from datetime import datetime
from typing import Any

from ..cells import DateText
from .archive import Archive, Attributes, Handler
from .formats import Shown, date_text, marked, percent
from .grid import Grid, put

_CELLS = ("table-cell", "covered-table-cell")
_AROUND = re.compile(r"(\D*?)([.,]?\d(?:[\d.,'/\s]*\d)?(?:[eE][-+]?\d+)?)(.*)", re.DOTALL)


def read_open_document(archive: Archive) -> list[Grid]:
    archive.reserve("content.xml")
    content = _Content(archive)
    archive.stream("content.xml", content)
    return content.grids


class _Content(Handler):
    def __init__(self, archive: Archive) -> None:
        super().__init__()
        self.grids: list[Grid] = []
        self._budget = archive.budget
        self._style, self._hidden_styles = "", set[str]()
        self._shows_numbers = False
        self._row: list[Any] = []
        self._cell: Attributes = {}
        self._number, self._repeats, self._column = 1, 1, 0
        # Comments, drawings and the caches of links have texts and tables of their own.
        self.ignored = ("annotation", "frame", "custom-shape", "shapes", "g", "dde-links")
        self.ignored += ("tracked-changes",)
        self.starts = {
            "style": self._start_style,
            "table-properties": self._table_properties,
            "table": self._start_table,
            "table-row": self._start_row,
            **dict.fromkeys(_CELLS, self._start_cell),
        }
        self.ends = {
            "table-row": self._end_row,
            **dict.fromkeys(_CELLS, self._end_cell),
            **dict.fromkeys(("p", "s", "tab", "line-break"), lambda: self.texts.append(" ")),
        }

    def _start_style(self, attributes: Attributes) -> None:
        self._style = attributes.get("name", "")

    def _table_properties(self, attributes: Attributes) -> None:
        if attributes.get("display") == "false":
            self._budget.spend("entries")
            self._hidden_styles.add(self._style)

    def _start_table(self, attributes: Attributes) -> None:
        hidden = attributes.get("style-name") in self._hidden_styles
        self.grids.append(Grid(attributes.get("name", ""), hidden, self._budget))
        self._number = 1

    def _start_row(self, attributes: Attributes) -> None:
        self._repeats, self._column = _count(attributes, "number-rows-repeated"), 0

    def _end_row(self) -> None:
        self.grids[-1].add(self._number, self._row, self._repeats)
        self._number, self._row = self._number + self._repeats, []

    def _start_cell(self, attributes: Attributes) -> None:
        self._cell = attributes
        self.texts.clear()

    def _end_cell(self) -> None:
        attributes, column = self._cell, self._column
        repeats = _count(attributes, "number-columns-repeated")
        self._column += repeats
        cell = self._value(column, "".join(self.texts))
        if cell == "":
            return
        put(self._row, column, cell, repeats)
        if down := _count(attributes, "number-rows-spanned") - 1:
            self.grids[-1].merge(self._number, column, self._number + down)

    def _value(self, column: int, padded: str) -> Any:
        attributes, text = self._cell, padded.strip()
        kind = attributes.get("value-type")
        if kind == "date" and "date-value" in attributes:
            return _date(attributes["date-value"], text)
        if kind not in ("float", "percentage", "currency") or "value" not in attributes:
            return text or attributes.get("string-value") or attributes.get("boolean-value", "")
        value = float(attributes["value"])
        if not math.isfinite(value) or (text.startswith(("#", "Err:")) and text.strip("#")):
            return text
        if kind == "percentage":
            value, text = percent(value), text + "%" * (text[-1:].isdigit()) or "0%"
        # Some programs write no number's text; where the others have one, a format hides zeros.
        if text:
            self._shows_numbers = True
        elif padded and value == 0 and self._shows_numbers:
            return self.grids[-1].formatted(column, value, ("", "", True))
        # An accountant's zero is a dash that is padded to the column's width.
        accounting = "- " in padded[:-1] and not text.strip("-$€£ ")
        if accounting or (not text.strip("-0123456789.,#") and text != "-"):
            return value
        return self.grids[-1].formatted(column, value, _shown(value, text))


def _count(attributes: Attributes, name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1


def _shown(value: float, text: str) -> Shown:
    found = _AROUND.fullmatch(text[:200])
    if not found:
        return text, "", True
    before, digits, after = found[1].strip(), found[2], found[3].strip(" )")
    # A limit that is shown as <0.0 has only been rounded.
    if re.search("[<>≤≥]", before) and digits.strip("0.,") and not _same_digits(digits, value):
        return text, "", True
    return marked(before, value, after)


def _same_digits(shown: str, value: float) -> bool:
    """Whichever marks the sheet's language has for decimals and thousands."""
    readings = (re.sub(rf"[^\deE+\-{mark}]", "", shown).replace(",", ".") for mark in ".,")
    return any(each.count(".") < 2 and float(each) == abs(value) for each in readings)


def _date(stated: str, text: str) -> DateText:
    try:
        moment = datetime.fromisoformat(stated[:19].rstrip("Z"))
    except ValueError:
        return DateText(stated.replace("T", " "))
    words = re.findall(r"\d+|[^\W\d]+", text[:60])
    numbers = {int(word) for word in words if word.isdecimal()}
    if len(words) != 2 or ":" in text:
        return date_text(moment, "")
    by_day = moment.day in numbers and numbers <= {moment.day, moment.month}
    return date_text(moment, "dm" if by_day else "my")

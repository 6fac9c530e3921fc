"""What a number means under its format: a date, a percentage, a detection limit or a word.

The number itself is never rounded as the format would round it.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from ..cells import DateText
from ..numbers import plain_text

# The cell, the unit shown after it, and whether the cell stands for quite another number.
Shown = tuple[Any, str, bool]

# Excel's own formats that matter here; the others show a number as it is.
BUILT_IN = {
    **{str(code): "ymd" for code in (14, 15, 22, *range(27, 37), *range(50, 59), *range(71, 82))},
    **{str(code): "h:mm" for code in (*range(18, 22), 45, 46, 47)},
    **dict.fromkeys(("9", "10"), "0%"),
    **dict.fromkeys(("16", "56"), "d-m"),
    "17": "m-y",
}
_PIECE = re.compile(r'"[^"]*"?|\[[^\]]*\]?|[\\_*].|general|e[-+]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<[=>]?|>=?|=) *([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?) *\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_LIMIT = re.compile("[<>≤≥]")
_UNDETECTED = re.compile(r"n\.?d\.? ?\(?", re.IGNORECASE)
_FLAG = re.compile("UJ?|J")
_HEMISPHERE = re.compile("[°º] ?[SW]|[SW][°º]")


def marked(before: str, value: float, after: str) -> Shown:
    """A number between two texts, which are kept if they change its meaning."""
    if not (before or after):
        return value, "", False
    size = plain_text(abs(value))
    if limit := _LIMIT.search(before):
        return limit[0] + size + "%" * (after == "%"), "", False
    if _UNDETECTED.fullmatch(before):
        return "<" + size, "", False
    if _FLAG.fullmatch(after):
        return f"{size} {after}", "", False
    if value > 0 and _HEMISPHERE.fullmatch(before + after):
        return before + size + after, "", False
    return (plain_text(value) + "%", "", False) if after == "%" else (value, after, False)


def percent(value: float) -> float:
    return float(f"{100 * value:.15g}")


def date_text(moment: datetime, parts: str) -> DateText:
    """`parts` are those shown: dm for the day and the month, my for the month and the year."""
    text = DateText(str(moment).removesuffix(" 00:00:00"))
    if parts == "dm" or (parts == "my" and moment.day == 1):
        other = moment.day if parts == "dm" else moment.year % 100
        text.pair = (min(moment.month, other), max(moment.month, other))
    return text


@dataclass(frozen=True)
class _Section:
    """`before` is the whole text of a section that shows no digits of the number."""

    kind: str = "number"
    before: str = ""
    after: str = ""
    # Those of a date, in alphabetical order.
    parts: str = ""


class NumberFormat:
    """An Excel format: up to three sections for numbers, chosen by sign or by conditions."""

    def __init__(self, code: str, epoch: datetime) -> None:
        groups: list[list[str]] = [[]]
        for piece in _PIECE.findall(code[:1000]):
            if piece == ";":
                groups.append([])
            else:
                groups[-1].append(piece)
        groups = groups[:3]
        if len(groups) > 1 and "@" in groups[-1]:
            groups.pop()
        by_sign = [[], [(operator.ge, 0.0)], [(operator.gt, 0.0), (operator.lt, 0.0)]]
        usual = iter(by_sign[len(groups) - 1])
        self._epoch = epoch
        self._sections: list[tuple[Callable[[float, float], bool], float, _Section]] = []
        for pieces in groups:
            test, bound = next(usual, (operator.ge, -float("inf")))
            for found in filter(None, map(_CONDITION.fullmatch, pieces)):
                test, bound = _COMPARISONS[found[1]], float(found[2].replace(",", "."))
            self._sections.append((test, bound, _section(pieces)))
        # A format that shows nothing of any number hides a column, and does not empty it.
        self.plain = {section for *_, section in self._sections} in (
            {_Section()},
            {_Section("text")},
        )

    def show(self, value: float) -> Shown:
        section = next(
            (each for test, bound, each in self._sections if test(value, bound)), _Section()
        )
        if section.kind == "text":
            return section.before, "", True
        if section.kind == "angle":
            return marked("", value * 24, section.after)
        if section.kind == "date" and 0 <= value < 2e6:
            moment = self._epoch + timedelta(seconds=round(value * 86400))
            return str(moment.time()) if value < 1 else date_text(moment, section.parts), "", False
        value = percent(value) if section.kind == "percent" else value
        return marked(section.before, value, section.after)

    def serial(self, moment: datetime) -> float:
        return (moment - self._epoch) / timedelta(days=1)


def _section(pieces: list[str]) -> _Section:
    codes = [piece.lower() if piece[0] not in '"\\_*[' else "" for piece in pieces]
    literals = [_literal(piece) for piece in pieces]
    digits = [at for at, code in enumerate(codes) if code in ("0", "#", "?", "@", "general")]
    bare = "".join(codes).replace("general", "0")
    elapsed = "".join(piece[1] for piece in pieces if re.fullmatch(r"(?i)\[[hms]+\]", piece))
    parts = "".join(sorted(set(bare + elapsed.lower()) & set("dmyhs")))
    text = "".join(literals).strip()
    # Only a time's seconds have decimals. Beside other digits, the letters are a unit's.
    if parts and not re.search("[0#?]", re.sub(r"s[^.,]?[.,]0+", "", bare)):
        if "°" in text and "h" in parts:
            # Degrees, minutes and seconds, typed as a time.
            return _Section("angle", after="°" + text[-1] if text[-1] in "SW" else "")
        if not _LIMIT.match(text):
            return _Section("date", parts=parts)
    if not digits:
        # An accountant's zero is a dash that is padded to the column's width.
        padded = any(piece[0] in "*_" for piece in pieces) and not text.strip("-–$€£ ")
        return _Section() if padded else _Section("text", text)
    # In <0.5 without quotation marks, the 0 only happens to be a digit's place.
    if _LIMIT.match(text) and re.search(r"0[.,]0*[1-9]|[1-9]0", bare):
        return _Section("text", text)
    before = "".join(literals[: digits[0]]).strip()
    after = "".join(literals[digits[-1] + 1 :]).strip(" ,.)")
    # Only what has a letter or a sign can be a unit or a mark.
    before, after = (each if re.search(r"[^-–+$€£(. ]", each) else "" for each in (before, after))
    return _Section("percent", before, "%") if "%" in codes else _Section("number", before, after)


def _literal(piece: str) -> str:
    if piece[0] in "[_*":
        return ""
    return piece[1:] if piece[0] == "\\" else piece.strip('"')

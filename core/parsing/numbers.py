"""Reads a column of numbers as laboratories and spreadsheets write them."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import bdtrc

from ..runtime import InputError, examples, figure, tr

BELOW_LIMIT_SHARES = (0.5, 1.0, math.nan)
SUSPECT_CODES = (-9.0, -99.0, -999.0, -9999.0, -99999.0, -32768.0, 9999.0, 99999.0)
# Beyond this a number is a raster's no-data marker or a slip, and its square would overflow.
_LARGEST = 1e37
_MISSING = re.compile(
    r"|[-.?*/]+|[+-]?(nan|inf|infinity|∞)|null|none|missing|nodata"
    r"|n[./]? ?[abdms]\.?|#.*[!?]|#n/[adv]"
)
# A non-detect that does not state its limit, and those that do, as in 0.5 U and ND (0.5).
_WORDS = r"nd|b\.?[dq]\.?l\.?|bl[dq]|not? ?-?detect(?:ed)?|non ?-?detect|undetected"
_UNDETECTED = re.compile(
    rf"{_WORDS}|n\. ?n\.|<? ?(?:l?lo[dqr]|[mi]?dl|m?rl|p?ql|l\.?[dq]\.?|d\.l\.)|<(?:[bdnr]g|nwg)"
)
_STATED_LIMIT = re.compile(
    rf"<? ?([\d.,]+(?:e-?\d+)?) ?(?:uj?|nd)|(?:{_WORDS}) ?[(<] ?<?([\d.,]+) ?\)?"
)
# A laboratory's flags: U is a non-detect, and J, E, D, B and the like qualify a measurement. They
# are capitals, which the h of "2 h" is not.
QUALIFIERS = r"[UJEDBHNPQX*]{1,3}[+-]?"
FLAGGED = re.compile(rf"(.*\d) ?(?:({QUALIFIERS}|j)|\(({QUALIFIERS})\))")
_PLAIN_LINE = re.compile(r"^(?:-?[0-9]{1,30}(?:\.[0-9]{1,30})?)?\n", re.MULTILINE)
_SIGNS = str.maketrans({**dict.fromkeys("−–—‐‑", "-"), "’": "'", "≤": "<", "≥": ">"})


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}([ '{grouping}])(?:[0-9]{{2}}\1)*[0-9]{{3}}(?:\1[0-9]{{3}})*"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:e[+-]?[0-9]+)?"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


@dataclass(frozen=True, eq=False)
class Column:
    """`values` is NaN where there is none to use. The masks say what each entry was."""

    values: np.ndarray
    missing: np.ndarray
    coded: np.ndarray
    unreadable: np.ndarray
    below: np.ndarray
    above: np.ndarray
    # Such as ND: missing, unless a limit is found for it.
    undetected: np.ndarray
    # A measurement with a flag, such as 4029 D.
    qualified: np.ndarray
    # How text was read: ".", ",", "mixed", "assumed" (a point, though it could group), or "".
    # In a sheet also "like ." and "like ,": as its other columns are.
    convention: str = ""

    def limited(self, rows: np.ndarray, limits: np.ndarray | float) -> Column:
        """With these rows below these limits."""
        return replace(
            self,
            values=np.where(rows, limits, self.values),
            missing=self.missing & ~rows,
            below=self.below | rows,
            undetected=self.undetected & ~rows,
        )


def read_numbers(
    entries: Sequence[object], name: str = "", *, decimal: str | None = None
) -> Column:
    """Read numbers, texts and None. `<x` and `>x` have the value x.

    The decimal separator is decided for the whole column, unless `decimal` gives it.
    """
    below, above, unreadable, undetected, qualified, coded = np.zeros((6, len(entries)), dtype=bool)
    convention = ""
    if isinstance(entries, np.ndarray) or set(map(type, entries)) <= {float, int, type(None)}:
        values = np.array(entries, dtype=float)
    elif decimal != "," and (written := _as_programs_write(entries)):
        values = np.array([float(each or "nan") for each in written.split("\n")[:-1]])
        convention = decimal or "." * ("." in written)
    else:
        texts = {entry: _cleaned(entry) for entry in set(entries) if isinstance(entry, str)}
        readings, convention = _read_texts({each[1] for each in texts.values()}, name, decimal)
        plain: dict[object, float] = {
            entry: readings[body]
            for entry, (sign, body, flagged) in texts.items()
            if not (sign or flagged) and body in readings
        }
        values = np.array([plain.get(entry, math.nan) for entry in entries], dtype=float)
        for row in np.flatnonzero(np.isnan(values)).tolist():
            entry = entries[row]
            if isinstance(entry, str):
                sign, body, flagged = texts[entry]
                if body in readings:
                    values[row], below[row], above[row] = readings[body], sign == "<", sign == ">"
                    qualified[row] = flagged and not sign
                elif _UNDETECTED.fullmatch(sign + body):
                    undetected[row] = True
                else:
                    unreadable[row] = bool(sign) or not _MISSING.fullmatch(body)
            elif isinstance(entry, (int, float)):
                values[row] = entry
            else:
                unreadable[row] = entry is not None
    values[~(np.abs(values) < _LARGEST)] = np.nan
    missing = np.isnan(values) & ~unreadable
    below, above = below & ~missing, above & ~missing
    return Column(
        values, missing, coded, unreadable, below, above, undetected, qualified, convention
    )


def without_code(column: Column, nodata: float | None) -> Column:
    if nodata is None:
        return column
    # A code kept in single precision comes back rounded.
    single = float(np.float32(nodata)) if abs(nodata) < _LARGEST else nodata
    coded = np.isin(column.values, (nodata, single)) & ~column.below & ~column.above
    return replace(column, values=np.where(coded, np.nan, column.values), coded=coded)


def suspect_codes(values: np.ndarray) -> list[float]:
    """The usual missing-value codes that stand far from the other values."""
    rest = values[~np.isin(values, SUSPECT_CODES) & np.isfinite(values)]
    if not len(rest):
        return []
    low, high = rest.min(), rest.max()
    return [
        code
        for code in SUSPECT_CODES
        if (values == code).any()
        and (code < 0 <= low or max(low - code, code - high) > (high - low) / 2)
    ]


def laboratory_codes(values: np.ndarray, censored: bool = False) -> tuple[bool, bool]:
    """Whether the negative values look like codes, and whether the zeros do.

    Measurements run on through zero. Codes are heaped on a few values, or stand apart from
    positive values that begin abruptly. Where some values are `censored` by a detection limit,
    the laboratory cannot have measured a zero.
    """
    positive, negative, zeros = values[values > 0], values[values < 0], int((values == 0).sum())
    levels, counts = np.unique(positive, return_counts=True)
    if len(levels) < 8:
        return False, censored and zeros > 0
    # As wide as the empty stretch between zero and the lowest value.
    next_stretch = counts[levels < 2 * levels[0]]
    abrupt = len(next_stretch) >= 4 and next_stretch.sum() >= 20
    remote = len(next_stretch) >= 8 and 2 * levels[0] > np.median(positive)
    codes, coded = len(np.unique(negative)), False
    if codes:
        # The chance of so many, if each negative value were as common as the five lowest others.
        chance = bdtrc(len(negative) - 1, len(negative) + counts[:5].sum(), codes / (codes + 5))
        heaped = chance < 0.001 and 2 * codes <= min(len(negative), len(levels))
        coded = heaped or (codes <= 3 and (remote or (abrupt and len(negative) >= 3 * codes)))
    apart = (remote or (abrupt and zeros >= 3)) and not codes
    return bool(coded), bool(zeros and (censored or coded or apart))


def parse_list(text: str) -> tuple[float, ...]:
    """Read numbers parted by spaces or semicolons, with decimal points or commas."""
    tokens = [token.rstrip(",") for token in re.findall(r"[^;\s]+", text)]
    remedy = tr("Part the numbers with spaces or semicolons, and use a decimal point.")
    try:
        column = read_numbers(tokens, decimal=None if any("," in each for each in tokens) else ".")
    except InputError as error:
        raise InputError(
            tr("The list '{text}' is ambiguous.").format(text=text[:60]), remedy
        ) from error
    for row in np.flatnonzero(np.isnan(column.values) | column.below | column.above):
        raise InputError(tr("'{text}' is not a number.").format(text=tokens[row][:40]), remedy)
    return tuple(column.values.tolist())


def plain_text(value: float) -> str:
    """The number in full, and never as 1.022, which could be read as a thousand and more."""
    text = repr(float(value)).removesuffix(".0")
    return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def _as_programs_write(entries: Sequence[Any]) -> str:
    """The entries, a line each, if all are plain texts whose points are clearly decimal."""
    if not set(map(type, entries)) <= {str, type(None)}:
        return ""
    text = "".join(f"{each or ''}\n" for each in entries)
    plain = text.count("\n") == len(entries) and not _PLAIN_LINE.sub("", text)
    return text if plain and ("." not in text or re.search(r"\.(\d\d?|\d{4,})\n", text)) else ""


def _cleaned(text: str) -> tuple[str, str, bool]:
    """Any < or >, the rest in plain characters, and whether it had a flag."""
    if len(text) < 30 and text.isascii() and text.replace(".", "").replace(",", "").isdigit():
        return "", text, False
    # Only spaces and full-width forms are folded: ² must not become a digit 2.
    plain = (
        text[:200]
        if text.isascii()
        else "".join(
            unicodedata.normalize("NFKC", letter) if "！" <= letter <= "～" else letter
            for letter in text[:200]
            if unicodedata.category(letter) != "Cf"
        )
    )
    plain = " ".join(plain.translate(_SIGNS).split()).strip("'\" ")
    if flagged := FLAGGED.fullmatch(plain):
        flag = flagged[2] or flagged[3]
        plain = flagged[1] + "u" * ("U" in flag or flag == "ND")
    body = plain.lower().removesuffix("%").strip()
    if stated := _STATED_LIMIT.fullmatch(body):
        body = "<" + (stated[1] or stated[2])
    sign = body[:1] if body[:1] in ("<", ">") else ""
    body = body[1:].lstrip("= ") if sign else body
    return sign, re.sub(r"^([+-]) ", r"\1", body) + ("…" if len(text) > 200 else ""), bool(flagged)


def _reading(text: str, decimal: str) -> float | None:
    digits = text.replace(decimal, "", 1)
    if digits.isascii() and digits.isdigit():
        return float(text.replace(",", "."))
    if not _PATTERNS[decimal].fullmatch(text):
        return None
    return float(re.sub(rf"[^0-9e+\-{decimal}]", "", text).replace(",", "."))


def _read_texts(texts: set[str], name: str, decimal: str | None) -> tuple[dict[str, float], str]:
    point, comma = (
        {text: value for text in texts if (value := _reading(text, mark)) is not None}
        for mark in ".,"
    )
    if decimal:
        return (point if decimal == "." else comma), decimal
    only_point, only_comma = point.keys() - comma.keys(), comma.keys() - point.keys()
    doubtful = sorted(text for text in point.keys() & comma.keys() if point[text] != comma[text])
    if bool(only_point) != bool(only_comma):
        readings, mark = (point, ".") if only_point else (comma, ",")
        # 3,125 among such as 4.25 is more likely a slip of the decimal mark than three thousand.
        largest = max(abs(readings[text]) for text in readings.keys() - set(doubtful))
        grouped = [abs(readings[text]) for text in doubtful if mark not in text]
        if min(grouped, default=0) <= 20 * largest:
            return readings, mark
    if not doubtful:
        return {**point, **comma}, "mixed" if only_point else ""
    # Three decimals throughout is how programs write; thousands would leave some plain numbers.
    if (
        not only_point | only_comma
        and len(doubtful) == len(point)
        and all("." in text for text in doubtful)
    ):
        return point, "assumed"
    raise InputError(
        tr(
            "The numbers in '{field}' are ambiguous: '{text}' can mean {first} or {second}, and "
            "the other values ({others}) do not settle it."
        ).format(
            field=name,
            text=doubtful[0],
            first=figure(point[doubtful[0]], 12),
            second=figure(comma[doubtful[0]], 12),
            others=examples(
                [
                    f"'{text}'"
                    for text in sorted(only_point)[:2] + sorted(only_comma)[:2] + doubtful[1:3]
                ]
            ),
        ),
        tr("Set 'Decimal separator' among the advanced parameters, or rewrite the column."),
    )

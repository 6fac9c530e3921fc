"""Times as people write them: dates in any usual order, years, seasons or plain numbers."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from ..runtime import InputError, Note, figure, tr, translatable, warning

DAYS, YEARS = translatable("days"), translatable("years")
_EPOCH, _DAY = datetime(1970, 1, 1), timedelta(1)
# How their names begin in English, Portuguese, Spanish, French, German and Dutch.
_MONTHS = (
    *("jan|ene", "fe[bv]", "ma[ae]?r|mrt", "a[pbv]r", "ma[iy]|mei", "jui?n", "jui?l", "a[ugo]"),
    *("se[pt]", "o[cku]t", "nov", "d[ei][cz]"),
)
_CLOCK = re.compile(r"[ t,]+(\d\d?):(\d\d)(?::(\d\d))?[.\d]* ?([ap]m)?(?:z|[+-][\d:]+)?$")
# No date begins with a time of day, nor is one a year alone, as after the comma of May 3, 2024.
_BETWEEN_DATES = r",(?!\s*(?:\d\d?:|\d{4}\s*(?:,|$|\s\d\d?:)))", r"\s+(?!\s|\d\d?:|[aApP][mM]\b)"
_NUMBER, _SEASON = re.compile(r"-?\d+([.,]\d+)?"), re.compile(r"(\d{4})[/-](\d\d|\d{4})")


@dataclass(frozen=True, eq=False)
class Times:
    """`values` count `DAYS` from 1970 or `YEARS`, or have no `unit`; NaN where none was read.

    Each of `spans` is a first and a last time, and the one by which all between them are dated.
    """

    values: np.ndarray
    unit: str = ""
    month_first: bool = False
    notes: tuple[Note, ...] = ()
    spans: tuple[tuple[float, float, float], ...] = ()

    def take(self, rows: Any) -> Times:
        return replace(self, values=self.values[rows])

    @property
    def distinct(self) -> Times:
        return replace(self, values=np.unique(self.values))

    @property
    def labels(self) -> list[Any]:
        """Dates as ISO text, and other times as numbers."""
        if self.unit != DAYS:
            return self.values.tolist()
        return [str(each).removesuffix(" 00:00:00") for each in self.moments]

    @property
    def names(self) -> list[str]:
        return [each if isinstance(each, str) else figure(each, 12) for each in self.labels]

    @property
    def moments(self) -> list[datetime]:
        """None for plain numbers."""
        values = self.values.tolist() * bool(self.unit)
        if self.unit == YEARS:
            return [datetime(int(each), 1, 1) + each % 1 * 365 * _DAY for each in values]
        return [_EPOCH + timedelta(seconds=round(each * 86_400)) for each in values]

    def by_day(self, sites: np.ndarray) -> Times:
        """Without the time of day, unless one of the `sites` is visited twice in a day.

        A field logger stamps every sample, which would make each one a survey of its own.
        """
        days = np.floor(self.values)
        visits = {len(np.unique(np.c_[sites, each], axis=0)) for each in (self.values, days)}
        if self.unit != DAYS or len(visits) > 1 or (days == self.values).all():
            return self
        spans = ((each, np.nextafter(each + 1, each), each) for each in np.unique(days).tolist())
        return replace(self, values=days, spans=(*self.spans, *spans))

    def read(self, entries: Any) -> Times:
        """Further times, such as those to be mapped, which must be written as these are."""
        if isinstance(entries, str):
            entries = self._split(entries)
        found = read_times([entries] if np.isscalar(entries) else entries, self)
        if np.isnan(found.values).any() or not len(found.values) or found.unit != self.unit:
            raise InputError(
                tr("Some times are unreadable, or of another kind than those of the samples."),
                tr("Write them as in {example}, parted by semicolons.").format(
                    example=self.take([0]).names[0]
                ),
            )
        values = found.values.copy()
        for first, last, date in self.spans:
            values[(first <= values) & (values <= last)] = date
        return replace(found, values=values)

    def _split(self, text: str) -> list[str]:
        """A semicolon, a comma or a space parts times, unless it is inside one."""
        parts = [text]
        for pattern in (";", *(_BETWEEN_DATES if self.unit == DAYS else (r"\s+", ","))):
            alone = len(parts) == 1 and ";" not in text
            pieces = ([e] if self._is_one(e, alone) else re.split(pattern, e) for e in parts)
            parts = [bare for own in pieces for each in own if (bare := each.strip(" ,"))]
        return parts

    def _is_one(self, text: str, alone: bool) -> bool:
        """0,10 `alone` is two times, unless one tenth was surveyed."""
        if self.unit == DAYS:
            found = [_day(_plain(text), first) for first in (False, True)]
            return ";" not in text and bool(np.isfinite(found).any())
        if not re.fullmatch(r"-?\d+,\d{1,3}", text):
            return False
        return not alone or self.unit == YEARS or float(text.replace(",", ".")) in self.values


def read_times(entries: Iterable[Any], like: Times | None = None) -> Times:
    """One column. The order of day and month is that of all its entries, or else of `like`."""
    if isinstance(entries, Times):
        return entries
    texts, rows = np.unique([_plain(each) for each in entries], return_inverse=True)
    numbers = np.array([_number(each, texts) for each in texts.tolist()])
    orders = np.array([[_day(each, first) for each in texts.tolist()] for first in (False, True)])
    counts = np.isfinite(orders[:, rows]).sum(axis=1)
    if counts.max() < np.isfinite(numbers[rows]).sum() or (like and like.unit != DAYS):
        known = numbers[np.isfinite(numbers)]
        years = len(known) and known.min() >= 1800 and known.max() <= 2200
        return Times(numbers[rows], YEARS * bool(years and not (like and not like.unit)))
    # No dates are taken for numbers, such as 20240517, unless all of them can be.
    first, notes = bool(counts[1] > counts[0]), list[Note]()
    unsure = np.isfinite(orders).all(axis=0) & (orders[0] != orders[1])
    if counts[0] == counts[1] and like:
        first = like.month_first
    elif counts[0] == counts[1] and (shown := [e for e in texts[unsure] if "." not in e]):
        text = tr(
            "Dates such as {date} are read with the day before the month. If that is wrong, write "
            "them as in 2024-05-17."
        )
        notes.append(warning(text.format(date=shown[0])))
    return Times(orders[int(first), rows], DAYS, first, tuple(notes))


def _plain(entry: Any) -> str:
    text = unicodedata.normalize("NFKD", str(entry).replace("–", "-"))
    return text.encode("ascii", "ignore").decode().lower().strip().removesuffix(".0")


def _number(text: str, column: np.ndarray) -> float:
    """A season such as 2023/24 is its first year, where 2011-12 cannot be a month."""
    if _SEASON.fullmatch(text):
        pairs = (found.groups() for found in map(_SEASON.fullmatch, column) if found)
        return int(text[:4]) if all((int(b) - int(a)) % 100 == 1 for a, b in pairs) else np.nan
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else np.nan


def _day(text: str, month_first: bool) -> float:
    """Since 1970. A month without a day is its first."""
    time = [0, 0, 0]
    if clock := _CLOCK.search(text):
        time, text = [int(each or 0) for each in clock.groups()[:3]], text[: clock.start()]
        time[0] = time[0] % 12 + 12 * (clock[4] == "pm") if clock[4] else time[0]
    parts = re.findall(r"\d+", re.sub(r"^((?:19|20)\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", text))
    named = [str(n) for n, each in enumerate(_MONTHS, 1) if re.search(f"(?<![a-z])({each})", text)]
    words = re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|\b(de|of)\b|[^a-z]+", " ", text).split()
    if len(words) != len(named) or len(named) > 1 or (_NUMBER.fullmatch(text) and len(text) != 8):
        return np.nan
    if not parts or len(parts + named) not in (2, 3):
        return np.nan
    year_first = len(parts[0]) == 4
    year = parts.pop(0 if year_first else -1)
    if len(year) != 4 and (len(year) != 2 or len(parts + named) < 2):
        return np.nan
    month, day = [*named, *parts[:: 1 if year_first or month_first else -1], "1"][:2]
    century = 0 if len(year) == 4 else 2000 if year < "60" else 1900
    try:
        return (datetime(century + int(year), int(month), int(day), *time) - _EPOCH) / _DAY  # type: ignore[arg-type]
    except (ValueError, OverflowError):
        return np.nan

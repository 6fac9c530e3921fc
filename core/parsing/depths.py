"""The depths of a table's rows, in centimetres, whatever their unit and spelling."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..runtime import InputError, Note, examples, tr, warning
from .labels import clean_label
from .roles import DEPTH, depth_end, role_named
from .table import Sheet
from .units import CENTIMETRES, LENGTH_WORDS, length_unit

_NUMBER, _UNIT = r"([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))", rf"""({LENGTH_WORDS}|["'″′”])?\.?"""
# A wavy boundary, such as 35/45, has two depths.
_DEPTH = rf"{_NUMBER}(?:/{_NUMBER})? ?\+? ?{_UNIT}"
_ENTRY = re.compile(rf"(>=?|≥)? ?{_DEPTH}(?: ?(?:-|to|a|à|bis|tot|_|\.\.+) ?(?:{_DEPTH})?)? ?\+?")
# Words around a depth that add nothing, as in "de 0 a 20 cm" and "0-0.5 m-mv".
_ASIDE = re.compile(r"^(from|de|desde|von|van) | ?(-mv|\bbg[sl]|u\. ?gok)$")
_DASHES = str.maketrans(dict.fromkeys("−–—‐‑", "-"))
_NO_DEPTH = re.compile(r"|[-+?.]+|n/?a|nan|null|none")
_MONTHS = (
    "jan|ene feb|fev|fév mar|mrz|mär|mrt apr|abr|avr may|mai|mei jun|juin jul|juil aug|ago|aoû"
)
_MONTHS += " sep|set oct|out|okt nov dec|dez|dic|déc"
DEEPEST = 10_000.0
# Judgement: more depths than these are horizons as they came, and no design's fixed layers.
MOST_LAYERS = 12
_CODES = (999, 9999)


@dataclass(frozen=True, eq=False)
class Intervals:
    """In centimetres. An unreadable row has no `top`, and an open one no `bottom`.

    `has_unit` marks those whose unit is stated, and not just taken to be centimetres.
    """

    top: np.ndarray
    bottom: np.ndarray
    has_unit: np.ndarray
    # What they were read as.
    unit: str = "cm"
    notes: tuple[Note, ...] = ()


def depth_columns(sheet: Sheet) -> tuple[str, str]:
    """Those of the top and the bottom. The first may hold whole intervals, and either be empty."""
    named = [name for name in sheet.columns if role_named(name) in ("", DEPTH)]
    # A number under any other name is no depth, and need not be looked at.
    named = [name for name in named if role_named(name) or _has_text(sheet.columns[name])]
    found = [name for name in named if sheet.role(name) == DEPTH]
    tops, bottoms, whole = ([e for e in found if depth_end(e) == end] for end in (0, 1, None))
    if tops and bottoms:
        read = read_intervals(sheet, tops[0], bottoms[0])
        # The lower and upper limits of an estimate are the other way round.
        if np.mean(np.abs(read.top) > np.abs(read.bottom)) < 0.9:
            return tops[0], bottoms[0]
        tops = bottoms = []
    best = max(
        (*whole, *tops, *bottoms),
        key=lambda name: np.isfinite(read_intervals(sheet, name).bottom).sum(),
        default="",
    )
    return best, ""


def _has_text(entries: Any) -> bool:
    return any(isinstance(each, str) and not each[:-1].isalpha() for each in entries[:20])


def read_intervals(sheet: Sheet, top: str, bottom: str = "", unit: str = "") -> Intervals:
    """Without `bottom`, `top` may hold whole intervals. A `unit` overrules what the table says."""
    names = [sheet.require(name) for name in (top, bottom) if name]
    own = [length_unit(sheet.unit(name)) or length_unit(name) for name in names]
    tops, notes = _without_dates(sheet.entries(top), names[0])
    if not bottom:
        # Alone, 0/30 is an interval and no wavy boundary.
        tops = [e.replace("/", "-") if isinstance(e, str) and "-" not in e else e for e in tops]
    pairs = list(zip(tops, sheet.entries(bottom) if bottom else [None] * len(tops)))
    if len(several := sheet.units_beside(names[0])) > 1:
        text = tr("The values of '{field}' are in several units: {units}.")
        notes.append(warning(text.format(field=names[0], units=examples(several))))
    usual = own[0] or own[-1], own[-1] or own[0]
    read = {pair: _row(*pair, usual, unit) for pair in set(pairs)}
    table = np.array([read[pair][:2] for pair in pairs], dtype=float).reshape(-1, 2)
    # Single precision turns 10 into 10.0000001.
    table = np.where(np.abs(table) > DEEPEST, np.nan, table).round(3)
    stated = sorted({each[2] for each in read.values()} - {""})
    if unit and stated and stated != [unit]:
        text = tr("The depths in '{field}' are read as {unit}, though the table says {stated}.")
        notes.append(warning(text.format(field=names[0], unit=unit, stated=examples(stated))))
    elif converted := [each for each in ([unit] if unit else stated) if each != "cm"]:
        text = tr("The depths in '{field}' are converted from {unit} to cm.")
        notes.append(Note(text.format(field=names[0], unit=examples(converted))))
    has_unit = np.array([bool(unit or read[pair][2]) for pair in pairs], dtype=bool)
    return Intervals(
        table[:, 0], table[:, 1], has_unit, unit or ", ".join(stated) or "cm", tuple(notes)
    )


def require_intervals(found: Intervals, entries: list[Any]) -> None:
    if np.isnan(found.bottom - found.top).all():
        shown = list(dict.fromkeys(f"'{str(each)[:30]}'" for each in entries[:200]))
        raise InputError(
            tr("The depths cannot be read as intervals: they include {values}.").format(
                values=examples(shown, 3)
            ),
            tr("Choose fields for both the top and the bottom, or one with text such as 0-30 cm."),
        )


def _row(upper: Any, lower: Any, usual: tuple[str, str], given: str) -> tuple[float, float, str]:
    top, bottom, unit = _entry(upper, usual[0], given)
    if lower is not None and not _NO_DEPTH.fullmatch(str(lower).strip().lower()):
        first, second, own = _entry(lower, usual[1], given)
        if math.isnan(first) and not _is_code(lower):
            return math.nan, math.nan, unit
        bottom, unit = first if math.isnan(second) else second, unit or own
    return top, bottom, unit


def _is_code(entry: Any) -> bool:
    return clean_label(entry).lstrip("-") in map(str, _CODES)


def _entry(entry: Any, usual: str = "", given: str = "") -> tuple[float, float, str]:
    """One depth or two, and their stated unit."""
    text = f"{entry:.6f}" if isinstance(entry, float) else str(entry)[:60]
    match = _ENTRY.fullmatch(_ASIDE.sub("", " ".join(text.translate(_DASHES).lower().split())))
    if match is None:
        return math.nan, math.nan, ""
    upper, lower = match.groups()[1:4], match.groups()[4:]
    units = [length_unit(a[2] or b[2] or "") or usual for a, b in ((upper, lower), (lower, upper))]

    def depth(written: tuple[str | None, ...], unit: str) -> float:
        sizes = [float(each.replace(",", ".")) for each in written[:2] if each]
        if not sizes or abs(sizes[0]) in _CODES:
            return math.nan
        return sum(sizes) / len(sizes) * CENTIMETRES[given or unit or "cm"]

    return depth(upper, units[0]), depth(lower, units[1]), units[0]


def _without_dates(entries: list[Any], name: str) -> tuple[list[Any], list[Note]]:
    """A spreadsheet turns 5-10 into 5 October, and 10-20 into October 2020."""
    texts = [each for each in dict.fromkeys(entries) if isinstance(each, str)]
    dates = {each: pairs for each in texts if (pairs := _as_typed(each))}
    if not dates:
        return entries, []
    edges = [int(n) for each in texts if each not in dates for n in re.findall(r"\d+", each)]
    edges += [edge for pairs in dates.values() if len(pairs) == 1 for edge in pairs[0]]
    typed = {
        each: "{}-{}".format(*max(pairs, key=lambda pair: sum(edge in edges for edge in pair)))
        for each, pairs in dates.items()
    }
    text = tr(
        "A spreadsheet has turned depths in '{field}' into dates. They are read back as: {pairs}. "
        "Check them, and format that column as text."
    )
    shown = examples([f"{date} = {interval}" for date, interval in typed.items()])
    return [typed.get(each, each) for each in entries], [
        warning(text.format(field=name, pairs=shown))
    ]


def _as_typed(text: str) -> list[tuple[int, int]]:
    """The intervals that may have become this date, the likelier first."""
    if shown := getattr(text, "pair", None):
        return [shown]
    plain = text[:30].lower().strip()
    if found := re.fullmatch(r"(\d{4})[-/](\d\d)[-/](\d\d)([ t]00:00.*)?", plain):
        year, month, day = map(int, found.groups()[:3])
    elif found := re.fullmatch(r"(\d\d?)[/.](\d\d?)[/.](\d{4})", plain):
        day, month, year = map(int, found.groups())
        day, month = min(day, month), max(day, month)
    elif found := re.fullmatch(r"(\d\d?)?[-/. ]*([^\W\d]{3,9})[-/. ]*(\d\d?)?", plain):
        months = [n for n, each in enumerate(_MONTHS.split(), 1) if re.match(each, found[2])]
        if not months or bool(found[1]) == bool(found[3]):
            return []
        year, month, day = 0, months[0], int(found[1] or found[3])
    else:
        return []
    pairs = [(month, year % 100)] * (day == 1) + [(min(day, month), max(day, month))]
    return [pair for pair in pairs if pair[0] < pair[1]]


@dataclass(frozen=True, eq=False)
class Layers:
    """The depth at which each row was sampled, as a label such as 0-15, in cm; or empty.

    `names` run from the surface down. They are `apart` if they cannot pass for one layer.
    """

    column: str
    labels: np.ndarray
    names: list[str]
    apart: bool = False
    unit: str = "cm"
    notes: tuple[Note, ...] = ()

    @classmethod
    def of(cls, sheet: Sheet, unit: str = "") -> Layers:
        top, bottom = depth_columns(sheet)
        if not top:
            return cls("", np.full(len(sheet), ""), [])
        found = read_intervals(sheet, top, bottom, unit)
        rows = list(zip(np.nan_to_num(found.top, nan=np.inf).tolist(), found.bottom.tolist()))
        labels = [
            _label(*row) if row[0] < np.inf else clean_label(entry)
            for row, entry in zip(rows, sheet.entries(top))
        ]
        tops = {label: row[0] for label, row in zip(labels, rows) if label}
        names = sorted(tops, key=lambda label: (tops[label], len(label), label))
        placed = {(x, y, label) for (x, y), label in zip(sheet.points.tolist(), labels) if label}
        stacked = len(placed) > len({each[:2] for each in placed})
        known = found.bottom > found.top
        disjoint = known.any() and found.top[known].max() >= found.bottom[known].min()
        apart = bool(stacked or disjoint)
        return cls(top, np.array(labels, dtype=str), names, apart, found.unit, found.notes)

    def rows_at(self, sheet: Sheet, depth: str) -> np.ndarray:
        """Marks the rows of an interval in cm or else the table's unit, or of a named layer."""
        interval = re.sub(r"(?<=\d) +(?=\d)", "-", depth)
        asked = (_label(*_entry(interval, e)[:2]) for e in ("cm", length_unit(self.unit)))
        rows = np.isin(self.labels, [each for each in asked if each in self.names][:1])
        if not rows.any() and self.column:
            spelt = [clean_label(each).casefold() for each in sheet.entries(self.column)]
            rows = np.array(spelt) == depth.strip().casefold()
        if not rows.any():
            remedy = tr("Choose from: {choices}.").format(choices=examples(self.names, 12))
            raise InputError(
                tr("No sample of '{layer}' is from the depth '{depth}'.").format(
                    layer=sheet.name, depth=depth
                ),
                f"{remedy} {tr('For other intervals, harmonise the horizons first.')}"
                if self.names
                else tr("No column is known to hold depths. Name one 'Depth', or use a filter."),
            )
        return rows


def _label(top: float, bottom: float) -> str:
    return "-".join(f"{round(each, 2) + 0:g}" for each in (top, bottom) if not math.isnan(each))

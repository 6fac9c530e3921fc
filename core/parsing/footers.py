"""Rows of totals and means, which have coordinates too if the formula was dragged across."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from ..runtime import InputError, tr
from .account import dropped
from .headers import words_of
from .numbers import Column
from .table import Sheet

# These mark a summary wherever they stand in a label; the others only on their own.
_MEANS = r"means?|averages?|avg|promedio|moyennes?|mittelwerte?|durchschnitt|gemiddelde?|subtotal"
_STATISTICS = (
    r"totals?|totaux|totaal|totale|sum|summe|som|soma|suma|somme|gesamt\w*|media|mittel|medel"
    r"|srednia|median[ae]?|mediaan|count|anzahl|cv|(min|max)(imum|imo)?|sd|st ?d( ?e?v| dev)?"
    r"|standard (deviation|error)|desvio padrao|desviacion estandar|ecart type|standardabweichung"
)
_FILLER = r"grand|sub|geral|general|overall|all|field|farm|of|the|samples|do|del|talhao|campo|n|\d+"
_MOST_FOOTERS = 12
_PLAIN = {np.mean, np.median, np.sum}
_FURTHER = {np.min, np.max, partial(np.std, ddof=1)}


def without_summaries(sheet: Sheet) -> Sheet:
    """A summary is known by its label or, at the foot and in any language, by its arithmetic."""
    columns = list(sheet.columns.values())
    summaries = np.zeros(len(sheet), dtype=bool)
    rows, numbers = np.arange(len(sheet)), cache(sheet.numbers)
    labelled: dict[int, list[int]] = {}
    # Where the first column is all numbers, as the samples' own often are, no row has a label.
    unlabelled = not columns or set(map(type, columns[0])) <= {int, float}
    for row in range(0 if unlabelled else len(sheet)):
        place = next((at for at, each in enumerate(columns) if each[row] is not None), 0)
        if _names_a_summary(columns[place][row]):
            labelled.setdefault(place, []).append(row)
    for place, own in labelled.items():
        column = columns[place]
        others = [column[row] for row in np.delete(rows, own)]
        # Among repeated labels, such as fine, coarse and total, it is a class; but not at the foot.
        foot = len(sheet) - own[0] <= _MOST_FOOTERS and len({column[at] for at in own}) == len(own)
        foot = foot and not {column[at] for at in range(own[0], len(sheet))} & (
            set(column[: own[0]]) - {None}
        )
        # Amid the samples, such as 'Mean Creek' must prove by its figures that it is no site.
        bare = all(_names_a_summary(column[at], False) for at in own)
        if foot or (bare and len(set(others)) == len(others) > 2 * len(own)):
            summaries[own] = True
        elif len(own) < len(sheet) / 3:
            # The mean of each parcel may follow its samples.
            for start, row in zip([-1, *own], own):
                summaries[row] = _sums_up(
                    sheet, numbers, row, (rows > start) & (rows < row), _PLAIN
                )
    for row in range(max(len(sheet) - _MOST_FOOTERS, 4), len(sheet)):
        above = ~summaries & (rows < row)
        if not summaries[row] and above.sum() > 3 and _is_unlike(columns[0], row, above):
            # A sample added at a hot spot has the greatest of everything too.
            statistics = _PLAIN | _FURTHER if summaries[row - 1] else _PLAIN
            summaries[row] = _sums_up(sheet, numbers, row, above, statistics)
    text = tr("Rows of totals or statistics, not read as samples: {rows}.")
    return sheet.take(~summaries).noting(dropped(text, sheet.ids[summaries].tolist(), False))


def _is_number(cell: Any) -> bool:
    return (
        bool(re.fullmatch(r"[-+−]?\d[\d.,' ]*", cell))
        if isinstance(cell, str)
        else cell is not None
    )


def _names_a_summary(label: Any, among_words: bool = True) -> bool:
    if not (isinstance(label, str) and re.search(r"[^\W\d]{2}", label[:80])):
        return False
    words = words_of(label[:80])
    telling = " ".join(word for word in words if not re.fullmatch(_FILLER, word))
    numbered = words[-1:] != [] and words[-1].isdigit() and "n" not in words
    return any(re.fullmatch(_MEANS, word) for word in (words if among_words else [telling])) or (
        not numbered and bool(re.fullmatch(_STATISTICS, telling))
    )


def _is_unlike(labels: list[Any], row: int, above: np.ndarray) -> bool:
    """Whether its first cell is not like those above, where those are names."""

    def shape(label: Any) -> str:
        return "0" if _is_number(label) else re.sub(r"\d+", "0", str(label))

    shapes = {shape(labels[at]) for at in np.flatnonzero(above)[-50:]}
    return shapes == {"0"} or shape(labels[row]) not in shapes


def _sums_up(
    sheet: Sheet,
    numbers: Callable[[str], Column],
    row: int,
    above: np.ndarray,
    statistics: set[Any],
) -> bool:
    """Whether its figures are all one statistic of the rows above, to their last digit."""
    matched = new = 0
    for name, entries in sheet.columns.items():
        if not _is_number(entries[row]):
            continue
        try:
            values = numbers(name).values
        except InputError:
            continue
        value, others = values[row], values[above & np.isfinite(values)]
        if np.isnan(value) or len(others) < 4 or not np.ptp(others):
            continue
        digits = len(np.format_float_positional(value).partition(".")[2])
        slack = max(0.501 * 10.0**-digits, 1e-9 * abs(value))
        statistics = {each for each in statistics if abs(each(others) - value) <= slack}
        matched, new = matched + 1, new + (value not in others)
        if not statistics:
            return False
    # Where no label is missed, the middle of a grid may pass for a mean, but has no new figures.
    unlabelled = _is_number(next(iter(sheet.columns.values()))[row]) and np.sum not in statistics
    return matched > 2 and new > 1 and above.sum() >= 10 if unlabelled else matched > 1

"""From fractions as a laboratory reports them to compositions that sum to 100."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..runtime import InputError, Note, examples, figure, tr, translatable
from .classes import FRACTIONS

_UNITS = {1.0: translatable("shares of 1"), 100.0: "%", 1000.0: "g/kg"}
# How far a sum may lie from the whole, as a share of it: as rounding, and at all.
_ROUNDING, _TOLERATED = 0.021, 0.101


def closed(sand: Any, silt: Any, clay: Any, ids: Any = None) -> tuple[np.ndarray, list[Note]]:
    """Rows of sand, silt and clay in %, and NaN where they cannot be had.

    One of the three may be None, or NaN in some rows: it is then the rest of the whole.
    """
    table = _table(sand, silt, clay)
    ids = np.arange(len(table)) if ids is None else np.asarray(ids)
    notes: list[Note] = []

    def mention(rows: np.ndarray, text: str, warn: bool = False) -> None:
        if rows.any():
            line = tr("{what}: {count} (feature ids {ids}).")
            facts = {"what": text, "count": int(rows.sum()), "ids": examples(ids[rows])}
            notes.append(Note(line.format(**facts), warn))

    negative = (table < 0).any(axis=1)
    mention(negative, tr("Dropped, a fraction is negative"), True)
    missing = np.isnan(table).sum(axis=1)
    mention(~negative & (missing > 1), tr("Dropped, fewer than two fractions are known"))
    usable = ~negative & (missing < 2)
    sums = np.nansum(table, axis=1)
    whole = _whole(sums[usable], missing[usable] == 0)
    if whole != 100:
        notes.append(Note(tr("The fractions are read as {unit}.").format(unit=tr(_UNITS[whole]))))
    for name, column in zip(FRACTIONS, table.T):
        rest = usable & np.isnan(column)
        mention(rest, tr("The {fraction} is taken as the rest").format(fraction=tr(name)))
        column[rest] = np.maximum(whole - sums[rest], 0)
    gaps = np.abs(table.sum(axis=1) / whole - 1)
    wrong = usable & (gaps > _TOLERATED)
    mention(wrong, tr("Dropped, the sum of the fractions is more than 10 % off"), True)
    usable &= ~wrong
    mention(usable & (gaps > _ROUNDING), tr("Sums 2 to 10 % off, scaled to 100"), True)
    mention(usable & (gaps > 1e-6) & (gaps <= _ROUNDING), tr("Sums a little off, scaled to 100"))
    table[~usable] = np.nan
    return 100 * table / table.sum(axis=1, keepdims=True), notes


def _table(*columns: Any) -> np.ndarray:
    given = [np.asarray(each, dtype=float) for each in columns if each is not None]
    if len(given) < 2 or any(each.shape != (given[0].size,) for each in given):
        raise InputError(
            tr("Texture needs at least two of sand, silt and clay, for the same samples."),
            tr("Give two or three of them."),
        )
    if any(np.array_equal(each, given[place - 1], True) for place, each in enumerate(given)):
        raise InputError(
            tr("Two of the fractions are the same in every sample."),
            tr("Choose a different field for each."),
        )
    blank = np.full(len(given[0]), np.nan)
    return np.column_stack([blank if each is None else np.asarray(each, float) for each in columns])


def _whole(sums: np.ndarray, complete: np.ndarray) -> float:
    """1, 100 or 1,000: what three fractions sum to, or the least that two stay within."""
    if not len(sums):
        raise InputError(
            tr("No sample has two of the three fractions."),
            tr("Check the fields of the fractions."),
        )
    by_three = complete.sum() >= min(3, len(sums))
    usual = float(np.median(sums[complete]) if by_three else np.quantile(sums, 0.9))
    for whole in _UNITS:
        if (1 - _TOLERATED) * by_three <= usual / whole <= 1 + _TOLERATED:
            return whole
    raise InputError(
        tr("The fractions usually sum to {total}, which fits neither % nor g/kg.").format(
            total=figure(usual)
        ),
        tr(
            "Give them in one unit, as shares of the fine earth. Add up any parts first, such as "
            "fine and coarse sand."
        ),
    )

"""From fractions as a laboratory reports them to compositions that sum to 100."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...parsing.account import Account
from ...runtime import InputError, Note, figure, tr, translatable
from .classes import FRACTIONS

_UNITS = {1.0: translatable("shares of 1"), 100.0: "%", 1000.0: "g/kg"}
# How far a sum may lie from the whole, as a share of it: as rounding, and at all.
_ROUNDING, _TOLERATED = 0.021, 0.101


def closed(sand: Any, silt: Any, clay: Any, ids: Any = None) -> tuple[np.ndarray, list[Note]]:
    """Rows of sand, silt and clay in %, and NaN where they cannot be had.

    One of the three may be None, or NaN in some rows: it is then the rest of the whole.
    """
    table = _table(sand, silt, clay)
    account = Account(np.arange(len(table)) if ids is None else np.asarray(ids))
    missing, sums = np.isnan(table).sum(axis=1), np.nansum(table, axis=1)
    account.drop((table < 0).any(axis=1), tr("Dropped, a fraction is negative"), True)
    account.drop(missing > 1, tr("Dropped, fewer than two fractions are known"))
    whole = _whole(sums[account.kept], missing[account.kept] == 0)
    if whole != 100:
        text = tr("The fractions are read as {unit}.")
        account.notes.append(Note(text.format(unit=tr(_UNITS[whole]))))
    for name, column in zip(FRACTIONS, table.T):
        rest = np.isnan(column)
        account.mention(rest, tr("The {fraction} is taken as the rest").format(fraction=tr(name)))
        column[rest] = np.maximum(whole - sums[rest], 0)
    gaps = np.abs(table.sum(axis=1) / whole - 1)
    text = tr("Dropped, the sum of the fractions is more than 10 % off")
    account.drop(gaps > _TOLERATED, text, True)
    account.mention(gaps > _ROUNDING, tr("Sums 2 to 10 % off, scaled to 100"), True)
    account.mention((gaps > 1e-6) & (gaps <= _ROUNDING), tr("Sums a little off, scaled to 100"))
    table[~account.kept] = np.nan
    return 100 * table / table.sum(axis=1, keepdims=True), account.notes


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

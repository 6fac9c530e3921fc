"""The limits that laboratories state outside the value: in other columns, or by a sign."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..runtime import InputError, Note, examples, tr
from .account import Account
from .numbers import QUALIFIERS, Column, laboratory_codes, read_numbers, suspect_codes
from .roles import FLAG, LIMIT, PROPERTY, owner_words, role_named
from .table import Sheet

_FLAGS = rf"(?:{QUALIFIERS.lower()}[ ,;/]*|[cfkmstvwyz])+"
# The first that fits a flag says what it means.
_MARKS = {
    "yes": re.compile(r"1(\.0*)?|true|t|y|yes"),
    "no": re.compile(r"0(\.0*)?|false|f|n|no"),
    "<": re.compile(rf"<=?|≤|nd|l|lt|left|below|less|censored|(?=.*u)(?=.{{1,6}}$){_FLAGS}"),
    ">": re.compile(r">=?|≥|gt|right|above|greater"),
    "rejected": re.compile(r"r|rejected"),
    "=": re.compile(r"=|ok|detect(ed)?|measured"),
    "qualified": re.compile(rf"(?=.{{1,6}}$){_FLAGS}"),
}
# Judgement: a laboratory has few detection limits, so more negatives than this are measurements.
_MOST_LIMITS = 20


def with_flags_and_limits(
    sheet: Sheet, field: str, column: Column, given: str, account: Account
) -> Column:
    """The `given` column of flags or limits goes with the field, and so do its own in the table."""
    flags, limits = (_companion(sheet, field, role) for role in (FLAG, LIMIT))
    given = given and sheet.require(given)
    if given:
        holds_limits = np.isfinite(sheet.numbers(given).values).any() and given != flags
        flags, limits = (flags, "") if holds_limits else ("", limits)
    if flags:
        column = _with_own_flags(sheet, field, column, flags, account)
    if given:
        entries = sheet.attributes(given)
        column, text = with_second_field(
            column, entries, given, sheet.decimal if sheet.has_types else "."
        )
        account.notes.append(Note(text))
        blank = column.missing & ~column.undetected & (sheet.numbers(given).values > 0)
        text = tr("Blank, though with a limit. If they are non-detects, flag them with U or <")
        account.mention(blank & (role_named(given) == LIMIT), text, True)
    if limits and column.undetected.any():
        stated = sheet.numbers(limits).values
        rows = column.undetected & (stated > 0)
        account.mention(
            rows, tr("Non-detects, given their limit in '{field}'").format(field=limits)
        )
        column = column.limited(rows, stated)
    return column


def _companion(sheet: Sheet, field: str, role: str) -> str:
    """The column of flags or limits that bears the field's name, or else that follows it.

    One of signs alone, under no flag's name, stands before its values as a < does.
    """
    names, words = list(sheet.columns), owner_words(field)
    at = names.index(field)
    for name in names:
        if name != field and owner_words(name) == words and sheet.role(name) == role:
            return name
    if role == FLAG and at and sheet.role(before := names[at - 1]) == FLAG:
        named = owner_words(before) in map(owner_words, sheet.having(PROPERTY))
        if not (named or role_named(before)):
            return before
    for name in names[at + 1 :]:
        if role_named(name) == role and not owner_words(name):
            return name
        if sheet.role(name) == PROPERTY:
            break
    return ""


def _with_own_flags(
    sheet: Sheet, field: str, column: Column, name: str, account: Account
) -> Column:
    """Nobody has said that these are the field's flags, so they must look it."""
    marks = _marks(sheet.entries(name))
    # Yes and no may be meant either way round.
    doubtful = "yes" in marks and "no" in marks and re.search("(?i)detect|censor", name)
    if not (doubtful or np.isin(marks, ("<", ">", "qualified", "rejected")).any()):
        return column
    low, others = column.values[marks == "<"], column.values[marks != "<"]
    high = len(low) and _typical(low) > _typical(others[np.isfinite(others)])
    if doubtful or high or "?" in marks:
        text = tr(
            "'{flags}' may flag the values of '{field}', but is not used. If it does, choose it as "
            "'Detection limit or flag'."
        )
        account.notes.append(Note(text.format(flags=name, field=field), True))
        return column
    text = tr(
        "'{flags}' is read as the laboratory's flags of '{field}': U or < marks a non-detect."
    )
    account.notes.append(Note(text.format(flags=name, field=field), not owner_words(name)))
    return with_second_field(column, sheet.entries(name), name, None)[0]


def _marks(entries: Sequence[object]) -> np.ndarray:
    """What each flag means: empty for none, and ? for one that is unknown."""
    texts = ["" if each is None else str(each)[:30].strip().lower() for each in entries]
    kinds = {
        text: next((kind for kind in _MARKS if _MARKS[kind].fullmatch(text)), "?")
        for text in set(texts) - {"", "-"}
    }
    if {"<", "qualified"} & set(kinds.values()):
        # Beside U or J, an N is no "no".
        kinds |= {text: "qualified" for text in kinds if text in ("n", "t", "f", "y")}
    return np.array([kinds.get(text, "") for text in texts])


def with_second_field(
    column: Column, entries: Sequence[object], name: str, decimal: str | None
) -> tuple[Column, str]:
    """`column` holds whole limits. Also says how the field of flags or limits was read."""
    second, marks = read_numbers(entries, name, decimal=decimal), _marks(entries)
    stated = np.where(marks == "rejected", np.nan, column.values)
    qualified = column.qualified | (marks == "qualified")
    unknown = second.unreadable & (marks == "?")
    if unknown.any():
        shown = examples(sorted({f"'{str(entries[row])[:20]}'" for row in np.flatnonzero(unknown)}))
        raise InputError(
            tr("'{field}' holds neither flags nor limits: {values}.").format(
                field=name, values=shown
            ),
            tr("Give the detection limits, or flag non-detects with <, U or ND."),
        )
    yes, no, known = marks == "yes", marks == "no", np.isfinite(stated)
    limits = np.where(second.values > 0, second.values, np.nan)
    # Ones alone may be a limit of 1: as flags they would mark every value, or none.
    ones = not no.any() and (yes[known].all() or not yes[known].any())
    below, above = (marks == "<") | second.undetected, marks == ">"
    if (np.isfinite(limits) & (~yes | ones)).any():
        above |= second.above
        below |= ~above & (
            ((stated <= limits) & ~qualified) | (column.undetected & np.isfinite(limits))
        )
        text = tr(
            "'{field}' is read as detection limits: a value at or below its limit is a non-detect."
        )
        if not (below | column.below).any() or not np.isfinite(limits[known & ~below]).any():
            below |= ~above & column.missing & np.isfinite(limits)
            text += " " + tr("So is a blank value that has a limit.")
        # A limit in the value itself stands.
        own = column.below | column.above | np.isnan(limits) | ~(below | above)
        stated = np.where(own, stated, limits)
    else:
        text = tr("'{field}' is read as flags.")
        if yes.any():
            # Some laboratories flag the detections, others the non-detects.
            yes_is_low = _typical(stated[yes]) <= _typical(stated[~yes]) or not no.any()
            low = yes if yes_is_low and (no.any() or not ones) else no
            below |= low
            if low.any():
                text = tr("'{field}' is read as flags, and '{flag}' as the mark of a non-detect.")
                text = text.replace("{flag}", str(entries[int(low.argmax())]).strip().lower())
    below, above = (below | column.below) & ~column.coded, (above | column.above) & ~column.coded
    # A non-detect written as 0 has no limit of its own.
    stated = np.where(below & ~column.below & (stated == 0), np.nan, stated)
    stated = np.where(below & ~column.below, np.abs(stated), stated)
    known = np.isfinite(stated)
    found = replace(
        column,
        values=stated,
        missing=~known & ~column.coded & ~column.unreadable,
        unreadable=column.unreadable & ~known,
        below=below & known,
        above=above & ~below & known,
        undetected=(column.undetected | below) & ~known,
        qualified=qualified & known & ~below & ~above,
    )
    return found, text.format(field=name)


def _typical(values: np.ndarray) -> float:
    """Blanks stand beside non-detects, not beside detections."""
    return float(np.median(np.nan_to_num(values))) if len(values) else np.inf


def negative_limits(column: Column, expected: bool) -> np.ndarray:
    """Marks the negative values that stand for limits, as -0.5 for <0.5.

    Unless limits are `expected`, they must look like codes, and be of the size of low values.
    """
    values = column.values
    plain = np.isfinite(values) & ~column.below & ~column.above
    plain &= ~np.isin(values, suspect_codes(values))
    negative, positive = plain & (values < 0), values[plain & (values > 0)]
    sizes = -np.unique(values[negative])
    if not (len(sizes) and len(positive)):
        return np.zeros(len(values), dtype=bool)
    if expected:
        return negative & (len(sizes) <= max(_MOST_LIMITS, negative.sum() / 2))
    likely = positive.min() / 4 <= sizes.min() and sizes.max() <= np.quantile(positive, 0.9)
    return negative & bool(likely and laboratory_codes(values[plain])[0])


def presumed_limit(column: Column) -> float:
    """For a non-detect that states none: the highest that others state, or else the least value."""
    if column.below.any():
        return float(column.values[column.below].max())
    positive = column.values[column.values > 0]
    return float(positive.min()) if len(positive) else np.nan

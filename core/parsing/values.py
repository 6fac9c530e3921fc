"""A property of a table's rows, as values and intervals, with its errors."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..runtime import InputError, Note, examples, figure, tr
from .account import Account, Caveat
from .columns import convention_note
from .labels import quoted
from .limits import negative_limits, presumed_limit, with_flags_and_limits
from .numbers import Column, laboratory_codes, suspect_codes, without_code
from .table import Sheet


@dataclass(frozen=True)
class ValueReading:
    """How the entries of a property are to be read."""

    nodata: float | None = None
    below_limit: float = 0.5
    # Whether such as ND, and negative codes, get a limit that they do not state.
    presume_limits: bool = False
    # The user has said that there are limits, so negative values need not look like codes.
    expect_limits: bool = False
    # Limits are handed on as the inequalities that they are.
    censor: bool = False


@dataclass(frozen=True, eq=False)
class Property:
    """For each row a value, or a limit that the truth lies `below` or `above`.

    `limits` are the detection limits of the rows below one, whatever stands for them in `values`.
    """

    field: str
    unit: str
    values: np.ndarray
    below: np.ndarray
    above: np.ndarray
    limits: np.ndarray
    # Whether the limits are to be used as inequalities.
    censored: bool = False
    errors: np.ndarray | None = None

    @classmethod
    def exact(cls, field: str, unit: str, values: np.ndarray) -> Property:
        none = np.zeros(len(values), dtype=bool)
        return cls(field, unit, values, none, none, np.full(len(values), np.nan))


def read_figures(sheet: Sheet, field: str, nodata: float | None, account: Account) -> Column:
    """Drops the rows that hold words."""
    column, entries = without_code(sheet.numbers(field), nodata), sheet.columns[field]
    unreadable = np.flatnonzero(column.unreadable)
    shown = examples(
        list(dict.fromkeys(f"'{str(entries[row])[:30]}'" for row in unreadable[:200])), 3
    )
    if len(unreadable) > (np.isfinite(column.values) | column.below | column.undetected).sum():
        raise InputError(
            tr("The field '{field}' does not hold numbers: its values include {values}.").format(
                field=field, values=shown
            ),
            tr("Leave the decimal separator automatic, or choose a numeric field.")
            if sheet.decimal
            else tr("Choose a numeric field, or remove units and other text from this one."),
        )
    text = tr("Dropped, '{field}' is not a number, such as {values}")
    account.drop(column.unreadable, text.format(field=field, values=shown), True)
    if column.convention:
        account.notes.append(convention_note(column.convention, field))
    return column


def read_property(
    sheet: Sheet, field: str, reading: ValueReading, account: Account, limit_field: str = ""
) -> Property:
    """Drops the rows without a value. `limit_field` has its flags or its detection limits."""
    field = sheet.require(field)
    if len(units := sheet.units_beside(field)) > 1:
        text = tr("The values of '{field}' are in several units: {units}.")
        raise InputError(
            text.format(field=field, units=examples(units)),
            tr("Convert them to one, or keep the rows of one kind with 'Filter'."),
        )
    column = read_figures(sheet, field, reading.nodata, account)
    column = with_flags_and_limits(sheet, field, column, limit_field, account)
    if reading.presume_limits:
        column = _with_presumed_limits(column, reading.expect_limits, account)
    account.notes += _mostly_undetected(column, field, account.kept)
    limits = np.where(column.below, column.values, np.nan)
    column = replace(column, values=column.values * np.where(column.below, reading.below_limit, 1))
    text = tr(
        "Dropped, such as ND without a limit. If that means 'not detected', give the limits in "
        "'Detection limit or flag', or take such values as censored"
    )
    account.drop(column.undetected, text, True)
    account.drop(column.missing, tr("Dropped, missing value"))
    code = figure(reading.nodata or 0, 10)
    account.drop(column.coded, tr("Dropped, missing-value code {code}").format(code=code))
    account.mention(column.qualified, tr("Flagged by the laboratory, and used as measurements"))
    if reading.censor:
        account.mention(column.below, tr("Below the detection limit, taken as censored"))
        account.mention(column.above, tr("Above an upper limit (>), taken as censored"))
    elif np.isnan(reading.below_limit):
        account.drop(column.below, tr("Dropped, below the detection limit"), True)
    elif reading.below_limit == 1:
        account.mention(column.below, tr("Below the detection limit, set to the limit"))
    else:
        account.mention(column.below, tr("Below the detection limit, set to half the limit"))
    if not reading.censor:
        account.mention(column.above, tr("Above an upper limit (>), set to that limit"), True)
    account.require_some(
        tr("The field '{field}' has no usable numbers.").format(field=field),
        tr("Choose another field, or check how the file was loaded."),
    )
    _mention_codes(column, field, account)
    return Property(
        field, sheet.unit(field), column.values, column.below, column.above, limits, reading.censor
    )


def _mostly_undetected(column: Column, field: str, kept: np.ndarray) -> list[Note]:
    undetected = (column.below | column.undetected) & kept
    count, total = undetected.sum(), (undetected | (np.isfinite(column.values) & kept)).sum()
    if 2 * count <= total:
        return []
    headline = (
        tr("'{field}' is wholly non-detects.")
        if count == total
        else tr("'{field}' is mostly non-detects.")
    )
    text = tr(
        "{count} of the {total} results of '{field}' are non-detects, so its levels below the "
        "detection limit are assumed, not measured."
    )
    text = text.format(count=count, total=total, field=field)
    return [Caveat(text, True, headline.format(field=field))]


def _with_presumed_limits(column: Column, expected: bool, account: Account) -> Column:
    negative = negative_limits(column, expected)
    text = tr(
        "Negative values, read as detection limits: -0.5 as <0.5. If they are measurements, set "
        "'Values below a detection limit' to half the limit. If one means 'missing', give it as "
        "the missing-value code (NODATA)"
    )
    account.mention(negative, text, True)
    values = np.where(negative, -column.values, column.values)
    column = replace(column, values=values, below=column.below | negative)
    limit, words = presumed_limit(column), column.undetected
    if np.isnan(limit):
        return column
    text = tr(
        "Such as ND without a limit, read as <{limit}. Give the true limits in 'Detection limit or "
        "flag'. If it means 'not determined', leave those entries blank"
    )
    account.mention(words, text.format(limit=figure(limit, 8)), True)
    return column.limited(words, limit)


def _mention_codes(column: Column, field: str, account: Account) -> None:
    suspects = suspect_codes(column.values[account.kept])
    for suspect in suspects:
        text = tr(
            "The value {code} lies far from the rest and was used as a measurement. If it means "
            "'missing', give it as the missing-value code (NODATA)"
        )
        account.mention(column.values == suspect, text.format(code=figure(suspect, 10)), True)
    plain = account.kept & ~column.below & ~np.isin(column.values, suspects)
    negatives, zeros = laboratory_codes(column.values[plain], bool(column.below.any()))
    if negatives:
        rows = plain & (column.values < 0)
        text = tr(
            "The negative values ({codes}) look like laboratory codes, but were used as "
            "measurements. If they mean 'below the detection limit', make a text field in the "
            "field calculator with {expression} and map that. If one means 'missing', give it as "
            "the missing-value code (NODATA)"
        )
        codes = examples([figure(each, 10) for each in np.unique(column.values[rows])])
        expression = f"regexp_replace({quoted(field)}, '^-', '<')"
        account.mention(rows, text.format(codes=codes, expression=expression), True)
    if zeros:
        text = tr(
            "The zeros look like a laboratory code, but were used as measurements. If 0 means "
            "'not analysed', give it as the missing-value code (NODATA). If it means 'below the "
            "detection limit', write it in a text field as < and the limit"
        )
        account.mention(plain & (column.values == 0), text, True)


def read_errors(sheet: Sheet, field: str, nodata: float | None, account: Account) -> np.ndarray:
    errors = read_figures(sheet, sheet.require(field), nodata, account).values
    negative = (errors < 0) & account.kept
    if negative.any():
        raise InputError(
            tr("The error variance '{field}' is negative (feature ids {ids}).").format(
                field=field, ids=examples(sheet.ids[negative])
            ),
            tr("Give the squared standard error of each measurement."),
        )
    account.mention(np.isnan(errors), tr("Without an error variance, taken as exact"), True)
    return np.nan_to_num(errors)

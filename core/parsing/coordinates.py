"""Finds and reads the coordinates of a sheet's rows."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from ..runtime import InputError, Note, examples, tr, warning
from .account import dropped
from .angles import read_angle, unpacked
from .columns import convention_note, decimal_of, read_column
from .entries import is_figure
from .headers import axis_named, coordinate_pairs, hemisphere_named, words_of
from .joins import down_profiles
from .labels import clean_label
from .numbers import read_numbers
from .table import Sheet

_METRES = re.compile(
    r"(?<=\d) ?m ?[NSEW]?$|(?:(?<=\d{6})|(?<=\d{6}[.,]\d)|(?<=\d{6}[.,]\d\d)) ?[NE]$"
)
_WELL_KNOWN = re.compile(r"point ?z? ?\( ?(\S+) ([^\s)]+)[^)]*\)", re.IGNORECASE)
_DEGREES = re.compile(r"\D*(\d\d?|[01]\d\d)([.,]\d+)?\D*")
_WEB_MAP = re.compile(r"(-?\d\d?\.\d{3,})[,;] ?(-?\d{1,3}\.\d{3,})")
_PARTS = tuple(
    re.compile(rf"(?:(?:lat|lon)[a-z]* )?(?:{words})(?: (?:lat|lon)[a-z]*)?(?: \d+)?|field \d+")
    for words in (r"m|min[a-z]*", r"s|se[cgk][a-z]*")
)
_GERMAN = {"lange", "laenge", "langengrad", "laengengrad"}


def locate(sheet: Sheet, given: tuple[str, str] = ("", ""), projected: bool = False) -> Sheet:
    """The rows that have a place. It is `in_degrees` if the names or the notation say so.

    `given` are the columns of x and y, where known. `projected` prefers x and y to degrees.
    """
    names, notes = _choose_columns(sheet, given, projected)
    axes = [axis_named(name) for name in names]
    # One axis tells best how the other is written.
    usual = sheet.decimal or decimal_of({e: sheet.columns[e] for e in names}) or sheet.usual_decimal
    named = all(axis and axis.in_degrees for axis in axes)
    parts = [_angle_parts(sheet, name) for name in names]
    entries = [
        [
            " ".join(clean_label(each) for each in row if each is not None) or None
            for row in zip(*map(sheet.entries, own))
        ]
        if len(own) > 1
        else sheet.entries(own[0])
        for own in parts
    ]
    if names[0] == names[1]:
        if not _WELL_KNOWN.fullmatch(str(entries[0][0])):
            text = tr("'{field}' is read as latitude and then longitude, as web maps give them.")
            notes.append(warning(text.format(field=names[0])))
            named = True
        entries = [list(axis) for axis in zip(*map(_both_axes, entries[0]))]
    written = (
        each for axis in entries for each in axis if isinstance(each, str) and is_figure(each)
    )
    degrees = named and not projected and all(map(_DEGREES.fullmatch, written))
    read = [_read_axis(each, name, degrees, usual, notes) for each, name in zip(entries, names)]
    points, letters, angular, packed = (np.column_stack(each) for each in zip(*read))
    known = np.isfinite(points).all(axis=1)
    bare = named and not projected and not angular.any() and _look_packed(points[known])
    if bare or packed[known].any(axis=1).sum() > known.sum() / 2:
        points = np.vectorize(unpacked)(points)
        text = tr("Coordinates such as 5059.1841 are read as a GPS logger's degrees and minutes.")
        notes.append(Note(text, bare))
    points, letters, swapped = _by_letters(points, letters)
    known = np.isfinite(points).all(axis=1)
    fits = bool(known.any() and (np.median(np.abs(points[known]), axis=0) <= 360).all())
    in_degrees = fits and (named or bool(angular[known].any()))
    if in_degrees:
        notes += swapped + _apply_hemispheres(points, letters, names)
        points[(np.abs(points) > 360).any(axis=1)] = np.nan
    elif angular[known].any():
        points[angular.any(axis=1)] = np.nan
    blank = np.array([x is None and y is None for x, y in zip(*entries)])
    used = tuple(dict.fromkeys([*names, *parts[0], *parts[1]]))
    sheet = down_profiles(replace(sheet, points=points, axes=used, in_degrees=in_degrees), blank)
    usable = np.isfinite(sheet.points).all(axis=1)
    notes += _account_for(sheet, names, entries, usable)
    if usable.sum() > 3 and in_degrees and not (sheet.points[usable] % 1).any():
        text = tr("'{x}' and '{y}' hold whole degrees only. Are their minutes in other columns?")
        notes.append(warning(text.format(x=names[0], y=names[1])))
    return sheet.take(usable).noting(notes)


def _choose_columns(
    sheet: Sheet, given: tuple[str, str], projected: bool
) -> tuple[tuple[str, str], list[Note]]:
    names = list(sheet.columns)
    remedy = tr("Set the X field and the Y field. Choose from: {choices}.")
    remedy = remedy.format(choices=examples(names, 30))
    x, y = chosen = [sheet.find(name) if name else None for name in given]
    for name in (name for name, found in zip(given, chosen) if name and not found):
        raise InputError(tr("The table has no column '{field}'.").format(field=name), remedy)
    if x and y:
        if x == y and None in _both_axes(sheet.columns[x][0]):
            raise InputError(tr("The X field and the Y field are the same."), remedy)
        axes = [axis_named(name) for name in (x, y)]
        # Surveyors of many countries call the northing x.
        crossed = all(axis and axis.kind != 1 and axis.index != at for at, axis in enumerate(axes))
        text = tr("'{x}' is given as X and '{y}' as Y, but their names say the opposite.")
        return (x, y), [warning(text.format(x=x, y=y))] if crossed else []
    pairs = [(names[first], names[second]) for first, second in coordinate_pairs(names)]
    minor = {part for name in {*chain(*pairs[:50])} for part in _angle_parts(sheet, name)[1:]}
    pairs = [pair for pair in pairs if not minor.intersection(pair)]
    pairs = [pair for pair in pairs if x in (None, pair[0]) and y in (None, pair[1])]
    pairs += [(name, name) for name in names if None not in _both_axes(sheet.columns[name][0])]
    if not pairs:
        elsewhere = tr("If they are in another file or layer, give that as 'Positions'.")
        cause = tr("No columns of coordinates are known by their names.")
        raise InputError(f"{cause} {elsewhere}", remedy)

    counts = {
        pair: sum(None not in cells for cells in zip(*map(sheet.entries, pair)))
        for pair in pairs[:20]
    }

    def demerit(pair: tuple[str, str]) -> tuple[bool, bool]:
        filled, axis = counts[pair], axis_named(pair[0])
        return filled < max(counts.values()) / 2, projected and bool(axis and axis.in_degrees)

    best = min(counts, key=demerit)
    # Two columns of one name, as for two receivers, leave the choice open.
    others = [f"'{a}' / '{b}'" for a, b in counts if a != best[0] and b != best[1]]
    text = tr("The table has other coordinates too: {pairs}. To use them, set the X and Y fields.")
    return best, [Note(text.format(pairs=examples(others, 3)))] if others else []


def _both_axes(cell: Any) -> tuple[str | None, str | None]:
    """x and y from one cell, such as POINT (5.741 50.986) or 50.986, 5.741."""
    if found := _WELL_KNOWN.fullmatch(str(cell)):
        return found[1], found[2]
    found = _WEB_MAP.fullmatch(str(cell))
    return (found[2], found[1]) if found else (None, None)


def _angle_parts(sheet: Sheet, name: str) -> list[str]:
    """The column, and any that follow it with its minutes, its seconds and its hemisphere."""
    names, parts = list(sheet.columns), [name]
    following = names[names.index(name) + 1 :][:3]
    axis = axis_named(name)
    for pattern, after in zip(_PARTS, list(following)) if axis and axis.in_degrees else ():
        if not pattern.fullmatch(" ".join(words_of(after))):
            break
        before, sizes = (_sizes(sheet.entries(each)) for each in (parts[-1], after))
        if (
            not (len(before) and len(sizes))
            or (before % 1).any()
            or before.max() > 180
            or sizes.max() > 60
        ):
            break
        parts.append(following.pop(0))
    for after in following[:1]:
        # A column of aspects holds the same letters, but of both axes and under another name.
        titled = re.fullmatch(
            r"ns|e[wo]|field\d+|.*hem.*|(lat|lon)[a-z]*", "".join(words_of(after))
        )
        letters = set(sheet.entries(after)) - {None}
        parts += [after] * bool(titled and letters and letters <= set("NSEWOL"))
    return parts


def _sizes(entries: list[Any]) -> np.ndarray:
    sizes = np.abs([read_angle(clean_label(each))[0] for each in entries[:200] if each is not None])
    return sizes[np.isfinite(sizes)]


def _read_axis(
    entries: list[Any], name: str, degrees: bool, usual: str | None, notes: list[Note]
) -> tuple[np.ndarray, ...]:
    """The values, their letters, which are written as angles, and which as a logger's."""
    entries = [_METRES.sub("", each) if isinstance(each, str) else each for each in entries]
    if degrees:
        # Degrees have no thousands.
        marked = [each.replace(",", ".") if isinstance(each, str) else each for each in entries]
        column = read_numbers(marked, name, decimal=".")
    else:
        column = read_column(entries, name, usual)
        if column.convention in ("assumed", "like ,", "like ."):
            notes.append(convention_note(column.convention, name))
    values = np.where(column.below | column.above, np.nan, column.values)
    letters, packed = np.full(len(values), ""), np.zeros(len(values), dtype=bool)
    # Here an E is no laboratory's flag.
    written = column.unreadable | column.qualified
    for row in np.flatnonzero(written):
        values[row], letters[row], packed[row] = read_angle(str(entries[row]))
    return values, letters, written & np.isfinite(values), packed


def _look_packed(points: np.ndarray) -> bool:
    """Too large for degrees, and with fractional minutes under 60 throughout."""
    sizes = np.abs(points)
    large = len(points) > 0 and np.median(sizes.max(axis=1)) > 360
    return bool(
        large and (sizes < (18000, 9000)).all() and (sizes % 100 < 60).all() and (sizes % 1).any()
    )


def _by_letters(
    points: np.ndarray, letters: np.ndarray
) -> tuple[np.ndarray, np.ndarray, list[Note]]:
    """N and S mark a latitude, in whichever column it stands."""
    latitude = np.isin(letters, ("N", "S"))
    longitude = (letters != "") & ~latitude
    crossed = latitude[:, 0] | longitude[:, 1]
    points[crossed], letters[crossed] = points[crossed, ::-1], letters[crossed, ::-1]
    points[latitude.all(axis=1) | longitude.all(axis=1)] = np.nan
    text = tr("The letters N, S, E and W show that X and Y were swapped; they are put right.")
    return points, letters, [warning(text)] if crossed.any() else []


def _apply_hemispheres(
    points: np.ndarray, letters: np.ndarray, names: tuple[str, str]
) -> list[Note]:
    notes = []
    for axis, name in enumerate(names):
        unmarked, own = letters[:, axis] == "", set(letters[:, axis]) - {""}
        # Bare numbers among lettered ones, or under a lettered name, lie in the same hemisphere.
        letter = own.pop() if len(own) == 1 else hemisphere_named(name, axis)
        if letter in ("S", "W", "O") and (points[unmarked, axis] > 0).any():
            letters[unmarked, axis] = letter
            text = tr("Numbers in '{field}' without a letter are taken to be {letter} too.")
            notes.append(Note(text.format(field=name, letter=letter)))
    negative = np.isin(letters, ("S", "W"))
    if (letters == "O").any():
        longitude, latitude = np.nanmedian(np.where(negative, -np.abs(points), points), axis=0)
        # West of Greenwich there, one would be at sea or speak English.
        east = bool(_GERMAN & set(words_of(names[0]))) or (
            5.5 < longitude < 18 and 45 < latitude < 56
        )
        negative |= (letters == "O") & (not east)
        text = (
            tr("The letter O is read as east (Ost). If it means west, write W.")
            if east
            else tr("The letter O is read as west (oeste, ouest). If it means east, write E.")
        )
        notes.append(warning(text))
    points[negative] = -np.abs(points[negative])
    return notes


def _account_for(
    sheet: Sheet, names: tuple[str, str], entries: list[list[Any]], usable: np.ndarray
) -> list[Note]:
    """Rows with figures but no place may be lost samples. The others are remarks."""
    rows = np.flatnonzero(~usable).tolist()
    lost = [row for row in rows if any(is_figure(each[row]) for each in sheet.columns.values())]
    remarks = sorted(set(rows) - set(lost))
    written = [row for row in lost if None not in (entries[0][row], entries[1][row])]
    shown = [
        " / ".join(str("" if each[row] is None else each[row])[:30] for each in entries)
        for row in (written or lost or remarks)[:1]
    ]
    if len(written) > usable.sum() or not usable.any():
        raise InputError(
            tr("'{x}' and '{y}' do not hold coordinates: their values include '{value}'.").format(
                x=names[0], y=names[1], value=shown[0]
            ),
            tr("Choose other X and Y fields, or write such as 50.9864, 50°59'11\"N or 5059.1841N."),
        )
    text = tr("Rows of titles, units or remarks, not read as samples: {rows}.")
    notes = dropped(text, sheet.ids[remarks].tolist(), False)
    text = (
        tr("Left out, without a readable position, such as '{value}': {count} (rows {rows}).")
        if written
        else tr("Left out, without a position: {count} (rows {rows}).")
    )
    return notes + dropped(text, sheet.ids[lost].tolist(), value="".join(shown))


def crossed_rows(points: np.ndarray) -> np.ndarray:
    """Marks the rows that lie far from the others, but among them if x and y change places."""
    middle = np.median(points, axis=0)
    away, mirrored = (np.hypot(*(each - middle).T) for each in (points, points[:, ::-1]))
    reach = np.quantile(away, 0.7)
    return (away > 20 * reach) & (mirrored < 5 * reach)

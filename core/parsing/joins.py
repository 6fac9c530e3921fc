"""Gives rows the places that stand elsewhere: in another table, or higher up in their profile."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from ..runtime import InputError, Note, examples, tr, warning
from .account import dropped
from .depths import depth_columns, read_intervals
from .labels import clean_label
from .roles import DATE, GROUP, IDENTIFIER, OTHER, role_named
from .table import Sheet

Key = tuple[Any, ...]
# These count a file's rows, and so match any other file's by chance.
_COUNTER = re.compile(r"(ogc_|soilkrige_)?fid|objectid|oid", re.IGNORECASE)


def key_of(entry: Any) -> Key:
    """One for S01, s 1 and S-001; but 1-11 is not 11-1."""
    plain = unicodedata.normalize("NFKC", clean_label(entry)[:200]).casefold()
    plain = re.sub(r"(?<=[^\W\d])[\W_]+(?=[^\W\d])", "", re.sub(r"^(\d+)\.0+$", r"\1", plain))
    parts = re.findall(r"\d+|[^\W\d_]+", plain)
    return tuple(int(part) if part.isdecimal() else part for part in parts)


def join(results: Sheet, sites: Sheet, field: str = "") -> Sheet:
    """The results that have a site, with its place and its other columns.

    `field` is the identifier in either table or in both. Without it, the one that matches is found.
    """
    results, sites, field = _within_parcels(results, sites, field)
    own, theirs = _matching_columns(results, sites, field)
    names, known = _labels(results, own), _labels(sites, theirs)
    rows, doubled = _rows_of(names, known, sites.points)
    text = tr("'{results}' gets its positions from '{sites}', where '{own}' matches '{theirs}'.")
    facts = {"results": results.name, "sites": sites.name, "own": own, "theirs": theirs}
    notes = [*sites.notes, Note(text.format(**facts))]
    used, twice = {key_of(known[row]) for row in rows if row >= 0}, set(map(key_of, doubled))
    lost = [name or "–" for name, row in zip(names, rows) if row < 0 and key_of(name) not in twice]
    layered = any(depth_columns(results))
    text = (
        tr("Dropped, profiles without a site: {count} ({rows}).")
        if layered
        else tr("Dropped, results without a position: {count} ({rows}).")
    )
    notes += dropped(text, _once(lost))
    text = tr("Dropped, identifiers with more than one position: {count} ({rows}).")
    notes += dropped(text, _once([name for name in doubled if key_of(name) not in used]))
    spare = [name for name in known if name and key_of(name) not in used | twice]
    unused = (
        tr("Sites without horizons: {count} ({names}).")
        if layered
        else tr("Positions without results: {count} ({names}).")
    )
    kinds = [
        results.entries(each) for each in (*depth_columns(results), *results.having(DATE)) if each
    ]
    for text, listed in (
        (unused, _once(spare)),
        (
            tr("Identifiers that stand twice among the positions: {count} ({names})."),
            _repeated(known),
        ),
        (
            tr("Identifiers that stand twice among the results: {count} ({names})."),
            _repeated(names, kinds),
        ),
    ):
        if listed:
            notes.append(warning(text.format(count=len(listed), names=examples(listed, 12))))
    if (rows < 0).all():
        cause = " ".join(note.text for note in notes)
        raise InputError(cause, tr("Give each site a name of its own."))
    kept, found = results.take(rows >= 0), sites.take(rows[rows >= 0])
    filled = (name for name in found.columns if set(found.entries(name)) != {None})
    carried = tuple(name for name in filled if name != theirs and not results.find(name))
    return replace(
        kept,
        columns={**kept.columns, **{name: found.columns[name] for name in carried}},
        units={**sites.units, **results.units},
        points=found.points,
        axes=sites.axes,
        in_degrees=sites.in_degrees,
        has_types=False,
        key=own,
        carried=carried,
    ).noting(notes)


def _within_parcels(results: Sheet, sites: Sheet, field: str) -> tuple[Sheet, Sheet, str]:
    """Where each parcel's samples are numbered from 1, the two columns make one identifier."""
    shared = [e for e in results.having(GROUP) if sites.find(e)]
    numbers = [e for e in ([field] if field else results.having(IDENTIFIER)) if sites.find(e)]
    for parts in product(shared, filter(results.find, numbers)):
        own, theirs = (
            [" ".join(row) for row in zip(*(_labels(sheet, e) for e in parts))]
            for sheet in (results, sites)
        )
        if len(set(theirs)) > 1.2 * len(set(_labels(sites, parts[1]))) and not _repeated(theirs):
            name = " ".join(parts)
            results = replace(results, columns={**results.columns, name: own})
            return results, replace(sites, columns={**sites.columns, name: theirs}), name
    return results, sites, field


def _labels(sheet: Sheet, name: str) -> list[str]:
    return list(map(clean_label, sheet.entries(name)))


def _once(names: list[str]) -> list[str]:
    return list(dict.fromkeys(names))


def _repeated(names: list[str], others: Any = ()) -> list[str]:
    keys = list(zip(map(key_of, names), *others))
    counts = Counter(keys)
    return _once([name for name, key in zip(names, keys) if name and counts[key] > 1])


def _rows_of(
    names: list[str], known: list[str], points: np.ndarray
) -> tuple[np.ndarray, list[str]]:
    """For each name the row of its site, or −1; and the names that have several places."""
    places: dict[Any, dict[tuple[float, ...], int]] = {}
    for row in np.flatnonzero(np.isfinite(points).all(axis=1)).tolist():
        for key in filter(None, (known[row], key_of(known[row]))):
            places.setdefault(key, {}).setdefault(tuple(points[row]), row)
    # The same spelling goes first, since 1.1 and 1.01 may be two sites.
    found = [list((places.get(name) or places.get(key_of(name), {})).values()) for name in names]
    doubled = [name for name, rows in zip(names, found) if len(rows) > 1]
    return np.array([rows[0] if len(rows) == 1 else -1 for rows in found], dtype=int), doubled


def _candidates(sheet: Sheet, field: str) -> dict[str, set[Key]]:
    chosen = sheet.find(field) if field else None
    labels = sheet.having(IDENTIFIER, GROUP, OTHER)
    names = [chosen] if chosen else [name for name in labels if not _COUNTER.fullmatch(name)]
    return {name: set(map(key_of, set(sheet.entries(name)))) - {()} for name in names}


def _matching_columns(results: Sheet, sites: Sheet, field: str) -> tuple[str, str]:
    if field and not sites.find(field):
        results.require(field)
    ours, theirs = _candidates(results, field), _candidates(sites, field)
    merits = {}
    for own, keys in ours.items():
        for other, known in theirs.items():
            shared = keys & known
            # A column of parcels or crops matches too, but does not tell the sites apart.
            telling = 2 * len(shared) >= min(len(keys), len(known)) and 2 * len(known) > len(
                np.unique(sites.points, axis=0)
            )
            if shared and (telling or (results.find(field) and sites.find(field))):
                lettered = any(isinstance(part, str) for key in shared for part in key)
                alike = key_of(own) == key_of(other)
                named = sum(role_named(each) == IDENTIFIER for each in (own, other))
                merits[own, other] = lettered, alike, named, len(shared)
    remedy = tr("Set '{name}' to the column that names the samples alike in both.")
    remedy = remedy.format(name=tr("Identifier"))
    if not merits:
        text = tr("No identifier of '{results}' ({own}) matches one of '{sites}' ({theirs}).")
        own, other = (
            "; ".join(f"{name}: {examples(_once(_labels(sheet, name)), 2)}" for name in [*each][:3])
            for sheet, each in ((results, ours), (sites, theirs))
        )
        facts = {"results": results.name, "sites": sites.name, "own": own, "theirs": other}
        raise InputError(text.format(**facts), remedy)
    best, *others = sorted(merits, key=merits.__getitem__, reverse=True)

    def rows(pair: tuple[str, str]) -> np.ndarray:
        return _rows_of(_labels(results, pair[0]), _labels(sites, pair[1]), sites.points)[0]

    for rival in others:
        if merits[rival][:3] == merits[best][:3] and 2 * merits[rival][3] > merits[best][3]:
            first, second = rows(best), rows(rival)
            if ((first != second) & (first >= 0) & (second >= 0)).any():
                text = tr("The tables can be joined in two ways: by {first}, or by {second}.")
                ways = ["'{}' = '{}'".format(*pair) for pair in (best, rival)]
                raise InputError(text.format(first=ways[0], second=ways[1]), remedy)
    return best


def down_profiles(sheet: Sheet, blank: np.ndarray) -> Sheet:
    """A profile's place, and often its name, may stand on its first row only.

    `blank` marks the rows in which no position is written.
    """
    placed = np.isfinite(sheet.points).all(axis=1)
    top, bottom = depth_columns(sheet) if blank.any() and placed.any() else ("", "")
    if not top:
        return sheet
    depths, points = read_intervals(sheet, top, bottom).top, sheet.points.copy()
    sources = np.full(len(sheet), -1)
    labels = {name: _labels(sheet, name) for name in sheet.having(IDENTIFIER)}
    for names in labels.values():
        known = [name if has else "" for name, has in zip(names, placed)]
        sources = np.where(sources < 0, _rows_of(names, known, points)[0], sources)
    columns = {name: list(sheet.entries(name)) for name in labels}
    for row in np.flatnonzero(blank & np.isfinite(depths)).tolist():
        # Under a name of its own, a row is another site.
        nameless = not labels or not all(names[row] for names in labels.values())
        if sources[row] < 0 and nameless and row and depths[row] > depths[row - 1]:
            sources[row] = row - 1
        if sources[row] >= 0:
            points[row] = points[sources[row]]
            for column in columns.values():
                column[row] = column[sources[row]] if column[row] is None else column[row]
    filled = sheet.ids[blank & np.isfinite(points).all(axis=1)]
    text = tr("Horizons without a position, given that of their profile: {count} (rows {rows}).")
    notes = [Note(text.format(count=len(filled), rows=examples(filled)))] * bool(len(filled))
    return replace(sheet, columns={**sheet.columns, **columns}, points=points).noting(notes)

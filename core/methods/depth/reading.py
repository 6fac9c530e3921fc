"""Depths as they come on field sheets, and what is wrong with them, profile by profile."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...parsing.account import Dropped
from ...parsing.depths import DEEPEST, Intervals
from ...parsing.labels import clean_labels
from ...parsing.table import Sheet
from ...runtime import InputError, Note, examples, tr, warning

# A profile that ends above this, in steps under 1, is in metres unless a unit says otherwise.
_SHALLOWEST_PROFILE = 3.0
# An open horizon is as thick as the one above it, within these bounds.
_OPEN_THICKNESS = (10.0, 30.0)
_SLICE = 1.0


@dataclass(frozen=True, eq=False)
class Depths:
    """In centimetres; NaN in the rows that are left out, and `notes` say why."""

    top: np.ndarray
    bottom: np.ndarray
    notes: tuple[Note, ...]


def profile_names(sheet: Sheet, field: str) -> tuple[np.ndarray, tuple[Note, ...]]:
    """A row without a name takes one at its place, or else the id of the first feature there."""
    field = field or sheet.key
    labels, notes = clean_labels(sheet.entries(field) if field else [None] * len(sheet))
    places = [tuple(point) for point in np.nan_to_num(sheet.points).tolist()]
    at_place = {place: f"#{number}" for place, number in zip(places[::-1], sheet.ids[::-1])}
    at_place |= {place: label for place, label in zip(places, labels.tolist()) if label}
    return np.array([label or at_place[e] for label, e in zip(labels.tolist(), places)]), notes


def split_profile_notes(names: np.ndarray, sites: np.ndarray) -> list[Note]:
    """Where the names of the profiles and their places disagree."""
    labels, places = map(np.array, zip(*sorted(set(zip(names.tolist(), sites.tolist())))))
    notes = []
    for text, keys in (
        (tr("Profiles whose horizons lie apart, split by place: {count} ({names})."), labels),
        (tr("Profiles that share a place, taken as one: {count} ({names})."), places),
    ):
        _, own, counts = np.unique(keys, return_inverse=True, return_counts=True)
        if len(odd := np.unique(labels[counts[own] > 1])):
            notes.append(warning(text.format(count=len(odd), names=examples(odd))))
    return notes


def read_depths(written: Intervals, profiles: np.ndarray) -> Depths:
    """Makes horizons of the intervals as they are written. `profiles` are their names."""
    top, bottom = written.top.copy(), written.bottom.copy()
    names, numbers = np.unique(profiles, return_inverse=True)
    notes = list(written.notes)

    def named(rows: np.ndarray) -> str:
        return examples(names[np.unique(numbers[rows])])

    def mention(rows: np.ndarray, what: str, warn: bool = False, kind: type[Note] = Note) -> None:
        if rows.any():
            line = tr("{what}: {count} (profiles {names}).")
            notes.append(kind(line.format(what=what, count=rows.sum(), names=named(rows)), warn))

    def drop(rows: np.ndarray, what: str, warn: bool = True) -> None:
        mention(rows, what, warn, Dropped)
        top[rows] = bottom[rows] = np.nan

    def deepest(depths: np.ndarray) -> np.ndarray:
        result = np.full(len(names), -np.inf)
        np.fmax.at(result, numbers, depths)
        return result[numbers]

    drop(np.isnan(top), tr("Dropped, horizons without a readable depth"))
    if np.mean(np.fmin(top, bottom) < 0) > 0.5 and np.mean(np.fmax(top, bottom) > 0) < 0.25:
        notes.append(Note(tr("The depths are negative below the surface; their sign is turned.")))
        top[:], bottom[:] = 0 - top, 0 - bottom
    drop((top < 0) & (bottom <= 0), tr("Dropped, litter above the surface"), False)
    upwards = _counted_upwards(top, bottom, numbers)
    drop(upwards, tr("Dropped, litter above the surface, counted upwards"), False)
    if (top > bottom).sum() > (top < bottom).sum():
        raise InputError(
            tr(
                "Most horizons are upside down, with the top below the bottom (profiles {names})."
            ).format(names=named(top > bottom)),
            tr("Swap the fields of the top and the bottom."),
        )
    drop(top > bottom, tr("Dropped, horizons that are upside down"))
    mention(top < 0, tr("Horizons that begin above the surface, cut at 0 cm"))
    top[top < 0] = 0
    reach = deepest(np.fmax(top, bottom))
    shallow = np.isfinite(top) & (reach > 0) & (reach <= _SHALLOWEST_PROFILE) & ~written.has_unit
    metres = shallow & (deepest(np.where(bottom > top, top - bottom, np.nan)) > -1)
    if metres.sum() > np.isfinite(top).sum() / 2:
        raise InputError(
            tr(
                "The depths look like metres: these profiles end within 3 of the surface: {names}."
            ).format(names=named(metres)),
            tr("Set 'Unit of the depths', or put the unit in the header, as in Top (m)."),
        )
    drop(metres, tr("Dropped, horizons whose depths look like metres"))
    if (shallow & ~metres).sum() > np.isfinite(top).sum() / 2:
        text = tr("Most profiles end within 3 cm. If these are metres, set 'Unit of the depths'.")
        notes.append(warning(text))

    last = top >= reach
    open_ended = np.isfinite(top) & np.isnan(bottom)
    # Where nothing in a profile has a thickness, its samples were taken at single depths.
    flat = (top == bottom) & np.isfinite(deepest(np.where(bottom > top, bottom, np.nan)))
    drop(flat & ~last, tr("Dropped, horizons of no thickness inside a profile"), False)
    flat &= last
    for row in np.flatnonzero(open_ended | flat):
        own = numbers == numbers[row]
        below, above = top[own & (top > top[row])], (bottom - top)[own & (top < top[row])]
        thickness = above[top[own & (top < top[row])].argmax()] if len(above) else math.nan
        bottom[row] = below.min() if len(below) else top[row] + _open_thickness(thickness)
    last = top >= deepest(top)
    mention(open_ended & ~last, tr("Horizons without a bottom, ended at the next top"), True)
    text = tr("Last horizons that are open or of no thickness, made 10 to 30 cm thick")
    mention((open_ended & last) | flat, text)
    thin = top == bottom
    mention(thin, tr("Samples at a single depth, taken as slices of 1 cm"))
    top[thin] = np.maximum(top[thin] - _SLICE / 2, 0)
    bottom[thin] = top[thin] + _SLICE
    if np.isnan(top).all():
        cause = " ".join([tr("No horizon is left."), *(note.text for note in notes)])
        raise InputError(cause, tr("Give depths in centimetres down from the surface."))

    repeated, overlapping, gaps = _sequence(top, bottom, numbers)
    mention(repeated, tr("Repeated samples of one depth, averaged"))
    mention(gaps, tr("Gaps between horizons, bridged by those above and below"))
    text = tr("Horizons that overlap one above, each used as the mean over its own depths")
    mention(overlapping, text, True)
    return Depths(top, bottom, tuple(notes))


def _counted_upwards(top: np.ndarray, bottom: np.ndarray, profiles: np.ndarray) -> np.ndarray:
    """Older surveys count litter up from the mineral soil, as in 8-5, 5-0 and then 0-10."""
    mineral = np.isin(profiles, profiles[bottom > top])
    from_surface = np.isin(profiles, profiles[(top == 0) & (bottom > 0)])
    litter = np.zeros(len(top), dtype=bool)
    reached: dict[int, float] = {}
    rows = np.flatnonzero((top > bottom) & (from_surface | (~mineral & from_surface.any())))
    for row in rows[np.argsort(bottom[rows])]:
        if bottom[row] <= reached.get(profiles[row], 0):
            litter[row], reached[profiles[row]] = True, top[row]
    return litter


def _open_thickness(above: float) -> float:
    return float(np.clip(above, *_OPEN_THICKNESS) if above > 0 else np.mean(_OPEN_THICKNESS))


def _sequence(top: np.ndarray, bottom: np.ndarray, profiles: np.ndarray) -> np.ndarray:
    """Marks on rows that repeat the one above, that overlap any above, and that follow a gap."""
    order = np.lexsort((bottom, top, profiles))
    order = order[np.isfinite(top[order])]
    upper, lower, own = top[order], bottom[order], profiles[order]
    apart = 2 * DEEPEST * own
    reached = (np.maximum.accumulate(lower + apart) - apart)[:-1]
    same = own[1:] == own[:-1]
    repeated = same & (upper[1:] == upper[:-1]) & (lower[1:] == lower[:-1])
    marks = np.zeros((3, len(top)), dtype=bool)
    marks[:, order[1:]] = [
        repeated,
        same & ~repeated & (upper[1:] < reached - 0.01),
        same & (upper[1:] > reached + 0.01),
    ]
    return marks

"""Says what a map of one layer would mix: depths, dates, or fields that share a local grid."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..parsing.account import Caveat
from ..parsing.depths import MOST_LAYERS, Layers
from ..parsing.labels import clean_label, clean_names, quoted
from ..parsing.roles import names_a_sampling_day, names_a_site
from ..parsing.table import Sheet
from ..runtime import Note, examples, figure, tr
from .repeats import NEGLIGIBLE_SHARE, Repeats, lie_together
from .samples import Samples

# Judgement: one round of sampling may take weeks, so only a gap of four months starts another.
SEASON = 120
# No national grid has coordinates as small as a local one's.
_LOCAL = 10_000


def mixing_notes(
    sheet: Sheet,
    field: str,
    rows: Samples,
    sites: np.ndarray,
    apart: Sequence[str],
    unit: str,
    flat: bool,
) -> list[Note]:
    """`rows` and `sites` go with the table. The method keeps `apart` what those columns tell apart.

    `unit` overrules that of the depths, which only a `flat` map can mix.
    """
    for name in apart:
        sites = _combined(sites, _labels(sheet, name))
    free = [name for name in sheet.columns if name not in (field, *apart)]
    layers = Layers.of(sheet, unit) if flat else None
    notes = _depths(sheet, layers) if layers and layers.column in free else []
    for name in free:
        if names_a_sampling_day(name):
            notes += _dates(sheet, name, sites)
        elif names_a_site(name) and np.abs(rows.points).max() < _LOCAL:
            notes += _grids(sheet, name, rows)
    explained = not flat or any(note.warning for note in notes)
    return notes if explained else notes + _disagreement(sheet, field, free, rows, sites)


def _labels(sheet: Sheet, name: str) -> np.ndarray:
    return clean_names(sheet.entries(name))[0]


def _combined(sites: np.ndarray, labels: np.ndarray) -> np.ndarray:
    codes = np.unique(labels, return_inverse=True)[1]
    return np.unique(sites * (codes.max() + 1) + codes, return_inverse=True)[1]


def _depths(sheet: Sheet, layers: Layers) -> list[Note]:
    depths = examples(layers.names, 4) + " cm" * all(e[0].isdigit() for e in layers.names)
    if not layers.apart:
        text = tr("The samples span different depths, and are taken as one layer: {depths}.")
        return [Note(text.format(depths=depths))] * (len(layers.names) > 1)
    cause = tr(
        "Samples from different depths ({depths}) are averaged as one layer. 'Map all properties "
        "and parcels' or 'Krige in depth' (krigedepth) keeps such horizons apart."
    ).format(depths=depths)
    remedy = tr("For one of them, set 'Depth' to such as {first}.").format(first=layers.names[0])
    if len(layers.names) > MOST_LAYERS:
        first = sheet.entries(layers.column)[int(np.argmax(layers.labels == layers.names[0]))]
        remedy = _remedy(layers.column, _literal(first))
    text = f"{cause} {remedy}"
    return [Caveat(text, True, tr("Depths are mixed: {depths}.").format(depths=depths))]


def _day(label: str) -> float:
    """Counted roughly from the year 0. Day and month may be the wrong way round; NaN if no date."""
    numbers = [int(each) for each in re.findall(r"\d{1,4}", label)[:3]]
    if len(numbers) == 3 and numbers[0] > 31:
        numbers.reverse()
    if len(numbers) < 3:
        return next((365.0 * each for each in numbers if 1900 <= each <= 2100), np.nan)
    day, month, year = numbers
    return 365.0 * (year + 2000 * (year < 100)) + 30.4 * min(month - 1, 11) + day


def _dates(sheet: Sheet, name: str, sites: np.ndarray) -> list[Note]:
    written = list(map(clean_label, sheet.entries(name)))
    plain = {each: re.sub(r"[ T]\d\d?:\d\d.*", "", each) for each in set(written)}
    labels = np.array([plain[each] for each in written])
    known = labels != ""
    names, counts = np.unique(labels[known], return_counts=True)
    if len(names) < 2:
        return []
    if any(re.match(r"\d\d?/(1[3-9]|[23]\d)/", each) for each in names):
        days = np.array([_day(re.sub(r"^(\d+)/(\d+)", r"\2/\1", each)) for each in names])
    elif all(re.match(r"(0?\d|1[0-2])/(0?\d|1[0-2])/", each) for each in names):
        # 3/4 and 3/9 may be days apart or months: only the years tell.
        days = np.array([_day(re.sub(r"^\d+/\d+", "1/1", each)) for each in names])
    else:
        days = np.array([_day(each) for each in names])
    order = np.argsort(days)
    before = np.cumsum(counts[order])[:-1] / known.sum()
    seasons = (np.diff(days[order]) > SEASON) & (before >= 0.1) & (before <= 0.9)
    places = len(np.unique(sites[known]))
    revisited = _combined(sites[known], labels[known]).max() + 1 - places
    if not (seasons.any() or revisited > places / 20):
        return []
    dates = examples(names[order], 3) if len(names) <= 3 else " … ".join(names[order][[0, -1]])
    text = tr("Samples of different dates ({dates}) are taken as one survey.").format(dates=dates)
    if shared := int((np.bincount(sites) > 1).sum()):
        text += " " + tr("Places with several rows: {count}.").format(count=shared)
    headline = tr("Dates are mixed: {dates}.").format(dates=dates)
    first = _literal(sheet.entries(name)[int(np.argmax(labels == names[order][0]))])
    later = names[order][1 + seasons.argmax()]
    # A season has several days, and a day several times.
    before_later = re.match(r"\d{4}-\d\d", later)
    remedy = _remedy(name, _literal(str(later)), "<") if before_later else _remedy(name, first)
    return [Caveat(f"{text} {remedy}", True, headline)]


def _grids(sheet: Sheet, name: str, rows: Samples) -> list[Note]:
    """Fields that are each measured from their own corner lie on top of each other."""
    labels = _labels(sheet, name)
    names = [each for each, count in Counter(labels.tolist()).items() if each and count >= 5]
    known = np.isin(labels, names)
    if len(names) < 2 or known.mean() < 0.8 or lie_together(labels[known], rows.take(known)):
        return []
    fields = examples(names, 3)
    text = tr(
        "The samples of {fields} lie among each other, as when each has its own local grid, and "
        "are mapped as one piece of land."
    ).format(fields=fields)
    first = _literal(sheet.entries(name)[int(known.argmax())])
    headline = tr("Fields are mixed on one local grid: {fields}.").format(fields=fields)
    return [Caveat(f"{text} {_remedy(name, first)}", True, headline)]


def _disagreement(
    sheet: Sheet, field: str, others: Sequence[str], rows: Samples, sites: np.ndarray
) -> list[Note]:
    """If the rows that were averaged are no replicates."""
    if sites.max() + 1 == len(rows):
        return []
    repeats = Repeats.of(rows.values, sites)
    if repeats.share < NEGLIGIBLE_SHARE:
        return []
    some = repeats.first(200)
    shown = sheet.take(some.rows)
    fields = {name: list(map(_literal, shown.entries(name))) for name in others}
    name, label = some.separator(fields) or ("", "")
    if not some.disagree(np.flatnonzero([each == label for each in fields.get(name, ())])):
        return []
    widest = repeats.rows[repeats.sites == repeats.sites[np.abs(repeats.departures).argmax()]]
    cause = tr(
        "Rows at the same place disagree, but were averaged. Places with several rows: {count}; "
        "at one, '{field}' runs from {low} to {high} (feature ids {ids})."
    ).format(
        count=repeats.places,
        field=field,
        low=figure(rows.values[widest].min()),
        high=figure(rows.values[widest].max()),
        ids=examples(rows.ids[widest]),
    )
    if not name:
        remedy = tr(
            "Unless they are replicates, check their coordinates, or filter the layer to one "
            "depth, date or kind of sample."
        )
        return [Note(f"{cause} {remedy}", True)]
    headline = tr("Rows that differ in '{name}' are mixed.").format(name=name)
    return [Caveat(f"{cause} {_remedy(name, label)}", True, headline)]


def _literal(entry: Any) -> str:
    """As a filter spells it; empty for a blank."""
    return quoted(entry, "'") if isinstance(entry, str) else clean_label(entry)


def _remedy(name: str, literal: str, relation: str = "=") -> str:
    return tr(
        "The field '{name}' tells them apart. To map one kind at a time, set 'Filter' with such "
        "as {expression}."
    ).format(name=name, expression=f"{quoted(name)} {relation} {literal}")

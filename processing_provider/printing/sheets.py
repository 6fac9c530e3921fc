"""What a page shows: its maps, the hectares in their classes, and its table."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Union

import numpy as np
from qgis.core import QgsGeometry

from ...core.assessment.verdict import POOR
from ...core.parsing.units import with_unit
from ...core.runtime import examples, tr
from ...core.space.grid import Bounds
from ..reading.frame import Frame
from ..report.tables import limits_title, with_limits
from ..writing import palettes
from ..writing.captions import CHANGE_CONFIDENCE, ESTIMATES, OTHER, PROBABILITIES, Caption
from ..writing.scales import Scale
from .cells import Cells, Raster
from .ground import Ground, groups_of

# A text, or a text after a patch of colour.
Entry = Union[str, tuple[str, str]]
Rows = Sequence[Sequence[Entry]]
# For a parcel's name and one of the caption's links, such as "errors", the raster that covers it.
# The link "" is the map itself.
Files = Callable[[str, str], str]

_MOST_PAGES, _MOST_TIMES, _MOST_COLUMNS = 12, 5, 5
FLAT_MARK = "*"


@dataclass(frozen=True, eq=False)
class Patch:
    """One parcel in one map, or all the land if it has no `border`.

    It has `cells`, and over them `areas`: each a geometry, its class and a text to write in it.
    """

    name: str
    border: QgsGeometry | None
    cells: Cells | None = None
    areas: Sequence[tuple[QgsGeometry, int, str]] = ()
    flat: bool = False

    def bounds(self) -> Bounds:
        if self.border is None and self.cells:
            return self.cells.bounds()
        box = (self.border or QgsGeometry.collectGeometry([e[0] for e in self.areas])).boundingBox()
        return box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()

    def sizes(self, scale: Scale) -> np.ndarray:
        """The area in each class, in square map units."""
        count = len(scale.colours)
        if self.cells is None:
            classes = np.array([each[1] for each in self.areas], int)
            return np.bincount(classes, [each[0].area() for each in self.areas], count)
        return np.bincount(scale.classes(self.cells.known), minlength=count) * self.cells.area_each


@dataclass(frozen=True, eq=False)
class Panel:
    """One map. The `key` heads its legend."""

    title: str
    key: str
    scale: Scale
    patches: Sequence[Patch]

    def sizes(self) -> np.ndarray:
        return np.sum([each.sizes(self.scale) for each in self.patches], axis=0)


@dataclass(frozen=True, eq=False)
class Sheet:
    """One page. Its `table` starts with a header."""

    caption: Caption
    title: str
    ground: Ground
    outlines: Mapping[str, QgsGeometry]
    panels: Sequence[Panel]
    inset: Panel | None = None
    table: Rows = ()
    notes: Sequence[str] = field(default_factory=list)


def raster_sheets(
    caption: Caption, frame: Frame, scale: Scale, files: Files, band: int = 1
) -> list[Sheet]:
    """One for each band and group of parcels. Of many bands, or such as errors, only `band`."""
    outlines = {name: QgsGeometry.fromWkt(text) for name, text in caption.outlines.items()}
    groups = groups_of(outlines) if caption.clipped else [outlines]
    names = Raster(next(filter(None, (files(e, "") for e in [*outlines, ""])))).band_names()
    bands = list(range(1, len(names) + 1))
    every = len(bands) <= _MOST_PAGES and caption.kind != OTHER
    if caption.change:
        pages = [bands if len(bands) <= _MOST_TIMES else [1, *bands[1 - _MOST_TIMES :]]]
    else:
        pages = [[each] for each in (bands if every else [band])]
    sheets = []
    for shown in pages:
        parts = [_Maps(caption, frame, scale, files, each, names).sheet(shown) for each in groups]
        sheets += _numbered(parts)
    return sheets


def area_sheets(
    caption: Caption, frame: Frame, scale: Scale, areas: Sequence[tuple[QgsGeometry, int, str]]
) -> list[Sheet]:
    """Of polygons, such as zones or rates."""
    outlines = {name: QgsGeometry.fromWkt(text) for name, text in caption.outlines.items()}
    owned: dict[str, list[tuple[QgsGeometry, int, str]]] = {name: [] for name in outlines}
    for whole, number, text in areas:
        for part in whole.asGeometryCollection():
            inside = part.pointOnSurface()
            name = min(outlines, key=lambda each: outlines[each].distance(inside), default="")
            owned.setdefault(name, []).append((part, number, text))
    sheets, groups = [], groups_of(outlines)
    for group in groups:
        patches = [Patch(name, group.get(name), areas=owned[name]) for name in group or [""]]
        ground = Ground.of(frame, patches[0].bounds())
        panel = Panel("", with_unit(caption.title, caption.unit), scale, patches)
        # A row of no parcel, such as the total, closes the last page.
        others = outlines if group is groups[-1] else [each[0] for each in caption.table]
        rows = [each for each in caption.table[1:] if each[0] in group or each[0] not in others]
        table = [*caption.table[:1], *rows]
        sheets.append(Sheet(caption, panel.key, ground, group, [panel], table=table))
    return _numbered(sheets)


def _numbered(parts: list[Sheet]) -> list[Sheet]:
    if len(parts) == 1:
        return parts
    return [replace(e, title=f"{e.title}, {n}/{len(parts)}") for n, e in enumerate(parts, 1)]


@dataclass(frozen=True, eq=False)
class _Maps:
    """A raster within the parcels of one page. `names` are those of its bands."""

    caption: Caption
    frame: Frame
    scale: Scale
    files: Files
    outlines: Mapping[str, QgsGeometry]
    names: Sequence[str]

    def sheet(self, bands: Sequence[int]) -> Sheet:
        caption, several = self.caption, len(self.names) > 1
        key = with_unit(caption.title, caption.unit)
        titles = [self.names[band - 1] if several else "" for band in bands]
        panels = [
            Panel(title * bool(caption.change), key, self.scale, self._estimates(band))
            for band, title in zip(bands, titles)
        ]
        ground = Ground.of(self.frame, panels[0].patches[0].bounds())
        notes = []
        if any(patch.flat for patch in panels[0].patches):
            text = tr("Drawn flat, at its mean: the samples do not show a pattern to rely on.")
            notes.append(f"{FLAT_MARK} {text}")
        if caption.outlines and not caption.surveyed:
            notes.append(tr("No boundaries were given: the outlines enclose the samples."))
        if caption.change:
            text = tr(
                "A change is called real if its limits leave out zero; a smaller one may go unseen."
            )
            table = self._changes(ground, bands) if caption.changes else ()
            notes += [text] * bool(table)
            if missed := [
                f"{name} ({examples(times)})"
                for name, times in caption.unsampled.items()
                if name in self.outlines
            ]:
                text = tr("Not sampled then, and carried over from other times: {parcels}.")
                notes.append(text.format(parcels=", ".join(missed)))
            panels.append(self._change())
            return Sheet(caption, key, ground, self.outlines, panels, None, table, notes)
        title = ", ".join(filter(None, (key, titles[0])))
        if caption.kind == PROBABILITIES:
            title = _in_words(self.names[bands[0] - 1], caption.unit)
            panels = [replace(panels[0], key=tr("Probability"))]
        table = self._table(ground, panels[0], bands[0])
        return Sheet(
            caption, title, ground, self.outlines, panels, self._errors(bands[0]), table, notes
        )

    def _patches(self, link: str, band: int, squared: bool = False) -> list[Patch]:
        borders = self.outlines if self.caption.clipped else {"": None}
        return [
            Patch(name, border, Raster(file, band, squared).cells(border) if file else None)
            for name, border in borders.items()
            for file in [self.files(name, link)]
        ]

    def _flattened(self, patches: list[Patch], means: Mapping[str, float], scale: Scale) -> list:
        """Those that cannot be relied on. Unclipped, each parcel on the map has its own mean."""
        caption, found = self.caption, []
        for patch in patches:
            whole = caption.level if caption.kind == ESTIMATES else ""
            if caption.levels.get(patch.name, whole) == POOR and patch.cells:
                own = means.get(patch.name, math.nan) if patch.border else math.nan
                over = {} if patch.border else self.outlines
                areas = [
                    (border, int(scale.classes(means[name])), "")
                    for name, border in over.items()
                    if math.isfinite(means.get(name, math.nan))
                ]
                patch = replace(patch, cells=patch.cells.levelled(own), areas=areas, flat=True)
            found.append(patch)
        return found

    def _estimates(self, band: int) -> list[Patch]:
        written = _written_means(self.caption, band)
        means = {name: float(text or "nan") for name, (text, _) in written.items()}
        return self._flattened(self._patches("", band), means, self.scale)

    def _errors(self, band: int) -> Panel | None:
        caption = self.caption
        if not caption.errors:
            return None
        low, high = np.maximum(caption.span, 0) ** (0.5 if caption.squared else 1)
        scale = Scale.over(low, high, palettes.ERRORS, 5)
        key = with_unit(tr("Standard error"), caption.unit)
        return Panel("", key, scale, self._patches("errors", band, caption.squared))

    def _change(self) -> Panel:
        patches = self._patches("change", 1)
        scale = Scale.of_changes(self.caption.largest_change)
        means = {name: each[0] for name, each in self.caption.changes.items()}
        title = tr("Change since {first}").format(first=self.names[0])
        key = with_unit(tr("Change"), self.caption.unit)
        return Panel(title, key, scale, self._flattened(patches, means, scale))

    def _columns(self, ground: Ground) -> dict[str, Sequence[Entry]]:
        """Those with which a table of the parcels starts."""
        levels = self.caption.levels
        names = [f"{e} {FLAT_MARK}" if levels.get(e) == POOR else e for e in self.outlines]
        return {
            tr("Parcel"): [each or tr("All") for each in names],
            ground.area_unit: ground.areas([each.area() for each in self.outlines.values()]),
        }

    def _means(self, band: int) -> tuple[list[Entry], list[str]]:
        return mean_entries(self.caption, self.scale, list(self.outlines), band)

    def _table(self, ground: Ground, panel: Panel, band: int) -> Rows:
        caption = self.caption
        if caption.table or not self.outlines:
            return caption.table
        columns = self._columns(ground)
        if caption.means:
            columns[tr("Mean")], columns[limits_title(caption.confidence)] = self._means(band)
        for title, each in caption.columns.items():
            columns[title] = [
                each[name][band - 1] if name in each else "–" for name in self.outlines
            ]
        if caption.clipped and 0 < len(self.scale.names) <= _MOST_COLUMNS:
            sizes = np.array([each.sizes(self.scale) for each in panel.patches])
            for name, column in zip(self.scale.names, sizes.T):
                columns[f"{name} ({ground.area_unit})"] = ground.areas(column, sizes.sum(axis=1))
        return [list(columns), *zip(*columns.values())]

    def _changes(self, ground: Ground, bands: Sequence[int]) -> Rows:
        columns, caption = self._columns(ground), self.caption
        for band in bands:
            columns[self.names[band - 1]] = self._means(band)[0]
        found = np.array([caption.changes.get(name, [math.nan] * 3) for name in self.outlines])
        texts = ([each or "–" for each in column] for column in _with_limits(found, True))
        columns[tr("Change")], columns[limits_title(CHANGE_CONFIDENCE)] = texts
        columns[tr("Real?")] = [judged_change(*each[1:]) for each in found]
        return [list(columns), *zip(*columns.values())]


def _in_words(band: str, unit: str) -> str:
    """From such as 'P(Lead > 400, 0–50 cm)', or the name of a class."""
    parts = re.fullmatch(r"P\((.* [<>≤≥] [-+.\de]+)(.*)\)", band)
    if not parts:
        return tr("Probability: {event}").format(event=band)
    event = f"{parts[1]} {unit}".strip() + parts[2]
    return tr("Probability that {event}").format(event=event)


def _with_limits(found: np.ndarray, signed: bool = False) -> tuple[list, list]:
    """Shorter than in a report, where the limits are narrow and stay some steps apart."""
    known, digits = found[found[:, 2] > found[:, 1]], 2
    if len(known):
        width, size = np.median(known[:, 2] - known[:, 1]), np.median(np.abs(known[:, 0]))
        digits -= bool(10 ** (math.log10(width) % 1) >= 3 and width < size / 10)
    return with_limits(found[:, 0], found[:, 1], found[:, 2], signed, digits)


def judged_change(lower: float, upper: float) -> str:
    if not math.isfinite(lower):
        return "–"
    return tr("a rise") if lower > 0 else tr("a fall") if upper < 0 else tr("not shown")


def _written_means(caption: Caption, band: int) -> dict[str, tuple[Any, Any]]:
    """With their limits. A mean is classed as it is written, lest a 6.00 be called under 6."""
    found = np.array([each[band - 1] for each in caption.means.values()]).reshape(-1, 3)
    return dict(zip(caption.means, zip(*_with_limits(found))))


def mean_entries(
    caption: Caption, scale: Scale, names: Sequence[str], band: int
) -> tuple[list[Entry], list[str]]:
    """The means, each with the colour of its class; and their limits. Band 0 is the last."""
    texts = _written_means(caption, band)
    rows = [texts.get(name, (None, None)) for name in names]
    means: list[Entry] = [
        (text, scale.colours[scale.classes(float(text))]) if text else "–" for text, _ in rows
    ]
    return means, [each[1] or "–" for each in rows]

"""Covariates as people have them: bands of rasters, a soil map, and fields."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.data.table import Table, code_of
from ...core.parsing.labels import clean_labels
from ...core.parsing.numbers import SUSPECT_CODES, read_numbers, suspect_codes, without_code
from ...core.runtime import InputError, Note, examples, tr, warning
from ...core.space.cover import Cover
from .frame import Frame
from .inputs import RasterFile, Source, is_null
from .polygons import read_polygons, rings_of
from .raster_values import RasterValues

# The raw entries of each field.
Columns = Mapping[str, Sequence[Any]]


@dataclass(frozen=True)
class CovariateSources:
    """With `linear`, each raster's first band and each field is a term of a linear drift."""

    rasters: tuple[RasterFile, ...] = ()
    class_rasters: tuple[RasterFile, ...] = ()
    soil_map: Source | None = None
    unit_field: str = ""
    fields: tuple[str, ...] = ()
    linear: bool = True
    decimal: str | None = None
    nodata: float | None = None

    def __bool__(self) -> bool:
        return bool(self.rasters or self.class_rasters or self.soil_map or self.fields)


class CovariateSet:
    """Gives a column for each covariate at any points, NaN where it has no value. Thread-safe.

    The fields come last. They are known only at features, so here they are NaN.
    """

    def __init__(
        self, sources: CovariateSources, frame: Frame, points: np.ndarray, columns: Columns
    ) -> None:
        """`points` and `columns` are the samples'."""
        self.sources, self.fields = sources, sources.fields
        self.labels: dict[float, str] = {}
        self.notes: list[Note] = []
        rasters = [*sources.rasters, *sources.class_rasters]
        if sources.linear:
            self.notes += [_ignored_bands(each) for each in rasters if len(each.bands) > 1]
            rasters = [replace(each, bands=each.bands[:1]) for each in rasters]
        self._rasters = RasterValues(rasters, frame)
        self.cell_size = self._rasters.cell_size(np.median(points, axis=0))
        kinds = [
            (name, number >= len(sources.rasters))
            for number, raster in enumerate(rasters)
            for name in _band_names(raster)
        ]
        self._missing = [
            [] if is_class else self._undeclared_codes(name, cells)
            for (name, is_class), cells in zip(kinds, self._rasters(points))
        ]
        self._units: tuple[Cover, np.ndarray] | None = None
        if sources.soil_map:
            self._units = self._read_units(sources.soil_map, frame)
            kinds.append((sources.unit_field, True))
            spacing = math.sqrt(np.ptp(points, axis=0).prod() / len(points))
            self.cell_size = min(self.cell_size, spacing / 4 or math.inf)
        self._class_fields = [name for name in sources.fields if self._holds_text(name, columns)]
        kinds += [(name, name in self._class_fields) for name in sources.fields]
        self.names = _distinct([name for name, _ in kinds])
        self.classes = tuple(is_class for _, is_class in kinds)
        if sources.linear and any(self.classes):
            raise InputError(
                tr("A linear drift cannot use the classes of {names}.").format(
                    names=examples([name for name, is_class in kinds if is_class])
                ),
                tr(
                    "Set the use of covariates to automatic and leave the model, the formula and "
                    "the known mean empty, or leave these covariates out."
                ),
            )

    def __call__(self, points: np.ndarray) -> np.ndarray:
        columns = self._rasters(points)
        for column, codes in zip(columns, self._missing):
            column[np.isin(column, codes)] = np.nan
        if self._units:
            cover, codes = self._units
            columns.append(codes[cover(points)])
        return np.column_stack([*columns, np.full((len(points), len(self.fields)), np.nan)])

    def of_fields(self, columns: Columns, count: int) -> np.ndarray:
        """Rows in which only the fields are known."""
        rows, fields = np.full((count, len(self.names)), np.nan), self.fields
        for place, name in enumerate(fields, len(self.names) - len(fields)):
            entries = [None if is_null(each) else each for each in columns[name]]
            if name in self._class_fields:
                rows[:, place] = self._codes(entries)
            else:
                rows[:, place] = self._numbers(name, entries)[0]
        return rows

    def table(self, points: np.ndarray, columns: Columns) -> Table:
        """At features with these places and fields."""
        known = self.of_fields(columns, len(points))
        rows = np.where(np.isnan(known), self(points), known)
        return Table(self.names, rows, self.classes, self.labels)

    def _undeclared_codes(self, name: str, cells: np.ndarray) -> list[float]:
        """Those that stand for no data in a band, though its file does not say so."""
        if seen := suspect_codes(cells):
            text = tr(
                "'{name}' has cells of {codes}, far from its other values. They are taken as no "
                "data. Declare that in the layer's properties, under Transparency."
            )
            codes = examples([f"{code:g}" for code in seen])
            self.notes.append(warning(text.format(name=name, codes=codes)))
        # Cells between the samples may have them too.
        unmistakable = [code for code in SUSPECT_CODES if code <= -999]
        return suspect_codes(np.r_[cells, unmistakable])

    def _read_units(self, source: Source, frame: Frame) -> tuple[Cover, np.ndarray]:
        if not self.sources.unit_field:
            raise InputError(
                tr("The soil map has no unit field."), tr("Choose the field that names its units.")
            )
        field, layer = source.field_index(self.sources.unit_field), read_polygons(source, frame)
        self.notes += layer.notes
        codes = self._codes(
            [None if is_null(each[field]) else each[field] for each in layer.features]
        )
        parts = [(part, at) for at, each in enumerate(layer.geometries) for part in rings_of(each)]
        # The last code is that of places outside the map.
        return Cover(*zip(*parts)), np.r_[codes, np.nan]

    def _codes(self, entries: Sequence[Any]) -> np.ndarray:
        labels, notes = clean_labels(entries)
        self.notes += notes
        # Two layers may space one label differently.
        codes = {label: code_of(label.replace(" ", "")) for label in set(labels.tolist())}
        self.labels.update({code: label for label, code in codes.items() if label})
        return np.array([codes[label] for label in labels.tolist()], dtype=float)

    def _numbers(self, name: str, entries: Sequence[Any]) -> tuple[np.ndarray, int]:
        """The values, and how many entries are no numbers."""
        sources = self.sources
        column = without_code(read_numbers(entries, name, decimal=sources.decimal), sources.nodata)
        # A non-detect counts as half its limit.
        return column.values / np.where(column.below, 2, 1), int(column.unreadable.sum())

    def _holds_text(self, name: str, columns: Columns) -> bool:
        values, words = self._numbers(name, columns[name])
        is_text = words > np.isfinite(values).sum() / 5
        if words and not is_text:
            text = tr(
                "{count} entries of the covariate '{name}' are no numbers, and count as gaps."
            )
            self.notes.append(warning(text.format(count=words, name=name)))
        return bool(is_text)


def fields_in_a_map() -> InputError:
    return InputError(
        tr("Covariate fields are not known in the cells of a raster."),
        tr("Give them as rasters or as a soil map, or estimate only at targets that have them."),
    )


def _band_names(raster: RasterFile) -> list[str]:
    if len(raster.bands) == 1:
        return [raster.name]
    return [band.description or f"{raster.name} {at}" for at, band in enumerate(raster.bands, 1)]


def _distinct(names: Sequence[str]) -> tuple[str, ...]:
    seen: Counter[str] = Counter()
    result = []
    for name in names:
        seen[name] += 1
        result.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return tuple(result)


def _ignored_bands(raster: RasterFile) -> Note:
    text = tr(
        "'{name}' has {count} bands, and only the first is used ({band}). To use another, save it "
        "as a raster of its own with GDAL's 'Rearrange bands', and add that."
    )
    first = _band_names(raster)[0]
    return warning(text.format(name=raster.name, count=len(raster.bands), band=first))

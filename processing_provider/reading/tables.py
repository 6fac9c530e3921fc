"""The table behind a layer parameter: read once, filtered, and joined to its positions."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsExpression, QgsExpressionContext, QgsFeature

from ...core.parsing.account import dropped
from ...core.parsing.books import Book, require_rows
from ...core.parsing.joins import join
from ...core.parsing.table import Sheet
from ...core.runtime import InputError, Note, tr
from ..framework.job import Intake
from ..parameters.tables import read_layout
from .frame import point_geometry
from .inputs import Source, is_null
from .points import TableSource, as_fields, read_layer
from .sheets import book_of, units_in_file
from .table_crs import settle_crs

Placed = tuple[Sheet, QgsCoordinateReferenceSystem]


def read_table(intake: Intake, layer: str, whole: bool = False) -> Placed:
    """With its points, and their CRS. Only the first call for a layer reads it, and logs that."""
    if layer not in intake.inputs.tables:
        sheet, crs = _Sources(intake, whole).read(layer)
        if layer == "INPUT" and intake.text("FILTER").strip():
            sheet = _filtered(
                sheet, QgsExpression(intake.text("FILTER")), intake.expression_context()
            )
        intake.explain(*sheet.notes)
        intake.inputs.tables[layer] = sheet, crs
    return intake.inputs.tables[layer]


def place_targets(intake: Intake) -> None:
    """Put points in the place of a table that is given as TARGETS."""
    source = intake.inputs.optional_source("TARGETS")
    if source and not source.has_geometry:
        intake.inputs.replace_source("TARGETS", TableSource(*read_table(intake, "TARGETS")))


class _Sources:
    """Which of a run's layers has the results, and which their positions."""

    def __init__(self, intake: Intake, whole: bool) -> None:
        self._intake, self._whole = intake, whole
        self._opened: dict[str, Book | Sheet] = {}

    def read(self, layer: str) -> Placed:
        intake, inputs = self._intake, self._intake.inputs
        field, results = intake.text("JOIN_FIELD"), layer
        sites = "POSITIONS" if inputs.optional_source("POSITIONS") else ""
        if inputs.optional_source("HORIZONS") and layer != "TARGETS":
            field = field or intake.text("PROFILE_FIELD")
            if self._has_horizons("HORIZONS") and (
                layer == "INPUT" or not self._has_horizons(layer)
            ):
                results, sites = "HORIZONS", sites or layer
            else:
                sites = sites or ("INPUT" if self._has_horizons("HORIZONS") else "HORIZONS")
        if not sites:
            return self._placed(layer, True)
        if results == layer != "INPUT":
            # A further layer may have places of its own.
            with suppress(InputError):
                return self._placed(layer, True)
        positions, crs = self._placed(sites, False)
        return join(self._results(results), positions, field), crs

    def _has_horizons(self, layer: str) -> bool:
        names = [self._intake.text(each) for each in ("TOP_FIELD", "BOTTOM_FIELD")]
        return all(map(self._results(layer).find, filter(None, names)))

    def _open(self, layer: str) -> Book | Sheet:
        if layer not in self._opened:
            intake, source = self._intake, self._intake.inputs.source(layer)
            if source.has_geometry:
                wanted = None if self._whole or layer == "POSITIONS" else self._wanted()
                bulked = layer == "INPUT" and intake.declares("SUPPORTS")
                sheet = read_layer(source, wanted, intake.progress.part(0.02), bulked)
                units = units_in_file(source) | dict(sheet.units)
                decimal = read_layout(intake).decimal
                self._opened[layer] = replace(sheet, units=units, decimal=decimal)
            else:
                self._opened[layer] = book_of(source)
        return self._opened[layer]

    def _wanted(self) -> list[str]:
        filtered = QgsExpression(self._intake.text("FILTER")).referencedColumns()
        return [*self._intake.inputs.field_names, *filtered]

    def _results(self, layer: str) -> Sheet:
        found = self._open(layer)
        if isinstance(found, Sheet):
            return found
        sheet = found.results(replace(read_layout(self._intake), axes=("", "")))
        return _with_aliases(sheet, self._intake.inputs.source(layer))

    def _placed(self, layer: str, joined: bool) -> Placed:
        found, source = self._open(layer), self._intake.inputs.source(layer)
        if isinstance(found, Sheet):
            return found, source.crs
        layout = read_layout(self._intake)
        try:
            sheet = found.located(layout, joined)
        except InputError:
            # A further table may have other headers than the samples'.
            if layer == "INPUT" or not any(layout.axes):
                raise
            sheet = found.located(replace(layout, axes=("", "")), joined)
        text = tr("'{table}': {count} rows, with X in '{x}' and Y in '{y}'.")
        x, y = (*sheet.axes, *sheet.axes)[:2]
        first = Note(text.format(table=sheet.name, count=len(sheet), x=x, y=y))
        sheet = replace(_with_aliases(sheet, source), notes=(first, *sheet.notes))
        inputs = self._intake.inputs
        given = inputs.systems.get("TABLE_CRS", QgsCoordinateReferenceSystem())
        return settle_crs(sheet, given, inputs.transform_context)


def _with_aliases(sheet: Sheet, source: Source) -> Sheet:
    units = {name: unit for field, unit in source.units.items() if (name := sheet.find(field))}
    return replace(sheet, units={**sheet.units, **units})


def _filtered(sheet: Sheet, expression: QgsExpression, context: QgsExpressionContext) -> Sheet:
    """The rows for which an expression in the table's own columns and coordinates is true."""
    names = [name for name in expression.referencedColumns() if not name.startswith("#!")]
    fields, columns = as_fields(
        replace(sheet, columns={e: sheet.columns[sheet.require(e)] for e in names})
    )
    context.setFields(fields)
    kept, feature = np.zeros(len(sheet), dtype=bool), QgsFeature(fields)
    for row, number in enumerate(sheet.ids.tolist()):
        feature.setId(number)
        feature.setGeometry(point_geometry(sheet.points[row]))
        feature.setAttributes([column[row] for column in columns])
        context.setFeature(feature)
        result = expression.evaluate(context)
        if reason := expression.parserErrorString() or expression.evalErrorString():
            raise InputError(
                tr("The filter cannot be applied: {reason}.").format(reason=reason.strip()),
                tr('Write such as "Year" = 2024, or "Field" = \'North\'.'),
            )
        kept[row] = not is_null(result) and bool(result)
    require_rows(sheet.take(kept))
    text = tr("Left out by the filter: {count} (feature ids {rows}).")
    return sheet.take(kept).noting(dropped(text, sheet.ids[~kept].tolist(), False))

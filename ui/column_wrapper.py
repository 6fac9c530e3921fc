"""Lets Processing's dialogs list a sheet's own columns, where QGIS would show Field1, Field2, …"""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import (
    QgsAbstractProcessingParameterWidgetWrapper,
    QgsGui,
    QgsProcessingGui,
    QgsProcessingHiddenWidgetWrapper,
)

from ..core.parsing.books import Layout
from ..core.runtime import SoilKrigeError
from ..processing_provider.layers.files import PlainFile, empty_table, sheet_at, sheet_file
from ..processing_provider.reading.points import as_fields
from ..processing_provider.reading.sheets import open_book

# The dialog waits for the file: of a text only the start is read, and a larger workbook not at all.
_START_OF_TEXT, _LARGEST_WORKBOOK = 100_000, 3_000_000


def columns_layer(value: Any) -> QgsVectorLayer | None:
    """An empty table with the columns of the sheet that a parameter's value stands for, if any."""
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source.staticValue()
    layer = QgsProject.instance().mapLayer(value) if isinstance(value, str) else value
    file = sheet_file(layer) if isinstance(layer, QgsVectorLayer) else sheet_at(value)
    fields = _fields(file, file.path.stat().st_mtime_ns) if file else None
    if not fields:
        return None
    table = empty_table()
    table.dataProvider().addAttributes(fields.toList())
    table.updateFields()
    return table


@lru_cache(8)
def _fields(file: PlainFile, changed: int) -> Any:
    is_workbook = file.path.suffix.lower() in (".xlsx", ".xlsm", ".ods")
    if is_workbook and file.path.stat().st_size > _LARGEST_WORKBOOK:
        return None
    with suppress(SoilKrigeError):
        book = open_book(file, start=0 if is_workbook else _START_OF_TEXT)
        with suppress(SoilKrigeError):
            return as_fields(book.located(Layout()))[0]
        return as_fields(book.results(Layout()))[0]
    return None


class ColumnWrapper:
    """What Processing calls to make a parameter's widget. If ours fails, it gets QGIS's own."""

    def __new__(cls, parameter: Any, dialog: Any, *_: int) -> Any:
        registry, kinds = QgsGui.processingGuiRegistry(), QgsProcessingGui.WidgetType
        if hasattr(dialog, "childId"):
            # A model has no layers yet.
            return registry.createModelerParameterWidget(
                dialog.model, dialog.childId, parameter, dialog.context
            )
        kind = kinds.Batch if type(dialog).__name__.startswith("Batch") else kinds.Standard
        own = registry.createParameterWidgetWrapper(parameter, kind)
        with suppress(Exception):
            own.setDialog(dialog)
            return _Redirected(own)
        return own


class _Redirected(QgsAbstractProcessingParameterWidgetWrapper):
    """QGIS's `own` widget for fields or an expression, told that its layer is `columns_layer`."""

    def __init__(self, own: Any) -> None:
        super().__init__(own.parameterDefinition(), own.type())
        self._own = own
        self._own.widgetValueHasChanged.connect(lambda _: self.widgetValueHasChanged.emit(self))
        self._context = QgsProcessingContext()
        self._context.setProject(QgsProject.instance())
        self._stand_in: Any = None
        self._layer: QgsVectorLayer | None = None

    def setWidgetContext(self, context: Any) -> None:
        super().setWidgetContext(context)
        self._own.setWidgetContext(context)

    def registerProcessingContextGenerator(self, generator: Any) -> None:
        super().registerProcessingContextGenerator(generator)
        self._own.registerProcessingContextGenerator(generator)

    def createWidget(self) -> Any:
        return self._own.createWrappedWidget(self._context)

    def setWidgetValue(self, value: Any, context: Any) -> None:
        self._own.setParameterValue(value, context)

    def widgetValue(self) -> Any:
        return self._own.parameterValue()

    def postInitialize(self, wrappers: Any) -> None:
        for parent in wrappers:
            definition = parent.parameterDefinition()
            if definition.name() == self.parameterDefinition().parentLayerParameterName():
                self._stand_in = QgsProcessingHiddenWidgetWrapper(definition, self.type(), self)
                self._follow(parent)
                self._own.postInitialize([self._stand_in])
                parent.widgetValueHasChanged.connect(self._follow)

    def _follow(self, parent: Any) -> None:
        value = parent.parameterValue()
        table = None
        # Whatever is wrong with the file is said by the run; the dialog must go on working.
        with suppress(Exception):
            table = columns_layer(value)
        self._stand_in.setParameterValue(value if table is None else table, self._context)
        # Only now has the widget let go of the earlier table.
        self._layer = table

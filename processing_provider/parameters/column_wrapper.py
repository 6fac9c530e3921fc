"""Lets Processing's dialogs list a sheet's own columns, where QGIS would show Field1, Field2, …"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingUtils, QgsProject, QgsVectorLayer
from qgis.gui import (
    QgsAbstractProcessingParameterWidgetWrapper,
    QgsGui,
    QgsProcessingGui,
    QgsProcessingHiddenWidgetWrapper,
)

from ..reading.sheets import columns_layer
from ..writing.readings import OFFERED_FIELD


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
        with suppress(Exception):
            name = self.parameterDefinition().parentLayerParameterName()
            (parent,) = (each for each in wrappers if each.parameterDefinition().name() == name)
            definition = parent.parameterDefinition()
            self._stand_in = QgsProcessingHiddenWidgetWrapper(definition, self.type(), self)
            self._follow(parent)
            parent.widgetValueHasChanged.connect(self._follow)
            wrappers = [self._stand_in]
        self._own.postInitialize(wrappers)
        self._offer_field()

    def _follow(self, parent: Any) -> None:
        value = parent.parameterValue()
        table = columns_layer(value)
        self._stand_in.setParameterValue(value if table is None else table, self._context)
        # Only now has the widget let go of the earlier table.
        self._layer = table
        self._offer_field()

    def _offer_field(self) -> None:
        """That which an earlier run has marked in the layer, such as the one that it cleaned."""
        layer = self._stand_in.parameterValue() if self._stand_in else None
        if isinstance(layer, str):
            layer = QgsProcessingUtils.mapLayerFromString(layer, self._context, False)
        field = layer.customProperty(OFFERED_FIELD) if isinstance(layer, QgsVectorLayer) else ""
        if field and self.parameterDefinition().name() == "FIELD":
            self._own.setParameterValue(field, self._context)

"""The dock: the choice of layer and field, the tabs and the status line."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapLayerProxyModel, QgsProject
from qgis.gui import QgsDockWidget, QgsFieldComboBox, QgsMapLayerComboBox
from qgis.PyQt.QtWidgets import QFrame, QScrollArea, QTabWidget, QWidget

from ..core.runtime import tr
from ..processing_provider.reading.sheets import columns_layer
from . import example
from .delineations_tab import DelineationsTab
from .dialogs import open_dialog
from .state import State
from .subject import interval_layer
from .subject_bar import SubjectBar
from .variogram_tab import VariogramTab
from .widgets import StatusLine, button, column, row, shrinkable


class Workbench(QgsDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__(tr("Variogram workbench"), iface.mainWindow())
        self.setObjectName("SoilKrigeWorkbench")
        self._iface = iface
        self.state = State(self)
        self.dialog: Any = None
        self.layers, self.fields = shrinkable(QgsMapLayerComboBox()), shrinkable(QgsFieldComboBox())
        kinds = QgsMapLayerProxyModel.Filter
        self.layers.setFilters(kinds.PointLayer | kinds.NoGeometry)
        # The chosen layer and, for a sheet, the table that stands for its own columns.
        self._layer: Any = None
        self._columns: Any = None
        # No field is chosen at first, so that nothing runs on an id column.
        self.fields.setAllowEmptyFieldName(True)
        tip = tr("Load the Meuse survey of zinc in topsoil")
        self.example = button(tr("Open the example"), tip, self.open_example)
        self.bar = SubjectBar(self.state, self._krige_in_depth)
        self.status = StatusLine(self.state.background)
        shared = self.state, iface.mapCanvas(), self.status, self.launch
        self.variogram_tab, self.delineations_tab = VariogramTab(*shared), DelineationsTab(*shared)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.variogram_tab, tr("Variogram"))
        self.tabs.addTab(self.delineations_tab, tr("Delineations"))

        body = QWidget()
        choice = row(tr("Samples"), self.layers, tr("Field"), self.fields, self.example)
        body.setLayout(column(choice, self.bar, self.tabs, self.status, tall=self.tabs))
        body.layout().setContentsMargins(4, 2, 4, 2)
        # On a small screen the dock scrolls; it never pushes the main window off the screen.
        scroller = QScrollArea()
        scroller.setWidget(body)
        scroller.setWidgetResizable(True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidget(scroller)

        self.layers.layerChanged.connect(self._layer_changed)
        self.fields.fieldChanged.connect(self._field_changed)
        QgsProject.instance().layersWillBeRemoved.connect(self._layers_going)
        self._layer_changed()

    @property
    def natural_width(self) -> int:
        return self.widget().widget().minimumSizeHint().width() + 24

    def open_example(self) -> None:
        empty, layers = not QgsProject.instance().count(), example.open_example()
        self.layers.setLayer(layers["samples"])
        self.fields.setField(example.FIELD)
        self.delineations_tab.soil_maps.setLayer(layers["soil_map"])
        self.delineations_tab.units.setField(example.UNIT_FIELD)
        # New maps go in above the active layer, and so beneath the samples.
        self._iface.setActiveLayer(layers["area"])
        canvas = self._iface.mapCanvas()
        if empty or not QgsProject.instance().crs().isValid():
            QgsProject.instance().setCrs(layers["samples"].crs())
        extent = layers["area"].extent().buffered(150)
        canvas.setExtent(canvas.mapSettings().layerExtentToOutputExtent(layers["area"], extent))
        canvas.refresh()

    def launch(self, algorithm: str, parameters: dict[str, Any]) -> None:
        """Open an algorithm's dialog for the samples that are shown."""
        state = self.state
        if state.layer is None:
            return
        samples = state.subject.sample_parameters(state.layer.id(), state.field)
        if state.subject.top and state.survey:
            layer = QgsProject.instance().addMapLayer(interval_layer(state.survey))
            samples = {"INPUT": layer.id(), "FIELD": state.variable, "UNIT": state.survey.unit}
        area = example.find_example_layer("area")
        if area is not None and state.layer is example.find_example_layer("samples"):
            samples |= {} if state.subject.selected else {"MASK": area.id()}
        self.dialog = open_dialog(algorithm, {**samples, **parameters})

    def _krige_in_depth(self) -> None:
        state, subject = self.state, self.state.subject
        if state.layer is not None:
            samples = subject.sample_parameters(state.layer.id(), state.field)
            depths = {**subject.depth_parameters(), "DEPTHS": ""}
            parameters = {**samples, **depths, **subject.covariate_parameters()}
            self.dialog = open_dialog("krigedepth", parameters)

    def shut_down(self) -> None:
        """Let go of the project, the layer and the map, before the dock is deleted."""
        QgsProject.instance().layersWillBeRemoved.disconnect(self._layers_going)
        self.layers.blockSignals(True)
        self.fields.blockSignals(True)
        self.state.choose(None, "")
        self.state.stop()
        self.variogram_tab.release()
        self.delineations_tab.release()

    def _layers_going(self, ids: list[str]) -> None:
        if self.state.layer is not None and self.state.layer.id() in ids:
            self.state.choose(None, "")
        self.state.set_subject(self.state.subject.without(ids))

    def _layer_changed(self) -> None:
        # The combo also speaks up when layers are merely added or renamed.
        layer = self.layers.currentLayer()
        if layer is not self._layer:
            self.state.choose(None, "")
            columns = columns_layer(layer)
            listed = layer if columns is None else columns
            self.fields.setLayer(listed)
            self.fields.setField("")
            self.bar.set_layer(listed)
            self._layer, self._columns = layer, columns

    def _field_changed(self) -> None:
        field = self.fields.currentField()
        self.state.choose(self.layers.currentLayer() if field else None, field)

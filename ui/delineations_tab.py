"""The delineations tab: choose a boundary, see its evidence, override it, and krige."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from qgis.core import QgsMapLayerProxyModel, QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.gui import QgsFieldComboBox, QgsMapCanvas, QgsMapLayerComboBox, QgsRubberBand
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QGridLayout, QLabel, QListWidget, QSizePolicy, QVBoxLayout, QWidget

from ..core.assessment.verdict import CAUTION, GOOD
from ..core.methods.kriging.options import FitOptions
from ..core.methods.soilmap.delineation import INACCURATE, TYPES, USER, Delineation, Override
from ..core.runtime import SoilKrigeError, tr
from ..processing_provider.algorithms.soilmap import delineation_layer as layers
from ..processing_provider.algorithms.soilmap import evidence_plots as evidence
from ..processing_provider.algorithms.soilmap.delineating import Delineated, delineate
from ..processing_provider.reading.inputs import Source
from ..processing_provider.writing.tables import memory_layer
from . import scripting
from .panel import Panel
from .state import State, follow_edits
from .variogram_tab import Launcher
from .widgets import NumberEdit, StatusLine, button, combo, row, shrinkable


class DelineationsTab(QWidget):
    def __init__(
        self, state: State, canvas: QgsMapCanvas, status: StatusLine, launch: Launcher
    ) -> None:
        super().__init__()
        self._state, self._canvas, self._status, self._launch = state, canvas, status, launch
        # As classified, and with the user's overrides, which outlive a new classification.
        self._found: Delineated | None = None
        self.result: Delineated | None = None
        self._overrides: dict[tuple[str, str], Override] = {}
        self._soil_map: QgsVectorLayer | None = None
        self._subject: tuple[object, ...] = ()
        self._handed_on = ""
        self.bands: list[QgsRubberBand] = []
        self._classifying = FitOptions()
        self.soil_maps, self.units = (
            shrinkable(QgsMapLayerComboBox()),
            shrinkable(QgsFieldComboBox()),
        )
        self.soil_maps.setFilters(QgsMapLayerProxyModel.Filter.PolygonLayer)
        self.units.setAllowEmptyFieldName(True)
        self.classify = button(
            tr("Classify"), tr("Judge each boundary of the soil map by the samples"), self._classify
        )
        self.boundaries, self.reason = QListWidget(), QLabel()
        self.boundaries.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.boundaries.setWordWrap(True)
        self.reason.setWordWrap(True)
        self.reason.setTextFormat(Qt.TextFormat.PlainText)
        self.kind = combo(
            [*(tr(title) for title in TYPES.values()), tr("As classified")], tr("Type")
        )
        self.d_a = NumberEdit(
            tr("Where the zone begins: a distance from the line, negative in the first unit")
        )
        self.d_b = NumberEdit(
            tr("Where the zone ends: a distance from the line, positive in the second unit")
        )
        self.add = button(
            tr("Add as a layer"),
            tr("Add the delineations, as edited, to the project"),
            self._add_layer,
        )
        self.copy = button(
            tr("Script"), tr("Copy a Python script that repeats this work"), self._copy_script
        )
        self.krige = button(
            tr("Krige…"), tr("Open the algorithm with these delineations filled in"), self._krige
        )
        self.krige.setStyleSheet("font-weight: bold")
        self.panels = [Panel("") for _ in range(3)]

        grid = QGridLayout()
        grid.setSpacing(3)
        for place, widget in enumerate([self.boundaries, *self.panels]):
            grid.addWidget(widget, *divmod(place, 2))
            grid.setRowStretch(place // 2, 1)
            grid.setColumnStretch(place % 2, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(3)
        layout.addLayout(
            row(tr("Soil map"), self.soil_maps, tr("Unit field"), self.units, self.classify)
        )
        layout.addLayout(grid, 1)
        layout.addWidget(self.reason)
        override = row(tr("Type"), self.kind, "d_a", self.d_a, "d_b", self.d_b)
        override.setStretchFactor(self.kind, 3)
        layout.addLayout(override)
        layout.addLayout(row(None, self.add, self.copy, self.krige))

        self.soil_maps.layerChanged.connect(self._soil_map_changed)
        self.units.fieldChanged.connect(self._forget)
        state.survey_changed.connect(self._forget)
        self.boundaries.currentRowChanged.connect(self._show)
        self.kind.activated.connect(lambda: self._override(None, None))
        for edit in (self.d_a, self.d_b):
            edit.edited.connect(lambda: self._override(self.d_a.value, self.d_b.value))
        self._soil_map_changed()
        self._forget()

    @property
    def chosen(self) -> Delineation | None:
        number = self.boundaries.currentRow()
        return self.result.delineations[number] if self.result and number >= 0 else None

    def release(self) -> None:
        self.soil_maps.blockSignals(True)
        follow_edits(self._soil_map, None, self._forget)
        self._forget()

    def showEvent(self, event: Any) -> None:
        self._highlight(self.chosen)

    def hideEvent(self, event: Any) -> None:
        self._highlight(None)

    def _soil_map_changed(self) -> None:
        if self.soil_maps.currentLayer() is not self.units.layer():
            follow_edits(self._soil_map, self.soil_maps.currentLayer(), self._forget)
            self._soil_map = self.soil_maps.currentLayer()
            self.units.setLayer(self._soil_map)
            self.units.setField("")
            self._forget()

    def _forget(self, *_: object) -> None:
        """The samples or the soil map have changed. Overrides stay, unless they are of others."""
        self._state.background.cancel("delineate")
        subject = (self._state.layer, self._state.field, self._soil_map, self.units.currentField())
        if subject != self._subject:
            self._subject, self._overrides = subject, {}
        shown, self._found = self._found, None
        self._set_result(None)
        if shown:
            self._status.show_message("")
        self.classify.setEnabled(self._state.survey is not None and bool(self.units.currentField()))

    def _classify(self) -> None:
        survey, soil_map = self._state.survey, self.soil_maps.currentLayer()
        if survey is None or soil_map is None:
            return
        self._classifying = FitOptions(
            transform=self._state.options.transform, offset=self._state.options.offset
        )
        work = partial(
            delineate,
            survey,
            Source.of_layer(soil_map),
            self.units.currentField(),
            self._classifying,
        )
        self._state.background.start(
            "delineate", tr("Classifying the delineations"), work, self._classified
        )

    def _classified(self, result: Delineated, number: int = 0) -> None:
        self._found = result
        self._set_result(result.overridden(self._overrides), number)
        text = tr("Delineations: {count}. Point here for the notes.").format(
            count=len(result.delineations)
        )
        level = CAUTION if any(note.warning for note in result.notes) else GOOD
        self._status.show_message(text, level, [note.text for note in result.notes])

    def _set_result(self, result: Delineated | None, number: int = 0) -> None:
        self.result, self._handed_on = result, ""
        self.boundaries.blockSignals(True)
        self.boundaries.clear()
        for each in result.delineations if result else ():
            self.boundaries.addItem(
                f"{each.name}: {tr(TYPES[each.type])}{' ✎' * (each.basis == USER)}"
            )
        self.boundaries.setCurrentRow(number)
        self.boundaries.blockSignals(False)
        self._show()

    def _show(self) -> None:
        chosen = self.chosen
        for widget in (self.kind, self.add, self.copy, self.krige):
            widget.setEnabled(chosen is not None)
        for edit in (self.d_a, self.d_b):
            edit.setEnabled(chosen is not None and chosen.type == INACCURATE)
        prompt = (
            tr("The samples or the soil map have changed. Classify again: your changes are kept.")
            if self._overrides
            else tr("Choose the samples above, and a soil map with its unit field; then classify.")
        )
        self.reason.setText(chosen.reason if chosen else prompt)
        self.kind.setCurrentIndex(list(TYPES).index(chosen.type) if chosen else -1)
        self.d_a.set_value(chosen.ramp.d_a if chosen else None)
        self.d_b.set_value(chosen.ramp.d_b if chosen else None)
        plots = {
            tr("Values against distance"): evidence.plot_profile,
            tr("Values near the line"): evidence.plot_near_values,
            tr("Variogram of each unit"): evidence.plot_structures,
        }
        for panel, (title, plot) in zip(self.panels, plots.items()):
            if chosen and self.result:
                panel.show_plot(title, partial(plot, delineated=self.result, delineation=chosen))
            else:
                panel.show_plot("", None)
        self._highlight(chosen if self.isVisible() else None)

    def _highlight(self, chosen: Delineation | None) -> None:
        """Mark the line, and any uncertainty zone, on the map."""
        while self.bands:
            self._canvas.scene().removeItem(self.bands.pop())
        if chosen is None or self.result is None:
            return
        kinds = QgsWkbTypes.GeometryType
        marks = [
            (zone, kinds.PolygonGeometry, QColor(255, 0, 200, 50), 0)
            for zone, _ in layers.zone_rows([chosen], self.result.survey.unit_map)
        ]
        marks.append((layers.geometry_of(chosen), kinds.LineGeometry, QColor(255, 0, 200), 3))
        for geometry, kind, colour, width in marks:
            band = QgsRubberBand(self._canvas, kind)
            band.setColor(colour)
            band.setWidth(width)
            band.addGeometry(geometry, self.result.frame.crs)
            self.bands.append(band)

    def _override(self, d_a: float | None, d_b: float | None) -> None:
        chosen, index = self.chosen, self.kind.currentIndex()
        if self._found is None or chosen is None:
            return
        units = chosen.unit_a, chosen.unit_b
        try:
            if index < len(TYPES):
                self._overrides[units] = Override.of(*units, list(TYPES)[index], d_a, d_b)
            else:
                self._overrides.pop(units, None)
        except SoilKrigeError as error:
            self._show()
            self._status.show_error(str(error))
        else:
            self._classified(self._found, self.boundaries.currentRow())

    def _add_layer(self) -> QgsVectorLayer | None:
        if self.result is None:
            return None
        layer = memory_layer(
            **layers.line_layer(self.result, self.result.frame, self._state.variable)
        )
        layers.delineation_style(layer)
        layer.editingStarted.connect(self._let_go)
        return QgsProject.instance().addMapLayer(layer)

    def _fitting(self) -> FitOptions:
        """A trend of the whole survey is not one within the units."""
        return replace(self._state.options, trend=None)

    def _let_go(self) -> None:
        """An edited layer no longer says what this tab shows."""
        self._handed_on = ""

    def _copy_script(self) -> None:
        state = self._state
        if self.result and state.layer is not None and self._soil_map is not None:
            overridden = [each for each in self.result.delineations if each.basis == USER]
            self._status.offer_script(
                scripting.soil_map_script(
                    state.layer,
                    state.field,
                    state.subject,
                    self._soil_map,
                    self.units.currentField(),
                    self._classifying,
                    overridden,
                    self._fitting(),
                )
            )

    def _krige(self) -> None:
        layer = QgsProject.instance().mapLayer(self._handed_on)
        layer = self._add_layer() if layer is None else layer
        if layer is not None and self._soil_map is not None:
            self._handed_on = layer.id()
            parameters = {
                "SOIL_MAP": self._soil_map.id(),
                "UNIT_FIELD": self.units.currentField(),
                "DELINEATIONS": layer.id(),
                **scripting.fitting_parameters(self._fitting()),
            }
            self._launch("krigesoilmap", parameters)

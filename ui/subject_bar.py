"""The rows that say how to read the layer: selection, missing values, covariates and depth."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer, QgsWkbTypes
from qgis.gui import QgsFieldComboBox
from qgis.PyQt.QtWidgets import QCheckBox, QMenu, QToolButton, QWidget

from ..core.parsing.depths import depth_columns
from ..core.parsing.roles import holds_intervals
from ..core.runtime import tr
from .state import State
from .widgets import NumberEdit, button, column, row, shrinkable


class SubjectBar(QWidget):
    def __init__(self, state: State, krige_in_depth: Callable[[], None]) -> None:
        super().__init__()
        self._state, self._guessed = state, False
        self.selected = QCheckBox(tr("Selected only"))
        self.nodata = NumberEdit(
            tr("A number, such as -9999, that stands for 'not measured'."), tr("None")
        )
        self.covariates, self.menu = QToolButton(), QMenu(self)
        self.covariates.setMenu(self.menu)
        self.covariates.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.top, self.bottom = (shrinkable(QgsFieldComboBox()) for _ in range(2))
        self.upper, self.lower = NumberEdit(tr("From (cm)")), NumberEdit(tr("to"))
        tip = tr("Map all intervals with one model in three dimensions")
        self.in_depth = button(tr("Krige in depth…"), tip, krige_in_depth)
        self.depths = QWidget()
        fields = tr("Top"), self.top, tr("Bottom"), self.bottom
        interval = tr("From (cm)"), self.upper, tr("to"), self.lower
        self.depths.setLayout(column(row(*fields, *interval, self.in_depth)))
        reading = row(self.selected, None, tr("Missing-value code"), self.nodata, self.covariates)
        self.setLayout(column(reading, self.depths))

        self.menu.aboutToShow.connect(self._fill_menu)
        self.selected.clicked.connect(lambda on: self._change(selected=on))
        self.nodata.edited.connect(lambda: self._change(nodata=self.nodata.value))
        for box in (self.top, self.bottom):
            box.setAllowEmptyFieldName(True)
            box.fieldChanged.connect(self._apply_depths)
        for edit in (self.upper, self.lower):
            edit.edited.connect(self._apply_depths)
        state.survey_changed.connect(self._show)
        self.set_layer(None)

    def set_layer(self, layer: QgsVectorLayer | None) -> None:
        """Only the covariates hold for another layer too."""
        self._guessed = False
        for box in (self.top, self.bottom):
            box.blockSignals(True)
            box.setLayer(layer)
            box.blockSignals(False)
        self.depths.hide()
        self._change(selected=False, nodata=None, top="", bottom="")

    def _change(self, **changes: Any) -> None:
        self._state.set_subject(replace(self._state.subject, **changes))
        self._show()

    def _apply_depths(self, *_: object) -> None:
        interval = self.upper.value, self.lower.value
        top, bottom = self.top.currentField(), self.bottom.currentField()
        self._change(top=top, bottom=bottom, interval=interval)

    def _show(self) -> None:
        subject, survey = self._state.subject, self._state.survey
        self.selected.setChecked(subject.selected)
        for edit, value in zip(
            (self.nodata, self.upper, self.lower), (subject.nodata, *subject.interval)
        ):
            # What is being typed stays.
            if not edit.isModified():
                edit.set_value(value)
        self.covariates.setText(
            tr("Covariates: {count}").format(count=len(subject.covariates)) + "  "
        )
        for box, name in ((self.top, subject.top), (self.bottom, subject.bottom)):
            box.blockSignals(True)
            box.setField(name)
            box.blockSignals(False)
        for each in (self.upper, self.lower, self.in_depth):
            each.setEnabled(bool(subject.top))
        if survey and len(survey.rows) > len(survey.samples) and not self._guessed:
            self._guessed = True
            self.depths.show()
            top, bottom = depth_columns(survey.table)
            whole = bottom or (top and holds_intervals(survey.table.entries(top)))
            if whole and len(survey.rows) > 1.3 * len(survey.samples):
                self._change(top=top, bottom=bottom)

    def _fill_menu(self) -> None:
        subject = self._state.subject
        self.menu.clear()
        for submenu in self.menu.findChildren(QMenu):
            submenu.deleteLater()
        layers = sorted(QgsProject.instance().mapLayers().values(), key=lambda each: each.name())
        rasters = [
            e for e in layers if isinstance(e, QgsRasterLayer) and e.providerType() == "gdal"
        ]
        if not rasters:
            self.menu.addAction(tr("Add rasters to the project to choose them here")).setEnabled(
                False
            )
        classes, soil_maps = QMenu(tr("Class rasters"), self.menu), QMenu(tr("Soil map"), self.menu)
        for menu, kind in ((self.menu, "rasters"), (classes, "class_rasters")):
            chosen = getattr(subject, kind)
            for layer in rasters:
                others = tuple(each for each in chosen if each != layer.id())
                self._offer(
                    menu,
                    layer.name(),
                    {kind: (*others, layer.id())},
                    {kind: others},
                    others != chosen,
                )
        for layer in layers:
            if (
                isinstance(layer, QgsVectorLayer)
                and layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry
            ):
                fields = soil_maps.addMenu(layer.name().replace("&", "&&"))
                for name in layer.fields().names():
                    ticked = (subject.soil_map, subject.unit_field) == (layer.id(), name)
                    self._offer(
                        fields,
                        name,
                        {"soil_map": layer.id(), "unit_field": name},
                        {"soil_map": ""},
                        ticked,
                    )
        self.menu.addSeparator()
        for menu in (classes, soil_maps):
            self.menu.addMenu(menu).setEnabled(not menu.isEmpty())
        title = tr("Linear drift on each first band")
        self._offer(self.menu, title, {"linear": True}, {"linear": False}, subject.linear)

    def _offer(
        self, menu: QMenu, title: str, on: dict[str, Any], off: dict[str, Any], ticked: bool
    ) -> None:
        action = menu.addAction(title.replace("&", "&&"))
        action.setCheckable(True)
        action.setChecked(ticked)
        change = partial(self._change, **(off if ticked else on))
        action.triggered.connect(lambda: change())

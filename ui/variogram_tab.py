"""The main tab: options, plots, the model's numbers, and what to do with the model."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QIODevice, QSaveFile
from qgis.PyQt.QtWidgets import QFileDialog, QWidget

from ..core.assessment.verdict import POOR
from ..core.inference.estimators import ESTIMATORS
from ..core.methods.kriging.options import FitOptions
from ..core.model.kriging_model import KrigingModel
from ..core.runtime import SoilKrigeError, amount, figure, tr
from ..processing_provider.framework.gdal_errors import write_error
from ..processing_provider.parameters import fitting
from ..processing_provider.parameters.declare import JSON_FILES
from . import scripting
from .model_editor import ModelEditor
from .plot_grid import PlotGrid
from .state import State
from .weights_tool import WeightsTool
from .widgets import NumberEdit, StatusLine, button, column, combo, row

# Opens an algorithm's dialog, adding the layer and the field to these parameters.
Launcher = Callable[[str, dict[str, Any]], None]


class VariogramTab(QWidget):
    def __init__(
        self, state: State, canvas: QgsMapCanvas, status: StatusLine, launch: Launcher
    ) -> None:
        super().__init__()
        self._state, self._canvas, self._status, self._launch = state, canvas, status, launch
        self.transform = combo(fitting.transform_titles(), tr("Transform"))
        self.trend = combo(fitting.trend_titles(), tr("Trend"))
        self.method = combo(fitting.method_titles(), tr("Fitting method"))
        self.estimator = combo(list(map(tr, ESTIMATORS.values())), tr("Variogram estimator"))
        # By the name of the fitting option: its box, and the values behind that.
        self._boxes: dict[str, tuple[Any, tuple[Any, ...]]] = {
            "transform": (self.transform, fitting.TRANSFORM_CHOICES),
            "trend": (self.trend, fitting.TREND_CHOICES),
            "method": (self.method, fitting.METHOD_CHOICES),
            "estimator": (self.estimator, fitting.ESTIMATOR_CHOICES),
        }
        self.offset = NumberEdit(tr("Offset before a logarithm or root"), tr("Automatic"))
        self.lag = NumberEdit(tr("Lag width"), tr("Automatic"))
        self.max_lag = NumberEdit(tr("Greatest lag"), tr("Automatic"))
        self.plots, self.editor = PlotGrid(state), ModelEditor(state)
        self.tool = WeightsTool(canvas, state)
        tip = tr("Click the map to see a place's neighbours and kriging weights")
        self.weights = button(tr("Weights"), tip, self._toggle_tool)
        self.weights.setCheckable(True)
        self.tool.setButton(self.weights)
        self.load = button(tr("Load…"), tr("Load a model file"), self._ask_to_load)
        self.save = button(tr("Save…"), tr("Save the model to a file"), self._ask_to_save)
        tip = tr("Copy a Python script that repeats this work")
        self.copy = button(tr("Script"), tip, self._copy_script)
        tip = tr("Open the algorithm with this model filled in")
        self.krige = button(tr("Krige…"), tip, self._krige)
        self.krige.setStyleSheet("font-weight: bold")

        scale = tr("Transform"), self.transform, tr("Offset"), self.offset, tr("Trend"), self.trend
        options = row(*scale)
        options.setStretchFactor(self.transform, 2)
        lags = tr("Lag width"), self.lag, tr("Greatest lag"), self.max_lag
        experimental = row(tr("Method"), self.method, tr("Estimator"), self.estimator, *lags)
        editor, uses = self.editor, (self.weights, self.load, self.save, self.copy, self.krige)
        buttons = row(editor.add, editor.refit, editor.automatic, None, *uses)
        self.setLayout(column(options, experimental, self.plots, editor, buttons, tall=self.plots))
        self.layout().setContentsMargins(4, 4, 4, 4)

        for box, _ in self._boxes.values():
            box.currentIndexChanged.connect(self._apply_options)
        for edit in (self.offset, self.lag, self.max_lag):
            edit.edited.connect(self._apply_options)
        editor.refused.connect(status.show_error)
        self.tool.reported.connect(status.show_message)
        self.plots.refused.connect(status.show_message)
        self.plots.selected.connect(self._show_selected)
        state.options_changed.connect(self._show_options)
        for signal in (state.survey_changed, state.model_changed, state.evaluation_changed):
            signal.connect(self._refresh)
        self._refresh()

    def release(self) -> None:
        self.tool.clear()
        self._canvas.unsetMapTool(self.tool)

    def load_model(self, path: str) -> None:
        try:
            self._state.load(KrigingModel.load(path))
            self.editor.release_holds()
        except SoilKrigeError as error:
            self._status.show_error(str(error))

    def save_model(self, path: str) -> None:
        if self._state.model is None:
            return
        file = QSaveFile(path if Path(path).suffix else f"{path}.json")
        if file.open(QIODevice.OpenModeFlag.WriteOnly):
            file.write(self._state.model.to_json().encode())
        if file.isOpen() and file.commit():
            self._status.show_message(tr("Saved to {path}.").format(path=file.fileName()))
        else:
            self._status.show_error(str(write_error(path, file.errorString())))

    def _show_options(self) -> None:
        for name, (box, values) in self._boxes.items():
            box.blockSignals(True)
            box.setCurrentIndex(values.index(getattr(self._state.options, name)))
            box.blockSignals(False)
        self.offset.set_value(self._state.options.offset or None)

    def _apply_options(self) -> None:
        # An error about the former options no longer holds.
        self._refresh()
        chosen = {name: values[box.currentIndex()] for name, (box, values) in self._boxes.items()}
        options = FitOptions(
            **chosen,
            offset=self.offset.value or 0.0,
            lag=self.lag.value,
            max_lag=self.max_lag.value,
        )
        refit = partial(self.editor.fit_again, True) if self.editor.held() else None
        self._state.set_options(options, refit)

    def _refresh(self) -> None:
        state = self._state
        self.load.setEnabled(state.survey is not None)
        for each in (self.trend, self.method):
            each.setEnabled(not state.subject.learning)
        self.save.setEnabled(state.model is not None)
        for each in (self.weights, self.copy, self.krige):
            each.setEnabled(state.model is not None and state.survey is not None)
        if state.survey is None:
            self._status.show_message(tr("Choose a point layer and a field, or open the example."))
            return
        notes = [*state.survey.notes, *state.reasons]
        if state.evaluation is None:
            self._status.show_message(notes[0].text, "", [note.text for note in notes])
            return
        verdict, validation = state.evaluation.verdict, state.evaluation.validation
        notes = list(dict.fromkeys([*verdict.warnings, *state.evaluation.notes, *notes]))
        warnings, level = sum(note.warning for note in notes), verdict.adding(notes).level
        text = tr("Cross-validation: RMSE {rmse}, MSDR {msdr}.")
        parts = [
            text.format(
                rmse=amount(validation.rmse, state.survey.unit), msdr=figure(validation.msdr, 3)
            )
        ]
        if level == POOR or not warnings:
            parts.append(verdict.headline)
        if warnings:
            parts.append(tr("Warnings: {count}. Point here to read them.").format(count=warnings))
        self._status.show_message(" ".join(parts), level, [note.text for note in notes])

    def _show_selected(self, count: int) -> None:
        self._status.show_message(tr("Samples selected on the map: {count}.").format(count=count))

    def _toggle_tool(self) -> None:
        if self.weights.isChecked():
            self._canvas.setMapTool(self.tool)
        else:
            self.release()

    def _ask_to_load(self) -> None:
        if path := QFileDialog.getOpenFileName(self, tr("Load a model file"), "", JSON_FILES)[0]:
            self.load_model(path)

    def _ask_to_save(self) -> None:
        title = tr("Save the model to a file")
        if path := QFileDialog.getSaveFileName(self, title, "model.json", JSON_FILES)[0]:
            self.save_model(path)

    def _copy_script(self) -> None:
        state = self._state
        if state.layer is not None and state.model is not None:
            work = state.model, state.options, state.fitted_with
            self._status.offer_script(
                scripting.script(state.layer, state.field, state.subject, *work)
            )

    def _krige(self) -> None:
        if self._state.model is not None:
            covariates = self._state.subject.used_by(self._state.model).covariate_parameters()
            self._launch("krige", {**covariates, **scripting.model_parameters(self._state.model)})

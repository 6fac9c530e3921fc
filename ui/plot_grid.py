"""The workbench's eight plots, kept in step with its state."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QGridLayout, QWidget

from ..core.data.trend import residual_name
from ..core.runtime import figure, tr
from ..processing_provider.algorithms.model.variogram_report import plot_cloud, plot_variogram_map
from ..processing_provider.report import maps, plots
from ..processing_provider.writing import palettes
from .panel import Panel
from .state import State
from .steps import Preview
from .variogram_panel import VariogramPanel

# The legend of the directions is one tight row above its plot.
_TIGHT = {"handlelength": 0.6, "handletextpad": 0.2, "columnspacing": 0.5, "borderpad": 0}
_ABOVE = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0, "ncol": 4}


class PlotGrid(QWidget):
    selected = pyqtSignal(int)
    refused = pyqtSignal(str)

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        enlarge = tr("Double-click to enlarge, and again to go back.")
        brush = tr("Drag a box to select those samples on the map.") + " " + enlarge
        self.variogram = VariogramPanel()
        self.validation, self.histogram, self.cloud = (Panel(brush, True) for _ in range(3))
        self.preview, self.errors, self.directions, self.surface = (
            Panel(enlarge) for _ in range(4)
        )
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(3)
        # Row, column, and columns spanned.
        self._places = {
            self.variogram: (0, 0, 3),
            self.preview: (0, 3, 1),
            self.errors: (0, 4, 1),
            self.validation: (1, 0, 1),
            self.histogram: (1, 1, 1),
            self.directions: (1, 2, 1),
            self.surface: (1, 3, 1),
            self.cloud: (1, 4, 1),
        }
        self._enlarged: Panel | None = None
        self._arrange()
        for panel in self._places:
            panel.enlarge.connect(partial(self._toggle, panel))
        self.variogram.dragged.connect(state.edit)
        self.histogram.brushed.connect(self._brush_histogram)
        self.cloud.brushed.connect(self._brush_cloud)
        self.validation.brushed.connect(self._brush_validation)
        state.description_changed.connect(self._show_description)
        state.model_changed.connect(self._show_model)
        state.evaluation_changed.connect(self._show_evaluation)

    def _show_evaluation(self) -> None:
        evaluation, field = self._state.evaluation, self._state.variable
        if evaluation is None:
            for panel in (self.validation, self.preview, self.errors):
                panel.show_plot()
            return
        pairs = evaluation.validation.observed, evaluation.validation.prediction.estimate
        self.validation.show_plot(tr("Observed : predicted"), plots.plot_observed, *pairs, field)
        for panel, title, preview, palette in (
            (self.preview, tr("Estimate"), evaluation.estimates, palettes.VALUES),
            (self.errors, tr("Standard error"), evaluation.errors, palettes.ERRORS),
        ):
            panel.show_plot(f"{title}\n{_range(*preview.span)}", _plot_preview, preview, palette)
        self._show_directions()

    def _toggle(self, panel: Panel) -> None:
        self._enlarged = None if self._enlarged else panel
        self._arrange()

    def _arrange(self) -> None:
        for panel, (row, column, span) in self._places.items():
            self._grid.removeWidget(panel)
            place = (0, 0, 2, 5) if panel is self._enlarged else (row, column, 1, span)
            self._grid.addWidget(panel, *place)
            self._grid.setColumnStretch(column, 1)
            self._grid.setRowStretch(row, 5 - row)
            panel.setVisible(self._enlarged in (None, panel))

    def _labels(self) -> tuple[str, str]:
        """The variable of the variograms, and the distance unit."""
        description, survey = self._state.description, self._state.survey
        if description is None or survey is None:
            return "", ""
        name = description.transform.label(survey.field)
        return residual_name(name, description.of_residuals), survey.frame.unit

    def _comparable_model(self) -> Any:
        """The variogram model, unless the plots still show another scale."""
        model, description = self._state.model, self._state.description
        scale = description and (description.transform, description.trend)
        return model.variogram if model and scale == (model.transform, model.trend) else None

    def _show_description(self) -> None:
        description, (variable, unit) = self._state.description, self._labels()
        experimental = description.experimental if description else None
        self.variogram.show_variogram(experimental, variable, unit)
        self._show_model()
        self._show_directions()
        if description is None:
            for panel in (self.histogram, self.surface, self.cloud, self.directions):
                panel.show_plot()
            return
        scores, scale = description.scores.values, description.transform.label(self._state.variable)
        self.histogram.show_plot(tr("Histogram"), plots.plot_histogram, scores, scale)
        self.surface.show_plot(tr("Variogram map"), plot_variogram_map, description.surface, unit)
        self.cloud.show_plot(tr("Variogram cloud"), plot_cloud, description.cloud, variable, unit)

    def _show_model(self) -> None:
        self.variogram.show_model(self._comparable_model())

    def _show_directions(self) -> None:
        if description := self._state.description:
            shown = description.directions, self._comparable_model(), *self._labels()
            self.directions.show_plot(tr("Directions"), _plot_directions, *shown)

    def _brush_histogram(self, low: np.ndarray, high: np.ndarray) -> None:
        if self._state.description:
            scores = self._state.description.scores
            self._select(scores.ids[(low[0] <= scores.values) & (scores.values <= high[0])])

    def _brush_cloud(self, low: np.ndarray, high: np.ndarray) -> None:
        if self._state.description:
            cloud, ids = self._state.description.cloud, self._state.description.scores.ids
            inside = _inside(cloud.lag, cloud.semivariance, low, high)
            self._select(ids[np.r_[cloud.first[inside], cloud.second[inside]]])

    def _brush_validation(self, low: np.ndarray, high: np.ndarray) -> None:
        if self._state.evaluation:
            validation = self._state.evaluation.validation
            inside = _inside(validation.prediction.estimate, validation.observed, low, high)
            self._select(validation.samples.ids[inside])

    def _select(self, ids: np.ndarray) -> None:
        if self._state.subject.selected:
            # The plots would be left with the brushed samples alone.
            self.refused.emit(tr("Untick 'Selected only' to select samples from the plots."))
        elif self._state.layer is not None and not self._state.layer.isSpatial():
            text = tr("To select samples on the map, make points with 'Read a laboratory sheet'.")
            self.refused.emit(text)
        else:
            self.selected.emit(self._state.select(ids))


def _inside(across: np.ndarray, up: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    return (low[0] <= across) & (across <= high[0]) & (low[1] <= up) & (up <= high[1])


def _plot_directions(axes: Any, *shown: Any) -> None:
    plots.plot_directions(axes, *shown)
    for line in axes.lines:
        line.set_markersize(2.2)
    axes.legend(fontsize=6.5, frameon=False, **_TIGHT, **_ABOVE)


def _range(least: float, most: float) -> str:
    enough = (each for each in range(3, 15) if most - least > abs(most) * 10.0 ** (2 - each))
    digits = next(enough, 3)
    return tr("{low} to {high}").format(low=figure(least, digits), high=figure(most, digits))


def _plot_preview(axes: Any, preview: Preview, palette: palettes.Palette) -> None:
    (low, high), colours = preview.span, maps.colour_map(palette)
    axes.imshow(preview.cells, colours, vmin=low, vmax=high, interpolation="bilinear")
    axes.set_axis_off()

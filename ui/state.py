"""What the workbench is looking at, and the order in which changes flow through it.

Layer and field → survey → fitted or edited model → description and evaluation.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ..core.advice.automatic import FittedModel, fit_model
from ..core.advice.options import FitOptions
from ..core.errors import ModelError
from ..core.model import KrigingModel
from ..core.notes import Note
from ..core.text import tr
from ..core.transforms import NO_TRANSFORM, Transform
from ..core.variogram.model import VariogramModel
from ..processing_provider.layers.inputs import Source
from ..processing_provider.layers.survey import Survey
from . import steps
from .background import Background

_EDIT_SIGNALS = (
    "layerModified",
    "afterRollBack",
    "afterCommitChanges",
    "subsetStringChanged",
    "crsChanged",
    "dataSourceChanged",
)
# Milliseconds of quiet before a run of edits is followed up.
_LAYER_PAUSE, _MODEL_PAUSE = 400, 150


class State(QObject):
    survey_changed = pyqtSignal()
    description_changed = pyqtSignal()
    model_changed = pyqtSignal()
    evaluation_changed = pyqtSignal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.background = Background(self)
        self.layer: QgsVectorLayer | None = None
        self.field = ""
        self.options = FitOptions()
        self.survey: Survey | None = None
        self.description: steps.Description | None = None
        self.model: KrigingModel | None = None
        self.evaluation: steps.Evaluation | None = None
        # The options and the reasons behind the model, while it is as fitted.
        self.fitted_with: FitOptions | None = None
        self.reasons: tuple[Note, ...] = ()
        self._reread, self._reevaluate = QTimer(self), QTimer(self)
        for timer, pause, action in (
            (self._reread, _LAYER_PAUSE, self._read),
            (self._reevaluate, _MODEL_PAUSE, self._evaluate),
        ):
            timer.setSingleShot(True)
            timer.setInterval(pause)
            timer.timeout.connect(action)

    @property
    def busy(self) -> bool:
        return self.background.busy or self._reread.isActive() or self._reevaluate.isActive()

    def choose(self, layer: QgsVectorLayer | None, field: str) -> None:
        """Start afresh with another layer or field, or with none."""
        if layer is self.layer and field == self.field:
            return
        self.stop()
        for each, verb in ((self.layer, "disconnect"), (layer, "connect")):
            if each is not None and not sip.isdeleted(each):
                for name in _EDIT_SIGNALS:
                    getattr(getattr(each, name), verb)(self._layer_edited)
        self.layer, self.field = layer, field
        self.survey = self.description = self.model = self.evaluation = self.fitted_with = None
        self.reasons = ()
        for signal in (
            self.survey_changed,
            self.description_changed,
            self.model_changed,
            self.evaluation_changed,
        ):
            signal.emit()
        self._read()

    def stop(self) -> None:
        self._reread.stop()
        self._reevaluate.stop()
        self.background.cancel()

    def set_options(self, options: FitOptions) -> None:
        """New lags only redraw the experimental variograms; anything else calls for a new fit."""
        same_fit = (
            replace(options, lag=self.options.lag, max_lag=self.options.max_lag) == self.options
        )
        self.options = options
        if not same_fit:
            self.fit()
        self._describe()

    def fit(self, shapes: str = "", fixed: str = "", anisotropic: bool | None = None) -> None:
        """Fit automatically or, given `shapes`, refit those on the present scale."""
        if self.survey is None:
            return
        options = replace(self.options, shapes=shapes, fixed=fixed, anisotropic=anisotropic)
        if shapes and self.model:
            transform = self.model.transform
            options = replace(options, transform=transform.name, trend=self.model.trend)
            options = replace(
                options,
                offset=getattr(transform, "offset", 0.0),
                whole=getattr(transform, "whole", None),
            )

        def done(fitted: FittedModel) -> None:
            self._set_model(fitted.model, options, fitted.notes)

        self.background.start(
            "fit", tr("Fitting the model"), partial(fit_model, self.survey.samples, options), done
        )

    def edit(self, variogram: VariogramModel) -> None:
        """The user's own change, which overrides any fit under way."""
        self.load(
            replace(
                self.model or KrigingModel(variogram),
                variogram=variogram,
                mean=None,
                fitting=tr("set by eye"),
            )
        )

    def load(self, model: KrigingModel) -> None:
        if model.covariates:
            raise ModelError(
                tr("The workbench cannot show a model with covariates."),
                tr("Give the file to 'Krige' instead."),
            )
        self.background.cancel("fit")
        self._set_model(model, None, ())

    def select(self, site_ids: np.ndarray) -> int:
        """Select on the map every feature at the sites with these ids, and count them."""
        if self.survey is None or self.layer is None:
            return 0
        chosen = np.isin(self.survey.samples.ids, site_ids)[self.survey.sites]
        ids = np.unique(self.survey.rows.ids[chosen]).tolist()
        self.layer.selectByIds(ids)
        return len(ids)

    def _layer_edited(self, *_: object) -> None:
        self._reread.start()

    def _read(self) -> None:
        if self.layer is None or sip.isdeleted(self.layer) or not self.field:
            return
        self.stop()
        work = partial(
            steps.read,
            Source.of_layer(self.layer),
            self.field,
            QgsProject.instance().transformContext(),
        )
        self.background.start("read", tr("Reading the samples"), work, self._set_survey)

    def _set_survey(self, survey: Survey) -> None:
        self.survey = survey
        self.survey_changed.emit()
        self._describe()
        # After an edit of the layer the model stays: it may be the user's own work.
        if self.model is None:
            self.fit()
        else:
            self._set_model(self.model, None, ())

    def _set_model(
        self, model: KrigingModel, fitted_with: FitOptions | None, reasons: tuple[Note, ...]
    ) -> None:
        if self.survey is None:
            return
        frame, before = self.survey.frame, self._scale()
        self.model = replace(model.in_unit(frame.unit, frame.metres_per_unit), field=self.field)
        self.fitted_with, self.reasons = fitted_with, reasons
        self.background.cancel("evaluate")
        self._reevaluate.start()
        if self._scale() != before:
            self._describe()
        self.model_changed.emit()

    def _scale(self) -> tuple[Transform, int]:
        return (self.model.transform, self.model.trend) if self.model else (NO_TRANSFORM, 0)

    def _describe(self) -> None:
        def done(description: steps.Description) -> None:
            self.description = description
            self.description_changed.emit()

        if self.survey is not None:
            work = partial(steps.describe, self.survey.samples, *self._scale(), self.options)
            self.background.start("describe", tr("Computing variograms"), work, done)

    def _evaluate(self) -> None:
        def done(evaluation: steps.Evaluation) -> None:
            self.evaluation = evaluation
            self.evaluation_changed.emit()

        if self.survey is not None and self.model is not None:
            # If this fails, the former model's results must not pass for this one's.
            self.evaluation = None
            work = partial(steps.evaluate, self.survey.samples, self.model)
            self.background.start("evaluate", tr("Validating"), work, done)

"""What the workbench is looking at, and the order in which changes flow through it.

Layer and field → survey → fitted or edited model → description and evaluation.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from qgis.core import QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ..core.data.transforms import NormalScore
from ..core.methods.kriging.options import FitOptions
from ..core.model.kriging_model import KrigingModel
from ..core.model.variogram import VariogramModel
from ..core.runtime import ModelError, Note, tr, warning
from ..processing_provider.reading.survey import Survey
from . import steps
from .background import Background
from .subject import Subject, reader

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


def follow_edits(
    before: QgsVectorLayer | None, layer: QgsVectorLayer | None, edited: Callable[..., None]
) -> None:
    """Have `edited` called for changes to `layer`, and no longer for those to `before`."""
    for each, verb in ((before, "disconnect"), (layer, "connect")):
        if each is not None and not sip.isdeleted(each):
            for name in _EDIT_SIGNALS:
                getattr(getattr(each, name), verb)(edited)


def scale_options(model: KrigingModel) -> dict[str, Any]:
    """The fitting options that name this model's transform and trend."""
    transform = model.transform
    offset, whole = getattr(transform, "offset", 0.0), getattr(transform, "whole", None)
    return {"transform": transform.name, "offset": offset, "whole": whole, "trend": model.trend}


class State(QObject):
    options_changed = pyqtSignal()
    survey_changed = pyqtSignal()
    description_changed = pyqtSignal()
    model_changed = pyqtSignal()
    evaluation_changed = pyqtSignal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.background = Background(self)
        self.layer: QgsVectorLayer | None = None
        self.field, self.subject = "", Subject()
        self.options = self._settled = FitOptions()
        self.survey: Survey | None = None
        self.description: steps.Description | None = None
        self.model: KrigingModel | None = None
        self.evaluation: steps.Evaluation | None = None
        # The options and the reasons behind the model, while it is as fitted.
        self.fitted_with: FitOptions | None = None
        self.reasons: tuple[Note, ...] = ()
        self._reread = QTimer(self, singleShot=True, interval=_LAYER_PAUSE)
        self._reread.timeout.connect(self._read)
        self._reevaluate = QTimer(self, singleShot=True, interval=_MODEL_PAUSE)
        self._reevaluate.timeout.connect(self._evaluate)

    @property
    def busy(self) -> bool:
        return self.background.busy or self._reread.isActive() or self._reevaluate.isActive()

    @property
    def variable(self) -> str:
        """The field, with its depth interval if it has one."""
        return self.survey.field if self.survey else self.field

    def choose(self, layer: QgsVectorLayer | None, field: str) -> None:
        """Start afresh with another layer or field, or with none."""
        if layer is self.layer and field == self.field:
            return
        self.stop()
        follow_edits(self.layer, layer, self._layer_edited)
        if self.layer is not None and not sip.isdeleted(self.layer):
            self.layer.selectionChanged.disconnect(self._selection_changed)
        if layer is not None:
            layer.selectionChanged.connect(self._selection_changed)
        self.layer, self.field = layer, field
        self._start_afresh()

    def set_subject(self, subject: Subject) -> None:
        if subject == self.subject:
            return
        self.stop()
        self.subject = subject
        if subject.learning:
            # Learning has no use for them.
            self.options = replace(self.options, trend=None, method=None)
            self.options_changed.emit()
        self._start_afresh()

    def _start_afresh(self) -> None:
        self.model, self.fitted_with, self.reasons = None, None, ()
        self._drop_survey()
        self._read()

    def stop(self) -> None:
        self._reread.stop()
        self._reevaluate.stop()
        self.background.cancel()

    def set_options(self, options: FitOptions, refit: Callable[[], None] | None = None) -> None:
        """New lags only redraw the experimental variograms; anything else calls for a new fit.

        `refit` takes the place of an automatic fit while the transform and the trend stay.
        """
        before, self.options = self.options, options
        if replace(options, lag=before.lag, max_lag=before.max_lag) != before:
            scale = {name: getattr(before, name) for name in ("transform", "offset", "trend")}
            same_scale = replace(options, **scale) == options and not self.subject.learning
            (refit if refit and same_scale else self.fit)()
        self._describe()

    def fit(self, shapes: str = "", fixed: str = "", anisotropic: bool | None = None) -> None:
        """Fit automatically or, given `shapes`, refit those on the present scale."""
        if self.survey is None:
            # Its reading may have been cancelled.
            self._read()
            return
        options = replace(self.options, shapes=shapes, fixed=fixed, anisotropic=anisotropic)
        present = self.model if shapes else None
        if present:
            options = replace(options, **scale_options(present))

        def done(fitted: tuple[KrigingModel, tuple[Note, ...]]) -> None:
            model, notes = fitted
            # The workbench reads no error field, so a refit cannot find this out again.
            even = model.even_errors or bool(present and present.even_errors)
            self._set_model(replace(model, even_errors=even), options, notes)

        work = partial(steps.fit, self.survey, replace(options, covariates=self._drift()))
        self.background.start("fit", tr("Fitting the model"), work, done, self._restore_options)

    def edit(self, variogram: VariogramModel) -> None:
        """The user's own change, which overrides any fit under way."""
        model = self.model or KrigingModel(variogram)
        # Errors that follow the held-out ones would hide what the change does to them.
        model = replace(model, local_variance=False, allowance=0.0)
        self.load(replace(model, variogram=variogram, mean=None, fitting=tr("set by eye")))

    def load(self, model: KrigingModel) -> None:
        if model.covariates:
            self._require_covariates(model)
        self.background.cancel("fit")
        text = tr("The model file was fitted to the field '{field}'.").format(field=model.field)
        self._set_model(model, None, (warning(text),) * (model.field not in ("", self.variable)))
        self._match_options()

    def select(self, site_ids: np.ndarray) -> int:
        """Select on the map every feature at the sites with these ids, and count them."""
        if self.survey is None or self.layer is None:
            return 0
        chosen = np.isin(self.survey.samples.ids, site_ids)[self.survey.sites]
        ids = np.unique(self.survey.rows.ids[chosen]).tolist()
        self.layer.selectByIds(ids)
        return len(ids)

    def _drift(self) -> tuple[str, ...]:
        """The names of the covariates of a linear drift."""
        covariates = self.survey.covariates if self.survey and self.subject.linear else None
        return covariates.names if covariates else ()

    def _require_covariates(self, model: KrigingModel) -> None:
        present = self.survey.covariates.names if self.survey and self.survey.covariates else ()
        if present != model.covariates or bool(model.learning) != self.subject.learning:
            text = tr("The model needs the covariates {names}, in that order.")
            remedy = tr("Choose them under 'Covariates', as a linear drift.")
            if model.learning:
                remedy = tr("Choose them under 'Covariates', and not as a linear drift.")
            raise ModelError(text.format(names=", ".join(model.covariates)), remedy)

    def _selection_changed(self, *_: object) -> None:
        if self.subject.selected:
            self._reread.start()

    def _layer_edited(self, *_: object) -> None:
        self._reread.start()

    def _read(self) -> None:
        if self.layer is None or sip.isdeleted(self.layer) or not self.field:
            return
        self.stop()
        title, work = tr("Reading the samples"), reader(self.layer, self.field, self.subject)
        self.background.start("read", title, work, self._set_survey, self._drop_survey)

    def _drop_survey(self) -> None:
        """With all that was computed from it. The model may be the user's own work, and stays."""
        self.survey = self.description = self.evaluation = None
        self.survey_changed.emit()
        self.description_changed.emit()
        self.model_changed.emit()
        self.evaluation_changed.emit()

    def _set_survey(self, survey: Survey) -> None:
        self.survey, self.evaluation = survey, None
        self.survey_changed.emit()
        self._describe()
        # A covariate's layer may have been renamed, or have other bands now.
        names = survey.covariates.names if survey.covariates else ()
        if self.model is None or self.model.covariates not in ((), names):
            self.fit()
        else:
            self._set_model(self.model, None, ())
            self._match_options()

    def _restore_options(self) -> None:
        """After a fit that came to nothing: back to those behind the model in use."""
        if self.model is not None:
            lag, max_lag = self.options.lag, self.options.max_lag
            self.options = replace(self._settled, lag=lag, max_lag=max_lag)
            self._match_options()
            self._describe()

    def _match_options(self) -> None:
        """The options must not name a transform or a trend that the model in use lacks."""
        if self.model is None:
            return
        if self.options.transform is not None:
            self.options = replace(self.options, transform=self.model.transform.name)
        if self.options.offset:
            self.options = replace(self.options, offset=scale_options(self.model)["offset"])
        if self.options.trend is not None:
            self.options = replace(self.options, trend=self.model.trend)
        self.options_changed.emit()

    def _set_model(
        self, model: KrigingModel, fitted_with: FitOptions | None, reasons: tuple[Note, ...]
    ) -> None:
        if self.survey is None:
            return
        frame, before = self.survey.frame, steps.scale_of(self.model)
        if isinstance(model.transform, NormalScore):
            # Of the samples as they now are, which is what the algorithms make of a formula.
            model = replace(model, transform=NormalScore.of(self.survey.samples.values))
        if self.subject.learning and not model.learning:
            reasons += (warning(tr("The model makes no use of the covariates.")),)
        if self._drift():
            model = replace(model, covariates=self._drift(), learning=None, mean=None)
        self.model = replace(model.in_unit(frame.unit, frame.metres_per_unit), field=self.variable)
        # The plots keep the former results until these come, but nothing may use them.
        self.fitted_with, self.reasons, self.evaluation = fitted_with, reasons, None
        self._settled = self.options
        self.background.cancel("evaluate")
        self._reevaluate.start()
        if steps.scale_of(self.model) != before or self.description is None:
            self._describe()
        self.model_changed.emit()

    def _describe(self) -> None:
        def done(description: steps.Description | None = None) -> None:
            self.description = description
            self.description_changed.emit()

        if self.survey is not None:
            work = partial(steps.describe, self.survey.samples, self.model, self.options)
            self.background.start("describe", tr("Computing variograms"), work, done, done)

    def _evaluate(self) -> None:
        def done(evaluation: steps.Evaluation | None = None) -> None:
            self.evaluation = evaluation
            self.evaluation_changed.emit()

        if self.survey is not None and self.model is not None:
            work = partial(steps.evaluate, self.survey, self.model)
            self.background.start("evaluate", tr("Validating"), work, done, done)

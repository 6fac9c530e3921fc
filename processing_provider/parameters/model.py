"""The model: from a file, from a formula, or fitted."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.advice.automatic import FittedModel
from ...core.advice.given import settle_model
from ...core.advice.options import FitOptions
from ...core.runtime import InputError, tr
from ...core.variogram.kriging_model import KrigingModel
from ..framework.form import Form
from ..framework.job import Intake
from ..reading.survey import Survey
from . import declare
from .declare import Parameter
from .fitting import (
    drift_parameters,
    fitting_parameters,
    read_fit_options,
    transform_parameters,
)


def given_model_parameters() -> list[Parameter]:
    """MODEL and FORMULA."""
    return [
        declare.json_file(
            "MODEL",
            tr("Model file"),
            tr("A model saved by SoilKrige. Its distances are converted to the working unit."),
        ),
        declare.text(
            "FORMULA",
            tr("Variogram formula"),
            tr(
                "In place of a model file, such as nugget(0.05) + spherical(0.59, 897) or "
                "exponential(0.5, 300, azimuth=30, ratio=0.4): each structure's own sill, then its "
                "range in the working unit."
            ),
        ),
    ]


def mean_parameter() -> Parameter:
    text = tr("The mean of the field, in its own units, for simple kriging. Usually left empty.")
    return declare.advanced(declare.number("MEAN", tr("Known mean"), text))[0]


def model_parameters(learning: bool = False) -> list[Parameter]:
    """All that defines a model: given or fitted, with its transform, drift and MEAN."""
    return [
        *given_model_parameters(),
        *transform_parameters(),
        *drift_parameters(learning),
        *declare.advanced(mean_parameter(), *fitting_parameters()),
    ]


def model_output(made: str = declare.IN_DIALOG) -> Parameter:
    return declare.file_output(
        "OUTPUT_MODEL",
        tr("Model file"),
        tr("The model that was used, to give to other runs."),
        made=made,
    )


def read_file_or_formula(form: Form) -> tuple[str, str]:
    """MODEL and FORMULA, of which at most one is given."""
    path, formula = form.text("MODEL"), form.text("FORMULA").strip()
    if path and formula:
        raise InputError(tr("Both a model file and a formula are given."), tr("Clear one of them."))
    return path, formula


def model_is_given(form: Form) -> bool:
    return any(read_file_or_formula(form))


def with_known_mean(form: Form, model: KrigingModel) -> KrigingModel:
    """With MEAN, if that is given, on the model's scale."""
    mean, variogram = form.optional_number("MEAN"), model.variogram
    if mean is None:
        return model
    variance = variogram.sill if variogram.bounded else 0.0
    return replace(model, mean=model.transform.mean_score(mean, variance))


def known_mean_of(model: KrigingModel) -> float:
    """That of a model for simple kriging, in the units of the field."""
    return float(model.transform.expectation(np.array([model.mean]), model.variogram.sill)[0])


def read_model(
    intake: Intake, survey: Survey, share: float = 0.3, options: FitOptions | None = None
) -> tuple[KrigingModel, FittedModel | None]:
    """The model, and its fit unless it was given. Fitting takes `share` of the progress bar."""
    asked = read_fit_options(intake, survey)
    names = ("covariates", "field", "unit", "metres_per_unit")
    options = replace(options or asked, **{name: getattr(asked, name) for name in names})
    model, fitted, notes = settle_model(survey.samples, options, intake.progress.part(share))
    intake.explain(*notes)
    intake.inform(tr("Variogram: {formula}").format(formula=model.variogram.text(4)))
    return replace(model, censored=model.censored or survey.has_inequalities), fitted

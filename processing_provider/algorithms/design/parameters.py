"""What the survey-design algorithms share: the model, the tolerance and the spacing."""

from __future__ import annotations

from dataclasses import replace

from ....core.methods.kriging.given import read_model
from ....core.model.kriging_model import KrigingModel
from ....core.runtime import tr
from ...framework.form import Form
from ...framework.job import Intake
from ...parameters import declare
from ...parameters.declare import Parameter
from ...parameters.fitting import read_fit_options
from ...parameters.positive import positive, read_one_of
from ...reading.frame import Frame


def tolerance_parameters() -> list[Parameter]:
    """MAX_VARIANCE and MAX_STD_ERROR."""
    return [
        positive(
            "MAX_VARIANCE",
            tr("Tolerable variance"),
            tr("The kriging variance to reach, on the scale of the model."),
        ),
        positive(
            "MAX_STD_ERROR",
            tr("Tolerable standard error"),
            tr("In place of the variance: its square root."),
        ),
    ]


def spacing_parameter(help_text: str) -> Parameter:
    return positive("SPACING", tr("Spacing"), help_text)


def count_parameter(help_text: str) -> Parameter:
    return declare.number("COUNT", tr("Number of samples"), help_text, least=0, whole=True)


def variance_output(title: str, help_text: str, name: str = "VARIANCE") -> Parameter:
    return declare.raster_output(name, title, help_text, declare.ALWAYS)


def read_tolerance(form: Form) -> float | None:
    name, value = read_one_of(form, "MAX_VARIANCE", "MAX_STD_ERROR")
    return (value**2 if name == "MAX_STD_ERROR" else value) or None


def read_design_model(intake: Intake, frame: Frame | None) -> KrigingModel | None:
    """That of MODEL or FORMULA, if any, in the unit of `frame`."""
    options = read_fit_options(intake)
    if frame:
        options = replace(options, unit=frame.unit, metres_per_unit=frame.metres_per_unit)
    model, notes = read_model(options) if options.given else (None, [])
    intake.explain(*notes)
    return model

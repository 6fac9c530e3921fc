"""Single parameters and outputs that several algorithms share."""

from __future__ import annotations

from typing import Any

from ...core.assessment.cross_validation import Validation
from ...core.data.thresholds import distinct
from ...core.model.prediction import normal_deviate
from ...core.parsing.numbers import parse_list
from ...core.runtime import tr
from ..framework.form import Form
from . import declare
from .declare import Parameter


def confidence_parameter() -> Parameter:
    return declare.number(
        "CONFIDENCE",
        tr("Confidence level (%)"),
        tr("The probability that the true value lies between the lower and the upper limit."),
        90,
        least=0,
        most=100,
    )


def read_confidence(form: Form) -> float:
    confidence = form.number("CONFIDENCE") if form.declares("CONFIDENCE") else 90.0
    normal_deviate(confidence)
    return confidence


def seed_parameter() -> Parameter:
    return declare.number(
        "SEED",
        tr("Random seed"),
        tr("The same seed gives the same result on every run."),
        0,
        least=0,
        whole=True,
    )


def report_output() -> Parameter:
    return declare.file_output(
        "REPORT",
        tr("Report"),
        tr("One self-contained page with the figures, the tables and every choice made."),
        "HTML (*.html)",
    )


def count_output() -> Parameter:
    return declare.number_output("SAMPLE_COUNT", tr("Sites used"))


def statistics_outputs() -> list[Parameter]:
    """FITTED_FORMULA, SAMPLE_COUNT, ME, MSE and MSDR."""
    return [
        declare.text_output("FITTED_FORMULA", tr("Variogram formula")),
        count_output(),
        declare.number_output("ME", tr("Mean error")),
        declare.number_output("MSE", tr("Mean squared error")),
        declare.number_output("MSDR", tr("Mean squared deviation ratio")),
    ]


def statistics(formula: str, sites: int, validation: Validation) -> dict[str, Any]:
    """The values of `statistics_outputs`."""
    errors = {"ME": validation.me, "MSE": validation.mse, "MSDR": validation.msdr}
    return {"FITTED_FORMULA": formula, "SAMPLE_COUNT": sites, **errors}


def read_thresholds(form: Form) -> tuple[float, ...]:
    return distinct(parse_list(form.text("THRESHOLDS")))

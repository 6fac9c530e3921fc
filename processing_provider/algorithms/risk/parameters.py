"""Thresholds, and the outputs of the algorithms that map probabilities."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....core.parsing.numbers import parse_list
from ....core.risk.correlogram import require_sill
from ....core.risk.thresholds import below_limits, check_thresholds, distinct
from ....core.runtime import Note, tr
from ...framework.form import Form
from ...framework.job import Intake
from ...layers import palettes
from ...layers.rasters import Product
from ...parameters import declare
from ...parameters.declare import Parameter
from ...parameters.model import read_given_model
from ...parameters.samples import read_survey, read_validation, validation_parameters
from ...reading.survey import Survey, at_thresholds
from ...results.features import targets_parameter


def thresholds_parameter(when_empty: str) -> Parameter:
    help_text = tr(
        "Limits in the units of the field, parted by spaces or semicolons. A value equal to a "
        "threshold does not exceed it."
    )
    return declare.text("THRESHOLDS", tr("Thresholds"), f"{help_text} {when_empty}")


def target_parameters(over_a_polygon: str) -> list[Parameter]:
    """TARGETS, with what a probability means for a polygon, and VALIDATION."""
    targets = targets_parameter()
    return [
        declare.explained(targets, f"{targets.help()} {over_a_polygon}"),
        *declare.advanced(*validation_parameters()),
    ]


def calibration_parameter() -> Parameter:
    parameter = declare.choice(
        "CALIBRATION",
        tr("Calibrate the probabilities"),
        tr(
            "Adjusts the probabilities at points by how they came true in cross-validation. "
            "Automatic: unless a formula or a model file is given."
        ),
        [tr("Automatic"), tr("Off"), tr("On")],
    )
    return declare.advanced(parameter)[0]


def read_calibration(intake: Intake, at_points: bool, usual: bool) -> bool:
    """Whether to calibrate. If not, and the user did not say so, the log says why."""
    asked = intake.choice("CALIBRATION", (None, False, True))
    if asked is False:
        return False
    if not at_points:
        text = tr("The probabilities are not calibrated: the samples can test points, not blocks.")
        intake.record(Note(text, bool(asked)))
        return False
    if not (asked or usual):
        intake.inform(
            tr(
                "With a given model the probabilities are left as kriged. To adjust them by how "
                "they come true, set '{parameter}' to on."
            ).format(parameter=intake.label("CALIBRATION"))
        )
        return False
    return True


def block_caveat() -> Note:
    return Note(tr("That holds for points: the samples cannot test what is stated of blocks."))


def probability_output() -> Parameter:
    return declare.raster_output(
        "PROBABILITY",
        tr("Probability"),
        tr("From 0 to 1, with a band for each threshold or class."),
        declare.ALWAYS,
    )


def reliability_outputs() -> list[Parameter]:
    return [
        declare.number_output("BRIER", tr("Brier score")),
        declare.number_output(
            "CALIBRATION_ERROR", tr("Mean gap between probability and frequency")
        ),
        declare.number_output("CORRECTIONS", tr("Cells with corrected order relations")),
    ]


def read_thresholds(form: Form) -> tuple[float, ...]:
    return distinct(parse_list(form.text("THRESHOLDS")))


def read_survey_at(intake: Intake, thresholds: Sequence[float]) -> Survey:
    """Checked against the thresholds."""
    survey = read_survey(intake, censoring=True)
    survey, notes = at_thresholds(survey, thresholds)
    limits = detection_limits(survey)
    intake.record(*check_thresholds(thresholds, survey.samples.substituted, limits), *notes)
    return survey


def read_independent(intake: Intake, survey: Survey, thresholds: Sequence[float]) -> Survey | None:
    """VALIDATION, with the values at a threshold on their right side of it."""
    other = read_validation(intake, survey)
    if other:
        other, notes = at_thresholds(other, thresholds)
        limits = detection_limits(other)
        intake.record(*notes, *(note for each in thresholds for note in below_limits(each, limits)))
    return other


def require_given_sill(intake: Intake) -> None:
    """Refuse an unbounded model before any work, and before any lesser fault of it."""
    given = read_given_model(intake)
    if given:
        require_sill(given.variogram)


def detection_limits(survey: Survey) -> np.ndarray:
    """For each site whose samples all lie below a detection limit, that limit; otherwise NaN."""
    limits = survey.limits + np.zeros(len(survey.sites))
    return np.bincount(survey.sites, limits) / np.bincount(survey.sites)


def probability_product(events: Sequence[str]) -> Product:
    """The layer shows its first band, and so is named after it."""
    bands = tuple(f"P({each})" for each in events)
    return Product(bands[0] + ", …" * (len(bands) > 1), palettes.PROBABILITIES, bands, (0.0, 1.0))

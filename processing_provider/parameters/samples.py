"""The samples: which layer and field, and how to read them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from qgis.core import QgsProcessingParameterCrs

from ...core.data.samples import Samples
from ...core.runtime import InputError, figure, tr
from ...core.space.grid import Bounds
from ..framework.job import Intake
from ..reading.covariates import CovariateSources
from ..reading.reader import Reader
from ..reading.survey import Survey, require_detections
from . import declare
from .declare import Parameter
from .limits import limit_parameters
from .tables import decimal_parameter, row_parameters, table_parameters


def input_parameter(bulked: bool = False) -> Parameter:
    text = tr(
        "A point layer, or a table with columns of coordinates. Samples at the same place "
        "are averaged."
    )
    text += f" {tr('Polygons are taken as samples bulked over them.')}" * bulked
    return declare.source("INPUT", tr("Samples"), text, [declare.POINTS])


def support_parameters() -> list[Parameter]:
    """INPUT, which may then be polygons; ERROR_FIELD and SUPPORTS."""
    supports = declare.source(
        "SUPPORTS",
        tr("Areas of bulked samples"),
        tr(
            "The zones or cells over which cores were mixed. A sample inside one is taken as its "
            "mean, and any other as a point."
        ),
        [declare.POLYGONS],
        optional=True,
    )
    error_field = declare.field(
        "ERROR_FIELD",
        tr("Measurement-error variance"),
        tr(
            "A field with each sample's error variance, in squared units of the values. Uncertain "
            "samples get less weight, and the map need not pass through them."
        ),
        optional=True,
    )
    return [input_parameter(bulked=True), error_field, supports]


def sample_parameters() -> list[Parameter]:
    """INPUT and FIELD; how to read values and tables, UNIT and TARGET_CRS."""
    return [
        input_parameter(),
        declare.field(
            "FIELD",
            tr("Field"),
            tr("The measured values, as numbers or as text. Blanks, NA and the like are dropped."),
        ),
        declare.number(
            "NODATA",
            tr("Missing-value code"),
            tr("A number, such as -9999, that stands for 'not measured'."),
        ),
        *limit_parameters(),
        decimal_parameter(),
        declare.text(
            "UNIT",
            tr("Unit"),
            tr("Of the field, for legends and reports. Empty: from a header like K (mg/l)."),
        ),
        *table_parameters("INPUT"),
        *row_parameters(),
        target_crs_parameter(),
    ]


def target_crs_parameter() -> Parameter:
    parameter = QgsProcessingParameterCrs("TARGET_CRS", tr("Target CRS"), optional=True)
    help_text = tr(
        "The projected CRS of all distances and outputs. Empty: that of the input or, for "
        "longitude and latitude, a metric projection that the log names."
    )
    return declare.explained(parameter, help_text)


def validation_parameters() -> list[Parameter]:
    return [
        declare.source(
            "VALIDATION",
            tr("Independent validation points"),
            tr("Samples kept out of the fit and the kriging. They replace cross-validation."),
            [declare.POINTS],
            optional=True,
        ),
        declare.field(
            "VALIDATION_FIELD",
            tr("Field of the validation points"),
            tr("Needed only if its name differs from that of the samples' field."),
            "VALIDATION",
            optional=True,
        ),
    ]


def read_survey(
    intake: Intake, censoring: bool = False, covariates: CovariateSources | None = None
) -> Survey:
    """FIELD of INPUT. With `censoring`, the method can use limits as inequalities.

    `covariates` take the place of all those in the form.
    """
    reader = Reader.of(intake)
    reader = reader if covariates is None else replace(reader, covariates=covariates)
    survey = reader.survey(censoring=censoring)
    if not (intake.text("MODEL") or intake.text("FORMULA").strip()):
        require_detections(survey)
    return survey


def validation_reader(intake: Intake, survey: Survey) -> Reader | None:
    """VALIDATION, to be read as the survey was."""
    if intake.inputs.optional_source("VALIDATION") is None:
        return None
    return replace(Reader.of(intake, "VALIDATION", survey.frame), covariates=survey.covariates)


def read_validation(intake: Intake, survey: Survey, classes: bool = False) -> Survey | None:
    """They are horizons if the survey's rows are. A field of `classes` is not read as numbers."""
    reader = validation_reader(intake, survey)
    if reader is None:
        return None
    if survey.depths is not None:
        reader = reader.in_depth(intake.text("TOP_FIELD"), intake.text("BOTTOM_FIELD"))
    field = intake.text("VALIDATION_FIELD") or survey.field
    other = reader.places(field) if classes else reader.survey(field, survey.censors)
    require_independent(intake, survey, other)
    return other


def require_independent(intake: Intake, survey: Survey, other: Survey) -> None:
    """Refuse validation points that lie elsewhere, and warn of those that lie on samples."""
    require_overlap(survey.samples, other.samples.bounds, intake.label("VALIDATION"))
    shared = int(
        (survey.samples.tree.query(other.samples.points)[0] <= 1e-7 * survey.samples.diagonal).sum()
    )
    if shared:
        text = tr("{count} validation points lie on samples, so they are not independent.")
        intake.warn(text.format(count=shared))


def require_overlap(samples: Samples, bounds: Bounds, what: str) -> None:
    """Refuse an area that lies well away from every sample."""
    west, south, east, north = bounds
    gaps = np.maximum(np.maximum((west, south) - samples.points, samples.points - (east, north)), 0)
    if samples.diagonal and np.hypot(*gaps.T).min() > samples.diagonal / 2:
        raise InputError(
            tr(
                "'{name}' does not overlap the samples: it spans {area}, and they span {survey}."
            ).format(name=what, area=_span(bounds), survey=_span(samples.bounds)),
            tr("Choose an area that covers the samples, and check the CRS of both."),
        )


def _span(bounds: Bounds) -> str:
    west, south, east, north = (figure(edge, 7) for edge in bounds)
    return f"x {west} … {east}, y {south} … {north}"

"""How samples are placed along lines."""

from __future__ import annotations

from typing import Any

from ....core.parsing.numbers import without_code
from ....core.runtime import tr
from ...framework.job import Intake
from ...parameters import declare
from ...parameters.declare import Parameter
from ...parameters.positive import both_given
from ...reading.lines import read_lines
from ...reading.reader import Reader
from ...reading.survey import Survey


def line_parameters() -> list[Parameter]:
    """LINES, DISTANCE_FIELD, LINE_FIELD and MAX_OFFSET."""
    return [
        declare.source(
            "LINES",
            tr("Lines"),
            tr("Each sample is placed on the nearest. Empty: the points' own alignment is used."),
            [declare.LINES],
            optional=True,
        ),
        declare.field(
            "DISTANCE_FIELD",
            tr("Distance field"),
            tr("In place of lines: each sample's distance along its line, in the working unit."),
            optional=True,
        ),
        declare.field(
            "LINE_FIELD",
            tr("Field that names the line"),
            tr("Tells several transects apart, where no line layer does."),
            optional=True,
        ),
        declare.number(
            "MAX_OFFSET",
            tr("Greatest distance from a line"),
            tr("Samples farther off are dropped. Empty: two spacings, or 1 % of the length."),
            least=0,
        ),
    ]


def read_transect(intake: Intake) -> tuple[Survey, dict[str, Any]]:
    """The survey, and the arguments of `analyse_transect` that place its rows."""
    lines = intake.inputs.optional_source("LINES")
    distance_field, line_field = intake.text("DISTANCE_FIELD"), intake.text("LINE_FIELD")
    if lines and (distance_field or line_field):
        raise both_given(intake, "LINES", "DISTANCE_FIELD" if distance_field else "LINE_FIELD")
    survey = Reader.of(intake).laid_out(list(filter(None, (distance_field, line_field)))).survey()
    placing: dict[str, Any] = {
        "names": survey.table.attributes(line_field) if line_field else None,
        "max_offset": intake.optional_number("MAX_OFFSET"),
    }
    if lines:
        placing["lines"], notes = read_lines(lines, survey.frame, intake.progress)
        intake.record(*notes)
    if distance_field:
        column = without_code(
            survey.table.numbers(distance_field), intake.optional_number("NODATA")
        )
        placing["distances"] = column.values
        intake.inform(
            tr("Distances are those of the field '{field}'.").format(field=distance_field)
        )
    return survey, placing

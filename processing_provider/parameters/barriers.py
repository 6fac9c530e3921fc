"""BARRIERS."""

from __future__ import annotations

from dataclasses import replace

from ...core.runtime import tr
from ..framework.job import Intake
from ..reading.barriers import read_barriers
from ..reading.survey import Survey
from . import declare


def barriers_parameter() -> declare.Parameter:
    help_text = tr(
        "Rivers, faults, walls or ditches, as lines or polygons. They stop the correlation across "
        "them, but not round their ends. A polygon that holds no sample gets no estimates."
    )
    kinds = [declare.LINES, declare.POLYGONS]
    return declare.source("BARRIERS", tr("Barriers"), help_text, kinds, optional=True)


def with_barriers(intake: Intake, survey: Survey) -> Survey:
    source = intake.inputs.optional_source("BARRIERS")
    if source is None:
        return survey
    barriers, notes = read_barriers(source, survey.frame, survey.samples, intake.progress.part(0))
    intake.record(*notes)
    samples, rows = (replace(each, barriers=barriers) for each in (survey.samples, survey.rows))
    return replace(survey, samples=samples, rows=rows)

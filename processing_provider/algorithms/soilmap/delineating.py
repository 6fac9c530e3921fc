"""From a survey and a polygon layer to delineations, for the algorithms and the workbench."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ....core import FitOptions, classify_delineations
from ....core.methods.soilmap.classification import Classification
from ....core.methods.soilmap.delineation import Override
from ....core.methods.soilmap.fitting import SoilMap
from ....core.methods.soilmap.overrides import overridden
from ....core.runtime import Progress
from ...framework.job import Intake
from ...reading.frame import Frame
from ...reading.inputs import Source
from ...reading.survey import Survey
from .delineation_layer import read_delineations
from .soil_map_layer import read_soil_map


@dataclass(frozen=True, eq=False)
class Delineated(Classification):
    """With what its layers and plots need. `variable` names the field on the evidence's scale."""

    frame: Frame
    variable: str

    @classmethod
    def of(cls, found: Classification, survey: Survey) -> Delineated:
        variable = found.survey.transform.label(survey.field)
        return cls(**vars(found), frame=survey.frame, variable=variable)

    def overridden(self, overrides: Mapping[tuple[str, str], Override]) -> Delineated:
        """A copy with the user's types and limits, which are given by the two units' labels."""
        given = ((each, overrides.get((each.unit_a, each.unit_b))) for each in self.delineations)
        lines = tuple(overridden(each, override) if override else each for each, override in given)
        return replace(self, delineations=lines)


def read_map_arguments(
    intake: Intake, survey: Survey, progress: Progress
) -> tuple[SoilMap, dict[str, Any]]:
    """The soil map, and the further arguments that the form gives to either function of `core`."""
    tolerance = intake.optional_number("GAP_TOLERANCE")
    source, field = intake.inputs.source("SOIL_MAP"), intake.text("UNIT_FIELD")
    soil_map, notes = read_soil_map(source, field, survey, tolerance, progress)
    intake.explain(*notes)
    given = intake.inputs.optional_source("DELINEATIONS")
    return soil_map, {
        "delineations": read_delineations(given, survey.frame) if given else None,
        "threshold": intake.optional_number("G_THRESHOLD"),
        "tolerance": tolerance,
    }


def delineate(
    survey: Survey, source: Source, field: str, options: FitOptions, progress: Progress
) -> Delineated:
    """For the workbench, on any thread."""
    soil_map, notes = read_soil_map(source, field, survey, None, progress.part(0.1))
    found = classify_delineations(survey.samples, soil_map, options, progress.rest())
    return Delineated.of(replace(found, notes=(*notes, *found.notes)), survey)

"""From a survey and a polygon layer to classified delineations, for algorithms and the
workbench.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ....core.runtime import SILENT, Note, Progress
from ....core.soilmap.classification import Classification
from ....core.soilmap.delineation import Delineation, Override
from ....core.soilmap.fitting import DelineationOptions, classify_survey
from ....core.soilmap.overrides import overridden
from ...layers.frame import Frame
from ...layers.inputs import Source
from ...reading.survey import Survey
from .soil_map_layer import SoilMap, read_soil_map


@dataclass(frozen=True, eq=False)
class Delineated:
    """`variable` names the field on the scale of the evidence."""

    soil_map: SoilMap
    classification: Classification
    frame: Frame
    variable: str
    notes: tuple[Note, ...]

    @property
    def delineations(self) -> tuple[Delineation, ...]:
        return self.classification.delineations

    def overridden(self, overrides: Mapping[tuple[str, str], Override]) -> Delineated:
        """A copy with the user's types and limits, which are given by the two units' labels."""
        given = (overrides.get((each.unit_a, each.unit_b)) for each in self.delineations)
        delineations = tuple(
            overridden(each, override) if override else each
            for each, override in zip(self.delineations, given)
        )
        return replace(self, classification=replace(self.classification, delineations=delineations))


def delineate(
    survey: Survey,
    source: Source,
    unit_field: str,
    options: DelineationOptions | None = None,
    progress: Progress = SILENT,
) -> Delineated:
    """Runs on any thread."""
    options, samples = options or DelineationOptions(), survey.samples
    soil_map = read_soil_map(
        source, unit_field, survey.frame, samples, options.tolerance, progress.part(0.2)
    )
    found = classify_survey(samples, soil_map.unit_map, options, progress.rest())
    progress.update(1)
    variable = found.survey.transform.label(survey.field)
    return Delineated(soil_map, found, survey.frame, variable, (*soil_map.notes, *found.notes))

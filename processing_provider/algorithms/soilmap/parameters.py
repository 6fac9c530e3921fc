"""The soil map and its delineations."""

from __future__ import annotations

from typing import Any

from ....core.runtime import tr
from ....core.soilmap.fitting import DelineationOptions
from ...framework.job import Intake
from ...parameters import declare
from ...parameters.declare import Parameter
from ...parameters.fitting import read_fit_options
from ...reading.survey import Survey
from .delineating import Delineated, delineate
from .delineation_layer import read_overrides


def soil_map_parameters() -> list[Parameter]:
    """SOIL_MAP, UNIT_FIELD, DELINEATIONS, G_THRESHOLD and GAP_TOLERANCE."""
    return [
        declare.source(
            "SOIL_MAP",
            tr("Soil map"),
            tr("Polygons of soil units, in any CRS."),
            [declare.POLYGONS],
        ),
        declare.field(
            "UNIT_FIELD",
            tr("Unit field"),
            tr("Names each polygon's unit. Polygons with the same label are one unit."),
            "SOIL_MAP",
        ),
        declare.source(
            "DELINEATIONS",
            tr("Delineations"),
            tr(
                "A layer or table with unit_a, unit_b, type, d_a and d_b, which is taken as given. "
                "Pairs of units that it lacks are classified from the samples."
            ),
            [declare.TABLE],
            optional=True,
        ),
        *declare.advanced(
            declare.number(
                "G_THRESHOLD",
                tr("Accuracy threshold (g)"),
                tr(
                    "The widest uncertainty zone that counts as accurate. Empty: a cell's diagonal."
                ),
                least=0,
            ),
            declare.number(
                "GAP_TOLERANCE",
                tr("Gap tolerance"),
                tr(
                    "Polygons this far apart still share a boundary. Empty: a twentieth of the "
                    "spacing of the samples."
                ),
                least=0,
            ),
        ),
    ]


def read_delineated(intake: Intake, survey: Survey, share: float, **options: Any) -> Delineated:
    """Read the soil map and classify it, with further `DelineationOptions`, and log it."""
    given = intake.inputs.optional_source("DELINEATIONS")
    asked = DelineationOptions(
        threshold=intake.optional_number("G_THRESHOLD"),
        tolerance=intake.optional_number("GAP_TOLERANCE"),
        fitting=read_fit_options(intake),
        overrides=read_overrides(given, survey.frame) if given else None,
        **options,
    )
    intake.announce(tr("Classifying the delineations"))
    source, progress = intake.inputs.source("SOIL_MAP"), intake.progress.part(share)
    delineated = delineate(survey, source, intake.text("UNIT_FIELD"), asked, progress)
    intake.record(*delineated.notes)
    return delineated

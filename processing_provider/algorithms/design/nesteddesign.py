from __future__ import annotations

from typing import Any

import numpy as np

from ....core.parsing.numbers import parse_list
from ....core.runtime import figure, tr, translatable
from ....core.surveys.design.nested import MOST_STAGES, SCHEMES, plan_nested
from ...framework.algorithm import Algorithm
from ...framework.job import Job
from ...parameters import declare
from ...parameters.common import report_output, seed_parameter
from ...parameters.positive import both_given, read_positive
from ...parameters.samples import target_crs_parameter
from ...writing import styles
from . import parameters as design
from .land import access_parameters, area_parameter, read_land
from .nested_report import write_nested_design_report
from .waypoints import write_waypoints


class NestedDesign(Algorithm):
    identifier = "nesteddesign"
    section = "design"
    title = translatable("Lay a nested survey")
    summary = translatable(
        "Use this when there is no variogram yet, to lay a reconnaissance survey that finds the "
        "scale at which the soil varies. For a survey to map from, use 'Lay a sampling grid'.\n\n"
        "Main stations lie on a grid. Each is split in two, in a random direction, at ever shorter "
        "distances. Add the measurements to the output and give it to 'Analyse a nested survey'."
    )
    keywords = "sampling design hierarchical youden mehlich reconnaissance"
    plain = "MASK STATIONS SPACING STAGES FACTOR SPACINGS SCHEME"

    def declare(self) -> list[Any]:
        return [
            area_parameter(
                tr("The polygons to be surveyed. Several are taken together."), optional=False
            ),
            declare.number(
                "STATIONS",
                tr("Main stations"),
                tr("Empty: 9 or, with a spacing, as many as the area holds."),
                least=2,
                whole=True,
            ),
            design.spacing_parameter(tr("Between the main stations. Empty: they fill the area.")),
            declare.number(
                "STAGES",
                tr("Stages"),
                tr("The number of spacings, that of the main stations included."),
                4,
                least=2,
                most=MOST_STAGES,
                whole=True,
            ),
            declare.number(
                "FACTOR",
                tr("Factor between spacings"),
                tr("Each spacing is the one before over this. Keep it at 3 or more."),
                3,
                least=1,
            ),
            declare.text(
                "SPACINGS",
                tr("Spacings of all stages"),
                tr("In place of spacing, stages and factor, such as: 1600 305 30.5 3.05."),
            ),
            declare.choice(
                "SCHEME",
                tr("Scheme"),
                tr(
                    "Balanced doubles the samples at each stage. Unbalanced adds at most two to a "
                    "station, and staggered one, which affords more stages or stations."
                ),
                [tr("Balanced"), tr("Unbalanced"), tr("Staggered")],
            ),
            *access_parameters(),
            seed_parameter(),
            target_crs_parameter(),
            declare.vector_output(
                "OUTPUT",
                tr("Sampling points"),
                tr("With a label for each stage, and the spacing at which each point was added."),
                declare.POINTS,
            ),
            report_output(),
            declare.number_output("SPACING", tr("Spacing")),
            declare.text_output("SPACINGS", tr("Spacings of all stages")),
            declare.number_output("SAMPLE_COUNT", tr("Number of samples")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        land, widest = read_land(job), read_positive(job, "SPACING")
        given = parse_list(job.text("SPACINGS"))
        if given and widest not in (None, max(given)):
            raise both_given(job, "SPACING", "SPACINGS")
        plan = plan_nested(
            land.open,
            given or widest,
            stations=job.optional_integer("STATIONS"),
            stages=job.integer("STAGES"),
            factor=job.number("FACTOR"),
            scheme=job.choice("SCHEME", list(SCHEMES)),
            seed=job.integer("SEED"),
            progress=job.progress.part(0.5),
        )
        spacings, count, stations = plan.spacings, len(plan.points), plan.freedom[0] + 1
        shown = "; ".join(map(figure, spacings))
        text = tr("{count} samples at {stations} main stations, with spacings of {spacings}.")
        job.inform(text.format(count=count, stations=stations, spacings=shown))
        job.record(*plan.notes)
        columns = {
            "name": plan.labels(len(spacings) - 1),
            **plan.stage_labels,
            "spacing": np.array(spacings)[plan.stages],
            "added_at": plan.stages + 1,
        }
        classes = [
            (stage + 1, f"{stage + 1}: {figure(spacing, 3)}", styles.class_colour(stage))
            for stage, spacing in enumerate(spacings)
        ]
        colours = styles.categorised("added_at", classes, 2.2)
        write_waypoints(job, land.frame, plan.points, columns, tr("Nested survey"), colours)
        if job.outputs.wants("REPORT"):
            write_nested_design_report(job, land, plan)
        return {"SPACING": spacings[0], "SPACINGS": shown, "SAMPLE_COUNT": count}

from __future__ import annotations

from typing import Any, ClassVar

import numpy as np

from ....core import harmonise
from ....core.runtime import InputError, tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Job
from ...parameters import declare, table
from ...parameters.common import count_output
from ...writing import styles
from ...writing.tables import write_columns
from .horizons import horizon_parameters, read_horizons, read_intervals


class Harmonise(Algorithm):
    identifier = "harmonise"
    section = "depth"
    title = translatable("Harmonise horizons")
    summary = translatable(
        "Use this for a table of values at standard depths, made profile by profile from horizons "
        "of any depths. For a map, use 'Krige in depth', which takes the horizons as they are.\n\n"
        "An equal-area spline is drawn through each profile and averaged over each interval. "
        "Nothing is extrapolated: where a profile ends inside an interval, its row ends there too. "
        "If no value is negative, no result is."
    )
    keywords = "spline equal-area mass-preserving profile depth harmonize GlobalSoilMap"
    groups, without = (table.SAMPLES,), "DEPTH"
    plain = "INPUT FIELD TOP_FIELD BOTTOM_FIELD DEPTHS"
    helps: ClassVar = {
        "INPUT": translatable(
            "A row for each horizon: points, or a table whose sites are given as the second table."
        )
    }

    def declare(self) -> list[Any]:
        return [
            *horizon_parameters(),
            declare.number(
                "SMOOTHING",
                tr("Smoothing (λ)"),
                tr("At 0 the mean of every horizon is kept exactly. More allows for error."),
                0.1,
                least=0,
            ),
            declare.vector_output(
                "OUTPUT",
                tr("Harmonised profiles"),
                tr(
                    "A point for each profile and interval, with the fields profile, interval, "
                    "top, bottom and value."
                ),
                declare.POINTS,
            ),
            count_output(),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        survey = read_horizons(job)
        horizons = survey.horizons
        intervals = read_intervals(job, horizons.deepest)
        found = harmonise(horizons, intervals, job.number("SMOOTHING"), job.progress.part(0.7))
        job.record(*found.notes)
        profile, layer = np.nonzero(np.isfinite(found.values))
        if not len(profile):
            raise InputError(tr("No profile reaches these intervals."), tr("Ask for other depths."))
        top, bottom, values = (
            each[profile, layer] for each in (found.top, found.bottom, found.values)
        )
        labels = np.array([f"{upper:g}-{lower:g} cm" for upper, lower in intervals])
        names = {"profile": found.names[profile], "interval": labels[layer]}
        write_columns(
            job.outputs,
            "OUTPUT",
            {**names, "top": top, "bottom": bottom, "value": values},
            title=tr("{field} by depth").format(field=survey.field),
            points=found.points[profile],
            crs=survey.frame.crs,
            style=styles.graduated("value", values),
            progress=job.progress,
        )
        return {"SAMPLE_COUNT": len(found.names)}

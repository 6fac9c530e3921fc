from __future__ import annotations

from typing import Any

import numpy as np

from ....core.data.samples import Samples
from ....core.methods.kriging.outliers import Outliers
from ....core.runtime import tr, translatable
from ....core.surveys.exploration import explore_samples
from ...framework.algorithm import Algorithm
from ...framework.job import Job
from ...parameters import declare, table
from ...parameters.common import count_output, report_output
from ...parameters.fitting import read_fit_options
from ...reading.reader import Reader
from ...reading.survey import Survey
from ...writing import styles
from ...writing.readings import write_readings
from ...writing.tables import write_columns
from .exploration_report import write_exploration_report


class Explore(Algorithm):
    identifier = "explore"
    section = "model"
    title = translatable("Explore the samples")
    summary = translatable(
        "Use this before any kriging, to see the samples' distribution, outliers and spacing, and "
        "whether they call for a transform or a trend. For their spatial structure, use "
        "'Experimental variogram'.\n\n"
        "A global outlier lies far out in the distribution. A spatial outlier is far from what its "
        "neighbours predict. With a class field, the report adds an analysis of variance.\n\n"
        "For a sensor or a yield monitor, 'Clean yield or sensor readings' makes the cleaned "
        "points too, and lets you set its rules."
    )
    keywords = "statistics histogram outliers anova skewness clean yield sensor"
    groups = table.SAMPLES, table.TRANSFORM
    plain = "INPUT FIELD CLASS_FIELD"

    def declare(self) -> list[Any]:
        classes = tr(
            "Soil classes, land uses or the like, to see how much of the variation they explain."
        )
        outliers = tr("The outliers, with their kind: global, spatial or both.")
        return [
            declare.field("CLASS_FIELD", tr("Class field"), classes, optional=True),
            declare.vector_output("OUTPUT", tr("Outliers"), outliers, declare.POINTS),
            report_output(),
            declare.vector_output(
                "CLEANED",
                tr("Cleaned points"),
                tr(
                    "For a sensor or a yield monitor: the readings that stay, with all their "
                    "fields."
                ),
                declare.POINTS,
                declare.ON_REQUEST,
            ),
            declare.vector_output(
                "REMOVED",
                tr("Removed points"),
                tr(
                    "The readings that were removed from the cleaned points, with the field "
                    "'reason'."
                ),
                declare.POINTS,
                declare.ON_REQUEST,
            ),
            count_output(),
            declare.number_output("MEAN", tr("Mean")),
            declare.number_output("VARIANCE", tr("Variance")),
            declare.number_output("SKEWNESS", tr("Skewness")),
            declare.number_output("SPACING", tr("Median distance to the nearest site")),
            declare.number_output("INTRACLASS_CORRELATION", tr("Intraclass correlation")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        field, clean = job.text("CLASS_FIELD"), any(map(job.outputs.wants, ("CLEANED", "REMOVED")))
        survey = Reader.of(job, whole=clean).survey()
        found = explore_samples(
            survey.rows,
            read_fit_options(job),
            classes=survey.table.attributes(field) if field else None,
            clean=clean,
            progress=job.progress.rest(0.1),
        )
        job.record(*found.notes)
        _write_outliers(job, survey, found.sites, found.outliers)
        if found.reasons is not None:
            write_readings(job, survey, found.reasons, "CLEANED")
        if job.outputs.wants("REPORT"):
            write_exploration_report(job, survey, found)
        summary = found.summary()
        return {
            **{name.upper(): summary[name] for name in ("Mean", "Variance", "Skewness")},
            "SAMPLE_COUNT": len(found.sites),
            "SPACING": found.sites.spacing,
            "INTRACLASS_CORRELATION": found.anova and found.anova.intraclass_correlation,
        }


def _write_outliers(job: Job, survey: Survey, samples: Samples, outliers: Outliers) -> None:
    titles = {"global": tr("Global outlier"), "spatial": tr("Spatial outlier"), "both": tr("Both")}
    kinds = np.array(["", *titles])[outliers.overall + 2 * outliers.spatial]
    columns = {"sample_id": samples.ids, "value": samples.values, "kind": kinds}
    columns.update(estimate=outliers.predicted, z_score=outliers.standardised)
    classes = [(*each, styles.class_colour(n)) for n, each in enumerate(titles.items(), 1)]
    write_columns(
        job.outputs,
        "OUTPUT",
        {name: column[outliers.marked] for name, column in columns.items()},
        title=tr("{field} outliers").format(field=survey.field),
        points=samples.points[outliers.marked],
        crs=survey.frame.crs,
        style=styles.categorised("kind", classes, 3.5),
    )

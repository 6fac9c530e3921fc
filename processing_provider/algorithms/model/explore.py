from __future__ import annotations

from typing import Any

import numpy as np

from ....core.advice.automatic import fit_model
from ....core.advice.evidence import skewness
from ....core.advice.exploration import Outliers, find_outliers, plain
from ....core.advice.neighbourhood import choose_search
from ....core.data.anova import Anova, one_way
from ....core.parsing.labels import clean_labels
from ....core.prediction.kriger import Kriger
from ....core.runtime import InputError, features_warning, tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Job
from ...framework.log import Log
from ...layers import styles
from ...layers.tables import write_columns
from ...parameters import declare
from ...parameters.common import count_output, report_output
from ...parameters.fitting import read_fit_options, transform_parameters
from ...parameters.samples import sample_parameters
from ...reading.reader import Reader
from ...reading.survey import Survey
from .cleaning import cleaning_outputs, wants_cleaning, write_cleaned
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
        "For a sensor or a yield monitor, ask for the cleaned points: stops, repeated positions "
        "and outliers are removed, each with its reason."
    )
    keywords = "statistics histogram outliers anova skewness clean yield sensor"

    def declare(self) -> list[Any]:
        classes = tr(
            "Soil classes, land uses or the like, to see how much of the variation they explain."
        )
        outliers = tr("The outliers, with their kind: global, spatial or both.")
        return [
            *sample_parameters(errors=False),
            declare.field("CLASS_FIELD", tr("Class field"), classes, optional=True),
            *declare.advanced(*transform_parameters()),
            declare.vector_output("OUTPUT", tr("Outliers"), outliers, declare.POINTS),
            report_output(),
            *cleaning_outputs(),
            count_output(),
            declare.number_output("MEAN", tr("Mean")),
            declare.number_output("VARIANCE", tr("Variance")),
            declare.number_output("SKEWNESS", tr("Skewness")),
            declare.number_output("SPACING", tr("Median distance to the nearest site")),
            declare.number_output("INTRACLASS_CORRELATION", tr("Intraclass correlation")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        class_field = job.text("CLASS_FIELD")
        survey = Reader.of(job, whole=wants_cleaning(job)).survey()
        samples, values = survey.samples, survey.samples.values
        anova = _analyse_classes(job, survey, class_field) if class_field else None
        fitted = fit_model(samples, plain(read_fit_options(job)), job.progress.part(0.6))
        job.record(*fitted.reasons.values())
        kriger = Kriger(samples, fitted.model, choose_search(samples, fitted.model)[0])
        outliers = find_outliers(kriger, job.progress.rest(0.15))
        _write_outliers(job, survey, outliers)
        reasons = write_cleaned(job, survey, fitted.model)
        write_exploration_report(job, survey, fitted, outliers, anova, reasons)
        return {
            "SAMPLE_COUNT": len(samples),
            "MEAN": values.mean(),
            "VARIANCE": values.var(ddof=1),
            "SKEWNESS": skewness(values),
            "SPACING": samples.spacing,
            "INTRACLASS_CORRELATION": anova.intraclass_correlation if anova else None,
        }


def _write_outliers(job: Job, survey: Survey, outliers: Outliers) -> None:
    samples, marked = survey.samples, outliers.overall | outliers.spatial
    for marks, text in (
        (outliers.overall, tr("Global outliers: {count} (feature ids {ids}).")),
        (outliers.spatial, tr("Spatial outliers: {count} (feature ids {ids}).")),
    ):
        job.record(*features_warning(text, samples.ids[marks].tolist()))
    titles = {"global": tr("Global outlier"), "spatial": tr("Spatial outlier"), "both": tr("Both")}
    kinds = np.array(["", *titles])[outliers.overall + 2 * outliers.spatial]
    columns = {"sample_id": samples.ids, "value": samples.values, "kind": kinds}
    columns.update(estimate=outliers.predicted, z_score=outliers.standardised)
    classes = [(*each, styles.class_colour(n)) for n, each in enumerate(titles.items(), 1)]
    write_columns(
        job.outputs,
        "OUTPUT",
        {name: column[marked] for name, column in columns.items()},
        title=tr("{field} outliers").format(field=survey.field),
        points=samples.points[marked],
        crs=survey.frame.crs,
        style=styles.categorised("kind", classes, 3.5),
    )


def _analyse_classes(log: Log, survey: Survey, field: str) -> Anova:
    labels, notes = clean_labels(survey.table.attributes(field))
    log.record(*notes)
    classified = labels != ""
    text = tr("Without a class, left out of the analysis of variance: {count} (feature ids {ids}).")
    log.record(*features_warning(text, survey.rows.ids[~classified].tolist()))
    if not 1 < len(set(labels[classified])) < classified.sum():
        raise InputError(
            tr("The field '{field}' does not sort the samples into classes.").format(field=field),
            tr("Choose a field with at least two classes, some of which hold several samples."),
        )
    return one_way(survey.rows.values[classified], labels[classified])

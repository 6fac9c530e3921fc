from __future__ import annotations

import itertools
from typing import Any

import numpy as np

from ....core.advice.scale import asked_transform
from ....core.design.components import accumulated, analyse_nested, percentages
from ....core.design.hierarchy import Hierarchy
from ....core.parsing.labels import clean_labels
from ....core.parsing.numbers import parse_list
from ....core.parsing.table import Sheet
from ....core.runtime import InputError, examples, figure, tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.form import Form
from ...framework.job import Intake, Job
from ...framework.log import Log
from ...layers.tables import write_columns
from ...parameters import declare
from ...parameters.common import count_output, report_output
from ...parameters.fitting import read_fit_options, transform_parameters
from ...parameters.samples import sample_parameters
from ...reading.reader import Reader
from ...reading.survey import Survey
from .nested_report import write_components_report


class NestedAnova(Algorithm):
    identifier = "nestedanova"
    section = "design"
    title = translatable("Analyse a nested survey")
    summary = translatable(
        "Use this on the results of 'Lay a nested survey', to share their variance among the "
        "spacings, by analysis of variance and by REML. For other surveys, use 'Experimental "
        "variogram'.\n\n"
        "The accumulated components are a first, rough variogram: sample for a map at less than "
        "the spacing where they rise most. Unbalanced surveys and missing values are allowed."
    )
    keywords = "hierarchical anova components variance reml youden mehlich"

    def declare(self) -> list[Any]:
        transform, *settings = transform_parameters()
        return [
            *sample_parameters(errors=False),
            declare.field(
                "STAGE_FIELDS",
                tr("Stage fields"),
                tr("The labels of each stage, the widest first. Empty: stage1, stage2 and so on."),
                optional=True,
                several=True,
            ),
            declare.text(
                "SPACINGS",
                tr("Spacings of all stages"),
                tr("Parted by spaces. Empty: those of the design, or as measured from the points."),
            ),
            declare.explained(transform, tr("The scale of the analysis. Automatic means none.")),
            *settings,
            declare.vector_output(
                "OUTPUT",
                tr("Components of variance"),
                tr("A table with a row for each stage."),
                declare.TABLE,
            ),
            report_output(),
            count_output(),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        reader = Reader.of(job, whole=True)
        fields, own = _stage_fields(job, reader.sheet)
        survey = reader.laid_out(fields).survey()
        labels, kept = _read_labels(job, survey, fields)
        rows = survey.rows.take(kept)
        if len(survey.rows) > len(survey.samples):
            job.inform(tr("Here samples at the same place count separately, as replicates."))
        transform = asked_transform(read_fit_options(job), rows.values)
        result = analyse_nested(transform.forward(rows.values), labels, job.progress.rest(0.2))
        spacings = _read_spacings(job, survey, result.hierarchy, rows.points, own)
        job.record(*result.notes)
        text = tr("Components by REML, from the widest stage: {components}.")
        job.inform(text.format(components="; ".join(map(figure, result.reml))))
        columns = {
            "stage": np.arange(1, len(spacings) + 1),
            "label": result.hierarchy.names,
            "spacing": spacings,
            "df": result.freedom,
            "sum_sq": result.sums_of_squares,
            "mean_sq": result.mean_squares,
            "anova": result.anova,
            "anova_pct": percentages(result.anova),
            "anova_acc": accumulated(result.anova),
            "reml": result.reml,
            "reml_se": result.reml_error,
            "reml_pct": result.shares,
            "reml_acc": result.semivariances,
        }
        write_columns(job.outputs, "OUTPUT", columns, title=tr("Components of variance"))
        variable = transform.label(survey.field)
        write_components_report(job, variable, survey.frame.unit, spacings, result)
        return {"SAMPLE_COUNT": len(rows)}


def _stage_fields(form: Form, sheet: Sheet) -> tuple[list[str], bool]:
    """The fields, and whether they are all those of one of our designs, with its spacings."""
    names = (f"stage{number}" for number in itertools.count(1))
    usual = list(itertools.takewhile(sheet.find, names))
    fields = list(dict.fromkeys(form.fields("STAGE_FIELDS"))) or usual
    if not fields:
        cause = tr("The layer '{layer}' has no field '{field}'.")
        remedy = tr("Choose the fields that label the stages, the widest first.")
        raise InputError(cause.format(layer=sheet.name, field="stage1"), remedy)
    return fields, fields == usual and bool(sheet.find("spacing"))


def _read_labels(
    log: Log, survey: Survey, fields: list[str]
) -> tuple[dict[str, np.ndarray], np.ndarray]:
    labels = {}
    for name in fields:
        labels[name], notes = clean_labels(survey.table.attributes(name))
        log.record(*notes)
    kept = np.all([column != "" for column in labels.values()], axis=0)
    if not kept.all():
        text = tr("Dropped, without a label: {count} (feature ids {ids}).").format(
            count=int((~kept).sum()), ids=examples(survey.rows.ids[~kept])
        )
        if kept.sum() < 3:
            raise InputError(text, tr("Give every sample a label at every stage."))
        log.warn(text)
    return {name: column[kept] for name, column in labels.items()}, kept


def _read_spacings(
    intake: Intake, survey: Survey, hierarchy: Hierarchy, points: np.ndarray, own: bool
) -> np.ndarray:
    given, stages = np.array(parse_list(intake.text("SPACINGS"))), len(hierarchy.names)
    if len(given):
        if len(given) != stages or (np.diff(given) >= 0).any() or given.min() < 0:
            cause = tr("The spacings do not suit the stages {stages}.")
            remedy = tr("Give one for each, falling from the widest, or leave them empty.")
            raise InputError(cause.format(stages=", ".join(hierarchy.names)), remedy)
        return given
    measured, notes = hierarchy.spacings(points)
    if own:
        planned = survey.table.numbers("spacing").values
        planned = np.unique(planned[np.isfinite(planned)])[::-1]
        # They may be in another unit by now, or the points may have been moved.
        if len(planned) == stages and 0.7 < np.median(measured / planned.clip(1e-300)) < 1.4:
            intake.inform(tr("The spacings are those of the design."))
            return planned
    intake.record(*notes)
    return np.array(measured)

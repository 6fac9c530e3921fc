from __future__ import annotations

import itertools
from typing import Any, ClassVar

import numpy as np

from ....core.parsing.numbers import parse_list
from ....core.parsing.table import Sheet
from ....core.runtime import InputError, figure, tr, translatable
from ....core.surveys.design.components import accumulated, analyse_nested, percentages
from ...framework.algorithm import Algorithm
from ...framework.form import Form
from ...framework.job import Job
from ...parameters import declare, table
from ...parameters.common import count_output, report_output
from ...parameters.fitting import read_fit_options
from ...reading.reader import Reader
from ...writing.tables import write_columns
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
    plain = "INPUT FIELD STAGE_FIELDS SPACINGS TRANSFORM"
    groups = table.SAMPLES, table.TRANSFORM
    helps: ClassVar = {
        "TRANSFORM": translatable("The scale of the analysis. Automatic means none.")
    }

    def declare(self) -> list[Any]:
        return [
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
                tr("Separated by spaces. Empty: those of the design, or as measured."),
            ),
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
        if len(survey.rows) > len(survey.samples):
            job.inform(tr("Here samples at the same place count separately, as replicates."))
        result = analyse_nested(
            survey.rows,
            {name: survey.table.attributes(name) for name in fields},
            job.progress.rest(0.2),
            options=read_fit_options(job),
            spacings=parse_list(job.text("SPACINGS")),
            planned=survey.table.numbers("spacing").values if own else (),
        )
        job.explain(*result.notes)
        text = tr("Components by REML, from the widest stage: {components}.")
        job.inform(text.format(components="; ".join(map(figure, result.reml))))
        columns = {
            "stage": np.arange(1, len(result.reml) + 1),
            "label": result.hierarchy.names,
            "spacing": result.spacings,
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
        if job.outputs.wants("REPORT"):
            variable = result.transform.label(survey.field)
            write_components_report(job, variable, survey.frame.unit, result.spacings, result)
        return {"SAMPLE_COUNT": result.freedom.sum() + 1}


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

"""The co-variables of cokriging."""

from __future__ import annotations

from dataclasses import replace

from ....core import Samples
from ....core.methods.cokriging.model import require_variable_count
from ....core.runtime import InputError, tr
from ...framework.job import Intake
from ...parameters import declare
from ...parameters.declare import Parameter
from ...parameters.fitting import transform_titles
from ...reading.reader import Reader
from ...reading.survey import Survey


def covariable_parameters() -> list[Parameter]:
    return [
        declare.field(
            "COVARIABLES",
            tr("Co-variables in the samples' layer"),
            tr(
                "Other fields of the samples. Rows that lack the field to map still count for "
                "these."
            ),
            optional=True,
            several=True,
        ),
        declare.source(
            "CO_INPUT",
            tr("Second layer"),
            tr("Points with co-variables, such as a sensor's readings. They may lie anywhere."),
            [declare.POINTS],
            optional=True,
        ),
        declare.field(
            "CO_FIELDS",
            tr("Co-variables in the second layer"),
            tr("In a formula they come after those of the samples' layer."),
            "CO_INPUT",
            optional=True,
            several=True,
        ),
        declare.choice(
            "CO_TRANSFORM",
            tr("Transform of the co-variables"),
            tr(
                "Automatic takes a root or a logarithm of a skewed one if that raises its "
                "correlation with the field; with a model file it means the file's own, and with a "
                "formula none."
            ),
            transform_titles(),
        ),
        declare.number(
            "CO_NEIGHBOURS",
            tr("Number of neighbours of each co-variable"),
            tr(
                "0 for all. Empty: as many as of the samples or, if that is empty too, the nearest "
                "readings together with those beside the nearest samples."
            ),
            least=0,
            whole=True,
        ),
    ]


def read_covariables(intake: Intake, survey: Survey) -> list[tuple[str, Samples]]:
    second = intake.inputs.optional_source("CO_INPUT") is not None
    wanted = [("INPUT", name) for name in intake.fields("COVARIABLES")]
    wanted += [("CO_INPUT" if second else "INPUT", name) for name in intake.fields("CO_FIELDS")]
    wanted = list(dict.fromkeys(wanted))
    if not wanted or (second and not intake.fields("CO_FIELDS")):
        remedy = tr("Choose other fields of the samples, or a second layer and its fields.")
        cause = tr("No field of the second layer is chosen.")
        raise InputError(cause if wanted else tr("No co-variable is chosen."), remedy)
    if ("INPUT", survey.field) in wanted:
        raise InputError(
            tr("'{field}' is both the field to map and a co-variable.").format(field=survey.field),
            tr("Take it out of the co-variables."),
        )
    require_variable_count(1 + len(wanted))
    others = []
    for layer, name in wanted:
        reader = Reader.of(intake, layer, survey.frame)
        # A mean is learnt for the field alone, but each variable has a linear drift.
        reader = replace(reader, covariates=None) if survey.samples.table else reader
        others.append((name, reader.survey(name, censoring=True).samples))
    return others

"""The co-variables, their joint model and their searches."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....core.advice.options import FitOptions
from ....core.advice.scale import asked_transform
from ....core.cokriging.automatic import asked_co_transform, check_covariable, fit_joint_model
from ....core.cokriging.model import (
    Coregionalization,
    Variable,
    parse_coregionalization,
    require_variable_count,
)
from ....core.cokriging.search import DENSE, CoSearch, choose_searches, search_notes
from ....core.geometry.search import Search
from ....core.runtime import InputError, tr
from ....core.variogram.kriging_model import KrigingModel
from ...framework.job import Intake
from ...parameters import declare, model_files
from ...parameters.declare import Parameter
from ...parameters.fitting import TRANSFORM_CHOICES, read_fit_options, transform_titles
from ...parameters.model import (
    model_parameters,
    read_file_or_formula,
    require_same_scale,
    respecting_known_mean,
)
from ...parameters.search import read_asked_search
from ...reading.reader import Reader
from ...reading.survey import Survey


def covariable_parameters() -> list[Parameter]:
    """COVARIABLES, CO_INPUT and CO_FIELDS."""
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
    ]


def joint_model_parameters() -> list[Parameter]:
    """The parameters of a model, reworded for several variables, and CO_TRANSFORM."""
    helps = {
        "MODEL": tr("A coregionalization saved by this algorithm."),
        "FORMULA": tr(
            "In place of a model file. Each sill is a matrix, with a row for the field and for "
            "each co-variable: nugget([0.1 0; 0 0.2]) + spherical([1 -0.7; -0.7 2], 900)."
        ),
        "MEAN": tr(
            "The mean of the field, in its own units, for simple cokriging; each co-variable's "
            "mean is then its average. Usually left empty."
        ),
        "FIXED": tr("Such as: range=900. Also range2, exponent, smoothness, azimuth and ratio."),
    }
    transform = declare.choice(
        "CO_TRANSFORM",
        tr("Transform of the co-variables"),
        tr(
            "Automatic takes a root or a logarithm of a skewed one if that raises its correlation "
            "with the field; with a model file it means the file's own, and with a formula none."
        ),
        transform_titles(),
    )
    shared = [
        declare.explained(each, helps.get(each.name(), each.help())) for each in model_parameters()
    ]
    return shared + declare.advanced(transform)


def co_search_parameter() -> Parameter:
    parameter = declare.number(
        "CO_NEIGHBOURS",
        tr("Number of neighbours of each co-variable"),
        tr(
            "0 for all. Empty: as many as of the samples or, if that is empty too, the nearest "
            "readings together with those beside the nearest samples."
        ),
        least=0,
        whole=True,
    )
    return declare.advanced(parameter)[0]


def read_covariables(intake: Intake, survey: Survey) -> list[Survey]:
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
        other = Reader.of(intake, layer, survey.frame).survey(name)
        intake.record(*check_covariable(survey.samples, other.samples, name))
        others.append(other)
    return others


def read_joint_model(
    intake: Intake, surveys: Sequence[Survey], share: float
) -> tuple[Coregionalization, KrigingModel]:
    """The coregionalization, and the model by which the field would be kriged alone."""
    path, formula = read_file_or_formula(intake)
    options, frame, alone = read_fit_options(intake), surveys[0].frame, None
    kind = intake.choice("CO_TRANSFORM", TRANSFORM_CHOICES)
    if path:
        model = _from_file(intake, Coregionalization.load(path), surveys, options)
    elif formula:
        values = surveys[0].samples.values
        transform = asked_transform(options, values)
        variables = [Variable(surveys[0].field, transform)]
        variables += [
            Variable(s.field, asked_co_transform(kind or "none", s.samples, s.field))
            for s in surveys[1:]
        ]
        model = replace(parse_coregionalization(formula, variables), trend=options.trend or 0)
    else:
        intake.announce(tr("Fitting the model"))
        options = respecting_known_mean(intake, options)
        samples, names = zip(*((each.samples, each.field) for each in surveys))
        progress = intake.progress.part(share)
        model, alone, notes = fit_joint_model(samples, names, options, kind, progress)
        intake.record(*notes)
    model = replace(model.in_unit(frame.unit, frame.metres_per_unit), covariates=options.covariates)
    if alone is None and np.ptp(surveys[0].samples.values):
        require_same_scale(model.primary, surveys[0])
    text = tr("Coregionalization of {variables}: {formula}")
    intake.inform(
        text.format(variables=", ".join(v.label for v in model.variables), formula=model.text(4))
    )
    return model, alone or model.primary


def read_joint_search(
    intake: Intake, surveys: Sequence[Survey], model: Coregionalization
) -> tuple[Search, list[CoSearch]]:
    variables = [each.samples for each in surveys]
    asked = read_asked_search(intake, variables[0])
    own, theirs = (intake.optional_integer(name) for name in ("NEIGHBOURS", "CO_NEIGHBOURS"))
    search, others = choose_searches(variables, asked, model.drift_terms)
    if own is not None or theirs is not None:
        search = search if own is None else asked
        count = asked.neighbours if theirs is None else theirs
        others = [CoSearch(replace(asked, minimum=1, neighbours=count))] * len(others)
        if count and max(map(len, variables)) >= max(DENSE * len(variables[0]), count + 1):
            intake.warn(
                tr(
                    "The nearest readings of a dense co-variable all lie close to the target, and "
                    "add little. Leave both numbers of neighbours empty to take readings beside "
                    "the samples too."
                )
            )
    intake.record(*search_notes([each.field for each in surveys], search, others))
    return search, others


def _from_file(
    intake: Intake, model: Coregionalization, surveys: Sequence[Survey], options: FitOptions
) -> Coregionalization:
    model, notes = model.matched([each.field for each in surveys])
    intake.record(*notes)
    asked = [options.transform, *[intake.choice("CO_TRANSFORM", TRANSFORM_CHOICES)] * len(surveys)]
    for name, transform in zip(asked, model.transforms):
        model_files.require_file_transform(name, transform)
    model_files.require_file_covariates(options.covariates, model.covariates)
    model_files.mention_file_unit(intake, model, surveys[0].frame)
    return replace(model, trend=model_files.trend_over_file(intake, options.trend, model.trend))

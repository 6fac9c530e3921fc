"""The one table of shared parameters, in the groups that an algorithm takes or leaves."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from ...core.runtime import tr
from . import declare
from .barriers import barriers_parameter
from .common import confidence_parameter, report_output, statistics_outputs
from .covariates import covariate_parameters, local_variance_parameter
from .declare import Parameter
from .fitting import fitting_parameters, passes_parameter, transform_parameters, trend_parameter
from .grid import block_parameter, grid_parameters
from .limits import bound_parameters
from .model import given_model_parameters, mean_parameter, model_output
from .samples import sample_parameters, support_parameters, validation_parameters
from .search import search_parameters


@dataclass(frozen=True)
class Group:
    """An input of a group that `shapes_results` is refused by an algorithm that cannot use it.

    Any other, such as a cell size where there is no raster, only draws a warning.
    """

    declare: Callable[[], Sequence[Parameter]]
    shapes_results: bool = True


def _maps() -> list[Parameter]:
    estimate, variance = (
        tr("The estimates, in the units of the field."),
        tr("The expected squared error of each estimate, in squared units of the field."),
    )
    return [
        declare.raster_output("ESTIMATE", tr("Estimate"), estimate, declare.ALWAYS),
        declare.raster_output("VARIANCE", tr("Variance"), variance, declare.ALWAYS),
        declare.raster_output(
            "STD_ERROR", tr("Standard error"), tr("The square root of the variance.")
        ),
        declare.raster_output("LOWER", tr("Lower limit"), tr("The lower confidence limit.")),
        declare.raster_output("UPPER", tr("Upper limit"), tr("The upper confidence limit.")),
        confidence_parameter(),
    ]


def _contours() -> list[Parameter]:
    return [
        declare.number(
            "CONTOUR_INTERVAL",
            tr("Contour interval"),
            tr("In the units of the field. Empty: a round step for about ten levels."),
            least=0,
        ),
        declare.vector_output(
            "CONTOURS",
            tr("Contours"),
            tr("Labelled isarithms of the estimate, with the field 'level'."),
            declare.LINES,
            declare.ON_REQUEST,
        ),
    ]


def _targets() -> list[Parameter]:
    return [
        declare.source(
            "TARGETS",
            tr("Targets"),
            tr("The points at which, or the polygons over which, to estimate."),
            [declare.POINTS, declare.POLYGONS],
            optional=True,
        ),
        block_parameter(),
        declare.vector_output(
            "OUTPUT",
            tr("Estimates at the targets"),
            tr(
                "The targets with new fields: estimate, variance, lower and upper, and any "
                "probabilities."
            ),
        ),
    ]


def _thresholds() -> list[Parameter]:
    text = tr(
        "Limits in the units of the field, parted by spaces or semicolons. A value equal to a "
        "threshold does not exceed it."
    )
    use = tr(
        "Each gets a map of the probability of exceeding it. Targets get that probability too, "
        "and 'ucl', the one-sided 95 % upper limit."
    )
    return [
        declare.text("THRESHOLDS", tr("Thresholds"), f"{text} {use}"),
        declare.raster_output(
            "PROBABILITY",
            tr("Probability"),
            tr("From 0 to 1, with a band for each threshold or class."),
            declare.ALWAYS,
        ),
    ]


def _time() -> list[Parameter]:
    return [
        declare.field(
            "TIME_FIELD",
            tr("Date or year"),
            tr(
                "For repeated surveys: dates, years or plain numbers. All are kriged together; "
                "rasters get a band for each time, and targets a row, with the change."
            ),
            optional=True,
        ),
        declare.text(
            "TIMES",
            tr("Times to map"),
            tr("Such as 2019; 2024. Empty: those that were surveyed, or 60 of them at even steps."),
        ),
        declare.raster_output(
            "CHANGE",
            tr("Change"),
            tr(
                "For repeated surveys: the last time less the first, its variance, and the "
                "probability of a rise."
            ),
            declare.ALWAYS,
        ),
    ]


SAMPLES = Group(sample_parameters, False)
KNOWLEDGE = Group(lambda: [*support_parameters(), barriers_parameter(), *bound_parameters()])
COVARIATES = Group(covariate_parameters)
MODEL = Group(lambda: [*given_model_parameters(), trend_parameter(), mean_parameter()])
TRANSFORM = Group(transform_parameters)
ERRORS = Group(lambda: [local_variance_parameter(), passes_parameter()], False)
# Scripts may set these anywhere, but only 'Fit a variogram model' shows them.
FITTING = Group(fitting_parameters, False)
SEARCH = Group(search_parameters, False)
GRID = Group(grid_parameters, False)
MAPS = Group(_maps, False)
CONTOURS = Group(_contours, False)
TARGETS = Group(_targets)
THRESHOLDS = Group(_thresholds)
TIME = Group(_time)
VALIDATION = Group(validation_parameters)
REPORT = Group(lambda: [report_output(), model_output(), *statistics_outputs()], False)

# What a model of one variable is made from, and where its estimates go.
MODELLING = SAMPLES, KNOWLEDGE, COVARIATES, MODEL, TRANSFORM, ERRORS, FITTING, SEARCH, VALIDATION
MAPPING = GRID, MAPS, CONTOURS, TARGETS, THRESHOLDS, REPORT


@cache
def inputs_of(*groups: Group) -> dict[str, tuple[Any, bool]]:
    """Each one's default, and whether it shapes the results, by the first group that has it."""
    return {
        each.name(): (each.defaultValue(), group.shapes_results)
        for group in reversed(groups)
        for each in group.declare()
        if declare.is_input(each)
    }

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ....core.advice.automatic import fit_model
from ....core.advice.options import FitOptions
from ....core.data.samples import Samples
from ....core.data.transforms import NO_TRANSFORM
from ....core.design.infill import Goal, anywhere, choose_goal, choose_infill
from ....core.design.planning import planned_kriger, sites_of
from ....core.runtime import InputError, figure, tr, translatable
from ....core.variogram.kriging_model import KrigingModel
from ...framework.algorithm import Algorithm
from ...framework.job import Intake, Job
from ...layers import styles
from ...layers.frame import line_geometry
from ...parameters import declare
from ...parameters.alignment import align_parameter
from ...parameters.common import report_output
from ...parameters.grid import block_parameter, cell_size_parameter
from ...parameters.model import given_model_parameters, read_given_model
from ...parameters.positive import read_positive
from ...parameters.samples import require_overlap, sample_parameters
from ...parameters.search import neighbours_parameter, read_design_search
from ...reading.reader import Reader
from ...reading.survey import Survey
from . import parameters as design
from .design_report import write_infill_report
from .land import Land, access_parameters, area_parameter, read_land
from .variance_maps import planning_cells, read_variance_area, write_variance_maps
from .waypoints import numbered, write_waypoints


class Infill(Algorithm):
    identifier = "infill"
    section = "design"
    title = translatable("Add samples where they help most")
    summary = translatable(
        "Use this after a survey, to find where further samples lower the kriging variance most, "
        "or how many are needed to reach a tolerance. For a first survey, use 'Lay a sampling "
        "grid'.\n\n"
        "Give the samples so far, and a variogram or a field to fit one to. The new points are "
        "ranked, so that the first few are the ones to take if time runs out."
    )
    keywords = "infill sampling design second phase optimal gaps"
    plain = "INPUT FIELD MODEL MASK COUNT MAX_STD_ERROR CANDIDATES CRITERION"

    def declare(self) -> list[Any]:
        return [
            sample_parameters()[0],
            *sample_parameters(optional=True)[1:],
            *given_model_parameters(),
            area_parameter(
                tr("The polygons to be mapped. Empty: the hull of the samples and candidates."),
                optional=True,
            ),
            declare.source(
                "CANDIDATES",
                tr("Candidate points"),
                tr("The only places that may be chosen. Empty: anywhere in the area."),
                [declare.POINTS],
                optional=True,
            ),
            design.count_parameter(tr("How many to add; with a tolerance, the most to add.")),
            declare.choice(
                "CRITERION",
                tr("Variance to lower"),
                tr("Automatic is the greatest if a tolerance is given, and otherwise the mean."),
                [tr("Automatic"), tr("Mean variance"), tr("Greatest variance")],
            ),
            *design.tolerance_parameters(),
            block_parameter(),
            *declare.advanced(*access_parameters(), cell_size_parameter()),
            neighbours_parameter(),
            align_parameter(),
            design.points_output(
                tr("New samples"),
                tr("Each with its rank, and the mean and greatest variance once it is taken."),
            ),
            design.variance_output(
                tr("Variance before"), tr("With the samples so far."), "VARIANCE_BEFORE"
            ),
            design.variance_output(tr("Variance after"), tr("With the new samples too.")),
            report_output(),
            declare.text_output("FITTED_FORMULA", tr("Variogram formula")),
            declare.number_output("COUNT", tr("New samples")),
            declare.number_output("SAMPLE_COUNT", tr("Sites used")),
            declare.number_output("MEAN_VARIANCE", tr("Mean variance")),
            declare.number_output("MAX_VARIANCE", tr("Greatest variance")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        goal, reader = _read_goal(job), Reader.of(job)
        survey = reader.survey() if job.text("FIELD") else reader.places()
        model, samples = _read_model(job, survey, goal)
        land, candidates, ids = _read_places(job, survey, goal)
        area, search = read_variance_area(job, land), read_design_search(job)
        job.announce(tr("Choosing the places"))
        cells, progress = planning_cells(land, area.grid), job.progress.rest(0.25)
        plan = choose_infill(samples, model, candidates, cells, goal, search, progress)
        job.record(*plan.notes)
        job.inform(plan.describe())
        points, ranks = plan.points, np.arange(1, len(plan.chosen) + 1)
        curve = plan.greatest if goal.greatest else plan.mean
        columns = {
            "name": np.array(numbered(len(points)), dtype=str),
            "rank": ranks,
            "gain": -np.diff(curve),
            "mean_var": plan.mean[1:],
            "max_var": plan.greatest[1:],
            **({} if ids is None else {"candidate": ids[plan.chosen]}),
        }
        edges = np.unique(np.linspace(1, max(len(points), 1), 5).round()).tolist()
        colours = styles.graduated("rank", ranks, edges=edges)
        write_waypoints(job, land.frame, points, columns, tr("New samples"), colours)
        krigers = {
            name: (job.label(name), planned_kriger(each, model, search, goal.block_size))
            for name, each in (("VARIANCE_BEFORE", samples), ("VARIANCE", plan.samples))
        }
        job.inform(tr("Search: {search}.").format(search=krigers["VARIANCE"][1].search.describe()))
        if any(map(job.outputs.wants, ("REPORT", *krigers))):
            floor = 0.0 if goal.block_size else model.variogram.nugget
            span = (floor, 1.001 * plan.greatest[0]) if plan.greatest[0] > floor else None
            previews = write_variance_maps(job, area, krigers, job.progress.rest(0.05), span)
            write_infill_report(job, land, goal, plan, samples, previews)
        return {
            "FITTED_FORMULA": str(model.variogram),
            "COUNT": len(points),
            "SAMPLE_COUNT": len(samples),
            "MEAN_VARIANCE": plan.mean[-1],
            "MAX_VARIANCE": plan.greatest[-1],
        }


def _read_goal(intake: Intake) -> Goal:
    count, tolerance = round(read_positive(intake, "COUNT") or 0), design.read_tolerance(intake)
    greatest = intake.choice("CRITERION", (None, False, True))
    goal, notes = choose_goal(count or None, tolerance, greatest, design.read_block_size(intake))
    intake.record(*notes)
    return goal


def _read_model(intake: Intake, survey: Survey, goal: Goal) -> tuple[KrigingModel, Samples]:
    """The model for planning, and the sites with their error variances on its scale."""
    model, samples = read_given_model(intake, survey.frame), survey.samples
    needs_values = model is None or (samples.errors is not None and model.transform != NO_TRANSFORM)
    if needs_values and not survey.field:
        raise InputError(
            tr("The values of the samples are needed, to fit a variogram or to scale errors."),
            tr("Choose the field, or give a model file or a formula."),
        )
    if model is None:
        intake.announce(tr("Fitting the model"))
        # A tolerance is meant in the units of the field.
        options = FitOptions(transform="none" if goal.tolerance else None)
        fitted = fit_model(samples, options, intake.progress.part(0.2))
        intake.record(*fitted.notes)
        model = replace(fitted.model, field=survey.field)
    return design.for_planning(intake, model), sites_of(samples, model)


def _read_places(
    intake: Intake, survey: Survey, goal: Goal
) -> tuple[Land, np.ndarray, np.ndarray | None]:
    """The land, the candidates, and their feature ids if they are the user's."""
    samples, given, hull = survey.samples, None, None
    if intake.inputs.optional_source("CANDIDATES"):
        given = Reader.of(intake, "CANDIDATES", survey.frame).laid_out().places().samples
        require_overlap(samples, given.bounds, intake.label("CANDIDATES"))
    if not intake.inputs.optional_source("MASK"):
        points = np.vstack([each.points[~each.strays] for each in (samples, given) if each])
        border = samples.spacing / 2
        hull = line_geometry(np.vstack([points, points[:1]])).convexHull().buffer(border, 4)
        text = tr("With no area given, it is the hull of the points with a border of {border}.")
        intake.inform(text.format(border=figure(border, 3)))
    land = read_land(intake, survey.frame, hull)
    require_overlap(samples, land.whole.bounds, intake.label("MASK"))
    if given is None:
        return land, anywhere(land.open, samples, goal), None
    inside = land.open.touches(given.points)
    if not inside.all():
        text = tr("{count} candidates lie outside the area open to sampling, and are left out.")
        intake.warn(text.format(count=int((~inside).sum())))
    return land, given.points[inside], given.ids[inside]

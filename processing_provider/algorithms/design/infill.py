from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ....core.data.samples import Samples
from ....core.data.transforms import NO_TRANSFORM
from ....core.methods.kriging.options import FitOptions
from ....core.model.kriging_model import KrigingModel
from ....core.parsing.values import Property, read_errors
from ....core.runtime import InputError, figure, tr, translatable
from ....core.surveys.design.infill import plan_infill
from ...framework.algorithm import Algorithm
from ...framework.job import Intake, Job
from ...parameters import declare, table
from ...parameters.common import report_output
from ...parameters.grid import block_parameter
from ...parameters.samples import require_overlap
from ...parameters.search import neighbours_parameter, read_search
from ...reading.frame import line_geometry
from ...reading.places import open_account
from ...reading.reader import Reader
from ...reading.survey import Survey
from ...writing import styles
from . import parameters as design
from .design_report import write_infill_report
from .land import Land, access_parameters, area_parameter, read_land
from .variance_maps import read_variance_area, write_variance_maps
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
    groups = table.SAMPLES, table.MODEL, table.GRID
    without = "TREND MEAN EXTENT CLIP"
    plain = "INPUT FIELD MODEL MASK COUNT MAX_STD_ERROR CANDIDATES CRITERION"

    def declare(self) -> list[Any]:
        return [
            declare.field(
                "FIELD",
                tr("Field"),
                tr(
                    "The measured values. Needed only to fit a variogram, or to scale their errors."
                ),
                optional=True,
            ),
            *(each for each in table.KNOWLEDGE.declare() if each.name() == "ERROR_FIELD"),
            area_parameter(
                tr("The polygons to be mapped. Empty: the hull of the samples and candidates.")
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
            *access_parameters(),
            neighbours_parameter(),
            declare.vector_output(
                "OUTPUT",
                tr("New samples"),
                tr("Each with its rank, and the mean and greatest variance once it is taken."),
                declare.POINTS,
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
        tolerance, survey = design.read_tolerance(job), _read_sites(job)
        model = _read_model(job, survey)
        land, candidates = _read_places(job, survey)
        area = read_variance_area(job, land)
        job.announce(tr("Choosing the places"))
        plan = plan_infill(
            survey.samples,
            model,
            land.whole,
            count=job.optional_integer("COUNT"),
            tolerance=tolerance,
            greatest=job.choice("CRITERION", (None, False, True)),
            block_size=job.number("BLOCK_SIZE") or None,
            candidates=candidates and candidates.points,
            search=read_search(job),
            progress=job.progress.rest(0.25),
            accessible=land.open,
            grid=area.grid,
        )
        variogram = plan.after.model.variogram
        job.explain(*plan.notes)
        job.inform(plan.describe())
        points, ranks = plan.points, np.arange(1, len(plan.chosen) + 1)
        columns = {
            "name": np.array(numbered(len(points)), dtype=str),
            "rank": ranks,
            "gain": plan.gains,
            "mean_var": plan.mean[1:],
            "max_var": plan.greatest[1:],
            **({"candidate": candidates.ids[plan.chosen]} if candidates else {}),
        }
        edges = np.unique(np.linspace(1, max(len(points), 1), 5).round()).tolist()
        colours = styles.graduated("rank", ranks, edges=edges)
        write_waypoints(job, land.frame, points, columns, tr("New samples"), colours)
        krigers = {
            name: (job.label(name), kriger)
            for name, kriger in (("VARIANCE_BEFORE", plan.before), ("VARIANCE", plan.after))
        }
        if any(map(job.outputs.wants, ("REPORT", *krigers))):
            floor = 0.0 if plan.goal.block_size else variogram.nugget
            span = (floor, 1.001 * plan.greatest[0]) if plan.greatest[0] > floor else None
            previews = write_variance_maps(job, area, krigers, job.progress.rest(0.05), span)
            if job.outputs.wants("REPORT"):
                write_infill_report(job, land, plan, previews)
        return {
            "FITTED_FORMULA": str(variogram),
            "COUNT": len(points),
            "SAMPLE_COUNT": len(survey.samples),
            "MEAN_VARIANCE": plan.mean[-1],
            "MAX_VARIANCE": plan.greatest[-1],
        }


def _read_sites(intake: Intake) -> Survey:
    """The errors of measurement count with the values or without."""
    reader, field = Reader.of(intake), intake.text("ERROR_FIELD")
    if intake.text("FIELD"):
        return reader.survey()
    account, nodata = open_account(reader.sheet), intake.optional_number("NODATA")
    errors = read_errors(reader.sheet, field, nodata, account) if field else None
    blank = Property.exact("", "", np.zeros(len(reader.sheet)))
    return reader.survey_of(replace(blank, errors=errors), account)


def _read_model(intake: Intake, survey: Survey) -> KrigingModel | FitOptions:
    model, noisy = design.read_design_model(intake, survey.frame), survey.samples.errors is not None
    needs_values = model is None or (noisy and model.transform != NO_TRANSFORM)
    if needs_values and not survey.field:
        raise InputError(
            tr("The values of the samples are needed, to fit a variogram or to scale errors."),
            tr("Choose the field, or give a model file or a formula."),
        )
    return model or FitOptions(field=survey.field)


def _read_places(intake: Intake, survey: Survey) -> tuple[Land, Samples | None]:
    """The land, and any candidates."""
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
    return land, given

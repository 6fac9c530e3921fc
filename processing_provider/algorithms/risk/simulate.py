from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core.advice.scale import asked_transform
from ....core.data.transforms import NormalScore
from ....core.risk.reliability import (
    INDEPENDENT,
    Reliability,
    checks_of,
    miscalibration,
    sites_to_leave_out,
)
from ....core.risk.thresholds import exceedances
from ....core.runtime import InputError, ModelError, Progress, figure, tr, translatable, warning
from ....core.simulation.predictor import converged, gaussian_options
from ....core.simulation.simulator import MOST_REALIZATIONS, Simulator
from ....core.simulation.summaries import Areas
from ....core.validation.cross_validation import validate_against
from ....core.variogram.kriging_model import KrigingModel
from ...framework.algorithm import Algorithm
from ...framework.form import Form
from ...framework.job import Intake, Job
from ...layers.covariates import fields_in_a_map
from ...layers.frame import Frame
from ...layers.polygons import bounds_of
from ...layers.targets import Targets, read_targets
from ...parameters import declare
from ...parameters.barriers import barriers_parameter
from ...parameters.common import read_confidence, report_output, seed_parameter, statistics_outputs
from ...parameters.covariates import covariate_parameters
from ...parameters.fitting import passes_parameter, read_fit_options
from ...parameters.grid import grid_parameters, no_area_to_map, read_map_area, read_support
from ...parameters.limits import bound_parameters, read_bounded
from ...parameters.model import (
    model_is_given,
    model_output,
    model_parameters,
    read_given_model,
    with_known_mean,
)
from ...parameters.samples import (
    require_overlap,
    sample_parameters,
    validation_parameters,
)
from ...parameters.search import search_parameters
from ...reading.places import read_frame
from ...reading.survey import Survey
from ...results.analysis import Analysis
from ...results.estimate_maps import caption_estimate
from . import parameters as risk
from .simulation_maps import (
    read_percentiles,
    simulation_outputs,
    write_areas,
    write_simulation_maps,
)
from .simulation_report import write_simulation_report


class Simulate(Algorithm):
    identifier = "simulate"
    section = "risk"
    title = translatable("Simulate")
    summary = translatable(
        "Use this when a kriged map is too smooth for your question, such as how much land exceeds "
        "a limit: it draws equally likely maps that pass through the samples and vary as much as "
        "the land does. For the best single map, use 'Krige'.\n\n"
        "With thresholds it gives the probability of exceeding them, and how large the area above "
        "them may be, in the whole map and in each target polygon.\n\n"
        "Without samples it draws unconditional fields from a model, over an extent or a mask."
    )
    keywords = "simulation gaussian conditional realization random field probability turning bands"
    plain = "INPUT FIELD REALIZATIONS THRESHOLDS TARGETS MASK CELL_SIZE COVARIATES"

    def declare(self) -> list[Any]:
        return [
            *sample_parameters(optional=True, bulked=True),
            barriers_parameter(),
            declare.number(
                "REALIZATIONS",
                tr("Number of realizations"),
                tr("A few show the texture; probabilities and limits need a hundred or more."),
                100,
                least=1,
                most=MOST_REALIZATIONS,
                whole=True,
            ),
            seed_parameter(),
            risk.thresholds_parameter(tr("Empty: no probabilities are mapped.")),
            declare.source(
                "TARGETS",
                tr("Target polygons"),
                tr("Parcels or zones, for each of which to find the area above the thresholds."),
                [declare.POLYGONS],
                optional=True,
            ),
            *declare.advanced(
                declare.flag(
                    "CONDITIONAL",
                    tr("Pass through the samples"),
                    tr("If not, the samples supply only the model and the mean."),
                    True,
                )
            ),
            *grid_parameters(),
            *covariate_parameters(),
            *model_parameters(learning=True),
            *bound_parameters(),
            passes_parameter(),
            *search_parameters(),
            *declare.advanced(*validation_parameters()),
            *simulation_outputs(),
            report_output(),
            model_output(),
            *statistics_outputs(),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        risk.require_given_sill(job)
        if job.fields("COVARIATE_FIELDS"):
            raise fields_in_a_map()
        thresholds, support = risk.read_thresholds(job), read_support(job)
        survey = risk.read_survey_at(job, thresholds) if _has_samples(job) else None
        if not survey and job.inputs.optional_source("BARRIERS"):
            raise InputError(
                tr("Barriers need samples, which set their scale."),
                tr("Give the samples, or leave out the barriers."),
            )
        other = risk.read_independent(job, survey, thresholds) if survey else None
        frame = survey.frame if survey else _frame_without_samples(job)
        count, targets = job.integer("REALIZATIONS"), _read_targets(job, frame, bool(thresholds))
        if survey and targets:
            require_overlap(survey.samples, targets.bounds, job.label("TARGETS"))
        area = read_map_area(
            job, frame, survey.samples if survey else None, targets.bounds if targets else None
        )
        areas = Areas(area.grid, targets.areas if targets else [], len(thresholds), count)
        # Refuse bad settings before the work.
        read_percentiles(job)
        read_confidence(job)
        analysis = None
        if survey:
            share = 0.8 / (1 + area.grid.cells * (count + 30) / 2e7)
            options = read_fit_options(job)
            if not model_is_given(job):
                options, notes = gaussian_options(survey.samples, options)
                job.record(*notes)
            analysis = Analysis.of(job, survey, share, options)
            if other:
                part = job.progress.part(0)
                analysis.validation = validate_against(analysis.kriger, other.samples, part)
        with Simulator(
            analysis.kriger if analysis else _model_without_samples(job, frame),
            area.grid,
            count,
            job.integer("SEED"),
            conditional=job.flag("CONDITIONAL"),
            progress=job.progress.part(0.1 if survey else 0),
        ) as simulator:
            job.inform(simulator.describe())
            field = survey.field if survey else simulator.model.field or "z"
            unit = survey.unit if survey else ""
            previews = write_simulation_maps(
                job, field, unit, area, simulator, thresholds, areas, job.progress.rest(0.07)
            )
            if survey:
                caption_estimate(job, survey, previews)
            checks = _check(simulator, thresholds, other, job.progress.part(0.02))
        if not support.is_point:
            job.inform(
                tr(
                    "Each cell holds the mean of the block around it. Probabilities are those of "
                    "that mean, and areas count the cells where it exceeds the threshold."
                )
            )
        if thresholds and count < 50:
            job.warn(tr("Probabilities and areas from under 50 realizations are rough."))
        if targets:
            write_areas(job, area, targets, thresholds, areas)
        remedy = tr("The field may not be normal on the model's scale: try the normal score.")
        faults = miscalibration(exceedances(field, thresholds), checks)
        if not isinstance(simulator.model.transform, NormalScore):
            faults = [f"{each} {remedy}" for each in faults]
        places = previews["ESTIMATE"].places()
        findings = [*map(warning, faults), *([] if support.is_point else [risk.block_caveat()])]
        verdict = analysis.conclude(places, findings) if analysis else None
        write_simulation_report(
            job,
            analysis,
            verdict,
            simulator,
            field,
            frame.unit,
            thresholds,
            checks,
            areas,
            previews,
        )
        return (
            analysis.values()
            if analysis
            else {"FITTED_FORMULA": str(simulator.model.variogram), "SAMPLE_COUNT": 0}
        )


def _has_samples(form: Form) -> bool:
    given = form.inputs.optional_source("INPUT") is not None
    if given and not form.text("FIELD"):
        raise InputError(
            tr("Samples are given, but no field."),
            tr("Choose the field, or clear the samples for unconditional fields."),
        )
    if not given and form.inputs.optional_source("VALIDATION"):
        raise InputError(
            tr("Validation points are given, but no samples."),
            tr("Give the samples, or clear the validation points."),
        )
    return given


def _check(
    simulator: Simulator, thresholds: Sequence[float], other: Survey | None, progress: Progress
) -> list[Reliability]:
    """Of the probabilities at points; none without conditioning."""
    if not (simulator.conditioning and simulator.samples and thresholds):
        return []
    if other:
        stated = converged(simulator, thresholds, other.samples, progress)
        return checks_of(stated, other.samples.substituted[:, None] > thresholds, INDEPENDENT)
    chosen = sites_to_leave_out(simulator.samples)
    held = simulator.samples.take(chosen)
    stated = converged(simulator, thresholds, held, progress, chosen)
    return checks_of(stated, held.substituted[:, None] > thresholds)


def _frame_without_samples(intake: Intake) -> Frame:
    polygons = intake.inputs.optional_source("MASK") or intake.inputs.optional_source("TARGETS")
    bounds, crs = intake.inputs.extents.get("EXTENT", (None, QgsCoordinateReferenceSystem()))
    boxes = [] if bounds is None else [bounds]
    if polygons and not crs.isValid():
        boxes = [bounds_of(each.geometry()) for each in polygons.features([]) if each.hasGeometry()]
        crs = polygons.crs
    if not boxes or not np.isfinite(boxes).all():
        raise no_area_to_map()
    crs = crs if crs.isValid() else intake.inputs.systems.get("TARGET_CRS", crs)
    frame, notes = read_frame(intake, np.reshape(boxes, (-1, 2)), crs)
    intake.record(*notes)
    return frame


def _model_without_samples(job: Job, frame: Frame) -> KrigingModel:
    model, options = read_given_model(job, frame), read_fit_options(job)
    if model is None:
        raise ModelError(
            tr("There are no samples to fit a model to."),
            tr("Give samples, a model file or a formula."),
        )
    if options.transform not in (None, model.transform.name):
        if job.text("MODEL") or options.transform == NormalScore.name:
            raise ModelError(
                tr("That transform needs samples, or a model file that was made with it."),
                tr("Set the transform to automatic, or give the samples."),
            )
        transform = asked_transform(options, np.ones(1))
        model = replace(model, transform=transform)
    model = replace(
        model, trend=options.trend or model.trend, covariates=options.covariates or model.covariates
    )
    model = with_known_mean(job, replace(model, transform=read_bounded(job, model.transform, None)))
    job.inform(tr("Variogram: {formula}").format(formula=model.variogram.text(4)))
    text = tr("The fields vary about {mean} on the model's scale. 'Known mean' sets that level.")
    job.inform(text.format(mean=figure(model.mean or 0.0)))
    job.outputs.write_text("OUTPUT_MODEL", model.to_json())
    return model


def _read_targets(intake: Intake, frame: Frame, has_thresholds: bool) -> Targets | None:
    source = intake.inputs.optional_source("TARGETS")
    if source is None:
        return None
    if source.dimension != 2 or not has_thresholds:
        raise InputError(
            tr("The areas above a threshold need polygons as targets, and a threshold."),
            tr("Give both, or clear the targets."),
        )
    targets = read_targets(source, frame, intake.progress)
    intake.record(*targets.notes)
    return targets

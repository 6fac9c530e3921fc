from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ....core.data.bounds import Bounded
from ....core.depth.automatic import fit_depth
from ....core.depth.horizons import Horizons
from ....core.depth.kriger import DepthKriger
from ....core.depth.model import DepthModel
from ....core.depth.validation import (
    ProfileValidation,
    judge_in_depth,
    leave_profiles_out,
    validate_against_profiles,
)
from ....core.runtime import figure, tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Intake, Job
from ...parameters import declare
from ...parameters.barriers import barriers_parameter
from ...parameters.common import read_confidence, report_output, statistics, statistics_outputs
from ...parameters.fitting import read_fit_options, transform_parameters
from ...parameters.grid import grid_parameters
from ...parameters.limits import bound_parameters, bounds_text, negative_findings, read_bounded
from ...parameters.model import given_model_parameters, model_output
from ...parameters.model_files import mention_file_unit, require_file_transform
from ...parameters.samples import read_validation, validation_parameters
from ...parameters.search import neighbours_parameter, read_design_search
from ...reading.survey import Survey
from ...results.delivery import Request
from ...results.estimate_maps import estimate_map_parameters
from ...results.features import targets_output, targets_parameter
from .depth_report import write_depth_report
from .horizons import (
    horizon_parameters,
    land_parameters,
    profile_parameters,
    read_horizons,
    read_intervals,
)
from .interval_outputs import deliver_intervals


class KrigeDepth(Algorithm):
    identifier = "krigedepth"
    section = "depth"
    title = translatable("Krige in depth")
    summary = translatable(
        "Use this when a site has a row for each horizon: it maps a property for each of several "
        "depth intervals, with its errors. For one sample a site, use 'Krige'.\n\n"
        "One model in three dimensions is fitted to the horizons as they are, with a mean and a "
        "variance that change with depth, so shallow profiles inform the deep layers too. The "
        "effects of any covariates or soil map are learnt, and change with depth as well. Each "
        "raster has a named band for each interval, and targets get a row for each.\n\n"
        "Read the report before you use the maps: it validates on whole profiles, and shows the "
        "depth curves and a vertical section."
    )
    keywords = "3D three-dimensional profile horizon layer interval GlobalSoilMap subsoil"

    def declare(self) -> list[Any]:
        neighbours = declare.explained(
            neighbours_parameter(),
            tr("The profiles behind each estimate; 0 for all. Empty: as many as matter."),
        )
        return [
            *profile_parameters(),
            *horizon_parameters(),
            barriers_parameter(),
            *grid_parameters(),
            *land_parameters(),
            *declare.advanced(
                targets_parameter(),
                given_model_parameters()[0],
                *transform_parameters(),
                *bound_parameters(),
                neighbours,
                *validation_parameters(),
            ),
            *(each for each in estimate_map_parameters() if "CONTOUR" not in each.name()),
            targets_output(),
            report_output(),
            model_output(),
            *statistics_outputs(),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        survey = read_horizons(job, censoring=True)
        horizons = survey.horizons
        intervals = read_intervals(job, horizons.deepest)
        request, confidence = Request.read(job, survey), read_confidence(job)
        independent = read_validation(job, survey)
        kriger = _fit(job, horizons, survey, 0.7 / (1 + request.cells / 3e5))
        results = deliver_intervals(job, survey, request, kriger, intervals, job.progress.rest(0.2))
        validation = _validate(job, kriger, independent and independent.horizons, results.places)
        verdict = judge_in_depth(
            kriger, intervals, validation, confidence, results.places, survey.unit
        )
        verdict = verdict.adding(negative_findings(job, survey.rows, [validation.prediction]))
        job.give_verdict(verdict)
        job.record(*verdict.warnings)
        write_depth_report(job, survey, kriger, intervals, results, validation, verdict)
        return statistics(str(kriger.variogram(*intervals[0])), len(survey.samples), validation)


def _fit(job: Job, horizons: Horizons, survey: Survey, share: float) -> DepthKriger:
    frame, options, model = survey.frame, read_fit_options(job), None
    if job.text("MODEL"):
        model = DepthModel.load(job.text("MODEL"))
        mention_file_unit(job, model, frame)
        require_file_transform(options.transform, model.transform)
        if model.field and model.field != survey.field:
            text = tr("The model file was fitted to the field '{field}'.")
            job.warn(text.format(field=model.field))
        model = model.in_unit(frame.unit, frame.metres_per_unit)
        model = replace(model, transform=read_bounded(job, model.transform, survey.rows))
    job.announce(tr("Fitting the model"))
    kriger = fit_depth(
        horizons,
        model or options,
        read_design_search(job),
        job.progress.part(share),
        survey.covariates,
    )
    job.record(*kriger.notes)
    if model is None and isinstance(kriger.model.transform, Bounded):
        job.inform(bounds_text(kriger.model.transform))
    saved = replace(kriger.model.in_unit(frame.unit, frame.metres_per_unit), field=survey.field)
    job.outputs.write_text("OUTPUT_MODEL", saved.to_json())
    return kriger


def _validate(
    intake: Intake, kriger: DepthKriger, independent: Horizons | None, places: np.ndarray | None
) -> ProfileValidation:
    intake.announce(tr("Validating"))
    progress = intake.progress.part(0.1)
    validation = (
        validate_against_profiles(kriger, independent, progress)
        if independent
        else leave_profiles_out(kriger, places, progress)
    )
    intake.record(*validation.notes)
    intake.inform(
        tr("Validation ({scheme}): ME {me}, MSE {mse}, MSDR {msdr}.").format(
            scheme=validation.scheme,
            me=figure(validation.me),
            mse=figure(validation.mse),
            msdr=figure(validation.msdr, 3),
        )
    )
    return validation

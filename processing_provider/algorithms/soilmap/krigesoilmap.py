from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import Any

from ....core.prediction.kriger import Kriger
from ....core.runtime import ModelError, tr, translatable
from ....core.soilmap.comparison import judge_help, validate_like
from ....core.soilmap.methods import Methods, whole_survey_options
from ....core.soilmap.model import CLASS_MEANS, METHODS, PUBLISHED, REFINED, SoilMapModel
from ....core.variogram.kriging_model import KrigingModel
from ...framework.algorithm import Algorithm
from ...framework.job import Intake, Job
from ...layers import palettes
from ...layers.rasters import Product
from ...parameters import declare
from ...parameters.common import report_output, statistics, statistics_outputs
from ...parameters.covariates import covariate_parameters, read_covariate_sources
from ...parameters.fitting import read_fit_options
from ...parameters.grid import grid_parameters
from ...parameters.model import model_is_given, model_output, model_parameters
from ...parameters.samples import sample_parameters, validation_parameters
from ...parameters.search import read_settled_search, search_parameters
from ...parameters.tables import read_decimal
from ...reading.reader import Reader
from ...reading.survey import Survey
from ...results.analysis import Analysis
from ...results.delivery import Request, deliver
from ...results.estimate_maps import estimate_map_parameters
from ...results.extras import Extra
from ...results.features import targets_output, targets_parameter
from .kriging_report import SoilMapRun, write_soil_map_report
from .parameters import read_delineated, soil_map_parameters

# A tile is shared among the units and their lines, so it must be larger to keep numpy busy.
_TILE_SIZE = 352


class KrigeSoilMap(Algorithm):
    identifier = "krigesoilmap"
    section = "soilmap"
    title = translatable("Krige with a soil map")
    summary = translatable(
        "Use this when the boundaries of a soil map matter: sharp ones stay sharp, gradual ones "
        "are crossed, and misplaced ones are corrected from the samples. 'Krige' takes a soil map "
        "too, but trusts its lines.\n\n"
        "The delineations are classified automatically unless you give them. Units with few "
        "samples borrow from the rest, covariates are used as far as they help, and a map that "
        "says nothing is set aside. A model file saved here brings all that back; any other, or a "
        "formula, serves all units. The report compares the methods."
    )
    keywords = "stratified stratification boundary delineations class means units interpolate"
    plain = "INPUT FIELD SOIL_MAP UNIT_FIELD DELINEATIONS MASK CELL_SIZE TARGETS"

    def declare(self) -> list[Any]:
        return [
            *sample_parameters(),
            *soil_map_parameters(),
            *declare.advanced(*covariate_parameters(soil_map=False)),
            declare.choice(
                "SOIL_METHOD",
                tr("Method"),
                tr(
                    "'As published' leaves out the samples in uncertainty zones; 'Refined' uses "
                    "them to place the boundary, and lets units borrow from each other. "
                    "The others take every boundary as sharp and exact."
                ),
                [tr(title) for title in METHODS.values()],
            ),
            targets_parameter(),
            *grid_parameters(),
            *model_parameters(learning=True),
            *search_parameters(),
            *validation_parameters(),
            *estimate_map_parameters(),
            declare.raster_output(
                "PROBABILITY",
                tr("Membership probability"),
                tr(
                    "A band for each unit, in the order of the labels: the probability of its soil."
                ),
            ),
            targets_output(),
            report_output(),
            model_output(),
            *statistics_outputs(),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        method = job.choice("SOIL_METHOD", list(METHODS))
        survey = _read_survey(job, method)
        request, options = Request.read(job, survey), read_fit_options(job)
        reported, given = job.outputs.wants("REPORT"), model_is_given(job)
        share = 1 / (3 + request.cells / 5e5 + 3 * reported)
        analysis, saved = _read_given(job, survey) if given else (None, None)
        area = request.area
        delineated = read_delineated(
            job,
            survey,
            share,
            cell_size=area.grid.cell_size if area else job.optional_number("CELL_SIZE"),
            transform=analysis.model.transform if analysis else None,
            saved=saved,
            explain=False,
            classified=reported or method in (REFINED, PUBLISHED),
        )
        mapped, lines = delineated.classification.survey, delineated.delineations
        if analysis is None:
            job.inform(tr("A model of the whole survey is fitted for the land that lacks a unit."))
            quick = whole_survey_options(options, mapped.transform)
            analysis = replace(Analysis.of(job, _bare(survey), share / 4, quick), survey=survey)
        _mention_unused(job, method)
        job.announce(tr("Fitting variograms within the units"))

        @cache
        def plain() -> Analysis:
            job.inform(
                tr("For comparison, the field is also modelled as by the algorithm 'Krige'.")
            )
            return Analysis.of(job, survey, share / 2)

        methods = Methods(
            mapped,
            lines,
            analysis.kriger,
            options,
            given,
            job.progress,
            saved,
            lambda: plain().kriger,
        )
        kriger = methods.build(method, job.progress.part(share))
        kriger = replace(kriger, with_probabilities=job.outputs.wants("PROBABILITY"))
        job.record(*kriger.notes)
        extras = _probabilities(survey, kriger.units) if kriger.with_probabilities else None
        progress = job.progress.rest(share * (0.5 + 3 * reported))
        results = deliver(job, survey, request, kriger, progress, extras, _TILE_SIZE)
        analysis.places = places = results.places
        if places is not None:
            job.record(*mapped.unmapped_notes(places))

        independent = job.inputs.optional_source("VALIDATION") is not None
        ordinary = analysis.validate(matched=False)
        doubts = [] if independent else analysis.doubt(ordinary)[1]
        if not given and (reported or plain.cache_info().currsize):
            ordinary = plain().validate(matched=False)
        analysis.validation = validate_like(
            kriger, ordinary, independent, job.progress.part(share / 2)
        )
        verdict = analysis.conclude(places, [judge_help(analysis.validation, ordinary)], doubts)
        # This replaces the models without the map, which `Analysis` wrote.
        job.outputs.write_text("OUTPUT_MODEL", kriger.to_json())
        run = SoilMapRun(analysis, delineated, methods, kriger, ordinary, independent)
        write_soil_map_report(run, verdict, results)
        return statistics(str(kriger.model.variogram), len(survey.samples), analysis.validation)


def _read_survey(job: Job, method: str) -> Survey:
    """Only the refined method learns from covariates: in the others they are a linear drift."""
    sources, path = read_covariate_sources(job, read_decimal(job), units=False), job.text("MODEL")
    saved = SoilMapModel.load(path) if path else None
    if sources and path and not saved and not sources.linear:
        raise ModelError(
            tr(
                "The model file was learnt from covariates without this algorithm's use of the map."
            ),
            tr("Use it in 'Krige', or leave the model empty to have one fitted."),
        )
    linear = sources.linear
    if saved:
        # Covariates that the fit left unused must not come back as a drift.
        linear = not saved.shared and bool(KrigingModel.load(path).covariates)
    sources = replace(sources, linear=linear or method != REFINED)
    return replace(Reader.of(job), covariates=sources).survey()


def _bare(survey: Survey) -> Survey:
    """Without covariates that are to be learnt from."""
    table = survey.samples.table
    return replace(survey, samples=replace(survey.samples, table=None)) if table else survey


def _read_given(job: Job, survey: Survey) -> tuple[Analysis, SoilMapModel | None]:
    """Kriging without the map by MODEL or FORMULA, and what the file knows of a soil map."""
    analysis, path = replace(Analysis.of(job, _bare(survey), 0), survey=survey), job.text("MODEL")
    saved = SoilMapModel.load(path, survey.frame.metres_per_unit) if path else None
    if saved:
        model = saved.without_map(analysis.model)
        search = read_settled_search(job, survey.samples, model)
        analysis.kriger = Kriger(survey.samples, model, search, survey.covariates)
    return analysis, saved


def _probabilities(survey: Survey, units: tuple[str, ...]) -> dict[str, Extra]:
    title = tr("{field} membership probability").format(field=survey.field)
    product = Product(title, palettes.PROBABILITIES, units, (0, 1))
    return {"PROBABILITY": Extra.of_probabilities(product, units)}


def _mention_unused(intake: Intake, method: str) -> None:
    if intake.optional_number("MEAN") is not None:
        intake.warn(tr("The known mean serves only the comparison: each unit has its own."))
    if intake.inputs.optional_source("DELINEATIONS") and method not in (REFINED, PUBLISHED):
        intake.warn(tr("This method takes every boundary as sharp, whatever the delineations say."))
    if method == CLASS_MEANS:
        intake.inform(
            tr("Class means use no transform, drift or search. Blocks get the variance of points.")
        )

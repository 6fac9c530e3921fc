from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessing

from ....core import Predictor, Progress, fit_soil_map
from ....core.methods.soilmap.model import METHODS, REFINED, SoilMapModel
from ....core.model.kriging_model import KrigingModel
from ....core.runtime import ModelError, tr, translatable
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...parameters import declare, soil_map, table
from ...parameters.covariates import read_covariate_sources
from ...parameters.fitting import read_fit_options
from ...parameters.samples import read_survey
from ...parameters.search import read_search
from ...parameters.tables import read_decimal
from ...reading.inputs import is_given
from ...reading.survey import Survey
from ...report.page import Page
from ...writing import palettes
from ...writing.delivery import Request, Results, deliver
from ...writing.extras import Extra
from ...writing.rasters import Product
from . import kriging_report
from .delineating import read_map_arguments

# A tile is shared among the units and their lines, so it must be larger to keep numpy busy.
_TILE_SIZE = 352


class KrigeSoilMap(Mapper):
    identifier = "krigesoilmap"
    section = "soilmap"
    hidden = True
    title = translatable("Krige with a soil map")
    summary = translatable(
        "Use this when the boundaries of a soil map matter: sharp ones stay sharp, gradual ones "
        "are crossed, and misplaced ones are corrected from the samples. 'Krige' does the same "
        "when it is given a method for the soil map, or delineations.\n\n"
        "The delineations are classified automatically unless you give them. Units with few "
        "samples borrow from the rest, covariates are used as far as they help, and a map that "
        "says nothing is set aside. A model file saved here brings all that back; any other, or a "
        "formula, serves all units. The report compares the methods."
    )
    keywords = "stratified stratification boundary delineations class means units interpolate"
    plain = "INPUT FIELD SOIL_MAP UNIT_FIELD DELINEATIONS MASK CELL_SIZE TARGETS"
    groups = *table.MODELLING, soil_map.BOUNDARIES, *table.MAPPING
    required = "SOIL_MAP UNIT_FIELD"

    def declare(self) -> list[Any]:
        text = tr(
            "With thresholds, a band for each: the probability of exceeding it. Without, the same "
            "as the membership probability."
        )
        probability = declare.raster_output("PROBABILITY", tr("Probability"), text)
        return [soil_map.method_parameter(optional=False), probability]

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> Any:
        # The membership is made on request, but thresholds get their map by default.
        if is_given(parameters.get("THRESHOLDS")):
            parameters = {"PROBABILITY": QgsProcessing.TEMPORARY_OUTPUT, **parameters}
        return super().processAlgorithm(parameters, context, feedback)

    def read(self, job: Job) -> Survey:
        """Only the refined method learns from covariates: in the others they are a linear drift."""
        sources, path = read_covariate_sources(job, read_decimal(job), False), job.text("MODEL")
        saved, linear = SoilMapModel.load(path) if path else None, sources.linear
        if saved:
            # Covariates that the fit left unused must not come back as a drift.
            linear = not saved.shared and bool(KrigingModel.load(path).covariates)
        elif sources and path and not linear:
            raise ModelError(
                tr("The model file was learnt from covariates without the soil map's boundaries."),
                tr("Use it in 'Krige' with no method for the soil map, or leave the model empty."),
            )
        sources = replace(sources, linear=linear or _method(job) != REFINED)
        return self._at_thresholds(job, read_survey(job, censoring=True, covariates=sources))

    def request(self, job: Job, survey: Survey) -> Request:
        """In the dialog of another algorithm, PROBABILITY never stands for the membership."""
        return (Request.read if job.title == self.displayName() else super().request)(job, survey)

    def fit(self, job: Job, survey: Survey, request: Request, progress: Progress) -> Predictor:
        polygons, arguments = read_map_arguments(job, survey, progress.part(0.05))
        size = request.grid.cell_size if request.grid else job.optional_number("CELL_SIZE")
        options, search = read_fit_options(job, survey), read_search(job)
        given = survey.samples, polygons, options, search, survey.covariates, progress.rest()
        return fit_soil_map(*given, method=_method(job), cell_size=size, **arguments)

    def extras(self, run: Run) -> Mapping[str, Extra]:
        units, extras = run.predictor.units, super().extras(run)
        title = tr("{field} membership probability").format(field=run.survey.field)
        product = Product(title, palettes.PROBABILITIES, units, (0, 1))
        membership = Extra.of_probabilities(product, units)
        if any(set(each.fields) & set(membership.fields) for each in extras.values()):
            # A unit has the number of a threshold.
            membership = replace(membership, fields=tuple(f"unit_{e}" for e in membership.fields))
        names = [name for name in ("PROBABILITY", "MEMBERSHIP") if run.job.outputs.wants(name)]
        return {**dict.fromkeys(names, membership), **extras}

    def deliver(self, run: Run, progress: Progress) -> Results:
        extras = self.extras(run)
        wanted = extras.keys() != super().extras(run).keys()
        kriger = replace(run.predictor, with_probabilities=wanted)
        return deliver(run.job, run.survey, run.request, kriger, progress, extras, _TILE_SIZE)

    def write_more(self, run: Run) -> None:
        if run.job.outputs.wants("NOVELTY"):
            run.job.warn(tr("There is no map of novelty when a soil map's boundaries are used."))

    def describe_model(self, run: Run) -> str:
        used = run.predictor.without_map if run.predictor.set_aside else run.predictor
        return super().describe_model(replace(run, predictor=used))

    def heading(self, run: Run) -> tuple[str, str]:
        title = tr("{field}: kriging with a soil map").format(field=run.survey.title())
        return title, tr(METHODS[run.predictor.method])

    def evidence(self, page: Page, run: Run) -> None:
        kriging_report.add_evidence(page, run)

    def methods(self, run: Run) -> list[str]:
        if not run.predictor.set_aside:
            return kriging_report.methods(run)
        text = tr("The model file makes no use of the soil map.")
        return [text, *super().methods(replace(run, predictor=run.predictor.without_map))]


def _method(job: Job) -> str:
    return job.choice("SOIL_METHOD", list(METHODS))

from __future__ import annotations

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from ....core import Predictor, Progress, fit_simulation
from ....core.methods.simulation.predictor import TiledSimulation
from ....core.methods.simulation.simulator import MOST_REALIZATIONS
from ....core.runtime import InputError, Note, figure, tr, translatable
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...parameters import declare, table
from ...parameters.common import seed_parameter
from ...parameters.fitting import read_fit_options
from ...parameters.search import read_search
from ...reading.covariates import fields_in_a_map
from ...reading.survey import Survey
from ...report.methods import closing_methods, kriging_name, model_methods
from ...report.page import Page
from ...report.sections import add_validation, add_variogram
from ...writing.delivery import Request, Results, deliver
from ...writing.estimate_maps import caption_estimate
from .probability_mapper import BLOCK_CAVEAT
from .probability_sections import add_reliability
from .simulation_maps import SimulatedMaps, read_request, simulation_outputs
from .simulation_report import add_realizations, add_reproduction, simulation_methods
from .unconditional import simulate_without_samples


class Simulate(Mapper):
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
    optional = "INPUT FIELD"
    plain = "INPUT FIELD REALIZATIONS THRESHOLDS TARGETS MASK CELL_SIZE COVARIATES"
    groups = tuple(
        each for each in (*table.MODELLING, *table.MAPPING) if each is not table.CONTOURS
    )
    helps: ClassVar[dict[str, str]] = {
        "TARGETS": translatable(
            "Parcels or zones, for each of which to find the area above the thresholds; or points "
            "or polygons for 'Estimates at the targets'."
        )
    }

    def declare(self) -> list[Any]:
        return [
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
            declare.flag(
                "CONDITIONAL",
                tr("Pass through the samples"),
                tr("If not, the samples supply only the model and the mean."),
                True,
            ),
            *simulation_outputs(),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        if job.fields("COVARIATE_FIELDS"):
            raise fields_in_a_map()
        if job.inputs.optional_source("INPUT") is None:
            return simulate_without_samples(job)
        if not job.text("FIELD"):
            raise InputError(
                tr("Samples are given, but no field."),
                tr("Choose the field, or clear the samples for unconditional fields."),
            )
        return super().execute(job)

    def request(self, job: Job, survey: Survey) -> Request:
        return read_request(job, survey.frame, survey.samples)

    def fit(self, job: Job, survey: Survey, request: Request, progress: Progress) -> Predictor:
        return fit_simulation(
            survey.samples,
            self.thresholds(job),
            read_fit_options(job, survey),
            read_search(job),
            survey.covariates,
            progress,
            count=job.integer("REALIZATIONS"),
            seed=job.integer("SEED"),
            conditional=job.flag("CONDITIONAL"),
            grid=request.grid,
        )

    def deliver(self, run: Run, progress: Progress) -> Results:
        job, survey, request, simulation = run.job, run.survey, run.request, run.predictor
        run.more = maps = SimulatedMaps(
            job, request, simulation.simulator, survey.field, survey.unit
        )
        if job.outputs.wants("AT_TARGETS") and request.targets:
            anywhere, asked = simulation.anywhere(progress.part(0)), replace(request, area=None)
            extras = self.extras(run)
            deliver(
                job, survey, replace(asked, output="AT_TARGETS"), anywhere, progress.part(0), extras
            )
        mapped = TiledSimulation(simulation.kriger, maps.summariser)
        asked = replace(request, targets=None, estimates=False)
        with simulation.simulator:
            results = deliver(job, survey, asked, mapped, progress, maps.extras(), maps.tile_size)
        caption_estimate(job, survey, results.previews)
        maps.write_areas()
        lowest = np.nanmin(results.previews["OUTPUT"].bands, initial=0)
        if lowest < 0 <= survey.samples.values.min():
            text = tr(
                "The realizations fall as low as {value}, though no sample is negative. Set "
                "'Minimum' to 0, or take the normal score or the logarithm as the transform, to "
                "avoid that."
            )
            job.warn(text.format(value=figure(lowest, 3)))
        return results

    def assess(self, run: Run, independent: Any, progress: Progress) -> Any:
        found = super().assess(run, independent, progress)
        return found if run.request.support.is_point else found.adding([Note(tr(BLOCK_CAVEAT))])

    def heading(self, run: Run) -> tuple[str, str]:
        title = tr("{field}: unconditional simulation")
        title = tr("{field}: conditional simulation") if run.job.flag("CONDITIONAL") else title
        return title.format(field=run.survey.title()), ""

    def front(self, page: Page, run: Run) -> None:
        samples = run.survey.samples if run.job.flag("CONDITIONAL") else None
        add_realizations(page, run.more, run.results.previews, samples)

    def evidence(self, page: Page, run: Run) -> None:
        if run.assessment.reliability:
            add_reliability(page, run.assessment)
        add_reproduction(page, run.more, run.results.previews["OUTPUT"])
        add_variogram(page, replace(run, predictor=run.predictor.kriger))
        add_validation(page, run.validation, run.survey.field, run.confidence)

    def methods(self, run: Run) -> list[str]:
        kriged = replace(run, predictor=run.predictor.kriger)
        sentences = simulation_methods(run.more)
        if run.job.flag("CONDITIONAL"):
            text = tr("They were conditioned by {kriging}, using {search}.")
            sentences.append(
                text.format(kriging=kriging_name(kriged), search=run.predictor.search.describe())
            )
        return [*model_methods(kriged, gaussian=True), *sentences, *closing_methods(run)]

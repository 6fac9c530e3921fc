from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from ....core import Predictor, Progress, fit_simulation
from ....core.methods.depth.model import FORMAT as DEPTH_MODEL
from ....core.methods.simulation.predictor import TiledSimulation
from ....core.methods.simulation.simulator import MOST_REALIZATIONS
from ....core.methods.simulation.slices import usual_depths
from ....core.parsing.depths import Layers, depth_columns
from ....core.parsing.documents import read_file
from ....core.runtime import InputError, Note, figure, tr, translatable
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...parameters import declare, table
from ...parameters.common import seed_parameter
from ...parameters.fitting import read_fit_options
from ...parameters.samples import require_independent, validation_reader
from ...parameters.search import read_search
from ...parameters.tables import read_depth_unit
from ...reading.covariates import fields_in_a_map
from ...reading.reader import Reader
from ...reading.survey import Survey, require_detections
from ...report.methods import closing_methods, kriging_name, model_methods
from ...report.page import Page
from ...report.sections import add_validation, add_variogram
from ...writing.delivery import Request, Results, deliver
from ..depth import depth_report
from ..depth.horizons import horizon_parameters, read_intervals
from ..depth.krigedepth import KrigeDepth
from .probability_mapper import BLOCK_CAVEAT
from .probability_sections import add_reliability
from .simulation_maps import SimulatedMaps, read_request, simulation_outputs
from .simulation_report import add_realizations, add_reproduction, simulation_methods
from .unconditional import simulate_without_samples
from .volumes import SimulatedVolumes, add_volumes, density_parameter, read_density

# What only horizons can use, and what only one layer can.
_IN_DEPTH = ("TOP_FIELD", "BOTTOM_FIELD", "HORIZONS", "DEPTHS", "DENSITY")
_FLAT = ("DEPTH", "FORMULA", "MEAN", "TREND", "COVARIATE_USE")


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
        "A table of boreholes or horizons is simulated across the land and in depth at once. That "
        "gives the volume above each threshold, with limits, and with a density the tonnes.\n\n"
        "Without samples it draws unconditional fields from a model, over an extent or a mask."
    )
    keywords = "simulation gaussian conditional realization random field probability turning bands"
    keywords += " volume tonnes borehole contaminated excavation 3D"
    optional = "INPUT FIELD"
    plain = "INPUT FIELD THRESHOLDS TARGETS DENSITY REALIZATIONS MASK CELL_SIZE"
    groups = tuple(
        each for each in (*table.MODELLING, *table.MAPPING) if each is not table.CONTOURS
    )
    helps: ClassVar[dict[str, str]] = {
        "TARGETS": translatable(
            "Parcels or zones, for each of which to find the area above the thresholds; or points "
            "or polygons for 'Estimates at the targets'."
        ),
        "TOP_FIELD": translatable(
            "Down from the surface. Empty: found by its name, if the table has several depths and "
            "neither 'Depth' nor a model without depths is given."
        ),
        "CELL_SIZE": translatable(
            "In the unit of the working CRS. Empty: a round size for 200 or more cells a side, or "
            "for horizons 50 or more."
        ),
        "DEPTHS": translatable(
            "Their edges, parted by spaces. Volumes are over them all. Empty: the intervals that "
            "were sampled, down to the deepest."
        ),
    }
    # Read before the run begins, since it tells whether that is in depth.
    _survey: Survey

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
            *horizon_parameters(optional=True),
            density_parameter(),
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
        survey = _read(job)
        performer = self if survey.depths is None else _InDepth()
        performer._survey = survey
        return Mapper.execute(performer, job)

    def read(self, job: Job) -> Survey:
        return self._at_thresholds(job, self._survey)

    def request(self, job: Job, survey: Survey) -> Request:
        return read_request(job, survey.frame, survey.samples, survey.depths is not None)

    def fit(self, job: Job, survey: Survey, request: Request, progress: Progress) -> Predictor:
        return fit_simulation(
            survey.samples if survey.depths is None else survey.horizons,
            self.thresholds(job),
            read_fit_options(job, survey),
            read_search(job),
            survey.covariates,
            progress,
            count=job.integer("REALIZATIONS"),
            seed=job.integer("SEED"),
            conditional=job.flag("CONDITIONAL"),
            grid=request.grid,
            intervals=self.intervals(job, survey),
        )

    def intervals(self, job: Job, survey: Survey) -> np.ndarray | None:
        return None

    def deliver(self, run: Run, progress: Progress) -> Results:
        job, survey, request, simulation = run.job, run.survey, run.request, run.predictor
        flat = survey.depths is None
        kind, field = (SimulatedMaps, survey.field) if flat else (SimulatedVolumes, survey.name)
        run.more = maps = kind(
            job, request, simulation.simulator, field, survey.unit, simulation.layers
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
        maps.write_areas()
        lowest = np.nanmin(results.previews["OUTPUT"].bands, initial=0)
        if lowest < 0 <= survey.rows.values.min():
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
        add_variogram(page, _kriged(run))
        add_validation(page, run.validation, run.survey.field, run.confidence)

    def methods(self, run: Run) -> list[str]:
        kriged = _kriged(run)
        sentences = simulation_methods(run.more)
        if run.job.flag("CONDITIONAL"):
            text = tr("They were conditioned by {kriging}, using {search}.")
            sentences.append(
                text.format(kriging=kriging_name(kriged), search=run.predictor.search.describe())
            )
        return [*model_methods(kriged, gaussian=True), *sentences, *closing_methods(run)]


class _InDepth(Simulate):
    """Its model, validation and evidence are those of kriging in depth."""

    def read_independent(self, job: Job, survey: Survey) -> Any:
        reader = validation_reader(job, survey)
        if reader is None:
            return None
        field = job.text("VALIDATION_FIELD") or survey.field
        other = reader.in_depth(*_depth_fields(job, reader)).survey(field, survey.censors)
        require_independent(job, survey, other)
        return self._at_thresholds(job, other).horizons

    def intervals(self, job: Job, survey: Survey) -> np.ndarray:
        horizons = survey.horizons
        return read_intervals(job, horizons.deepest, usual_depths(horizons).tolist())

    def describe_model(self, run: Run) -> str:
        return KrigeDepth().describe_model(_kriged(run))

    def values(self, run: Run) -> dict[str, Any]:
        return KrigeDepth().values(_kriged(run))

    def write_more(self, run: Run) -> None:
        if run.more.thresholds:
            run.job.inform(" ".join([run.more.scope, *run.more.sentences()]))
            if run.job.outputs.wants("PROBABILITY"):
                run.job.outputs.destination("PROBABILITY").rows = run.more.rows()

    def heading(self, run: Run) -> tuple[str, str]:
        if not run.more.thresholds:
            return run.survey.title(tr("{field} in depth")), ""
        name, size, limits = run.more.figures()[0]
        return f"{name}: {size}", limits

    def front(self, page: Page, run: Run) -> None:
        add_volumes(page, run.more, run.results.previews, run.survey.samples)

    def evidence(self, page: Page, run: Run) -> None:
        if run.assessment.reliability:
            add_reliability(page, run.assessment)
        depth_report.add_evidence(page, _kriged(run))

    def methods(self, run: Run) -> list[str]:
        model, *closing = depth_report.methods(_kriged(run))
        return [model, *simulation_methods(run.more), *closing]


def _kriged(run: Run) -> Run:
    return replace(run, predictor=run.predictor.kriger)


def _read(job: Job) -> Survey:
    """As horizons, if that is asked for, or the table has layers and nothing asks for one."""
    read_density(job)
    reader, asked, flat = Reader.of(job), _set(job, _IN_DEPTH), _set(job, _FLAT)
    saved = bool(job.text("MODEL")) and DEPTH_MODEL.encode() in read_file(job.text("MODEL"))
    flat += ["MODEL"] * (bool(job.text("MODEL")) and not saved)
    flat += ["CONDITIONAL"] * (not job.flag("CONDITIONAL"))
    if asked and flat:
        raise InputError(
            tr("'{first}' is for horizons, and '{second}' as it is set for one layer.").format(
                first=job.label(asked[0]), second=job.label(flat[0])
            ),
            tr("Leave one of them as it was."),
        )
    if asked or saved or (not flat and Layers.of(reader.sheet, read_depth_unit(job)).apart):
        reader = reader.in_depth(*_depth_fields(job, reader))
    survey = reader.survey(censoring=True)
    if not (job.text("MODEL") or job.text("FORMULA").strip()):
        require_detections(survey)
    return survey


def _set(job: Job, names: Sequence[str]) -> list[str]:
    """Those that are not at their defaults."""
    usual = table.inputs_of(*table.MODELLING)
    given = job.given(names).items()
    return [name for name, value in given if str(value) != str(usual.get(name, [None])[0])]


def _depth_fields(job: Job, reader: Reader) -> tuple[str, str]:
    top, bottom = job.text("TOP_FIELD"), job.text("BOTTOM_FIELD")
    if top:
        return top, bottom
    top, found = depth_columns(reader.sheet)
    if not top:
        raise InputError(
            tr("No column is known to hold the depths of horizons."),
            tr("Choose '{name}'.").format(name=job.label("TOP_FIELD")),
        )
    fields = top, bottom or found
    text = tr("The rows are simulated as horizons, by their depths in {fields}.")
    job.record(Note(text.format(fields=", ".join(f"'{each}'" for each in fields if each))))
    return fields

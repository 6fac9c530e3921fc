from __future__ import annotations

from dataclasses import replace
from types import SimpleNamespace
from typing import Any, ClassVar

from ....core import Predictor, Progress, fit_depth
from ....core.runtime import tr, translatable
from ...framework.in_time import InTime
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...parameters import table
from ...parameters.common import statistics
from ...parameters.fitting import read_fit_options
from ...parameters.samples import read_validation
from ...parameters.search import read_search
from ...reading.survey import Survey
from ...writing.delivery import Request, Results
from . import depth_report
from .horizons import INPUT_HELP, horizon_parameters, read_horizons, read_intervals


class KrigeDepth(Mapper):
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
    plain = "INPUT FIELD TOP_FIELD BOTTOM_FIELD DEPTHS MASK CELL_SIZE TARGETS"
    groups = (
        *(table.SAMPLES, table.KNOWLEDGE, table.COVARIATES, table.MODEL, table.TRANSFORM),
        *(table.SEARCH, table.VALIDATION, table.GRID, table.MAPS, table.TARGETS),
        *(table.THRESHOLDS, table.TIME, table.REPORT),
    )
    without = "DEPTH COVARIATE_USE FORMULA TREND MEAN"
    helps: ClassVar = {
        "INPUT": INPUT_HELP,
        "NEIGHBOURS": translatable(
            "The profiles behind each estimate; 0 for all. Empty: as many as matter."
        ),
    }
    front = staticmethod(depth_report.add_front)  # type: ignore[assignment]
    evidence = staticmethod(depth_report.add_evidence)  # type: ignore[assignment]
    methods = staticmethod(depth_report.methods)  # type: ignore[assignment]

    def declare(self) -> list[Any]:
        return horizon_parameters()

    def performer(self, job: Job) -> Mapper:
        return InTime(self, read_intervals) if job.text("TIME_FIELD") else self

    def read(self, job: Job) -> Survey:
        return self._at_thresholds(job, read_horizons(job, censoring=True))

    def read_independent(self, job: Job, survey: Survey) -> Any:
        other = read_validation(job, survey)
        return other and other.horizons

    def fit(self, job: Job, survey: Survey, request: Request, progress: Progress) -> Predictor:
        horizons, options = survey.horizons, read_fit_options(job, survey)
        intervals = read_intervals(job, horizons.deepest)
        return fit_depth(
            horizons, options, read_search(job), progress, survey.covariates, intervals
        )

    def deliver(self, run: Run, progress: Progress) -> Results:
        # Estimates are held against the range of the horizons, not of the profiles' means.
        horizons = replace(run.survey, samples=run.survey.rows)
        return super().deliver(replace(run, survey=horizons), progress)

    def describe_model(self, run: Run) -> str:
        flat = replace(run, predictor=SimpleNamespace(model=run.predictor.flat_model))
        return f"{run.predictor.layers[0].name}: {super().describe_model(flat)}"

    def values(self, run: Run) -> dict[str, Any]:
        formula = str(run.predictor.flat_model.variogram)
        return statistics(formula, len(run.survey.samples), run.validation)

    def heading(self, run: Run) -> tuple[str, str]:
        return run.survey.title(tr("{field} in depth")), ""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar

from ....core import Predictor, Progress, fit_texture
from ....core.methods.texture.classes import SYSTEMS
from ....core.runtime import figure, tr, translatable
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...parameters import declare, table
from ...parameters.common import count_output, report_output
from ...parameters.fitting import read_fit_options
from ...parameters.model import model_output
from ...parameters.samples import require_independent, validation_reader
from ...parameters.search import read_search
from ...reading.reader import Reader
from ...writing.delivery import Request
from ...writing.extras import Extra
from . import texture_report
from .fractions import Textures, fraction_parameters, read_textures
from .horizons import horizon_parameters, read_intervals
from .texture_outputs import class_outputs, texture_extras


class KrigeTexture(Mapper):
    identifier = "krigetexture"
    section = "depth"
    title = translatable("Krige texture")
    summary = translatable(
        "Use this to map sand, silt and clay together, and the texture class. Unlike 'Krige' for "
        "each fraction, it has them positive and summing to 100 in every cell.\n\n"
        "Give two or three fractions. If the rows are horizons, give their depths too, and every "
        "output has bands for each interval. The class that is mapped is the most probable one, "
        "and a second map says how probable it is.\n\n"
        "Read the report before you use the maps: it validates the fractions and the classes, and "
        "shows the texture triangle."
    )
    keywords = "particle size composition compositional log-ratio triangle USDA FAO WRB loam"
    plain = "INPUT SAND_FIELD SILT_FIELD CLAY_FIELD TOP_FIELD BOTTOM_FIELD MASK CELL_SIZE"
    groups = (
        *(table.SAMPLES, table.KNOWLEDGE, table.COVARIATES, table.MODEL, table.SEARCH),
        *(table.VALIDATION, table.GRID, table.MAPS, table.TARGETS),
    )
    without = (
        "FIELD UNIT LIMIT_FIELD ERROR_FIELD MINIMUM MAXIMUM COVARIATE_USE FORMULA TREND MEAN "
        "VALIDATION_FIELD STD_ERROR VARIANCE"
    )
    helps: ClassVar = {
        "INPUT": translatable(
            "Points or a table, with a row for each sample or each horizon. Polygons are taken as "
            "samples bulked over them."
        ),
        "ESTIMATE": translatable(
            "Three bands in % that sum to 100. With depths, three for each interval in turn."
        ),
        "OUTPUT": translatable(
            "The targets with new fields: sand, silt and clay, the limits of each, class and "
            "probability. With depths, a row for each interval, with its top and bottom."
        ),
    }
    front = staticmethod(texture_report.add_front)  # type: ignore[assignment]
    evidence = staticmethod(texture_report.add_evidence)  # type: ignore[assignment]
    methods = staticmethod(texture_report.methods)  # type: ignore[assignment]

    def declare(self) -> list[Any]:
        system = declare.choice(
            "TEXTURE_SYSTEM",
            tr("Texture classes"),
            tr(
                "USDA and FAO/WRB have the same twelve classes, but part silt from sand at 50 and "
                "at 63 µm. The fractions are not converted."
            ),
            [tr(each.title) for each in SYSTEMS.values()],
        )
        depths, outputs = horizon_parameters(optional=True), (report_output(), model_output())
        return [*fraction_parameters(), system, *depths, *class_outputs(), *outputs, count_output()]

    def read(self, job: Job) -> Textures:
        return read_textures(Reader.of(job))

    def request(self, job: Job, survey: Any) -> Request:
        return replace(super().request(job, survey), estimates=False)

    def read_independent(self, job: Job, survey: Any) -> Any:
        if not (reader := validation_reader(job, survey)):
            return None
        other = read_textures(reader)
        require_independent(job, survey, other)
        return other.located, other.fractions

    def fit(self, job: Job, survey: Any, request: Request, progress: Progress) -> Predictor:
        intervals = None if survey.depths is None else read_intervals(job, survey.depths.max())
        system, options = job.choice("TEXTURE_SYSTEM", list(SYSTEMS)), read_fit_options(job, survey)
        settings = system, options, read_search(job), survey.covariates, progress, intervals
        sand, silt, clay = survey.fractions.T
        return fit_texture(survey.located, sand, silt, clay, *settings)

    def extras(self, run: Run) -> Mapping[str, Extra]:
        return texture_extras(run)

    def describe_model(self, run: Run) -> str:
        return str(run.predictor.ratios.describe().text)

    def describe_error(self, run: Run) -> str:
        return tr("Validation ({scheme}): RMSE {errors} % for sand, silt and clay.").format(
            scheme=run.validation.scheme,
            errors=", ".join(figure(each.rmse, 3) for each in run.assessment.fractions),
        )

    def values(self, run: Run) -> dict[str, Any]:
        return {"SAMPLE_COUNT": len(run.survey.samples)}

    def heading(self, run: Run) -> tuple[str, str]:
        return tr("Texture"), ""

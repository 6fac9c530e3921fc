from __future__ import annotations

from typing import Any

import numpy as np

from ....core.runtime import tr, translatable
from ....core.texture.classes import SYSTEMS
from ....core.texture.depth import krige_depth_texture
from ....core.texture.kriger import TextureCheck, TextureKriger, krige_texture
from ....core.texture.model import TextureModel
from ....core.texture.verdict import judge_texture
from ...framework.algorithm import Algorithm
from ...framework.job import Job
from ...parameters import declare
from ...parameters.common import confidence_parameter, count_output, read_confidence, report_output
from ...parameters.grid import grid_parameters
from ...parameters.model import given_model_parameters, model_output
from ...parameters.model_files import mention_file_unit
from ...parameters.samples import require_independent, validation_parameters, validation_reader
from ...parameters.search import neighbours_parameter, read_design_search
from ...reading.reader import Reader
from ...results.delivery import Request
from ...results.features import targets_parameter
from .fractions import Textures, fraction_parameters, read_textures
from .horizons import horizon_parameters, land_parameters, profile_parameters, read_intervals
from .texture_outputs import deliver_texture, texture_outputs
from .texture_report import write_texture_report


class KrigeTexture(Algorithm):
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

    def declare(self) -> list[Any]:
        source, *reading = (
            p for p in profile_parameters(True) if p.name() not in ("FIELD", "UNIT", "LIMIT_FIELD")
        )
        source.setDescription(tr("Samples or horizons"))
        source.setHelp(tr("Points or a table, with a row for each sample or each horizon."))
        top, bottom, *depths = horizon_parameters(optional=True)
        extent, *grid = grid_parameters()
        system = declare.choice(
            "TEXTURE_SYSTEM",
            tr("Texture classes"),
            tr(
                "USDA and FAO/WRB have the same twelve classes, but part silt from sand at 50 and "
                "at 63 µm. The fractions are not converted."
            ),
            [tr(each.title) for each in SYSTEMS.values()],
        )
        return [
            source,
            *fraction_parameters(),
            top,
            bottom,
            *declare.advanced(system, *depths, extent),
            *grid,
            *land_parameters(),
            *declare.advanced(
                targets_parameter(),
                given_model_parameters()[0],
                neighbours_parameter(),
                validation_parameters()[0],
            ),
            *reading,
            confidence_parameter(),
            *texture_outputs(),
            report_output(),
            model_output(),
            count_output(),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        textures = read_textures(Reader.of(job))
        survey, horizons = textures.survey, textures.horizons
        intervals = read_intervals(job, horizons.deepest) if horizons else None
        request, confidence, independent = Request.read(job, survey), read_confidence(job), None
        if others := validation_reader(job, survey):
            independent = read_textures(others)
            require_independent(job, survey, independent.survey)
        kriger = _fit(job, textures, intervals, 0.7 / (1 + request.cells / 3e5))
        results = deliver_texture(job, survey, request, kriger, intervals, job.progress.rest(0.2))
        check = _validate(job, kriger, independent, results.places)
        verdict = judge_texture(kriger, check, confidence, results.places)
        job.give_verdict(verdict)
        job.inform(verdict.summary)
        job.record(*verdict.warnings)
        write_texture_report(job, textures, kriger, intervals, results, check, verdict)
        return {"SAMPLE_COUNT": len(survey.samples)}


def _fit(job: Job, textures: Textures, intervals: np.ndarray | None, share: float) -> TextureKriger:
    survey, frame, model = textures.survey, textures.survey.frame, None
    if job.text("MODEL"):
        model = TextureModel.load(job.text("MODEL"))
        mention_file_unit(job, model.parts[0], frame)
        model = model.in_unit(frame.unit, frame.metres_per_unit)
    job.announce(tr("Fitting the model"))
    system, progress = job.choice("TEXTURE_SYSTEM", list(SYSTEMS)), job.progress.part(share)
    settings = system, model, read_design_search(job), survey.covariates, progress
    kriger = (
        krige_depth_texture(textures.horizons, textures.fractions, intervals, *settings)
        if textures.horizons
        else krige_texture(survey.rows, textures.fractions, *settings)
    )
    job.record(*kriger.notes)
    saved = kriger.model.in_unit(frame.unit, frame.metres_per_unit)
    job.outputs.write_text("OUTPUT_MODEL", saved.to_json())
    return kriger


def _validate(
    job: Job, kriger: TextureKriger, other: Textures | None, places: np.ndarray | None
) -> TextureCheck:
    job.announce(tr("Validating"))
    progress = job.progress.part(0.1)
    check = (
        kriger.validate_against(other.horizons or other.survey.rows, other.fractions, progress)
        if other
        else kriger.validate(places, progress)
    )
    job.record(*check.first.notes)
    return check

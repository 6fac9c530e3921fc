from __future__ import annotations

from typing import Any

from ....core.methods.kriging.choosing.ranking import rank_candidates
from ....core.model.regularisation import Dispersion
from ....core.runtime import tr, translatable
from ...framework.run import Run
from ...parameters import declare, table
from ...parameters.model import model_output
from ...reading.polygons import read_polygons, rings_of
from ...report.page import Page
from ...report.sections import add_validation, add_variogram
from ...writing.tables import write_columns
from .fitting_report import add_candidates, add_support
from .modeller import Modeller
from .variogram import variogram_parameters, write_variograms
from .variogram_report import add_diagnostics, add_variables


class FitModel(Modeller):
    identifier = "fitmodel"
    title = translatable("Fit a variogram model")
    summary = translatable(
        "Use this to see how the differences between samples grow with distance, to rank variogram "
        "models, and to save the best for other runs or for planning a survey. For a map you need "
        "not: 'Krige' fits its own.\n\n"
        "No starting values are needed. With a trend or covariates, REML estimates the drift and "
        "the variogram together, and the report gives the coefficients with their standard errors."
        "\n\nThe report also sets the four estimators side by side, and shows the directions, the "
        "variogram map and the cloud. Each can be put out, on the model's scale or for indicators."
    )
    keywords = (
        "variogram semivariogram semivariance experimental directional cloud indicator robust reml "
        "anisotropy nested regularisation dispersion"
    )
    plain = "INPUT FIELD COVARIATES SOIL_MAP UNIT_FIELD TRANSFORM SHAPES ANISOTROPY"
    groups = *table.MODELLING, table.REPORT
    without = "MODEL FORMULA MEAN VALIDATION VALIDATION_FIELD"
    shows_fitting = True

    def declare(self) -> list[Any]:
        return [
            declare.number(
                "BLOCK_SIZE",
                tr("Block size"),
                tr("Also give the variogram and the variance of means over squares of this side."),
                least=0,
            ),
            declare.source(
                "MASK",
                tr("Region"),
                tr("The region of the dispersion variance. Empty: the samples' convex hull."),
                [declare.POLYGONS],
                optional=True,
            ),
            model_output(declare.ALWAYS),
            *variogram_parameters("VARIOGRAM", declare.ON_REQUEST),
            declare.vector_output(
                "OUTPUT",
                tr("Candidate models"),
                tr("A table of the candidates by ascending AIC, with their cross-validation."),
                declare.TABLE,
                declare.ON_REQUEST,
            ),
            declare.number_output("DISPERSION_VARIANCE", tr("Dispersion variance in the region")),
        ]

    def write_more(self, run: Run) -> None:
        job = run.job
        wanted = job.outputs.wants("OUTPUT") or job.outputs.wants("REPORT")
        ranked = rank_candidates(run.fitted, job.progress.rest(0.03)) if wanted else []
        studied = any(map(job.outputs.wants, ("REPORT", "VARIOGRAM", "VARIOGRAM_MAP", "CLOUD")))
        study = write_variograms(job, run.survey, "VARIOGRAM", run.model) if studied else None
        run.more = ranked, _dispersion(run), study
        columns = {
            "shape": [each.fit.family.title for each in ranked],
            "formula": [str(each.fit.model) for each in ranked],
            "aic": [each.fit.aic for each in ranked],
            "rss": [each.residual_squares for each in ranked],
            "explained": [100 * each.explained for each in ranked],
            **{
                name: [getattr(e, name) for e in ranked] for name in ("me", "mse", "msdr", "chosen")
            },
        }
        title = tr("{field} candidate models").format(field=run.survey.field)
        write_columns(job.outputs, "OUTPUT", columns, title=title)

    def values(self, run: Run) -> dict[str, Any]:
        dispersion = run.more[1]
        variance = dispersion.of_blocks if dispersion else None
        return {**super().values(run), "DISPERSION_VARIANCE": variance}

    def heading(self, run: Run) -> tuple[str, str]:
        return tr("{field}: variogram model").format(field=run.survey.title()), ""

    def front(self, page: Page, run: Run) -> None:
        add_variogram(page, run)

    def evidence(self, page: Page, run: Run) -> None:
        (ranked, dispersion, study), unit = run.more, run.survey.frame.unit
        # With a learnt mean the candidates belong to another variable than the one drawn.
        if not run.predictor.learnt:
            add_candidates(page, run, ranked)
        if run.job.text("DIRECTIONS").strip() or run.job.text("THRESHOLDS").strip():
            add_variables(page, study, unit)
        add_diagnostics(page, study, unit)
        if dispersion:
            add_support(page, run, dispersion)
        add_validation(page, run.validation, run.survey.field, run.confidence)


def _dispersion(run: Run) -> Dispersion | None:
    job, polygons = run.job, None
    if source := job.inputs.optional_source("MASK"):
        layer = read_polygons(source, run.survey.frame, job.progress.part(0))
        job.record(*layer.notes)
        polygons = [polygon for geometry in layer.geometries for polygon in rings_of(geometry)]
    size = job.optional_number("BLOCK_SIZE")
    return Dispersion.of(run.model.variogram, run.survey.samples, polygons, size)

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar

from ....core import Predictor, Progress, fit_disjunctive
from ....core.runtime import amount, tr, translatable
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...parameters.fitting import read_fit_options
from ...parameters.search import read_search
from ...reading.survey import Survey
from ...report.methods import closing_methods, model_methods
from ...report.page import Page
from ...report.sections import add_variogram
from ...writing.delivery import Request
from ...writing.extras import Extra
from .kriging_report import add_anamorphosis
from .probability_mapper import ProbabilityMapper
from .probability_sections import add_reliability, add_target_probabilities


class DisjunctiveKrige(ProbabilityMapper):
    identifier = "disjunctivekrige"
    hidden = True
    title = translatable("Disjunctive kriging")
    summary = translatable(
        "Use this to map a property, its error and the probability of exceeding each threshold, at "
        "points or for the means of blocks and polygons. It is a method of 'Map probabilities'.\n\n"
        "One variogram, that of the normal scores, serves all thresholds. The samples must "
        "represent the area fairly.\n\n"
        "The probabilities are calibrated by cross-validation, and the report shows whether they "
        "come true."
    )
    keywords = "probability exceedance limit contamination hermite anamorphosis"
    plain = "INPUT FIELD THRESHOLDS MASK CELL_SIZE BLOCK_SIZE TARGETS"
    helps: ClassVar[dict[str, str]] = {
        "TRANSFORM": translatable(
            "For disjunctive kriging: what makes the values normal; a formula is the variogram on "
            "that scale. Automatic is the normal score, which suits any distribution, or a model "
            "file's own."
        ),
        "MEAN": translatable(
            "For disjunctive kriging: the mean of the field, in its own units. Normal scores do "
            "not use it."
        ),
        "NEIGHBOURS": translatable(
            "The most samples behind each estimate; 0 for all. Empty: 24 for disjunctive kriging, "
            "and as in 'Krige' for indicators."
        ),
    }
    over_a_polygon = translatable(
        "For a polygon, the probability is that of its mean exceeding the threshold, not the "
        "share of its area that does."
    )

    def request(self, job: Job, survey: Survey) -> Request:
        job.outputs.skip("CLASS")
        return super().request(job, survey)

    def fit(self, job: Job, survey: Survey, request: Request, progress: Progress) -> Predictor:
        return fit_disjunctive(
            survey.samples,
            self.thresholds(job),
            read_fit_options(job, survey),
            read_search(job),
            progress,
            order=job.integer("POLYNOMIALS"),
            limits=None if survey.censors else survey.detection_limits,
            calibrate=self.calibration(job, request),
            covariates=survey.covariates,
        )

    def extras(self, run: Run) -> Mapping[str, Extra]:
        if not self.thresholds(run.job):
            return {}
        # With the upper confidence limit at targets, as kriging has it.
        return {**Mapper.extras(self, run), **super().extras(run)}

    def values(self, run: Run) -> dict[str, Any]:
        return {**Mapper.values(self, run), **super().values(run)}

    def heading(self, run: Run) -> tuple[str, str]:
        return tr("{field}: disjunctive kriging").format(field=run.survey.title()), ""

    def front(self, page: Page, run: Run) -> None:
        super().front(page, run)
        if run.results.extras:
            add_target_probabilities(page, run, tr(self.over_a_polygon))

    def evidence(self, page: Page, run: Run) -> None:
        add_reliability(page, run.assessment)
        add_anamorphosis(page, run)
        add_variogram(page, replace(run, predictor=run.predictor.kriger))

    def methods(self, run: Run) -> list[str]:
        kriger, job = run.predictor, run.job
        # On the Gaussian scale: the disjunctive variance is blind to the values, and would make
        # every high one an outlier.
        gaussian = kriger.kriger.assess(progress=job.progress.part(0))
        sentences = model_methods(replace(run, predictor=kriger.kriger, assessment=gaussian), True)
        if kriger.fitted and kriger.fitted.model.variogram.sill != run.model.variogram.sill:
            sentences.append(
                tr(
                    "The model's total sill was brought to 1, the variance of normal scores, "
                    "wherever the experimental variogram levels off."
                )
            )
        text = tr(
            "Estimates, variances and probabilities were obtained by Gaussian disjunctive kriging "
            "with {order} Hermite polynomials, using {search}."
        )
        sentences.append(text.format(order=kriger.order, search=kriger.search.describe()))
        if (size := job.optional_number("BLOCK_SIZE")) and run.results.support is not None:
            text = tr("They are those of blocks of side {size}, by the discrete Gaussian model.")
            sentences.append(text.format(size=amount(size, run.survey.frame.unit)))
        if run.request.targets and run.request.targets.areas:
            sentences.append(tr("The means of polygons follow the discrete Gaussian model."))
        return [
            *sentences,
            self.calibration_method(run),
            run.verdict.summary,
            *closing_methods(run),
        ]

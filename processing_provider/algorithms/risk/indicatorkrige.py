from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from ....core import Predictor, Progress, fit_indicators
from ....core.methods.risk.indicator_model import IndicatorModel
from ....core.parsing.labels import clean_label
from ....core.runtime import InputError, tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Job
from ...framework.run import Run
from ...parameters import declare
from ...parameters.fitting import read_fit_options
from ...parameters.samples import read_validation
from ...parameters.search import read_search
from ...reading.reader import Reader
from ...reading.survey import Survey
from ...report.methods import closing_methods, kriging_name
from ...report.page import Page
from ...report.panels import add_probability_maps
from ...writing import styles
from ...writing.delivery import Request
from ...writing.extras import Extra
from ...writing.rasters import Product
from .disjunctivekrige import DisjunctiveKrige
from .kriging_report import add_classes, add_indicator_variograms
from .probability_mapper import ProbabilityMapper
from .probability_sections import add_reliability, add_target_probabilities

# The first two are made by default, and the others only if they are asked for.
_OF_ESTIMATES = ("ESTIMATE", "VARIANCE", "STD_ERROR", "LOWER", "UPPER", "CONTOURS")


class IndicatorKrige(ProbabilityMapper):
    identifier = "indicatorkrige"
    title = translatable("Map probabilities")
    summary = translatable(
        "Use this to map the probability of exceeding each threshold, or of each class of a "
        "categorical field, by indicator or disjunctive kriging. For how much land exceeds a "
        "limit, use 'Simulate'.\n\n"
        "Indicator kriging gives each threshold or class a variogram of its own. It assumes no "
        "distribution, so outliers do no harm. Over a block or polygon it gives the expected share "
        "of the area.\n\n"
        "Disjunctive kriging uses the values themselves, so it tells more of a well-behaved "
        "property, and maps the estimate and its error too. Over a block or polygon it gives the "
        "probability that the mean exceeds.\n\n"
        "The probabilities are calibrated by cross-validation, and the report shows whether they "
        "come true."
    )
    keywords = "indicator disjunctive kriging exceedance limit contamination categorical class"
    plain = "INPUT FIELD THRESHOLDS RISK_METHOD MASK CELL_SIZE TARGETS COVARIATES"
    helps: ClassVar[dict[str, str]] = {
        **DisjunctiveKrige.helps,
        "THRESHOLDS": translatable(
            "In the units of the field, separated by spaces or semicolons. A value equal to a "
            "threshold does not exceed it. Empty: indicator kriging takes the values as classes."
        ),
        "MODEL": translatable(
            "A model saved here, which for indicators brings its thresholds; or that of one "
            "variable, whose variogram then serves every indicator."
        ),
        "FORMULA": translatable(
            "Such as nugget(0.1) + spherical(0.9, 900): one for all indicators, or one for each, "
            "separated by semicolons. For disjunctive kriging, that of the normal scores."
        ),
    }
    over_a_polygon = translatable(
        "For a polygon, the probability is the expected share of its area that exceeds the "
        "threshold or belongs to the class, not the probability that its mean does."
    )

    def declare(self) -> list[Any]:
        return [
            *super().declare(),
            declare.choice(
                "RISK_METHOD",
                tr("Method"),
                tr(
                    "Indicators suit classes and awkward distributions. Disjunctive kriging also "
                    "gives the estimate, its variance and its limits."
                ),
                [tr("Indicator kriging"), tr("Disjunctive kriging")],
            ),
            declare.raster_output(
                "CLASS",
                tr("Likeliest class"),
                tr("For a categorical field: the number of the class's band in the probabilities."),
                declare.ALWAYS,
            ),
            declare.text_output("CLASSES", tr("Classes, in the order of the bands")),
        ]

    def performer(self, job: Job) -> Algorithm:
        return job.choice("RISK_METHOD", (self, DisjunctiveKrige()))

    def thresholds(self, job: Job) -> Sequence[float]:
        """Those that are typed, or else a model file's."""
        typed, path = super().thresholds(job), job.text("MODEL")
        if job.text("THRESHOLDS").strip() and not typed:
            raise InputError(tr("No threshold is given."), tr("Give numbers, or leave them empty."))
        return typed or getattr(path and IndicatorModel.load(path), "thresholds", ())

    def read(self, job: Job) -> Survey:
        if self.thresholds(job):
            return super().read(job)
        if job.text("ERROR_FIELD"):
            raise InputError(
                tr("Classes cannot use ERROR_FIELD."), tr("Give thresholds, or leave it out.")
            )
        return Reader.of(job).places(job.text("FIELD"))

    def request(self, job: Job, survey: Survey) -> Request:
        for name in _OF_ESTIMATES:
            wanted = job.outputs.wants(name) and job.outputs.destination(name)
            if wanted and not (wanted.temporary and name in _OF_ESTIMATES[:2]):
                text = tr("Indicator kriging has no '{output}': choose disjunctive kriging for it.")
                job.warn(text.format(output=job.label(name)))
            job.outputs.skip(name)
        return replace(Request.read(job, survey), estimates=False)

    def read_independent(self, job: Job, survey: Survey) -> Any:
        if self.thresholds(job):
            return super().read_independent(job, survey)
        other = read_validation(job, survey, classes=True)
        return (other.rows, _labels(job, other)) if other else None

    def fit(self, job: Job, survey: Survey, request: Request, progress: Progress) -> Predictor:
        thresholds = self.thresholds(job)
        return fit_indicators(
            survey.rows,
            thresholds,
            read_fit_options(job, survey),
            read_search(job),
            survey.covariates,
            progress,
            classes=None if thresholds else _labels(job, survey),
            calibrate=self.calibration(job, request),
        )

    def extras(self, run: Run) -> Mapping[str, Extra]:
        extras, classes = super().extras(run), run.predictor.classes
        if not classes:
            return extras

        def likeliest(found: Any) -> np.ndarray:
            stated = found.probabilities
            return np.where(np.isnan(stated[:, 0]), np.nan, stated.argmax(axis=1) + 1)

        listed = ", ".join(f"{number} = {name}" for number, name in enumerate(classes, 1))
        text = tr("Without thresholds the values are taken as classes: {classes}.")
        run.job.inform(text.format(classes=listed))
        title = tr("{field} likeliest class").format(field=run.survey.field)
        product = Product(title, style=styles.raster_classes(classes))
        return {**extras, "CLASS": Extra(product, ("likeliest",), likeliest)}

    def describe_model(self, run: Run) -> str:
        return tr("Variogram: {formula}").format(formula=_formulas(run))

    def values(self, run: Run) -> dict[str, Any]:
        return {
            "FITTED_FORMULA": "; ".join(str(each.variogram) for each in run.predictor.models),
            "CLASSES": "; ".join(run.predictor.classes),
            "SAMPLE_COUNT": len(run.predictor.samples),
            **super().values(run),
        }

    def heading(self, run: Run) -> tuple[str, str]:
        return tr("{field}: indicator kriging").format(field=run.survey.title()), ""

    def front(self, page: Page, run: Run) -> None:
        previews, unit = run.results.previews, run.survey.frame.unit
        if "CLASS" in previews:
            add_classes(page, run)
        if previews:
            add_probability_maps(page, previews["PROBABILITY"], unit, run.predictor.samples)
        add_target_probabilities(page, run, tr(self.over_a_polygon))

    def evidence(self, page: Page, run: Run) -> None:
        add_reliability(page, run.assessment)
        add_indicator_variograms(page, run)

    def methods(self, run: Run) -> list[str]:
        kriger = run.predictor
        text = tr(
            "The variable {field} was recorded at {count} sites. The indicators were estimated by "
            "{kriging} using {search}, with these variograms: {models}. The results were confined "
            "to 0 to 1 and {remedy}."
        )
        names = (kriging_name(replace(run, predictor=each)) for each in kriger.krigers)
        first = text.format(
            field=run.survey.field,
            count=len(kriger.samples),
            kriging=" / ".join(dict.fromkeys(names)),
            search=kriger.search.describe(),
            models=_formulas(run),
            remedy=tr("put in order by averaging an upward and a downward correction")
            if kriger.thresholds
            else tr("scaled to sum to 1"),
        )
        return [first, self.calibration_method(run), run.verdict.summary, closing_methods(run)[-1]]


def _labels(job: Job, survey: Survey) -> list[object]:
    """The entries of the field of classes."""
    missing = {"NA", "N/A", "NULL", "NaN", clean_label(job.optional_number("NODATA"))}
    column = survey.table.attributes(survey.field)
    return [None if clean_label(each) in missing else each for each in column]


def _formulas(run: Run) -> str:
    named = zip(run.predictor.events, run.predictor.models)
    return "; ".join(f"{event}: {model.variogram.text(4)}" for event, model in named)

"""What indicator and disjunctive kriging share of a run."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ....core.methods.risk.disjunctive import USUAL_ORDER
from ....core.methods.risk.order import Corrections
from ....core.runtime import Note, Progress, figure, tr, translatable
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...parameters import declare, table
from ...writing.delivery import Request, Results
from ...writing.extras import Extra, probability_product

BLOCK_CAVEAT = translatable(
    "That holds for points: the samples cannot test what is stated of blocks."
)


class ProbabilityMapper(Mapper):
    section = "risk"
    groups = tuple(each for each in (*table.MODELLING, *table.MAPPING) if each is not table.ERRORS)
    without = "SUPPORTS MINIMUM MAXIMUM"
    # What a probability means over a polygon; `translatable`.
    over_a_polygon: str

    def declare(self) -> list[Any]:
        return [
            # Points only.
            *table.SAMPLES.declare()[:1],
            declare.number(
                "POLYNOMIALS",
                tr("Number of Hermite polynomials"),
                tr("For disjunctive kriging. More follow the distribution more closely."),
                USUAL_ORDER,
                least=1,
                most=100,
                whole=True,
            ),
            declare.choice(
                "CALIBRATION",
                tr("Calibrate the probabilities"),
                tr(
                    "Adjusts the probabilities at points by how they came true in "
                    "cross-validation. Automatic: unless a formula or a model file is given."
                ),
                [tr("Automatic"), tr("Off"), tr("On")],
            ),
            declare.number_output("BRIER", tr("Brier score")),
            declare.number_output(
                "CALIBRATION_ERROR", tr("Mean gap between probability and frequency")
            ),
            declare.number_output("CORRECTIONS", tr("Cells with corrected order relations")),
        ]

    def calibration(self, job: Job, request: Request) -> bool | None:
        """None leaves it to the method."""
        asked = job.choice("CALIBRATION", (None, False, True))
        polygons_only = request.targets and request.targets.areas and not request.area
        if asked is False or (request.support.is_point and not polygons_only):
            return asked
        text = tr("The probabilities are not calibrated: the samples can test points, not blocks.")
        job.explain(Note(text, bool(asked)))
        return False

    def extras(self, run: Run) -> Mapping[str, Extra]:
        """`run.more` tallies the corrections of order relations."""
        kriger, tallies = run.predictor, run.more

        def tallied(found: Any) -> np.ndarray:
            tallies.append(found.corrections)
            return found.probabilities

        labels = kriger.classes or [figure(each, 8) for each in kriger.thresholds]
        # A report that cannot show all classes shows the commonest.
        shares = tuple(kriger.outcomes.mean(axis=0)) if kriger.classes else ()
        product = replace(probability_product(kriger.events), weights=shares)
        extras = {"PROBABILITY": replace(Extra.of_probabilities(product, labels), read=tallied)}
        if len(kriger.thresholds) > 1:
            extras["first"] = Extra(None, ("probability",), lambda a: a.probabilities[..., :1])
        return extras

    def deliver(self, run: Run, progress: Progress) -> Results:
        run.more = []
        results = super().deliver(run, progress)
        run.more = sum(run.more, Corrections())
        if results.extras:
            polygons = run.request.targets and run.request.targets.areas
            run.job.explain(run.more.note, *([Note(tr(self.over_a_polygon))] if polygons else []))
        return results

    def assess(self, run: Run, independent: Any, progress: Progress) -> Any:
        request, found = run.request, super().assess(run, independent, progress)
        if request.support.is_point and not (request.targets and request.targets.areas):
            return found
        own = run.predictor.area_notes(not request.support.is_point) if run.results.extras else []
        return found.adding([Note(tr(BLOCK_CAVEAT)), *own])

    def describe_error(self, run: Run) -> str:
        return run.verdict.summary

    def values(self, run: Run) -> dict[str, Any]:
        whole, corrected = run.assessment.pooled, run.more.corrected
        return {"BRIER": whole.brier, "CALIBRATION_ERROR": whole.gap(), "CORRECTIONS": corrected}

    def calibration_method(self, run: Run) -> str:
        if not run.predictor.calibrations:
            return tr("The probabilities were not calibrated.")
        return tr(
            "The probabilities were calibrated on their cross-validated values, by a slope on the "
            "logits and a shrinkage towards the overall frequency, and then made consistent again; "
            "each sample was validated with a calibration fitted to the others."
        )

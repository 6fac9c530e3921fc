"""The way out that indicator and disjunctive kriging share: from a predictor to the verdict."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....core.advice.verdict import Verdict, share_extrapolated
from ....core.data.samples import Samples
from ....core.risk.chances import ChanceKriger
from ....core.risk.reliability import (
    INDEPENDENT,
    MOST_LEFT_OUT,
    Reliability,
    checks_of,
    judge_probabilities,
    pooled,
)
from ....core.risk.thresholds import Corrections
from ....core.runtime import InputError, Note, Progress, tr
from ....core.validation.cross_validation import Validation, subsample_note, validate_against
from ...framework.job import Job
from ...reading.survey import Survey
from ...results.delivery import Request, Results, deliver
from ...results.extras import Extra
from .parameters import block_caveat


def has_points(request: Request) -> bool:
    polygons_only = request.targets and request.targets.areas and not request.area
    return request.support.is_point and not polygons_only


def has_areas(request: Request) -> bool:
    return not request.support.is_point or bool(request.targets and request.targets.areas)


def validate(
    predictor: ChanceKriger, independent: tuple[Samples, np.ndarray] | None, progress: Progress
) -> tuple[Validation, Sequence[Reliability]]:
    """On independent samples with their outcomes, if there are any; else as it was fitted."""
    if independent is None:
        return predictor.validation, predictor.checks
    validation = validate_against(predictor, independent[0], progress)
    if not validation.count:
        raise InputError(
            tr("No validation point could be predicted."),
            tr("Widen the search radius, or clear the validation points."),
        )
    stated = np.asarray(validation.prediction.probabilities)
    return validation, checks_of(stated, independent[1], INDEPENDENT)


@dataclass(frozen=True, eq=False)
class Outcome:
    """What was written, and how far to trust it."""

    results: Results
    events: Sequence[str]
    checks: Sequence[Reliability]
    corrections: Corrections
    verdict: Verdict

    @classmethod
    def of(
        cls,
        job: Job,
        survey: Survey,
        request: Request,
        predictor: ChanceKriger,
        checks: Sequence[Reliability],
        extras: Mapping[str, Extra],
        findings: Sequence[Note],
    ) -> Outcome:
        """Write the model, the maps and the targets, and log the verdict with the `findings`."""
        job.outputs.write_text("OUTPUT_MODEL", predictor.to_json())
        tallies: list[Corrections] = []

        def tally(found: Any) -> np.ndarray:
            tallies.append(found.corrections)
            return found.probabilities

        if extras:
            extras = {**extras, "PROBABILITY": replace(extras["PROBABILITY"], read=tally)}
        results = deliver(job, survey, request, predictor, job.progress.rest(0.07), extras)
        corrections, samples = sum(tallies, Corrections()), predictor.samples
        if extras:
            job.record(corrections.note)
        places, events = np.asarray(results.places), predictor.events(survey.field)
        krigers = getattr(predictor, "krigers", [predictor])
        far = max(share_extrapolated(samples, each.model, places) for each in krigers)
        caveats = [block_caveat()] if has_areas(request) else []
        verdict = judge_probabilities(events, checks, len(samples), far)
        verdict = verdict.adding([*caveats, *findings])
        if len(samples) > MOST_LEFT_OUT:
            job.record(subsample_note(MOST_LEFT_OUT, len(samples)))
        job.inform(verdict.summary)
        job.give_verdict(verdict)
        job.record(*verdict.warnings)
        return cls(results, events, checks, corrections, verdict)

    def values(self) -> dict[str, float]:
        """Those of `reliability_outputs`."""
        whole, corrected = pooled(self.checks), self.corrections.corrected
        return {"BRIER": whole.brier, "CALIBRATION_ERROR": whole.gap(), "CORRECTIONS": corrected}

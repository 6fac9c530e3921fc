"""A predictor's validation and verdict. Judging it needs nothing of how it was made."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from ..data.samples import Samples, seeded_subset
from ..runtime import Note, Progress, figure, tr, warning
from .calibration import optimism_notes
from .cross_validation import (
    Validation,
    allowance,
    leave_one_out,
    leave_out_matched,
    validate_against,
    validate_as_mapped,
    validate_folds,
)
from .folds import Scheme, unmatched_notes
from .matching import match_distances
from .verdict import Verdict, judge

# Enough to fix the statistics within a few per cent, at a small share of the map's cost.
MOST_LEFT_OUT = 10_000
_MOST_PROBED = 12_000
_MOST_SOUNDED = 1000

Kind = TypeVar("Kind", bound="Assessment")


@dataclass(frozen=True, eq=False)
class Assessment:
    """What `Predictor.assess` returns: how far a map can be trusted, and the evidence.

    `verdict` has a `level` (good, caution or poor), a `headline`, a `summary` and `warnings`, in
    plain words. `validation` holds the held-out samples, their predictions and the statistics.
    `notes` (default: none) say how the validation was done. Where a mean was learnt from
    covariates, `novelty` (default None) is some places and, for each, how far its covariates lie
    outside those sampled: above 1 is outside.

    >>> from soilkrige.core import Samples, fit_kriging, parse_formula
    >>> points = [(x, y) for x in range(6) for y in range(6)]
    >>> samples = Samples(points, [x + y * y for x, y in points])
    >>> assessment = fit_kriging(samples, parse_formula("linear(1)")).assess()
    >>> assessment.verdict.level, assessment.validation.count
    ('caution', 36)
    """

    validation: Validation
    verdict: Verdict
    notes: tuple[Note, ...] = ()
    novelty: tuple[np.ndarray, np.ndarray] | None = None

    def adding(self: Kind, findings: Sequence[Note]) -> Kind:
        """With `findings` in the verdict: warnings among its cautions, others in its summary."""
        return replace(self, verdict=self.verdict.adding(findings), notes=(*self.notes, *findings))


def validate(
    predictor: Any,
    places: np.ndarray | None,
    independent: Samples | None,
    scheme: Scheme | None,
    progress: Progress,
) -> Validation:
    """Against any `independent` samples; else by the `scheme`, or at the distances of `places`."""
    count = len(predictor.samples)
    if independent is not None:
        return validate_against(predictor, independent, progress)
    if scheme is None:
        return validate_as_mapped(predictor, places, progress, MOST_LEFT_OUT)
    if scheme.kind == "leave_one_out":
        return leave_one_out(predictor, progress, count)
    if scheme.kind == "matched":
        found = validate_as_mapped(predictor, places, progress, count)
        return replace(found, notes=(*unmatched_notes(found.matching), *found.notes))
    bulk = predictor.samples.take(~predictor.samples.strays)
    return validate_folds(predictor, bulk, *scheme.folds_of(bulk), progress)


def assessment_of(
    predictor: Any,
    validation: Validation,
    places: np.ndarray | None,
    confidence: float,
    unit: str,
    progress: Progress,
    nearby: bool = False,
) -> Assessment:
    """With `nearby`, each sample was predicted from its nearest, however near, which may be
    optimistic: the map is then judged at its own distances.
    """
    judged, optimism = _at_the_maps_distances(predictor, validation, places, progress, nearby)
    sites = predictor.pooled_sites
    if (predictor.fitted or sites) and not validation.independent:
        factor = allowance(sites or len(predictor.samples))
        judged, validation = (replace(each, optimism=factor) for each in (judged, validation))
    verdict = judge(predictor.samples, predictor.model, judged, confidence, places, sites, unit)
    novelty, notes = _novelty(predictor, places, progress), list(validation.notes)
    findings = [*optimism, *negative_findings(predictor, validation, places, confidence)]
    if novelty and (share := float(np.mean(novelty[1] > 1))) > 0.2:
        text = tr(
            "At {share} % of the places the covariates are unlike those at any sample. Their "
            "effects are uncertain there, and validation says little of it."
        )
        findings.append(warning(text.format(share=round(100 * share))))
    if predictor.fitted and validation.folds is not None and predictor.samples.table:
        text = tr(
            "All that concerns the covariates is chosen anew in each fold. The transform and the "
            "plain variogram were chosen on all samples."
        )
        notes.append(Note(text))
    elif predictor.fitted and not validation.independent:
        text = tr(
            "The model was chosen on all samples, those held out too, which makes the validation "
            "optimistic. So the verdict states an error {share} % above the RMSE of {rmse}."
        )
        more = figure(100 * (validation.optimism**0.5 - 1), 2)
        notes.append(Note(text.format(share=more, rmse=figure(validation.rmse, 3))))
    return Assessment(validation, verdict, tuple(notes), novelty).adding(findings)


def negative_findings(
    predictor: Any, validation: Validation, places: np.ndarray | None, confidence: float
) -> list[Note]:
    """The remedy, if a field with no negative sample gets negative estimates or limits."""
    values, found = predictor.samples.values, [validation.prediction]
    if values.min() < 0:
        return []
    if places is not None and predictor.samples.known is None:
        found.append(predictor.krige(places[seeded_subset(len(places), _MOST_SOUNDED)]))
    slack = 1e-6 * values.max()
    if not any((each.limits(confidence)[0] < -slack).any() for each in found):
        return []
    remedy = tr("If the field cannot be negative, set 'Minimum' to 0.")
    if any((each.estimate < -slack).any() for each in found):
        return [warning(f"{tr('Some estimates are negative, though no sample is.')} {remedy}")]
    return [Note(f"{tr('Some lower limits are negative, though no sample is.')} {remedy}")]


def _at_the_maps_distances(
    predictor: Any, plain: Validation, places: np.ndarray | None, progress: Progress, nearby: bool
) -> tuple[Validation, list[Note]]:
    matching = match_distances(predictor.samples, places, MOST_LEFT_OUT) if nearby else None
    if matching is None:
        return plain, []
    matched = leave_out_matched(predictor, matching, progress.part(0))
    notes = optimism_notes(plain, matched)
    return matched if notes else plain, notes


def _novelty(
    predictor: Any, places: np.ndarray | None, progress: Progress
) -> tuple[np.ndarray, np.ndarray] | None:
    learnt, covariates = predictor.learnt, predictor.covariates
    if not (learnt and covariates) or places is None or not len(places):
        return None
    if len(places) > _MOST_PROBED:
        # Every so many rows and columns of a grid; of scattered places, as many at random.
        step = math.ceil(math.sqrt(len(places) / _MOST_PROBED))
        ranks = [np.unique(each, return_inverse=True)[1] for each in places.T]
        places = places[(ranks[0] % step == 0) & (ranks[1] % step == 0)]
    return places, learnt.novelty(places, covariates(places), progress.part(0))

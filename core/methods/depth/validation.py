"""Validation by whole profiles: a horizon is easily told from those above and below it."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from ...assessment.assessment import Assessment, negative_findings
from ...assessment.cross_validation import (
    Validation,
    allowance,
    finite_mean,
    independent_validation,
    predict_samples,
)
from ...assessment.matching import match_distances
from ...assessment.verdict import FEWEST_TO_RELY_ON, judge
from ...data.samples import Samples, seeded_subset
from ...model.prediction import Prediction, concatenate
from ...runtime import SILENT, Note, Progress, examples, tr, warning
from .horizons import Horizons
from .intervals import interval_name
from .mean import resolution

# Enough to fix the statistics within a few per cent.
MOST_LEFT_OUT = 400


@dataclass(frozen=True, eq=False)
class ProfileValidation(Validation):
    """A row for each of `horizons`. `usual` is the mean of all profiles at its depths."""

    horizons: Horizons = None  # type: ignore[assignment]
    usual: np.ndarray = None  # type: ignore[assignment]

    @property
    def independent_count(self) -> float:
        """The horizons of a profile err together, and count as one."""
        return min(super().independent_count, len(self.horizons.sites))

    @property
    def explained(self) -> float:
        """Of the variance about the mean curve: that soil changes with depth needs no map."""
        spread = finite_mean((self.observed - self.usual + 0 * self.errors) ** 2)
        # A curve that has gone astray must not make the map look good beside it.
        return min(1 - self.mse / spread, super().explained) if spread > 0 else math.nan

    def within(self, top: float, bottom: float) -> ProfileValidation | None:
        """Of the horizons whose middles lie in this interval, if there are any."""
        middles = (self.horizons.top + self.horizons.bottom) / 2
        rows = np.flatnonzero((middles >= top) & (middles < bottom))
        if not len(rows):
            return None
        parts = {name: getattr(self, name).take(rows) for name in ("samples", "prediction")}
        return replace(self, horizons=self.horizons.take(rows), usual=self.usual[rows], **parts)


def leave_profiles_out(
    kriger: Any, places: np.ndarray | None = None, progress: Progress = SILENT
) -> ProfileValidation:
    """Predict the horizons of each profile without it, at the distances of a map's `places`."""
    sites = kriger.horizons.sites
    matching = match_distances(sites, places, MOST_LEFT_OUT)
    chosen = matching.chosen if matching else seeded_subset(len(sites), MOST_LEFT_OUT)
    found = kriger.leave_out(chosen, None, progress, matching.radii if matching else None)
    notes = [matching.note] if matching else []
    if len(chosen) < len(sites):
        text = tr("Validation uses {count} of the {total} profiles, drawn at random with seed 0.")
        notes.append(Note(text.format(count=len(chosen), total=len(sites))))
    horizons = kriger.horizons.take(kriger.horizons.rows_of(chosen))
    plain = Validation(_samples(horizons), found, tr("whole profiles left out"), tuple(notes))
    return replace(_of_profiles(plain, kriger, horizons), matching=matching)


def validate_against_profiles(
    kriger: Any, independent: Horizons, progress: Progress = SILENT
) -> ProfileValidation:
    """Predict profiles that took no part in the model, as far down as the model goes."""
    horizons = independent.ordered
    shallow = horizons.bottom <= kriger.horizons.deepest
    horizons = horizons.take(shallow).ordered if shallow.any() else horizons
    parts: list[Prediction] = []
    for profile in progress.each(range(len(horizons.sites))):
        own = horizons.take(horizons.rows_of(np.array([profile])))
        parts.append(predict_samples(kriger.over(own.intervals), own.sites, progress.part(0)))
    plain = independent_validation(_samples(horizons), concatenate(parts))
    if not shallow.all():
        text = tr("{count} validation horizons go below all others, and are left out.")
        plain = replace(plain, notes=(*plain.notes, warning(text.format(count=(~shallow).sum()))))
    return _of_profiles(plain, kriger, horizons)


def assess_in_depth(
    kriger: Any,
    places: np.ndarray | None,
    independent: Horizons | None,
    confidence: float,
    progress: Progress,
    unit: str,
) -> Assessment:
    """A flat map's verdict, with a caution for intervals that the profiles say little of."""
    validation = (
        validate_against_profiles(kriger, independent, progress)
        if independent
        else leave_profiles_out(kriger, places, progress)
    )
    if kriger.pooled_sites and not independent:
        validation = replace(validation, optimism=allowance(kriger.pooled_sites))
    # Profiles are compared at one depth, lest the deep ones pass for poor ones.
    sites, layer = kriger.horizons.sites, kriger.samples
    sites = sites.with_values(layer.values[layer.tree.query(sites.points)[1]])
    verdict = judge(sites, kriger.flat_model, validation, confidence, places, unit=unit)
    findings = depth_findings(kriger.horizons, kriger.intervals)
    if kriger.horizons.values.min() >= 0:
        findings += negative_findings(kriger, validation, None, confidence)
    return Assessment(validation, verdict, validation.notes).adding(findings)


def depth_findings(horizons: Horizons, intervals: np.ndarray) -> list[Note]:
    findings = [Note(tr("The variation is taken about the mean of each depth."))]
    if resolution(horizons.confounding) < 0.5 and len(intervals) > 1:
        text = tr(
            "The sites have about one layer each, which shows no change with depth. So the "
            "intervals have about the same estimates, and their limits allow for a change."
        )
        findings.append(warning(text))
    counts = horizons.reaching(intervals)
    few = [
        f"{interval_name(*each)} ({count})"
        for each, count in zip(intervals, counts)
        if count < min(FEWEST_TO_RELY_ON, len(horizons.sites) / 2)
    ]
    if few:
        text = tr(
            "Few profiles reach the middle of {intervals}. The estimates there lean on the depths "
            "above and below, and their limits can hardly be checked."
        )
        findings.append(warning(text.format(intervals=examples(few))))
    return findings


def _samples(horizons: Horizons) -> Samples:
    ids = [f"{name} {interval_name(*own)}" for name, own in zip(horizons.names, horizons.intervals)]
    return replace(horizons.rows, ids=np.array(ids))


def _of_profiles(plain: Validation, kriger: Any, horizons: Horizons) -> ProfileValidation:
    distinct, own = np.unique(horizons.intervals, axis=0, return_inverse=True)
    usual = kriger.mean(distinct).estimate[own.ravel()]
    given = {each.name: getattr(plain, each.name) for each in fields(plain)}
    return ProfileValidation(**given, horizons=horizons, usual=usual)

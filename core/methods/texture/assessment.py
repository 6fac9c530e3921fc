"""Whether to trust a map of texture."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...assessment.assessment import Assessment
from ...assessment.calibration import error_faults
from ...assessment.cross_validation import Validation, finite_mean
from ...assessment.verdict import judge
from ...runtime import Note, figure, tr, warning
from ..depth.validation import depth_findings
from .classes import FRACTIONS
from .prediction import TexturePrediction


@dataclass(frozen=True, eq=False)
class TextureAssessment(Assessment):
    """`validation` is of the fraction that varies most, and `fractions` are those of all three.

    `hits` is 1 where a held-out sample is of the class that its `prediction` makes most probable,
    else 0; NaN without an estimate.
    """

    fractions: tuple[Validation, ...] = ()
    prediction: TexturePrediction = None  # type: ignore[assignment]
    hits: np.ndarray = None  # type: ignore[assignment]


def assess_texture(
    kriger: Any, parts: Sequence[Any], places: np.ndarray | None, confidence: float
) -> TextureAssessment:
    """From a validation of each ratio, on the same samples."""
    ratios, first, smoothest = kriger.ratios, parts[0], kriger.parts[0]
    observed = ratios.inverse(np.column_stack([each.samples.values for each in parts]))
    found = TexturePrediction.of([each.prediction for each in parts], ratios, kriger.system)
    fractions = [
        replace(first, samples=first.samples.with_values(own), prediction=found.fraction(column))
        for column, own in enumerate(observed.T)
    ]
    model, usual, findings = smoothest.model, np.zeros(3), []
    if hasattr(first, "usual"):
        model, findings = (
            smoothest.flat_model,
            depth_findings(smoothest.horizons, smoothest.intervals),
        )
        usual = ratios.inverse(np.column_stack([each.usual for each in parts]))
        fractions = [replace(each, usual=own) for each, own in zip(fractions, usual.T)]
    chief = int((observed - usual).var(axis=0).argmax())
    sites = smoothest.samples.with_values(kriger.fractions[:, chief])
    verdict = judge(sites, model, fractions[chief], confidence, places, unit="%")
    hits = found.classes == kriger.system.classify(observed) + 1
    hits = np.where(np.isnan(found.classes), np.nan, hits)
    text = tr(
        "Those figures are of {fraction}, which varies most. The most probable class is right for "
        "{right} % of the samples, where its probabilities promise {stated} %."
    )
    right, stated = (figure(np.round(100 * finite_mean(e))) for e in (hits, found.probability))
    faults = [
        warning(f"{tr(name).capitalize()}: {fault.text}")
        for name, each in zip(FRACTIONS, fractions)
        if each is not fractions[chief]
        for fault in error_faults(each)
    ]
    summary = Note(text.format(fraction=tr(FRACTIONS[chief]), right=right, stated=stated))
    verdict = verdict.adding([summary, *faults, *findings])
    return TextureAssessment(
        fractions[chief], verdict, first.notes, None, (*fractions,), found, hits
    )

"""Whether to trust a map of texture."""

from __future__ import annotations

import numpy as np

from ..advice.honesty import error_faults
from ..advice.verdict import Verdict, judge
from ..depth.validation import depth_findings
from ..runtime import Note, figure, tr, warning
from ..validation.cross_validation import finite_mean
from .classes import FRACTIONS
from .depth import DepthTextureKriger
from .kriger import TextureCheck, TextureKriger


def judge_texture(
    kriger: TextureKriger, check: TextureCheck, confidence: float, places: np.ndarray | None
) -> Verdict:
    """That of the fraction that varies most, with any fault in the errors of the other two."""
    departures = check.observed - (0 if check.usual is None else check.usual)
    chief, smoothest = int(departures.var(axis=0).argmax()), kriger.parts[0]
    sites = smoothest.samples.with_values(kriger.fractions[:, chief])
    model = getattr(smoothest, "flat_model", smoothest.model)
    verdict = judge(sites, model, check.fraction(chief), confidence, places, unit="%")
    text = tr(
        "Those figures are of {fraction}, which varies most. The most probable class is right for "
        "{right} % of the samples, where its probabilities promise {stated} %."
    )
    right, stated = (
        figure(np.round(100 * finite_mean(each)))
        for each in (check.hits, check.prediction.probability)
    )
    findings = [Note(text.format(fraction=tr(FRACTIONS[chief]), right=right, stated=stated))]
    findings += [
        warning(f"{tr(name).capitalize()}: {fault.text}")
        for column, name in enumerate(FRACTIONS)
        if column != chief
        for fault in error_faults(check.fraction(column))
    ]
    if isinstance(kriger, DepthTextureKriger):
        findings += depth_findings(smoothest.horizons, smoothest.intervals)
    return verdict.adding(findings)

"""Tests for a trend and anisotropy. The simpler option stands unless refuted.

Each is judged by likelihood, which allows for the correlation between samples, and must then not
predict worse in cross-validation, which does not rely on the values being normal.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ....assessment.cross_validation import Validation, finite_mean
from ....data.passes import count_passes, pass_numbers
from ....data.transforms import NormalScore
from ....inference.family import Fit
from ....runtime import Note, SoilKrigeError, figure, tr
from .trial import Trial

FEWEST_FOR_A_TREND = 30
FEWEST_FOR_ANISOTROPY = 50
SIGNIFICANCE = 0.01
# Cross-validation errors that differ by less than this share are taken as equal.
TOLERATED_LOSS = 0.02
MILDEST_RATIO = 0.85
_LEVELLING_GAIN = 4.0
# Normal errors have 3.
_HEAVY_KURTOSIS = 4.5

Decision = tuple[Trial, Fit, Note]


def skewness(values: np.ndarray) -> float:
    deviation = values.std()
    return float((((values - values.mean()) / deviation) ** 3).mean()) if deviation else 0.0


def chance_text(chance: float) -> str:
    return "p < 0.001" if chance < 0.001 else f"p = {figure(chance, 2)}"


def score_mse(validation: Validation) -> float:
    return finite_mean(validation.score_errors**2)


def choose_levelling(trial: Trial, fit: Fit) -> Decision | None:
    """None unless the samples lie in a logger's passes, with offsets between them."""
    numbers = pass_numbers(trial.samples)
    if numbers is None:
        return None
    levelling = replace(trial, passes=numbers)
    other = levelling.fit(fit.family, fit)
    levelling = replace(levelling, offsets=other)
    # Soil that is drawn out along the passes must not be taken for their offsets.
    gain = _turned(levelling, other)[0].log_likelihood - _turned(trial, fit)[0].log_likelihood
    if gain < _LEVELLING_GAIN or not other.weights[0]:
        return None
    text = tr(
        "The samples lie in {count} passes, each with an offset of its own (standard deviation "
        "{deviation} on the model's scale; the log-likelihood rises by {gain}). The offsets are "
        "taken as errors of the logger, and filtered out of the map."
    )
    facts = {"deviation": figure(other.weights[0] ** 0.5, 2), "gain": figure(gain, 3)}
    note = Note(text.format(count=count_passes(numbers), **facts))
    return levelling, other, note


def choose_trend(trial: Trial, fit: Fit) -> Decision:
    """`trial` has no trend."""
    if len(trial.samples) < FEWEST_FOR_A_TREND:
        return trial, fit, Note(tr("No trend: there are too few samples to test for one."))
    best, best_fit, error = trial, fit, score_mse(trial.validate(fit.model))
    reasons = {}
    for degree, kind in ((1, tr("linear")), (2, tr("quadratic"))):
        try:
            other = trial.varied(trend=degree)
            other_fit = other.fit(fit.family, best_fit)
        except SoilKrigeError:
            break
        added = slice(len(best.drift.terms), len(other.drift.terms))
        chance = other.chance_of_terms(other_fit, added)
        if not chance < SIGNIFICANCE / 2:
            text = tr("A {kind} one is not clearly significant by REML ({chance}).")
        elif not other.trend_stays_in_range(other_fit):
            text = tr(
                "A {kind} one is significant by REML ({chance}), but would leave the samples' "
                "range in a corner of the survey."
            )
        elif score_mse(other.validate(other_fit.model)) >= error * (1 + TOLERATED_LOSS):
            text = tr("A {kind} one is significant by REML ({chance}), but predicts worse.")
        else:
            text = tr("Trend: {kind}. It is significant by REML ({chance}) and predicts no worse.")
            best, best_fit, error = other, other_fit, score_mse(other.validate(other_fit.model))
        reasons[degree] = text.format(kind=kind, chance=chance_text(chance))
    said = reasons[best.trend] if best.trend else " ".join([tr("No trend."), *reasons.values()])
    return best, best_fit, Note(said)


def choose_anisotropy(trial: Trial, fit: Fit) -> Decision:
    """`fit` is isotropic."""
    if len(trial.samples) < FEWEST_FOR_ANISOTROPY or trial.samples.on_one_line:
        return trial, fit, Note(tr("Isotropic: these samples cannot show a direction."))
    other, chance = _turned(trial, fit)
    azimuth, ratio = other.model.anisotropy
    facts = {"azimuth": round(azimuth), "ratio": figure(ratio, 2), "chance": chance_text(chance)}
    if not (chance < SIGNIFICANCE / 4 and ratio < MILDEST_RATIO):
        text = tr(
            "Isotropic: the best anisotropy (azimuth {azimuth}°, ratio {ratio}, {chance}) is too "
            "mild or too uncertain: it takes p < {level} and a ratio under {mildest}."
        )
        bars = {"level": figure(SIGNIFICANCE / 4), "mildest": figure(MILDEST_RATIO)}
        return trial, fit, Note(text.format(**facts, **bars))
    if _has_heavy_tails(trial.validate(fit.model)):
        # Two or three high values in a row pass for a direction. Among ranks they weigh no more
        # than others do.
        ranked = trial.varied(NormalScore.of(trial.samples.histogram))
        robust, chance = _turned(ranked, ranked.fit(fit.family, fit))
        azimuth, ratio = robust.model.anisotropy
        if not (chance < SIGNIFICANCE / 4 and ratio < MILDEST_RATIO):
            text = tr(
                "Isotropic: an anisotropy (azimuth {azimuth}°, ratio {ratio}) rests on a few "
                "extreme values, and vanishes among the ranks."
            )
            return trial, fit, Note(text.format(**facts))
        held = {**fit.family.fixed, "azimuth": azimuth, "ratio": ratio}
        other = trial.fit(replace(fit.family, anisotropic=True, fixed=held), fit)
        facts.update(azimuth=round(azimuth), ratio=figure(ratio, 2), chance=chance_text(chance))
    if score_mse(trial.validate(other.model)) < score_mse(trial.validate(fit.model)):
        text = tr(
            "Anisotropy: geometric. It is significant by likelihood ratio ({chance}) and predicts "
            "better."
        )
        return trial, other, Note(text.format(**facts))
    text = tr(
        "Isotropic: an anisotropy (azimuth {azimuth}°, ratio {ratio}) is significant ({chance}), "
        "but predicts no better."
    )
    return trial, fit, Note(text.format(**facts))


def _turned(trial: Trial, fit: Fit) -> tuple[Fit, float]:
    """The anisotropic fit, and how often chance would give its gain."""
    other = trial.fit(replace(fit.family, anisotropic=True), fit)
    # Twice the gain is χ² with two degrees of freedom.
    return other, math.exp(min(fit.log_likelihood - other.log_likelihood, 0))


def _has_heavy_tails(validation: Validation) -> bool:
    """The likelihood ratio then overstates the evidence."""
    squares = validation.standardised**2
    return finite_mean(squares**2) > _HEAVY_KURTOSIS * finite_mean(squares) ** 2

"""Tests for a transform, a trend and anisotropy. The simpler option stands unless refuted.

Each is judged by likelihood, which allows for the correlation between samples, and must then not
predict worse in cross-validation, which does not rely on the values being normal.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..errors import SoilKrigeError
from ..notes import Note
from ..text import figure, tr
from ..transforms import Logarithm, SquareRoot, Transform
from ..validation.cross_validation import Validation, finite_mean
from ..variogram.family import Fit
from .trial import Trial

# Oliver and Webster suggest roots from a skewness of 0.5 and logarithms from 1.
LEAST_SKEWNESS = 0.5
FEWEST_FOR_A_TRANSFORM = 15
FEWEST_FOR_A_TREND = 30
FEWEST_FOR_ANISOTROPY = 50
SIGNIFICANCE = 0.01
_TRANSFORM_GAIN = 5.0
# Cross-validation errors that differ by less than this share are taken as equal.
TOLERATED_LOSS = 0.02
MILDEST_RATIO = 0.85

Decision = tuple[Trial, Fit, Note]


def skewness(values: np.ndarray) -> float:
    deviation = values.std()
    return float((((values - values.mean()) / deviation) ** 3).mean()) if deviation else 0.0


def chance_text(chance: float) -> str:
    return "p < 0.001" if chance < 0.001 else f"p = {figure(chance, 2)}"


def score_mse(validation: Validation) -> float:
    return finite_mean(validation.score_errors**2)


def choose_transform(trial: Trial, fit: Fit) -> Decision:
    """`trial` is untransformed."""
    values = trial.samples.values
    skew = skewness(values)
    facts = {"skewness": figure(skew, 3)}
    if skew < LEAST_SKEWNESS or len(values) < FEWEST_FOR_A_TRANSFORM:
        text = tr("No transform: a skewness of {skewness} in {count} values does not call for one.")
        return trial, fit, Note(text.format(count=len(values), **facts))
    candidates = _transforms(values, trial.options.offset)
    if not candidates:
        text = tr(
            "No transform: the skewness is {skewness}, but roots and logarithms cannot take the "
            "negative values. An offset would allow them."
        )
        return trial, fit, Note(text.format(**facts))
    tried = [(each, each.fit(fit.family, fit)) for each in map(trial.varied, candidates)]
    tried.sort(key=lambda pair: -pair[0].evidence(pair[1]))
    plain = trial.validate(fit.model).rmse
    for other, other_fit in tried:
        gain = other.evidence(other_fit) - trial.evidence(fit)
        if gain < _TRANSFORM_GAIN:
            break
        rmse = other.validate(other_fit.model).rmse
        if rmse <= plain * (1 + TOLERATED_LOSS):
            text = tr(
                "Transform: {transform}. The skewness falls from {skewness} to {after}, the "
                "log-likelihood rises by {gain}, and the cross-validation RMSE is {rmse} against "
                "{plain} without it."
            )
            facts.update(
                transform=tr(other.transform.title),
                after=figure(skewness(other.scores.values), 2),
                gain=figure(gain, 3),
            )
            return (
                other,
                other_fit,
                Note(text.format(rmse=figure(rmse), plain=figure(plain), **facts)),
            )
    text = tr(
        "No transform: the skewness is {skewness}, but neither roots nor logarithms both fit "
        "better and predict as well."
    )
    return trial, fit, Note(text.format(**facts))


def choose_trend(trial: Trial, fit: Fit) -> Decision:
    """`trial` has no trend."""
    if len(trial.samples) < FEWEST_FOR_A_TREND:
        return trial, fit, Note(tr("No trend: there are too few samples to test for one."))
    best, best_fit, chances, error = trial, fit, [], score_mse(trial.validate(fit.model))
    for degree in (1, 2):
        try:
            other = trial.varied(trend=degree)
            other_fit = other.fit(fit.family, best_fit)
        except SoilKrigeError:
            break
        added = slice(len(best.drift.terms), len(other.drift.terms))
        chances.append(other.chance_of_terms(other_fit, added))
        if chances[-1] < SIGNIFICANCE / 2 and other.trend_stays_in_range(other_fit):
            other_error = score_mse(other.validate(other_fit.model))
            if other_error < error * (1 + TOLERATED_LOSS):
                best, best_fit, error = other, other_fit, other_error
    if best.trend:
        text = tr("Trend: {kind}. It is significant by REML ({chance}) and predicts no worse.")
        kind = tr("linear") if best.trend == 1 else tr("quadratic")
        return (
            best,
            best_fit,
            Note(text.format(kind=kind, chance=chance_text(chances[best.trend - 1]))),
        )
    text = tr(
        "No trend: none is at once significant by REML (at best {chance}), as good at predicting, "
        "and plausible across the survey's extent."
    )
    return trial, fit, Note(text.format(chance=chance_text(min(chances, default=1.0))))


def choose_anisotropy(trial: Trial, fit: Fit) -> Decision:
    """`fit` is isotropic."""
    if len(trial.samples) < FEWEST_FOR_ANISOTROPY or trial.samples.on_one_line:
        return trial, fit, Note(tr("Isotropic: these samples cannot show a direction."))
    other = trial.fit(replace(fit.family, anisotropic=True), fit)
    # Twice the gain is χ² with two degrees of freedom.
    chance = math.exp(min(fit.log_likelihood - other.log_likelihood, 0))
    azimuth, ratio = other.model.anisotropy
    facts = {"azimuth": round(azimuth), "ratio": figure(ratio, 2), "chance": chance_text(chance)}
    significant = chance < SIGNIFICANCE / 4 and ratio < MILDEST_RATIO
    if significant and score_mse(trial.validate(other.model)) < score_mse(
        trial.validate(fit.model)
    ):
        text = tr(
            "Anisotropy: geometric. It is significant by likelihood ratio ({chance}) and predicts "
            "better."
        )
        return trial, other, Note(text.format(**facts))
    text = tr(
        "Isotropic: the best anisotropy (azimuth {azimuth}°, ratio {ratio}, {chance}) is not "
        "marked, significant and better at predicting all at once."
    )
    return trial, fit, Note(text.format(**facts))


def _transforms(values: np.ndarray, offset: float) -> list[Transform]:
    shifted = values + offset
    if shifted.min() > 0:
        return [Logarithm(offset), SquareRoot(offset)]
    return [SquareRoot(offset)] if shifted.min() == 0 else []

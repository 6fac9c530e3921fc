"""The probabilities of a trend, an anisotropy and offsets between passes."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import softmax

from ....assessment.cross_validation import Validation, finite_mean
from ....data.passes import count_passes, pass_numbers
from ....data.transforms import NormalScore
from ....inference.family import Family, Fit
from ....inference.odds import PLAIN_ODDS, evidence, probability
from ....inference.reml import Reml
from ....runtime import Note, SoilKrigeError, figure, tr
from .trial import Trial

# Judgement: a milder anisotropy than this does not show in a map, and is left out of the formula.
_MILDEST_RATIO = 0.85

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
    turned = replace(fit.family, anisotropic=True)
    gain = levelling.fit(turned, other).log_likelihood - trial.fit(turned, fit).log_likelihood
    if probability(evidence(gain, 1, trial.likelihood.terms)) < 0.5 or not other.weights[0]:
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
    """The most probable degree; where two are about as probable, so are their maps alike."""
    tried, logarithms = [(trial, fit)], [fit.log_likelihood]
    for degree in (1, 2):
        try:
            other = trial.varied(trend=degree)
            own = other.fit(fit.family, tried[-1][1])
        except SoilKrigeError:
            break
        tried.append((other, own))
        prior = other.trend_prior(own) - degree * math.log(PLAIN_ODDS)
        logarithms.append(own.log_likelihood + prior)
    shares = softmax(np.nan_to_num(logarithms, nan=-np.inf))
    best = int(shares.argmax())
    text = (
        tr("No trend: the probability of one is {share} %."),
        tr("Trend: linear. The probability of a trend is {share} %."),
        tr("Trend: quadratic. The probability of a trend is {share} %."),
    )[best]
    return *tried[best], Note(text.format(share=round(100 * (1 - shares[0]))))


def weigh_anisotropy(trial: Trial, fit: Fit) -> tuple[Fit, float, Note]:
    """The isotropic `fit`, stretched by the mean over both possibilities; and the probability."""
    if trial.samples.on_one_line:
        return fit, 0.0, Note(tr("Isotropic: these samples cannot show a direction."))
    # Two or three high values in a row pass for a direction. Among ranks they weigh no more than
    # others do.
    residuals = trial.drift.residuals(trial.scores)
    ranks = NormalScore.of(residuals).forward(residuals)
    ranked = replace(trial.scores, values=ranks, errors=None, censoring=None)
    reml = Reml(ranked, trial.drift.at_samples(ranked), trial.likelihood, restrained=True)
    start = fit.model.scaled(1 / residuals.var())
    plain = reml.fit(fit.family, start, tolerance=0.02, progress=trial.progress)
    turned = replace(fit.family, anisotropic=True)
    other = reml.fit(turned, plain.model, tolerance=0.02, progress=trial.progress)
    gain = other.log_likelihood - plain.log_likelihood
    share = probability(evidence(gain, 2, trial.likelihood.terms))
    azimuth, fitted = other.model.anisotropy
    ratio = round(fitted**share, 2)
    facts = {"azimuth": round(azimuth), "ratio": figure(fitted, 2), "share": round(100 * share)}
    text = tr("An anisotropy (azimuth {azimuth}°, ratio {ratio}) has a probability of {share} %.")
    said = text.format(**facts)
    if ratio > _MILDEST_RATIO:
        return fit, 0.0, Note(tr("Isotropic.") + " " + said)
    text = tr("Anisotropy: geometric, with the ratio {ratio}, the mean over both possibilities.")
    held = {**fit.family.fixed, "azimuth": round(azimuth) % 180, "ratio": ratio}
    stretched = trial.fit(Family(fit.family.shapes, True, held), fit)
    return stretched, share, Note(f"{text.format(ratio=ratio)} {said}")

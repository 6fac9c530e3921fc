"""The transform: asked for or taken on evidence, with an offset where zeros need one."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ....assessment.gain import Gain
from ....data.bounds import unbounded
from ....data.censoring import are_amounts, spread_out
from ....data.samples import heavy_ties
from ....data.transforms import (
    NO_TRANSFORM,
    TRANSFORMS,
    Arcsine,
    Logarithm,
    Logit,
    NormalScore,
    SquareRoot,
    Transform,
    make_transform,
)
from ....inference.family import Fit
from ....runtime import Note, figure, tr
from ..options import FitOptions
from .evidence import Decision, skewness
from .trial import Trial

# Oliver and Webster suggest roots from a skewness of 0.5 and logarithms from 1.
LEAST_SKEWNESS = 0.5
FEWEST_FOR_A_TRANSFORM = 15
_LEAST_GAIN = 5.0
# Beyond this gain for each sample, a few large errors in cross-validation are no counter-evidence.
_DECISIVE_GAIN = 0.25
_TOLERATED_BIAS = 0.02


def asked_transform(
    options: FitOptions, values: np.ndarray, censoring: np.ndarray | None = None
) -> Transform:
    """For these values; none if the choice was left open. A logarithm gets the offset it needs."""
    name, offset = options.transform or "none", options.offset
    if not offset and issubclass(TRANSFORMS.get(name, Transform), Logarithm):
        offset = choose_offset(values)
    if name == NormalScore.name:
        values = spread_out(values, censoring)
    return options.bounded(make_transform(name, values, offset, options.whole))


def offset_notes(options: FitOptions, transform: Transform) -> tuple[Note, ...]:
    transform = unbounded(transform)
    if options.offset or not isinstance(transform, Logarithm) or not transform.offset:
        return ()
    text = tr("Offset: {offset}, chosen because a logarithm takes no zero or negative value.")
    return (Note(text.format(offset=figure(transform.offset))),)


def choose_offset(values: np.ndarray) -> float:
    """Zero for positive values. Otherwise the one that makes their logarithms most symmetric.

    A mass of zeros can never be made so, and a small offset would turn it into far outliers. There
    it is the least offset under which the way back keeps the samples' mean.
    """
    least = float(values.min())
    if least > 0:
        return 0.0
    above = values - least
    shifts = (above.mean() or 1.0) * np.geomspace(300, 0.003, 61)
    scores = [np.log(above + shift) for shift in shifts]
    if heavy_ties(values).any():
        back = np.array([np.exp(each.mean() + each.var() / 2) for each in scores]) - shifts
        biased = np.abs(back - above.mean()) > _TOLERATED_BIAS * above.mean()
        best = max(int(np.argmax(np.r_[biased, True])) - 1, 0)
    else:
        best = int(np.argmin([abs(skewness(each)) for each in scores]))
    return float(f"{shifts[best]:.2g}") - least


def likeliest_transform(
    values: np.ndarray,
    censoring: np.ndarray | None,
    options: FitOptions,
    evidence: Callable[[Transform], float],
    fails: Callable[[Transform, float], bool] | None = None,
) -> tuple[Transform, Note]:
    """The one choice of a transform, without its bounds, for any method.

    `evidence` is the log-likelihood of the untransformed values under a transform. The favourite
    stands unless another is clearly likelier: none, or for non-detects the logarithm, which alone
    keeps all the unseen amounts above zero. `fails` may veto a transform, given its gain.
    """
    favourite = Logarithm(options.offset) if are_amounts(values, censoring) else NO_TRANSFORM
    plain = evidence(NO_TRANSFORM)
    gains = {each: evidence(each) - plain for each in _candidates(values, censoring, options)}
    gains[NO_TRANSFORM], skew = 0.0, figure(skewness(spread_out(values, censoring)), 3)
    for best in sorted(gains, key=lambda each: -gains[each] - _LEAST_GAIN * (each == favourite)):
        if best == NO_TRANSFORM or not (fails and fails(best, gains[best])):
            break
    text = tr(
        "Transform: {transform}. The skewness is {skewness}, and the log-likelihood changes by "
        "{gain}."
    )
    if best == NO_TRANSFORM:
        text = tr(
            "No transform: the skewness is {skewness}, but neither roots nor logarithms both fit "
            "clearly better and predict as well."
        )
    return best, Note(
        text.format(transform=tr(best.title), skewness=skew, gain=figure(gains[best], 3))
    )


def choose_transform(trial: Trial, fit: Fit) -> Decision:
    """By REML, and without limits or a maximum by cross-validation too. `trial` has none."""
    values, options = trial.samples.values, trial.options
    # The skewness of a histogram that is cut short says little.
    whole, skew = not trial.limits and options.maximum is None, skewness(values)
    if whole and (skew < LEAST_SKEWNESS or len(values) < FEWEST_FOR_A_TRANSFORM):
        text = tr("No transform: a skewness of {skewness} in {count} values does not call for one.")
        return trial, fit, Note(text.format(count=len(values), skewness=figure(skew, 3)))
    tried = {NO_TRANSFORM: (trial, fit)}

    def evidence(transform: Transform) -> float:
        if transform not in tried:
            other = trial.varied(transform)
            tried[transform] = other, other.fit(fit.family, fit if whole else None)
        return Trial.evidence(*tried[transform])

    def predicts_worse(transform: Transform, gain: float) -> bool:
        plain, other = (each.validate(own.model) for each, own in ((trial, fit), tried[transform]))
        loss = Gain.of(plain, other)
        decisive = _skewed_throughout(values) and gain > _DECISIVE_GAIN * trial.likelihood.terms
        return bool(loss and other.rmse > 1.02 * plain.rmse and (loss.clear or not decisive))

    veto = predicts_worse if whole else None
    best, note = likeliest_transform(values, trial.samples.censoring, options, evidence, veto)
    return *tried[best], note


def _candidates(
    values: np.ndarray, censoring: np.ndarray | None, options: FitOptions
) -> list[Transform]:
    limited = censoring is not None or options.maximum is not None
    offset = options.offset or (max(0.0, -(options.minimum or 0.0)) if limited else 0.0)
    least = values.min() + offset
    found: list[Transform] = [Logarithm(offset)] * int(least > 0) + [SquareRoot(offset)] * int(
        least >= 0
    )
    if least == 0 and censoring is not None:
        # A logarithm must reach below the bound, for the samples that lie on it.
        usual = np.median(values[values > -offset]) + offset
        found += [Logarithm(offset + float(f"{each * usual:.2g}")) for each in (0.15, 0.5, 1.5)]
    elif least <= 0 and not offset and _skewed_throughout(values) and not heavy_ties(values).any():
        found.append(Logarithm(choose_offset(values)))
    if options.maximum and 0 <= values.min() <= values.max() <= options.maximum:
        found.append(Arcsine(options.maximum))
        if 0 < values.min() <= values.max() < options.maximum:
            found.append(Logit(options.maximum))
    return found


def _skewed_throughout(values: np.ndarray) -> bool:
    """One gross outlier skews the values too, and gains much from any transform."""
    return skewness(np.sort(values)[: -max(len(values) // 50, 2)]) >= LEAST_SKEWNESS

"""The transform: asked for or weighed by evidence, with an offset where zeros need one."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy.special import softmax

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
from ....inference.odds import PLAIN_ODDS
from ....model.average import Member
from ....runtime import Note, figure, tr
from ..options import FitOptions
from .evidence import Decision, skewness
from .trial import Trial

# Judgement: under this skewness all scales give much the same map, and none is tried, as Oliver and
# Webster advise.
LEAST_SKEWNESS = 0.5
# Judgement: values whose greatest lies this near to 1, 100 or 1,000 may be shares of it, so the
# scales of shares are weighed too.
_NEAR_WHOLE = 0.9
# Judgement: among many zeros, an asked logarithm gets the least offset whose way back keeps the
# samples' mean within this share.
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


def weigh_scales(
    values: np.ndarray,
    censoring: np.ndarray | None,
    options: FitOptions,
    evidence: Callable[[Transform], float],
    one_population: bool = True,
) -> tuple[Transform, tuple[Member, ...], Note]:
    """The leading transform, without its bounds, and the average over scales, for any method.

    `evidence` is the log-likelihood of the untransformed values under a transform. The plain scale
    is none, or for non-detects the logarithm, which alone keeps the unseen amounts above zero.
    Skewness says nothing unless the values are of `one_population`, as all depths are not.
    """
    plain = Logarithm(options.offset) if are_amounts(values, censoring) else NO_TRANSFORM
    skew = figure(skewness(spread_out(values, censoring)), 3)
    # The skewness of a histogram that is cut short says little.
    whole = _whole(values, options, one_population and censoring is None)
    if one_population and censoring is None and not whole and skewness(values) < LEAST_SKEWNESS:
        text = tr("No transform: a skewness of {skewness} in {count} values does not call for one.")
        return NO_TRANSFORM, (), Note(text.format(count=len(values), skewness=skew))
    scales = [NO_TRANSFORM, *_candidates(values, censoring, options, whole)]
    shares = softmax([evidence(each) + math.log(PLAIN_ODDS) * (each == plain) for each in scales])
    ranked = [(scales[place], float(shares[place])) for place in np.argsort(-shares, kind="stable")]
    leading = ranked[0][0]
    # An inequality has its pseudo-observation on one scale only. Where the values need no
    # transform, the others would give the same map, more slowly.
    alone = censoring is not None or leading == NO_TRANSFORM
    powers = (Logarithm, SquareRoot) if isinstance(leading, (Logarithm, SquareRoot)) else ()
    used = [leading] if alone else [NO_TRANSFORM, *(e for e in scales if isinstance(e, powers))]
    used = list(dict.fromkeys([leading, *used]))
    members = tuple(
        Member(each, (each in used) / len(used), round(share, 4)) for each, share in ranked
    )
    text = tr(
        "Transform: {transform}, with a probability of {share} %. The skewness is {skewness}."
    )
    if leading == NO_TRANSFORM:
        text = tr("No transform, with a probability of {share} %. The skewness is {skewness}.")
    said = text.format(transform=tr(leading.title), share=round(100 * ranked[0][1]), skewness=skew)
    return leading, () if leading == NO_TRANSFORM else members, Note(said)


def choose_transform(trial: Trial, fit: Fit) -> Decision:
    """`trial` has none."""
    tried = {NO_TRANSFORM: (trial, fit)}

    def evidence(transform: Transform) -> float:
        if transform not in tried:
            other = trial.varied(transform)
            tried[transform] = other, other.fit(fit.family, None if trial.limits else fit)
        return Trial.evidence(*tried[transform])

    samples = trial.samples
    best, members, note = weigh_scales(samples.values, samples.censoring, trial.options, evidence)
    tried[best][0].average = () if samples.supports else members
    return *tried[best], note


def _candidates(
    values: np.ndarray, censoring: np.ndarray | None, options: FitOptions, whole: float | None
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
    if whole and 0 <= values.min() <= values.max() <= whole:
        found.append(Arcsine(whole))
        if 0 < values.min() <= values.max() < whole:
            found.append(Logit(whole))
    return found


def _whole(values: np.ndarray, options: FitOptions, one_population: bool) -> float | None:
    """The ceiling against which the values may crowd: given, a usual whole, or fitted."""
    # A long tail ends below a round number by chance.
    if options.maximum is not None or values.min() < 0 or skewness(values) >= LEAST_SKEWNESS:
        return options.maximum
    usual = [each for each in (1.0, 100.0, 1000.0) if _NEAR_WHOLE < values.max() / each <= 1]
    if usual or not (one_population and _skewed_throughout(-values)):
        return usual[0] if usual else None
    # Far from zero a logit is the logarithm of the gap to its whole, as suits pH over chalk.
    return float(f"{choose_offset(-values):.12g}")


def _skewed_throughout(values: np.ndarray) -> bool:
    """One gross outlier skews the values too, and a fitted offset would bend all the rest to it."""
    rest = np.sort(values)[: -max(len(values) // 50, 2)]
    return len(rest) > 2 and skewness(rest) >= LEAST_SKEWNESS

"""Thresholds, and the side of each on which the samples lie."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..runtime import InputError, LimitError, Note, figure, tr, warning
from .samples import Samples

MOST_THRESHOLDS = 50
# Judgement: with fewer samples on one side of a threshold, its probabilities rest on too little.
FEWEST_ON_A_SIDE = 10


def distinct(thresholds: Sequence[float]) -> tuple[float, ...]:
    """In the order given, each once."""
    kept = tuple(dict.fromkeys(np.array(thresholds, dtype=float).ravel().tolist()))
    if len(kept) > MOST_THRESHOLDS:
        raise LimitError(
            tr("There are more than {limit} thresholds.").format(limit=MOST_THRESHOLDS),
            tr("Keep those that decisions rest on."),
        )
    return kept


def events_of(field: str, thresholds: Sequence[float], classes: Sequence[str] = ()) -> list[str]:
    """Such as "zinc > 500" or "rock = chalk"."""
    named = [f"> {figure(each, 8)}" for each in thresholds] + [f"= {each}" for each in classes]
    return [f"{field or 'z'} {each}" for each in named]


def exceeding(samples: Samples, thresholds: Sequence[float]) -> np.ndarray:
    """A column for each threshold. Where a limit leaves that open, half of it stands in."""
    values, capped = samples.substituted[:, None], samples.sides[:, None] > 0
    return (values > thresholds) | (capped & (values >= thresholds))


def on_their_sides(
    values: np.ndarray, capped: np.ndarray, thresholds: Sequence[float]
) -> tuple[np.ndarray, list[Note]]:
    """Move by a hair the values that would fall on the wrong side of a threshold.

    One written >100, which `capped` marks, exceeds 100. A 0.6 that has been through single
    precision does not exceed 0.6.
    """
    values, notes = values.copy(), []
    for threshold in thresholds:
        if abs(threshold) < 1e37:
            values[values == float(np.float32(threshold))] = threshold
        hidden = int((capped & (values < threshold)).sum())
        values[capped & (values == threshold)] = np.nextafter(threshold, np.inf)
        if hidden:
            text = tr(
                "The threshold {threshold} is above the upper limit (>) of {count} samples, so it "
                "is not known whether they exceed it. Use a threshold at or below the limit."
            )
            notes.append(warning(text.format(count=hidden, threshold=figure(threshold, 8))))
    return values, notes


def check_thresholds(
    thresholds: Sequence[float], samples: Samples, limits: np.ndarray | None = None
) -> list[Note]:
    """Refuse a threshold with no sample on one side.

    `limits` are those of non-detects that are not censored, and NaN for other samples.
    """
    values, notes = samples.substituted, []
    if samples.censoring is not None:
        limits = np.where(samples.censoring < 0, samples.values, np.nan)
    for threshold in thresholds:
        # Values beyond a limit count as half of it, or as spread out, whichever parts them more.
        above = (np.array([values, samples.histogram]) > threshold).sum(axis=1)
        shown, fewer = figure(threshold, 8), int(np.minimum(above, len(values) - above).max())
        if not fewer:
            raise InputError(
                tr(
                    "The threshold {threshold} lies outside the range of the data ({low} to "
                    "{high}): no sample is on one side of it."
                ).format(threshold=shown, low=figure(values.min()), high=figure(values.max())),
                tr("Give thresholds inside that range, in the units of the field."),
            )
        if fewer < FEWEST_ON_A_SIDE:
            text = tr(
                "Only {count} samples lie on one side of the threshold {threshold}, so its "
                "probabilities are rough."
            )
            notes.append(warning(text.format(count=fewer, threshold=shown)))
        if limits is not None:
            notes += below_limits(threshold, limits)
    return notes


def below_limits(threshold: float, limits: np.ndarray) -> list[Note]:
    hidden = int((np.nan_to_num(limits, nan=-np.inf) > threshold).sum())
    text = tr(
        "The threshold {threshold} is below the detection limit of {count} samples, so it "
        "is not known whether they exceed it, and its map rests more on the model. Prefer a "
        "threshold at or above the limit."
    )
    return [warning(text.format(count=hidden, threshold=figure(threshold, 8)))] if hidden else []

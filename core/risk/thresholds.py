"""Thresholds, and the order that their probabilities must keep."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data.samples import Samples
from ..runtime import InputError, LimitError, Note, figure, tr, warning

MOST_THRESHOLDS = 50
FEWEST_ON_A_SIDE = 10
# Smaller corrections are rounding.
_LEAST_CORRECTION = 1e-9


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
    capped = False if samples.censoring is None else samples.censoring[:, None] > 0
    values = samples.substituted[:, None]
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


def in_order(raw: np.ndarray, thresholds: Sequence[float] | np.ndarray) -> np.ndarray:
    """Probabilities from 0 to 1 that never rise with the threshold; a column for each.

    The mean of an upward and a downward pass, as in GSLIB.
    """
    order = np.argsort(thresholds)
    clipped = raw[:, order].clip(0, 1)
    upward = np.minimum.accumulate(clipped, axis=1)
    downward = np.maximum.accumulate(clipped[:, ::-1], axis=1)[:, ::-1]
    return ((upward + downward) / 2)[:, np.argsort(order)]


def summing_to_one(raw: np.ndarray) -> np.ndarray:
    """Class probabilities from 0 to 1 that sum to 1; equal where none is positive."""
    clipped = raw.clip(1e-300, 1)
    return clipped / clipped.sum(axis=1, keepdims=True)


@dataclass(frozen=True)
class Corrections:
    """How much the kriged probabilities had to be changed. Tallies add up."""

    places: int = 0
    corrected: int = 0
    total: float = 0.0
    largest: float = 0.0

    @classmethod
    def between(cls, raw: np.ndarray, proper: np.ndarray) -> Corrections:
        changes = np.abs(proper - raw).max(axis=1, initial=0)
        changes = changes[np.isfinite(changes)]
        made = changes[changes > _LEAST_CORRECTION]
        return cls(len(changes), len(made), float(made.sum()), float(made.max(initial=0)))

    def __add__(self, other: Corrections) -> Corrections:
        return Corrections(
            self.places + other.places,
            self.corrected + other.corrected,
            self.total + other.total,
            max(self.largest, other.largest),
        )

    @property
    def note(self) -> Note:
        text = tr(
            "Order relations were corrected at {count} of {places} places, where the kriged values "
            "left 0 to 1 or disagreed with each other: by {mean} on average and {largest} at most."
        )
        mean = self.total / max(self.corrected, 1)
        sizes = {"mean": figure(mean, 2), "largest": figure(self.largest, 2)}
        return Note(text.format(count=self.corrected, places=self.places, **sizes), mean > 0.1)

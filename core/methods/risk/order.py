"""The order relations that the probabilities of thresholds, or of classes, must keep."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...runtime import Note, figure, tr

# Smaller corrections are rounding.
_LEAST_CORRECTION = 1e-9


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

"""The slices in which soil is held against a threshold, and the intervals that they make up.

A threshold is set for samples, and the mean of a thick interval would dilute a rich layer. So each
interval is simulated in slices as thick as the horizons that were sampled there.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..depth.horizons import Horizons
from ..depth.layers import overlaps


@dataclass(frozen=True, eq=False)
class Slices:
    """Rows of a top and a bottom in cm: their `own`, and those of the `intervals`."""

    own: np.ndarray
    intervals: np.ndarray

    @classmethod
    def of(cls, horizons: Horizons, intervals: np.ndarray) -> Slices:
        parts = [usual_edges(horizons, *each) for each in intervals]
        own = np.vstack([np.column_stack([each[:-1], each[1:]]) for each in parts])
        return cls(np.unique(own, axis=0), intervals)

    def __len__(self) -> int:
        return len(self.own)

    @property
    def thickness(self) -> np.ndarray:
        """By slice and interval, in metres."""
        return overlaps(self.own, self.intervals) / 100

    def means(self, values: np.ndarray) -> np.ndarray:
        """From a last axis of slices to one of intervals."""
        if len(self.own) == len(self.intervals) == 1:
            return values
        return values @ (self.thickness / self.thickness.sum(axis=0))


# Samples without depths.
ONE_LAYER = Slices(np.array([[0.0, 100.0]]), np.array([[0.0, 100.0]]))


def usual_edges(horizons: Horizons, top: float, bottom: float, knots: int = 1) -> np.ndarray:
    """In steps of the usual horizon at each depth, or of as many as span so many of the `knots`."""
    edges, sizes, spacing = [top], horizons.bottom - horizons.top, np.diff(horizons.knots)
    while True:
        # Just below the edge, so that a horizon that ends on it is not the nearest.
        depth = edges[-1] + 1e-3
        gaps = np.maximum(horizons.top - depth, depth - horizons.bottom).clip(0)
        usual = float(np.median(sizes[gaps <= gaps.min()]))
        least = knots * np.interp(depth, horizons.knots[:-1], spacing)
        step = usual * math.ceil(least / usual)
        if edges[-1] + 1.5 * step > bottom:
            return np.array([*edges, bottom])
        edges.append(edges[-1] + step)


def usual_depths(horizons: Horizons) -> np.ndarray:
    """The edges of about a dozen intervals at most, over all that was sampled."""
    return usual_edges(horizons, 0.0, horizons.deepest, 3)

"""How a harvester or a towed sensor was driven, from the places of its readings in their order."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import median_filter
from scipy.spatial import cKDTree

from ..data.passes import runs_in_order
from ..data.samples import seeded_subset

# Judgement: five readings in a row that stand still, or are missing, are no accident of the logger.
RUN = 5
_PROBES, _NEIGHBOURS = 2000, 200


def find_stops(points: np.ndarray) -> np.ndarray | None:
    """None unless the points follow a track: samples that were taken in clusters are no stops."""
    if len(points) < RUN:
        return None
    windows = sliding_window_view(points, RUN, axis=0)
    displacement = np.linalg.norm(windows - windows[..., :1], axis=1).max(axis=1)
    travelled = np.linalg.norm(np.diff(windows), axis=1)
    # Straight on, and not by one leap from cluster to cluster.
    driving = (displacement > 0.9 * travelled.sum(axis=1)) & (
        displacement > 1.5 * travelled.max(axis=1)
    )
    if driving.mean() < 1 / 3:
        return None
    standing = displacement < np.median(displacement[driving]) / (RUN - 1)
    return np.convolve(standing, np.ones(RUN)) > 0


@dataclass(frozen=True, eq=False)
class Track:
    """The places of a moving logger, of which no two are the same."""

    points: np.ndarray

    @cached_property
    def _steps(self) -> np.ndarray:
        return np.linalg.norm(np.diff(self.points, axis=0), axis=1)

    @cached_property
    def _travelled(self) -> np.ndarray:
        return np.r_[0, self._steps.cumsum()]

    @cached_property
    def passes(self) -> np.ndarray:
        """Each reading's, from 0. One ends at a turn, or where the logging was broken off."""
        return runs_in_order(self.points, RUN * np.median(self._steps))

    @property
    def from_start(self) -> np.ndarray:
        """How many readings of its pass come before each."""
        return np.arange(len(self.points)) - np.searchsorted(self.passes, self.passes)

    @property
    def from_end(self) -> np.ndarray:
        return np.searchsorted(self.passes, self.passes, "right") - 1 - np.arange(len(self.points))

    def speeds(self, times: np.ndarray | None = None) -> np.ndarray:
        """Over the step that led to each reading; NaN for the first of a pass.

        Without `times` it is the distance from one reading to the next, in which a step of twice
        or three times the length of those around it has missed readings.
        """
        if times is None:
            usual = median_filter(self._steps, 2 * RUN - 1, mode="mirror")
            intervals = np.round(self._steps / usual).clip(1)
        else:
            intervals = np.diff(times)
        known = (np.diff(self.passes) == 0) & (intervals > 0)
        return np.r_[np.nan, self._steps / np.where(known, intervals, np.nan)]

    def pass_spacing(self) -> float:
        """The usual distance to the next pass; NaN if there is none."""
        probes = seeded_subset(len(self.points), _PROBES)
        count = min(_NEIGHBOURS, len(self.points))
        gaps, nearest = cKDTree(self.points).query(self.points[probes], count)
        came_round = np.abs(self._travelled[nearest] - self._travelled[probes, None]) > 2 * gaps
        usual = float(np.median(np.where(came_round, gaps, np.inf).min(axis=1)))
        return usual if np.isfinite(usual) else np.nan

    def overlaps(self, width: float) -> np.ndarray:
        """The share of each reading's swath that had been driven over before."""
        travelled = self._travelled
        # Evenly along the passes, so that a few neighbours reach across a swath at any speed.
        step = max(width / 8, travelled[-1] / (4 * len(travelled)))
        along = np.arange(0, travelled[-1], step)
        along = along[np.diff(self.passes)[np.searchsorted(travelled, along, "right") - 1] == 0]
        line = np.column_stack([np.interp(along, travelled, axis) for axis in self.points.T])
        gaps, nearest = cKDTree(line).query(self.points, 40, distance_upper_bound=width)
        # A turn into the next swath takes under two widths.
        earlier = np.r_[along, np.inf][nearest] < travelled[:, None] - 2 * width
        return 1 - np.where(earlier, gaps, width).min(axis=1) / width

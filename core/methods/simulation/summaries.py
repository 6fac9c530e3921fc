"""What is kept of the realizations: statistics of each cell, and areas above the thresholds."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...model.prediction import Prediction
from ...runtime import SILENT, LimitError, Progress, tr
from ...space.grid import Grid, Tile
from ...space.polygons import Polygon, coverage
from ...space.supports import POINT, Support
from .layouts import cells_of
from .simulator import Simulator

_MOST_AREA_ENTRIES = 50_000_000
# Shares of a cell are rounded to this, so that their sums are exact in any order of the threads.
_GRAIN = 2.0**-16


def require_few_areas(zones: int, thresholds: int, count: int) -> None:
    if zones * thresholds * count > _MOST_AREA_ENTRIES:
        raise LimitError(
            tr("Polygons times thresholds times realizations exceed 50 million."),
            tr("Use fewer of one of them."),
        )


class Areas:
    """The area above each threshold in each realization: of each zone, and lastly of the map."""

    def __init__(
        self, grid: Grid, zones: Sequence[Sequence[Polygon]], thresholds: int, count: int
    ) -> None:
        self.grid, self._zones, self._lock = grid, zones, threading.Lock()
        outlines = [np.vstack([polygon[0] for polygon in zone]) for zone in zones]
        self._low = np.array([each.min(axis=0) for each in outlines]).reshape(-1, 2)
        self._high = np.array([each.max(axis=0) for each in outlines]).reshape(-1, 2)
        self._mapped = np.zeros(len(zones) + 1)
        self._above = np.zeros((len(zones) + 1, thresholds, count))

    @property
    def mapped(self) -> np.ndarray:
        """The area of each zone that has simulated values."""
        return self._mapped * self.grid.cell_size**2

    @property
    def above(self) -> np.ndarray:
        """Shaped (zones + 1, thresholds, realizations)."""
        return self._above * self.grid.cell_size**2

    def statistics(self, confidence: float) -> np.ndarray:
        """By zone and threshold: mean, deviation, lower limit, median, upper limit and mean share.

        NaN for a zone that is off the map.
        """
        above, mapped = self.above, self.mapped
        mean, deviation = above.mean(axis=2), above.std(axis=2, ddof=min(above.shape[2] - 1, 1))
        limits = np.quantile(above, 0.5 + np.array([-1, 0, 1]) * confidence / 200, axis=2)
        result = np.dstack([mean, deviation, *limits, mean / mapped[:, None].clip(1e-300)])
        result[mapped == 0] = np.nan
        return result

    def add(
        self, tile: Tile, cells: np.ndarray, exceeds: Sequence[np.ndarray], progress: Progress
    ) -> None:
        """`exceeds` has, for each threshold, marks shaped (realizations, `cells` of the tile)."""
        size = self.grid.cell_size
        corner = np.array(
            [self.grid.west + tile.column * size, self.grid.north - (tile.row + tile.rows) * size]
        )
        shape = tile.rows, tile.columns
        inside = (self._high > corner) & (self._low < corner + np.array(shape[::-1]) * size)
        sums = [(-1, len(cells), [each.sum(axis=1) for each in exceeds])]
        for zone in np.flatnonzero(inside.all(axis=1)):
            progress.check()
            shares = coverage(self._zones[zone], corner, np.full(2, size), shape)[::-1].take(cells)
            touched = np.flatnonzero(shares)
            shares = np.rint(shares[touched] / _GRAIN) * _GRAIN
            sums.append((zone, shares.sum(), [each[:, touched] @ shares for each in exceeds]))
        with self._lock:
            for zone, mapped, above in sums:
                self._mapped[zone] += mapped
                self._above[zone] += above


@dataclass(frozen=True, eq=False)
class Realizations(Prediction):
    """Their mean and variance, with some `values` and `quantiles`: a row for each place."""

    values: np.ndarray = field(default_factory=lambda: np.zeros((0, 0)))
    quantiles: np.ndarray = field(default_factory=lambda: np.zeros((0, 0)))


@dataclass(frozen=True, eq=False)
class Summariser:
    """Sums up realizations a piece at a time. `levels` are those of the quantiles, from 0 to 1."""

    simulator: Simulator
    thresholds: Sequence[float] = ()
    levels: Sequence[float] = ()
    # How many of the realizations themselves to hand on.
    kept: int = 0
    areas: Areas | None = None

    def __call__(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        known: np.ndarray | None = None,
    ) -> Realizations:
        sizes, events = (1, 1, self.kept, len(self.levels), len(self.thresholds)), Counter[str]()
        mean, variance, kept, quantiles, above = (np.empty((size, len(points))) for size in sizes)
        pieces = self.simulator.pieces(points, support, progress, known) if len(points) else ()
        for run, values, befell in pieces:
            events += befell
            served, kept[:, run] = np.isfinite(values[0]), values[: self.kept]
            mean[:, run] = values.mean(axis=0)
            variance[:, run] = values.var(axis=0, ddof=min(len(values) - 1, 1))
            if len(self.levels):
                quantiles[:, run] = np.quantile(values, self.levels, axis=0)
            exceeds = [values > threshold for threshold in self.thresholds]
            for row, marks in zip(above, exceeds):
                row[run] = np.where(served, marks.mean(axis=0), np.nan)
            if self.areas and exceeds and served.any():
                tile, cells = cells_of(self.areas.grid, points[run][served])
                self.areas.add(tile, cells, [each[:, served] for each in exceeds], progress)
        return Realizations(
            mean[0],
            variance[0],
            events=events,
            probabilities=above.T,
            values=kept.T,
            quantiles=quantiles.T,
        )


def lattice_variogram(fields: np.ndarray, axis: int) -> tuple[np.ndarray, np.ndarray]:
    """Lags in cells along axis 1 or 2, and each field's semivariances, without NaN cells."""
    fields = np.moveaxis(fields, axis, 1)
    lags = np.unique(np.geomspace(1, max(fields.shape[1] // 3, 1), 20).round().astype(int))
    result = np.empty((len(fields), len(lags)))
    for place, lag in enumerate(lags):
        squares = (fields[:, lag:] - fields[:, :-lag]) ** 2
        pairs = np.isfinite(squares).sum(axis=(1, 2))
        result[:, place] = np.nansum(squares, axis=(1, 2)) / np.where(pairs, 2 * pairs, np.nan)
    return lags, result

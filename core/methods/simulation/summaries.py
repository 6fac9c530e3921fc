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
from .slices import ONE_LAYER, Slices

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
    """The area above each threshold in each realization: of each zone, and lastly of the map.

    In depth it is that under which any of the `slices` exceeds, and there is a volume too. The last
    is then of the zones together, if there are any.
    """

    def __init__(
        self,
        grid: Grid,
        zones: Sequence[Sequence[Polygon]],
        thresholds: int,
        count: int,
        slices: Slices = ONE_LAYER,
    ) -> None:
        # The first row is for any slice, which on flat land is the only one.
        self.slices, rows = slices, 1 + len(slices) * (slices is not ONE_LAYER)
        require_few_areas(len(zones), thresholds * rows, count)
        self.grid, self._zones, self._lock = grid, zones, threading.Lock()
        outlines = [np.vstack([polygon[0] for polygon in zone]) for zone in zones]
        self._low = np.array([each.min(axis=0) for each in outlines]).reshape(-1, 2)
        self._high = np.array([each.max(axis=0) for each in outlines]).reshape(-1, 2)
        self._mapped = np.zeros(len(zones) + 1)
        self._above = np.zeros((len(zones) + 1, thresholds, count, rows))

    @property
    def mapped(self) -> np.ndarray:
        """The area of each zone that has simulated values."""
        return self._mapped * self.grid.cell_size**2

    @property
    def above(self) -> np.ndarray:
        """Shaped (zones + 1, thresholds, realizations)."""
        return self._above[..., 0] * self.grid.cell_size**2

    def volumes(self, metres_per_unit: float = 1.0) -> np.ndarray:
        """In cubic metres, shaped (zones + 1, thresholds, realizations, intervals)."""
        cell = (self.grid.cell_size * metres_per_unit) ** 2
        volumes = cell * self._above[..., 1:] @ self.slices.thickness
        volumes[self._mapped == 0] = np.nan
        return volumes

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
        """`exceeds` has each threshold's marks, by realization, `cells` of the tile and slice."""
        in_depth, together = self.slices is not ONE_LAYER, np.zeros(len(cells))
        if in_depth:
            exceeds = [np.dstack([each.any(axis=2), each]) for each in exceeds]

        def summed(zone: int, shares: np.ndarray) -> tuple[int, float, list[np.ndarray]]:
            touched = np.flatnonzero(shares)
            shares = np.rint(shares[touched] / _GRAIN) * _GRAIN
            return zone, shares.sum(), [shares @ each[:, touched] for each in exceeds]

        size = self.grid.cell_size
        corner = np.array(
            [self.grid.west + tile.column * size, self.grid.north - (tile.row + tile.rows) * size]
        )
        shape = tile.rows, tile.columns
        inside = (self._high > corner) & (self._low < corner + np.array(shape[::-1]) * size)
        sums = []
        for zone in np.flatnonzero(inside.all(axis=1)):
            progress.check()
            shares = coverage(self._zones[zone], corner, np.full(2, size), shape)[::-1].take(cells)
            sums.append(summed(zone, shares))
            together += shares
        if in_depth and self._zones:
            sums.append(summed(-1, np.minimum(together, 1)))
        else:
            sums.append((-1, len(cells), [each.sum(axis=1) for each in exceeds]))
        with self._lock:
            for zone, mapped, above in sums:
                self._mapped[zone] += mapped
                self._above[zone] += above


@dataclass(frozen=True, eq=False)
class Realizations(Prediction):
    """Their mean and variance, with some `values` and `quantiles`: a row a place and layer."""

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
        slices, layers = self.simulator.slices, len(self.simulator.slices.intervals)
        mean, variance, kept, quantiles, above = (np.empty((e, len(points), layers)) for e in sizes)
        pieces = self.simulator.pieces(points, support, progress, known) if len(points) else ()
        for run, sliced, befell in pieces:
            events += befell
            values = slices.means(sliced)
            served, kept[:, run] = np.isfinite(values[0]), values[: self.kept]
            mean[:, run] = values.mean(axis=0)
            variance[:, run] = values.var(axis=0, ddof=min(len(values) - 1, 1))
            if len(self.levels):
                quantiles[:, run] = np.quantile(values, self.levels, axis=0)
            for row, threshold in zip(above, self.thresholds):
                row[run] = np.where(served, (values > threshold).mean(axis=0), np.nan)
            if self.areas and self.thresholds and served.any():
                tile, cells = cells_of(self.areas.grid, points[run][served[:, 0]])
                exceeds = [(sliced > each)[:, served[:, 0]] for each in self.thresholds]
                self.areas.add(tile, cells, exceeds, progress)
        above, kept, quantiles = (e.reshape(len(e), mean.size).T for e in (above, kept, quantiles))
        return Realizations(
            mean.ravel(),
            variance.ravel(),
            events=events,
            probabilities=above,
            values=kept,
            quantiles=quantiles,
        )


def levels_for(probabilities: np.ndarray, count: int) -> np.ndarray:
    """For `np.quantile`: the truth is one more draw, below the k-th of n in k of n + 1 cases."""
    return ((probabilities * (count + 1) - 1) / max(count - 1, 1)).clip(0, 1)


def mean_and_limits(draws: np.ndarray, confidence: float) -> np.ndarray:
    """Along a new first axis, of realizations that run along the last."""
    levels = levels_for(0.5 + np.array([-1, 1]) * confidence / 200, draws.shape[-1])
    return np.array([draws.mean(axis=-1), *np.quantile(draws, levels, axis=-1)])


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

"""The variogram map and the variogram cloud."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..data.samples import Samples, seeded_subset
from ..runtime import SILENT, Note, Progress, tr
from ..space.grid import Grid
from ..space.segments import hidden
from .experimental import thin_samples
from .lags import Lags
from .pairs import Pairs, over_pairs

MOST_CLOUD_PAIRS = 20_000
_MOST_MAP_SAMPLES = 8000
_MOST_CLOUD_SAMPLES = 1000
_MOST_MAP_STEPS = 100


@dataclass(frozen=True, eq=False)
class VariogramMap:
    """Semivariance by the east and north components of the lag, on a grid centred on lag zero."""

    grid: Grid
    semivariance: np.ndarray
    pairs: np.ndarray
    notes: tuple[Note, ...]


@dataclass(frozen=True, eq=False)
class Cloud:
    """Half the squared difference of pairs; `first` and `second` are positions in the samples."""

    first: np.ndarray
    second: np.ndarray
    lag: np.ndarray
    azimuth: np.ndarray
    semivariance: np.ndarray
    notes: tuple[Note, ...]


def variogram_map(
    samples: Samples, lags: Lags, seed: int = 0, progress: Progress = SILENT
) -> VariogramMap:
    reach = lags.edges[-1]
    size = max(lags.width or reach / len(lags), reach / _MOST_MAP_STEPS)
    steps = max(int(reach / size + 1e-6), 1)
    side = 2 * steps + 1
    samples, notes = thin_samples(samples, _MOST_MAP_SAMPLES, seed)

    def visit(pairs: Pairs) -> np.ndarray:
        columns, rows = np.rint(pairs.east / size), np.rint(-pairs.north / size)
        inside = (np.abs(columns) <= steps) & (np.abs(rows) <= steps)
        if samples.barriers:
            inside &= ~pairs.hidden(samples.barriers)
        cells = ((rows + steps) * side + columns + steps)[inside].astype(np.intp)
        squares = pairs.difference(samples.values)[inside] ** 2
        return np.array([np.bincount(cells, terms, side * side) for terms in (None, squares)])

    sums = sum(over_pairs(samples.points, 1.5 * (steps + 0.5) * size, visit, progress))
    # A pair counts for its lag and for the opposite one.
    counts, squares = (sums + sums[:, ::-1]).reshape(2, side, side)
    semivariance = squares / (2 * np.where(counts > 0, counts, np.nan))
    counts[steps, steps] /= 2
    edge = (steps + 0.5) * size
    return VariogramMap(Grid(-edge, edge, size, side, side), semivariance, counts, notes)


def variogram_cloud(samples: Samples, lags: Lags, seed: int = 0) -> Cloud:
    chosen = seeded_subset(len(samples), _MOST_CLOUD_SAMPLES, seed)
    near = samples.take(chosen).tree.query_pairs(lags.edges[-1], output_type="ndarray")
    if samples.barriers:
        points = samples.points[chosen]
        near = near[~hidden(points, points, samples.barriers.segments)[tuple(near.T)]]
    near = near[np.lexsort(near.T)]
    first, second = chosen[near[seeded_subset(len(near), MOST_CLOUD_PAIRS, seed)]].T
    notes: tuple[Note, ...] = ()
    if len(first) < len(near) or len(chosen) < len(samples):
        text = tr("The variogram cloud shows {count} pairs, drawn at random with seed {seed}.")
        notes = (Note(text.format(count=len(first), seed=seed)),)
    east, north = (samples.points[second] - samples.points[first]).T
    halves = (samples.values[first] - samples.values[second]) ** 2 / 2
    return Cloud(
        first,
        second,
        np.hypot(east, north),
        np.degrees(np.arctan2(east, north)) % 180,
        halves,
        notes,
    )

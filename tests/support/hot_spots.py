"""Skewed sites of a known truth, sampled as consultants do: a grid, then around the worst finds.

A site is 200 × 150 m and 4 m deep. On a `lognormal` one the hot spots are the peaks of a random
field. On one with `spills` they are a few bodies in a mild background, which no model here has.
"""

from __future__ import annotations

import numpy as np

from soilkrige.core import Grid, Horizons, Samples

KINDS = ("lognormal", "spills")
GRID = Grid(0.0, 150.0, 2.5, 80, 60)
EDGES = np.array([0, 50, 100, 200, 300, 400])
INTERVALS = np.column_stack([EDGES[:-1], EDGES[1:]])
THRESHOLD = 400.0
# The site and its quarters, as west, south, east and north.
PLOTS = [(0, 0, 200, 150), *((x, y, x + 100, y + 75) for x in (0, 100) for y in (0, 75))]
RINGS = [[(w, s), (e, s), (e, n), (w, n)] for w, s, e, n in PLOTS]
_CELLS, _DEPTHS = GRID.centres(), np.arange(16) * 0.25 + 0.125
_INSIDE = np.array([((each[:2] < _CELLS) & (each[2:] > _CELLS)).all(axis=1) for each in PLOTS])


def _field(generator, across, down):
    """By cell and depth, with an exponential covariance of these ranges in metres."""
    steps = np.minimum(np.arange(160), 160 - np.arange(160)) * GRID.cell_size
    spectrum = np.fft.rfft2(np.exp(-np.hypot(*np.meshgrid(steps, steps)) / across)).real.clip(0)
    noise = np.fft.rfft2(generator.normal(size=(len(_DEPTHS), 160, 160)))
    flat = np.fft.irfft2(noise * np.sqrt(spectrum))[:, :60, :80].reshape(len(_DEPTHS), -1)
    return (np.linalg.cholesky(np.exp(-np.abs(_DEPTHS[:, None] - _DEPTHS) / down)) @ flat).T


class Site:
    """`truth` has the means of the `INTERVALS` in each cell. `holes` are the cells bored."""

    def __init__(self, kind, seed):
        random = np.random.default_rng([seed, KINDS.index(kind)])
        # One laboratory in five cannot detect the lowest values.
        self.limit = 15.0 * (seed % 5 == 4)
        field, rough = _field(random, 30, 1.5), random.normal(size=(len(_CELLS), len(_DEPTHS)))
        if kind == "lognormal":
            body = 150 * np.exp(1.2 * field - 0.35 * _DEPTHS)
        else:
            body = 60 * np.exp(0.6 * field - 0.35 * _DEPTHS)
            for _ in range(4):
                centre, radii = random.uniform((10, 10), (190, 140)), random.uniform(7, 16, 2)
                across = (((_CELLS - centre) / radii) ** 2).sum(axis=1)[:, None]
                down = ((_DEPTHS - random.uniform(0.3, 2.2)) / random.uniform(0.5, 1)) ** 2
                body += random.uniform(1000, 4000) * np.exp(0.4 * field - (across + down) / 2)
        body *= np.exp(0.4 * rough)
        self.truth = np.column_stack(
            [body[:, a // 25 : b // 25].mean(axis=1) for a, b in INTERVALS]
        )
        rows, columns = np.mgrid[5:60:10, 5:80:10].reshape(2, -1) + random.integers(-1, 2, (2, 48))
        self.holes = list(rows * 80 + columns)
        # Twice, four more holes are bored around each of the four worst so far.
        chased = []
        for _ in range(2):
            ranked = sorted(set(self.holes) - set(chased), key=lambda e: -self.truth[e].max())
            chased += ranked[:4]
            for hole in ranked[:4]:
                gaps = np.hypot(*(_CELLS - _CELLS[hole]).T)
                near = np.setdiff1d(np.flatnonzero((gaps > 5) & (gaps < 13)), self.holes)
                self.holes += list(random.choice(near, 4, replace=False))

    def samples(self, layers):
        """A row for each horizon in this slice of the intervals."""
        values = self.truth[self.holes, layers]
        # Holes are never quite on the centres of a map's cells.
        points, below = (
            _CELLS[self.holes].repeat(values.shape[1], axis=0) + 0.01,
            values < self.limit,
        )
        sides = -1 * below.ravel() if below.any() else None
        return Samples(points, values.clip(self.limit).ravel(), censoring=sides)

    def horizons(self):
        return Horizons.of(self.samples(slice(None)), *np.tile(INTERVALS, (len(self.holes), 1)).T)

    @property
    def volumes(self):
        """Of each of the `PLOTS`, in m³."""
        return GRID.cell_size**2 * _INSIDE @ (self.truth > THRESHOLD) @ np.diff(EDGES) / 100

    @property
    def means(self):
        """By plot and interval."""
        return _INSIDE @ self.truth / _INSIDE.sum(axis=1, keepdims=True)

"""Profiles of a known truth, which is not made by the model that kriges them.

On a land of 1 km², a topsoil of varying thickness lies over a subsoil with a bulge at a varying
depth. Horizons have random boundaries and are bulked, and the laboratory adds an error. Only a
quarter of the profiles go below a metre.
"""

from __future__ import annotations

import numpy as np

from soilkrige.core import Horizons, fit_depth, fit_kriging, harmonise
from soilkrige.core.data.samples import Samples
from support.calibration import square

INTERVALS = np.array([(0, 5), (5, 15), (15, 30), (30, 60), (60, 100), (100, 150)], dtype=float)
WITH_WHOLE = np.vstack([INTERVALS, (0, 150)])
KINDS = ("clay", "carbon", "lead")
_SLICES = np.arange(150) + 0.5
_RANGES = (250, 120, 180, 90, 300)
_LABORATORY = 0.03


class Land:
    def __init__(self, kind, seed, side=1000.0):
        self.kind, self.side, self.random = kind, side, np.random.default_rng(seed)
        # Sums of random waves, with exponential covariances.
        shape = (len(_RANGES), 200)
        lengths = np.sqrt(self.random.uniform(size=shape) ** -2 - 1) / np.c_[list(_RANGES)]
        angles, self._phases = self.random.uniform(0, 2 * np.pi, (2, *shape))
        self._waves = np.stack([lengths * np.cos(angles), lengths * np.sin(angles)], axis=1)

    def factors(self, points):
        """The five unit fields that shape the profiles, a row each."""
        return np.cos(points @ self._waves + self._phases[:, None]).sum(axis=2) / 10

    def curves(self, points):
        """A row for each place, by centimetre. Each call draws the nugget anew."""
        own = self.random.normal(size=(len(_RANGES), len(points)))
        whole, top, thickness, deep, bulge = (0.88 * self.factors(points) + 0.47 * own)[..., None]
        topsoil = np.exp(-((_SLICES / (25 * np.exp(0.25 * thickness))) ** 1.5))
        wiggles = self.random.normal(size=(len(points), 30)).repeat(5, axis=1)
        if self.kind == "carbon":
            level = np.log(2.5 + 22 * topsoil * np.exp(0.3 * top)) - _SLICES / 200
            return np.exp(level + 0.25 * whole + 0.35 * deep * _SLICES / 100 + 0.12 * wiggles)
        if self.kind == "lead":
            # Made ground with hot spots, whose lead has sunk more or less far into clean subsoil.
            spilt = 150 * np.exp(1.2 * whole - _SLICES / (25 * np.exp(0.4 * thickness)))
            return (15 * np.exp(0.3 * deep) + spilt) * np.exp(0.25 * wiggles)
        clay = 14 * np.exp(-(((_SLICES - 60 - 12 * bulge) / 35) ** 2)) - (8 - 2 * top) * topsoil
        return 32 + clay + (3 + _SLICES / 50) * whole + 3 * deep * _SLICES / 100 + 1.5 * wiggles

    def means(self, points, intervals=INTERVALS):
        curves = self.curves(points)
        return np.column_stack([curves[:, int(a) : int(b)].mean(axis=1) for a, b in intervals])

    def measured(self, values):
        return values * (1 + _LABORATORY * self.random.normal(size=np.shape(values)))

    def survey(self, count, deep_share=0.25):
        points, rows = self.random.uniform(0, self.side, (count, 2)), []
        for point, curve in zip(points, self.curves(points)):
            deep = self.random.uniform() < deep_share
            end = 150 if deep else int(self.random.uniform(45, 100))
            edges = np.cumsum(self.random.uniform(0.5, 1.5, 6) * [8, 14, 20, 28, 35, 40]).astype(
                int
            )
            edges = [0, *edges[edges < end - 8], end]
            rows += [(*point, a, b, curve[a:b].mean()) for a, b in zip(edges, edges[1:])]
        table = np.array(rows)
        return Horizons(table[:, :2], table[:, 2], table[:, 3], self.measured(table[:, 4]))


def whole_intervals(horizons, intervals):
    """The splines' means, and NaN where a profile reaches under four fifths of an interval."""
    found = harmonise(horizons, intervals)
    reached = np.nan_to_num(found.bottom - found.top) >= 0.8 * np.diff(intervals).T
    return found.points, np.where(reached, found.values, np.nan)


def layer_by_layer(horizons, intervals, targets, options=None):
    """The usual way: splines, and then an automatic map of each layer."""
    points, values = whole_intervals(horizons, intervals)
    layers = [Samples(points[np.isfinite(each)], each[np.isfinite(each)]) for each in values.T]
    return np.column_stack(
        [fit_kriging(each, options).predict(targets).estimate for each in layers]
    )


def calibrate(kind, seeds, profiles=120):
    """For each support, the bias and the coverage of 90 % limits in %, by interval."""
    steps = (np.arange(40) + 0.5) * 25
    nodes = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    centres = nodes.reshape(5, 8, 5, 8, 2).mean(axis=(1, 3)).reshape(-1, 2)
    halves = [square(each, 500) for each in [(250, 250), (750, 250), (250, 750), (750, 750)]]
    tally = {}
    for seed in seeds:
        land = Land(kind, seed)
        kriger, truth = fit_depth(land.survey(profiles)), land.means(nodes, WITH_WHOLE)
        chosen = land.random.choice(len(nodes), 200, replace=False)

        def over(count, truth=truth):
            parts = truth.reshape(count, 40 // count, count, 40 // count, -1)
            return parts.mean(axis=(1, 3)).reshape(count**2, -1)

        for support, found, true in (
            ("point", kriger.predict(nodes[chosen], WITH_WHOLE), land.measured(truth[chosen])),
            ("block", kriger.predict(centres, WITH_WHOLE, 200), over(5)),
            ("polygon", kriger.predict_polygons(halves, WITH_WHOLE), over(2)),
        ):
            for number, (each, own) in enumerate(zip(found, true.T)):
                lower, upper = each.limits()
                inside = np.mean((lower <= own) & (own <= upper))
                sums = tally.setdefault(support, np.zeros((3, len(WITH_WHOLE))))
                sums[:, number] += each.estimate.mean(), own.mean(), inside / len(seeds)
    return {name: (100 * (a / b - 1), 100 * inside) for name, (a, b, inside) in tally.items()}

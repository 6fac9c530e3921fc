"""Farms and zoned fields of a known truth.

A parcel is 320 m square and known on 10 m cells. It has its own mean, and its own draw of a field
with an exponential covariance and a nugget.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter

from soilkrige.core import (
    Barriers,
    Grid,
    InputError,
    Samples,
    Table,
    find_zones,
    fit_kriging,
    fit_parcels,
)
from support.calibration import GRID, square, unit_field

SIDE, CELLS = 320.0, 32
_CENTRES = Grid.covering((0, 0, SIDE, SIDE), SIDE / CELLS).centres()
KINDS = ("alike", "unlike", "lognormal")


@dataclass
class SimulatedFarm:
    """'unlike' parcels differ in range (30 to 200 m), nugget (5 to 50 %) and sill (fourfold)."""

    corners: np.ndarray
    truth: np.ndarray
    samples: Samples
    parcels: np.ndarray

    @classmethod
    def of(cls, sizes, kind="alike", seed=0, sites_seed=None):
        generator = np.random.default_rng(seed)
        sites = np.random.default_rng([seed if sites_seed is None else sites_seed, 1])
        corners = SIDE * np.column_stack(np.divmod(np.arange(len(sizes)), 5))
        truth, points, values = [], [], []
        for corner, size in zip(corners, sizes):
            reach, nugget, deviation = 80.0, 0.2, 1.0
            if kind == "unlike":
                reach, nugget, deviation = np.exp(
                    generator.uniform(*np.log([(30, 0.05, 0.7), (200, 0.5, 1.4)]))
                )
            field = np.sqrt(1 - nugget) * unit_field(generator, reach)[:CELLS, :CELLS].ravel()
            field += np.sqrt(nugget) * generator.normal(size=field.size)
            field = generator.normal() + deviation * field
            truth.append(np.exp(3 + 0.6 * field) if kind == "lognormal" else 20 + 2 * field)
            cells = sites.permutation(field.size)[:size]
            points.append(corner + _CENTRES[cells])
            values.append(truth[-1][cells])
        samples = Samples(np.vstack(points), np.concatenate(values))
        return cls(corners, np.array(truth), samples, np.repeat(np.arange(len(sizes)), sizes))

    def pooled(self):
        return fit_parcels(self.samples, self.parcels).krigers

    def alone(self):
        numbers = range(len(self.corners))
        return {each: fit_kriging(self.samples.take(self.parcels == each)) for each in numbers}

    def scores(self, krigers):
        """A row a parcel: the map's squared error and coverage; the mean's relative error and
        coverage. Limits are at 90 %, and sampled cells are left out.
        """
        rows = []
        for number, kriger in krigers.items():
            corner, truth = self.corners[number], self.truth[number]
            cells = kriger.predict(corner + _CENTRES[::3])
            mean = kriger.predict_polygons([square(corner + SIDE / 2, SIDE)])
            free = cells.variance > 1e-9
            rows.append(
                [
                    np.mean((cells.estimate - truth[::3])[free] ** 2),
                    covered(cells, truth[::3])[free].mean(),
                    (mean.estimate[0] - truth.mean()) / (truth.mean() or self.truth.mean()),
                    covered(mean, truth.mean())[0],
                ]
            )
        return np.array(rows)


def covered(prediction, truth):
    lower, upper = prediction.limits(90)
    return (lower <= truth) & (truth <= upper)


def zoned_field(count, seed, noise=0.25):
    """The true zones, and two maps in which neighbouring zones are at least 1 apart."""
    generator = np.random.default_rng(seed)
    field = unit_field(generator, 400.0)
    field = gaussian_filter(field, 6)
    zones = np.searchsorted(np.quantile(field, np.arange(1, count) / count), field)
    levels = np.array([np.arange(count), generator.permutation(count)])
    errors = [0.5 * unit_field(generator, 40.0) + generator.normal(size=field.shape) for _ in "ab"]
    return zones + 1, levels[:, zones] + noise * np.array(errors)


def kriged_zones(seed, sites, nugget, count):
    """The zones of a map kriged with a fitted model, and their true means; None if it is flat."""
    generator = np.random.default_rng(seed)
    truth = np.sqrt(1 - nugget) * unit_field(generator)
    truth += np.sqrt(nugget) * generator.normal(size=truth.shape)
    cells = generator.permutation(GRID.cells)[:sites]
    # Off the cells' centres, as real samples are.
    points = GRID.centres()[cells] + generator.uniform(-2, 2, (sites, 2))
    found = fit_kriging(Samples(points, truth.ravel()[cells])).predict(GRID.centres())
    estimate, variance = (each.reshape(truth.shape) for each in (found.estimate, found.variance))
    try:
        zones = find_zones([estimate], count, variances=[variance])
    except InputError:
        return None
    return zones, np.array([truth[zones.classes == n + 1].mean() for n in range(zones.count)])


def logged_track(seed, passes=16, length=80):
    """Readings 2 m apart in passes 8 m apart, and the fault planted in each, if any."""
    generator = np.random.default_rng(seed)
    along = np.arange(length) * 2.0
    points = np.vstack(
        [np.c_[along[:: (-1) ** row], np.full(length, 8.0 * row)] for row in range(passes)]
    )
    points += generator.normal(0, 0.1, points.shape)
    field = unit_field(generator, 300.0)[
        (points[:, 1] / 2).astype(int), (points[:, 0] / 2).astype(int)
    ]
    values = 8 + field + generator.normal(0, 0.2, len(points))
    faults = np.full(len(points), "", dtype=object)
    places = generator.permutation(np.arange(5, len(points) - 5, 12))
    values[places[:8]] += generator.choice([-3, 3], 8)
    values[places[8:12]] = 30
    faults[places[:12]] = "outlier"
    copies = np.ones(len(points), dtype=int)
    copies[places[12:17]], copies[places[17:27]] = 11, 2
    rows = np.repeat(np.arange(len(points)), copies)
    points, values, faults = points[rows], values[rows], faults[rows]
    added = np.r_[False, np.diff(rows) == 0]
    standing = added & (copies[rows] > 2)
    faults[added], faults[standing] = "repeated position", "stop"
    points[standing] += generator.normal(0, 0.15, (standing.sum(), 2))
    values[standing] *= generator.uniform(0, 1, standing.sum())
    return Samples(points, values), faults.astype(str)


def terrain(points):
    """A covariate that varies within parcels and between them."""
    x, y = np.transpose(points)
    return (np.sin(x / 23) * np.cos(y / 31) + np.sin(x / 170 + y / 260))[:, None]


def _soil_unit(points):
    return ((points // 110).sum(axis=1) % 2)[:, None]


def _with_table(farm, known, effect, classes=False):
    farm.truth += effect * np.array([known(each + _CENTRES)[:, 0] for each in farm.corners])
    rows = known(farm.samples.points)
    blind = farm.samples.with_values(farm.samples.values + effect * rows[:, 0])
    return blind, replace(blind, table=Table(("c",), rows, (classes,))), {"covariates": known}


def _non_detects(farm, _):
    farm.truth, values = np.exp(farm.truth / 3 - 6), np.exp(farm.samples.values / 3 - 6)
    limit = np.quantile(values, 0.4)
    told = Samples(farm.samples.points, values.clip(limit), censoring=-1 * (values < limit))
    return told.with_values(told.substituted), told, {}


def _bounds(farm, _, share=0.2):
    level = np.quantile(farm.samples.values, share) - 0.3 * (not share)
    farm.truth = (farm.truth - level).clip(0)
    samples = farm.samples.with_values((farm.samples.values - level).clip(0))
    return samples, samples, {"minimum": 0, "maximum": 100}


def _barriers(farm, _):
    """A ditch runs through the last column of parcels, and the land east of it is richer."""
    points, ditch = farm.samples.points, farm.corners[:, 0].max() + SIDE / 2
    farm.truth += 6 * (farm.corners[:, :1] + _CENTRES[:, 0] > ditch)
    blind = farm.samples.with_values(farm.samples.values + 6 * (points[:, 0] > ditch))
    lines = [[(ditch, -1e4), (ditch, 1e4)]]
    return blind, replace(blind, barriers=Barriers(points, lines)), {}


def _errors(farm, generator):
    errors = 9.0 * (np.arange(len(farm.samples)) % 3 == 0)
    blind = farm.samples.with_values(generator.normal(farm.samples.values, np.sqrt(errors)))
    return blind, replace(blind, errors=errors), {}


def _bulked(farm, _):
    """Nine of a parcel's sixteen squares of 80 m are bulked, beside the samples at points."""
    squares = [(40 + 80 * (n // 4), 40 + 80 * (n % 4)) for n in (0, 1, 3, 5, 6, 8, 11, 13, 14)]
    inside = np.array([(np.abs(_CENTRES - each) < 40).all(axis=1) for each in squares])
    areas = [square(corner + each, 80) for corner in farm.corners for each in squares]
    values = np.r_[farm.samples.values, (farm.truth @ inside.T / 64).ravel()]
    farm.parcels = np.r_[farm.parcels, np.repeat(np.arange(len(farm.corners)), len(squares))]
    told = Samples.bulked([*farm.samples.points, *areas], values)
    return replace(told, supports=None), told, {}


# Each changes a farm's truth, and gives its samples without and with the knowledge, and arguments.
KNOWLEDGE = {
    "covariates": lambda farm, _: _with_table(farm, terrain, 2.0),
    "useless covariates": lambda farm, _: _with_table(farm, terrain, 0.0),
    "soil map": lambda farm, _: _with_table(farm, _soil_unit, 3.0, True),
    "non-detects": _non_detects,
    "zeros on a bound": _bounds,
    "mostly zeros": lambda farm, generator: _bounds(farm, generator, 0.7),
    "near a bound": lambda farm, generator: _bounds(farm, generator, 0),
    "barriers": _barriers,
    "errors": _errors,
    "bulked": _bulked,
}


def with_knowledge(kind, seeds, sizes=(20,) * 8):
    """The RMSE with the knowledge over that without; then the means of `scores` with it."""
    blind, told = [], []
    for seed in seeds:
        farm = SimulatedFarm.of(sizes, seed=seed)
        plain, samples, arguments = KNOWLEDGE[kind](farm, np.random.default_rng(seed))
        blind.append(farm.scores(fit_parcels(plain, farm.parcels).krigers))
        told.append(farm.scores(fit_parcels(samples, farm.parcels, **arguments).krigers))
    blind, told = np.vstack(blind).mean(axis=0), np.vstack(told).mean(axis=0)
    return np.sqrt(told[0] / blind[0]), *told[1:]

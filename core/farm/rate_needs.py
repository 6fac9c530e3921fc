"""What a parcel needs: a rule's expectation under its maps' errors, and limits of the total."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree
from scipy.special import ndtri

from ..data.samples import seeded_subset
from ..model.kriging_model import KrigingModel
from ..runtime import InputError, Progress, figure, slices, tr
from ..space.grid import Grid, bounds_around
from ..space.polygons import as_polygons, coverage, polygon_area
from .rate_errors import Possible, apparent_transform, error_factors, kriging_errors
from .zone_errors import find_dips

# Takes an array for each map, and gives one of the same shape, with NaN where it has no rate.
Rule = Callable[..., Any]

# A Korobov lattice: each map takes each of so many equally likely values once.
_STRATA, _GENERATOR = 127, 35
_DRAWS = 1000
_NODES_A_SAMPLE, _FEWEST_NODES, _MOST_NODES = 8, 200, 1200
_MOST_KEPT, _CELLS_A_BATCH = 2000, 1000


@dataclass(frozen=True, eq=False)
class ParcelMaps:
    """A parcel and its maps, for `prescribe_rates`.

    grid: the `Grid` of all the maps.
    estimates: a raster of its shape for each map, NaN where there is no value.
    variances: the same of the maps' errors, or None for a map without; by default all are without.
    area: the parcel, as a ring, a polygon or a list of polygons; default None, the whole grid.
    places: for each map the rows of x and y of its samples, or None; by default none are known.
    models: for each map its `KrigingModel`, or None; by default none are known. With `places` it
        gives the errors their skew and their correlation.
    reliable: whether the maps' patterns are to be followed; default True. If not, it gets one rate.

    >>> ParcelMaps(Grid.covering((0, 0, 200, 100), 100), [np.array([[5.5, 6.0]])]).size
    20000.0
    """

    grid: Grid
    estimates: Sequence[np.ndarray]
    variances: Sequence[np.ndarray | None] = ()
    area: Any = None
    places: Sequence[np.ndarray | None] = ()
    models: Sequence[KrigingModel | None] = ()
    reliable: bool = True

    def __post_init__(self) -> None:
        count, shape = len(self.estimates), (self.grid.rows, self.grid.columns)
        for name in ("variances", "places", "models"):
            vars(self)[name] = list(getattr(self, name)) or [None] * count
        rasters = [each for each in (*self.estimates, *self.variances) if each is not None]
        lengths = {len(self.variances), len(self.places), len(self.models)}
        if not count or lengths != {count} or any(np.shape(each) != shape for each in rasters):
            raise InputError(
                tr("The maps do not match their grid, or each other."),
                tr("Give rasters of the grid's rows and columns, and one entry for each map."),
            )
        west, south, east, north = self.grid.bounds
        whole = [(west, south), (east, south), (east, north), (west, north)]
        vars(self)["area"] = as_polygons(whole if self.area is None else self.area)

    @cached_property
    def size(self) -> float:
        """The parcel's area, in square units of distance."""
        return sum(map(polygon_area, self.area))

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        return bounds_around(np.vstack([polygon[0] for polygon in self.area]))

    def covered(self, grid: Grid) -> np.ndarray:
        """The parcel's area in each cell of any `grid`."""
        corner, steps = np.array(grid.bounds[:2]), np.full(2, grid.cell_size)
        shares = coverage(self.area, corner, steps, (grid.rows, grid.columns))
        return shares[::-1] * grid.cell_size**2


class Soil:
    """What is known of a parcel, at the cells that have a value in every map."""

    def __init__(self, maps: ParcelMaps) -> None:
        self.maps, cover = maps, maps.covered(maps.grid)
        self.known = (cover > 0) & np.isfinite(maps.estimates).all(axis=0)
        self.points = maps.grid.centres()[self.known.ravel()]
        self.estimates = [np.asarray(each, float)[self.known] for each in maps.estimates]
        self.variances = [_filled(each, self.known) for each in maps.variances]
        self.weights = np.zeros(0)
        if self.known.any():
            # A map ends at the last cell centre, so the rim beyond it takes its values.
            gaps, nearest = ndimage.distance_transform_edt(~self.known, return_indices=True)
            self.nearest = (np.cumsum(self.known).reshape(cover.shape) - 1)[tuple(nearest)]
            self.cover = np.where(gaps < 2.5, cover, 0.0)
            self.weights = np.bincount(self.nearest.ravel(), self.cover.ravel())

    @cached_property
    def possible(self) -> list[Possible]:
        return [
            Possible.of(mean, var, model.transform if model else apparent_transform(mean, var))
            for model, mean, var in zip(self.maps.models, self.estimates, self.variances)
        ]

    @cached_property
    def sites(self) -> list[np.ndarray]:
        """Each map's samples in the parcel, as the numbers of their cells."""
        tree, near = cKDTree(self.points), 1.5 * self.maps.grid.cell_size
        found = []
        for places in self.maps.places:
            gaps, cells = tree.query(np.reshape([] if places is None else places, (-1, 2)))
            found.append(np.unique(cells[gaps <= near]))
        return found

    def differences(self) -> np.ndarray:
        """A row for each map: from each sample to the next, NaN unless it was made from both."""
        cells = np.unique(np.concatenate(self.sites))
        if len(cells) < 2:
            return np.zeros((len(self.estimates), 0))
        others = cells[cKDTree(self.points[cells]).query(self.points[cells], 2)[1][:, 1]]
        rows = []
        for each, own in zip(self.possible, self.sites):
            steps = each.score[cells] - each.score[others]
            rows.append(np.where(np.isin(cells, own) & np.isin(others, own), steps, np.nan))
        return np.array(rows)

    def nodes(self) -> tuple[np.ndarray, np.ndarray]:
        """Evenly spread cells, and the area that each stands for."""
        wanted = np.clip(_NODES_A_SAMPLE * max(map(len, self.sites)), _FEWEST_NODES, _MOST_NODES)
        side = max(math.sqrt(len(self.points) / wanted), 1)
        rows, columns = (np.array(np.nonzero(self.known)) / side).astype(int)
        groups = np.unique(rows * self.known.shape[1] + columns, return_inverse=True)[1]
        areas = np.bincount(groups, self.weights)
        centres = [np.bincount(groups, self.weights * each) / areas for each in self.points.T]
        return cKDTree(self.points).query(np.transpose(centres))[1], areas

    def factors(self, number: int, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of one map's errors at the nodes: see `error_factors`."""
        model, places = self.maps.models[number], self.maps.places[number]
        if model and places is not None and len(places):
            errors = kriging_errors(self.points[nodes], np.asarray(places, float), model.variogram)
            return error_factors(self.possible[number].deviation[nodes], *errors)
        # As for zones: a mean has the variance of a cell over the number of samples, at most.
        variance = np.full(self.known.shape, np.nan)
        variance[self.known] = self.possible[number].deviation ** 2
        dips = len(find_dips(variance)) if np.ptp(self.variances[number]) else 0
        share = 1 / max(len(self.sites[number]) or dips, 1)
        count = len(nodes)
        return np.full((count, count), math.sqrt(share / count)), np.full(count, (1 - share) ** 0.5)


def _filled(variance: np.ndarray | None, known: np.ndarray) -> np.ndarray:
    """A cell without a variance gets the greatest."""
    cells = np.zeros(known.sum()) if variance is None else np.asarray(variance, float)[known]
    found = np.isfinite(cells)
    return np.where(found, cells, cells[found].max(initial=0)).clip(0)


@dataclass(frozen=True, eq=False)
class Need:
    """All are rates. `lower` and `upper` are limits of the `mean`, and NaN without errors."""

    # The expectation at each known cell.
    cells: np.ndarray
    mean: float
    lower: float
    upper: float
    # The mean of the rule at the estimates, and the rule at the parcel's means.
    plain: float
    bulked: float
    # The numbers of some cells, and a row of equally likely needs for each.
    kept: np.ndarray
    outcomes: np.ndarray
    negative: bool


def expect_need(
    soil: Soil, rule: Rule, correlation: np.ndarray, confidence: float, progress: Progress
) -> Need:
    plain = _rates(rule, soil.estimates)
    if np.isnan(plain).any():
        texts = (figure(each[np.isnan(plain)][0]) for each in soil.estimates)
        raise InputError(
            tr("The rule gives no rate where its maps have: {values}.").format(
                values="; ".join(texts)
            ),
            tr("Check the maps' units, and let the classes or the cases cover all their values."),
        )
    weights, mixing = soil.weights / soil.weights.sum(), np.linalg.cholesky(correlation)
    uncertain = any(each.any() for each in soil.variances)
    deviates = mixing @ _lattice(len(mixing)) if uncertain else np.zeros((len(mixing), 1))
    kept = np.sort(seeded_subset(len(plain), _MOST_KEPT))
    cells, outcomes = np.zeros(len(plain)), []
    for run in progress.part(0.7).each(slices(len(plain), _CELLS_A_BATCH)):
        values = [each.values(run, row) for each, row in zip(soil.possible, deviates)]
        for each, estimate, possible in zip(values, soil.estimates, soil.possible):
            # So few values miss the far tail of a skewed error.
            each += (estimate[run] - each.mean(axis=1))[:, None]
            each[:] = possible.transform.inside(each)
        needs = _needs(rule, values, [each[run] for each in soil.estimates])
        cells[run] = needs.mean(axis=1)
        outcomes.append(needs[kept[(kept >= run.start) & (kept < run.stop)] - run.start])
    mean, limits = float(cells @ weights), np.full(2, np.nan)
    if uncertain:
        means = _simulated_means(soil, rule, mixing)
        ends = np.quantile(means, 0.5 + np.array([-0.5, 0.5]) * confidence / 100)
        # The nodes give the spread, and all the cells the level.
        limits = ends * (mean / means.mean()) if means.any() else np.array([0, mean])
    progress.update(1)
    bulked = _rates(rule, [np.array([each @ weights]) for each in soil.estimates])[0]
    return Need(
        cells,
        mean,
        lower=float(limits[0]),
        upper=float(limits[1]),
        plain=float(plain.clip(0) @ weights),
        bulked=mean if np.isnan(bulked) else max(float(bulked), 0.0),
        kept=kept,
        outcomes=np.vstack(outcomes).astype(np.float32),
        negative=bool((plain < 0).any()),
    )


def _simulated_means(soil: Soil, rule: Rule, mixing: np.ndarray) -> np.ndarray:
    """The parcel's mean need, in each of many soils that the maps allow."""
    (nodes, areas), generator = soil.nodes(), np.random.default_rng(0)
    shared, own = (
        np.tensordot(mixing, generator.normal(size=(len(mixing), len(nodes), _DRAWS // 2)), 1)
        for _ in range(2)
    )
    for number in range(len(mixing)):
        matrix, vector = soil.factors(number, nodes)
        shared[number], own[number] = matrix @ shared[number], vector[:, None] * own[number]

    def means(deviates: np.ndarray) -> np.ndarray:
        values = [each.values(nodes, rows) for each, rows in zip(soil.possible, deviates)]
        return areas @ _needs(rule, values, [each[nodes] for each in soil.estimates]) / areas.sum()

    # The nugget cancels over a parcel. Over so few nodes it must be made to, by taking both signs.
    return np.concatenate(
        [(means(each + own) + means(each - own)) / 2 for each in (shared, -shared)]
    )


def _lattice(count: int) -> np.ndarray:
    """A row of normal deviates for each map: of mean 0 and variance 1, and uncorrelated."""
    density = np.exp(-(ndtri(np.linspace(0, 1, _STRATA + 1)) ** 2) / 2)
    steps = np.arange(_STRATA) - _STRATA // 2
    turns = [pow(_GENERATOR, each, _STRATA) for each in range(count)]
    rows = -np.diff(density)[(np.outer(turns, steps) + _STRATA // 2) % _STRATA]
    return np.linalg.solve(np.linalg.cholesky(rows @ rows.T / _STRATA), rows)


def _rates(rule: Rule, values: Sequence[np.ndarray]) -> np.ndarray:
    with np.errstate(all="ignore"):
        rates = np.broadcast_to(np.asarray(rule(*values), float), values[0].shape)
    return np.where(np.isfinite(rates), rates, np.nan)


def _needs(rule: Rule, values: Sequence[np.ndarray], estimates: Sequence[np.ndarray]) -> np.ndarray:
    """An error that leads out of the rule's domain, as to a negative content, is drawn back in."""
    needs = _rates(rule, values)
    for share in (0.75, 0.5, 0.25, 0.0):
        lost = np.nonzero(np.isnan(needs))
        if not len(lost[0]):
            break
        nearer = [share * v[lost] + (1 - share) * e[lost[0]] for v, e in zip(values, estimates)]
        needs[lost] = _rates(rule, nearer)
    return needs.clip(0)

"""Sample sites with their values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ..runtime import InputError, figure, tr, translatable
from ..space.barriers import Barriers
from ..space.bulks import Bulks
from ..space.grid import Bounds, bounds_around
from ..space.places import Places
from .censoring import ABOVE, BELOW, as_censoring, halved, merged_limits, spread_out
from .observations import Observations
from .table import Table, as_rows

FEWEST_SITES = 3
_LEAVE_OUT = translatable("Leave them out, or use a method that takes them, such as kriging.")
_OF_THE_SITES = {"tree", "spacing", "strays", "bounds", "diagonal", "on_one_line"}
# Each optional field of `Samples`: its name in a refusal, and the remedy.
_KNOWLEDGE = {
    "errors": (translatable("measurement errors"), _LEAVE_OUT),
    "covariates": (translatable("covariates"), _LEAVE_OUT),
    "table": (translatable("a table of covariates"), _LEAVE_OUT),
    "barriers": (translatable("barriers"), _LEAVE_OUT),
    "censoring": (
        translatable("censored samples"),
        translatable("Give samples.with_values(samples.substituted), or use fit_kriging."),
    ),
    "supports": (
        translatable("bulked samples"),
        translatable("Krige or simulate instead, or give the centroids as points."),
    ),
}


def as_points(points: Any, dimensions: int | None = None) -> np.ndarray:
    """Check coordinates at the boundary: finite numbers, in two columns or more."""
    array = np.asarray(points, dtype=float)
    shaped = array.ndim == 2 and array.shape[1] == (dimensions or max(array.shape[1], 2))
    if not shaped or not np.isfinite(array).all():
        raise InputError(
            tr("The coordinates are not rows of {count} finite numbers.").format(
                count=dimensions or 2
            ),
            tr("Give an array with one row a point and the columns x, y and any further axes."),
        )
    return array


def seeded_subset(count: int, most: int, seed: int = 0) -> np.ndarray:
    """Ascending indices of at most `most` of `count` items, the same on every run."""
    if count <= most:
        return np.arange(count)
    return np.sort(np.random.default_rng(seed).choice(count, most, replace=False))


@dataclass(frozen=True, eq=False)
class Samples:
    """What was measured, and where: the input of every method.

    points: a row for each sample of x, y and any further axes, all in one unit of distance
    values: in the units of the field
    errors: measurement-error variances, in those units squared; default None, for exact values
    covariates: a column for each variable of a linear external drift; default None
    ids: the samples' names in messages; by default their positions
    table: in place of `covariates`, a `Table` from which a mean is learnt; default None
    censoring: −1 where the truth lies below the value, which is then a detection limit, 1 where it
        lies above, and 0 for a measurement; default None
    barriers: `Barriers` that stop the correlation across them; default None
    supports: the land over which each was bulked, as `Samples.bulked` sets it; default None

    A function that cannot use one of these refuses it by name.

    >>> lead = Samples([(0, 0), (50, 0), (0, 80)], [31, 20, 55], censoring=[0, -1, 0])
    >>> len(lead), lead.substituted
    (3, array([31., 10., 55.]))
    """

    points: np.ndarray
    values: np.ndarray
    errors: np.ndarray | None = None
    covariates: np.ndarray | None = None
    ids: np.ndarray = None  # type: ignore[assignment, unused-ignore]
    table: Table | None = None
    censoring: np.ndarray | None = None
    barriers: Barriers | None = None
    supports: Bulks | None = None

    @classmethod
    def bulked(cls, supports: Sequence[Any], values: Any, errors: Any = None) -> Samples:
        """Samples that are means over areas, with or without others at points.

        supports: for each sample a ring of (x, y), a list of polygons, or a point (x, y); at most
            4,000 different ones
        values: the means, in the units of the field
        errors: their error variances, such as that within a zone over its cores; default None

        >>> Samples.bulked([[(0, 0), (40, 0), (40, 20), (0, 20)], (90, 5)], [6.1, 5.4]).points
        array([[20., 10.],
               [90.,  5.]])
        """
        bulks = Bulks.of(supports)
        return cls(bulks.centres, values, errors, supports=bulks)

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", as_points(self.points))
        count = len(self.points)
        ids = np.arange(count) if self.ids is None else np.asarray(self.ids)
        object.__setattr__(self, "ids", ids)
        for name, dimensions in (("values", 1), ("errors", 1), ("covariates", 2)):
            if getattr(self, name) is None:
                continue
            array = np.asarray(getattr(self, name), dtype=float)
            if dimensions == 2 and array.ndim == 1:
                array = array[:, None]
            if array.ndim != dimensions or len(array) != count or not np.isfinite(array).all():
                raise InputError(
                    tr("'{name}' does not hold a finite number for each point.").format(name=name),
                    tr("Leave out the samples with missing values."),
                )
            object.__setattr__(self, name, array)
        object.__setattr__(self, "censoring", as_censoring(self.censoring, count))
        if self.supports and not self.supports.bulked.any():
            object.__setattr__(self, "supports", None)
        if self.table is not None:
            as_rows(self.table.rows, count, len(self.table.names))
            if self.covariates is not None:
                raise InputError(
                    tr("The samples have both covariates and a table of them."),
                    tr("Give one: covariates for a linear drift, or a table to learn from."),
                )
        if self.errors is not None and (self.errors < 0).any():
            raise InputError(
                tr("A measurement-error variance is negative."),
                tr("Give the squared standard error of each measurement."),
            )

    def __len__(self) -> int:
        return len(self.points)

    def take(self, selection: np.ndarray) -> Samples:
        """The samples picked by `selection`, an index array or a Boolean mask."""
        picked = {
            name: column[selection] if isinstance(column, np.ndarray) else column.take(selection)
            for name in (each.name for each in fields(self))
            if isinstance(column := getattr(self, name), (np.ndarray, Table, Bulks))
        }
        return replace(self, **picked)

    @property
    def known(self) -> np.ndarray | None:
        """The covariates at the samples, of either kind."""
        return self.table.rows if self.table else self.covariates

    @property
    def sides(self) -> np.ndarray:
        """`censoring`, with zeros for None."""
        return np.zeros(len(self), np.int8) if self.censoring is None else self.censoring

    @property
    def substituted(self) -> np.ndarray:
        """The values, with half the limit for each non-detect."""
        return halved(self.values, self.censoring)

    @cached_property
    def histogram(self) -> np.ndarray:
        """The values, with the limits spread out as the unseen ones may be, though not where."""
        return spread_out(self.values, self.censoring)

    def with_values(self, values: np.ndarray, errors: np.ndarray | None = None) -> Samples:
        """Other `values` at the same sites, which count as measured, never as limits.

        `errors` are their error variances; by default they stay as they are.
        """
        errors = self.errors if errors is None else errors
        other = replace(self, values=values, errors=errors, censoring=None)
        # A fit makes many such copies, and a tree for each would fill the memory.
        vars(other).update({name: vars(self)[name] for name in _OF_THE_SITES & vars(self).keys()})
        return other

    @cached_property
    def observations(self) -> Observations:
        """With each limit as an interval."""
        low = high = self.values
        if self.censoring is not None:
            low, high = (np.where(self.sides == e, e * np.inf, low) for e in (BELOW, ABOVE))
        noise = np.zeros(len(self)) if self.errors is None else self.errors
        return Observations(
            Places(tuple(self.points.T)), low, high, noise, self.supports, self.barriers
        )

    def read_as(self, observed: Observations) -> Samples:
        """With the values and the noise of as many of the first observations, as measurements."""
        values, noise = observed.values[: len(self)], observed.noise[: len(self)]
        return self.with_values(values, noise if noise.any() else None)

    @cached_property
    def tree(self) -> cKDTree:
        return cKDTree(self.points)

    @cached_property
    def site_numbers(self) -> np.ndarray:
        """Sites run from west to east; samples a ten-millionth of the survey apart share one."""
        order = _west_to_east(self.points)
        ordered = self.points[order]
        new = np.r_[True, (ordered[1:] != ordered[:-1]).any(axis=1)]
        numbers = np.cumsum(new) - 1
        tolerance = max(1e-7 * self.diagonal, coincidence_tolerance(ordered))
        distinct = ordered[new]
        # Only those that are close in x can be close at all.
        near = np.flatnonzero(_both_sides(np.diff(distinct[:, 0]) <= 2 * tolerance))
        tree = cKDTree(distinct[near], balanced_tree=False)
        close = near[tree.query_pairs(tolerance, output_type="ndarray")]
        if len(close):
            graph = coo_matrix((np.ones(len(close), bool), tuple(close.T)), (len(distinct),) * 2)
            numbers = connected_components(graph, directed=False)[1][numbers]
        sites = np.empty(len(self), dtype=np.intp)
        sites[order] = numbers
        if self.supports:
            # A core in the middle of a zone, or a plot in the middle of a field, is another site.
            spreads = np.square(self.supports.coarse[:, :2]) * self.supports.coarse[:, 2:]
            sizes = np.column_stack([self.supports.sizes, spreads.sum(axis=2)])
            keys = np.column_stack([sites, np.round(np.log(sizes.clip(1e-300)), 2)])
            sites = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
        return sites

    @cached_property
    def spacing(self) -> float:
        """The median distance to the nearest other site."""
        probes = self.points[seeded_subset(len(self), 20_000)]
        distances = self.tree.query(probes, 2)[0][:, 1]
        distances = distances[(distances > 0) & np.isfinite(distances)]
        return float(np.median(distances)) if len(distances) else 1.0

    @cached_property
    def usual_distance(self) -> float:
        """The median distance to a site from places between two sites, which lie in the survey."""
        probes, generator = self.points[seeded_subset(len(self), 2000)], np.random.default_rng(0)
        steps = (generator.permutation(probes) - probes) * generator.uniform(
            0.2, 0.8, (len(probes), 1)
        )
        return float(np.median(self.tree.query(probes + steps)[0]))

    @cached_property
    def strays(self) -> np.ndarray:
        """Marks the few sites, such as a GPS fix at (0, 0), that lie far from the survey."""
        distances = np.linalg.norm(self.points - np.median(self.points, axis=0), axis=1)
        rank = max(len(self) - 1 - max(1, len(self) // 20), 0)
        bulk = np.partition(distances, rank)[rank]
        return distances > 20 * bulk if bulk > 0 and len(self) > 4 else np.zeros(len(self), bool)

    @cached_property
    def bounds(self) -> Bounds:
        """West, south, east and north of the survey, without its strays."""
        if self.supports:
            return bounds_around(self.supports.take(~self.strays).corners)
        return bounds_around(self.points[~self.strays, :2])

    @cached_property
    def diagonal(self) -> float:
        return float(np.hypot.reduce([np.ptp(axis[~self.strays]) for axis in self.points.T]))

    @cached_property
    def on_one_line(self) -> bool:
        bulk = self.points[~self.strays]
        spread = np.linalg.svd(bulk - bulk.mean(axis=0), compute_uv=False)
        return len(spread) < 2 or bool(spread[1] <= 0.01 * spread[0])


def _both_sides(gaps: np.ndarray) -> np.ndarray:
    """Marks the items before and after each marked gap."""
    return np.r_[gaps, False] | np.r_[False, gaps]


def _west_to_east(points: np.ndarray) -> np.ndarray:
    """The order of `np.lexsort`, which is slow, and so is left only the ties in x."""
    order = np.argsort(points[:, 0])
    tied = _both_sides(np.diff(points[order, 0]) == 0)
    rows = np.sort(order[tied])
    order[tied] = rows[np.lexsort(points[rows].T[::-1])]
    return order


def heavy_ties(values: np.ndarray) -> np.ndarray:
    """Marks the commonest value, such as zero, if a tenth and at least five of all share it.

    No smooth transform can make such values normal.
    """
    distinct, counts = np.unique(values, return_counts=True)
    heavy = counts.max(initial=0) >= max(len(values) / 10, 5)
    return values == distinct[counts.argmax()] if heavy else np.zeros(len(values), dtype=bool)


def mean_error_variance(samples: Samples) -> float:
    """What measurement error adds to every semivariance."""
    return 0.0 if samples.errors is None else float(samples.errors.mean())


def coincidence_tolerance(points: np.ndarray) -> float:
    """Distances below this are rounding of the coordinates."""
    return 16 * float(np.finfo(float).eps * np.abs(points).max(initial=0.0))


def on_exact_sites(
    samples: Samples, points: np.ndarray, centres: bool = False
) -> tuple[np.ndarray, np.ndarray]:
    """The positions of the points that are samples without measurement error, and of those.

    The centre of a bulked sample counts only with `centres`.
    """
    tolerance = 2 * coincidence_tolerance(samples.points)
    sites = samples.tree.query(points, distance_upper_bound=tolerance)[1]
    rows = np.flatnonzero(sites < len(samples))
    observed = samples.observations
    rows = rows[((observed.noise == 0) & (centres | ~observed.bulked))[sites[rows]]]
    return rows, sites[rows]


def merge_coincident(samples: Samples) -> tuple[Samples, np.ndarray]:
    """Average the samples at each site. Also returns each sample's site.

    Sites are sorted by position, so that nothing downstream depends on the order of the rows.
    """
    own = np.arange(len(samples))
    if not len(samples) or np.array_equal(samples.site_numbers, own):
        return samples, own
    merged = averaged(samples, samples.site_numbers)
    # Known already, and every later step asks.
    vars(merged)["site_numbers"] = own[: len(merged)]
    return merged, samples.site_numbers


def averaged(samples: Samples, sites: np.ndarray) -> Samples:
    """One sample for each of the groups that `sites` numbers from 0."""
    own, counts = np.arange(len(samples)), np.bincount(sites)
    # Of repeated indices the last assignment stays.
    first = np.empty_like(counts)
    first[sites[::-1]] = own[::-1]

    def mean(column: np.ndarray) -> np.ndarray:
        # About the first value, so that equal values average to themselves exactly.
        return column[first] + np.bincount(sites, column - column[first][sites]) / counts

    values, censoring = merged_limits(samples.values, samples.censoring, sites)
    values, covariates = mean(values), samples.covariates
    return replace(
        samples.take(first),
        values=values,
        errors=None if samples.errors is None else mean(samples.errors) / counts,
        covariates=None if covariates is None else np.column_stack(list(map(mean, covariates.T))),
        table=samples.table and samples.table.merged(sites),
        censoring=censoring,
    )


def joined(parts: Sequence[Samples]) -> Samples:
    """Surveys with the same covariates one after another, behind the barriers of the first."""
    observed, first = Observations.join([each.observations for each in parts], "part"), parts[0]
    known = None if first.known is None else np.vstack([each.known for each in parts])
    return Samples(
        observed.points,
        observed.values,
        observed.noise if observed.noise.any() else None,
        None if first.table else known,
        np.concatenate([each.ids.astype(str) for each in parts]),
        first.table and replace(first.table, rows=known),
        observed.sides,
        observed.barriers,
        observed.supports,
    )


def require_only(method: str, taken: str, *variables: Samples) -> None:
    """Refuse whatever the samples hold beyond points, values and the fields named in `taken`.

    A method lists what it can use, so a new field is refused until the method has learnt it.
    """
    for name, (what, remedy) in _KNOWLEDGE.items():
        if name not in taken.split() and any(getattr(each, name) is not None for each in variables):
            raise InputError(
                tr("{method} cannot take {what}.").format(method=method, what=tr(what)), tr(remedy)
            )


def require_variation(samples: Samples) -> None:
    """Refuse samples from which no model can be estimated."""
    if len(samples) < FEWEST_SITES:
        raise InputError(
            tr("There are too few samples: {count} distinct sites have a value.").format(
                count=len(samples)
            ),
            tr("At least 3 are needed, and about 100 for a reliable variogram."),
        )
    require_varying(samples.values)


def require_varying(values: np.ndarray) -> None:
    if np.ptp(values) == 0:
        raise InputError(
            tr("The values are constant: every sample is {value}.").format(
                value=figure(values[0], 8)
            ),
            tr("There is no variation to model. Check that the right field is chosen."),
        )

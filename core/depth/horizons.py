"""Values that each hold over a depth interval at a place."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..data.censoring import merged_limits
from ..data.samples import Samples, as_points, merge_coincident
from ..data.table import Table
from ..geometry.barriers import LAND, Barriers
from ..geometry.ragged import ranges
from ..runtime import InputError, tr
from .intervals import as_intervals
from .knots import warped


@dataclass(frozen=True, eq=False)
class Horizons:
    """A row for each horizon: its place, its `top` and `bottom` in cm, and its mean value.

    Horizons at one place are one profile. `names` give each row's profile in messages and results;
    by default, the profiles are numbered from west to east. `table` has each row's covariates,
    and `censoring` is as for `Samples`.
    """

    points: np.ndarray
    top: np.ndarray
    bottom: np.ndarray
    values: np.ndarray
    names: np.ndarray = None  # type: ignore[assignment, unused-ignore]
    table: Table | None = None
    barriers: Barriers | None = None
    censoring: np.ndarray | None = None

    def __post_init__(self) -> None:
        rows = Samples(
            as_points(self.points, 2), self.values, table=self.table, censoring=self.censoring
        )
        object.__setattr__(self, "censoring", rows.censoring)
        names = rows.site_numbers + 1 if self.names is None and len(rows) else self.names
        if not len(rows) or {np.shape(each) for each in (self.top, self.bottom, names)} != {
            (len(rows),)
        }:
            raise InputError(
                tr("There is not one place, top, bottom and value for each horizon."),
                tr("Give arrays of one length, with a row for each horizon."),
            )
        top, bottom = as_intervals(np.column_stack([self.top, self.bottom])).T.copy()
        checked = (rows.points, top, bottom, rows.values, np.asarray(names))
        for name, column in zip(("points", "top", "bottom", "values", "names"), checked):
            object.__setattr__(self, name, column)

    def __len__(self) -> int:
        return len(self.values)

    def take(self, selection: np.ndarray) -> Horizons:
        """The horizons picked by an index array or a Boolean mask."""
        columns = (self.points, self.top, self.bottom, self.values, self.names)
        points, top, bottom, values, names = (column[selection] for column in columns)
        table = self.table and self.table.take(selection)
        censoring = None if self.censoring is None else self.censoring[selection]
        return Horizons(points, top, bottom, values, names, table, self.barriers, censoring)

    @property
    def intervals(self) -> np.ndarray:
        return np.column_stack([self.top, self.bottom])

    @property
    def deepest(self) -> float:
        return float(self.bottom.max())

    @property
    def sites(self) -> Samples:
        """A sample for each profile, with its name and the plain mean of its values."""
        return self._merged[0]

    @property
    def profiles(self) -> np.ndarray:
        """Each row's position in `sites`."""
        return self._merged[1]

    @cached_property
    def ordered(self) -> Horizons:
        """Profile by profile and downwards, with repeated samples of one interval averaged."""
        order = np.lexsort((self.values, self.bottom, self.top, self.profiles))
        keys = np.column_stack([self.profiles, self.top, self.bottom])[order]
        new = np.r_[True, (keys[1:] != keys[:-1]).any(axis=1)]
        groups = np.cumsum(new) - 1
        values, sides = merged_limits(self.values[order], self.take(order).censoring, groups)
        result = replace(
            self.take(order[new]),
            points=self.sites.points[self.profiles[order[new]]],
            values=np.bincount(groups, values) / np.bincount(groups),
            censoring=sides,
        )
        vars(result)["ordered"] = result
        return result

    @property
    def thickness(self) -> np.ndarray:
        """For each row, how many cm were sampled in its profile."""
        return np.bincount(self.profiles, self.bottom - self.top)[self.profiles]

    @property
    def confounding(self) -> float:
        """The share of the variance of the horizons' depths that their profiles' thickness
        explains: 1 if each site has one layer from the surface.
        """
        depths = warped(self.top + self.bottom, 40.0)
        design = np.column_stack([np.ones(len(self)), warped(self.thickness, 40.0)])
        left = depths - design @ np.linalg.lstsq(design, depths, rcond=1e-9)[0]
        return float(np.clip(1 - left.var() / (depths.var() + 1e-12), 0, 1))

    def reaching(self, intervals: np.ndarray) -> np.ndarray:
        """How many profiles go down to the middle of each interval."""
        return np.array([len({*self.profiles[self.bottom >= d]}) for d in intervals.mean(axis=1)])

    def thirds(self, values: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
        """For the upper, middle and lower horizons: the profiles with any, and their means."""
        middles, layers = (self.top + self.bottom) / 2, []
        third = np.searchsorted(np.quantile(middles, (1 / 3, 2 / 3)), middles)
        for rows in (third == each for each in np.unique(third)):
            profiles, own, counts = np.unique(self.profiles[rows], False, True, True)
            sums = np.zeros((len(profiles), *values.shape[1:]))
            np.add.at(sums, own, values[rows])
            layers.append((profiles, (sums.T / counts).T))
        return layers

    def openness(self, first: np.ndarray, second: np.ndarray) -> np.ndarray | float:
        """What barriers leave of the correlation, by point of each; NaN within an obstacle."""
        if not self.barriers:
            return 1.0
        mine, theirs = (self.barriers.places(each[:, :2]) for each in (first, second))
        return self.barriers.openness(mine[:, None], theirs[None]) * theirs.attributes[LAND]

    def rows_of(self, profiles: np.ndarray) -> np.ndarray:
        """Of `ordered` horizons: the rows of these profiles, one after another."""
        return ranges(self.counts[profiles], self._starts[profiles])

    @cached_property
    def counts(self) -> np.ndarray:
        """How many horizons each profile has."""
        return np.bincount(self.profiles)

    @cached_property
    def _starts(self) -> np.ndarray:
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def _merged(self) -> tuple[Samples, np.ndarray]:
        rows = Samples(self.points, self.values, ids=self.names, table=self.table)
        return merge_coincident(replace(rows, barriers=self.barriers))

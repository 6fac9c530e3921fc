"""Values that each hold over a depth interval at a place."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...data.censoring import merged_limits
from ...data.observations import Observations
from ...data.samples import Samples, as_points, merge_coincident
from ...data.scores import scores_of
from ...data.table import Table
from ...data.transforms import Transform
from ...runtime import InputError, tr
from ...space.barriers import Barriers
from ...space.bulks import Bulks
from ...space.ragged import ranges
from .factors import DEPTH, HORIZON
from .intervals import as_intervals
from .knots import knots_to, mean_weights, warped

_SHARED = ("points", "values", "table", "barriers", "censoring", "errors", "supports", "covariates")


@dataclass(frozen=True, eq=False)
class Horizons:
    """Soil sampled by depth, with a row for each horizon. Horizons at one place are one profile.

    points: x and y, in any one unit of distance.
    top, bottom: depths in cm, down from the surface.
    values: the mean of the property over each horizon.
    names: each row's profile, for messages and results; by default numbered from west to east.

    All else is None by default, and is as for `Samples`: a `table` of covariates or linear
    `covariates`; `barriers`; `censoring`, −1 below a detection limit and 1 above an upper one;
    `errors`, the variances of measurement in squared units of the values; and the `supports` of
    bulked samples, which `Horizons.of` takes from `Samples.bulked`.

    >>> horizons = Horizons([(0, 0), (0, 0), (50, 0)], [0, 20, 0], [20, 60, 30], [25, 8, 21])
    >>> len(horizons), len(horizons.sites), horizons.deepest
    (3, 2, 60.0)
    """

    points: np.ndarray
    top: np.ndarray
    bottom: np.ndarray
    values: np.ndarray
    names: np.ndarray = None  # type: ignore[assignment, unused-ignore]
    table: Table | None = None
    barriers: Barriers | None = None
    censoring: np.ndarray | None = None
    errors: np.ndarray | None = None
    supports: Bulks | None = None
    covariates: np.ndarray | None = None

    @classmethod
    def of(cls, rows: Samples, top: Any, bottom: Any, names: Any = None) -> Horizons:
        """From `Samples` with a row for each horizon, and their `top`, `bottom` and `names`."""
        known = {name: getattr(rows, name) for name in _SHARED}
        return cls(top=top, bottom=bottom, names=names, **known)

    def __post_init__(self) -> None:
        rows = Samples(**{name: getattr(self, name) for name in _SHARED})
        names = rows.site_numbers + 1 if self.names is None and len(rows) else self.names
        if not len(rows) or {np.shape(each) for each in (self.top, self.bottom, names)} != {
            (len(as_points(rows.points, 2)),)
        }:
            raise InputError(
                tr("There is not one place, top, bottom and value for each horizon."),
                tr("Give arrays of one length, with a row for each horizon."),
            )
        top, bottom = as_intervals(np.column_stack([self.top, self.bottom])).T.copy()
        vars(self).update({name: getattr(rows, name) for name in _SHARED})
        vars(self).update(top=top, bottom=bottom, names=np.asarray(names))

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def rows(self) -> Samples:
        """The horizons without their depths."""
        return Samples(ids=self.names, **{name: getattr(self, name) for name in _SHARED})

    def take(self, selection: np.ndarray) -> Horizons:
        """The horizons picked by `selection`, an index array or a Boolean mask."""
        rows = self.rows.take(selection)
        return Horizons.of(rows, self.top[selection], self.bottom[selection], rows.ids)

    @property
    def intervals(self) -> np.ndarray:
        return np.column_stack([self.top, self.bottom])

    @property
    def deepest(self) -> float:
        return float(self.bottom.max())

    @cached_property
    def knots(self) -> np.ndarray:
        """The depths between which a curve down these profiles runs straight."""
        return knots_to(self.deepest)

    @cached_property
    def weights(self) -> np.ndarray:
        """For each row, what each knot gives to its mean."""
        return mean_weights(self.knots, self.intervals)

    @cached_property
    def observations(self) -> Observations:
        """With what the factors on depth need to know of each place."""
        found, known = self.rows.observations, {DEPTH: self.weights, HORIZON: np.arange(len(self))}
        return replace(found, places=found.places.knowing(**known))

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
        rows, counts = self.rows.take(order), np.bincount(groups)
        values, sides = merged_limits(rows.values, rows.censoring, groups)
        result = replace(
            self.take(order[new]),
            points=self.sites.points[self.profiles[order[new]]],
            values=np.bincount(groups, values) / counts,
            censoring=sides,
            errors=None if rows.errors is None else np.bincount(groups, rows.errors) / counts**2,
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

    def scores(self, transform: Transform) -> tuple[np.ndarray, np.ndarray]:
        """The values on the model's scale, and the variances of their measurement errors there."""
        found = scores_of(self.rows, transform)
        return found.values, np.zeros(len(self)) if found.errors is None else found.errors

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
        return merge_coincident(replace(self.rows, censoring=None, errors=None))

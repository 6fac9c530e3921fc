"""Samples that each have a time and perhaps a depth, and the search among them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ...data.observations import Observations
from ...data.samples import Samples, averaged, merge_coincident
from ...parsing.times import Times, read_times
from ...runtime import InputError, tr
from ...space.neighbourhoods import ABSENT
from ...space.places import Places
from ...space.search import Search
from ..depth.horizons import Horizons
from .model import INTERVAL, TIME, Intervals

# Judgement: so many neighbours hold the nearest sites at several times; more add little but cost.
NEIGHBOURS = 64
# Judgement: the mean of a survey is taken over at least so many samples, lest it follow each one.
_ROWS_A_CLASS = 8


@dataclass(frozen=True, eq=False)
class Visits:
    """One of `rows` for each site, time and horizon, with its `times`, `depths` and `site`."""

    rows: Samples
    times: Times
    depths: np.ndarray | None
    sites: Samples
    site: np.ndarray

    @classmethod
    def of(cls, samples: Samples | Horizons, times: Any) -> Visits:
        """Replicates are averaged, and the rows sorted."""
        times, rows = read_times(times), samples if isinstance(samples, Samples) else samples.rows
        depths = None if isinstance(samples, Samples) else samples.intervals
        if len(times.values) != len(rows) or not len(rows) or np.isnan(times.values).any():
            raise InputError(
                tr("There is not one readable time for each sample."),
                tr("Give dates such as 2024-05-17, years or plain numbers."),
            )
        sites, site = merge_coincident(replace(rows, censoring=None, errors=None))
        keys = np.column_stack([site, times.values, *([] if depths is None else [depths])])
        _, first, groups = np.unique(keys, True, True, axis=0)
        rows = replace(averaged(rows, groups.ravel()), points=sites.points[site[first]])
        depths = None if depths is None else depths[first]
        return cls(rows, times.take(first), depths, sites, site[first])

    @cached_property
    def surveyed(self) -> Times:
        return self.times.distinct

    def placed(self, observed: Observations, further: Any = ()) -> tuple[Observations, Intervals]:
        """With each one's time, and the number of its interval. `further` intervals come first."""
        known, intervals = {TIME: self.times.values}, []
        if self.depths is not None:
            own, numbers = np.unique(self.depths, return_inverse=True, axis=0)
            intervals, known[INTERVAL] = [*further, *own], len(further) + numbers.ravel()
        places = observed.places.knowing(**known)
        return replace(observed, places=places), tuple((a, b) for a, b in intervals)

    @cached_property
    def classes(self) -> np.ndarray:
        """Numbers the rows that are of about one time and depth."""
        keys, count = [], min(len(self.rows) // _ROWS_A_CLASS, 400)
        middles = [] if self.depths is None else [self.depths.mean(axis=1)]
        for values, most in zip([self.times.values, *middles], (count // 3 ** len(middles), 6)):
            edges = np.sort(values)[np.linspace(0, len(values) - 1, max(most, 1) + 1).astype(int)]
            keys.append(np.searchsorted(edges[1:], values))
        return np.unique(np.transpose(keys), return_inverse=True, axis=0)[1].ravel()

    def departures(self, values: np.ndarray) -> np.ndarray:
        """From the mean of each one's class."""
        return (
            values - (np.bincount(self.classes, values) / np.bincount(self.classes))[self.classes]
        )

    @cached_property
    def step(self) -> float:
        """The usual time between two visits to a site; the whole span if none is revisited."""
        visits = len(np.unique(np.column_stack([self.site, self.times.values]), axis=0))
        return (float(np.ptp(self.times.values)) or 1.0) / max(visits / len(self.sites) - 1, 1)

    def further_axes(self, times: np.ndarray, depths: Any, distance: float = 0.0) -> np.ndarray:
        """Time and depth for a search: a `step` is as far as `distance`, or as the next site."""
        near = self.sites.usual_distance or self.sites.spacing
        axes = [(times - self.surveyed.values[0]) * (distance or near) / self.step]
        if depths is not None:
            axes.append(2 * near * np.log1p(depths.mean(axis=1) / 20))
        return np.column_stack(axes)


class Neighbours:
    """Half are the nearest at about the same time, and half the nearest in space and time alike.

    So a sparse new survey draws on a dense old one, and is not crowded out by it.
    """

    def __init__(self, visits: Visits, search: Search, intervals: Intervals) -> None:
        self._visits, self._search, self._intervals = visits, search, np.array(intervals)
        self._distances = 0.0, visits.sites.diagonal
        own = visits.rows.points, visits.times.values, visits.depths
        self._trees = [cKDTree(self._placed(*own, each)) for each in self._distances]

    def ranked(
        self, targets: Places, radii: np.ndarray | None = None, alone: bool = False
    ) -> np.ndarray:
        """A row of samples for each target, the nearest first, with `ABSENT` for gaps.

        None is nearer than its one of `radii`; with `alone`, none that is of the same time too.
        """
        visits, search, points = self._visits, self._search, np.column_stack(targets.axes)
        times, numbers = targets.attributes[TIME], targets.attributes.get(INTERVAL)
        depths = None if numbers is None else self._intervals[numbers]
        # A map from one system of all samples is validated from the usual number of them.
        wanted = NEIGHBOURS if search.takes_all(len(visits.rows)) else search.neighbours
        count = min(-(-wanted // 2) or len(visits.rows), len(visits.rows))
        pool = list(range(1, 1 + min(count * (1 if radii is None else 3), len(visits.rows))))
        parts = []
        for tree, distance in zip(self._trees, self._distances):
            found = tree.query(self._placed(points, times, depths, distance), pool)[1]
            if radii is not None or search.radius:
                gaps = np.linalg.norm(visits.rows.points[found] - points[:, None], axis=2)
                barred = gaps < (0 if radii is None else radii[:, None])
                barred &= (visits.times.values[found] == times[:, None]) | (not alone)
                barred |= gaps > (search.radius or np.inf)
                order = np.argsort(barred, axis=1, kind="stable")[:, :count]
                found = np.take_along_axis(np.where(barred, ABSENT, found), order, axis=1)
            parts.append(found)
        return np.stack(parts, axis=2).reshape(len(points), -1)

    def _placed(self, points: np.ndarray, times: Any, depths: Any, distance: float) -> np.ndarray:
        barriers = self._visits.rows.barriers
        further = self._visits.further_axes(times, depths, distance)
        return np.hstack([points, further, *([barriers.apart(points)] if barriers else [])])

"""Kriging the difference between two surveys, whether all, some or none of their sites are shared.

A sample is level(x) ± change(x) / 2, plus noise of its own. The level is common to both surveys, so
it cancels where a site was revisited, and in part where two sites lie near each other.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ...data.observations import Observations
from ...data.samples import Samples
from ...kriging.system import KrigingSystem
from ...model.covariance import Covariance
from ...model.prediction import Prediction
from ...model.terms import Term
from ...model.variogram import Structure, VariogramModel
from ...runtime import SILENT, Progress
from ...space.neighbourhoods import Neighbourhoods, join
from ...space.places import Places
from ...space.search import Finder, Search
from ...space.supports import Area, Support
from .cautious import exponential, fit_cautiously

# With fewer, what lasts at a site cannot be told from noise, and is taken for noise.
_FEWEST_PAIRS = 5
_MOST_FOR_ONE_SYSTEM, _MOST_FOR_A_POLYGON, _NEIGHBOURS = 800, 4000, 32
# Sites nearer than this share of the usual spacing are one site, revisited.
_REVISIT = 0.1


def revisited(earlier: np.ndarray, later: np.ndarray) -> np.ndarray:
    """For each later point, the position of the earlier one that it revisits, or -1."""
    spacing = min(Samples(each, each[:, 0]).spacing for each in (earlier, later))
    distances, nearest = cKDTree(earlier).query(later)
    mutual = cKDTree(later).query(earlier[nearest])[1] == np.arange(len(later))
    return np.where(mutual & (distances <= _REVISIT * spacing), nearest, -1)


def _terms(variances: np.ndarray, ranges: np.ndarray) -> Covariance:
    """Of the level, the change, a sample's own noise and what lasts at a site.

    Samples have a `time` of ±½. A target has none: it is the later value less the earlier.
    """
    noise, level, change, *site = variances
    return Covariance(
        [
            Term(exponential(0.0, level, ranges[0]), (_level,)),
            Term(exponential(0.0, change, ranges[1]), (_change,)),
            Term(VariogramModel((Structure("nugget", noise),)), (_noise,)),
            *(Term(VariogramModel((Structure("nugget", each),)), (_level,)) for each in site),
        ]
    )


def _level(first: Places, second: Places) -> np.ndarray:
    return np.array("time" in first.attributes and "time" in second.attributes, dtype=float)


def _change(first: Places, second: Places) -> np.ndarray:
    return np.multiply(*(each.attributes.get("time", 1.0) for each in (first, second)))


def _noise(first: Places, second: Places) -> np.ndarray:
    return _level(first, second) / 2 + 2 * _change(first, second)


class Difference:
    """Later less earlier. `variogram` is that of the change from point to point."""

    def __init__(self, earlier: Samples, later: Samples, progress: Progress = SILENT) -> None:
        partners = revisited(earlier.points, later.points)
        paired, count = partners >= 0, len(earlier)
        both = Observations.join([later.observations, earlier.observations], "time")
        both = both.take(np.roll(np.arange(len(both)), count))
        moved = (paired & ~later.observations.bulked)[:, None]
        points = np.vstack(
            [earlier.points, np.where(moved, earlier.points[partners], later.points)]
        )
        time = np.repeat([-0.5, 0.5], [count, len(later)])
        observed = replace(both, places=Places.of(points, time=time))
        drift, lasting = np.c_[np.ones(len(time)), time], int(paired.sum() >= _FEWEST_PAIRS)
        variances, ranges = fit_cautiously(observed, drift, _terms, (3 + lasting, 2), progress)
        self.variogram = exponential(2 * variances[0], variances[2], ranges[1])
        covariance = Covariance(_terms(variances, ranges).terms, observed)
        departures = both.values - both.values.mean()
        self._system = KrigingSystem(covariance.sites, departures, covariance, drift)
        self._points, self._surveys = points, np.split(np.arange(len(points)), [count])
        search = Search(_NEIGHBOURS)
        self._finders = [Finder(points[each], search, (0.0, 1.0)) for each in self._surveys]

    def krige(self, points: np.ndarray, support: Support, progress: Progress) -> Prediction:
        if not len(points):
            return Prediction(np.zeros(0), np.zeros(0))
        drift = np.tile([0.0, 1.0], (len(points), 1))
        found = self._find(points, support)
        solution = self._system.solve(found, points, drift, support, progress=progress)
        return Prediction(solution.estimates[:, 0], solution.variance)

    def _find(self, points: np.ndarray, support: Support) -> Neighbourhoods:
        size = len(self._points)
        if size <= (_MOST_FOR_A_POLYGON if isinstance(support, Area) else _MOST_FOR_ONE_SYSTEM):
            return Neighbourhoods.shared(np.arange(size), len(points))
        if isinstance(support, Area):
            gaps = cKDTree(support.centre + support.nodes()[0]).query(self._points)[0]
            nearest = [
                each[np.argsort(gaps[each])[: _MOST_FOR_A_POLYGON // 4]] for each in self._surveys
            ]
            return Neighbourhoods.shared(np.concatenate(nearest), len(points))
        parts = zip(self._finders, self._surveys)
        return join([finder.find(points).renumbered(numbers) for finder, numbers in parts])

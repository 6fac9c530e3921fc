"""Kriging one variable on its model's scale: samples, a model and a search, made ready."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..data.bounds import on_bounds
from ..data.samples import (
    Samples,
    as_points,
    merge_coincident,
    seeded_subset,
)
from ..data.scores import scores_of
from ..data.transforms import NO_TRANSFORM
from ..data.trend import Drift
from ..geometry.neighbourhoods import ABSENT, Neighbourhoods
from ..geometry.places import Places
from ..geometry.search import Finder, Search
from ..geometry.supports import POINT, Area, Block, Support
from ..runtime import SILENT, InputError, Note, Progress, map_in_threads, slices, tr
from ..variogram.kriging_model import KrigingModel
from ..variogram.model import VariogramModel
from . import prediction as outcomes
from .bulked import BulkedCovariance, require_linear
from .levelling import levelled
from .likelihood import drift_coefficients
from .limits import Limits
from .parted import blame_obstacles, covariance_of, variance_of_levels
from .prediction import Prediction, concatenate
from .predictor import Covariates, Predictor
from .solution import Solution
from .system import KrigingSystem, require_solvable_search

MOST_SAMPLES_FOR_A_POLYGON = 3000
_LEFT_OUT_A_JOB = 1024
_MEMBERS_AT_ONCE = 4_000_000
_NODES_AT_ONCE = 262_144


class ScoreKriger(Predictor):
    """Ordinary, simple, universal or external-drift kriging, as the model says.

    Its predictions come back from the scores as those of single normal variables. `Kriger` adds
    what that leaves out. With censored samples, `scores` holds the readings of their `limits`.
    """

    limits: Limits | None = None

    def __init__(
        self,
        samples: Samples,
        model: KrigingModel | VariogramModel,
        search: Search | None = None,
        covariates: Covariates | None = None,
        drift: Drift | None = None,
    ) -> None:
        if not len(samples):
            raise InputError(tr("There are no samples."), tr("Give samples that have values."))
        self.model = model if isinstance(model, KrigingModel) else KrigingModel(model)
        self.search = search or Search()
        self.samples = on_bounds(merge_coincident(samples)[0], self.model.transform)
        self.covariates = covariates
        require_linear(self.samples, self.model.transform, self.model.variogram.bounded)
        self.scores = scores_of(self.samples, self.model.transform, self.model.even_errors)
        variogram, points = self.model.variogram, self.samples.points
        self.takes_all = self.search.takes_all(len(points))
        require_solvable_search(self.search, len(points))
        self.notes: tuple[Note, ...] = ()
        if not self.samples.on_one_line:
            self.notes = variogram.require_valid_in_plane()
        self.drift = drift or self._own_drift()
        self.finder = Finder(points, self.search, variogram.anisotropy, self.samples.barriers)
        if self.samples.censoring is None:
            self._set_up(self.scores)
        else:
            self.limits = Limits.settled(self.scores, self.samples.censoring, self._with_readings)

    def _with_readings(self, readings: Samples, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        # Among non-detects alone, a neighbourhood could not tell its own mean.
        self._set_up(readings, whole_mean=self.model.variogram.bounded)
        found = ScoreKriger.leave_one_out(self, rows)
        return found.score, found.score_variance

    def _set_up(self, scores: Samples, whole_mean: bool = False) -> None:
        """The system for these scores. A `whole_mean` is that of all samples, in any search."""
        self.scores, variogram, points = scores, self.model.variogram, self.samples.points
        # Kriging the departures from a level keeps digits when values are large and vary little.
        columns, mean = self.drift.at_samples(self.samples), self.model.mean
        self._coefficients, unknown = self.drift.prior(), self.drift.unknown
        known = columns @ self._coefficients
        rest, self._level_variance = levelled(
            self.scores.with_values(self.scores.values - known) if known.any() else self.scores,
            columns[:, :unknown],
            variogram,
            self.model.pass_variance,
        )
        if self._level_variance:
            self.scores = rest.with_values(rest.values + known)
        self._terms = slice(0, unknown if mean is None else 0)
        departures = rest.with_values(rest.values - (mean or 0.0)) if rest.barriers else rest
        self.levels = variance_of_levels(departures, columns[:, self._terms], variogram)
        whole_mean = whole_mean and mean is None
        if (whole_mean or (self.search.whole_drift and unknown > 1)) and not self.takes_all:
            self._coefficients[:unknown] += drift_coefficients(
                rest, columns[:, :unknown], variogram, self.levels
            )
            self._terms = slice(0, 0 if whole_mean else 1)
        else:
            self._coefficients[0] = rest.values.mean() if mean is None else mean
        covariance = covariance_of(self.samples, variogram, self.levels)
        # As targets, bulked samples keep their supports.
        self._sites = covariance.sites if isinstance(covariance, BulkedCovariance) else points
        self.system = KrigingSystem(
            self._sites,
            self.scores.values - self.level(columns),
            covariance,
            self.constraints(columns),
            self.scores.errors,
        )

    @cached_property
    def shown_scores(self) -> Samples:
        """`scores` as they are to be plotted: readings would pass for extreme values."""
        return self.limits.drawn(self.model.variogram) if self.limits else self.scores

    def _own_drift(self) -> Drift:
        return Drift.of(self.samples, self.model.trend, self.model.covariates)

    def level(self, drift: np.ndarray) -> np.ndarray:
        """For these drift columns, what the system's estimates are departures from."""
        return drift @ self._coefficients

    def constraints(self, drift: np.ndarray) -> np.ndarray:
        """Those of the drift columns that each kriging system estimates."""
        return drift[:, self._terms]

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        drift = self.drift_at(points, support, covariates)
        solution = Solution.empty(len(points), 1)
        usable, thinned = np.flatnonzero(np.isfinite(drift).all(axis=1)), False
        width = 1 if self.takes_all or not len(usable) else self.finder.widest(points[usable])
        for run in slices(len(usable), _MEMBERS_AT_ONCE // width):
            chosen = run if len(usable) == len(points) else usable[run]
            part = progress.part((run.stop - run.start) / len(usable))
            found = self.find(points[chosen], support, part)
            thinned |= isinstance(support, Area) and not self.takes_all and self._is_thinned(found)
            piece = self._solve(found, points[chosen], drift[chosen], support, part)
            for name in ("estimates", "variance", "multiplier", "reduced", "singular"):
                getattr(solution, name)[chosen] = getattr(piece, name)
        result = self._prediction(solution, drift, support)
        blame_obstacles(result.events, self.samples, points[np.isnan(result.score)])
        result.events.update({outcomes.THINNED_POLYGON: 1} if thinned else {})
        return result

    def krige_nodes(
        self,
        points: np.ndarray,
        support: Support,
        offsets: np.ndarray,
        progress: Progress,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        """At these offsets from each point in turn, from the samples that serve its support."""
        found, nodes = self.find(points, support, progress), points[:, None] + offsets
        shared = Neighbourhoods(found.members, np.repeat(found.sets, len(offsets)))
        nodes = nodes.reshape(-1, 2)
        known = None if covariates is None else np.repeat(covariates, len(offsets), axis=0)
        return self._predict_from(shared, nodes, self.drift_at(nodes, POINT, known), progress)

    def find(self, points: np.ndarray, support: Support, progress: Progress) -> Neighbourhoods:
        """The samples that serve each support."""
        if isinstance(support, Area):
            return Neighbourhoods.shared(self._members_for(support), len(points))
        return self.finder.find(points, progress)

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        drift = self.drift.without_samples(self.samples.take(chosen))
        if self.takes_all:
            solution = self.system.leave_one_out(chosen, progress, radii)
            if self.scores.errors is not None:
                solution.variance[:] = np.maximum(solution.variance - self.scores.errors[chosen], 0)
            return self._prediction(solution, drift, POINT)
        points = self.samples.points[chosen]
        runs = slices(
            len(chosen), min(_LEFT_OUT_A_JOB, _MEMBERS_AT_ONCE // self.finder.widest(points))
        )

        def job(run: slice) -> Prediction:
            part = progress.part(1 / len(runs))
            within = None if radii is None else radii[run]
            found = self.finder.find(points[run], part, chosen[run], within)
            return self._predict_from(found, self._sites[chosen[run]], drift[run], part)

        return concatenate(list(map_in_threads(job, runs, progress)))

    def weights(self, point: Any, block_size: float | None = None) -> tuple[np.ndarray, np.ndarray]:
        """The positions in `samples` of one place's neighbours, and their kriging weights."""
        points, support = as_points([point]), Block(block_size) if block_size else POINT
        found = self.finder.find(points)
        drift = self.constraints(self.drift_at(points, support))
        solution = self.system.solve(found, points, drift, support, weights=True)
        size = found.sizes[0]
        return found.members[0, :size], np.asarray(solution.weights)[0, :size]

    def _solve(
        self,
        found: Neighbourhoods,
        points: Places | np.ndarray,
        drift: np.ndarray,
        support: Support,
        progress: Progress,
    ) -> Solution:
        minimum, drift = self.search.minimum, self.constraints(drift)
        return self.system.solve(found, points, drift, support, minimum=minimum, progress=progress)

    def drift_at(
        self, points: np.ndarray, support: Support = POINT, covariates: np.ndarray | None = None
    ) -> np.ndarray:
        """The drift's mean over the part of each support where the covariates are known."""
        if self.drift.size == 1:
            return self.drift.columns(points)
        if support.is_point:
            if self.covariates and covariates is None:
                covariates = self.covariates(points)
            elif self.covariates and covariates is not None and np.isnan(covariates).any():
                covariates = np.where(np.isnan(covariates), self.covariates(points), covariates)
            return self.drift.columns(points, covariates)
        offsets, weights = support.nodes_for(self.detail) if self.covariates else support.nodes()
        means = np.empty((len(points), self.drift.size))
        for run in slices(len(points), _NODES_AT_ONCE // len(weights)):
            nodes = (points[run, None] + offsets).reshape(-1, 2)
            known = None if covariates is None else np.repeat(covariates[run], len(weights), axis=0)
            columns = self.drift_at(nodes, POINT, known).reshape(-1, len(weights), self.drift.size)
            shares = weights * np.isfinite(columns).all(axis=2)
            covered = shares.sum(axis=1, keepdims=True)
            totals = np.einsum("tn,tnc->tc", shares, np.nan_to_num(columns))
            means[run] = totals / np.where(covered >= 0.5, covered, np.nan)
        return means

    def _members_for(self, area: Area) -> np.ndarray:
        """The centre's neighbours, and all samples as near to the polygon as its nodes' nearest."""
        members = self.finder.find(area.centre[None]).members[0]
        members = members[members != ABSENT]
        if self.takes_all:
            return members
        nodes, tree = area.centre + area.nodes()[0], self.samples.tree
        reach = self.search.radius or np.inf
        nearest = tree.query(nodes, distance_upper_bound=reach)[1]
        inside = set().union(*tree.query_ball_point(nodes, min(area.node_radius, reach)))
        extra = np.setdiff1d(np.r_[nearest, list(inside)], np.r_[members, len(self.samples)])
        kept = seeded_subset(len(extra), MOST_SAMPLES_FOR_A_POLYGON)
        return np.r_[members, extra[kept].astype(int)]

    def _is_thinned(self, found: Neighbourhoods) -> bool:
        return found.members.shape[1] >= MOST_SAMPLES_FOR_A_POLYGON + self.search.neighbours

    def _predict_from(
        self,
        found: Neighbourhoods,
        points: Places | np.ndarray,
        drift: np.ndarray,
        progress: Progress,
    ) -> Prediction:
        solution = self._solve(found, points, np.nan_to_num(drift), POINT, progress)
        return self._prediction(solution, drift, POINT)

    def _prediction(self, solution: Solution, drift: np.ndarray, support: Support) -> Prediction:
        level = self.level(drift)
        scores, variance = (
            solution.estimates[:, 0] + level,
            solution.variance
            + self._level_variance
            + np.square(self.drift.deviations(drift)).sum(axis=1),
        )
        uncovered = int(np.isnan(level).sum())
        unserved = np.isnan(scores)
        invalid = np.isnan(variance) & ~unserved
        scores[invalid] = np.nan
        events = Counter(
            {
                outcomes.NO_COVARIATE: uncovered,
                outcomes.TOO_FEW_NEIGHBOURS: int(unserved.sum()) - uncovered,
                outcomes.INVALID_MODEL: int(invalid.sum()),
                outcomes.REDUCED_DRIFT: int(solution.reduced.sum()),
                outcomes.SINGULAR: int(solution.singular.sum()),
            }
        )
        variogram, transform = self.model.variogram, self.model.transform
        within = 0.0
        if not support.is_point and transform != NO_TRANSFORM:
            within = support.within(variogram) + variogram.nugget
        multiplier = solution.multiplier
        if transform != NO_TRANSFORM and self.drift.size > 1:
            # Where a drift extrapolates, the full correction would crush the estimate to nothing.
            multiplier = np.minimum(multiplier, (variance + within) / 2)
        found = Prediction(scores, variance, multiplier, transform, within, +events)
        return replace(found, reading_variance=self.model.pass_variance)

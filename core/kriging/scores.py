"""Kriging one variable on its model's scale: samples, a model and a search, made ready."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..data.bounds import on_bounds, unbounded
from ..data.observations import Observations
from ..data.samples import (
    Samples,
    as_points,
    merge_coincident,
    seeded_subset,
)
from ..data.scores import scores_of, with_intervals
from ..data.table import rows_in
from ..data.transforms import NO_TRANSFORM, NormalScore, Transform
from ..data.trend import Drift
from ..inference.likelihood import Likelihood, drift_coefficients, drift_likelihood
from ..model import prediction as outcomes
from ..model.average import Average
from ..model.bulk_means import variance_within
from ..model.covariance import Covariance, require_support
from ..model.kriging_model import KrigingModel
from ..model.prediction import Prediction, concatenate
from ..model.terms import Term
from ..model.variogram import VariogramModel
from ..runtime import SILENT, InputError, Progress, map_in_threads, slices, tr
from ..space.bulks import not_with_bulks
from ..space.neighbourhoods import Neighbourhoods
from ..space.places import Places
from ..space.search import Finder, Search
from ..space.supports import POINT, Area, Block, Support
from .barriers import blame_obstacles, variance_of_levels
from .levelling import levelled
from .limits import Limits
from .predictor import Covariates, Predictor
from .solution import Solution
from .system import KrigingSystem, require_solvable_search

MOST_SAMPLES_FOR_A_POLYGON = 3000
_LEFT_OUT_A_JOB = 2500
_MEMBERS_AT_ONCE = 5_000_000
_NODES_AT_ONCE = 262_144


def within_of(samples: Samples, transform: Transform, variogram: VariogramModel) -> np.ndarray:
    """For `scores_of`. Without a transform it plays no part."""
    if not samples.supports or transform == NO_TRANSFORM:
        return np.zeros(len(samples))
    if isinstance(unbounded(transform), NormalScore):
        remedy = tr("The ranks of means are not those of points: take a logarithm or a root.")
        raise not_with_bulks(tr("normal scores"), remedy)
    return variance_within(samples.supports, Term(variogram)).clip(0)


def others_near(
    area: Area, samples: Samples, members: np.ndarray, search: Search, count: int = 1
) -> np.ndarray:
    """Beside `members`: the samples within the area, and the `count` nearest to each node."""
    nodes, radius = area.centre + area.nodes()[0], search.radius or np.inf
    tree, reach = samples.tree, min(area.node_radius, radius)
    # Most parcels are small beside their neighbourhood, which then holds all of those already.
    span = np.sqrt(np.square(area.nodes()[0]).sum(axis=1).max())
    farthest = span + max(span + tree.query(area.centre, [count])[0][0], reach)
    if set(tree.query_ball_point(area.centre, farthest * (1 + 1e-9))) <= set(members.tolist()):
        return np.zeros(0, dtype=int)
    distances, nearest = tree.query(nodes, range(1, count + 1), distance_upper_bound=radius)
    inside = set().union(*tree.query_ball_point(nodes[distances[:, 0] <= reach * 1.001], reach))
    found = np.r_[nearest.ravel(), list(inside)]
    return np.setdiff1d(found, np.r_[members, len(samples)]).astype(int)


class ScoreKriger(Predictor):
    """Ordinary, simple, universal or external-drift kriging, as the model says.

    Its predictions come back from the scores as those of single normal variables. `Kriger` adds
    what that leaves out. `scores` holds pseudo-observations for any `limits`. A method with further
    observations or terms overrides `_observe`, `_covariance_terms` and `_make_finder`.
    """

    limits: Limits | None = None
    # Kept while the limits settle: finding its sets anew took half of each sweep.
    _likelihood: Likelihood | None = None
    average: Average | None = None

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
        variogram, transform = self.model.variogram, self.model.transform
        require_support(self.samples.observations, variogram.bounded)
        require_solvable_search(self.search, len(self.samples))
        self._within = within_of(self.samples, transform, variogram)
        self.scores = scores_of(self.samples, transform, self.model.even_errors, self._within)
        self.notes = () if self.samples.on_one_line else variogram.require_valid_in_plane()
        self.drift, self.finder = drift or self._own_drift(), self._make_finder()
        self.takes_all, self._covariances = self.finder.takes_all, dict[float, Covariance]()
        observed, self._columns, self._constants = self._observe()
        if len(observed.intervals):
            self._likelihood = None if self.takes_all else drift_likelihood(observed)
            self.limits = Limits.settled(observed, self._with_pseudo).among_first(len(self.samples))
            self._likelihood = None
        else:
            self._set_up(observed)

    def _make_finder(self) -> Finder:
        anisotropy = self.model.variogram.anisotropy
        return Finder(self.samples.points, self.search, anisotropy, self.samples.barriers)

    def _observe(self) -> tuple[Observations, np.ndarray, np.ndarray]:
        """The observations, their drift columns, and the places of the constants among those.

        The samples come first, and so do the columns that the targets have.
        """
        observed = with_intervals(self.scores, self.samples, self.model.transform)
        return observed, self.drift.at_samples(self.samples, self.covariates), np.zeros(1, int)

    def _covariance_terms(self) -> list[Term]:
        return [Term(self.model.variogram, constant=self.levels)]

    def _with_pseudo(self, pseudo: Observations, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        self.scores = self.samples.read_as(pseudo)
        # Among non-detects alone, a neighbourhood could not tell its own mean.
        self._set_up(pseudo, whole_mean=self.model.variogram.bounded)
        found = ScoreKriger.leave_one_out(self, rows)
        return found.score, found.score_variance

    def _set_up(self, observed: Observations, whole_mean: bool = False) -> None:
        """The system for these measurements. A `whole_mean` is that of all, in any search."""
        variogram, mean, drift = self.model.variogram, self.model.mean, self.drift
        columns, count, size = self._columns, len(self.samples), self._columns.shape[1]
        self._coefficients = np.pad(drift.prior(), (0, size - drift.size))
        self._terms = unknown = np.r_[: drift.unknown, drift.size : size]
        rest, self._level_variance = observed.values - columns @ self._coefficients, 0.0
        if self.model.pass_variance:
            even, self._level_variance = levelled(
                self.scores.with_values(rest),
                columns[:, unknown],
                variogram,
                self.model.pass_variance,
            )
            observed, rest = observed.read_as(observed.values + even.values - rest), even.values
            self.scores = self.samples.read_as(observed)
        self.observed, self.levels = observed, 0.0
        if observed.barriers:
            own = self.scores.observations.read_as(rest[:count] - (mean or 0.0))
            terms = columns[:count, : drift.unknown if mean is None else 0]
            self.levels = variance_of_levels(own, terms, variogram)
        if self.levels not in self._covariances:
            self._covariances = {self.levels: Covariance(self._covariance_terms(), observed)}
        covariance = self._covariances[self.levels]
        # Kriging the departures from a level keeps digits when values are large and vary little.
        for constant in self._constants:
            self._coefficients[constant] = rest[columns[:, constant] > 0].mean()
        if mean is not None:
            self._coefficients[0], self._terms = mean, unknown[:0]
        elif (whole_mean or (self.search.whole_drift and drift.unknown > 1)) and not self.takes_all:
            rest = observed.read_as(observed.values - self.level(columns))
            self._coefficients[unknown] += drift_coefficients(
                rest, columns[:, unknown], covariance, self._likelihood
            )
            self._terms = unknown[:0] if whole_mean else self._constants
        departures, terms = observed.values - self.level(columns), self.constraints(columns)
        if observed.supports:
            # A bulk shares the error of a learnt mean over its land, and so takes it off the map.
            departures = np.column_stack([departures, drift.deviations(columns[:, : drift.size])])
        elif self.model.average:
            departures = self._with_companions(departures, observed.values, whole_mean)
        self._value_columns = departures.size // len(departures)
        self.system = KrigingSystem(covariance.sites, departures, covariance, terms, observed.noise)

    def _with_companions(self, rest: np.ndarray, scores: np.ndarray, alone: bool) -> np.ndarray:
        """A further column for each scale. Pseudo-observations hold on one scale `alone`."""
        members, count = self.model.average, len(self.samples)
        if alone or len(self.samples.observations.intervals):
            members = members[:1]
        own = scores[:count], (scores - rest)[:count]
        self.average = Average.of(self.model.transform, members, self.samples.values, *own)
        columns = np.repeat(rest[:, None], len(self.average.members), axis=1)
        columns[:count, 1:] = self.average.departures(*own)
        return columns

    @cached_property
    def shown_scores(self) -> Samples:
        """`scores` as they are to be plotted: pseudo-observations would pass for extreme values."""
        if not self.limits:
            return self.scores
        return self.samples.read_as(self.limits.drawn(self.model.variogram))

    def _own_drift(self) -> Drift:
        return Drift.of(self.samples, self.model.trend, self.model.covariates)

    def level(self, drift: np.ndarray) -> np.ndarray:
        """For these drift columns, what the system's estimates are departures from."""
        return drift @ self._coefficients[: drift.shape[1]]

    def deviations(self, drift: np.ndarray, solution: Solution) -> np.ndarray:
        """What is left of the drift's own error, as factors on independent standard normals."""
        own = self.drift.deviations(drift[:, : self.drift.size])
        return own - solution.estimates[:, 1:] if self.observed.supports else own

    def constraints(self, drift: np.ndarray) -> np.ndarray:
        """Those of the drift columns that each kriging system estimates."""
        lacking = len(self._coefficients) - drift.shape[1]
        return (np.pad(drift, ((0, 0), (0, lacking))) if lacking else drift)[:, self._terms]

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        drift = self.drift_at(points, support, covariates)
        return self.krige_with_drift(points, support, progress, drift)

    def krige_with_drift(
        self, points: np.ndarray, support: Support, progress: Progress, drift: np.ndarray
    ) -> Prediction:
        """For supports whose `drift_at`, which a learnt mean makes costly, is known already."""
        solution = Solution.empty(len(points), self._value_columns)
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
        shared = found.take(np.arange(len(points)).repeat(len(offsets)))
        nodes = nodes.reshape(-1, 2)
        drift = self.drift_at(nodes, POINT, rows_in(covariates, slice(None), len(offsets)))
        return self.predict_from(shared, nodes, drift, progress)

    def find(self, points: np.ndarray, support: Support, progress: Progress) -> Neighbourhoods:
        """The samples that serve each support."""
        if isinstance(support, Area):
            return Neighbourhoods.shared(self._members_for(support), len(points))
        return self.finder.find(points, progress)

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        drift, own = self._columns[chosen], chosen < len(self.samples)
        if self.drift.unknown < self.drift.size:
            held = self.drift.without_samples(self.samples.take(chosen[own]))
            drift[own, : self.drift.size] = held
        within = self._within.take(chosen, mode="clip") if self._within.any() else 0.0
        if self.takes_all:
            solution = self.system.leave_one_out(chosen, progress, radii)
            solution.variance[:] = np.maximum(solution.variance - self.observed.noise[chosen], 0)
            return replace(self._prediction(solution, drift, POINT), within=within)
        points, sites = (
            np.column_stack(self.observed.places[chosen].axes),
            self.system.covariance.sites,
        )
        runs = slices(
            len(chosen), min(_LEFT_OUT_A_JOB, _MEMBERS_AT_ONCE // self.finder.widest(points))
        )

        def job(run: slice) -> Prediction:
            part = progress.part(1 / len(runs))
            radius = None if radii is None else radii[run]
            found = self.finder.find(points[run], part, chosen[run], radius)
            return self.predict_from(found, sites[chosen[run]], drift[run], part)

        return replace(concatenate(list(map_in_threads(job, runs, progress))), within=within)

    def weights(self, point: Any, block_size: float | None = None) -> tuple[np.ndarray, np.ndarray]:
        """The positions in `samples` of one place's neighbours, and their kriging weights.

        point: its x and y
        block_size: the side of a square about it, in their unit; default None, for the point itself

        >>> pair = Samples([(0, 0), (4, 0)], [21, 23])
        >>> Kriger(pair, parse_formula("linear(1)")).weights((1, 0))[1].round(2)
        array([0.75, 0.25])
        """
        points, support = as_points([point]), Block(block_size) if block_size else POINT
        found = self.finder.find(points)
        drift = self.constraints(self.drift_at(points, support))
        solution = self.system.solve(found, points, drift, support, weights=True)
        used, weights = found.weight_matrix(np.asarray(solution.weights))
        return used, weights.toarray()[0]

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
            known = rows_in(covariates, run, len(weights))
            columns = self.drift_at(nodes, POINT, known).reshape(-1, len(weights), self.drift.size)
            shares = weights * np.isfinite(columns).all(axis=2)
            covered = shares.sum(axis=1, keepdims=True)
            totals = np.einsum("tn,tnc->tc", shares, np.nan_to_num(columns))
            means[run] = totals / np.where(covered >= 0.5, covered, np.nan)
        return means

    def _members_for(self, area: Area) -> np.ndarray:
        """The centre's neighbours, and all samples as near to the polygon as its nodes' nearest."""
        members = self.finder.around(area.centre)
        if self.takes_all:
            return members
        extra = others_near(area, self.samples, members, self.search)
        return np.r_[members, extra[seeded_subset(len(extra), MOST_SAMPLES_FOR_A_POLYGON)]]

    def _is_thinned(self, found: Neighbourhoods) -> bool:
        own = np.count_nonzero(found.members[0] < len(self.samples))
        return own >= MOST_SAMPLES_FOR_A_POLYGON + self.search.neighbours

    def predict_from(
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
            + np.square(self.deviations(drift, solution)).sum(axis=1),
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
        others = self.average and self.average.companions(solution.estimates[:, 1:], level)
        return Prediction(
            scores,
            variance,
            multiplier,
            transform,
            within,
            +events,
            reading_variance=self.model.pass_variance,
            companions=others,
        )

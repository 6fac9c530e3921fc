"""Kriged curves on the model's scale, at points and over areas. Depth and texture read them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...data.samples import on_exact_sites
from ...data.table import rows_in
from ...kriging.barriers import blame_obstacles
from ...model import prediction as outcomes
from ...model.variogram import VariogramModel
from ...runtime import Progress, slices
from ...space.search import Search
from ...space.supports import POINT, Area, Support
from .effects import Effects
from .horizons import Horizons
from .intervals import as_intervals, below_the_data
from .knots import point_weights
from .layers import Layers, Scores
from .model import DepthModel
from .scales import KeptMean
from .search import ProfileFinder, Share
from .system import DepthSystem, Neighbourhood

_NODES_AT_ONCE = 16_384
# Off the profiles, the share of a knot's variance that kriging explains changes slowly with depth.
# It is found at so many knots, and interpolated.
_ANCHORS = 5


class CurveKriger:
    """`ordered` horizons, a model and a search, made ready. Threads may share it.

    The variances of the curves themselves are kriged only `by_knot`.
    """

    kept: KeptMean | None = None

    def __init__(
        self,
        horizons: Horizons,
        model: DepthModel,
        search: Search,
        effects: Effects,
        progress: Progress,
    ) -> None:
        self.horizons, self.search, self.effects = horizons, search, effects
        self.system = DepthSystem(horizons, model, effects.of_profiles, progress)
        # All that polygons and searches need to know of the model.
        self.shapes = VariogramModel(tuple(term.structure for term in model.terms))
        self._finder = ProfileFinder(horizons, search, self.shapes.anisotropy)
        self._prior, average = self.system.matrices.sum(axis=0), self.system.average
        further = average.columns.shape[1] if average else 0
        self._width = len(self._prior) * (1 + bool(further) + further)

    def layers(self, intervals: np.ndarray) -> Layers:
        if as_intervals(intervals).max() > self.horizons.deepest * (1 + 1e-9):
            raise below_the_data(self.horizons.deepest)
        return Layers.of(self.system.knots, as_intervals(intervals))

    def sills(self, weights: np.ndarray) -> np.ndarray:
        """By term, the variances of the means with these weights. The nugget's has the noise."""
        sills = ((weights @ self.system.matrices) * weights).sum(axis=2)
        sills[0] += weights.sum(axis=1) * (weights @ self.system.noise)
        return sills

    def at_points(
        self,
        points: np.ndarray,
        layers: Layers,
        progress: Progress,
        covariates: np.ndarray | None,
        by_knot: bool,
    ) -> Iterator[tuple[np.ndarray, Scores]]:
        """Some of the points with their scores: those off the profiles, and then each on one."""
        targets, horizons = self._targets(points, POINT, covariates), self.horizons
        on, sites = on_exact_sites(horizons.sites, points)
        off = np.setdiff1d(np.arange(len(points)), on, assume_unique=True)
        part = progress.part(len(off) / max(len(points), 1))
        yield off, self._scores(targets[off], targets[off], layers, POINT, part, by_knot)
        for row, site in zip(on[:, None], sites):
            rows = horizons.rows_of(np.array([site]))
            own = layers.at_profile(horizons, rows[self.system.errors[rows] == 0])
            part = progress.part(1 / len(points))
            yield row, self._scores(targets[row], targets[row], own, POINT, part, True, site)

    def over_areas(
        self,
        points: np.ndarray,
        layers: Layers,
        support: Support,
        progress: Progress,
        covariates: np.ndarray | None,
    ) -> Scores:
        """Of the supports' own means."""
        targets = self._targets(points, support, covariates)
        return self._scores(targets, targets, layers, support, progress, False)

    def with_nodes(
        self,
        points: np.ndarray,
        layers: Layers,
        support: Support,
        progress: Progress,
        covariates: np.ndarray | None,
        detail: float,
    ) -> Iterator[tuple[Scores, Scores, tuple[np.ndarray, np.ndarray]]]:
        """For runs of supports: their own scores, those at their nodes, and the nodes."""
        offsets, weights = nodes = support.nodes_for(min(3 * self.horizons.sites.spacing, detail))
        for run in progress.each(slices(len(points), _NODES_AT_ONCE // len(weights))):
            spread = (points[run, None] + offsets).reshape(-1, 2)
            spread = self._targets(spread, POINT, rows_in(covariates, run, len(weights)))
            spread = spread.reshape(-1, len(weights), spread.shape[1])
            centres = np.column_stack([points[run], weights @ spread[:, :, 2:]])
            whole = self._scores(centres, centres, layers, support, progress.part(0), False)
            inside = self._scores(centres, spread, layers, support, progress.part(0), True)
            # The area's own curve is exact, where the nodes only sample it.
            gaps = whole.curves - mean_of_nodes(inside.curves, weights)
            inside = replace(inside, curves=inside.curves + gaps.repeat(len(weights), axis=0))
            variances = mean_of_nodes(inside.curve_variances, weights)
            yield replace(whole, curve_variances=variances), inside, nodes

    def left_out(
        self,
        profiles: np.ndarray,
        layers: Layers | None,
        progress: Progress,
        radii: np.ndarray | None,
    ) -> list[Scores]:
        """Of each profile without it, nor any nearer than its one of `radii`: over the intervals of
        `layers`, or else over its own horizons.
        """
        size, horizons = len(self.system.knots), self.horizons
        curves = np.zeros((len(profiles), self._width))
        errors = np.zeros((len(profiles), size, size))
        for members, places, shares in self._finder.left_out(profiles, radii, progress.part(0)):
            for at, share in zip(places, shares):
                curve, covariance = self.system.left_out(profiles[at], members, progress.part(0))
                curves[at] += share * curve
                errors[at] += share * covariance
                progress.advance(share / len(profiles))
        unserved = ~errors.any(axis=(1, 2))
        curves[unserved], errors[unserved] = np.nan, np.nan
        found = zip(curves, errors)
        own = (horizons.intervals[horizons.rows_of(each)] for each in profiles[:, None])
        return [self.scores_of(layers or self.layers(e), *each) for e, each in zip(own, found)]

    def scores_of(self, layers: Layers, curve: np.ndarray, covariance: np.ndarray) -> Scores:
        """Of one place, from its curve and the covariance of that, without the noise."""
        weights, noise = layers.weights, self.system.noise
        variances = ((weights @ covariance) * weights).sum(axis=1) + weights @ noise
        by_knot = covariance.diagonal() + noise
        return self._made(layers, curve[None], by_knot[None], variances[None], Counter())

    def _targets(
        self, points: np.ndarray, support: Support, covariates: np.ndarray | None
    ) -> np.ndarray:
        """Rows of x, y and the features' means over each support."""
        if support.is_point or self.effects.of_profiles.shape[1] == 1:
            return np.column_stack([points, self.effects.at(points, covariates)])
        offsets, weights = support.nodes_for(self.effects.detail)
        means = np.empty((len(points), self.effects.of_profiles.shape[1]))
        for run in slices(len(points), _NODES_AT_ONCE // len(weights)):
            known = rows_in(covariates, run, len(weights))
            features = self.effects.at((points[run, None] + offsets).reshape(-1, 2), known)
            means[run] = weights @ features.reshape(-1, len(weights), means.shape[1])
        return np.column_stack([points, means])

    def _scores(
        self,
        centres: np.ndarray,
        targets: np.ndarray,
        layers: Layers,
        support: Support,
        progress: Progress,
        by_knot: bool,
        site: int | None = None,
    ) -> Scores:
        """`targets` are the supports' `centres`, or points by support and node that share its
        profiles.
        """
        size, count, events = len(layers.knots), len(layers.weights), Counter[str]()
        anchors = np.linspace(0, size - 1, _ANCHORS * by_knot if site is None else size).astype(int)
        weights, points = np.vstack([layers.unknown, np.eye(size)[anchors]]), centres[:, :2]
        kind, nodes = (support, 1) if targets.ndim == 2 else (POINT, targets.shape[1])
        curves, gains = (np.zeros((len(points), nodes, e)) for e in (self._width, len(weights)))
        served, singular = np.zeros((2, len(points)), dtype=bool)
        # The error variance of a blend is at most the blend of the variances.
        for members, places, shares in self._groups(points, support, events, progress):
            near = Neighbourhood(self.system, members, weights, progress.part(0), site)
            found = near.krige(targets[places].reshape(-1, targets.shape[-1]), kind, progress)
            for total, part in zip((curves, gains), found):
                total[places] += shares[:, None, None] * part.reshape(len(places), nodes, -1)
            served[places] = True
            singular[places] |= near.singular
            progress.advance(shares.sum() / len(points))
        curves[~served], gains[~served] = np.nan, np.nan
        events[outcomes.SINGULAR] += int(singular.sum())
        unserved = np.isnan(curves[:, :, 0]).all(axis=1)
        events[outcomes.TOO_FEW_NEIGHBOURS] = int(unserved.sum())
        blame_obstacles(events, self.horizons.sites, points[unserved])
        prior, gains = self.sills(weights), gains.reshape(-1, len(weights))
        kept = self.system.kept(targets.reshape(-1, targets.shape[-1]), kind)
        variances = (kept @ prior + gains).clip(0)
        at_knots = variances[:, count:]
        if by_knot:
            # The mean's own error does not change slowly.
            whole, mean = self._prior.diagonal() + self.system.noise, self.system.mean_variances
            spread = point_weights(anchors, np.arange(size)).T * whole / whole[anchors, None]
            at_knots = ((at_knots - mean[anchors]) @ spread + mean).clip(0)
        curves = curves.reshape(-1, self._width)
        return self._made(layers, curves, at_knots, variances[:, :count], +events)

    def _made(
        self,
        layers: Layers,
        curves: np.ndarray,
        by_knot: np.ndarray,
        variances: np.ndarray,
        events: Counter[str],
    ) -> Scores:
        first, *others = np.split(curves, curves.shape[1] // len(self._prior), axis=1)
        return Scores(layers, first, by_knot, variances, self._prior, events, others)

    def _groups(
        self, points: np.ndarray, support: Support, events: Counter[str], progress: Progress
    ) -> list[Share]:
        if not len(points):
            return []
        if not isinstance(support, Area):
            return list(self._finder.shares(points, progress.part(0)))
        members, events[outcomes.THINNED_POLYGON] = self._finder.around(support)
        whole = members, np.arange(len(points)), np.ones(len(points))
        return [whole] * (len(members) >= max(self.search.minimum, 1))


def mean_of_nodes(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Of rows that run area by area. Nodes without a value, as in an obstacle, are left out."""
    values = values.reshape(-1, len(weights), values.shape[-1])
    shares = weights * np.isfinite(values[:, :, 0])
    shares /= np.where(shares.any(axis=1), shares.sum(axis=1), np.nan)[:, None]
    return np.einsum("an,anc->ac", shares, np.nan_to_num(values))

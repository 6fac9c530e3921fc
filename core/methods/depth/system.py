"""Kriges the whole curve of many places from one factorisation of their neighbours' horizons.

The mean curve is estimated once from all profiles, by generalised least squares. Departures from
it are kriged, and the error of the mean is carried through the same weights.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy.sparse import csc_matrix

from ...data.transforms import NO_TRANSFORM
from ...kriging.system import KrigingSystem
from ...model.bulk_means import variance_within
from ...model.covariance import Covariance
from ...model.terms import Term
from ...runtime import Progress, slices
from ...space.places import Places
from ...space.supports import POINT, Support
from .factors import HORIZON
from .horizons import Horizons
from .likelihood import blocks_of
from .limits import limits_of
from .mean import MeanBasis
from .model import DepthModel
from .scales import CurveAverage

_BLOCK_HORIZONS = 900
_MOST_TABLED = 2500
_ELEMENTS_AT_ONCE = 3_000_000
_LARGEST_BASIS = 20_000_000
# Where blocks approximate the mean's error, one profile may seem to hold more than all of it.
_MOST_LEVERAGE = 0.98


class _Tabled(Covariance):
    """Neighbourhoods overlap, so each pair of horizons is worked out once and then looked up."""

    @cached_property
    def _all_pairs(self) -> np.ndarray:
        sites, among = self.sites, super().among
        return np.vstack([among(sites[run, None], sites[None]) for run in slices(len(sites), 64)])

    def among(self, first: Places, second: Places) -> np.ndarray:
        return self._all_pairs[first.attributes[HORIZON], second.attributes[HORIZON]]


class DepthSystem:
    """For `ordered` horizons, and the `features` of their profiles.

    `matrices` are each term's covariances among the `knots`, and `noise` a sample's own variance
    there. `curves` are the mean's, as `MeanBasis.posterior` gives them. `scores` are the horizons'
    means of the curve, with the variances `errors` beyond their noise.
    """

    def __init__(
        self, horizons: Horizons, model: DepthModel, features: np.ndarray, progress: Progress
    ) -> None:
        self.horizons, self._transform = horizons, model.transform
        self.profiles = np.column_stack([horizons.sites.points, features])
        self.knots, self.weights = horizons.knots, horizons.weights
        *terms, noise = model.covariance_terms(self.knots)
        *matrices, self.noise = (term.factors[0].matrix for term in (*terms, noise))  # type: ignore[attr-defined]
        kind = _Tabled if len(horizons) <= _MOST_TABLED else Covariance
        self.matrices, self._covariance = np.array(matrices), kind(terms, horizons.observations)
        # The same terms across the land alone, among the profiles.
        sites = horizons.sites.observations
        self._flat = [Covariance([Term(term.variogram)], sites) for term in terms]
        scores, self.errors = horizons.scores(model.transform)
        self.limits = limits = limits_of(horizons, model, features, progress)
        if limits:
            scores, self.errors = limits.pseudo.values, limits.pseudo.noise
        basis, self.scores = MeanBasis(horizons, scores, features, model.confounding), scores
        # How thick horizons bend the scale depends on the curves, which depend on that but little.
        self._noise = self.weights @ self.noise + self.errors
        for _ in range(1 if self._transform == NO_TRANSFORM else 2):
            columns = np.column_stack([basis.design, self.scores - scores.mean()])
            self.curves = basis.posterior(self._products(columns, progress))
            self.curves[0, :, 0] += scores.mean()
            if self._transform != NO_TRANSFORM:
                own, usual = self._bending(features)
                # The model was fitted without what a profile's own curve adds, so that is noise.
                self._noise = self.weights @ self.noise + self.errors + (own - usual) ** 2
                self.scores = scores - own
        columns = np.einsum("hf,fhc->hc", features[horizons.profiles], self.weights @ self.curves)
        columns[:, 0] -= self.scores
        self.average = None
        # Pseudo-observations hold on one scale only.
        if model.average and not limits:
            variances = self.matrices.sum(axis=0).diagonal() + self.noise
            level = features @ self.curves[:, :, 0]
            self.average = CurveAverage(model, horizons, self.scores, level, variances)
            columns = np.column_stack([columns, self.average.columns])
        self.system = self._kriging(columns)

    @property
    def mean_variances(self) -> np.ndarray:
        """Of the mean curve's error, at each knot."""
        return np.square(self.curves[0, :, 1:]).sum(axis=1)

    def across(self, members: np.ndarray, points: np.ndarray, support: Support) -> np.ndarray:
        """Each spatial term's correlations, by profile and place."""
        sites = self._flat[0].sites[members][:, None, None]
        targets = self._flat[0].place(points[:, :2], support)[:, None]
        return np.array([each.towards(sites, targets, support)[:, :, 0] for each in self._flat[1:]])

    def kept(self, points: np.ndarray, support: Support) -> np.ndarray:
        """By place and term, the share of its variance that a mean over the support keeps."""
        targets, ones = self._flat[0].place(points[:, :2], support), np.ones(len(points))
        return np.column_stack([each.of_targets(targets, support) * ones for each in self._flat])

    def left_out(
        self, profile: int, members: np.ndarray, progress: Progress
    ) -> tuple[np.ndarray, np.ndarray]:
        """A profile's curves without it, as `Neighbourhood.krige` gives them,
        and the covariance of its errors but for the noise.

        It also leaves the estimate of the mean, by undoing the update that it made.
        """
        rows = self.horizons.rows_of(np.array([profile]))
        near = Neighbourhood(self, members, np.eye(len(self.knots)), progress)
        mixture = near.mixture(self.profiles[[profile]], POINT)
        curves, own = (mixture[:, 0] @ near.linear).reshape(-1, len(self.knots)), self.weights[rows]
        added, explained = (each[:, :, 0].T for each in near.errors(mixture))
        kriged = self.matrices.sum(axis=0) - explained.T @ explained
        noise = np.diag(self._noise[rows])
        whitener = np.linalg.inv(np.linalg.cholesky(own @ kriged @ own.T + noise))
        surprise = self.scores[rows] - own @ curves[0]
        left, sizes, right = np.linalg.svd(added @ own.T @ whitener.T, full_matrices=False)
        sizes = np.minimum(sizes, np.sqrt(_MOST_LEVERAGE))
        pull, kept = left.T @ added, 1 - sizes**2
        curves[0] -= (sizes / kept * (right @ whitener @ surprise)) @ pull
        return curves.ravel(), kriged + added.T @ added + pull.T * (sizes**2 / kept) @ pull

    def _kriging(self, columns: np.ndarray) -> KrigingSystem:
        covariance = self._covariance
        return KrigingSystem(covariance.sites, columns, covariance, columns[:, :0], self._noise)

    def _products(self, columns: np.ndarray, progress: Progress) -> np.ndarray:
        """columnsᵀ·C⁻¹·columns, over all horizons."""
        system, products = self._kriging(columns), np.zeros((columns.shape[1],) * 2)
        for members, count in blocks_of(self.horizons, _BLOCK_HORIZONS):
            whitened = system.whiten(self.horizons.rows_of(members), progress)[1]
            products += count * whitened.T @ whitened
        return products

    def _bending(self, features: np.ndarray) -> np.ndarray:
        """By how much the score of each horizon's mean exceeds the mean of its scores.

        A thick horizon mixes rich and poor soil, and the logarithm of the mixture is the larger.
        The first row is for the profile's own curve, which its own horizons tell well enough, and
        the second for the mean curve.
        """
        horizons, weights, prior = self.horizons, self.weights, self.matrices.sum(axis=0)
        curves, usual = np.array([features @ self.curves[:, :, 0]] * 2)
        by_knot, by_horizon = np.empty_like(curves), np.empty(len(horizons))
        for count in np.unique(horizons.counts):
            profiles = np.flatnonzero(horizons.counts == count)
            rows = horizons.rows_of(profiles).reshape(-1, count)
            own, sides = weights[rows], weights[rows] @ prior
            matrices = sides @ own.transpose(0, 2, 1) + self._noise[rows, None] * np.eye(count)
            gains = np.linalg.solve(matrices, sides)
            departures = self.scores[rows] - np.einsum("phk,pk->ph", own, curves[profiles])
            curves[profiles] += np.einsum("phk,ph->pk", gains, departures)
            left = prior - sides.transpose(0, 2, 1) @ gains
            by_knot[profiles], by_horizon[rows] = left.diagonal(0, 1, 2), (own @ left * own).sum(2)
        if bulks := horizons.sites.supports:
            # A bulk mixes the soil across its land too.
            within = [variance_within(bulks, each.terms[0]).clip(0) for each in self._flat]
            by_knot += np.transpose(within) @ self.matrices.diagonal(0, 1, 2)
        # What the horizons leave unknown of the mean curve is variation within them too.
        by_knot += self.mean_variances
        by_horizon += np.square(weights @ self.curves[0, :, 1:]).sum(axis=1)
        forward, expectation = self._transform.forward, self._transform.expectation
        both = np.array([curves, usual])
        mixed = (weights * expectation(both, by_knot)[:, horizons.profiles]).sum(axis=2)
        even = expectation((weights * both[:, horizons.profiles]).sum(axis=2), by_horizon)
        return forward(self._transform.inside(mixed)) - forward(even)


class Neighbourhood:
    """Some profiles, factorised, for the means of a curve that rows of `weights` give.

    A place is a mixture: its correlation with each profile in each term, and then its features.
    Its curve is linear in that, and its error variances are quadratic. `site` is the profile that
    the place lies on, if any, whose nugget it shares.
    """

    def __init__(
        self,
        system: DepthSystem,
        members: np.ndarray,
        weights: np.ndarray,
        progress: Progress,
        site: int | None = None,
    ) -> None:
        self._system, self._members, self._site = system, members, site
        rows, counts = system.horizons.rows_of(members), system.horizons.counts[members]
        self._factor, whitened, self.singular = system.system.whiten(rows, progress)
        self._whitened, gaps = np.split(whitened, [system.curves.shape[2]], axis=1)
        self._profiles = np.repeat(np.arange(len(members)), counts)
        # By term, horizon and knot.
        down = system.weights[rows] @ system.matrices[int(site is None) :]
        sides = np.c_[-whitened[:, :1], 0 * gaps[:, :1], gaps]
        pulls = down[:, :, None] * self._factor.backward(sides)[:, :, None]
        pulls = np.add.reduceat(pulls, np.cumsum(counts) - counts, axis=1)
        level = system.curves[:, None, :, 0] * np.c_[np.arange(sides.shape[1]) < 2]
        self.linear = np.vstack([*pulls, level]).reshape(-1, level[0].size)
        self._down = (down @ weights.T).transpose(1, 2, 0)
        self._mean = (weights @ system.curves[:, :, 1:]).T

    def mixture(self, points: np.ndarray, support: Support) -> np.ndarray:
        """A column for each row of x, y and features."""
        nugget = [] if self._site is None else [(self._members == self._site)[:, None]]
        across = self._system.across(self._members, points, support)
        return np.vstack([*nugget, *across, points[:, 2:].T])

    def errors(self, mixture: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What the mean's error adds to the prior, and what kriging explains of it: weights on
        independent standard normals, by mean, normal and place.
        """
        (count, _, terms), places = self._down.shape, mixture.shape[1]
        across, features = np.split(mixture, [terms * len(self._members)])
        sides = self._down @ across.reshape(terms, -1, places).transpose(1, 0, 2)[self._profiles]
        return self._errors(self._factor.forward(sides.reshape(count, -1)), features)

    def _forms(self) -> list[np.ndarray]:
        """Each mean's error variance, less the prior's, as a quadratic form in the mixture."""
        (count, means, terms), width, size = self._down.shape, len(self.linear), len(self._members)
        # A part of a mixture bears on the horizons of one profile only.
        parts = np.add.outer(self._profiles, np.c_[:means] * width + np.arange(terms) * size)
        entries = self._down.ravel(), parts.ravel(), np.arange(count + 1) * means * terms
        explained = (
            csc_matrix(entries, (means * width, count)) @ self._factor.forward(np.eye(count)).T
        )
        errors = self._errors(explained.T, np.eye(width)[terms * size :])
        return [a.T @ a - e.T @ e for a, e in zip(*errors)]

    def _errors(self, explained: np.ndarray, features: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        means, places = self._down.shape[1], features.shape[1]
        added = (self._mean @ features).reshape(-1, means * places)
        added -= self._whitened[:, 1:].T @ explained
        added, explained = (each.reshape(-1, means, places) for each in (added, explained))
        return added.transpose(1, 0, 2), explained.transpose(1, 0, 2)

    def krige(
        self, points: np.ndarray, support: Support, progress: Progress
    ) -> tuple[np.ndarray, np.ndarray]:
        """Curves by place and knot, and error variances less the prior's by place and mean.

        With an average, a curve is followed by its level and by each further scale's.
        """
        (count, means, _), width = self._down.shape, len(self.linear)
        forms, size = None, count * means
        if len(points) > width / 2 and size * width < _LARGEST_BASIS:
            # The system is solved for each part of a mixture, however many the places are.
            forms, size = self._forms(), 16 * width
        curves, gains = (
            np.empty((len(points), self.linear.shape[1])),
            np.empty((means, len(points))),
        )
        for run in slices(len(points), _ELEMENTS_AT_ONCE // size):
            progress.check()
            mixture = self.mixture(points[run], support)
            curves[run] = mixture.T @ self.linear
            if forms:
                gains[:, run] = [np.einsum("cp,cp->p", form @ mixture, mixture) for form in forms]
            else:
                added, explained = (np.einsum("mnp,mnp->mp", e, e) for e in self.errors(mixture))
                gains[:, run] = added - explained
        return curves, gains.T

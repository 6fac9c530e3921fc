"""The Gaussian residual likelihood of any covariance: exact, or by Vecchia's approximation.

Vecchia (1988) puts the observations in an order and conditions each on its nearest predecessors
only. Here the order is random with a fixed seed, and in a very large survey only some of the
conditional terms are used. What is left is still a likelihood, so tests and standard errors hold.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import lapack
from scipy.sparse import csr_matrix, vstack
from scipy.spatial import cKDTree

from ..data.observations import Observations
from ..data.samples import seeded_subset
from ..model.covariance import Covariance
from ..model.pairs import Sets
from ..runtime import cholesky, slices, tr
from ..runtime.elimination import back_substitute, eliminate, lower_pairs
from .optimum import Slopes

# The first observations are spread thinly over the survey and carry the long lags: keep them exact.
_EXACT_HEAD = 150
_PROBES = 80
_NUMBERS_KEPT = 4_000_000


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The drift's columns X and then the values y, times L⁻¹ where C = LLᵀ; and each term's ln σ².

    `precisions` are those of normal priors about 0 on the drift's coefficients.
    """

    whitened: np.ndarray
    log_variances: np.ndarray
    precisions: np.ndarray | None = None

    @cached_property
    def triangle(self) -> np.ndarray:
        """R of `whitened` = QR, with no zero on its diagonal."""
        rows = self.whitened
        if self.precisions is not None:
            rows = np.vstack([rows, np.diag(np.sqrt(np.r_[self.precisions, 0]))])
        triangle = np.linalg.qr(rows, mode="r")
        pivots = triangle.diagonal()
        np.fill_diagonal(triangle, np.copysign(np.abs(pivots).clip(1e-150), pivots))
        return triangle

    @property
    def squares(self) -> float:
        """The generalised sum of squared residuals."""
        return float(self.triangle[-1, -1] ** 2)

    @property
    def determinant(self) -> float:
        """ln |C| + ln |XᵀC⁻¹X|."""
        pivots = np.abs(self.triangle.diagonal()[:-1])
        return float(self.log_variances.sum() + 2 * np.log(pivots).sum())

    @property
    def deviance(self) -> float:
        """−2 ln L, but for a constant."""
        return self.determinant + self.squares

    @property
    def coefficients(self) -> np.ndarray:
        """The drift's, by generalised least squares."""
        return np.linalg.solve(self.triangle[:-1, :-1], self.triangle[:-1, -1])


class Likelihood:
    """Exact up to `exact_up_to` observations; beyond, approximate with at most `most_terms` terms.

    It keeps their places, supports and barriers. Values come with each call, as the last of the
    `columns`, so that one likelihood serves every transform and drift. A singular C gives None.
    Where `groups` number independent parts, `neighbours` are sought within each one's own.
    """

    def __init__(
        self,
        observed: Observations,
        exact_up_to: int = 1500,
        most_terms: int = 10_000,
        neighbours: int = 20,
        groups: np.ndarray | None = None,
    ) -> None:
        count, self._points, self._neighbours = len(observed), observed.points, neighbours
        self.exact, self._centre = count <= max(exact_up_to, _EXACT_HEAD), self._points.mean(axis=0)
        order = np.arange(count) if self.exact else np.random.default_rng(0).permutation(count)
        members = [order if self.exact else order[:_EXACT_HEAD]]
        if not self.exact:
            early = min(_EXACT_HEAD + most_terms // 4, count)
            later = early + seeded_subset(count - early, most_terms - early)
            places = np.r_[np.arange(_EXACT_HEAD, early), later]
            points = self._points
            if groups is not None:
                points = np.column_stack([points, groups * 2 * np.ptp(points, axis=0).sum()])
            sets = order[_conditioning_sets(points[order], places, neighbours)]
            members += [sets[run].T.copy() for run in slices(len(sets), 1000)]
        # The observations whose terms make up the likelihood.
        self.used = np.concatenate([members[0], *(each[-1] for each in members[1:])])
        self.terms, (rows, columns) = len(self.used), lower_pairs(len(members[0]))
        self._head_places = columns * len(members[0]) + rows
        kept = _NUMBERS_KEPT * 2 // sum(len(each) * each.size for each in members)
        self.sets = [Sets(observed, each, min(max(kept, 2), 10)) for each in members]
        self.observed = observed

    @cached_property
    def probe(self) -> Sets:
        """A few observations from all over the survey, to see what a model expects of the whole."""
        if self.exact and self.terms <= _PROBES * (3 if self.observed.supports else 1):
            return self.sets[0]
        return Sets(self.observed, seeded_subset(len(self.observed), _PROBES))

    def forget(self) -> None:
        """Free what was remembered for the steps of a fit."""
        for each in self.sets:
            each.forget()

    def describe(self) -> str:
        if self.exact:
            return tr("REML")
        return tr(
            "REML with Vecchia's approximation ({terms} of {total} sites, each given its "
            "{neighbours} nearest predecessors in a seeded random order)"
        ).format(terms=self.terms, total=len(self._points), neighbours=self._neighbours)

    def evaluate(
        self,
        covariance: Covariance,
        columns: np.ndarray,
        noise: np.ndarray | None = None,
        precisions: np.ndarray | None = None,
        factors: list[tuple[np.ndarray, ...]] | None = None,
    ) -> Evaluation | None:
        """Each set's Cholesky factors are appended to any list of `factors`."""
        factor = self._head_factor(covariance, noise)
        if factor is None:
            return None
        whitened = [lapack.dtrtrs(factor, columns[self.sets[0].members], lower=True)[0]]
        logarithms = [2 * np.log(factor.diagonal())]
        if factors is not None:
            factors.append((factor, whitened[0]))
        for sets in self.sets[1:]:
            sides = columns[sets.members].transpose(0, 2, 1).copy()
            upper, scales = eliminate(*self._entries(covariance, noise, sets), sides)
            if not scales[-1].all():
                return None
            whitened.append(sides[-1].T)
            logarithms.append(-2 * np.log(scales[-1]))
            if factors is not None:
                factors.append((upper, scales, sides))
        return Evaluation(np.vstack(whitened), np.concatenate(logarithms), precisions)

    def slopes(
        self,
        covariance: Covariance,
        columns: np.ndarray,
        noise: np.ndarray | None = None,
        precisions: np.ndarray | None = None,
    ) -> Slopes | None:
        """The deviance, with its exact derivative by the covariance of every pair.

        That is C⁻¹ − (C⁻¹R)(C⁻¹R)ᵀ, where R holds the residuals and the drift's columns made
        orthonormal. A conditional term has that of its set, less that of the predecessors alone.
        """
        factors: list[tuple[np.ndarray, ...]] = []
        found = self.evaluate(covariance, columns, noise, precisions, factors)
        if found is None:
            return None
        triangle, (factor, whitened) = found.triangle.copy(), factors[0]
        triangle[-1, -1] = 1
        mixing = np.linalg.inv(triangle)
        taken = lapack.dtrtrs(factor, whitened @ mixing, lower=True, trans=1)[0]
        inverse = lapack.dpotri(factor, lower=True, overwrite_c=True)[0].T
        inverse -= taken @ taken.T
        weights = [np.r_[2 * inverse.take(self._head_places), inverse.diagonal()]]
        for upper, scales, sides in factors[1:]:
            errors, both = mixing.T @ sides[-1], np.zeros((len(sides), 2, sides.shape[2]))
            both[-1, 0], both[:-1, 1] = 1, np.einsum("ncs,cs->ns", sides[:-1], mixing @ errors)
            own, others = back_substitute(upper, scales, both).transpose(1, 0, 2)
            half = own * (1 - np.square(errors).sum(axis=0)) / 2 - others
            rows, earlier = lower_pairs(len(sides))
            lower = own[rows] * half[earlier] + half[rows] * own[earlier]
            weights.append(2 * np.vstack([lower, own * half]))
        return Slopes(found.deviance, covariance, self.sets, weights)

    def whitener(self, covariance: Covariance, noise: np.ndarray | None) -> csr_matrix:
        """L⁻¹ itself, for columns too many to whiten one by one. Singular terms get no weight."""

        def rows(weights: np.ndarray, members: np.ndarray) -> csr_matrix:
            starts = np.arange(len(weights) + 1) * weights.shape[1]
            entries = weights.ravel(), np.broadcast_to(members, weights.shape).ravel(), starts
            return csr_matrix(entries, (len(weights), len(self._points)))

        factor, parts = self._head_factor(covariance, noise), []
        if factor is not None:
            parts.append(rows(np.tril(lapack.dtrtri(factor, lower=True)[0]), self.sets[0].members))
        for sets in self.sets[1:]:
            last = np.zeros((len(sets.members), 1, sets.members.shape[1]))
            upper, scales = eliminate(*self._entries(covariance, noise, sets), last)
            last[-1] = 1
            parts.append(rows(back_substitute(upper, scales, last)[:, 0].T, sets.members.T))
        return vstack(parts, "csr") if parts else csr_matrix((1, len(self._points)))

    def _entries(
        self, covariance: Covariance, noise: np.ndarray | None, sets: Sets
    ) -> tuple[np.ndarray, np.ndarray]:
        """The diagonal, and what lies below it.

        An unbounded model is given the covariance of differences from the survey's centre, which
        leaves the residual likelihood as it is.
        """
        lower, diagonal = np.split(covariance.over(sets), [sets.diagonal.start])
        if noise is not None:
            diagonal += noise[sets.members]
        if not covariance.bounded:
            lift = self._lift(covariance, sets) + self._lift(covariance, self.sets[0]).mean()
            rows, others = lower_pairs(len(lift))
            lower += lift[rows] + lift[others]
            diagonal += 2 * lift
        return diagonal, lower

    def _lift(self, covariance: Covariance, sets: Sets) -> np.ndarray:
        offsets = [axis - middle for axis, middle in zip(sets.places.axes, self._centre)]
        return -sum(term.at(*offsets) for term in covariance.terms if not term.bounded)

    def _head_factor(self, covariance: Covariance, noise: np.ndarray | None) -> np.ndarray | None:
        diagonal, lower = self._entries(covariance, noise, self.sets[0])
        size = len(diagonal)
        matrix = np.zeros(size * size)
        matrix[self._head_places], matrix[:: size + 1] = lower, diagonal
        factor = matrix.reshape(size, size).T
        sound = cholesky(factor) and not (factor.diagonal() ** 2 < 1e-11 * diagonal).any()
        return factor if sound else None


def drift_likelihood(observed: Observations) -> Likelihood:
    return Likelihood(observed, 1000, 5000)


def drift_coefficients(
    observed: Observations,
    drift: np.ndarray,
    covariance: Covariance,
    likelihood: Likelihood | None = None,
) -> np.ndarray:
    """By generalised least squares; by ordinary least squares if the covariance is singular.

    A caller that asks again for the same places keeps their `drift_likelihood`.
    """
    columns = np.column_stack([drift, observed.values])
    found = (likelihood or drift_likelihood(observed)).evaluate(covariance, columns, observed.noise)
    whitened = found.whitened if found else columns
    return np.linalg.lstsq(whitened[:, :-1], whitened[:, -1], rcond=None)[0]


def _conditioning_sets(points: np.ndarray, places: np.ndarray, count: int) -> np.ndarray:
    """For each place in the order: its nearest predecessors, and then itself."""
    sets = np.empty((len(places), count + 1), dtype=np.intp)
    sets[:, -1] = places
    start = _EXACT_HEAD
    while start < len(points):
        stop = min(2 * start, len(points))
        tree = cKDTree(points[:stop], balanced_tree=False)
        left = np.flatnonzero((places >= start) & (places < stop))
        asked = 3 * count
        while len(left):
            nearest = tree.query(points[places[left]], min(asked, stop))[1]
            earlier = nearest < places[left, None]
            first = np.argsort(~earlier, axis=1, kind="stable")[:, :count]
            sets[left, :-1] = np.take_along_axis(nearest, first, axis=1)
            left, asked = left[earlier.sum(axis=1) < count], 2 * asked
        start = stop
    return sets

"""The Gaussian likelihood's linear algebra: exact, or by Vecchia's approximation.

Vecchia (1988) puts the samples in an order and conditions each on its nearest predecessors only.
Here the order is random with a fixed seed, and in a very large survey only some of the conditional
terms are used. What is left is still a likelihood, so tests and standard errors hold.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import lapack
from scipy.spatial import cKDTree

from ..kriging.elimination import eliminate, lower_pairs
from ..samples import Samples, seeded_subset
from ..text import tr
from ..threads import slices
from .model import VariogramModel

CONDITIONING_NEIGHBOURS = 20
# The first samples are spread thinly over the survey and carry the long lags: keep them exact.
_EXACT_HEAD = 150


class Likelihood:
    """Exact up to `exact_up_to` samples; beyond, approximate with at most `most_terms` terms."""

    def __init__(self, samples: Samples, exact_up_to: int = 1500, most_terms: int = 10_000) -> None:
        count = len(samples)
        self.exact = count <= max(exact_up_to, _EXACT_HEAD)
        self._centre = samples.points.mean(axis=0)
        self._points = samples.points
        order = np.arange(count) if self.exact else np.random.default_rng(0).permutation(count)
        self._head = order if self.exact else order[:_EXACT_HEAD]
        self._head_lags = _Lags(samples.points[self._head])
        rows, columns = lower_pairs(len(self._head))
        self._head_places = columns * len(self._head) + rows
        self._batches: list[tuple[np.ndarray, _Lags]] = []
        self.terms = len(self._head)
        if not self.exact:
            early = min(_EXACT_HEAD + most_terms // 4, count)
            later = early + seeded_subset(count - early, most_terms - early)
            places = np.r_[np.arange(_EXACT_HEAD, early), later]
            sets = order[_conditioning_sets(samples.points[order], places)]
            self.terms += len(sets)
            for run in slices(len(sets), 1000):
                members = sets[run].T.copy()
                self._batches.append((members, _Lags(samples.points[members])))

    def describe(self) -> str:
        if self.exact:
            return tr("REML")
        return tr(
            "REML with Vecchia's approximation ({terms} of {total} sites, each given its "
            "{neighbours} nearest predecessors in a seeded random order)"
        ).format(terms=self.terms, total=len(self._points), neighbours=CONDITIONING_NEIGHBOURS)

    def whiten(
        self, model: VariogramModel, columns: np.ndarray, noise: np.ndarray | None
    ) -> tuple[np.ndarray, float] | None:
        """L⁻¹·columns and ln |C|, or None where the model makes C singular.

        An unbounded model is given the covariance of differences from the survey's centre, which
        leaves the residual likelihood as it is.
        """
        level = model.sill if model.bounded else 0.0

        def covariances(members: np.ndarray, lags: _Lags) -> tuple[np.ndarray, np.ndarray]:
            lower = lags.structured(model)
            np.subtract(level - model.nugget, lower, out=lower)
            diagonal = np.full(members.shape, level) + (0 if noise is None else noise[members])
            if not model.bounded:
                lift = self._lift(model, members) + self._lift(model, self._head).mean()
                rows, others = lower_pairs(len(members))
                lower += lift[rows] + lift[others]
                diagonal += 2 * lift
            return diagonal, lower

        size = len(self._head)
        matrix = np.empty(size * size)
        diagonal, matrix[self._head_places] = covariances(self._head, self._head_lags)
        matrix[:: size + 1] = diagonal
        factor, failed = lapack.dpotrf(
            matrix.reshape(size, size).T, lower=True, overwrite_a=True, clean=False
        )
        if failed or (factor.diagonal() ** 2 < 1e-11 * diagonal).any():
            return None
        whitened = [lapack.dtrtrs(factor, columns[self._head], lower=True)[0]]
        determinant = 2 * np.log(factor.diagonal()).sum()
        for members, lags in self._batches:
            sides = columns[members].transpose(0, 2, 1).copy()
            scales = eliminate(*covariances(members, lags), sides)[1]
            if not scales[-1].all():
                return None
            whitened.append(sides[-1].T)
            determinant -= 2 * np.log(scales[-1]).sum()
        return np.vstack(whitened), float(determinant)

    @property
    def used(self) -> np.ndarray:
        """The samples whose terms make up the likelihood."""
        return np.concatenate([self._head, *(members[-1] for members, _ in self._batches)])

    def _lift(self, model: VariogramModel, members: np.ndarray) -> np.ndarray:
        offsets = self._points[members] - self._centre
        return model.structured(offsets[..., 0], offsets[..., 1]) + model.nugget


def drift_coefficients(samples: Samples, drift: np.ndarray, model: VariogramModel) -> np.ndarray:
    """By generalised least squares; by ordinary least squares if the model is singular."""
    mean = samples.values.mean()
    columns = np.column_stack([drift, samples.values - mean])
    found = Likelihood(samples, exact_up_to=1000, most_terms=5000).whiten(
        model, columns, samples.errors
    )
    whitened = columns if found is None else found[0]
    coefficients = np.linalg.lstsq(whitened[:, :-1], whitened[:, -1], rcond=None)[0]
    coefficients[0] += mean
    return coefficients


class _Lags:
    """The lags between the points along the first axis, kept for the many evaluations of a fit."""

    def __init__(self, points: np.ndarray) -> None:
        rows, columns = lower_pairs(len(points))
        self._east, self._north = (points[rows][..., i] - points[columns][..., i] for i in (0, 1))
        self._distance = np.hypot(self._east, self._north)
        self._last: tuple[object, list[np.ndarray]] = (None, [])

    def structured(self, model: VariogramModel) -> np.ndarray:
        # A step in a sill or the nugget, half of a fit's evaluations, leaves the curves unchanged.
        key = [(s.shape, s.range, s.parameter, s.azimuth, s.ratio) for s in model.spatial]
        if key != self._last[0]:
            curves = []
            for each in model.spatial:
                distance = (
                    self._distance if each.isotropic else each.distance(self._east, self._north)
                )
                curves.append(
                    each.kind.curve(distance / (each.range or 1.0), each.parameter or 0.0)
                )
            self._last = (key, curves)
        parts = [curve * each.sill for curve, each in zip(self._last[1], model.spatial)]
        return sum(parts[1:], parts[0]) if parts else np.zeros(self._distance.shape)


def _conditioning_sets(points: np.ndarray, places: np.ndarray) -> np.ndarray:
    """For each place in the order: its nearest predecessors, and then itself."""
    sets = np.empty((len(places), CONDITIONING_NEIGHBOURS + 1), dtype=np.intp)
    sets[:, -1] = places
    start = _EXACT_HEAD
    while start < len(points):
        stop = min(2 * start, len(points))
        tree = cKDTree(points[:stop], balanced_tree=False)
        left = np.flatnonzero((places >= start) & (places < stop))
        asked = 3 * CONDITIONING_NEIGHBOURS
        while len(left):
            nearest = tree.query(points[places[left]], min(asked, stop))[1]
            earlier = nearest < places[left, None]
            first = np.argsort(~earlier, axis=1, kind="stable")[:, :CONDITIONING_NEIGHBOURS]
            sets[left, :-1] = np.take_along_axis(nearest, first, axis=1)
            left, asked = left[earlier.sum(axis=1) < CONDITIONING_NEIGHBOURS], 2 * asked
        start = stop
    return sets

"""Errors that follow the land: a factor on the variance, from the held-out errors nearby."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.ndimage import map_coordinates
from scipy.spatial import cKDTree
from scipy.special import logsumexp

from ....data.samples import as_points, seeded_subset
from ....inference.odds import probability
from ....runtime import SILENT, InputError, Note, Progress, figure, slices, tr

_NEIGHBOURS = (12, 24, 48, 96)
# The survey's own variance counts as this many neighbours.
_SHRINKAGES = (2.0, 4.0, 8.0, 16.0, 32.0)
# Judgement: held-out errors are judged as Student's t with this many degrees of freedom, so that a
# few wild ones prove nothing.
_FREEDOM = 8
# Judgement: no single error counts as more than four standard deviations in its neighbours'
# variance.
_LARGEST_SQUARE = 16.0


@dataclass(frozen=True, eq=False)
class LocalVariance:
    """A weighted mean of the neighbours' squared errors, shrunk towards the survey's.

    Weights fade to nothing at the first sample left out, so the factor has no seams. It shares the
    variance out and leaves the mean squared standardised error as it was. With no `neighbours`
    it is 1 everywhere. `left_out` is the factor at each sample, found without its own error.
    `weight` is the share of the scaling that is applied.
    """

    tree: cKDTree
    squares: np.ndarray
    neighbours: int
    shrinkage: float
    scale: float
    left_out: np.ndarray
    note: Note
    weight: float = 1.0

    def factor(self, points: Any) -> np.ndarray:
        """What to multiply the variance by at these places."""
        if not self.neighbours:
            return np.ones(len(points))
        step, lattice = self._lattice
        places = (as_points(points)[:, :2] - self.tree.mins) / step
        return map_coordinates(lattice, places.T, order=1, mode="nearest")

    @cached_property
    def _lattice(self) -> tuple[float, np.ndarray]:
        """A search at every cell would take longer than the kriging, and the factor is smooth."""
        sides = self.tree.maxes - self.tree.mins
        probes = self.tree.data[seeded_subset(self.tree.n, 200)]
        reach = np.median(self.tree.query(probes, [self.neighbours])[0])
        step = max(reach / 5, sides.max() / 250)
        nodes = np.moveaxis(np.indices((sides // step).astype(int) + 2), 0, -1) * step
        places = nodes.reshape(-1, 2) + self.tree.mins
        sums = _sums(self.tree, self.squares, places, self.neighbours, 0, SILENT)
        return step, self.scale * _shrunk(sums, self.shrinkage).reshape(nodes.shape[:2])


def fit_local_variance(
    points: Any, standardised: Any, weight: float | None = None, progress: Progress = SILENT
) -> LocalVariance:
    """From held-out errors over their standard deviations; any that are NaN are passed over.

    Neighbours and shrinkage are chosen by likelihood, and the `weight` is by default the
    probability that the errors follow the land at all.
    """
    points, errors = as_points(points)[:, :2], np.asarray(standardised, dtype=float)
    if errors.shape != (len(points),):
        raise InputError(
            tr("The errors and the points differ in number."), tr("Give one error for each point.")
        )
    known = np.flatnonzero(np.isfinite(errors))
    known = known[np.lexsort((errors[known], *points[known].T))]
    tree, squares, left_out = cKDTree(points[known]), errors[known] ** 2, np.ones(len(points))
    counts = [count for count in _NEIGHBOURS if count + 3 <= len(known)]
    if not counts or not squares.any():
        note = Note(tr("The variance is not scaled locally: there are too few held-out errors."))
        return LocalVariance(tree, squares, 0, 0.0, 1.0, left_out, note)
    whole = squares / squares.mean()
    squares = np.minimum(whole, _LARGEST_SQUARE)
    squares /= squares.mean()
    probes, trials = seeded_subset(len(known), 5000), []
    even = _log_likelihood(squares[probes])
    # Two close samples predict each other, so their errors match whatever the land is like: the
    # nearest is left out with the sample itself.
    distances, members = (each[:, 2:] for each in tree.query(tree.data[probes], counts[-1] + 3))
    for count in progress.part(0.5).each(counts):
        sums = _weighted(distances[:, : count + 1], squares[members[:, : count + 1]])
        for shrinkage in _SHRINKAGES:
            factors = _shrunk(sums, shrinkage)
            gain = _log_likelihood(squares[probes] / factors) - np.log(factors).sum() / 2 - even
            trials.append((gain, count, shrinkage))
    gain, count, shrinkage = max(trials)
    if weight is None:
        evidence = logsumexp([each[0] for each in trials]) - np.log(len(trials))
        # In quarters, since less would not show and still take time.
        weight = round(4 * probability(evidence)) / 4
    if not weight:
        text = tr("The variance is not scaled locally: the held-out errors are alike everywhere.")
        return LocalVariance(tree, squares, 0, 0.0, 1.0, left_out, Note(text))
    capped, squares = squares, squares + (1 - weight) * (1 - squares)
    factors = _shrunk(_sums(tree, squares, tree.data, count, 1, progress.rest()), shrinkage)
    # Wild errors that gather where the factor is high call for no widening elsewhere.
    scale = float(min(np.mean(capped / factors), np.mean(whole / factors)))
    left_out[known] = scale * factors
    low, high = np.quantile(left_out[known], [0.05, 0.95])
    text = tr(
        "The variance follows the held-out errors of the {count} nearest samples, by a factor "
        "mostly from {low} to {high}. The log-likelihood gains {gain}."
    ).format(count=count, low=figure(low, 2), high=figure(high, 2), gain=figure(gain, 3))
    local = LocalVariance(tree, squares, count, shrinkage, scale, left_out, Note(text), weight)
    if len(known) < len(points):
        left_out[~np.isfinite(errors)] = local.factor(points[~np.isfinite(errors)])
    return local


def _sums(
    tree: cKDTree,
    squares: np.ndarray,
    points: np.ndarray,
    count: int,
    skip: int,
    progress: Progress,
) -> np.ndarray:
    """Weighted squares and weights, of `count` neighbours after the `skip` nearest."""
    sums = np.empty((2, len(points)))
    for run in progress.each(slices(len(points), 8192)):
        distances, members = (each[:, skip:] for each in tree.query(points[run], skip + count + 1))
        sums[:, run] = _weighted(distances, squares[members])
    return sums


def _weighted(distances: np.ndarray, squares: np.ndarray) -> np.ndarray:
    weights = np.square(1 - np.square(distances / np.maximum(distances[:, -1:], 1e-300)))
    return np.array([(weights * squares).sum(axis=1), weights.sum(axis=1)])


def _shrunk(sums: np.ndarray, shrinkage: float) -> np.ndarray:
    return (sums[0] + shrinkage) / (sums[1] + shrinkage)


def _log_likelihood(squares: np.ndarray) -> float:
    """Of Student's t, at the scale that suits these squared errors best."""
    scale = squares.mean()
    for _ in range(10):
        scale = max(np.mean((_FREEDOM + 1) * squares / (_FREEDOM + squares / scale)), 1e-12)
    return -float(np.sum(np.log(scale) + (_FREEDOM + 1) * np.log1p(squares / scale / _FREEDOM))) / 2

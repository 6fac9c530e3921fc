"""What the soil may really be, from a map of estimates and one of their variances."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..data.transforms import NO_TRANSFORM, Logarithm, SquareRoot, Transform
from ..model.variogram import VariogramModel

_DEVIATES = np.linspace(-6, 6, 97)
_WEIGHTS = np.exp(-(_DEVIATES**2) / 2) / np.exp(-(_DEVIATES**2) / 2).sum()
_TABLED_SCORES, _TABLED_DEVIATIONS = 300, 24
_NEIGHBOURS = 16


@dataclass(frozen=True, eq=False)
class Possible:
    """At each place the truth is `transform.inverse(score + deviation · z)`, for a normal z."""

    transform: Transform
    score: np.ndarray
    deviation: np.ndarray

    @classmethod
    def of(cls, estimate: np.ndarray, variance: np.ndarray, transform: Transform) -> Possible:
        """With this mean and this variance, or as near to them as the transform allows."""
        error = np.sqrt(variance)
        if transform == NO_TRANSFORM or not error.any():
            return cls(NO_TRANSFORM, estimate, error)
        # Estimates may lie on the very end of the scale, where `forward` refuses them.
        ends = transform.inverse(np.array([-1e100, 1e100]))
        margin = 1e-4 * error.max()
        inside = estimate.clip(ends[0] + margin, ends[1] - margin)
        centres = transform.forward(inside)
        above, below = (
            np.abs(transform.forward(each.clip(ends[0] + margin, ends[1] - margin)) - centres)
            for each in (inside + error, inside - error)
        )
        most = 4 * np.where(above > 0, above, below).max()
        scores = np.linspace(centres.min() - 4 * most, centres.max() + 2 * most, _TABLED_SCORES)
        deviations = most * np.linspace(0, 1, _TABLED_DEVIATIONS) ** 2
        score, deviation, reached = centres, np.zeros(len(error)), np.zeros(len(error))
        before, settled = centres, error == 0
        # Widen each place's distribution about its mean, until it has the variance.
        for last, each in zip(deviations, deviations[1:]):
            values = transform.inverse(scores[:, None] + each * _DEVIATES)
            means = values @ _WEIGHTS
            spreads = np.sqrt((values - means[:, None]) ** 2 @ _WEIGHTS)
            now, spread = np.interp(estimate, means, scores), np.interp(estimate, means, spreads)
            share = ((error - reached) / (spread - reached).clip(1e-9 * margin)).clip(0, 1)
            score = np.where(settled, score, before + share * (now - before))
            deviation = np.where(settled, deviation, last + share * (each - last))
            before, reached, settled = now, spread, settled | (spread >= error)
            if settled.all():
                break
        return cls(transform, score, deviation)

    def values(self, places: np.ndarray | slice, deviates: np.ndarray) -> np.ndarray:
        """A row for each of the places, and a column for each column of `deviates`."""
        scores = self.score[places, None] + self.deviation[places, None] * deviates
        return self.transform.inverse(scores)


def apparent_transform(estimate: np.ndarray, variance: np.ndarray) -> Transform:
    """For a map that does not say: the scale on which its errors are most even.

    The standard error of a lognormal map grows in step with its estimate.
    """
    values, variances = estimate[variance > 0], variance[variance > 0]
    if len(values) < 3 or estimate.min() <= 0:
        return NO_TRANSFORM
    scales = NO_TRANSFORM, SquareRoot(), Logarithm()
    unevenness = [np.log(variances / values**power).var() for power in range(len(scales))]
    return scales[int(np.argmin(np.round(unevenness, 12)))]


def kriging_errors(
    nodes: np.ndarray, places: np.ndarray, variogram: VariogramModel
) -> tuple[np.ndarray, float]:
    """The covariances of ordinary kriging's errors at the nodes, and apart from them the nugget."""
    nearest = cKDTree(places).query(nodes, min(_NEIGHBOURS, len(places)))[1]
    sites = places[np.unique(nearest)]

    def between(first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return variogram.structured(*(first[:, None, n] - second[:, n] for n in (0, 1)))

    among, sides = between(sites, sites), between(sites, nodes)
    scale = max(sides.max(), variogram.nugget) or 1.0
    among -= max(variogram.nugget, 1e-8 * scale) * np.eye(len(sites))
    border = np.full((1, len(sites)), scale)
    system = np.block([[among, border.T], [border, np.zeros((1, 1))]])
    sides = np.vstack([sides, np.full(len(nodes), scale)])
    return sides.T @ np.linalg.solve(system, sides) - between(nodes, nodes), variogram.nugget


def error_factors(
    deviation: np.ndarray, covariance: np.ndarray, nugget: float
) -> tuple[np.ndarray, np.ndarray]:
    """Standard errors as F·u + g·v, for independent normal u and v: the matrix F and the vector g.

    The map's own `deviation` rules. Where it is below the model's, as over blocks, it is the nugget
    that is missing.
    """
    shared = np.diag(covariance).clip(1e-300)
    share = shared / np.maximum(shared, np.minimum(shared + nugget, deviation**2))
    values, vectors = np.linalg.eigh(covariance)
    # The symmetric root, so that two maps given like noise get like errors.
    root = (vectors * np.sqrt(values.clip(0))) @ vectors.T
    lengths = np.linalg.norm(root, axis=1).clip(1e-150)
    return root * (np.sqrt(share) / lengths)[:, None], np.sqrt(1 - share)


def correlation_between(differences: Sequence[np.ndarray]) -> np.ndarray:
    """Of the maps' errors, from each map's differences between the same neighbouring samples.

    NaN marks a pair of samples that a map was not made from, and which so ties it to no other.
    """
    steps = np.array(differences)
    counts = np.isfinite(steps).sum(axis=1)
    steps = np.nan_to_num(steps)
    steps *= np.sqrt(counts / (steps**2).sum(axis=1).clip(1e-300))[:, None]
    # As if there were one more pair for each map, in which no two maps agreed.
    products = steps @ steps.T + len(steps) * np.eye(len(steps))
    return products / np.sqrt(np.outer(np.diag(products), np.diag(products)))

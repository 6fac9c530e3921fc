"""The components of the covariance, and what is expected of each before the samples are seen."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from ....data.samples import Samples, seeded_subset
from ....inference.likelihood import Likelihood
from ....inference.optimum import optimum
from ....kriging.censored_fit import held_by
from ....model.covariance import Covariance
from ....model.terms import ROW, Factor, Term
from ....model.variogram import Structure, VariogramModel
from ....runtime import Progress
from ....space.patches import compact_blocks
from ....space.places import Places
from .basis import EXPECTED

_EXACT_UP_TO = 1000
# Judgement: The nugget and the spatial term are expected to hold these shares of the variance,
# as is usual in soil.
_SHARES = (0.25, 0.3)
# Judgement: Each log variance has a prior variance of 1 of its own, and shares these with the rest
# of its kind (nugget, spatial, effects), so that all the effects can vanish or dominate together.
_COMMON = np.array([1.7, 0.7, 6])


def fit_components(
    samples: Samples,
    radius: float,
    plain: VariogramModel | None,
    families: Callable[[np.ndarray], list[np.ndarray]] | None,
    progress: Progress,
    shares: Mapping[str, float] = EXPECTED,
) -> tuple[VariogramModel, dict[str, float]]:
    """The variogram, and the variance of each of the `families` of effects, if there are any.

    The spatial term sums three spherical structures, from the samples' spacing to the survey's
    size, and the shape of the `plain` variogram. So only variances are left to fit. `shares` names
    the families, with the part of the variance that is expected of each. A lognormal prior about
    that keeps every component in play, which predicts better than choosing.
    """
    shortest = max(samples.spacing, radius / max(100, len(samples) ** 0.5))
    ranges = 2.5 * np.geomspace(shortest, radius, 3)
    shapes = [VariogramModel((Structure("spherical", 1, each),)) for each in ranges]
    if plain and plain.spatial and plain.bounded:
        shape = VariogramModel(plain.spatial)
        shapes.append(shape.scaled(1 / max(shape.averaged([radius])[0], 1e-6 * shape.sill)))
    spatial = np.ones(len(shapes)) / len(shapes)
    shapes.insert(0, VariogramModel((Structure("nugget", 1),)))
    effects = list(shares.values()) if families else []
    expected = np.r_[_SHARES[0], spatial * _SHARES[1], effects] * samples.values.var()
    kinds = np.repeat([0, 1, 2], [1, len(spatial), len(effects)])
    prior = np.eye(len(kinds)) + (kinds[:, None] == kinds) * _COMMON[kinds]

    chosen, precision = _chosen(samples.points), np.linalg.inv(prior)
    # The search is quick if its steps are about as uncertain as what they move.
    parts = expected * (kinds < 2) / expected[kinds < 2].sum()
    information = len(chosen) / 4 * (np.outer(parts, parts) + np.diag(parts**2)) + np.diag(kinds)
    root = np.linalg.cholesky(np.linalg.inv(precision + information))
    observed = samples.observations.take(chosen)
    terms = [Term(shape) for shape in shapes]
    terms += [Term(None, (_products(each),), 1.0) for each in families(chosen)] if families else []
    columns = np.column_stack([np.ones(len(chosen)), observed.values])
    likelihood, noise = Likelihood(observed, _EXACT_UP_TO, len(chosen)), observed.noise

    def build(vector: np.ndarray) -> tuple[Covariance, float]:
        steps = root @ vector
        weighted = [replace(t, weight=w) for t, w in zip(terms, expected * np.exp(steps))]
        return Covariance(weighted), steps @ precision @ steps

    criterion = partial(likelihood.slopes, columns=columns, noise=noise + 1e-9 * expected.sum())
    start, bounds = np.zeros(len(terms)), [(-99, 99)] * len(terms)
    best = build(optimum(criterion, build, [start], bounds, 0.05, progress, 3.0)[0])[0]
    variances = [float(term.weight) for term in best.terms]
    variances[0] *= not held_by(samples)
    structures = [shape.scaled(v).structures for shape, v in zip(shapes, variances) if v]
    progress.update(1)
    return VariogramModel(sum(structures, ())), dict(zip(shares, variances[len(shapes) :]))


def _chosen(points: np.ndarray) -> np.ndarray:
    """The effects are costly, so: a few compact tiles for short lags, and others for long ones."""
    tiles = list(compact_blocks(points, 600))
    some = [tiles[at] for at in seeded_subset(len(tiles), 4)]
    return np.unique(np.concatenate([seeded_subset(len(points), 600), *some]))


def _products(functions: np.ndarray) -> Factor:
    """The covariance of a sum of these functions, with independent standard coefficients."""

    def factor(first: Places, second: Places) -> np.ndarray:
        own = functions[first.attributes[ROW][:, 0].T]
        return (own @ own.swapaxes(-1, -2)).T

    return factor

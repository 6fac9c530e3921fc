"""The smooth effects of the covariates, as five families of functions with random coefficients."""

from __future__ import annotations

import numpy as np
from scipy.linalg import cholesky, solve_triangular

from ....data.samples import seeded_subset
from .encoding import Encoding

# Judgement: Each family of effects is expected to hold a few per cent of the variance, the simple
# ones most, so that covariates which say nothing cost next to nothing.
EXPECTED = {"linear": 0.04, "classes": 0.04, "curves": 0.02, "broad": 0.025, "local": 0.035}
_MOST_CURVES = 20
_RAMPS = np.linspace(-2.25, 2, 18)


class Basis:
    """Slopes, class effects, a curve for each number, and two kernels for the interactions.

    The kernels are rational quadratic, 1 / (1 + d²), on a set of landmark samples (Nyström's
    approximation). The broad one sees the covariates; the local one the place too, so that effects
    may change across the survey. Covariates weigh as their `relevance` says.
    """

    def __init__(self, encoding: Encoding, features: np.ndarray, relevance: np.ndarray) -> None:
        self.encoding = encoding
        probes = features[seeded_subset(len(features), 2000)]
        weights = relevance[encoding.owner]
        self.weights = np.sqrt(weights / (weights @ features[:, :-2].var(axis=0)))
        self.curved = np.argsort(-weights[encoding.numeric], kind="stable")[:_MOST_CURVES]
        marks = features[seeded_subset(len(features), 400 if len(features) < 20_000 else 200)]
        self.kernels, self.roots = [], [None] * 3
        for scale in (np.r_[self.weights / 3**0.5, 0, 0], np.r_[self.weights, 2, 2]):
            scaled = marks * scale
            ends = np.column_stack([-2 * scaled, 1 + np.square(scaled).sum(1), np.ones(len(marks))])
            self.kernels.append((scale, np.ascontiguousarray(ends.T)))
        for among in self.functions(marks)[3:]:
            root = cholesky(among + 1e-6 * np.eye(len(marks)), lower=True)
            self.roots.append(solve_triangular(root, np.eye(len(marks)), lower=True).T)
        self.spreads = np.ones(len(EXPECTED))
        variances = np.array([each.var(axis=0).sum() for each in self.families(probes)])
        self.spreads = np.sqrt(np.where(variances > 1e-9, variances, np.inf))

    def functions(self, features: np.ndarray) -> list[np.ndarray]:
        """Each family's functions at these rows."""
        weighted = features[:, :-2] * self.weights
        ramps = np.clip(features[:, self.curved, None] - _RAMPS, 0, _RAMPS[1] - _RAMPS[0])
        ramps *= self.weights[self.curved, None]
        found = [*np.hsplit(weighted, [self.encoding.numeric.stop]), ramps.reshape(len(ramps), -1)]
        for scale, ends in self.kernels:
            scaled = features * scale
            starts = np.column_stack([scaled, np.ones(len(scaled)), np.square(scaled).sum(1)])
            distances = starts @ ends
            found.append(np.reciprocal(distances, out=distances))
        return found

    def families(self, features: np.ndarray) -> list[np.ndarray]:
        """The same, mixed so that independent standard coefficients give each a variance of 1."""
        return [
            (each if root is None else each @ root) / spread
            for each, root, spread in zip(self.functions(features), self.roots, self.spreads)
        ]

    def unmixed(self, coefficients: list[np.ndarray]) -> list[np.ndarray]:
        """Turn coefficients of `families` into those of `functions`, which are quicker."""
        return [
            (each if root is None else root @ each) / spread
            for each, root, spread in zip(coefficients, self.roots, self.spreads)
        ]

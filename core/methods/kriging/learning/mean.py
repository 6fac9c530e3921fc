"""The learnt mean at any places, how uncertain it is, and what it makes of each covariate."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ....data.samples import seeded_subset
from ....runtime import slices
from .basis import Basis
from .encoding import Encoding
from .forest import GROUPS, ROWS_AT_ONCE, Forest

DEVIATIONS = GROUPS + 1
_DONORS = 8


@dataclass(frozen=True, eq=False)
class Mean:
    """Smooth effects plus forests. `places` and `rows` are the samples', without gaps.

    `weight` multiplies each forest, and `spread` the variance among the groups of trees.
    `noise` is the mean squared held-out error.
    """

    encoding: Encoding
    places: np.ndarray
    rows: np.ndarray
    basis: Basis
    coefficients: list[np.ndarray]
    forests: tuple[Forest, ...]
    weight: float
    constant: float
    spread: float
    noise: float

    def at(self, places: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The mean, and deviations whose squares sum to the variance of its error."""
        encoding, stakes = self.encoding, self.stakes
        gaps = np.isnan(rows[:, encoding.used])
        broken = gaps.any(axis=1)
        mean, deviations = np.empty(len(rows)), np.empty((len(rows), DEVIATIONS))
        mean[~broken], deviations[~broken, 1:] = self._complete(places[~broken], rows[~broken])
        # No sample can vouch for these, so each costs about what its covariate explains.
        doubt = np.square(np.minimum(encoding.excess(rows), 3)) @ stakes[encoding.numbers]
        doubt += encoding.unseen(rows) @ (1.5 * stakes[encoding.classes] + 0.05 * self.noise)
        doubt += gaps @ (0.05 * stakes[encoding.used])
        if broken.any():
            mean[broken], deviations[broken, 1:], spread = self._imputed(
                places[broken], rows[broken]
            )
            doubt[broken] += spread
        deviations[:, 0] = np.sqrt(doubt)
        return mean, deviations

    def _complete(self, places: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        mean, deviations = np.empty(len(rows)), np.empty((len(rows), GROUPS))
        for run in slices(len(rows), ROWS_AT_ONCE):
            features = self.encoding.features(places[run], rows[run])
            groups = np.stack([forest.predict(features) for forest in self.forests])
            centres = groups.mean(axis=1, keepdims=True)
            smooth = sum(map(np.matmul, self.basis.functions(features), self.coefficients))
            mean[run] = self.constant + smooth + self.weight * centres.sum(axis=0)[0]
            deviations[run] = (groups - centres).sum(axis=0).T
        return mean, deviations * np.sqrt(self.spread / (GROUPS - 1))

    def _imputed(self, places: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, ...]:
        """Each of the nearest samples fills the gaps in turn; its weight fades with distance."""
        distances, donors = self._tree.query(places, min(_DONORS + 1, len(self.places)))
        weights = 1 + 1e-9 - distances[:, :-1] / np.maximum(distances[:, -1:], 1e-12)
        weights /= weights.sum(axis=1, keepdims=True)
        results = [
            self._complete(places, np.where(np.isnan(rows), self.rows[donor], rows))
            for donor in donors.T[:-1]
        ]
        means, deviations = (np.stack(each, axis=1) for each in zip(*results))
        mean = (weights * means).sum(axis=1)
        # Averaging narrows the trees' deviations, though a gap makes them no surer.
        blended = np.einsum("td,tdg->tg", weights, deviations)
        lost = np.einsum("td,tdg->t", weights, np.square(deviations - blended[:, None]))
        return mean, blended, lost + 1.4 * (weights * np.square(means - mean[:, None])).sum(axis=1)

    @cached_property
    def _tree(self) -> cKDTree:
        return cKDTree(self.places)

    def varied(self, column: int, values: np.ndarray, probes: np.ndarray) -> np.ndarray:
        """The mean at some samples, had one covariate these values there."""
        rows = self.rows[probes]
        rows[:, column] = values
        return self._complete(self.places[probes], rows)[0]

    @cached_property
    def stakes(self) -> np.ndarray:
        """The variance that each covariate causes, interactions included (Jansen's estimator)."""
        used, stakes = self.encoding.used, np.zeros(self.rows.shape[1])
        probes = seeded_subset(len(self.rows), int(np.clip(12_000 // len(used), 64, 500)))
        others = np.random.default_rng(0).permutation(probes)
        usual = self._complete(self.places[probes], self.rows[probes])[0]
        for column in used:
            changed = self.varied(column, self.rows[others, column], probes)
            stakes[column] = np.mean(np.square(changed - usual)) / 2
        return stakes

    def novelty(self, places: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """The distance to the most similar sample, over the usual limit of that among samples.

        Covariates weigh as their stakes, after Meyer and Pebesma (2021). A number beyond the
        sampled range adds its excess, and a class without a sample gives at least 2. It is NaN
        where most of what matters is a gap.
        """
        encoding, (scale, tree, limit) = self.encoding, self._likeness
        filled = np.where(np.isnan(rows), self.rows[self._tree.query(places)[1]], rows)
        distances = tree.query(encoding.features(places, filled)[:, :-2] * scale)[0]
        beyond = np.linalg.norm(encoding.excess(rows) * scale[encoding.numeric], axis=1)
        novelty = np.maximum((distances + beyond) / limit, 2.0 * encoding.unseen(rows).any(axis=1))
        return np.where(np.isnan(rows) @ self.stakes > self.stakes.sum() / 2, np.nan, novelty)

    @cached_property
    def _likeness(self) -> tuple[np.ndarray, cKDTree, float]:
        scale = np.sqrt(self.stakes[self.encoding.owner] / (self.stakes.sum() or 1.0))
        chosen = seeded_subset(len(self.rows), 5000)
        tree = cKDTree(
            self.encoding.features(self.places[chosen], self.rows[chosen])[:, :-2] * scale
        )
        return scale, tree, max(np.quantile(tree.query(tree.data, 2)[0][:, 1], 0.98), 0.25)

"""A forest in groups of trees. Each group leaves out a third of the samples, or more."""

from __future__ import annotations

import numpy as np

from ....runtime import Progress, map_in_threads, slices
from .encoding import Encoding
from .trees import grow

GROUPS = 30
_LARGEST_BAG = 10_000
_TRIES, _SMALLEST = 16, 8
# How often a cut is tried on the coordinates, for each time on a covariate.
_PLACE = 0.25
_ANGLES = np.arange(6) * np.pi / 6
ROWS_AT_ONCE = 512


class Forest:
    """Trees on the numbers, on the coordinates along six directions, and on class means.

    Each group takes the class means from its own bag, so that it knows nothing of the rest.
    Samples with one number in `clusters` go into a bag together.
    `left_out` has a row for each group, with its predictions of that rest and NaN in its bag.
    For each column of the table, `gain` is what its cuts explain in the bags, and `credit` what
    they explain outside them, which is about zero for a useless column.
    """

    def __init__(
        self,
        encoding: Encoding,
        features: np.ndarray,
        values: np.ndarray,
        clusters: np.ndarray,
        seed: list[int],
        progress: Progress,
    ) -> None:
        self.encoding, count = encoding, len(values)
        generator, values = np.random.default_rng(seed), values - values.mean()
        orders = [
            np.argsort(generator.permutation(count)[clusters], kind="stable")
            for _ in range(GROUPS // 3)
        ]
        size = min(2 * count // 3, _LARGEST_BAG)
        bags = np.array([np.roll(row, k * count // 3)[:size] for row in orders for k in range(3)])
        factors = encoding.factor[:, None] == np.arange(len(encoding.classes))
        means = []
        for bag in bags:
            inside = features[bag, encoding.indicators]
            means.append(factors * (values[bag] @ inside / (inside.sum(axis=0) + 1))[:, None])
        self.class_means = np.hstack(means)

        shared, own = len(encoding.numbers) + len(_ANGLES), len(encoding.classes)
        columns = np.tile(np.arange(shared + own), (GROUPS, 1))
        columns[:, shared:] += own * np.arange(GROUPS)[:, None]
        covariates = len(encoding.numbers) + own
        chances = np.ones(shared + own)
        chances[len(encoding.numbers) : shared] = _PLACE * covariates / len(_ANGLES)
        each = 3 if count <= 500 else 2
        self.trees = grow(
            self._inputs(features),
            values,
            np.repeat(bags, each, axis=0),
            np.repeat(columns, each, axis=0),
            chances,
            _TRIES,
            _SMALLEST,
            generator,
            progress,
        )
        progress.update(0.7)
        self._assess(features, values, bags, progress)
        progress.update(1)

    def predict(self, features: np.ndarray) -> np.ndarray:
        """A row for each group, as departures from the samples' mean."""
        return self._by_group(self.trees.leaves(self._inputs(features)))

    def _by_group(self, leaves: np.ndarray) -> np.ndarray:
        return self.trees.value[leaves].reshape(GROUPS, -1, leaves.shape[1]).mean(axis=1)

    def _inputs(self, features: np.ndarray) -> np.ndarray:
        parts = [
            features[:, self.encoding.numeric],
            features[:, -2:] @ [np.cos(_ANGLES), np.sin(_ANGLES)],
            features[:, self.encoding.indicators] @ self.class_means,
        ]
        return np.concatenate(parts, axis=1, dtype=np.float32)

    def _assess(
        self, features: np.ndarray, values: np.ndarray, bags: np.ndarray, progress: Progress
    ) -> None:
        runs, trees, encoding = slices(len(values), ROWS_AT_ONCE), self.trees, self.encoding
        found = map_in_threads(
            lambda run: trees.leaves(self._inputs(features[run])), runs, progress
        )
        leaves = np.hstack(list(found))
        self.left_out = self._by_group(leaves)
        self.left_out[np.arange(GROUPS)[:, None], bags] = np.nan
        outside = np.repeat(~np.isnan(self.left_out), trees.count // GROUPS, axis=0)
        # The directions belong to a column past the last one used, which is then dropped.
        spare = encoding.used[-1] + 1
        owner = np.array(encoding.numbers + [spare] * len(_ANGLES) + encoding.classes * GROUPS)
        credit = trees.credit(leaves[outside], values[np.nonzero(outside)[1]], len(owner))
        self.credit = np.bincount(owner, credit)[:spare] / outside.sum()
        self.gain = np.bincount(owner[trees.feature], trees.gain, spare)[:spare]

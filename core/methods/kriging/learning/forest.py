"""A forest in groups of trees. Each group leaves out a third of the samples, or more."""

from __future__ import annotations

import numpy as np

from ....data.samples import Samples
from ....runtime import Progress, map_in_threads, slices
from .encoding import Encoding
from .trees import grow

GROUPS = 30
_LARGEST_BAG = 10_000
# Judgement: A node of over 8 samples takes the best of 16 random cuts, a quarter as many on the
# coordinates as on the covariates, which gives smooth trees and leaves the rest to kriging.
_SMALLEST, _TRIES, _PLACE = 8, 16, 0.25
_ANGLES = np.arange(6) * np.pi / 6
ROWS_AT_ONCE = 512


class Forest:
    """Trees on the numbers, on the coordinates along six directions, and on class means.

    Each group takes the class means from its own bag, so that it knows nothing of the rest.
    Samples so close that each gives the others away go into a bag together.
    `left_out` has a row for each group, with its predictions of that rest and NaN in its bag.
    For each column of the table, `gain` is what its cuts explain in the bags.
    """

    def __init__(
        self,
        encoding: Encoding,
        features: np.ndarray,
        samples: Samples,
        seed: list[int],
        progress: Progress,
    ) -> None:
        self.encoding, count, clusters = encoding, len(samples), _clusters(samples)
        generator, values = np.random.default_rng(seed), samples.values - samples.values.mean()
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
        runs = [features[run] for run in slices(count, ROWS_AT_ONCE)]
        self.left_out = np.hstack(list(map_in_threads(self.predict, runs, progress)))
        self.left_out[np.arange(GROUPS)[:, None], bags] = np.nan
        # The directions belong to a column past the last one used, which is then dropped.
        spare = encoding.used[-1] + 1
        owner = np.array(encoding.numbers + [spare] * len(_ANGLES) + encoding.classes * GROUPS)
        self.gain = np.bincount(owner[self.trees.feature], self.trees.gain, spare)[:spare]
        progress.update(1)

    def predict(self, features: np.ndarray) -> np.ndarray:
        """A row for each group, as departures from the samples' mean."""
        leaves = self.trees.leaves(self._inputs(features))
        return self.trees.value[leaves].reshape(GROUPS, -1, len(features)).mean(axis=1)

    def _inputs(self, features: np.ndarray) -> np.ndarray:
        parts = [
            features[:, self.encoding.numeric],
            features[:, -2:] @ [np.cos(_ANGLES), np.sin(_ANGLES)],
            features[:, self.encoding.indicators] @ self.class_means,
        ]
        return np.concatenate(parts, axis=1, dtype=np.float32)


def _clusters(samples: Samples) -> np.ndarray:
    """One number for the samples within a map's usual distance of a first; else one each."""
    radius, numbers = samples.usual_distance, np.arange(len(samples))
    free = np.ones(len(samples), dtype=bool)
    for first, point in enumerate(samples.points if samples.spacing <= radius / 2 else ()):
        if free[first]:
            near = np.array(samples.tree.query_ball_point(point, radius))
            numbers[near[free[near]]], free[near] = first, False
    return numbers

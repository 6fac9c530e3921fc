"""Extremely randomised regression trees, all grown level by level."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....runtime import Progress

_DEEPEST = 40


@dataclass(frozen=True, eq=False)
class Trees:
    """Nodes in flat arrays, the roots first. A row above the threshold goes to `child` + 1.

    A leaf is its own child, with an infinite threshold. `gain` is the fall in the sum of squares.
    """

    count: int
    feature: np.ndarray
    threshold: np.ndarray
    child: np.ndarray
    value: np.ndarray
    gain: np.ndarray

    def leaves(self, features: np.ndarray) -> np.ndarray:
        """A row for each tree, and a column for each row of `features`."""
        rows, width = features.shape
        flat = np.ascontiguousarray(features, dtype=np.float32).ravel()
        nodes = np.repeat(np.arange(self.count), rows)
        starts = np.tile(np.arange(rows) * width, self.count)
        result, walking, steps = np.empty_like(nodes), np.arange(len(nodes)), 7
        while len(nodes):
            # Dropping the rows that have arrived costs more than a step, so it is done seldom.
            for _ in range(steps):
                places = self.feature.take(nodes, mode="wrap")
                places += starts
                above = flat.take(places, mode="wrap") > self.threshold.take(nodes, mode="wrap")
                nodes = self.child.take(nodes, mode="wrap")
                nodes += above
            result[walking] = nodes
            going = np.flatnonzero(self.child.take(nodes) != nodes)
            nodes, starts, walking, steps = nodes[going], starts[going], walking[going], 3
        return result.reshape(self.count, rows)


def grow(
    features: np.ndarray,
    values: np.ndarray,
    bags: np.ndarray,
    columns: np.ndarray,
    chances: np.ndarray,
    tries: int,
    smallest: int,
    generator: np.random.Generator,
    progress: Progress,
) -> Trees:
    """A tree for each row of `bags`, which lists its samples, and of `columns`, its features.

    A node of more than `smallest` samples takes the best of `tries` random cuts, each of one of
    its tree's features, drawn with the given chances.
    """
    count, width = len(bags), features.shape[1]
    flat = np.ascontiguousarray(features, dtype=np.float32).ravel()
    members, sizes = bags.ravel(), np.full(count, bags.shape[1])
    edges = np.cumsum(chances / chances.sum())[:-1]
    levels, first, tree = [], 0, np.arange(count)
    for depth in range(_DEEPEST + 1):
        nodes = len(sizes)
        means = np.add.reduceat(values[members], np.cumsum(sizes) - sizes) / sizes
        feature, threshold = np.zeros(nodes, np.intp), np.full(nodes, np.inf, np.float32)
        child, gain = first + np.arange(nodes), np.zeros(nodes)
        levels.append((feature, threshold, child, means, gain))
        first += nodes
        large = np.flatnonzero(sizes > smallest)
        if not len(large) or depth == _DEEPEST:
            break
        members, sizes = members[np.repeat(sizes > smallest, sizes)], sizes[large]
        starts = np.cumsum(sizes) - sizes
        centred = (values[members] - np.repeat(means[large], sizes)).astype(np.float32)
        offsets = members * width
        best = np.zeros(len(large))
        for _ in range(tries):
            progress.check()
            tried = columns[tree[large], np.searchsorted(edges, generator.random(len(large)))]
            column = flat.take(offsets + np.repeat(tried, sizes))
            low, high = np.minimum.reduceat(column, starts), np.maximum.reduceat(column, starts)
            cut = low + (high - low) * generator.random(len(large), np.float32)
            above = (column > np.repeat(cut, sizes)).astype(np.float32)
            number = np.add.reduceat(above, starts).astype(float)
            fall = np.add.reduceat(above * centred, starts).astype(float) ** 2 * sizes
            fall /= np.where(number > 0, number * (sizes - number), np.inf)
            # The margin keeps rounding from choosing between cuts that part the samples alike.
            better = np.flatnonzero(fall > best * 1.0001)
            best[better] = fall[better]
            feature[large[better]], threshold[large[better]] = tried[better], cut[better]
        split = best > 0
        if not split.any():
            break
        parents, kept = large[split], np.repeat(split, sizes)
        gain[parents], child[parents] = best[split], first + 2 * np.arange(len(parents))
        members, owner = members[kept], np.repeat(parents, sizes[split])
        side = child[owner] - first + (flat[members * width + feature[owner]] > threshold[owner])
        members, sizes = members[np.argsort(side, kind="stable")], np.bincount(side)
        tree = np.repeat(tree[parents], 2)
    return Trees(count, *map(np.concatenate, zip(*levels)))

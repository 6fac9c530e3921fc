"""A fast form of the one likelihood, for terms that are a variogram times a factor on depth.

The horizons of a profile share their place, so variograms are worked out among profiles only, and
the deviance is linear in the small matrices down the profile. Many profiles are taken in blocks,
after Vecchia (1988): a scattered head carries the long lags, and compact tiles are independent
given it. So the deviance is that of each tile with the head, less the head's for all but one.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.linalg import lapack

from ...data.samples import seeded_subset
from ...model.covariance import Covariance
from ...model.pairs import Sets
from ...model.terms import Term
from ...runtime import cholesky, map_in_threads, tr
from ...runtime.elimination import lower_pairs
from .horizons import Horizons

_BLOCK_HORIZONS, _MOST_TILES = 360, 10


def blocks_of(
    horizons: Horizons, size: int, most: int | None = None
) -> list[tuple[np.ndarray, int]]:
    """The profiles of each block of about `size` horizons, and how often it counts."""
    count = len(horizons.sites)
    profiles = max(round(size * count / len(horizons)), 4)
    if count <= 1.3 * profiles:
        return [(np.arange(count), 1)]
    head = seeded_subset(count, profiles // 4)
    rest = np.setdiff1d(np.arange(count), head)
    tiles = _tiles(horizons.sites.points, rest, -(-len(rest) // (profiles - len(head))))
    tiles = [tiles[each] for each in seeded_subset(len(tiles), most or len(tiles))]
    return [*((np.union1d(head, tile), 1) for tile in tiles), (head, 1 - len(tiles))]


def _tiles(points: np.ndarray, rows: np.ndarray, count: int) -> list[np.ndarray]:
    if count == 1:
        return [rows]
    along = points[rows, np.ptp(points[rows], axis=0).argmax()]
    first = count // 2
    low, high = np.split(rows[np.argsort(along, kind="stable")], [len(rows) * first // count])
    return _tiles(points, low, first) + _tiles(points, high, count - first)


class _Block:
    def __init__(self, horizons: Horizons, members: np.ndarray, count: int) -> None:
        self.count, self.rows = count, horizons.rows_of(members)
        self.weights = horizons.weights[self.rows]
        _, self.starts, self.profiles = np.unique(horizons.profiles[self.rows], True, True)
        self._sets, own = Sets(horizons.sites.observations, members), np.arange(len(members))
        first, second = (np.r_[each, own] for each in lower_pairs(len(members)))
        self._pairs = np.empty((len(members),) * 2, dtype=np.intp)
        self._pairs[first, second] = self._pairs[second, first] = np.arange(len(first))

    def across(self, term: Term) -> np.ndarray:
        """The term's covariances among the profiles, but for depth."""
        return Covariance([replace(term, factors=())]).over(self._sets)[self._pairs]


@dataclass(frozen=True, eq=False)
class _Slopes:
    """By term: along each entry of its matrix, and along each block's pairs of profiles."""

    cost: float
    covariance: Covariance
    blocks: list[_Block]
    down: list[np.ndarray]
    across: list[list[tuple[np.ndarray, np.ndarray]]]

    def change(self, moved: Covariance) -> float:
        total = 0.0
        for number, (old, new) in enumerate(zip(self.covariance.terms, moved.terms)):
            total += np.vdot(self.down[number], _matrix(new) - _matrix(old))
            if new.variogram != old.variogram:
                pairs = zip(self.blocks, (each[number] for each in self.across))
                total += sum(np.vdot(slope, b.across(new) - before) for b, (before, slope) in pairs)
        return total


class ProfileLikelihood:
    """Answers as `Likelihood` does, for `ordered` horizons and a `DepthModel`'s covariance."""

    def __init__(self, horizons: Horizons) -> None:
        self._total = len(horizons.sites)
        blocks = blocks_of(horizons, _BLOCK_HORIZONS, _MOST_TILES)
        self._blocks = [_Block(horizons, *each) for each in blocks]

    def describe(self) -> str:
        if len(self._blocks) == 1:
            return tr("REML")
        used = sum(block.count * len(block.starts) for block in self._blocks)
        text = tr("REML with Vecchia's approximation ({used} of {total} profiles, in blocks)")
        return text.format(used=used, total=self._total)

    def slopes(
        self, covariance: Covariance, columns: np.ndarray, noise: np.ndarray, precisions: np.ndarray
    ) -> Any:
        *terms, own = covariance.terms
        down, blocks = np.array([*map(_matrix, terms)]), self._blocks

        def inverted(block: _Block) -> tuple[np.ndarray, ...] | None:
            vertical = block.weights @ down @ block.weights.T
            across = np.array([*map(block.across, terms)])
            horizontal = across.take(block.profiles, 1).take(block.profiles, 2)
            matrix = np.einsum("kij,kij->ij", vertical, horizontal, order="C")
            matrix[np.diag_indices(len(matrix))] += block.weights @ _matrix(own) + noise[block.rows]
            if not cholesky(matrix.T):
                return None
            determinant = 2 * block.count * np.log(matrix.diagonal()).sum()
            inverse = np.tril(lapack.dpotri(matrix.T, lower=True, overwrite_c=True)[0])
            inverse = inverse + inverse.T
            inverse[np.diag_indices(len(inverse))] /= 2
            return determinant, across, vertical, horizontal, inverse, inverse @ columns[block.rows]

        kept: list[Any] = list(map_in_threads(inverted, blocks, threads=len(blocks) > 1))
        if not all(kept):
            return None
        normal: Any = sum(b.count * columns[b.rows].T @ each[-1] for b, each in zip(blocks, kept))
        factor = np.linalg.cholesky(normal[:-1, :-1] + np.diag(precisions))
        root = np.linalg.inv(factor).T
        mean = root @ (root.T @ normal[:-1, -1])
        deviance = sum(each[0] for each in kept) + 2 * np.log(factor.diagonal()).sum()
        deviance += normal[-1, -1] - mean @ normal[:-1, -1]

        def sloped(number: int) -> tuple[Any, ...]:
            block, (_, across, vertical, horizontal, inverse, solved) = blocks[number], kept[number]
            taken = np.column_stack([solved[:, :-1] @ root, solved @ np.r_[-mean, 1]])
            slopes = block.count * (inverse - taken @ taken.T)
            horizontal *= slopes
            vertical *= slopes
            sums = np.add.reduceat(np.add.reduceat(vertical, block.starts, 1), block.starts, 2)
            matrices = block.weights.T @ horizontal @ block.weights
            return matrices, slopes.diagonal() @ block.weights, [*zip(across, sums)]

        found = map_in_threads(sloped, range(len(blocks)), threads=len(blocks) > 1)
        matrices, noises, across = zip(*found)
        return _Slopes(deviance, covariance, blocks, [*sum(matrices), sum(noises)], [*across])


def _matrix(term: Any) -> np.ndarray:
    return term.factors[0].matrix

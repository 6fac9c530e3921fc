"""The linear mixed model: scores = a constant + random effects + a spatial term + a nugget.

To leave samples out, a large survey is cut into compact tiles, which share only the effects.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.linalg import cho_factor, cho_solve, lapack, solve_triangular

from ....data.samples import Samples
from ....model.covariance import Covariance
from ....model.variogram import VariogramModel
from ....runtime import Progress, map_in_threads
from ....space.patches import compact_blocks

# The columns of the random effects at the samples of a tile.
Design = Callable[[np.ndarray], np.ndarray]


def stacked_weight(
    main: np.ndarray, other: np.ndarray, variance: np.ndarray, prior: np.ndarray
) -> float:
    """The `other` member's in an average of two: least squares on their held-out errors.

    The `prior` is that weight's mean and standard deviation.
    """
    known = np.isfinite(main + other) & (variance > 0)
    main, other = (each[known] / np.sqrt(variance[known]) for each in (main, other))
    noise = min(main @ main, other @ other) / max(known.sum(), 1) + 1e-300
    gaps, precision = main - other, noise / prior[1] ** 2
    weight = (gaps @ main + precision * prior[0]) / (gaps @ gaps + precision)
    return float(np.clip(weight, 0, 1))


class LeftOut:
    """Ordinary kriging of each sample from the others of its tile.

    `variance` includes the sample's measurement error.
    """

    def __init__(self, samples: Samples, model: VariogramModel, progress: Progress) -> None:
        def invert(tile: np.ndarray) -> np.ndarray:
            """With a constant estimated: row i, over its diagonal, gives the error without i."""
            matrix = Covariance.of(model, samples.observations.take(tile)).matrix()
            diagonal = np.diag_indices(len(tile))
            matrix[diagonal] = matrix[diagonal] * (1 + 1e-9) + samples.observations.noise[tile]
            inverse = lapack.dpotri(lapack.dpotrf(matrix.T, overwrite_a=1)[0], overwrite_c=1)[0]
            inverse = inverse + inverse.T
            inverse[diagonal] /= 2
            sums = inverse.sum(axis=1)
            return np.subtract(inverse, np.outer(sums, sums / sums.sum()), out=inverse)

        self.tiles = list(compact_blocks(samples.points, 1500 if len(samples) <= 6000 else 250))
        self.inverses = list(map_in_threads(invert, progress.each(self.tiles), progress))
        self.variance = np.empty(len(samples))
        for tile, inverse in zip(self.tiles, self.inverses):
            self.variance[tile] = 1 / inverse.diagonal()

    def errors(self, values: np.ndarray) -> np.ndarray:
        result = np.empty(len(values))
        for tile, inverse in zip(self.tiles, self.inverses):
            result[tile] = inverse @ values[tile]
        return result * self.variance

    def regress(
        self, design: Design, values: np.ndarray, progress: Progress
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The best linear unbiased predictor of effects whose prior is standard normal.

        Returns the coefficients, the effects' sum at the samples, and the factor by which a
        sample's error and its variance grow when the coefficients too are found without it.
        """

        def products(at: int) -> tuple[np.ndarray, np.ndarray]:
            columns = design(self.tiles[at])
            weighted = self.inverses[at] @ columns
            return columns.T @ weighted, values[self.tiles[at]] @ weighted

        numbers, matrix, side = range(len(self.tiles)), 0.0, 0.0
        for square, column in map_in_threads(products, progress.part(0.5).each(numbers), progress):
            matrix, side = matrix + square, side + column
        root = cho_factor(matrix + np.eye(len(column)), lower=True)
        coefficients = cho_solve(root, side)
        fitted, explained = np.empty((2, len(values)))
        for tile, inverse in progress.rest().each(list(zip(self.tiles, self.inverses))):
            columns = design(tile)
            whitened = solve_triangular(
                root[0], columns.T @ inverse, lower=True, check_finite=False
            )
            fitted[tile], explained[tile] = columns @ coefficients, np.square(whitened).sum(axis=0)
        return coefficients, fitted, 1 / np.maximum(1 - explained * self.variance, 1e-9)

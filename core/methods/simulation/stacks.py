"""Fields with a curve down the profile at every place.

Each term of the model in depth is a correlation across the land times a covariance down the
profile. So its waves are those of a flat field, with a correlated amplitude for each depth.
"""

from __future__ import annotations

import numpy as np

from ...model.variogram import VariogramModel
from ...runtime import SILENT, Progress, slices
from ...space.grid import Grid, Tile
from ..depth.knots import square_root
from .field import GaussianField, Realization, waves_at

# Parts the names of one place's white noises.
_STRIDE = 2**44


class CurveField(GaussianField):
    """`shapes` have a sill of 1 and begin with the nugget; `matrices` are theirs among knots."""

    def __init__(
        self,
        shapes: VariogramModel,
        matrices: np.ndarray,
        longest: float,
        shortest: float,
        seed: int,
    ) -> None:
        super().__init__(shapes, longest, shortest, seed)
        self._roots = [square_root(each, 1e-6) for each in matrices[1:]]
        # What a place shares with no other, among the knots.
        self.own = np.tensordot([1, *(each.white for _, each in self._terms)], matrices, 1)

    def stack(self, number: int, weights: np.ndarray, white: np.ndarray) -> Stack:
        """The means that rows of `weights` give. `white` is a root of their own covariance."""
        flat, parts = self.realization(number), []
        generator = np.random.default_rng([self._seed, number, 2])
        for (_, spectrum), root in zip(self._terms, self._roots):
            normals = generator.standard_normal((root.shape[1], 2 * len(spectrum.variances)))
            parts.append((weights @ root @ normals).view(complex) * np.sqrt(spectrum.variances))
        return Stack(flat.vectors, np.hstack(parts).astype(np.complex64), white, flat.key)


class Stack(Realization):
    """Its amplitudes, and so all that it gives, have a first axis of depths."""

    def at(
        self, offsets: np.ndarray, names: np.ndarray | None, progress: Progress = SILENT
    ) -> np.ndarray:
        result = np.zeros((len(self._amplitudes), len(offsets)))
        for run in slices(len(offsets), 256):
            progress.check()
            waves = waves_at(-offsets[run] @ self._turns).view(np.float32)
            result[:, run] = self._paired(self._amplitudes) @ waves.T
        return result if names is None else result + self._own(names)

    def on(self, grid: Grid, tile: Tile) -> np.ndarray:
        rows, columns = np.ogrid[tile.window]
        result = self.crossing(grid.cell_size * columns[0], -grid.cell_size * rows[:, 0])
        return result + self._own(rows.astype(np.int64) * grid.columns + columns)

    def crossing(self, east: np.ndarray, north: np.ndarray) -> np.ndarray:
        across = waves_at(-east[:, None] * self._turns[0]).view(np.float32).T
        down = waves_at(north[:, None] * self._turns[1])
        return np.array([self._paired(down * each) @ across for each in self._amplitudes])

    def _own(self, names: np.ndarray) -> np.ndarray:
        noises = [self.noise(names + each * _STRIDE) for each in range(self._white.shape[1])]
        return np.tensordot(self._white, noises, 1)

    @staticmethod
    def _paired(amplitudes: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(amplitudes, np.complex64).view(np.float32)

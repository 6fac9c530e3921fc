"""The Cholesky factor of one large system, panel by panel.

Panels turn the work into matrix products, which run at full speed and release the interpreter,
and leave moments in which to hear Cancel.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.linalg import lapack, solve_triangular

from ..runtime import SILENT, Progress, map_in_threads, slices
from ..runtime.elimination import LEAST_PIVOT

_PANEL = 192
# From this size on, threads repay their start.
_LEAST_FOR_THREADS = 1000
_LARGEST_INVERTED = 5000


@dataclass(frozen=True, eq=False)
class Factor:
    """L of C = LLᵀ, valid on and below its diagonal, with the inverses of its diagonal blocks."""

    lower: np.ndarray
    inverses: list[np.ndarray]

    @classmethod
    def of(cls, matrix: np.ndarray, progress: Progress = SILENT) -> Factor | None:
        """Factorise from the lower triangle, in place; None if it is not positive definite."""
        least = LEAST_PIVOT * matrix.diagonal()
        panels, inverses = slices(len(matrix), _PANEL), list[np.ndarray]()

        def finish(panel: slice, rows: slice) -> None:
            done = slice(0, panel.start)
            left = matrix[rows, panel] - matrix[rows, done] @ matrix[panel, done].T
            matrix[rows, panel] = left @ inverses[-1].T

        for panel in panels:
            progress.check()
            earlier = matrix[panel, : panel.start]
            corner, failed = lapack.dpotrf(matrix[panel, panel] - earlier @ earlier.T, lower=True)
            if failed or (corner.diagonal() ** 2 <= least[panel]).any():
                return None
            inverses.append(lapack.dtrtri(corner, lower=True)[0])
            matrix[panel, panel] = corner
            below = panels[len(inverses) :]
            threads = len(matrix) >= _LEAST_FOR_THREADS
            list(map_in_threads(partial(finish, panel), below, progress, threads))
        return cls(matrix, inverses)

    def forward(self, sides: np.ndarray) -> np.ndarray:
        """L⁻¹·sides, in place, for `sides` of shape (samples, columns)."""
        first = None
        for panel, inverse in zip(slices(len(sides), _PANEL), self.inverses):
            if first is not None:
                done = slice(first, panel.start)
                sides[panel] -= self.lower[panel, done] @ sides[done]
            elif sides[panel].any():
                first = panel.start
            else:
                continue
            sides[panel] = inverse @ sides[panel]
        return sides

    def forward_sparse(self, sides: np.ndarray) -> np.ndarray:
        """The same, for many calls, and quicker where most rows are zero."""
        rows = np.flatnonzero(sides.any(axis=1))
        if len(sides) > _LARGEST_INVERTED or not 0 < len(rows) < len(sides) / 3:
            return self.forward(sides)
        first = rows[0]
        np.matmul(self._inverse[rows, first:].T, sides[rows], out=sides[first:])
        return sides

    def units(self, rows: np.ndarray) -> np.ndarray:
        """These columns of L⁻¹."""
        if "_inverse" in vars(self) or len(self.lower) <= min(2 * len(rows), _LARGEST_INVERTED):
            return self._inverse[rows].T
        return self._units(rows)

    def backward(self, sides: np.ndarray) -> np.ndarray:
        """L⁻ᵀ·sides."""
        return solve_triangular(self.lower, sides, trans="T", lower=True, check_finite=False)

    @cached_property
    def _inverse(self) -> np.ndarray:
        """L⁻ᵀ."""
        size = len(self.lower)
        runs = [np.arange(run.start, run.stop) for run in slices(size, _PANEL)]
        parts = map_in_threads(self._units, runs, threads=size >= _LEAST_FOR_THREADS)
        inverse = np.empty((size, size))
        for run, part in zip(runs, parts):
            inverse[run] = part.T
        return inverse

    def _units(self, rows: np.ndarray) -> np.ndarray:
        units = np.zeros((len(self.lower), len(rows)))
        units[rows, np.arange(len(rows))] = 1
        return self.forward(units)

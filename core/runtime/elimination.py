"""Cholesky elimination of many small systems at once.

The systems are stacked along the last axis, so that each step is one numpy operation on
contiguous memory. That is several times as fast as a LAPACK call for each.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np

# A sample whose variance given the earlier ones is below this share adds only rounding error.
LEAST_PIVOT = 1e-12


@lru_cache(maxsize=128)
def lower_pairs(size: int) -> tuple[np.ndarray, np.ndarray]:
    """Rows and columns of the entries below the diagonal, column by column."""
    columns, rows = np.triu_indices(size, 1)
    return rows, columns


def eliminate(
    diagonal: np.ndarray, lower: np.ndarray, sides: np.ndarray, variances: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Factorise C = LLᵀ and turn `sides` into L⁻¹·sides, in place.

    Shapes: `diagonal` (n, systems); `lower` (pairs, systems), ordered as `lower_pairs`; `sides`
    (n, columns, systems). Returns Lᵀ, valid above its diagonal, and 1 over L's diagonal. The latter
    is 0 for a redundant sample, which so gets no weight. `variances` are the samples' own, if
    earlier steps have lowered the diagonal.
    """
    size, systems = diagonal.shape
    upper = np.empty((size, size, systems))
    scales = np.empty((size, systems))
    least = LEAST_PIVOT * (diagonal if variances is None else variances)
    start = 0
    for step in range(size):
        row, earlier = upper[step, step:], upper[:step, step]
        np.einsum("kib,kb->ib", upper[:step, step:], earlier, out=row)
        pivot = diagonal[step] - row[0]
        pivot[pivot <= least[step]] = np.inf
        scale = np.divide(1.0, np.sqrt(pivot), out=scales[step])
        stop = start + size - step - 1
        np.subtract(lower[start:stop], row[1:], out=row[1:])
        row *= scale
        start = stop
        side = sides[step]
        side -= np.einsum("kib,kb->ib", sides[:step], earlier)
        side *= scale
    return upper, scales


def back_substitute(upper: np.ndarray, scales: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """L⁻ᵀ·sides, in place, from the results of `eliminate`."""
    for step in reversed(range(len(scales))):
        sides[step] -= np.einsum("kib,kb->ib", sides[step + 1 :], upper[step, step + 1 :])
        sides[step] *= scales[step]
    return sides

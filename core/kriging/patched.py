"""The systems of many patches at once, each inverted so that one matrix product serves its targets.

Targets are laid out in pieces of one width, each piece within one patch.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..runtime import slices
from ..runtime.elimination import LEAST_PIVOT
from ..space.ragged import ranges
from .whitened import Answers, Whitened

_PANEL = 16
_WIDTHS = np.array([1, 2, 4, 8, 16, 24, 32, 48, 64, 80, 96, 128, 160, 192, 256, 320, 384, 512])
_ELEMENTS_AT_ONCE = 70_000

# For a run of pieces, their covariances, shaped (samples, pieces, targets).
Sides = Callable[[slice], np.ndarray]


def pieces_of(counts: np.ndarray, overhead: int) -> tuple[np.ndarray, np.ndarray]:
    """For runs of targets laid end to end: each piece's run, and its targets, padded by repeats.

    A piece costs as much as `overhead` targets more.
    """
    costs = (-(-counts // _WIDTHS[:, None])).sum(axis=1) * (_WIDTHS + overhead)
    width = int(_WIDTHS[np.argmin(costs)])
    pieces, ends = -(-counts // width), np.cumsum(counts)
    owners = np.arange(len(counts)).repeat(pieces)
    first = (ends - counts)[owners] + ranges(pieces) * width
    return owners, np.minimum(first[:, None] + np.arange(width), ends[owners, None] - 1)


def inverse_factors(matrices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """L⁻¹ for each of a stack of lower triangles of C = LLᵀ, and whether that is sound."""
    try:
        lower = np.linalg.cholesky(matrices)
    except np.linalg.LinAlgError:
        if len(matrices) == 1:
            return np.eye(matrices.shape[1])[None], np.zeros(1, dtype=bool)
        inverses, marks = zip(*map(inverse_factors, np.array_split(matrices, 2)))
        return np.concatenate(inverses), np.concatenate(marks)
    pivots = lower.diagonal(0, 1, 2) ** 2
    sound = (pivots > LEAST_PIVOT * matrices.diagonal(0, 1, 2)).all(axis=1)
    lower[~sound] = np.eye(lower.shape[1])
    return _inverted(lower), sound


def _inverted(lower: np.ndarray) -> np.ndarray:
    """The small blocks on the diagonal all together, and the rest by matrix products."""
    systems, size, _ = lower.shape
    panels = slices(size, _PANEL)
    corners = np.zeros((_PANEL, _PANEL, len(panels), systems))
    corners[range(_PANEL), range(_PANEL)] = 1
    for number, panel in enumerate(panels):
        own = slice(panel.stop - panel.start)
        corners[own, own, number] = lower[:, panel, panel].transpose(1, 2, 0)
    for row in range(_PANEL):
        scale = 1 / corners[row, row]
        left = np.einsum("kps,kcps->cps", corners[row, :row], corners[:row, :row])
        corners[row, :row], corners[row, row] = left * -scale, scale
    corners = np.ascontiguousarray(corners.transpose(2, 3, 0, 1))
    for corner, panel in zip(corners, panels):
        own, done = slice(panel.stop - panel.start), slice(panel.start)
        corner = corner[:, own, own]
        if panel.start:
            np.matmul(-corner, lower[:, panel, done] @ lower[:, done, done], lower[:, panel, done])
        lower[:, panel, panel] = corner
    return lower


@dataclass(frozen=True, eq=False)
class Patched:
    """`inverses` are L⁻¹ by patch. `columns`, by patch, sample and column, begin with `terms` of
    the drift.
    """

    inverses: np.ndarray
    columns: np.ndarray
    terms: int

    @cached_property
    def _whitened_columns(self) -> np.ndarray:
        return (self.inverses @ self.columns).transpose(1, 2, 0)

    @cached_property
    def _whitened(self) -> Whitened:
        columns = self._whitened_columns.copy()
        return Whitened(columns[:, : self.terms], columns[:, self.terms :])

    @cached_property
    def _operators(self) -> np.ndarray:
        """L⁻¹, and beneath it what turns covariances into their products with each column."""
        whitened = self._whitened
        columns = np.concatenate([whitened.basis, whitened.values], axis=1).T.copy()
        return np.concatenate([self.inverses, columns @ self.inverses], axis=1)

    @cached_property
    def precisions(self) -> np.ndarray:
        """The diagonal of each C⁻¹. Times the sill, it is a measure of the condition."""
        return np.einsum("pij,pij->pj", self.inverses, self.inverses)

    def left_out(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """By patch and sample, kriged from the others: the variance of the error, the multiplier,
        and for each column of values the error (Dubrule 1983).
        """
        sums = self._operators[:, self.inverses.shape[1] :].transpose(1, 0, 2)
        along, errors = sums[: self.terms], sums[self.terms :]
        precision = self.precisions - (along**2).sum(axis=0)
        # A sample that alone carries a drift term cannot be predicted without it.
        variance = 1 / np.where(precision > 1e-10 * self.precisions, precision, np.nan)
        errors = errors - np.einsum("tvp,tpj->vpj", self._whitened.coefficients, along)
        patches = self._whitened.take(np.arange(len(variance)))
        own = patches.in_basis(self.columns[:, :, : self.terms].transpose(2, 0, 1))[0]
        return variance, variance * (own * along).sum(axis=0), variance * errors

    def answer(
        self, owners: np.ndarray, sides: Sides, drift: np.ndarray, ceiling: np.ndarray
    ) -> Answers:
        """For pieces of these patches. `drift` is by term, piece and target.

        The product is in double precision whatever the sides are in: BLAS rounds a column by its
        place in the matrix, which in single precision would show where maps adjoin.
        """
        operators, size = self._operators, self.inverses.shape[1]
        (pieces, width), half = drift.shape[1:], size // 16 * 8
        sums = np.empty((operators.shape[1] - size + 1, pieces, width))
        for run in slices(pieces, _ELEMENTS_AT_ONCE // (size * width)):
            given, own = sides(run).astype(float, copy=False).transpose(1, 0, 2), owners[run]
            found = np.empty((len(own), operators.shape[1], width))
            # The upper right quarter of L⁻¹ is zero.
            np.matmul(operators[own, :half, :half], given[:, :half], found[:, :half])
            np.matmul(operators[own, half:], given, found[:, half:])
            np.einsum("pnt,pnt->pt", found[:, :size], found[:, :size], out=sums[0, run])
            sums[1:, run] = found[:, size:].transpose(1, 0, 2)
        along, estimates = np.split(sums[1:], [self.terms])
        return self._whitened.take(owners).combined(along, estimates, sums[0], drift, ceiling)

    def answer_each(
        self,
        owners: np.ndarray,
        sides: np.ndarray,
        drift: np.ndarray,
        ceiling: np.ndarray,
        dropped: np.ndarray,
        weights: bool,
    ) -> tuple[Answers, np.ndarray | None]:
        """For targets that each do without some `dropped` samples, or whose `weights` are wanted.

        To drop a sample is to give it a drift term of its own, which is projected out.
        """
        size, pieces, width = sides.shape
        inverses, patches = self.inverses[owners], owners.repeat(width)
        sides = (inverses @ sides.transpose(1, 0, 2)).transpose(1, 0, 2).reshape(size, 1, -1)
        columns = np.concatenate([self._whitened_columns[:, :, patches], sides], axis=1)
        if dropped.any():
            targets, samples = np.divmod(np.flatnonzero(dropped), size)
            places = ranges(np.bincount(targets))
            units = np.zeros((size, places.max() + 1, len(patches)))
            units[:, places, targets] = self.inverses[patches[targets], :, samples].T
            lengths = np.square(columns[:, : self.terms]).sum(axis=0)
            gone = Whitened(units, columns)
            columns -= np.einsum("ndb,dcb->ncb", gone.basis, gone.coefficients)
            # Of a drift term that the dropped alone carried, only rounding is left.
            left = np.square(columns[:, : self.terms]).sum(axis=0)
            columns[:, : self.terms] *= left > 1e-18 * lengths
        whitened = Whitened(columns[:, : self.terms], columns[:, self.terms : -1])
        drift = drift.reshape(self.terms, 1, len(patches))
        answers = whitened.answer(columns[:, -1:], drift, ceiling.repeat(width))
        if not weights:
            return answers, None
        found = whitened.weights(columns[:, -1:], answers).reshape(size, pieces, width)
        return answers, (found.transpose(1, 2, 0).copy() @ inverses).reshape(-1, size)

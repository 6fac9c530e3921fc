"""The kriging equations once the covariance matrix has been divided out.

With C = LLᵀ and every column multiplied by L⁻¹, simple kriging is a dot product, and each drift
term adds one orthogonal correction. Arrays are shaped (samples, columns, systems).
"""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass

import numpy as np

# A drift column with less than this share left after the earlier ones repeats them.
_LEAST_INDEPENDENT = 1e-9


def products(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Dot products of every column of `first` with every column of `second`."""
    if first.shape[2] == 1:
        return (first[:, :, 0].T @ second[:, :, 0])[:, :, None]
    return np.einsum("nib,njb->ijb", first, second)


@dataclass(frozen=True, eq=False)
class Answers:
    """Shaped (targets, systems), after a leading axis of value columns or drift terms."""

    estimates: np.ndarray
    # What the samples take off the target's own variance.
    explained: np.ndarray
    multiplier: np.ndarray
    corrections: np.ndarray
    reduced: np.ndarray


class Whitened:
    """The drift, made orthonormal by Gram–Schmidt, and the values."""

    def __init__(self, drift: np.ndarray, values: np.ndarray) -> None:
        terms, systems = drift.shape[1:]
        self.basis = drift.copy()
        self.values = values
        self._overlaps = np.zeros((terms, terms, systems))
        self._scales = np.zeros((terms, systems))
        for term in range(terms):
            column = self.basis[:, term]
            for earlier in range(term):
                overlap = np.einsum("nb,nb->b", self.basis[:, earlier], column)
                column -= overlap * self.basis[:, earlier]
                self._overlaps[earlier, term] = overlap
            length = np.sqrt(np.einsum("nb,nb->b", column, column))
            original = np.sqrt(np.einsum("nb,nb->b", drift[:, term], drift[:, term]))
            independent = length > _LEAST_INDEPENDENT * original
            np.divide(1.0, length, out=self._scales[term], where=independent)
            column *= self._scales[term]
        self.coefficients = products(self.basis, values)
        self._by_target = self.coefficients[:, :, None]

    def in_basis(self, drift: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The targets' drift (terms, targets, systems) in the basis, and where it cannot be met."""
        result = drift.copy()
        unmet = np.zeros(drift.shape[1:], dtype=bool)
        for term in range(len(drift)):
            for earlier in range(term):
                result[term] -= self._overlaps[earlier, term] * result[earlier]
            if not self._scales[term].all():
                unmet |= (self._scales[term] == 0) & (np.abs(result[term]) > 1e-7)
            result[term] *= self._scales[term]
        return result, unmet

    def answer(self, sides: np.ndarray, drift: np.ndarray, ceiling: np.ndarray) -> Answers:
        """Solve for whitened covariances to the targets.

        A drift term after the first that would add more than `ceiling` to a variance is left out
        for that target: its neighbourhood cannot support it.
        """
        along, estimates = products(self.basis, sides), products(self.values, sides)
        explained = np.einsum("nib,nib->ib", sides, sides)
        return self.combined(along, estimates, explained, drift, ceiling)

    def take(self, systems: np.ndarray) -> Whitened:
        """For `combined`, with arrays that have a row of targets for each of these systems."""
        other, index = copy(self), (..., systems[:, None])
        other._overlaps, other._scales = self._overlaps[index], self._scales[index]
        other._by_target = self.coefficients[index]
        return other

    def combined(
        self,
        along: np.ndarray,
        estimates: np.ndarray,
        explained: np.ndarray,
        drift: np.ndarray,
        ceiling: np.ndarray,
    ) -> Answers:
        """From the sides' products with the basis, with the values and with themselves."""
        wanted, reduced = self.in_basis(drift)
        corrections = wanted - along
        if len(corrections) > 1:
            wild = np.logical_or.accumulate(corrections[1:] ** 2 > ceiling, axis=0)
            corrections[1:][wild] = 0
            reduced |= wild[-1]
        for correction, coefficients in zip(corrections, self._by_target):
            estimates += coefficients * correction
            explained -= correction * correction
        return Answers(
            estimates, explained, (corrections * wanted).sum(axis=0), corrections, reduced
        )

    def weights(self, sides: np.ndarray, answers: Answers) -> np.ndarray:
        """Lᵀ times the kriging weights."""
        return sides + np.einsum("ntb,tib->nib", self.basis, answers.corrections)

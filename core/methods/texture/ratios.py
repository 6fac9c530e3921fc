"""The two log-ratios in which texture is kriged.

A small `shift` is added to each fraction first. That admits zeros, and keeps a trace of one
fraction, which no laboratory measures well, from weighing like a real difference in texture.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh
from scipy.spatial import cKDTree

from ...data.samples import seeded_subset
from ...runtime import InputError, Note, figure, tr

# Judgement: the shifts, in %, that may be added to the fractions, from about a laboratory's error
# to so much that the log-ratios are all but linear.
SHIFTS = (2.0, 5.0, 15.0, 50.0, 200.0)
# No fraction is mapped below this, in %.
TRACE = 0.01
_ISOMETRIC = np.array([[1, -1, 0], [1, 1, -2]]) / np.sqrt([[2], [6]])
# Judgement: the mean of so many neighbours stands in for kriging while the log-ratios are found,
# since they carry most of the weight.
_NEIGHBOURS = 6


@dataclass(frozen=True, eq=False)
class Ratios:
    """Each row of `contrasts` sums to zero, and weighs the logarithms of sand, silt and clay."""

    shift: float
    contrasts: np.ndarray

    def forward(self, fractions: np.ndarray) -> np.ndarray:
        return np.log(fractions + self.shift) @ self.contrasts.T

    def inverse(self, scores: np.ndarray) -> np.ndarray:
        shares = shares_of((scores @ self.directions).T).T
        return np.maximum(shares * (100 + 3 * self.shift) - self.shift, 0)

    @property
    def directions(self) -> np.ndarray:
        """What a unit of each ratio adds to the three logarithms."""
        return np.linalg.pinv(self.contrasts).T

    def describe(self) -> Note:
        text = tr(
            "Texture is kriged as two uncorrelated log-ratios, after adding {shift} % to each "
            "fraction: that shift best describes the differences between neighbouring samples."
        )
        return Note(text.format(shift=figure(self.shift)))


def shares_of(logarithms: np.ndarray) -> np.ndarray:
    """Shares of 1, from their logarithms less any constant, along the first axis."""
    shares = np.exp(logarithms.clip(-60, 60))
    return shares / shares.sum(axis=0)


def fractions_of(shares: np.ndarray, shift: float) -> np.ndarray:
    """Positive, and summing to 100 along the first axis."""
    fractions = np.maximum(shares * (100 + 3 * shift) - shift, TRACE)
    return fractions * (100 / fractions.sum(axis=0))


def choose_ratios(layers: Sequence[tuple[np.ndarray, np.ndarray]]) -> Ratios:
    """From the points and fractions of one or more depths.

    The shift makes the samples likeliest, given their neighbours. The ratios are uncorrelated both
    overall and between neighbours (min/max autocorrelation factors), so that kriging each alone is
    nearly cokriging, and their errors are independent.
    """
    layers = [each for each in layers if len(each[0]) > 3]
    pooled = np.vstack([each - each.mean(axis=0) for _, each in layers] or [np.zeros((1, 3))])
    if not layers or np.linalg.svd(pooled, False, False)[1] < 1e-6:
        raise InputError(
            tr("There are too few different textures to map."),
            tr("Give more samples. If one fraction is constant, map another alone with 'Krige'."),
        )
    neighbours = [_neighbours(points) for points, _ in layers]
    checked = np.vstack([each[own] for (_, each), (own, _) in zip(layers, neighbours)])

    def scatter(shift: float) -> np.ndarray:
        scores = [Ratios(shift, _ISOMETRIC).forward(fractions) for _, fractions in layers]
        gaps = np.vstack(
            [each[own] - each[near].mean(axis=1) for each, (own, near) in zip(scores, neighbours)]
        )
        return gaps.T @ gaps / len(gaps)

    def deviance(shift: float) -> float:
        jacobian = np.log(100 + 3 * shift) - np.log(checked + shift).sum(axis=1).mean()
        return float(np.linalg.slogdet(scatter(shift))[1] - 2 * jacobian)

    shift = min(SHIFTS, key=deviance)
    scores = [Ratios(shift, _ISOMETRIC).forward(fractions) for _, fractions in layers]
    overall = np.cov(np.vstack([each - each.mean(axis=0) for each in scores]).T)
    contrasts = eigh(scatter(shift), overall)[1].T @ _ISOMETRIC
    # An eigenvector's sign is arbitrary.
    return Ratios(shift, contrasts * np.where(contrasts[:, :1] < 0, -1, 1))


def _neighbours(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    own = seeded_subset(len(points), 5000)
    return own, cKDTree(points).query(points[own], min(_NEIGHBOURS + 1, len(points)))[1][:, 1:]

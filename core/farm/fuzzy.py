"""Fuzzy k-means, and the two indices of Odeh, McBratney and Chittleborough (1992)."""

from __future__ import annotations

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import entr

# Judgement: the fuzziness exponent that is usual for soil, which leaves classes nearly crisp.
EXPONENT = 1.3
_STARTS, _MOST_STEPS, _TOLERANCE = 5, 100, 1e-3


def memberships(rows: np.ndarray, centres: np.ndarray) -> np.ndarray:
    """A row for each class, and a column for each of `rows`."""
    squares = cdist(centres, rows, "sqeuclidean") + 1e-12
    shares = (squares.min(axis=0) / squares) ** (1 / (EXPONENT - 1))
    return shares / shares.sum(axis=0)


def fuzzy_centres(rows: np.ndarray, count: int) -> np.ndarray:
    """The best of several seeded starts. There must be `count` distinct rows."""
    generator, tried = np.random.default_rng(0), []
    for _ in range(_STARTS):
        centres = rows[generator.integers(len(rows), size=1)]
        while len(centres) < count:
            squares = cdist(centres, rows, "sqeuclidean").min(axis=0)
            centres = np.vstack([centres, generator.choice(rows, p=squares / squares.sum())])
        for _ in range(_MOST_STEPS):
            weights = memberships(rows, centres) ** EXPONENT
            before, centres = centres, weights @ rows / weights.sum(axis=1, keepdims=True)
            if np.abs(centres - before).max() < _TOLERANCE:
                break
        tried.append(((weights * cdist(centres, rows, "sqeuclidean")).sum(), centres))
    return min(tried, key=lambda pair: pair[0])[1]


def fuzziness(shares: np.ndarray) -> tuple[float, float]:
    """The fuzziness performance index and the normalised entropy: 0 for crisp classes, up to 1."""
    count, rows = shares.shape
    index = count * (1 - (shares**2).sum() / rows) / (count - 1)
    return float(index), float(entr(shares).sum() / rows / np.log(count))

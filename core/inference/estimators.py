"""Semivariance from the differences in one lag class (Oliver & Webster 2014, appendix)."""

from __future__ import annotations

import numpy as np

from ..runtime import translatable

ESTIMATORS = {
    "matheron": translatable("Matheron (method of moments)"),
    "cressie_hawkins": translatable("Cressie–Hawkins"),
    "dowd": translatable("Dowd"),
    "genton": translatable("Genton"),
}


def cressie_hawkins(mean_root: np.ndarray, pairs: np.ndarray) -> np.ndarray:
    """From the mean square root of the absolute differences."""
    return mean_root**4 / (0.457 + 0.494 / pairs + 0.045 / pairs**2) / 2


def dowd(differences: np.ndarray) -> float:
    return 2.198 * float(np.median(np.abs(differences))) ** 2 / 2


def genton(differences: np.ndarray) -> float:
    """From an order statistic of all |yᵢ − yⱼ|, found by bisection without forming them."""
    count = len(differences)
    if count < 2:
        return np.nan
    ordered = np.sort(differences)
    half = count // 2 + 1
    wanted = half * (half - 1) // 2 + count * (count + 1) // 2
    low, high = 0.0, float(ordered[-1] - ordered[0])
    if np.searchsorted(ordered, ordered, side="right").sum() >= wanted:
        return 0.0
    while high - low > 1e-13 * high:
        middle = (low + high) / 2
        if np.searchsorted(ordered, ordered + middle, side="right").sum() >= wanted:
            high = middle
        else:
            low = middle
    return (2.219 * high) ** 2 / 2

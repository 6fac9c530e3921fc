"""How well the means of zones are known, from nothing but maps of kriging variances.

Kriging errors are shared over about the land that one sample serves, and the variance dips at each
sample. So a zone's mean has about the mean variance of its cells over the number of dips in it.
Samples too close together to make two dips count as one, which errs on the safe side.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage
from scipy.special import ndtri

# Judgement: white noise has a dip in every ninth cell, so dips nearly as dense are no samples.
_FEWEST_CELLS_A_DIP = 12
# Judgement: zones differ, passes are biased and a transect is periodic at the customary 5 %.
FALSE_ALARMS = 0.05


def find_dips(variance: np.ndarray) -> np.ndarray:
    """The flat index of a cell in each. None in a map so rough that its dips are no samples."""
    known = np.isfinite(variance)
    levels = np.where(known, variance, np.inf)
    low = known & (levels == ndimage.minimum_filter(levels, 3))
    # The steps of a resampled map are flat too, but lead further down.
    leaking = low & (ndimage.minimum_filter(np.where(low, np.inf, levels), 3) <= levels)
    floors = ndimage.label(low, np.ones((3, 3)))[0]
    numbers, cells = np.unique(floors, return_index=True)
    dips = cells[(numbers > 0) & ~np.isin(numbers, floors[leaking])]
    return dips if len(dips) * _FEWEST_CELLS_A_DIP <= known.sum() else dips[:0]


def zone_means(classes: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Over the cells that have a value; NaN for a zone that has none."""
    known, size = np.isfinite(values), classes.max() + 1
    counts = np.bincount(classes[known], minlength=size)
    return (np.bincount(classes[known], values[known], size) / np.where(counts, counts, np.nan))[1:]


def standard_errors(classes: np.ndarray, variance: np.ndarray, dips: np.ndarray) -> np.ndarray:
    samples = np.bincount(classes.ravel()[dips], minlength=classes.max() + 1)[1:]
    return np.sqrt(zone_means(classes, variance) / samples.clip(1))


def alike_pairs(means: np.ndarray, errors: np.ndarray) -> list[tuple[int, int]]:
    """The pairs of zones (rows, numbered from 1) that differ in none of the maps (columns)."""
    limit = -ndtri(FALSE_ALARMS / 2 / max(np.isfinite(errors).any(axis=0).sum(), 1))
    differ = np.abs(means[:, None] - means) > limit * np.hypot(errors[:, None], errors)
    return [(a + 1, b + 1) for a, b in np.argwhere(np.triu(~differ.any(axis=2), 1)).tolist()]

"""Each parcel's share of the samples."""

from __future__ import annotations

import numpy as np


def apportion(areas: np.ndarray, count: int) -> np.ndarray:
    """In proportion to the areas, by largest remainders, but at least one each."""
    quotas = count * areas / areas.sum()
    shares = np.maximum(np.floor(quotas), 1).astype(int)
    while shares.sum() < count:
        shares[np.argmax(quotas - shares)] += 1
    while shares.sum() > count:
        shares[np.argmin(np.where(shares > 1, quotas - shares, np.inf))] -= 1
    return shares


def fall_short(counts: np.ndarray, quotas: np.ndarray) -> np.ndarray:
    """Those without a sample, or further below their quotas than random places would usually be."""
    return counts < np.maximum(quotas - np.sqrt(quotas), 1)

"""Rows of different lengths, laid end to end in one array."""

from __future__ import annotations

import numpy as np


def ranges(counts: np.ndarray, starts: np.ndarray | int = 0) -> np.ndarray:
    """start, start + 1, … for each row, `counts` of them."""
    return np.arange(counts.sum()) + np.repeat(starts - np.cumsum(counts) + counts, counts)


def runs_of(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each run of equal keys starts, and its length."""
    starts = np.flatnonzero(np.r_[True, keys[1:] != keys[:-1]][: len(keys)])
    return starts, np.diff(starts, append=len(keys))

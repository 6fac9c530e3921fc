"""Straight segments, as rows of a start and an end, and what crosses them."""

from __future__ import annotations

import numpy as np

from ..runtime import slices
from .ragged import ranges

_PAIRS_AT_ONCE = 200_000


def segments_of(line: np.ndarray, closed: bool = False) -> np.ndarray:
    vertices = np.vstack([line, line[:1]]) if closed else line
    segments = np.stack([vertices[:-1], vertices[1:]], axis=1)
    return segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]


def crossings(start: np.ndarray, end: np.ndarray, segments: np.ndarray) -> np.ndarray:
    """1 where a path crosses its segment from right to left, −1 the other way, and otherwise 0.

    What lies on a line counts as right of it, so no path slips through a vertex.
    """
    first, last = segments[..., 0, :], segments[..., 1, :]
    straddled = _left(start, end, first) != _left(start, end, last)
    return straddled * (_left(first, last, end).astype(np.int8) - _left(first, last, start))


def hidden(first: np.ndarray, second: np.ndarray, segments: np.ndarray) -> np.ndarray:
    """Whether a segment lies between two points, with a row for each of `first`."""
    both, result = np.vstack([first, second]), np.zeros((len(first), len(second)), dtype=bool)
    near = (segments.max(axis=1) >= both.min(axis=0)) & (segments.min(axis=1) <= both.max(axis=0))
    segments = segments[near.all(axis=1)]
    if not len(segments):
        return result
    for run in slices(len(first), _PAIRS_AT_ONCE // max(len(segments), len(second))):
        # Only the points within the angle that a segment fills can lie behind it.
        eyes = first[run]
        rows = 8.0 * np.arange(len(eyes))[:, None]
        bearings = (rows + _bearings(second - eyes[:, None])).ravel()
        order = np.argsort(bearings)
        one, other = (_bearings(segments[:, end] - eyes[:, None]) for end in (0, 1))
        low, high = np.minimum(one, other), np.maximum(one, other)
        wraps = high - low > np.pi
        lows = np.stack([np.where(wraps, high, low), np.where(wraps, -3.5, 3.9)]) + rows - 1e-9
        highs = np.stack([np.where(wraps, 3.5, high), np.where(wraps, low, 3.9)]) + rows + 1e-9
        starts, stops = (np.searchsorted(bearings[order], each.ravel()) for each in (lows, highs))
        row, column = np.divmod(order[ranges(stops - starts, starts)], len(second))
        tried = np.repeat(np.arange(len(starts)) % len(segments), stops - starts)
        behind = crossings(eyes[row], second[column], segments[tried]) != 0
        result[run][row[behind], column[behind]] = True
    return result


def _left(start: np.ndarray, end: np.ndarray, point: np.ndarray) -> np.ndarray:
    along, towards = end - start, point - start
    return along[..., 0] * towards[..., 1] > along[..., 1] * towards[..., 0]


def _bearings(lags: np.ndarray) -> np.ndarray:
    return np.arctan2(lags[..., 1], lags[..., 0])

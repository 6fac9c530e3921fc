"""Dense targets, such as the cells of a map, grouped into small squares."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from .neighbourhoods import grouping_order
from .ragged import ranges, runs_of

FEWEST_TARGETS = 64


def target_step(targets: np.ndarray) -> float:
    """The usual distance from one target to the next."""
    east, north = targets[:, 0], targets[:, 1]
    steps = np.hypot(np.diff(east[:FEWEST_TARGETS]), np.diff(north[:FEWEST_TARGETS]))
    return min(float(np.median(steps)), np.sqrt(2 * np.ptp(east) * np.ptp(north) / len(east)))


def patches_of(targets: np.ndarray, step: float, side: int) -> np.ndarray | None:
    """Rows of target numbers for squares of `side` steps, padded by repetition.

    None if the targets would fill too little of their squares.
    """
    east, north = targets[:, 0], targets[:, 1]
    columns = ((east - (east.min() - step / 2)) / (side * step)).astype(np.int64)
    rows = ((north - (north.min() - step / 2)) / (side * step)).astype(np.int64)
    keys = rows * (columns.max() + 1) + columns
    order = grouping_order(keys)
    first, lengths = runs_of(keys[order])
    width = min(side * side, int(lengths.max()))
    pieces = -(-lengths // width)
    if pieces.sum() * width > 4 * len(targets):
        return None
    starts = np.repeat(first, pieces) + ranges(pieces) * width
    last = np.repeat(first + lengths - 1, pieces)
    return order[np.minimum(starts[:, None] + np.arange(width), last[:, None])]


def similar_patches(
    patches: np.ndarray, first: np.ndarray, second: np.ndarray, batches: float
) -> Iterator[np.ndarray]:
    """About so many batches of these patches, each alike in two counts, so little is padded."""
    if len(patches):
        splits = math.ceil(math.sqrt(batches))
        for band in np.array_split(patches[np.argsort(first[patches], kind="stable")], splits):
            ordered = band[np.argsort(second[band], kind="stable")]
            yield from filter(len, np.array_split(ordered, math.ceil(batches / splits)))


def compact_blocks(
    points: np.ndarray, size: int, members: np.ndarray | None = None
) -> Iterator[np.ndarray]:
    """The numbers of the points, halved along the longer side until at most `size` are left."""
    members = np.arange(len(points)) if members is None else members
    if len(members) <= size:
        yield members
        return
    axes = points[members].T.copy()
    along = axes[np.argmax(np.ptp(axes, axis=1))]
    for half in np.array_split(members[np.argsort(along, kind="stable")], 2):
        yield from compact_blocks(points, size, half)

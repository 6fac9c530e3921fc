"""Sorts neighbour sets into batches of one shape, for elimination together."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..space.ragged import ranges

# Large enough that numpy's overhead for each call, and the interpreter's lock, hardly count.
_BATCH_ELEMENTS = 1_200_000
# A batch pads its sets to the same number of targets.
_WIDTHS = np.array([1, 2, 3, 4, 6, 8, 11, 16, 22, 32, 45, 64, 90, 128])
# So many idle targets cost about as much as one more batch does.
_TOLERATED_PADDING = 4000


def batches(
    sets: np.ndarray, starts: np.ndarray, counts: np.ndarray, size: int, rows: int
) -> Iterator[tuple[np.ndarray, np.ndarray, int]]:
    """Sets that serve similar numbers of targets, those targets' places, and their true number."""
    widest = _WIDTHS[-1]
    pieces = -(-counts[sets] // widest)
    within = ranges(pieces) * widest
    sets = np.repeat(sets, pieces)
    first, lengths = starts[sets] + within, np.minimum(counts[sets] - within, widest)
    classes = np.searchsorted(_WIDTHS, lengths)
    kinds = np.unique(classes)
    for kind, wider in zip(kinds, [*kinds[1:], None]):
        alike = np.flatnonzero(classes == kind)
        width = _WIDTHS[kind]
        if wider is not None and len(alike) * (_WIDTHS[wider] - width) < _TOLERATED_PADDING:
            classes[alike] = wider
            continue
        count = -(-len(alike) * size * (rows + width) // _BATCH_ELEMENTS)
        for batch in np.array_split(alike, min(count, len(alike))):
            places = first[batch] + np.minimum(np.arange(width)[:, None], lengths[batch] - 1)
            yield sets[batch], places, int(lengths[batch].sum())

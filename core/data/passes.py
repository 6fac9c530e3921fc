"""The passes of a harvester or a towed sensor, found from the places of its readings."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from .samples import Samples, seeded_subset

# Judgement: a logger records more readings than this, and a person who walks a grid fewer.
FEWEST_READINGS = 400
# Judgement: fewer passes cannot show the variance of their offsets.
_FEWEST_PASSES = 6
_MOST_PASSES = 4000
# Judgement: a run of fewer readings is a turn, not a pass.
_SHORTEST_PASS = 12
# A heading is taken over so many readings, to steady it against the jitter of the positions.
_STRIDE = 3
# Judgement: a gap of so many usual steps, such as that of a few blank readings, does not end a
# pass.
_LONGEST_STEP = 8


def pass_numbers(samples: Samples) -> np.ndarray | None:
    """Each sample's pass, or NaN for one in none. None unless most samples lie in passes.

    A logger's order, kept in `ids`, tells even passes that nearly touch apart. Without it they must
    lie clear of each other.
    """
    if len(samples) < FEWEST_READINGS or samples.on_one_line:
        return None
    for find in (_by_order, _by_nearness):
        _, runs, counts = np.unique(find(samples), return_inverse=True, return_counts=True)
        long = counts >= _SHORTEST_PASS
        if long.sum() >= _FEWEST_PASSES and long[runs].mean() > 0.6 and _are_tracks(samples, runs):
            kept = np.zeros(len(counts), dtype=bool)
            kept[np.argsort(-counts, kind="stable")[:_MOST_PASSES]] = True
            return np.where(kept, np.cumsum(kept) - 1, np.nan)[runs]
    return None


def count_passes(numbers: np.ndarray) -> int:
    """Without the scraps that turns and stops leave."""
    return int((np.bincount(numbers[np.isfinite(numbers)].astype(int)) >= _SHORTEST_PASS).sum())


def _by_order(samples: Samples) -> np.ndarray:
    order = np.argsort(samples.ids, kind="stable")
    runs = np.empty(len(order), dtype=int)
    runs[order] = runs_in_order(samples.points[order], _LONGEST_STEP * samples.spacing)
    return runs


def runs_in_order(points: np.ndarray, longest_step: float) -> np.ndarray:
    """A pass ends at a jump, or where the heading has turned by a right angle."""
    steps = np.diff(points, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    ends = lengths > longest_step
    padded = np.pad(points, ((_STRIDE, _STRIDE), (0, 0)), "edge")
    before = points[:-1] - padded[: len(steps)]
    after = padded[2 * _STRIDE + 1 :] - points[1:]
    # A turn shows in several steps running. The longest is the one that crosses to the next pass.
    turning = np.where(ends | ((before * after).sum(axis=1) < 0), lengths, 0)
    ends |= (turning > 0) & (turning == maximum_filter1d(turning, 4 * _STRIDE + 1))
    return np.cumsum(np.r_[False, ends])


def _by_nearness(samples: Samples) -> np.ndarray:
    reach = 2 * samples.spacing
    count = len(samples)
    nearest = samples.tree.query(samples.points, [2, 3, 4, 5], distance_upper_bound=reach)[1]
    found = nearest < count
    starts = np.r_[0, np.cumsum(found.sum(axis=1))]
    links = csr_matrix((np.ones(starts[-1], bool), nearest[found], starts), (count, count))
    return connected_components(links, directed=False)[1]


def _are_tracks(samples: Samples, numbers: np.ndarray) -> bool:
    """Readings lie closer along a pass than across, and passes run side by side.

    The rows of a sampling grid fail the first test, and separate fields the second.
    """
    probes = seeded_subset(len(samples), 2000)
    distances, nearest = samples.tree.query(samples.points[probes], 65)
    other = numbers[nearest[:, 1:]] != numbers[probes, None]
    across = np.where(other, distances[:, 1:], np.inf).min(axis=1)
    along = np.where(other, np.inf, distances[:, 1:]).min(axis=1)
    if np.median(along) > 0.9 * np.median(across):
        return False
    members = [samples.points[numbers == each] for each in np.unique(numbers[probes[::40]])]
    spreads = [np.linalg.eigvalsh(np.cov(each.T)) for each in members if len(each) > 2]
    return bool(spreads and np.median([each[-2] / each[-1] for each in spreads]) < 0.05)

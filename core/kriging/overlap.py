"""Shares elimination between close targets whose neighbour sets differ, but not by much.

Where samples are nearly as dense as cells, every cell has a set of its own. The cells of a patch
still have most of their samples in common: that core is eliminated once, and each cell is left
with a small system of the rest (the Schur complement).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..runtime import slices
from ..runtime.elimination import eliminate, lower_pairs
from ..space.neighbourhoods import ABSENT, Neighbourhoods
from ..space.patches import patches_of, similar_patches, target_step
from ..space.ragged import ranges

# With fewer targets, fewer samples in a set or fewer members of distinct sets to a target, plain
# batches are as quick.
_FEWEST_TARGETS = 1500
_FEWEST_MEMBERS = 20
_FEWEST_MEMBERS_A_TARGET = 9
# In set sizes: a patch with less in common, or more in all, is not worth sharing.
_LEAST_CORE, _LARGEST_UNION = 0.3, 2.5
_PATCHES_AT_ONCE = 64
_BATCH_ELEMENTS = 5_000_000


@dataclass(frozen=True, eq=False)
class Overlap:
    """A batch of patches, which run along the last axis of each array.

    `members` are the samples of a patch, the `core` that all its targets use coming first. `own`
    is shaped (samples, targets, patches): the ascending places, after the core, of the others that
    each of the `served` targets uses.
    """

    served: np.ndarray
    members: np.ndarray
    core: int
    own: np.ndarray


def overlaps(found: Neighbourhoods, targets: np.ndarray, largest: int) -> Iterator[Overlap]:
    """For those targets that gain by it, if any. Their sets are all full."""
    size = found.members.shape[1]
    worthwhile = _FEWEST_MEMBERS <= size <= largest and len(targets) >= _FEWEST_TARGETS
    if not worthwhile or found.members.size < _FEWEST_MEMBERS_A_TARGET * len(targets):
        return
    patches = _patches(found, targets)
    if patches is None:
        return
    patches = patches[(found.members[:, -1] != ABSENT)[found.sets[patches]].all(axis=1)]
    if not len(patches):
        return
    members, picks, cores, unions = _unite(found, patches)
    chosen = np.flatnonzero((cores >= _LEAST_CORE * size) & (unions <= _LARGEST_UNION * size))
    batches = len(chosen) * patches.shape[1] * size**2 / _BATCH_ELEMENTS
    for batch in similar_patches(chosen, cores, unions, batches):
        core, union = min(int(cores[batch].min()), size - 1), int(unions[batch].max())
        used = picks[batch, :, core:union]
        own = (np.flatnonzero(used) % used.shape[2]).reshape(len(batch), -1, size - core)
        yield Overlap(patches[batch].T, members[batch, :union].T.copy(), core, own.T.copy())


def eliminate_shared(
    overlap: Overlap,
    diagonal: np.ndarray,
    lowers: tuple[np.ndarray, np.ndarray],
    sides: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """L⁻¹·sides for each target's system, and whether all its pivots were sound.

    `lowers` hold the covariances within the core and within the rest. `sides` has a row for each
    member, and columns for: the covariances with the rest (in the core's rows only), what all
    targets share, and each target. The result has the shared columns and the target's own.
    """
    core, (count, width, patches) = overlap.core, overlap.own.shape
    rest, columns = len(sides) - core, sides.shape[1]
    shared = columns - rest - width
    sound = eliminate(diagonal[:core], lowers[0], sides[:core])[1].all(axis=0)
    # A matrix for each patch, so that BLAS makes the products.
    whitened = np.ascontiguousarray(sides[:core].transpose(2, 0, 1))
    left = np.matmul(-whitened[:, :, :rest].transpose(0, 2, 1), whitened)
    left[:, :, rest:] += sides[core:, rest:].transpose(2, 0, 1)
    rows, earlier = lower_pairs(rest)
    left.reshape(patches, -1)[:, earlier * columns + rows] += lowers[1].T

    own = overlap.own.reshape(count, -1)
    patch = np.tile(np.arange(patches), width)
    starts = (patch * rest + own) * columns
    result = np.empty((core + count, shared + 1, width, patches))
    result[:core, :shared] = sides[:core, rest : rest + shared, None]
    result[:core, shared] = sides[:core, rest + shared :]
    result = result.reshape(core + count, shared + 1, -1)
    for column in range(shared):
        result[core:, column] = left.take(starts + (rest + column))
    result[core:, shared] = left.take(starts + np.repeat(np.arange(-width, 0) + columns, patches))
    variances = diagonal[core:].take(own * patches + patch)
    lower, filled = np.empty((count * (count - 1) // 2, len(patch))), 0
    for step in range(count - 1):
        places = own[step + 1 :] + starts[step]
        left.take(places, out=lower[filled : filled + len(places)], mode="clip")
        filled += len(places)
    scales = eliminate(variances + left.take(starts + own), lower, result[core:], variances)[1]
    return result, scales.all(axis=0) & sound[patch]


def _patches(found: Neighbourhoods, targets: np.ndarray) -> np.ndarray | None:
    """Of a size that leaves about three fifths of each set in the core."""
    probes = np.arange(0, len(targets) - 1, len(targets) // 100)
    first, second = (found.members[found.sets[each]] for each in (probes, probes + 1))
    changed = 1 - (first[:, :, None] == second[:, None, :]).any(axis=2).mean()
    side, step = min(round(1 + 0.25 / max(changed, 0.01)), 6), target_step(targets)
    return patches_of(targets, step, side) if side >= 3 and step > 0 else None


def _unite(
    found: Neighbourhoods, patches: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Each patch's samples, core first; marks on those of each target; and the two counts."""
    width, size = patches.shape[1], found.members.shape[1]
    # Beyond this a patch is not used, so its further samples may all fall on one last place.
    most = int(_LARGEST_UNION * size)
    members = np.zeros((len(patches), most + 1), dtype=np.intp)
    picks = np.zeros((len(patches), width, most + 1), dtype=bool)
    cores, unions = np.empty((2, len(patches)), dtype=np.intp)
    numbers = np.empty(int(found.members[found.members[:, -1] != ABSENT, -1].max()) + 1, np.intp)
    for run in slices(len(patches), _PATCHES_AT_ONCE):
        rows = found.members[found.sets[patches[run]]].astype(np.intp)
        count, flat = len(rows), rows.ravel()
        # Number the run's samples from 0, so that a table of patches by samples stays small.
        numbers[flat] = places = np.arange(len(flat))
        samples = flat[numbers[flat] == places]
        numbers[samples] = places[: len(samples)]
        keys = numbers[rows] + (np.arange(count) * len(samples))[:, None, None]
        uses = np.bincount(keys.ravel(), minlength=count * len(samples))
        present = np.flatnonzero(uses)
        patch, sample = np.divmod(present, len(samples))
        common = uses[present] == width
        order = np.lexsort((samples[sample], ~common, patch))
        unions[run], cores[run] = np.bincount(patch), np.bincount(patch, common)
        slots = ranges(unions[run])
        uses[present[order]] = slots = np.minimum(slots, most)
        members[run][patch, slots] = samples[sample[order]]
        starts = np.arange(count * width).reshape(count, width, 1) * (most + 1)
        picks[run].reshape(-1)[uses[keys] + starts] = True
    return members, picks, cores, unions

"""Ways to part samples into folds."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..data.samples import Samples
from ..runtime import InputError, Note, figure, tr
from .matching import Matching

SCHEMES = ("leave_one_out", "random", "spatial", "matched")
_BLOCKS_A_FOLD = 3


@dataclass(frozen=True)
class Scheme:
    """A way to hold out samples in cross-validation.

    `kind` is "leave_one_out" (the default), "random" or "spatial" folds, or "matched": each sample
    is left out with its neighbours, up to the distances at which the map predicts (Milà and others
    2022). There are `folds` folds (default 10), drawn with `seed` (default 0). Spatial ones are
    made of squares of side `block_size`, in the unit of the coordinates; the default, None, gives
    each fold about three.

    >>> samples = Samples([(x, 0) for x in range(6)], [1, 2, 4, 3, 5, 4])
    >>> Scheme("random", folds=3).folds_of(samples)[1]
    '3 random folds, seed 0'
    """

    kind: str = "leave_one_out"
    folds: int = 10
    seed: int = 0
    block_size: float | None = None

    def __post_init__(self) -> None:
        if self.kind not in SCHEMES or self.folds < 2:
            raise InputError(
                tr("The scheme of cross-validation is unknown, or has under two folds."),
                tr("Choose from: {choices}.").format(choices=", ".join(SCHEMES)),
            )

    @property
    def nearby(self) -> bool:
        """Whether it predicts each sample from its nearest neighbours, however near those are."""
        return self.kind in SCHEMES[:2]

    def folds_of(self, samples: Samples) -> tuple[np.ndarray, str]:
        """The fold of each of the `samples`, and the scheme in words."""
        count, seed = min(self.folds, len(samples)), self.seed
        if self.kind == "random":
            text = tr("{count} random folds, seed {seed}")
            return random_folds(len(samples), count, seed), text.format(count=count, seed=seed)
        if self.kind != "spatial":
            return np.arange(len(samples)), tr("leave one out")
        side = self.block_size or block_side(samples, count)
        folds = spatial_folds(samples, count, seed, side)
        text = tr("{count} folds of spatial blocks of side {side}, seed {seed}")
        return folds, text.format(count=len(np.unique(folds)), side=figure(side, 3), seed=seed)


def split_folds(samples: Samples, folds: np.ndarray) -> list[tuple[Samples, Samples]]:
    """For each fold, the samples to learn from and those to predict."""
    return [(samples.take(folds != each), samples.take(folds == each)) for each in np.unique(folds)]


def unmatched_notes(matching: Matching | None) -> list[Note]:
    """For one who asked for the map's distances, and gets the plain scheme."""
    text = tr(
        "The samples lie no nearer to each other than a map's places lie to them, so no neighbours "
        "need be left out with them."
    )
    return [] if matching else [Note(text)]


def random_folds(count: int, folds: int, seed: int = 0) -> np.ndarray:
    """A fold number for each sample; the folds differ in size by at most one."""
    return np.random.default_rng(seed).permutation(count) % folds


def block_side(samples: Samples, folds: int) -> float:
    """A side that gives each fold a few blocks."""
    west, south, east, north = samples.bounds
    blocks = _BLOCKS_A_FOLD * folds
    return (
        max(math.sqrt((east - west) * (north - south) / blocks), samples.diagonal / blocks) or 1.0
    )


def spatial_folds(samples: Samples, folds: int, seed: int, side: float) -> np.ndarray:
    """Whole square blocks go to the folds, so that samples are predicted from farther away."""
    cells = np.floor((samples.points - samples.bounds[:2]) / side)
    _, blocks, counts = np.unique(
        cells[:, 0] + 1j * cells[:, 1], return_inverse=True, return_counts=True
    )
    if len(counts) < 2:
        raise InputError(tr("All samples fall in one spatial block."), tr("Use smaller blocks."))
    sizes, assigned = np.zeros(folds), np.empty(len(counts), dtype=int)
    for block in np.random.default_rng(seed).permutation(len(counts)):
        assigned[block] = np.argmin(sizes)
        sizes[assigned[block]] += counts[block]
    return assigned[blocks]

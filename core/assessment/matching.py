"""Holds out samples at the distances at which the map predicts.

On tracks and in clusters a sample has a neighbour far nearer than the map's cells have, so leaving
out one at a time is optimistic. Nearest-neighbour distance matching (Milà and others 2022)
leaves out each sample's neighbours too, until both sets of distances agree.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..data.samples import Samples, seeded_subset
from ..runtime import Note, figure, tr
from ..space.nearest import similar_counts
from .area import surveyed_places

# Judgement: distributions of distances that differ by less than this share agree for all practical
# purposes.
_LEAST_MISMATCH = 0.1
# Judgement: samples at random seldom reach this mismatch, over the root of their number.
_CHANCE_MISMATCH = 2.0
# Where thousands of neighbours go with each sample, fewer samples are tried.
_MOST_NEIGHBOURS_IN_ALL = 1_500_000
_FEWEST_TRIED = 300
_SHARE_IN_A_FOLD = 0.1
_FEW_SPLITS = 10


@dataclass(frozen=True, eq=False)
class Matching:
    """Each `chosen` sample stands for one of `places`, and is left out with all nearer than its
    radius: `counts` samples, itself included.
    """

    samples: Samples
    chosen: np.ndarray
    places: np.ndarray
    radii: np.ndarray
    counts: np.ndarray

    @property
    def scheme(self) -> str:
        return tr("at the map's distances")

    @property
    def independent_count(self) -> float:
        """Samples that are left out together err together, and count as one."""
        return min(len(self.chosen), len(self.samples) * float((1 / self.counts).mean()))

    @property
    def note(self) -> Note:
        text = tr(
            "Validation is at the distances at which the map predicts. Its places lie on average "
            "{far} from a sample, but the samples only {near} from each other, so each is left out "
            "with its neighbours up to a matched distance (Milà and others 2022)."
        )
        tree = self.samples.tree
        near = tree.query(self.samples.points[self.chosen], [2])[0].mean()
        return Note(
            text.format(far=figure(tree.query(self.places)[0].mean(), 2), near=figure(near, 2))
        )

    def radii_among(self, others: Samples) -> np.ndarray:
        """The radii for another variable's sites, which may lie nearer to the map's places."""
        own, other = (each.tree.query(self.places)[0] for each in (self.samples, others))
        return np.where(other < own, np.minimum(self.radii, other), self.radii)

    def splits(self, fewest: int) -> list[tuple[Samples, Samples]]:
        """Samples to learn from and samples to predict, for methods that are trained anew.

        At least `fewest` are predicted, several at once while that takes out little of the survey.
        """
        size = 1 if len(self.samples) <= fewest else self._at_once(_SHARE_IN_A_FOLD)
        return [self._split(rows) for rows in self._folds(size, max(fewest, 10 * size))]

    def in_few_splits(self) -> tuple[Matching, list[tuple[Samples, Samples]]]:
        """For a method that is slow to train: the part of this matching that the splits predict."""
        size = self._at_once(2 * _SHARE_IN_A_FOLD)
        folds = self._folds(size, _FEW_SPLITS * size)
        names, rows = ("chosen", "places", "radii", "counts"), np.concatenate(folds)
        part = replace(self, **{name: getattr(self, name)[rows] for name in names})
        return part, [self._split(each) for each in folds]

    def _at_once(self, share: float) -> int:
        return max(int(share * len(self.samples) / self.counts.mean()), 1)

    def _folds(self, size: int, total: int) -> list[np.ndarray]:
        order = np.random.default_rng(0).permutation(len(self.chosen))
        return [order[start : start + size] for start in range(0, min(total, len(order)), size)]

    def _split(self, rows: np.ndarray) -> tuple[Samples, Samples]:
        samples, held = self.samples, self.chosen[rows]
        kept = np.ones(len(samples), dtype=bool)
        for near in samples.tree.query_ball_point(samples.points[held], self.radii[rows]):
            kept[near] = False
        kept[held] = False
        return samples.take(kept), samples.take(held)


def match_distances(samples: Samples, places: np.ndarray | None, most: int) -> Matching | None:
    """For at most `most` sites; None where leaving out one at a time is not optimistic.

    Only the `places` within the surveyed area count. Without them, the whole of that area does.
    """
    places = surveyed_places(samples, places)
    if not len(places):
        return None
    bulk = np.flatnonzero(~samples.strays)
    wanted = samples.tree.query(places)[0]
    places, wanted = places[np.argsort(wanted)], np.sort(wanted)

    def paired(count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Samples, their distances to the next, and the place of the same rank for each."""
        chosen = bulk[seeded_subset(len(bulk), count)]
        nearest = samples.tree.query(samples.points[chosen], [2])[0][:, 0]
        # Equal distances, as along a track, must not be ranked from west to east.
        shaken = nearest * np.random.default_rng(0).uniform(1, 1 + 1e-6, len(chosen))
        ranks = (np.argsort(np.argsort(shaken)) + 0.5) / len(chosen)
        return chosen, nearest, (ranks * len(wanted)).astype(int)

    chosen, nearest, partners = paired(2000)
    mismatch = (partners - np.searchsorted(wanted, nearest, "right")).max() / len(wanted)
    if mismatch < max(_LEAST_MISMATCH, _CHANCE_MISMATCH / math.sqrt(len(chosen))):
        return None
    probes = seeded_subset(len(chosen), _FEWEST_TRIED)
    crowd = _count_within(samples, chosen[probes], wanted[partners[probes]]).mean()
    chosen, _, partners = paired(
        min(most, max(int(_MOST_NEIGHBOURS_IN_ALL / crowd), _FEWEST_TRIED))
    )
    return Matching(samples, chosen, places[partners], *_radii(samples, chosen, wanted[partners]))


def _count_within(samples: Samples, chosen: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """At most half of the survey is ever left out."""
    counts = samples.tree.query_ball_point(samples.points[chosen], radii, return_length=True)
    return np.minimum(counts, len(samples) // 2)


def _radii(
    samples: Samples, chosen: np.ndarray, wanted: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Radii that leave the next sample as near to the wanted distance as can be, in ratio.

    But never under half as far: optimism is worse than caution.
    """
    counts = _count_within(samples, chosen, wanted)
    radii = np.zeros(len(chosen))
    for rows, width in similar_counts(counts + 1):
        distances = samples.tree.query(samples.points[chosen[rows]], width)[0]
        inner, outer = (distances[np.arange(len(rows)), counts[rows] + step] for step in (-1, 0))
        kept = np.where(wanted[rows] ** 2 < inner * np.minimum(outer, 4 * inner), inner, outer)
        # Just short of it, so that rounding cannot take that sample too.
        radii[rows] = kept * (1 - 1e-6)
        counts[rows] = (distances < radii[rows, None]).sum(axis=1)
    return np.where(counts > 1, radii, 0), counts

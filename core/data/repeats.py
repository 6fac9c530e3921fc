"""Tells replicates at one place from rows that measure different things, such as horizons."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from .samples import Samples

# Judgement: rows at one place that differ by under this share of the variance are harmless to
# average, whatever they are.
NEGLIGIBLE_SHARE = 0.02
# Judgement: rows at one place that differ by over this share of the variance differ by more than
# replicates usually do.
_REPLICATE_SHARE = 0.25
_FEWEST_PLACES = 3


@dataclass(frozen=True, eq=False)
class Repeats:
    """The `rows` that share a site, with their `sites` and `departures` from its mean.

    Departures are of ranks with unit variance, so that no outlier decides.
    """

    rows: np.ndarray
    sites: np.ndarray
    departures: np.ndarray

    @classmethod
    def of(cls, values: np.ndarray, sites: np.ndarray) -> Repeats:
        counts, ordered = np.bincount(sites), np.sort(values)
        rows = np.flatnonzero(counts[sites] > 1)
        ranks = sum(np.searchsorted(ordered, values[rows], side) for side in ("left", "right"))
        ties = np.unique(ordered, return_counts=True)[1] / len(values)
        ranks = ranks / len(values) / (np.sqrt((1 - (ties**3).sum()) / 3) or 1)
        shared = np.unique(sites[rows], return_inverse=True)[1]
        return cls(rows, shared, ranks - (np.bincount(shared, ranks) / np.bincount(shared))[shared])

    @property
    def places(self) -> int:
        return int(self.sites.max(initial=-1)) + 1

    @property
    def share(self) -> float:
        """The variance within sites, as a share of that of all rows."""
        return float((self.departures**2).sum() / max(len(self.rows) - self.places, 1))

    def first(self, most: int) -> Repeats:
        """Only so many of the places."""
        kept = self.sites < most
        return Repeats(self.rows[kept], self.sites[kept], self.departures[kept])

    def separator(self, fields: Mapping[str, Sequence[str]]) -> tuple[str, str] | None:
        """The field and label that single out one row at the most places, if at half or more.

        A depth or a year does that; an identifier or another measurement does not.
        """
        tally: Counter[tuple[str, str]] = Counter()
        for name, labels in fields.items():
            pairs = Counter(zip(self.sites.tolist(), labels))
            tally.update(
                (name, label) for (_, label), count in pairs.items() if count == 1 and label
            )
        enough = max(self.places / 2, _FEWEST_PLACES)
        return next((best for best, count in tally.most_common(1) if count >= enough), None)

    def disagree(self, singled_out: np.ndarray) -> bool:
        """Whether the rows differ widely, or those `singled_out` lie to one side of the others."""
        own = self.departures[singled_out]
        if self.share > _REPLICATE_SHARE or len(own) < _FEWEST_PLACES:
            return self.share > _REPLICATE_SHARE
        error = max(own.std(ddof=1), 1e-9) / np.sqrt(len(own))
        return bool(2 * stdtr(len(own) - 1, -abs(own.mean()) / error) < 0.001)


def lie_together(labels: np.ndarray, rows: Samples) -> bool:
    """Whether a row's nearest neighbour has its label far more often than by chance."""
    pairs = rows.tree.query(rows.points, 2)[1]
    # Of two rows at one place, either may come first.
    nearest = np.where(pairs[:, 0] == np.arange(len(rows)), pairs[:, 1], pairs[:, 0])
    chance = ((np.unique(labels, return_counts=True)[1] / len(labels)) ** 2).sum()
    return bool(np.mean(labels[nearest] == labels) > (1 + chance) / 2)

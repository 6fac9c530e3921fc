"""The stock of each profile, to a depth or to a mass of soil, in t/ha."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...data.samples import seeded_subset
from ...runtime import InputError, Note, figure, tr
from ..depth.automatic import FEWEST_PROFILES
from ..depth.splines import harmonise
from .cores import Cores, mention

# A centimetre of soil of 1 g/cm³ weighs this many t/ha.
_TONNES = 100.0
# Judgement: a profile that falls short by no more than these cm, and this share of the interval, is
# simply continued, since depths are seldom recorded more finely.
_SHORT = (5.0, 0.2)
# Judgement: a profile that misses more than this share of a usual stock is dropped unless the rest
# fixes it, since its stock would be mostly a guess.
_MOST_MISSING = 0.7


@dataclass(frozen=True, eq=False)
class Completed:
    """Stocks, with NaN for profiles that say too little, and the error variances of completing
    them. `shared` is the relative variance of the error that those have in common.
    """

    stocks: np.ndarray
    errors: np.ndarray
    shared: float
    notes: list[Note]


@dataclass(frozen=True, eq=False)
class Profiles:
    """The profiles of `cores` from `top` to `bottom`, with a `density` for every horizon.

    Equal-area splines keep each horizon's own mass, and share it out where a depth cuts it.
    """

    cores: Cores
    density: np.ndarray
    top: float
    bottom: float

    @cached_property
    def whole(self) -> np.ndarray:
        """Marks the profiles that span the interval."""
        return self._known[:, self._inside].all(axis=1)

    @cached_property
    def stocks(self) -> np.ndarray:
        """With each profile continued by its first and last values, wherever it falls short."""
        return self._stock[:, self._inside].sum(axis=1)

    @property
    def masses(self) -> np.ndarray:
        """The fine earth above the top and above the bottom."""
        return self._mass_above[:, np.searchsorted(self._edges, (self.top, self.bottom))]

    def stocks_between(self, masses: np.ndarray) -> np.ndarray:
        """The stock of the soil between two `masses` of fine earth, counted from the surface."""
        above = np.pad(self._stock.cumsum(axis=1), ((0, 0), (1, 0)))
        ends = [np.interp(*each) for each in zip(masses, self._mass_above, above)]
        return np.diff(ends)[:, 0]

    def share_of(self, horizons: np.ndarray) -> np.ndarray:
        """For each profile, the share of its sampled stock that the marked horizons hold."""
        content = self.cores.content
        lengths = np.ptp(content.intervals.clip(self.top, self.bottom), axis=1)
        weights = lengths * (content.values * self.density * self.cores.fine + 1e-15)
        whole = np.bincount(content.profiles, weights)
        return np.bincount(content.profiles, weights * horizons) / np.where(whole > 0, whole, 1)

    @property
    def measurement_errors(self) -> np.ndarray | float:
        """The variances that the contents' own errors give the stocks."""
        content = self.cores.content
        if content.errors is None:
            return 0.0
        lengths = np.ptp(content.intervals.clip(self.top, self.bottom), axis=1)
        masses = _TONNES * lengths * self.density * self.cores.fine
        return np.bincount(content.profiles, masses**2 * content.errors)

    def completed(self) -> Completed:
        """What a profile lacks is filled in by the proportions of those that are whole.

        All that it has above the bottom counts, lest deep intervals rest on deep soils alone.
        """
        whole, names = self.require_whole(), self.cores.content.sites.ids
        models = self._stock[whole][seeded_subset(int(whole.sum()), 500)]
        known, lacking = self._known, ~self._known & self._inside
        totals, seen, unseen = models @ self._inside, known @ models.T, lacking @ models.T
        ratios = unseen.mean(axis=1) / seen.mean(axis=1).clip(1e-100)
        stocks = (self._stock * known * (self._inside + ratios[:, None])).sum(axis=1)
        errors = ((ratios[:, None] * seen - unseen) ** 2).mean(axis=1)
        vague = (unseen.mean(axis=1) > _MOST_MISSING * totals.mean()) & (errors > totals.var() / 4)
        stocks[vague] = errors[vague] = np.nan
        shared = np.nanmean(np.sqrt(errors)) ** 2 / len(models) / (totals.mean() ** 2 or 1)
        text = tr(
            "Profiles that do not span the interval, completed in proportion to those that do and "
            "given less weight. Where rock ends one, add a horizon of 100 % stones"
        )
        notes = mention(names[~whole & np.isfinite(stocks)], text, True)
        text = tr("Dropped, profiles that cover too little of the interval")
        notes += mention(names[np.isnan(stocks)], text, True)
        text = tr("Profiles a few cm short of the interval, continued to its end")
        notes += mention(names[whole & (self._shortfall > 1e-3).any(axis=1)], text)
        return Completed(
            stocks, errors + self.measurement_errors, float(shared), notes + self._gap_notes()
        )

    def require_whole(self) -> np.ndarray:
        if self.whole.sum() < FEWEST_PROFILES:
            raise InputError(
                tr("Only {count} profiles span the depths from {top} to {bottom} cm.").format(
                    count=int(self.whole.sum()), top=figure(self.top), bottom=figure(self.bottom)
                ),
                tr("At least 5 are needed. Ask for the depths that were sampled."),
            )
        return self.whole

    def _gap_notes(self) -> list[Note]:
        content = self.cores.content
        parts = content.intervals.clip(self.top, self.bottom)
        gaps = (parts[1:, 0] - parts[:-1, 1] > 1) & (np.diff(content.profiles) == 0)
        text = tr("Gaps between horizons, bridged by the spline, whose error the limits leave out")
        return mention(content.names[1:][gaps], text)

    @cached_property
    def _edges(self) -> np.ndarray:
        # Deep enough for the same mass of a soil that is half as dense.
        return np.unique(np.r_[np.arange(np.ceil(2 * self.bottom) + 1), self.top, self.bottom])

    @cached_property
    def _inside(self) -> np.ndarray:
        return (self._edges[:-1] >= self.top) & (self._edges[1:] <= self.bottom)

    @cached_property
    def _shortfall(self) -> np.ndarray:
        """By how much each profile begins too low and ends too high."""
        content = self.cores.content
        starts = np.cumsum(content.counts) - content.counts
        ends = np.maximum.reduceat(content.bottom, starts)
        return np.column_stack([content.top[starts] - self.top, self.bottom - ends])

    @cached_property
    def _known(self) -> np.ndarray:
        """By profile and slice: what was sampled, above the bottom."""
        allowed, shortfall = min(_SHORT[0], _SHORT[1] * (self.bottom - self.top)), self._shortfall
        above, below = np.where(shortfall <= allowed, shortfall.clip(max=0), shortfall).T[
            :, :, None
        ]
        middles = (self._edges[:-1] + self._edges[1:]) / 2
        return (middles >= self.top + above) & (middles <= self.bottom - below.clip(0))

    @cached_property
    def _stock(self) -> np.ndarray:
        return self._sliced(self.cores.content.values)

    @cached_property
    def _mass_above(self) -> np.ndarray:
        return np.pad(self._sliced(1.0).cumsum(axis=1), ((0, 0), (1, 0)))

    def _sliced(self, shares: np.ndarray | float) -> np.ndarray:
        """By profile and slice, the mass of what makes up these shares of the fine earth."""
        content, edges = self.cores.content, self._edges
        values = _TONNES * shares * self.density * self.cores.fine
        slices = np.column_stack([edges[:-1], edges[1:]])
        found = harmonise(replace(content, values=values), slices, 0.0).values
        reached = np.isfinite(found)
        first, last = reached.argmax(axis=1), len(slices) - 1 - reached[:, ::-1].argmax(axis=1)
        nearest = np.arange(len(slices)).clip(first[:, None], last[:, None])
        return np.nan_to_num(np.take_along_axis(found, nearest, axis=1)) * np.diff(edges)

"""What is done for the horizons whose bulk density was not measured."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...data.samples import Samples
from ...runtime import Note, figure, tr, warning
from ..depth.intervals import as_intervals
from .cores import Cores, density_by_rule
from .profiles import FEWEST_PROFILES, Completed, Profiles

# The relative standard deviation given to an assumed density: 1.3 stands for about 1.0 to 1.6.
ASSUMED_ERROR = 0.15
# With this share of the stock weighed, the rest is simply filled in.
_NEARLY_ALL = 0.9
# A profile with less of its stock weighed says little of the density there.
_TELLING = 0.25


@dataclass(frozen=True, eq=False)
class Weighing:
    """A survey's profiles with the density of a `rule`, and with any measured one.

    Where many lack it, stocks by the rule are kriged from all profiles and corrected from those
    that are `weighed`. Filled-in values would pass for measurements, and hide the rule's error.
    """

    cores: Cores
    rule: np.ndarray
    top: float
    bottom: float

    @classmethod
    def of(cls, cores: Cores, interval: tuple[float, float]) -> Weighing:
        weighing = cls(cores, density_by_rule([cores])[0], *as_intervals([interval])[0])
        weighing.ruled.require_whole()
        return weighing

    @cached_property
    def completed(self) -> Completed:
        return (self.ruled if self.needs_correction else self.best).completed()

    @cached_property
    def samples(self) -> Samples:
        """The stocks to krige, with the error variances of what was filled in."""
        stocks, errors = self.completed.stocks, self.completed.errors
        if not self.needs_correction:
            errors = errors + self.scatter * (stocks * (1 - self.shares)) ** 2
        kept = np.isfinite(stocks)
        sites = self.cores.content.sites.take(kept)
        # Rounding leaves shares a hair short of 1.
        noise = errors[kept] if (errors[kept] > 1e-12 * stocks[kept] ** 2).any() else None
        return replace(sites, values=stocks[kept], errors=noise)

    @cached_property
    def ruled(self) -> Profiles:
        return Profiles(self.cores, self.rule, self.top, self.bottom)

    @cached_property
    def best(self) -> Profiles:
        density = np.where(self.cores.measured, self.cores.density, self.rule)
        return Profiles(self.cores, density, self.top, self.bottom)

    @cached_property
    def shares(self) -> np.ndarray:
        """Of each profile's stock, what rests on a measured density."""
        return self.ruled.share_of(self.cores.measured)

    @property
    def weighed(self) -> np.ndarray:
        return self.shares >= _TELLING

    @property
    def needs_correction(self) -> bool:
        return self.weighed.sum() >= FEWEST_PROFILES and self._mean(self.shares) < _NEARLY_ALL

    @cached_property
    def assumed_share(self) -> float:
        """The share of the stock at depths where next to no density was measured."""
        content, measured = self.cores.content, self.cores.measured
        if self.weighed.sum() < FEWEST_PROFILES:
            return 1 - self._mean(self.shares)
        outside = (content.top >= content.bottom[measured].max()) | (
            content.bottom <= content.top[measured].min()
        )
        return self._mean(self.ruled.share_of(outside))

    @property
    def is_assumed(self) -> bool:
        return self.assumed_share > 0.01

    @property
    def scatter(self) -> float:
        """The relative variance of measured densities about the rule."""
        known = self.cores.measured
        return float(np.var(self.cores.density[known] / self.rule[known])) if known.any() else 0.0

    @property
    def notes(self) -> list[Note]:
        notes, share = [], round(100 * (1 - self._mean(self.shares)))
        if self.is_assumed:
            text = tr(
                "BULK DENSITY IS ASSUMED for {share} % of the stock, as {density} g/cm³ on "
                "average. The stock is wrong by as much as that is. The limits allow for a "
                "standard error of 15 % in it, which is a guess: measure the density before you "
                "report these figures."
            )
            density = figure(self.rule[~self.cores.measured].mean(), 3)
            notes.append(
                warning(text.format(share=round(100 * self.assumed_share), density=density))
            )
        if self.needs_correction:
            text = tr(
                "Bulk density was measured in {count} of {total} profiles. It is predicted from "
                "content and depth everywhere, and corrected by kriging from those; the limits "
                "include the error of that."
            )
            notes.append(Note(text.format(count=int(self.weighed.sum()), total=len(self.shares))))
        elif share and not notes:
            text = tr(
                "For {share} % of the stock, bulk density is predicted from content and depth."
            )
            notes.append(Note(text.format(share=share)))
        return notes

    def _mean(self, shares: np.ndarray) -> float:
        """Over the profiles that reach the interval."""
        return float(shares[self.ruled.share_of(np.ones(len(self.rule))) > 0].mean())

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

# Judgement: an assumed density has this relative standard deviation, since 1.3 stands for mineral
# soils of about 1.0 to 1.6.
ASSUMED_ERROR = 0.15
# Shares of a stock are told in whole per cent.
_ROUNDED = 0.005


@dataclass(frozen=True, eq=False)
class Weighing:
    """A survey's profiles with the density of a `rule`, and with any measured one.

    The ratio of measured density to the rule is a field of its own, known where profiles were
    `weighed`. Kriged, it corrects what the rule fills in, and its error enters the limits.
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
        return self.best.completed()

    @cached_property
    def samples(self) -> Samples:
        """The stocks before any correction, with the error variances of completing them."""
        stocks, errors = self.completed.stocks, self.completed.errors
        kept = np.isfinite(stocks)
        # Rounding leaves shares a hair short of 1.
        noise = errors[kept] if (errors[kept] > 1e-12 * stocks[kept] ** 2).any() else None
        return replace(self.cores.content.sites.take(kept), values=stocks[kept], errors=noise)

    @property
    def ratios(self) -> Samples:
        """Of measured density to the rule. A part of a profile tells its ratio only roughly."""
        kept, known = self.weighed, self.cores.measured
        shares, ruled = self.shares[kept], self.ruled.stocks[kept]
        ratios = 1 + (self.best.stocks[kept] - ruled) / (shares * ruled).clip(1e-300)
        errors = np.var(self.cores.density[known] / self.rule[known]) * (1 - shares) ** 2
        sites = self.cores.content.sites.take(kept)
        return replace(sites, values=ratios, errors=errors, table=None, covariates=None)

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
        return self.shares > _ROUNDED

    @cached_property
    def unweighed_share(self) -> float:
        return 1 - self._mean(self.shares)

    @property
    def needs_correction(self) -> bool:
        return self.weighed.sum() >= FEWEST_PROFILES and self.unweighed_share > _ROUNDED

    @cached_property
    def assumed_share(self) -> float:
        """The share of the stock at depths where next to no density was measured."""
        content, measured = self.cores.content, self.cores.measured
        if self.weighed.sum() < FEWEST_PROFILES:
            return self.unweighed_share
        outside = (content.top >= content.bottom[measured].max()) | (
            content.bottom <= content.top[measured].min()
        )
        return self._mean(self.ruled.share_of(outside))

    @property
    def is_assumed(self) -> bool:
        return self.assumed_share > _ROUNDED

    @property
    def notes(self) -> list[Note]:
        notes = []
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
                "Bulk density was measured in {count} of {total} profiles. For {share} % of the "
                "stock it is predicted from content and depth, and corrected by kriging from "
                "those; the limits include the error of that."
            )
            counts = {"count": int(self.weighed.sum()), "total": len(self.shares)}
            notes.append(Note(text.format(share=round(100 * self.unweighed_share), **counts)))
        return notes

    def _mean(self, shares: np.ndarray) -> float:
        """Over the profiles that reach the interval."""
        return float(shares[self.ruled.share_of(np.ones(len(self.rule))) > 0].mean())

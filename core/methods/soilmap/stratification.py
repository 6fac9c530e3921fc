"""Which samples and which variogram serve each unit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...runtime import SILENT, Progress, slices
from ..kriging.learning.screening import FEWEST_TO_TELL
from ..kriging.options import FitOptions
from .delineation import INACCURATE
from .membership import Memberships
from .model import STRATIFIED_POOLED, STRATIFIED_STANDARDIZED, SoilMapModel
from .relations import Relations
from .strata import KrigedStratum
from .survey import MappedSurvey
from .unit_map import UNMAPPED
from .variograms import GIVEN, POOLED, UnitVariogram, WithinVariograms

_SITES_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Setting:
    """`whole` kriges from all samples. If its variogram was given, every unit uses that,
    unless each has its own `saved`.
    """

    survey: MappedSurvey
    whole: KrigedStratum
    options: FitOptions
    saved: SoilMapModel | None


class Stratification:
    """The sites that are surely in their mapped unit, and the strata that they make."""

    def __init__(self, setting: Setting, relations: Relations, progress: Progress = SILENT) -> None:
        self.setting, self.relations, self.survey = setting, relations, setting.survey
        self.memberships = Memberships(self.survey.unit_map, relations)
        self._progress = progress.part(0)
        units, points = self.survey.units, self.survey.samples.points
        foreign = np.zeros(len(units))
        for run in slices(len(units), _SITES_AT_ONCE) if relations.separated.any() else ():
            foreign[run] = self.foreign(points[run])
        # The sites in an uncertainty zone.
        self.in_zone = foreign > 0
        self.sure = (units != UNMAPPED) & ~self.in_zone
        self.kept = np.zeros(len(units), dtype=bool)
        for unit in np.unique(units[self.in_zone]):
            # A unit left with too few outside the zones takes back the surest of those inside.
            lacking = FEWEST_TO_TELL - (self.sure & relations.draws[unit][units]).sum()
            inside = np.flatnonzero(self.in_zone & (units == unit))
            self.kept[inside[np.argsort(foreign[inside], kind="stable")[: max(lacking, 0)]]] = True

    @property
    def crowded(self) -> bool:
        """Whether the zones hold so many sites that the variograms cannot do without them."""
        return bool(self.in_zone.sum() > self.sure.sum() / 2)

    def apart(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Whether these are different soils, rather than one that changes gradually."""
        return ~self.relations.kin[first, second] & (first != UNMAPPED) & (second != UNMAPPED)

    def foreign(self, points: np.ndarray) -> np.ndarray:
        """The probability, by the zones alone, that a place is not of its mapped soil."""
        placement = self.memberships.place(points, self._progress)
        shares, zoned = self.memberships.shares(placement), np.zeros(len(points), dtype=bool)
        for number, (chosen, distances) in placement.near.items():
            each = self.relations.delineations[number]
            zoned[chosen] |= (distances < each.extent) & (each.type == INACCURATE)
        zoned &= placement.beyond == 0
        return zoned * shares.foreign(placement.home, self.apart)

    @cached_property
    def within(self) -> WithinVariograms:
        return self.within_of(np.where(self.sure, self.survey.units, UNMAPPED))

    def within_of(self, units: np.ndarray) -> WithinVariograms:
        """For sites in these units. Groups have the numbers of `relations.classes`."""
        classes = np.append(self.relations.classes, UNMAPPED)[units]
        classes[self.survey.samples.strays] = UNMAPPED
        groups = [np.flatnonzero(classes == number) for number in range(self.relations.count)]
        whole = self.setting.whole.variogram
        return WithinVariograms(
            self.survey.transformed, groups, self.setting.options, whole, self._progress
        )

    def variograms(
        self, method: str, within: WithinVariograms, progress: Progress
    ) -> tuple[list[UnitVariogram], UnitVariogram]:
        """Each unit's by this method, and the pooled one: saved, given, or fitted `within`."""
        setting, saved = self.setting, self.setting.saved
        if saved:
            pooled = UnitVariogram(saved.pooled, POOLED)
        else:
            given = UnitVariogram(setting.whole.variogram, GIVEN)
            pooled = given if setting.options.given else within.pooled
        if setting.options.given or method == STRATIFIED_POOLED:
            known = saved.variograms if saved and method != STRATIFIED_POOLED else {}
            return [known.get(label, pooled) for label in self.survey.unit_map.units], pooled
        choose = within.standardized if method == STRATIFIED_STANDARDIZED else within.own
        return [choose(each) for each in progress.each(self.relations.classes.tolist())], pooled

    def strata(
        self,
        variograms: Sequence[UnitVariogram],
        members: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray | None]] | None = None,
    ) -> list[KrigedStratum]:
        """One for each unit, shared where they are alike, and a last for unmapped land.

        `members` gives the sites, and their added error variances, for the units that one draws on.
        """
        made: dict[object, KrigedStratum] = {}
        strata = []
        for draws, variogram in zip(self.relations.draws, variograms):
            self._progress.check()
            key = draws.tobytes(), variogram.model
            if key not in made:
                sites, noise = members(draws) if members else (self.sites_of(draws), None)
                drawn = self.survey.transformed.values
                made[key] = self.setting.whole.narrowed(sites, variogram.model, noise, drawn)
            strata.append(made[key])
        return [*strata, self.setting.whole]

    def sites_of(self, draws: np.ndarray) -> np.ndarray:
        return np.flatnonzero((self.sure | self.kept) & draws[self.survey.units])

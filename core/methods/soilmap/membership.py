"""The probability that a place is of each unit's soil.

Beside one inaccurate line this is the paper's ramp. Where lines meet, a unit takes the ramps of
the lines around it and its gradual kin, and the shares are scaled to sum to one. Across a gradual
line, and beyond the map's edge, the shares are eased over a short band so that no seam shows.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from ...runtime import SILENT, Progress
from .delineation import ACCURATE, INACCURATE, Delineation, ramp
from .proximity import Proximity
from .relations import Relations
from .unit_map import UNMAPPED, UnitMap

# Judgement: A sample with this share or probability of one soil is simply of that soil, since the
# rest then adds less to its error than the soil's own variation does.
CLEAR = 0.97
# In sample spacings: the band over which a seam is smoothed.
EASING = 0.5
# In extents of its zone: how far a line has a say against other lines.
FADED = 1.25
_MOST_SLOTS = 8

# Says which pairs of units, in two arrays, a discontinuity parts.
Apart = Callable[[np.ndarray, np.ndarray], np.ndarray]
# By delineation number, with a column for each near point: how far the samples move the probit of
# the second unit, and the share of its spread that they leave.
Shifts = Mapping[int, np.ndarray]
# Gives the rows of `Shares.excess` from signed distances and the second unit's probabilities.
Correction = Callable[[np.ndarray, np.ndarray], np.ndarray]
Corrections = Mapping[int, Correction]


@dataclass(frozen=True, eq=False)
class Placement:
    """Each point's mapped unit, its distance beyond the map, and the lines near it.

    `near` has, by delineation number, the positions of the points near it and their distances.
    """

    points: np.ndarray
    home: np.ndarray
    beyond: np.ndarray
    near: dict[int, tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True, eq=False)
class Shares:
    """A row for each point and a few slots: a unit, or UNMAPPED, and its share. Rows sum to 1.

    `excess` is the error that the shares misjudge, with a column for each point: what to add to
    `impurity` (never above 0), and to the variances on the model's scale and in the field's units.
    """

    units: np.ndarray
    shares: np.ndarray
    excess: np.ndarray

    @classmethod
    def of_table(cls, units: np.ndarray, table: np.ndarray, excess: np.ndarray) -> Shares:
        """From a row of weights for each unit."""
        slots = min(int((table > 0).sum(axis=0).max(initial=1)), _MOST_SLOTS)
        order = np.argsort(-table.T, axis=1, kind="stable")[:, :slots]
        shares = np.take_along_axis(table.T, order, axis=1)
        return cls(units[order], shares / shares.sum(axis=1, keepdims=True), excess)

    def put(self, rows: np.ndarray, other: Shares) -> Shares:
        """A copy that has the `other` in these rows."""
        slots = max(self.units.shape[1], other.units.shape[1])
        arrays = []
        for name in ("units", "shares"):
            own, new = (getattr(each, name) for each in (self, other))
            arrays.append(np.pad(own, ((0, 0), (0, slots - own.shape[1]))))
            arrays[-1][rows] = np.pad(new, ((0, 0), (0, slots - new.shape[1])))
        excess = self.excess.copy()
        excess[:, rows] = other.excess
        return Shares(arrays[0], arrays[1], excess)

    @property
    def likeliest(self) -> np.ndarray:
        return self.units[np.arange(len(self.units)), self.shares.argmax(axis=1)]

    def take(self, selection: np.ndarray) -> Shares:
        return Shares(self.units[selection], self.shares[selection], self.excess[:, selection])

    def table(self, count: int) -> np.ndarray:
        """A column for each of `count` units, and a last one for unmapped land."""
        table, rows = np.zeros((len(self.units), count + 1)), np.arange(len(self.units))
        for units, shares in zip(self.units.T, self.shares.T):
            table[rows, units] += shares
        return table

    def probabilities(self, count: int) -> np.ndarray:
        """A column for each unit; NaN beyond the map."""
        table = self.table(count)
        return np.where(table[:, -1:] > 0, np.nan, table[:, :-1])

    def total(self, wanted: np.ndarray) -> np.ndarray:
        """The summed shares of the marked units."""
        return (self.shares * np.append(wanted, False)[self.units]).sum(axis=1)

    def foreign(self, units: np.ndarray, apart: Apart) -> np.ndarray:
        """The summed shares of the soils that are `apart` from each row's given unit."""
        return (self.shares * apart(units[:, None], self.units)).sum(axis=1)

    def impurity(self, apart: Apart) -> np.ndarray:
        """The probability that two draws from a row fall in units that are `apart`."""
        impurity = np.zeros(len(self.units))
        for rows, _, _, probabilities in self.separated_pairs(apart):
            impurity[rows] += 2 * probabilities
        return impurity

    def separated_pairs(self, apart: Apart) -> Iterator[tuple[np.ndarray, int, int, np.ndarray]]:
        """For each two slots: the rows where their units are `apart`, and their shares' product."""
        for second in range(1, self.units.shape[1]):
            filled = np.flatnonzero(self.shares[:, second] > 0)
            units, shares = self.units[filled], self.shares[filled]
            for first in range(second):
                probabilities = shares[:, first] * shares[:, second]
                kept = apart(units[:, first], units[:, second]) & (probabilities > 0)
                yield filled[kept], first, second, probabilities[kept]


class Memberships:
    """Safe to share between threads."""

    def __init__(self, unit_map: UnitMap, relations: Relations, eased_edge: bool = True) -> None:
        self.unit_map, self.relations = unit_map, relations
        self._band = EASING * unit_map.spacing
        self._margin = self._band if eased_edge else 0.0

    @cached_property
    def _radii(self) -> dict[int, float]:
        delineations = self.relations.delineations
        has_kin = self.relations.kin.sum(axis=1) > 1
        return {
            number: self._band
            if each.gradual
            else FADED * each.extent + self._band * has_kin[list(each.pair)].any()
            for number, each in enumerate(delineations)
            if each.type != ACCURATE
        }

    def place(self, points: np.ndarray, progress: Progress = SILENT) -> Placement:
        home, beyond = self.unit_map.locate(points, self._margin)
        if not self._radii:
            return Placement(points, home, beyond, {})
        near, proximity = {}, Proximity(points, self._band / 2)
        for number, radius in self._radii.items():
            progress.check()
            found = proximity.near(self.relations.delineations[number].line, radius)
            if len(found[0]):
                near[number] = found
        return Placement(points, home, beyond, near)

    def shares(
        self,
        placement: Placement,
        shifts: Shifts | None = None,
        corrections: Corrections | None = None,
    ) -> Shares:
        home = placement.home
        units, shares = home[:, None], np.ones((len(home), 1))
        active, excess = np.zeros(len(home), dtype=bool), np.zeros((3, len(home)))
        for chosen, _ in placement.near.values():
            active[chosen] = True
        active &= home != UNMAPPED
        if active.any():
            mixed = self._mixed(placement, active, shifts or {}, corrections or {})
            units = np.repeat(units, mixed.units.shape[1], axis=1)
            shares = np.pad(shares, ((0, 0), (0, units.shape[1] - 1)))
            units[active], shares[active] = mixed.units, mixed.shares
            excess[:, active] = mixed.excess
        fading = (home != UNMAPPED) & (placement.beyond > 0)
        if fading.any():
            faded = np.where(fading, np.minimum(placement.beyond / self._band, 1), 0)[:, None]
            units = np.column_stack([units, np.full(len(home), UNMAPPED)])
            shares = np.hstack([shares * (1 - faded), faded])
            excess *= 1 - faded.T
        return Shares(units, shares, excess)

    def _mixed(
        self, placement: Placement, active: np.ndarray, shifts: Shifts, corrections: Corrections
    ) -> Shares:
        relations, home = self.relations, placement.home[active]
        delineations, places = relations.delineations, np.cumsum(active) - 1
        ends = [unit for number in placement.near for unit in delineations[number].pair]
        present = np.union1d(ends, home)
        row = np.searchsorted(present, np.arange(relations.count))
        away = np.full((len(present), len(home)), np.inf, dtype=np.float32)
        away[row[home], np.arange(len(home))] = 0
        zones = []
        for number, (chosen, distances) in placement.near.items():
            kept, each = np.flatnonzero(active[chosen]), delineations[number]
            chosen, distances = places[chosen[kept]], distances[kept]
            for unit in each.pair:
                # Only the mapped unit is at no distance at all, even on the line.
                away[row[unit], chosen] = np.minimum(away[row[unit], chosen], distances + 1e-12)
            if each.type == INACCURATE:
                heard = np.flatnonzero(distances < FADED * each.extent)
                shift = shifts[number].take(kept[heard], axis=1) if number in shifts else None
                correction = corrections.get(number)
                zones.append(_Zone(each, chosen[heard], distances[heard], shift, correction))
        kin = relations.kin[np.ix_(present, present)]
        standing = self._standing(away, kin)
        weights, excess = np.zeros(away.shape), np.zeros((3, len(home)))
        for place, unit in enumerate(present):
            chosen = np.flatnonzero(np.isfinite(away[place]))
            stands = standing[:, chosen].astype(float)
            stands /= stands.sum(axis=0)
            inside = np.zeros(len(home))
            inside[chosen] = 1 - stands[~kin[place]].sum(axis=0)
            share = _of_kin(relations.kin[unit], inside, zones).take(chosen, axis=1)
            if kin[place].sum() > 1:
                gaps = away[np.ix_(kin[place], chosen)].astype(float)
                closeness = np.maximum(1 - (gaps - gaps.min(axis=0)) / self._band, 0)
                share *= closeness[kin[place, :place].sum()] / closeness.sum(axis=0)
            share *= relations.connected[unit, present] @ stands
            weights[place, chosen] = share[0]
            # Each line is met twice, once from either unit.
            for total, part in zip(excess, share[1:]):
                total[chosen] += part / 2
        weights[weights < 1e-9] = 0
        lost = np.flatnonzero(~weights.any(axis=0))
        weights[row[home[lost]], lost] = 1
        return Shares.of_table(present, weights, excess)

    def _standing(self, away: np.ndarray, kin: np.ndarray) -> np.ndarray:
        """Weights for where a place is on the map: in its unit, eased across gradual lines."""
        standing = np.zeros_like(away)
        for place, own in enumerate(away):
            chosen = np.flatnonzero(own < self._band)
            # None at all in a unit that is not of its kin, and little close to one.
            foreign = away[np.ix_(~kin[place], chosen)].min(axis=0, initial=np.inf)
            trust = np.where(own[chosen] > 0, np.minimum(foreign / (own[chosen] + 1e-20), 1), 1)
            standing[place, chosen] = (1 - own[chosen] / self._band) * trust
        return standing


@dataclass(eq=False)
class _Zone:
    delineation: Delineation
    points: np.ndarray
    distances: np.ndarray
    shift: np.ndarray | None
    correction: Correction | None

    def __post_init__(self) -> None:
        self._signs, self._found = (
            np.full(len(self.points), np.nan),
            np.zeros((4, len(self.points))),
        )

    def second(self, signs: np.ndarray) -> np.ndarray:
        """The second unit's probability, and below it the excess, on the sides with these signs."""
        # Both units ask, and put all but a third unit's points on the same sides.
        new, shape = np.flatnonzero(signs != self._signs), self.delineation.ramp
        self._signs, distances = signs, signs[new] * self.distances[new]
        probabilities = ramp(distances, shape.d_a, shape.d_b)
        if self.shift is not None:
            open_ = np.flatnonzero((probabilities > 0) & (probabilities < 1))
            move, spread = self.shift.take(new[open_], axis=1)
            probabilities[open_] = ndtr((ndtri(probabilities[open_]) + move) / spread)
        excess = self.correction(distances, probabilities) if self.correction else ()
        for row, part in zip(self._found, (probabilities, *excess)):
            row[new] = part
        return self._found


def _of_kin(kin: np.ndarray, inside: np.ndarray, zones: list[_Zone]) -> np.ndarray:
    """The probability of being within these units together, and its excess, by the zones around."""
    zones = [zone for zone in zones if kin[list(zone.delineation.pair)].sum() == 1]
    nearest = np.full(len(inside), np.inf)
    total, weighted = np.zeros(len(inside)), np.zeros((4, len(inside)))
    widths = [zone.distances / zone.delineation.extent + 1e-12 for zone in zones]
    for zone, width in zip(zones, widths):
        nearest[zone.points] = np.minimum(nearest[zone.points], width)
    for zone, width in zip(zones, widths):
        weight = np.maximum(2 - width / nearest[zone.points], 0)
        weight *= np.clip((FADED - width) / (FADED - 1), 0, 1)
        outwards = 1 - 2 * inside[zone.points]
        first = kin[zone.delineation.pair[0]]
        total[zone.points] += weight
        probabilities, *excess = zone.second(outwards if first else -outwards)
        for row, part in zip(weighted, (1 - probabilities if first else probabilities, *excess)):
            row[zone.points] += weight * part
    weighted[0] += inside * (total == 0)
    return weighted / np.where(total > 0, total, 1)

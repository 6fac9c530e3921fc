"""One round of infill: places chosen with one system of the samples that matter."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...data.samples import Samples
from ...kriging.system import indefinite_system
from ...methods.kriging.kriger import Kriger
from ...model.kriging_model import KrigingModel
from ...runtime import InputError, Note, Progress, figure, tr
from ...space.search import Search
from ...space.supports import POINT, Block
from .error_covariance import ErrorCovariance
from .planning import (
    planned_kriger,
    require_above_nugget,
    sites,
)
from .ranking import ranked
from .selection import Selection
from .strata import peaks, representatives

MOST_NEW_SAMPLES = 2000
_MOST_IN_A_SYSTEM = 2000
_MOST_CANDIDATES = 12_000
A_ROUND, _A_FOCUSED_ROUND = 400, 80


@dataclass(frozen=True)
class Goal:
    """Lower the mean or the `greatest` variance, until `count` or `tolerance` is reached."""

    count: int | None = None
    tolerance: float | None = None
    greatest: bool = False
    block_size: float | None = None

    def value(self, variance: np.ndarray) -> float:
        return float(variance.max() if self.greatest else variance.mean())

    def met(self, variance: np.ndarray) -> bool:
        return self.tolerance is not None and self.value(variance) <= self.tolerance


def extended(samples: Samples, points: np.ndarray) -> Samples:
    """The sites, and new ones that are measured without error."""
    errors = None if samples.errors is None else np.r_[samples.errors, np.zeros(len(points))]
    return sites(np.vstack([samples.points, points]), errors)


@dataclass(frozen=True, eq=False)
class Planner:
    model: KrigingModel
    cells: np.ndarray
    goal: Goal
    search: Search | None

    def kriger(self, samples: Samples) -> Kriger:
        return planned_kriger(samples, self.model, self.search, self.goal.block_size)

    def variance(self, kriger: Kriger, places: np.ndarray, progress: Progress) -> np.ndarray:
        variance = kriger.predict(places, self.goal.block_size, progress).score_variance
        if np.isnan(variance).any():
            raise indefinite_system()
        return variance

    def require_reachable(
        self, samples: Samples, candidates: np.ndarray, variance: np.ndarray, progress: Progress
    ) -> None:
        """Refuse at once what sampling all over the candidates would not reach."""
        goal = self.goal
        require_above_nugget(self.model, goal.tolerance or 0.0, goal.block_size)
        if goal.greatest:
            probes = peaks(self.cells, variance, 1000)
        else:
            probes = representatives(self.cells, 1000)[0]
        least = variance[probes]
        # A neighbourhood of very close samples would not span a block, so sparser ones are tried.
        for count in progress.each((500, 2 * MOST_NEW_SAMPLES, 100)):
            dense = self.kriger(
                extended(samples, candidates[representatives(candidates, count)[0]])
            )
            least = np.minimum(least, self.variance(dense, self.cells[probes], progress.part(0)))
            if goal.met(least):
                return
        raise InputError(
            tr(
                "A variance of {tolerance} cannot be reached: {count} new samples, spread over "
                "all the places allowed, would leave about {value}."
            ).format(
                tolerance=figure(goal.tolerance or 0.0),
                count=min(len(candidates), 2 * MOST_NEW_SAMPLES),
                value=figure(goal.value(least), 3),
            ),
            tr("Allow a greater variance or more places, or give a block size."),
        )

    def round(
        self,
        samples: Samples,
        candidates: np.ndarray,
        variance: np.ndarray,
        most: int,
        topping_up: bool,
        notes: list[Note],
        progress: Progress,
    ) -> tuple[np.ndarray, np.ndarray]:
        """Ranked positions among the candidates, and the mean and greatest variance on the way."""
        goal, pool, seen = self.goal, np.arange(len(candidates)), np.arange(len(self.cells))
        if len(samples) > _MOST_IN_A_SYSTEM:
            samples, pool, seen = self._focus(samples, candidates, progress.part(0.1))
            most = min(most, _A_FOCUSED_ROUND)
            text = tr(
                "With over {count} samples, places are chosen in rounds, each among the gaps where "
                "the variance is then greatest."
            )
            notes.append(Note(text.format(count=_MOST_IN_A_SYSTEM)))
        if len(pool) > _MOST_CANDIDATES:
            pool = pool[representatives(candidates[pool], _MOST_CANDIDATES)[0]]
            text = tr("The candidates are thinned evenly to about {count}.")
            notes.append(Note(text.format(count=_MOST_CANDIDATES)))
        cells, now = self.cells[seen], variance[seen]
        size = 1000 if goal.block_size else 2000
        usual, counts = representatives(cells, size * 2 // 3 if goal.greatest else size)
        worst = peaks(cells, now, size // 2)
        if goal.tolerance is not None and goal.greatest and topping_up:
            over = np.flatnonzero(now > goal.tolerance)
            worst = over[peaks(cells[over], now[over], size)] if len(over) else worst
        probes, weights = np.r_[usual, worst], np.r_[counts, 0 * worst] / len(variance)
        errors = ErrorCovariance(samples, self.model)
        support = Block(goal.block_size) if goal.block_size else POINT
        aimed = slice(None if goal.greatest else len(usual))
        selection = Selection(
            errors,
            candidates[pool],
            errors.sides(cells[probes[aimed]], support),
            now[probes[aimed]],
            weights[aimed],
            min(most, A_ROUND, len(pool)),
            progress.rest(0.03),
        )
        aim = -math.inf
        if goal.tolerance is not None:
            # The probes see only part of the area, and miss some peaks between them.
            shortfall = goal.value(variance) - goal.tolerance
            floor = 0 if goal.block_size else self.model.variogram.nugget
            spare = 0.003 * (goal.tolerance - floor)
            aim = selection.value(False) - shortfall - spare / 10
            if goal.greatest:
                aim = min(goal.tolerance - spare, 0.9999 * selection.value(True))
        picked = pool[selection.choose(goal.greatest, aim)]
        sides, points = errors.sides(cells[probes], support), candidates[picked]
        order, curve = ranked(errors, points, sides, now[probes], weights, goal.greatest, progress)
        return picked[order], curve

    def _focus(
        self, samples: Samples, candidates: np.ndarray, progress: Progress
    ) -> tuple[Samples, np.ndarray, np.ndarray]:
        """The samples around the least certain candidates, those candidates, and their cells."""
        kriger = planned_kriger(samples, self.model, self.search)
        variance = kriger.predict(candidates, None, progress).score_variance
        order = np.argsort(-variance, kind="stable")
        near = samples.tree.query(candidates[order], 12)[1]
        members, first = np.unique(near, return_index=True)
        entry = first // near.shape[1]
        crowded = len(members) > _MOST_IN_A_SYSTEM
        count = np.sort(entry)[_MOST_IN_A_SYSTEM] if crowded else len(order)
        members = members[entry < count]
        served = np.isin(samples.tree.query(self.cells, 4)[1], members).all(axis=1)
        served[cKDTree(self.cells).query(candidates[order[:count]])[1]] = True
        return samples.take(members), order[:count], np.flatnonzero(served)

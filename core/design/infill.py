"""Where further samples lower the kriging variance most.

Each round chooses places with one system of the samples that matter, and is then checked by
kriging every cell as the finished survey would be kriged.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..data.samples import Samples, as_points, require_only
from ..geometry.search import Search
from ..geometry.supports import POINT, Block, Support
from ..kriging.system import indefinite_system
from ..runtime import SILENT, InputError, LimitError, Note, Progress, figure, tr, warning
from ..variogram.kriging_model import KrigingModel
from .arguments import require_positive
from .error_covariance import ErrorCovariance
from .planning import (
    GivenModel,
    loaded,
    planned_kriger,
    planning_model,
    require_above_nugget,
    sites,
    sites_of,
)
from .ranking import joined, ranked
from .region import Region
from .selection import Selection
from .strata import peaks, representatives

MOST_NEW_SAMPLES = 2000
_USUAL_COUNT = 20
_MOST_IN_A_SYSTEM = 2000
_MOST_CANDIDATES = 12_000
_CELLS = 20_000
_A_ROUND, _A_FOCUSED_ROUND = 400, 80


@dataclass(frozen=True)
class Goal:
    """Lower the mean or the `greatest` variance, until `count` or `tolerance` is reached."""

    count: int | None = None
    tolerance: float | None = None
    greatest: bool = False
    block_size: float | None = None

    @property
    def support(self) -> Support:
        return Block(self.block_size) if self.block_size else POINT

    def value(self, variance: np.ndarray) -> float:
        return float(variance.max() if self.greatest else variance.mean())

    def met(self, variance: np.ndarray) -> bool:
        return self.tolerance is not None and self.value(variance) <= self.tolerance


@dataclass(frozen=True, eq=False)
class Infill:
    """`chosen` are positions among the candidates, the most useful first.

    `mean` and `greatest` hold the variance with none, one, two, … of them.
    """

    chosen: np.ndarray
    samples: Samples
    mean: np.ndarray
    greatest: np.ndarray
    notes: tuple[Note, ...]

    @property
    def points(self) -> np.ndarray:
        """The new samples, the most useful first."""
        return self.samples.points[len(self.samples) - len(self.chosen) :]

    def describe(self) -> str:
        if not len(self.chosen):
            return tr("The samples so far already meet the tolerance: none is added.")
        return tr(
            "{count} new samples lower the mean variance from {mean} to {new_mean}, and the "
            "greatest from {greatest} to {new_greatest}."
        ).format(
            count=len(self.chosen),
            mean=figure(self.mean[0]),
            new_mean=figure(self.mean[-1]),
            greatest=figure(self.greatest[0]),
            new_greatest=figure(self.greatest[-1]),
        )


def plan_infill(
    samples: Any,
    model: GivenModel,
    area: Any,
    *,
    count: int | None = None,
    tolerance: float | None = None,
    greatest: bool | None = None,
    block_size: float | None = None,
    candidates: Any = None,
    search: Search | None = None,
    progress: Progress = SILENT,
) -> Infill:
    """Add `count` samples, or enough for a variance of `tolerance`, to samples or their points.

    They lower the mean or the `greatest` variance over a ring, a polygon or polygons, and lie at
    `candidates` or anywhere in it. With a tolerance the greatest is lowered by default.
    """
    goal, reasons = choose_goal(count, tolerance, greatest, block_size)
    points = as_points(getattr(samples, "points", samples), 2)
    samples = samples if isinstance(samples, Samples) else sites(points)
    # The values play no part, and the plan says that it leaves out the covariates.
    require_only("plan_infill", "errors covariates table censoring", samples)
    given, region = loaded(model), Region.of(area)
    model, notes = planning_model(given)
    places = anywhere(region, samples, goal) if candidates is None else as_points(candidates, 2)
    cells = region.cover(_CELLS)
    plan = choose_infill(sites_of(samples, given), model, places, cells, goal, search, progress)
    return replace(plan, notes=(*reasons, *notes, *plan.notes))


def choose_goal(
    count: int | None, tolerance: float | None, greatest: bool | None, block_size: float | None
) -> tuple[Goal, list[Note]]:
    require_positive(count=count, tolerance=tolerance, block_size=block_size)
    notes, greatest = [], bool(tolerance) if greatest is None else greatest
    if not count and not tolerance:
        count = _USUAL_COUNT
        notes.append(Note(tr("With no number or tolerance given, 20 samples are added.")))
    if greatest:
        notes.append(Note(tr("The places are chosen to lower the greatest variance.")))
    else:
        notes.append(Note(tr("The places are chosen to lower the mean variance.")))
    return Goal(count and max(round(count), 1), tolerance, greatest, block_size), notes


def anywhere(region: Region, samples: Samples, goal: Goal) -> np.ndarray:
    """Candidates all over a region, far closer than the samples will be."""
    return region.cover(int(np.clip(8 * (len(samples) + (goal.count or 0)), 6000, 200_000)))


def choose_infill(
    samples: Samples,
    model: KrigingModel,
    candidates: np.ndarray,
    cells: np.ndarray,
    goal: Goal,
    search: Search | None = None,
    progress: Progress = SILENT,
) -> Infill:
    """Choose among `candidates` to lower the variance at `cells`, which cover the area evenly."""
    planner = _Planner(model, cells, goal, search)
    free = np.zeros(len(candidates), dtype=bool)
    free[np.unique(candidates[:, 0] + 1j * candidates[:, 1], return_index=True)[1]] = True
    free &= samples.tree.query(candidates)[0] > 1e-6 * np.ptp(cells, axis=0).max()
    notes = []
    if not free.all():
        text = tr("{count} candidates lie on a sample or on another candidate, and are left out.")
        notes.append(Note(text.format(count=int((~free).sum()))))
    most = _require_enough(goal, int(free.sum()))
    variance = planner.variance(samples, cells, progress.part(0.08))
    if goal.tolerance is not None and not goal.count and not goal.met(variance):
        planner.require_reachable(samples, candidates[free], variance, progress.part(0.04))
    chosen, curves = np.zeros(0, dtype=int), np.array([[variance.mean(), variance.max()]])
    while len(chosen) < most and not goal.met(variance):
        left = most - len(chosen)
        part = progress.rest().part(min(_A_ROUND / left, 1) if goal.count else 0.7)
        pool = np.flatnonzero(free)
        picked, curve = planner.round(
            samples, candidates[pool], variance, left, bool(len(chosen)), notes, part.part(0.9)
        )
        samples = extended(samples, candidates[pool[picked]])
        free[pool[picked]], chosen = False, np.r_[chosen, pool[picked]]
        variance = planner.variance(samples, cells, part.rest())
        curves = np.vstack([curves, joined(curve, curves[-1], variance)])
    if goal.tolerance is not None and not goal.met(variance):
        text = tr("{count} new samples leave a variance of {value}, above the tolerance.")
        notes.append(warning(text.format(count=len(chosen), value=figure(goal.value(variance)))))
    return Infill(chosen, samples, curves[:, 0], curves[:, 1], tuple(dict.fromkeys(notes)))


def extended(samples: Samples, points: np.ndarray) -> Samples:
    """The sites, and new ones that are measured without error."""
    errors = None if samples.errors is None else np.r_[samples.errors, np.zeros(len(points))]
    return sites(np.vstack([samples.points, points]), errors)


@dataclass(frozen=True, eq=False)
class _Planner:
    model: KrigingModel
    cells: np.ndarray
    goal: Goal
    search: Search | None

    def variance(self, samples: Samples, places: np.ndarray, progress: Progress) -> np.ndarray:
        kriger = planned_kriger(samples, self.model, self.search, self.goal.block_size)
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
            dense = extended(samples, candidates[representatives(candidates, count)[0]])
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
        aimed = slice(None if goal.greatest else len(usual))
        selection = Selection(
            errors,
            candidates[pool],
            errors.sides(cells[probes[aimed]], goal.support),
            now[probes[aimed]],
            weights[aimed],
            min(most, _A_ROUND, len(pool)),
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
        sides, points = errors.sides(cells[probes], goal.support), candidates[picked]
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


def _require_enough(goal: Goal, candidates: int) -> int:
    if (goal.count or 0) > MOST_NEW_SAMPLES:
        cause = tr("{count} new samples exceed the limit of {limit}.")
        remedy = tr("For so many, lay a sampling grid.")
        raise LimitError(cause.format(count=goal.count, limit=MOST_NEW_SAMPLES), remedy)
    if candidates < (goal.count or 1):
        cause = tr("There are {candidates} places to choose from, too few for {count} samples.")
        remedy = tr("Ask for fewer samples, or give more candidates or a larger area.")
        raise InputError(cause.format(candidates=candidates, count=goal.count or 1), remedy)
    return goal.count or min(candidates, MOST_NEW_SAMPLES)

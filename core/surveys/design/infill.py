"""Where further samples lower the kriging variance most.

Each round chooses places with one system of the samples that matter, and is then checked by
kriging every cell as the finished survey would be kriged.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data.samples import Samples, as_points, merge_coincident, require_only
from ...data.scores import scores_of
from ...methods.kriging.given import settle_model
from ...methods.kriging.kriger import Kriger
from ...methods.kriging.options import FitOptions
from ...model.kriging_model import KrigingModel
from ...runtime import SILENT, InputError, LimitError, Note, Progress, figure, tr, warning
from ...space.grid import Grid
from ...space.search import Search
from .arguments import require_positive
from .planning import (
    GivenModel,
    loaded,
    planning_model,
    sites,
)
from .ranking import joined
from .region import Region
from .rounds import A_ROUND, MOST_NEW_SAMPLES, Goal, Planner, extended

_USUAL_COUNT = 20
_CELLS, _MOST_CELLS = 20_000, 250_000


@dataclass(frozen=True, eq=False)
class Infill:
    """`chosen` are positions among the candidates, the most useful first.

    `mean` and `greatest` hold the variance with none, one, two, … of them. The krigers `before`
    and `after` give it at any place.
    """

    chosen: np.ndarray
    samples: Samples
    mean: np.ndarray
    greatest: np.ndarray
    notes: tuple[Note, ...]
    goal: Goal
    before: Kriger
    after: Kriger

    @property
    def points(self) -> np.ndarray:
        """The new samples, the most useful first."""
        return self.samples.points[len(self.samples) - len(self.chosen) :]

    @property
    def gains(self) -> np.ndarray:
        """What each takes off the variance that was to be lowered."""
        return -np.diff(self.greatest if self.goal.greatest else self.mean)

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
    model: GivenModel | FitOptions | None,
    area: Any,
    *,
    count: int | None = None,
    tolerance: float | None = None,
    greatest: bool | None = None,
    block_size: float | None = None,
    candidates: Any = None,
    search: Search | None = None,
    progress: Progress = SILENT,
    accessible: Any = None,
    grid: Grid | None = None,
) -> Infill:
    """The places where further samples lower the kriging variance most.

    A sample at c lowers the variance at t by cov(t, c)² / var(c) of the kriging errors, whatever
    its value. Places are added greedily by that, and then exchanged while it helps.

    samples: those so far, as `Samples`, which may have measurement errors, or as rows of (x, y).
    model: a variogram, a `KrigingModel` or the path of a model file; or None or `FitOptions`, to
        fit one to the samples. For a tolerance, it is by default fitted without a transform.
    area: the land to be mapped: a ring, a polygon's rings with the outer first, or polygons.
    count: how many to add, up to 2,000; with a tolerance, the most. With neither, 20.
    tolerance: the variance to reach, on the model's scale; by default there is none.
    greatest: lower the greatest variance, not the mean; by default so only with a tolerance.
    block_size: the side of the squares whose means are wanted; by default points are.
    candidates: rows of (x, y), the only places allowed; by default anywhere is.
    search: that of the map to be made; by default the one that kriging would choose.
    progress: a `Progress`; silent by default.
    accessible: the part of the area where samples may be taken; by default there is no limit.
    grid: that map's `Grid`, so that its own cells meet the tolerance; by default 20,000 places.

    Returns a plan with `points`, the most useful first; their positions among the candidates,
    `chosen`; the `mean` and `greatest` variance with none, one, two, … of them; the krigers
    `before` and `after`; and `notes`.

    >>> field = [(0, 0), (100, 0), (100, 100), (0, 100)]
    >>> model = parse_formula("spherical(1, 100)")
    >>> plan = plan_infill(field, model, field, count=1, candidates=[(10, 10), (50, 50), (90, 50)])
    >>> plan.points.tolist(), plan.mean.round(2)
    ([[50.0, 50.0]], array([0.76, 0.53]))
    """
    require_positive(count=count, tolerance=tolerance, block_size=block_size)
    if not isinstance(samples, Samples):
        samples = sites(as_points(getattr(samples, "points", samples), 2))
    as_points(samples.points, 2)
    require_only("plan_infill", "errors", samples)
    notes: list[Note] = []
    if model is None or isinstance(model, FitOptions):
        # A tolerance is meant in the units of the field.
        options = FitOptions.of(model)
        if tolerance and not (options.given or options.transform):
            options = replace(options, transform="none")
        model, _, notes = settle_model(merge_coincident(samples)[0], options, progress.part(0.2))
    given, region = loaded(model), Region.of(area)
    model, said = planning_model(given)
    errors = None if samples.errors is None else scores_of(samples, given.transform).errors
    if not count and not tolerance:
        count = _USUAL_COUNT
        notes.append(Note(tr("With no number or tolerance given, 20 samples are added.")))
    greatest = bool(tolerance) if greatest is None else greatest
    goal = Goal(count and max(round(count), 1), tolerance, greatest, block_size)
    aim = (
        tr("The places are chosen to lower the greatest variance.")
        if greatest
        else tr("The places are chosen to lower the mean variance.")
    )
    allowed = region if accessible is None else Region.of(accessible)
    # Far closer than the samples will be.
    anywhere = int(np.clip(8 * (len(samples) + (goal.count or 0)), 6000, 200_000))
    places = allowed.cover(anywhere) if candidates is None else as_points(candidates, 2)
    inside = np.arange(len(places))
    if candidates is not None and accessible is not None:
        inside = inside[allowed.touches(places)]
    if len(inside) < len(places):
        text = tr("{count} candidates lie outside the area open to sampling, and are left out.")
        notes.append(warning(text.format(count=len(places) - len(inside))))
    cells = region.cover(_CELLS) if grid is None else _cells(region, grid)
    known = sites(samples.points, errors)
    plan = choose_infill(known, model, places[inside], cells, goal, search, progress.rest())
    notes += [*said, Note(aim), *plan.notes, *plan.after.notes]
    return replace(plan, chosen=inside[plan.chosen], notes=tuple(notes))


def _cells(region: Region, grid: Grid) -> np.ndarray:
    """The map's own, so that it bears the plan out, unless they are too many or too few."""
    cells = grid.centres() if grid.cells <= 16 * _MOST_CELLS else np.zeros((0, 2))
    cells = cells[region.contains(cells)]
    return cells if 50 <= len(cells) <= _MOST_CELLS else region.cover(_MOST_CELLS // 4)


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
    planner = Planner(model, cells, goal, search)
    free = np.zeros(len(candidates), dtype=bool)
    free[np.unique(candidates[:, 0] + 1j * candidates[:, 1], return_index=True)[1]] = True
    free &= samples.tree.query(candidates)[0] > 1e-6 * np.ptp(cells, axis=0).max()
    notes = []
    if not free.all():
        text = tr("{count} candidates lie on a sample or on another candidate, and are left out.")
        notes.append(Note(text.format(count=int((~free).sum()))))
    most = _require_enough(goal, int(free.sum()))
    before = after = planner.kriger(samples)
    variance = planner.variance(before, cells, progress.part(0.08))
    if goal.tolerance is not None and not goal.count and not goal.met(variance):
        planner.require_reachable(samples, candidates[free], variance, progress.part(0.04))
    chosen, curves = np.zeros(0, dtype=int), np.array([[variance.mean(), variance.max()]])
    while len(chosen) < most and not goal.met(variance):
        left = most - len(chosen)
        part = progress.rest().part(min(A_ROUND / left, 1) if goal.count else 0.7)
        pool = np.flatnonzero(free)
        picked, curve = planner.round(
            samples, candidates[pool], variance, left, bool(len(chosen)), notes, part.part(0.9)
        )
        samples = extended(samples, candidates[pool[picked]])
        free[pool[picked]], chosen = False, np.r_[chosen, pool[picked]]
        after = planner.kriger(samples)
        variance = planner.variance(after, cells, part.rest())
        curves = np.vstack([curves, joined(curve, curves[-1], variance)])
    if goal.tolerance is not None and not goal.met(variance):
        text = tr("{count} new samples leave a variance of {value}, above the tolerance.")
        notes.append(warning(text.format(count=len(chosen), value=figure(goal.value(variance)))))
    return Infill(
        chosen,
        samples,
        curves[:, 0],
        curves[:, 1],
        tuple(dict.fromkeys(notes)),
        goal,
        before,
        after,
    )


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

"""The spacing of a grid for a precision, or the precision of a spacing or a number of samples."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ...runtime import SILENT, InputError, Note, Progress, figure, tr, warning
from .arguments import require_one_goal, require_positive
from .grid_variance import GridVariance
from .lattice import PATTERNS, Lattice
from .planning import GivenModel, planning_model


@dataclass(frozen=True)
class SpacingPlan(GridVariance):
    """An endless grid with its greatest variance and, in a known area, its number of samples."""

    area: float | None = None
    tolerance: float | None = None
    notes: tuple[Note, ...] = ()

    @property
    def spacing(self) -> float:
        return self.lattice.spacing

    @cached_property
    def variance(self) -> float:
        return self.greatest(self.spacing)

    @property
    def std_error(self) -> float:
        return math.sqrt(self.variance)

    @property
    def count(self) -> int | None:
        return math.ceil(self.area / self.lattice.area_a_sample - 1e-6) if self.area else None

    def describe(self, unit: str = "") -> str:
        text = tr("On {grid}, the greatest variance is {variance}: a standard error of {error}.")
        variance, error = figure(self.variance), figure(self.std_error)
        text = text.format(grid=self.lattice.describe(unit), variance=variance, error=error)
        if self.count is None:
            return text
        return f"{text} {tr('The area takes about {count} samples.').format(count=self.count)}"

    def compare(
        self, progress: Progress = SILENT
    ) -> tuple[list[SpacingPlan], list[dict[str, Any]]]:
        """A plan of each pattern that can meet the tolerance, or without one is as dense; and
        each pattern's columns of variance against spacing.
        """
        plans, curves, silent = [], [], progress.part(0)
        for pattern in progress.each(PATTERNS):
            lattice = replace(self.lattice, pattern=pattern).filling(self.lattice.area_a_sample, 1)
            other = replace(self, lattice=lattice, notes=())
            curves.append(other.curve(self.spacing, silent))
            with suppress(InputError):
                plans.append(other.meeting_tolerance(silent) if self.tolerance else other)
        return plans, curves

    def meeting_tolerance(self, progress: Progress) -> SpacingPlan:
        spacing, notes = self.spacing_for(self.tolerance or 0.0, progress)
        return replace(self, lattice=self.lattice.spaced(spacing), notes=(*self.notes, *notes))


def plan_spacing(
    model: GivenModel | None,
    *,
    tolerance: float | None = None,
    count: float | None = None,
    spacing: float | None = None,
    area: float | None = None,
    block_size: float | None = None,
    pattern: Lattice | str = "square",
    neighbours: int | None = None,
    progress: Progress = SILENT,
    hectares: float | None = None,
    azimuth: float | None = None,
    ratio: float | None = None,
) -> SpacingPlan:
    """The spacing and the greatest kriging variance of an endless grid, for one of three goals.

    The method is McBratney, Webster and Burgess's (1981). Distances are in the model's unit.

    model: a variogram, a `KrigingModel` or the path of a model file.
    tolerance: the greatest variance to allow, on the model's scale. Or give:
    count: the number of samples in the area. Or give:
    spacing: that between neighbours in a row. With no goal it is half the effective range.
    area: in the square of the distance unit, or in its place `hectares`; by default unknown.
    block_size: the side of the squares whose means are wanted; by default points are.
    pattern: "square" (the default), "triangular" or "hexagonal".
    neighbours: the samples behind an estimate, 0 for all; by default those within three spacings.
    progress: a `Progress`; silent by default.
    azimuth, ratio: the rows run across the azimuth (degrees clockwise from north), along which
        distances are divided by the ratio. By default both are the model's anisotropy.

    Returns a plan with `spacing`, `variance`, `std_error`, `count` (None without an area) and
    `notes`. Its `compare()` gives the other patterns, and the curves of variance against spacing.

    >>> loam = parse_formula("nugget(187) + spherical(603.8, 101.2)")
    >>> plan = plan_spacing(loam, tolerance=100, block_size=40, hectares=18)
    >>> round(plan.spacing), plan.count
    (40, 116)
    """
    require_one_goal(tolerance=tolerance, count=count, spacing=spacing)
    require_one_goal(area=area, hectares=hectares)
    require_positive(block_size=block_size, neighbours=neighbours or None)
    model, notes = planning_model(model)
    area = 1e4 * hectares / (model.metres_per_unit or 1.0) ** 2 if hectares else area
    lattice = Lattice.suiting(model.variogram, pattern, azimuth, ratio)
    if ratio is None and lattice.ratio < 1:
        text = tr("The grid is stretched by the model's anisotropy: ratio {ratio}.")
        notes.append(Note(text.format(ratio=figure(lattice.ratio, 3))))
    plan = SpacingPlan(model, lattice, block_size, neighbours, area, tolerance)
    if count and area:
        spacing = lattice.filling(area, count).spacing
    elif count:
        cause = tr("A number of samples cannot be turned into a spacing.")
        raise InputError(cause, tr("Give the area too."))
    elif not (tolerance or spacing or model.variogram.bounded):
        raise InputError(
            tr("There is nothing to plan for."),
            tr("Give a tolerable variance, a number of samples, a budget or a spacing."),
        )
    elif not (tolerance or spacing):
        notes.append(Note(tr("With no goal given, the spacing is half the effective range.")))
        spacing = plan.range / 2
    plan = (
        replace(plan, lattice=lattice.spaced(spacing))
        if spacing
        else plan.meeting_tolerance(progress)
    )
    if plan.count is not None and plan.count < 20:
        text = tr("With only {count} samples the area's edges will be less precise than planned.")
        notes.append(warning(text.format(count=plan.count)))
    if plan.spacing < plan.closest:
        text = tr("Each block holds so many samples that the variance given is an upper bound.")
        notes.append(warning(text))
    return replace(plan, notes=(*notes, *plan.notes))

"""Prescriptions: from maps, their errors and a rule to the rates for a machine."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..model.prediction import normal_deviate
from ..runtime import SILENT, InputError, LimitError, Note, Progress, examples, figure, tr, warning
from ..space.grid import Grid, round_step
from .rate_areas import Machine, merged_rates, summed_over
from .rate_errors import correlation_between
from .rate_needs import Need, ParcelMaps, Rule, Soil, expect_need

# Judgement: a rate within a quarter of the farm's mean need is about as near as spreaders and
# recommendations are themselves, so only land beyond that counts as misdosed.
_TOLERATED = 0.25
# Judgement: a map that reaches less than a quarter of a parcel is a neighbour's, and says too
# little of the rest.
_LEAST_MAPPED = 0.25
_STEPS = 20
_MOST_CELLS = 1_000_000


@dataclass(frozen=True, eq=False)
class ParcelRates:
    """Amounts are rate × hectares. `lower` and `upper` limit the `need`; NaN without errors.

    grid, rates: the machine's cells, and the rate of each, also of those beyond the parcel.
    least_area: that of an area of one rate.
    total: what these rates take; `plain` is the need if the maps' errors are ignored.
    flat_rate: the one rate that they are compared with.
    under, over, flat_under, flat_over: the hectares expected to get too little and too much.
    unmapped: the hectares without values, which are given the parcel's mean need.
    """

    grid: Grid
    rates: np.ndarray
    least_area: float
    hectares: float
    total: float
    need: float
    lower: float
    upper: float
    plain: float
    flat_rate: float
    under: float
    over: float
    flat_under: float
    flat_over: float
    unmapped: float

    @property
    def saved(self) -> float:
        """Negative if the flat rate takes less."""
        return self.flat_rate * self.hectares - self.total


@dataclass(frozen=True, eq=False)
class Prescription:
    """`parcels` leaves out those that the maps miss. `correlation` is between the maps' errors."""

    parcels: Mapping[str, ParcelRates]
    step: float
    tolerance: float
    correlation: np.ndarray
    notes: tuple[Note, ...]


def prescribe_rates(
    parcels: Mapping[str, ParcelMaps],
    rule: Rule,
    cell_size: float,
    *,
    step: float | None = None,
    minimum: float = 0.0,
    maximum: float = math.inf,
    least_area: float | None = None,
    flat_rate: float | None = None,
    confidence: float = 90.0,
    hectare: float = 10_000.0,
    progress: Progress = SILENT,
) -> Prescription:
    """The rates for each parcel, its total need with limits, and the gain over one flat rate.

    parcels: a `ParcelMaps` for each name. All have the same maps, in the same order.
    rule: takes an array for each map and gives the rate, or NaN if it has none. Below 0 is 0.
    cell_size: the implement's width, in the unit of distance.
    step: rates are its multiples; 0 for no rounding. By default about a twentieth of the greatest.
    minimum, maximum: the least and the greatest rate; by default 0 and none.
    least_area: of one rate, in square units of distance; by default a hundredth of the parcel.
    flat_rate: to compare with. By default the rule at the parcel's means, as from a bulked sample.
    confidence: of the limits, in per cent; 90 by default.
    hectare: the square units of distance to which a rate refers; 10,000 by default.
    progress: hears of the work and may cancel it; default silent.

    A cell's need is E[rule(Z)], where Z has the estimate as its mean, the map's variance, and the
    shape of the model's transform. Limits of the total come from 1,000 simulations of kriging's
    errors, which are correlated in space, and between maps that were made from the same samples.

    Returns a `Prescription`, whose `parcels` have `rates` on a `grid`, and `total`, `need`,
    `lower`, `upper` and `saved`. Below, a pH of 6.5 needs no lime, but one that may be lower does:

    >>> grid, ph = Grid.covering((0, 0, 200, 100), 100), np.array([[5.5, 6.5]])
    >>> maps = ParcelMaps(grid, [ph], [np.full((1, 2), 0.3**2)])
    >>> found = prescribe_rates({"north": maps}, lambda a: 5 * (6.5 - a), 100, step=0.1)
    >>> found.parcels["north"].rates.tolist(), round(found.parcels["north"].need, 1)
    ([[5.0, 0.6]], 5.6)
    """
    normal_deviate(confidence)
    if not 0 <= minimum <= maximum or min(step or 0, least_area or 0, flat_rate or 0) < 0:
        raise InputError(
            tr("A rate, the step or the least area is negative, or the least rate is the greater."),
            tr("Check the least and the greatest rate."),
        )
    grids = {name: _machine_grid(each, cell_size) for name, each in parcels.items()}
    soils = {name: Soil(each) for name, each in parcels.items()}
    soils = {name: e for name, e in soils.items() if e.weights.sum() > _LEAST_MAPPED * e.maps.size}
    if not soils:
        raise InputError(
            tr("The maps together cover no parcel."),
            tr("Choose maps of these parcels, and check the CRS of each layer."),
        )
    correlation = correlation_between(np.hstack([each.differences() for each in soils.values()]))
    needs = {
        name: expect_need(soil, rule, correlation, confidence, progress.part(0.95 / len(soils)))
        for name, soil in soils.items()
    }
    notes = []
    if step is None:
        greatest = min(max(each.cells.max() for each in needs.values()), maximum)
        step = round_step(greatest / _STEPS) if greatest > 1e-6 else 1.0
        notes.append(Note(tr("Rates are rounded to steps of {step}.").format(step=figure(step))))
    sizes = [parcels[name].size for name in needs]
    usual = np.average([each.mean for each in needs.values()], weights=sizes)
    machine, tolerance = Machine(step, minimum, maximum), max(_TOLERATED * float(usual), step)

    def prescribe(soil: Soil, need: Need, grid: Grid) -> ParcelRates:
        maps, areas = soil.maps, soil.maps.covered(grid)
        least, hectares = maps.size / 100 if least_area is None else least_area, maps.size / hectare
        rates = np.full(areas.shape, machine.rates(need.mean))
        if maps.reliable and areas.any():
            rates = merged_rates(_cell_needs(soil, need, grid), areas, machine, least, progress)
        flat = float(machine.rates(need.bulked)) if flat_rate is None else flat_rate
        offsets = (soil.points[need.kept] - (grid.west, grid.north)) * (1, -1) // grid.cell_size
        columns, rows = offsets.astype(int).clip(0, (grid.columns - 1, grid.rows - 1)).T
        weights = soil.weights[need.kept] / soil.weights[need.kept].sum()
        misdosed = [
            hectares * weights @ (side * (need.outcomes - given) > tolerance * 1.0001).mean(axis=1)
            for given in (rates[rows, columns][:, None], flat)
            for side in (1, -1)
        ]
        mean = np.average(rates, weights=areas if areas.any() else None)
        amounts = hectares * np.array([mean, need.mean, need.lower, need.upper, need.plain])
        unmapped = max(hectares - soil.weights.sum() / hectare, 0.0)
        figures = [*amounts, flat, *misdosed, unmapped]
        return ParcelRates(grid, rates, least, hectares, *map(float, figures))

    found = {name: prescribe(soils[name], needs[name], grids[name]) for name in needs}
    notes += _findings(parcels, needs, found)
    return Prescription(found, step, tolerance, correlation, tuple(notes))


def _machine_grid(maps: ParcelMaps, cell_size: float) -> Grid:
    grid = Grid.covering(maps.bounds, cell_size)
    if grid.cells > _MOST_CELLS:
        raise LimitError(
            tr("A width of {size} gives a parcel over a million cells.").format(
                size=figure(cell_size)
            ),
            tr("Give the implement's width, in the unit of the working CRS."),
        )
    return grid


def _cell_needs(soil: Soil, need: Need, grid: Grid) -> np.ndarray:
    """The mean need over the parcel's part of each of the machine's cells."""
    amounts, mapped = (
        summed_over(grid, soil.maps.grid, each * soil.cover)
        for each in (need.cells[soil.nearest], 1)
    )
    some = mapped > 1e-9 * grid.cell_size**2
    return np.where(some, amounts / np.where(some, mapped, 1), need.mean)


def _findings(
    parcels: Mapping[str, ParcelMaps],
    needs: Mapping[str, Need],
    found: Mapping[str, ParcelRates],
) -> list[Note]:
    notes = []
    if names := [name for name in parcels if name not in found]:
        text = tr("Not covered by the maps, and so without a prescription: {parcels}.")
        notes.append(warning(text.format(parcels=examples(names, 30))))
    shares = {name: round(100 * each.unmapped / each.hectares) for name, each in found.items()}
    if names := [f"{name} ({share} %)" for name, share in shares.items() if share > 1]:
        text = tr(
            "The maps miss a part of: {parcels}. That land gets the parcel's mean need, and the "
            "limits do not allow for its being unlike the rest."
        )
        notes.append(warning(text.format(parcels=examples(names, 30))))
    if any(each.negative for each in needs.values()):
        notes.append(Note(tr("Where the rule is negative, the need is taken as 0.")))
    return notes

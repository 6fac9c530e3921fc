"""Prescriptions for simulated farms, held against what their soil truly needs.

The land is that of `support.farms`, scaled so that a value of 20 and a spread of 2 are usual.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from soilkrige.core import Grid, fit_parcels
from soilkrige.core.farm.rate_needs import ParcelMaps
from soilkrige.core.farm.rate_rules import RateClasses
from soilkrige.core.farm.rates import prescribe_rates
from support.farms import CELLS, SIDE, SimulatedFarm

RULES = {
    "hinge": lambda a, b: np.maximum(21 - a, 0),
    "classes": lambda a, b: RateClasses([(-np.inf, 17, 6), (17, 21, 3), (21, np.inf, 0)])(a),
    "two depths": lambda a, b: np.maximum(21 - a, 0) + np.maximum(21 - b, 0),
}


def mapped_farm(kind, size, seed, parcels=10, correlation=0.7):
    """Each parcel's maps of two like properties from the same samples, and their truth."""
    first, other = (SimulatedFarm.of([size] * parcels, kind, seed + n, seed) for n in (0, 10**6))
    forward, back = (np.log, np.exp) if kind == "lognormal" else (np.array, np.array)

    def mixed(one, two):
        mean = 3 if kind == "lognormal" else 20
        steps = correlation * (forward(one) - mean)
        return back(mean + steps + np.sqrt(1 - correlation**2) * (forward(two) - mean))

    second = first.samples.with_values(mixed(first.samples.values, other.samples.values))
    krigers = [fit_parcels(each, first.parcels).krigers for each in (first.samples, second)]
    maps = {}
    for number, (west, south) in enumerate(first.corners):
        grid = Grid.covering((west, south, west + SIDE, south + SIDE), SIDE / CELLS)
        own = [each[number] for each in krigers]
        found = [each.predict(grid.centres()) for each in own]
        maps[number] = ParcelMaps(
            grid,
            [each.estimate.reshape(CELLS, CELLS) for each in found],
            [each.variance.reshape(CELLS, CELLS) for each in found],
            places=[each.samples.points for each in own],
            models=[each.model for each in own],
        )
    return maps, np.array([first.truth, mixed(first.truth, other.truth)])


def scores(maps, truth, rule, bare=False):
    """A row a parcel: covered, the need, that at the estimates, the truth, and the hectares
    misdosed as expected and in truth. `bare` maps bring neither model nor places.
    """
    if bare:
        maps = {name: replace(each, places=(), models=()) for name, each in maps.items()}
    found, rows = prescribe_rates(maps, RULES[rule], 20, step=0.5), []
    for number, each in found.parcels.items():
        needs = RULES[rule](*truth[:, number]).reshape(CELLS, CELLS)
        true = needs.mean() * each.hectares
        wrong = np.abs(needs - np.kron(each.rates, np.ones((2, 2)))) > found.tolerance
        misdosed = each.under + each.over, wrong.mean() * each.hectares
        rows.append([each.lower <= true <= each.upper, each.need, each.plain, true, *misdosed])
    return np.array(rows)

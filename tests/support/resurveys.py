"""Farms that are sampled twice, of a known truth."""

import numpy as np

from soilkrige.core import Grid, Samples
from soilkrige.core.farm.resurveys import fit_parcels_in_time
from support.calibration import square
from support.farms import CELLS, SIDE, SimulatedFarm

_CENTRES = Grid.covering((0, 0, SIDE, SIDE), SIDE / CELLS).centres()


def resurveyed(seed, sizes, changes, kind="alike", revisited=False):
    """Two surveys of `sizes` samples a parcel, between which each parcel's mean moves by its one of
    `changes`. The pattern changes too: it keeps its variance, and a correlation of 0.87.

    Returns the samples, their years and their parcels; the farm at first; and the truth at last.
    """
    count, generator = len(changes), np.random.default_rng([seed, 2])
    farm = SimulatedFarm.of([sizes[0]] * count, kind, seed)
    skewed, other = kind == "lognormal", SimulatedFarm.of([1] * count, kind, seed + 500_000)
    old, new = (np.log(each.truth) if skewed else each.truth for each in (farm, other))
    later = 0.87 * old + 0.49 * new * (old.std(axis=1) / new.std(axis=1))[:, None]
    means = (farm.truth.mean(axis=1) + changes)[:, None]
    if skewed:
        later = np.exp(later) * means / np.exp(later).mean(axis=1, keepdims=True)
    else:
        later += means - later.mean(axis=1, keepdims=True)
    parcels = np.repeat(np.arange(count), sizes[1])
    cells = np.concatenate([generator.permutation(CELLS**2)[: sizes[1]] for _ in changes])
    if revisited:
        places = farm.samples.points - farm.corners[farm.parcels]
        first = np.abs(places[:, None] - _CENTRES).sum(axis=2).argmin(axis=1)
        cells = first.reshape(count, -1)[:, : sizes[1]].ravel()
    points = np.vstack([farm.samples.points, farm.corners[parcels] + _CENTRES[cells]])
    samples = Samples(points, np.r_[farm.samples.values, later[parcels, cells]])
    years = np.repeat([2019, 2024], [len(farm.parcels), len(parcels)])
    return samples, years, np.r_[farm.parcels, parcels], farm, later


def scores(seed, sizes, changes, kind, revisited):
    """A row a parcel: whether the 90 % limits hold its last mean and its change; the share of its
    cells' values and changes that they hold; and whether it shows a change at 5 %, and at 10 %.
    """
    samples, years, parcels, farm, later = resurveyed(seed, sizes, changes, kind, revisited)
    rows, some = [], slice(None, None, 13)
    for number, kriger in fit_parcels_in_time(samples, years, parcels).krigers.items():
        corner, last, change = farm.corners[number], kriger.at([2024]), kriger.change()
        land, cells = [square(corner + SIDE / 2, SIDE)], corner + _CENTRES[some]
        moved, mean = later[number] - farm.truth[number], change.predict_polygons(land)
        pairs = (
            (last.predict_polygons(land), later[number].mean()),
            (mean, moved.mean()),
            (last.predict(cells), later[number, some]),
            (change.predict(cells), moved[some]),
        )
        held = [
            np.mean(np.prod(np.subtract(e.limits(90), truth), axis=0) < 0) for e, truth in pairs
        ]
        rows.append([*held, *(np.prod(mean.limits(each)) > 0 for each in (95, 90))])
    return np.array(rows, float)

"""The methods of the group Risk on the lands of `calibration`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from soilkrige.core import (
    Barriers,
    FitOptions,
    Samples,
    Table,
    fit_disjunctive,
    fit_indicators,
    fit_simulation,
)
from support.calibration import GRID, LANDS, SUPPORTS, Land, Raster, scores, unit_field
from support.chances import Tally

METHODS = ("indicator", "disjunctive", "simulation")
# One shape, so that the surveys can be many; its nugget, sill and range are fitted anew.
QUICK = FitOptions(trend=0, anisotropic=False, shapes="exponential", method="reml")


def fitted(method, name, land):
    """The predictor, with a threshold that about 31 % of all land exceeds, and its truth."""
    threshold = LANDS[name][1](np.array([0.5]))
    options = replace(QUICK, transform=land.options.transform, whole=land.options.whole)
    if method == "indicator":
        shares = replace(land, truth=1.0 * (land.truth > threshold))
        return fit_indicators(land.samples, threshold, options), shares
    fit = fit_disjunctive if method == "disjunctive" else fit_simulation
    return fit(land.samples, threshold, options), land


def calibrate(method, name, seeds, supports=SUPPORTS):
    """For each support, in per cent: bias, coverage, and mean probability less the frequency."""
    rows = []
    for seed in seeds:
        predictor, land = fitted(method, name, Land.of(name, False, False, seed))
        row = []
        for truth, found in (land.predict(predictor, each) for each in supports):
            happened = truth if method == "indicator" else truth > predictor.thresholds[0]
            row.append([*scores(truth, found), found.probabilities.mean() - happened.mean()])
        rows.append(row)
    truth, estimate, coverage, excess = np.mean(rows, axis=0).T
    return dict(zip(supports, zip(100 * (estimate / truth - 1), 100 * coverage, 100 * excess)))


def _surveyed(seed, change):
    """A lognormal land whose logarithm is a `change` of the usual field."""
    generator, land = np.random.default_rng([seed, 1]), Land.of("ln", False, False, seed)
    truth = np.exp(1 + 0.8 * change((np.log(land.truth) - 1) / 0.8, generator))
    columns, rows = (np.abs(land.samples.points - (0, 1000)) // GRID.cell_size).astype(int).T
    return replace(land, truth=truth, samples=land.samples.with_values(truth[rows, columns]))


def _soil_map(seed):
    """Sixteen delineations of four units."""
    units = np.kron(
        np.random.default_rng(seed).permutation(16).reshape(4, 4) % 4, np.ones((13, 13))
    )
    raster, levels = Raster(units[:50, :50]), np.array([-1.0, 0.9, -0.3, 0.4])
    effects = np.kron(levels[raster.cells.astype(int)], np.ones((2, 2)))
    land = _surveyed(seed, lambda field, _: 0.7 * field + effects)
    table = Table(("unit",), raster(land.samples.points), (True,))
    return replace(land, samples=replace(land.samples, table=table), covariates=raster)


def _wall(seed):
    east = np.arange(100) >= 50
    land = _surveyed(seed, lambda field, generator: np.where(east, unit_field(generator), field))
    wall = Barriers(land.samples.points, [[(500, -1e4), (500, 1e4)]])
    return replace(land, samples=replace(land.samples, barriers=wall))


def _non_detects(seed):
    """About seven in ten lie below a limit that is well above the threshold."""
    land = Land.of("ln", False, False, seed)
    values, limit = land.samples.values, LANDS["ln"][1](0.5)
    hidden = replace(
        land.samples, values=np.maximum(values, limit), censoring=-1 * (values < limit)
    )
    return replace(land, samples=hidden)


def _gross_errors(seed):
    """Their deviation is two thirds of the field's median, so that many readings are negative."""
    land = Land.of("ln", False, False, seed)
    values = land.samples.values + np.random.default_rng([seed, 1]).normal(0, 1.8, 150)
    return replace(land, samples=Samples(land.samples.points, values, np.full(150, 1.8**2)))


# A lognormal land for each seed, and the normal deviate of its threshold.
KNOWLEDGE = {
    "linear covariate": (lambda seed: Land.of("ln", True, False, seed), 0.5),
    "learnt covariate": (lambda seed: Land.of("ln", "learnt", False, seed), 0.5),
    "soil map": (_soil_map, 0.5),
    "non-detects": (_non_detects, -0.2),
    "barrier": (_wall, 0.0),
    "errors of 30 %": (lambda seed: Land.of("ln", False, True, seed), 0.5),
    "gross errors": (_gross_errors, 0.5),
}


def informed(method, kind, seed, blind=False):
    """The land, its threshold and a predictor. A `blind` one has only the places and numbers."""
    land, threshold = KNOWLEDGE[kind][0](seed), LANDS["ln"][1](np.array([KNOWLEDGE[kind][1]]))
    fit = dict(zip(METHODS, (fit_indicators, fit_disjunctive, fit_simulation)))[method]
    if blind:
        return (
            land,
            threshold,
            fit(Samples(land.samples.points, land.samples.substituted), threshold, QUICK),
        )
    options = replace(QUICK, covariates=land.options.covariates)
    return land, threshold, fit(land.samples, threshold, options, covariates=land.covariates)


def come_true(method, kind, seeds, blind=False, supports=("point",)):
    """A `Tally` of the probabilities at points, and the per cent within 90 % limits by support."""
    tally, covered = Tally(), []
    for seed in seeds:
        land, threshold, predictor = informed(method, kind, seed, blind)
        truth, found = land.predict(predictor, "point")
        tally.add(seed, found.probabilities[:, 0], truth > threshold)
        land = (
            replace(land, truth=1.0 * (land.truth > threshold)) if method == "indicator" else land
        )
        others = [land.predict(predictor, each) for each in supports[1:]]
        covered.append([scores(*each)[2] for each in [(truth, found), *others]])
    return tally, 100 * np.mean(covered, axis=0)

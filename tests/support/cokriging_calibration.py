"""The lands of `calibration` with a sensor, which correlates by 0.8 with the field beneath."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from soilkrige.core import Barriers, Grid, Samples, fit_cokriging
from support.calibration import GRID, SUPPORTS, Land, scores, square, unit_field

QUICK = {"trend": 0, "anisotropic": False, "shapes": "exponential"}


def sensed_land(name, error, seed, readings, knowledge=""):
    land = Land.of(name, "learnt" if knowledge == "covariate" else False, error, seed)
    generator = np.random.default_rng([seed, 1])
    sensed = 0.8 * unit_field(np.random.default_rng(seed)) + 0.6 * unit_field(generator)
    cells = generator.permutation(GRID.cells)[:readings]
    land.options = replace(land.options, **QUICK)
    sensor = Samples(GRID.centres()[cells], 50 + 10 * sensed.ravel()[cells])
    if knowledge == "non-detects":
        land.samples, sensor = censored(land.samples, 0.4), censored(sensor, 0.3)
    elif knowledge == "bounds":
        land.options = replace(land.options, transform=None, minimum=0.0)
    elif knowledge == "barriers":
        land.truth = land.truth * np.where(np.arange(100) < 50, 1, 1.5)
        values = land.samples.values * np.where(land.samples.points[:, 0] < 500, 1, 1.5)
        wall = Barriers(land.samples.points, [[(500, -3000), (500, 4000)]])
        land.samples = replace(land.samples, values=values, barriers=wall)
    elif knowledge == "bulked":
        plots = Grid.covering((0, 0, 1000, 1000), 100).centres()
        means = land.truth.reshape(10, 10, 10, 10).mean(axis=(1, 3)).ravel()
        land.samples = Samples.bulked([square(each, 100) for each in plots[::2]], means[::2])
    return land, sensor


def censored(samples, share):
    limit = np.quantile(samples.values, share)
    return replace(
        samples, values=samples.values.clip(limit), censoring=-1 * (samples.values < limit)
    )


def calibrate(name, error, seeds, readings=150, supports=SUPPORTS, knowledge=""):
    """For each support, the bias and the coverage in per cent. Each survey is fitted anew."""
    rows = []
    for seed in seeds:
        land, sensor = sensed_land(name, error, seed, readings, knowledge)
        cokriger = fit_cokriging(
            land.samples, {"sensor": sensor}, land.options, None, land.covariates
        )
        rows.append([scores(*land.predict(cokriger, each)) for each in supports])
    truth, estimate, coverage = np.mean(rows, axis=0).T
    return dict(zip(supports, zip(100 * (estimate / truth - 1), 100 * coverage)))

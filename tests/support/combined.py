"""Surveys of a known truth in which bulked samples meet the other kinds of knowledge.

The land is that of `support.calibration`, without a nugget. It is sampled as 100 plots of 60 m.
"""

from dataclasses import replace

import numpy as np

from soilkrige.core import Barriers, FitOptions, Samples, Table, fit_kriging
from support.calibration import GRID, Land, Raster, scores, square, unit_field
from support.limits import censored

CELLS = GRID.centres()
MIDDLES = 100.0 * np.array(list(np.ndindex(10, 10))) + 50
PLOTS = [square(each, 60) for each in MIDDLES]
INSIDE = (np.abs(CELLS - MIDDLES[:, None]) < 30).all(axis=2)
# It cuts ten plots, off their middles.
WALL = 540.0
# The truth as a function of the unit field, and the options that say so.
KINDS = {
    "logarithm": (lambda y: np.exp(1.2 * y), {"transform": "ln"}),
    "root": (lambda y: (3 + y) ** 2, {"transform": "sqrt"}),
    "bounds": (lambda y: np.maximum(10 * y + 3, 0), {"minimum": 0}),
    "non-detects": (lambda y: np.exp(1.2 * y), {}),
    "linear covariate": (lambda y: 20 + 3 * y, {"covariates": ("c",)}),
    "learnt covariate": (lambda y: 20 + 3 * y, {}),
    "barrier": (lambda y: 20 + 3 * y, {}),
}
_BULKED = Samples.bulked(PLOTS, np.zeros(100))


def bulked_land(kind, seed):
    """The land, and the same with a survey that lacks the knowledge."""
    generator, (value, options) = np.random.default_rng(seed), KINDS[kind]
    field, raster = unit_field(generator), None
    if "covariate" in kind:
        patches = np.kron(generator.normal(size=(10, 10)), np.ones((5, 5)))
        raster = Raster(0.8 * np.roll(patches, 2, (0, 1)) + 0.4 * generator.normal(size=(50, 50)))
        field = 0.6 * field + 0.8 * np.kron(raster.cells, np.ones((2, 2)))
    if kind == "barrier":
        field = np.where(CELLS[:, 0].reshape(100, 100) > WALL, unit_field(generator) + 3, field)
    truth = value(field)
    samples = plain = _BULKED.with_values(INSIDE @ truth.ravel() / INSIDE.sum(axis=1))
    if kind == "non-detects":
        samples = censored(plain)
        plain = samples.with_values(samples.substituted)
    elif kind == "linear covariate":
        samples = replace(plain, covariates=raster(MIDDLES))
    elif kind == "learnt covariate":
        samples = replace(plain, table=Table(("c",), raster(MIDDLES), (False,)))
    elif kind == "barrier":
        samples = replace(plain, barriers=Barriers(MIDDLES, [[(WALL, -3e3), (WALL, 4e3)]]))
    usual = {"trend": 0, "shapes": "exponential"}
    probes = generator.choice(len(CELLS), 500, replace=False)
    land = Land(truth, samples, raster, FitOptions(**usual, **options), probes)
    return land, replace(land, samples=plain, covariates=None, options=FitOptions(**usual))


def calibrate(kind, seeds, fit=fit_kriging, support="point"):
    """The RMSE over that without the knowledge; the bias and the coverage in per cent."""
    rows = []
    for seed in seeds:
        (truth, found), (_, plain) = (
            land.predict(fit(land.samples, model=land.options, covariates=land.covariates), support)
            for land in bulked_land(kind, seed)
        )
        squares = [np.mean((each.estimate - truth) ** 2) for each in (found, plain)]
        rows.append([*squares, *scores(truth, found)])
    ours, theirs, truth, estimate, coverage = np.mean(rows, axis=0)
    return (ours / theirs) ** 0.5, 100 * (estimate / truth - 1), 100 * coverage

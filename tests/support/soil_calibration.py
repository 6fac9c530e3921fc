"""The lands of `support.calibration`, parted into two soils by a line that is mapped at x = 500.

The soils vary independently, and their levels differ by four standard deviations on the model's
scale. The true line is the mapped one, or a wave up to 70 m from it.
"""

from dataclasses import replace

import numpy as np

from soilkrige.core import Barriers, FitOptions, Grid, Samples, Table, fit_soil_map
from support.calibration import GRID, LANDS, SUPPORTS, Land, Raster, scores, square, unit_field
from support.landscapes import rectangle

HALVES = {"A": [rectangle(0, 0, 500, 1000)], "B": [rectangle(500, 0, 1000, 1000)]}
ON_THE_LINE = ("block on the line", "polygon on the line")
SOIL_SUPPORTS = (*SUPPORTS, *ON_THE_LINE)
# The shares of the samples that lie below the limit: half of the poorer soil, and nearly all of it.
CENSORED = {"non-detects": 0.25, "a soil of non-detects": 0.5}
# With the land that each is tried on.
KNOWLEDGE = {
    **dict.fromkeys(CENSORED, "ln"),
    **dict.fromkeys(("bounds", "barriers", "errors", "bulked", "covariates"), "none"),
}


def soil_land(name, displacement, seed, knowledge=None):
    """`knowledge` is one of KNOWLEDGE: what else the survey knows, and the land has."""
    generator, (transform, value) = np.random.default_rng(seed), LANDS[name]
    east, north = GRID.centres().T.reshape(2, 100, 100)
    wave = np.sin(north / generator.uniform(80, 250) + generator.uniform(0, 7))
    fields = unit_field(generator) + 2, unit_field(generator) - 2
    field, raster = np.where(east > 500 + displacement * wave, *fields), None
    if knowledge == "barriers":
        beyond = np.where(east > 500 + displacement * wave, 2, -2) + unit_field(generator) + 1.5
        field = np.where(north > 400, beyond, field)
    if knowledge == "covariates":
        raster = Raster(generator.normal(size=(50, 50)))
        field = field + np.kron(raster.cells, np.ones((2, 2)))
    truth, options = value(0.5 * field), FitOptions(transform, whole=100.0)
    if knowledge == "bounds":
        truth, options = (truth - np.quantile(truth, 0.25)).clip(0), replace(options, minimum=0.0)
    cells = generator.permutation(GRID.cells)
    samples = Samples(GRID.centres()[cells[:150]], truth.ravel()[cells[:150]])
    samples = _knowing(knowledge, samples, truth, raster, generator)
    return Land(truth, samples, raster, options, cells[150:550])


def _knowing(knowledge, samples, truth, raster, generator):
    points, values = samples.points, samples.values
    if knowledge in CENSORED:
        limit = np.quantile(values, CENSORED[knowledge])
        return Samples(points, values.clip(limit), censoring=-1 * (values < limit))
    if knowledge == "barriers":
        return replace(samples, barriers=Barriers(points, [[(-9e3, 400), (9e3, 400)]]))
    if knowledge == "errors":
        shares = generator.choice([0.01, 0.08], len(values))
        values = values * (1 + shares * generator.normal(size=len(values)))
        return Samples(points, values, (shares * values) ** 2)
    if knowledge == "bulked":
        # Squares of 100 m, of which a column straddles the line; and 40 cores.
        chosen = generator.permutation(90)[:70]
        centres = Grid.covering((50, 0, 950, 1000), 100).centres()[chosen]
        means = truth[:, 5:95].reshape(10, 10, 9, 10).mean(axis=(1, 3)).ravel()[chosen]
        supports = [*(square(each, 100) for each in centres), *points[:40]]
        return Samples.bulked(supports, np.r_[means, values[:40]])
    return replace(samples, table=Table(("c",), raster(points), (False,))) if raster else samples


def _predict(land, predictor, support):
    if support not in ON_THE_LINE:
        return land.predict(predictor, support)
    # Squares of 200 m from north to south, which the line cuts in different shares.
    corners = list(zip(range(0, 100, 20), (34, 37, 40, 43, 46)))
    truth = np.array([land.truth[row : row + 20, left : left + 20].mean() for row, left in corners])
    centres = np.array([(10.0 * left + 100, 900 - 10 * row) for row, left in corners])
    if support == ON_THE_LINE[0]:
        return truth, predictor.predict(centres, 200)
    return truth, predictor.predict_polygons([square(centre, 200) for centre in centres])


def calibrate_soil_map(name, displacement, seeds, supports=SOIL_SUPPORTS, knowledge=None):
    """For each support, the bias and the coverage in per cent, with all else left automatic."""
    rows = []
    for seed in seeds:
        land = soil_land(name, displacement, seed, knowledge)
        predictor = fit_soil_map(land.samples, HALVES, land.options, None, land.covariates)
        rows.append([scores(*_predict(land, predictor, each)) for each in supports])
    truth, estimate, coverage = np.mean(rows, axis=0).T
    return dict(zip(supports, zip(100 * (estimate / truth - 1), 100 * coverage)))


def exceedance_rates(name, displacement, seeds):
    """In three classes of stated probability: its mean, and how often the threshold was exceeded.

    The thresholds are the land's quartiles and median, of which the last parts the two soils.
    """
    stated, exceeded = [], []
    for seed in seeds:
        land = soil_land(name, displacement, seed)
        truth, found = land.predict(fit_soil_map(land.samples, HALVES, land.options), "point")
        thresholds = np.quantile(land.truth, (0.25, 0.5, 0.75))
        stated.append(found.exceedance(thresholds))
        exceeded.append(truth[:, None] > thresholds)
    stated, exceeded = np.ravel(stated), np.ravel(exceeded)
    classes = np.digitize(stated, (0.02, 0.3, 0.7, 0.98))
    return np.array([[e[classes == each].mean() for e in (stated, exceeded)] for each in (1, 2, 3)])

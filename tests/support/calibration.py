"""Surveys of a known truth, to see whether estimates are unbiased and limits hold.

The land is 1 km², known on 10 m cells. Beneath it lies y, a unit Gaussian field with an exponential
covariance of a = 150 m, and perhaps a covariate on 20 m cells. A survey is 150 random sites.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, gammaincinv, ndtr

from soilkrige.core import FitOptions, Grid, Samples, Table, fit_kriging

GRID = Grid.covering((0, 0, 1000, 1000), 10)
BLOCKS = Grid.covering((0, 0, 1000, 1000), 200)
SUPPORTS = ("point", "block", "polygon", "whole field")
# The transform asked for (None leaves it to the evidence), and the truth as a function of y.
LANDS = {
    "none": ("none", lambda y: 20 + 3 * y),
    "ln": ("ln", lambda y: np.exp(1 + 0.8 * y)),
    "automatic": (None, lambda y: np.exp(1.2 * y)),
    "sqrt": ("sqrt", lambda y: (4 + y) ** 2),
    "arcsine": ("arcsine", lambda y: 100 * np.sin(0.6 + 0.12 * y) ** 2),
    "logit": ("logit", lambda y: 100 * expit(-1.5 + 0.6 * y)),
    "normal score": ("normal_score", lambda y: gammaincinv(2, ndtr(y))),
    "sqrt, half zeros": ("sqrt", lambda y: np.maximum(np.exp(1.2 * y) - 1, 0)),
    "automatic, half zeros": (None, lambda y: np.maximum(np.exp(1.2 * y) - 1, 0)),
    "automatic, near 100": (None, lambda y: 100 * expit(2.5 + 1.3 * y)),
    "automatic, near 0": (None, lambda y: 100 * expit(-2.5 + 1.3 * y)),
    "normal score, half zeros": ("normal_score", lambda y: np.maximum(np.exp(1.2 * y) - 1, 0)),
}
ERROR_SHARES = {"none": 0.05, "arcsine": 0.1, "logit": 0.1}


def unit_field(generator, reach=150.0):
    """By circulant embedding, with rows from the north."""
    steps = np.minimum(np.arange(256), 256 - np.arange(256)) * GRID.cell_size
    spectrum = np.fft.rfft2(np.exp(-np.hypot(*np.meshgrid(steps, steps)) / reach)).real.clip(0)
    noise = np.fft.rfft2(generator.normal(size=(256, 256)))
    return np.fft.irfft2(noise * np.sqrt(spectrum))[:100, :100]


@dataclass
class Raster:
    cells: np.ndarray
    cell_size: float = 20.0

    def __call__(self, points):
        columns, rows = (np.abs(points - (0, 1000)) // self.cell_size).astype(int).clip(0, 49).T
        return self.cells[rows, columns][:, None]


def square(centre, side):
    return [[centre + side / 2 * np.array([(-1.0, -1), (1, -1), (1, 1), (-1, 1)])]]


@dataclass
class Land:
    truth: np.ndarray
    samples: Samples
    covariates: Raster | None
    options: FitOptions
    probes: np.ndarray

    @classmethod
    def of(cls, name, covariate, error, seed):
        """`covariate` is False, True for a linear drift, or "learnt"."""
        generator, (transform, value) = np.random.default_rng(seed), LANDS[name]
        field, raster = unit_field(generator), None
        if covariate:
            raster = Raster(generator.normal(size=(50, 50)))
            field = 0.6 * field + 0.8 * np.kron(raster.cells, np.ones((2, 2)))
        truth, cells = value(field), generator.permutation(GRID.cells)
        points, values, errors = GRID.centres()[cells[:150]], truth.ravel()[cells[:150]], None
        if error:
            # A laboratory states its error as a share of what it read.
            share = ERROR_SHARES.get(name, 0.3)
            values = values * (1 + share * generator.normal(size=150).clip(-3, 3))
            errors = (share * values) ** 2
        samples = Samples(points, values, errors, raster(points) if raster else None)
        if covariate == "learnt":
            samples = Samples(points, values, errors, table=Table(("c",), raster(points), (False,)))
        options = FitOptions(transform, whole=100.0, covariates=("c",) * (covariate is True))
        return cls(truth, samples, raster, options, cells[150:550])

    def kriger(self):
        return fit_kriging(self.samples, self.options, covariates=self.covariates)

    def predict(self, predictor, support):
        """The truth, and the prediction of it."""
        means = self.truth.reshape(5, 20, 5, 20).mean(axis=(1, 3)).ravel()
        if support == "point":
            return self.truth.ravel()[self.probes], predictor.predict(GRID.centres()[self.probes])
        if support == "block":
            return means, predictor.predict(BLOCKS.centres(), 200)
        if support == "polygon":
            squares = [square(centre, 200) for centre in BLOCKS.centres()[::2]]
            return means[::2], predictor.predict_polygons(squares)
        return means.mean(keepdims=True), predictor.predict_polygons([square(500, 1000)])


def scores(truth, prediction):
    """The means of the truth and of the estimates, and the share within the 90 % limits."""
    lower, upper = prediction.limits(90)
    assert (lower <= upper).all()
    return truth.mean(), prediction.estimate.mean(), np.mean((lower <= truth) & (truth <= upper))


def calibrate(name, covariate, error, seeds, supports=SUPPORTS, fit=Land.kriger):
    """For each support, the bias and the coverage in per cent."""
    rows = []
    for seed in seeds:
        land = Land.of(name, covariate, error, seed)
        predictor = fit(land)
        rows.append([scores(*land.predict(predictor, each)) for each in supports])
    truth, estimate, coverage = np.mean(rows, axis=0).T
    return dict(zip(supports, zip(100 * (estimate / truth - 1), 100 * coverage)))


def uneven_land(seed, zeros=0.0, count=120, **options):
    """A skewed variable with a covariate, whose logarithm is five times as rough in the east.

    The poorest share `zeros` of the land holds nothing.
    """
    generator = np.random.default_rng(seed)
    raster = Raster(generator.normal(size=(50, 50)))
    field = 0.5 * unit_field(generator) + 0.8 * np.kron(raster.cells, np.ones((2, 2)))
    truth = np.exp(field + generator.normal(size=(100, 100)) * np.linspace(0.3, 1.5, 100))
    truth = np.maximum(truth - np.quantile(truth, zeros), 0) if zeros else truth
    cells = generator.permutation(GRID.cells)
    points = GRID.centres()[cells[:count]]
    table = Table(("c",), raster(points), (False,))
    samples = Samples(points, truth.ravel()[cells[:count]], table=table)
    return Land(truth, samples, raster, FitOptions(**options), cells[count : count + 400])

"""Simulated surveys with known exceedances, to see whether stated probabilities come true."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from soilkrige.core import Samples
from soilkrige.core.space.grid import Grid
from support.data import gaussian_field

GRID = Grid(0, 1000, 40, 25, 25)
# The shares of the land, on average over surveys, that exceed the thresholds.
SHARES = (0.5, 0.18, 0.06)
# Of the classes of stated probability.
EDGES = (0, 0.02, 0.05, 0.2, 0.5, 0.8, 0.95, 1)


def lognormal(formula="exponential(1, 150)"):
    return lambda points, generator: np.exp(1.2 * gaussian_field(points, formula, generator))


def mosaic(points, generator):
    """Parcels with sharp edges, each with a level of its own."""
    parcels = cKDTree(generator.uniform(0, 1000, (30, 2))).query(points)[1]
    return generator.gamma(2, size=30)[parcels] * generator.lognormal(0, 0.25, len(points))


def hot_spots(points, generator):
    """Plumes about sources, on a background without pattern."""
    distances = np.linalg.norm(points[:, None] - generator.uniform(0, 1000, (12, 2)), axis=2)
    plumes = np.exp(-((distances / 70) ** 2)) @ generator.uniform(2, 10, 12)
    return plumes + generator.lognormal(0, 0.5, len(points))


def channels(points, generator):
    """The high values lie along winding lines, which no transformed Gaussian field does."""
    return np.exp(-2 * np.abs(gaussian_field(points, "matern(1, 120, 1.5)", generator)))


def scattered(count):
    return lambda generator: generator.uniform(0, 1000, (count, 2))


def clustered(generator):
    return generator.uniform(30, 970, (50, 2)).repeat(3, 0) + generator.uniform(-30, 30, (150, 2))


def tracks(generator):
    """Five lines 200 m apart, with a site every 20 m."""
    east, north = np.meshgrid(np.arange(100, 1000, 200), np.arange(10, 1000, 20))
    return np.column_stack([east.ravel(), north.ravel()]) + generator.uniform(-2, 2, (250, 2))


USUAL_FIELD, USUAL_LAYOUT = lognormal(), scattered(150)


@dataclass(frozen=True)
class Case:
    field: Callable = USUAL_FIELD
    layout: Callable = USUAL_LAYOUT

    @cached_property
    def thresholds(self):
        generator = np.random.default_rng(0)
        values = [self.field(generator.uniform(0, 1000, (60, 2)), generator) for _ in range(200)]
        return np.quantile(values, 1 - np.array(SHARES))

    def survey(self, seed):
        """The samples, and the true values at the centres of the cells of `GRID`."""
        generator = np.random.default_rng(seed)
        sites = self.layout(generator)
        values = self.field(np.vstack([sites, GRID.centres()]), generator)
        return Samples(sites, values[: len(sites)]), values[len(sites) :]


CASES = {
    "Lognormal, 150 sites": Case(),
    "50 sites": Case(layout=scattered(50)),
    "400 sites": Case(layout=scattered(400)),
    "Clusters of three": Case(layout=clustered),
    "Range 50 m": Case(lognormal("exponential(1, 50)")),
    "Range 400 m": Case(lognormal("exponential(1, 400)")),
    "Nugget 40 %": Case(lognormal("nugget(0.4) + exponential(0.6, 150)")),
    "Smooth": Case(lognormal("matern(1, 100, 1.5)")),
    "Mosaic": Case(mosaic),
    "Hot spots": Case(hot_spots),
    "Channels": Case(channels),
    "Tracks": Case(layout=tracks),
}


class Tally:
    """Stated probabilities and outcomes by class. Only whole surveys are independent."""

    def __init__(self):
        self._sums = defaultdict(lambda: np.zeros((4, len(EDGES) - 1)))

    def add(self, survey, stated, outcomes):
        classes = np.digitize(stated, EDGES[1:-1])
        self._sums[survey] += [
            np.bincount(classes, each, len(EDGES) - 1)
            for each in (None, stated, outcomes, (stated - outcomes) ** 2)
        ]

    @property
    def brier(self):
        counts, _, _, squares = sum(self._sums.values())
        return float(squares.sum() / counts.sum())

    @property
    def gap(self):
        """The mean distance of the frequencies from the stated probabilities."""
        counts, stated, observed, _ = sum(self._sums.values())
        return float(np.abs(stated - observed).sum() / counts.sum())

    def diagram(self):
        """The mean stated probability and the frequency; NaN for a class of under 100 cases."""
        counts, stated, observed, _ = sum(self._sums.values())
        return np.array([stated, observed]) / np.where(counts < 100, np.nan, counts)

    @property
    def comes_true(self):
        """In each class, within a factor of 1.5 in the odds or 2.5 standard errors."""
        stated, observed = self.diagram()
        counts, promised, happened, _ = np.stack(list(self._sums.values()), axis=1)
        scatter = happened - promised - counts * (observed - stated)
        error = np.sqrt(len(counts) * scatter.var(axis=0, ddof=1)) / counts.sum(axis=0).clip(1)
        low, high = (each * stated / (1 - stated + each * stated) for each in (1 / 1.5, 1.5))
        beyond = (observed < low) | (observed > high)
        return not (beyond & (np.abs(observed - stated) > 2.5 * error)).any()

"""Simulated fields, surveyed twice, whose true values and changes are known.

Their shapes, ranges and shares are drawn anew for each field, and are not those that are fitted.
"""

import numpy as np
from scipy.linalg import cholesky
from scipy.spatial.distance import cdist

from soilkrige.core import Samples
from support.calibration import square

STEPS = (np.arange(24) + 0.5) * 1000 / 24
NODES = np.column_stack([axis.ravel() for axis in np.meshgrid(STEPS, STEPS)])
CENTRES = np.array([(x, y) for x in (250, 750) for y in (250, 750)], dtype=float)
PARCELS = [square(each, 500) for each in CENTRES]
INSIDE = np.array([(np.abs(NODES - each) < 250).all(axis=1) for each in CENTRES])
YEARS = 2018, 2024
SHAPES = (
    lambda h: np.exp(-3 * h),
    lambda h: (1 - 1.5 * h + h**3 / 2) * (h < 1),
    lambda h: (1 + 4.7 * h) * np.exp(-4.7 * h),
)


class Field:
    """`old` sites, of which `new` are revisited or else replaced. `truth` is by year and node."""

    def __init__(self, seed, old=150, new=30, revisited=True, changed=True, skewed=False):
        random = np.random.default_rng(seed)
        points = np.vstack([random.uniform(0, 1000, (old + new, 2)), NODES])
        lags, count = cdist(points, points), len(points)

        def smooth(deviation):
            shape = SHAPES[random.integers(3)](lags / random.uniform(200, 600))
            factor = cholesky(shape + 1e-9 * np.eye(count), lower=True)
            return deviation * factor @ random.normal(size=count)

        lasting, shift = smooth(1.0), smooth(random.uniform(0.15, 0.5)) + random.normal(0, 0.4)
        site, noise = random.uniform(0.1, 0.4, 2)
        level = lasting + np.outer((-0.5, 0.5), shift * changed)
        scores = level + random.normal(0, site, count) + random.normal(0, noise, (2, count))
        values, means = 10 + scores, 10 + level
        if skewed:
            values, means = np.exp(0.6 * scores), np.exp(0.6 * level + 0.18 * (site**2 + noise**2))
        rows = np.arange(old), np.arange(new) + old * (not revisited)
        self.surveys = [Samples(points[each], own[each]) for each, own in zip(rows, values)]
        self.samples = Samples(points[np.hstack(rows)], np.hstack([e.values for e in self.surveys]))
        self.times, self.truth = np.repeat(YEARS, (old, new)), values[:, old + new :]
        # What the old sites hold in the new year.
        self.unvisited = values[1, :old]
        # By parcel and year.
        self.means = INSIDE @ means[:, old + new :].T / INSIDE.sum(axis=1, keepdims=True)


def covered(found, truth):
    lower, upper = found.limits(90)
    return np.mean((lower <= truth) & (truth <= upper))

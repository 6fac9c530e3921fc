"""A harvester's log over a known field, with the faults that yield editors remove."""

from __future__ import annotations

import numpy as np

from soilkrige.core import Samples
from support.calibration import unit_field

WIDTH, STEP = 8.0, 2.0
FILLING, EMPTYING = (0.3, 0.55, 0.75, 0.88), (0.5, 0.8)


def harvest(seed, passes=14, length=60, faulty=True, jitter=0.05):
    """The readings, a second apart; the true yield at each; and the fault planted in each, if any.

    One pass is half over the one before, and in three the driver brakes for five seconds.
    """
    generator = np.random.default_rng(seed)
    steps, share = np.full((passes, length), STEP), np.ones((passes, length))
    faults, across = np.full(share.shape, "", dtype=object), WIDTH * np.arange(passes)
    if faulty:
        across[5:] -= WIDTH / 2
        share[5], faults[5] = 0.5, "overlap"
        for row in (2, 8, 11):
            steps[row, 30:35], share[row, 30:35], faults[row, 30:35] = 0.4 * STEP, 1.5, "too slow"
        zeros = generator.random(share.shape) < 0.02
        share[:, :4] *= FILLING
        share[:, :-3:-1] *= EMPTYING
        faults[:, :4], faults[:, -2:] = "start of pass", "end of pass"
        share[zeros], faults[zeros] = 0, "zero or negative"
    along = steps.cumsum(axis=1)
    along[1::2] = STEP * (length + 1) - along[1::2]
    points = np.c_[along.ravel(), np.repeat(across, length)]
    truth = 8 + unit_field(generator, 300.0)[tuple((points[:, ::-1] / 2).astype(int).T)]
    values = share.ravel() * (truth + generator.normal(0, 0.3, len(truth)))
    points += generator.normal(0, jitter, points.shape)
    return Samples(points, values), truth, faults.ravel().astype(str)

"""What barriers add to kriging: a level for each side, and obstacles that get no estimates."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ..data.observations import Observations
from ..data.samples import Samples, seeded_subset
from ..inference.likelihood import Likelihood
from ..model.covariance import Covariance
from ..model.prediction import TOO_FEW_NEIGHBOURS
from ..model.terms import Term
from ..model.variogram import VariogramModel
from ..runtime import translatable
from ..space.barriers import LAND

IN_OBSTACLE = translatable(
    "{count} places have no estimate: they lie in a barrier's polygon that holds no sample."
)
_MOST_FOR_THE_LEVELS = 500
# Variances of the levels that are tried, in sills.
_LEVELS = np.r_[0, np.geomspace(0.03, 3000, 11)]


def in_obstacles(samples: Samples, points: np.ndarray) -> np.ndarray:
    if not (samples.barriers and samples.barriers.obstacles):
        return np.zeros(len(points), dtype=bool)
    return np.isnan(samples.barriers.places(points).attributes[LAND])


def blame_obstacles(events: Counter[str], samples: Samples, unserved: np.ndarray) -> None:
    """Places in an obstacle have no estimate, and no search would give them one."""
    if count := min(int(in_obstacles(samples, unserved).sum()), events[TOO_FEW_NEIGHBOURS]):
        events += Counter({IN_OBSTACLE: count, TOO_FEW_NEIGHBOURS: -count})


def variance_of_levels(scores: Observations, drift: np.ndarray, model: VariogramModel) -> float:
    """By how much the sides of the barriers differ beyond what the model explains, by REML."""
    terms = drift.shape[1]
    if not (scores.barriers and model.bounded and len(scores) > terms + 1):
        return 0.0
    chosen = seeded_subset(len(scores), _MOST_FOR_THE_LEVELS)
    scores = scores.take(chosen)
    likelihood = Likelihood(scores)
    columns = np.column_stack([drift[chosen], scores.values - (terms > 0) * scores.values.mean()])

    def deviance(variance: float) -> float:
        covariance = Covariance([Term(model, constant=variance)])
        found = likelihood.evaluate(covariance, columns, scores.noise)
        return found.deviance if found else np.inf

    deviances = np.array([deviance(share * model.sill) for share in _LEVELS])
    # The least of equals: where no barrier parts the samples, nothing tells the levels.
    return float(_LEVELS[np.argmax(deviances <= deviances.min() + 1e-4)] * model.sill)

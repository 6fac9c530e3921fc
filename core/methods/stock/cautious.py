"""REML for signals so weak, or samples so few, that the plain peak would claim too much.

The peak often lies at a variance of zero, and the means of parcels would then seem to be known
far better than they are. A gamma prior on each standard deviation (Chung and others 2013) puts it
about one standard error from zero instead, and hardly moves one that the samples fix.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ...data.observations import Observations
from ...data.samples import Samples
from ...inference.likelihood import Likelihood
from ...inference.optimum import optimum
from ...model.covariance import Covariance
from ...model.variogram import Structure, VariogramModel
from ...runtime import SILENT, Progress

# The prior median of a range, as a share of the survey's diagonal; its logarithm has a variance 1.
_USUAL_RANGE = 0.1

# From variances and ranges to a covariance.
Builder = Callable[[np.ndarray, np.ndarray], Covariance]


def exponential(nugget: float, sill: float, distance: float) -> VariogramModel:
    spatial = Structure("exponential", float(sill), float(distance))
    return VariogramModel((Structure("nugget", float(nugget)), spatial))


def fit_cautiously(
    observed: Observations,
    drift: np.ndarray,
    build: Builder,
    counts: tuple[int, int],
    progress: Progress = SILENT,
) -> list[np.ndarray]:
    """The `counts` variances and ranges that `build` takes."""
    values, size = observed.values, counts[0]
    spread, diagonal = max(values.var(), 1e-16), Samples(observed.points, values).diagonal
    units = np.repeat([spread / size, _USUAL_RANGE * diagonal or 1.0], counts)

    def penalised(vector: np.ndarray) -> tuple[Covariance, float]:
        # A variance that the samples cannot see, as a nugget in bulks, must not run away.
        variances, ranges = np.split(vector, [size])
        prior = ranges @ ranges - variances.sum() + (np.exp(variances) / size).sum() * unseen
        return build(*np.split(units * np.exp(vector), [size])), prior

    columns, unseen = np.column_stack([drift, values - values.mean()]), 4 * observed.bulked.all()
    likelihood = Likelihood(observed, exact_up_to=600, most_terms=2000)
    criterion = partial(likelihood.slopes, columns=columns, noise=observed.noise)
    bounds = [(-16, 3)] * size + [(-3, 3)] * counts[1]
    best = optimum(criterion, penalised, [np.zeros(len(units))], bounds, 0.002, progress)[0]
    return np.split(units * np.exp(best), [size])

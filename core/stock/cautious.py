"""REML for signals so weak, or samples so few, that the plain peak would claim too much.

The peak often lies at a variance of zero, and the means of parcels would then seem to be known
far better than they are. A gamma prior on each standard deviation (Chung and others 2013) puts it
about one standard error from zero instead, and hardly moves one that the samples fix.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize

from ..data.observations import Observations
from ..data.samples import Samples
from ..data.trend import Drift
from ..inference.likelihood import Likelihood
from ..model.covariance import Covariance
from ..runtime import SILENT, Progress
from ..variogram.model import Structure, VariogramModel

# The prior median of a range, as a share of the survey's diagonal; its logarithm has a variance 1.
_USUAL_RANGE = 0.1

# From variances and ranges to a covariance.
Builder = Callable[[np.ndarray, np.ndarray], Covariance]


def exponential(nugget: float, sill: float, reach: float) -> VariogramModel:
    parts = Structure("nugget", float(nugget)), Structure("exponential", float(sill), float(reach))
    return VariogramModel(parts)


def likelihood_of(observed: Observations) -> Likelihood:
    return Likelihood(observed, exact_up_to=600, most_terms=2000)


def fit_cautiously(
    samples: Samples,
    drift: np.ndarray,
    likelihood: Likelihood,
    build: Builder,
    counts: tuple[int, int],
    progress: Progress = SILENT,
) -> tuple[np.ndarray, np.ndarray]:
    """The `counts` variances and ranges that `build` takes."""
    columns = np.column_stack([drift, samples.values - samples.values.mean()])
    size, spread = counts[0], max(float(samples.values.var()), 1e-16)
    units = np.repeat([spread / size, _USUAL_RANGE * samples.diagonal or 1.0], counts)

    def deviance(vector: np.ndarray) -> float:
        progress.check()
        covariance = build(*np.split(units * np.exp(vector), [size]))
        found = likelihood.evaluate(covariance, columns, samples.errors)
        prior = vector[size:] @ vector[size:] - vector[:size].sum()
        return float(found.deviance + prior) if found else 1e12

    start, scale = np.zeros(len(units)), math.sqrt(likelihood.terms)
    first = deviance(start)
    best = minimize(
        lambda vector: (deviance(vector) - first) / scale,
        start,
        method="L-BFGS-B",
        bounds=[(-16, 3)] * size + [(-3, 3)] * counts[1],
        options={"ftol": 1e-4, "eps": 1e-5, "maxiter": 60},
    ).x
    variances, ranges = np.split(units * np.exp(best), [size])
    return variances, ranges


def cautious_variogram(
    samples: Samples, progress: Progress = SILENT, trend: int = 0
) -> VariogramModel:
    variances, ranges = fit_cautiously(
        samples,
        Drift.of(samples, trend, ()).at_samples(samples),
        likelihood_of(samples.observations),
        lambda variances, ranges: Covariance.of(exponential(*variances, *ranges)),
        (2, 1),
        progress,
    )
    return exponential(*variances, *ranges)

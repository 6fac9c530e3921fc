"""Samples on a model's scale."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from .bounds import scores_of_means
from .measurement import evened
from .observations import Observations
from .samples import Samples
from .transforms import Transform


def scores_of(
    samples: Samples, transform: Transform, even_errors: bool = False, within: Any = 0.0
) -> Samples:
    """The samples on the model's scale. See `KrigingModel` for `even_errors`.

    `within` is the variance of points about the mean of each bulked sample, on that scale.
    """
    scores, errors = scores_of_means(transform, samples.values, within), samples.errors
    if errors is not None:
        errors = transform.score_variances(samples.values, errors)
    if errors is not None and even_errors:
        errors = evened(errors, scores)
        scores = transform.without_error_bias(scores, errors)
    return samples.with_values(scores, errors)


def with_intervals(scores: Samples, samples: Samples, transform: Transform) -> Observations:
    """The observations of the `samples`, on the scale of their `scores`."""
    given = samples.observations
    if not len(given.intervals):
        return given.read_as(scores.values, scores.observations.noise)
    ends = np.array([given.low, given.high])
    finite = np.where(np.isinf(ends), samples.values, ends)
    moved = scores.values + (transform.forward(finite) - transform.forward(samples.values))
    low, high = np.where(np.isinf(ends), ends, moved)
    return replace(given, low=low, high=high, noise=scores.observations.noise)

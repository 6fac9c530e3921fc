"""Samples on a model's scale."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .bounds import scores_of_means
from .measurement import evened
from .samples import Samples
from .transforms import Transform


def scores_of(
    samples: Samples, transform: Transform, even_errors: bool = False, within: Any = 0.0
) -> Samples:
    """The samples on the model's scale. See `KrigingModel` for `even_errors`.

    `within` is the variance of points about the mean of each bulked sample, on that scale.
    """
    scores = scores_of_means(transform, samples.values, within)
    if samples.errors is None:
        return samples.with_values(scores)
    errors = transform.score_variances(samples.values, samples.errors)
    if even_errors:
        errors = evened(errors, scores)
        scores = transform.without_error_bias(scores, errors)
    return replace(samples, values=scores, errors=errors, censoring=None)

"""Samples on a model's scale."""

from __future__ import annotations

from dataclasses import replace

from .measurement import evened
from .samples import Samples
from .transforms import Transform


def scores_of(samples: Samples, transform: Transform, even_errors: bool = False) -> Samples:
    """The samples on the model's scale. See `KrigingModel` for `even_errors`."""
    scores = transform.forward(samples.values)
    if samples.errors is None:
        return samples.with_values(scores)
    errors = transform.score_variances(samples.values, samples.errors)
    if even_errors:
        errors = evened(errors, scores)
        scores = transform.without_error_bias(scores, errors)
    return replace(samples, values=scores, errors=errors, censoring=None)

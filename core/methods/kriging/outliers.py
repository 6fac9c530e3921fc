"""Outliers of the distribution, and of their neighbourhoods."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...assessment.cross_validation import leave_one_out, validate_against
from ...assessment.verdict import FEWEST_FOR_A_SCALE, outlier_limit, spatial_outliers
from ...data.samples import heavy_ties
from ...runtime import SILENT, Progress
from .kriger import Kriger
from .options import FitOptions

# Judgement: a global outlier is Tukey's "far out", in interquartile ranges beyond a quartile.
FENCE = 3.0


@dataclass(frozen=True, eq=False)
class Outliers:
    """For every site: what its neighbours predict, its standardised error, and two marks."""

    predicted: np.ndarray
    standardised: np.ndarray
    overall: np.ndarray
    spatial: np.ndarray

    @property
    def marked(self) -> np.ndarray:
        return self.overall | self.spatial


def plain(options: FitOptions) -> FitOptions:
    """One plain shape is enough to judge the transform, the trend and the outliers."""
    return replace(options, shapes="exponential", anisotropic=False)


def beyond_fences(values: np.ndarray) -> np.ndarray:
    """Where many values are tied, an outlier must lie beyond the fences of the others too."""
    marks, untied = np.ones(len(values), dtype=bool), values[~heavy_ties(values)]
    for each in (values, untied) if len(untied) >= FEWEST_FOR_A_SCALE else (values,):
        lower, upper = np.quantile(each, (0.25, 0.75))
        # Where most values are equal the quartiles give no scale.
        fence = FENCE * ((upper - lower) or 1.349 * each.std())
        marks &= (values < lower - fence) | (values > upper + fence)
    return marks


def find_outliers(kriger: Kriger, progress: Progress = SILENT) -> Outliers:
    """Outliers of the distribution on the model's scale, and of their neighbourhoods."""
    samples = kriger.samples
    validation = leave_one_out(kriger, progress, len(samples))
    predicted, standardised = np.full((2, len(samples)), np.nan)
    predicted[~samples.strays] = validation.prediction.estimate
    standardised[~samples.strays] = validation.standardised
    spatial = np.zeros(len(samples), dtype=bool)
    spatial[~samples.strays] = spatial_outliers(validation)
    if spatial.any():
        # An outlier makes its neighbours look wrong too: judge each suspect without the others.
        sound = Kriger(samples.take(~spatial), kriger.model, kriger.search)
        second = validate_against(sound, samples.take(spatial), progress.part(0))
        predicted[spatial], standardised[spatial] = second.prediction.estimate, second.standardised
        limit = 0.8 * outlier_limit(validation)
        spatial[spatial] = np.abs(np.nan_to_num(second.standardised)) > limit
    return Outliers(predicted, standardised, beyond_fences(kriger.scores.values), spatial)

"""The workbench's background steps. They touch no widget and no layer."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..core.assessment.cross_validation import Validation, validate_as_mapped
from ..core.assessment.verdict import Verdict, judge
from ..core.data.samples import Samples
from ..core.data.transforms import NO_TRANSFORM, Transform
from ..core.data.trend import Drift
from ..core.inference.experimental import ExperimentalVariogram
from ..core.inference.two_dimensional import Cloud, VariogramMap, variogram_cloud, variogram_map
from ..core.kriging.levelling import levelled
from ..core.kriging.scores import scores_of
from ..core.methods.kriging.choosing.trial import residual_variograms
from ..core.methods.kriging.fit import fit_kriging
from ..core.methods.kriging.kriger import Kriger
from ..core.methods.kriging.layout import survey_bounds
from ..core.methods.kriging.learning.drift import regrow
from ..core.methods.kriging.options import FitOptions
from ..core.model.kriging_model import KrigingModel
from ..core.model.prediction import Prediction
from ..core.runtime import Note, Progress
from ..core.space.grid import Grid
from ..core.space.polygons import convex_hull
from ..core.surveys.design.region import Region
from ..processing_provider.framework.log import with_caveats
from ..processing_provider.reading.survey import Survey
from ..processing_provider.writing.styles import stretch

_PREVIEW_CELLS_A_SIDE = 90
_MOST_LEFT_OUT = 2000


@dataclass(frozen=True, eq=False)
class Description:
    """The samples on one scale, whatever the variogram model."""

    transform: Transform
    trend: int
    of_residuals: bool
    scores: Samples
    experimental: ExperimentalVariogram
    directions: list[ExperimentalVariogram]
    surface: VariogramMap
    cloud: Cloud


@dataclass(frozen=True, eq=False)
class Preview:
    """A small map, and the range of its colours."""

    cells: np.ndarray
    span: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Evaluation:
    kriger: Kriger
    validation: Validation
    verdict: Verdict
    grid: Grid
    estimates: Preview
    errors: Preview
    notes: tuple[Note, ...]


@dataclass(frozen=True, eq=False)
class Inspection:
    place: np.ndarray
    neighbours: np.ndarray
    weights: np.ndarray
    prediction: Prediction


def scale_of(model: KrigingModel | None) -> tuple[Transform, int, float, tuple[str, ...]]:
    """What a description depends on."""
    if model is None:
        return NO_TRANSFORM, 0, 0.0, ()
    return model.transform, model.trend, model.pass_variance, model.covariates


def fit(
    survey: Survey, options: FitOptions, progress: Progress
) -> tuple[KrigingModel, tuple[Note, ...]]:
    """With the errors that 'Krige' would give it, and the reasons."""
    kriger = fit_kriging(survey.samples, options, covariates=survey.covariates, progress=progress)
    return kriger.model, kriger.notes


def describe(
    samples: Samples, model: KrigingModel | None, options: FitOptions, progress: Progress
) -> Description:
    transform, trend, pass_variance, _ = scale_of(model)
    scores, drift = scores_of(samples, transform), Drift.of(samples, trend)
    if model:
        # The variogram leaves out the offsets between passes, so the plots must too.
        scores = levelled(scores, drift.at_samples(samples), model.variogram, pass_variance)[0]
        drift = regrow(samples, model, progress.part(0)) or drift
    whole = residual_variograms(scores, drift, options, False, progress.part(0.2))[0]
    directions = residual_variograms(scores, drift, options, True, progress.part(0.5))
    residuals = replace(scores, values=drift.residuals(scores))
    surface = variogram_map(residuals, whole.lags, progress=progress.part(0.3))
    cloud = variogram_cloud(residuals, whole.lags)
    return Description(transform, trend, drift.size > 1, scores, whole, directions, surface, cloud)


def evaluate(survey: Survey, model: KrigingModel, progress: Progress) -> Evaluation:
    samples = survey.samples
    kriger = fit_kriging(samples, model, covariates=survey.covariates, progress=progress)
    validation = validate_as_mapped(kriger, None, progress.part(0.3), _MOST_LEFT_OUT)
    verdict, notes = (
        with_caveats(judge(samples, kriger.model, validation, unit=survey.unit), survey.notes),
        (*kriger.notes, *validation.notes),
    )
    return Evaluation(kriger, validation, verdict, *_previews(kriger, progress.part(0.7)), notes)


def _previews(kriger: Kriger, progress: Progress) -> tuple[Grid, Preview, Preview]:
    """Estimates and standard errors, without the extrapolation that would set their colours."""
    samples = kriger.samples
    bounds = west, south, east, north = survey_bounds(samples)
    grid = Grid.covering(bounds, max(east - west, north - south) / _PREVIEW_CELLS_A_SIDE)
    centres = grid.centres()
    found = kriger.krige(centres, progress=progress)
    distances = samples.tree.query(centres)[0]
    usual = max(np.sqrt((east - west) * (north - south) / len(samples)), 2 * grid.cell_size)
    far = distances > 1.3 * usual
    if not samples.on_one_line:
        far &= ~Region([[convex_hull(samples.points[~samples.strays])]]).contains(centres)
    estimates, errors = (
        np.where(far, np.nan, each).reshape(grid.rows, grid.columns)
        for each in (found.estimate, np.sqrt(found.variance))
    )
    near = stretch(found.estimate[distances < usual / 2])
    return grid, Preview(estimates, near), Preview(errors, stretch(errors))


def inspect(kriger: Kriger, place: np.ndarray, progress: Progress) -> Inspection:
    members, weights = kriger.weights(place)
    prediction = kriger.krige(place[None], progress=progress)
    return Inspection(place, kriger.samples.points[members], weights, prediction)

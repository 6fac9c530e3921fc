"""Conditional simulation as a predictor: its answers are statistics of the realizations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import ndtr

from ..advice.kriging import fit_kriging
from ..advice.options import FitOptions, bounded_only
from ..data.samples import Samples, as_points, heavy_ties, mean_error_variance
from ..data.transforms import NormalScore
from ..geometry.search import Search
from ..geometry.supports import POINT, Block, Support
from ..kriging.prediction import DEVIATES, Prediction
from ..kriging.predictor import Covariates, Predictor
from ..kriging.scores import ScoreKriger, scores_of
from ..prediction.kriger import Kriger
from ..risk.thresholds import check_thresholds, distinct
from ..runtime import SILENT, InputError, Note, Progress, figure, slices, tr
from ..variogram.kriging_model import KrigingModel
from ..variogram.model import VariogramModel
from .layouts import Scattered
from .simulator import Simulator, require_count


class Simulation(Predictor):
    """Every call sees the same realizations, so those of several calls may be combined."""

    def __init__(self, kriger: Kriger, simulator: Simulator, thresholds: Sequence[float]) -> None:
        self.kriger, self.simulator, self.thresholds = kriger, simulator, thresholds
        self.samples, self.model = kriger.samples, kriger.model
        self.search, self.covariates = kriger.search, kriger.covariates

    def realizations(
        self, points: Any, block_size: float | None = None, progress: Progress = SILENT
    ) -> np.ndarray:
        """Shaped (realizations, points): values, or means over squares of side `block_size`."""
        support = Block(block_size) if block_size else POINT
        return self._draw(as_points(points, 2), support, progress)[0]

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        values, events = self._draw(points, support, progress, covariates)
        count, mean = len(values), values.mean(axis=0)
        # The truth is one more draw, which falls below the k-th of n with a chance of k / (n + 1).
        levels = ((ndtr(DEVIATES) * (count + 1) - 1) / max(count - 1, 1)).clip(0, 1)
        quantiles = np.quantile(values, levels, axis=0).reshape(len(levels), len(points))
        variance = values.var(axis=0, ddof=min(count - 1, 1))
        chances = (values[:, :, None] > self.thresholds).mean(axis=0) + 0 * mean[:, None]
        summary = np.column_stack([mean, variance, *quantiles])
        return Prediction(mean, variance, events=events, summary=summary, probabilities=chances)

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        """What the realizations converge on."""
        held, simulator = self.samples.take(chosen), self.simulator
        chances = converged(simulator, self.thresholds, held, progress.part(0.5), chosen, radii)
        found = self.kriger.leave_one_out(chosen, progress.rest(), radii)
        return replace(found, probabilities=chances)

    def _draw(
        self,
        points: np.ndarray,
        support: Support,
        progress: Progress,
        known: np.ndarray | None = None,
    ) -> tuple[np.ndarray, Counter[str]]:
        values, events = np.empty((self.simulator.count, len(points))), Counter[str]()
        for batch in slices(len(points), self.simulator.places_at_once(support)):
            part = progress.part((batch.stop - batch.start) / len(points))
            own = None if known is None else known[batch]
            for run, piece, befell in self.simulator.pieces(points[batch], support, part, own):
                values[:, batch][:, run] = piece
                events += befell
        return values, events


def converged(
    simulator: Simulator,
    thresholds: Sequence[float],
    held: Samples,
    progress: Progress,
    chosen: np.ndarray | None = None,
    radii: np.ndarray | None = None,
) -> np.ndarray:
    """The probabilities that conditional realizations converge on, a column for each threshold.

    `held` are independent samples, or the `chosen` sites, each predicted without itself.
    """
    kriger, transform = simulator.kriger, simulator.model.transform
    if not (kriger and simulator.conditioning):
        return np.full((len(held), len(thresholds)), np.nan)

    def predict(each: Any, kind: type[ScoreKriger]) -> Prediction:
        if chosen is None:
            return kind.krige(each, held.points, POINT, progress, held.known)
        return kind.leave_one_out(each, chosen, progress, radii)

    found = predict(kriger, Kriger)
    if simulator.ties:
        # The scores beneath the ties are widened as the tied ones are.
        plain = predict(kriger, ScoreKriger).score_variance
        factor = np.divide(found.score_variance, plain, np.ones(len(held)), where=plain > 0)
        found = predict(simulator.conditioning.kriger, ScoreKriger).widened(factor)
    noise = 0 if held.errors is None else scores_of(held, transform).errors
    deviation, limits = np.sqrt(found.score_variance + noise + 1e-300), np.array(thresholds)
    scores = simulator.ties.scores(limits) if simulator.ties else transform.forward(limits)
    return ndtr((found.score[:, None] - scores) / deviation[:, None])


def gaussian_options(samples: Samples, options: FitOptions) -> tuple[FitOptions, list[Note]]:
    """For a model with a sill, on a scale where the field may be normal."""
    options = bounded_only(options)
    # Intervals of scores would take the place of the tied samples' measurement errors.
    settled = options.transform or options.holds_variance or mean_error_variance(samples)
    if settled or samples.supports:
        return options, []
    least, tied = float(samples.values.min()), samples.histogram[heavy_ties(samples.histogram)]
    if not len(tied):
        return options, []
    if samples.table and (tied == least).all() and options.minimum in (None, least):
        # A mean learnt from tied scores cannot fall below the tie, and comes back too high.
        text = tr("{value} is taken as the minimum, since a tenth or more of the samples have it.")
        return replace(options, minimum=least), [Note(text.format(value=figure(least)))]
    text = tr("Transform: normal score, because a tenth or more of the samples share a value.")
    return replace(options, transform=NormalScore.name), [Note(text)]


def fit_simulation(
    samples: Samples,
    thresholds: Sequence[float] = (),
    model: KrigingModel | VariogramModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
    *,
    count: int = 100,
    seed: int = 0,
) -> Simulation:
    """Its predictions sum up `count` conditional realizations, which `realizations` gives too.

    `probabilities` are those of exceeding each threshold: over a block or polygon, in its mean.
    `model` is as for `fit_kriging`, and must have a sill.
    """
    if samples.points.shape[1] != 2:
        raise InputError(tr("Simulation needs samples in a plane."), tr("Give x and y only."))
    require_count(count)
    thresholds = distinct(thresholds)
    notes = check_thresholds(thresholds, samples.substituted)
    if model is None or isinstance(model, FitOptions):
        model, reasons = gaussian_options(samples, model or FitOptions())
        notes += reasons
    kriger = fit_kriging(samples, model, search, covariates, progress.part(0.8))
    simulator = Simulator(kriger, Scattered(kriger.samples), count, seed, progress=progress.rest())
    result = Simulation(kriger, simulator, thresholds)
    result.notes = (*notes, *kriger.notes, Note(simulator.describe()))
    return result

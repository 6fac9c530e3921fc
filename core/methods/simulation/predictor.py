"""Conditional simulation as a predictor: its answers are statistics of the realizations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import ndtr

from ...assessment.cross_validation import validate_as_mapped
from ...assessment.folds import Scheme
from ...data.samples import Samples, as_points, heavy_ties, mean_error_variance
from ...data.scores import scores_of
from ...data.table import rows_in
from ...data.thresholds import check_thresholds, distinct, events_of
from ...data.transforms import NormalScore
from ...kriging.predictor import Covariates, Predictor
from ...kriging.scores import ScoreKriger
from ...model.kriging_model import KrigingModel
from ...model.prediction import DEVIATES, Prediction, concatenate
from ...model.variogram import VariogramModel
from ...runtime import SILENT, InputError, ModelError, Note, Progress, figure, slices, tr, warning
from ...space.grid import Grid
from ...space.search import Search
from ...space.supports import POINT, Block, Support
from ..kriging.choosing.scale import asked_transform
from ..kriging.fit import fit_kriging
from ..kriging.given import read_model, with_known_mean, within_bounds
from ..kriging.kriger import Kriger
from ..kriging.options import FitOptions, bounded_only
from ..risk.correlogram import require_given_sill
from ..risk.probabilities import Distributions
from ..risk.reliability import MOST_LEFT_OUT, RiskAssessment, miscalibration, reliability_of
from .layouts import Scattered
from .simulator import Simulator, require_count
from .summaries import Realizations, Summariser


class Simulation(Predictor):
    """What `fit_simulation` returns: the realizations of a `simulator`, conditioned by `kriger`.

    Its predictions sum them up, with the `probabilities` of exceeding each of `thresholds`, which
    are in the units of the field. Every call sees the same realizations, so those of several calls
    may be combined.

    >>> from soilkrige.core import Samples, fit_simulation, parse_formula
    >>> samples = Samples([(0, 0), (10, 0), (0, 10), (10, 10)], [1, 2, 3, 4])
    >>> simulation = fit_simulation(samples, [2.5], parse_formula("exponential(1, 20)"), count=5)
    >>> simulation.predict([(0, 0), (10, 10)]).probabilities[:, 0]
    array([0., 1.])
    """

    join = staticmethod(Distributions.join)

    def __init__(self, kriger: Kriger, simulator: Simulator, thresholds: Sequence[float]) -> None:
        self.kriger, self.simulator, self.thresholds = kriger, simulator, thresholds
        self.samples, self.model, self.fitted = kriger.samples, kriger.model, kriger.fitted
        self.search, self.covariates = kriger.search, kriger.covariates

    def anywhere(self, progress: Progress = SILENT) -> Simulation:
        """With other realizations of the same seed, for places that are not on its grid."""
        old, where = self.simulator, Scattered(self.samples)
        conditional = bool(old.conditioning)
        new = Simulator(
            self.kriger, where, old.count, old.seed, conditional=conditional, progress=progress
        )
        return Simulation(self.kriger, new, self.thresholds)

    def realizations(
        self, points: Any, block_size: float | None = None, progress: Progress = SILENT
    ) -> np.ndarray:
        """The simulated values in the units of the field, shaped (realizations, points).

        `points` are rows of x and y. With a `block_size` in their unit (default None) the values
        are means over squares of that side. `progress` hears of the work and may cancel it.
        """
        support = Block(block_size) if block_size else POINT
        summariser = Summariser(self.simulator, kept=self.simulator.count)
        parts = self._in_batches(summariser, as_points(points, 2), support, progress)
        return np.vstack([each.values for each in parts]).T

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        # The truth is one more draw, below the k-th of n with a probability of k / (n + 1).
        count = self.simulator.count
        levels = ((ndtr(DEVIATES) * (count + 1) - 1) / max(count - 1, 1)).clip(0, 1)
        summariser = Summariser(self.simulator, self.thresholds, levels)
        parts = self._in_batches(summariser, points, support, progress, covariates)
        summary = np.vstack([np.c_[a.score, a.score_variance, a.quantiles] for a in parts])
        found = concatenate([*parts])

        def above(thresholds: Sequence[float]) -> np.ndarray:
            """Counted in the same realizations, which are drawn again rather than kept."""
            counter = Summariser(self.simulator, thresholds)
            counted = self._in_batches(counter, points, support, SILENT, covariates)
            return np.asarray(concatenate([*counted]).probabilities)

        return Distributions(
            found.score,
            found.score_variance,
            events=found.events,
            summary=summary,
            probabilities=found.probabilities,
            above=above,
        )

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        return self._converged(self.samples.take(chosen), progress, chosen, radii)

    def assess(
        self,
        places: Any = None,
        independent: Samples | None = None,
        confidence: float = 90.0,
        progress: Progress = SILENT,
        *,
        unit: str = "",
        scheme: Scheme | None = None,
    ) -> RiskAssessment:
        """The `Assessment` of the kriging that conditions it, with the same arguments.

        It also has the `events`, and the `reliability` of the probabilities that the realizations
        converge on. Where those do not come true, the verdict says so.
        """
        found = self.kriger.assess(
            places, independent, confidence, progress.part(0.5), unit=unit, scheme=scheme
        )
        if not self.simulator.conditioning:
            text = tr("That is of the model: these realizations do not pass through the samples.")
            found = found.adding([Note(text)])
        if not (self.thresholds and self.simulator.conditioning):
            return RiskAssessment(**vars(found))
        if independent is None:
            held = validate_as_mapped(self, places, progress.rest(), MOST_LEFT_OUT)
        else:
            held = replace(found.validation, prediction=self._converged(independent, progress))
        checks = reliability_of(held, held.observed[:, None] > self.thresholds)
        events, remedy = events_of(self.model.field, self.thresholds), ""
        if not isinstance(self.model.transform, NormalScore):
            remedy = tr("The field may not be normal on the model's scale: try the normal score.")
        faults = [warning(f"{each} {remedy}".strip()) for each in miscalibration(events, checks)]
        return RiskAssessment(**vars(found), events=events, reliability=checks).adding(faults)

    def _in_batches(
        self,
        summariser: Summariser,
        points: np.ndarray,
        support: Support,
        progress: Progress,
        known: np.ndarray | None = None,
    ) -> list[Realizations]:
        runs = slices(len(points), self.simulator.places_at_once(support)) or [slice(0)]
        return [
            summariser(points[run], support, progress.part(1 / len(runs)), rows_in(known, run))
            for run in runs
        ]

    def _converged(
        self,
        held: Samples,
        progress: Progress,
        chosen: np.ndarray | None = None,
        radii: np.ndarray | None = None,
    ) -> Prediction:
        """What realizations converge on: at the `held` samples, or without each `chosen` one."""
        simulator, kriger, transform = self.simulator, self.kriger, self.model.transform

        def predict(each: Any, kind: type[ScoreKriger]) -> Prediction:
            if chosen is None:
                return kind.krige(each, held.points, POINT, progress, held.known)
            return kind.leave_one_out(each, chosen, progress, radii)

        found = latent = predict(kriger, Kriger)
        if simulator.ties and simulator.conditioning:
            # The latent scores are widened as the tied ones are.
            plain = predict(kriger, ScoreKriger).score_variance
            factor = np.divide(found.score_variance, plain, np.ones(len(held)), where=plain > 0)
            latent = predict(simulator.conditioning.kriger, ScoreKriger).widened(factor)
        noise = 0 if held.errors is None else scores_of(held, transform).errors
        deviation = np.sqrt(latent.score_variance + noise + 1e-300)
        scale = simulator.ties.scores if simulator.ties else transform.forward
        edges = scale(np.array(self.thresholds))
        return replace(
            found, probabilities=ndtr((latent.score[:, None] - edges) / deviation[:, None])
        )


class TiledSimulation(Simulation):
    """Its predictions are those of a `summariser`, for one tile of a map at a time."""

    def __init__(self, kriger: Kriger, summariser: Summariser) -> None:
        super().__init__(kriger, summariser.simulator, summariser.thresholds)
        self._summariser = summariser

    def krige_on_threads(self, *arguments: Any, **_: Any) -> Prediction:
        """Each call draws every field anew, so a tile is not split further."""
        return self._summariser(*arguments[:3])

    krige = krige_on_threads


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


def unconditional_model(options: FitOptions) -> tuple[KrigingModel, list[Note]]:
    """The given model with the transform, bounds and mean that are asked for, without samples."""
    if not options.given:
        raise ModelError(
            tr("There are no samples to fit a model to."),
            tr("Give samples, a model file or a formula."),
        )
    model, notes = read_model(options)
    transform = model.transform
    if options.transform not in (None, transform.name):
        if options.file or options.transform == NormalScore.name:
            raise ModelError(
                tr("That transform needs samples, or a model file that was made with it."),
                tr("Set the transform to automatic, or give the samples."),
            )
        transform = asked_transform(options, np.ones(1))
    model = replace(
        model,
        transform=within_bounds(transform, None, options),
        trend=options.trend or model.trend,
        covariates=options.covariates or model.covariates,
    )
    return with_known_mean(model, options.mean), notes


def count_notes(count: int, thresholds: Sequence[float]) -> list[Note]:
    text = tr("Probabilities and areas from under 50 realizations are rough.")
    return [warning(text)] if thresholds and count < 50 else []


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
    conditional: bool = True,
    grid: Grid | None = None,
) -> Simulation:
    """Gaussian simulation: kriging, plus its own error on fields drawn by spectral turning bands.

    samples: in a plane, with whatever `fit_kriging` takes.
    thresholds: in the units of the field; one that is equalled is not exceeded. Default: none.
    model: as for `fit_kriging`, with a sill; by default fitted.
    search: the neighbours that condition each place; by default chosen.
    covariates: a function from rows of x and y to the samples' covariates there; default None.
    progress: hears of the work, and may cancel it.
    count: the number of realizations; default 100.
    seed: the same one gives the same realizations; default 0.
    conditional: whether they pass through the samples; default True. If not, those supply only
        the model and the mean.
    grid: a `Grid` whose cell centres are the places that will mostly be asked for, which is many
        times as fast there; by default none.

    Returns a `Predictor` whose predictions sum up the realizations, which `realizations` gives.
    `probabilities` are those of exceeding each threshold: over a block or polygon, in its mean.

    >>> samples = Samples([(0, 0), (10, 0), (0, 10), (10, 10)], [1, 2, 3, 4])
    >>> simulation = fit_simulation(samples, model=parse_formula("exponential(1, 20)"), count=3)
    >>> simulation.realizations([(10, 0)]).round(2).tolist()
    [[2.0], [2.0], [2.0]]
    """
    if samples.points.shape[1] != 2:
        raise InputError(tr("Simulation needs samples in a plane."), tr("Give x and y only."))
    require_count(count)
    thresholds, options = distinct(thresholds), FitOptions.of(model)
    require_given_sill(options)
    notes = check_thresholds(thresholds, samples)
    options, reasons = (options, []) if options.given else gaussian_options(samples, options)
    kriger = fit_kriging(samples, options, search, covariates, progress.part(0.8))
    where = grid or Scattered(kriger.samples)
    simulator = Simulator(
        kriger, where, count, seed, conditional=conditional, progress=progress.rest()
    )
    result = Simulation(kriger, simulator, thresholds)
    notes += count_notes(count, thresholds)
    result.notes = (*notes, *reasons, *kriger.notes, Note(simulator.describe()))
    return result

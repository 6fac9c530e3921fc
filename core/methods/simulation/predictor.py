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
from ...data.thresholds import check_thresholds, distinct, events_of, exceeding
from ...data.transforms import NormalScore
from ...kriging.predictor import Covariates, Predictor
from ...kriging.scores import ScoreKriger
from ...model.kriging_model import KrigingModel
from ...model.prediction import DEVIATES, Prediction, concatenate
from ...model.variogram import VariogramModel
from ...runtime import SILENT, InputError, ModelError, Note, Progress, figure, slices, tr, warning
from ...space.grid import Grid, bounds_around
from ...space.polygons import Polygon, as_polygons
from ...space.search import Search
from ...space.supports import POINT, Area, Block, Support
from ..depth.automatic import fit_depth
from ..depth.horizons import Horizons
from ..depth.intervals import as_intervals, intervals_between
from ..depth.layers import overlaps
from ..depth.model import DepthModel
from ..kriging.choosing.scale import asked_transform
from ..kriging.fit import fit_kriging
from ..kriging.given import read_model, with_known_mean, within_bounds
from ..kriging.kriger import Kriger
from ..kriging.options import FitOptions, bounded_only
from ..risk.correlogram import require_given_sill
from ..risk.probabilities import Probabilities
from ..risk.reliability import (
    MOST_LEFT_OUT,
    Reliability,
    RiskAssessment,
    miscalibration,
    reliability_of,
)
from .depth import DepthSimulator
from .layouts import Scattered
from .simulator import Simulator, require_count
from .slices import usual_depths
from .summaries import Areas, Realizations, Summariser, levels_for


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

    join = staticmethod(Probabilities.join)

    def __init__(self, kriger: Any, simulator: Simulator, thresholds: Sequence[float]) -> None:
        self.kriger, self.simulator, self.thresholds = kriger, simulator, thresholds
        self.samples, self.model, self.fitted = kriger.samples, kriger.model, kriger.fitted
        self.search, self.covariates, self.layers = kriger.search, kriger.covariates, kriger.layers

    def area(self, polygons: Sequence[Polygon]) -> Area:
        return self.kriger.area(polygons)

    def to_json(self) -> str:
        return self.kriger.to_json()

    def anywhere(self, progress: Progress = SILENT) -> Simulation:
        """With other realizations of the same seed, for places that are not on its grid."""
        return type(self)(self.kriger, self._on(Scattered(self.samples), progress), self.thresholds)

    def _on(self, where: Grid | Scattered, progress: Progress) -> Simulator:
        old = self.simulator
        return type(old)(
            self.kriger, where, old.count, old.seed, conditional=old.conditional, progress=progress
        )

    def realizations(
        self, points: Any, block_size: float | None = None, progress: Progress = SILENT
    ) -> np.ndarray:
        """The simulated values in the units of the field, shaped (realizations, points).

        In depth each point has a column for each interval. `points` are rows of x and y. With a
        `block_size` in their unit (default None) the values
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
        levels = levels_for(ndtr(DEVIATES), self.simulator.count)
        summariser = Summariser(self.simulator, self.thresholds, levels)
        parts = self._in_batches(summariser, points, support, progress, covariates)
        summary = np.vstack([np.c_[a.score, a.score_variance, a.quantiles] for a in parts])
        found = concatenate([*parts])

        def above(thresholds: Sequence[float]) -> np.ndarray:
            """Counted in the same realizations, which are drawn again rather than kept."""
            counter = Summariser(self.simulator, thresholds)
            counted = self._in_batches(counter, points, support, SILENT, covariates)
            return np.asarray(concatenate([*counted]).probabilities)

        return Probabilities(
            found.score,
            found.score_variance,
            events=found.events,
            summary=summary,
            probabilities=np.asarray(found.probabilities),
            variances=found.score_variance[:, None],
            inverse=replace(found, summary=summary).quantile,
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
        if isinstance(self.model.transform, NormalScore):
            return self._judged(found, checks)
        remedy = tr("The field may not be normal on the model's scale: try the normal score.")
        return self._judged(found, checks, remedy)

    def _judged(
        self, found: Any, checks: Sequence[Reliability], remedy: str = ""
    ) -> RiskAssessment:
        events = events_of(self.model.field, self.thresholds)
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


class DepthSimulation(Simulation):
    """What `fit_simulation` returns for `Horizons`. Its layers are the `kriger`'s intervals."""

    def volumes(
        self, areas: Sequence[Any], cell_size: float | None = None, progress: Progress = SILENT
    ) -> np.ndarray:
        """The cubic metres above each threshold under each of `areas`, over all the intervals.

        They are shaped (areas, thresholds, realizations). Areas are as for `predict_polygons`, and
        are counted in cells of `cell_size`: by default a hundredth of their extent. Distances are
        taken as metres unless the model has a unit. `progress` hears of the work and may cancel it.
        """
        zones = [as_polygons(each) for each in areas]
        bounds = bounds_around(np.vstack([polygon[0] for zone in zones for polygon in zone]))
        grid = Grid.covering(bounds, cell_size or max(np.subtract(bounds[2:], bounds[:2])) / 100)
        with self._on(grid, progress.part(0.1)) as simulator:
            found = Areas(grid, zones, len(self.thresholds), simulator.count, simulator.slices)
            summariser = Summariser(simulator, self.thresholds, areas=found)
            for tile in progress.rest().each(list(grid.tiles(simulator.tile_size()))):
                summariser(grid.centres(tile), POINT, progress.part(0))
        return found.volumes(self.model.metres_per_unit or 1.0)[:-1].sum(axis=3)

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        return self._with_probabilities(self.kriger.leave_one_out(chosen, progress, radii))

    def assess(self, *arguments: Any, **named: Any) -> RiskAssessment:
        """As `Simulation.assess`, by whole profiles."""
        found = self.kriger.assess(*arguments, **named)
        held = found.validation
        held = replace(held, prediction=self._with_probabilities(held.prediction))
        if not self.thresholds:
            return RiskAssessment(**vars(found))
        # The horizons of a profile err together.
        worth = min(held.independent_count / len(held.samples), 1)
        checks = reliability_of(held, exceeding(held.samples, self.thresholds))
        return self._judged(found, [replace(each, worth=worth) for each in checks])

    def _with_probabilities(self, found: Prediction) -> Prediction:
        if not self.thresholds:
            return found
        return replace(found, probabilities=found.exceedance(self.thresholds))


class TiledSimulation(Simulation):
    """Its predictions are those of a `summariser`, for one tile of a map at a time."""

    def __init__(self, kriger: Any, summariser: Summariser) -> None:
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
    samples: Samples | Horizons,
    thresholds: Sequence[float] = (),
    model: KrigingModel | VariogramModel | DepthModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
    *,
    count: int = 100,
    seed: int = 0,
    conditional: bool = True,
    grid: Grid | None = None,
    intervals: Any = None,
) -> Simulation:
    """Gaussian simulation: kriging, plus its own error on fields drawn by spectral turning bands.

    samples: in a plane, with whatever `fit_kriging` takes; or `Horizons`, as for `fit_depth`.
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
    intervals: for horizons, rows of a top and a bottom in cm that do not overlap; by default those
        that were sampled, down to the deepest.

    Returns a `Predictor` whose predictions sum up the realizations, which `realizations` gives.
    `probabilities` are those of exceeding each threshold: over a block or polygon, in its mean.
    For horizons it has a layer for each interval, and gives `volumes`.

    >>> samples = Samples([(0, 0), (10, 0), (0, 10), (10, 10)], [1, 2, 3, 4])
    >>> simulation = fit_simulation(samples, model=parse_formula("exponential(1, 20)"), count=3)
    >>> simulation.realizations([(10, 0)]).round(2).tolist()
    [[2.0], [2.0], [2.0]]
    """
    if samples.points.shape[1] != 2:
        raise InputError(tr("Simulation needs samples in a plane."), tr("Give x and y only."))
    require_count(count)
    thresholds, options = distinct(thresholds), FitOptions.of(model)
    notes = check_thresholds(thresholds, samples.rows if isinstance(samples, Horizons) else samples)
    notes += count_notes(count, thresholds)
    kriger: Any
    kinds: tuple[type[Simulator], type[Simulation]] = Simulator, Simulation
    if isinstance(samples, Horizons):
        intervals, kinds = (
            _intervals(samples, intervals, conditional),
            (DepthSimulator, DepthSimulation),
        )
        kriger = fit_depth(samples, options, search, progress.part(0.8), covariates, intervals)
    elif intervals is not None:
        raise InputError(tr("Depth intervals need horizons."), tr("Give each sample's depths."))
    else:
        require_given_sill(options)
        options, reasons = (options, []) if options.given else gaussian_options(samples, options)
        kriger = fit_kriging(samples, options, search, covariates, progress.part(0.8))
        notes += reasons
    where = grid or Scattered(kriger.samples)
    simulator = kinds[0](
        kriger, where, count, seed, conditional=conditional, progress=progress.rest()
    )
    result = kinds[1](kriger, simulator, thresholds)
    result.notes = (*notes, *kriger.notes, Note(simulator.describe()))
    return result


def _intervals(horizons: Horizons, asked: Any, conditional: bool) -> np.ndarray:
    if not conditional:
        raise InputError(
            tr("Realizations in depth always pass through the horizons."),
            tr("For unconditional fields, choose one depth."),
        )
    if asked is None:
        return intervals_between(usual_depths(horizons).tolist(), horizons.deepest)[0]
    intervals = as_intervals(asked)
    if np.triu(overlaps(intervals, intervals), 1).any():
        raise InputError(
            tr("The depth intervals overlap, so their soil would count twice."),
            tr("Give intervals that follow one another."),
        )
    return intervals

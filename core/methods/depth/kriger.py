"""A property at every depth: a predictor whose layers are any intervals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr

from ...assessment.assessment import Assessment
from ...assessment.folds import Scheme
from ...data.samples import Samples, as_points
from ...data.transforms import NO_TRANSFORM, NORMAL_NODES, NORMAL_WEIGHTS
from ...kriging.predictor import Predictor
from ...model.kriging_model import KrigingModel
from ...model.prediction import Prediction, by_place, concatenate
from ...model.variogram import Structure, VariogramModel
from ...runtime import SILENT, Note, Progress
from ...space.polygons import Polygon
from ...space.supports import POINT, Area, Support
from ..kriging.means import holding_estimates, with_mean_of
from .curves import CurveKriger, mean_of_nodes
from .horizons import Horizons
from .intervals import layers_of
from .layers import Scores, overlaps
from .model import DepthModel
from .validation import assess_in_depth


class DepthPredictor(Predictor):
    """Its layers are `intervals`: rows of a top and a bottom, in cm.

    Every profile informs each of them, whether it reaches so deep or not. An estimate at a point is
    of a sample bulked over the interval; the mean over a block or polygon has no nugget. `samples`
    are the means over the first interval of the profiles that reach it.
    """

    model: DepthModel  # type: ignore[assignment]

    def __init__(
        self, curves: CurveKriger, model: DepthModel, intervals: Any, notes: Sequence[Note] = ()
    ) -> None:
        self.curves, self.model, self.notes = curves, model, tuple(notes)
        self.horizons, self.search = curves.horizons, curves.search
        self.depths = curves.layers(intervals)
        self.intervals, self.layers = self.depths.intervals, layers_of(self.depths.intervals)

    def over(self, intervals: Any) -> DepthPredictor:
        """The predictor of other intervals, without a new fit."""
        return DepthPredictor(self.curves, self.model, intervals, self.notes)

    def interval(self, top: float, bottom: float) -> DepthPredictor:
        """The predictor of the mean from `top` to `bottom`, in cm."""
        return self.over([(top, bottom)])

    @property
    def detail(self) -> float:
        return self.curves.effects.detail

    def area(self, polygons: Sequence[Polygon]) -> Area:
        return Area(polygons, self.curves.shapes, self.detail)

    @cached_property
    def samples(self) -> Samples:  # type: ignore[override]
        horizons, interval = self.horizons, self.intervals[:1]
        # Where next to no profile was sampled, the nearest horizons stand in.
        distances = np.abs(horizons.intervals.mean(axis=1) - interval.mean())
        lengths = overlaps(interval, horizons.intervals)[0] + 1e-12 / (1 + distances) ** 4
        reached, sums = (np.bincount(horizons.profiles, lengths * e) for e in (1, horizons.values))
        kept = reached + 1e-9 >= min(0.8 * np.ptp(interval), np.sort(reached)[-3])
        return horizons.sites.take(kept).with_values(sums[kept] / reached[kept])

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        curves, bent = self.curves, self.model.transform != NO_TRANSFORM
        if support.is_point or not len(points):
            rows, found = zip(*curves.at_points(points, self.depths, progress, covariates, bent))
            return in_order(concatenate([*map(self._read, found)]), rows, len(self.layers))
        arguments = points, self.depths, support, progress, covariates
        if not bent:
            return self._read(curves.over_areas(*arguments))
        runs = curves.with_nodes(*arguments, self.detail)
        return concatenate([self._means(*each) for each in runs])

    def leave_out(
        self,
        profiles: np.ndarray,
        intervals: Any = None,
        progress: Progress = SILENT,
        radii: np.ndarray | None = None,
    ) -> Prediction:
        """Predict whole profiles from the others, but for those nearer than their one of `radii`.

        There is a row for each of a profile's `intervals`, or else of its horizons, in turn.
        """
        layers = None if intervals is None else self.curves.layers(intervals)
        found = self.curves.left_out(profiles, layers, progress, radii)
        return concatenate([*map(self._read, found)])

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        profiles = self.horizons.sites.tree.query(self.samples.points[chosen])[1]
        return self.leave_out(profiles, self.intervals[:1], progress, radii)

    def assess(
        self,
        places: Any = None,
        independent: Any = None,
        confidence: float = 90.0,
        progress: Progress = SILENT,
        *,
        unit: str = "",
        scheme: Scheme | None = None,
    ) -> Assessment:
        """As `Predictor.assess`, by whole profiles. `independent` are `Horizons`."""
        if scheme:
            self.refitted(self.samples)
        places = None if places is None else as_points(places)
        return assess_in_depth(self, places, independent, confidence, progress, unit)

    def imputed(self) -> Horizons:
        """The horizons, with each limit's conditional mean for it and that error's variance."""
        horizons, limits = self.horizons, self.curves.system.limits
        if not limits:
            return horizons
        values, rows = horizons.values.copy(), limits.rows
        errors = 0 * values + (0 if horizons.errors is None else horizons.errors)
        draws = self.model.transform.inverse(
            limits.within(slice(None), ndtr(NORMAL_NODES)[:, None])
        )
        values[rows] = NORMAL_WEIGHTS @ draws
        errors[rows] = NORMAL_WEIGHTS @ (draws - values[rows]) ** 2
        return replace(horizons, values=values, errors=errors, censoring=None)

    def mean(self, intervals: Any) -> Prediction:
        """For each interval, what is known of a profile far from all others."""
        system = self.curves.system
        means, errors = system.profiles[:, 2:] @ system.curves[:, :, 0], system.curves[0, :, 1:]
        covariance = system.matrices.sum(axis=0) + errors @ errors.T + np.cov(means.T, ddof=0)
        layers = self.curves.layers(intervals)
        return self._read(self.curves.scores_of(layers, means.mean(axis=0), covariance))

    def variogram(self, top: float, bottom: float) -> VariogramModel:
        """That of one interval, on the model's scale."""
        sills = self.curves.sills(self.curves.layers(np.array([(top, bottom)])).weights)[:, 0]
        return VariogramModel(tuple(map(Structure.scaled, self.curves.shapes.structures, sills)))

    @property
    def flat_model(self) -> KrigingModel:
        """The model as it holds for the first interval."""
        return KrigingModel(self.variogram(*self.intervals[0]), self.model.transform)

    def _read(self, scores: Scores) -> Prediction:
        return scores.prediction(
            self.model.transform, self.horizons.values, self.curves.system.average, self.curves.kept
        )

    def _means(
        self, whole: Scores, inside: Scores, nodes: tuple[np.ndarray, np.ndarray]
    ) -> Prediction:
        areas, points = (self._read(each).by_layer(len(self.layers)) for each in (whole, inside))
        means = []
        for area, parts, nugget in zip(areas, points, self.curves.sills(self.depths.weights)[0]):
            score = mean_of_nodes(parts.score[:, None], nodes[1])[:, 0]
            found = with_mean_of(replace(area, score=score), parts, *nodes, nugget)
            means.append(replace(found, summary=holding_estimates(found.summarised())))
        return by_place(means)


class DepthKriger(DepthPredictor):
    """What `fit_depth` returns. Given `intervals`, it answers with a prediction for each."""

    def predict(  # type: ignore[override]
        self,
        points: Any,
        intervals: Any = None,
        block_size: float | None = None,
        progress: Progress = SILENT,
        covariates: Any = None,
    ) -> Any:
        """As `Predictor.predict`; with `intervals` in cm, a list with a prediction for each."""
        return self._answer(Predictor.predict, intervals, points, block_size, progress, covariates)

    def predict_polygons(  # type: ignore[override]
        self,
        areas: Sequence[Sequence[Polygon]],
        intervals: Any = None,
        progress: Progress = SILENT,
        covariates: Any = None,
    ) -> Any:
        """As `Predictor.predict_polygons`; with `intervals` in cm, a prediction for each."""
        return self._answer(Predictor.predict_polygons, intervals, areas, progress, covariates)

    def _answer(self, method: Any, intervals: Any, *arguments: Any) -> Any:
        if intervals is None:
            return method(self, *arguments)
        return method(self.over(intervals), *arguments).by_layer(len(intervals))


def in_order(found: Any, rows: Sequence[np.ndarray], layers: int) -> Any:
    """A prediction that was joined from parts, in the order of the `rows` of those."""
    if len(rows) == 1:
        return found
    return found.take((np.argsort(np.concatenate(rows))[:, None] * layers + range(layers)).ravel())

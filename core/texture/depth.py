"""Texture at every depth, from a model in three dimensions of each of its two log-ratios."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..advice.options import FitOptions
from ..data.transforms import NO_TRANSFORM
from ..depth.automatic import fit_depth
from ..depth.curves import mean_of_nodes
from ..depth.horizons import Horizons
from ..depth.kriger import DepthPredictor, in_order
from ..depth.layers import Scores
from ..depth.model import DepthModel
from ..depth.validation import ProfileValidation, leave_profiles_out, validate_against_profiles
from ..geometry.search import Search
from ..geometry.supports import POINT, Support
from ..kriging.prediction import Prediction
from ..kriging.predictor import Covariates
from ..runtime import SILENT, Progress
from .classes import texture_system
from .closure import closed
from .kriger import TextureCheck, TextureKriger, check_of, notes_by_ratio
from .model import TextureModel
from .prediction import TexturePrediction, joined, moments_of, rough_fractions
from .ratios import choose_ratios


class DepthTextureKriger(TextureKriger):
    """Its layers are depth intervals, and its `parts` the ratios in depth.

    Fractions are found knot by knot down a profile, and only then averaged.
    """

    parts: Sequence[DepthPredictor]

    def krige(  # type: ignore[override]
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> TexturePrediction:
        layers, shares = self.parts[0].depths, (progress.part(0), progress)
        curves = [(each.curves, share) for each, share in zip(self.parts, shares)]
        if support.is_point or not len(points):
            runs = (e.at_points(points, layers, share, covariates, True) for e, share in curves)
            rows, found = [], []
            for (own, first), (_, second) in zip(*runs):
                rows.append(own)
                found.append(self._averaged((first, second), (first, second), np.ones(1)))
            return in_order(joined(found), rows, len(self.layers))
        areas = (
            e.with_nodes(points, layers, support, s, covariates, self.detail) for e, s in curves
        )
        pairs = (zip(*each) for each in zip(*areas))
        return joined([self._averaged(whole, inside, own[0][1]) for whole, inside, own in pairs])

    def _averaged(
        self, wholes: Sequence[Scores], nodes: Sequence[Scores], weights: np.ndarray
    ) -> TexturePrediction:
        """From both ratios' scores of some supports, and of their nodes with these weights."""
        ratios, layers, values = (
            self.ratios,
            wholes[0].layers,
            [e.horizons.values for e in self.parts],
        )
        scores = [each.prediction(NO_TRANSFORM, own) for each, own in zip(wholes, values)]
        knots = [Prediction(each.curves.ravel(), each.curve_variances.ravel()) for each in nodes]
        found, size = TexturePrediction.of(knots, ratios, self.system), len(layers.knots)
        moments = moments_of(
            rough_fractions(found.centre, found.loadings, ratios.shift), ratios.shift
        )
        curves = mean_of_nodes(moments.reshape(-1, size * 12), weights).reshape(-1, size, 12)
        observed = moments_of(ratios.inverse(np.transpose(values)[layers.exact]), ratios.shift)
        means = layers.means(curves.transpose(0, 2, 1), observed.T, np.ones(size))
        whole = TexturePrediction.of(scores, ratios, self.system)
        return whole.averaging(means.transpose(0, 2, 1).reshape(-1, 12))

    def validate(
        self, places: np.ndarray | None = None, progress: Progress = SILENT
    ) -> TextureCheck:
        """Predict the horizons of each profile without it."""
        return self._check([leave_profiles_out(k, places, progress.part(0.5)) for k in self.parts])

    def validate_against(
        self, independent: Any, fractions: np.ndarray, progress: Progress = SILENT
    ) -> TextureCheck:
        """Predict other `Horizons`, which have these closed fractions."""
        parts = [
            validate_against_profiles(each, replace(independent, values=own), progress.part(0.5))
            for each, own in zip(self.parts, self.ratios.forward(fractions).T)
        ]
        return self._check(parts)

    def _check(self, parts: list[ProfileValidation]) -> TextureCheck:
        usual = self.ratios.inverse(np.column_stack([each.usual for each in parts]))
        return replace(check_of(parts, self.ratios, self.system), usual=usual)


def fit_depth_texture(
    points: Any,
    top: Any,
    bottom: Any,
    sand: Any = None,
    silt: Any = None,
    clay: Any = None,
    intervals: Any = None,
    system: str = "usda",
    model: TextureModel | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
) -> DepthTextureKriger:
    """Like `fit_texture`, with a row for each horizon. By default the `intervals` are standard."""
    fractions, notes = closed(sand, silt, clay)
    usable = np.isfinite(fractions[:, 0])
    horizons = Horizons(points, top, bottom, np.nan_to_num(fractions[:, 0])).take(usable)
    found = krige_depth_texture(
        horizons, fractions[usable], intervals, system, model, search, covariates, progress
    )
    found.notes = (*notes, *found.notes)
    return found


def krige_depth_texture(
    horizons: Horizons,
    fractions: np.ndarray,
    intervals: Any,
    system: str,
    model: TextureModel | str | Path | None,
    search: Search | None,
    covariates: Covariates | None,
    progress: Progress,
) -> DepthTextureKriger:
    """`fractions` are closed, and stand in for the values of the horizons."""
    classes = texture_system(system)
    if isinstance(model, (str, Path)):
        model = TextureModel.load(model)
    models: list[DepthModel | FitOptions]
    if model:
        ratios, models = model.ratios, [*model.of_kind(DepthModel)]
    else:
        points = horizons.sites.points
        ratios = choose_ratios([(points[own], each) for own, each in horizons.thirds(fractions)])
        models = [FitOptions(transform="none")] * 2
    krigers = tuple(
        fit_depth(
            replace(horizons, values=scores),
            each,
            search,
            progress.part(0.5),
            covariates,
            intervals,
        )
        for scores, each in zip(ratios.forward(fractions).T, models)
    )
    notes = ratios.describe(), *notes_by_ratio([each.notes for each in krigers])
    return DepthTextureKriger(krigers, ratios, classes, notes)

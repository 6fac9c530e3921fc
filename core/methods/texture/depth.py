"""Texture at every depth, from a model in three dimensions of each of its two log-ratios."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...data.transforms import NO_TRANSFORM
from ...model.prediction import Prediction
from ...runtime import SILENT, Progress, slices
from ...space.supports import POINT, Support
from ..depth.curves import mean_of_nodes
from ..depth.kriger import DepthPredictor, in_order
from ..depth.layers import Scores
from .kriger import TextureKriger
from .prediction import TexturePrediction, joined, moments_of, rough_fractions

_KNOTS_AT_ONCE = 8192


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
        ratios, layers, size = self.ratios, wholes[0].layers, len(wholes[0].layers.knots)
        values, shift = np.array([each.horizons.values for each in self.parts]), ratios.shift
        observed = moments_of(ratios.inverse(values.T[layers.exact]), shift).T
        means = np.empty((len(wholes[0].curves), len(layers.intervals), len(observed)))
        for run in slices(len(means), _KNOTS_AT_ONCE // (size * len(weights))):
            rows = slice(run.start * len(weights), run.stop * len(weights))
            knots = [
                Prediction(e.curves[rows].ravel(), e.curve_variances[rows].ravel()) for e in nodes
            ]
            found = TexturePrediction.of(knots, ratios, self.system)
            curves = moments_of(rough_fractions(found.centre, found.loadings, shift), shift)
            if len(weights) > 1:
                curves = mean_of_nodes(curves.reshape(-1, size * len(observed)), weights)
            curves = curves.reshape(-1, size, len(observed)).transpose(0, 2, 1)
            means[run] = layers.means(curves, observed, np.ones(size)).transpose(0, 2, 1)
        scores = [each.prediction(NO_TRANSFORM, own) for each, own in zip(wholes, values)]
        whole = TexturePrediction.of(scores, ratios, self.system)
        return whole.averaging(means.reshape(-1, len(observed)))

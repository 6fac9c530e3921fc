"""Texture at every depth, from a model in three dimensions of each of its two log-ratios."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...data.transforms import NO_TRANSFORM
from ...model.prediction import Prediction
from ...runtime import SILENT, Progress
from ...space.supports import POINT, Support
from ..depth.curves import mean_of_nodes
from ..depth.kriger import DepthPredictor, in_order
from ..depth.layers import Scores
from .kriger import TextureKriger
from .prediction import TexturePrediction, joined, moments_of, rough_fractions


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

"""Texture from a predictor of each of its two log-ratios."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...assessment.folds import Scheme
from ...data.samples import as_points
from ...data.table import rows_in
from ...kriging.predictor import Predictor
from ...runtime import SILENT, Note, Progress, slices
from ...space.polygons import Polygon
from ...space.supports import POINT, Area, Support
from ..depth.curves import mean_of_nodes
from .assessment import TextureAssessment, assess_texture
from .classes import FRACTIONS, TextureSystem
from .model import TextureModel
from .prediction import TexturePrediction, joined, moments_of
from .ratios import Ratios

_NODES_AT_ONCE = 65_536


class TextureKriger(Predictor):
    """Its predictions are `TexturePrediction`s, with a column for each of sand, silt and clay.

    `parts` are the predictors of the two `ratios`, and `system` has the classes.
    """

    components = tuple(FRACTIONS)
    join = staticmethod(joined)  # type: ignore[assignment]
    model: TextureModel  # type: ignore[assignment]

    def __init__(
        self, parts: Sequence[Any], ratios: Ratios, system: TextureSystem, notes: Sequence[Note]
    ) -> None:
        self.parts, self.ratios, self.system, self.notes = parts, ratios, system, tuple(notes)
        self.model = TextureModel(ratios, tuple(each.model for each in parts))
        self.samples, self.search, self.layers = parts[0].samples, parts[0].search, parts[0].layers

    @property
    def fractions(self) -> np.ndarray:
        """Those at the sites."""
        return self.ratios.inverse(np.column_stack([each.samples.values for each in self.parts]))

    @property
    def detail(self) -> float:
        return float(min(each.detail for each in self.parts))

    def area(self, polygons: Sequence[Polygon]) -> Area:
        areas: list[Area] = [each.area(polygons) for each in self.parts]
        return min(areas, key=lambda each: each.node_radius)

    def krige(  # type: ignore[override]
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> TexturePrediction:
        def kriged(places: np.ndarray, kind: Support, known: Any, share: float) -> Any:
            found = [each.krige(places, kind, progress.part(share), known) for each in self.parts]
            return TexturePrediction.of(found, self.ratios, self.system)

        if support.is_point or not len(points):
            return kriged(points, support, covariates, 0.5)
        offsets, weights = support.nodes_for(min(3 * self.samples.spacing, self.detail))
        means = []
        for run in progress.each(slices(len(points), _NODES_AT_ONCE // len(weights))):
            whole = kriged(points[run], support, rows_in(covariates, run), 0)
            nodes = (points[run, None] + offsets).reshape(-1, 2)
            inside = kriged(nodes, POINT, rows_in(covariates, run, len(weights)), 0)
            # The area's own ratios are exact, where the nodes only sample them.
            gaps = whole.centre - mean_of_nodes(inside.centre, weights)
            inside = replace(inside, centre=inside.centre + gaps.repeat(len(weights), axis=0))
            moments = moments_of(inside.estimate, self.ratios.shift)
            means.append(whole.averaging(mean_of_nodes(moments, weights)))
        return joined(means)

    def leave_one_out(  # type: ignore[override]
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> TexturePrediction:
        found = [each.leave_one_out(chosen, progress.part(0.5), radii) for each in self.parts]
        return TexturePrediction.of(found, self.ratios, self.system)

    def assess(
        self,
        places: Any = None,
        independent: Any = None,
        confidence: float = 90.0,
        progress: Progress = SILENT,
        *,
        unit: str = "",
        scheme: Scheme | None = None,
    ) -> TextureAssessment:
        """As `Predictor.assess`, of the fractions and the classes.

        `independent` is a pair: `Samples` or `Horizons`, and their three fractions in %.
        """
        others = [None, None]
        if independent:
            sites, fractions = independent
            others = [replace(sites, values=each) for each in self.ratios.forward(fractions).T]
        parts = [
            each.assess(places, other, confidence, progress.part(0.5), scheme=scheme).validation
            for each, other in zip(self.parts, others)
        ]
        return assess_texture(
            self, parts, None if places is None else as_points(places), confidence
        )

"""Texture from a predictor of each of its two log-ratios."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..advice.kriging import fit_kriging
from ..advice.options import FitOptions
from ..data.samples import Samples, merge_coincident
from ..data.table import rows_in
from ..depth.curves import mean_of_nodes
from ..geometry.polygons import Polygon
from ..geometry.search import Search
from ..geometry.supports import POINT, Area, Support
from ..kriging.predictor import Covariates, Predictor
from ..runtime import SILENT, Note, Progress, slices, tr
from ..validation.cross_validation import Validation, validate_against, validate_as_mapped
from ..variogram.kriging_model import KrigingModel
from .classes import FRACTIONS, TextureSystem, texture_system
from .closure import closed
from .model import TextureModel
from .prediction import TexturePrediction, joined, moments_of
from .ratios import Ratios, choose_ratios

_NODES_AT_ONCE = 65_536
_MOST_LEFT_OUT = 10_000


@dataclass(frozen=True, eq=False)
class TextureCheck:
    """The validation of the `first` ratio, its samples' `observed` fractions, and what was
    predicted for them. Horizons also have the fractions that are `usual` at their depths.
    """

    first: Validation
    observed: np.ndarray
    prediction: TexturePrediction
    usual: np.ndarray | None = None

    def fraction(self, column: int) -> Validation:
        samples = self.first.samples.with_values(self.observed[:, column])
        own: dict[str, Any] = {} if self.usual is None else {"usual": self.usual[:, column]}
        return replace(
            self.first, samples=samples, prediction=self.prediction.fraction(column), **own
        )

    @property
    def hits(self) -> np.ndarray:
        """1 where the most probable class is the sample's own, else 0; NaN without an estimate."""
        found = self.prediction.classes
        own = self.prediction.system.classify(self.observed) + 1
        return np.where(np.isnan(found), np.nan, found == own)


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

    def validate(
        self, places: np.ndarray | None = None, progress: Progress = SILENT
    ) -> TextureCheck:
        """Cross-validate at the distances from the samples at which the `places` of a map lie."""
        parts = [
            validate_as_mapped(each, places, progress.part(0.5), _MOST_LEFT_OUT)
            for each in self.parts
        ]
        return check_of(parts, self.ratios, self.system)

    def validate_against(
        self, independent: Any, fractions: np.ndarray, progress: Progress = SILENT
    ) -> TextureCheck:
        """Predict other `Samples`, which have these closed fractions."""
        parts = [
            validate_against(each, independent.with_values(scores), progress.part(0.5))
            for each, scores in zip(self.parts, self.ratios.forward(fractions).T)
        ]
        return check_of(parts, self.ratios, self.system)


def check_of(parts: Sequence[Validation], ratios: Ratios, system: TextureSystem) -> TextureCheck:
    """From a validation of each ratio, on the same samples."""
    observed = ratios.inverse(np.column_stack([each.samples.values for each in parts]))
    found = TexturePrediction.of([each.prediction for each in parts], ratios, system)
    return TextureCheck(parts[0], observed, found)


def notes_by_ratio(parts: Sequence[Sequence[Note]]) -> list[Note]:
    """Each ratio's notes under its number, and those that they share only once."""
    shared = [note for note in parts[0] if note in parts[1]]
    return shared + [
        replace(note, text=tr("Log-ratio {number}: {note}").format(number=number, note=note.text))
        for number, notes in enumerate(parts, 1)
        for note in notes
        if note not in shared
    ]


def fit_texture(
    points: Any,
    sand: Any = None,
    silt: Any = None,
    clay: Any = None,
    system: str = "usda",
    model: TextureModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
) -> TextureKriger:
    """Two or three of the fractions, in %, g/kg or shares of 1. `model` may be a saved file.

    `system` is usda, wrb, hypres or fao.
    """
    fractions, notes = closed(sand, silt, clay)
    samples = Samples(points, np.nan_to_num(fractions[:, 0]))
    usable = np.isfinite(fractions[:, 0])
    samples = samples.take(usable)
    if covariates:
        samples = replace(samples, covariates=covariates(samples.points))
    found = krige_texture(samples, fractions[usable], system, model, search, covariates, progress)
    found.notes = (*notes, *found.notes)
    return found


def krige_texture(
    samples: Samples,
    fractions: np.ndarray,
    system: str,
    model: TextureModel | FitOptions | str | Path | None,
    search: Search | None,
    covariates: Covariates | None,
    progress: Progress,
) -> TextureKriger:
    """`fractions` are closed, and stand in for the values of the samples."""
    classes = texture_system(system)
    sites = [merge_coincident(samples.with_values(each))[0] for each in fractions.T]
    samples, fractions = sites[0], np.column_stack([each.values for each in sites])
    if isinstance(model, (str, Path)):
        model = TextureModel.load(model)
    models: list[KrigingModel | FitOptions]
    if isinstance(model, TextureModel):
        ratios, models = model.ratios, [*model.of_kind(KrigingModel)]
    else:
        ratios = choose_ratios([(samples.points, fractions)])
        models = [replace(model or FitOptions(), transform="none")] * 2
    parts = tuple(
        fit_kriging(samples.with_values(scores), each, search, covariates, progress.part(0.5))
        for scores, each in zip(ratios.forward(fractions).T, models)
    )
    notes = ratios.describe(), *notes_by_ratio([each.notes for each in parts])
    return TextureKriger(parts, ratios, classes, notes)

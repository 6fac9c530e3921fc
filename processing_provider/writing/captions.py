"""What a printed map needs beside its cells. It travels in the layer's style."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np
from qgis.core import QgsPointXY, QgsRasterLayer

from ...core.assessment.verdict import Verdict
from ...core.data.samples import seeded_subset
from ...core.runtime import InputError, tr
from .styling import Style

_CAPTION, _CELLS = "soilkrige/caption", "soilkrige/cells"
_MOST_PLACES = 2000


@dataclass(frozen=True)
class Caption:
    """Of a map of estimates. `errors` is the raster of its standard errors or, if `squared`, of
    its variances: an output's name at first, and once it is published its source.
    """

    title: str
    unit: str
    errors: str
    squared: bool
    # The range of the errors' raster that its colours span.
    span: Sequence[float]
    sample_count: int
    places: Sequence[Sequence[float]]
    level: str = ""
    headline: str = ""
    remarks: Sequence[str] = ()
    # Named polygons, as well-known text.
    outlines: dict[str, str] = field(default_factory=dict)
    # The output, and later the source, of the map that this is a part of; and its count of parts.
    whole: str = ""
    parts: int = 0

    @classmethod
    def of(
        cls, title: str, unit: str, errors: str, squared: bool, span: Any, points: np.ndarray
    ) -> Caption:
        places = points[seeded_subset(len(points), _MOST_PLACES)].tolist()
        places = [[float(f"{each:.10g}") for each in place] for place in places]
        return cls(title, unit, errors, squared, list(map(float, span)), len(points), places)

    def judged(self, verdict: Verdict | None) -> Caption:
        """A verdict that it has already stays."""
        if verdict is None or self.headline:
            return self
        remarks = [verdict.summary, *(note.text for note in verdict.warnings)]
        return replace(self, level=verdict.level, headline=verdict.headline, remarks=remarks)


def captioned(style: Style, caption: Caption, source: str) -> Style:
    """For the layer at `source`. The files that lie beside it may be moved with it."""

    def apply(layer: Any) -> None:
        near = {"errors": _near(caption.errors, source), "whole": _near(caption.whole, source)}
        layer.setCustomProperty(_CAPTION, json.dumps({**vars(caption), **near}))
        layer.setCustomProperty(_CELLS, _some_cells(layer, caption.places))
        style(layer)

    return apply


def has_caption(layer: Any) -> bool:
    return layer is not None and layer.isValid() and bool(layer.customProperty(_CAPTION))


def caption_of(layer: Any) -> Caption:
    """The file's own style goes first, since a later run may have replaced the file."""
    source, options = layer.source(), QgsRasterLayer.LayerOptions()
    options.skipCrsValidation = True
    for each in filter(has_caption, (QgsRasterLayer(source, "", "gdal", options), layer)):
        found = Caption(**json.loads(each.customProperty(_CAPTION)))
        # A style may have been pasted from another layer.
        if each.customProperty(_CELLS) == _some_cells(each, found.places):
            return replace(
                found, errors=_far(found.errors, source), whole=_far(found.whole, source)
            )
    text = tr("The verdict stored with '{layer}' is that of another map.")
    raise InputError(text.format(layer=layer.name()), tr("Run the algorithm again."))


def _folder(source: str) -> str:
    return os.path.dirname(source.removeprefix("GPKG:"))


def _near(other: str, source: str) -> str:
    return (
        other.replace(_folder(source), "<folder>", 1)
        if _folder(other) == _folder(source)
        else other
    )


def _far(other: str, source: str) -> str:
    return other.replace("<folder>", _folder(source), 1)


def _some_cells(layer: Any, places: Sequence[Sequence[float]]) -> str:
    """Enough to tell one map from another, however its file was copied."""
    box, shares = layer.extent(), (0.21, 0.47, 0.73)
    spread = [
        (box.xMinimum() + across * box.width(), box.yMinimum() + up * box.height())
        for across, up in product(shares, shares)
    ]
    provider = layer.dataProvider()
    values = [provider.sample(QgsPointXY(*each), 1)[0] for each in (*spread, *places[:12])]
    return f"{math.fsum(filter(math.isfinite, values)):.10g} {layer.width()} {layer.height()}"

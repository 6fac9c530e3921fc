"""What a printed map needs beside its cells. It travels in the layer's style."""

from __future__ import annotations

import dataclasses
import json
import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY, QgsRasterLayer

from ...core.assessment.verdict import Verdict
from ...core.data.samples import seeded_subset
from ...core.runtime import InputError, tr
from ..framework.lasting import lasting, unwatched
from .styling import Style

_CAPTION, _CELLS = "soilkrige/caption", "soilkrige/cells"
_MOST_PLACES = 2000
ESTIMATES, PROBABILITIES, AREAS, OTHER = "estimates", "probabilities", "areas", "other"
# A change is called real at the 5 % level, so its limits on a page are these.
CHANGE_CONFIDENCE = 95
# The fields that hold an output's name at first, and once it is published its source.
LINKS = "errors", "whole", "change"


@dataclass(frozen=True)
class Caption:
    """`errors` is the raster of a map's standard errors or, if `squared`, of its variances."""

    title: str = ""
    unit: str = ""
    errors: str = ""
    squared: bool = False
    # The range of the errors' raster that its colours span.
    span: Sequence[float] = (0, 1)
    sample_count: int = 0
    places: Sequence[Sequence[float]] = ()
    level: str = ""
    headline: str = ""
    remarks: Sequence[str] = ()
    # Named polygons, as well-known text; whether the map ends at them; and whether they were given.
    outlines: dict[str, str] = dataclasses.field(default_factory=dict)
    clipped: bool = False
    surveyed: bool = True
    # The map that this is a part of, and its count of parts.
    whole: str = ""
    parts: int = 0
    kind: str = ESTIMATES
    # The variogram and the transform, as in a model file.
    model: str = ""
    client: str = ""
    date: str = ""
    depth: str = ""
    # The page's `Scale`, which holds while the layer's colours span `stretch`, as we left them.
    scale: dict[str, Any] = dataclasses.field(default_factory=dict)
    stretch: Sequence[float] = ()
    # Whether the cells may be interpolated; and, of polygons, the field that is shown.
    smooth: bool = True
    field: str = ""
    # By the names of the outlines: the verdict; for each band, the mean and its limits; and under
    # the titles of further columns, a text for each band. A `table` replaces all these on the page.
    levels: dict[str, str] = dataclasses.field(default_factory=dict)
    means: dict[str, Sequence[Sequence[float]]] = dataclasses.field(default_factory=dict)
    confidence: float = 90.0
    columns: dict[str, dict[str, Sequence[str]]] = dataclasses.field(default_factory=dict)
    table: Sequence[Sequence[str]] = ()
    # If the bands are times: the raster of the change, and each outline's change with its limits.
    change: str = ""
    largest_change: float = 0.0
    # The times at which an outline has no samples of its own.
    unsampled: dict[str, Sequence[str]] = dataclasses.field(default_factory=dict)
    changes: dict[str, Sequence[float]] = dataclasses.field(default_factory=dict)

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
        near = {link: _near(getattr(caption, link), source) for link in LINKS}
        layer.setCustomProperty(_CAPTION, json.dumps({**vars(caption), **near}))
        layer.setCustomProperty(_CELLS, _fingerprint(layer, caption))
        style(layer)

    return apply


def has_caption(layer: Any) -> bool:
    return layer is not None and layer.isValid() and bool(layer.customProperty(_CAPTION))


def caption_of(layer: Any) -> Caption:
    """The file's own style goes first, since a later run may have replaced the file."""
    source = layer.source()
    file = _opened(source) if isinstance(layer, QgsRasterLayer) else None
    for each in filter(has_caption, (file, layer)):
        found = Caption(**json.loads(each.customProperty(_CAPTION)))
        # A style may have been pasted from another layer.
        if each.customProperty(_CELLS) == _fingerprint(each, found):
            far: dict[str, Any] = {link: _far(getattr(found, link), source) for link in LINKS}
            return replace(found, **far)
        if found.kind == AREAS:
            text = tr("The polygons were changed after the run, so its figures are left out.")
            return replace(found, table=(), level="", headline="", remarks=[text])
    text = tr("The verdict stored with '{layer}' is that of another map.")
    raise InputError(text.format(layer=layer.name()), tr("Run the algorithm again."))


def stored_caption(source: str) -> Caption | None:
    """That of a raster's file, if it has one of its own. Safe on any thread."""

    def read() -> Caption | None:
        try:
            return caption_of(layer) if has_caption(layer := _opened(source)) else None
        except InputError:
            return None

    return lasting(read)


def outline_text(geometry: QgsGeometry) -> str:
    """As finely as paper can show it, and its area to four digits."""
    step = math.sqrt(geometry.area()) / 5000
    return geometry.simplify(step).asWkt(max(1 - math.floor(math.log10(step)), 0))


def _opened(source: str) -> QgsRasterLayer:
    options = QgsRasterLayer.LayerOptions()
    options.skipCrsValidation = True
    return QgsRasterLayer(source, "", "gdal", options)


def _folder(source: str) -> str:
    return os.path.dirname(source.removeprefix("GPKG:"))


def _near(other: str, source: str) -> str:
    return (
        other.replace(_folder(source), "<folder>", 1)
        if other and _folder(other) == _folder(source)
        else other
    )


def _far(other: str, source: str) -> str:
    return other.replace("<folder>", _folder(source), 1)


def _fingerprint(layer: Any, caption: Caption) -> str:
    """Enough to tell one map from another, however its file was copied."""
    if not isinstance(layer, QgsRasterLayer):
        column = layer.fields().lookupField(caption.field)
        rows = layer.getFeatures() if column >= 0 else ()
        sizes = [(each.geometry().area(), each[column]) for each in rows]
        total = math.fsum(a * value for a, value in sizes if isinstance(value, (int, float)))
        return f"{total:.6g} {len(sizes)}"
    places = caption.places
    box, shares = layer.extent(), (0.21, 0.47, 0.73)
    spread = [
        (box.xMinimum() + across * box.width(), box.yMinimum() + up * box.height())
        for across, up in product(shares, shares)
    ]
    # On the southern edge QGIS would ask GDAL for a row that is not there.
    points = [QgsPointXY(x, y) for x, y in (*spread, *places[:12]) if y > box.yMinimum()]
    provider = unwatched(layer.dataProvider())
    values = [provider.sample(each, 1)[0] for each in points]
    return f"{math.fsum(filter(math.isfinite, values)):.10g} {layer.width()} {layer.height()}"

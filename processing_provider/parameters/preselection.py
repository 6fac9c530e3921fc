"""The project's layers with which a dialog starts. For the main thread only."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import qgis.utils
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...core.data.samples import seeded_subset
from ...core.parsing.roles import PROPERTY
from ...core.runtime import SoilKrigeError
from ..framework.job import Intake
from ..reading.inputs import Inputs, Source
from ..reading.polygons import polygons_near, read_polygons
from ..reading.reader import Reader
from ..reading.survey import Survey
from ..writing.captions import has_caption

# So that a dialog opens at once.
_MOST_LAYERS, _MOST_FEATURES, _MOST_TRIED = 6, 20_000, 200
# Boundaries hold nearly all the samples, and those that hold any are not far larger than the
# survey.
_LEAST_HELD, _MOST_SPARE = 0.8, 5
_BOUNDARIES = re.compile(
    r"(?i)parcel|perce|field|paddock|bound|site|talh|gleba|limit|lote|schlag|feld|grenz|contour"
)
_KINDS = QgsWkbTypes.GeometryType


def fitting_layers(algorithm: Any, boundaries: str) -> dict[str, str]:
    """The ids of the samples, any positions, and the polygons for the parameter `boundaries`."""
    active = qgis.utils.iface.activeLayer() if qgis.utils.iface else None
    layers = [each.layer() for each in QgsProject.instance().layerTreeRoot().findLayers()]
    layers = [e for e in dict.fromkeys([active, *layers]) if _is_small(e) and not has_caption(e)]
    tables = [e for e in layers if e.geometryType() in (_KINDS.PointGeometry, _KINDS.NullGeometry)]
    if isinstance(active, QgsVectorLayer) and active.featureCount() > _MOST_FEATURES:
        tables = []
    found = list(filter(None, (_placed(algorithm, e, tables) for e in tables[:_MOST_LAYERS])))
    if not found:
        return {}
    # A GPS file with heights would pass for samples itself, so results that join it go first.
    chosen = active.id() if active else ""
    given, survey = min(found, key=lambda e: (chosen not in e[0].values(), -len(e[0])))
    polygons = [each for each in layers if each.geometryType() == _KINDS.PolygonGeometry]
    polygons.sort(key=lambda each: (each is not active, not _BOUNDARIES.search(each.name())))
    fitting = next((each for each in polygons[:_MOST_LAYERS] if _fits(each, survey)), None)
    return {**given, **({boundaries: fitting.id()} if fitting else {})}


def _is_small(layer: Any) -> bool:
    usable = isinstance(layer, QgsVectorLayer) and layer.isValid()
    local = usable and layer.providerType() in ("ogr", "delimitedtext", "gpx", "memory")
    return local and 0 != layer.featureCount() <= _MOST_FEATURES


def _placed(
    algorithm: Any, samples: Any, tables: Sequence[Any]
) -> tuple[dict[str, str], Survey] | None:
    """If it has results: with its own coordinates, or else with those of another of the tables."""
    for positions in (None, *(each for each in tables[:_MOST_LAYERS] if each is not samples)):
        given = {"INPUT": samples.id(), **({"POSITIONS": positions.id()} if positions else {})}
        context = QgsProcessingContext()
        context.setProject(QgsProject.instance())
        inputs = Inputs(algorithm, given, context)
        try:
            intake = Intake(algorithm, given, context, QgsProcessingFeedback(), inputs)
            reader = Reader.of(intake, whole=True)
            return (given, reader.places()) if reader.sheet.having(PROPERTY) else None
        except SoilKrigeError:
            continue
        finally:
            inputs.close()
    return None


def _fits(layer: Any, survey: Survey) -> bool:
    sites = survey.samples
    try:
        shapes = dict(enumerate(read_polygons(Source.of_layer(layer), survey.frame).geometries))
    except SoilKrigeError:
        return False
    points = sites.points[seeded_subset(len(sites), _MOST_TRIED)]
    holders = [each[0][1] for each in polygons_near(points, shapes, sites.spacing / 4) if each]
    surveyed = (np.ptp(sites.points, axis=0) + sites.spacing).prod()
    held = sum(shapes[each].area() for each in set(holders))
    return len(holders) >= _LEAST_HELD * len(points) and held <= _MOST_SPARE * surveyed

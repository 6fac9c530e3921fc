"""Which samples the workbench looks at. They are read by the algorithms' own code."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import (
    QgsGeometry,
    QgsPointXY,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerSelectedFeatureSource,
    QgsWkbTypes,
)

from ..core.data.samples import require_variation
from ..core.methods.depth.intervals import interval_name
from ..core.methods.depth.splines import harmonise
from ..core.model.kriging_model import KrigingModel
from ..core.parsing.table import Sheet
from ..core.parsing.values import Property
from ..core.runtime import InputError, Note, Progress, tr
from ..processing_provider.algorithms.depth.harmonise import Harmonise
from ..processing_provider.algorithms.depth.horizons import read_horizons
from ..processing_provider.algorithms.map.krige import Krige
from ..processing_provider.framework.job import Intake
from ..processing_provider.parameters.covariates import read_covariate_sources
from ..processing_provider.parameters.samples import read_survey
from ..processing_provider.reading.inputs import Inputs, Source
from ..processing_provider.reading.reader import Reader
from ..processing_provider.reading.survey import Survey
from ..processing_provider.writing.tables import make_fields, memory_layer

# Gives what a parameter takes for the layer with this id.
Reference = Callable[[str], Any]


@dataclass(frozen=True)
class Subject:
    """Layers are given by their ids. With a `top` field, the rows are horizons."""

    selected: bool = False
    nodata: float | None = None
    rasters: tuple[str, ...] = ()
    class_rasters: tuple[str, ...] = ()
    soil_map: str = ""
    unit_field: str = ""
    linear: bool = False
    top: str = ""
    bottom: str = ""
    interval: tuple[float, float] = (0.0, 30.0)

    @property
    def covariates(self) -> tuple[str, ...]:
        return tuple(filter(None, (*self.rasters, *self.class_rasters, self.soil_map)))

    @property
    def learning(self) -> bool:
        return bool(self.covariates) and not self.linear

    @property
    def least_thickness(self) -> float:
        """A profile that reaches less of the interval does not stand for it."""
        return (self.interval[1] - self.interval[0]) / 2

    def used_by(self, model: KrigingModel) -> Subject:
        """Given a model that has learnt nothing, an algorithm would make a drift of covariates."""
        return self.without(list(self.covariates)) if self.learning and not model.learning else self

    def without(self, ids: list[str]) -> Subject:
        return replace(
            self,
            rasters=tuple(each for each in self.rasters if each not in ids),
            class_rasters=tuple(each for each in self.class_rasters if each not in ids),
            soil_map="" if self.soil_map in ids else self.soil_map,
        )

    def sample_parameters(self, layer: str, field: str) -> dict[str, Any]:
        source = QgsProcessingFeatureSourceDefinition(layer, True) if self.selected else layer
        code = {} if self.nodata is None else {"NODATA": self.nodata}
        return {"INPUT": source, "FIELD": field, **code}

    def depth_parameters(self) -> dict[str, Any]:
        depths = " ".join(f"{each:.12g}" for each in self.interval)
        return {"TOP_FIELD": self.top, "BOTTOM_FIELD": self.bottom, "DEPTHS": depths}

    def covariate_parameters(self, refer: Reference = str) -> dict[str, Any]:
        parameters = {
            "COVARIATES": list(map(refer, self.rasters)),
            "CLASS_COVARIATES": list(map(refer, self.class_rasters)),
            "SOIL_MAP": self.soil_map and refer(self.soil_map),
            "UNIT_FIELD": self.soil_map and self.unit_field,
            "COVARIATE_USE": int(self.linear and bool(self.covariates)),
        }
        return {name: value for name, value in parameters.items() if value}


def reader(layer: QgsVectorLayer, field: str, subject: Subject) -> Callable[[Progress], Survey]:
    """Take hold of the layers now, on the main thread. The function reads them on any."""

    def intake(algorithm: Any, further: dict[str, Any]) -> Intake:
        project, context = QgsProject.instance(), QgsProcessingContext()
        context.setProject(project)
        algorithm.initAlgorithm()
        parameters = {**subject.sample_parameters(layer.id(), field), **further}
        inputs = Inputs(algorithm, parameters, context)
        # Processing's own sources would not survive the removal of their layers.
        inputs.replace_source("INPUT", _snapshot(layer, subject.selected))
        if inputs.optional_source("SOIL_MAP"):
            inputs.replace_source("SOIL_MAP", Source.of_layer(project.mapLayer(subject.soil_map)))
        return Intake(algorithm, parameters, context, QgsProcessingFeedback(), inputs)

    flat = intake(Krige(), subject.covariate_parameters())
    deep = intake(Harmonise(), subject.depth_parameters()) if subject.top else None

    def read(progress: Progress) -> Survey:
        flat.progress = progress
        flat.inputs.require_readable()
        survey = _read_interval(deep, flat, subject) if deep else read_survey(flat)
        require_variation(survey.samples)
        return survey

    return read


def _snapshot(layer: QgsVectorLayer, selected: bool) -> Source:
    if not selected:
        return Source.of_layer(layer)
    return Source(QgsVectorLayerSelectedFeatureSource(layer), layer=layer, whole=False)


def _read_interval(deep: Intake, flat: Intake, subject: Subject) -> Survey:
    """The mean of each profile's spline. Its id is that of the horizon nearest the interval."""
    deep.progress = flat.progress
    whole = read_horizons(deep)
    horizons = whole.horizons
    found = harmonise(horizons, [subject.interval], progress=deep.progress.part(0.7))
    kept = (found.bottom - found.top)[:, 0] >= subject.least_thickness
    name = interval_name(*subject.interval)
    if not kept.any():
        raise InputError(
            tr("No profile reaches half of {interval}.").format(interval=name),
            tr("Ask for other depths."),
        )
    distance = np.abs(horizons.intervals.mean(axis=1) - np.mean(subject.interval))
    order = np.lexsort((distance, horizons.profiles))
    nearest = order[np.unique(horizons.profiles[order], return_index=True)[1]]
    variable = f"{whole.name} {name}"
    means = Sheet({}, whole.rows.ids[nearest][kept], whole.layer, points=found.points[kept])
    covariates = read_covariate_sources(flat, None)
    reader = Reader(flat, "INPUT", means, whole.frame.crs, whole.frame, covariates)
    survey = reader.survey_of(Property.exact(variable, whole.unit, found.values[kept, 0]))
    text = tr(
        "{variable}: the means of equal-area splines, in the {used} of {total} profiles that reach "
        "half of the interval or more."
    )
    first = Note(text.format(variable=variable, used=kept.sum(), total=len(kept)))
    return replace(survey, notes=(first, *deep.notes, *found.notes, *survey.notes[1:]))


def interval_layer(survey: Survey) -> QgsVectorLayer:
    """The samples as they are shown, for an algorithm that knows nothing of depth."""
    points = (QgsGeometry.fromPointXY(QgsPointXY(*e)) for e in survey.samples.points.tolist())
    rows = zip(points, ([value] for value in survey.samples.values.tolist()))
    fields, kind = make_fields({survey.field: float}), QgsWkbTypes.Type.Point
    return memory_layer(survey.field, fields, rows, kind, survey.frame.crs)

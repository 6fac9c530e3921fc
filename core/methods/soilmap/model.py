"""What is learnt of a soil map, and its entry in a model file.

The file is that of the pooled variogram with one entry more, so `krige` opens it in any release.
"""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from ...model.entries import read_shared_entries, read_structure
from ...model.kriging_model import FORMAT, FORMAT_VERSION, KrigingModel
from ...model.variogram import VariogramModel
from ...parsing.documents import damaged, entry, read_document, read_file
from ...runtime import ModelError, tr, translatable
from .delineation import Override
from .displacement import BoundaryModel
from .variograms import SOURCES, UnitVariogram

REFINED, PUBLISHED, STRATIFIED = "refined", "published", "stratified"
STRATIFIED_POOLED, STRATIFIED_STANDARDIZED, CLASS_MEANS = "pooled", "standardized", "means"
# In the order of SOIL_METHOD, which only grows at the end. The keys are stored in files.
METHODS = {
    REFINED: translatable("Refined"),
    PUBLISHED: translatable("As published"),
    STRATIFIED: translatable("Stratified"),
    STRATIFIED_POOLED: translatable("Stratified, pooled variogram"),
    STRATIFIED_STANDARDIZED: translatable("Stratified, standardized pooled variogram"),
    CLASS_MEANS: translatable("Class means"),
}
_VERSION = 2
# The stored keys of a `BoundaryModel`, which itself is stored as "habit".
_BOUNDARY = ("reach", "across", "order")
_RAMP = ("d_a", "d_b", "z_a", "z_b")


@dataclass(frozen=True)
class SharedModel:
    """Of the kriger that all units share: see `Shared`. Unless `mapped`, it ignores the map."""

    model: KrigingModel
    weight: float
    variance: float
    mapped: bool
    plain: float = 0.0


@dataclass(frozen=True)
class SoilMapModel:
    """`whole` serves the land without a unit. `variograms` and `boundaries` go by labels."""

    method: str
    pooled: VariogramModel
    whole: VariogramModel
    variograms: Mapping[str, UnitVariogram]
    overrides: tuple[Override, ...]
    boundaries: Mapping[tuple[str, str], BoundaryModel]
    shared: SharedModel | None = None
    whole_drift: bool = False

    def to_json(self, model: KrigingModel) -> str:
        """`model` holds the pooled variogram, and all that the units share."""
        units = {
            label: {"source": each.source, "structures": _structures(each.model)}
            for label, each in self.variograms.items()
        }
        document = json.loads(model.to_json())
        document["soil_map"] = {
            "version": _VERSION if self.whole_drift or (self.shared and self.shared.plain) else 1,
            "method": self.method,
            "unmapped": _structures(self.whole),
            "units": units,
            "delineations": [self._line(each) for each in self.overrides],
        }
        if self.whole_drift:
            document["soil_map"]["whole_drift"] = True
        if self.shared:
            inner = json.loads(self.shared.model.to_json())
            document["soil_map"]["shared"] = {
                key: value for key, value in vars(self.shared).items() if key != "plain" or value
            } | {"model": inner}
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"

    @classmethod
    def load(cls, path: str | Path, metres_per_unit: float | None = None) -> SoilMapModel | None:
        """In the given unit of distance. None for a model file that knows of no soil map."""
        document = read_document(read_file(path), FORMAT, FORMAT_VERSION)
        own = entry(document, "soil_map", dict, None)
        if own is None:
            return None
        if entry(own, "version", float) > _VERSION:
            raise ModelError(
                tr("The model file was written by a newer SoilKrige."), tr("Update the plugin.")
            )
        metres = read_shared_entries(document)["metres_per_unit"]
        factor = metres / metres_per_unit if metres and metres_per_unit else 1.0

        def variogram(holder: Any, key: str = "structures") -> VariogramModel:
            structures = map(read_structure, entry(holder, key, list))
            return VariogramModel(tuple(structures)).scaled(distance=factor)

        variograms = {
            label: UnitVariogram(variogram(each), _one_of(each, "source", SOURCES))
            for label, each in entry(own, "units", dict).items()
        }
        overrides, boundaries = [], {}
        for line in entry(own, "delineations", list):
            unit_a, unit_b, kind = (entry(line, key, str) for key in ("unit_a", "unit_b", "type"))
            d_a, d_b, z_a, z_b = (entry(line, key, float, math.nan) for key in _RAMP)
            overrides.append(Override(unit_a, unit_b, kind, d_a * factor, d_b * factor, z_a, z_b))
            if boundary := entry(line, "habit", dict, None):
                boundaries[unit_a, unit_b] = _read_boundary(boundary)
        models = variogram(document), variogram(own, "unmapped")
        method, shared = _one_of(own, "method", METHODS), entry(own, "shared", dict, None)
        shared = None if shared is None else _read_shared(shared, factor)
        once = entry(own, "whole_drift", bool, False)
        return cls(method, *models, variograms, tuple(overrides), boundaries, shared, once)

    def _line(self, override: Override) -> dict[str, Any]:
        boundary = self.boundaries.get((override.unit_a, override.unit_b))
        unknown = {key: None for key in _RAMP if math.isnan(getattr(override, key))}
        return {
            **asdict(override),
            **unknown,
            **({"habit": dict(zip(_BOUNDARY, boundary))} if boundary else {}),
        }


def _structures(variogram: VariogramModel) -> list[dict[str, Any]]:
    return [asdict(each) for each in variogram.structures]


def _one_of(holder: Any, key: str, choices: Mapping[str, str]) -> str:
    if entry(holder, key, str) not in choices:
        raise damaged(key)
    return entry(holder, key, str)


def _read_shared(holder: Any, factor: float) -> SharedModel:
    model = KrigingModel.from_json(json.dumps(entry(holder, "model", dict)))
    model = replace(model, variogram=model.variogram.scaled(distance=factor))
    weight, variance = (entry(holder, key, float) for key in ("weight", "variance"))
    mapped, plain = entry(holder, "mapped", bool), entry(holder, "plain", float, 0.0)
    complete = model.variogram.bounded and bool(variance) != bool(model.learning)
    weights = 0 <= weight <= 1 and 0 <= plain <= 1
    if not (weights and 0 <= variance < math.inf) or (mapped and not complete):
        raise damaged("shared")
    return SharedModel(model, weight, variance, mapped, plain)


def _read_boundary(holder: Any) -> BoundaryModel:
    boundary = BoundaryModel(*(entry(holder, key, float) for key in _BOUNDARY))
    if not (0.01 <= boundary.range <= 100 and 0 < boundary.across <= 1 and 0 < boundary.order < 1):
        raise damaged("habit")
    return boundary

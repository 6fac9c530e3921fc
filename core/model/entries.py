"""The entries that every kind of model file has: structures, transforms, drift and unit."""

from __future__ import annotations

import dataclasses
import math
from typing import Any

from ..data.bounds import Bounded, bounded
from ..data.transforms import TRANSFORMS, NormalScore, Transform
from ..parsing.documents import damaged, entry, is_number
from .average import Member
from .variogram import Structure

_BOUNDS = ("minimum", "maximum")
TRENDS = ("none", "linear", "quadratic")


def read_structure(document: Any) -> Structure:
    shape = entry(document, "shape", str)
    _refuse_unknown(document, Structure)
    return Structure(
        shape,
        entry(document, "sill", float),
        entry(document, "range", float, None),
        entry(document, "parameter", float, None),
        entry(document, "azimuth", float, 0.0),
        entry(document, "ratio", float, 1.0),
        entry(document, "zonal", bool, False),
    )


def shared_entries(model: Any) -> dict[str, Any]:
    """The drift, unit and fitting method, which every kind of model file has."""
    return {
        "trend": TRENDS[model.trend],
        "covariates": list(model.covariates),
        "distance_unit": {"name": model.unit, "metres": model.metres_per_unit},
        "fitting": model.fitting,
    }


def read_shared_entries(document: dict[str, Any]) -> dict[str, Any]:
    """What `shared_entries` wrote, as arguments for the model."""
    unit = entry(document, "distance_unit", dict, {})
    trend = entry(document, "trend", str, "none")
    covariates = entry(document, "covariates", list, [])
    metres = entry(unit, "metres", float, None)
    if trend not in TRENDS:
        raise damaged("trend")
    if not all(isinstance(name, str) for name in covariates):
        raise damaged("covariates")
    if metres is not None and not 1e-9 < metres < 1e9:
        raise damaged("metres")
    return {
        "trend": TRENDS.index(trend),
        "covariates": tuple(covariates),
        "unit": entry(unit, "name", str, ""),
        "metres_per_unit": metres,
        "fitting": entry(document, "fitting", str, ""),
    }


def transform_entry(transform: Transform) -> dict[str, Any]:
    if isinstance(transform, Bounded):
        ends = {key: end for key in _BOUNDS if math.isfinite(end := getattr(transform, key))}
        return {**transform_entry(transform.inner), **ends}
    return {"name": transform.name, **dataclasses.asdict(transform)}


def read_transform(document: Any) -> Transform:
    low, high = (entry(document, key, float, None) for key in _BOUNDS)
    if low is not None and high is not None and low >= high:
        raise damaged("minimum")
    inner = _read_unbounded({key: each for key, each in document.items() if key not in _BOUNDS})
    return bounded(inner, low, high)


def average_entry(members: tuple[Member, ...]) -> list[dict[str, Any]]:
    return [{**vars(each), "transform": transform_entry(each.transform)} for each in members]


def read_average(document: dict[str, Any]) -> tuple[Member, ...]:
    """The members under the key "average", of which the first is the model's own transform."""
    members = tuple(
        Member(
            _read_unbounded(entry(each, "transform", dict)),
            entry(each, "weight", float),
            entry(each, "probability", float, 0.0),
        )
        for each in entry(document, "average", list, [])
    )
    weights = [each.weight for each in members]
    if members and (min(weights) < 0 or not weights[0] or abs(sum(weights) - 1) > 1e-6):
        raise damaged("average")
    return members


def _read_unbounded(document: Any) -> Transform:
    kind = TRANSFORMS.get(entry(document, "name", str))
    if kind is None:
        raise damaged("transform")
    _refuse_unknown({key: None for key in document if key != "name"}, kind)
    if kind is NormalScore:
        values, scores = _ascending(document, "values"), _ascending(document, "scores")
        if len(values) != len(scores):
            raise damaged("scores")
        return NormalScore(values, scores)
    settings = {
        field.name: entry(document, field.name, float, field.default)
        for field in dataclasses.fields(kind)
    }
    if settings.get("whole", 1) <= 0:
        raise damaged("whole")
    return kind(**settings)


def _ascending(document: dict[str, Any], key: str) -> tuple[float, ...]:
    numbers = entry(document, key, list)
    if len(numbers) < 2 or not all(map(is_number, numbers)) or sorted(set(numbers)) != numbers:
        raise damaged(key)
    return tuple(numbers)


def _refuse_unknown(document: dict[str, Any], kind: type) -> None:
    # A misspelt "azimuth" must not silently become the default.
    for key in document.keys() - {field.name for field in dataclasses.fields(kind)}:
        raise damaged(key)

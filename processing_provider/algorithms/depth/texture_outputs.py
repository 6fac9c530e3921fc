"""The rasters and the features of texture. With depths, each interval has its bands or its rows."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ....core.depth.intervals import interval_name
from ....core.runtime import Progress, figure, tr
from ....core.texture.classes import FRACTIONS, TextureSystem
from ....core.texture.kriger import TextureKriger
from ....core.texture.prediction import TexturePrediction
from ...framework.job import Job
from ...layers import palettes, styles
from ...layers.rasters import MapArea, Preview, Product, write_rasters
from ...layers.targets import Targets
from ...parameters import declare
from ...parameters.common import read_confidence
from ...parameters.declare import Parameter
from ...reading.survey import Survey
from ...results.delivery import Request, Results
from ...results.estimate_maps import account_for_cells
from ...results.features import write_target_columns
from .interval_outputs import repeated

# A preview holds the three fractions of so many intervals.
_INTERVALS_SHOWN = 4


def texture_outputs() -> list[Parameter]:
    return [
        declare.raster_output(
            "ESTIMATE",
            tr("Sand, silt and clay"),
            tr("Three bands in % that sum to 100. With depths, three for each interval in turn."),
            declare.ALWAYS,
        ),
        declare.raster_output(
            "CLASS",
            tr("Texture class"),
            tr("The most probable class, numbered from 1 as in the legend and the report."),
            declare.ALWAYS,
        ),
        declare.raster_output(
            "PROBABILITY",
            tr("Probability of the class"),
            tr("The chance, from 0 to 1, that the soil is of the class that is mapped."),
            declare.ALWAYS,
        ),
        declare.raster_output(
            "VARIANCE", tr("Variance"), tr("The expected squared error of each fraction.")
        ),
        declare.raster_output("LOWER", tr("Lower limit"), tr("The lower confidence limit.")),
        declare.raster_output("UPPER", tr("Upper limit"), tr("The upper confidence limit.")),
        declare.vector_output(
            "OUTPUT",
            tr("Estimates at the targets"),
            tr(
                "The targets with new fields: sand, silt and clay, the limits of each, class and "
                "probability. With depths, a row for each interval, with its top and bottom."
            ),
        ),
    ]


@dataclass(frozen=True, eq=False)
class TextureResults(Results):
    textures: TexturePrediction | None = None


def deliver_texture(
    job: Job,
    survey: Survey,
    request: Request,
    kriger: TextureKriger,
    intervals: np.ndarray | None,
    progress: Progress,
) -> TextureResults:
    area, targets, support = request.area, request.targets, request.support
    previews, found = {}, None
    job.announce(tr("Kriging"))
    if area:
        part = progress.part(0.8 if targets else 1)
        previews = _write_maps(job, area, request, kriger, intervals, part)
    if targets:
        if not targets.areas:
            found = kriger.krige(targets.points, support, progress.rest(), request.known)
        else:
            if not (support.is_point or area):
                job.warn(tr("The block size is ignored: each polygon is its own block."))
            found = kriger.predict_polygons(targets.areas, progress.rest(), request.known)
        _write_targets(job, survey, targets, found, intervals)
    return TextureResults(request, previews, None, found)


def _products(job: Job, system: TextureSystem, intervals: np.ndarray | None) -> dict[str, Product]:
    layers = ("",) if intervals is None else tuple(interval_name(*each) for each in intervals)
    bands = tuple(f"{tr(name)} {layer}".strip() for layer in layers for name in FRACTIONS)
    shown = np.isin(range(len(layers)), np.linspace(0, len(layers) - 1, _INTERVALS_SHOWN).round())
    weights, level = tuple(np.repeat(shown, 3).astype(float)), figure(read_confidence(job))
    legend = styles.raster_classes(system.names, [each.colour for each in system.classes])
    title = tr("Texture class ({system})").format(system=tr(system.title))
    optional = {
        "VARIANCE": (tr("{field} variance"), palettes.ERRORS),
        "LOWER": (tr("{field} lower {level} % limit"), palettes.VALUES),
        "UPPER": (tr("{field} upper {level} % limit"), palettes.VALUES),
    }
    return {
        "ESTIMATE": Product(tr("Sand, silt and clay (%)"), bands=bands, weights=weights),
        "CLASS": Product(title, bands=layers, style=legend),
        "PROBABILITY": Product(tr("Probability of the class"), bands=layers, span=(0, 1)),
        **{
            name: Product(text.format(field=tr("Texture"), level=level), palette, bands)
            for name, (text, palette) in optional.items()
            if job.outputs.wants(name)
        },
    }


def _write_maps(
    job: Job,
    area: MapArea,
    request: Request,
    kriger: TextureKriger,
    intervals: np.ndarray | None,
    progress: Progress,
) -> dict[str, Preview]:
    products, confidence = _products(job, kriger.system, intervals), read_confidence(job)
    events: list[Counter[str]] = []

    def work(points: np.ndarray, part: Progress) -> dict[str, np.ndarray]:
        found = kriger.krige(points, request.support, part)
        events.append(found.events)
        layers = {"ESTIMATE": found.estimate, "VARIANCE": found.variance}
        layers.update(CLASS=found.classes, PROBABILITY=found.probability)
        if "LOWER" in products or "UPPER" in products:
            layers["LOWER"], layers["UPPER"] = found.limits(confidence)
        return {name: layers[name].reshape(len(points), -1) for name in products}

    previews = write_rasters(job.outputs, area, work, products, progress)
    account_for_cells(job, previews["ESTIMATE"], sum(events, Counter()))
    return previews


def class_names(found: TexturePrediction) -> np.ndarray:
    """None where there is no estimate."""
    return np.array([None, *found.system.names])[np.nan_to_num(found.classes).astype(int)]


def _write_targets(
    job: Job,
    survey: Survey,
    targets: Targets,
    found: TexturePrediction,
    intervals: np.ndarray | None,
) -> None:
    job.record(*found.notes)
    columns: dict[str, np.ndarray] = {}
    if intervals is not None:
        columns["top"], columns["bottom"] = np.tile(intervals, (len(targets.usable), 1)).T
        targets = repeated(targets, len(intervals))
    columns.update(zip(FRACTIONS, found.estimate.T))
    columns.update({"class": class_names(found), "probability": found.probability})
    lower, upper = found.limits(read_confidence(job))
    for name, low, high in zip(FRACTIONS, lower.T, upper.T):
        columns.update({f"{name}_lower": low, f"{name}_upper": high})
    present = set(columns["class"])
    classes = zip(found.system.names, found.system.classes)
    legend = [(name, name, each.colour) for name, each in classes if name in present]
    style = styles.categorised("class", legend, 2.6)
    write_target_columns(job, survey, targets, columns, tr("Texture"), style)

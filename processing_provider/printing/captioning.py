"""Gives each raster of a mapper's run the caption from which its page is made."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsRectangle

from ...core.methods.parcels.bounds import natural_bounds
from ...core.model.kriging_model import KrigingModel
from ...core.parsing.depths import Layers
from ...core.parsing.roles import names_a_sampling_day
from ...core.parsing.times import read_times
from ...core.parsing.units import bare_name
from ...core.runtime import examples, figure, tr
from ..framework.run import Run
from ..parameters.tables import read_depth_unit
from ..reading.polygons import read_polygons, repaired
from ..reading.survey import Survey
from ..report.tables import target_names
from ..writing import palettes, styles
from ..writing.captions import (
    CHANGE_CONFIDENCE,
    ESTIMATES,
    OTHER,
    PROBABILITIES,
    Caption,
    outline_text,
)
from ..writing.changes import about_zero
from ..writing.rasters import Preview
from ..writing.scales import Scale

_ACIDITY = (4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8)
_CLOCK, _MOST_DAYS = re.compile(r"[ T]\d\d?:\d\d.*"), 4000
# A style is no place for more.
_MOST_TARGETS, _MOST_CORNERS = 200, 50_000


def usual_scale(name: str, unit: str, low: float, high: float) -> Scale:
    """That of pH is always the same."""
    if natural_bounds(name, unit, np.array([low, high])) == [0, 14]:
        return Scale.between(_ACIDITY)
    return Scale.over(low, high)


def depth_text(label: str) -> str:
    return re.sub(r"(?<=\d)-(?=\d)", "–", label) + " cm" * label[:1].isdigit()


def date_text(survey: Survey) -> str:
    """The day of sampling, or the first and the last. One that reads two ways stays as it is."""
    columns = list(filter(names_a_sampling_day, survey.table.columns))
    written = set(survey.table.entries(columns[0])) - {None} if columns else ()
    # A logger has a time of day for each reading.
    entries = list({_CLOCK.sub("", str(each)) for each in written})
    entries = entries if len(entries) <= _MOST_DAYS else []
    if not (survey.times or entries):
        return ""
    times = survey.times or read_times(entries)
    known = np.flatnonzero(np.isfinite(times.values))
    ends = known[np.argsort(times.values[known])[[0, -1]]] if len(known) else known
    names = (
        times.take(ends).names if survey.times or not times.notes else [entries[e] for e in ends]
    )
    return " – ".join(dict.fromkeys(_CLOCK.sub("", e) for e in names))


def mean_columns(names: list[str], columns: Mapping[str, Any]) -> dict[str, dict[str, list[str]]]:
    """For a page of probabilities, from the `probability` and `ucl` of each name and band."""
    titles = {
        "probability": tr("Probability for the mean"),
        "ucl": tr("Upper 95 % limit of the mean"),
    }
    return {
        title: {
            name: [_chance(e) if key == "probability" else figure(e, 3) for e in row.tolist()]
            for name, row in zip(names, np.reshape(columns[key], (len(names), -1)))
        }
        for key, title in titles.items()
        if key in columns
    }


def _chance(probability: float) -> str:
    """Never certain."""
    if not 0.005 < probability < 0.995:
        return "<0.01" if probability < 0.5 else ">0.99" if probability > 0.5 else "–"
    return f"{probability:.2f}"


def caption_maps(run: Run) -> None:
    job, survey = run.job, run.survey
    previews = {name: e for name, e in run.results.previews.items() if job.outputs.wants(name)}
    if not previews:
        return
    errors = next(filter(previews.__contains__, ("STD_ERROR", "VARIANCE")), "")
    span = previews[errors].span if errors else (0, 1)
    places = np.unique(survey.samples.points, axis=0)
    layers = Layers.of(survey.table, read_depth_unit(job)).names if survey.depths is None else []
    outlines, clipped = _outlines(run, next(iter(previews.values())))
    shared = replace(
        Caption.of("", "", "", errors == "VARIANCE", span, places),
        kind=OTHER,
        date=date_text(survey),
        depth=examples(list(map(depth_text, layers)), 3),
        outlines={name: outline_text(each) for name, each in outlines.items()},
        clipped=clipped,
        confidence=run.confidence,
    )
    found, names = run.results.at_targets, [name for name in outlines if name]
    for name, preview in previews.items():
        product, own = preview.product, dict[str, Any]()
        if name == "ESTIMATE":
            title = bare_name(survey.field) or product.title
            # The bands of a texture are different properties.
            title = product.title if title in product.bands else title
            scale = usual_scale(title, survey.unit, *styles.stretch(preview.bands))
            own.update(kind=ESTIMATES, title=title, unit=survey.unit, errors=errors)
            own["model"] = model_text(run.predictor)
            if found and names:
                limits = np.stack([found.estimate, *found.limits(run.confidence)], axis=-1)
                own["means"] = dict(zip(names, limits.reshape(len(names), -1, 3).tolist()))
            if "CHANGE" in previews and survey.times and survey.depths is None:
                own.update(change="CHANGE", largest_change=about_zero(previews["CHANGE"])[1])
                own["changes"] = _changes(run, names) if found and names else {}
        elif name == "CHANGE":
            own["stretch"] = about_zero(preview)
            scale = Scale.of_changes(own["stretch"][1])
        elif product.palette == palettes.PROBABILITIES:
            scale = Scale.of_probabilities()
            own.update(kind=PROBABILITIES, unit=survey.unit)
            if found and names and name == "PROBABILITY":
                own["columns"] = _at_targets(run, names, len(product.bands))
        else:
            scale = Scale.over(*preview.span, product.palette)
        own = {"title": product.title, "smooth": not product.style, "stretch": preview.span, **own}
        caption = replace(shared, scale=asdict(scale), **own)
        job.outputs.destination(name).caption = caption


def _changes(run: Run, names: list[str]) -> dict[str, list[float]]:
    """Each target's at the last time."""
    limits = np.column_stack([run.more.estimate, *run.more.limits(CHANGE_CONFIDENCE)])
    return dict(zip(names, limits.reshape(len(names), -1, 3)[:, -1].tolist()))


def model_text(predictor: Any) -> str:
    """Its variogram and transform, if it is one of plain kriging."""
    model = predictor.model
    if not isinstance(model, KrigingModel):
        return ""
    return KrigingModel(model.variogram, model.transform).to_json()


def _at_targets(run: Run, names: list[str], bands: int) -> dict[str, dict[str, list[str]]]:
    """The bands run through the thresholds, or the classes, of each layer in turn."""
    found, extras = run.results.at_targets, run.results.extras
    columns = {"probability": extras["PROBABILITY"].read(found)}
    if "ucl" in extras:
        limits = np.reshape(extras["ucl"].read(found), (len(names), -1))
        columns["ucl"] = limits.repeat(bands // limits.shape[1], axis=1)
    return mean_columns(names, columns)


def _outlines(run: Run, preview: Preview) -> tuple[dict[str, QgsGeometry], bool]:
    """The target polygons or else the mask, and whether the page's map is to end at them."""
    targets, mask = run.request.targets, run.job.inputs.optional_source("MASK")
    outlines, clipped = dict[str, Any](), False
    if targets and 0 < len(targets.areas) <= _MOST_TARGETS:
        shapes: list[Any] = [
            repaired(targets.features[row].geometry())[0] for row in targets.usable
        ]
        outlines = dict(zip(target_names(targets), shapes))
        covered, total = QgsGeometry.unaryUnion(shapes).area(), sum(e.area() for e in shapes)
        mapped = len(preview.places()) * (preview.stride * preview.grid.cell_size) ** 2
        clipped = total < 1.01 * covered and covered > mapped / 4
    elif mask:
        shapes = read_polygons(mask, run.survey.frame).geometries
        window = QgsGeometry.fromRect(QgsRectangle(*preview.grid.bounds))
        whole = repaired(QgsGeometry.unaryUnion(shapes).intersection(window))[0]
        outlines, clipped = {"": whole} if whole else {}, bool(whole)
    corners = sum(each.constGet().nCoordinates() for each in outlines.values())
    return (outlines, clipped) if corners <= _MOST_CORNERS else ({}, False)

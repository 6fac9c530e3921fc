"""What a stock adds to the usual outputs: its change, and the totals of areas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import QgsGeometry

from ....core.model.prediction import Prediction
from ....core.runtime import figure, tr
from ....core.space.polygons import Polygon, convex_hull, polygon_area
from ...framework.run import Run
from ...parameters import declare
from ...parameters.declare import Parameter
from ...reading.polygons import read_polygons, repaired, rings_of
from ...writing import palettes
from ...writing.changes import change_bands, change_names
from ...writing.extras import Extra
from ...writing.rasters import Product

Columns = dict[str, np.ndarray]


def change_outputs() -> list[Parameter]:
    return [
        declare.raster_output(
            "CHANGE",
            tr("Change"),
            tr(
                "With an earlier survey: the gain in t/ha, at a fixed depth and, in a second "
                "band, on equivalent soil mass. With a date or year, each is followed by its "
                "variance and the probability of a rise."
            ),
            declare.IN_DIALOG,
        ),
        declare.raster_output(
            "CHANGE_ERROR",
            tr("Standard error of the change"),
            tr("In t/ha, with the same bands as the change."),
            declare.IN_DIALOG,
        ),
    ]


def change_titles() -> tuple[str, str]:
    return tr("at a fixed depth"), tr("on equivalent soil mass")


def change_extras(run: Run) -> dict[str, Extra]:
    stock, grid = run.predictor, run.request.grid
    if not (stock.changes and grid):
        return {}
    titles = change_titles()[: len(stock.changes)]
    # Of several times, the last.
    layers = stock.layers[-len(stock.parts) - 1 :]
    bands = tuple(f"{layer.name}, {title}" for layer in layers for title in titles)
    # White is no change. The scale is fixed beforehand, from some of the cells.
    probes = np.random.default_rng(0).uniform(*np.reshape(grid.bounds, (2, 2)), (400, 2))
    most = float(np.nanmax(np.abs([e.predict(probes).estimate for e in stock.changes]))) or 1.0
    texts, weights = (tr("{field} change"), tr("{field} change, standard error")), range(len(bands))
    change, error = (Product(run.survey.title(e), bands=bands, weights=(*weights,)) for e in texts)
    change = replace(change, palette=palettes.DIVERGING[::-1], span=(-most, most))
    error = replace(error, palette=palettes.ERRORS, alike=True)

    def last(found: Any) -> Prediction:
        by_place = found.changes.reshape(-1, len(stock.layers) * len(titles), 2)
        return Prediction(*by_place[:, -len(bands) :].reshape(-1, 2).T)

    def read(found: Any) -> np.ndarray:
        own = change_bands(last(found)) if run.survey.times else last(found).estimate
        return own.reshape(len(found.score) // len(stock.layers), -1)

    if run.survey.times:
        change = replace(change, bands=change_names(bands), weights=(*range(3 * len(bands)),))
    return {
        "CHANGE": Extra(change, (), read),
        "CHANGE_ERROR": Extra(error, (), lambda found: np.sqrt(last(found).variance)),
    }


def hectares_of(run: Run, areas: Sequence[Sequence[Polygon]]) -> np.ndarray | None:
    """Of the true land; None without areas."""
    if not areas:
        return None
    frame = run.survey.frame
    if frame.metres_per_unit is None:
        run.job.warn(tr("The layer has no CRS, so the totals take its coordinates for metres."))
    planar = np.array([sum(map(polygon_area, each)) for each in areas])
    stretch = frame.stretch(run.survey.samples.points.mean(axis=0)).prod()
    if abs(stretch - 1) < 0.005:
        stretch = 1.0
    else:
        text = tr("The projection multiplies areas by {factor} here. The totals are of true areas.")
        run.job.inform(text.format(factor=figure(stretch)))
    return planar * (frame.metres_per_unit or 1.0) ** 2 / stretch / 1e4


def whole_land(run: Run) -> tuple[str, list[Polygon]]:
    """The name and the polygons of what the grand total is of. Overlaps count once."""
    targets, mask = run.request.targets, run.job.inputs.optional_source("MASK")
    if run.request.known is not None:
        run.job.warn(tr("There is no grand total: the covariates are known only at the targets."))
        return "", []
    if targets and targets.areas:
        name = tr("All the polygons")
        shapes = [repaired(targets.features[row].geometry())[0] for row in targets.usable]
    elif mask:
        name, shapes = tr("The mask"), [*read_polygons(mask, run.survey.frame).geometries]
    else:
        sites = run.predictor.samples.take(~run.predictor.samples.strays)
        corners = sites.supports.corners if sites.supports else sites.points
        return tr("The land among the profiles"), [] if sites.on_one_line else [
            [convex_hull(corners)]
        ]
    union = QgsGeometry.unaryUnion(shapes)
    if sum(each.area() for each in shapes if each) > 1.001 * union.area():
        run.job.inform(tr("The polygons overlap. The total of them all counts that land once."))
    return name, rings_of(union)

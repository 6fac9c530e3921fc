"""Stocks and their changes, as rasters and as the means and totals of areas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsGeometry

from ....core.data.samples import Samples
from ....core.depth.intervals import interval_name
from ....core.geometry.polygons import Polygon, convex_hull, polygon_area
from ....core.kriging.prediction import Prediction
from ....core.runtime import Progress, figure, tr
from ....core.stock.change import StockChange
from ....core.stock.kriger import StockKriger
from ...framework.job import Intake, Job
from ...layers import palettes
from ...layers.polygons import read_polygons, repaired, rings_of
from ...layers.rasters import MapArea, Preview, Product, write_rasters
from ...parameters import declare
from ...parameters.common import read_confidence
from ...parameters.declare import Parameter
from ...parameters.grid import read_map_area
from ...reading.survey import Survey
from ...results.delivery import Request, Results
from ...results.estimate_maps import write_estimate_maps
from ...results.extras import Extra
from ...results.features import write_targets
from .interval_outputs import by_place, repeated

UNIT = "t/ha"
# What the fields of a change start with: at a fixed depth, and on equivalent soil mass.
CHANGES = ("change", "esm")
_SHARED = ("estimate", "variance", "lower", "upper")
Columns = dict[str, np.ndarray]


@dataclass(frozen=True, eq=False)
class Layer:
    """The stock of one interval, and any of its `CHANGES`."""

    stock: StockKriger
    changes: tuple[StockChange, ...]

    @property
    def interval(self) -> tuple[float, float]:
        return self.stock.weighing.top, self.stock.weighing.bottom

    @property
    def name(self) -> str:
        return interval_name(*self.interval)


@dataclass(frozen=True, eq=False)
class Account:
    """For each layer, the columns at the `targets` if there are any, and over the `whole` land."""

    results: Results
    targets: list[Columns]
    whole: list[Columns]
    land: str


def change_outputs() -> list[Parameter]:
    return [
        declare.raster_output(
            "CHANGE",
            tr("Change"),
            tr(
                "With an earlier survey: the gain in t/ha, at a fixed depth and, in a second "
                "band, on equivalent soil mass."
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


def deliver_stocks(job: Job, survey: Survey, request: Request, layers: list[Layer]) -> Account:
    area, targets, support = request.area, request.targets, request.support
    previews, found, rows = {}, None, list[Columns]()
    if len(layers) > 1:
        # Estimates are held against the range of all the layers' stocks.
        values = np.concatenate([each.stock.samples.values for each in layers])
        survey = replace(survey, samples=Samples(np.zeros((len(values), 2)), values))

    def predict(points: np.ndarray, part: Progress) -> Prediction:
        share = 1 / len(layers)
        return by_place([each.stock.krige(points, support, part.part(share)) for each in layers])

    if area:
        bands = tuple(each.name for each in layers) if len(layers) > 1 else ("",)
        part = job.progress.rest(0.6 if layers[0].changes else 0.3)
        previews = write_estimate_maps(job, survey, area, predict, part, {}, bands=bands)
    if layers[0].changes and (area or any(map(job.outputs.wants, ("CHANGE", "CHANGE_ERROR")))):
        area = area or read_map_area(job, survey.frame, survey.samples)
        previews |= _write_changes(job, survey, area, request, layers)
    job.announce(tr("Kriging"))
    if targets:
        if targets.areas and not (support.is_point or area):
            job.warn(tr("The block size is ignored: each polygon is its own block."))
        stocks, rows = [], []
        for layer in layers:
            stock, columns = _estimate(job, survey, layer, targets.areas, targets.points)
            stocks.append(stock)
            rows.append(columns)
        found = by_place(stocks)
        names = tuple(name for name in rows[-1] if name not in _SHARED)
        blank = np.full(len(targets.usable), np.nan)
        table = np.array([[each.get(name, blank) for name in names] for each in rows])
        table = table.transpose(2, 0, 1).reshape(-1, len(names))
        extras = {"totals": Extra(Product(""), names, lambda _: table)}
        write_targets(job, survey, repeated(targets, len(layers)), found, extras)
    land, polygons = _whole_land(job, survey, request, layers[-1].stock)
    whole = [_estimate(job, survey, each, [polygons])[1] for each in layers] if polygons else []
    return Account(Results(request, previews, found), rows, whole, land)


def _estimate(
    intake: Intake,
    survey: Survey,
    layer: Layer,
    areas: Sequence[Sequence[Polygon]],
    points: np.ndarray | None = None,
) -> tuple[Prediction, Columns]:
    """Over the areas, or else at the points."""
    confidence, progress = read_confidence(intake), intake.progress.part(0)
    predictors: list[Any] = [layer.stock, *layer.changes]
    stock, *changes = (
        each.predict_polygons(areas, progress)
        if areas
        else each.predict(points, intake.optional_number("BLOCK_SIZE"), progress)
        for each in predictors
    )
    columns = dict(zip(_SHARED, (stock.estimate, stock.variance, *stock.limits(confidence))))
    columns["top"], columns["bottom"] = np.outer(layer.interval, np.ones(len(stock.score)))
    if areas:
        columns["hectares"] = hectares = _hectares(intake, survey, areas)
        for name, mean in zip(("total", "total_low", "total_high"), ("estimate", "lower", "upper")):
            columns[name] = hectares * columns[mean]
    for name, change in zip(CHANGES, changes):
        columns[name] = change.estimate
        columns[f"{name}_lo"], columns[f"{name}_hi"] = change.limits(confidence)
        columns[f"{name}_mdc"] = StockChange.detectable(change, confidence)
        if areas:
            columns[f"{name}_t"] = hectares * change.estimate
    return stock, columns


def _hectares(intake: Intake, survey: Survey, areas: Sequence[Sequence[Polygon]]) -> np.ndarray:
    frame = survey.frame
    if frame.metres_per_unit is None:
        intake.warn(tr("The layer has no CRS, so the totals take its coordinates for metres."))
    planar = np.array([sum(map(polygon_area, each)) for each in areas])
    stretch = frame.stretch(survey.samples.points.mean(axis=0)).prod()
    if abs(stretch - 1) < 0.005:
        stretch = 1.0
    else:
        text = tr("The projection multiplies areas by {factor} here. The totals are of true areas.")
        intake.inform(text.format(factor=figure(stretch)))
    return planar * (frame.metres_per_unit or 1.0) ** 2 / stretch / 1e4


def _whole_land(
    intake: Intake, survey: Survey, request: Request, stock: StockKriger
) -> tuple[str, list[Polygon]]:
    """The name and the polygons of what the grand total is of. Overlaps count once."""
    targets, mask = request.targets, intake.inputs.optional_source("MASK")
    if targets and targets.areas:
        name = tr("All the polygons")
        shapes = [repaired(targets.features[row].geometry())[0] for row in targets.usable]
    elif mask:
        name, shapes = tr("The mask"), [*read_polygons(mask, survey.frame).geometries]
    else:
        sites = stock.samples.take(~stock.samples.strays)
        hull = [] if sites.on_one_line else [[convex_hull(sites.points)]]
        return tr("The land among the profiles"), [*hull]
    union = QgsGeometry.unaryUnion(shapes)
    if sum(each.area() for each in shapes if each) > 1.001 * union.area():
        intake.inform(tr("The polygons overlap. The total of them all counts that land once."))
    return name, rings_of(union)


def _write_changes(
    job: Job, survey: Survey, area: MapArea, request: Request, layers: list[Layer]
) -> dict[str, Preview]:
    if not any(map(job.outputs.wants, ("CHANGE", "CHANGE_ERROR", "REPORT"))):
        return {}
    changes = {
        f"{layer.name}, {title}": change
        for layer in layers
        for title, change in zip(change_titles(), layer.changes)
    }

    def work(points: np.ndarray, part: Progress) -> Columns:
        share = 1 / len(changes)
        found = [each.krige(points, request.support, part.part(share)) for each in changes.values()]
        return {
            "CHANGE": np.column_stack([each.estimate for each in found]),
            "CHANGE_ERROR": np.sqrt(np.column_stack([each.variance for each in found])),
        }

    # White is no change. The scale is fixed beforehand, from some of the cells.
    west, south, east, north = area.grid.bounds
    probes = np.random.default_rng(0).uniform((west, south), (east, north), (400, 2))
    seen = [each.predict(probes).estimate for each in layers[-1].changes]
    reach = float(np.abs(seen).max()) or 1.0
    change, error = map(survey.title, (tr("{field} change"), tr("{field} change, standard error")))
    bands, weights = tuple(changes), tuple(range(len(changes)))
    products = {
        "CHANGE": Product(
            change, palettes.DIVERGING[::-1], bands, (-reach, reach), weights=weights
        ),
        "CHANGE_ERROR": Product(error, palettes.ERRORS, bands, weights=weights, alike=True),
    }
    return write_rasters(job.outputs, area, work, products, job.progress.rest(0.3))

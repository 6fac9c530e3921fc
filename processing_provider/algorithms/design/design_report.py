"""The reports on a sampling grid and on further samples."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.runtime import figure, tr
from ....core.surveys.design.infill import Infill
from ....core.surveys.design.layout import GridDesign
from ....core.surveys.design.route import route_length
from ...framework.job import Job
from ...report.maps import area_path, dress_map, map_size, plot_raster, standard_errors
from ...report.page import Page
from ...report.plots import GUIDE, MODEL, POINTS, dress, legend, with_unit
from ...writing import palettes
from ...writing.rasters import Preview
from .land import Land

_MOST_LABELS = 40


def plot_land(axes: Any, land: Land, title: str = "") -> None:
    """The area, with the part that is closed to sampling in grey."""
    from matplotlib.patches import PathPatch

    for region, fill, edge in ((land.whole, "#d9d9d9", "#444444"), (land.open, "#fbfaf6", "none")):
        outline = area_path(region.polygons)
        axes.add_patch(PathPatch(outline, facecolor=fill, linewidth=0, zorder=0))
        axes.add_patch(PathPatch(outline, fill=False, edgecolor=edge, linewidth=0.7, zorder=1))
    for region in land.parcels.values():
        outline = area_path(region.polygons)
        axes.add_patch(PathPatch(outline, fill=False, edgecolor="#444444", linewidth=0.4, zorder=1))
    axes.autoscale_view()
    dress_map(axes, land.frame.unit, title)


def dot_size(count: int) -> float:
    return float(np.clip(2500 / count, 0.3, 14))


def add_grid(
    page: Page, land: Land, plan: GridDesign, preview: Preview | None, price: float
) -> None:
    unit, points, close = land.frame.unit, plan.points, plan.partner_of >= 0
    page.paragraph(plan.describe(unit))
    names = np.zeros(len(points)) if plan.parcels is None else plan.parcels
    entries = np.flatnonzero(np.r_[True, names[1:] != names[:-1]])

    def draw(canvas: Any) -> None:
        panels = canvas.subplots(1, 2 if preview else 1, squeeze=False)[0]
        axes, size = panels[0], dot_size(len(points))
        plot_land(axes, land, tr("Sampling points"))
        if len(points) <= 3000:
            for walk in np.split(points, entries[1:]):
                axes.plot(*walk.T, color=GUIDE, linewidth=0.5, zorder=2)
        axes.scatter(*points[~close].T, size, POINTS, linewidths=0, zorder=3)
        axes.scatter(*points[close].T, size, palettes.CLASSES[1], linewidths=0, zorder=3)
        for row in {*entries[:_MOST_LABELS].tolist(), len(points) - 1}:
            _label(axes, row + 1, points[row])
        if preview:
            plot_raster(panels[1], standard_errors(preview, tr("Standard error to expect")), unit)

    caption = tr("The points and the walk between them. Close partners are orange.")
    page.figure(draw, caption, map_size(land.whole.bounds, 2 if preview else 1))
    facts: list[tuple[str, Any]] = [
        (tr("Nodes"), int((~close).sum())),
        (tr("Close partners"), int(close.sum())),
        (with_unit(tr("Area"), unit and f"{unit}²"), land.whole.area),
        (with_unit(tr("Length of the walk"), unit), route_length(points)),
        *[(tr("Cost"), price * len(points))] * bool(price),
    ]
    if preview:
        facts += [(tr("Mean variance"), preview.mean), (tr("Greatest variance"), preview.maximum)]
    page.facts(facts)
    if land.parcels:
        _add_parcels(page, land, names)


def _add_parcels(page: Page, land: Land, names: np.ndarray) -> None:
    metres, rows = land.frame.metres_per_unit, []
    for name, region in land.parcels.items():
        numbers = np.flatnonzero(names == name) + 1
        span = " … ".join(map(str, np.unique(numbers[[0, -1]]))) if len(numbers) else None
        rows.append([name, region.area * (metres**2 / 1e4 if metres else 1), len(numbers), span])
    area = with_unit(tr("Area"), "ha" if metres else "")
    page.table([tr("Parcel"), area, tr("Samples"), tr("Numbers")], rows)


def write_infill_report(job: Job, land: Land, plan: Infill, previews: dict[str, Preview]) -> None:
    page, points, goal = Page(job, tr("Further samples")), plan.points, plan.goal
    page.paragraph(plan.describe())

    def draw_maps(canvas: Any) -> None:
        before, after = canvas.subplots(1, 2)
        titles = tr("Standard error before"), tr("Standard error after")
        for axes, preview, title in zip((before, after), previews.values(), titles):
            plot_raster(axes, standard_errors(preview, title), land.frame.unit, plan.before.samples)
        size = 2 * dot_size(max(len(points), 1) * 2)
        after.scatter(*points.T, size, POINTS, edgecolors="white", linewidths=0.5, zorder=3)
        for row, point in enumerate(points[: _MOST_LABELS if len(points) <= _MOST_LABELS else 10]):
            _label(after, row + 1, point)

    def draw_gain(canvas: Any) -> None:
        curves = (plan.mean, tr("Mean variance")), (plan.greatest, tr("Greatest variance"))
        for axes, (curve, title), greatest in zip(canvas.subplots(1, 2), curves, (False, True)):
            axes.plot(curve, "o-" if len(curve) <= 60 else "-", color=POINTS, markersize=3)
            if goal.tolerance and greatest == goal.greatest:
                label = tr("Tolerance: {value}").format(value=figure(goal.tolerance))
                axes.axhline(goal.tolerance, color=MODEL, linewidth=1, linestyle="--", label=label)
                legend(axes)
            axes.locator_params(axis="x", integer=True)
            dress(axes, tr("New samples"), title)

    caption = tr("The samples so far are black, and the new ones blue, with their ranks.")
    page.figure(draw_maps, caption, map_size(land.whole.bounds))
    if len(points):
        page.heading(tr("Gain"))
        caption = tr("Where a curve flattens, further samples are hardly worth their cost.")
        page.figure(draw_gain, caption, (9.0, 3.2))
        counts = np.unique(np.r_[0, np.geomspace(1, len(points), 8).round()].astype(int))
        header = [tr("New samples"), tr("Mean variance"), tr("Greatest variance")]
        page.table(header, zip(counts, plan.mean[counts], plan.greatest[counts]))
    page.write()


def _label(axes: Any, number: int, point: np.ndarray) -> None:
    from matplotlib.patheffects import withStroke

    halo = [withStroke(linewidth=1.6, foreground="white")]
    axes.annotate(str(number), point, (3, 3), textcoords="offset points", size=7, path_effects=halo)

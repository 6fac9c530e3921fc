"""The report of management zones."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from ....core.farm.fuzzy import EXPONENT
from ....core.farm.zoned_parcels import ZonedFarm
from ....core.runtime import figure, tr
from ...framework.job import Job
from ...reading.map_stack import MapStack
from ...reading.polygons import rings_of
from ...report.maps import add_colour_bar, area_path, colour_map, dress_map, map_size
from ...report.page import Page
from ...report.plots import legend, literal, with_unit
from ...writing import palettes, styles
from .zone_shapes import ZoneShapes, areas_of, zone_colours

_MOST_SHOWN = 9


def write_zones_report(
    job: Job, maps: MapStack, farm: ZonedFarm, shapes: ZoneShapes, labels: list[str]
) -> None:
    page = Page(job, job.title, ", ".join(maps.names))
    page.verdict(farm.verdict)
    page.heading(tr("Zones"))
    _add_maps(page, maps, farm, shapes, labels)
    header, *rows = zone_table(maps, farm, shapes, labels)
    page.table(header, rows)
    text = tr("The mean of each map in each zone, ± its standard error where that is known.")
    page.paragraph(text, aside=True)
    page.fold()
    _add_candidates(page, farm)
    text = tr(
        "The maps were standardised, median-filtered over 5 × 5 cells and classified by fuzzy "
        "k-means (Euclidean distance, exponent {exponent}). The memberships were smoothed with a "
        "Gaussian kernel, each cell was given to its strongest class, and small patches were "
        "merged with the neighbour that shared their longest border."
    )
    page.write(text.format(exponent=figure(EXPONENT)))


def zone_table(
    maps: MapStack, farm: ZonedFarm, shapes: ZoneShapes, labels: list[str]
) -> list[list[str]]:
    """A header, and for each zone its area and its means."""
    rows, unit = [], ""
    for name, parcel in farm.parcels.items():
        (unit, areas), zones = areas_of(shapes[name], maps.frame), parcel.zones
        for label, area, *figures in zip(labels, areas, zones.means, zones.standard_errors):
            rows.append(
                [name] * bool(maps.parcels) + [label, figure(area, 3), *map(_with_error, *figures)]
            )
    return [
        [tr("Parcel")] * bool(maps.parcels) + ["", with_unit(tr("Area"), unit), *maps.names],
        *rows,
    ]


def _with_error(mean: float, error: float) -> str:
    """Both to the second digit of the error."""
    if not error > 0:
        return figure(mean)
    decimals = max(1 - math.floor(math.log10(error)), 0)
    return f"{mean:.{decimals}f} ± {error:.{decimals}f}"


def _add_maps(
    page: Page, maps: MapStack, farm: ZonedFarm, shapes: ZoneShapes, labels: list[str]
) -> None:
    west, south, east, north = maps.grid.bounds
    shown = list(zip(maps.names, maps.values))[:_MOST_SHOWN]
    across = min(len(shown), 3)
    down = math.ceil(len(shown) / across)
    zones = [(n, rings_of(shape)) for each in shapes.values() for n, shape in enumerate(each)]
    hedges = [rings_of(maps.parcels[name]) for name in shapes if name]

    def fill(axes: Any, areas: Sequence[Any], colours: Any, width: float) -> None:
        from matplotlib.collections import PathCollection

        paths = list(map(area_path, areas))
        axes.add_collection(PathCollection(paths, fc=colours, ec="k", lw=width))

    def draw_zones(canvas: Any) -> None:
        from matplotlib.patches import Patch

        axes, colours = canvas.subplots(), zone_colours(labels)
        fill(axes, [each for _, each in zones], [colours[n] for n, _ in zones], 0.3)
        fill(axes, hedges, "none", 1.2)
        for name in filter(None, shapes):
            place = maps.parcels[name].pointOnSurface().asPoint()
            box = {"fc": "white", "alpha": 0.8, "lw": 0, "pad": 1}
            axes.text(place.x(), place.y(), literal(name), ha="center", fontsize=8, bbox=box)
        axes.autoscale_view()
        dress_map(axes, maps.frame.unit)
        keys = [Patch(color=colour, label=each) for colour, each in zip(colours, labels)]
        legend(axes, handles=keys, loc="upper left", bbox_to_anchor=(1.01, 1))

    def draw_inputs(canvas: Any) -> None:
        for number, (name, values) in enumerate(shown, 1):
            axes = canvas.add_subplot(down, across, number)
            image = axes.imshow(
                values, colour_map(palettes.VALUES), extent=(west, east, south, north)
            )
            image.set_clim(*styles.stretch(values))
            fill(axes, [each for _, each in zones], "none", 0.5)
            dress_map(axes, "", name)
            axes.set(xticks=[], yticks=[], xlabel="", ylabel="")
            add_colour_bar(axes, image)

    caption = tr("The zones, numbered in each parcel by itself.") if hedges else tr("The zones.")
    page.figure(draw_zones, caption, map_size(maps.grid.bounds, 1))
    width = min(9.0, 4.5 * across)
    height = (width / across - 0.7) * min(maps.grid.rows / maps.grid.columns, 1.5) + 0.45
    page.figure(draw_inputs, tr("The maps, with the zones' borders."), (width, down * height))


def _add_candidates(page: Page, farm: ZonedFarm) -> None:
    header = [
        tr("Zones"),
        tr("Variation accounted for (%)"),
        tr("Fuzziness performance index"),
        tr("Normalised entropy"),
        tr("Pairs that do not differ"),
    ]
    cut = {name: each.zones for name, each in farm.parcels.items() if each.zones.candidates}
    if not cut:
        return
    page.heading(tr("How many zones?"))
    for name, zones in cut.items():
        if name:
            page.heading(name, 3)
        counts = [each.count for each in zones.candidates]
        rows = [
            [
                each.count,
                round(100 * each.explained),
                round(each.fuzziness, 3),
                round(each.entropy, 3),
                None if each.alike is None else len(each.alike),
            ]
            for each in zones.candidates
        ]
        page.table(header, rows, counts.index(zones.count) if zones.count in counts else None)
    text = tr(
        "Both indices are least where the maps fall into natural groups. A number that is missing "
        "leaves a zone without a patch that is large enough."
    )
    page.paragraph(text, aside=True)

"""The report of management zones."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ....core.farm.fuzzy import EXPONENT
from ....core.farm.zones import Zones
from ....core.runtime import figure, tr
from ...framework.job import Job
from ...report.maps import add_colour_bar, colour_map, dress_map, map_size, plot_classes
from ...report.page import Page
from ...report.plots import with_unit
from ...writing import palettes, styles
from .zone_maps import ZoneMaps

_MOST_SHOWN = 9


def zone_areas(maps: ZoneMaps, zones: Zones) -> tuple[str, np.ndarray]:
    """The unit, which is hectares if there is a CRS, and each zone's area."""
    areas = np.bincount(zones.classes.ravel())[1:] * maps.grid.cell_size**2.0
    metres = maps.frame.metres_per_unit
    return ("ha", areas * metres**2 / 1e4) if metres else ("", areas)


def write_zones_report(job: Job, maps: ZoneMaps, zones: Zones, labels: list[str]) -> None:
    page = Page(job, job.title, ", ".join(maps.names))
    page.verdict(zones.verdict)
    page.heading(tr("Zones"))
    _add_maps(page, maps, zones, labels)
    unit, areas = zone_areas(maps, zones)
    rows = [[with_unit(tr("Area"), unit), *(figure(each, 3) for each in areas)]]
    for name, means, errors in zip(maps.names, zones.means.T, zones.standard_errors.T):
        rows.append([name, *map(_with_error, means, errors)])
    page.table(["", *labels], rows)
    text = tr("The mean of each map in each zone, ± its standard error where that is known.")
    page.paragraph(text, aside=True)
    page.fold()
    _add_candidates(page, zones)
    text = tr(
        "The maps were standardised, median-filtered over 5 × 5 cells and classified by fuzzy "
        "k-means (Euclidean distance, exponent {exponent}). The memberships were smoothed with a "
        "Gaussian kernel, each cell was given to its strongest class, and small patches were "
        "merged with the neighbour that shared their longest border."
    )
    page.write(text.format(exponent=figure(EXPONENT)))


def _with_error(mean: float, error: float) -> str:
    """Both to the second digit of the error."""
    if not error > 0:
        return figure(mean)
    decimals = max(1 - math.floor(math.log10(error)), 0)
    return f"{mean:.{decimals}f} ± {error:.{decimals}f}"


def _add_maps(page: Page, maps: ZoneMaps, zones: Zones, labels: list[str]) -> None:
    west, south, east, north = maps.grid.bounds
    extent, outside = (west, east, south, north), zones.classes == 0
    shown = list(zip(maps.names, maps.values))[:_MOST_SHOWN]
    across = min(len(shown), 3)
    down = math.ceil(len(shown) / across)

    def draw_zones(canvas: Any) -> None:
        cells = np.ma.masked_array(zones.classes, outside)
        plot_classes(canvas.subplots(), cells, maps.grid.bounds, labels, maps.frame.unit)

    def draw_inputs(canvas: Any) -> None:
        for number, (name, values) in enumerate(shown, 1):
            axes = canvas.add_subplot(down, across, number)
            image = axes.imshow(values, colour_map(palettes.VALUES), extent=extent)
            image.set_clim(*styles.stretch(values))
            for zone in range(1, zones.count + 1):
                inside = (zones.classes == zone).astype(float)
                axes.contour(
                    inside, [0.5], colors="k", linewidths=0.5, extent=extent, origin="upper"
                )
            dress_map(axes, "", name)
            axes.set(xticks=[], yticks=[], xlabel="", ylabel="")
            add_colour_bar(axes, image)

    page.figure(draw_zones, tr("The zones."), map_size(maps.grid.bounds, 1))
    width = min(9.0, 4.5 * across)
    height = (width / across - 0.7) * min(maps.grid.rows / maps.grid.columns, 1.5) + 0.45
    page.figure(draw_inputs, tr("The maps, with the zones' borders."), (width, down * height))


def _add_candidates(page: Page, zones: Zones) -> None:
    page.heading(tr("How many zones?"))
    counts = [each.count for each in zones.candidates]
    page.table(
        [
            tr("Zones"),
            tr("Variation accounted for (%)"),
            tr("Fuzziness performance index"),
            tr("Normalised entropy"),
            tr("Pairs that do not differ"),
        ],
        (
            [
                each.count,
                round(100 * each.explained),
                round(each.fuzziness, 3),
                round(each.entropy, 3),
                None if each.alike is None else len(each.alike),
            ]
            for each in zones.candidates
        ),
        counts.index(zones.count) if zones.count in counts else None,
    )
    text = tr(
        "Both indices are least where the maps fall into natural groups. A number that is missing "
        "leaves a zone without a patch that is large enough."
    )
    page.paragraph(text, aside=True)

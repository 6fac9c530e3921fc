"""The report of a prescription."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from ....core.parsing.units import with_unit
from ....core.runtime import amount, tr
from ....core.space.grid import bounds_around
from ...framework.job import Job
from ...reading.polygons import rings_of
from ...report.maps import add_colour_bar, area_path, colour_map, dress_map, map_size
from ...report.page import Page
from ...report.plots import literal
from ...writing import palettes
from .prescription_areas import Area
from .prescription_totals import Totals

_MOST_LABELS = 40


def write_prescription_report(
    job: Job, totals: Totals, areas: Mapping[str, Sequence[Area]]
) -> None:
    land, found, unit = totals.land, totals.found, totals.rule.unit
    page = Page(job, totals.title, job.text("CLIENT").strip())
    page.verdict(job.verdict or totals.verdict())
    for line in totals.rule_in_words():
        page.code(line)
    page.heading(tr("Rates"))
    _add_map(page, totals, areas)
    header, *rows = totals.table()
    page.table(header, rows)
    text = tr(
        "The total is what these rates take. The need is what the rule is expected to ask for, "
        "before rounding and bounds; the limits are of the need."
    )
    page.paragraph(text, aside=True)
    page.heading(tr("Against one flat rate"))
    _add_comparison(page, totals, job.optional_number("FLAT_RATE") is not None)
    page.fold()
    page.heading(tr("What the maps' errors change"))
    page.table(
        [
            tr("Parcel"),
            with_unit(tr("Rule at the estimates"), land.product),
            with_unit(tr("Need"), land.product),
            tr("Polygons"),
        ],
        (
            [n, *totals.amounts(e.plain, e.need), str(len(areas[n]))]
            for n, e in found.parcels.items()
        ),
    )
    text = tr(
        "The two differ wherever the rule bends. Land that is mapped just above a target may lie "
        "below it, and so is expected to need a little."
    )
    page.paragraph(text, aside=True)
    for (one, first), (other, second) in combinations(enumerate(land.subjects), 2):
        text = tr("The errors of '{first}' and '{second}' are taken to correlate by {value}.")
        value = f"{found.correlation[one, other]:.2f}"
        page.paragraph(text.format(first=first, second=second, value=value), aside=True)
    text = tr(
        "The need in each cell of the maps was the expectation of the rule under their prediction "
        "errors. It was averaged over squares of {width}, rounded to steps of {step}, and held "
        "between the least and the greatest rate; small areas were merged with the neighbour of "
        "the nearest need. Limits of each parcel's total came from 1,000 simulations of spatially "
        "correlated errors. They do not allow for any error in the rule."
    )
    width = next(iter(found.parcels.values())).grid.cell_size
    page.write(text.format(width=amount(width, land.frame.unit), step=amount(found.step, unit)))


def _add_comparison(page: Page, totals: Totals, given: bool) -> None:
    def areas(parcel: str, kind: str) -> list[str]:
        return [f"{totals.of(parcel, kind + side):.1f}" for side in ("under", "over")]

    page.table(
        [
            tr("Parcel"),
            with_unit(tr("Flat rate"), totals.rule.unit),
            with_unit(tr("Saved"), totals.land.product),
            tr("Too little (ha)"),
            tr("Too much (ha)"),
            tr("Flat: too little (ha)"),
            tr("Flat: too much (ha)"),
        ],
        (
            [
                name,
                totals.rate(e.flat_rate),
                *totals.amounts(e.saved),
                *areas(name, ""),
                *areas(name, "flat_"),
            ]
            for name, e in totals.found.parcels.items()
        ),
    )
    text = tr(
        "The flat rate is the rule at the parcel's means, as one bulked sample would give. It may "
        "take less, because the rich land hides the poor."
    )
    page.paragraph(f"{'' if given else text} {totals.meaning_of_misdosed()}".strip(), aside=True)


def _add_map(page: Page, totals: Totals, areas: Mapping[str, Sequence[Area]]) -> None:
    land, every = totals.land, [area for each in areas.values() for area in each]
    bounds = bounds_around(np.reshape([land.maps[name].bounds for name in areas], (-1, 2)))

    def draw(canvas: Any) -> None:
        from matplotlib.collections import PatchCollection
        from matplotlib.patches import PathPatch

        axes, colours = canvas.subplots(), colour_map(palettes.AMOUNTS)
        patches = [PathPatch(area_path(rings_of(shape))) for shape, _ in every]
        rates = PatchCollection(patches, cmap=colours, edgecolors="face", linewidths=0.2)
        rates.set_array(np.array([rate for _, rate in every]))
        axes.add_collection(rates)
        for name in areas:
            outline = area_path(land.maps[name].area)
            axes.add_patch(PathPatch(outline, fill=False, linewidth=0.7))
            if 1 < len(areas) <= _MOST_LABELS:
                place, box = land.parcels[name].pointOnSurface().asPoint(), {"color": "w", "pad": 1}
                axes.text(*place, literal(name), size=7, ha="center", bbox={**box, "alpha": 0.75})
        axes.autoscale_view()
        dress_map(axes, land.frame.unit)
        add_colour_bar(axes, rates, with_unit(tr("Rate"), totals.rule.unit))

    page.figure(draw, tr("The rates, as the terminal gets them."), map_size(bounds, 1))

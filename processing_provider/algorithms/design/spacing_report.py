"""The report on variance against spacing."""

from __future__ import annotations

import math
from typing import Any

from ....core.runtime import amount, figure, tr
from ....core.surveys.design.lattice import PATTERNS, Lattice
from ....core.surveys.design.spacing import SpacingPlan
from ...report.page import Page
from ...report.plots import GUIDE, dress, legend, with_unit
from ...report.sections import add_model_table
from ...writing import palettes


def add_spacings(
    page: Page,
    chosen: SpacingPlan,
    options: list[SpacingPlan],
    curves: list[dict[str, Any]],
    unit: str,
    price: float,
) -> None:
    size = chosen.block_size
    support = tr("blocks of {size}").format(size=amount(size, unit)) if size else tr("points")
    page.heading(f"{tr('Variance against spacing')}: {support}")
    page.paragraph(chosen.describe(unit))
    caption = tr(
        "The greatest kriging variance within an endless grid; the dot marks the design. At one "
        "spacing the patterns take different numbers of samples: compare them on the right."
    )
    page.figure(lambda canvas: _draw(canvas, chosen, curves, unit), caption)

    def facts(plan: SpacingPlan) -> dict[str, Any]:
        grid = plan.lattice
        long = grid.long_spacing if grid.ratio < 1 else None
        known = {
            tr("Grid pattern"): tr(grid.pattern.title),
            with_unit(tr("Spacing"), unit): grid.spacing,
            with_unit(tr("Spacing along the azimuth"), unit): long,
            with_unit(tr("Area for each sample"), unit and f"{unit}²"): grid.area_a_sample,
            tr("Greatest variance"): plan.variance,
            tr("Standard error"): plan.std_error,
            tr("Samples"): plan.count,
            tr("Cost"): price * plan.count if price and plan.count else None,
        }
        return {title: value for title, value in known.items() if value is not None}

    patterns = [each.lattice.pattern for each in options]
    rows = (list(facts(each).values()) for each in options)
    page.table(list(facts(chosen)), rows, patterns.index(chosen.lattice.pattern))
    for pattern in (each for each in PATTERNS if each not in patterns):
        text = tr("A {pattern} grid cannot reach {tolerance}.")
        page.paragraph(text.format(pattern=tr(pattern.title), tolerance=figure(chosen.variance)))
    page.paragraph(tr("The variance is greater at the edges of a real area."), aside=True)
    page.fold()
    page.heading(tr("Variogram"))
    add_model_table(page, chosen.model.variogram, unit)


def _draw(canvas: Any, chosen: SpacingPlan, curves: list[dict[str, Any]], unit: str) -> None:
    left, right = canvas.subplots(1, 2, sharey=True)
    for pattern, curve, colour in zip(PATTERNS, curves, palettes.CLASSES):
        name, own, spacing = tr(pattern.title), pattern == chosen.lattice.pattern, curve["spacing"]
        look = {"color": colour, "linewidth": 2.0 if own else 1.1}
        side = math.sqrt(Lattice(pattern, ratio=chosen.lattice.ratio).area_a_sample)
        left.plot(spacing, curve["variance"], label=name, **look)
        right.plot(spacing * side, curve["variance"], **look)
        if own and chosen.block_size:
            label = tr("{pattern}, block over a node").format(pattern=name)
            left.plot(spacing, curve["over_node"], "--", color=colour, linewidth=1, label=label)
    if not chosen.block_size and (nugget := chosen.model.variogram.nugget):
        left.axhline(nugget, color=GUIDE, linewidth=1, linestyle="--", label=tr("nugget"))
    places = chosen.lattice.spacing, math.sqrt(chosen.lattice.area_a_sample)
    titles = tr("Spacing"), tr("Spacing of a square grid as dense")
    for axes, place, title in zip((left, right), places, titles):
        level = chosen.variance
        axes.plot([0, place, place], [level, level, 0], ":", color="black", linewidth=0.8)
        axes.plot(place, level, "o", color="black", markersize=5)
        axes.set_xlim(left=0)
        dress(axes, with_unit(title, unit), tr("Greatest variance") if axes is left else "")
    left.set_ylim(bottom=0)
    legend(left)

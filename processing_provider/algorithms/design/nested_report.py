"""The reports on a nested design and on its components of variance."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.runtime import amount, figure, tr
from ....core.surveys.design.components import Components, accumulated, percentages
from ....core.surveys.design.nested import NestedDesign
from ...framework.job import Job
from ...report.maps import dress_map, map_size
from ...report.page import Page
from ...report.plots import MODEL, POINTS, dress, legend, with_unit
from ...writing.styles import class_colour
from .design_report import dot_size, plot_land
from .land import Land


def write_nested_design_report(job: Job, land: Land, plan: NestedDesign) -> None:
    page, unit = Page(job, tr("Nested survey")), land.frame.unit

    def draw(canvas: Any) -> None:
        whole, station = canvas.subplots(1, 2)
        plot_land(whole, land, tr("Sampling points"))
        first = np.flatnonzero(plan.paths[:, 0] == 0)
        for stage, spacing in enumerate(plan.spacings):
            added, colour = plan.stages == stage, class_colour(stage)
            whole.scatter(*plan.points[added].T, dot_size(len(plan.points)), colour, linewidths=0)
            label = f"{stage + 1}: {figure(spacing, 3)} {unit}"
            station.scatter(*plan.points[first[added[first]]].T, 22, colour, label=label, zorder=3)
            for row in first[added[first]] if stage else ():
                same = (plan.paths[first, :stage] == plan.paths[row, :stage]).all(axis=1)
                station.plot(*plan.points[[first[same][0], row]].T, color=colour, linewidth=0.9)
        dress_map(station, unit, tr("The first station"))
        station.margins(0.25)
        station.set_aspect("equal", adjustable="datalim")
        legend(station, title=tr("Stage"), title_fontsize=8)

    caption = tr("Each point has the colour of the stage at which it was added.")
    page.figure(draw, caption, (9.0, max(map_size(land.whole.bounds)[1], 3.6)))
    header = [tr("Stage"), with_unit(tr("Spacing"), unit), tr("Units"), tr("Degrees of freedom")]
    stages = range(1, len(plan.spacings) + 1)
    page.table(header, zip(stages, plan.spacings, np.cumsum(plan.freedom) + 1, plan.freedom))
    page.write()


def write_components_report(
    job: Job, variable: str, unit: str, spacings: np.ndarray, result: Components
) -> None:
    page = Page(job, tr("Components of variance of {variable}").format(variable=variable))
    hierarchy, shares, largest = result.hierarchy, result.shares, int(result.reml.argmax())
    text = tr("The largest component, {share} % of the variance, is at the spacing of {spacing}.")
    spacing = amount(spacings[largest], unit, 3)
    page.paragraph(text.format(share=figure(shares[largest], 2), spacing=spacing))
    page.figure(
        lambda canvas: _draw_components(canvas, variable, unit, spacings, result),
        tr(
            "The accumulated components estimate the semivariance at each spacing. The closest "
            "stage holds all the variation within its spacing, and the measurement error."
        ),
        (9.0, 3.6),
    )
    first = [tr("Stage"), with_unit(tr("Spacing"), unit)]
    last = [tr("Share (%)"), tr("Accumulated")]
    page.heading(tr("REML"))
    columns = [result.reml, result.reml_error, shares.round(1), result.semivariances]
    page.table(
        [*first, tr("Component"), tr("Standard error"), *last],
        zip(hierarchy.names, spacings, *columns),
    )
    page.heading(tr("Analysis of variance"))
    columns = [result.freedom, result.sums_of_squares, result.mean_squares, result.anova]
    columns += [percentages(result.anova).round(1), accumulated(result.anova)]
    titles = [tr("Degrees of freedom"), tr("Sum of squares"), tr("Mean square"), tr("Component")]
    page.table([*first, *titles, *last], zip(hierarchy.names, spacings, *columns))
    page.paragraph(
        tr("The survey is balanced, so the two methods agree unless a component is negative.")
        if hierarchy.balanced
        else tr("The survey is unbalanced, so the methods differ. Prefer REML."),
        aside=True,
    )
    page.write()


def _draw_components(
    canvas: Any, variable: str, unit: str, spacings: np.ndarray, result: Components
) -> None:
    curve, bars = canvas.subplots(1, 2, gridspec_kw={"width_ratios": (3, 2)})
    places, labels = np.arange(len(spacings))[::-1], [figure(each, 3) for each in spacings]
    methods = (
        (result.reml, tr("REML"), POINTS, "o-", -0.2),
        (result.anova, tr("Analysis of variance"), MODEL, "s--", 0.2),
    )
    for components, name, colour, look, shift in methods:
        curve.plot(spacings, accumulated(components), look, color=colour, markersize=4, label=name)
        bars.bar(places + shift, percentages(components), 0.38, color=colour)
    # Replicates at one place have a spacing of zero, which has no logarithm.
    if spacings.min() > 0:
        curve.set_xscale("log")
        curve.minorticks_off()
    for axes, ticks in ((curve, spacings), (bars, places)):
        axes.set_xticks(ticks)
        axes.set_xticklabels(labels)
    curve.set_ylim(bottom=0)
    across = with_unit(tr("Spacing"), unit)
    dress(curve, across, tr("Accumulated variance of {variable}").format(variable=variable))
    dress(bars, across, tr("Share (%)"))
    legend(curve)

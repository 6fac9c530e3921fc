"""The report of a first look at the samples."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.data.anova import Anova
from ....core.data.samples import Samples, seeded_subset
from ....core.data.transforms import NO_TRANSFORM
from ....core.methods.kriging.choosing.evidence import chance_text
from ....core.methods.kriging.outliers import Outliers
from ....core.runtime import figure, tr
from ....core.surveys.exploration import Exploration
from ...framework.job import Job
from ...reading.survey import Survey
from ...report import maps, plots
from ...report.cleaning import add_cleaning
from ...report.page import Page

_MOST_ROWS = 30


def write_exploration_report(job: Job, survey: Survey, found: Exploration) -> None:
    page = Page(job, tr("{field}: a first look").format(field=survey.title()), survey.layer)
    scales = {survey.title(): found.sites.values}
    if found.transform != NO_TRANSFORM:
        scales[found.transform.label(survey.name)] = found.transform.forward(found.sites.values)
    page.heading(tr("Advice"))
    for sentence in found.advice:
        page.paragraph(sentence)
    _add_distribution(page, found, scales)
    _add_places(page, found, survey.frame.unit, *list(scales.items())[-1])
    _add_outliers(page, found.sites, found.outliers)
    if found.cleaning:
        add_cleaning(page, survey, found.cleaning)
    if found.anova:
        _add_anova(page, found.anova)
    page.write()


def _add_anova(page: Page, anova: Anova) -> None:
    page.heading(tr("Analysis of variance"))
    page.table(
        [tr("Class"), tr("Samples"), tr("Mean"), tr("Standard deviation")],
        zip(anova.classes, anova.counts, anova.means, np.sqrt(anova.variances)),
    )
    between, within = anova.freedom
    page.table(
        [tr("Source"), tr("Degrees of freedom"), tr("Mean square"), "F"],
        [
            (tr("Between classes"), between, anova.between_mean_square, anova.f_ratio),
            (tr("Within classes"), within, anova.within_mean_square, ""),
        ],
    )
    text = tr(
        "The intraclass correlation is {correlation}: that share of the variance lies between the "
        "classes. The F test ({chance}) takes the samples as independent, so it is optimistic."
    )
    correlation = figure(anova.intraclass_correlation, 3)
    page.paragraph(text.format(correlation=correlation, chance=chance_text(anova.chance)))


def _add_distribution(page: Page, found: Exploration, scales: dict[str, np.ndarray]) -> None:
    def draw(canvas: Any) -> None:
        rows = canvas.add_gridspec(len(scales), 3, width_ratios=(3, 1, 3)).subplots(squeeze=False)
        for (left, middle, right), (name, values) in zip(rows, scales.items()):
            plots.plot_histogram(left, values, name)
            middle.boxplot(
                values, widths=0.5, medianprops={"color": plots.MODEL}, flierprops={"markersize": 3}
            )
            middle.set_xticks([])
            plots.dress(middle, "", name)
            plots.plot_normal(right, values, name)

    page.heading(tr("Distribution"))
    caption = tr("Histogram, box plot and normal plot. Normal values follow the straight line.")
    page.figure(draw, caption, (9.0, 2.8 * len(scales)))
    columns = [found.summary(bool(number)) for number in range(len(scales))]
    page.table(
        [tr("Statistic"), *scales], zip(map(tr, columns[0]), *(each.values() for each in columns))
    )


def _add_places(page: Page, found: Exploration, unit: str, name: str, values: np.ndarray) -> None:
    samples, bulk, distances = found.sites, np.flatnonzero(~found.sites.strays), found.nearest
    nearest = plots.with_unit(tr("Distance to the nearest site"), unit)

    def draw_map(canvas: Any) -> None:
        left, right = canvas.subplots(1, 2)
        maps.plot_points(left, samples.points[bulk], values[bulk], unit, name)
        marked = found.outliers.marked & ~samples.strays
        left.scatter(*samples.points[marked].T, 110, facecolors="none", edgecolors=plots.MODEL)
        plots.plot_histogram(right, distances, nearest)

    def draw_trend(canvas: Any) -> None:
        shown = bulk[seeded_subset(len(bulk), plots.MOST_DOTS)]
        for axis, (axes, title) in enumerate(
            zip(canvas.subplots(1, 2), (tr("Easting"), tr("Northing")))
        ):
            along = samples.points[shown, axis]
            axes.scatter(along, values[shown], 10, plots.POINTS, alpha=0.6, linewidths=0)
            axes.plot(*found.trend_along(axis), color=plots.MODEL)
            axes.locator_params(axis="x", nbins=4)
            axes.ticklabel_format(axis="x", useOffset=False, style="plain")
            plots.dress(axes, plots.with_unit(title, unit), name)

    page.heading(tr("Spacing and trend"))
    height = min(max(maps.map_size(samples.bounds)[1], 3.2), 4.6)
    caption = tr("The samples, with outliers ringed, and their spacing.")
    page.figure(draw_map, caption, (9.0, height))
    row = [nearest, *(each(distances) for each in (np.min, np.median, np.mean, np.max))]
    page.table(["", tr("Minimum"), tr("Median"), tr("Mean"), tr("Maximum")], [row])
    caption = tr("The values against each coordinate, with a quadratic curve.")
    page.figure(draw_trend, caption, (9.0, 3.0))


def _add_outliers(page: Page, sites: Samples, outliers: Outliers) -> None:
    page.heading(tr("Outliers"))
    marked = np.flatnonzero(outliers.marked)
    if not len(marked):
        page.paragraph(tr("There are none."))
        return
    worst = marked[np.argsort(-np.abs(outliers.standardised[marked]))][:_MOST_ROWS]
    columns = {
        tr("Feature id"): sites.ids,
        tr("Value"): sites.values,
        tr("Predicted"): outliers.predicted,
        tr("Error over its standard deviation"): outliers.standardised,
        tr("Global outlier"): np.where(outliers.overall, "✓", ""),
        tr("Spatial outlier"): np.where(outliers.spatial, "✓", ""),
    }
    page.table(list(columns), zip(*(column[worst] for column in columns.values())))
    page.paragraph(
        tr(
            "Correct or remove an outlier that is a mistake or belongs to another population. If "
            "it is genuine, keep it and fit the model with a robust estimator."
        )
    )

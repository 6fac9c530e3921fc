"""The report of a first look at the samples."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.advice.automatic import FittedModel
from ....core.advice.evidence import chance_text
from ....core.advice.exploration import Outliers, summary
from ....core.advice.verdict import FEWEST_FOR_A_VARIOGRAM, crowding_cautions
from ....core.data.anova import Anova
from ....core.data.samples import seeded_subset
from ....core.data.transforms import NO_TRANSFORM
from ....core.runtime import figure, tr
from ...framework.job import Job
from ...reading.survey import Survey
from ...report import maps, plots
from ...report.page import Page
from .cleaning import reason_classes

_MOST_ROWS = 30


def write_exploration_report(
    job: Job,
    survey: Survey,
    fitted: FittedModel,
    outliers: Outliers,
    anova: Anova | None,
    reasons: np.ndarray | None,
) -> None:
    if not job.outputs.wants("REPORT"):
        return
    page = Page(job, tr("{field}: a first look").format(field=survey.title()), survey.layer)
    values, transform = survey.samples.values, fitted.model.transform
    scales = {survey.title(): values}
    if transform != NO_TRANSFORM:
        scales[transform.label(survey.name)] = transform.forward(values)
    page.heading(tr("Advice"))
    for reason in fitted.reasons.values():
        page.paragraph(reason.text)
    if len(values) < FEWEST_FOR_A_VARIOGRAM:
        page.paragraph(tr("A variogram from under 100 sites is unreliable."))
    for caution in crowding_cautions(survey.samples, fitted.model):
        page.paragraph(caution)
    _add_distribution(page, scales)
    _add_places(page, survey, outliers, list(scales.items())[-1])
    _add_outliers(page, survey, outliers)
    if reasons is not None:
        _add_cleaning(page, survey, reasons)
    if anova:
        _add_anova(page, anova)
    page.write()


def _add_cleaning(page: Page, survey: Survey, reasons: np.ndarray) -> None:
    rows, unit, kept = survey.rows, survey.frame.unit, reasons == ""
    found = [(reasons == each, *rest) for each, *rest in reason_classes() if each in reasons]

    def draw(canvas: Any) -> None:
        left, right = canvas.subplots(1, 2, sharex=True, sharey=True)
        maps.plot_points(left, rows.points[kept], rows.values[kept], unit, tr("Cleaned points"))
        for marks, title, colour in found:
            right.scatter(*rows.points[marks].T, 6, colour, linewidths=0, label=title)
        maps.dress_map(right, unit, tr("Removed points"))
        if found:
            plots.legend(right, loc="upper left", bbox_to_anchor=(1, 1))

    page.heading(tr("Cleaning"))
    caption = tr("The readings that stay, and those that were removed.")
    page.figure(draw, caption, maps.map_size(survey.samples.bounds))
    groups = [(kept, tr("Cleaned points"), ""), *found]
    page.table(
        ["", tr("Samples"), tr("Mean")],
        [(title, marks.sum(), rows.values[marks].mean()) for marks, title, _ in groups],
    )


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
        "classes. The F test ({chance}) takes the samples as independent, which flatters it."
    )
    correlation = figure(anova.intraclass_correlation, 3)
    page.paragraph(text.format(correlation=correlation, chance=chance_text(anova.chance)))


def _add_distribution(page: Page, scales: dict[str, np.ndarray]) -> None:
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
    columns = [summary(values, has_zero=not n) for n, values in enumerate(scales.values())]
    page.table([tr("Statistic"), *scales], zip(columns[0], *(each.values() for each in columns)))


def _add_places(
    page: Page, survey: Survey, outliers: Outliers, scale: tuple[str, np.ndarray]
) -> None:
    samples, unit = survey.samples, survey.frame.unit
    (name, values), bulk = scale, np.flatnonzero(~samples.strays)
    distances = samples.tree.query(samples.points[bulk], 2)[0][:, 1]
    nearest = plots.with_unit(tr("Distance to the nearest site"), unit)

    def draw_map(canvas: Any) -> None:
        left, right = canvas.subplots(1, 2)
        maps.plot_points(left, samples.points[bulk], values[bulk], unit, name)
        marked = (outliers.overall | outliers.spatial) & ~samples.strays
        left.scatter(*samples.points[marked].T, 110, facecolors="none", edgecolors=plots.MODEL)
        plots.plot_histogram(right, distances, nearest)

    def draw_trend(canvas: Any) -> None:
        shown = bulk[seeded_subset(len(bulk), plots.MOST_DOTS)]
        titles = tr("Easting"), tr("Northing")
        for axes, coordinates, title in zip(canvas.subplots(1, 2), samples.points[shown].T, titles):
            axes.scatter(coordinates, values[shown], 10, plots.POINTS, alpha=0.6, linewidths=0)
            if len(np.unique(coordinates)) > 3:
                curve = np.polynomial.Polynomial.fit(coordinates, values[shown], 2)
                axes.plot(*curve.linspace(), color=plots.MODEL)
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


def _add_outliers(page: Page, survey: Survey, outliers: Outliers) -> None:
    page.heading(tr("Outliers"))
    marked = np.flatnonzero(outliers.overall | outliers.spatial)
    if not len(marked):
        page.paragraph(tr("There are none."))
        return
    worst = marked[np.argsort(-np.abs(outliers.standardised[marked]))][:_MOST_ROWS]
    columns = {
        tr("Feature id"): survey.samples.ids,
        tr("Value"): survey.samples.values,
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

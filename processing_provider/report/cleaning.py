"""What a cleaning kept, and what it removed and why."""

from __future__ import annotations

from typing import Any

from ...core.farm.cleaning_rules import REASONS
from ...core.farm.tracks import Cleaning
from ...core.runtime import tr
from ..reading.survey import Survey
from ..writing import styles
from ..writing.readings import reason_classes
from . import maps, plots
from .page import Page


def add_cleaning(page: Page, survey: Survey, cleaning: Cleaning) -> None:
    rows, unit, reasons = survey.rows, survey.frame.unit, cleaning.reasons
    kept, size = reasons == "", min(max(30_000 / len(rows), 2), 12)
    span = styles.stretch(rows.values[kept])

    def draw_values(canvas: Any) -> None:
        panels = canvas.subplots(1, 2, sharex=True, sharey=True)
        titles = tr("As logged"), tr("Cleaned points")
        for axes, marks, title in zip(panels, (kept | True, kept), titles):
            maps.plot_points(axes, rows.points[marks], rows.values[marks], unit, title, span=span)

    def draw_removed(canvas: Any) -> None:
        axes = canvas.subplots()
        axes.scatter(*rows.points[kept].T, size / 2, "#dddddd", linewidths=0)
        for reason, title, colour in reason_classes(reasons):
            axes.scatter(*rows.points[reasons == reason].T, size, colour, linewidths=0, label=title)
        maps.dress_map(axes, unit, tr("Removed points"))
        plots.legend(axes, loc="upper left", bbox_to_anchor=(1, 1), markerscale=6 / size**0.5)

    page.heading(tr("Cleaning"))
    caption = tr("{field}, before and after, on one scale.").format(field=survey.title())
    page.figure(draw_values, caption, maps.map_size(survey.samples.bounds))
    if not kept.all():
        caption = tr("Each removed reading has the first reason in the table that applies to it.")
        page.figure(draw_removed, caption, maps.map_size(survey.samples.bounds, 1))
    groups = [
        (tr(title), cleaning.rules[reason], reasons == reason)
        for reason, title in REASONS.items()
        if reason in cleaning.rules
    ]
    page.table(
        ["", tr("Rule"), tr("Readings"), "%", tr("Mean")],
        (
            (
                title,
                rule,
                count,
                f"{100 * marks.mean():.1f}",
                rows.values[marks].mean() if count else None,
            )
            for title, rule, marks in [*groups, (tr("Cleaned points"), "", kept)]
            for count in [marks.sum()]
        ),
        len(groups),
    )

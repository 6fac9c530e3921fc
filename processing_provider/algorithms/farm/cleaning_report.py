"""The report on the cleaning of a logger's readings."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.assessment.verdict import CAUTION, GOOD, Verdict
from ....core.farm.cleaning_rules import END, REASONS, START
from ....core.farm.tracks import Cleaning
from ....core.runtime import amount, figure, tr
from ...framework.job import Job
from ...reading.survey import Survey
from ...report.cleaning import add_cleaning
from ...report.page import Page
from ...report.plots import GUIDE, MODEL, POINTS, dress, legend, with_unit


def judge_cleaning(survey: Survey, cleaning: Cleaning) -> Verdict:
    values, kept = survey.rows.values, cleaning.reasons == ""
    headline = tr("Kept: {kept} of {count} readings ({share} %). Map them with 'Krige'.").format(
        kept=kept.sum(), count=len(kept), share=round(100 * kept.mean())
    )
    summary = tr("The mean goes from {before} to {after}.").format(
        before=amount(values.mean(), survey.unit, 3),
        after=amount(values[kept].mean(), survey.unit, 3),
    )
    warnings = tuple(note for note in cleaning.notes if note.warning)
    return Verdict(CAUTION if warnings else GOOD, headline, summary, warnings)


def write_cleaning_report(
    job: Job, survey: Survey, cleaning: Cleaning, verdict: Verdict, speed_unit: str
) -> None:
    page = Page(job, tr("{field}: cleaning").format(field=survey.title()), survey.layer)
    page.verdict(verdict)
    add_cleaning(page, survey, cleaning)
    values, kept = survey.rows.values, cleaning.reasons == ""
    columns = {survey.title(): values, with_unit(tr("Speed"), speed_unit): cleaning.speeds}
    columns = {name: each for name, each in columns.items() if np.isfinite(each[kept]).any()}
    ramps = {reason: each for reason, each in cleaning.ramps.items() if np.isfinite(each).any()}

    def draw(canvas: Any) -> None:
        panels = canvas.subplots(1, len(columns) + bool(ramps), squeeze=False)[0]
        for axes, (name, column) in zip(panels, columns.items()):
            _plot_kept(axes, column, kept, name)
        panels[0].set_ylim(top=1.25 * panels[0].get_ylim()[1])
        legend(panels[0])
        for reason, colour in zip((START, END), (POINTS, MODEL)) if ramps else ():
            ramp, look = 100 * cleaning.ramps[reason], {"color": colour, "markersize": 3}
            panels[-1].plot(np.arange(len(ramp)) + 1, ramp, "o-", label=tr(REASONS[reason]), **look)
        if ramps:
            panels[-1].axhline(0, color=GUIDE, linewidth=0.8)
            panels[-1].locator_params(axis="x", integer=True)
            dress(panels[-1], tr("Reading, counted from the turn"), tr("Departure (%)"))
            legend(panels[-1])

    page.heading(tr("Distribution"))
    caption = tr("Extremes are counted in the outermost bars.")
    if ramps:
        caption += " " + tr(
            "On the right, how the first and last readings of the {count} passes differ on average "
            "from those further in."
        ).format(count=cleaning.passes)
    page.figure(draw, caption, (9.0, 3.0))
    page.table(
        ["", tr("Minimum"), tr("Median"), tr("Mean"), tr("Maximum"), tr("Standard deviation")],
        (
            [title, *(figure(each(part)) for each in (np.min, np.median, np.mean, np.max, np.std))]
            for title, part in ((tr("As logged"), values), (tr("Cleaned points"), values[kept]))
        ),
    )
    applied = [f"{tr(REASONS[e])} ({cleaning.rules[e]})" for e in REASONS if e in cleaning.reasons]
    text = tr(
        "The readings were filtered after Sudduth and Drummond (2007), without a correction for "
        "the delay of the flow. Removed were: {rules}."
    )
    page.write(text.format(rules="; ".join(applied).lower()) if applied else "")


def _plot_kept(axes: Any, values: np.ndarray, kept: np.ndarray, name: str) -> None:
    known = np.isfinite(values)
    low, high = np.quantile(values[known & kept], (0.001, 0.999))
    margin = (high - low) / 3 or 1.0
    low, high = max(low - margin, values[known].min()), min(high + margin, values[known].max())
    parts = [values[known & each].clip(low, high) for each in (kept, ~kept)]
    labels = [tr("Cleaned points"), tr("Removed points")]
    axes.hist(parts, 40, stacked=True, color=[POINTS, MODEL], label=labels)
    dress(axes, name, tr("Readings"))

"""Report sections that the algorithms of the group Risk share."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.special import bdtrik

from ....core.methods.risk.reliability import RiskAssessment
from ....core.runtime import tr
from ...framework.run import Run
from ...report import maps, plots
from ...report.page import Page
from ...report.panels import MOST_PANELS, figure_size, panels
from ...writing import palettes, styles


def add_target_probabilities(page: Page, run: Run, over_a_polygon: str) -> None:
    targets, found, events = run.request.targets, run.results.at_targets, run.predictor.events
    if not (targets and found):
        return
    count, unit = min(len(events), MOST_PANELS), run.survey.frame.unit

    def draw(canvas: Any) -> None:
        for axes, event, values in zip(
            panels(canvas, count), events, np.transpose(found.probabilities)
        ):
            maps.plot_targets(axes, targets, values, unit, f"P({event})", palettes.PROBABILITIES)
            axes.collections[0].set_clim(0, 1)

    page.heading(tr("Probabilities at the targets"))
    caption = over_a_polygon if targets.areas else tr("The probability of each event.")
    page.figure(draw, caption, figure_size(targets.bounds, count))


def add_reliability(page: Page, assessment: RiskAssessment) -> None:
    events, checks, whole = assessment.events, assessment.reliability, assessment.pooled

    def draw(canvas: Any) -> None:
        left, right = canvas.subplots(1, 2)
        stated, observed, counts = whole.diagram()
        for axes in (left, right):
            axes.plot((0, 1), (0, 1), color=plots.GUIDE, linewidth=1)
            axes.set(xlim=(-0.03, 1.03), ylim=(-0.03, 1.03))
        cases = np.ceil(counts * whole.worth)
        low, high = np.ceil(bdtrik([[0.05], [0.95]], cases, stated.clip(1e-6, 1 - 1e-6))) / cases
        left.vlines(stated, low, high, color="#cccccc", linewidth=5, zorder=1)
        left.plot(stated, observed, "o-", color=plots.POINTS, markersize=4)
        for place, count in zip(zip(stated, observed), counts):
            left.annotate(
                count, place, (6, -8), textcoords="offset points", size=7, color=plots.GUIDE
            )
        commonest = np.argsort([-each.outcomes.sum() for each in checks], kind="stable")[:10]
        for number in sorted(commonest):
            event, each = events[number], checks[number]
            colour, label = styles.class_colour(number), plots.literal(event)
            right.plot(
                *each.diagram(5)[:2], "o-", color=colour, markersize=3, linewidth=1, label=label
            )
        plots.legend(right, loc="upper left", bbox_to_anchor=(1.02, 1))
        for axes, title in ((left, tr("All events together")), (right, tr("Each event"))):
            plots.dress(axes, tr("Stated probability"), tr("Observed frequency"), title)

    page.heading(tr("Reliability: {scheme}").format(scheme=assessment.validation.scheme))
    caption = tr(
        "Reliability diagram. Points on the 1:1 line mean that the probabilities come true. Grey "
        "bars span what chance gives about nine times in ten; the numbers count the cases."
    )
    page.figure(draw, caption, (9.0, 4.0))
    page.table(
        [
            tr("Event"),
            tr("Samples predicted"),
            tr("Frequency"),
            tr("Brier score"),
            tr("Skill"),
            tr("Mean gap"),
            tr("Surprises expected"),
            tr("Surprises seen"),
        ],
        [
            (
                event,
                len(each.stated),
                *(
                    round(float(x), 3)
                    for x in (each.outcomes.mean(), each.brier, each.skill, each.gap())
                ),
                *(round(count, 1) for count in each.surprises),
            )
            for event, each in zip(events, checks)
            if len(each.stated)
        ],
    )
    page.paragraph(
        tr(
            "The Brier score is the mean squared error of the probabilities. Skill, the share of "
            "it saved against always stating the frequency, says how informative the map is: 1 is "
            "perfect and 0 useless. The gap between stated and observed says how well calibrated "
            "it is, though chance alone leaves some. So do the surprises: events that happened "
            "when stated at under 5 %, or failed to when stated at over 95 %."
        ),
        aside=True,
    )

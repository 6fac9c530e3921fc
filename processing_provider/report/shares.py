"""What carries a map: the model's terms, and the scales that are averaged."""

from __future__ import annotations

from ...core.methods.kriging.shares import term_shares
from ...core.runtime import tr
from ..framework.run import Run
from .page import Page


def add_shares(page: Page, run: Run) -> None:
    """A learnt mean has a section of its own for its terms."""
    shares = [] if run.predictor.learnt else term_shares(run.predictor)
    members = run.model.average
    if len(shares) < 2 and not members:
        return
    page.heading(tr("What carries the map"))
    if len(shares) > 1:
        listed = ", ".join(f"{name} {round(100 * share)} %" for name, share in shares)
        text = tr("Shares of the variation among the samples, on the model's scale: {shares}.")
        page.paragraph(text.format(shares=listed))
    if members:
        page.table(
            [tr("Scale"), tr("Weight in the estimate (%)"), tr("Probability (%)")],
            [
                [each.transform.label(run.survey.field), *(str(round(100 * e)) for e in numbers)]
                for each in members
                for numbers in [(each.weight, each.probability)]
            ],
        )
        page.paragraph(average_methods(run), aside=True)


def average_methods(run: Run) -> str:
    if sum(each.weight > 0 for each in run.model.average) < 2:
        return tr("The way back was corrected so that held-out samples keep their mean.")
    return tr(
        "The estimate is the mean of kriging on several scales with the same weights, each "
        "corrected so that held-out samples keep their mean. The variogram and the limits are "
        "those of the most probable scale."
    )

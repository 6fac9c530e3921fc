"""The report's section on a comparison of interpolators."""

from __future__ import annotations

from typing import Any

from ....core.methods.comparison.study import Comparison
from ....core.runtime import tr
from ...reading.survey import Survey
from ...report import maps, plots
from ...report.page import Page
from ...writing.rasters import Preview


def add_comparison(
    page: Page, survey: Survey, comparison: Comparison, preview: Preview | None
) -> None:
    scores = comparison.scores
    worse = [score.is_clearly_worse(scores[0]) for score in scores]

    def draw(canvas: Any) -> None:
        axes, places = canvas.subplots(), range(len(scores))
        colours = ["#bbbbbb" if clearly else plots.POINTS for clearly in worse]
        axes.barh(places, [score.rmse for score in scores], color=colours)
        axes.set_yticks(places)
        axes.set_yticklabels([plots.literal(score.method.title) for score in scores])
        axes.invert_yaxis()
        plots.dress(axes, plots.with_unit(tr("Root mean squared error (RMSE)"), survey.unit))

    page.heading(tr("Interpolators compared: {scheme}").format(scheme=comparison.scheme))
    page.figure(
        draw,
        tr("Grey methods are clearly worse than the best; blue ones are within chance of it."),
        (7.5, 3.4),
    )
    page.table(
        [
            tr("Method"),
            plots.with_unit("RMSE", survey.unit),
            tr("Mean absolute error"),
            tr("Mean error"),
            tr("Clearly worse than the best"),
        ],
        [
            (
                each.method.title,
                each.rmse,
                each.mae,
                each.me * (abs(each.me) > 1e-12 * each.rmse),
                "✓" * clearly,
            )
            for each, clearly in zip(scores, worse)
        ],
        0,
    )
    page.paragraph(
        tr(
            "Inverse distance weighs the 12 nearest samples by 1/d². The spline is smoothed by "
            "generalised cross-validation. Outside its triangles, triangulation takes the nearest "
            "sample."
        ),
        aside=True,
    )
    for each in scores:
        if each.method.key == "kriging":
            text = tr("'{method}' is the model that the algorithm 'Krige' would use.")
            page.paragraph(text.format(method=each.method.title), aside=True)
    if preview:
        page.heading(tr("Map"))
        page.figure(
            lambda canvas: maps.draw_rasters(canvas, [preview], survey.frame.unit, survey.samples),
            preview.product.title,
            maps.map_size(preview.grid.bounds, 1),
        )

"""The report of a property kriged in depth."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

import numpy as np

from ....core.assessment.cross_validation import Validation
from ....core.runtime import figure, tr
from ...framework.run import Run
from ...reading.survey import Survey
from ...report.maps import standard_errors
from ...report.methods import closing_methods
from ...report.page import Page
from ...report.panels import add_probability_maps, figure_size
from ...report.plots import with_unit
from ...report.sections import add_validation
from ...report.tables import add_target_rows, limits_title, with_limits
from ...writing.delivery import Results
from .depth_plots import draw_curves, draw_layers, draw_section, section_line


def add_front(page: Page, run: Run) -> None:
    survey, kriger, confidence = run.survey, run.predictor, run.confidence
    field, unit = survey.title(), survey.frame.unit
    bottom, line = kriger.intervals.max(), section_line(kriger.horizons)
    _add_maps(page, survey, run.results, line)
    if (found := run.results.at_targets) and run.request.targets:
        page.heading(tr("Estimates at the targets"))
        header = [tr("Feature"), with_unit(tr("Estimate"), page.unit), limits_title(confidence)]
        columns = with_limits(found.estimate, *found.limits(confidence))
        add_target_rows(page, header, run.request.targets, columns, kriger.layers)
    page.heading(tr("Depth curves"))
    page.figure(
        lambda canvas: draw_curves(canvas, kriger, bottom, field, confidence),
        tr(
            "Left: the horizons, and the mean curve with the limits of a profile far from all "
            "others. Right: a low, a middling and a high profile, each predicted without itself."
        ),
        (9.0, 4.0),
    )
    page.heading(tr("Vertical section"))
    ends = [f"({figure(east, 7)}, {figure(north, 7)})" for east, north in line]
    page.figure(
        lambda canvas: draw_section(canvas, kriger, line, bottom, field, unit),
        tr(
            "Along the long axis of the survey, from A {start} to B {end}. Black lines are the "
            "profiles beside it, and dots their horizons, on the same colour scale."
        ).format(start=ends[0], end=ends[1]),
        (9.0, 4.8),
    )


def _add_maps(page: Page, survey: Survey, results: Results, line: np.ndarray) -> None:
    if not results.previews:
        return
    page.heading(tr("Maps"))
    estimates, unit = results.previews["ESTIMATE"], survey.frame.unit
    errors = standard_errors(
        results.previews["VARIANCE"], survey.title(tr("{field} standard error"))
    )
    for preview, caption in (
        (estimates, tr("The estimates, on one colour scale. A to B is the vertical section.")),
        (errors, tr("The standard errors, on one colour scale: how far off an estimate may be.")),
    ):
        draw = partial(draw_layers, preview=preview, unit=unit, line=line)
        size = figure_size(preview.grid.bounds, len(preview.names))
        page.figure(draw, f"{preview.product.title}. {caption}", size)
    if "PROBABILITY" in results.previews:
        add_probability_maps(page, results.previews["PROBABILITY"], unit, None)


def add_evidence(page: Page, run: Run) -> None:
    kriger, survey, intervals = run.predictor, run.survey, run.predictor.intervals
    page.heading(tr("Model"))
    page.paragraph(
        tr(
            "The one model, as it holds for each interval: the mean, and the variogram of "
            "{variable} across the land, with ranges in the working unit."
        ).format(variable=kriger.model.transform.label(survey.name))
    )
    names = [each.name for each in kriger.layers]
    variograms = [kriger.variogram(*each) for each in intervals]
    page.table(
        [
            tr("Interval"),
            tr("Profiles that reach its middle"),
            with_unit(tr("Mean"), survey.unit),
            tr("Variogram"),
            tr("Shares of its terms (%)"),
        ],
        zip(
            names,
            kriger.horizons.reaching(intervals),
            kriger.mean(intervals).estimate,
            (each.text(3) for each in variograms),
            (" + ".join(f"{100 * s.sill / e.sill:.0f}" for s in e.structures) for e in variograms),
        ),
    )
    for text in _average(run):
        page.paragraph(text)
    add_validation(page, run.validation, survey.field, run.confidence)
    page.heading(tr("By the depth of the horizons' middles"), 3)
    parts = (run.assessment.validation.within(*each) for each in intervals)
    add_errors(page, tr("Interval"), dict(zip(names, parts)), run.confidence)


def add_errors(
    page: Page, title: str, parts: Mapping[str, Validation | None], confidence: float
) -> None:
    """A row for each part of a validation that has any samples."""
    header = [title, tr("Samples"), tr("Mean error"), with_unit("RMSE", page.unit)]
    page.table(
        [*header, tr("Stated RMSE"), tr("Variance explained (%)"), tr("Within their limits (%)")],
        [
            (
                *(name, each.count, each.me, each.rmse, each.stated_rmse),
                *np.round([100 * each.explained, 100 * each.coverage(confidence)]),
            )
            for name, each in parts.items()
            if each
        ],
    )


def methods(run: Run) -> list[str]:
    text = tr(
        "{variable} in {horizons} horizons of {profiles} profiles was modelled in three dimensions "
        "on the horizons' own intervals (after Orton, Pringle and Bishop 2016), with a mean and a "
        "variance that change with depth. The covariance, a sum of products of a correlation "
        "across the land and a covariance down the profile, was fitted by {method}. Means over "
        "each interval were kriged from it."
    ).format(
        variable=run.model.transform.label(run.survey.name),
        horizons=len(run.predictor.horizons),
        profiles=len(run.predictor.horizons.sites),
        method=run.model.fitting or "REML",
    )
    return [text, *_average(run), *closing_methods(run)]


def _average(run: Run) -> list[str]:
    text = tr(
        "The estimate is a mean of kriging with the same weights on several scales: {scales}. The "
        "variogram and the limits are those of the first, whose probability is {share} %."
    )
    if len(used := [each for each in run.model.average if each.weight]) < 2:
        return []
    scales = (f"{e.transform.label(run.survey.name)} {100 * e.weight:.0f} %" for e in used)
    return [text.format(scales=", ".join(scales), share=round(100 * used[0].probability))]

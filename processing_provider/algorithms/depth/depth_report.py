"""The report of a property kriged in depth."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from ....core.advice.verdict import Verdict
from ....core.depth.intervals import interval_name
from ....core.depth.kriger import DepthKriger
from ....core.depth.validation import ProfileValidation
from ....core.runtime import amount, figure, tr
from ...framework.about import version
from ...framework.job import Job
from ...parameters.common import read_confidence
from ...reading.survey import Survey
from ...report.maps import standard_errors
from ...report.page import Page
from ...report.plots import with_unit
from ...report.sections import add_validation
from ...results.delivery import Results
from .depth_plots import draw_curves, draw_layers, draw_section, section_line

_MOST_TARGET_ROWS = 60


def write_depth_report(
    job: Job,
    survey: Survey,
    kriger: DepthKriger,
    intervals: np.ndarray,
    results: Results,
    validation: ProfileValidation,
    verdict: Verdict,
) -> None:
    if not job.outputs.wants("REPORT"):
        return
    page = Page(job, survey.title(tr("{field} in depth")), survey.layer, survey.unit)
    page.verdict(verdict)
    field, unit = survey.title(), survey.frame.unit
    confidence, bottom, line = read_confidence(job), intervals.max(), section_line(kriger.horizons)
    _add_maps(page, survey, results, line)
    _add_targets(page, results, intervals, confidence)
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
    page.fold()
    _add_model(page, kriger, intervals, survey)
    add_validation(page, validation, survey.field, confidence)
    _add_validation_by_depth(page, validation, intervals, confidence)
    page.write(_methods(kriger, survey, validation))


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
        count, shape = len(preview.names), preview.grid.rows / preview.grid.columns
        columns = min(count, 2 if count == 4 or shape < 0.5 else 3)
        height = float(np.clip(7.4 / max(columns, 2) * shape + 0.4, 1.4, 4.0))
        draw = partial(draw_layers, preview=preview, unit=unit, line=line, columns=columns)
        page.figure(draw, caption, (9.0, height * -(-count // columns) + 0.4))


def _add_targets(page: Page, results: Results, intervals: np.ndarray, confidence: float) -> None:
    found, targets = results.at_targets, results.request.targets
    if found is None or targets is None:
        return
    page.heading(tr("Estimates at the targets"))
    names = [
        (targets.features[row].id(), interval_name(*each))
        for row in targets.usable[:_MOST_TARGET_ROWS]
        for each in intervals
    ]
    columns = zip(names[:_MOST_TARGET_ROWS], found.estimate, *found.limits(confidence))
    page.table(
        [
            tr("Feature"),
            tr("Interval"),
            with_unit(tr("Estimate"), page.unit),
            tr("Lower limit"),
            tr("Upper limit"),
        ],
        [(*name, *numbers) for name, *numbers in columns],
    )
    if len(found.score) > _MOST_TARGET_ROWS:
        page.paragraph(tr("These are the first rows; the output has them all."), aside=True)


def _add_model(page: Page, kriger: DepthKriger, intervals: np.ndarray, survey: Survey) -> None:
    page.heading(tr("Model"))
    page.paragraph(
        tr(
            "The one model, as it holds for each interval: the mean, and the variogram of "
            "{variable} across the land, with ranges in the working unit."
        ).format(variable=kriger.model.transform.label(survey.name))
    )
    columns = intervals, kriger.horizons.reaching(intervals), kriger.mean(intervals).estimate
    page.table(
        [
            tr("Interval"),
            tr("Profiles that reach its middle"),
            with_unit(tr("Mean"), survey.unit),
            tr("Variogram"),
        ],
        [
            (interval_name(*each), count, mean, kriger.variogram(*each).text(3))
            for each, count, mean in zip(*columns)
        ],
    )


def _add_validation_by_depth(
    page: Page, validation: ProfileValidation, intervals: np.ndarray, confidence: float
) -> None:
    rows: list[list[Any]] = []
    for each in intervals:
        if own := validation.within(*each):
            shares = (np.round(100 * share) for share in (own.explained, own.coverage(confidence)))
            rows.append(
                [interval_name(*each), own.count, own.me, own.rmse, own.stated_rmse, *shares]
            )
    page.heading(tr("By the depth of the horizons' middles"), 3)
    header = [
        tr("Interval"),
        tr("Horizons"),
        tr("Mean error"),
        with_unit("RMSE", page.unit),
        tr("Stated RMSE"),
    ]
    page.table([*header, tr("Variance explained (%)"), tr("Within their limits (%)")], rows)


def _methods(kriger: DepthKriger, survey: Survey, validation: ProfileValidation) -> str:
    return tr(
        "{variable} in {horizons} horizons of {profiles} profiles was modelled in three dimensions "
        "on the horizons' own intervals (after Orton, Pringle and Bishop 2016), with a mean and a "
        "variance that change with depth. The covariance, a sum of products of a correlation "
        "across the land and a covariance down the profile, was fitted by {method}. Means over "
        "each interval were kriged from it. Validation ({scheme}) gave a mean error of {me}, a "
        "root mean squared error of {rmse} and a mean squared deviation ratio of {msdr}. The "
        "computations were done with SoilKrige {version} in QGIS."
    ).format(
        variable=kriger.model.transform.label(survey.name),
        horizons=len(kriger.horizons),
        profiles=len(kriger.horizons.sites),
        method=kriger.model.fitting or "REML",
        scheme=validation.scheme,
        me=amount(validation.me, survey.unit, 3),
        rmse=amount(validation.rmse, survey.unit, 3),
        msdr=figure(validation.msdr, 3),
        version=version(),
    )

"""The report of a kriged map or of kriged features."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.model.prediction import Prediction
from ...core.parsing.units import with_unit
from ...core.runtime import amount, figure, tr
from ..framework.run import Run
from ..reading.survey import Survey
from ..reading.targets import Targets
from ..writing import palettes
from ..writing.delivery import Results
from ..writing.extras import Extra
from ..writing.rasters import Preview
from . import maps
from .page import Page
from .panels import add_probability_maps
from .tables import add_target_rows, limits_title, with_limits


def add_support_remark(page: Page, run: Run) -> None:
    support = run.results.support
    if (support is None or not support.is_point) and not run.survey.samples.supports:
        text = tr("Validation is of points. Means over blocks or polygons have smaller errors.")
        page.paragraph(text, aside=True)


def add_results(page: Page, survey: Survey, results: Results, confidence: float = 90.0) -> None:
    if results.previews:
        add_estimate_maps(page, survey, results.previews)
    if "ucl" in results.extras and (probability := results.previews.get("PROBABILITY")):
        add_probability_maps(page, probability, survey.frame.unit, survey.samples)
    targets, found = results.request.targets, results.at_targets
    if targets and found:
        page.heading(tr("Estimates at the targets"))
        add_features(page, survey, targets, found.estimate, found.variance)
        if targets.areas:
            _add_means(page, targets, found, confidence, results.extras)


def add_estimate_maps(page: Page, survey: Survey, previews: Mapping[str, Preview]) -> None:
    estimates, variances = previews["ESTIMATE"], previews["VARIANCE"]
    values = survey.samples.substituted
    errors = maps.standard_errors(variances, survey.title(tr("{field} standard error")))

    def ends(low: float, high: float) -> str:
        return tr("from {low} to {high}").format(low=figure(low), high=figure(high))

    page.heading(tr("Maps"))
    page.key_figures(
        [
            (
                tr("Mean of the map"),
                amount(estimates.mean, survey.unit, 3),
                ends(estimates.minimum, estimates.maximum),
            ),
            (
                tr("Standard error over the map"),
                amount(math.sqrt(variances.mean), survey.unit, 3),
                ends(math.sqrt(variances.minimum), math.sqrt(variances.maximum)),
            ),
            (tr("Sampled sites"), str(len(values)), ends(values.min(), values.max())),
        ]
    )
    add_map_pair(page, survey, estimates, errors)


def add_map_pair(page: Page, survey: Survey, estimates: Preview, errors: Preview) -> None:
    pair, marks = [estimates, errors], tr("Dots mark the samples.")
    if survey.samples.supports:
        marks = tr("Outlines mark the bulked samples, and dots any others.")
    elif len(survey.samples) > maps.MOST_SITES:
        marks = ""
    page.figure(
        lambda canvas: maps.draw_rasters(canvas, pair, survey.frame.unit, survey.samples),
        f"{_reading_guide()} {marks}".strip(),
        maps.map_size(estimates.grid.bounds),
    )


def add_features(
    page: Page, survey: Survey, targets: Targets, estimates: np.ndarray, variances: np.ndarray
) -> None:
    def draw(canvas: Any) -> None:
        panels = (
            (estimates, survey.title(tr("{field} estimate")), palettes.VALUES),
            (np.sqrt(variances), survey.title(tr("{field} standard error")), palettes.ERRORS),
        )
        for axes, (values, title, palette) in zip(canvas.subplots(1, 2), panels):
            maps.plot_targets(axes, targets, values, survey.frame.unit, title, palette)

    page.figure(draw, _reading_guide(), maps.map_size(targets.bounds))


def _add_means(
    page: Page, targets: Targets, found: Prediction, confidence: float, extras: Mapping[str, Extra]
) -> None:
    header = [tr("Polygon"), with_unit(tr("Mean"), page.unit), limits_title(confidence)]
    columns: list[Any] = [*with_limits(found.estimate, *found.limits(confidence))]
    if "ucl" in extras:
        header += [tr("95 % upper limit"), *extras["PROBABILITY"].product.bands]
        columns += [extras["ucl"].read(found), *extras["PROBABILITY"].read(found).round(3).T]
    add_target_rows(page, header, targets, columns)


def _reading_guide() -> str:
    return tr(
        "Left: the best estimate. Right: its standard error, which is how far off it is likely to "
        "be. If the errors are honest, two estimates in three are nearer to the truth than that."
    )

"""The reports of indicator and disjunctive kriging."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtri

from ....core.advice.trial import residual_variograms
from ....core.data.anamorphosis import hermite
from ....core.data.transforms import NormalScore
from ....core.risk.disjunctive import DisjunctiveKriger
from ....core.risk.indicator import IndicatorKriger
from ....core.runtime import InputError, amount, tr
from ....core.validation.cross_validation import Validation
from ...framework.about import version
from ...framework.job import Intake, Job
from ...layers import styles
from ...layers.rasters import Preview
from ...parameters.common import read_confidence
from ...parameters.fitting import read_fit_options
from ...reading.survey import Survey
from ...report import maps, plots
from ...report.kriging import add_results
from ...report.methods import closing_methods, model_methods
from ...report.page import Page
from ...report.sections import add_variogram
from ...results.analysis import Analysis
from .outcome import Outcome
from .probability_sections import add_probabilities, add_reliability, panels, panels_across

_MOST_PANELS = 12


def write_indicator_report(
    job: Job, survey: Survey, indicator: IndicatorKriger, outcome: Outcome, over_a_polygon: str
) -> None:
    if not job.outputs.wants("REPORT"):
        return
    unit, krigers = survey.frame.unit, indicator.krigers
    events, verdict, previews = outcome.events, outcome.verdict, outcome.results.previews
    page = Page(job, tr("{field}: indicator kriging").format(field=survey.title()), survey.layer)
    page.verdict(verdict)
    if "CLASS" in previews:
        _add_classes(page, previews["CLASS"], events, unit)
    add_probabilities(page, outcome.results, events, unit, indicator.samples, over_a_polygon)
    page.fold()
    add_reliability(page, outcome.events, outcome.checks)
    _add_indicator_variograms(page, job, indicator, events, unit)
    text = tr(
        "The variable {field} was recorded at {count} sites. The indicators were kriged using "
        "{search}, with these variograms: {models}. The results were confined to 0 to 1 and "
        "{remedy}."
    )
    methods = text.format(
        field=survey.field,
        count=len(krigers[0].samples),
        search=krigers[0].search.describe(),
        models="; ".join(f"{a}: {b.model.variogram.text(4)}" for a, b in zip(events, krigers)),
        remedy=tr("put in order by averaging an upward and a downward correction")
        if indicator.thresholds
        else tr("scaled to sum to 1"),
    )
    software = tr("The computations were done with SoilKrige {version} in QGIS.")
    sentences = [methods, _calibration_method(bool(indicator.calibrations)), verdict.summary]
    page.write(" ".join([*sentences, software.format(version=version())]))


def write_disjunctive_report(
    analysis: Analysis, kriger: DisjunctiveKriger, outcome: Outcome, over_a_polygon: str | None
) -> None:
    """`over_a_polygon` says what a probability means there; None if none were asked for."""
    results, verdict = outcome.results, outcome.verdict
    job, survey, validation = analysis.job, analysis.survey, analysis.validation
    if not job.outputs.wants("REPORT"):
        return
    page = Page(
        job,
        tr("{field}: disjunctive kriging").format(field=survey.title()),
        survey.layer,
        survey.unit,
    )
    page.verdict(verdict)
    if over_a_polygon:
        unit = survey.frame.unit
        add_probabilities(page, results, outcome.events, unit, survey.samples, over_a_polygon)
    add_results(page, survey, results, read_confidence(job))
    page.fold()
    add_reliability(page, outcome.events, outcome.checks)
    page.heading(tr("Anamorphosis"))
    page.figure(
        lambda canvas: _draw_anamorphosis(canvas, kriger, validation, survey.title()),
        tr(
            "Left: the samples against their normal scores, and the series of Hermite polynomials. "
            "Right: each sample against its estimate from the others."
        ),
    )
    page.facts(
        [
            (tr("Mean error (ME), observed − predicted"), amount(validation.me, survey.unit)),
            (tr("Root mean squared error (RMSE)"), amount(validation.rmse, survey.unit)),
            (tr("Mean squared deviation ratio (MSDR)"), validation.msdr),
        ]
    )
    add_variogram(page, analysis)
    size = job.optional_number("BLOCK_SIZE")
    text = tr(
        "Estimates, variances and probabilities were obtained by Gaussian disjunctive kriging with "
        "{order} Hermite polynomials, using {search}."
    )
    sentences = [text.format(order=kriger.order, search=analysis.kriger.search.describe())]
    if size and results.support is not None:
        text = tr("They are those of blocks of side {size}, by the discrete Gaussian model.")
        sentences.append(text.format(size=amount(size, survey.frame.unit)))
    if results.request.targets and results.request.targets.areas:
        sentences.append(tr("The means of polygons follow the discrete Gaussian model."))
    if over_a_polygon:
        sentences.append(_calibration_method(bool(kriger.calibrations)))
    if analysis.fitted and isinstance(analysis.model.transform, NormalScore):
        text = tr(
            "The model's total sill was brought to 1, the variance of normal scores, wherever the "
            "experimental variogram levels off."
        )
        page.paragraph(text, aside=True)
        sentences.insert(0, text)
    # A copy validates anew, on the Gaussian scale: the disjunctive variance is blind to the
    # values, and would make every high one an outlier.
    gaussian = model_methods(replace(analysis), gaussian=True)
    sentences = [*gaussian, *sentences, verdict.summary]
    page.write(" ".join(sentences + closing_methods(analysis)))


def _calibration_method(calibrated: bool) -> str:
    if not calibrated:
        return tr("The probabilities were not calibrated.")
    return tr(
        "The probabilities were calibrated on their cross-validated values, by a slope on the "
        "logits and a shrinkage towards the overall frequency, and then made consistent again; "
        "each sample was validated with a calibration fitted to the others."
    )


def _add_classes(page: Page, preview: Preview, events: Sequence[str], unit: str) -> None:
    def draw(canvas: Any) -> None:
        from matplotlib.colors import ListedColormap
        from matplotlib.patches import Patch

        axes, (west, south, east, north) = canvas.subplots(), preview.grid.bounds
        colours = [styles.class_colour(number) for number in range(len(events))]
        axes.imshow(
            preview.bands[0],
            ListedColormap(colours),
            vmin=0.5,
            vmax=len(events) + 0.5,
            extent=(west, east, south, north),
            interpolation="nearest",
        )
        maps.dress_map(axes, unit, preview.product.title)
        keys = [Patch(color=a, label=plots.literal(b)) for a, b in zip(colours, events)]
        plots.legend(axes, handles=keys, loc="upper left", bbox_to_anchor=(1.01, 1))

    page.heading(tr("Likeliest class"))
    caption = tr(
        "The most probable class of each cell. Rare classes tend to cover too little here."
    )
    page.figure(draw, caption, (8.0, maps.map_size(preview.grid.bounds, 1)[1]))


def _add_indicator_variograms(
    page: Page, intake: Intake, indicator: IndicatorKriger, events: Sequence[str], unit: str
) -> None:
    page.heading(tr("Variogram"))
    shown, options = indicator.krigers[:_MOST_PANELS], read_fit_options(intake)
    try:
        variograms = [
            residual_variograms(each.scores, each.drift, options, False, intake.progress.part(0))[0]
            for each in shown
        ]
    except InputError as error:
        page.paragraph(str(error))
    else:

        def draw(canvas: Any) -> None:
            for axes, kriger, points, event in zip(
                panels(canvas, len(shown)), shown, variograms, events
            ):
                plots.plot_variogram(axes, points, kriger.model.variogram, event, unit)
                plots.dress(axes, plots.with_unit(tr("Lag"), unit), tr("Semivariance"), event)

        height = 2.9 * -(-len(shown) // panels_across(len(shown)))
        caption = tr("The variogram of each indicator, with its numbers of pairs, and its model.")
        page.figure(draw, caption, (9.0 if len(shown) > 1 else 6.0, height))
    page.facts(
        (event, each.model.variogram.text(4)) for event, each in zip(events, indicator.krigers)
    )


def _draw_anamorphosis(
    canvas: Any, kriger: DisjunctiveKriger, validation: Validation, field: str
) -> None:
    left, right = canvas.subplots(1, 2)
    count = min(len(kriger.samples), 2000)
    shares = (np.arange(count) + 0.5) / count
    values = np.sort(kriger.samples.values)[(shares * len(kriger.samples)).astype(int)]
    left.scatter(ndtri(shares), values, 10, plots.POINTS, alpha=0.7, linewidths=0)
    scores = np.linspace(*ndtri(shares[[0, -1]]), 300)
    left.plot(scores, kriger.coefficients @ hermite(scores, kriger.order), color=plots.MODEL)
    plots.dress(left, tr("Normal quantile"), field)
    plots.plot_observed(right, validation.observed, validation.prediction.estimate, field)

"""The report of repeated surveys."""

from __future__ import annotations

import copy
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...core.methods.repeated.validation import variogram_table
from ...core.runtime import amount, figure, tr
from ..framework.run import Run
from ..writing import palettes
from ..writing.changes import about_zero
from ..writing.rasters import Preview
from . import maps, plots
from .kriging import add_support_remark
from .methods import closing_methods, kriging_sentence
from .page import Page
from .panels import add_bands, add_probability_maps
from .sections import add_validation
from .tables import add_target_rows, limits_title, with_limits

_MOST_PANELS = 6


def add_front(page: Page, run: Run) -> None:
    survey, kriger, previews = run.survey, run.predictor, run.results.previews
    unit, confidence = survey.frame.unit, run.confidence
    if previews:
        page.heading(tr("Maps"))
        errors = maps.standard_errors(previews["VARIANCE"], "")
        for preview, caption in (
            (previews["ESTIMATE"], tr("The estimates, on one colour scale.")),
            (
                errors,
                tr("The standard errors, on one colour scale: how far off an estimate may be."),
            ),
        ):
            shown = copy.copy(preview)
            picked = np.unique(np.linspace(0, len(preview.names) - 1, _MOST_PANELS).round()).astype(
                int
            )
            shown.bands, shown.names = preview.bands[picked], [preview.names[e] for e in picked]
            add_bands(page, shown, unit, None, f"{survey.title()}. {caption}")
    if "CHANGE" in previews:
        _add_change(page, run, previews["CHANGE"])
    if "PROBABILITY" in previews:
        add_probability_maps(page, previews["PROBABILITY"], unit, None)
    if (found := run.results.at_targets) and run.request.targets:
        page.heading(tr("Estimates at the targets"))
        limits, (lower, upper) = limits_title(confidence), run.more.limits(confidence)
        since = tr("Change since {time}").format(time=kriger.times.names[0])
        header = [tr("Feature"), plots.with_unit(tr("Estimate"), page.unit), limits, since, limits]
        real = np.where(
            lower > 0, tr("a rise"), np.where(upper < 0, tr("a fall"), tr("none shown"))
        )
        changes = *with_limits(run.more.estimate, lower, upper, signed=True), real
        columns = (
            *with_limits(found.estimate, *found.limits(confidence)),
            *(np.where(upper > lower, each, None) for each in changes),
        )
        add_target_rows(page, [*header, tr("Change")], run.request.targets, columns, kriger.layers)


def _add_change(page: Page, run: Run, change: Preview) -> None:
    first, last = run.predictor.times.take([0, -1]).names
    page.heading(tr("Change from {first} to {last}").format(first=first, last=last))
    pair = copy.copy(change), copy.copy(change)
    pair[0].product = replace(change.product, span=about_zero(change))
    pair[1].product = replace(change.product, span=(0, 1))
    caption = tr(
        "Left: the last map less the first. Right: the probability that a sample there would show "
        "a rise; near 0.5 the direction is unknown. Means over parcels are known better."
    )

    def draw(canvas: Any, band: int) -> None:
        for axes, preview, own in zip(canvas.subplots(1, 2), pair, (band, band + 2)):
            maps.plot_raster(axes, preview, run.survey.frame.unit, run.survey.samples, own)

    for band in range(0, len(change.names), 3):
        page.figure(partial(draw, band=band), caption, maps.map_size(change.grid.bounds))


def add_evidence(page: Page, run: Run) -> None:
    page.heading(tr("Variogram in space and time"))
    units = run.survey.frame.unit, _time_unit(run)
    titles, variable = (
        (tr("Distance"), tr("Time apart")),
        run.model.transform.label(run.survey.name),
    )

    def draw(canvas: Any) -> None:
        for side, axes in enumerate(canvas.subplots(1, 2)):
            curves = variogram_table(run.predictor, bool(side))
            for ((low, high), (lags, found, model)), colour in zip(curves, palettes.CLASSES):
                span = " – ".join(dict.fromkeys([figure(low, 2), figure(high, 2)]))
                axes.plot(lags, found, "o", markersize=4, color=colour, label=span)
                axes.plot(lags, model, "-" if len(lags) > 1 else "_", markersize=14, color=colour)
            if curves:
                title = plots.with_unit(titles[1 - side], units[1 - side])
                plots.legend(axes, title=title, title_fontsize=8)
            plots.finish_variogram(axes, variable, "")
            axes.set_xlabel(plots.with_unit(titles[side], units[side]))

    caption = tr(
        "Dots are semivariances of pairs of samples, and lines the model's for the same pairs. The "
        "less that grows with time at one place, the more an old survey says of a new one."
    )
    page.figure(draw, caption)
    header = [tr("Term"), tr("In space"), plots.with_unit(tr("In time"), units[1])]
    page.table(
        header, ([_name(e), *(v and v.text(3) for v in (e.space, e.time))] for e in run.model.terms)
    )
    for validation, text in (
        (run.validation, tr("This tests the maps: places that were never sampled.")),
        (
            run.assessment.visits,
            tr("This tests the filling of a gap: the site's own samples of other times are used."),
        ),
    ):
        add_validation(page, validation, run.survey.field, run.confidence)
        page.paragraph(text, aside=True)
    add_support_remark(page, run)


def methods(run: Run) -> list[str]:
    kriger, survey = run.predictor, run.survey
    first, last = kriger.visits.surveyed.take([0, -1]).names
    text = tr(
        "The variable {field} was measured in {count} samples at {sites} sites, at {times} times "
        "from {first} to {last}. The covariance of {variable} was modelled as a sum of terms in "
        "space and time. Changes were kriged from all surveys together, with their joint errors. "
        "Single visits, held out, were predicted with an RMSE of {rmse}."
    ).format(
        field=survey.title(),
        count=len(kriger.samples),
        sites=len(kriger.visits.sites),
        times=len(kriger.visits.surveyed.values),
        first=first,
        last=last,
        variable=run.model.transform.label(survey.name),
        rmse=amount(run.assessment.visits.rmse, survey.unit, 3),
    )
    fitted = tr("The model was fitted by {method}.").format(method=run.model.fitting)
    where = run.results.support, survey.frame.unit_in_prose, kriger.search
    kriging = kriging_sentence(tr("kriging in space and time"), *where)
    return [text, *[fitted] * bool(run.model.fitting), kriging, *closing_methods(run)]


def _time_unit(run: Run) -> str:
    return run.predictor.times.unit and tr(run.predictor.times.unit)


def _name(term: Any) -> str:
    if not (term.space or term.time):
        return tr("The mean curve down the profile")
    if not term.space:
        return tr("Shared by all places at a time")
    return tr("Changing in space and time") if term.time or term.speed else tr("Lasting at a place")

"""The report of kriging with a soil map."""

from __future__ import annotations

from textwrap import shorten
from typing import Any

import numpy as np

from ....core.methods.soilmap import variograms
from ....core.methods.soilmap.comparison import PARTS
from ....core.methods.soilmap.model import CLASS_MEANS, METHODS, PUBLISHED, REFINED
from ....core.runtime import figure, tr
from ...framework.run import Run
from ...report import plots
from ...report.methods import closing_methods, kriging_methods
from ...report.page import Page
from ...report.sections import add_validation, reml_caption
from ...writing import palettes, styles
from .delineating import Delineated
from .delineations_report import add_delineations, add_units, delineation_methods
from .evidence_plots import plot_unit_variogram


def add_evidence(page: Page, run: Run) -> None:
    _add_comparison(page, run)
    delineated = _delineated(run)
    add_delineations(page, delineated)
    add_units(page, delineated, run.survey.field)
    if run.predictor.variograms:
        _add_variograms(page, run, delineated.variable)
    add_validation(page, run.validation, run.survey.field, run.confidence)


def _delineated(run: Run) -> Delineated:
    return Delineated.of(run.predictor.methods.classification(), run.survey)


def _add_comparison(page: Page, run: Run) -> None:
    table = run.assessment.compare(run.job.progress.rest(0.03))
    page.heading(tr("Does the soil map help?"))
    titles = [tr(METHODS[method]) if method in METHODS else tr("Ordinary") for method in table]
    rows = []
    for part, title in PARTS.items():
        found = [by_part[part] for by_part in table.values()]
        name = f"{tr(title)} (n = {len(found[0].samples)})"
        for statistic in ("ME", "MSE", "MSDR") if len(found[0].samples) else ("MSE",):
            rows.append([name, statistic, *(getattr(each, statistic.lower()) for each in found)])
            name = ""
    page.table(["", "", *titles], rows)
    text = tr(
        "ME should be near 0, MSE small and MSDR near 1. 'Near' is within {distance} {unit}. "
        "Ordinary is kriging without the soil map, validated on the same samples."
    ).format(
        distance=figure(run.predictor.methods.survey.unit_map.spacing, 2),
        unit=run.survey.frame.unit_in_prose,
    )
    if not run.validation.independent:
        text += " " + tr(
            "A held-out sample takes no part in its own membership or estimate. Types, zones and "
            "variograms are fitted once, to all samples, which favours the soil map a little."
        )
    page.paragraph(text, aside=True)


def _add_variograms(page: Page, run: Run, variable: str) -> None:
    kriger, setting = run.predictor, run.predictor.methods.setting
    survey, options = setting.survey, setting.options
    classes, labels = kriger.layout.relations.classes, survey.unit_map.units
    rows, curves, groups = [], [], (kriger.refiner or kriger.layout).within.groups
    for number in np.unique(classes):
        name = ", ".join(label for label, own in zip(labels, classes == number) if own)
        found, sites = kriger.variograms[number], groups[number]
        if kriger.strata[number] is kriger.strata[-1]:
            found = variograms.UnitVariogram(setting.whole.variogram, variograms.WHOLE)
        rows.append([name, len(sites), tr(variograms.SOURCES[found.source]), found.model.text(3)])
        if len(sites) >= variograms.FEWEST_FOR_A_VARIOGRAM:
            curves.append((name, survey.transformed.take(sites), found.model))
    lags = options.lags(survey.samples)

    def draw(canvas: Any) -> None:
        axes, pooled = canvas.subplots(), kriger.model.variogram
        for number, (name, samples, model) in enumerate(curves[: len(palettes.CLASSES)]):
            label = plots.literal(shorten(name, 45, placeholder=" …"))
            plot_unit_variogram(
                axes, samples, model, lags, styles.class_colour(number), label=label
            )
        plot_unit_variogram(axes, None, pooled, lags, "black", linestyle="--", label=tr("Pooled"))
        plots.legend(axes, loc="upper left", bbox_to_anchor=(1.02, 1))
        plots.finish_variogram(axes, variable, run.survey.frame.unit)

    page.heading(tr("Variograms within the units"))
    caption = tr(
        "The units with enough samples for a variogram of their own, and the pooled model."
    )
    if not (options.given or options.by_least_squares):
        caption += " " + reml_caption()
    page.figure(draw, caption, (7.5, 3.6))
    page.table([tr("Units"), tr("Samples"), tr("Variogram"), tr("Model")], rows)
    if kriger.layout.in_zone.any():
        text = (
            tr(
                "A sample in an uncertainty zone counts for the unit whose soil it clearly is, if "
                "any."
            )
            if kriger.refiner and kriger.layout.crowded and not options.given
            else tr("The samples in the uncertainty zones take no part in the variograms.")
        )
        page.paragraph(text, aside=True)


def methods(run: Run) -> list[str]:
    """The sentences of the methods paragraph."""
    kriger, method = run.predictor, run.predictor.method
    text = tr(
        "The variable {field} was measured at {count} sites, and mapped with a soil map of {units} "
        "units."
    )
    opening = text.format(
        field=run.survey.field, count=len(kriger.samples), units=len(kriger.units)
    )
    if method == CLASS_MEANS:
        return [opening, tr("Each unit was given the mean of its samples."), *closing_methods(run)]
    treated = {
        PUBLISHED: tr("Each type was treated as those authors propose."),
        REFINED: tr(
            "Unlike in their method, samples in the uncertainty zones were kept: they were given "
            "posterior memberships, from which those of all other places in the zones were kriged."
        ),
    }
    lines = [delineation_methods(_delineated(run)), treated[method]] if method in treated else []
    text = tr(
        "The variable {variable} was kriged within the units ({method}); the pooled within-unit "
        "variogram was {formula}."
    )
    variable, formula = run.model.transform.label(run.survey.field), run.model.variogram.text(4)
    model = text.format(variable=variable, method=tr(METHODS[method]), formula=formula)
    kriging = kriging_methods(run, run.results.support, run.request.grid)
    if run.request.targets and run.request.targets.areas:
        kriging.append(tr("In each target polygon, every unit was estimated over its own part."))
    return [opening, *lines, model, *kriging, *closing_methods(run)]

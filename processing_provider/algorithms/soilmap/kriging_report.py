"""The report of kriging with a soil map."""

from __future__ import annotations

from dataclasses import dataclass, replace
from textwrap import shorten
from typing import Any

import numpy as np

from ....core.advice.verdict import Verdict
from ....core.geometry.supports import Block
from ....core.runtime import InputError, figure, tr
from ....core.soilmap import variograms
from ....core.soilmap.comparison import PARTS, compare_methods
from ....core.soilmap.kriger import SoilKriger
from ....core.soilmap.methods import Methods
from ....core.soilmap.model import CLASS_MEANS, METHODS, PUBLISHED, REFINED
from ....core.validation.cross_validation import Validation
from ....core.variogram.experimental import experimental_variograms
from ...layers import palettes, styles
from ...parameters.common import read_confidence
from ...parameters.fitting import read_fit_options
from ...report import plots
from ...report.kriging import add_results
from ...report.methods import closing_methods, kriging_methods, model_methods
from ...report.page import Page
from ...report.sections import add_validation, reml_caption
from ...results.analysis import Analysis
from ...results.delivery import Results
from .delineating import Delineated
from .delineations_report import add_delineations, add_units, delineation_methods


@dataclass(frozen=True, eq=False)
class SoilMapRun:
    """`analysis` holds the chosen method's validation, and `ordinary` that without the map."""

    analysis: Analysis
    delineated: Delineated
    methods: Methods
    kriger: SoilKriger
    ordinary: Validation
    independent: bool


def write_soil_map_report(run: SoilMapRun, verdict: Verdict, results: Results) -> None:
    analysis = run.analysis
    job, survey = analysis.job, analysis.survey
    if not job.outputs.wants("REPORT"):
        return
    title = tr("{field}: kriging with a soil map").format(field=survey.title())
    page = Page(job, title, f"{survey.layer} · {tr(METHODS[run.kriger.method])}", survey.unit)
    page.verdict(verdict)
    add_results(page, survey, results, read_confidence(job))
    page.fold()
    _add_comparison(page, run)
    add_delineations(page, run.delineated)
    add_units(page, run.delineated, survey.field)
    if run.kriger.variograms:
        _add_variograms(page, run)
    add_validation(page, analysis.validation, survey.field, read_confidence(job))
    page.write(" ".join([*_methods(run, results), *closing_methods(analysis)]))


def _add_comparison(page: Page, run: SoilMapRun) -> None:
    known = {run.kriger.method: run.analysis.validation}
    progress = run.analysis.job.progress.rest(0.05)
    table = compare_methods(run.methods, run.ordinary, known, run.independent, progress)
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
        "Ordinary is the model of the algorithm 'Krige', validated on the same samples."
    ).format(
        distance=figure(run.methods.survey.unit_map.spacing, 2),
        unit=run.delineated.frame.unit_in_prose,
    )
    if not run.independent:
        text += " " + tr(
            "A held-out sample takes no part in its own membership or estimate. Types, zones and "
            "variograms are fitted once, to all samples, which favours the soil map a little."
        )
    page.paragraph(text, aside=True)


def _add_variograms(page: Page, run: SoilMapRun) -> None:
    kriger, survey = run.kriger, run.methods.survey
    classes, labels = kriger.layout.relations.classes, survey.unit_map.units
    rows, curves, groups = [], [], (kriger.refiner or kriger.layout).within.groups
    for number in np.unique(classes):
        name = ", ".join(label for label, own in zip(labels, classes == number) if own)
        found, sites = kriger.variograms[number], groups[number]
        if kriger.strata[number] is kriger.strata[-1]:
            found = variograms.UnitVariogram(run.methods.setting.whole.variogram, variograms.WHOLE)
        rows.append([name, len(sites), tr(variograms.SOURCES[found.source]), found.model.text(3)])
        if len(sites) >= variograms.FEWEST_FOR_A_VARIOGRAM:
            curves.append((name, survey.transformed.take(sites), found.model))
    lags = read_fit_options(run.analysis.job).lags(survey.samples)

    def draw(canvas: Any) -> None:
        axes, distances = canvas.subplots(), np.linspace(1e-6, 1, 200) * lags.edges[-1]
        for number, (name, samples, model) in enumerate(curves[: len(palettes.CLASSES)]):
            colour = styles.class_colour(number)
            axes.plot(
                distances,
                model.averaged(distances),
                color=colour,
                label=plots.literal(shorten(name, 45, placeholder=" …")),
            )
            try:
                points = experimental_variograms(samples, lags, most_samples=3000)[0]
            except InputError:
                continue
            axes.scatter(
                points.lag,
                points.semivariance,
                plots.dot_sizes(points.pairs) / 2,
                colour,
                linewidths=0,
            )
        axes.plot(
            distances,
            kriger.model.variogram.averaged(distances),
            "k--",
            linewidth=1,
            label=tr("Pooled"),
        )
        plots.legend(axes, loc="upper left", bbox_to_anchor=(1.02, 1))
        plots.finish_variogram(axes, run.delineated.variable, run.delineated.frame.unit)

    page.heading(tr("Variograms within the units"))
    caption = tr(
        "The units with enough samples for a variogram of their own, and the pooled model."
    )
    if not (run.methods.setting.given or run.methods.setting.options.by_least_squares):
        caption += " " + reml_caption()
    page.figure(draw, caption, (7.5, 3.6))
    page.table([tr("Units"), tr("Samples"), tr("Variogram"), tr("Model")], rows)
    if kriger.layout.in_zone.any():
        text = (
            tr(
                "A sample in an uncertainty zone counts for the unit whose soil it clearly is, if "
                "any."
            )
            if kriger.refiner and kriger.layout.crowded and not run.methods.setting.given
            else tr("The samples in the uncertainty zones take no part in the variograms.")
        )
        page.paragraph(text, aside=True)


def _methods(run: SoilMapRun, results: Results) -> list[str]:
    survey, support, area = run.analysis.survey, results.support, results.request.area
    unit = survey.frame.unit_in_prose
    text = tr(
        "The variable {field} was measured at {count} sites, and mapped with a soil map of {units} "
        "units."
    )
    units = len(run.methods.survey.unit_map.units)
    sentences = [text.format(field=survey.field, count=len(survey.samples), units=units)]
    if run.kriger.shared and not run.kriger.shared.strata:
        text = tr("The soil map gave no clear gain, so it was left out.")
        plain = replace(run.analysis, kriger=run.kriger.shared.kriger, fitted=None)
        grid = area.grid if area else None
        return [text, *model_methods(plain), *kriging_methods(plain, support, grid)]
    if run.kriger.method in (REFINED, PUBLISHED):
        sentences.append(delineation_methods(run.delineated))
    if run.kriger.method == PUBLISHED:
        sentences.append(tr("Each type was treated as those authors propose."))
    if run.kriger.method == REFINED:
        sentences.append(
            tr(
                "Unlike in their method, samples in the uncertainty zones were kept: they were "
                "given posterior memberships, from which those of all other places in the zones "
                "were kriged."
            )
        )
    if run.kriger.method == CLASS_MEANS:
        sentences.append(tr("Each unit was given the mean of its samples."))
    else:
        text = tr(
            "Kriging of {variable} within the units ({method}) used {search}; the pooled "
            "within-unit variogram was {formula}."
        )
        sentences.append(
            text.format(
                variable=run.delineated.variable,
                method=tr(METHODS[run.kriger.method]),
                search=run.analysis.kriger.search.describe(),
                formula=run.kriger.model.variogram.text(4),
            )
        )
        if isinstance(support, Block):
            text = tr("The estimates are means over square blocks of side {size} {unit}.")
            sentences.append(text.format(size=figure(support.size), unit=unit))
    if area:
        text = tr("The estimates were mapped on a grid of {size} {unit}.")
        sentences.append(text.format(size=figure(area.grid.cell_size), unit=unit))
    if results.request.targets and results.request.targets.areas:
        sentences.append(tr("In each target polygon, every unit was estimated over its own part."))
    return sentences

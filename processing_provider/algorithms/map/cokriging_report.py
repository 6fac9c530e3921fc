"""The report's sections on cokriging."""

from __future__ import annotations

import itertools
from functools import partial
from typing import Any

import numpy as np

from ....core.assessment.cross_validation import leave_one_out
from ....core.methods.cokriging.cokriger import MOST_LEFT_OUT
from ....core.methods.cokriging.experimental import CrossVariogram, variogram_matrix
from ....core.methods.cokriging.model import Coregionalization
from ....core.methods.cokriging.shift import CrossCovariance
from ....core.methods.kriging.choosing.trial import FOUR_DIRECTIONS
from ....core.runtime import figure, tr
from ...framework.run import Run
from ...parameters.fitting import read_fit_options
from ...report import maps, plots
from ...report.methods import kriging_sentence
from ...report.page import Page
from ...report.sections import reml_caption
from ...report.shares import add_shares, average_methods
from ...writing import palettes

# A milder anisotropy would be lost in the scatter of four directions' variograms.
_FAINT_RATIO = 0.75


def add_comparison(page: Page, run: Run) -> None:
    page.heading(tr("Cokriging against kriging"))
    rows = [(tr("Cokriging"), run.validation), (tr("Kriging alone"), run.assessment.kriged)]
    cokriger, matched, sentences = run.predictor, run.validation.matching, []
    shared = cokriger.shares_sites and not run.validation.independent
    if shared and not matched:
        kept = leave_one_out(cokriger, run.job.progress.part(0), MOST_LEFT_OUT)
        rows.append((tr("Cokriging where the co-variables are measured"), kept))
        sentences.append(
            tr(
                "The first row leaves out all that was measured at a site, as at a cell of the "
                "map. The last keeps the site's co-variables, and holds only for places that have "
                "them."
            )
        )
    if (shared or matched) and cokriger.takes_all:
        sentences.append(tr("The first row draws on nearby sites only, where the map takes all."))
    page.table(
        [tr("Method"), "ME", "MAE", plots.with_unit("RMSE", page.unit), "MSDR"],
        [(name, each.me, each.mae, each.rmse, each.msdr) for name, each in rows],
    )
    if sentences:
        page.paragraph(" ".join(sentences), aside=True)


def add_model(page: Page, run: Run) -> None:
    cokriger = run.predictor
    job, model, unit = run.job, cokriger.joint_model, run.survey.frame.unit
    options, count = read_fit_options(job), len(model.variables)
    isotropic = all(each.ratio > _FAINT_RATIO for each in model.structures)
    matrix = variogram_matrix(
        cokriger.residuals,
        options.lags(cokriger.samples),
        options.estimator,
        (None,) if isotropic else FOUR_DIRECTIONS,
        job.progress.part(0.02),
    )

    def draw(canvas: Any) -> None:
        layout = canvas.add_gridspec(count, count)
        for number, each in enumerate(matrix):
            axes = canvas.add_subplot(layout[each.second, each.first])
            _plot_cross_variogram(axes, each, model, unit)
            if not number and not isotropic:
                corner = canvas.subplotpars.right, canvas.subplotpars.top
                plots.legend(canvas, bbox_to_anchor=corner, title=tr("Azimuth"), title_fontsize=8)

    add_shares(page, run)
    page.heading(tr("Variogram matrix"))
    caption = tr(
        "Variograms on the diagonal and cross-variograms below it, from at most 3,000 sites each, "
        "with the model. Dashes bound what perfect correlation would give."
    )
    if any(each.floating for each in matrix):
        caption += " " + tr(
            "Open dots come from the cross-covariance, for want of shared sites, and are set level "
            "with the model."
        )
    if model.fitting.startswith("REML"):
        caption += " " + reml_caption()
    page.figure(draw, caption, (9.0, min(3.0 * count, 8.5)))
    page.code(model.text(4))
    pairs = list(itertools.combinations_with_replacement(range(count), 2))
    rows = []
    for first, second in sorted(pairs, key=lambda pair: pair[0] != pair[1]):
        sills, own = model.matrices[:, first, second], model.matrices.diagonal(axis1=1, axis2=2)
        bounds = np.sqrt(own[:, first] * own[:, second]).clip(1e-300)
        cells = [
            figure(sill) if first == second else f"{figure(sill)} (r = {sill / bound:.2f})"
            for sill, bound in zip(sills, bounds)
        ]
        rows.append([_pair_name(model, first, second), *cells])
    header = [
        " ".join([tr(each.kind.title), *([figure(each.range), unit] if each.range else [])])
        for each in model.structures
    ]
    page.table([tr("Own sill or slope"), *header], rows)


def _pair_name(model: Coregionalization, first: int, second: int) -> str:
    return " × ".join(model.variables[each].label for each in dict.fromkeys((first, second)))


def _plot_cross_variogram(
    axes: Any, cross: CrossVariogram, model: Coregionalization, unit: str
) -> None:
    first, second = cross.first, cross.second
    distances = plots.curve_distances(cross.variograms[0])
    azimuths = [each.direction.azimuth if each.direction else None for each in cross.variograms]
    lift = 0.0
    if cross.floating:
        gaps = [
            model.along(first, second, each.lag, azimuth) - each.semivariance
            for each, azimuth in zip(cross.variograms, azimuths)
        ]
        pairs = np.concatenate([each.pairs for each in cross.variograms])
        lift = np.concatenate(gaps) @ pairs / max(pairs.sum(), 1)
    for each, azimuth, colour in zip(cross.variograms, azimuths, palettes.CLASSES):
        axes.scatter(
            each.lag,
            each.semivariance + lift,
            plots.dot_sizes(each.pairs) / (1.5 if azimuth is None else 4),
            edgecolors=colour,
            facecolors="none" if cross.floating else colour,
            linewidths=0.8,
            label=f"{figure(azimuth)}°" if azimuth is not None and first == second == 0 else None,
        )
        curve = model.along(first, second, distances, azimuth)
        axes.plot(distances, curve, color=plots.MODEL if azimuth is None else colour, linewidth=1.2)
    if first == second:
        axes.set_ylim(bottom=0)
    else:
        own = [model.along(each, each, distances, None) for each in (first, second)]
        sign = np.sign(model.along(first, second, distances, None).sum()) or 1
        axes.plot(
            distances, sign * np.sqrt(own[0] * own[1]), "--", color=plots.GUIDE, linewidth=0.8
        )
        axes.axhline(0, color=plots.GUIDE, linewidth=0.6)
    axes.set_xlim(left=0)
    across = plots.with_unit(tr("Lag"), unit) if second == len(model.variables) - 1 else ""
    plots.dress(axes, across, "" if first else tr("Semivariance"), _pair_name(model, first, second))


def add_covariances(page: Page, run: Run) -> None:
    model, unit = run.predictor.joint_model, run.survey.frame.unit

    def draw(canvas: Any, cross: CrossCovariance, title: str) -> None:
        left, right = canvas.subplots(1, 2)
        lags, middle = cross.lags, len(cross.lags) // 2
        edge, most = lags[-1] + (lags[1] - lags[0]) / 2, np.nanmax(np.abs(cross.correlation))
        image = left.imshow(
            cross.correlation,
            maps.colour_map(palettes.DIVERGING),
            vmin=-most,
            vmax=most,
            origin="lower",
            extent=(-edge, edge, -edge, edge),
        )
        left.plot(0, 0, "+", color="black")
        if cross.shift:
            left.plot(*cross.shift, "o", color="black", fillstyle="none")
        east, north = tr("Lag to the east"), tr("Lag to the north")
        plots.dress(left, plots.with_unit(east, unit), plots.with_unit(north, unit), title)
        maps.add_colour_bar(left, image, tr("Cross-correlation"))
        right.plot(lags, cross.covariance[middle], ".-", color=plots.POINTS, label=east)
        right.plot(lags, cross.covariance[:, middle], ".-", color=plots.MODEL, label=north)
        right.axvline(0, color=plots.GUIDE, linewidth=0.6)
        plots.dress(right, plots.with_unit(tr("Lag"), unit), tr("Cross-covariance"))
        plots.legend(right)

    page.heading(tr("Cross-covariances"))
    for number, cross in enumerate(run.assessment.covariances, 1):
        name = model.variables[number].name
        if np.isnan(cross.correlation).all():
            page.paragraph(tr("Too few sites of '{name}' lie near the samples.").format(name=name))
            continue
        unshifted = tr(
            "No shift of '{name}' is established: no lag correlates better than none by more than "
            "chance could. With under about 100 samples a real shift can go unnoticed."
        )
        caption = " ".join(note.text for note in cross.notes(name)) or unshifted.format(name=name)
        page.figure(
            partial(draw, cross=cross, title=_pair_name(model, 0, number)), caption, (9.0, 3.2)
        )


def cokriging_methods(run: Run) -> list[str]:
    cokriger, unit = run.predictor, run.survey.frame.unit_in_prose
    model = cokriger.joint_model
    text = tr(
        "The co-variable {name} was measured at {count} sites; each estimate drew on {search}."
    )
    sentences = [
        text.format(name=variable.label, count=len(samples), search=search.describe())
        for variable, samples, search in zip(
            model.variables[1:], cokriger.variables[1:], cokriger.co_searches
        )
    ]
    text = tr("The linear model of coregionalization was {formula}.")
    sentences.append(text.format(formula=model.text(4)))
    if model.fitting:
        text = tr("The coregionalization was fitted by {method}.")
        sentences.append(text.format(method=model.fitting))
    if cokriger.model.average:
        sentences.append(average_methods(run))
    name = tr("ordinary cokriging") if cokriger.model.mean is None else tr("simple cokriging")
    name = tr("universal cokriging") if cokriger.drift.size > 1 else name
    sentences.append(kriging_sentence(name, run.results.support, unit, cokriger.search))
    text = tr("Kriging without the co-variables had a mean squared error of {mse} in validation.")
    return [*sentences, text.format(mse=figure(run.assessment.kriged.mse))]

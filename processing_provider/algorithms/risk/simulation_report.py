"""The report of a simulation."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ....core.advice.verdict import Verdict
from ....core.risk.reliability import Reliability
from ....core.risk.thresholds import exceedances
from ....core.runtime import InputError, amount, figure, tr
from ....core.simulation.simulator import Simulator
from ....core.simulation.summaries import Areas, lattice_variogram
from ...framework.job import Job
from ...layers.rasters import Preview
from ...parameters.common import read_confidence
from ...report import maps, plots
from ...report.methods import closing_methods, kriging_name, model_methods
from ...report.page import Page
from ...report.sections import add_model_table, add_validation, add_variogram
from ...results.analysis import Analysis
from .probability_sections import add_bands, add_probability_maps, add_reliability, panels


def write_simulation_report(
    job: Job,
    analysis: Analysis | None,
    verdict: Verdict | None,
    simulator: Simulator,
    field: str,
    unit: str,
    thresholds: Sequence[float],
    checks: Sequence[Reliability],
    areas: Areas,
    previews: Mapping[str, Preview],
) -> None:
    if not job.outputs.wants("REPORT"):
        return
    title = (
        tr("{field}: conditional simulation")
        if simulator.conditioning
        else tr("{field}: unconditional simulation")
    )
    layer, own = (analysis.survey.layer, analysis.survey.unit) if analysis else ("", "")
    page = Page(job, title.format(field=plots.with_unit(field, own)), layer, own)
    samples = analysis.survey.samples if analysis and simulator.conditioning else None
    if verdict and simulator.conditioning:
        page.verdict(verdict)
    page.heading(tr("Realizations"))
    first = copy.copy(previews["OUTPUT"])
    first.bands = first.bands[:3]
    add_bands(
        page, first, unit, None, tr("Each is as likely as any other. None is the best estimate.")
    )
    pair = [previews["ESTIMATE"], previews["STD_ERROR"]]
    page.figure(
        lambda canvas: maps.draw_rasters(canvas, pair, unit, samples),
        tr("The mean and the standard deviation of {count} realizations.").format(
            count=simulator.count
        ),
        maps.map_size(areas.grid.bounds),
    )
    if thresholds:
        add_probability_maps(page, previews["PROBABILITY"], unit, samples)
        _add_areas(page, areas, exceedances(field, thresholds), unit, read_confidence(job))
    page.fold()
    if checks:
        add_reliability(page, exceedances(field, thresholds), checks)
    sentences, size = [simulator.describe()], job.optional_number("BLOCK_SIZE")
    if size:
        text = tr("They were averaged over blocks of side {size}, in the units of the field.")
        sentences.append(text.format(size=amount(size, unit)))
    else:
        _add_reproduction(page, simulator, previews["OUTPUT"], field, unit)
    if analysis:
        add_variogram(page, analysis)
        add_validation(page, analysis.validation, field, read_confidence(job))
        if simulator.conditioning:
            text = tr("They were conditioned by {kriging}, using {search}.")
            sentences.append(
                text.format(
                    kriging=kriging_name(analysis), search=analysis.kriger.search.describe()
                )
            )
        sentences = model_methods(analysis, gaussian=True) + sentences + closing_methods(analysis)
    else:
        add_model_table(page, simulator.model.variogram, unit)
        sentences.append(
            tr("The variogram model was {formula}.").format(
                formula=simulator.model.variogram.text(4)
            )
        )
    page.write(" ".join(sentences))


def _add_areas(
    page: Page, areas: Areas, events: Sequence[str], unit: str, confidence: float
) -> None:
    in_hectares = unit == "m" and areas.mapped[-1] >= 1e5
    scale, area_unit = (1e-4, "ha") if in_hectares else (1.0, f"{unit}²" if unit else "")
    label = plots.with_unit(tr("Area"), area_unit)

    def draw(canvas: Any) -> None:
        for axes, event, above in zip(panels(canvas, min(len(events), 3)), events, areas.above[-1]):
            plots.plot_histogram(axes, scale * above, label)
            plots.dress(axes, label, tr("Realizations"), event)

    page.heading(tr("Areas above the thresholds"))
    caption = tr("The area above each of the first thresholds, out of the {area} that are mapped.")
    caption = caption.format(area=amount(scale * areas.mapped[-1], area_unit))
    page.figure(draw, caption, (9.0 if len(events) > 1 else 6.0, 2.8))
    header = [
        plots.with_unit(tr("Mean"), area_unit),
        tr("Standard deviation"),
        tr("Lower limit"),
        tr("Median"),
        tr("Upper limit"),
    ]
    page.table(
        [tr("Event"), *header, tr("Share (%)")],
        [
            (event, *(scale * row[:-1]), round(100 * row[-1], 1))
            for event, row in zip(events, areas.statistics(confidence)[-1])
        ],
    )
    text = tr("The limits hold {confidence} % of the realizations.")
    page.paragraph(text.format(confidence=figure(confidence)), aside=True)


def _add_reproduction(
    page: Page, simulator: Simulator, preview: Preview, field: str, unit: str
) -> None:
    model, step = simulator.model, preview.stride * preview.grid.cell_size
    scores = np.full(preview.bands.shape, np.nan)
    known = np.isfinite(preview.bands)
    try:
        scores[known] = model.transform.forward(preview.bands[known])
    except InputError:
        # Values have been rounded onto the very end of the transform's scale.
        return

    def draw(canvas: Any) -> None:
        directions = ((2, 90, tr("West to east")), (1, 0, tr("North to south")))
        for axes, (axis, azimuth, title) in zip(canvas.subplots(1, 2, sharey=True), directions):
            lags, semivariances = lattice_variogram(scores, axis)
            axes.plot(step * lags, semivariances.T, color=plots.POINTS, alpha=0.45, linewidth=0.8)
            axes.plot(
                step * lags,
                model.variogram.along(step * lags, azimuth),
                color=plots.MODEL,
                linewidth=2,
            )
            axes.set_xlim(left=0)
            variable = tr("Semivariance of {variable}").format(
                variable=model.transform.label(field)
            )
            plots.dress(axes, plots.with_unit(tr("Lag"), unit), variable if azimuth else "", title)
        axes.set_ylim(bottom=0)

    page.heading(tr("Variograms of the realizations"))
    caption = tr(
        "The first realizations (thin) and the model (thick). At long lags they scatter widely, "
        "and follow the samples and any drift rather than the model."
    )
    page.figure(draw, caption, (9.0, 3.3))

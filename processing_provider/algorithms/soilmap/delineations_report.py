"""The report of a soil map's delineations."""

from __future__ import annotations

from functools import partial

import numpy as np

from ....core.methods.kriging.choosing.evidence import chance_text
from ....core.methods.soilmap.delineation import DEFAULT, SAMPLES, TYPES, USER
from ....core.runtime import figure, tr
from ...framework.job import Job
from ...reading.survey import Survey
from ...report import maps, plots
from ...report.page import Page
from .delineating import Delineated
from .evidence_plots import draw_evidence, plot_delineations

_MOST_FIGURES = 60


def write_delineations_report(job: Job, survey: Survey, delineated: Delineated) -> None:
    if not job.outputs.wants("REPORT"):
        return
    page = Page(job, tr("{field} delineations").format(field=survey.field), survey.layer)
    add_delineations(page, delineated)
    add_units(page, delineated, survey.field)
    shown = delineated.delineations
    if shown:
        page.fold()
        page.heading(tr("Evidence"))
        page.paragraph(
            tr(
                "For each pair: the values against their distance from the line, with the ramp and "
                "any uncertainty zone; their histogram, in which two modes point to a sharp "
                "change; and each unit's variogram."
            )
        )
    if len(shown) > _MOST_FIGURES:
        shown = tuple(sorted(shown, key=lambda each: -min(each.evidence.counts))[:_MOST_FIGURES])
        text = tr("Only the {count} delineations with the most samples are shown.")
        page.paragraph(text.format(count=_MOST_FIGURES), aside=True)
    for each in job.progress.rest(0.02).each(shown):
        page.heading(f"{each.name}: {tr(TYPES[each.type])}", 3)
        if len(each.evidence.distances):
            draw = partial(draw_evidence, delineated=delineated, delineation=each)
            page.figure(draw, each.reason, (9.0, 2.7))
        else:
            page.paragraph(each.reason)
    page.write(delineation_methods(delineated))


def add_delineations(page: Page, delineated: Delineated) -> None:
    """The map and the table of the delineations, and the criteria."""
    survey, unit = delineated.survey, delineated.frame.unit
    page.heading(tr("Delineations"))
    page.figure(
        lambda canvas: plot_delineations(canvas.subplots(), delineated),
        tr("The units and their delineations. Dots mark the samples."),
        (9.0, maps.map_size(survey.samples.bounds, 1)[1]),
    )
    bases = {SAMPLES: tr("Samples"), DEFAULT: tr("Too few samples"), USER: tr("User")}
    distances = [plots.with_unit(name, unit) for name in ("d_a", "d_b", tr("Length"))]
    page.table(
        [tr("Units"), tr("Type"), tr("Basis"), "z_a", "z_b", *distances],
        [
            [
                each.name,
                tr(TYPES[each.type]),
                bases[each.basis],
                *survey.transform.inverse(np.array([each.ramp.z_a, each.ramp.z_b])),
                each.ramp.d_a,
                each.ramp.d_b,
                each.line.lengths.sum(),
            ]
            for each in delineated.delineations
        ],
    )
    ramp = tr(
        "The ramp runs from the level z_a at d_a to z_b at d_b; distances are negative in the "
        "first unit."
    )
    rule = tr(
        "Each line has its most probable type. The samples near it weigh no change, a mean that "
        "ramps, and two levels whose odds ramp across a zone, which is inaccurate if wider than g. "
        "The map's other lines give the prior, so a line with few samples is taken to be like them."
    )
    page.paragraph(f"{ramp} {rule}", aside=True)


def add_units(page: Page, delineated: Delineated, field: str) -> None:
    """Each unit's statistics, and the intraclass correlation."""
    survey = delineated.survey
    areas, rows = survey.unit_map.areas, []
    for number, label in enumerate(survey.unit_map.units):
        values = survey.samples.values[survey.units == number]
        facts = [None] * 4
        if len(values):
            variance = values.var(ddof=1) if len(values) > 1 else None
            facts = [values.mean(), variance, *np.quantile(values, (0.05, 0.95))]
        rows.append([label, round(100 * areas[number] / areas.sum(), 1), len(values), *facts])
    page.heading(tr("{field} by unit").format(field=field))
    header = [tr("Unit"), tr("Area (%)"), tr("Samples"), tr("Mean"), tr("Variance"), "5 %", "95 %"]
    page.table(header, rows)
    if np.isfinite(survey.anova.intraclass_correlation):
        text = tr(
            "The intraclass correlation is {correlation} ({chance}): the share of the variance "
            "that lies between the units."
        )
        correlation = figure(survey.anova.intraclass_correlation, 3)
        page.paragraph(
            text.format(correlation=correlation, chance=chance_text(survey.anova.chance))
        )


def delineation_methods(delineated: Delineated) -> str:
    return tr(
        "The {count} delineations of the soil map were sorted into the four types of Boucneau and "
        "others (1998, European Journal of Soil Science 49, 213–229) by comparing likelihoods for "
        "{variable} near each, with a threshold g of {threshold} {unit}; {given} were set by the "
        "user and {unsure} by default."
    ).format(
        count=len(delineated.delineations),
        variable=delineated.variable,
        threshold=figure(delineated.threshold, 3),
        unit=delineated.frame.unit_in_prose,
        given=sum(each.basis == USER for each in delineated.delineations),
        unsure=sum(each.basis == DEFAULT for each in delineated.delineations),
    )

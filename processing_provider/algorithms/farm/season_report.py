"""The report of many maps: a contact sheet, the verdicts, and each parcel's means."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial

import numpy as np

from ....core.advice.verdict import CAUTION, GOOD, POOR, Verdict
from ....core.farm.parcels import OWN, POOLED, WHOLE
from ....core.runtime import examples, slices, tr, warning
from ...framework.job import Job
from ...parameters.common import read_confidence
from ...reading.survey import Survey
from ...report.page import Page
from ...report.tables import limits_title, with_limits
from .contact_sheet import Mosaic, Picture
from .season import FAILED, Property

_MARKS = {GOOD: "✓", CAUTION: "!", POOR: "✗", FAILED: "–"}
_PANELS_A_FIGURE = 12


def judge_season(properties: Sequence[Property]) -> Verdict:
    rows = [row for each in properties for row in each.rows]
    counts = Counter(row.verdict for row in rows)
    usable = counts[GOOD] + counts[CAUTION]
    level = GOOD if counts[GOOD] == len(rows) else CAUTION if usable else POOR
    headline = tr("{usable} of {total} maps can be used, {caution} of them with cautions.")
    if not counts[CAUTION]:
        headline = tr("{usable} of {total} maps can be used.")
    summary = tr(
        "A verdict is on the pattern within a parcel. Where that cannot be relied on, treat the "
        "parcel as one and use its mean, whose limits allow for the few samples."
    )
    if pooled := {row.parcel for row in rows if row.variogram == POOLED}:
        text = tr(
            "Parcels with too few samples for their own variogram share a pooled one: {count}."
        )
        summary += " " + text.format(count=len(pooled))
    faults = []
    for verdict, text in (
        (FAILED, tr("Not made: {count} ({maps}).")),
        (POOR, tr("Not to be relied on: {count} ({maps}).")),
    ):
        if names := [
            f"{each.subject} – {row.parcel}"
            for each in properties
            for row in each.rows
            if row.verdict == verdict
        ]:
            faults.append(warning(text.format(count=len(names), maps=examples(names))))
    headline = headline.format(usable=usable, total=len(rows), caution=counts[CAUTION])
    return Verdict(level, headline, summary, tuple(faults))


def write_season_report(
    job: Job, places: Survey, mosaic: Mosaic, properties: Sequence[Property]
) -> None:
    if not job.outputs.wants("REPORT"):
        return
    page = Page(job, tr("{layer}: all maps").format(layer=places.layer))
    page.verdict(judge_season(properties))
    estimates, errors = zip(*(each.pictures for each in properties if each.pictures))
    page.heading(tr("Maps"))
    caption = tr("The estimates. A property has one colour scale in all parcels.")
    _add_contact_sheet(page, mosaic, estimates, caption)
    _add_key(page, mosaic, places.frame.unit)
    page.heading(tr("Verdicts"))
    page.table(
        [tr("Parcel"), *(each.title for each in properties)],
        (
            [rows[0].parcel, *(_MARKS[row.verdict] for row in rows)]
            for rows in zip(*(each.rows for each in properties))
        ),
    )
    page.paragraph(tr("✓ sound; ! with cautions; ✗ not to be relied on; – not made."), aside=True)
    page.fold()
    page.heading(tr("Standard errors"))
    caption = tr("The standard errors of the estimates, in the same units.")
    _add_contact_sheet(page, mosaic, errors, caption)
    page.heading(tr("Means of the parcels"))
    for each in properties:
        _add_means(page, each, read_confidence(job))
    page.write()


def _add_means(page: Page, found: Property, confidence: float) -> None:
    sources = {OWN: tr("its own"), POOLED: tr("pooled"), WHOLE: tr("the whole survey's"), "": None}
    means = with_limits(*np.transpose([(row.estimate, row.lower, row.upper) for row in found.rows]))
    limits = limits_title(confidence)
    page.heading(found.title, 3)
    page.table(
        [tr("Parcel"), tr("Samples"), tr("Mean"), limits, tr("Variogram"), tr("Verdict")],
        (
            [row.parcel, row.samples, *mean, sources[row.variogram], _MARKS[row.verdict]]
            for row, *mean in zip(found.rows, *means)
        ),
    )
    remarks: dict[str, list[str]] = {}
    for row in found.rows:
        if row.verdict != GOOD:
            remarks.setdefault(row.remark, []).append(row.parcel)
    for remark, parcels in remarks.items():
        page.paragraph(f"{', '.join(parcels)}: {remark}", aside=True)


def _add_contact_sheet(
    page: Page, mosaic: Mosaic, pictures: Sequence[Picture], caption: str
) -> None:
    for run in slices(len(pictures), _PANELS_A_FIGURE):
        draw = partial(mosaic.draw, pictures=pictures[run])
        page.figure(draw, caption, mosaic.size(len(pictures[run])))


def _add_key(page: Page, mosaic: Mosaic, unit: str) -> None:
    caption = tr("The parcels, with north at the top.")
    if mosaic.rearranged:
        caption += " " + tr("They lie far apart, and are set in rows here.")
    width, height = mosaic.size(1)
    page.figure(partial(mosaic.draw_key, unit=unit), caption, (1.2 * width, 1.2 * height))

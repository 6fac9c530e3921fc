"""The report of many maps: a contact sheet, the verdicts, and each parcel's means."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ....core.assessment.verdict import CAUTION, GOOD, POOR, Verdict
from ....core.methods.parcels.fit import OWN, POOLED, WHOLE
from ....core.runtime import examples, slices, tr, warning
from ...framework.job import Job
from ...parameters.common import read_confidence
from ...reading.survey import Survey
from ...report.page import Page
from ...report.tables import limits_title, with_limits
from .batch import FAILED, Property
from .contact_sheet import Mosaic
from .folder import CHANGE, ESTIMATE, PROBABILITY, VARIANCE

_MARKS = {GOOD: "✓", CAUTION: "!", POOR: "✗", FAILED: "–"}
_PANELS_A_FIGURE = 12


def judge_batch(properties: Sequence[Property]) -> Verdict:
    rows = [row for each in properties for row in each.rows]
    counts = Counter(row["verdict"] for row in rows)
    usable = counts[GOOD] + counts[CAUTION]
    level = GOOD if counts[GOOD] == len(rows) else CAUTION if usable else POOR
    headline = (
        tr("{usable} of {total} maps can be used, {caution} of them with cautions.")
        if counts[CAUTION]
        else tr("{usable} of {total} maps can be used.")
    ).format(usable=usable, total=len(rows), caution=counts[CAUTION])
    summary = tr(
        "A verdict is on the pattern within a parcel. Where that cannot be relied on, treat the "
        "parcel as one and use its mean, whose limits allow for the few samples."
    )
    if pooled := {row["parcel"] for row in rows if row["variogram"] == POOLED}:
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
            f"{each.subject} – {row['parcel']}"
            for each in properties
            for row in each.rows
            if row["verdict"] == verdict
        ]:
            faults.append(warning(text.format(count=len(names), maps=examples(names))))
    return Verdict(level, headline, summary, tuple(faults))


def write_batch_report(
    job: Job, places: Survey, mosaic: Mosaic, properties: Sequence[Property]
) -> None:
    page = Page(job, tr("{layer}: all maps").format(layer=places.layer))

    def contact_sheet(ending: str, caption: str) -> None:
        pictures = [each.pictures[ending] for each in properties if ending in each.pictures]
        for run in slices(len(pictures), _PANELS_A_FIGURE):
            draw = partial(mosaic.draw, pictures=pictures[run])
            page.figure(draw, caption, mosaic.size(len(pictures[run])))

    page.verdict(judge_batch(properties))
    page.heading(tr("Maps"))
    contact_sheet(ESTIMATE, tr("The estimates. A property has one colour scale in all parcels."))
    contact_sheet(PROBABILITY, tr("The probability that the true value exceeds the threshold."))
    contact_sheet(CHANGE, tr("The change from the first survey to the last."))
    _add_key(page, mosaic, places.frame.unit)
    page.heading(tr("Verdicts"))
    page.table(
        [tr("Parcel"), *(each.title for each in properties)],
        (
            [rows[0]["parcel"], *(_MARKS[row["verdict"]] for row in rows)]
            for rows in zip(*(each.rows for each in properties))
        ),
    )
    page.paragraph(tr("✓ sound; ! with cautions; ✗ not to be relied on; – not made."), aside=True)
    page.fold()
    page.heading(tr("Standard errors"))
    contact_sheet(VARIANCE, tr("The standard errors of the estimates, in the same units."))
    page.heading(tr("Means of the parcels"))
    for each in properties:
        _add_means(page, each, read_confidence(job))
    page.write()


def _add_means(page: Page, found: Property, confidence: float) -> None:
    sources = {OWN: tr("its own"), POOLED: tr("pooled"), WHOLE: tr("the whole survey's"), "": None}
    rows = found.listed()

    def numbers(*keys: str) -> Iterator[np.ndarray]:
        return (np.array([row[key] for row in rows]) for key in keys)

    means, limits = with_limits(*numbers("estimate", "lower", "upper"))
    times, changes = {}, {}
    if "time" in rows[0]:
        times[tr("Time")] = [row["time"] for row in rows]
        change, lower, upper = numbers("change", "change_lower", "change_upper")
        texts = with_limits(change, lower, upper, signed=True)
        changes = dict(zip((tr("Change"), tr("Limits of the change")), texts))
    columns = {
        tr("Parcel"): [row["parcel"] for row in rows],
        **times,
        tr("Samples"): [row["samples"] for row in rows],
        tr("Mean"): means,
        limits_title(confidence): limits,
        **changes,
        **{
            tr("{probability} for the mean").format(
                probability=_event(each.product.bands[0], bool(times))
            ): [np.round(row["probability"], 2) for row in rows]
            for each in found.extras.values()
            if each.product
        },
        tr("Variogram"): [sources[row["variogram"]] for row in rows],
        tr("Verdict"): [_MARKS[row["verdict"]] for row in rows],
    }
    page.heading(found.title, 3)
    page.table(list(columns), zip(*columns.values()))
    remarks: dict[str, list[str]] = {}
    for row in found.rows:
        if row["verdict"] != GOOD:
            remarks.setdefault(row["remark"], []).append(row["parcel"])
    for remark, parcels in remarks.items():
        page.paragraph(f"{', '.join(parcels)}: {remark}", aside=True)


def _event(band: str, timed: bool) -> str:
    """Without the time, which each row gives."""
    return band.rsplit(", ", 1)[0] + ")" if timed and ", " in band else band


def _add_key(page: Page, mosaic: Mosaic, unit: str) -> None:
    caption = tr("The parcels, with north at the top.")
    if mosaic.rearranged:
        caption += " " + tr("They lie far apart, and are set in rows here.")
    width, height = mosaic.size(1)
    page.figure(partial(mosaic.draw_key, unit=unit), caption, (1.2 * width, 1.2 * height))

"""The farm's PDF: a summary of all parcels, then the pages of each property."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ....core.assessment.verdict import POOR, Verdict
from ....core.runtime import figure, slices, tr
from ...framework.job import Job
from ...printing.ground import Ground
from ...printing.outputs import write_pdf
from ...printing.pages import Summary
from ...printing.sheets import (
    FLAT_MARK,
    Entry,
    Panel,
    Patch,
    Rows,
    Sheet,
    mean_entries,
    raster_sheets,
)
from ...reading.frame import Frame
from ...writing.scales import Scale
from .farm_captions import Printable
from .parcels import Parcel

_MOST_COLUMNS = 8
_LAND = Scale((), ("",), ("#ece9df",))


def write_farm_pdf(
    job: Job,
    frame: Frame,
    parcels: Sequence[Parcel],
    maps: Sequence[Printable],
    verdict: Verdict,
) -> None:
    sheets: list[Sheet] = []
    for each in maps:

        def files(name: str, link: str, each: Printable = each) -> str:
            output = each.outputs.get(link, {}).get(name)
            return job.outputs.readable(output) if output else ""

        sheets += raster_sheets(each.caption, frame, Scale(**each.caption.scale), files)
    write_pdf(job, sheets, _summary(frame, parcels, [e for e in maps if e.heading], verdict))


def _summary(
    frame: Frame, parcels: Sequence[Parcel], maps: Sequence[Printable], verdict: Verdict
) -> Summary:
    outlines = {each.name: each.geometry for each in parcels}
    patches = [Patch(name, each, areas=[(each, 0, "")]) for name, each in outlines.items()]
    captions = [each.caption for each in maps]
    fullest, ground = (
        max(captions, key=lambda e: e.sample_count),
        Ground.of(frame, patches[0].bounds()),
    )
    depths = ", ".join(dict.fromkeys(each.depth for each in captions))
    caption = replace(fullest, depth=depths, level=verdict.level, headline=verdict.headline)
    key = Sheet(caption, tr("Soil survey"), ground, outlines, [Panel("", "", _LAND, patches)])
    paragraphs = [
        tr(
            "The table gives each parcel's mean, with the colour of its class on the maps that "
            "follow. Those give the {level} % limits, between which the true mean is expected to "
            "lie, and the hectares in each class."
        ).format(level=figure(caption.confidence)),
        tr(
            "Between the samples a map is an estimate. It is smoother than the soil, so the lowest "
            "and the highest classes cover somewhat more land than it shows."
        ),
    ]
    if any(POOR in each.levels.values() for each in captions):
        text = tr("Treat the parcel as one: the samples do not show a pattern to rely on.")
        paragraphs.append(f"{FLAT_MARK} {text}")
    if any(each.changes for each in captions):
        paragraphs.append(tr("The means are the latest. ▲ marks a real rise, and ▼ a real fall."))
    if any(each.last in times for each in maps for times in each.caption.unsampled.values()):
        paragraphs.append(tr("~ Carried over: the parcel was not sampled in the last survey."))
    areas = ground.areas([each.area() for each in outlines.values()])
    first = [[tr("Parcel"), *outlines], [ground.area_unit, *areas]]
    tables: list[Rows] = []
    for depth in dict.fromkeys(each.depth for each in captions):
        columns = [_column(each, list(outlines)) for each in maps if each.caption.depth == depth]
        if depth != depths:
            first[0] = [depth.replace(" ", "\u00a0"), *outlines]
        tables += [list(zip(*first, *columns[run])) for run in slices(len(columns), _MOST_COLUMNS)]
    return Summary(key, paragraphs, tables)


def _column(found: Printable, names: Sequence[str]) -> list[Entry]:
    caption, scale = found.caption, Scale(**found.caption.scale)
    column: list[Entry] = [found.heading]
    for name, entry in zip(names, mean_entries(caption, scale, names, 0)[0]):
        if isinstance(entry, tuple):
            _, lower, upper = caption.changes.get(name, (0, 0, 0))
            words = (
                FLAT_MARK * (caption.levels[name] == POOR),
                "~" * (found.last in caption.unsampled.get(name, ())),
                "▲" * (lower > 0) + "▼" * (upper < 0),
                scale.names[scale.classes(float(entry[0]))] if scale.names else "",
                entry[0],
            )
            entry = " ".join(filter(None, words)), entry[1]
        column.append(entry)
    return column

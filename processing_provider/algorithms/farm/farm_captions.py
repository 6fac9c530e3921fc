"""What the printed map of all parcels says of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ....core.assessment.verdict import CAUTION, GOOD, POOR
from ....core.runtime import examples, tr
from ...writing.captions import Caption
from ...writing.outputs import Outputs
from .parcels import Parcel


def outline(parcel: Parcel) -> str:
    size = parcel.area.grid.cell_size
    return parcel.geometry.simplify(size / 4).asWkt(max(2 - round(np.log10(size)), 0))


def caption_whole(
    outputs: Outputs,
    title: str,
    estimate: str,
    variance: str,
    span: Sequence[float],
    maps: Mapping[str, str],
    parcels: Sequence[Parcel],
) -> None:
    """`maps` names the output of each parcel that has one. They learn that they are its parts."""
    parts = {}
    for parcel, name in maps.items():
        if part := outputs.destination(name).caption:
            parts[parcel] = part
            outputs.destination(name).caption = replace(part, whole=estimate, parts=len(maps))
    levels = {each.name: parts[each.name].level if each.name in parts else "" for each in parcels}
    remarks = []
    for level, text in (
        (POOR, tr("Do not rely on the pattern within: {parcels}. Treat each of these as one.")),
        (CAUTION, tr("Use it with caution in: {parcels}.")),
        ("", tr("Not mapped: {parcels}.")),
    ):
        if names := [name for name, each in levels.items() if each == level]:
            remarks.append(text.format(parcels=examples(names, 30)))
    usable = sum(each in (GOOD, CAUTION) for each in levels.values())
    headline = tr("The map can be used in {usable} of {total} parcels.")
    places = np.vstack([each.places for each in parts.values()])
    outputs.destination(estimate).caption = replace(
        Caption.of(title, next(iter(parts.values())).unit, variance, True, span, places),
        sample_count=sum(each.sample_count for each in parts.values()),
        level=GOOD if not remarks else CAUTION if usable else POOR,
        headline=headline.format(usable=usable, total=len(parcels)),
        remarks=remarks,
        outlines={each.name: outline(each) for each in parcels},
    )

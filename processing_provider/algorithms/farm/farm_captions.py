"""What the printed map of all parcels says of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....core.assessment.verdict import CAUTION, GOOD, POOR
from ....core.runtime import examples, tr
from ...writing.captions import Caption, outline_text
from .parcels import Parcel


@dataclass(frozen=True)
class Printable:
    """All parcels' maps of one kind. With a `heading`, their means are in the farm's summary.

    `outputs` names each parcel's raster: under "" that of the map, and under a link of the
    `caption` that which it links to.
    """

    caption: Caption
    outputs: Mapping[str, Mapping[str, str]]
    heading: str = ""
    # The name of the last time, if there are several.
    last: str = ""


def caption_of_all(parts: Mapping[str, Caption], parcels: Sequence[Parcel]) -> Caption:
    """From those of the parcels that have a map."""
    first, *_ = captions = list(parts.values())
    levels = {each.name: parts[each.name].level if each.name in parts else "" for each in parcels}
    if len(parcels) == 1:
        return replace(first, levels=levels)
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
    return replace(
        first,
        places=Caption.of("", "", "", True, (), np.vstack([e.places for e in captions])).places,
        sample_count=sum(each.sample_count for each in captions),
        level=GOOD if not remarks else CAUTION if usable else POOR,
        headline=headline.format(usable=usable, total=len(parcels)),
        remarks=remarks,
        outlines={each.name: outline_text(each.geometry) for each in parcels},
        levels=levels,
        means={name: row for each in captions for name, row in each.means.items()},
        changes={name: row for each in captions for name, row in each.changes.items()},
        unsampled={name: row for each in captions for name, row in each.unsampled.items()},
        columns={
            title: {name: row for each in captions for name, row in each.columns[title].items()}
            for title in first.columns
        },
        model="",
    )

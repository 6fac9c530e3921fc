"""Shapefiles for a terminal: one for each parcel, in WGS 84, with nothing but a numeric RATE."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from pathlib import Path

from qgis.core import QgsCoordinateTransform, QgsField, QgsFields, QgsWkbTypes

from ....core.runtime import InputError, OutputError, examples, tr
from ...framework.job import Job
from ...framework.lasting import wgs84
from ...reading.frame import Frame
from ...reading.polygons import projected, repaired
from ...writing.outputs import VECTOR
from ...writing.tables import make_fields, write_features
from .folder import FileNames
from .prescription_areas import Area

# Some terminals take no longer name.
_LONGEST = 8


def short_names(parcels: Iterable[str]) -> dict[str, str]:
    """ASCII names that keep the numbers and every word's start, by which a driver tells them."""
    names: dict[str, str] = {}
    for parcel in parcels:
        plain = unicodedata.normalize("NFKD", parcel.replace("ß", "ss"))
        words = re.findall(r"[A-Za-z]+|[0-9]+", re.sub("[\u0300-\u036f]", "", plain))
        words = [each[0].upper() + each[1:] for each in words] or ["Parcel"]
        joints = [a.isdigit() and b.isdigit() for a, b in zip(words, words[1:])]
        words = ["_" * joint + word for joint, word in zip([False, *joints], words)]
        while sum(map(len, words)) > _LONGEST and any(e.isalpha() and e[1:] for e in words):
            longest = max(range(len(words)), key=lambda n: (words[n].isalpha(), len(words[n])))
            words[longest] = words[longest][:-1]
        stem = "".join(words)[-_LONGEST:].strip("_")
        ends = ("" if number == 1 else f"_{number}" for number in count(1))
        tries = (stem[: _LONGEST - len(end)] + end for end in ends)
        taken = set(map(str.lower, names.values()))
        names[parcel] = next(
            e for e in tries if e.lower() not in taken and FileNames().stem(e) == e
        )
    return names


def write_terminal_files(
    job: Job, frame: Frame, areas: Mapping[str, Sequence[Area]]
) -> dict[str, str]:
    """Returns each parcel's file."""
    outputs = job.outputs
    if not outputs.wants("OUTPUT_FOLDER"):
        return {}
    transform = QgsCoordinateTransform(frame.crs, wgs84(), frame.context)
    if not (frame.crs.isValid() and transform.isValid()):
        job.warn(tr("The maps have no place on the Earth, so there are no files for a terminal."))
        return {}
    folder, files = Path(outputs.destination("OUTPUT_FOLDER").result), {}
    field, fields = QgsField(make_fields({"RATE": float})[0]), QgsFields()
    field.setLength(16)
    field.setPrecision(6)
    fields.append(field)
    for parcel, stem in short_names(areas).items():
        shapes = [(projected(shape, transform), rate) for shape, rate in areas[parcel]]
        if any(shape.isNull() for shape, _ in shapes):
            raise InputError(
                tr("'{parcel}' cannot be converted to WGS 84.").format(parcel=parcel),
                tr("Check the CRS of each layer."),
            )
        if (greatest := max(rate for _, rate in areas[parcel])) >= 1e9:
            raise OutputError(
                tr("A rate of {rate} does not fit a terminal's file.").format(rate=greatest),
                tr("Check the rule, or give a greatest rate."),
            )
        # Where a boundary nearly touches itself, conversion can make it cross.
        sound = ((repaired(shape)[0], rate) for shape, rate in shapes)
        rows = [(e, [rate]) for shape, rate in sound if shape for e in shape.asGeometryCollection()]
        files[parcel] = name = outputs.add_file(folder / f"{stem}.shp", VECTOR)
        kind = QgsWkbTypes.Type.Polygon
        write_features(outputs, name, fields, rows, wkb_type=kind, crs=wgs84(), title=parcel)
    if others := sorted(e.name for e in folder.glob("*.shp") if not outputs.involves(e)):
        text = tr("The folder has other shapefiles, which are not of this prescription: {files}.")
        job.warn(text.format(files=examples(others)))
    return files

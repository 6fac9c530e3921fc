"""Takes out of the output folder the maps of an earlier run that would pass for this one's."""

from __future__ import annotations

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from ....core.parsing.units import bare_name
from ....core.runtime import InputError, examples, tr
from ...framework.gdal_errors import gdal_checked
from ...framework.job import Job
from ...reading.files import member_files, open_raster
from .folder import ENDINGS, VARIANCE, plain_name

_DEPTH = re.compile(r" [\d.]+(-[\d.]+)? cm$")


def set_aside_earlier_maps(job: Job, folder: Path, subjects: Collection[str]) -> None:
    """All of these subjects that is not made again, in any parcel. An archive keeps it.

    So it is with their other depths, unless the run was asked for one depth only.
    """
    files = sorted(folder.iterdir())
    left = [each for each in files if not job.outputs.involves(each)]
    layered = () if job.text("DEPTH").strip() else set(map(bare_name, subjects))
    # Only a map that has left a raster behind is opened.
    stems = {e.stem.removesuffix(end) for e in left if e.suffix == ".tif" for end in ENDINGS}
    known = {
        each.stem: subject
        for each in files
        if each.stem in stems and (subject := _subject_of(each))
        if subject in subjects or (_DEPTH.search(subject) and _DEPTH.sub("", subject) in layered)
    }
    theirs = {f"{stem}{end}.tif" for stem in known for end in ENDINGS}
    if not (maps := [each for each in left if each.name in theirs]):
        return
    wholes = {plain_name(name) + end for name in known.values() for end in ENDINGS}
    members = set(map(str, maps))
    rasters = maps + [e for e in left if e.stem in wholes and members & member_files(str(e))]
    archive = f"earlier_maps_{datetime.now():%Y-%m-%d_%H%M%S}.zip"
    job.outputs.archive(folder / archive, [e for e in left if _belongs(e, rasters)])
    text = tr("Maps of an earlier run that were not made again are moved to '{archive}': {maps}.")
    names = [each.name for each in maps if not each.stem.endswith(VARIANCE)]
    job.warn(text.format(archive=archive, maps=examples(names)))


def _belongs(file: Path, rasters: Collection[Path]) -> bool:
    return any(file.name.startswith(e.name) or file == e.with_suffix(".qml") for e in rasters)


def _subject_of(path: Path) -> str:
    """By the title in its band, since 'K_2020_North' may be of another property than 'K'."""
    if path.suffix == ".tif" and path.with_name(f"{path.stem}{VARIANCE}.tif").is_file():
        with suppress(InputError), gdal_checked(InputError):
            dataset = open_raster(str(path))
            parts = dataset.GetRasterBand(1).GetDescription().split(" – ")
            return parts[0] if path.stem.startswith("_".join(map(plain_name, parts))) else ""
    return ""

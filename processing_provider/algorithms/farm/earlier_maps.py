"""Takes out of the output folder the maps of an earlier run that would pass for this one's."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from ....core.runtime import InputError, examples, tr
from ...framework.job import Job
from ...layers.files import member_files, open_raster
from ...layers.gdal_errors import gdal_checked
from .folder import VARIANCE_ENDING, plain_name


def set_aside_earlier_maps(job: Job, properties: Collection[str]) -> None:
    """Those of these properties, in parcels that failed or are gone. An archive keeps them."""
    folder = Path(job.outputs.destination("OUTPUT_FOLDER").result)
    left = [each for each in sorted(folder.iterdir()) if not job.outputs.involves(each)]
    maps = [each for each in left if _is_map_of(each, properties)]
    if not maps:
        return
    rasters = [*maps, *map(_variance_of, maps)]
    members = set(map(str, rasters))
    stems = {plain_name(name) + end for name in properties for end in ("", VARIANCE_ENDING)}
    rasters += [e for e in left if e.stem in stems and members & member_files(str(e))]
    files = [each for each in left if _belongs(each, rasters)]
    archive = f"earlier_maps_{datetime.now():%Y-%m-%d_%H%M%S}.zip"
    job.outputs.archive("OUTPUT_FOLDER", archive, files)
    text = tr("Maps of an earlier run that were not made again are moved to '{archive}': {maps}.")
    job.warn(text.format(archive=archive, maps=examples([each.name for each in maps])))


def _variance_of(path: Path) -> Path:
    return path.with_name(f"{path.stem}{VARIANCE_ENDING}.tif")


def _belongs(file: Path, rasters: Collection[Path]) -> bool:
    return any(file.name.startswith(e.name) or file == e.with_suffix(".qml") for e in rasters)


def _is_map_of(path: Path, properties: Collection[str]) -> bool:
    """By the title in its band, since 'K_2020_North' may be of another property than 'K'."""
    if path.suffix == ".tif" and _variance_of(path).is_file():
        with suppress(InputError), gdal_checked(InputError):
            dataset = open_raster(str(path))
            subject = dataset.GetRasterBand(1).GetDescription().split(" – ")
            named = path.stem.startswith("_".join(map(plain_name, subject)))
            return named and subject[0] in properties
    return False

"""What the file behind a layer says, where QGIS would be slower or less exact."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessing,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from ...core.runtime import InputError
from ..framework.gdal_errors import gdal_checked
from ..framework.lasting import unwatched

SHEET_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".ods")
_TABLE = QgsProcessing.SourceType.TypeVector


@dataclass(frozen=True)
class PlainFile:
    """`table` is the layer or sheet in it; `table` and `encoding` are empty if not stated."""

    path: Path
    table: str = ""
    encoding: str = ""


@dataclass(frozen=True)
class RasterCells:
    """`transform` is GDAL's: west, width, rotation, north, rotation and minus the height."""

    name: str
    crs: QgsCoordinateReferenceSystem
    transform: tuple[float, ...]
    columns: int
    rows: int
    bands: int


def raster_cells(layer: Any) -> RasterCells:
    """QGIS gives the cell size only to within rounding, hides a rotation, and counts a band of its
    own for a mask or for the corners of a rotated grid.
    """
    box, size = layer.extent(), (layer.width(), layer.height())
    width, height = (
        side / count if count else 0.0 for side, count in zip((box.width(), box.height()), size)
    )
    transform = (box.xMinimum(), width, 0.0, box.yMaximum(), 0.0, -height)
    bands = layer.bandCount()
    if layer.providerType() == "gdal":
        with suppress(InputError), gdal_checked(InputError):
            dataset = open_raster(layer.source())
            transform, bands = dataset.GetGeoTransform(), dataset.RasterCount
            size = dataset.RasterXSize, dataset.RasterYSize
    return RasterCells(layer.name(), layer.crs(), transform, *size, bands)


def open_raster(source: str) -> Any:
    # QGIS appends GDAL's open options to the name.
    name, *options = source.split("|option:")
    return gdal.OpenEx(name, gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR, open_options=options)


def member_files(path: str) -> set[str]:
    """The files that a virtual dataset draws on, however deeply they are nested."""
    found: set[str] = set()
    waiting = [path]
    while waiting:
        name = os.path.realpath(waiting.pop())
        if name not in found and name.lower().endswith(".vrt"):
            with suppress(InputError), gdal_checked(InputError):
                waiting += gdal.OpenEx(name, gdal.OF_VERBOSE_ERROR).GetFileList() or ()
        found.add(name)
    return found - {os.path.realpath(path)}


def plain_file(layer: Any) -> PlainFile | None:
    """None if there are edits, joined or virtual fields, or options. Main thread only."""
    if layer is None or layer.providerType() not in ("ogr", "delimitedtext"):
        return None
    provider = unwatched(layer.dataProvider())
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    if layer.providerType() == "ogr":
        special = any(
            parts.get(key) for key in ("layerId", "geometryType", "openOptions", "vsiPrefix")
        )
    else:
        special = layer.isSpatial() or "type=regexp" in layer.source()
    changed = layer.isEditable() or layer.fields().names() != provider.fields().names()
    path = Path(parts.get("path") or "")
    if special or changed or not path.is_file():
        return None
    # These two are QGIS's defaults, and say nothing of the file.
    encoding = "" if provider.encoding() in ("UTF-8", "System") else provider.encoding()
    return PlainFile(path, parts.get("layerName") or "", encoding)


def sheet_file(layer: Any) -> PlainFile | None:
    """The laboratory's file that a layer without geometry shows, whatever its filter."""
    file = None if layer is None or layer.isSpatial() else plain_file(layer)
    return file if file and file.path.suffix.lower() in SHEET_SUFFIXES else None


def text_file(layer: Any) -> PlainFile | None:
    """The one of which QGIS makes a layer, and in which it passes over a row of units."""
    if layer is None or layer.providerType() != "delimitedtext":
        return None
    parts = QgsProviderRegistry.instance().decodeUri("delimitedtext", layer.source())
    return PlainFile(Path(parts.get("path") or ""))


def given_sheet(definition: Any, value: Any) -> PlainFile | None:
    """If a sheet's path is given where a table will do: QGIS is slow on some, or fails."""
    takes_tables = definition.type() == "source" and _TABLE in definition.dataTypes()
    return sheet_at(value) if takes_tables else None


def sheet_at(value: Any) -> PlainFile | None:
    """From such as 'lab.csv' or 'lab.xlsx|layername=Results'."""
    path, _, table = value.partition("|layername=") if isinstance(value, str) else ("", "", "")
    if "|" in table or not (path.lower().endswith(SHEET_SUFFIXES) and os.path.isfile(path)):
        return None
    if path.lower().endswith((".csv", ".tsv")):
        # Such a file has shapes of its own, which may be polygons.
        with suppress(OSError), open(path, "rb") as file:
            if re.search(rb'(?i)(^|[,;\t"])(wkt|_wkt\w*)\b', file.readline(100_000)):
                return None
        if os.path.isfile(path + "t"):
            return None
    return PlainFile(Path(path), table)


def empty_table(name: str = "") -> QgsVectorLayer:
    return QgsVectorLayer("None", name, "memory")

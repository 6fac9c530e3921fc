"""Which driver writes a file, by its extension. The provider reads this even without scipy."""

from __future__ import annotations

from pathlib import Path

from osgeo import gdal
from qgis.core import QgsRasterFileWriter, QgsVectorFileWriter

_USUAL_RASTERS = {"tif": "GTiff", "tiff": "GTiff", "asc": "AAIGrid", "gpkg": "GPKG", "xyz": "XYZ"}
ONE_BAND_ONLY = ("AAIGrid", "GPKG", "XYZ", "SAGA", "GSBG", "GS7BG", "GSAG")
# What dialogs offer: the formats that are known to come back whole. Scripts may try any.
_OFFERED_RASTERS = (*_USUAL_RASTERS, "img", "sdat", "nc", "grd", "bil", "ers", "pix", "map", "rst")
_OFFERED_TABLES = ("gpkg", "csv", "xlsx", "ods", "sqlite", "geojson")
_OFFERED_VECTORS = (*_OFFERED_TABLES, "shp", "fgb", "gml", "kml", "gpx", "tab")


def offered_rasters() -> list[tuple[str, str]]:
    """Each driver that this GDAL has, with its extension."""
    pairs = [(_usual_driver(extension), extension) for extension in _OFFERED_RASTERS]
    return [pair for pair in (*pairs, ("COG", "tif")) if pair[0]]


def offered_vectors(geometry: bool) -> list[str]:
    extensions = _OFFERED_VECTORS if geometry else _OFFERED_TABLES
    return [each for each in extensions if QgsVectorFileWriter.driverForExtension(each)]


def raster_driver(path: Path, chosen: str = "") -> str:
    """Empty if unfit for real numbers. QGIS 4 names a `chosen` format, to tell COG from GeoTIFF."""
    name = chosen or _usual_driver(path.suffix[1:].lower())
    if name in _USUAL_RASTERS.values():
        return name
    driver = gdal.GetDriverByName(name) if name and name not in ("VRT", "Rasterlite") else None
    kinds = driver and driver.GetMetadataItem("DMD_CREATIONDATATYPES")
    return name if kinds and "Float32" in kinds else ""


def vector_driver(path: Path) -> str:
    return QgsVectorFileWriter.driverForExtension(path.suffix[1:].lower())


def _usual_driver(extension: str) -> str:
    return _USUAL_RASTERS.get(extension) or QgsRasterFileWriter.driverForExtension(extension)

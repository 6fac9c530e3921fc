"""Which driver writes a file, by its extension."""

from __future__ import annotations

from pathlib import Path

from osgeo import gdal
from qgis.core import QgsRasterFileWriter, QgsVectorFileWriter

from ...core.errors import OutputError
from ...core.text import tr

_USUAL_RASTERS = {"tif": "GTiff", "tiff": "GTiff", "asc": "AAIGrid", "gpkg": "GPKG", "xyz": "XYZ"}
ONE_BAND_ONLY = ("AAIGrid", "GPKG", "XYZ", "SAGA", "GSBG", "GS7BG", "GSAG")


def raster_driver(path: Path) -> str:
    extension = path.suffix[1:].lower()
    if extension in _USUAL_RASTERS:
        return _USUAL_RASTERS[extension]
    name = QgsRasterFileWriter.driverForExtension(extension)
    driver = gdal.GetDriverByName(name) if name and name not in ("VRT", "Rasterlite") else None
    if driver is None or "Float32" not in (driver.GetMetadataItem("DMD_CREATIONDATATYPES") or ""):
        raise OutputError(
            tr("The format of '{name}' cannot hold a raster of real numbers.").format(
                name=path.name
            ),
            tr("Use .tif, .gpkg, .img or .asc."),
        )
    return name


def vector_driver(path: Path) -> str:
    name = QgsVectorFileWriter.driverForExtension(path.suffix[1:].lower())
    if not name:
        raise OutputError(
            tr("The format of '{name}' cannot hold a vector layer.").format(name=path.name),
            tr("Use .gpkg, .shp, .geojson or .csv."),
        )
    return name

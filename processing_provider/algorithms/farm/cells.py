"""Polygons from the cells of a grid."""

from __future__ import annotations

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsGeometry

from ....core.space.grid import Grid
from ...reading.polygons import memory_store, repaired


def polygonised(classes: np.ndarray, grid: Grid) -> dict[int, QgsGeometry]:
    """A valid multipolygon for each class above 0. Neighbours share their borders exactly."""
    raster = gdal.GetDriverByName("MEM").Create("", grid.columns, grid.rows, 1, gdal.GDT_Int32)
    raster.SetGeoTransform((grid.west, grid.cell_size, 0, grid.north, 0, -grid.cell_size))
    band = raster.GetRasterBand(1)
    band.WriteArray(classes.astype(np.int32).reshape(grid.rows, grid.columns))
    store = memory_store()
    layer = store.CreateLayer("patches")
    layer.CreateField(ogr.FieldDefn("class", ogr.OFTInteger))
    gdal.Polygonize(band, band, layer, 0)
    patches: dict[int, list[QgsGeometry]] = {}
    for feature in layer:
        patch = QgsGeometry()
        patch.fromWkb(bytes(feature.GetGeometryRef().ExportToWkb()))
        patches.setdefault(feature.GetField(0), []).append(patch)
    areas = {}
    for number in sorted(patches):
        # GDAL may let a ring touch itself at a corner.
        whole = QgsGeometry.collectGeometry(patches[number])
        areas[number] = repaired(whole)[0] or whole
        areas[number].convertToMultiType()
    return areas

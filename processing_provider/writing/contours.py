"""Isarithms of a raster."""

from __future__ import annotations

import math
from functools import partial

from osgeo import gdal, ogr
from qgis.core import QgsGeometry, QgsWkbTypes

from ...core.runtime import LimitError, Progress, figure, tr
from ...core.space.grid import round_step
from ..framework.gdal_errors import gdal_checked, write_error
from ..reading.frame import Frame
from ..reading.polygons import memory_store
from . import styles
from .outputs import Outputs
from .rasters import NODATA, Preview, cancellable
from .tables import make_fields, write_features

MOST_LEVELS = 1000


def contour_levels(preview: Preview, interval: float | None) -> tuple[list[float], float]:
    """Multiples of the interval within the raster's range, and the interval."""
    low, high = preview.span
    least = (preview.maximum - preview.minimum) / 200
    interval = interval or round_step(max((high - low) / 6, least))
    first, last = math.ceil(preview.minimum / interval), math.floor(preview.maximum / interval)
    if last - first > MOST_LEVELS:
        cause = tr("A contour interval of {interval} gives more than {limit} levels.")
        remedy = tr("Use a wider interval, or leave it empty.")
        raise LimitError(cause.format(interval=figure(interval), limit=MOST_LEVELS), remedy)
    return [float(f"{step * interval:.15g}") for step in range(first, last + 1)], interval


def write_contours(
    outputs: Outputs,
    preview: Preview,
    levels: list[float],
    frame: Frame,
    title: str,
    progress: Progress,
) -> None:
    store = memory_store()
    layer = store.CreateLayer("contours", geom_type=ogr.wkbLineString)
    layer.CreateField(ogr.FieldDefn("level", ogr.OFTReal))
    if levels:
        with cancellable(progress) as carry_on, gdal_checked(partial(write_error, title)):
            # GDAL nudges values by a fixed amount, so it is given them in steps of about one.
            step = (levels[-1] - levels[0]) / (len(levels) - 1) if len(levels) > 1 else 1.0
            scale, kind = [[levels[0], levels[0] + step, 0, 1]], gdal.GDT_Float64
            raster = gdal.Open(str(preview.path))
            scaled = gdal.Translate("", raster, format="VRT", outputType=kind, scaleParams=scale)
            band, steps = scaled.GetRasterBand(1), list(range(len(levels)))
            gdal.ContourGenerate(band, 0, 0, steps, 1, NODATA, layer, -1, 0, callback=carry_on)

    def row(feature: ogr.Feature) -> tuple[QgsGeometry, list[float]]:
        geometry = QgsGeometry()
        geometry.fromWkb(bytes(feature.GetGeometryRef().ExportToIsoWkb()))
        return geometry, [levels[round(feature.GetField(0))]]

    write_features(
        outputs,
        "CONTOURS",
        make_fields({"level": float}),
        map(row, layer),
        wkb_type=QgsWkbTypes.Type.LineString,
        crs=frame.crs,
        title=title,
        style=styles.labelled("level", "#202020", 0.2),
        progress=progress,
    )

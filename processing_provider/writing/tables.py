"""Writes vector layers and tables."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from pathlib import Path
from typing import Any, Optional

import numpy as np
from osgeo import gdal, ogr
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsMemoryProviderUtils,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType, QVariant

from ...core.runtime import SILENT, Progress, tr
from ..framework.gdal_errors import gdal_checked, write_error
from ..framework.lasting import lasting, unwatched
from ..reading.frame import point_geometry
from .databases import is_database
from .formats import vector_driver
from .outputs import Outputs
from .styling import Style

Row = tuple[Optional[QgsGeometry], Sequence[Any]]

# A spreadsheet would run such a cell of a CSV file as a formula.
_FORMULA = re.compile(r"[=@]|[+-].*[(!|]", re.DOTALL)


def make_fields(columns: Mapping[str, type], first: QgsFields | None = None) -> QgsFields:
    """Fields of type float, int or str, after `first`. An earlier namesake is renamed, not lost."""
    types = QMetaType.Type if Qgis.QGIS_VERSION_INT >= 33800 else QVariant
    text = QVariant.String if types is QVariant else types.QString  # noqa: QGS402
    kinds = {float: types.Double, int: types.LongLong, str: text}
    fields = QgsFields()
    new = {name.lower() for name in columns}
    taken = new | {field.name().lower() for field in first or ()}
    for field in map(QgsField, first or ()):
        if field.name().lower() in new:
            names = (f"{field.name()}_{number}" for number in range(1, len(taken) + 2))
            field.setName(next(name for name in names if name.lower() not in taken))
        fields.append(field)
    for name, kind in columns.items():
        fields.append(QgsField(name, kinds[kind]))
    return fields


def write_features(
    outputs: Outputs,
    name: str,
    fields: QgsFields,
    rows: Iterable[Row],
    *,
    wkb_type: Any,
    crs: QgsCoordinateReferenceSystem,
    title: str,
    style: Style | None = None,
    progress: Progress = SILENT,
) -> None:
    """Write the output `name`, if it is wanted. NaN becomes NULL."""
    if not outputs.wants(name):
        return
    destination = outputs.destination(name)
    path = destination.path
    as_csv = path is not None and path.suffix.lower() == ".csv"
    if as_csv:
        fields = _defused_fields(fields)
    if path is None:
        # QGIS makes the CRS of a temporary layer again from its text, unless it has that cached.
        lasting(lambda: unwatched(memory_layer("", QgsFields(), (), wkb_type, crs)).isValid())
        sink, result = outputs.open_sink(name, fields, wkb_type, crs)
        if not crs.isValid() and (layer := outputs.context.getMapLayer(result)) is not None:
            # QGIS 3.22 would call a temporary layer's plain coordinates degrees.
            layer.setCrs(crs)
    else:
        sink = _open_file(outputs, path, destination.table, fields, wkb_type, crs)
        result = str(path)
    count = 0
    try:
        for row in rows:
            count += 1
            progress.check()
            if not sink.addFeature(_feature(fields, row, as_csv), QgsFeatureSink.Flag.FastInsert):
                raise write_error(result, sink.lastError() or tr("a feature was refused"))
    finally:
        # Closing the file is when a full disk shows.
        with gdal_checked(lambda reason: write_error(result, reason)):
            sink.flushBuffer()
            del sink
    if path is not None and count and not is_database(path):
        _require_whole(outputs.staging.path_for(path), path, count)
    destination.result, destination.title, destination.style = result, title, style


def write_columns(
    outputs: Outputs,
    name: str,
    columns: Mapping[str, Any],
    *,
    title: str,
    points: np.ndarray | None = None,
    crs: QgsCoordinateReferenceSystem | None = None,
    style: Style | None = None,
    progress: Progress = SILENT,
) -> None:
    """Write equally long arrays as a table or, with `points`, as a point layer."""
    arrays = {key: np.asarray(column) for key, column in columns.items()}
    kinds: dict[str, type] = {"f": float, "i": int, "u": int, "b": int}
    fields = make_fields({key: kinds.get(each.dtype.kind, str) for key, each in arrays.items()})
    records = zip(*(_listed(each) for each in arrays.values()))
    places = repeat(None) if points is None else map(point_geometry, np.asarray(points).tolist())
    write_features(
        outputs,
        name,
        fields,
        zip(places, records),
        wkb_type=QgsWkbTypes.Type.NoGeometry if points is None else QgsWkbTypes.Type.Point,
        crs=crs or QgsCoordinateReferenceSystem(),
        title=title,
        style=style,
        progress=progress,
    )


def stacked(parts: Sequence[Mapping[str, Any]]) -> dict[str, np.ndarray]:
    """The columns of tables set one below another. A single value fills its part of a column."""
    columns = zip(*(np.broadcast_arrays(*part.values()) for part in parts))
    return dict(zip(parts[0], map(np.concatenate, columns)))


def memory_layer(
    title: str,
    fields: QgsFields,
    rows: Iterable[Row],
    wkb_type: Any,
    crs: QgsCoordinateReferenceSystem,
) -> QgsVectorLayer:
    layer = QgsMemoryProviderUtils.createMemoryLayer(title, fields, wkb_type, crs)
    unwatched(layer.dataProvider()).addFeatures([_feature(fields, row, False) for row in rows])
    layer.updateExtents()
    return layer


def _listed(column: np.ndarray) -> list[Any]:
    return (column.astype(int) if column.dtype == bool else column).tolist()


def _feature(fields: QgsFields, row: Row, as_csv: bool) -> QgsFeature:
    feature = QgsFeature(fields)
    if row[0] is not None:
        feature.setGeometry(row[0])
    # Most values are finite floats, which need no care.
    feature.setAttributes(
        [
            value if type(value) is float and value - value == 0 else _attribute(value, as_csv)
            for value in row[1]
        ]
    )
    return feature


def _open_file(
    outputs: Outputs,
    path: Path,
    table: str,
    fields: QgsFields,
    wkb_type: Any,
    crs: QgsCoordinateReferenceSystem,
) -> QgsVectorFileWriter:
    staged = outputs.staging.path_for(path)
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.fileEncoding = vector_driver(path), "UTF-8"
    options.layerName = table or path.stem
    options.datasourceOptions = QgsVectorFileWriter.defaultDatasetOptions(options.driverName)
    options.layerOptions = QgsVectorFileWriter.defaultLayerOptions(options.driverName)
    if options.driverName == "CSV" and wkb_type != QgsWkbTypes.Type.NoGeometry:
        points = QgsWkbTypes.flatType(wkb_type) == QgsWkbTypes.Type.Point
        taken = {"x", "y"} & {name.lower() for name in fields.names()}
        options.layerOptions = ["GEOMETRY=AS_XY" if points and not taken else "GEOMETRY=AS_WKT"]
    if options.driverName == "GPX":
        options.datasourceOptions = ["GPX_USE_EXTENSIONS=YES"]
    if is_database(path):
        # A copied "fid" need not be unique, so it stays an ordinary field.
        if options.driverName == "GPKG" and fields.lookupField("fid") >= 0:
            free = fields.lookupField("soilkrige_fid") < 0
            options.layerOptions = ["FID=soilkrige_fid"] if free else []
        if options.driverName == "SQLite":
            # QGIS's defaults lose the CRS, and a SpatiaLite file refuses them.
            options.layerOptions = []
        usual = "geom" if options.driverName == "GPKG" else "geometry"
        if fields.lookupField(usual) >= 0:
            others = [e for e in options.layerOptions if not e.startswith("GEOMETRY_NAME=")]
            options.layerOptions = [*others, "GEOMETRY_NAME=soilkrige_geometry"]
        if staged.exists():
            actions = QgsVectorFileWriter.ActionOnExistingFile
            options.actionOnExistingFile = actions.CreateOrOverwriteLayer
    context = outputs.context.transformContext()
    writer = QgsVectorFileWriter.create(str(staged), fields, wkb_type, crs, context, options)
    if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
        reason = writer.errorMessage()
        # The traceback would keep the file open, and closing it at exit crashes QGIS.
        del writer
        raise write_error(path, reason)
    return writer


def _require_whole(staged: Path, final: Path, count: int) -> None:
    """Read the file back: a driver may have filled the disk with scratch files that are gone."""
    with gdal_checked(lambda reason: write_error(final, reason)):
        dataset = gdal.OpenEx(str(staged), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)
        layers = map(dataset.GetLayer, range(dataset.GetLayerCount()))
        found = sum(map(_count_to_the_end, layers))
    # A spreadsheet's header may come back as a row.
    if found < count:
        raise write_error(final, tr("it was cut short"))


def _count_to_the_end(layer: Any) -> int:
    """A header may count features that never followed."""
    count = layer.GetFeatureCount()
    if count and layer.TestCapability(ogr.OLCFastFeatureCount):
        layer.SetNextByIndex(count - 1)
        return count if layer.GetNextFeature() else 0
    return count


def _attribute(value: Any, as_csv: bool) -> Any:
    # A numpy scalar makes addFeature fail without a word.
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return f"'{value}" if as_csv and isinstance(value, str) and _FORMULA.match(value) else value


def _defused_fields(fields: QgsFields) -> QgsFields:
    result = QgsFields()
    for field in map(QgsField, fields):
        field.setName(_attribute(field.name(), True))
        result.append(field)
    return result

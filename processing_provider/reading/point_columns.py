"""Reads a plain file of points by columns, through GDAL's Arrow streams (from GDAL 3.6)."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from osgeo import gdal, ogr

from ...core.runtime import InputError, Progress
from ..framework.gdal_errors import gdal_checked
from .files import PlainFile

# The only driver that streams natively in all those versions, and whose text is always UTF-8.
_DRIVER = "GPKG"
_BATCH = 65_536
# Little-endian WKB of a point, and its length: flat, with Z, with M, with both; and Z of old.
_POINT_LENGTHS = {1: 21, 1001: 29, 2001: 29, 3001: 37, 0x80000001: 29}
_NOWHERE = b"\x01\x01\0\0\0" + np.full(4, np.nan, "<f8").tobytes()

Columns = tuple[np.ndarray, np.ndarray, list[Any]]


class _NeedsLoop(Exception):
    """The file holds something that only the feature loop reads as QGIS shows it."""


def read_columns(
    file: PlainFile, fields: Sequence[str], count: int, progress: Progress
) -> Columns | None:
    """The points, the ids and each field; or None, to have the features read one by one."""
    if file.path.suffix.lower() != ".gpkg" or not hasattr(ogr.Layer, "GetArrowStreamAsNumPy"):
        return None
    with suppress(_NeedsLoop, InputError, ImportError), gdal_checked(InputError):
        dataset = gdal.OpenEx(str(file.path), gdal.OF_VECTOR, allowed_drivers=[_DRIVER])
        if dataset is None or (not file.table and dataset.GetLayerCount() != 1):
            return None
        layer = dataset.GetLayerByName(file.table) if file.table else dataset.GetLayer(0)
        found = _stream(layer, fields, count, progress)
        if len(found[1]) == count:
            return found
    return None


def _stream(layer: Any, fields: Sequence[str], count: int, progress: Progress) -> Columns:
    # A view has no column of ids.
    if layer is None or not layer.GetFIDColumn() or not count:
        raise _NeedsLoop
    known = {each.GetName(): each for each in layer.schema}
    kinds = (ogr.OFTReal, ogr.OFTInteger, ogr.OFTInteger64, ogr.OFTString)
    # QGIS shows the ids as a field too.
    for name in set(fields) - {layer.GetFIDColumn()}:
        if name not in known or known[name].GetType() not in kinds or known[name].GetSubType():
            raise _NeedsLoop
    layer.SetIgnoredFields([name for name in known if name not in fields])
    points, ids = [], []
    columns: list[list[np.ndarray]] = [[] for _ in fields]
    stream = layer.GetArrowStreamAsNumPy(options=[f"MAX_FEATURES_IN_BATCH={_BATCH}"])
    try:
        for batch in stream:
            points.append(_coordinates(batch[layer.GetGeometryColumn()]))
            # Copies, since a batch's memory is GDAL's.
            ids.append(np.array(batch[layer.GetFIDColumn()], dtype=np.int64))
            for name, parts in zip(fields, columns):
                parts.append(batch[name].copy())
            progress.update(min(sum(map(len, ids)) / count, 1))
    finally:
        # It must go before its dataset does.
        batch = stream = None
    if not ids:
        raise _NeedsLoop
    return np.vstack(points), np.concatenate(ids), list(map(_entries, columns))


def _coordinates(shapes: np.ndarray) -> np.ndarray:
    blobs = shapes.tolist()
    length = next((len(each) for each in blobs if each), 21)
    if not all(blobs):
        blobs = [each or _NOWHERE[:length] for each in blobs]
    packed = b"".join(blobs)
    if length not in _POINT_LENGTHS.values() or len(packed) != length * len(blobs):
        raise _NeedsLoop
    layout = {
        "names": ["order", "kind", "xy"],
        "formats": ["u1", "<u4", "2<f8"],
        "itemsize": length,
    }
    records = np.frombuffer(packed, np.dtype(layout))
    if (records["order"] != 1).any() or not np.isin(records["kind"], list(_POINT_LENGTHS)).all():
        raise _NeedsLoop
    return records["xy"].astype(float)


def _entries(parts: list[np.ndarray]) -> Any:
    """An array if it is all numbers; otherwise a list, with None for NULL."""
    if all(part.dtype.kind in "fi" and not np.ma.is_masked(part) for part in parts):
        return np.concatenate([np.asarray(part) for part in parts])
    entries = [entry for part in parts for entry in part.tolist()]
    if parts[0].dtype.kind in "fi":
        return entries
    return [
        each.decode("utf-8", "replace") if isinstance(each, bytes) else each for each in entries
    ]

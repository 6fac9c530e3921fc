"""The maps of all parcels as one virtual raster, which only names their files."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

import numpy as np

from ....core.space.grid import Grid
from ...reading.frame import Frame
from ...writing.rasters import NODATA


def virtual_raster(files: Mapping[str, Grid], frame: Frame, bands: Sequence[str]) -> str:
    """GDAL's VRT of files on one lattice that will lie beside it. Later ones cover earlier ones."""
    edges, size = np.array([e.bounds for e in files.values()]), next(iter(files.values())).cell_size
    (west, south), (east, north) = edges.min(axis=0)[:2].tolist(), edges.max(axis=0)[2:].tolist()
    sources = ""
    for file, grid in files.items():
        shape = f'xSize="{grid.columns}" ySize="{grid.rows}"'
        column, row = round((grid.west - west) / size), round((north - grid.north) / size)
        sources += (
            f'<ComplexSource><SourceFilename relativeToVRT="1">{escape(Path(file).name)}'
            f'</SourceFilename><SourceBand/><SrcRect xOff="0" yOff="0" {shape}/>'
            f'<DstRect xOff="{column}" yOff="{row}" {shape}/><NODATA>{NODATA}</NODATA>'
            "</ComplexSource>\n"
        )
    columns, rows = round((east - west) / size), round((north - south) / size)
    return "\n".join(
        [
            f'<VRTDataset rasterXSize="{columns}" rasterYSize="{rows}">',
            f"<SRS>{escape(frame.wkt)}</SRS>" if frame.crs.isValid() else "",
            f"<GeoTransform>{west}, {size}, 0, {north}, 0, {-size}</GeoTransform>",
            *(
                f'<VRTRasterBand dataType="Float64" band="{band}">\n'
                f"<Description>{escape(title)}</Description><NoDataValue>{NODATA}</NoDataValue>\n"
                + sources.replace("<SourceBand/>", f"<SourceBand>{band}</SourceBand>")
                + "</VRTRasterBand>"
                for band, title in enumerate(bands, 1)
            ),
            "</VRTDataset>\n",
        ]
    )

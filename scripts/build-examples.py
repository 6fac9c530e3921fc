"""Builds the bundled examples from the tables that export-examples.R writes."""

import csv
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr, osr

ROOT = Path(__file__).resolve().parents[1]
CELL = 40
NUMBERS = ("cadmium", "copper", "lead", "zinc", "elev", "dist", "om")
CLASSES = ("ffreq", "soil", "lime", "landuse")
SOILS = {1: "Rd10A", 2: "Rd90C/VII", 3: "Bkd26/VII"}


def table(name: str) -> list[dict[str, str]]:
    with (ROOT / "tests" / "data" / name).open() as file:
        return list(csv.DictReader(file))


def add(layer: ogr.Layer, geometry: ogr.Geometry, values: dict[str, object]) -> None:
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(geometry)
    for name, value in values.items():
        if value != "":
            feature.SetField(name, value)
    layer.CreateFeature(feature)


def grid_raster(column: str, crs: osr.SpatialReference) -> gdal.Dataset:
    x, y, values = np.array(
        [[float(row[key]) for key in ("x", "y", column)] for row in table("meuse_grid.csv")]
    ).T
    rows, columns = ((y.max() - y) / CELL).astype(int), ((x - x.min()) / CELL).astype(int)
    cells = np.full((rows.max() + 1, columns.max() + 1), -1.0)
    cells[rows, columns] = values
    raster = gdal.GetDriverByName("MEM").Create(
        "", cells.shape[1], cells.shape[0], 1, gdal.GDT_Float32
    )
    raster.SetGeoTransform((x.min() - CELL / 2, CELL, 0, y.max() + CELL / 2, 0, -CELL))
    raster.SetSpatialRef(crs)
    raster.GetRasterBand(1).SetNoDataValue(-1)
    raster.GetRasterBand(1).WriteArray(cells)
    return raster


def build_gilgai() -> None:
    """Distances along the transect stand in for coordinates, so the layer has no CRS."""
    rows = "".join(
        f"{4 * number},0,{row['e30']}\n" for number, row in enumerate(table("gilgais.csv"))
    )
    (ROOT / "examples" / "gilgai.csv").write_text(f"x,y,conductivity\n{rows}")


def build_meuse() -> None:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(28992)
    path = ROOT / "examples" / "meuse.gpkg"
    path.unlink(missing_ok=True)
    package = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))

    samples = package.CreateLayer("samples", crs, ogr.wkbPoint)
    for name in NUMBERS + CLASSES:
        samples.CreateField(ogr.FieldDefn(name, ogr.OFTReal if name in NUMBERS else ogr.OFTString))
    for row in table("meuse.csv"):
        point = ogr.CreateGeometryFromWkt(f"POINT({row['x']} {row['y']})")
        add(samples, point, {name: row[name] for name in NUMBERS + CLASSES})

    ring = ", ".join(f"{row['x']} {row['y']}" for row in table("meuse_area.csv"))
    add(
        package.CreateLayer("area", crs, ogr.wkbPolygon),
        ogr.CreateGeometryFromWkt(f"POLYGON(({ring}))"),
        {},
    )

    soil_map = package.CreateLayer("soil_map", crs, ogr.wkbPolygon)
    soil_map.CreateField(ogr.FieldDefn("soil", ogr.OFTInteger))
    soil_map.CreateField(ogr.FieldDefn("unit", ogr.OFTString))
    soils = grid_raster("soil", crs)
    gdal.Polygonize(soils.GetRasterBand(1), soils.GetRasterBand(1).GetMaskBand(), soil_map, 0)
    for feature in list(soil_map):
        feature["unit"] = SOILS[feature["soil"]]
        soil_map.SetFeature(feature)

    distance = str(ROOT / "examples" / "meuse_distance.tif")
    gdal.Translate(distance, grid_raster("dist", crs), creationOptions=["COMPRESS=DEFLATE"])


if __name__ == "__main__":
    gdal.UseExceptions()
    build_meuse()
    build_gilgai()

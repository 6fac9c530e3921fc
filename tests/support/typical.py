"""A small survey in degrees, anywhere on Earth, and a typical run of each algorithm on it."""

import csv

import numpy as np
from osgeo import gdal, osr

from support.runs import box, make_layer

SIDE = 0.01
FORMULA = "nugget(1) + spherical(9, 400)"
HORIZONS = {"TOP_FIELD": "top", "BOTTOM_FIELD": "bottom"}


def write_sheet(path, west, south, side=SIDE, layers=1):
    generator = np.random.default_rng(0)
    steps = np.indices((7, 7)).reshape(2, -1).T + generator.uniform(0.2, 0.8, (49, 2))
    steps, top = np.tile(steps, (layers, 1)), np.repeat(15 * np.arange(layers), 49)
    clay = 20 + 3 * np.sin(steps / 1.2).sum(axis=1) + generator.normal(size=len(steps))
    sand = 70 - clay + generator.normal(size=len(steps))
    columns = {
        "longitude": west + side * steps[:, 0] / 7,
        "latitude": south + side * steps[:, 1] / 7,
        "clay": clay,
        "sand": sand,
        "silt": 100 - clay - sand,
        "density": 1 + sand / 200,
        "station": steps[:, 0].astype(int),
        "pair": steps[:, 1].astype(int) // 2,
        **({"top": top, "bottom": top + 15} if layers > 1 else {}),
    }
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows([columns, *zip(*(each.tolist() for each in columns.values()))])
    return str(path)


def write_map(path, west, south):
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), 20, 20, 1, gdal.GDT_Float32)
    dataset.SetGeoTransform((west, SIDE / 20, 0, south + SIDE, 0, -SIDE / 20))
    dataset.SetProjection(osr.GetUserInputAsWKT("EPSG:4326"))
    dataset.GetRasterBand(1).WriteArray(np.indices((20, 20)).sum(axis=0))
    return str(path)


def typical_runs(folder, west, south):
    """The parameters of each algorithm."""
    east, north, middle = west + SIDE, south + SIDE, west + SIDE / 2
    halves = [box(west, south, middle, north), box(middle, south, east, north)]
    land = make_layer("Polygon", halves, "EPSG:4326", unit="ab")
    sheet, raster = write_sheet(folder / "sites.csv", west, south), folder / "map.tif"
    samples = {"INPUT": sheet, "FIELD": "clay"}
    cells = {**samples, "CELL_SIZE": 100}
    modelled = {**cells, "FORMULA": FORMULA}
    horizons = {**cells, **HORIZONS, "DEPTHS": "0 30"}
    horizons["INPUT"] = write_sheet(folder / "horizons.csv", west, south, layers=2)
    soil_map = {**cells, "SOIL_MAP": land, "UNIT_FIELD": "unit"}
    fractions = {"SAND_FIELD": "sand", "SILT_FIELD": "silt", "CLAY_FIELD": "clay"}
    line = f"LINESTRING({west} {south}, {east} {north})"
    return {
        "krige": {**cells, "COVARIATES": [write_map(raster, west, south)]},
        "krigefeatures": {**samples, "FORMULA": FORMULA, "TARGETS": land},
        "cokrige": {**cells, "COVARIABLES": ["sand"]},
        "readsheet": {"FILE": sheet},
        "krigemany": {"INPUT": sheet, "FIELDS": ["clay"], "PARCELS": land, "CELL_SIZE": 100},
        "zones": {"RASTERS": [str(raster)], "COUNT": 2},
        "prescribe": {"RASTERS": [str(raster)], "RULE": "a", "PARCELS": land, "CELL_SIZE": 100},
        "clean": samples,
        "explore": samples,
        "variogram": samples,
        "fitmodel": samples,
        "crossvalidate": {**samples, "FORMULA": FORMULA},
        "compare": {**samples, "FORMULA": FORMULA},
        "transect": {
            **samples,
            "LINES": make_layer("LineString", [line], "EPSG:4326"),
            "MAX_OFFSET": 2000,
        },
        "delineations": soil_map,
        "krigesoilmap": soil_map,
        "krigedepth": horizons,
        "krigetexture": {"INPUT": sheet, "CELL_SIZE": 100, **fractions},
        "stock": {**horizons, "DENSITY_FIELD": "density"},
        "harmonise": {key: value for key, value in horizons.items() if key != "CELL_SIZE"},
        "indicatorkrige": {**cells, "THRESHOLDS": "20"},
        "disjunctivekrige": {**cells, "THRESHOLDS": "20"},
        "simulate": {**modelled, "THRESHOLDS": "20", "REALIZATIONS": 10},
        "samplespacing": {"FORMULA": FORMULA, "MASK": land, "COUNT": 20},
        "samplegrid": {"FORMULA": FORMULA, "MASK": land, "COUNT": 20, "CELL_SIZE": 100},
        "infill": {**modelled, "COUNT": 2},
        "nesteddesign": {"MASK": land, "STATIONS": 3, "SPACING": 90, "STAGES": 3},
        "nestedanova": {**samples, "STAGE_FIELDS": ["station", "pair"], "SPACINGS": "300 100 30"},
    }

"""ALIGN_TO and CLIP mean the same in every algorithm that writes a map."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from osgeo import gdal, osr

from soilkrige.core import Grid
from support.runs import TEMPORARY, Result, box, make_layer, point_layer, run

GRID = Grid(179_903.3, 331_107.7, 200 / 3, 18, 19)
TRANSFORM = (GRID.west, GRID.cell_size, 0, GRID.north, 0, -GRID.cell_size)
# An L, whose bay is the north-east.
STEPS = np.array([(x, y) for x in range(11) for y in range(11) if min(x, y) < 3])
SITES = (180_000, 330_000) + 100 * STEPS
LAND = box(180_000, 330_000, 181_000, 331_000)
MODEL = {"FORMULA": "nugget(1) + spherical(9, 400)"}
FIELD = {"FIELD": "clay"}
DEPTHS = {"TOP_FIELD": "top", "BOTTOM_FIELD": "bottom"}
CLIPPED = {
    "krige": {**FIELD, **MODEL, "THRESHOLDS": "20"},
    "cokrige": {**FIELD, "COVARIABLES": ["sand"]},
    "compare": FIELD,
    "crossvalidate": {**FIELD, **MODEL},
    "krigesoilmap": {**FIELD, "UNIT_FIELD": "unit"},
    "indicatorkrige": {**FIELD, "THRESHOLDS": "20"},
    "disjunctivekrige": {**FIELD, "THRESHOLDS": "20"},
    "simulate": {**FIELD, **MODEL, "THRESHOLDS": "20", "REALIZATIONS": 20},
    "krigedepth": {**FIELD, **DEPTHS, "DEPTHS": "0 30"},
    "stock": {**FIELD, **DEPTHS, "DENSITY_FIELD": "density"},
    "krigetexture": {"SAND_FIELD": "sand", "SILT_FIELD": "silt", "CLAY_FIELD": "clay"},
    "krigemany": {"FIELDS": ["clay"], "OUTPUT_FOLDER": TEMPORARY},
}
# Polygons or other maps say where these end.
BOUNDED = {"samplegrid": {**MODEL, "COUNT": 20}, "infill": {**MODEL, "COUNT": 2}, "zones": {}}
# They need an earlier survey, and covariates.
UNASKED = {"CHANGE", "CHANGE_ERROR", "NOVELTY"}


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    path = str(tmp_path_factory.mktemp("grid") / "to.tif")
    dataset = gdal.GetDriverByName("GTiff").Create(path, GRID.columns, GRID.rows)
    dataset.SetGeoTransform(TRANSFORM)
    dataset.SetProjection(osr.GetUserInputAsWKT("EPSG:28992"))
    dataset.GetRasterBand(1).WriteArray(np.indices((GRID.rows, GRID.columns)).sum(axis=0))
    return path


def samples(layers):
    steps, generator = np.tile(STEPS, (layers, 1)), np.random.default_rng(0)
    clay = 20 + 3 * np.sin(steps / 1.5).sum(axis=1) + generator.normal(size=len(steps))
    sand = 70 - clay + generator.normal(size=len(steps))
    top = np.repeat(15.0 * np.arange(layers), len(STEPS))
    columns = {"top": top, "bottom": top + 15, "density": 1 + sand / 200}
    sites = np.tile(SITES, (layers, 1))
    return point_layer(sites, clay=clay, sand=sand, silt=100 - clay - sand, **columns)


def rasters_of(provider, name, template, **parameters):
    declared = provider.algorithm(name).parameterDefinitions()
    outputs = {each.name() for each in declared if each.type() == "rasterDestination"} - UNASKED
    # Of the soil map's units.
    outputs -= {"MEMBERSHIP"} if name == "krige" else set()
    halves = [box(179_000, 329_000, 180_500, 332_000), box(180_500, 329_000, 182_000, 332_000)]
    parameters = {
        "INPUT": samples(2 if "TOP_FIELD" in parameters else 1),
        "SOIL_MAP": make_layer("Polygon", halves, unit="ab") if name == "krigesoilmap" else None,
        "OUTPUT": TEMPORARY,
        "REPORT": None,
        **dict.fromkeys(outputs, TEMPORARY),
        **parameters,
    }
    result = run(name, ALIGN_TO=template, **parameters)
    files = [result[each] for each in outputs if result.get(each)] or result.column("file")
    for file in files:
        assert gdal.Open(file).GetGeoTransform() == TRANSFORM, file
    return [Result(ESTIMATE=file).raster().reshape(-1, GRID.rows, GRID.columns) for file in files]


def test_no_algorithm_is_left_out(provider):
    mapping = {
        each.name()
        for each in provider.algorithms()
        if {"rasterDestination", "folderDestination"}
        & {p.type() for p in each.parameterDefinitions()}
    }
    # Their map is one of lags, not of land; and a prescription's folder holds polygons.
    assert mapping - {"variogram", "fitmodel", "prescribe"} == {*CLIPPED, *BOUNDED}


@pytest.mark.long(8)
@pytest.mark.parametrize("name", CLIPPED)
def test_every_output_is_aligned_and_clipped(provider, template, name):
    distance = np.linalg.norm(GRID.centres()[:, None] - SITES, axis=2).min(axis=1)
    known = np.isfinite(np.vstack(rasters_of(provider, name, template, CLIP=1, **CLIPPED[name])))
    known = known.reshape(len(known), -1)
    assert known[:, distance < 50].all()
    assert not known[:, distance > 250].any()
    assert provider.algorithm(name).parameterDefinition("CLIP").defaultValueForGui() == 1


@pytest.mark.parametrize("name", BOUNDED)
def test_plans_and_zones_are_aligned_and_keep_to_their_mask(provider, template, name):
    given = {**BOUNDED[name], "MASK": make_layer("Polygon", [LAND]), "RASTERS": [template]}
    inside = (np.abs(GRID.centres() - (180_500, 330_500)) < 500).all(axis=1)
    for cells in rasters_of(provider, name, template, **given):
        assert_array_equal(np.isfinite(cells).ravel(), inside)

"""Zones as polygons: they tile the maps, carry their means, and go back in."""

import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal
from qgis.core import QgsGeometry

from support.data import MEUSE, MEUSE_AREA, MEUSE_DISTANCE
from support.runs import TEMPORARY, Result, refusal, run

MODEL = {"INPUT": MEUSE, "FIELD": "zinc", "FORMULA": "nugget(2e4) + spherical(1.4e5, 900)"}


@pytest.fixture(scope="module")
def zinc(provider, tmp_path_factory):
    folder = tmp_path_factory.mktemp("maps")
    files = {"ESTIMATE": folder / "zinc.tif", "VARIANCE": folder / "zinc_variance.tif"}
    return run("krige", **MODEL, MASK=MEUSE_AREA, ALIGN_TO=MEUSE_DISTANCE, **files)


def zones(*rasters, through=run, **parameters):
    outputs = {"OUTPUT": TEMPORARY, "CLASS": TEMPORARY, "REPORT": None}
    return through("zones", RASTERS=list(map(str, rasters)), **{**outputs, **parameters})


def test_polygons_are_valid_tile_the_map_and_carry_its_means(zinc):
    result = zones(zinc["ESTIMATE"], MEUSE_DISTANCE, COUNT=4, MIN_AREA=50_000, REPORT=TEMPORARY)
    shapes = [each.geometry() for each in result.layer().getFeatures()]
    assert all(each.isGeosValid() for each in shapes)
    area = np.isfinite(zinc.raster()).sum() * 40**2
    assert sum(each.area() for each in shapes) == QgsGeometry.unaryUnion(shapes).area() == area
    assert min(part.area() for each in shapes for part in each.asGeometryCollection()) >= 50_000
    assert result.column("area_ha").sum() == pytest.approx(area / 1e4)
    classes, distance = result.raster("CLASS"), Result(ESTIMATE=MEUSE_DISTANCE).raster()
    for field, values in (("mean_zinc", zinc.raster()), ("mean_meuse_distance", distance)):
        means = [values[classes == zone].mean() for zone in result.column("zone")]
        assert_allclose(result.column(field), means, rtol=1e-6)
    assert "How many zones?" in result.report()


@pytest.mark.long
def test_variances_are_found_beside_a_map_or_given_as_standard_errors(zinc, tmp_path):
    beside = zones(zinc["ESTIMATE"], COUNT=3)
    assert "The zones really differ." in beside.log
    errors = gdal.Translate(str(tmp_path / "standard error.tif"), zinc["VARIANCE"])
    errors.GetRasterBand(1).WriteArray(np.sqrt(zinc.raster("VARIANCE")))
    del errors
    given = zones(zinc["ESTIMATE"], COUNT=3, VARIANCES=[str(tmp_path / "standard error.tif")])
    assert_allclose(given.column("se_zinc"), beside.column("se_zinc"), rtol=0.01)
    assert "not known whether" in zones(MEUSE_DISTANCE).warnings


def test_a_map_in_degrees_on_other_cells_gives_the_same_zones(zinc, tmp_path):
    gdal.Warp(str(tmp_path / "far.tif"), MEUSE_DISTANCE, dstSRS="EPSG:4326", width=400, height=400)
    plain, warped = (
        zones(zinc["ESTIMATE"], each, COUNT=3) for each in (MEUSE_DISTANCE, tmp_path / "far.tif")
    )
    assert_allclose(warped.column("area_ha"), plain.column("area_ha"), rtol=0.03)


def test_the_zones_go_back_in_as_a_soil_map(zinc):
    made = zones(zinc["ESTIMATE"], COUNT=3)
    again = {"INPUT": MEUSE, "FIELD": "lead", "ALIGN_TO": MEUSE_DISTANCE, "ESTIMATE": TEMPORARY}
    lead = run("krigesoilmap", SOIL_MAP=made.layer(), UNIT_FIELD="zone", **again).raster()
    means = [lead[made.raster("CLASS") == zone].mean() for zone in (1, 2, 3)]
    assert means[0] < means[1] < means[2]


def test_mistakes_are_named(zinc, tmp_path):
    assert "not in hectares" in zones(zinc["ESTIMATE"], MIN_AREA=2).warnings
    gdal.Translate(str(tmp_path / "away.tif"), MEUSE_DISTANCE, outputBounds=(0, 4e5, 780, 398960))
    assert "no cell in common" in zones(zinc["ESTIMATE"], tmp_path / "away.tif", through=refusal)


def test_an_undeclared_code_makes_no_zone(tmp_path):
    declared, bare = str(tmp_path / "declared.tif"), str(tmp_path / "bare.tif")
    gdal.Warp(declared, MEUSE_DISTANCE, dstNodata=-9999)
    gdal.Translate(bare, declared, noData="none")
    result = zones(bare, COUNT=3)
    assert_allclose(result.raster("CLASS"), zones(declared, COUNT=3).raster("CLASS"))
    assert "'bare' has cells of -9999" in result.warnings


@pytest.mark.parametrize("victim", ["zinc.tif", "inner.vrt", "zinc_variance.tif"])
def test_no_file_that_is_read_is_overwritten(zinc, tmp_path, victim):
    for name in ("ESTIMATE", "VARIANCE"):
        shutil.copy(zinc[name], tmp_path)
    gdal.BuildVRT(str(tmp_path / "inner.vrt"), [str(tmp_path / "zinc.tif")])
    gdal.BuildVRT(str(tmp_path / "outer.vrt"), [str(tmp_path / "inner.vrt")])
    before = (tmp_path / victim).read_bytes()
    given = tmp_path / ("zinc.tif" if "variance" in victim else "outer.vrt")
    output = "REPORT" if victim.endswith(".vrt") else "CLASS"
    assert "overwrite an input" in zones(given, through=refusal, **{output: tmp_path / victim})
    assert (tmp_path / victim).read_bytes() == before

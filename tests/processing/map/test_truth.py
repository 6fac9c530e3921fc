"""Through Processing: awkward inputs get the right numbers, or a warning."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal

from support.calibration import BLOCKS, Land
from support.data import samples_from, survey_path
from support.runs import TEMPORARY, box, make_layer, point_layer, run

SQUARE = {"EXTENT": "0,1000,0,1000", "CELL_SIZE": 200}


def layer_of(samples):
    return point_layer(samples.points, z=samples.values)


def stripiness(cells):
    """How much more the columns' means vary from one to the next than the rows' do."""
    return np.diff(cells.mean(axis=0)).std() / np.diff(cells.mean(axis=1)).std()


@pytest.mark.long
def test_blocks_follow_a_fine_covariate_as_polygons_do(tmp_path):
    land, path = Land.of("ln", True, False, 1), tmp_path / "c.tif"
    raster = gdal.GetDriverByName("GTiff").Create(str(path), 50, 50, 1, gdal.GDT_Float64)
    raster.SetGeoTransform((0, 20, 0, 1000, 0, -20))
    raster.SetProjection("EPSG:28992")
    raster.GetRasterBand(1).WriteArray(land.covariates.cells)
    del raster
    given = {"INPUT": layer_of(land.samples), "FIELD": "z", "COVARIATES": [str(path)]}
    blocks = run("krige", BLOCK_SIZE=200, LOWER=TEMPORARY, **SQUARE, **given)
    squares = make_layer("Polygon", [box(*(c - 100), *(c + 100)) for c in BLOCKS.centres()])
    polygons = run("krigefeatures", TARGETS=squares, **given)
    assert_allclose(blocks.raster().ravel(), polygons.column("estimate"), rtol=0.005)
    assert_allclose(blocks.raster("LOWER").ravel(), polygons.column("lower"), rtol=0.01)
    assert blocks.raster().mean() == pytest.approx(land.truth.mean(), rel=0.1)


@pytest.mark.long
def test_passes_leave_no_stripes_unless_they_are_wanted():
    given = {"INPUT": layer_of(samples_from("harvester_passes.csv", "yield")), "FIELD": "z"}
    quick = {"CELL_SIZE": 9, "SHAPES": "exponential", "TREND": 1, "ANISOTROPY": 1}
    levelled = run("krige", **given, **quick)
    assert "30 passes" in levelled.log
    assert 0.7 < levelled["MSDR"] < 1.4
    assert stripiness(levelled.raster()) < 1.5
    assert stripiness(run("krige", LEVEL_PASSES=False, **given, **quick).raster()) > 3


@pytest.mark.long
def test_the_passes_of_a_real_logger_are_found():
    samples = samples_from(survey_path("yield_logger.csv"), "Yield", "Easting", "Northing")
    result = run("fitmodel", INPUT=layer_of(samples), FIELD="z", SHAPES="exponential", TREND=1)
    assert "filtered out" in result.log
    assert "azimuth" not in result["FITTED_FORMULA"]


def test_negative_realizations_of_a_positive_field_are_named():
    given = {"INPUT": layer_of(Land.of("automatic", False, False, 0).samples), "FIELD": "z"}
    plain = run("simulate", TRANSFORM=1, REALIZATIONS=20, **SQUARE, **given)
    assert "though no sample is negative" in plain.warnings
    assert run("simulate", REALIZATIONS=20, **SQUARE, **given).raster("OUTPUT").min() > 0


def test_errors_that_follow_the_values_are_mended_or_named():
    samples = Land.of("ln", False, True, 0).samples
    layer = point_layer(samples.points, z=samples.values, e=samples.errors)
    given = {"INPUT": layer, "FIELD": "z", "ERROR_FIELD": "e", **SQUARE}
    assert "evened out" in run("krige", TRANSFORM=1, **given).log
    assert "pulls the map" in run("krige", FORMULA="exponential(9, 150)", **given).warnings

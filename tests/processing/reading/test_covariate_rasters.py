"""A covariate has the values that QGIS shows for it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal
from qgis.core import QgsRasterLayer, QgsRasterRange

from support.data import MEUSE_DISTANCE
from support.meuse_variants import krige


def assert_same_map(covariate):
    result = krige(COVARIATES=[covariate])
    assert_allclose(result.raster(), krige(COVARIATES=[str(MEUSE_DISTANCE)]).raster(), rtol=1e-6)
    return result


def test_ignored_bands_are_named_with_the_remedy(tmp_path):
    path = str(tmp_path / "terrain.tif")
    gdal.Translate(path, str(MEUSE_DISTANCE), bandList=[1, "mask", "mask"])
    warnings = assert_same_map(path).warnings
    assert "'terrain' has 3 bands, and only the first is used" in warnings
    assert "Rearrange bands" in warnings
    assert "bands" not in krige(COVARIATES=[str(MEUSE_DISTANCE)]).log


def test_an_unticked_no_data_value_is_a_value(tmp_path):
    path = str(tmp_path / "zero.tif")
    gdal.Translate(path, str(MEUSE_DISTANCE), noData=0)
    layer = QgsRasterLayer(path)
    assert krige(COVARIATES=[layer])["SAMPLE_COUNT"] < 155
    layer.dataProvider().setUseSourceNoDataValue(1, False)
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(-1, -1)])
    assert_same_map(layer)


def test_open_options_are_honoured(tmp_path):
    """Only the world file has the right place."""
    path = str(tmp_path / "misplaced.tif")
    gdal.Translate(path, str(MEUSE_DISTANCE), outputBounds=(0, 1, 1, 0))
    (tmp_path / "misplaced.tfw").write_text("40\n0\n0\n-40\n178460\n333740\n")
    layer = QgsRasterLayer(f"{path}|option:GEOREF_SOURCES=WORLDFILE,INTERNAL")
    assert_same_map(layer)


def test_control_points_place_a_raster(tmp_path):
    path, source = str(tmp_path / "scanned.tif"), gdal.Open(str(MEUSE_DISTANCE))
    corners = [(0, 0), (70, 0), (0, 100), (70, 100)]
    points = [
        gdal.GCP(*gdal.ApplyGeoTransform(source.GetGeoTransform(), *each), 0, *each)
        for each in corners
    ]
    gdal.Translate(path, source, GCPs=points, outputSRS="EPSG:28992")
    assert_same_map(path)


@pytest.mark.parametrize("kind", ["mask band", "rotated"])
def test_a_band_that_only_qgis_counts_is_no_covariate(tmp_path, kind):
    path, source = str(tmp_path / "distance.tif"), gdal.Open(str(MEUSE_DISTANCE))
    if kind == "mask band":
        gdal.Translate(path, source, noData="none", maskBand="mask")
    else:
        # A quarter turn, so that the cells are the same.
        west, size, _, north, _, _ = source.GetGeoTransform()
        cells = source.ReadAsArray().T
        turned = gdal.GetDriverByName("GTiff").Create(path, *cells.shape[::-1], 1, gdal.GDT_Float32)
        turned.SetGeoTransform((west, 0, size, north, -size, 0))
        turned.SetProjection(source.GetProjection())
        turned.GetRasterBand(1).SetNoDataValue(source.GetRasterBand(1).GetNoDataValue())
        turned.GetRasterBand(1).WriteArray(cells)
        del turned
    assert "bands" not in assert_same_map(path).log
    assert krige(COVARIATES=[path], FORMULA=None, CELL_SIZE=200)["SAMPLE_COUNT"] == 155


def test_a_jpeg_cog_with_its_mask_gives_three_covariates(tmp_path):
    colours, path = str(tmp_path / "colours.tif"), str(tmp_path / "image.tif")
    options = "-ot Byte -scale 0 1 1 255 -b 1 -b 1 -b 1 -mask mask -a_nodata none"
    gdal.Translate(colours, str(MEUSE_DISTANCE), options=f"{options} -colorinterp red,green,blue")
    gdal.Translate(path, colours, format="COG", creationOptions=["COMPRESS=JPEG"])
    assert "'image' has 3 bands" in krige(COVARIATES=[path]).warnings


@pytest.mark.parametrize("at_a_sample", [False, True])
def test_an_undeclared_code_is_no_data(tmp_path, at_a_sample):
    declared, bare = str(tmp_path / "declared.tif"), str(tmp_path / "bare.tif")
    gdal.Warp(declared, str(MEUSE_DISTANCE), dstNodata=-9999)
    if at_a_sample:
        band = (dataset := gdal.Open(declared, gdal.GA_Update)).GetRasterBand(1)
        band.WriteArray(np.full((12, dataset.RasterXSize), -9999.0))
        del band, dataset
    gdal.Translate(bare, declared, noData="none")
    result = krige(COVARIATES=[bare])
    assert_allclose(result.raster(), krige(COVARIATES=[declared]).raster())
    assert ("cells of -9999" in result.warnings) == at_a_sample

"""Maps take another raster's cells, and keep to the surveyed area."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import gdal, osr

from soilkrige.core import Samples
from soilkrige.core.data.outline import Outline
from support.data import MEUSE, MEUSE_AREA, MEUSE_DISTANCE
from support.runs import TEMPORARY, refusal, run

MODEL = {"INPUT": MEUSE, "FIELD": "zinc", "FORMULA": "nugget(2e4) + spherical(1.4e5, 900)"}
ODD = (178503.3, 100 / 3, 0, 333777.7, 0, -100 / 3)


def krige(through=run, **parameters):
    return through("krige", **MODEL, ESTIMATE=TEMPORARY, **parameters)


def raster(path, transform=ODD, code=28992, size=(90, 120)):
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path / "to.tif"), *size, options=["SPARSE_OK=TRUE"]
    )
    dataset.SetGeoTransform(transform)
    system = osr.SpatialReference()
    system.ImportFromEPSG(code)
    dataset.SetProjection(system.ExportToWkt())
    return str(path / "to.tif")


@pytest.mark.parametrize(
    ("transform", "code"), [(ODD, 28992), ((690003.5, 50, 0, 5653507.25, 0, -50), 32631)]
)
def test_the_map_has_the_rasters_cells_and_crs(tmp_path, transform, code):
    result = krige(ALIGN_TO=raster(tmp_path, transform, code))
    made = gdal.Open(result["ESTIMATE"])
    assert made.GetGeoTransform() == transform
    assert result.raster().shape == (120, 90)
    assert made.GetSpatialRef().GetAuthorityCode(None) == str(code)


def test_an_extent_takes_a_window_of_the_same_cells(tmp_path):
    whole = krige(ALIGN_TO=raster(tmp_path)).raster()
    part = krige(ALIGN_TO=raster(tmp_path), EXTENT="179510,180490,330800,331770").raster()
    assert_allclose(part, whole[60:90, 30:60], rtol=1e-6)


def test_of_a_regions_raster_only_the_surveys_part_is_taken(tmp_path):
    result = krige(ALIGN_TO=raster(tmp_path, (7, 50, 0, 500_007, 0, -50), size=(6000, 6000)))
    assert max(result.raster().shape) < 100
    assert gdal.Open(result["ESTIMATE"]).GetGeoTransform()[0] % 50 == 7


@pytest.mark.parametrize(
    ("transform", "code", "parameters", "words"),
    [
        ((178500, 30, 0, 333800, 0, -40), 28992, {}, "north-up squares"),
        ((178500, 30, 1, 333800, 1, -30), 28992, {}, "north-up squares"),
        ((5.7, 0.001, 0, 51, 0, -0.001), 4326, {}, "projected CRS"),
        ((100000, 30, 0, 400000, 0, -30), 28992, {}, "does not overlap"),
        (ODD, 28992, {"CELL_SIZE": 40}, "Leave the cell size empty"),
        (ODD, 28992, {"TARGET_CRS": "EPSG:32631"}, "not the target CRS"),
    ],
)
def test_cells_that_cannot_be_taken_are_refused(tmp_path, transform, code, parameters, words):
    assert words in krige(refusal, ALIGN_TO=raster(tmp_path, transform, code), **parameters)


def test_only_the_dialog_clips_by_default(provider):
    clip = provider.algorithm("krige").parameterDefinition("CLIP")
    assert (clip.defaultValue(), clip.defaultValueForGui()) == (0, 1)


def test_the_clipped_map_is_near_the_surveyors_own_flood_plain():
    whole, clipped, plain = (
        krige(ALIGN_TO=MEUSE_DISTANCE, **more).raster()
        for more in ({}, {"CLIP": 1}, {"CLIP": 1, "MASK": MEUSE_AREA})
    )
    assert np.isfinite(whole).all()
    kept, plain = np.isfinite(clipped), np.isfinite(plain)
    assert_allclose(clipped[kept], whole[kept], rtol=1e-6)
    assert (kept & plain).sum() > 0.9 * plain.sum()
    assert kept.sum() < 1.2 * plain.sum()
    assert_array_equal(plain, np.isfinite(krige(ALIGN_TO=MEUSE_DISTANCE, MASK=MEUSE_AREA).raster()))


def outline_of(points):
    return Outline.of(Samples(points, np.zeros(len(points))))


@pytest.mark.parametrize("count", [300, 30_000])
def test_the_outline_leaves_out_bays_and_the_land_between_farms(count):
    square = np.random.default_rng(0).uniform(0, 1000, (count, 2))
    bent = square[(square < 400).any(axis=1)]
    assert outline_of(bent).contains(bent).all()
    assert outline_of(bent).contains(np.array([(200, 200), (650, 650)])).tolist() == [True, False]
    farms = outline_of(np.vstack([square, square + 5000]))
    probes = np.array([(500, 500), (3000, 3000), (5500, 5500)])
    assert farms.contains(probes).tolist() == [True, False, True]


def test_the_outline_spans_the_gaps_between_tracks_and_has_no_holes():
    tracks = np.array([(x, y) for x in range(0, 1001, 100) for y in range(0, 1001, 2)], float)
    inner = np.random.default_rng(0).uniform(0, 1000, (2000, 2))
    assert outline_of(tracks).contains(inner).all()
    assert outline_of(inner[np.hypot(*(inner - 500).T) > 200]).contains(inner).all()
    assert outline_of(tracks[:400]) is None

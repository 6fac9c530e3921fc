"""Places as users really have them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal
from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProject

from soilkrige.core import parse_formula
from support.data import MEUSE, MEUSE_AREA, MEUSE_DISTANCE, simulated
from support.meuse_variants import (
    EXTENT,
    FORMULA,
    MAP,
    POINTS,
    ZINC,
    assert_clean,
    clean_map,
    krige,
    reprojected,
    with_extra,
)
from support.runs import TEMPORARY, make_layer, point_layer, refusal, run

FOOT = 1200 / 3937


def in_degrees():
    return point_layer(reprojected(POINTS, "EPSG:4326"), "EPSG:4326", zinc=ZINC)


def test_degrees_are_projected_and_the_log_names_the_projection():
    result = krige(in_degrees())
    assert "projected to EPSG:32631" in result.log
    assert gdal.Open(result["ESTIMATE"]).GetSpatialRef().GetAuthorityCode(None) == "32631"
    assert result["MSE"] == pytest.approx(krige()["MSE"], rel=1e-3)
    assert_clean(krige(in_degrees(), TARGET_CRS="EPSG:28992"), 1e-4)


@pytest.mark.parametrize("eastern", [False, True])
def test_across_the_antimeridian(eastern):
    degrees = reprojected(
        POINTS - POINTS.mean(axis=0) + (819_400, 8_118_000), "EPSG:4326", "EPSG:32760"
    )
    assert degrees[:, 0].min() < -179.9
    assert degrees[:, 0].max() > 179.9
    degrees[:, 0] = degrees[:, 0] % 360 if eastern else degrees[:, 0]
    result = krige(point_layer(degrees, "EPSG:4326", zinc=ZINC))
    assert result.raster().size < 1.3 * clean_map().size
    assert result["MSE"] == pytest.approx(krige()["MSE"], rel=1e-3)


def test_a_continental_survey_gets_its_own_projection():
    samples = simulated(60, "exponential(1, 300)")
    layer = point_layer(samples.points / 40 + (-65, -25), "EPSG:4326", zinc=samples.values)
    assert "+proj=aeqd" in krige(layer, CELL_SIZE=None).log


def test_a_model_in_metres_is_converted_to_feet():
    metres = krige(OUTPUT_MODEL=TEMPORARY)
    feet = krige(
        point_layer(POINTS / FOOT, "EPSG:2263", zinc=ZINC),
        FORMULA=None,
        MODEL=metres["OUTPUT_MODEL"],
        CELL_SIZE=100 / FOOT,
    )
    assert parse_formula(feet["FITTED_FORMULA"]).effective_range == pytest.approx(830 / FOOT)
    assert "converted from m to ft" in feet.log
    assert_clean(feet)


def test_no_crs_means_plain_numbers():
    result = krige(point_layer(POINTS, None, zinc=ZINC))
    assert_clean(result)
    assert not gdal.Open(result["ESTIMATE"]).GetProjection()


def test_doubtful_coordinate_systems_are_named():
    mercator = point_layer(reprojected(POINTS, "EPSG:3857"), "EPSG:3857", zinc=ZINC)
    assert "distorts distances: here by a factor of about 1.59" in krige(mercator).warnings
    for crs in ("EPSG:28992", None):
        mislabelled = point_layer(reprojected(POINTS, "EPSG:4326"), crs, zinc=ZINC)
        assert "look like degrees" in krige(mislabelled, CELL_SIZE=None).warnings
    assert "not longitude and latitude" in refusal(
        "krige", INPUT=point_layer(POINTS, "EPSG:4326", zinc=ZINC), **MAP
    )


def test_every_layer_in_another_crs(tmp_path):
    import processing

    def moved(source, crs):
        parameters = {"INPUT": source, "TARGET_CRS": crs, "OUTPUT": TEMPORARY}
        return processing.run("native:reprojectlayer", parameters)["OUTPUT"]

    warped = str(tmp_path / "distance.tif")
    gdal.Warp(warped, MEUSE_DISTANCE, dstSRS="EPSG:32632", xRes=2, yRes=2)
    plain = krige(
        MASK=MEUSE_AREA,
        COVARIATES=[MEUSE_DISTANCE],
        EXTENT="178440,181560,329600,333760",
        CELL_SIZE=40,
    )
    mixed = krige(
        in_degrees(),
        MASK=moved(MEUSE_AREA, "EPSG:3857"),
        COVARIATES=[warped],
        TARGET_CRS="EPSG:28992",
        EXTENT="178440,181560,329600,333760",
        CELL_SIZE=40,
    )
    assert np.array_equal(np.isnan(mixed.raster()), np.isnan(plain.raster()))
    assert np.nanmedian(np.abs(mixed.raster() / plain.raster() - 1)) < 0.005

    (west, south), (east, north) = reprojected([(179000, 330000), (181000, 333000)], "EPSG:4326")
    corner = gdal.Open(
        krige(EXTENT=f"{west},{east},{south},{north} [EPSG:4326]")["ESTIMATE"]
    ).GetGeoTransform()
    assert_allclose([corner[0], corner[3]], [179000, 333000], atol=20)

    shared = {"INPUT": MEUSE, "FIELD": "zinc", "FORMULA": FORMULA}
    here, there = (
        run("krigefeatures", TARGETS=each, **shared)
        for each in (MEUSE_AREA, moved(MEUSE_AREA, "EPSG:4326"))
    )
    assert there.column("estimate") == pytest.approx(here.column("estimate"), rel=1e-3)
    assert there.layer().crs().authid() == "EPSG:28992"


@pytest.mark.parametrize(
    ("kind", "pattern"), [("MultiPoint", "MULTIPOINT({} {})"), ("PointZM", "POINT ZM({} {} 7 8)")]
)
def test_other_point_types_and_empty_geometries(kind, pattern):
    geometries = [
        *(pattern.format(*point) for point in POINTS),
        None,
        pattern.split("(")[0] + " EMPTY",
    ]
    result = krige(make_layer(kind, geometries, zinc=[*ZINC.tolist(), 1.0, 2.0]))
    assert_clean(result)
    assert "without a position: 2 (feature ids 156, 157)" in result.warnings


def test_selection_and_filter_are_honoured(qgis_new_project):
    layer = with_extra([(180000, 331000)], [99999.0])
    QgsProject.instance().addMapLayer(layer)
    layer.selectByIds(list(range(1, 156)))
    assert_clean(krige(QgsProcessingFeatureSourceDefinition(layer.id(), True)))
    layer.removeSelection()
    assert "Selected features only" in refusal(
        "krige", INPUT=QgsProcessingFeatureSourceDefinition(layer.id(), True), **MAP
    )
    layer.setSubsetString("zinc < 9999")
    assert_clean(krige(layer))


def test_an_invalid_mask_is_repaired():
    bow_tie = "POLYGON((179000 330000,181000 332000,181000 330000,179000 332000,179000 330000))"
    result = krige(MASK=make_layer("Polygon", [bow_tie, None]), CELL_SIZE=20)
    assert np.isfinite(result.raster()).mean() == pytest.approx(0.5, abs=0.02)
    assert "repaired: 1" in result.warnings


def test_a_stray_at_the_origin_is_named_and_changes_nothing():
    result = krige(with_extra([(0, 0)], [300.0]), FORMULA=None)
    assert "stray at (0, 0), far from the survey: 1 (feature ids 156)" in result.warnings
    assert_allclose(result.raster(), krige(FORMULA=None).raster())
    degrees = np.vstack([(0, 0), reprojected(POINTS, "EPSG:4326")])
    assert "EPSG:32631" in krige(point_layer(degrees, "EPSG:4326", zinc=np.r_[1, ZINC])).log


def test_a_row_of_totals_is_named_and_changes_nothing():
    result = krige(with_extra([POINTS.sum(axis=0)], [float(ZINC.sum())]))
    assert "stray far from the survey: 1 (feature ids 156)" in result.warnings
    assert_clean(result)


def test_a_distant_group_leaves_the_extent_and_the_fit_alone():
    result, clean = (
        krige(
            with_extra([(331000, 180000), (331050, 180000), (331000, 180070)], [300.0] * 3),
            FORMULA=None,
        ),
        krige(FORMULA=None),
    )
    assert "Far from the main survey" in result.warnings
    assert result.raster().shape == clean.raster().shape
    assert result["FITTED_FORMULA"] == clean["FITTED_FORMULA"]


@pytest.mark.parametrize("scheme", [0, 1, 2])
def test_a_distant_group_is_not_cross_validated(scheme):
    layer = with_extra([(331000, 180000), (331050, 180000), (331000, 180070)], [9e3, 3.0, 9e3])
    given = {"FIELD": "zinc", "FORMULA": FORMULA, "SCHEME": scheme, "NEIGHBOURS": 20}
    result = run("crossvalidate", INPUT=layer, OUTPUT=TEMPORARY, **given)
    clean = run("crossvalidate", INPUT=MEUSE, OUTPUT=TEMPORARY, **given)
    assert_allclose(result.column("error"), clean.column("error"))


@pytest.mark.parametrize("apart", [0, 1e-6])
def test_duplicates_are_averaged_and_counted(apart):
    layer = point_layer(np.vstack([POINTS, POINTS + apart]), zinc=np.r_[ZINC - 10, ZINC + 10])
    result = krige(layer, EXTENT=EXTENT)
    assert_allclose(result.raster(), krige(EXTENT=EXTENT).raster(), rtol=1e-6)
    assert "310 samples read, 0 dropped, 155 merged, 155 sites used" in result.log


@pytest.mark.long
@pytest.mark.parametrize("trend", [0, 2, 3])
@pytest.mark.parametrize("slope", [0, 0.7])
def test_samples_on_one_line(trend, slope):
    along = np.arange(60) * 10.0
    layer = point_layer(
        np.column_stack([along, slope * along]) + 1e5,
        zinc=np.sin(along / 50) + along / 300 + np.cos(along) / 9,
    )
    result = run("krige", INPUT=layer, FIELD="zinc", TREND=trend, REPORT=TEMPORARY)
    assert "lie on one line" in result.warnings
    assert (np.abs(result.raster()) < 5).all()


@pytest.mark.long
def test_logger_tracks_do_not_stripe_the_map():
    east, north = (
        axis.ravel() for axis in np.meshgrid(np.arange(0, 300, 0.5), np.arange(0, 201, 40.0))
    )
    values = north / 10 + np.random.default_rng(0).normal(0, 0.1, len(north))
    shared = {"FORMULA": "nugget(0.01) + linear(0.1)", "CELL_SIZE": 2, "EXTENT": "50,250,0,200"}
    layer = point_layer(np.column_stack([east, north]) + 0.0, None, zinc=values)
    automatic, plain = krige(layer, **shared), krige(layer, NEIGHBOURS=32, **shared)
    # The true step from row to row is 0.2.
    assert np.abs(np.diff(automatic.raster(), axis=0)).max() < 0.5
    assert np.abs(np.diff(plain.raster(), axis=0)).max() > 2
    assert "dense tracks" in automatic.log


def test_a_table_without_coordinates_says_how_to_name_them():
    assert "Set the X field and the Y field" in refusal(
        "krige", INPUT=make_layer("None", [None] * 3, zinc=[1, 2, 3]), **MAP
    )
    assert "Centroids" in refusal("explore", INPUT=MEUSE_AREA, FIELD="fid")

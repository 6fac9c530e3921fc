"""A property mapped in depth: its bands, targets, covariates, model file and report."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal

from support.data import DATA
from support.profiles import Land
from support.runs import TEMPORARY, box, make_layer, point_layer, refusal, run

FIELDS = {"FIELD": "z", "TOP_FIELD": "top", "BOTTOM_FIELD": "bottom"}
MAP = {"EXTENT": "0,1000,0,1000", "CELL_SIZE": 50}
RASTERS = ("ESTIMATE", "VARIANCE", "LOWER", "UPPER")
NAMES = ["0–5 cm", "5–15 cm", "15–30 cm", "30–60 cm", "60–100 cm", "100–150 cm"]
LAND = Land("carbon", 2)
HORIZONS, OTHERS = LAND.survey(50), LAND.survey(25)


def layer(horizons, **more):
    columns = {"top": horizons.top, "bottom": horizons.bottom, "z": horizons.values}
    return point_layer(horizons.points, **columns | more)


@pytest.fixture(scope="module")
def mapped(provider):
    outputs = dict.fromkeys((*RASTERS, "REPORT", "OUTPUT_MODEL"), TEMPORARY)
    return run("krigedepth", INPUT=layer(HORIZONS), **FIELDS, **MAP, **outputs)


def again(mapped, source=None, **more):
    settings = {**FIELDS, "MODEL": mapped["OUTPUT_MODEL"], **more}
    return run("krigedepth", INPUT=source or layer(HORIZONS), **settings)


@pytest.mark.long
def test_every_raster_has_a_named_band_for_each_interval(mapped):
    for name in RASTERS:
        raster = gdal.Open(mapped[name])
        assert [raster.GetRasterBand(n + 1).GetDescription() for n in range(6)] == NAMES
    estimate, _, lower, upper = map(mapped.raster, RASTERS)
    assert ((lower > 0) & (lower < estimate) & (estimate < upper)).all()
    assert (np.diff(estimate.mean(axis=(1, 2))) < 0).all()
    assert mapped["SAMPLE_COUNT"] == 50


def test_the_report_tells_of_the_choices_and_the_sparse_layer(mapped):
    for words in ("Depth curves", "Vertical section", "whole profiles left out", "ln(z)"):
        assert words in mapped.report()
    assert "Few profiles reach the middle of 100–150 cm" in mapped.warnings


def test_the_saved_model_gives_the_same_map_from_two_tables_with_depths_as_text(mapped):
    spans = [f"{top:g}-{bottom:g} cm" for top, bottom in HORIZONS.intervals]
    rows = make_layer(
        "None", [None] * len(spans), None, pit=HORIZONS.names, top=spans, z=HORIZONS.values
    )
    sites = point_layer(HORIZONS.sites.points, pit=HORIZONS.sites.ids)
    found = again(mapped, sites, HORIZONS=rows, PROFILE_FIELD="pit", BOTTOM_FIELD=None, **MAP)
    assert_allclose(found.raster(), mapped.raster(), 1e-6)
    assert "REML" not in found.log


def test_a_model_of_another_kind_is_refused_either_way(mapped):
    flat = {"INPUT": layer(HORIZONS.take(HORIZONS.top == 0)), "FIELD": "z", "CELL_SIZE": 500}
    assert "kind needed" in refusal("krige", **flat, MODEL=mapped["OUTPUT_MODEL"])
    model = run("krige", **flat, FORMULA="linear(1)", OUTPUT_MODEL=TEMPORARY)["OUTPUT_MODEL"]
    assert "kind needed" in refusal("krigedepth", INPUT=layer(HORIZONS), **FIELDS, MODEL=model)


def test_a_target_has_a_row_for_each_interval_with_the_values_of_its_cell(mapped):
    targets = point_layer([(25, 975), (525, 225)], name=["a", "b"])
    found = again(mapped, TARGETS=targets, OUTPUT=TEMPORARY)
    assert found.column("name").tolist() == [*"aaaaaabbbbbb"]
    assert found.column("bottom").tolist() == [5, 15, 30, 60, 100, 150] * 2
    for name in RASTERS:
        cells = mapped.raster(name)[:, [0, 15], [0, 10]]
        assert_allclose(found.column(name.lower()), cells.T.ravel(), 1e-5)


@pytest.mark.long
def test_a_polygon_has_the_mean_of_its_cells_and_less_error(mapped):
    found = again(mapped, TARGETS=make_layer("Polygon", [box(0, 0, 500, 500)]), OUTPUT=TEMPORARY)
    estimate, variance = (mapped.raster(name)[:, 10:, :10] for name in RASTERS[:2])
    assert_allclose(found.column("estimate"), estimate.mean(axis=(1, 2)), 0.01)
    assert (found.column("variance") < variance.mean(axis=(1, 2)) / 3).all()


def test_independent_profiles_are_predicted(mapped):
    found = again(mapped, VALIDATION=layer(OTHERS), CELL_SIZE=500)
    assert "independent" in found.log
    assert 0.5 < found["MSDR"] < 2 and found["MSE"] != mapped["MSE"]


def test_a_raster_acts_in_the_topsoil_and_a_soil_map_in_the_subsoil(tmp_path):
    random = np.random.default_rng(0)
    wetness, stripes = random.normal(size=(20, 20)), np.indices((20, 20))[1] % 2
    raster = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "wet.tif"), 20, 20, 1, 6)
    raster.SetGeoTransform((0, 50, 0, 1000, 0, -50))
    raster.SetProjection(point_layer([]).crs().toWkt())
    raster.GetRasterBand(1).WriteArray(wetness)
    raster = None
    truth = np.array([20 + 3 * wetness, 20 + 1.5 * wetness + 2 * stripes, 20 + 4.0 * stripes])
    row, column = np.divmod(random.choice(400, 60, replace=False), 20)
    inputs = {
        "INPUT": point_layer(
            np.tile(np.column_stack([50 * column + 20, 980 - 50 * row]), (3, 1)),
            top=np.repeat([0, 20, 50], 60),
            bottom=np.repeat([20, 50, 90], 60),
            z=truth[:, row, column].ravel() + random.normal(0, 0.5, 180),
        ),
        "DEPTHS": "0 20 50 90",
        **FIELDS,
        **MAP,
    }
    land = {
        "COVARIATES": [str(tmp_path / "wet.tif")],
        "SOIL_MAP": make_layer(
            "Polygon", [box(x, 0, x + 50, 1000) for x in range(0, 1000, 50)], unit=[*"AB" * 10]
        ),
        "UNIT_FIELD": "unit",
    }
    found = run("krigedepth", **inputs, **land, OUTPUT_MODEL=TEMPORARY)
    assert ((found.raster() - truth).std(axis=(1, 2)) < 0.25 * truth.std(axis=(1, 2))).all()
    assert "effects that change with depth" in found.log
    reused = run("krigedepth", **inputs, **land, MODEL=found["OUTPUT_MODEL"])
    assert_allclose(reused.raster(), found.raster(), 1e-6)
    assert "learnt from other" in refusal("krigedepth", **inputs, MODEL=found["OUTPUT_MODEL"])


@pytest.mark.long
def test_a_borehole_keeps_its_hot_spot_in_a_thick_interval(provider):
    hole = point_layer([(500163.1, 5700046.7)], "EPSG:32631")
    sheet = {"INPUT": str(DATA / "boreholes.csv"), "FIELD": "Lead (mg/kg)", "TARGETS": hole}
    depths = {"TOP_FIELD": "From (m)", "BOTTOM_FIELD": "To (m)", "DEPTHS": "0 400"}
    maps = {"ESTIMATE": None, "VARIANCE": None, "TABLE_CRS": "EPSG:32631"}
    found = run("krigedepth", **sheet, **depths, **maps, OUTPUT=TEMPORARY)
    assert 619 < found.column("estimate")[0] < 624

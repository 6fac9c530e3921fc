"""Repeated surveys through Krige, Krige in depth and the stock."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal
from qgis.core import Qgis, QgsProject, QgsRasterLayer
from scipy.special import ndtr

from support.combinations import ORIGIN, QUARTERS, polygons
from support.repeated import Field
from support.runs import TEMPORARY, point_layer, refusal, run
from support.tasks import run_as_task

FIELD = Field(4, old=36, new=18)
POINTS, VALUES = FIELD.samples.points + ORIGIN, FIELD.samples.values + (FIELD.times == 2024)
LAYER = point_layer(
    POINTS, z=VALUES, date=[f"17/05/{each}" for each in FIELD.times], year=FIELD.times
)
TARGETS = point_layer(ORIGIN + np.array([(300, 300), (700, 500)]))
COMMON = {"FIELD": "z", "CELL_SIZE": 200, "REPORT": None}
_TOP = np.repeat([0.0, 15.0], len(VALUES))
HORIZONS = {
    "INPUT": point_layer(
        np.tile(POINTS, (2, 1)),
        z=np.r_[VALUES, VALUES / 2 + np.sin(POINTS[:, 0])],
        top=_TOP,
        bottom=_TOP + 15,
        year=np.tile(FIELD.times, 2),
    ),
    "TOP_FIELD": "top",
    "BOTTOM_FIELD": "bottom",
    "TIME_FIELD": "year",
    "CHANGE": TEMPORARY,
    "TARGETS": TARGETS,
    **COMMON,
}


def bands(result, name):
    dataset = gdal.Open(result[name])
    return [dataset.GetRasterBand(e + 1).GetDescription() for e in range(dataset.RasterCount)]


@pytest.fixture(scope="module")
def mapped(provider):
    given = {"TARGETS": polygons(QUARTERS[:1]), "REPORT": TEMPORARY, "OUTPUT_MODEL": TEMPORARY}
    given["TRANSFORM"] = 1
    return run("krige", **{**COMMON, **given}, INPUT=LAYER, TIME_FIELD="date", THRESHOLDS="11")


def test_rasters_have_a_band_for_each_time_and_the_change_is_their_difference(mapped):
    assert bands(mapped, "ESTIMATE") == ["2018-05-17", "2024-05-17"]
    assert len(bands(mapped, "PROBABILITY")) == 2
    change, variance, rise = mapped.raster("CHANGE")
    assert_allclose(change, np.diff(mapped.raster(), axis=0)[0], atol=1e-5)
    assert np.nanmax(variance / mapped.raster("VARIANCE").sum(axis=0)) < 0.9
    assert_allclose(rise, ndtr(change / np.sqrt(variance)), atol=1e-4)
    assert "Dates are mixed" not in mapped.log


def test_targets_have_a_row_for_each_time_with_the_change(mapped):
    assert mapped.column("time").tolist() == ["2018-05-17", "2024-05-17"]
    estimate, truth = mapped.column("estimate"), np.diff(FIELD.means[0]) + 1
    assert_allclose(mapped.column("change"), estimate - estimate[0], atol=1e-9)
    assert 0 < mapped.column("change_lower")[1] < truth < mapped.column("change_upper")[1]


def test_the_report_names_both_kinds_of_validation(mapped):
    for words in ("in space and time", "Validation: whole sites", "Validation: single visits"):
        assert words in mapped.report()


def test_a_saved_model_maps_other_times_and_flags_a_forecast(mapped):
    given = {"INPUT": LAYER, "TIME_FIELD": "date", "MODEL": mapped["OUTPUT_MODEL"], **COMMON}
    result = run("krige", **given, TIMES="1/6/2030; 17/5/2024")
    assert_allclose(result.raster()[0], mapped.raster()[1], 1e-6)
    assert "Forecast: 2030-06-01" in result.warnings
    dated = point_layer(POINTS, z=VALUES, date=[f"{each}-05-17" for each in FIELD.times])
    assert run("krige", **given, VALIDATION=dated)["MSE"] == pytest.approx(0, abs=1e-9)


@pytest.mark.skipif(Qgis.QGIS_VERSION_INT < 33800, reason="bands have times from QGIS 3.38")
def test_the_temporal_controller_steps_through_the_bands(provider):
    result = run_as_task(
        provider.algorithm("krige"), {**COMMON, "INPUT": LAYER, "TIME_FIELD": "date"}
    )
    (loaded,) = (each for each in result.layers if each.source() == result["ESTIMATE"])
    assert loaded.temporalProperties().isActive()
    # QGIS switches time off in a file that it opens, but keeps the style's ranges.
    for layer in (loaded, QgsRasterLayer(result["ESTIMATE"])):
        spans = layer.temporalProperties().fixedRangePerBand()
        assert [spans[band].begin().date().year() for band in (1, 2)] == [2018, 2024]
    QgsProject.instance().clear()


def test_horizons_have_a_band_and_a_row_for_each_time_and_interval(provider):
    result = run("krigedepth", **HORIZONS, DEPTHS="0 15 30", THRESHOLDS="8")
    assert bands(result, "ESTIMATE")[1:3] == ["2018, 15–30 cm", "2024, 0–15 cm"]
    maps, changes = result.raster(), result.raster("CHANGE")
    assert_allclose(changes[::3], maps[2:] - maps[:2], atol=1e-5)
    assert result.column("time").tolist() == [2018, 2018, 2024, 2024] * 2
    assert ((result.column("probability") > 0.5) == (result.column("top") == 0)).all()
    assert_allclose(result.column("ucl"), result.column("upper"))


def test_stocks_have_a_band_and_a_row_for_each_time(provider):
    result = run("stock", **{**HORIZONS, "REPORT": TEMPORARY}, CONTENT_UNIT=0)
    assert bands(result, "ESTIMATE") == ["2018, 0–30 cm", "2024, 0–30 cm"]
    assert_allclose(result.raster("CHANGE")[0], np.diff(result.raster(), axis=0)[0], atol=0.05)
    stocks, changes = (result.column(each).reshape(2, 2) for each in ("estimate", "change"))
    assert_allclose(changes, stocks - stocks[:, :1], atol=0.05)
    assert (result.column("change_lower") <= changes.ravel()).all()
    assert "Validation: whole sites" in result.report()


def test_without_a_time_there_is_no_change(provider):
    assert "CHANGE" not in run("krige", INPUT=LAYER, FORMULA="exponential(1, 300)", **COMMON)


@pytest.mark.parametrize(
    ("algorithm", "given", "words"),
    [
        ("krige", {"TIMES": "2024"}, "not the samples' own"),
        ("krige", {"TIME_FIELD": "date", "TIMES": "soon"}, "as in 2018-05-17"),
        ("krige", {"TIME_FIELD": "year", "FILTER": '"year" = 2024'}, "of one time, 2024"),
        ("simulate", {"TIME_FIELD": "year"}, "cannot use TIME_FIELD"),
    ],
)
def test_refusals(provider, algorithm, given, words):
    assert words in refusal(algorithm, INPUT=LAYER, **COMMON, **given)


def test_samples_that_are_stamped_by_the_minute_are_of_their_day(mapped):
    stamps = [f"{year}-05-17T10:{minute:02}:00" for minute, year in enumerate(FIELD.times)]
    given = {"INPUT": point_layer(POINTS, z=VALUES, date=stamps), "MODEL": mapped["OUTPUT_MODEL"]}
    result = run("krige", **given, **COMMON, TIME_FIELD="date")
    assert_allclose(result.raster(), mapped.raster(), 1e-6)
    assert "time of day is not used" in result.log


def test_stocks_are_of_any_times_and_their_change_is_the_difference_of_the_maps(provider):
    given = {**HORIZONS, "CONTENT_UNIT": 0, "NEIGHBOURS": 8}
    result = run("stock", **given, TIMES="2018 2024 2030")
    maps, stocks = result.raster(), result.column("estimate").reshape(2, 3)
    assert_allclose(result.raster("CHANGE")[0], maps[2] - maps[0], atol=1e-4)
    assert_allclose(result.column("change").reshape(2, 3), stocks - stocks[:, :1], atol=1e-9)
    widths = result.column("change_upper") - result.column("change_lower")
    assert 0 == widths[0] < widths[1] < widths[2]
    assert "Forecast: 2030" in result.warnings
    last = run("stock", **given, TIMES="2024")
    assert_allclose(last.raster(), maps[1], 1e-6)
    assert "CHANGE" not in last


def test_stocks_in_time_have_several_intervals(provider):
    result = run("stock", **HORIZONS, CONTENT_UNIT=0, DEPTHS="0 15 30")
    maps = result.raster().reshape(2, 3, -1)
    assert_allclose(maps[:, :2].sum(axis=1), maps[:, 2], 1e-5)
    assert_allclose(result.raster("CHANGE")[::3].reshape(3, -1), maps[1] - maps[0], atol=1e-4)

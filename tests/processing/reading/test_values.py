"""Values as users really have them give the clean map, or a message that names the cause."""

import csv
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from qgis.core import QgsVectorLayer

from support.data import DATA, survey_path
from support.meuse_variants import MAP, POINTS, ZINC, assert_clean, clean_map, krige, with_extra
from support.runs import TEMPORARY, point_layer, refusal, run

SPARE = np.column_stack([np.linspace(179200, 180500, 6), np.linspace(330300, 331800, 6)])


def text_layer(path, x="x", y="y", crs="EPSG:28992", options=""):
    layer = QgsVectorLayer(
        f"{path.as_uri()}?xField={x}&yField={y}&crs={crs}&{options}", "table", "delimitedtext"
    )
    assert layer.isValid()
    return layer


def test_missing_numbers_are_dropped_and_counted():
    result = krige(
        with_extra(SPARE[:4], [None, np.nan, np.inf, -9999.0]), NODATA=-9999, REPORT=TEMPORARY
    )
    assert_clean(result)
    for words in (result.log, result.report()):
        assert "159 samples read, 4 dropped, 0 merged, 155 sites used" in words
        assert "missing value: 3 (feature ids 156, 157, 158)" in words
        assert "code -9999: 1 (feature ids 159)" in words


def test_missing_and_unreadable_texts_are_told_apart():
    result = krige(with_extra(SPARE, ["", "NA", "n.d.", None, "NaN", "lost"], as_text=True))
    assert_clean(result)
    assert "missing value: 5" in result.log
    assert "such as 'lost': 1 (feature ids 161)" in result.warnings


@pytest.mark.parametrize("code", [-9999.0, -999.0, -9.0])
def test_an_undeclared_code_is_named(code):
    assert (
        f"The value {code:g} lies far from the rest"
        in krige(with_extra(SPARE[:1], [code])).warnings
    )


@pytest.mark.parametrize(
    ("choice", "value", "words"),
    [(0, 50.0, "half the limit"), (1, 100.0, "set to the limit"), (2, None, "Dropped, below")],
)
def test_detection_limits(choice, value, words):
    result = krige(with_extra(SPARE[:2], ["<100", ">2000"], as_text=True), BELOW_LIMIT=choice)
    assert_allclose(result.raster(), krige(with_extra(SPARE[:2], [value, 2000.0])).raster())
    assert words in result.log
    assert "Above an upper limit (>), set to that limit: 1 (feature ids 157)" in result.warnings


def test_laboratory_codes_are_named_and_the_remedies_work():
    import processing

    layer = text_layer(DATA / "laboratory_codes.csv", crs="EPSG:32631")
    common = {"FORMULA": "nugget(0.005) + exponential(0.01, 800)", "CELL_SIZE": 200}
    coded = run("krige", INPUT=layer, FIELD="silver", **common)
    assert "negative values (-0.1) look like laboratory codes" in coded.warnings
    assert "The zeros look like a laboratory code" in coded.warnings
    assert "The field 'fraction' tells them apart" in coded.warnings
    expression = re.search(r"calculator with (.*?) and map", coded.warnings)[1]
    calculation = {"FIELD_NAME": "text", "FIELD_TYPE": 2, "FORMULA": expression}
    mended = processing.run(
        "native:fieldcalculator", {"INPUT": layer, "OUTPUT": TEMPORARY, **calculation}
    )["OUTPUT"]
    result = run("krige", INPUT=mended, FIELD="text", NODATA=0, **common)
    assert "set to half the limit: 33" in result.log
    assert "missing-value code 0: 80" in result.log
    assert "laboratory code" not in result.warnings
    assert np.nanmin(result.raster()) > 0


def twice(second, **columns):
    """Meuse with a second row at each site, and fields that tell nothing apart."""
    zinc = np.r_[ZINC, second]
    return point_layer(
        np.r_[POINTS, POINTS], sample=range(310), zinc=zinc, lead=(zinc / 50).round(), **columns
    )


@pytest.mark.parametrize("second", [ZINC * 1.3, ZINC[::-1]], ids=["shifted", "unrelated"])
def test_rows_that_disagree_are_named_with_a_filter_that_works(second):
    layer = twice(second, year=[2010] * 155 + [2020] * 155)
    warnings = krige(layer).warnings
    assert "Places with several rows: 155" in warnings
    assert "The field 'year' tells them apart" in warnings
    assert layer.setSubsetString(re.search(r"with such as (.*)\.", warnings)[1])
    assert_clean(krige(layer))


def test_rows_that_disagree_without_a_field_are_warned_of_too():
    assert "check their coordinates" in krige(twice(ZINC[::-1])).warnings


@pytest.mark.parametrize("error", [0, 0.05, 0.2])
def test_duplicates_that_agree_get_no_warning(error):
    second = ZINC * np.exp(np.random.default_rng(0).normal(0, error, 155))
    assert "disagree" not in krige(twice(second, core=["a"] * 155 + ["b"] * 155)).warnings


@pytest.mark.parametrize("field", ["pH", "bulk_density"])
def test_real_horizons_are_told_apart_by_depth(field):
    layer = text_layer(survey_path("cook_farm_horizons.csv"), crs="EPSG:26911")
    result = run("krige", INPUT=layer, FIELD=field, FORMULA="linear(1)", CELL_SIZE=100)
    assert '"top" = 0' in result.warnings


def test_an_ambiguous_column_needs_the_separator():
    layer = point_layer(POINTS, zinc=[f"{value:,.0f}" for value in ZINC])
    assert "Decimal separator" in refusal("krige", INPUT=layer, **MAP)
    assert_clean(krige(layer, DECIMAL_SEPARATOR=1))


def test_a_wrong_separator_is_named_as_the_cause():
    layer = point_layer(POINTS, zinc=[f"{value:.2f}" for value in ZINC])
    assert "decimal separator" in refusal("krige", INPUT=layer, DECIMAL_SEPARATOR=2, **MAP)


SPELLINGS = {
    "plain": lambda value: f"{value:g}",
    "decimal comma": lambda value: f"{value:.1f}".replace(".", ","),
    "grouped with points": lambda value: f"{value:,.2f}".translate(str.maketrans(".,", ",.")),
    "grouped with commas": lambda value: f"{value:,.1f}",
    "grouped with spaces": lambda value: f" {value:,.0f} ".replace(",", "\u00a0"),
    "exponent": lambda value: f"{value:.4E}".replace(".", ","),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize(
    ("encoding", "name", "delimiter"),
    [("utf-8-sig", "UTF-8", ","), ("cp1252", "windows-1252", ";"), ("utf-16", "UTF-16", "\t")],
)
def test_text_files_in_other_dialects(tmp_path, spelling, encoding, name, delimiter):
    path, field = tmp_path / "análise de solo.csv", "zinco (µg/g)"
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=delimiter)
        writer.writerow(["x", "y", field])
        writer.writerows((x, y, SPELLINGS[spelling](value)) for (x, y), value in zip(POINTS, ZINC))
    mark = "\\t" if delimiter == "\t" else delimiter
    assert_clean(krige(text_layer(path, options=f"encoding={name}&delimiter={mark}"), FIELD=field))


@pytest.mark.parametrize("spelling", [None, "decimal comma", "grouped with points"])
def test_spreadsheets(tmp_path, spelling):
    import processing
    from openpyxl import Workbook

    book = Workbook()
    book.active.append(["x", "y", "zinc"])
    for row, ((x, y), value) in enumerate(zip(POINTS, ZINC)):
        book.active.append([x, y, SPELLINGS[spelling](value) if spelling and row % 2 else value])
    book.active.append([180000, 331000, "n.d."])
    book.save(tmp_path / "samples.xlsx")
    sheet = QgsVectorLayer(str(tmp_path / "samples.xlsx"), "sheet")
    assert_clean(krige(sheet, TABLE_CRS="EPSG:28992"))
    conversion = {
        "INPUT": sheet,
        "XFIELD": "x",
        "YFIELD": "y",
        "TARGET_CRS": "EPSG:28992",
        "OUTPUT": TEMPORARY,
    }
    assert_clean(krige(processing.run("native:createpointslayerfromtable", conversion)["OUTPUT"]))


@pytest.mark.parametrize(
    ("values", "parameters", "words"),
    [
        ([5.0] * 155, {}, "every sample is 5"),
        ([1.0, 2.0] + [None] * 153, {}, "too few samples: 2"),
        ([None] * 155, {}, "no usable numbers"),
        (
            [0.0, -1.0, *ZINC[2:].tolist()],
            {"TRANSFORM": 2, "FORMULA": "exponential(0.5, 300)"},
            "cannot take zero or negative values, and 2",
        ),
    ],
)
def test_unusable_values_are_said_plainly(values, parameters, words):
    assert words in refusal(
        "krige", INPUT=point_layer(POINTS, zinc=values), FIELD="zinc", **parameters
    )


def test_constant_values_with_a_given_model_still_give_the_variance():
    result = krige(point_layer(POINTS, zinc=[5.0] * 155), REPORT=TEMPORARY)
    assert "constant" in result.warnings
    assert_allclose(result.raster(), 5)
    assert_allclose(result.raster("VARIANCE"), krige().raster("VARIANCE"))


@pytest.mark.parametrize("factor", [1e-9, 1e12])
def test_tiny_and_huge_values_give_the_same_automatic_map(factor):
    plain, scaled = (
        krige(point_layer(POINTS, zinc=ZINC * each), FORMULA=None) for each in (1, factor)
    )
    assert_allclose(scaled.raster() / factor, plain.raster(), rtol=1e-4)
    assert_allclose(scaled.raster("VARIANCE") / factor**2, plain.raster("VARIANCE"), rtol=1e-3)


def test_small_variation_about_a_huge_level_survives():
    assert_allclose(
        krige(point_layer(POINTS, zinc=ZINC + 1e12)).raster() - 1e12, clean_map(), atol=0.001
    )


@pytest.mark.long(14)
@pytest.mark.parametrize(
    ("name", "field", "columns", "options", "sites"),
    [
        ("brooms_barn.csv", "K", ("x", "y", ""), "", 434),
        ("santa_maria_points.csv", "CLAY", ("x", "y", "EPSG:32722"), "", 410),
        (
            "santa_maria_semicolons.csv",
            "carbono",
            ("coord_x", "coord_y", "EPSG:4674"),
            "delimiter=;&decimalPoint=,",
            400,
        ),
        (
            "yield_latin1.csv",
            "Yld Mass(Dry)(tonne/ha)",
            ("Longitude", "Latitude", "EPSG:4326"),
            "encoding=ISO-8859-1",
            1543,
        ),
        ("yield_logger.csv", "Yield", ("Lon", "Lat", "EPSG:4326"), "", 12880),
    ],
)
def test_real_surveys(name, field, columns, options, sites):
    mask = survey_path("yield_latin1_boundary.gpkg") if "latin1" in name else None
    layer = text_layer(survey_path(name), *columns, options)
    result = run(
        "krige",
        INPUT=layer,
        FIELD=field,
        MASK=mask,
        SHAPES="exponential",
        TREND=1,
        ANISOTROPY=1,
        CELL_SIZE=10,
    )
    assert result["SAMPLE_COUNT"] == sites
    assert "laboratory code" not in result.warnings
    assert 0.7 < result["MSDR"] < 1.4
    assert np.isfinite(result.raster()).mean() > (0.2 if mask else 0.999)

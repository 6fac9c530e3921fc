"""Stocks as maps and totals, their change, and their report."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal

from support.runs import TEMPORARY, box, make_layer, point_layer, refusal, run
from support.stocks import farm

EARLIER, LATER, TRUTH = farm("revisited", 1)
FIELDS = {"FIELD": "c", "TOP_FIELD": "top", "BOTTOM_FIELD": "bottom"}
WEIGHED = {"DENSITY_FIELD": "bd", "STONES_FIELD": "stones"}
QUICK = {"FORMULA": "nugget(150) + exponential(100, 100)", "CELL_SIZE": 100}


def layer(survey, crs="EPSG:28992", **more):
    content, density, stones = survey
    columns = {"top": content.top, "bottom": content.bottom, "c": content.values}
    columns |= {"bd": density.values, "stones": stones.values}
    return point_layer(content.points, crs, **columns | more)


def halves(*more):
    shapes = [box(0, 0, 500, 1000), box(500, 0, 1000, 1000), *more]
    return make_layer("Polygon", shapes, name=["West", "East", "Other"][: len(shapes)])


def quick(source=None, **more):
    return run("stock", INPUT=source or layer(LATER), **FIELDS | WEIGHED | QUICK | more)


@pytest.fixture(scope="module")
def changed(provider):
    return run(
        "stock",
        INPUT=layer(LATER),
        EARLIER_INPUT=layer(EARLIER),
        **FIELDS | WEIGHED,
        TARGETS=halves(),
        EXTENT="0,1000,0,1000",
        CELL_SIZE=50,
        **dict.fromkeys(("REPORT", "CHANGE", "CHANGE_ERROR", "OUTPUT_MODEL"), TEMPORARY),
    )


@pytest.mark.long
def test_map_parcels_and_total_agree_and_hold_the_truth(changed):
    assert_allclose(changed.column("total"), 50 * changed.column("estimate"), rtol=0.005)
    assert changed["TOTAL"] == pytest.approx(changed.column("total").sum(), rel=0.002)
    assert changed["TOTAL"] == pytest.approx(100 * changed.raster().mean(), rel=0.005)
    assert changed["TOTAL_LOWER"] < 100 * TRUTH["stock"][0] < changed["TOTAL_UPPER"]
    # Errors partly cancel between the parcels.
    assert changed["TOTAL_LOWER"] > changed.column("total_low").sum()


def test_the_change_comes_on_both_bases(changed):
    assert changed["CHANGE_LOWER"] < 100 * TRUTH["change"][0] < changed["CHANGE_UPPER"]
    means = [changed.column(each).mean() for each in ("change", "esm")]
    assert_allclose(changed.raster("CHANGE").mean(axis=(1, 2)), means, rtol=0.01)
    # The later soil is compacted.
    assert means[1] < means[0]
    errors = (changed.column("change_hi") - changed.column("change")) / 1.645
    assert_allclose(changed.column("change_mdc"), (1.645 + 0.842) * errors, rtol=1e-3)


def test_the_report_gives_totals_changes_and_parcels_before_the_evidence(changed):
    front = changed.report().split("The evidence")[0]
    for words in (f"{round(changed['TOTAL'], -1):.0f} t", "has risen", "equivalent soil", "West"):
        assert words in front
    # These samples are too sparse for a pattern, which must not condemn the totals.
    assert "Use the totals with their limits" in front
    assert "Do not rely" not in changed.report()


def test_the_model_file_gives_the_same_total(changed):
    again = quick(FORMULA=None, MODEL=changed["OUTPUT_MODEL"], TARGETS=halves())
    assert again["TOTAL"] == pytest.approx(changed["TOTAL"])
    assert again["TOTAL_LOWER"] == pytest.approx(changed["TOTAL_LOWER"])
    assert again["TOTAL_CHANGE"] is None


def test_an_assumed_density_has_the_first_word():
    result = quick(DENSITY_FIELD=None, DENSITY=1.1, REPORT=TEMPORARY)
    assert "BULK DENSITY IS ASSUMED for 100 % of the stock, as 1.1" in result.warnings
    assert 0 < result.report().index("Bulk density is assumed") < result.report().index("valid")
    assert result["TOTAL_LOWER"] < 0.76 * result["TOTAL"]


def test_several_intervals_are_followed_by_their_sum():
    result = quick(FORMULA=None, DEPTHS="0 10 30", TARGETS=halves())
    raster = gdal.Open(result["ESTIMATE"])
    names = [raster.GetRasterBand(n).GetDescription() for n in (1, 2, 3)]
    assert names == ["0–10 cm", "10–30 cm", "0–30 cm"]
    assert result.column("bottom").tolist() == [10, 30, 30] * 2
    totals = result.column("total").reshape(2, 3)
    assert_allclose(totals[:, :2].sum(axis=1), totals[:, 2], rtol=1e-9)


@pytest.mark.long
def test_the_changes_of_several_intervals_add_up_too():
    earlier = {"EARLIER_INPUT": layer(EARLIER), "TARGETS": halves(), "ESTIMATE": None}
    result = quick(FORMULA=None, DEPTHS="0 10 30", VARIANCE=None, **earlier)
    for name in ("change", "esm_t"):
        changes = result.column(name).reshape(2, 3)
        assert_allclose(changes[:, :2].sum(axis=1), changes[:, 2], rtol=1e-9)


def test_a_horizon_of_no_thickness_changes_no_stock():
    rows = np.r_[np.arange(len(LATER[0])), np.flatnonzero(LATER[0].top == 0)]
    content, density, stones = (each.take(rows) for each in LATER)
    added = np.arange(len(rows)) >= len(LATER[0])
    odd = {"top": np.where(added, content.bottom, content.top), "c": content.values * (1 + added)}
    assert quick(layer((content, density, stones), **odd))["TOTAL"] == quick()["TOTAL"]


def test_the_unit_comes_from_the_choice_or_the_header():
    source = layer(LATER, **{"SOC (%)": LATER[0].values / 10, "plain": LATER[0].values / 10})
    expected = pytest.approx(quick()["TOTAL"])
    assert quick(source, FIELD="SOC (%)")["TOTAL"] == expected
    assert quick(source, FIELD="plain", CONTENT_UNIT=1)["TOTAL"] == expected
    assert "Is it in %?" in quick(layer(LATER, c=LATER[0].values / 10)).warnings
    assert "assumed to be g/kg" in quick().warnings
    overruled = quick(layer(LATER, **{"C (%)": LATER[0].values}), FIELD="C (%)", CONTENT_UNIT=0)
    assert overruled["TOTAL"] == expected
    assert "read as g/kg, though the table says %" in overruled.warnings


@pytest.mark.parametrize(("field", "value"), [("stones", 104), ("c", 1200), ("c", -3)])
def test_one_impossible_value_drops_its_row(field, value):
    values = LATER[0 if field == "c" else 2].values.copy()
    values[1] = value
    result = quick(layer(LATER, **{field: values}))
    rest = np.arange(len(values)) != 1
    assert result["TOTAL"] == pytest.approx(quick(layer([e.take(rest) for e in LATER]))["TOTAL"])
    assert f"'{field}' is impossible, such as {value}: 1 (feature ids 2)" in result.warnings


def test_depths_are_found_where_none_are_chosen():
    assert quick(TOP_FIELD=None, BOTTOM_FIELD=None)["TOTAL"] == pytest.approx(quick()["TOTAL"])


def test_samples_without_depths_span_the_interval():
    sites = LATER[0].sites
    source = point_layer(sites.points, c=sites.values, bd=np.full(len(sites), 1.25))
    result = run("stock", INPUT=source, FIELD="c", DENSITY_FIELD="bd", TARGETS=source, **QUICK)
    assert_allclose(result.column("estimate"), 3.75 * sites.values, rtol=1e-6)
    assert "every sample is taken to span 0–30 cm" in result.warnings


def test_totals_are_of_true_hectares_and_count_land_once():
    expected = quick(TARGETS=halves())["TOTAL"]
    assert quick(TARGETS=halves(box(0, 0, 700, 700)))["TOTAL"] == pytest.approx(expected, rel=1e-3)
    # Web Mercator inflates areas more than twofold here.
    mercator = quick(TARGETS=halves(), TARGET_CRS="EPSG:3857")
    assert_allclose(mercator.column("hectares"), 50, rtol=0.005)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"EARLIER_FIELD": "c"}, "but not its layer"),
        ({"DEPTHS": "0 10 30", **QUICK}, "each interval needs its own"),
        ({"TOP_FIELD": None}, "top of the horizons is not given"),
        ({"FIELD": "K (mg/l)"}, "not a share of the soil's mass"),
    ],
)
def test_refusals(settings, words):
    source = layer(LATER, **{"K (mg/l)": LATER[0].values})
    assert words in refusal("stock", INPUT=source, **FIELDS | settings)

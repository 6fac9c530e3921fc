import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal
from qgis.core import QgsProperty

from soilkrige.core import KrigingModel, parse_formula
from soilkrige.core.space.grid import Grid, Tile
from soilkrige.processing_provider.writing.rasters import Preview, Product
from soilkrige.processing_provider.writing.styles import class_colour
from support.data import MEUSE, MEUSE_AREA, MEUSE_DISTANCE, meuse, table
from support.runs import TEMPORARY, point_layer, refusal, run

ZINC = {"INPUT": MEUSE, "FIELD": "zinc", "CELL_SIZE": 100}
SPHERICAL = "nugget(0.1) + spherical(0.9, 900)"


def test_indicator_kriging_is_kriging_of_the_indicator():
    samples = meuse()
    layer = point_layer(samples.points, high=(samples.values > 500).astype(float))
    kriged = run("krige", INPUT=layer, FIELD="high", FORMULA=SPHERICAL, CELL_SIZE=100).raster()
    result = run("indicatorkrige", **ZINC, THRESHOLDS="500", FORMULA=SPHERICAL)
    assert_allclose(result.raster("PROBABILITY"), kriged.clip(0, 1), atol=1e-6)
    assert result["CORRECTIONS"] == ((kriged < 0) | (kriged > 1)).sum() > 0
    assert "CLASS" not in result


def test_each_threshold_has_a_band_and_a_variogram_that_can_be_reused():
    given = {**ZINC, "THRESHOLDS": "800; 250", "MASK": MEUSE_AREA}
    result = run("indicatorkrige", **given, REPORT=TEMPORARY)
    high, low = result.raster("PROBABILITY")
    known = np.isfinite(high)
    assert (high[known] <= low[known]).all() and high[known].min() >= 0 and low[known].max() <= 1
    dataset = gdal.Open(result["PROBABILITY"])
    assert dataset.GetRasterBand(2).GetDescription() == "P(zinc > 250)"
    assert len(set(result["FITTED_FORMULA"].split("; "))) == 2
    for words in (
        "Reliability diagram",
        "Brier score",
        "were calibrated",
        "Order relations were corrected",
    ):
        assert words in result.report()
    again = run("indicatorkrige", **given, FORMULA=result["FITTED_FORMULA"], CALIBRATION=2)
    assert_allclose(again.raster("PROBABILITY"), result.raster("PROBABILITY"))


def test_classes_of_the_jura_rocks():
    columns = table("jura_prediction.csv")
    rocks = ["NA", None, *columns["Rock"][2:].tolist()]
    layer = point_layer(np.column_stack([columns["Xloc"], columns["Yloc"]]), None, rock=rocks)
    result = run(
        "indicatorkrige",
        INPUT=layer,
        FIELD="rock",
        FORMULA="spherical(1, 1)",
        CELL_SIZE=0.2,
        REPORT=TEMPORARY,
    )
    probabilities = result.raster("PROBABILITY")
    assert result["CLASSES"] == "Argovian; Kimmeridgian; Portlandian; Quaternary; Sequanian"
    assert result["SAMPLE_COUNT"] == 257 and "without a class: 2" in result.log
    assert_allclose(probabilities.sum(axis=0), 1, atol=1e-6)
    likeliest = np.take_along_axis(probabilities, result.raster("CLASS").astype(int)[None] - 1, 0)
    assert (likeliest[0] == probabilities.max(axis=0)).all()
    assert "Portlandian" in result.warnings and result["BRIER"] < 0.08


def test_disjunctive_kriging_fitted_and_reused(tmp_path):
    given = {**ZINC, "THRESHOLDS": "300 700", "MASK": MEUSE_AREA}
    result = run(
        "disjunctivekrige",
        **given,
        LOWER=TEMPORARY,
        UPPER=TEMPORARY,
        REPORT=TEMPORARY,
        OUTPUT_MODEL=tmp_path / "m.json",
    )
    assert result["MSE"] < 0.5 * meuse().values.var() and 0.7 < result["MSDR"] < 1.5
    assert result["BRIER"] < 0.13
    probabilities = result.raster("PROBABILITY")
    assert (result.raster("UPPER")[probabilities[1] > 0.2] > 700).all()
    assert (result.raster("LOWER")[probabilities[0] < 0.8] < 300).all()
    for words in (
        "Reliability diagram",
        "Brier score",
        "Anamorphosis",
        "were calibrated",
        "Hermite",
    ):
        assert words in result.report()
    again = run("disjunctivekrige", **given, MODEL=tmp_path / "m.json", CALIBRATION=2)
    assert_allclose(again.raster("PROBABILITY"), probabilities, atol=1e-6)


def test_blocks_vary_less_than_points():
    given = {**ZINC, "THRESHOLDS": "1400", "FORMULA": SPHERICAL, "CELL_SIZE": 250}
    points, blocks = (run("disjunctivekrige", **given, BLOCK_SIZE=size) for size in (None, 400))
    assert (blocks.raster("VARIANCE") < points.raster("VARIANCE")).mean() > 0.95
    assert blocks.raster("PROBABILITY").mean() < 0.7 * points.raster("PROBABILITY").mean()
    assert blocks.raster().mean() == pytest.approx(points.raster().mean(), rel=0.03)


@pytest.mark.parametrize("algorithm", ["indicatorkrige", "disjunctivekrige"])
def test_detection_limits(algorithm):
    samples = meuse()
    layer = point_layer(
        samples.points, zinc=["<200" if each < 200 else str(each) for each in samples.values]
    )
    given = {**ZINC, "INPUT": layer, "FORMULA": SPHERICAL}
    assert "below the detection limit of" in run(algorithm, **given, THRESHOLDS="150").warnings
    half, whole = (
        run(algorithm, **given, THRESHOLDS="200 400", BELOW_LIMIT=each) for each in (0, 1)
    )
    assert "detection limit of" not in half.warnings
    assert_allclose(half.raster("PROBABILITY"), whole.raster("PROBABILITY"), atol=0.02)


def test_disjunctive_kriging_needs_no_threshold_and_minds_the_radius():
    result = run(
        "disjunctivekrige", **ZINC, FORMULA=SPHERICAL, RADIUS=200, LOWER=TEMPORARY, REPORT=TEMPORARY
    )
    empty = np.isnan(result.raster())
    assert (
        "PROBABILITY" not in result and f"{empty.sum()} places have no estimate" in result.warnings
    )
    assert (np.isnan(result.raster("LOWER")) == empty).all()


@pytest.mark.parametrize("algorithm", ["indicatorkrige", "disjunctivekrige", "simulate"])
@pytest.mark.parametrize("thresholds", ["500 5000", "10", "1839"])
def test_a_threshold_outside_the_data_is_refused(algorithm, thresholds):
    message = refusal(algorithm, **ZINC, THRESHOLDS=thresholds)
    assert "outside the range of the data (113 to 1839)" in message and "Give thresholds" in message


@pytest.mark.parametrize(
    ("algorithm", "changes", "message"),
    [
        ("indicatorkrige", {}, "give one or more thresholds"),
        ("indicatorkrige", {"THRESHOLDS": "high"}, "'high' is not a number"),
        (
            "indicatorkrige",
            {"THRESHOLDS": "200 300 400", "FORMULA": "nugget(1); nugget(1)"},
            "2 formulas for 3",
        ),
        ("disjunctivekrige", {"FORMULA": "linear(1)"}, "unbounded"),
    ],
)
def test_refusals(algorithm, changes, message):
    assert message in refusal(algorithm, **ZINC, **changes)


@pytest.mark.long(8)
@pytest.mark.parametrize("algorithm", ["indicatorkrige", "disjunctivekrige", "simulate"])
def test_probabilities_far_from_the_samples_are_not_called_trustworthy(algorithm):
    given = {**ZINC, "THRESHOLDS": "500", "REPORT": TEMPORARY}
    whole = run(algorithm, **given)
    assert "of the map is extrapolation" in whole.warnings
    assert "Mind the cautions" in whole.log and "Mind the cautions" in whole.report()
    assert "extrapolation" not in run(algorithm, **given, MASK=MEUSE_AREA).warnings


@pytest.mark.long(10)
@pytest.mark.parametrize("algorithm", ["indicatorkrige", "disjunctivekrige", "simulate"])
def test_a_value_above_an_upper_limit_exceeds_that_limit(algorithm):
    samples = meuse()
    written = [">500" if value > 500 else str(value) for value in samples.values]
    given = {"FIELD": "z", "CELL_SIZE": 100, "MASK": MEUSE_AREA, "THRESHOLDS": "500"}
    capped, measured = (
        np.nanmean(
            run(algorithm, INPUT=point_layer(samples.points, z=z), **given).raster("PROBABILITY")
        )
        for z in (written, samples.values)
    )
    assert capped == pytest.approx(measured, abs=0.05)
    layer = point_layer(samples.points, z=["900", *written[1:]])
    result = run(algorithm, INPUT=layer, **{**given, "THRESHOLDS": "600"})
    assert "above the upper limit (>) of 56 samples" in result.warnings


def test_a_value_from_single_precision_does_not_exceed_itself():
    samples, given = meuse(), {"FIELD": "z", "THRESHOLDS": "0.3", "FORMULA": SPHERICAL}
    values = np.round(samples.values / 1000, 1)
    double, single = (
        run("indicatorkrige", INPUT=point_layer(samples.points, z=z), CELL_SIZE=200, **given)
        for z in (values, values.astype(np.float32).astype(float))
    )
    assert_allclose(single.raster("PROBABILITY"), double.raster("PROBABILITY"))


@pytest.mark.parametrize(
    "thresholds",
    [
        [300, 700.5],
        (300, "700.5"),
        np.array([300, 700.5]),
        QgsProperty.fromExpression("array(300, 700.5)"),
    ],
)
def test_a_script_may_give_a_list_for_a_text(thresholds):
    result = run("indicatorkrige", **ZINC, THRESHOLDS=thresholds, FORMULA=[SPHERICAL, SPHERICAL])
    expected = run("indicatorkrige", **ZINC, THRESHOLDS="300 700.5", FORMULA=SPHERICAL)
    assert_allclose(result.raster("PROBABILITY"), expected.raster("PROBABILITY"))


def test_thirty_classes_have_colours_of_their_own_and_the_commonest_are_shown():
    assert len({class_colour(number) for number in range(30)}) == 30
    product = Product("", bands=tuple("abcdefghijklmn"), weights=(0, 0, *range(1, 13)))
    preview = Preview(Grid(0, 1, 1, 1, 1), product)
    preview.add(Tile(0, 0, 1, 1), np.arange(14.0).reshape(14, 1, 1))
    assert "".join(preview.names) == "cdefghijklmn"
    assert preview.bands.ravel().tolist() == list(range(2, 14))


@pytest.mark.long
@pytest.mark.parametrize("mark", ["<", ">"])
def test_blocks_with_a_threshold_at_a_limit_of_measurement(mark):
    samples = meuse()
    beyond = (samples.values > 400) == (mark == ">")
    entries = [f"{mark}400" if out else f"{z:g}" for z, out in zip(samples.values, beyond)]
    given = {**ZINC, "THRESHOLDS": "400", "BLOCK_SIZE": 100, "MASK": MEUSE_AREA, "BELOW_LIMIT": 1}
    whole = run("disjunctivekrige", **given)
    cut = run("disjunctivekrige", **{**given, "INPUT": point_layer(samples.points, zinc=entries)})
    assert np.nanmean(np.abs(cut.raster("PROBABILITY") - whole.raster("PROBABILITY"))) < 0.08
    assert "over half of the block" in cut.warnings and "over half" not in whole.warnings


def test_indicator_kriging_says_that_it_drops_a_model_files_trend(tmp_path):
    model = tmp_path / "model.json"
    model.write_text(KrigingModel(parse_formula(SPHERICAL), trend=1).to_json())
    given = {**ZINC, "THRESHOLDS": "500", "MODEL": model}
    assert "another trend" in run("indicatorkrige", **given).warnings
    assert "another trend" not in run("indicatorkrige", **given, TREND=2).warnings


def test_a_threshold_at_the_least_value_leaves_the_other_blocks_probabilities_alone():
    layer = point_layer(meuse().points, zinc=np.maximum(meuse().values - 400, 0))
    given = {**ZINC, "INPUT": layer, "BLOCK_SIZE": 100, "FORMULA": SPHERICAL}
    alone, both = (run("disjunctivekrige", **given, THRESHOLDS=each) for each in ("5", "0 5"))
    assert_allclose(both.raster("PROBABILITY")[1], alone.raster("PROBABILITY"), atol=1e-6)


@pytest.mark.parametrize("algorithm", ["indicatorkrige", "disjunctivekrige"])
def test_calibration_is_for_fitted_models_at_points_unless_asked(algorithm):
    given = {**ZINC, "THRESHOLDS": "500", "CELL_SIZE": 200}
    automatic, off, on = (
        run(algorithm, **given, FORMULA=SPHERICAL, CALIBRATION=each) for each in range(3)
    )
    assert_allclose(automatic.raster("PROBABILITY"), off.raster("PROBABILITY"))
    assert "left as kriged" in automatic.log and "calibrat" not in off.log
    assert np.nanmin(off.raster("PROBABILITY")) == 0 < np.nanmin(on.raster("PROBABILITY"))
    assert "calibration turns" in on.log
    given["CELL_SIZE"] = 1000
    blocks = run(algorithm, **given, FORMULA=SPHERICAL, BLOCK_SIZE=100, CALIBRATION=2)
    assert "not calibrated" in blocks.warnings and "That holds for points" in blocks.log


def test_disjunctive_kriging_is_a_method_of_the_one_dialog():
    given = {**ZINC, "THRESHOLDS": "500", "FORMULA": SPHERICAL, "CELL_SIZE": 200}
    folded = run("indicatorkrige", **given, RISK_METHOD=1, REPORT=TEMPORARY)
    old = run("disjunctivekrige", **given)
    for name in ("PROBABILITY", "ESTIMATE", "VARIANCE"):
        assert_allclose(folded.raster(name), old.raster(name))
    assert folded["MSE"] == old["MSE"] and "CLASS" not in folded and "Hermite" in folded.report()
    plain, asked = (run("indicatorkrige", **given, LOWER=each) for each in (None, TEMPORARY))
    assert "ESTIMATE" not in plain and "has no" not in plain.warnings
    assert "LOWER" not in asked and "has no 'Lower limit'" in asked.warnings


@pytest.mark.long(4)
@pytest.mark.parametrize("method", [0, 1])
def test_what_was_learnt_from_covariates_is_saved_with_the_model(method, tmp_path):
    given = {**ZINC, "THRESHOLDS": "500", "MASK": MEUSE_AREA, "COVARIATES": [MEUSE_DISTANCE]}
    given.update(RISK_METHOD=method, SHAPES="exponential", ANISOTROPY=1, CALIBRATION=2)
    first = run("indicatorkrige", **given, OUTPUT_MODEL=tmp_path / "m.json", REPORT=TEMPORARY)
    again = run("indicatorkrige", **given, MODEL=tmp_path / "m.json")
    assert "the covariates carry" in first.report()
    assert_allclose(again.raster("PROBABILITY"), first.raster("PROBABILITY"), atol=1e-4)


def test_classes_refuse_an_error_field():
    given = {**ZINC, "FIELD": "soil", "ERROR_FIELD": "zinc"}
    assert "cannot use ERROR_FIELD" in refusal("indicatorkrige", **given)

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import gdal
from qgis.core import QgsFeatureRequest

from support.data import MEUSE, MEUSE_AREA, MEUSE_DISTANCE, gaussian_field, meuse
from support.runs import TEMPORARY, box, make_layer, point_layer, refusal, run

ZINC = {
    "INPUT": MEUSE,
    "FIELD": "zinc",
    "TRANSFORM": 2,
    "FORMULA": "nugget(0.05) + spherical(0.59, 897)",
}
FREE = {"FORMULA": "exponential(1, 100)", "EXTENT": "0,1000,0,600 [EPSG:28992]", "CELL_SIZE": 10}
SUMMARIES = dict.fromkeys(
    ["ESTIMATE", "STD_ERROR", "VARIANCE", "QUANTILES", "LOWER", "UPPER"], TEMPORARY
)


@pytest.mark.long
def test_the_summaries_are_those_of_the_realizations():
    given = {
        **ZINC,
        "MASK": MEUSE_AREA,
        "CELL_SIZE": 60,
        "REALIZATIONS": 60,
        "THRESHOLDS": "900 300",
    }
    result = run("simulate", **given, **SUMMARIES, PERCENTILES="25 50", REPORT=TEMPORARY)
    fields = result.raster("OUTPUT")
    assert len(fields) == 60 and 0 < np.isnan(fields[0]).mean() < 1
    expected = {
        "ESTIMATE": fields.mean(axis=0),
        "STD_ERROR": fields.std(axis=0, ddof=1),
        "VARIANCE": fields.var(axis=0, ddof=1),
        "QUANTILES": np.quantile(fields, [0.25, 0.5], axis=0),
        "LOWER": np.quantile(fields, 0.05, axis=0),
        "UPPER": np.quantile(fields, 0.95, axis=0),
        "PROBABILITY": [(fields > each).mean(axis=0) + 0 * fields[0] for each in (900, 300)],
    }
    for name, values in expected.items():
        assert_allclose(result.raster(name), values, rtol=1e-4, atol=1e-6, err_msg=name)
    for words in ("Areas above the thresholds", "Variograms of the realizations", "seed 0"):
        assert words in result.report()
    alone = run("simulate", **given, OUTPUT=None, ESTIMATE=TEMPORARY)
    assert "OUTPUT" not in alone
    assert_array_equal(alone.raster(), result.raster())


def test_the_seed_decides_whatever_the_threads(monkeypatch):
    def simulate(threads, seed):
        monkeypatch.setenv("SOILKRIGE_THREADS", str(threads))
        given = {"CELL_SIZE": 12, "NEIGHBOURS": 8, "REALIZATIONS": 3, "THRESHOLDS": "400"}
        result = run("simulate", **ZINC, **given, SEED=seed, TARGETS=MEUSE_AREA)
        return result.raster("OUTPUT"), result.column("above", "AREAS")

    one, four, other = simulate(1, 5), simulate(4, 5), simulate(4, 6)
    assert_array_equal(one[0], four[0])
    assert one[1] == four[1] != other[1]


def test_areas_of_overlapping_partial_and_absent_polygons():
    shapes = [box(0, 300, 500, 600), box(205, 0, 2000, 400), box(5000, 0, 5100, 100), None]
    targets = make_layer("Polygon", shapes, name=list("abcd"))
    result = run("simulate", **FREE, REALIZATIONS=110, THRESHOLDS="0.5", TARGETS=targets)
    above = result.raster("OUTPUT") > 0.5
    areas = 100 * np.array(
        [
            above[:, :30, :50].sum(axis=(1, 2)),
            above[:, 20:, 21:].sum(axis=(1, 2)) + above[:, 20:, 20].sum(axis=1) / 2,
        ]
    )
    expected = {
        "above": areas.mean(axis=1),
        "above_sd": areas.std(axis=1, ddof=1),
        "above_low": np.quantile(areas, 0.05, axis=1),
        "above_med": np.median(areas, axis=1),
        "above_high": np.quantile(areas, 0.95, axis=1),
        "share": areas.mean(axis=1) / (150_000, 318_000),
    }
    for name, values in expected.items():
        assert_allclose(result.column(name, "AREAS"), [*values, np.nan, np.nan], rtol=1e-6)
    assert result.column("name", "AREAS").tolist() == list("abcd")
    assert "covers only in part" in result.warnings


def test_unconditional_fields_have_the_given_mean_through_a_transform():
    result = run(
        "simulate",
        **{**FREE, "FORMULA": "spherical(0.5, 40)"},
        TRANSFORM=2,
        MEAN=30,
        REALIZATIONS=20,
        REPORT=TEMPORARY,
    )
    fields = result.raster("OUTPUT")
    assert fields.mean() == pytest.approx(30, rel=0.02)
    assert np.log(fields).var() == pytest.approx(0.5, rel=0.03)
    assert "Amersfoort" in gdal.Open(result["OUTPUT"]).GetProjection()


def test_samples_can_supply_the_model_only():
    result = run("simulate", **ZINC, CONDITIONAL=False, CELL_SIZE=200, REALIZATIONS=200)
    scores = np.log(result.raster("OUTPUT"))
    assert scores.mean() == pytest.approx(meuse(log=True).values.mean(), abs=0.05)
    assert scores.var(axis=0).mean() == pytest.approx(0.64, rel=0.07)


@pytest.mark.long
def test_fitted_normal_scores_with_a_covariate_stay_in_the_range_of_the_data():
    given = {"INPUT": MEUSE, "FIELD": "zinc", "TRANSFORM": 7, "FIT_METHOD": 1, "CELL_SIZE": 100}
    result = run("simulate", **given, COVARIATES=[MEUSE_DISTANCE], REALIZATIONS=1, REPORT=TEMPORARY)
    field = result.raster("OUTPUT")
    assert np.nanmin(field) >= 113 and np.nanmax(field) <= 1839
    assert f"{np.isnan(field).sum()} places have no estimate: a covariate" in result.warnings


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({**ZINC, "FORMULA": "power(0.01, 1.2)"}, "unbounded: it has no sill"),
        ({**FREE, "FORMULA": "linear(1)"}, "Use a shape with a sill"),
        ({**FREE, "FORMULA": "periodic(1, 50)"}, "transect only"),
        ({**FREE, "FORMULA": None}, "no samples to fit"),
        ({**FREE, "EXTENT": None}, "no area to map"),
        ({**FREE, "TREND": 2}, "drift"),
        ({**FREE, "TRANSFORM": 7}, "needs samples"),
        ({**FREE, "PERCENTILES": "150"}, "from 0 to 100"),
        ({**ZINC, "FIELD": None}, "no field"),
        ({**ZINC, "TARGETS": MEUSE_AREA}, "and a threshold"),
    ],
)
def test_refusals(given, message):
    assert message in refusal("simulate", **given)


def tied_survey(round_off):
    """Samples on the centres of the cells of 20."""
    random = np.random.default_rng(2)
    cells = random.choice(2500, 250, replace=False)
    points = 10.0 + 20 * np.column_stack([cells % 50, 49 - cells // 50])
    values = round_off(gaussian_field(points, "nugget(0.1) + exponential(0.9, 80)", random))
    given = {"INPUT": point_layer(points, z=values), "FIELD": "z", "CELL_SIZE": 20}
    return {**given, "EXTENT": "0,1000,0,1000", "TREND": 1}, cells, values


def mostly_zero(scores):
    return np.maximum(np.exp(scores) - 1.8, 0)


def five_grades(scores):
    return np.clip(np.rint(3 + 1.2 * scores), 1, 5)


@pytest.mark.long
@pytest.mark.parametrize("conditional", [True, False])
@pytest.mark.parametrize(("round_off", "limits"), [(mostly_zero, [0, 1]), (five_grades, [2, 3.5])])
def test_realizations_keep_the_share_of_tied_values(round_off, limits, conditional):
    given, cells, values = tied_survey(round_off)
    result = run("simulate", **given, THRESHOLDS=limits, CONDITIONAL=conditional)
    shares = (values[:, None] > limits).mean(axis=0)
    assert_allclose(result.raster("PROBABILITY").mean(axis=(1, 2)), shares, atol=0.03)
    assert "intervals of normal scores" in result.log and "depart" not in result.warnings
    fields = result.raster("OUTPUT").reshape(100, -1)
    assert round_off is mostly_zero or set(np.unique(fields)) == {1, 2, 3, 4, 5}
    if conditional:
        assert_allclose(fields[:, cells], np.tile(values, (100, 1)), rtol=1e-6)


@pytest.mark.long
@pytest.mark.parametrize("round_off", [mostly_zero, five_grades])
def test_a_model_file_keeps_its_ties_with_other_samples_or_none(round_off, tmp_path):
    (given, _, values), model = tied_survey(round_off), tmp_path / "model.json"
    run("simulate", **given, REALIZATIONS=1, OUTPUT_MODEL=model)
    limit = values.min()
    fewer = given["INPUT"].materialize(QgsFeatureRequest().setFilterFids(list(range(20, 251))))
    for samples in ({"INPUT": fewer}, {"INPUT": None, "FIELD": None}):
        result = run("simulate", **{**given, **samples}, MODEL=model, THRESHOLDS=[limit])
        assert result.raster("PROBABILITY").mean() == pytest.approx(
            (values > limit).mean(), abs=0.03
        )


def test_probabilities_from_a_scale_that_is_not_normal_get_a_warning():
    result = run("simulate", **tied_survey(mostly_zero)[0], THRESHOLDS="0", TRANSFORM=1)
    assert "depart from the observed frequencies" in result.warnings
    assert "try the normal score" in result.warnings


@pytest.mark.long
def test_a_few_ties_do_not_cost_a_clustered_survey_its_declustering():
    random = np.random.default_rng(1)
    points = np.vstack([random.uniform(0, 1000, (60, 2)), random.uniform(450, 550, (90, 2))])
    values = gaussian_field(points, "nugget(0.05) + exponential(0.5, 80)", random)
    values += 2.5 * (np.abs(points - 500).max(axis=1) < 60)
    given = {**FREE, "EXTENT": "0,1000,0,1000", "CELL_SIZE": 40, "FIELD": "z", "TRANSFORM": 7}
    untied, tied = (
        run("simulate", INPUT=point_layer(points, z=z), **given)
        for z in (values, np.maximum(values, np.sort(values)[5]))
    )
    assert "intervals" in tied.log and "intervals" not in untied.log
    means = [each.raster("OUTPUT").mean() for each in (untied, tied)]
    assert means[1] == pytest.approx(means[0], abs=0.1)


def test_a_model_file_of_other_samples_keeps_its_own_normal_scores(tmp_path):
    model, samples = tmp_path / "model.json", meuse()
    run(
        "fitmodel", INPUT=MEUSE, FIELD="zinc", TRANSFORM=7, SHAPES="exponential", OUTPUT_MODEL=model
    )
    few = point_layer(samples.points[:20], zinc=np.minimum(samples.values[:20], 600))
    result = run("simulate", INPUT=few, FIELD="zinc", MODEL=model, CELL_SIZE=50)
    assert "intervals" not in result.log and result.raster("OUTPUT").max() > 1500


def test_few_realizations_are_called_rough_without_samples_too():
    given = {"FORMULA": "spherical(1, 50)", "EXTENT": "1000,1100,1000,1100", "CELL_SIZE": 20}
    assert (
        "under 50 realizations" in run("simulate", **given, REALIZATIONS=3, THRESHOLDS="0").warnings
    )

"""explore, variogram, fitmodel, crossvalidate and compare."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from soilkrige.core import Kriger, KrigingModel, parse_formula
from support.data import MEUSE, MEUSE_AREA, MEUSE_DISTANCE, meuse, simulated
from support.meuse_variants import FORMULA, POINTS, ZINC, reprojected
from support.runs import TEMPORARY, point_layer, refusal, run

ZINC_SURVEY = {"INPUT": MEUSE, "FIELD": "zinc"}


def test_explore_describes_and_advises():
    result = run("explore", CLASS_FIELD="ffreq", REPORT=TEMPORARY, **ZINC_SURVEY)
    assert_allclose([result["MEAN"], result["VARIANCE"]], [ZINC.mean(), ZINC.var(ddof=1)])
    assert 0.2 < result["INTRACLASS_CORRELATION"] < 0.5
    for words in (
        "Transform: natural logarithm",
        "No trend",
        "Lower quartile",
        "nearest site",
        "Between classes",
    ):
        assert words in result.report()
    assert "does not sort the samples" in refusal(
        "explore", INPUT=point_layer(POINTS, z=ZINC, c=["a"] * 155), FIELD="z", CLASS_FIELD="c"
    )


def test_explore_gives_the_outliers_as_a_layer():
    samples = simulated(200, "nugget(0.05) + spherical(1, 400)")
    values = samples.values + 12 * (np.arange(200) == 41)
    result = run("explore", INPUT=point_layer(samples.points, z=values), FIELD="z")
    assert (result.column("sample_id").tolist(), result.column("kind").tolist()) == ([42], ["both"])


def test_variogram_outputs():
    outputs = dict.fromkeys(("CLOUD", "VARIOGRAM_MAP", "REPORT"), TEMPORARY)
    result = run(
        "variogram",
        LAG=100,
        MAX_LAG=800,
        ESTIMATOR=2,
        ALL_ESTIMATORS=True,
        **outputs,
        **ZINC_SURVEY,
    )
    assert_array_equal(result.column("semivariance"), result.column("dowd"))
    first = result.column("lag", "CLOUD") <= 100
    assert result.column("semivariance", "CLOUD")[first].mean() == pytest.approx(
        result.column("matheron")[0]
    )
    surface = result.raster("VARIOGRAM_MAP")
    assert surface.shape == (17, 17)
    assert_array_equal(surface, surface[::-1, ::-1])
    assert "Estimator: Dowd" in result.report()


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"THRESHOLDS": "5000"}, "outside the range"),
        ({"DIRECTIONS": "north"}, "not a number"),
        ({"MAX_LAG": 5}, "Raise the greatest lag"),
        ({"LAG_EDGES": "9 3"}, "ascending"),
    ],
)
def test_variogram_refusals(parameters, words):
    assert words in refusal("variogram", **parameters, **ZINC_SURVEY)


@pytest.mark.long(3)
@pytest.mark.parametrize("method", [1, 2])
def test_fitmodel_ranks_candidates_and_saves_the_chosen(method):
    result = run(
        "fitmodel",
        FIT_METHOD=method,
        SHAPES="spherical, exponential, nugget",
        ANISOTROPY=1,
        COVARIATES=[MEUSE_DISTANCE],
        OUTPUT=TEMPORARY,
        REPORT=TEMPORARY,
        **ZINC_SURVEY,
    )
    assert (np.diff(result.column("aic")) >= 0).all()
    assert result.column("shape")[-1] == "pure nugget"
    assert result.column("chosen").tolist() == [1, 0, 0]
    assert result.column("mse")[0] == pytest.approx(result["MSE"], rel=0.01)
    assert KrigingModel.load(result["OUTPUT_MODEL"]).covariates == ("meuse_distance",)
    assert "Standard error" in result.report()
    assert ("biased low" in result.warnings) == (method == 1)


def test_dispersion_variance_falls_with_the_support():
    shared = {
        "TRANSFORM": 2,
        "TREND": 1,
        "FIT_METHOD": 1,
        "ANISOTROPY": 1,
        "MASK": MEUSE_AREA,
        **ZINC_SURVEY,
    }
    points, blocks = (
        run("fitmodel", **shared),
        run("fitmodel", BLOCK_SIZE=200, REPORT=TEMPORARY, **shared),
    )
    assert points["DISPERSION_VARIANCE"] == pytest.approx(np.log(ZINC).var(), rel=0.2)
    assert 0.5 < blocks["DISPERSION_VARIANCE"] / points["DISPERSION_VARIANCE"] < 0.85
    assert "regularised" in blocks.report()


def test_folds_are_seeded_and_predicted_from_the_others():
    first, again, other = (
        run("crossvalidate", FORMULA=FORMULA, SCHEME=1, FOLDS=5, SEED=seed, **ZINC_SURVEY)
        for seed in (1, 1, 2)
    )
    assert first["MSE"] == again["MSE"] != other["MSE"]
    held = first.column("fold") == 3
    rows = first.column("sample_id") - 1
    expected = Kriger(meuse().take(rows[~held]), parse_formula(FORMULA)).predict(POINTS[rows[held]])
    assert_allclose(first.column("error")[held], ZINC[rows[held]] - expected.estimate)
    assert first["ME"] == pytest.approx(first.column("error").mean())
    inside = (first.column("lower") <= first.column("observed")) & (
        first.column("observed") <= first.column("upper")
    )
    assert first["COVERAGE"] == pytest.approx(100 * inside.mean())
    assert first["MEDIAN_SDR"] == pytest.approx(np.median(first.column("z_score") ** 2))


def test_spatial_blocks_are_the_harder_test():
    single, blocks = (
        run("crossvalidate", FORMULA=FORMULA, SCHEME=scheme, REPORT=TEMPORARY, **ZINC_SURVEY)
        for scheme in (0, 2)
    )
    assert blocks["MSE"] > 1.2 * single["MSE"]
    assert "spatial blocks" in blocks.report()


def test_independent_points_in_another_crs_and_field():
    held = point_layer(reprojected(POINTS[::5], "EPSG:4326"), "EPSG:4326", measured=ZINC[::5])
    rest = np.arange(155) % 5 > 0
    result = run(
        "crossvalidate",
        INPUT=point_layer(POINTS[rest], z=ZINC[rest]),
        FIELD="z",
        FORMULA=FORMULA,
        VALIDATION=held,
        VALIDATION_FIELD="measured",
    )
    expected = Kriger(meuse().take(rest), parse_formula(FORMULA)).predict(POINTS[::5])
    assert result["MSE"] == pytest.approx(np.mean((ZINC[::5] - expected.estimate) ** 2), rel=1e-4)


def test_compare_uses_the_same_folds_as_crossvalidate():
    shared = {"FORMULA": FORMULA, "SCHEME": 1, **ZINC_SURVEY}
    result = run("compare", REPORT=TEMPORARY, **shared)
    errors = dict(zip(result.column("method"), result.column("rmse")))
    assert errors["kriging"] ** 2 == pytest.approx(run("crossvalidate", **shared)["MSE"])
    assert errors["kriging"] < errors["inverse_distance"] < errors["nearest"] < errors["mean"]
    assert len(errors) == 8
    assert result["BEST_METHOD"] in ("kriging", "spline")


@pytest.mark.parametrize("method", [3, 4, 6, 7])
def test_compare_maps_a_plane_with_the_methods_that_can(method):
    points = np.vstack(
        [
            np.random.default_rng(0).uniform(0, 100, (4, 2)),
            [(0, 0), (0, 100), (100, 0), (100, 100), (50, 50)],
        ]
    )
    layer = point_layer(points, None, z=points @ (1.0, 2.0))
    result = run(
        "compare",
        INPUT=layer,
        FIELD="z",
        METHOD=method,
        EXTENT="0,100,0,100",
        CELL_SIZE=50,
        ESTIMATE=TEMPORARY,
    )
    assert_allclose(result.raster(), [[175, 225], [75, 125]], rtol=1e-5)
    assert "Kriging is left out" in result.warnings

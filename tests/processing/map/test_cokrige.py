import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.data import MEUSE, MEUSE_DISTANCE, gaussian_field, table
from support.jura import NESTED, jura
from support.runs import TEMPORARY, box, make_layer, point_layer, refusal, run

TWO = "nugget([1 2; 2 90]) + spherical([9 50; 50 500], 900)"
ON_MEUSE = {"INPUT": MEUSE, "FIELD": "cadmium", "COVARIABLES": ["copper"], "CELL_SIZE": 200}


def jura_layers(zinc_sign=1):
    cadmium, nickel, zinc = jura("Cd"), jura("Ni", "some"), jura("Zn", "some")
    return {
        "INPUT": point_layer(cadmium.points, None, Cd=cadmium.values),
        "FIELD": "Cd",
        "CO_INPUT": point_layer(nickel.points, None, Ni=nickel.values, Zn=zinc_sign * zinc.values),
        "CO_FIELDS": ["Ni", "Zn"],
    }


@pytest.mark.parametrize(
    ("case", "block", "tolerance"), [("some_local", None, 1e-6), ("block", 0.25, 2e-4)]
)
def test_a_cell_equals_gstat(case, block, tolerance):
    expected = {name: column[3] for name, column in table("gstat_cokriging.csv").items()}
    x, y = expected["x"], expected["y"]
    result = run(
        "cokrige",
        **jura_layers(-1),
        FORMULA=NESTED,
        NEIGHBOURS=16,
        EXTENT=f"{x - 0.5},{x + 0.5},{y - 0.5},{y + 0.5}",
        CELL_SIZE=1,
        BLOCK_SIZE=block,
    )
    assert result.raster().item() == pytest.approx(expected[case], abs=tolerance)
    assert result.raster("VARIANCE").item() == pytest.approx(
        expected[f"{case}_variance"], abs=tolerance
    )


@pytest.mark.long
def test_jura_cadmium_fitted_automatically_and_reused(tmp_path):
    held, path = jura("Cd", "none"), tmp_path / "model.json"
    given = {
        **jura_layers(),
        "VALIDATION": point_layer(held.points, None, Cd=held.values),
        "CELL_SIZE": 0.25,
    }
    fitted = run("cokrige", **given, OUTPUT_MODEL=path, REPORT=TEMPORARY)
    assert fitted["MAE"] <= 0.53
    for words in ("Kriging alone", "Variogram matrix", "Cross-covariances", "No shift"):
        assert words in fitted.report()
    reused = run("cokrige", **{**given, "CO_FIELDS": ["Zn", "Ni"]}, MODEL=path)
    assert_allclose(reused.raster(), fitted.raster(), rtol=1e-6)


def test_rows_without_the_field_still_give_their_co_variable():
    cadmium, nickel = jura("Cd"), jura("Ni", "some")
    layer = point_layer(
        nickel.points, None, Cd=[*cadmium.values.tolist(), *[None] * 100], Ni=nickel.values
    )
    given = {"FORMULA": "nugget([0.3 0.6; 0.6 11]) + spherical([0.5 3; 3 70], 1)", "CELL_SIZE": 0.5}
    one = run("cokrige", INPUT=layer, FIELD="Cd", COVARIABLES=["Ni"], **given)
    two = run("cokrige", **{**jura_layers(), "CO_FIELDS": ["Ni"]}, **given)
    assert "359 sites, of which 259" in one.log
    assert_allclose(one.raster(), two.raster())


def test_a_shifted_sensor_at_other_sites_is_reported():
    random = np.random.default_rng(0)
    points = random.uniform(0, 1000, (1600, 2))
    field = gaussian_field(points, "nugget(0.02) + exponential(1, 100)", random)
    result = run(
        "cokrige",
        INPUT=point_layer(points[:100], clay=field[:100]),
        FIELD="clay",
        CO_INPUT=point_layer(points[100:] + np.r_[60, 0], ec=-field[100:]),
        CO_FIELDS=["ec"],
        SHAPES="exponential",
        ANISOTROPY=1,
        CELL_SIZE=100,
    )
    assert "of which 0 are" in result.log and "beside the samples" in result.log
    assert "'ec' seems shifted" in result.warnings
    assert "can be trusted" not in result.log


def test_it_does_not_claim_a_gain_from_co_variables_at_the_same_sites_only():
    result = run(
        "cokrige",
        **ON_MEUSE,
        FORMULA="nugget([1 5; 5 50]) + spherical([10 50; 50 500], 900)",
        NEIGHBOURS=16,
        REPORT=TEMPORARY,
    )
    assert result["MSE"] == pytest.approx(result["KRIGING_MSE"])
    assert "did not beat kriging" in result.warnings
    assert "where the co-variables are measured" in result.report()


def test_external_drift_and_least_squares():
    result = run(
        "cokrige",
        **ON_MEUSE,
        COVARIATES=[MEUSE_DISTANCE],
        FIT_METHOD=1,
        TRANSFORM=2,
        TREND=1,
        ANISOTROPY=1,
        SHAPES="spherical",
        REPORT=TEMPORARY,
    )
    assert "universal cokriging" in result.report() and "least squares" in result.log
    assert 0.7 < result["MSDR"] < 1.5


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"COVARIABLES": None}, "No co-variable"),
        ({"COVARIABLES": ["cadmium"]}, "both the field to map and a co-variable"),
        ({"COVARIABLES": ["landuse"]}, "does not hold numbers"),
        ({"CO_INPUT": MEUSE}, "No field of the second layer"),
        ({"FORMULA": "spherical(1, 900)"}, "matrix of sills"),
        ({"FORMULA": TWO, "COVARIABLES": ["copper", "lead"]}, "3 × 3"),
        ({"FIXED": "nugget=0"}, "cannot be held fixed in cokriging"),
    ],
)
def test_refusals(changes, message):
    assert message in refusal("cokrige", **{**ON_MEUSE, **changes})


def test_a_co_variable_that_does_not_overlap_or_vary_is_refused():
    points = np.random.default_rng(0).uniform(0, 1000, (50, 2))
    given = {"INPUT": MEUSE, "FIELD": "om", "CO_FIELDS": ["ec"]}
    message = refusal("cokrige", **given, CO_INPUT=point_layer(points, ec=points[:, 0]))
    assert "'ec' does not overlap" in message and "CRS" in message
    constant = point_layer(points + np.r_[179_500, 331_000], ec=np.ones(50))
    assert "'ec' cannot be used" in refusal("cokrige", **given, CO_INPUT=constant)


@pytest.mark.parametrize("formula", [None, TWO])
def test_a_co_variable_that_its_transform_cannot_take_is_named(formula):
    message = refusal(
        "cokrige", **{**ON_MEUSE, "COVARIABLES": ["dist"]}, CO_TRANSFORM=2, FORMULA=formula
    )
    assert "'dist' cannot be used" in message and "offset" not in message


def test_targets_get_what_the_map_has():
    given = {**ON_MEUSE, "FORMULA": TWO, "EXTENT": "179400,179600,330400,330600"}
    result = run("cokrige", **given, TARGETS=point_layer([(179_500, 330_500)]))
    assert result.column("estimate") == pytest.approx(result.raster().item())
    parcel = make_layer("Polygon", [box(179_400, 330_400, 179_600, 330_600)])
    block = run("cokrige", **given, BLOCK_SIZE=200)
    mean = run("cokrige", **given, TARGETS=parcel, ESTIMATE=None, VARIANCE=None, REPORT=TEMPORARY)
    assert mean.column("estimate") == pytest.approx(block.raster().item(), rel=0.01)
    assert mean.column("variance") == pytest.approx(block.raster("VARIANCE").item(), rel=0.05)
    assert "cokriging over polygons" in mean.report()

"""Every property in every parcel, from a sheet to layers in groups."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import gdal
from qgis.core import QgsProject
from scipy.special import ndtr

from soilkrige.core import Grid
from support.combinations import Land, polygons
from support.data import ROOT
from support.farms import SIDE, SimulatedFarm
from support.runs import TEMPORARY, Log, Result, box, make_layer, point_layer, refusal, run

FARM = SimulatedFarm.of([25, 25, 25])
ORIGIN = np.array([180_000, 330_000])
VALUES = FARM.samples.values
OUTPUTS = {"OUTPUT_FOLDER": TEMPORARY, "OUTPUT": TEMPORARY, "REPORT": None}


def samples(**columns):
    return point_layer(ORIGIN + FARM.samples.points, **(columns or {"K": VALUES}))


def parcels(names=("a", "b", "c")):
    corners = ORIGIN + SIDE * np.c_[np.zeros(len(names)), np.arange(len(names))]
    return make_layer("Polygon", [box(*each, *each + SIDE) for each in corners], name=names)


def many(through=run, **parameters):
    defaults = {"INPUT": samples(), "PARCELS": parcels(), "CELL_SIZE": 20, **OUTPUTS}
    return through("krigemany", **{**defaults, **parameters})


def cells(path):
    return Result(ESTIMATE=str(path)).raster()


def test_maps_and_means_are_those_of_the_pooled_predictors(tmp_path):
    result = many(OUTPUT_FOLDER=tmp_path)
    assert result.column("parcel").tolist() == ["a", "b", "c"]
    maps = [cells(each) for each in result.column("file")]
    for name, corner, kriger in zip("abc", FARM.corners, FARM.pooled().values()):
        expected = kriger.predict(Grid.covering((*corner, *corner + SIDE), 20).centres())
        assert_allclose(cells(tmp_path / f"K_{name}.tif").ravel(), expected.estimate, 1e-5)
        assert_allclose(cells(tmp_path / f"K_{name}_variance.tif").ravel(), expected.variance, 1e-5)
    assert_allclose(result.column("estimate"), np.mean(maps, axis=(1, 2)), atol=0.03)
    assert (result.column("lower") < result.column("estimate")).all()
    assert (result.column("estimate") < result.column("upper")).all()
    assert_array_equal(cells(tmp_path / "K.vrt"), np.vstack(maps[::-1]))


@pytest.mark.long
def test_a_sheet_alone_gives_aligned_maps_of_its_parcels():
    sheet = ROOT / "examples" / "simulated_farm.xlsx"
    result = many(INPUT=sheet, PARCELS=None, FIELDS=["K (mg/l)"], CELL_SIZE=None, REPORT=TEMPORARY)
    assert (result["MAP_COUNT"], set(result.column("unit"))) == (7, {"mg/l"})
    grids = np.array([gdal.Open(each).GetGeoTransform() for each in result.column("file")])
    assert np.ptp(grids[:, 1]) == 0
    assert not (grids[:, [0, 3]] % grids[0, 1]).any()
    assert "share a pooled one: 7" in result.report()


def test_what_fails_is_listed_and_stops_nothing():
    partly = [
        None if parcel == 1 else value for parcel, value in zip(FARM.parcels, VALUES.tolist())
    ]
    result = many(
        INPUT=samples(flat=np.ones(75), K=VALUES, P=partly),
        FIELDS=["flat", "K", "P"],
        PARCELS=parcels("abcd"),
        REPORT=TEMPORARY,
    )
    failed = (result.column("verdict") == "failed").reshape(3, 4)
    assert failed.astype(int).tolist() == [[1, 1, 1, 1], [0, 0, 0, 1], [0, 1, 0, 1]]
    assert (result["MAP_COUNT"], result["FAILED_COUNT"]) == (5, 7)
    assert np.isnan(result.column("estimate")[failed.ravel()]).all()
    assert "Parcels without samples, which are not mapped: 1 (d)" in result.warnings
    assert "Not made: 7" in result.report()
    assert "No sample in the parcel has a value" in result.report()


def test_any_names_give_files_of_their_own_in_the_folder(tmp_path):
    result = many(PARCELS=parcels(["Top/low", "top low", "variance"]), OUTPUT_FOLDER=tmp_path)
    files = [Path(each) for each in result.column("file")]
    assert {each.parent for each in files} == {tmp_path}
    assert len({each.name.lower() for each in tmp_path.glob("*.tif")}) == 6


def test_a_misspelt_parcel_keeps_its_sample():
    names = np.array(["Home", "Hill", "Brook"])[FARM.parcels].tolist()
    names[:2] = "HOME", "Home."
    result = many(INPUT=samples(Parcel=names, K=VALUES), PARCELS=None)
    assert result.column("samples").tolist() == [25] * 3
    assert "spellings of one name" in result.warnings


def test_layers_load_in_a_group_a_property_with_one_scale(monkeypatch):
    import processing

    monkeypatch.setattr("processing.gui.Postprocessing.iface", None, raising=False)
    layer, project = samples(K=VALUES, P=100 + VALUES[::-1]), QgsProject.instance()
    parameters = {"INPUT": layer, "PARCELS": parcels(), "CELL_SIZE": 20, **OUTPUTS}
    log = Log()
    try:
        processing.runAndLoadResults("soilkrige:krigemany", parameters, feedback=log)
        scales = {
            group.name(): [e.layer().renderer().classificationMax() for e in group.findLayers()]
            for group in project.layerTreeRoot().findGroups()
        }
    finally:
        project.clear()
    assert scales == {"K": [scales["K"][0]] * 3, "P": [scales["P"][0]] * 3}, "\n".join(log.lines)
    assert scales["K"][0] < 100 < scales["P"][0]


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        (lambda: {"INPUT": samples(id=np.arange(75))}, "Choose the properties yourself"),
        (lambda: {"INPUT": samples(K=np.ones(75)), "FIELDS": ["K"]}, "No map could be made"),
        (lambda: {"PARCELS": make_layer("Polygon", [box(0, 3e5, 9, 4e5)])}, "No sample lies in"),
        (lambda: {"GROUP_FIELD": "K"}, "Clear one of them"),
    ],
)
def test_refusals_name_the_cause(parameters, words):
    assert words in many(refusal, **parameters())


@pytest.mark.parametrize(
    "given",
    [{"ERROR_FIELD": "e"}, {"LIMIT_FIELD": "e"}, {"THRESHOLDS": "20"}, {"MAXIMUM": 100}],
)
def test_what_belongs_to_one_property_is_refused_with_several(given):
    layer = samples(K=VALUES, P=VALUES + 1, e=VALUES / 100)
    message = many(refusal, INPUT=layer, **given)
    assert f"({next(iter(given))}) belongs to one property" in message


def test_an_error_field_is_no_property_and_smooths_the_maps():
    layer = samples(K=VALUES, scatter=np.where(np.arange(75) % 2, 20.0, 0.0))
    noisy, exact = many(INPUT=layer, ERROR_FIELD="scatter"), many()
    assert set(noisy.column("field")) == {"K"}
    assert (noisy.column("variance") > exact.column("variance")).all()


def test_thresholds_give_maps_and_rows_of_probability(tmp_path):
    low, high = np.quantile(VALUES, [0.4, 0.8]).round()
    result = many(OUTPUT_FOLDER=tmp_path, THRESHOLDS=f"{low} {high}", REPORT=TEMPORARY)
    whole, (estimate, variance) = (
        cells(tmp_path / "K_probability.vrt"),
        (cells(tmp_path / f"K{ending}.vrt") for ending in ("", "_variance")),
    )
    expected = [ndtr((estimate - each) / np.sqrt(variance)) for each in (low, high)]
    assert_allclose(whole, expected, atol=1e-4)
    mean, deviation = result.column("estimate"), np.sqrt(result.column("variance"))
    assert_allclose(result.column("probability"), ndtr((mean - low) / deviation), atol=1e-4)
    assert_allclose(result.column("ucl"), mean + 1.6449 * deviation, 1e-4)
    assert f"P(K > {low:g}) for the mean" in result.report()


@pytest.mark.long
def test_a_unit_keeps_each_property_within_its_bounds(tmp_path):
    stones = (VALUES - np.quantile(VALUES, 0.5)).clip(0)
    layer = samples(**{"Stones (%)": stones, "Sand (%)": 100 - stones, "Index": stones})
    result = many(INPUT=layer, FIELDS=layer.fields().names(), OUTPUT_FOLDER=tmp_path, CONFIDENCE=99)
    lower, upper = (result.column(each).reshape(3, 3) for each in ("lower", "upper"))
    assert lower[2].min() < 0 <= min(lower[0].min(), cells(tmp_path / "Stones.vrt").min())
    assert max(upper[1].max(), cells(tmp_path / "Sand.vrt").max()) <= 100


def test_non_detects_are_intervals_unless_a_substitute_is_asked_for():
    values = np.exp(VALUES / 3 - 6)
    limit = np.quantile(values, 0.4).round(1)
    layer = samples(Cd=[f"<{limit}" if each < limit else f"{each:.3f}" for each in values])
    automatic, at_limit = many(INPUT=layer), many(INPUT=layer, BELOW_LIMIT=1)
    assert "taken as censored" in automatic.log
    lowest = [min(cells(each).min() for each in e.column("file")) for e in (automatic, at_limit)]
    assert 0 < lowest[0] < 0.8 * limit < lowest[1]


@pytest.mark.long(5)
@pytest.mark.parametrize("kind", ["Covariates", "Soil map", "Barriers"])
def test_pooled_parcels_use_what_is_known_of_the_land(tmp_path, kind):
    land, halves = Land((kind,)), polygons([(0, 0, 1000, 500), (0, 500, 1000, 1000)])
    found = []
    for known in ((kind,), ()):
        given = land.parameters("krigemany", tmp_path, *known)
        result = run("krigemany", **{**given, "PARCELS": halves, "REPORT": None})
        assert set(result.column("variogram")) == {"pooled"}
        found.append(np.vstack([cells(each) for each in result.column("file")[::-1]]).ravel())
    informed, blind = (np.sqrt(np.mean((each - land.truth) ** 2)) for each in found)
    assert informed < 0.9 * blind


@pytest.mark.long
def test_samples_bulked_over_all_of_a_parcel_fix_its_mean():
    means = FARM.truth.reshape(3, 4, 8, 4, 8).mean(axis=(2, 4))[:, ::-1]
    corners = ORIGIN + 80 * np.c_[np.divmod(np.arange(48), 4)][:, ::-1]
    layer = make_layer("Polygon", [box(*each, *each + 80) for each in corners], K=means.ravel())
    result = many(INPUT=layer)
    assert set(result.column("variogram")) == {"pooled"}
    assert_allclose(result.column("estimate"), FARM.truth.mean(axis=1), atol=0.03)
    assert (result.column("variance") < 0.002).all()


def test_a_bulked_sample_of_each_parcel_is_its_mean():
    means = [*FARM.truth.mean(axis=1).tolist(), 21.0, 19.5, 18.0]
    corners = ORIGIN + SIDE * np.c_[np.divmod(np.arange(6), 3)]
    boxes = [box(*each, *each + SIDE) for each in corners]
    layer = make_layer("Polygon", boxes, name=list("abcdef"), K=means)
    result = many(INPUT=layer, PARCELS=layer)
    assert set(result.column("variogram")) == {"whole"}
    assert_allclose(result.column("estimate"), means, atol=0.05)


@pytest.mark.long
def test_a_plain_run_logs_few_lines_and_its_report_gives_the_reasons():
    result = many(INPUT=samples(K=VALUES, P=VALUES + 1, Mg=VALUES**2), REPORT=TEMPORARY)
    assert len(result.lines) <= 5, result.lines
    assert "Mg: Parcels that share a pooled variogram: 3" in result.report()

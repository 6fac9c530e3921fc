"""Texture as a laboratory reports it, flat and by depth."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import gdal
from qgis.core import QgsRasterLayer

from soilkrige.core.methods.texture.classes import SYSTEMS
from support.runs import TEMPORARY, box, make_layer, point_layer, refusal, run
from support.textures import survey

POINTS, FRACTIONS = (each[:60] for each in survey("with zeros", 0)[:2])
FRACTIONS[:, 0] = 100 - FRACTIONS[:, 1:].sum(axis=1)
FIELDS = {"SAND_FIELD": "sand", "SILT_FIELD": "silt", "CLAY_FIELD": "clay"}
MAP = {"EXTENT": "0,1000,0,1000", "CELL_SIZE": 50}
DEPTHS = {"TOP_FIELD": "top", "BOTTOM_FIELD": "bottom", "DEPTHS": "0 20 60"}
OUTPUTS = dict.fromkeys(("LOWER", "UPPER", "REPORT", "OUTPUT_MODEL"), TEMPORARY)


def layer(fractions=FRACTIONS, points=POINTS, **more):
    return point_layer(points, **dict(zip(FIELDS.values(), fractions.T)), **more)


def profiles():
    """The subsoil has much more clay."""
    below = FRACTIONS + np.random.default_rng(0).uniform((0, 0, 40), (8, 8, 60), FRACTIONS.shape)
    fractions = np.vstack([FRACTIONS, 100 * below / below.sum(axis=1, keepdims=True)])
    top, bottom = np.repeat([(0, 20), (20, 60)], len(POINTS), axis=0).T
    return layer(fractions, np.tile(POINTS, (2, 1)), top=top, bottom=bottom)


def band_names(path):
    raster = gdal.Open(path)
    return [raster.GetRasterBand(n + 1).GetDescription() for n in range(raster.RasterCount)]


@pytest.fixture(scope="module")
def flat(provider):
    return run("krigetexture", INPUT=layer(), **FIELDS, **MAP, **OUTPUTS)


@pytest.fixture(scope="module")
def deep(provider):
    return run("krigetexture", INPUT=profiles(), **FIELDS, **DEPTHS, **MAP, **OUTPUTS)


def again(flat, source, **more):
    settings = {**FIELDS, **MAP, "MODEL": flat["OUTPUT_MODEL"], **more}
    return run("krigetexture", INPUT=source, **settings)


@pytest.mark.long(4)
@pytest.mark.parametrize("kind", ["flat", "deep"])
def test_every_cell_is_a_composition_with_a_class_and_its_probability(kind, request):
    result = request.getfixturevalue(kind)
    estimate, lower, upper = map(result.raster, ("ESTIMATE", "LOWER", "UPPER"))
    assert ((lower > 0) & (lower < estimate) & (estimate < upper)).all()
    cells = np.moveaxis(estimate.reshape(-1, 3, 20, 20), 1, -1).squeeze()
    assert_allclose(cells.sum(axis=-1), 100, 1e-6)
    chance = result.raster("PROBABILITY")
    assert ((chance > 1 / 12) & (chance <= 1)).all()
    sure = chance > 0.6
    assert sure.any()
    assert_array_equal(result.raster("CLASS")[sure], SYSTEMS["usda"].classify(cells)[sure] + 1)
    assert "Texture triangle (USDA)" in result.report()


def test_bands_are_named_and_each_interval_has_its_own_texture(flat, deep):
    assert band_names(flat["ESTIMATE"]) == ["sand", "silt", "clay"]
    assert band_names(deep["ESTIMATE"])[2:4] == ["clay 0–20 cm", "sand 20–60 cm"]
    assert band_names(deep["CLASS"]) == band_names(deep["PROBABILITY"]) == ["0–20 cm", "20–60 cm"]
    gain = 100 * (FRACTIONS[:, 2].mean() + 50) / 158 - FRACTIONS[:, 2].mean()
    assert np.mean(deep.raster()[5] - deep.raster()[2]) == pytest.approx(gain, abs=2)
    assert np.abs(deep.raster()[:3] - flat.raster()).mean() < 2


@pytest.mark.parametrize(("number", "system"), list(enumerate(SYSTEMS.values())))
def test_the_file_of_classes_opens_with_a_named_legend(flat, number, system, tmp_path):
    result = again(flat, layer(), TEXTURE_SYSTEM=number, CLASS=tmp_path / "class.tif")
    opened = QgsRasterLayer(result["CLASS"])
    legend = [(each.value, each.label) for each in opened.renderer().classes()]
    assert legend == list(enumerate(system.names, 1))


@pytest.mark.parametrize(
    ("factor", "fields", "words"),
    [
        (10, {}, "read as g/kg"),
        (0.01, {}, "shares of 1"),
        (np.linspace(0.985, 1.015, 60)[:, None], {}, "a little off"),
        (1, {"SAND_FIELD": None}, "sand is taken as the rest"),
        (10, {"SILT_FIELD": None}, "silt is taken as the rest"),
    ],
)
def test_other_ways_to_report_the_fractions_give_the_same_map(flat, factor, fields, words):
    assert (FRACTIONS == 0).any()
    result = again(flat, layer(FRACTIONS * factor), **fields)
    assert_allclose(result.raster(), flat.raster(), atol=1e-3)
    assert words in result.log


def test_a_wrong_sum_is_dropped_and_named(flat):
    result = again(flat, layer(FRACTIONS * np.where(np.arange(60) == 6, 0.7, 1)[:, None]))
    assert "more than 10 % off: 1 (feature ids 7)" in result.warnings
    assert result["SAMPLE_COUNT"] == 59


def test_targets_get_the_values_of_their_cells_interval_by_interval(deep):
    targets = {"TARGETS": point_layer([(25, 975), (525, 225)]), "OUTPUT": TEMPORARY}
    found = again(deep, profiles(), **DEPTHS, **targets)
    assert found.column("top").tolist() == [0, 20, 0, 20]
    assert_allclose(found.column("clay"), deep.raster()[2::3, [0, 15], [0, 10]].T.ravel(), 1e-5)
    numbers = deep.raster("CLASS")[:, [0, 15], [0, 10]].T.ravel().astype(int)
    assert found.column("class").tolist() == [SYSTEMS["usda"].names[n - 1] for n in numbers]


def test_a_polygon_has_the_mean_texture_of_its_cells(flat):
    targets = make_layer("Polygon", [box(0, 0, 500, 500)])
    found = again(flat, layer(), TARGETS=targets, OUTPUT=TEMPORARY)
    means = [found.column(name)[0] for name in FIELDS.values()]
    assert_allclose(means, flat.raster()[:, 10:, :10].mean(axis=(1, 2)), atol=0.3)


def test_horizons_without_their_depths_are_noticed(flat):
    assert "horizons" in again(flat, profiles()).warnings


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"SAND_FIELD": None, "SILT_FIELD": None}, "at least two"),
        ({"SILT_FIELD": "clay"}, "the same in every sample"),
        ({"DEPTHS": "0 30"}, "no field gives the top"),
    ],
)
def test_wrong_fields_are_refused(changes, words):
    assert words in refusal("krigetexture", INPUT=layer(), **FIELDS | changes)


def test_a_model_in_depth_is_refused_for_flat_samples(deep):
    settings = {"INPUT": layer(), "MODEL": deep["OUTPUT_MODEL"], **FIELDS}
    assert "only one has depths" in refusal("krigetexture", **settings)

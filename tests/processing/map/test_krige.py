import json
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import gdal
from qgis.core import QgsProcessingOutputLayerDefinition, QgsProject, QgsRasterLayer

from soilkrige.core import Grid, Kriger, KrigingModel, parse_formula
from support.data import MEUSE, MEUSE_AREA, MEUSE_DISTANCE, MEUSE_SOIL_MAP, meuse
from support.meuse_variants import EXTENT, FORMULA, MAP, POINTS, ZINC, krige
from support.runs import TEMPORARY, Log, box, make_layer, point_layer, refusal, run


def test_a_layer_and_a_field_are_enough():
    result = run("krige", INPUT=MEUSE, FIELD="zinc")
    dataset = gdal.Open(result["ESTIMATE"])
    assert dataset.GetSpatialRef().GetAuthorityCode(None) == "28992"
    assert dataset.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") == "DEFLATE"
    assert dataset.GetRasterBand(1).GetBlockSize() == [256, 256]
    assert result["SAMPLE_COUNT"] == 155
    assert 0.8 < result["MSDR"] < 1.2
    assert "REPORT" not in result
    # The corners lie a kilometre and more from any sample, and must stay plausible.
    assert 50 < result.raster().min() < result.raster().max() < 1.5 * ZINC.max()
    assert (result.raster("VARIANCE") >= 0).all()
    assert "extrapolation" in result.warnings


def test_cells_are_anchored_top_left_and_valued_at_their_centres():
    result = krige(
        EXTENT="179003,180000,330000,331007",
        CELL_SIZE=70,
        STD_ERROR=TEMPORARY,
        LOWER=TEMPORARY,
        UPPER=TEMPORARY,
        CONFIDENCE=95,
    )
    assert gdal.Open(result["ESTIMATE"]).GetGeoTransform() == (179003, 70, 0, 331007, 0, -70)
    expected = Kriger(meuse(), parse_formula(FORMULA)).predict(
        Grid(179003, 331007, 70, 15, 15).centres()
    )
    error = np.sqrt(expected.variance)
    for name, values in (
        ("ESTIMATE", expected.estimate),
        ("VARIANCE", expected.variance),
        ("STD_ERROR", error),
        ("LOWER", expected.estimate - 1.959964 * error),
        ("UPPER", expected.estimate + 1.959964 * error),
    ):
        assert_allclose(result.raster(name).ravel(), values, rtol=1e-6, atol=1e-4)


@pytest.mark.long
@pytest.mark.parametrize("neighbours", [None, 16])
def test_adjoining_extents_mosaic_exactly(neighbours):
    def part(west, east):
        return krige(
            EXTENT=f"{west},{east},330000,331000", CELL_SIZE=5, NEIGHBOURS=neighbours
        ).raster()

    assert_array_equal(
        np.hstack([part(178700, 179335), part(179335, 180300)]), part(178700, 180300)
    )


def test_a_mask_keeps_its_cells_and_no_others():
    ring = "(179000 330000,181000 330000,181000 333000,179000 333000,179000 330000)"
    hole = "(179500 331000,180000 331000,180000 332000,179500 332000,179500 331000)"
    masked = krige(MASK=make_layer("Polygon", [f"POLYGON({ring},{hole})"]), EXTENT=EXTENT).raster()
    known = np.isfinite(masked)
    assert known.sum() == 20 * 30 - 5 * 10
    assert_array_equal(masked[known], krige(EXTENT=EXTENT).raster()[known])


def test_loaded_layers_are_named_and_styled(qgis_new_project, monkeypatch):
    import processing

    # QGIS 3.40 asks an interface for its layer tree, which pytest-qgis's stand-in lacks.
    monkeypatch.setattr("processing.gui.Postprocessing.iface", None, raising=False)
    project = QgsProject.instance()
    outputs = {
        name: QgsProcessingOutputLayerDefinition(TEMPORARY, project)
        for name in ("ESTIMATE", "VARIANCE", "CONTOURS")
    }
    processing.runAndLoadResults(
        "soilkrige:krige", {"INPUT": MEUSE, **MAP, **outputs}, feedback=Log()
    )
    layers = {layer.name(): layer for layer in project.mapLayers().values()}
    assert set(layers) == {"zinc estimate", "zinc variance", "zinc contours"}
    for name in ("zinc estimate", "zinc variance"):
        assert layers[name].renderer().type() == "singlebandpseudocolor"
    assert layers["zinc contours"].labelsEnabled()


def test_a_file_opened_later_is_styled_too():
    assert QgsRasterLayer(krige()["ESTIMATE"]).renderer().type() == "singlebandpseudocolor"


@pytest.mark.parametrize("factor", [1, 1e-9])
def test_contours_follow_their_levels(factor):
    model = parse_formula(FORMULA).scaled(factor**2)
    layer = point_layer(POINTS, zinc=ZINC * factor)
    result = krige(
        layer,
        FORMULA=str(model),
        CELL_SIZE=25,
        MASK=MEUSE_AREA,
        CONTOURS=TEMPORARY,
        CONTOUR_INTERVAL=250 * factor,
        ESTIMATE=None,
    )
    assert "ESTIMATE" not in result
    kriger = Kriger(meuse(), parse_formula(FORMULA))
    assert_allclose(
        np.unique(result.column("level", "CONTOURS")) / factor, [250, 500, 750, 1000, 1250, 1500]
    )
    for feature in result["CONTOURS"].getFeatures():
        along = kriger.predict([(point.x(), point.y()) for point in feature.geometry().vertices()])
        assert np.median(along.estimate) == pytest.approx(feature["level"] / factor, rel=0.02)


def test_the_report_is_self_contained_and_complete():
    result = run(
        "krige",
        INPUT=MEUSE,
        FIELD="zinc",
        MASK=MEUSE_AREA,
        COVARIATES=[MEUSE_DISTANCE],
        COVARIATE_USE=1,
        REPORT=TEMPORARY,
    )
    page, words = Path(result["REPORT"]).read_text("utf-8"), result.report()
    assert re.findall(r'(?:src|href)="(.{10})', page) == ["data:image"] * 3
    assert words.index("The map") < words.index("Maps") < words.index("Methods paragraph")
    for line in result.log.splitlines():
        assert line in words or line.startswith("Results:")
    methods = words.split("Methods paragraph")[1]
    for fact in (
        "155 sites",
        "skewness",
        "outliers",
        "ln(zinc)",
        "lag classes",
        "REML",
        "The drift of",
        "external drift",
        "all samples",
        "deviation ratio",
    ):
        assert fact in methods


def test_without_matplotlib_the_report_keeps_its_tables(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    result = krige(REPORT=TEMPORARY)
    assert "Mean squared error" in result.report()
    assert "matplotlib is not installed" in result.report()


def test_a_saved_model_gives_the_same_map():
    first = run("krige", INPUT=MEUSE, FIELD="zinc", CELL_SIZE=100, OUTPUT_MODEL=TEMPORARY)
    assert json.loads(Path(first["OUTPUT_MODEL"]).read_text())["distance_unit"] == {
        "name": "m",
        "metres": 1,
    }
    assert KrigingModel.load(first["OUTPUT_MODEL"]).variogram == parse_formula(
        first["FITTED_FORMULA"]
    )
    assert_array_equal(krige(FORMULA=None, MODEL=first["OUTPUT_MODEL"]).raster(), first.raster())
    assert "another transform" in refusal(
        "krige", INPUT=MEUSE, FIELD="zinc", MODEL=first["OUTPUT_MODEL"], TRANSFORM=4
    )


def test_a_known_mean_is_in_the_units_of_the_field():
    far = point_layer([(181500, 329000)])
    result = run(
        "krigefeatures",
        INPUT=MEUSE,
        FIELD="zinc",
        TARGETS=far,
        TRANSFORM=2,
        MEAN=470,
        FORMULA="spherical(0.6, 900)",
    )
    assert result.column("estimate") == pytest.approx(470)


def test_a_known_mean_keeps_least_squares_to_shapes_with_a_sill():
    random = np.random.default_rng(2)
    points = random.uniform(0, 1000, (120, 2))
    given = {"INPUT": point_layer(points, z=random.normal(points[:, 0], 30)), "FIELD": "z"}
    given |= {"CELL_SIZE": 100, "FIT_METHOD": 1, "TREND": 1, "TRANSFORM": 1, "ANISOTROPY": 1}
    assert "power" in run("krige", **given)["FITTED_FORMULA"]
    assert "power" not in run("krige", **given, MEAN=500)["FITTED_FORMULA"]


def test_features_keep_their_attributes_and_order():
    targets = make_layer(
        "MultiPoint",
        ["MULTIPOINT(180000 331000)", None, "MULTIPOINT(179500 330500, 181000 333000)"],
        name=["a", "b", "c"],
        Estimate=[1, 2, 3],
    )
    result = run(
        "krigefeatures",
        INPUT=MEUSE,
        FIELD="zinc",
        FORMULA=FORMULA,
        TARGETS=targets,
        REPORT=TEMPORARY,
    )
    assert result.layer().fields().names() == [
        "name",
        "Estimate_1",
        "estimate",
        "variance",
        "lower",
        "upper",
    ]
    assert result.column("name").tolist() == ["a", "b", "c", "c"]
    expected = Kriger(meuse(), parse_formula(FORMULA)).predict(
        [(180000, 331000), (179500, 330500), (181000, 333000)]
    )
    assert_allclose(result.column("estimate"), np.insert(expected.estimate, 1, np.nan))
    assert "without a place, left empty: 1 (feature ids 2)" in result.warnings


def test_polygon_means_agree_with_the_map_and_are_more_precise():
    shared = {
        "INPUT": MEUSE,
        "FIELD": "zinc",
        "TRANSFORM": 2,
        "FORMULA": "nugget(0.05) + spherical(0.59, 897)",
    }
    means = run("krigefeatures", TARGETS=MEUSE_AREA, **shared)
    cells = run("krige", MASK=MEUSE_AREA, **shared)
    assert means.column("estimate")[0] == pytest.approx(np.nanmean(cells.raster()), rel=0.005)
    assert means.column("variance")[0] < np.nanmean(cells.raster("VARIANCE")) / 50
    units = run("krigefeatures", TARGETS=MEUSE_SOIL_MAP, REPORT=TEMPORARY, **shared)
    assert (units.column("lower") < units.column("estimate")).all()
    assert "over polygons" in units.report()


def test_progress_rises_in_small_steps():
    log, steps = Log(), []
    log.progressChanged.connect(steps.append)
    krige(feedback=log, CELL_SIZE=4, NEIGHBOURS=8)
    assert steps[-1] == 100
    assert 0 < np.diff(steps).min() <= np.diff(steps).max() < 30


@pytest.mark.long(3)
@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"FIELD": "landuse"}, "does not hold numbers"),
        ({"FIELD": "zink"}, "has no field 'zink'"),
        ({"FORMULA": "spherical(1 2)"}, "cannot be read"),
        ({"FORMULA": "periodic(1, 2)"}, "transect only"),
        ({"FORMULA": None, "SHAPES": "linear_with_sill"}, "transect only"),
        ({"FORMULA": "linear(1)", "MEAN": 3}, "needs a model with a sill"),
        ({"MODEL": "model.json"}, "Both a model file and a formula"),
        ({"FORMULA": None, "MODEL": "/no/such/model.json"}, "cannot be read"),
        ({"EXTENT": "0,1000,0,1000"}, "does not overlap the samples"),
        ({"EXTENT": "179000,179000,330000,331000"}, "no area"),
        ({"CELL_SIZE": 0.001}, "larger cell size"),
        ({"NEIGHBOURS": 4, "MIN_NEIGHBOURS": 5}, "exceeds the maximum"),
        ({"RADIUS": 1, "MIN_NEIGHBOURS": 5}, "Widen the radius"),
        ({"CONFIDENCE": 100}, "between 1 and 100"),
        ({"CONFIDENCE": 0.95}, "such as 90"),
        ({"MEAN": "470,5"}, "decimal point"),
        ({"NODATA": "NA"}, "not a finite number"),
        ({"TRANSFORM": 2}, "does not belong to ln(zinc)"),
        ({"TARGET_CRS": "EPSG:4978"}, "projected CRS"),
        ({"FORMULA": None, "FIXED": "azimuth=30", "ANISOTROPY": 1}, "anisotropy is set to none"),
        ({"TARGET_CRS": "EPSG:4326"}, "projected CRS"),
        ({"CONTOURS": TEMPORARY, "CONTOUR_INTERVAL": 0.001}, "wider interval"),
        ({"FORMULA": None, "LAG": 0.001}, "lag classes"),
    ],
)
def test_bad_input_is_explained(parameters, words):
    assert words in refusal("krige", INPUT=MEUSE, **{**MAP, **parameters})


def test_a_mask_that_misses_is_explained():
    assert "does not overlap" in refusal(
        "krige", INPUT=MEUSE, MASK=make_layer("Polygon", [box(0, 0, 9, 9)]), **MAP
    )
    tiny = make_layer("Polygon", [box(180001, 331001, 180002, 331002)])
    assert "holds no cell centre" in refusal("krige", INPUT=MEUSE, MASK=tiny, **MAP)

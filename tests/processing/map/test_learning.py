"""Covariates as people have them: stacks of bands, class rasters, a soil map and fields."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal, osr

from support.data import gaussian_field
from support.runs import TEMPORARY, make_layer, point_layer, refusal, run

QUICK = {"TRANSFORM": 1, "TREND": 1, "ANISOTROPY": 1, "SHAPES": "exponential"}
MAP = {"EXTENT": "0,1000,0,1000", "CELL_SIZE": 20}


def square(west, south, side):
    east, north = west + side, south + side
    return f"POLYGON(({west} {south},{east} {south},{east} {north},{west} {north},{west} {south}))"


def write(path, **bands):
    raster = gdal.GetDriverByName("GTiff").Create(str(path), 50, 50, len(bands), gdal.GDT_Float32)
    system = osr.SpatialReference()
    system.ImportFromEPSG(28992)
    raster.SetGeoTransform((0, 20, 0, 1000, 0, -20))
    raster.SetSpatialRef(system)
    for number, (name, values) in enumerate(bands.items(), 1):
        band = raster.GetRasterBand(number)
        band.SetDescription(name)
        band.SetNoDataValue(-9999)
        band.WriteArray(np.nan_to_num(values, nan=-9999))
    raster.FlushCache()
    return str(path)


class Land:
    """Wetness, a rock and a soil unit act on the soil. In the last row no sample lies."""

    def __init__(self, folder, count=150):
        generator = np.random.default_rng(0)
        rows, columns = np.indices((50, 50))
        centres = np.column_stack([20 * columns.ravel() + 10, 990 - 20 * rows.ravel()])
        wetness, noise = generator.normal(size=(2, 50, 50))
        rock, unit = generator.choice([7, 30, 12], (50, 50)), (rows // 5 + 2 * (columns // 5)) % 3
        rest = gaussian_field(centres[::5], "exponential(0.2, 300)", generator).repeat(5)
        self.truth = 10 + 2 * np.abs(wetness) + 2 * (rock == 12) + 1.5 * (unit == 1)
        self.truth += rest.reshape(50, 50) + generator.normal(0, 0.3, (50, 50))
        cells, others = np.split(generator.choice(2450, count + 70, replace=False), [count])
        self.samples, self.others = (
            point_layer(
                centres[each] + 3,
                z=self.truth.ravel()[each],
                wet=wetness.ravel()[each],
                rock=np.char.add("r", rock.ravel()[each].astype(str)),
            )
            for each in (cells, others)
        )
        self.observed = self.truth.ravel()[others]
        wetness[-1, :25], rock[-1, 25:] = np.nan, 99
        corners = [(row, column) for row in range(10) for column in range(10)]
        self.inputs = {
            "INPUT": self.samples,
            "FIELD": "z",
            "COVARIATES": [
                write(
                    folder / "stack.tif", noise=noise, flat=0 * noise, wetness=wetness, again=noise
                )
            ],
            "CLASS_COVARIATES": [write(folder / "rock.tif", rock=rock)],
            "SOIL_MAP": make_layer(
                "Polygon",
                [square(100 * column, 900 - 100 * row, 100) for row, column in corners],
                unit=["ABC"[(row + 2 * column) % 3] for row, column in corners],
            ),
            "UNIT_FIELD": "unit",
        }
        outputs = dict.fromkeys(("REPORT", "OUTPUT_MODEL", "NOVELTY"), TEMPORARY)
        self.mapped = run("krige", **self.inputs, **QUICK, **MAP, **outputs)


@pytest.fixture(scope="module")
def land(provider, tmp_path_factory):
    return Land(tmp_path_factory.mktemp("land"))


def test_every_kind_is_learnt_and_the_errors_are_true(provider, tmp_path):
    # The variances are matched to the held-out errors, which 150 samples fix only within a quarter.
    land = Land(tmp_path, 300)
    errors = (land.mapped.raster() - land.truth)[:-1]
    assert errors.std() < 0.4 * land.truth.std()
    assert 0.75 < np.mean(errors**2 / land.mapped.raster("VARIANCE")[:-1]) < 1.25
    assert land.mapped["MSE"] == pytest.approx(np.mean(errors**2), rel=0.3)


def test_unused_covariates_are_named_and_the_report_shows_what_was_learnt(land):
    for words in ("every sample: flat", "again = noise", "shared by: wetness", "optimistic"):
        assert words in land.mapped.log
    shares = land.mapped.report().split("Share (%)")[1].split()[:8:2]
    assert shares == ["wetness", "rock", "unit", "noise"]
    assert "Kriging without covariates" in land.mapped.report()


def test_a_gap_and_a_class_without_samples_widen_the_error_and_leave_no_hole(land):
    variance, novelty = land.mapped.raster("VARIANCE"), land.mapped.raster("NOVELTY")
    assert np.isfinite(land.mapped.raster()).all()
    assert variance[-1].min() > 2 * np.median(variance)
    assert (novelty[-1, 25:] > 1).all() and np.mean(novelty[:-1] > 1) < 0.1


def test_the_saved_model_gives_the_same_map_and_wants_its_covariates(land):
    model = land.mapped["OUTPUT_MODEL"]
    assert json.loads(Path(model).read_text("utf-8"))["version"] == 3
    again = run("krige", **land.inputs, **MAP, MODEL=model)
    for name in ("ESTIMATE", "VARIANCE"):
        assert_allclose(again.raster(name), land.mapped.raster(name), 1e-6)
    assert "wetness" in refusal("krige", INPUT=land.samples, FIELD="z", MODEL=model)
    assert "linear drift" in refusal("krige", **land.inputs, MODEL=model, COVARIATE_USE=1)


def test_a_polygon_has_the_mean_of_its_cells(land):
    targets = make_layer("Polygon", [square(200, 600, 200)])
    found = run("krigefeatures", **land.inputs, TARGETS=targets, MODEL=land.mapped["OUTPUT_MODEL"])
    assert found.column("estimate")[0] == pytest.approx(
        land.mapped.raster()[10:20, 10:20].mean(), abs=0.05
    )
    assert found.column("lower")[0] < land.truth[10:20, 10:20].mean() < found.column("upper")[0]


def test_fields_serve_at_targets_and_are_refused_for_a_raster(land):
    inputs = {"INPUT": land.samples, "FIELD": "z", "COVARIATE_FIELDS": ["wet", "rock"], **QUICK}
    found = run("krigefeatures", **inputs, TARGETS=land.others, VALIDATION=land.others)
    errors = found.column("estimate") - land.observed
    assert errors.std() < 0.65 * land.truth.std()
    assert found["MSE"] == pytest.approx(np.mean(errors**2))
    assert "cells of a raster" in refusal("krige", **inputs)
    assert "no field 'wet'" in refusal("krigefeatures", **inputs, TARGETS=point_layer([(5, 5)]))
    assert "both mapped" in refusal("krige", **inputs | {"COVARIATE_FIELDS": ["z"]})


def test_a_linear_drift_refuses_classes_and_says_that_it_reads_one_band(land):
    assert "classes of rock, unit" in refusal("krige", **land.inputs, COVARIATE_USE=1)
    stack = {name: land.inputs[name] for name in ("INPUT", "FIELD", "COVARIATES")}
    assert (
        "only the first is used (noise)"
        in run("fitmodel", **stack, **QUICK, COVARIATE_USE=1).warnings
    )


def test_codes_given_as_numbers_are_noticed(land):
    inputs = {"INPUT": land.samples, "FIELD": "z", "COVARIATES": land.inputs["CLASS_COVARIATES"]}
    assert "look like class codes" in run("fitmodel", **inputs, **QUICK, REPORT=TEMPORARY).warnings


def test_folds_learn_anew_and_rank_the_covariates_first(land):
    folds = {"SCHEME": 1, "FOLDS": 3, **land.inputs, **QUICK}
    assert "chosen anew in each fold" in run("crossvalidate", **folds).log
    ranking = run("compare", **folds)
    assert ranking.column("title")[0] == "Kriging with covariates"
    assert ranking.column("rmse")[0] < 0.6 * ranking.column("rmse")[1]


@pytest.mark.long
def test_realizations_scatter_about_the_learnt_map_as_its_variance_says(land):
    found = run(
        "simulate",
        **land.inputs,
        **MAP,
        MODEL=land.mapped["OUTPUT_MODEL"],
        REPORT=TEMPORARY,
        ESTIMATE=TEMPORARY,
        VARIANCE=TEMPORARY,
    )
    variance = land.mapped.raster("VARIANCE")
    assert np.mean((found.raster() - land.mapped.raster()) ** 2 / variance) < 0.02
    assert np.mean(found.raster("VARIANCE") / variance) == pytest.approx(1, abs=0.07)
    assert np.mean(found.raster("VARIANCE")[-1] / variance[-1]) == pytest.approx(1, abs=0.2)

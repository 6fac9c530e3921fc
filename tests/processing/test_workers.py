"""A run in the background leaves QGIS sound, also once its worker thread has ended.

QGIS caches each CRS for good, so every test here has a part of the Earth to itself.
"""

import threading

import pytest
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProject,
)

from soilkrige.processing_provider.algorithms import ALGORITHMS
from support.runs import TEMPORARY, point_layer, run
from support.tasks import LateNotices, end_workers, in_degrees, run_as_task, start
from support.typical import FORMULA, SIDE, typical_runs, write_sheet

NAMES = [each.identifier for each in ALGORITHMS]
SOUTH = -40.0


def middle_of(zone):
    return 6.0 * zone - 183


def assert_in_place(result, west, side=SIDE):
    for box in (*result.boxes, *map(in_degrees, result.layers)):
        centre = box.center().x(), box.center().y()
        assert centre == pytest.approx((west + side / 2, SOUTH + side / 2), abs=side / 2)
    # GDAL does not share QGIS's cache.
    for layer in result.layers:
        if layer.providerType() == "gdal":
            dataset = gdal.Open(layer.source())
            assert dataset.GetSpatialRef().IsProjected()
            assert dataset.GetGeoTransform()[1] > 1


def assert_qgis_reprojects(west, crs):
    import processing

    place = point_layer([(west, SOUTH)], "EPSG:4326")
    given = {"INPUT": place, "TARGET_CRS": crs, "OUTPUT": TEMPORARY}
    moved = processing.run("native:reprojectlayer", given)["OUTPUT"]
    assert moved.extent().xMinimum() == pytest.approx(500_000)


@pytest.mark.long(5)
@pytest.mark.parametrize("name", NAMES)
def test_every_algorithm_runs_as_a_task_and_again_after_its_worker_ended(provider, tmp_path, name):
    zone = NAMES.index(name) + 1
    west = middle_of(zone)
    parameters = typical_runs(tmp_path, west, SOUTH)[name]
    with LateNotices() as notices:
        first = run_as_task(provider.algorithm(name), parameters)
    assert notices.count == 0
    # The pages had their chance to harm QGIS's caches; the second run shows whether they did.
    second = run_as_task(provider.algorithm(name), {**parameters, "REPORT": None, "PDF": None})
    for result in (first, second):
        assert_in_place(result, west)
    assert [each.extent() for each in first.layers] == [each.extent() for each in second.layers]
    assert_qgis_reprojects(west, f"EPSG:{32700 + zone}")


@pytest.mark.long(3)
@pytest.mark.parametrize("output", [TEMPORARY, "points.gpkg", "points.shp", "points.kml"])
def test_a_projection_of_our_own_survives_in_every_kind_of_output(provider, tmp_path, output):
    west, side = 20.0 + len(output) + output.count("k") / 2, 12.0
    parameters = {
        "INPUT": write_sheet(tmp_path / "wide.csv", west, SOUTH, side),
        "FIELD": "clay",
        "FORMULA": "nugget(1) + spherical(9, 400000)",
        "OUTPUT": output if output == TEMPORARY else str(tmp_path / output),
        "REPORT": None,
    }
    for _ in range(2):
        result = run_as_task(provider.algorithm("crossvalidate"), parameters)
        assert "+proj=aeqd" in result.log
        assert len(result.boxes) == 1
        assert_in_place(result, west, side)
        QgsProject.instance().clear()


def test_a_model_in_the_background_leaves_the_crs_that_it_names_sound(tmp_path):
    """On QGIS 3.22 even a step's inputs are opened on the worker."""
    zone, source = 50, QgsProcessingModelChildParameterSource
    west, model = middle_of(zone), QgsProcessingModelAlgorithm("one step", "tests")
    child = QgsProcessingModelChildAlgorithm("soilkrige:krige")
    child.setChildId("krige")
    given = {
        "INPUT": write_sheet(tmp_path / "sites.csv", west, SOUTH),
        "FIELD": "clay",
        "FORMULA": FORMULA,
        "CELL_SIZE": 100,
        "TARGET_CRS": f"EPSG:{32700 + zone}",
    }
    for key, value in given.items():
        child.addParameterSources(key, [source.fromStaticValue(value)])
    output = QgsProcessingModelOutput("map")
    output.setChildId("krige")
    output.setChildOutputName("ESTIMATE")
    child.setModelOutputs({"map": output})
    model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    for _ in range(2):
        result = run_as_task(model, {})
        assert len(result.boxes) == 1
        assert_in_place(result, west)
    assert_qgis_reprojects(west, given["TARGET_CRS"])


def test_no_run_waits_for_a_main_thread_that_waits_for_it(provider, tmp_path):
    parameters = typical_runs(tmp_path, middle_of(51), SOUTH)["krige"]
    found = {}
    script = threading.Thread(
        target=lambda: found.update(run("krige", **parameters, ESTIMATE=tmp_path / "a.tif")),
        daemon=True,
    )
    script.start()
    script.join(120)
    assert found["SAMPLE_COUNT"] == 49

    parameters = typical_runs(tmp_path, middle_of(52), SOUTH)["krige"]
    target = tmp_path / "b.tif"
    task, _context, _log = start(
        provider.algorithm("krige"), {**parameters, "ESTIMATE": str(target)}
    )
    QgsApplication.taskManager().addTask(task)
    end_workers()
    assert target.exists()
    while QgsApplication.taskManager().countActiveTasks():
        QgsApplication.processEvents()

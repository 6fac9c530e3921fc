"""In the real window: a sheet in degrees goes to its maps, and QGIS stays sound."""

import threading
from pathlib import Path

import numpy as np
from osgeo import gdal, osr
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QTextEdit
from qgis.utils import iface

from support.gestures import click, wait_until
from support.runs import TEMPORARY, point_layer
from support.typical import SIDE, write_sheet

# QGIS caches each CRS for good, so no other part of the tour may come to this zone.
WEST, SOUTH, UTM = 147.5, -35.0, 32755


def map_three_times(folder, idle):
    """`idle` must leave time for the worker of a run to end."""
    from soilkrige.processing_provider.framework.events import events

    sheet = QgsVectorLayer(write_sheet(folder / "degrees.csv", WEST, SOUTH), "Sheet in degrees")
    QgsProject.instance().addMapLayer(sheet)
    workers, maps = [], []

    def note_the_worker(*_):
        workers.append(Path(f"/proc/self/task/{threading.get_native_id()}"))

    events.verdict_given.connect(note_the_worker, Qt.ConnectionType.DirectConnection)
    for number in range(3):
        maps.append([checked_values(each.source()) for each in map_from_the_dialog(sheet)])
        iface.mapCanvas().refresh()
        wait_until(lambda: not QgsApplication.taskManager().countActiveTasks())
        iface.mapCanvas().waitWhileRendering()
        idle()
        wait_until(lambda worker=workers[number]: not worker.exists(), 5)
    events.verdict_given.disconnect(note_the_worker)
    for later in maps[1:]:
        np.testing.assert_array_equal(later, maps[0])
    assert_qgis_reprojects()


def map_from_the_dialog(sheet):
    """The estimate and the variance."""
    from soilkrige.ui.dialogs import open_dialog

    project = QgsProject.instance()
    before = set(project.mapLayers())
    dialog, outcome = open_dialog("krige", {"INPUT": sheet.id(), "FIELD": "clay"}), []
    dialog.algorithmFinished.connect(lambda successful, _: outcome.append(successful))
    click(dialog.runButton())
    wait_until(lambda: outcome)
    assert outcome == [True], dialog.findChild(QTextEdit, "txtLog").toPlainText()
    dialog.close()
    new = {layer.name(): layer for key, layer in project.mapLayers().items() if key not in before}
    return new["clay estimate"], new["clay variance"]


def in_metres(longitude, latitude):
    """By GDAL, which does not share QGIS's cache."""
    earth, zone = (osr.SpatialReference(osr.GetUserInputAsWKT(f"EPSG:{e}")) for e in (4326, UTM))
    return osr.CoordinateTransformation(earth, zone).TransformPoint(latitude, longitude)[:2]


def checked_values(path):
    dataset = gdal.Open(path)
    assert dataset.GetSpatialRef().GetAuthorityCode(None) == str(UTM)
    left, size, _, top, _, _ = dataset.GetGeoTransform()
    width, height = size * dataset.RasterXSize, size * dataset.RasterYSize
    # The survey is about a kilometre across.
    assert 1 < size < 50 and 700 < width < 1500 and 700 < height < 1500
    middle = in_metres(WEST + SIDE / 2, SOUTH + SIDE / 2)
    np.testing.assert_allclose((left + width / 2, top - height / 2), middle, rtol=0, atol=50)
    values = dataset.ReadAsArray()
    assert 0 < np.median(values) < 30
    return values


def assert_qgis_reprojects():
    import processing

    place = point_layer([(WEST, SOUTH)], "EPSG:4326")
    for code, expected in ((UTM, in_metres(WEST, SOUTH)), (4326, (WEST, SOUTH))):
        given = {"INPUT": place, "TARGET_CRS": f"EPSG:{code}", "OUTPUT": TEMPORARY}
        place = processing.run("native:reprojectlayer", given)["OUTPUT"]
        point = next(place.getFeatures()).geometry().asPoint()
        np.testing.assert_allclose((point.x(), point.y()), expected, rtol=1e-9)

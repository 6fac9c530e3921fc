"""Processing's own dialogs list a sheet's real columns."""

import sys

import pytest
import qgis.utils
from qgis.core import Qgis, QgsProject, QgsVectorLayer
from qgis.PyQt.QtWidgets import QApplication, QComboBox

from support.data import DATA
from support.harvests import harvest
from support.runs import point_layer, run


@pytest.fixture
def dialog(provider, qgis_iface, monkeypatch):
    import processing

    for name, module in list(sys.modules.items()):
        if name.startswith("processing") and hasattr(module, "iface"):
            monkeypatch.setattr(module, "iface", qgis_iface)
    for name in ("browserModel", "activeLayer"):
        monkeypatch.setattr(qgis_iface, name, lambda: None, raising=False)
    made = processing.createAlgorithmDialog("soilkrige:crossvalidate")
    yield made
    made.close()
    QgsProject.instance().clear()


def listed(dialog, name):
    widget = dialog.mainWidget().wrappers[name].wrappedWidget()
    box = widget if isinstance(widget, QComboBox) else widget.findChild(QComboBox)
    return [box.itemText(at) for at in range(box.count()) if box.itemText(at)]


@pytest.mark.skipif(Qgis.QGIS_VERSION_INT >= 40200, reason="It has its own widgets only.")
def test_the_columns_under_a_title_are_listed_and_can_be_filtered(dialog, tmp_path):
    sheet = QgsVectorLayer(str(DATA / "sheets" / "two_depths.xlsx"))
    points = point_layer([(0, 0)], zinc=[1.0])
    QgsProject.instance().addMapLayers([sheet, points])
    (tmp_path / "a.txt").write_text("Report\n\nx\ty\tK\n1\t2\t3\n", "utf-16")
    real = ["Sample", "Easting", "Northing", "Depth (cm)", "pH", "P (mg/l)"]
    sources = {points.id(): ["zinc"], str(tmp_path / "a.txt"): ["x", "y", "K"], sheet.id(): real}
    for source, names in sources.items():
        dialog.setParameters({"INPUT": source})
        assert listed(dialog, "FIELD") == listed(dialog, "FILTER") == names
    chosen = {"FIELD": "pH", "FILTER": "\"Depth (cm)\" = '0-15'", "FORMULA": "linear(1)"}
    dialog.setParameters({"INPUT": sheet.id(), **chosen})
    result = run("crossvalidate", **{**dialog.createProcessingParameters(), "REPORT": None})
    assert "Left out by the filter: 30" in result.log
    assert "mixed" not in result.log


@pytest.mark.skipif(Qgis.QGIS_VERSION_INT >= 40200, reason="It has its own widgets only.")
def test_a_failure_leaves_the_list_to_qgis(dialog, monkeypatch):
    monkeypatch.setattr("soilkrige.processing_provider.reading.sheets._fields", lambda *_: 1 / 0)
    sheet = QgsProject.instance().addMapLayer(QgsVectorLayer(str(DATA / "sheets/two_depths.xlsx")))
    dialog.setParameters({"INPUT": sheet.id()})
    assert listed(dialog, "FIELD") == sheet.fields().names()


@pytest.mark.skipif(Qgis.QGIS_VERSION_INT >= 40200, reason="It has its own widgets only.")
def test_krige_starts_with_the_cleaned_layer_and_its_field(dialog, qgis_iface, monkeypatch):
    import processing

    readings, active = harvest(0, passes=2, faulty=False)[0], []
    raw = point_layer(readings.points, a=readings.values, crop=readings.values)
    QgsProject.instance().addMapLayer(raw)
    monkeypatch.setattr(qgis.utils, "iface", qgis_iface)
    monkeypatch.setattr(qgis_iface, "setActiveLayer", active.append)
    monkeypatch.setattr(qgis_iface, "activeLayer", lambda: active[-1] if active else None)
    # The stand-in for the window has no layer panel.
    monkeypatch.setattr("processing.gui.Postprocessing.iface", None, raising=False)
    outputs = dict.fromkeys(("OUTPUT", "REMOVED"), "TEMPORARY_OUTPUT")
    given = {"INPUT": raw, "FIELD": "crop", "OUTLIERS": False, **outputs}
    cleaned = processing.runAndLoadResults("soilkrige:clean", given)["OUTPUT"]
    QApplication.processEvents()
    krige = processing.createAlgorithmDialog("soilkrige:krige")
    offered = {
        name: krige.mainWidget().wrappers[name].parameterValue()
        for name in given
        if name in ("INPUT", "FIELD")
    }
    krige.close()
    assert offered == {"INPUT": cleaned, "FIELD": "crop"}

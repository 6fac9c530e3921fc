"""The workbench's delineations tab, driven by Qt events."""

import pytest
from qgis.core import QgsFeatureRequest, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

from soilkrige.core.methods.soilmap.delineation import TYPES
from support.data import MEUSE, MEUSE_SOIL_MAP
from support.gestures import click, pick, settle, type_into
from support.runs import run


def override_the_first(workbench):
    tab = workbench.delineations_tab
    workbench.tabs.setCurrentWidget(tab)
    click(tab.classify)
    settle(workbench)
    found = tab.chosen
    tab.kind.setCurrentIndex(len(TYPES))
    pick(tab.kind, list(TYPES).index("inaccurate"))
    type_into(tab.d_a, "-123")
    return tab, found


@pytest.mark.long
def test_a_delineation_is_shown_overridden_and_handed_on(workbench, monkeypatch):
    tab, launched = workbench.delineations_tab, {}
    monkeypatch.setattr(tab, "_launch", lambda algorithm, parameters: launched.update(parameters))
    workbench.tabs.setCurrentWidget(tab)
    click(tab.classify)
    settle(workbench)
    expected = run(
        "delineations", INPUT=MEUSE, FIELD="zinc", SOIL_MAP=MEUSE_SOIL_MAP, UNIT_FIELD="unit"
    )
    assert [each.type for each in tab.result.delineations] == expected.column("type").tolist()
    QTest.keyClick(tab.boundaries, Qt.Key.Key_Down)
    pick(tab.kind, list(TYPES).index("inaccurate"))
    type_into(tab.d_a, "-900")
    type_into(tab.d_b, "80")
    type_into(tab.d_a, "100")
    assert (tab.chosen.type, tab.chosen.ramp.d_a, tab.chosen.ramp.d_b) == ("inaccurate", -900, 80)
    assert [band.numberOfVertices() > 2 for band in tab.bands] == [True, True]
    click(tab.krige)
    edited = QgsProject.instance().mapLayer(launched["DELINEATIONS"]).getFeature(2)
    assert (edited["type"], edited["d_a"], edited["d_b"]) == ("inaccurate", -900, 80)
    QgsProject.instance().removeMapLayer(tab.soil_maps.currentLayer())
    assert (tab.result, tab.bands) == (None, [])


@pytest.mark.long
def test_overrides_outlive_an_edit_of_the_soil_map_until_they_are_withdrawn(workbench):
    tab = workbench.delineations_tab
    soil_map = tab.soil_maps.currentLayer().materialize(QgsFeatureRequest())
    tab.soil_maps.setLayer(QgsProject.instance().addMapLayer(soil_map))
    tab.units.setField("unit")
    _, found = override_the_first(workbench)
    soil_map.startEditing()
    soil_map.changeAttributeValue(1, soil_map.fields().indexOf("soil"), 9)
    assert tab.result is None
    assert "Classify again" in tab.reason.text()
    click(tab.classify)
    settle(workbench)
    assert (tab.chosen.type, tab.chosen.ramp.d_a) == ("inaccurate", -123)
    QTest.keyClick(tab.kind, Qt.Key.Key_End)
    assert (tab.chosen.type, tab.chosen.reason) == (found.type, found.reason)
    soil_map.rollBack()


@pytest.mark.long
def test_the_dialog_and_the_script_get_the_overrides_and_the_options(workbench, monkeypatch):
    tab, launched = override_the_first(workbench)[0], {}
    monkeypatch.setattr(tab, "_launch", lambda algorithm, parameters: launched.update(parameters))
    pick(workbench.variogram_tab.trend, 2)
    pick(workbench.variogram_tab.estimator, 1)
    settle(workbench)
    click(tab.krige)
    click(tab.krige)
    assert launched["ESTIMATOR"] == 1 and "TREND" not in launched
    assert len(QgsProject.instance().mapLayersByName("zinc delineations")) == 1
    click(tab.copy)
    names = {}
    exec(QApplication.clipboard().text(), names)  # noqa: S102
    assert names["lines"].getFeature(1)["d_a"] == -123
    launched["DELINEATIONS"] = QgsProject.instance().mapLayer(launched["DELINEATIONS"])
    direct = run(
        "krigesoilmap", INPUT=MEUSE, FIELD="zinc", **{**launched, "SOIL_MAP": MEUSE_SOIL_MAP}
    )
    assert names["maps"]["MSE"] == pytest.approx(direct["MSE"])

"""The workbench on a selection, with codes, offsets and covariates, and in depth."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from qgis.core import QgsPointXY, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtWidgets import QApplication

from support.data import DATA, MEUSE, MEUSE_SOIL_MAP, ROOT
from support.gestures import choose, click, drag, pick, settle, tick, type_into
from support.meuse_variants import POINTS, ZINC
from support.runs import point_layer, run

DISTANCE = str(ROOT / "examples" / "meuse_distance.tif")
PROFILES = str(ROOT / "examples" / "simulated_profiles.gpkg")


def tick_entry(workbench, *path):
    menu = workbench.bar.menu
    menu.aboutToShow.emit()
    for title in path:
        (action,) = (each for each in menu.actions() if each.text() == title)
        menu = action.menu()
    action.trigger()


def handed_on(workbench, monkeypatch, button=None):
    """What the dialog is filled in with."""
    given = {}
    monkeypatch.setattr(
        "soilkrige.ui.workbench.open_dialog", lambda _, filled: given.update(filled)
    )
    click(button or workbench.variogram_tab.krige)
    return given


def assert_krige_and_the_script_agree(workbench, monkeypatch):
    shown, names = workbench.state.evaluation.validation.msdr, {}
    given = handed_on(workbench, monkeypatch)
    assert run("krige", **given, CELL_SIZE=200, REPORT=None)["MSDR"] == pytest.approx(shown)
    click(workbench.variogram_tab.copy)
    script = QApplication.clipboard().text()
    # The test's own shortcuts: no reports, no second fit and a coarse map.
    script = script.replace("'REPORT': 'TEMPORARY_OUTPUT'", "'REPORT': None, 'CELL_SIZE': 200")
    script = "\n\n".join(each for each in script.split("\n\n") if not each.startswith("fit ="))
    exec(script, names)  # noqa: S102
    assert names["maps"]["MSDR"] == pytest.approx(shown)


def test_a_sheet_under_a_title(empty_workbench, monkeypatch):
    dock, layer = empty_workbench, QgsVectorLayer(str(DATA / "sheets" / "two_depths.xlsx"))
    assert layer.setSubsetString("\"Field4\" = '0-15'")
    choose(dock, layer, "pH")
    settle(dock)
    assert dock.fields.fields().names()[3:] == ["Depth (cm)", "pH", "P (mg/l)"]
    assert len(dock.state.survey.samples) == 30
    assert dock.state.survey.samples.values.mean() == pytest.approx(6.03, abs=0.01)
    assert_krige_and_the_script_agree(dock, monkeypatch)
    QgsProject.instance().removeMapLayer(layer)
    assert (dock.state.layer, dock.fields.layer()) == (None, None)


def test_a_selection_a_code_and_an_offset(empty_workbench, monkeypatch):
    dock, values = empty_workbench, np.r_[[-1.0] * 5, ZINC[5:]]
    state, layer = dock.state, point_layer(POINTS, zinc=values)
    choose(dock, layer, "zinc")
    tick(dock.bar.selected)
    settle(dock)
    assert state.survey is None and "Selected features only" in dock.status.label.text()
    type_into(dock.bar.nodata, "-1")
    pick(dock.variogram_tab.transform, 2)
    type_into(dock.variogram_tab.offset, "50")
    layer.selectByIds(list(range(1, 71)))
    settle(dock)
    assert_allclose(np.sort(state.description.scores.values), np.sort(np.log(ZINC[5:70] + 50)))
    drag(dock.variogram_tab.plots.histogram, (5.5, 1), (6, 3))
    assert layer.selectedFeatureCount() == 70 and "Untick" in dock.status.label.text()
    assert_krige_and_the_script_agree(dock, monkeypatch)


@pytest.mark.long
@pytest.mark.parametrize("linear", [False, True])
def test_covariates_act_as_in_the_algorithms(empty_workbench, monkeypatch, tmp_path, linear):
    workbench, raster = empty_workbench, QgsRasterLayer(DISTANCE, "distance")
    state, tab, points = workbench.state, workbench.variogram_tab, POINTS[::3]
    distances = [raster.dataProvider().sample(QgsPointXY(*each), 1)[0] for each in points]
    values = 20 * np.array(distances) + np.random.default_rng(1).normal(0, 0.3, len(points))
    pick(tab.transform, 1)
    choose(workbench, point_layer(points, z=values), "z")
    settle(workbench)
    before = state.evaluation.validation.mse, state.description.experimental.semivariance.mean()
    QgsProject.instance().addMapLayer(raster)
    tick_entry(workbench, "distance")
    if linear:
        tick_entry(workbench, "Linear drift on each first band")
    settle(workbench)
    assert state.model.covariates == ("distance",) and bool(state.model.learning) != linear
    assert state.evaluation.validation.mse < before[0]
    assert state.description.experimental.semivariance.mean() < 0.7 * before[1]
    assert tab.editor.refit.isEnabled() == tab.trend.isEnabled() == linear
    type_into(tab.editor.nugget.edit, "0.08")
    settle(workbench)
    assert_krige_and_the_script_agree(workbench, monkeypatch)
    tab.save_model(str(tmp_path / "model.json"))
    QgsProject.instance().removeMapLayer(raster)
    settle(workbench)
    assert state.evaluation.validation.mse == pytest.approx(before[0])
    tab.load_model(str(tmp_path / "model.json"))
    assert "needs the covariates distance" in workbench.status.label.text()


@pytest.mark.long
def test_a_soil_map_is_a_covariate(empty_workbench):
    workbench = empty_workbench
    QgsProject.instance().addMapLayer(QgsVectorLayer(MEUSE_SOIL_MAP, "soils"))
    tick_entry(workbench, "Soil map", "soils", "unit")
    choose(workbench, point_layer(POINTS[::4], zinc=ZINC[::4]), "zinc")
    settle(workbench)
    assert workbench.state.survey.samples.table.names == ("unit",)
    assert workbench.state.evaluation is not None


@pytest.mark.long
def test_any_interval_shows_the_values_of_harmonise(empty_workbench, monkeypatch):
    dock, state, layer = (
        empty_workbench,
        empty_workbench.state,
        QgsVectorLayer(PROFILES, "profiles"),
    )
    choose(dock, layer, "carbon")
    settle(dock)
    assert dock.bar.depths.isVisible() and state.variable == "carbon 0–30 cm"
    type_into(dock.bar.upper, "42")
    settle(dock)
    assert "each bottom below its top" in dock.status.label.text()
    type_into(dock.bar.lower, "77")
    settle(dock)
    fields = {"FIELD": "carbon", "TOP_FIELD": "top", "BOTTOM_FIELD": "bottom"}
    table = run("harmonise", INPUT=PROFILES, **fields, DEPTHS="42 77")
    reached = table.column("bottom") - table.column("top") >= 17.5
    assert 30 < reached.sum() < 137
    assert_allclose(np.sort(state.survey.samples.values), np.sort(table.column("value")[reached]))
    state.select(state.survey.samples.ids)
    assert all(each["top"] < 77 and each["bottom"] > 42 for each in layer.selectedFeatures())
    assert_krige_and_the_script_agree(dock, monkeypatch)
    assert fields.items() <= handed_on(dock, monkeypatch, dock.bar.in_depth).items()
    choose(dock, QgsVectorLayer(MEUSE, "flat"), "")
    assert not dock.bar.depths.isVisible() and not state.subject.top

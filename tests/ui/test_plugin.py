"""The toolbox outlives any failure of the menus, which also work with QGIS 4.2's dialogs."""

import sys
from unittest.mock import Mock

import pytest
import qgis.gui
import qgis.processing
from qgis.core import QgsApplication
from qgis.gui import QgsMapCanvas, QgsMessageBar
from qgis.PyQt.QtCore import QEvent, QTimer
from qgis.PyQt.QtWidgets import QApplication, QDialog, QMainWindow, QVBoxLayout, QWidget

import soilkrige
from soilkrige.processing_provider.framework.events import events
from support.gestures import wait_until


def toolbox():
    return QgsApplication.processingRegistry().providerById("soilkrige")


def said(iface):
    return [each.text() for each in iface.messageBar().items()]


@pytest.fixture
def iface(qgis_processing):
    window, bar = QMainWindow(), QgsMessageBar()
    canvas = QgsMapCanvas(window)
    yield Mock(mainWindow=lambda: window, messageBar=lambda: bar, mapCanvas=lambda: canvas)
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def plugin(iface, provider, monkeypatch):
    """Not yet started. It has a registry of its own, since the other tests share the real one."""
    providers = {}
    registry = Mock(
        providerById=providers.get,
        addProvider=lambda new: providers.update({new.id(): new}),
        removeProvider=providers.pop,
    )
    real = QgsApplication.processingRegistry()
    registry.createAlgorithmById = real.createAlgorithmById
    monkeypatch.setattr(QgsApplication, "processingRegistry", lambda: registry)
    monkeypatch.setattr("soilkrige.processing_provider.provider._registered", [])
    return soilkrige.classFactory(iface)


def assert_nothing_is_left(iface):
    assert iface.removePluginMenu.call_count == iface.addPluginToMenu.call_count
    assert iface.removeToolBarIcon.call_count == iface.addToolBarIcon.call_count
    assert not events.receivers(events.verdict_given)


@pytest.mark.parametrize("module", ["menus", "dialogs", "verdict_bar", "legend_keeper"])
def test_the_toolbox_stays_if_the_menus_cannot_be_imported(plugin, iface, monkeypatch, module):
    monkeypatch.delitem(sys.modules, "soilkrige.ui.menus", raising=False)
    monkeypatch.setitem(sys.modules, f"soilkrige.ui.{module}", None)
    plugin.initGui()
    assert toolbox()
    (message,) = said(iface)
    assert "toolbox works" in message and f"soilkrige.ui.{module}" in message
    assert_nothing_is_left(iface)
    plugin.unload()
    assert toolbox() is None


def test_the_toolbox_comes_first_and_half_built_menus_are_taken_away(plugin, iface):
    def fail(_):
        raise AttributeError(f"no <toolbar>, after {toolbox().name()}")

    iface.addToolBarIcon = fail
    plugin.initGui()
    assert toolbox()
    assert said(iface)[0].endswith("AttributeError: no &lt;toolbar&gt;, after SoilKrige")
    assert iface.removePluginMenu.call_count == iface.addPluginToMenu.call_count > 0
    assert not events.receivers(events.verdict_given)


def test_a_workbench_that_cannot_be_built_says_so_and_leaves_the_rest(plugin, iface, monkeypatch):
    monkeypatch.setattr("soilkrige.ui.workbench.SubjectBar", Mock(side_effect=TypeError("renamed")))
    plugin.initGui()
    plugin.menus.show_action.trigger()
    assert said(iface) == ["“Variogram workbench” failed. TypeError: renamed"]
    assert toolbox() and not iface.removePluginMenu.called
    plugin.unload()
    assert len(said(iface)) == 1
    assert_nothing_is_left(iface)


def test_a_failure_on_unloading_stops_no_other_step(plugin, iface):
    plugin.initGui()
    plugin.menus.show_action.trigger()
    iface.removeDockWidget.side_effect = RuntimeError("deleted")
    plugin.unload()
    assert toolbox() is None
    assert said(iface)[0].endswith("RuntimeError: deleted")
    assert_nothing_is_left(iface)


def test_without_a_window_the_toolbox_comes_and_goes_without_ui(plugin, monkeypatch):
    monkeypatch.setitem(sys.modules, "soilkrige.ui.dialogs", None)
    plugin = soilkrige.classFactory(None)
    plugin.initProcessing()
    assert toolbox()
    plugin.unload()
    assert toolbox() is None


class AlgorithmWidget(QWidget):
    """As in QGIS 4.2: no dialog, but a widget inside one, which only `exec` and `reject` reach."""

    def __init__(self, name, parameters=None):
        super().__init__()
        self._algorithm = QgsApplication.processingRegistry().createAlgorithmById(name)
        self.parameters, self.holder, self.waiting = parameters, QDialog(), False
        QVBoxLayout(self.holder).addWidget(self)

    def algorithm(self):
        return self._algorithm

    def exec(self):
        self.waiting = True
        self.holder.show()
        self.holder.exec()
        self.waiting = False

    def reject(self):
        self.holder.reject()


@pytest.fixture
def qgis_4_2(monkeypatch):
    monkeypatch.delattr(qgis.gui, "QgsProcessingAlgorithmDialogBase", raising=False)
    monkeypatch.setattr(qgis.gui, "QgsProcessingAlgorithmWidgetBase", AlgorithmWidget, False)
    monkeypatch.setattr(qgis.processing, "createAlgorithmDialog", AlgorithmWidget)
    for module in ("menus", "dialogs"):
        monkeypatch.delitem(sys.modules, f"soilkrige.ui.{module}", raising=False)


def test_on_qgis_4_2_the_menu_opens_the_dialog_and_unloading_closes_ours(qgis_4_2, plugin, iface):
    plugin.initGui()
    from_toolbox, foreign = AlgorithmWidget("soilkrige:krige"), AlgorithmWidget("gdal:slope")
    from_toolbox.holder.show()
    foreign.holder.show()
    plugin.menus.map_action.trigger()
    dialog, seen = plugin.menus.dialog, []

    def unload_meanwhile():
        seen.append((dialog.waiting, dialog.isVisible()))
        plugin.unload()
        seen.append([each.holder.isVisible() for each in (dialog, from_toolbox, foreign)])
        # Or a failure would wait for ever.
        dialog.reject()

    QTimer.singleShot(0, unload_meanwhile)
    wait_until(lambda: seen)
    foreign.reject()
    assert dialog.algorithm().name() == "krigemany"
    assert seen == [(True, True), [False, False, True]]
    assert not said(iface)


def test_on_qgis_4_2_the_workbench_opens_a_filled_dialog(qgis_4_2, workbench):
    workbench.launch("krige", {"CELL_SIZE": 50})
    dialog, seen = workbench.dialog, []
    QTimer.singleShot(0, lambda: (seen.append(dialog.isVisible()), dialog.reject()))
    wait_until(lambda: seen)
    assert seen == [True]
    assert (dialog.parameters["FIELD"], dialog.parameters["CELL_SIZE"]) == ("zinc", 50)

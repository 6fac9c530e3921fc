"""Runs inside the QGIS desktop, as `qgis --code`: a newcomer's first minutes, with screenshots.

It writes outcome.txt, with "ok on <version>" or a traceback, to the folder SOILKRIGE_TOUR.
"""

import faulthandler
import html
import os
import sys
import traceback
from pathlib import Path
from unittest.mock import patch

import qgis.utils
from qgis.core import (
    Qgis,
    QgsApplication,
    QgsLayoutExporter,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QThreadPool, QTimer
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QAction,
    QApplication,
    QDialogButtonBox,
    QDockWidget,
    QFileDialog,
    QLabel,
    QLineEdit,
    QPushButton,
)

from support.degrees import map_three_times
from support.gestures import LEFT, PLAIN, choose, click, settle, tick, wait_until
from support.tasks import end_workers

FOLDER, PAUSE = Path(os.environ["SOILKRIGE_TOUR"]), int(os.environ["SOILKRIGE_PAUSE"])
iface = qgis.utils.iface
window, canvas = iface.mainWindow(), iface.mapCanvas()


def screenshot(name, widget=window, keep_messages=False):
    if not keep_messages:
        iface.messageBar().clearWidgets()
    QTest.qWait(300)
    canvas.waitWhileRendering()
    QTest.qWait(100)
    assert widget.grab().save(str(FOLDER / f"{name}.png"))


def start_plugin():
    assert qgis.utils.loadPlugin("soilkrige")
    assert qgis.utils.startPlugin("soilkrige")
    return qgis.utils.plugins["soilkrige"].menus


def layer_names():
    return {layer.name() for layer in QgsProject.instance().mapLayers().values()}


def verdict_message():
    """On a desktop without notifications, QGIS's "Task complete" covers it for some seconds."""
    bar = iface.messageBar()
    wait_until(lambda: bar.currentItem() and bar.currentItem().findChildren(QPushButton), 60)
    return bar.currentItem()


def verdict_in_the_message_bar():
    item, opened = verdict_message(), []
    label = next(each for each in item.findChildren(QLabel) if each.text())
    title, headline = html.unescape(label.text()).split(":</b> ")
    assert title.endswith("zinc")
    button, _ = item.findChildren(QPushButton)
    with patch.object(QDesktopServices, "openUrl", opened.append):
        click(button)
    assert headline in html.unescape(Path(opened[0].toLocalFile()).read_text("utf-8"))
    screenshot("verdict", keep_messages=True)
    assert label.visibleRegion().boundingRect().height() >= label.heightForWidth(label.width())


def sheet_to_paper(menus):
    """With the mouse alone, and counting the clicks."""
    clicks = []

    def press(widget, place=None):
        assert widget.isVisible() and widget.isEnabled()
        clicks.append(widget)
        QTest.mouseClick(widget, LEFT, PLAIN, place or widget.rect().center())
        QTest.qWait(100)

    def through_menus(bar, *actions):
        for action in actions:
            press(bar, bar.actionGeometry(action).center())
            bar = action.menu()

    menus.farm_action.trigger()
    plugins = iface.pluginMenu()
    (ours,) = (each for each in plugins.actions() if each.text() == "&SoilKrige")
    through_menus(window.menuBar(), plugins.menuAction(), ours, menus.map_action)
    screenshot("all_maps_dialog", menus.dialog)
    assert menus.dialog.mainWidget().wrappers["INPUT"].parameterValue()
    press(menus.dialog.runButton())
    wait_until(
        lambda: QgsProject.instance().count() > 6 and menus.dialog.runButton().isEnabled(), 300
    )
    assert len(clicks) == 4
    press(menus.dialog.buttonBox().button(QDialogButtonBox.StandardButton.Close))
    verdict_message()
    screenshot("all_maps", keep_messages=True)
    assert canvas.layers() and all(canvas.extent().intersects(e.extent()) for e in canvas.layers())
    assert_no_legend_is_grey()
    outside = [each.name() for each in QgsProject.instance().layerTreeRoot().children()]
    assert "Means of the parcels" in outside
    press(verdict_message().findChildren(QPushButton)[-1])
    (designer,) = iface.openLayoutDesigners()
    designer.window().setGeometry(0, 0, 1366, 740)
    designer.view().zoomFull()
    QTest.qWait(3000)
    screenshot("designer", designer.window())
    assert designer.layout().pageCollection().pageCount() == 6
    QgsLayoutExporter(designer.layout()).renderPageToImage(0, dpi=90).save(str(FOLDER / "page.png"))

    def answer():
        """Keep the name that is offered, and the options."""
        question = QApplication.activeModalWidget()
        if isinstance(question, QFileDialog):
            question.findChild(QLineEdit).setText(str(FOLDER / "farm.pdf"))
        boxes = question.findChildren(QDialogButtonBox) if question else []
        for box in filter(QDialogButtonBox.isVisible, boxes):
            for button in box.buttons():
                if box.buttonRole(button) == QDialogButtonBox.ButtonRole.AcceptRole:
                    clicks.append(button)
                    QTimer.singleShot(0, lambda button=button: click(button))

    (FOLDER / "farm.pdf").unlink(missing_ok=True)
    answering = QTimer(interval=1000, timeout=answer)
    answering.start()
    export = designer.window().findChild(QAction, "mActionExportAsPDF")
    press(designer.layoutToolbar().widgetForAction(export))
    answering.stop()
    assert (FOLDER / "farm.pdf").read_bytes().count(b"/Type /Page\n") == 6
    (FOLDER / "clicks.txt").write_text(str(len(clicks)))
    assert len(clicks) <= 10
    designer.close()
    QgsProject.instance().setDirty(False)
    iface.newProject(False)


def sheet_in_degrees():
    map_three_times(FOLDER, (lambda: QTest.qWait(1000 * PAUSE)) if PAUSE else end_workers)
    canvas.zoomToFullExtent()
    screenshot("degrees", keep_messages=True)
    iface.messageBar().clearWidgets()
    QgsProject.instance().setDirty(False)
    iface.newProject(False)


def assert_no_legend_is_grey():
    model = iface.layerTreeView().layerTreeModel()
    for node in QgsProject.instance().layerTreeRoot().findLayers():
        assert not [e for e in model.layerLegendNodes(node) if "(Gray)" in str(e.data(0))]


def first_map(menus):
    menus.example_action.trigger()
    workbench = menus.workbench
    settle(workbench)
    screenshot("workbench")
    assert window.width() <= 1366
    assert window.height() <= 768
    scroller = workbench.widget()
    assert not scroller.horizontalScrollBar().isVisible()
    assert not scroller.verticalScrollBar().isVisible()
    click(workbench.variogram_tab.krige)
    screenshot("krige_dialog", workbench.dialog)
    click(workbench.dialog.runButton())
    wait_until(lambda: {"zinc estimate", "zinc variance"} <= layer_names())
    workbench.dialog.close()
    verdict_in_the_message_bar()
    order = [layer.name() for layer in QgsProject.instance().layerTreeRoot().layerOrder()]
    assert order[:3] == ["Meuse samples", "zinc estimate", "zinc variance"]
    for layer in QgsProject.instance().mapLayers().values():
        if layer.name().startswith("zinc"):
            assert layer.renderer().type() == "singlebandpseudocolor"
    workbench.setUserVisible(True)
    screenshot("first_map")
    return workbench


def weights(workbench):
    click(workbench.variogram_tab.weights)
    canvas.setCenter(QgsPointXY(179800, 331200))
    canvas.zoomScale(9000)
    QTest.mouseClick(canvas.viewport(), LEFT, PLAIN)
    settle(workbench)
    assert abs(workbench.variogram_tab.tool.inspection.weights.sum() - 1) < 1e-9
    screenshot("weights")
    click(workbench.variogram_tab.weights)
    canvas.zoomToFullExtent()


def delineations(workbench):
    tab = workbench.delineations_tab
    for layer in list(QgsProject.instance().mapLayers().values()):
        if layer.name().startswith("zinc"):
            QgsProject.instance().removeMapLayer(layer)
    workbench.tabs.setCurrentWidget(tab)
    click(tab.classify)
    settle(workbench)
    tab.boundaries.setCurrentRow(tab.boundaries.count() - 1)
    screenshot("delineations")
    click(tab.krige)
    click(workbench.dialog.runButton())
    wait_until(lambda: "zinc estimate" in layer_names())
    workbench.dialog.close()
    workbench.tabs.setCurrentIndex(0)
    workbench.setUserVisible(True)


def depth(workbench):
    samples = workbench.state.layer
    examples = Path(sys.modules["soilkrige"].__file__).with_name("examples")
    profiles = QgsVectorLayer(str(examples / "simulated_profiles.gpkg"), "Profiles")
    choose(workbench, profiles, "carbon")
    settle(workbench)
    screenshot("depth")
    assert not workbench.widget().horizontalScrollBar().isVisible()
    profiles.selectByRect(profiles.extent().buffered(-100))
    tick(workbench.bar.selected)
    settle(workbench)
    click(workbench.bar.in_depth)
    given = workbench.dialog.createProcessingParameters()
    assert given["INPUT"].selectedFeaturesOnly and given["BOTTOM_FIELD"] == "bottom"
    workbench.dialog.close()
    workbench.layers.setLayer(samples)


def dialogs():
    import processing

    for algorithm in QgsApplication.processingRegistry().providerById("soilkrige").algorithms():
        dialog = processing.createAlgorithmDialog(algorithm.id())
        assert len(dialog.mainWidget().wrappers) == algorithm.countVisibleParameters(), (
            algorithm.id()
        )
        dialog.deleteLater()


def tour():
    for name in ("Browser", "ProcessingToolbox"):
        window.findChild(QDockWidget, name).hide()
    window.showNormal()
    window.setGeometry(0, 0, 1366, 740)
    menus = start_plugin()
    sheet_in_degrees()
    if PAUSE:
        return
    sheet_to_paper(menus)
    workbench = first_map(menus)
    weights(workbench)
    delineations(workbench)
    depth(workbench)
    dialogs()
    QgsApplication.setUITheme("Night Mapping")
    screenshot("dark")
    QgsApplication.setUITheme("default")

    # A new project, then an unload and a reload, each in the middle of a fit.
    workbench.fields.setField("lead")
    QgsProject.instance().setDirty(False)
    iface.newProject(False)
    settle(workbench)
    assert workbench.state.survey is None
    click(workbench.example)
    workbench.launch("krige", {})
    dialog = workbench.dialog
    assert qgis.utils.unloadPlugin("soilkrige")
    assert not dialog.isVisible()
    assert QgsApplication.processingRegistry().providerById("soilkrige") is None
    menus = start_plugin()
    menus.example_action.trigger()
    settle(menus.workbench)
    assert menus.workbench.state.evaluation.validation.count == 155


def main():
    failures = []
    faulthandler.enable()
    sys.excepthook = lambda *error: failures.append("".join(traceback.format_exception(*error)))
    qgis.utils.showException = lambda *error, **_: sys.excepthook(*error[:3])
    try:
        tour()
    except BaseException:
        failures.append(traceback.format_exc())
    (FOLDER / "outcome.txt").write_text("\n".join(failures) or f"ok on {Qgis.QGIS_VERSION}")
    QgsProject.instance().setDirty(False)
    faulthandler.dump_traceback_later(60, exit=True)
    # QGIS 3.40.6 crashes if a pooled thread outlives its authentication store (its pull request
    # 62429), so let the idle ones end first.
    end_workers()
    canvas.waitWhileRendering()
    QThreadPool.globalInstance().waitForDone()
    QTimer.singleShot(4000, refuse_questions)
    QTimer.singleShot(0, iface.actionExit().trigger)


def refuse_questions():
    """Nobody is here to answer one, so QGIS would wait for ever."""
    question = QApplication.activeModalWidget()
    if question:
        with (FOLDER / "outcome.txt").open("a") as outcome:
            outcome.write(f"\nOn closing, QGIS asked: {question.text()}")
        os._exit(1)


QTimer.singleShot(500, main)

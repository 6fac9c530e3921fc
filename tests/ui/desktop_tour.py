"""Runs inside the QGIS desktop, as `qgis --code`: a newcomer's first minutes, with screenshots.

It writes outcome.txt, with "ok on <version>" or a traceback, to the folder SOILKRIGE_TOUR.
"""

import faulthandler
import html
import os
import re
import shutil
import sys
import traceback
from pathlib import Path
from unittest.mock import patch

import qgis.utils
from qgis.core import (
    Qgis,
    QgsApplication,
    QgsLayoutExporter,
    QgsLayoutItemLabel,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt, QThreadPool, QTimer
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QApplication,
    QComboBox,
    QDialogButtonBox,
    QDockWidget,
    QLabel,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QTextEdit,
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


class Hand:
    """Works the window as a user does, and counts the clicks. Typing and scrolling are free."""

    def __init__(self, menus):
        self.menus, self.clicks = menus, 0

    def press(self, widget, place=None):
        assert widget.isVisible() and widget.isEnabled()
        self.clicks += 1
        QTest.mouseClick(widget, LEFT, PLAIN, place or widget.rect().center())
        QTest.qWait(100)

    def open(self, action):
        bar, plugins = window.menuBar(), iface.pluginMenu()
        (ours,) = (each for each in plugins.actions() if each.text() == "&SoilKrige")
        for each in (plugins.menuAction(), ours, action):
            self.press(bar, bar.actionGeometry(each).center())
            bar = each.menu()
        # The dialog takes the focus late, which would close a list that is open by then.
        QTest.qWait(500)

    def part(self, name, kind):
        panel = self.menus.dialog.mainWidget()
        whole = panel.wrappers[name].wrappedWidget()
        panel.findChild(QScrollArea).ensureWidgetVisible(whole)
        return next(e for e in (whole, *whole.findChildren(kind)) if isinstance(e, kind))

    def fill(self, name, text):
        edit = self.part(name, QLineEdit)
        self.press(edit)
        edit.selectAll()
        QTest.keyClicks(edit, text)
        QTest.keyClick(edit, Qt.Key.Key_Tab)

    def choose(self, name, text):
        box = self.part(name, QComboBox)
        self.press(box)
        # Qt takes no click in a list that has only just opened.
        QTest.qWait(QApplication.doubleClickInterval())
        view, index = box.view(), box.model().index(box.findText(text), 0)
        self.press(view.viewport(), view.visualRect(index).center())
        assert box.currentText() == text

    def run(self):
        dialog, before = self.menus.dialog, QgsProject.instance().count()
        iface.messageBar().clearWidgets()
        self.press(dialog.runButton())
        wait_until(dialog.runButton().isEnabled, 300)
        log = dialog.findChild(QTextEdit, "txtLog")
        assert "could not be styled" not in log.toPlainText(), log.toPlainText()
        assert QgsProject.instance().count() > before, log.toPlainText()
        return dialog.results()

    def close(self):
        self.press(self.menus.dialog.buttonBox().button(QDialogButtonBox.StandardButton.Close))


def pages_in(file):
    return Path(file).read_bytes().count(b"/Type /Page\n")


def start_again():
    QgsProject.instance().setDirty(False)
    iface.newProject(False)


def sheet_to_spreader(menus):
    """From results at two depths, a GPS file and boundaries, all dropped on the window."""
    hand, farm = Hand(menus), FOLDER / "farm"
    shutil.rmtree(farm, ignore_errors=True)
    menus.farm_action.trigger()
    hand.open(menus.map_action)
    hand.fill("CLIENT", "Manor Farm")
    hand.fill("CLASSES", "pH: very low 5.5 low 6 adequate 6.5 high")
    hand.part("INPUT", QComboBox)
    screenshot("all_maps_dialog", menus.dialog)
    hand.fill("OUTPUT_FOLDER", str(farm))
    results = hand.run()
    hand.close()
    assert results["MAP_COUNT"] == 2 * 2 * 7 and pages_in(farm / "Manor_Farm.pdf") == 5
    opened = []
    with patch.object(QDesktopServices, "openUrl", opened.append):
        click(verdict_message().findChildren(QPushButton)[-1])
    assert Path(opened[0].toLocalFile()) == farm / "Manor_Farm.pdf"
    canvas.zoomToFullExtent()
    screenshot("all_maps", keep_messages=True)
    maps = [each for each in canvas.layers() if each.name().startswith("pH 0-15 cm")]
    shown = canvas.mapSettings().outputExtentToLayerExtent(maps[0], canvas.extent())
    assert len(maps) == 7 and all(shown.intersects(each.extent()) for each in maps)
    assert_no_legend_is_grey()
    outside = [each.name() for each in QgsProject.instance().layerTreeRoot().children()]
    assert "Means of the parcels" in outside
    hand.open(menus.prescribe_action)
    hand.fill("RULE", 'max(0, 3 * (6.5 - "pH 0-15 cm")) + max(0, 2 * (6.2 - "pH 15-30 cm"))')
    hand.fill("UNIT", "t/ha")
    hand.fill("RATE_STEP", "0.5")
    results = hand.run()
    assert hand.clicks <= 15
    menus.dialog.close()
    made = "prescription", "prescription.pdf"
    top = {each.name for each in farm.iterdir()}
    assert top == {"Manor_Farm.pdf", "report.html", "means.csv", "maps", *made}
    assert len(list((farm / "prescription").rglob("*.shp"))) == 7 and results["TOTAL"] > 0
    assert pages_in(farm / "prescription.pdf") == 1
    start_again()
    return hand.clicks


def boreholes_to_volume(menus):
    hand = Hand(menus)
    menus.site_action.trigger()
    hand.open(menus.volume_action)
    hand.choose("FIELD", "Lead (mg/kg)")
    hand.fill("THRESHOLDS", "400")
    hand.fill("CELL_SIZE", "4")
    results = hand.run()
    hand.close()
    hand.press(verdict_message().findChildren(QPushButton)[-1])
    assert hand.clicks <= 10
    (designer,) = iface.openLayoutDesigners()
    layout = designer.layout()
    (row,) = QgsProject.instance().mapLayer(results["AREAS"]).getFeatures()
    assert 0 < row["volume_lower"] < row["volume"] < row["volume_upper"]
    labels = [each for each in layout.items() if isinstance(each, QgsLayoutItemLabel)]
    texts = [re.sub(r"\s", "", each.text()) for each in labels if each.page() == 0]
    assert any(e.isdigit() and abs(int(e) / row["volume"] - 1) < 0.02 for e in texts), texts
    assert layout.itemById("title 1").text().startswith("Probability that Lead > 400 mg/kg")
    QgsLayoutExporter(layout).renderPageToImage(0, dpi=90).save(str(FOLDER / "page_volume.png"))
    designer.close()
    start_again()
    return hand.clicks


def sheet_in_degrees():
    map_three_times(FOLDER, (lambda: QTest.qWait(1000 * PAUSE)) if PAUSE else end_workers)
    canvas.zoomToFullExtent()
    screenshot("degrees", keep_messages=True)
    iface.messageBar().clearWidgets()
    start_again()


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
    # A change of theme would restyle each of them.
    QTest.qWait(10)


def tour():
    for name in ("Browser", "ProcessingToolbox"):
        window.findChild(QDockWidget, name).hide()
    window.showNormal()
    window.setGeometry(0, 0, 1366, 740)
    menus = start_plugin()
    sheet_in_degrees()
    if PAUSE:
        return
    (FOLDER / "clicks.txt").write_text(f"{sheet_to_spreader(menus)} {boreholes_to_volume(menus)}")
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
    start_again()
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

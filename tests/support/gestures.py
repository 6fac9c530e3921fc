"""Real Qt events for the workbench."""

import time

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QEvent, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

from soilkrige.core import parse_formula

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        QApplication.processEvents()
        time.sleep(0.01)
    QApplication.processEvents()


def settle(workbench):
    wait_until(lambda: not workbench.state.busy)
    for _ in range(3):
        QApplication.processEvents()


def click(widget):
    QTest.mouseClick(widget, LEFT)


def tick(box):
    QTest.keyClick(box, Qt.Key.Key_Space)


def type_into(edit, text):
    edit.selectAll()
    QTest.keyClicks(edit, text)
    QTest.keyClick(edit, Qt.Key.Key_Return)


def pick(box, index):
    """Step through a combo box with the arrow keys."""
    while box.currentIndex() != index:
        QTest.keyClick(box, Qt.Key.Key_Down if box.currentIndex() < index else Qt.Key.Key_Up)


def pixel(panel, place):
    """For a place given in a plot's own units."""
    panel.draw()
    right, up = panel.axes.transData.transform(place) / panel.devicePixelRatioF()
    return QPointF(right, panel.height() - up)


def drag(panel, start, end):
    start, end = pixel(panel, start), pixel(panel, end)
    kinds = QEvent.Type
    for kind, share in (
        (kinds.MouseButtonPress, 0),
        (kinds.MouseMove, 0.5),
        (kinds.MouseMove, 1),
        (kinds.MouseButtonRelease, 1),
    ):
        place = start + (end - start) * share
        QApplication.sendEvent(panel, QMouseEvent(kind, place, LEFT, LEFT, PLAIN))


def choose(workbench, layer, field):
    QgsProject.instance().addMapLayer(layer)
    workbench.layers.setLayer(layer)
    workbench.fields.setField(field)


def use(workbench, formula):
    workbench.state.edit(parse_formula(formula))
    settle(workbench)
    return workbench.variogram_tab

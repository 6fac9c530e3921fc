"""Real Qt events for the workbench."""

import time

from qgis.PyQt.QtCore import QEvent, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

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


def drag(panel, start, end):
    """Between two places given in a plot's own units."""
    panel.draw()
    ratio = panel.devicePixelRatioF()
    (left, up), (right, top) = panel.axes.transData.transform([start, end]) / ratio
    kinds = QEvent.Type
    for kind, share in (
        (kinds.MouseButtonPress, 0),
        (kinds.MouseMove, 0.5),
        (kinds.MouseMove, 1),
        (kinds.MouseButtonRelease, 1),
    ):
        place = QPointF(left + share * (right - left), panel.height() - up - share * (top - up))
        QApplication.sendEvent(panel, QMouseEvent(kind, place, LEFT, LEFT, PLAIN))

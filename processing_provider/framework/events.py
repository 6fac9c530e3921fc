"""Carries news of a run from its worker to the main thread, where layers and widgets live."""

from __future__ import annotations

from collections.abc import Callable

from qgis.PyQt.QtCore import QCoreApplication, QObject, pyqtSignal, pyqtSlot


class _Events(QObject):
    # What was run, its verdict, the paths of its files by their outputs, and its printable maps.
    verdict_given = pyqtSignal(str, object, object, object)
    # Emit a function to have the main thread call it.
    on_main_thread = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        if QCoreApplication.instance():
            self.moveToThread(QCoreApplication.instance().thread())
        self.on_main_thread.connect(self._call)

    @pyqtSlot(object)
    def _call(self, action: Callable[[], None]) -> None:
        action()


events = _Events()

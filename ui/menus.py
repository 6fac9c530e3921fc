"""The menu entries and the toolbar button. The dock is built when it is first asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack
from importlib.util import find_spec
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QEvent, Qt
from qgis.PyQt.QtWidgets import QAction, QApplication, QDockWidget

from ..processing_provider.framework.about import icon
from ..processing_provider.framework.translation import tr
from ..processing_provider.provider import missing_library_message
from .dialogs import open_dialog
from .verdict_bar import VerdictBar

MENU = "&SoilKrige"
_PROCESSING_DOCKS = ("ProcessingToolbox", "ResultsViewer")


class Menus:
    """Each part leaves its removal in `undo`, so that one failure leaves no other part behind."""

    def __init__(
        self, iface: Any, undo: ExitStack, reporting: Callable[[str], AbstractContextManager[None]]
    ) -> None:
        self._iface, self._undo, self._reporting = iface, undo, reporting
        self.workbench: Any = None
        undo.callback(VerdictBar(iface.messageBar(), self._print).remove)
        self.dialog: Any = None
        self.map_action = self._add(
            tr("Map all properties and parcels…"), lambda: self._open("krigemany")
        )
        self.prescribe_action = self._add(tr("Prescription…"), self._prescribe)
        self._add(tr("Management zones…"), lambda: self._open("zones"))
        self._add(tr("Clean yield or sensor readings…"), lambda: self._open("clean"))
        self.volume_action = self._add(tr("Area or volume above a limit…"), self._simulate)
        self.print_action = self._add(tr("Print layout"), self._print)
        self.show_action = self._add(tr("Variogram workbench"), self.show)
        self.farm_action = self._add(tr("Open the example farm"), self._open_farm)
        self.site_action = self._add(tr("Open the example boreholes"), self._open_boreholes)
        self.example_action = self._add(tr("Open the Meuse example"), self._open_example)
        self.map_action.setIcon(QgsApplication.getThemeIcon("/mIconRaster.svg"))
        self.print_action.setIcon(QgsApplication.getThemeIcon("/mActionNewLayout.svg"))
        self.show_action.setIcon(icon())
        iface.addToolBarIcon(self.show_action)
        undo.callback(iface.removeToolBarIcon, self.show_action)
        if self._usable():
            from .legend_keeper import LegendKeeper

            undo.callback(LegendKeeper().remove)

    def show(self) -> None:
        if find_spec("matplotlib") is None:
            problem = tr(
                "The workbench needs the Python library matplotlib (python3-matplotlib). The "
                "algorithms in the Processing toolbox work without it."
            )
            self._iface.messageBar().pushWarning("SoilKrige", problem)
            return
        if self.workbench is None:
            from .workbench import Workbench

            self.workbench = Workbench(self._iface)
            self._undo.callback(self.workbench.deleteLater)
            self._undo.callback(self._iface.removeDockWidget, self.workbench)
            self._undo.callback(self.workbench.shut_down)
            self._iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.workbench)
            window = self._iface.mainWindow()
            # Share the side with Processing's docks as tabs: stacked, neither has room.
            for other in window.findChildren(QDockWidget):
                if (
                    other is not self.workbench
                    and (other.isVisible() or other.objectName() in _PROCESSING_DOCKS)
                    and not other.isFloating()
                    and window.dockWidgetArea(other) == Qt.DockWidgetArea.RightDockWidgetArea
                ):
                    window.tabifyDockWidget(other, self.workbench)
            width = max(self.workbench.natural_width, round(0.45 * window.width()))
            window.resizeDocks([self.workbench], [width], Qt.Orientation.Horizontal)
        self.workbench.setUserVisible(True)

    def _add(self, title: str, work: Callable[[], None]) -> QAction:
        def chosen() -> None:
            with self._reporting(tr("“{action}” failed.").format(action=title)):
                if self._usable():
                    work()

        action = QAction(title, self._iface.mainWindow())
        self._undo.callback(action.deleteLater)
        action.triggered.connect(lambda: chosen())
        self._iface.addPluginToMenu(MENU, action)
        self._undo.callback(self._iface.removePluginMenu, MENU, action)
        return action

    def _usable(self) -> bool:
        """If not, say why."""
        if problem := missing_library_message():
            self._iface.messageBar().pushWarning("SoilKrige", problem)
        return not problem

    def _open(self, algorithm: str) -> None:
        self.dialog = open_dialog(algorithm, {})

    def _prescribe(self) -> None:
        from .printing.action import folder_beside_maps

        folder = folder_beside_maps(self._iface, "prescription")
        files = {"OUTPUT_FOLDER": folder, "PDF": f"{folder}.pdf"}
        self.dialog = open_dialog("prescribe", files if folder else {})

    def _simulate(self) -> None:
        from ..processing_provider.parameters.preselection import fitting_layers

        algorithm = QgsApplication.processingRegistry().algorithmById("soilkrige:simulate")
        self.dialog = open_dialog("simulate", fitting_layers(algorithm, "TARGETS"))

    def _print(self, sources: Sequence[str] = ()) -> None:
        from .printing.action import print_maps

        print_maps(self._iface, sources)

    def _open_farm(self) -> None:
        from .example import open_farm

        self._iface.setActiveLayer(open_farm())

    def _open_boreholes(self) -> None:
        from .example import open_boreholes

        self._iface.setActiveLayer(open_boreholes())

    def _open_example(self) -> None:
        self.show()
        if self.workbench is not None:
            # The map must have its final size before it is zoomed to the survey.
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            self.workbench.open_example()

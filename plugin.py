"""Wires the provider and the menus into QGIS. The toolbox does not depend on the menus."""

from __future__ import annotations

import html
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from qgis.core import QgsApplication, QgsMessageLog

from .processing_provider.framework.translation import tr
from .processing_provider.provider import register_provider


class SoilKrigePlugin:
    """It imports `ui` late: qgis_process has no widgets, and an import may fail."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._undo = ExitStack()
        self.menus: Any = None

    def initProcessing(self) -> None:
        register_provider()

    def initGui(self) -> None:
        self.initProcessing()
        # QGIS drops a plugin whose initGui raises, toolbox and all.
        failure = tr("The menus could not be loaded. The Processing toolbox works without them.")
        with self._reporting(failure):
            try:
                from .ui.menus import Menus

                self.menus = Menus(self._iface, self._undo, self._reporting)
            except Exception:
                self._undo.close()
                raise

    def unload(self) -> None:
        if self._iface is not None:
            failure = tr("Not everything could be closed. Restart QGIS before using SoilKrige.")
            with self._reporting(failure), self._undo:
                from .ui.dialogs import close_dialogs

                close_dialogs()
        self.menus = None
        QgsApplication.processingRegistry().removeProvider("soilkrige")

    @contextmanager
    def _reporting(self, failure: str) -> Iterator[None]:
        """An error goes to the message bar after `failure`, and its traceback to the log."""
        try:
            yield
        except Exception as error:
            QgsMessageLog.logMessage(traceback.format_exc(), "SoilKrige", notifyUser=False)
            text = f"{failure} {type(error).__name__}: {error}"
            self._iface.messageBar().pushCritical("SoilKrige", html.escape(text, quote=False))

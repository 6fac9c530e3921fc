"""Wires the provider and the menus into QGIS."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from .processing_provider.provider import register_provider


class SoilKrigePlugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self.menus: Any = None

    def initProcessing(self) -> None:
        register_provider()

    def initGui(self) -> None:
        # Not at the top: qgis_process loads the plugin without widgets.
        from .ui.menus import Menus

        self.initProcessing()
        self.menus = Menus(self._iface)

    def unload(self) -> None:
        if self.menus is not None:
            self.menus.remove()
            self.menus = None
        QgsApplication.processingRegistry().removeProvider("soilkrige")

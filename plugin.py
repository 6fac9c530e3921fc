"""Wires the provider into QGIS."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from .processing_provider.provider import missing_library_message, register_provider


class SoilKrigePlugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._provider: Any = None

    def initProcessing(self) -> None:
        self._provider = register_provider()

    def initGui(self) -> None:
        self.initProcessing()
        message = missing_library_message()
        if message:
            self._iface.messageBar().pushWarning("SoilKrige", message)

    def unload(self) -> None:
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider("soilkrige")
            self._provider = None

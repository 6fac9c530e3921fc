"""The Processing provider. It loads without scipy, and then says how to get it."""

from __future__ import annotations

from typing import Any

import qgis.core
from qgis.core import QgsApplication, QgsMessageLog, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .framework.about import ROOT, icon, version
from .framework.translation import tr, use_language
from .writing.formats import offered_rasters, offered_vectors


def missing_library_message() -> str:
    try:
        import scipy.spatial  # noqa: F401
    except ImportError:
        return tr(
            "SoilKrige needs the Python library scipy. On Debian or Ubuntu install the package "
            "python3-scipy; on Windows add python3-scipy in OSGeo4W Setup; elsewhere run "
            "'python3 -m pip install scipy' with QGIS's Python. Then restart QGIS."
        )
    return ""


class SoilKrigeProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "soilkrige"

    def name(self) -> str:
        return "SoilKrige"

    def icon(self) -> QIcon:
        return icon()

    def svgIconPath(self) -> str:
        return str(ROOT / "icon.svg")

    def versionInfo(self) -> str:
        return version()

    def warningMessage(self) -> str:
        return missing_library_message()

    def supportsNonFileBasedOutput(self) -> bool:
        return True

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return list(dict.fromkeys(extension for _, extension in offered_rasters()))

    def supportedOutputRasterLayerFormatAndExtensions(self) -> list[Any]:
        """QGIS 4 asks this instead. Some of its versions have a class for the pair."""
        pair = getattr(qgis.core, "QgsProcessingFormatExtensionPair", lambda *both: both)
        return [pair(*each) for each in offered_rasters()]

    def supportedOutputVectorLayerExtensions(self) -> list[str]:
        return offered_vectors(geometry=True)

    def supportedOutputTableExtensions(self) -> list[str]:
        return offered_vectors(geometry=False)

    def loadAlgorithms(self) -> None:
        if self.warningMessage():
            QgsMessageLog.logMessage(self.warningMessage(), "SoilKrige")
            return
        from ..core.runtime import set_translator
        from .algorithms import ALGORITHMS

        set_translator(tr)
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())


# The registry does not keep the Python half of a provider alive.
_registered: list[SoilKrigeProvider] = []


def register_provider() -> QgsProcessingProvider:
    registry = QgsApplication.processingRegistry()
    if registry.providerById("soilkrige") is None:
        use_language()
        _registered[:] = [SoilKrigeProvider()]
        registry.addProvider(_registered[0])
    return registry.providerById("soilkrige")

"""SoilKrige: geostatistics for QGIS. Importing the package loads neither QGIS nor scipy."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    from .plugin import SoilKrigePlugin

    return SoilKrigePlugin(iface)


def register() -> Any:
    """Add the algorithms to Processing in a PyQGIS script, and return their provider."""
    from .processing_provider.provider import register_provider

    return register_provider()

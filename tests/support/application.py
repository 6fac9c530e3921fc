"""Starts QGIS for scripts that run outside pytest."""

import os
import sys
from functools import lru_cache

from qgis.core import QgsApplication

import soilkrige


@lru_cache(maxsize=1)
def start_qgis():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QgsApplication([], True)
    application.initQgis()
    sys.path.append(os.path.join(QgsApplication.pkgDataPath(), "python", "plugins"))
    from processing.core.Processing import Processing

    Processing.initialize()
    soilkrige.register()
    return application

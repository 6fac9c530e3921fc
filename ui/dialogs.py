"""Opens and closes our algorithms' dialogs: from QGIS 4.2 on, widgets in a window of QGIS's own."""

from __future__ import annotations

from typing import Any

import qgis.gui
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QDialog


def open_dialog(algorithm: str, parameters: dict[str, Any]) -> Any:
    """Returns at once. The caller keeps the dialog, whose Python half must not be collected."""
    from qgis import processing

    dialog = processing.createAlgorithmDialog(f"soilkrige:{algorithm}", parameters)
    if isinstance(dialog, QDialog):
        dialog.show()
    else:
        # As QGIS's toolbox opens it. This is not modal, but it waits, so not in our caller.
        QTimer.singleShot(0, lambda: dialog.exec())
    return dialog


def close_dialogs() -> None:
    """Whoever opened them. One that outlives its provider crashes QGIS when Run is pressed."""
    kind = getattr(qgis.gui, "QgsProcessingAlgorithmWidgetBase", None)
    kind = kind or qgis.gui.QgsProcessingAlgorithmDialogBase
    windows, package = QApplication.topLevelWidgets(), __name__.rsplit(".", 2)[0]
    inside = [each for window in windows for each in window.findChildren(kind)]
    for dialog in {each for each in windows + inside if isinstance(each, kind)}:
        if type(dialog.algorithm()).__module__.startswith(f"{package}."):
            # As its Close button does: closing a widget alone would leave its window open.
            dialog.reject()
            dialog.close()

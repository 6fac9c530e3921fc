"""Shows the verdict of the latest run in the message bar, with buttons to read and to print."""

from __future__ import annotations

import html
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from qgis.core import Qgis
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QLabel, QPushButton

from ..processing_provider.framework.events import events
from ..processing_provider.framework.translation import tr

_LEVELS = {"good": Qgis.MessageLevel.Success, "poor": Qgis.MessageLevel.Critical}


class VerdictBar(QObject):
    def __init__(self, bar: Any, print_maps: Callable[[Sequence[str]], None]) -> None:
        super().__init__()
        self._bar, self._print_maps = bar, print_maps
        self._item: Any = None
        events.verdict_given.connect(self._show)

    def remove(self) -> None:
        events.verdict_given.disconnect(self._show)
        self._dismiss()

    def _show(
        self, title: str, verdict: Any, files: Mapping[str, str], maps: Sequence[str]
    ) -> None:
        self._dismiss()
        # The bar's own text shows one line only, and a verdict must be read whole.
        label = QLabel(f"<b>{html.escape(title)}:</b> {html.escape(verdict.headline)}")
        label.setWordWrap(True)
        label.setToolTip("".join(f"<p>{html.escape(note.text)}</p>" for note in verdict.warnings))
        self._item = self._bar.createMessage("")
        self._item.layout().addWidget(label, 1)
        for name, text in (("REPORT", tr("Open the report")), ("PDF", tr("Open the PDF"))):
            if name in files:
                button, address = QPushButton(text), QUrl.fromLocalFile(files[name])
                button.clicked.connect(lambda _, each=address: QDesktopServices.openUrl(each))
                self._item.layout().addWidget(button)
        # Beside a PDF of them all, the menu prints the one that is to be edited.
        if maps and "PDF" not in files:
            button = QPushButton(tr("Print layout"))
            button.clicked.connect(lambda: self._print_maps(maps))
            self._item.layout().addWidget(button)
        # It stays until it is closed, since the dialog may be covering it.
        self._bar.pushWidget(self._item, _LEVELS.get(verdict.level, Qgis.MessageLevel.Warning), 0)

    def _dismiss(self) -> None:
        if self._item is not None and not sip.isdeleted(self._item):
            self._bar.popWidget(self._item)
        self._item = None

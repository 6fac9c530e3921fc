"""Small widgets."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from html import escape

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QApplication,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QProgressBar,
    QSizePolicy,
    QToolButton,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from ..core.assessment.verdict import POOR
from ..core.parsing.numbers import parse_list
from ..core.runtime import InputError, figure, tr
from ..processing_provider.writing.palettes import LEVELS
from .background import Background


class NumberEdit(QLineEdit):
    """A number of any size, which a spin box cannot hold. Shown rounded, kept exact."""

    edited = pyqtSignal()

    def __init__(self, tip: str, placeholder: str = "") -> None:
        super().__init__()
        self.value: float | None = None
        self._optional = bool(placeholder)
        self.setToolTip(tip)
        self.setAccessibleName(tip)
        self.setPlaceholderText(placeholder)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 7))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.editingFinished.connect(self._finish)

    def set_value(self, value: float | None) -> None:
        self.value = value
        self.setText("" if value is None or math.isnan(value) else figure(value, 5))
        self.setCursorPosition(0)

    def _finish(self) -> None:
        if not self.isModified():
            return
        try:
            numbers = parse_list(self.text())
            readable = len(numbers) == 1 or (self._optional and not numbers)
        except InputError:
            readable = False
        self.set_value((numbers[0] if numbers else None) if readable else self.value)
        if readable:
            self.edited.emit()
        else:
            corner = self.mapToGlobal(self.rect().bottomLeft())
            QToolTip.showText(corner, tr("Type one number, such as 0.25 or 1.5e-6."))


def combo(titles: Sequence[str], tip: str) -> QComboBox:
    box = QComboBox()
    box.addItems(titles)
    box.setToolTip(tip)
    box.setAccessibleName(tip)
    return shrinkable(box)


def shrinkable(box: QComboBox) -> QComboBox:
    """Keep a long entry from widening the whole dock."""
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(5)
    return box


def button(title: str, tip: str, action: Callable[[], object]) -> QToolButton:
    # A tool button is only as wide as its text, which matters in a dock.
    result = QToolButton()
    result.setText(title)
    result.setToolTip(tip)
    result.clicked.connect(lambda: action())
    return result


def row(*items: QWidget | str | None) -> QHBoxLayout:
    """Widgets side by side. A text is a label for the next one, and None is a gap."""
    layout = QHBoxLayout()
    layout.setSpacing(4)
    for place, item in enumerate(items):
        if item is None:
            layout.addStretch()
        elif isinstance(item, str):
            layout.addWidget(QLabel(item))
        else:
            layout.addWidget(item, int(place > 0 and isinstance(items[place - 1], str)))
    return layout


def column(*items: QWidget | QLayout, spacing: int = 3, tall: QWidget | None = None) -> QVBoxLayout:
    """Widgets and rows, one above another and without margins. `tall` takes the spare height."""
    layout = QVBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for item in items:
        add = layout.addLayout if isinstance(item, QLayout) else layout.addWidget
        add(item, int(item is tall))
    return layout


class StatusLine(QWidget):
    """A message or, while work is under way, its progress with a way to cancel it."""

    def __init__(self, background: Background) -> None:
        super().__init__()
        self.label, self._bar = QLabel(), QProgressBar()
        self.cancel = button(tr("Cancel"), "", background.give_up)
        self.label.setWordWrap(True)
        self.label.setTextFormat(Qt.TextFormat.RichText)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        self.label.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self._bar.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 24))
        self.setLayout(row(self.label, self._bar, self.cancel))
        self.layout().setContentsMargins(0, 0, 0, 0)
        background.activity.connect(self._show_activity)
        background.progressed.connect(self._show_progress)
        background.failed.connect(self.show_error)
        self._show_activity("")

    def show_message(self, text: str, level: str = "", details: Sequence[str] = ()) -> None:
        mark = f'<span style="color:{LEVELS[level]}">●</span> ' if level else ""
        self.label.setText(mark + escape(text, False))
        self.label.setToolTip("".join(f"<p>{escape(line)}</p>" for line in details))

    def show_error(self, text: str) -> None:
        self.show_message(text, POOR)

    def offer_script(self, script: str) -> None:
        QApplication.clipboard().setText(script)
        self.show_message(
            tr("The script is on the clipboard. Paste it into the Python console's editor.")
        )

    def _show_progress(self, percent: float) -> None:
        self._bar.setValue(round(percent))

    def _show_activity(self, title: str) -> None:
        self._bar.setFormat(title)
        self._bar.setValue(max(self._bar.value(), 0) if title else 0)
        self._bar.setVisible(bool(title))
        self.cancel.setVisible(bool(title))

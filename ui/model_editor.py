"""The model's structures as editable rows, each number with a box to hold it in a refit."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QGridLayout, QLabel, QWidget

from ..core.inference.family import MOST_FITTED_STRUCTURES
from ..core.methods.kriging.options import FitOptions
from ..core.model.shapes import SHAPES
from ..core.model.variogram import Structure, VariogramModel
from ..core.runtime import SoilKrigeError, tr
from .state import State
from .variogram_panel import nugget_first
from .widgets import NumberEdit, button, column, combo, row

_SHAPES = [name for name in SHAPES if name != "nugget"]


def _number_titles() -> list[str]:
    return [tr("Own sill or slope"), tr("Range parameter"), tr("Exponent or smoothness")]


class HeldNumber(QWidget):
    def __init__(self, tip: str, edited: Callable[[], None]) -> None:
        super().__init__()
        self.edit, self.held = NumberEdit(tip), QCheckBox()
        self.held.setToolTip(tr("Hold this fixed when refitting"))
        self.edit.edited.connect(edited)
        self.setLayout(row(self.edit, self.held))
        self.layout().setContentsMargins(0, 0, 0, 0)
        self.layout().setStretch(0, 1)

    def show_value(self, value: float | None) -> None:
        self.setEnabled(value is not None)
        self.edit.set_value(value)

    def fixed(self, name: str) -> list[str]:
        return [f"{name}={self.edit.value!r}"] if self.isEnabled() and self.held.isChecked() else []


class StructureRow:
    def __init__(self, number: int, editor: ModelEditor) -> None:
        self.shape = combo([tr(SHAPES[name].title) for name in _SHAPES], tr("Shape"))
        self.shape.activated.connect(lambda: editor.reshape(number))
        self.numbers = [HeldNumber(tip, lambda: editor.retype(number)) for tip in _number_titles()]
        self.remove = button("−", tr("Remove this structure"), lambda: editor.remove(number))
        self.widgets = [self.shape, *self.numbers, self.remove]


class ModelEditor(QWidget):
    refused = pyqtSignal(str)

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._shown_fit: FitOptions | None = None
        self.nugget = HeldNumber(tr("Nugget"), self._retype_nugget)
        self.azimuth = HeldNumber(
            tr("Direction of greatest continuity, in degrees clockwise from north"), self._turn
        )
        self.ratio = HeldNumber(tr("Shortest range over longest; 1 is isotropic"), self._turn)
        self.anisotropic = QCheckBox(tr("Anisotropic"))
        self.anisotropic.clicked.connect(self._toggle_anisotropy)
        self.add = button(tr("Add a structure"), tr("Nest a further structure"), self._add)
        tip = tr("Fit these shapes again, holding the ticked numbers fixed")
        self.refit = button(tr("Refit"), tip, self.fit_again)
        self.automatic = button(tr("Automatic"), tr("Choose and fit the model afresh"), state.fit)
        self.rows: list[StructureRow] = []
        self._table = QGridLayout()
        self._table.setSpacing(2)
        for place, title in enumerate([tr("Shape"), *_number_titles()]):
            self._table.addWidget(QLabel(title), 0, place)
            self._table.setColumnStretch(place, 1)
        direction = self.anisotropic, tr("Azimuth (°)"), self.azimuth, tr("Ratio"), self.ratio
        self.setLayout(column(self._table, row(tr("Nugget"), self.nugget, *direction), spacing=2))
        state.model_changed.connect(self._show)
        state.survey_changed.connect(self._show)
        self._show()

    def held(self) -> list[str]:
        """The ticked numbers, as `name=value`."""
        fixed = self.nugget.fixed("nugget") + self.azimuth.fixed("azimuth")
        fixed += self.ratio.fixed("ratio")
        for number, each in enumerate(self.rows[: len(self._structures()[1:])], 1):
            for name, value in zip(("sill", "range", "exponent"), each.numbers):
                fixed += value.fixed(f"{name}{number}")
        return fixed

    def release_holds(self) -> None:
        self._set_ticks([])
        for each in (self.nugget, self.azimuth, self.ratio):
            each.held.setChecked(False)

    def fit_again(self, test_anisotropy: bool = False) -> None:
        """Another method may not bear out an anisotropy, so it can be put to the test again."""
        anisotropic = self.anisotropic.isChecked()
        shapes = " + ".join(each.shape for each in self._structures()[1:]) or "nugget"
        asked = None if anisotropic and test_anisotropy else anisotropic
        try:
            self._state.fit(shapes, ", ".join(self.held()), asked)
        except SoilKrigeError as error:
            self.refused.emit(str(error))

    def reshape(self, number: int) -> None:
        shape = _SHAPES[self.rows[number - 1].shape.currentIndex()]
        with self._editing() as structures:
            structures[number] = _reshaped(structures[number], shape, self._width())

    def retype(self, number: int) -> None:
        sill, distance, parameter = (each.edit.value for each in self.rows[number - 1].numbers)
        with self._editing() as structures:
            old = structures[number]
            structures[number] = replace(old, sill=sill or 0.0, range=distance, parameter=parameter)

    def remove(self, number: int) -> None:
        ticks = self._ticks()
        with self._editing(ticks[: number - 1] + ticks[number:]) as structures:
            gone = structures.pop(number)
            if len(structures) == 1 and gone.range:
                structures[0] = Structure("nugget", structures[0].sill + gone.sill)

    def _structures(self) -> list[Structure]:
        model = self._state.model
        return list(nugget_first(model.variogram).structures) if model else []

    def _width(self) -> float:
        return self._state.survey.samples.diagonal / 3 if self._state.survey else 1.0

    @contextmanager
    def _editing(self, ticks: list[list[bool]] | None = None) -> Iterator[list[Structure]]:
        """The structures to change. They, and the `ticks`, take effect if the model is valid."""
        structures = self._structures()
        try:
            yield structures
            self._state.edit(VariogramModel(tuple(structures)))
            if ticks is not None:
                self._set_ticks(ticks)
        except SoilKrigeError as error:
            self._show()
            self.refused.emit(str(error))

    def _retype_nugget(self) -> None:
        with self._editing() as structures:
            structures[0] = Structure("nugget", self.nugget.edit.value or 0.0)

    def _add(self) -> None:
        with self._editing([[False] * 3, *self._ticks()]) as structures:
            model = VariogramModel(tuple(structures))
            height = float(model.averaged(self._width()))
            reach = min(model.effective_range or self._width(), self._width()) / 3
            structures.insert(1, Structure("spherical", height / 5, reach, None, *model.anisotropy))

    def _toggle_anisotropy(self, on: bool) -> None:
        self.azimuth.edit.set_value(0.0)
        self.ratio.edit.set_value(0.7 if on else 1.0)
        self._turn()

    def _turn(self) -> None:
        azimuth, ratio = self.azimuth.edit.value or 0.0, self.ratio.edit.value or 0.0
        with self._editing() as structures:
            for number, each in enumerate(structures[1:], 1):
                structures[number] = replace(each, azimuth=azimuth, ratio=ratio, zonal=False)

    def _ticks(self) -> list[list[bool]]:
        return [[number.held.isChecked() for number in each.numbers] for each in self.rows]

    def _set_ticks(self, ticks: list[list[bool]]) -> None:
        """A list for each structure; the rows beyond them lose theirs."""
        for place, each in enumerate(self.rows):
            for slot, number in enumerate(each.numbers):
                number.held.setChecked(place < len(ticks) and ticks[place][slot])

    def _show(self) -> None:
        model, structures = self._state.model, self._structures()[1:]
        usable = model is not None and self._state.survey is not None
        fitted = self._state.fitted_with
        if model is None or (fitted and fitted is not self._shown_fit and not fitted.fixed):
            self.release_holds()
        self._shown_fit = fitted
        self.setEnabled(usable)
        self.automatic.setEnabled(bool(self._state.field))
        # A learnt mean and its variogram are fitted together, with nothing held.
        self.refit.setEnabled(usable and not self._state.subject.learning)
        self.add.setEnabled(usable and len(structures) < MOST_FITTED_STRUCTURES)
        while len(self.rows) < max(len(structures), 1):
            self.rows.append(StructureRow(len(self.rows) + 1, self))
            for place, widget in enumerate(self.rows[-1].widgets):
                self._table.addWidget(widget, len(self.rows), place)
        for number, each in enumerate(self.rows):
            structure = structures[number] if number < len(structures) else None
            for widget in each.widgets:
                widget.setVisible(structure is not None or number == 0)
                widget.setEnabled(structure is not None)
            each.shape.setCurrentIndex(_SHAPES.index(structure.shape) if structure else -1)
            for field, name in zip(each.numbers, ("sill", "range", "parameter")):
                field.show_value(getattr(structure, name, None))
        azimuth, ratio = model.variogram.anisotropy if model else (0.0, 1.0)
        self.nugget.show_value(model.variogram.nugget if model else None)
        self.anisotropic.setChecked(ratio < 1)
        self.anisotropic.setEnabled(bool(structures))
        self.azimuth.show_value(azimuth if ratio < 1 else None)
        self.ratio.show_value(ratio if ratio < 1 else None)


def _reshaped(old: Structure, shape: str, width: float) -> Structure:
    """Keep the sill and the effective range as far as the new shape has them."""
    kind, reach = SHAPES[shape], old.effective_range if old.range else width
    height = float(old.at_distance(np.array([reach]))[0])
    parameter = (0.5 if shape == "sinusoid" else 1.0) if kind.parameter_bounds else None
    ratio = 1.0 if shape == "sinusoid" else old.ratio
    unit = Structure(shape, 1.0, 1.0 if kind.has_range else None, parameter, old.azimuth, ratio)
    if not unit.range:
        return unit.scaled(height / reach)
    return unit.scaled(old.sill if old.range else height, reach / unit.effective_range)

"""What the user filled in: the values of the parameters, and the layers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from qgis.core import (
    QgsExpressionContext,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProperty,
)

from ...core.model.formula import parse_number
from ...core.runtime import InputError, SoilKrigeError, tr
from ..reading.inputs import Inputs, is_given

Value = TypeVar("Value")


class Form:
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        inputs: Inputs,
    ) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self.inputs = inputs

    def declares(self, name: str) -> bool:
        return self._algorithm.parameterDefinition(name) is not None

    def given(self, names: Iterable[str]) -> dict[str, Any]:
        """Those of these parameters that are filled in, declared or not, with their values."""
        return {name: value for name in names if is_given(value := self._parameters.get(name))}

    def expression_context(self) -> QgsExpressionContext:
        """A copy, with the variables of the project and of any model."""
        return QgsExpressionContext(self._context.expressionContext())

    def label(self, name: str) -> str:
        """What the dialog calls a parameter."""
        return self._algorithm.parameterDefinition(name).description()

    def optional_number(self, name: str) -> float | None:
        """None if left empty, or not a parameter of this algorithm."""
        if not self._has_value(name):
            return None
        value = self._algorithm.parameterAsDouble(self._parameters, name, self._context)
        given = self._parameters.get(name)
        # QGIS lets any text through for an optional number, and reads it as zero.
        if isinstance(given, str) and given.strip():
            try:
                value = parse_number(given)
            except SoilKrigeError:
                value = math.nan
        if not math.isfinite(value):
            raise InputError(
                tr("'{name}' is not a finite number.").format(name=self.label(name)),
                tr("Give a plain number with a decimal point, or leave it empty."),
            )
        return value

    def optional_integer(self, name: str) -> int | None:
        value = self.optional_number(name)
        return None if value is None else round(value)

    def number(self, name: str) -> float:
        return self.optional_number(name) or 0.0

    def integer(self, name: str) -> int:
        return round(self.number(name))

    def flag(self, name: str) -> bool:
        given = self._has_value(name)
        return given and self._algorithm.parameterAsBoolean(self._parameters, name, self._context)

    def text(self, name: str) -> str:
        """A text, a field's name or a file's path; empty if there is none. A list is joined."""
        if not self._has_value(name):
            return ""
        given = self._parameters.get(name)
        if isinstance(given, QgsProperty):
            given = given.value(self._context.expressionContext())[0]
        # An array of any shape becomes a number or a list.
        given = getattr(given, "tolist", lambda: given)()
        # QGIS lets these through for a text, and reads them as an empty one.
        if isinstance(given, Mapping):
            return "; ".join(f"{key}={value}" for key, value in given.items())
        if isinstance(given, Iterable) and not isinstance(given, (str, bytes)):
            return "; ".join(map(str, given))
        text = self._algorithm.parameterAsString(self._parameters, name, self._context)
        return text if text or not is_given(given) else str(given)

    def fields(self, name: str) -> list[str]:
        if not self._has_value(name):
            return []
        algorithm = self._algorithm
        read = getattr(algorithm, "parameterAsStrings", None) or algorithm.parameterAsFields
        return list(read(self._parameters, name, self._context))

    def choice(self, name: str, values: Sequence[Value]) -> Value:
        """The one of `values` at the chosen position."""
        if not self._has_value(name):
            return values[0]
        return values[self._algorithm.parameterAsEnum(self._parameters, name, self._context)]

    def choices(self, name: str, values: Sequence[Value]) -> list[Value]:
        chosen = self._algorithm.parameterAsEnums(self._parameters, name, self._context)
        return [values[position] for position in dict.fromkeys(chosen)]

    def _has_value(self, name: str) -> bool:
        definition = self._algorithm.parameterDefinition(name)
        return definition is not None and (
            is_given(self._parameters.get(name)) or is_given(definition.defaultValue())
        )

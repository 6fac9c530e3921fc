"""A QGIS expression, evaluated at millions of values.

Arrays do the plain arithmetic. Whatever is not plain, from a division by zero to a function that is
not listed here, becomes NaN, which spreads to the result; and QGIS itself evaluates those rows. So
none of its rules for NULL, errors and types is imitated.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import partial, reduce
from typing import Any

import numpy as np
from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionNode,
    QgsExpressionNodeBinaryOperator,
    QgsExpressionNodeUnaryOperator,
    QgsFeature,
    QgsFeatureRequest,
)

from ....core.runtime import InputError, Progress, slices, tr
from ...writing.tables import make_fields

Columns = Mapping[str, np.ndarray]
Term = Callable[[Columns], Any]

_Node, _Binary = QgsExpressionNode.NodeType, QgsExpressionNodeBinaryOperator.BinaryOperator
# Nearer than this to a tie, QGIS's own tolerance or rounding decides.
_TIE = 1e-9
# Beyond this, QGIS's integers and our floats may part.
_WHOLE = 2.0**53


def _truth(value: Any) -> Any:
    return np.where((value == 0) | (value == 1), value, np.nan)


def _comparison(compare: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def compared(left: Any, right: Any) -> Any:
        gap = np.abs(left - right)
        return np.where((gap == 0) | (gap > _TIE), compare(left, right), np.nan)

    return compared


def _choose(condition: Any, then: Any, otherwise: Any) -> Any:
    return np.where(condition == 1, then, np.where(condition == 0, otherwise, np.nan))


def _round(value: Any, places: Any = 0.0) -> Any:
    scaled = value * 10.0**places
    plain = (np.abs(scaled % 1 - 0.5) > _TIE) & (np.abs(scaled) < 1e6) & (places % 1 == 0)
    return np.where(plain, np.round(scaled) / 10.0**places, np.nan)


def _power(base: Any, exponent: Any) -> Any:
    # NaN to the power of 0 would be 1.
    return np.power(base, exponent) + 0 * base + 0 * exponent


def _scale(value: Any, start: Any, end: Any, low: Any, high: Any) -> Any:
    line = low + (np.clip(value, start, end) - start) * (high - low) / (end - start)
    return np.where(start < end, line, np.nan)


_OPERATORS: dict[Any, Callable[..., Any]] = {
    _Binary.boPlus: np.add,
    _Binary.boMinus: np.subtract,
    _Binary.boMul: np.multiply,
    _Binary.boDiv: np.divide,
    _Binary.boMod: np.fmod,
    _Binary.boIntDiv: lambda left, right: np.floor(np.divide(left, right)),
    _Binary.boPow: _power,
    _Binary.boAnd: lambda left, right: np.minimum(_truth(left), _truth(right)),
    _Binary.boOr: lambda left, right: np.maximum(_truth(left), _truth(right)),
    _Binary.boEQ: _comparison(np.equal),
    _Binary.boNE: _comparison(np.not_equal),
    _Binary.boLT: _comparison(np.less),
    _Binary.boLE: _comparison(np.less_equal),
    _Binary.boGT: _comparison(np.greater),
    _Binary.boGE: _comparison(np.greater_equal),
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "abs": np.abs,
    "ceil": np.ceil,
    "clamp": lambda low, value, high: np.where(low <= high, np.clip(value, low, high), np.nan),
    "coalesce": lambda *values: values[0],
    "exp": np.exp,
    "floor": np.floor,
    "if": _choose,
    "ln": np.log,
    "log": lambda base, value: np.where(base > 0, np.log(value) / np.log(base), np.nan),
    "log10": np.log10,
    "max": lambda *values: reduce(np.maximum, values),
    "min": lambda *values: reduce(np.minimum, values),
    "round": _round,
    "scale_linear": _scale,
    "sqrt": np.sqrt,
}


def map_names_in(text: str) -> list[str]:
    expression = QgsExpression(text)
    if expression.hasParserError() or expression.rootNode() is None:
        raise InputError(
            tr("The rule is not a QGIS expression: {reason}.").format(
                reason=" ".join(expression.parserErrorString().split())
            ),
            tr("Write it like max(0, (6.5 - a) * 4), with any name of a map in double quotes."),
        )
    names = expression.referencedColumns()
    if QgsFeatureRequest.ALL_ATTRIBUTES in names or expression.needsGeometry():
        raise InputError(
            tr("The rule asks for a feature's geometry or attributes, but it sees only the maps."),
            tr("Name each map in the rule itself."),
        )
    return sorted(names)


class ExpressionRule:
    """Takes an array for each of its `names`. It is `fast` if arrays can do all of it."""

    def __init__(self, text: str, context: QgsExpressionContext, progress: Progress) -> None:
        self.names, self.fast = map_names_in(text), True
        self._expression, self._context, self._progress = QgsExpression(text), context, progress
        self._fields = make_fields(dict.fromkeys(self.names, float))
        context.setFields(self._fields)
        self._expression.prepare(context)
        self._term = self._compile(self._expression.rootNode())

    def __call__(self, *values: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            rates = self._term(dict(zip(self.names, values))) + np.zeros(values[0].shape)
        odd = np.isnan(rates)
        rates[odd] = self.by_qgis(np.column_stack([each[odd] for each in values]))
        return rates

    def by_qgis(self, rows: np.ndarray) -> np.ndarray:
        """NaN where the result is NULL, an error or no number."""
        rates = []
        for run in slices(len(rows), 10_000):
            self._progress.check()
            for row in rows[run, : len(self.names)].tolist():
                # A feature that is used again ignores values that are nearly its last.
                feature = QgsFeature(self._fields)
                feature.setAttributes(row)
                self._context.setFeature(feature)
                rates.append(_number(self._expression.evaluate(self._context)))
        return np.array(rates)

    def _compile(self, node: Any) -> Term:
        if node is None or node.dump() == "NULL":
            return lambda _: np.nan
        kind, operation, parts = node.nodeType(), None, []
        if kind == _Node.ntColumnRef:
            name = node.name()
            return lambda columns: columns[name]
        if kind == _Node.ntBinaryOperator:
            operation, parts = _OPERATORS.get(node.op()), [node.opLeft(), node.opRight()]
            if node.op() in (_Binary.boIs, _Binary.boIsNot) and parts[1].dump() == "NULL":
                answer = float(node.op() == _Binary.boIsNot)
                operation, parts = lambda value: 0 * value + answer, parts[:1]
        elif kind == _Node.ntInOperator:
            operation = partial(_among, node.isNotIn())
            parts = [node.node(), *node.list().list()]
        elif hasattr(node, "higherBound") and hasattr(node, "negate"):
            # BETWEEN, from QGIS 3.26.
            operation = partial(_between, node.negate())
            parts = [node.node(), node.lowerBound(), node.higherBound()]
        elif kind == _Node.ntUnaryOperator:
            minus = node.op() == QgsExpressionNodeUnaryOperator.UnaryOperator.uoMinus
            operation, parts = np.negative if minus else lambda e: 1 - _truth(e), [node.operand()]
        elif kind == _Node.ntCondition:
            operation = _cases
            parts = [part for e in node.conditions() for part in (e.whenExp(), e.thenExp())]
            parts.append(node.elseExp())
        elif kind == _Node.ntLiteral or _function(node) in ("var", "pi"):
            value = None if node.referencedColumns() else node.eval(self._expression, self._context)
            if value is not None and type(value) in (int, float) and math.isfinite(value):
                return lambda _: np.float64(value)
        elif kind == _Node.ntFunction and node.args() and node.args().count():
            operation, parts = _FUNCTIONS.get(_function(node)), node.args().list()
        if operation is None:
            self.fast = False
            return self._compile(None)
        terms = list(map(self._compile, parts))

        def evaluate(columns: Columns) -> Any:
            result = operation(*(term(columns) for term in terms))
            return np.where(np.abs(result) < _WHOLE, result, np.nan)

        return evaluate


def _cases(*parts: Any) -> Any:
    result = parts[-1]
    for condition, value in reversed(list(zip(parts[::2], parts[1::2]))):
        result = _choose(condition, value, result)
    return result


def _among(negated: bool, value: Any, *others: Any) -> Any:
    found = reduce(np.maximum, (_comparison(np.equal)(value, each) for each in others))
    return np.abs(negated - found)


def _between(negated: bool, value: Any, low: Any, high: Any) -> Any:
    at_most = _comparison(np.less_equal)
    return np.abs(negated - at_most(low, value) * at_most(value, high))


def _function(node: Any) -> str:
    is_call = node.nodeType() == _Node.ntFunction
    return QgsExpression.Functions()[node.fnIndex()].name() if is_call else ""


def _number(value: Any) -> float:
    try:
        return float(value) if isinstance(value, (int, float, str)) else math.nan
    except ValueError:
        return math.nan

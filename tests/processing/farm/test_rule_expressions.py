"""Arrays give what QGIS itself gives, and names find their maps."""

from itertools import product

import numpy as np
import pytest
from qgis.core import Qgis, QgsExpressionContext, QgsExpressionContextScope

from soilkrige.core import InputError
from soilkrige.core.runtime import SILENT
from soilkrige.processing_provider.algorithms.farm.rule_expression import ExpressionRule
from soilkrige.processing_provider.algorithms.farm.rule_maps import number_of

AWKWARD = [-7, -2.5, -1, -0.5, 0, 1e-17, 0.1 + 0.2, 0.3, 0.5, 1, 1.005, 2, 2.5, 6.5, 800]
ROWS = np.array(list(product(AWKWARD, AWKWARD)))
PLAIN = [
    "max(0, (6.5 - a) * (4 + 0.15 * b))",
    "-a ^ 2 + 7 / 2 * b - 2 ^ -1",
    "a % b + a // b + -7 % 3",
    "max(0, a / b)",
    "max(1, a ^ b)",
    "(a / b) ^ 0",
    "coalesce(ln(a), log10(b), sqrt(a), 9)",
    "CASE WHEN a < 0.3 THEN 1 WHEN a <= b THEN b END",
    "CASE WHEN a THEN 1 WHEN 1 / b > 1 THEN 2 ELSE 3 END",
    "if(a, 1, 2) + if(1 / b > 1, 4, 8)",
    "(a = b) + 2 * (a <> b) + 4 * (a >= b) + 8 * (NOT a)",
    "(a > 0 AND 1 / b > 1) + 2 * (a OR b)",
    "round(a) + round(b, 2) + round(a * 10, -1) + round(a, b)",
    "clamp(a, b, 2) + floor(a) + ceil(b) + abs(a)",
    "clamp(max := 2, value := a, min := b)",
    "scale_linear(a, 0, b, 10, 3)",
    "(a IN (0.3, b, 1 / b)) + 2 * (b NOT IN (1, NULL))",
    "(a IN (0.3, b)) + 2 * (b NOT IN (1, 2)) + 4 * (a / b IS NULL) + 8 * (b IS NOT NULL)",
    "log(a, b) + if(a > 0, 1, NULL)",
    "min(exp(a), b, @target) * pi()",
]


def rule_of(text):
    scope = QgsExpressionContextScope()
    scope.setVariable("target", 6.5)
    context = QgsExpressionContext()
    context.appendScope(scope)
    return ExpressionRule(text, context, SILENT)


def agrees(text, rows=ROWS):
    rule = rule_of(text)
    found, expected = rule(*rows.T), rule.by_qgis(rows)
    assert np.isfinite(expected).any()
    finite = [np.where(np.isfinite(each), each, np.nan) for each in (found, expected)]
    np.testing.assert_allclose(*finite, rtol=1e-12, atol=1e-12, err_msg=text)
    return rule


@pytest.mark.parametrize("text", PLAIN)
def test_arrays_give_what_qgis_gives(text):
    assert agrees(text).fast


@pytest.mark.parametrize("text", ["a IS b", "a * '2' + sin(b)", "a || ''"])
def test_what_arrays_cannot_do_is_left_to_qgis(text):
    assert not agrees(text).fast


@pytest.mark.skipif(Qgis.QGIS_VERSION_INT < 32600, reason="BETWEEN is newer")
def test_between_holds_both_its_ends():
    agrees("(a BETWEEN 0.3 AND b) + 2 * (b NOT BETWEEN -1 AND 2)")


def test_qgis_is_not_asked_about_ordinary_values(monkeypatch):
    rule = rule_of("CASE WHEN a > 0 THEN max(0, 3 - ln(a)) * b ELSE round(b, 1) END")
    monkeypatch.setattr(rule, "by_qgis", lambda rows: np.full(len(rows), np.nan))
    assert np.isfinite(rule(*np.random.default_rng(0).normal(size=(2, 50, 40)))).all()


def test_a_name_finds_its_map_or_is_refused():
    maps = [["B (mg/kg)"], ["pH_0-15_cm", "pH 0-15 cm"], ["pH 15-30 cm"], ["K 0-15 cm"]]
    found = {"a": 0, "b": 1, "B": 0, "C": 2, "ph_0_15": 1, "pH 15-30 cm": 2, "k": 3}
    assert {name: number_of(name, maps, True) for name in found} == found
    for name, ordered in (("pH", True), ("e", True), ("a", False)):
        with pytest.raises(InputError, match="pH 15-30 cm"):
            number_of(name, maps, ordered)
    with pytest.raises(InputError, match="could be any of"):
        number_of("b", [["b"], ["a"]], True)

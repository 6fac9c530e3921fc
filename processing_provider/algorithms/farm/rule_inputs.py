"""The rule: typed, a table, a file or an example."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessingParameterExpression, QgsProcessingParameterMatrix

from ....core.farm.rate_rules import RateClasses, SavedRule
from ....core.model.formula import parse_number
from ....core.parsing.documents import read_file
from ....core.runtime import InputError, ModelError, SoilKrigeError, tr, translatable
from ...framework.about import ROOT
from ...framework.form import Form
from ...parameters import declare
from ...parameters.declare import Parameter
from ...reading.inputs import is_given

EXAMPLES = {
    "rule_lime_from_ph_and_clay.json": translatable("Lime from pH (a) and clay in % (b)"),
    "rule_lime_from_two_depths.json": translatable("Lime from pH at two depths (a, b)"),
    "rule_potash_by_class.json": translatable("Potash by classes of potassium in mg/kg (a)"),
}
_SETTINGS = {"step": "RATE_STEP", "minimum": "MINIMUM_RATE", "maximum": "MAXIMUM_RATE"}


def rule_parameters() -> list[Parameter]:
    heads = [tr("Above"), tr("Up to"), tr("Rate")]
    return [
        declare.explained(
            QgsProcessingParameterExpression("RULE", tr("Rule"), optional=True),
            tr(
                "A QGIS expression that gives the rate, such as max(0, (6.5 - a) * (4 + 0.15 * "
                'b)). The maps are a, b, … in their order, or go by their names, as in "pH 0-15 '
                'cm".'
            ),
        ),
        declare.explained(
            QgsProcessingParameterMatrix(
                "RATE_TABLE", tr("Or a table of classes and rates"), 3, False, heads, None, True
            ),
            tr(
                "For the first map. Each class starts where the last ends, and holds its upper "
                "end. An empty end is open."
            ),
        ),
        declare.json_file(
            "RULE_FILE",
            tr("Or a saved rule"),
            tr("It brings its unit, its step and its bounds, unless you give those."),
        ),
        declare.choice(
            "EXAMPLE",
            tr("Example of a rule, which is not advice"),
            tr("These show what a rule can look like. Their numbers are invented."),
            [tr("None"), *map(tr, EXAMPLES.values())],
        ),
        declare.text("UNIT", tr("Unit of the rate"), tr("Such as t/ha, kg/ha or lb/ac.")),
        declare.number(
            "RATE_STEP",
            tr("Step of the rate"),
            tr("Rates are its multiples. Empty: a round step. 0: no rounding."),
            least=0,
        ),
        declare.number(
            "MINIMUM_RATE",
            tr("Least rate"),
            tr("Land that needs less, or nothing, gets this. Empty: 0."),
            least=0,
        ),
        declare.number(
            "MAXIMUM_RATE", tr("Greatest rate"), tr("Land that needs more gets this."), least=0
        ),
    ]


def read_rule(form: Form) -> SavedRule:
    """With the settings of the form in place of any that were saved."""
    file, example = form.text("RULE_FILE"), form.choice("EXAMPLE", ["", *EXAMPLES])
    expression, classes = form.text("RULE").strip(), _read_classes(form)
    sources = {"RULE": expression, "RATE_TABLE": classes, "RULE_FILE": file, "EXAMPLE": example}
    given = [name for name, each in sources.items() if each]
    if len(given) != 1:
        several = tr("The rule is given in several ways: {names}.").format(names=", ".join(given))
        raise InputError(
            several if given else tr("No rule is given."),
            tr("Give one only: an expression, a table of classes, a saved rule or an example."),
        )
    rule = SavedRule(expression, classes)
    if example:
        rule = replace(_load(str(ROOT / "examples" / example)), title=tr(EXAMPLES[example]))
    elif file:
        rule = _load(file)
    numbers = {key: form.optional_number(name) for key, name in _SETTINGS.items()}
    settings: dict[str, Any] = {key: value for key, value in numbers.items() if value is not None}
    return replace(rule, unit=form.text("UNIT").strip() or rule.unit, **settings)


def _load(path: str) -> SavedRule:
    try:
        return SavedRule.from_json(read_file(path))
    except ModelError as error:
        raise InputError(
            tr("The saved rule cannot be used. {reason}").format(reason=error.cause),
            tr("Choose a rule that this version of SoilKrige has saved, or type the rule."),
        ) from error


def _read_classes(form: Form) -> RateClasses | None:
    given = form.given(["RATE_TABLE"]).get("RATE_TABLE", [])
    if isinstance(given, str):
        given = given.split(",")
    rows = [each if isinstance(each, (list, tuple)) else [each] for each in _listed(given)]
    cells = [str(cell).strip() if is_given(cell) else "" for row in rows for cell in row]
    if not any(cells):
        return None
    remedy = tr("Give each row its lower end, its upper end and its rate, in that order.")
    if len(cells) % 3:
        raise InputError(tr("The table of classes does not have three columns."), remedy)

    def number(cell: str, empty: float) -> float:
        try:
            return empty if cell in ("", str(empty)) else parse_number(cell)
        except SoilKrigeError:
            cause = tr("'{text}' in the table of classes is not a number with a decimal point.")
            raise InputError(cause.format(text=cell), remedy) from None

    return RateClasses(
        [
            (number(low, -math.inf), number(high, math.inf), number(rate, math.nan))
            for low, high, rate in zip(cells[::3], cells[1::3], cells[2::3])
            if low or high or rate
        ]
    )


def _listed(value: object) -> list[object]:
    value = getattr(value, "tolist", lambda: value)()
    return list(value) if isinstance(value, (list, tuple)) else [value]

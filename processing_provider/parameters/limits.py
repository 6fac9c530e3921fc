"""Values that are only limits, and the bounds of a field."""

from __future__ import annotations

from ...core.parsing.numbers import BELOW_LIMIT_SHARES
from ...core.parsing.values import ValueReading
from ...core.runtime import InputError, tr
from ..framework.form import Form
from . import declare
from .covariates import model_file_has
from .declare import Parameter

_CENSORED, _AUTOMATIC = 3, 4


def limit_parameters() -> list[Parameter]:
    """BELOW_LIMIT and LIMIT_FIELD."""
    return [
        declare.choice(
            "BELOW_LIMIT",
            tr("Values below a detection limit"),
            tr(
                "What to do with entries such as <0.5, which the log always counts. Censored takes "
                "them, and such as >100, as inequalities. Automatic does so if the algorithm can "
                "and the model is fitted, or was fitted that way; else it takes half the limit."
            ),
            [
                tr("Half the limit"),
                tr("The limit"),
                tr("Drop them"),
                tr("Censored"),
                tr("Automatic"),
            ],
            _AUTOMATIC,
        ),
        declare.field(
            "LIMIT_FIELD",
            tr("Detection limit or flag"),
            tr(
                "A field beside the values that marks the non-detects, with such as <, U or ND, or "
                "that gives each sample's detection limit."
            ),
            optional=True,
        ),
    ]


def bound_parameters() -> list[Parameter]:
    """MINIMUM and MAXIMUM."""
    text = tr(
        "A value that the field cannot pass, such as 0 for a depth or 100 for a percentage. "
        "Estimates, limits and realizations stay inside; samples may lie on it."
    )
    return [
        declare.number("MINIMUM", tr("Minimum"), text),
        declare.number("MAXIMUM", tr("Maximum"), text),
    ]


def read_value_reading(form: Form, able: bool) -> ValueReading:
    """For an algorithm that is `able` to use inequalities or not."""
    nodata = form.optional_number("NODATA")
    choice = form.choice("BELOW_LIMIT", range(_AUTOMATIC + 1))
    if choice < _CENSORED:
        return ValueReading(nodata, BELOW_LIMIT_SHARES[choice])
    if choice == _CENSORED and not able:
        raise InputError(
            tr("This algorithm cannot take values below a detection limit as censored."),
            tr("Set '{name}' to half the limit, or use 'Krige'.").format(
                name=form.label("BELOW_LIMIT")
            ),
        )
    if choice == _AUTOMATIC and _given_model_takes_halves(form):
        return ValueReading(nodata)
    if not able:
        return ValueReading(nodata, presume_limits=True)
    expected = choice == _CENSORED
    return ValueReading(nodata, 1.0, presume_limits=True, expect_limits=expected, censor=True)


def _given_model_takes_halves(form: Form) -> bool:
    if form.text("MODEL"):
        return not model_file_has(form, "censored")
    return bool(form.text("FORMULA").strip())

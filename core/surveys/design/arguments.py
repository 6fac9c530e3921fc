"""Checks what a script asks of a design."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeVar

from ...runtime import InputError, tr

Value = TypeVar("Value")


def named(choices: Mapping[str, Value], name: str) -> Value:
    if name not in choices:
        remedy = tr("Give one of: {names}.").format(names=", ".join(choices))
        raise InputError(tr("'{name}' is not known.").format(name=name), remedy)
    return choices[name]


def require_positive(**numbers: float | None) -> None:
    for name, value in numbers.items():
        if value is not None and not 0 < value < float("inf"):
            cause = tr("'{name}' must be greater than zero.").format(name=name)
            raise InputError(cause, tr("Give a number, or leave it empty."))


def require_one_goal(**goals: float | None) -> None:
    require_positive(**goals)
    given = [name for name, value in goals.items() if value is not None]
    if len(given) > 1:
        cause = tr("Both '{first}' and '{second}' are given.")
        raise InputError(cause.format(first=given[0], second=given[1]), tr("Clear one of them."))

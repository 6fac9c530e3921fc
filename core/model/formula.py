"""Reads formulas such as `nugget(0.05) + spherical(0.59, 897)`. Nothing is evaluated."""

from __future__ import annotations

import math
import re

from ..runtime import LimitError, ModelError, tr
from .variogram import Structure, VariogramModel, require_shape

LONGEST_FORMULA = 10_000

_TERM = re.compile(r"([^\W\d][\w \-]{0,40})\(([^()]*)\)\s*")
_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_TRUTH = {"true": 1.0, "false": 0.0}


def parse_formula(text: str) -> VariogramModel:
    """The `VariogramModel` that a formula describes. Raises `ModelError` if it cannot be read.

    text: structures joined by +, such as `nugget(sill) + spherical(sill, range)`. A sill is the
        structure's own share of the variance, and a range the distance parameter a, as in gstat:
        exponential is 1 − exp(−h/a). Add `azimuth=30, ratio=0.4` or `azimuth=30, zonal=true` for
        anisotropy. `Structure` lists the shapes and their arguments.

    >>> parse_formula("nugget(0.05) + Spherical(0.59, 897)").sill
    0.64
    """
    if len(text) > LONGEST_FORMULA:
        raise LimitError(
            tr("The formula is longer than {limit} characters.").format(limit=LONGEST_FORMULA),
            tr("A nugget and two or three structures describe almost any survey."),
        )
    rest = text.replace("−", "-").strip()
    structures = []
    while True:
        term = _TERM.match(rest)
        if not term:
            raise _unreadable(rest)
        structures.append(_structure(term[1].strip(), term[2]))
        rest = rest[term.end() :]
        if not rest:
            return VariogramModel(tuple(structures))
        if rest[0] != "+":
            raise _unreadable(rest)
        rest = rest[1:].lstrip()


def parse_number(text: str) -> float:
    """A plain number with a decimal point."""
    if not _NUMBER.fullmatch(text.strip()):
        raise _unreadable(text.strip())
    return float(text)


def _structure(name: str, arguments: str) -> Structure:
    shape = require_shape(name)
    positional = (*shape.arguments, "phi") if shape.name == "sinusoid" else shape.arguments
    allowed = (*positional, "azimuth", "ratio", "zonal")
    values: dict[str, float] = {}
    for position, argument in enumerate(arguments.split(",")):
        key, equals, text = argument.lower().rpartition("=")
        key = key.strip() if equals else "".join(positional[position : position + 1])
        if key not in allowed or key in values:
            raise ModelError(
                tr("The formula gives '{shape}' an unexpected argument, '{argument}'.").format(
                    shape=shape.name, argument=argument.strip()[:40]
                ),
                tr(
                    "Write it as {pattern}, with decimal points rather than commas, and add "
                    "azimuth=, ratio= or zonal=true for anisotropy."
                ).format(pattern=f"{shape.name}({', '.join(shape.arguments)})"),
            )
        truth = _TRUTH.get(text.strip()) if key == "zonal" else None
        values[key] = parse_number(text) if truth is None else truth
    if shape.arguments[0] not in values or {"phi", "azimuth"} <= values.keys():
        raise _unreadable(f"{name}({arguments})")
    if "phi" in values:
        # Burgess and Webster's angle: radians anticlockwise from east, of the steepest slope.
        values["azimuth"] = -math.degrees(values["phi"]) % 180
    return Structure(
        shape.name,
        values[shape.arguments[0]],
        values.get("range"),
        values.get(shape.arguments[-1]) if shape.parameter_bounds else None,
        values.get("azimuth", 0.0),
        values.get("ratio", 1.0),
        bool(values.get("zonal")),
    )


def _unreadable(rest: str) -> ModelError:
    return ModelError(
        tr("The formula cannot be read at '{text}'.").format(text=rest[:40])
        if rest
        else tr("The formula is incomplete."),
        tr("Write a sum of structures, such as nugget(0.05) + spherical(0.59, 897)."),
    )

"""Matches a user's delineations with those of the map."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ...parsing.labels import clean_label
from ...runtime import InputError, Note, examples, tr, warning
from .delineation import ACCURATE, INACCURATE, USER, Delineation, Override
from .unit_map import UnitMap


def match_overrides(
    overrides: Sequence[Override], unit_map: UnitMap
) -> tuple[dict[tuple[int, int], Override], list[Note]]:
    """The overrides by pair of unit numbers, each turned to put the lower number first."""
    matched: dict[tuple[int, int], Override] = {}
    unknown, notes = [], []
    for override, (first, second) in zip(overrides, _numbers(overrides, unit_map)):
        name = f"{override.unit_a} | {override.unit_b}"
        pair = min(first, second), max(first, second)
        if pair not in unit_map.lines:
            unknown.append(name)
            continue
        if override.type == INACCURATE and override.d_a == override.d_b:
            text = tr("The zone of the delineation {name} has no width, so it counts as accurate.")
            notes.append(warning(text.format(name=name)))
        turned = override.reversed() if first > second else override
        if not _agree(matched.setdefault(pair, turned), turned):
            raise InputError(
                tr("The delineation {name} is given more than once, in different ways.").format(
                    name=name
                ),
                tr("Give all lines between two units the same type, d_a and d_b."),
            )
    if unknown and not matched:
        raise InputError(
            tr("None of the given delineations parts two units of the soil map: {names}.").format(
                names=examples(unknown)
            ),
            tr("unit_a and unit_b must be labels of the unit field: {choices}.").format(
                choices=examples(unit_map.units, 20)
            ),
        )
    if unknown:
        text = tr("Given delineations that the soil map lacks are ignored: {names}.")
        notes.append(warning(text.format(names=examples(unknown))))
    text = tr(
        "{count} delineations are taken as given, and {rest} are classified from the samples."
    )
    rest = len(unit_map.lines) - len(matched)
    return matched, [*notes, Note(text.format(count=len(matched), rest=rest), bool(rest))]


def completed(
    given: Sequence[Override] | None, saved: Sequence[Override], unit_map: UnitMap
) -> Sequence[Override] | None:
    """With the `saved` overrides on the map's other lines."""
    open_ = unit_map.lines.keys() - {(min(it), max(it)) for it in _numbers(given or (), unit_map)}
    pairs = _numbers(saved, unit_map)
    further = [each for each, pair in zip(saved, pairs) if (min(pair), max(pair)) in open_]
    return [*(given or ()), *further] if further else given


def overridden(found: Delineation, override: Override) -> Delineation:
    """With the user's type and limits; the override's units must be in the delineation's order."""
    kind, shape = override.type, found.zone if override.type == INACCURATE else found.ramp
    if not math.isnan(override.z_a + override.z_b):
        shape = replace(shape, z_a=override.z_a, z_b=override.z_b)
    d_a = shape.d_a if math.isnan(override.d_a) else override.d_a
    d_b = shape.d_b if math.isnan(override.d_b) else override.d_b
    if d_a < d_b:
        shape = replace(shape, d_a=d_a, d_b=d_b)
    elif override.d_a == override.d_b:
        kind = ACCURATE if kind == INACCURATE else kind
    elif kind == INACCURATE:
        # One limit was given, and lies beyond the other as fitted.
        width = shape.d_b - shape.d_a
        d_a = d_b - width if math.isnan(override.d_a) else d_a
        shape = replace(shape, d_a=d_a, d_b=d_a + width)
    return replace(found, type=kind, ramp=shape, basis=USER, reason=tr("As given by the user."))


def _numbers(overrides: Sequence[Override], unit_map: UnitMap) -> list[list[int]]:
    numbers = {_key(label): number for number, label in enumerate(unit_map.units)}
    return [[numbers.get(_key(it), -1) for it in (each.unit_a, each.unit_b)] for each in overrides]


def _key(label: str) -> str:
    return clean_label(label).replace(" ", "")


def _agree(first: Override, second: Override) -> bool:
    same_zone = all(
        math.isclose(one, other) or (math.isnan(one) and math.isnan(other))
        for one, other in ((first.d_a, second.d_a), (first.d_b, second.d_b))
    )
    return first.type == second.type and (same_zone or first.type != INACCURATE)

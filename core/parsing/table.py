"""The one table of observations, into which every file and layer is read."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..runtime import InputError, Note, examples, tr
from .columns import Typed, read_column, type_column
from .entries import is_figure, tidy
from .numbers import Column, read_numbers
from .roles import (
    DEPTH,
    FLAG,
    IDENTIFIER,
    LIMIT,
    OTHER,
    POSITION,
    PROPERTY,
    names_units,
    owner_words,
    role_named,
    role_of,
)
from .units import is_unit, length_unit, mass_share, unit_in


@dataclass(frozen=True, eq=False)
class Sheet:
    """Columns of entries as they were written, each with a role and a unit.

    A column is a list with None for a blank or, if it holds numbers only, perhaps an array. The
    `ids` are a file's row numbers or a layer's feature ids.
    """

    columns: dict[str, Any]
    ids: np.ndarray
    name: str = ""
    # Those stated elsewhere than in the names: in a row of units, the cells or an alias.
    units: Mapping[str, str] = field(default_factory=dict)
    # The names by their place among the cells, from 0.
    order: Mapping[int, str] = field(default_factory=dict)
    # The decimal mark that the user gives, and the one that the other columns show.
    decimal: str | None = None
    usual_decimal: str | None = None
    # The fields of a layer have their types already. Of a large one, some stay `unread`.
    has_types: bool = False
    unread: tuple[str, ...] = ()
    # x and y in the table's own CRS, NaN for a row without; and the columns that gave them.
    points: np.ndarray = None  # type: ignore[assignment, unused-ignore]
    axes: tuple[str, ...] = ()
    in_degrees: bool = False
    # The column by which the rows were joined to their positions, and those that came with them.
    key: str = ""
    carried: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()

    def __len__(self) -> int:
        return len(self.ids)

    def find(self, name: str) -> str | None:
        """The column of this name, in any case; or the one that QGIS calls such as Field3."""
        if name in self.columns or not name:
            return name or None
        wanted = (tidy(name) or "").casefold()
        same = (each for each in self.columns if each.casefold() == wanted)
        numbered = re.fullmatch(r"field_?(\d+)", wanted)
        return next(same, self.order.get(int(numbered[1]) - 1) if numbered else None)

    def require(self, name: str) -> str:
        """As the table spells it."""
        found = self.find(name)
        if found is None:
            text = tr("The layer '{layer}' has no field '{field}'.")
            choices = examples([*self.columns, *self.unread], 30)
            raise InputError(
                text.format(layer=self.name, field=name),
                tr("Choose from: {choices}.").format(choices=choices),
            )
        return found

    def take(self, rows: np.ndarray) -> Sheet:
        """The rows picked by an index array or a Boolean mask."""
        if rows.dtype == bool and rows.all():
            return self
        index = np.arange(len(self))[rows]
        listed = index.tolist()
        columns = {
            name: each[index] if isinstance(each, np.ndarray) else [each[at] for at in listed]
            for name, each in self.columns.items()
        }
        points = None if self.points is None else self.points[index]
        return replace(self, columns=columns, ids=self.ids[index], points=points)

    def noting(self, notes: Sequence[Note]) -> Sheet:
        return replace(self, notes=(*self.notes, *notes))

    def entries(self, name: str) -> list[Any]:
        column = self.columns[self.require(name)]
        return column.tolist() if isinstance(column, np.ndarray) else column

    def numbers(self, name: str) -> Column:
        """An entry such as <0.5 has its whole limit."""
        name = self.require(name)
        return read_column(self.columns[name], name, self.usual_decimal, self.decimal)

    def typed(self, name: str) -> Typed:
        return type_column(self.entries(name), name, self.decimal, self.usual_decimal)

    def attributes(self, name: str) -> list[Any]:
        """The entries as a layer would hold them."""
        if self.has_types:
            return [getattr(each, "original", each) for each in self.entries(name)]
        return self.typed(self.require(name)).values

    def unit(self, name: str) -> str:
        """Empty if none is stated."""
        name = self.require(name)
        beside = self.units_beside(name)
        stated = beside[0] if len(beside) == 1 else self.units.get(name) or unit_in(name)
        length = "" if stated else length_unit(name)
        return length if length and self.role(name) == DEPTH else stated

    def units_beside(self, name: str) -> list[str]:
        """The different ones in a column of units that bears this one's name, or follows it."""
        found = (self.entries(each) for each, own in self._unit_columns if own == name)
        units = sorted(filter(is_unit, map(str, set(next(found, ())))))
        return list({mass_share(each) or each.lower(): each for each in units}.values())

    @cached_property
    def _unit_columns(self) -> list[tuple[str, str]]:
        """Each with the column whose units it holds."""
        names, pairs = list(self.columns), []
        for name in filter(names_units, names):
            if role_named(" ".join(words := owner_words(name))) == DEPTH:
                owners = [e for e in names if role_named(e) == DEPTH]
            elif words:
                owners = [e for e in names if owner_words(e) == words]
            else:
                # A result's flag and limit may stand between it and its unit.
                before = [e for e in names[: names.index(name)] if role_named(e) in ("", DEPTH)]
                owners = [e for e in before if any(map(is_figure, self.columns[e][:50]))][-1:]
            pairs += [(name, each) for each in owners if each != name]
        return pairs

    def role(self, name: str) -> str:
        if name not in self._roles:
            known = POSITION if name in self.axes else IDENTIFIER * (name == self.key)
            role = known or role_of(name, self.columns[name], self.points)
            if (role == OTHER and self._is_flagged(name)) or (
                role == LIMIT and self._limits_nothing(name)
            ):
                role = PROPERTY
            # A receiver's altitude is no result.
            self._roles[name] = OTHER if role == PROPERTY and name in self.carried else role
        return self._roles[name]

    def _limits_nothing(self, name: str) -> bool:
        """The DL of 'P-DL' is an extractant, unless the table has a P."""
        words = set(owner_words(name))
        owned = any(words <= set(owner_words(e)) for e in self.columns if e != name)
        return not owned and len(set(self.columns[name][:200])) > 5

    def _is_flagged(self, name: str) -> bool:
        """Non-detects may leave a column blank or constant, and show only in its flags."""
        names = list(self.columns)
        following = names[names.index(name) + 1 :][:2]
        flags = (
            e
            for e in following
            if role_named(e) == FLAG and owner_words(e) in ((), owner_words(name))
        )
        return (
            any(set(self.entries(each)) != {None} for each in flags)
            and not role_named(name)
            and not read_numbers(
                self.columns[name], decimal=self.usual_decimal or "."
            ).unreadable.any()
        )

    def having(self, *roles: str) -> list[str]:
        return [name for name in self.columns if self.role(name) in roles]

    def described(self, used: Mapping[str, tuple[str, str]]) -> tuple[tuple[str, str, str], ...]:
        """Each column with its role and unit, or with those in which it is `used`."""
        given = (used.get(name, ("", "")) for name in self.columns)
        return tuple(
            (name, role or self.role(name), unit or self.unit(name))
            for name, (role, unit) in zip(self.columns, given)
        )

    @cached_property
    def _roles(self) -> dict[str, str]:
        return {}

"""Covariates as one array of numbers: a row for each place, a column for each covariate."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..runtime import InputError, examples, tr


def code_of(label: str) -> float:
    """A class's code: the same in every table and every run. An empty label is a gap."""
    digest = hashlib.blake2b(label.encode(errors="replace"), digest_size=6).digest()
    return float(int.from_bytes(digest, "big")) if label else np.nan


def as_rows(rows: Any, count: int, width: int) -> np.ndarray:
    """Check covariates at the boundary. Whatever is not finite becomes a gap."""
    array = np.asarray(rows, dtype=float)
    if array.shape != (count, width):
        raise InputError(
            tr("The covariates are not a table of {count} rows and {width} columns.").format(
                count=count, width=width
            ),
            tr("Give a row for each point and a column for each covariate."),
        )
    return np.where(np.isfinite(array), array, np.nan)


def rows_in(rows: np.ndarray | None, selection: Any, times: int = 1) -> np.ndarray | None:
    """Some of the covariates that are known at targets, if any are, each so many times."""
    return None if rows is None else np.repeat(rows[selection], times, axis=0)


@dataclass(frozen=True, eq=False)
class Table:
    """Covariates to learn a mean from, for `Samples(..., table=)`. Make one with `Table.of`.

    names: one for each column.
    rows: a row of numbers for each place, each column in its own unit, with NaN for a gap.
    classes: for each column, whether its numbers are the codes of classes.
    labels: the text that each code stands for; by default none does.

    >>> table = Table.of({"slope": [2.5, 7.0], "rock": ["marl", ""]})
    >>> table.classes, np.isnan(table.rows[:, 1]).tolist()
    ((False, True), [False, True])
    """

    names: tuple[str, ...]
    rows: np.ndarray
    classes: tuple[bool, ...]
    labels: Mapping[float, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "rows", as_rows(self.rows, len(self.rows), len(self.names)))
        if not len(self.names) == len(set(self.names)) == len(self.classes):
            raise InputError(
                tr("The covariates do not each have a name and a kind of their own."),
                tr("Give each covariate once, under a different name."),
            )

    @classmethod
    def of(cls, columns: Mapping[str, Any], classes: Collection[str] = ()) -> Table:
        """The table of `columns`, which maps each name to its values; NaN, None or "" is a gap.

        Text makes classes, and so do the numbers of columns named in `classes` (default: none).
        """
        arrays = [np.asarray(column) for column in columns.values()]
        if len({array.shape for array in arrays}) != 1:
            raise InputError(
                tr("There are no covariates, or their columns differ in length."),
                tr("Give a row for each point and a column for each covariate."),
            )
        kinds, labels = [], {}
        for place, (name, array) in enumerate(zip(columns, arrays)):
            text = array.dtype.kind in "UO" and any(isinstance(each, str) for each in array)
            if text:
                words = ["" if each is None or each != each else str(each) for each in array]
                codes = {word: code_of(word) for word in set(words)}
                labels.update({code: word for word, code in codes.items() if word})
                arrays[place] = np.array([codes[word] for word in words])
            kinds.append(text or name in classes)
        return cls(tuple(columns), np.column_stack(arrays), tuple(kinds), labels)

    def columns(self, names: Sequence[str]) -> np.ndarray:
        """The rows, with these columns in this order."""
        if missing := [name for name in names if name not in self.names]:
            raise InputError(
                tr("The targets lack the covariates {names}.").format(names=examples(missing)),
                tr("Give the same covariates as the samples have."),
            )
        return self.rows[:, [self.names.index(name) for name in names]]

    def take(self, selection: np.ndarray) -> Table:
        """The rows picked by an index array or a Boolean mask."""
        return replace(self, rows=self.rows[selection])

    def merged(self, sites: np.ndarray) -> Table:
        """A row for each site: the mean of its numbers, and the lowest of its codes."""
        order = np.argsort(sites, kind="stable")
        rows, starts = self.rows[order], np.unique(sites[order], return_index=True)[1]
        lowest = np.fmin.reduceat(rows, starts)
        above = np.add.reduceat(np.nan_to_num(rows - lowest[sites[order]]), starts)
        counts = np.add.reduceat(np.isfinite(rows), starts, dtype=int).clip(1)
        return replace(self, rows=lowest + above / counts * np.logical_not(self.classes))

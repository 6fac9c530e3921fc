"""An account of every row that is read, and the notes that reports and verdicts single out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..runtime import InputError, Note, examples, tr


@dataclass(frozen=True)
class Dropped(Note):
    """Says which rows are left out, and why."""


@dataclass(frozen=True)
class Caveat(Note):
    """What validation cannot see, such as mixed depths. Any verdict opens with its `headline`."""

    headline: str = ""


@dataclass(frozen=True)
class Understood(Note):
    """Opens the account of a `table`: each of its columns with its role and its unit."""

    table: str = ""
    columns: tuple[tuple[str, str, str], ...] = ()


def dropped(text: str, items: Sequence[object], warn: bool = True, **facts: str) -> list[Note]:
    """A note with the {count} and the first of the {rows}, or none if there are none."""
    text = text.format(count=len(items), rows=examples(items, 12), **facts)
    return [Dropped(text, warn)] if len(items) else []


class Account:
    """Keeps track of which rows remain, and says why the others went."""

    def __init__(self, ids: np.ndarray) -> None:
        self.ids = ids
        self.kept = np.ones(len(ids), dtype=bool)
        self.notes: list[Note] = []

    def mention(
        self, rows: np.ndarray, text: str, warn: bool = False, kind: type[Note] = Note
    ) -> None:
        ids = self.ids[rows & self.kept]
        if len(ids):
            line = tr("{what}: {count} (feature ids {ids}).")
            shown = examples(list(dict.fromkeys(ids[:1000].tolist())))
            self.notes.append(kind(line.format(what=text, count=len(ids), ids=shown), warn))

    def drop(self, rows: np.ndarray, text: str, warn: bool = False) -> None:
        self.mention(rows, text, warn, Dropped)
        self.kept &= ~rows

    def require_some(self, cause: str, remedy: str) -> None:
        if not self.kept.any():
            raise InputError(" ".join([cause, *(note.text for note in self.notes)]), remedy)

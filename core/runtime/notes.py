"""Nothing is decided in silence: results carry notes for the log and the report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .text import examples


@dataclass(frozen=True)
class Note:
    """A choice made or a fact found. Every result lists its own in `notes`.

    text: a full sentence.
    warning: whether it asks for the user's attention; False by default.

    >>> notes = plan_grid([(0, 0), (500, 0), (500, 500), (0, 500)]).notes
    >>> notes[0].text, notes[0].warning
    ('With no spacing or number given, 100 samples are laid.', False)
    """

    text: str
    warning: bool = False


def warning(text: str) -> Note:
    return Note(text, warning=True)


def features_warning(text: str, ids: Sequence[object], **facts: object) -> tuple[Note, ...]:
    """A warning with the features' {count} and first {ids}, or none if there are no features."""
    return (warning(text.format(count=len(ids), ids=examples(ids), **facts)),) if len(ids) else ()

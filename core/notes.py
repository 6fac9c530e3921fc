"""Nothing is decided in silence: results carry notes for the log and the report."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """A choice made or a fact found, in a full sentence. A warning asks for attention."""

    text: str
    warning: bool = False


def warning(text: str) -> Note:
    return Note(text, warning=True)

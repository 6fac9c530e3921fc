"""What one cell of a table holds."""

from __future__ import annotations

import re
import unicodedata
from typing import Any

# A number or an angle, however it is written.
_FIGURE = re.compile(r"[<>≤≥=\sNSEWOL]*[-+−]?[.,]?\d[-+\d\s.,:°º'’′\"”″%eE]*[NSEWOL]?")


def tidy(cell: Any) -> Any:
    """Text in one spelling, without stray spaces or control characters; None if it is blank."""
    if type(cell) is not str:
        return cell
    if not (cell.isascii() and cell.isprintable()):
        cell = re.sub(r"\x1b\[[\d;]*m|[\0-\x08\x0e-\x1f\ufeff\u200b\xad]", "", cell)
        cell = unicodedata.normalize("NFC", cell)
    return " ".join(cell.split()) or None


def is_figure(cell: Any) -> bool:
    return bool(_FIGURE.fullmatch(cell[:200])) if isinstance(cell, str) else cell is not None

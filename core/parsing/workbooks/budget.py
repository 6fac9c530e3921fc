"""How large a workbook may be, all its sheets and shared texts together."""

from __future__ import annotations

from ...runtime import LimitError, tr, translatable
from ..cells import MOST_CELLS

LIMITS = {
    "sheets": (1_000, translatable("It has more than {count} sheets.")),
    "rows": (2_000_000, translatable("More than {count} of its rows hold something.")),
    "cells": (MOST_CELLS, translatable("Its tables have more than {count} cells.")),
    "characters": (200_000_000, translatable("Its cells hold more than {count} characters.")),
    "unpacked": (2_000_000_000, translatable("It unpacks to more than {count} bytes.")),
    # XML that must be read tag by tag, which takes ten to a hundred times as long as the rest.
    "parsed": (500_000_000, translatable("Its contents take more than {count} bytes.")),
    "entries": (1_000_000, translatable("It has more than {count} styles or merged cells.")),
}


class Budget:
    """Charged before memory is taken, so that a small file cannot ask for all there is."""

    def __init__(self) -> None:
        self._left = {kind: most for kind, (most, _) in LIMITS.items()}

    def spend(self, kind: str, amount: int = 1) -> None:
        self._left[kind] -= amount
        if self._left[kind] < 0:
            most, text = LIMITS[kind]
            count = f"{most:,}".replace(",", "\xa0")
            raise LimitError(
                tr("The workbook is too large.") + " " + tr(text).format(count=count),
                tr("Copy the samples to a new workbook, or save their sheet as CSV."),
            )

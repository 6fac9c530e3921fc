"""Colours shared by layers and figures. All are legible with colour-blindness and in grey."""

from __future__ import annotations

from collections.abc import Sequence

VALUES = ("#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725")
ERRORS = ("#fff7ec", "#fee8c8", "#fdbb84", "#ef6548", "#b30000", "#7f0000")
PROBABILITIES = ("#2166ac", "#92c5de", "#f7f7f7", "#f4a582", "#b2182b")
DIVERGING = PROBABILITIES
CLASSES = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
    "#f0e442",
    "#7f7f7f",
    "#332288",
    "#882255",
)

Palette = Sequence[str]

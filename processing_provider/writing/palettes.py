"""Colours shared by layers and figures. All are legible with colour-blindness.

Those of pages only grow lighter or darker, and so survive grey print.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...core.assessment.verdict import CAUTION, GOOD, POOR

VALUES = ("#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725")
ERRORS = ("#fff7ec", "#fee8c8", "#fdbb84", "#ef6548", "#b30000", "#7f0000")
PROBABILITIES = ("#fcf8ec", "#f6cf8f", "#ea9366", "#c8566b", "#86307a", "#2f1559")
# Rates and zones: the more, the darker.
AMOUNTS = ("#fbf7cf", "#b5dfb0", "#55b4bd", "#2d7ab0", "#23357f")
# From a fall to a rise. Each shade is lighter than the last, so that grey print keeps the sign.
CHANGES = ("#6b3208", "#b3773a", "#b0b0b0", "#a5d4f3", "#e6f4ff")
DIVERGING = ("#2166ac", "#92c5de", "#f7f7f7", "#f4a582", "#b2182b")
LEVELS = {GOOD: "#2e9e63", CAUTION: "#d99000", POOR: "#e0483e"}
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

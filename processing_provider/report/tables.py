"""Tables of estimates, rounded as far as their limits warrant."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.kriging.predictor import Layer
from ...core.runtime import figure, tr
from ..reading.targets import Targets
from .page import Page

_MOST_ROWS = 60


def limits_title(confidence: float) -> str:
    return tr("{level} % limits").format(level=figure(confidence))


def with_limits(
    estimates: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
    signed: bool = False,
    digits: int = 2,
) -> tuple[list[str | None], list[str | None]]:
    """Two columns, to `digits` of the limits' usual width. None where there is no estimate."""
    widths = (upper - lower)[upper > lower]
    decimals = digits - 1 - math.floor(math.log10(np.median(widths) if len(widths) else 0.1))

    def text(value: float) -> str:
        return f"{round(value, decimals) + 0.0:{'+' * signed}.{max(decimals, 0)}f}"

    known = np.isfinite(estimates)
    return (
        [text(each) if has else None for each, has in zip(estimates, known)],
        [f"{text(a)} … {text(b)}" if has else None for a, b, has in zip(lower, upper, known)],
    )


def target_names(targets: Targets) -> list[str]:
    """From the first field of text that tells them all apart, or else the features' ids."""
    features = [targets.features[row] for row in targets.usable]
    for column in zip(*(each.attributes() for each in features)):
        texts = all(isinstance(each, str) for each in column)
        if texts and len(set(column)) == len(column):
            return list(column)
    return [f"#{each.id()}" for each in features]


def add_target_rows(
    page: Page,
    header: Sequence[str],
    targets: Targets,
    columns: Sequence[Sequence[Any]],
    layers: Sequence[Layer] = (Layer(),),
) -> None:
    """The first column, of the names of the targets and their `layers`, is added here."""
    names = [f"{name} {each.name}".strip() for name in target_names(targets) for each in layers]
    page.table(header, zip(names[:_MOST_ROWS], *columns))
    if len(names) > _MOST_ROWS:
        page.paragraph(tr("These are the first rows; the output has them all."), aside=True)

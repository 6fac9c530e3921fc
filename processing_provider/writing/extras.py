"""What a method maps beside its estimates, such as probabilities."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.data.thresholds import events_of
from ...core.kriging.predictor import Layer
from ...core.runtime import figure
from . import palettes
from .rasters import Product


@dataclass(frozen=True)
class Extra:
    """`read` gives a column for each band of `product`; at targets these become `fields`.

    Without a product it is known at targets only. It may give the `style` of their layer.
    """

    product: Any
    fields: tuple[str, ...]
    read: Callable[[Any], np.ndarray]
    style: Callable[[Any], Any] | None = None

    @classmethod
    def of_probabilities(cls, product: Product, labels: Sequence[str]) -> Extra:
        """`labels` are the thresholds, classes or units. A lone one's field is 'probability'."""
        names = [re.sub(r"\W", "_", f"p_{label}".replace("-", "m")) for label in labels]
        if len({name.lower() for name in names}) < len(names):
            names = [f"{name}_{number}" for number, name in enumerate(names, 1)]
        fields = ("probability",) if len(names) == 1 else tuple(names)
        return cls(product, fields, lambda found: found.probabilities)


def probability_product(events: Sequence[str]) -> Product:
    """The layer shows its first band, and so is named after it."""
    bands = tuple(f"P({each})" for each in events)
    return Product(bands[0] + ", …" * (len(bands) > 1), palettes.PROBABILITIES, bands, (0.0, 1.0))


def exceedance_extras(
    field: str, thresholds: Sequence[float], layers: Sequence[Layer], own: bool = False
) -> dict[str, Extra]:
    """PROBABILITY from any prediction's own distribution and, at targets, its upper limit.

    With `own`, the predictions bring their `probabilities` for these thresholds.
    """
    if not thresholds:
        return {}
    events = events_of(field, thresholds)
    bands = [", ".join(filter(None, [event, layer.name])) for layer in layers for event in events]
    each = Extra.of_probabilities(probability_product(bands), [figure(e, 8) for e in thresholds])
    read = each.read if own else lambda found: found.exceedance(thresholds)
    extras = {"PROBABILITY": replace(each, read=read)}
    if len(thresholds) > 1:
        extras["first"] = Extra(None, ("probability",), lambda found: read(found)[..., :1])
    return {**extras, "ucl": Extra(None, ("ucl",), lambda found: found.limits(90)[1])}

"""The rasters and the fields of texture. With depths, each interval has its bands or its rows."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.methods.texture.classes import FRACTIONS
from ....core.runtime import figure, tr
from ...framework.run import Run
from ...parameters import declare
from ...parameters.declare import Parameter
from ...writing import palettes, styles
from ...writing.extras import Extra
from ...writing.rasters import Product

# A preview holds the three fractions of so many intervals.
_INTERVALS_SHOWN = 4


def class_outputs() -> list[Parameter]:
    return [
        declare.raster_output(
            "CLASS",
            tr("Texture class"),
            tr("The most probable class, numbered from 1 as in the legend and the report."),
            declare.ALWAYS,
        ),
        declare.raster_output(
            "PROBABILITY",
            tr("Probability of the class"),
            tr("From 0 to 1: that the soil is of the class that is mapped."),
            declare.ALWAYS,
        ),
        declare.raster_output(
            "VARIANCE", tr("Variance"), tr("The expected squared error of each fraction.")
        ),
    ]


def texture_extras(run: Run) -> dict[str, Extra]:
    system, layers = run.predictor.system, tuple(each.name for each in run.predictor.layers)
    bands = tuple(f"{tr(name)} {layer}".strip() for layer in layers for name in FRACTIONS)
    shown = np.isin(range(len(layers)), np.linspace(0, len(layers) - 1, _INTERVALS_SHOWN).round())
    weights, confidence = tuple(np.repeat(shown, 3).astype(float)), run.confidence
    colours = [each.colour for each in system.classes]
    title = tr("Texture class ({system})").format(system=tr(system.title))
    classes = Product(title, bands=layers, style=styles.raster_classes(system.names, colours))

    def optional(name: str, text: str, palette: palettes.Palette = palettes.VALUES) -> Any:
        title = text.format(field=tr("Texture"), level=figure(confidence))
        return Product(title, palette, bands) if run.job.outputs.wants(name) else None

    def legend(found: Any) -> Any:
        present, every = set(found.class_names), zip(system.names, system.names, colours)
        return styles.categorised("class", [each for each in every if each[0] in present], 2.6)

    return {
        "ESTIMATE": Extra(
            Product(tr("Sand, silt and clay (%)"), bands=bands, weights=weights),
            tuple(FRACTIONS),
            lambda found: found.estimate,
        ),
        "CLASS": Extra(classes, (), lambda found: found.classes),
        "names": Extra(None, ("class",), lambda found: found.class_names, legend),
        "PROBABILITY": Extra(
            Product(tr("Probability of the class"), bands=layers, span=(0, 1)),
            ("probability",),
            lambda found: found.probability,
        ),
        "VARIANCE": Extra(
            optional("VARIANCE", tr("{field} variance"), palettes.ERRORS),
            (),
            lambda found: found.variance,
        ),
        "LOWER": Extra(
            optional("LOWER", tr("{field} lower {level} % limit")),
            tuple(f"{name}_lower" for name in FRACTIONS),
            lambda found: found.limits(confidence)[0],
        ),
        "UPPER": Extra(
            optional("UPPER", tr("{field} upper {level} % limit")),
            tuple(f"{name}_upper" for name in FRACTIONS),
            lambda found: found.limits(confidence)[1],
        ),
    }

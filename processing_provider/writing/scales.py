"""Classes of colour that can be read off paper."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import (
    QgsColorRampShader,
    QgsGraduatedSymbolRenderer,
    QgsRasterShader,
    QgsRendererRange,
    QgsSingleBandPseudoColorRenderer,
)
from qgis.PyQt.QtGui import QColor

from ...core.runtime import figure, tr
from ...core.space.grid import round_step
from ..framework.lasting import unwatched
from . import palettes, styles
from .palettes import Palette
from .styling import Style

# More shades cannot be told apart in grey.
_MOST_CLASSES = 7
# Values that differ by a larger factor get classes that widen.
_WIDE = 8
_LADDERS = (1, 1.5, 2, 3, 5, 7), (1, 2, 3, 5), (1, 2, 5), (1, 3), (1,)


@dataclass(frozen=True)
class Scale:
    """A value on an edge is in the class above it. `names` are such as low, adequate and high."""

    edges: Sequence[float]
    labels: Sequence[str]
    colours: Sequence[str]
    names: Sequence[str] = ()

    @classmethod
    def between(
        cls, edges: Sequence[float], palette: Palette = palettes.VALUES, names: Sequence[str] = ()
    ) -> Scale:
        texts, span = [figure(each, 9) for each in edges], tr("{low} to {high}")
        inner = (span.format(low=low, high=high) for low, high in zip(texts, texts[1:]))
        labels = [f"< {texts[0]}", *inner, f"≥ {texts[-1]}"]
        labels = [f"{name}: {label}" for name, label in zip(names, labels)] or labels
        return cls(list(edges), labels, shades(palette, len(labels)), list(names))

    @classmethod
    def over(
        cls, low: float, high: float, palette: Palette = palettes.VALUES, most: int = _MOST_CLASSES
    ) -> Scale:
        """Between round numbers."""
        return cls.between(_round_edges(low, high, most), palette)

    @classmethod
    def of_values(
        cls, values: Sequence[float], palette: Palette, labels: Sequence[str] = ()
    ) -> Scale:
        """A class for each value, if they are few or have `labels`."""
        levels = np.unique(values)
        if not labels and len(levels) > _MOST_CLASSES + 2:
            return cls.over(levels[0], levels[-1], palette)
        labels = labels or [figure(each, 9) for each in levels.tolist()]
        edges = (levels[1:] + levels[:-1]) / 2
        return cls(edges.tolist(), list(labels), shades(palette, len(levels)))

    @classmethod
    def of_changes(cls, most: float) -> Scale:
        """With a class around no change."""
        step = round_step(most / 2) if most > 0 else 1.0
        return cls.between([-2 * step, -step / 2, step / 2, 2 * step], palettes.CHANGES)

    @classmethod
    def of_probabilities(cls) -> Scale:
        return cls.between((0.05, 0.2, 0.5, 0.8, 0.95), palettes.PROBABILITIES)

    def classes(self, values: Any) -> Any:
        """Numbered from 0."""
        return np.searchsorted(self.edges, values, side="right")

    def cells(self, band: int = 1, squared: bool = False) -> Style:
        """For a raster, which may hold the squares of the values."""

        def apply(layer: Any) -> None:
            limits = [*(each**2 if squared else each for each in self.edges), math.inf]
            ends = limits[0], limits[max(len(limits) - 2, 0)]
            function = QgsColorRampShader(*ends, None, QgsColorRampShader.Type.Discrete)
            items = map(
                QgsColorRampShader.ColorRampItem, limits, map(QColor, self.colours), self.labels
            )
            function.setColorRampItemList(list(items))
            shader = QgsRasterShader()
            shader.setRasterShaderFunction(function)
            layer.setRenderer(
                QgsSingleBandPseudoColorRenderer(unwatched(layer.dataProvider()), band, shader)
            )

        return apply

    def areas(self, field: str) -> Style:
        """For a vector layer."""

        def apply(layer: Any) -> None:
            if layer.isSpatial():
                # QGIS puts a value on an edge in the class below.
                limits = [-1e30, *(each - 1e-9 * (abs(each) or 1) for each in self.edges), 1e30]
                marks = [styles.symbol(layer, colour) for colour in self.colours]
                ranges = list(map(QgsRendererRange, limits, limits[1:], marks, self.labels))
                layer.setRenderer(QgsGraduatedSymbolRenderer(field, ranges))

        return apply


def shades(palette: Palette, count: int) -> list[str]:
    """At even steps, from end to end."""
    ramp = styles.ramp(palette)
    shares = np.linspace(0, 1, count).tolist() if count > 1 else [0.5]
    return [ramp.color(share).name() for share in shares]


def _round_edges(low: float, high: float, most: int) -> list[float]:
    if not high > low:
        return [float(f"{low:.3g}")]
    if low > 0 and high > _WIDE * low:
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
        for ladder in _LADDERS:
            rungs = (float(f"{rung}e{power}") for power in powers for rung in ladder)
            if 1 < len(edges := [each for each in rungs if low < each < high]) < most:
                return edges
    step = round_step((high - low) / most)
    while math.ceil(high / step) - math.floor(low / step) > most:
        step = next(each for n in (1.26, 2, 2.5) if (each := round_step(n * step)) > step)
    numbers = range(math.floor(low / step + 1e-9) + 1, math.ceil(high / step - 1e-9))
    return [float(f"{number * step:.12g}") for number in numbers] or [(low + high) / 2]

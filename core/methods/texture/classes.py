"""Texture classes, as tables of the corners of each class in the triangle."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...runtime import InputError, tr, translatable

# A texture on a line between classes goes to the one with more clay, then to that with more silt.
_NUDGE = np.array([-1.1e-6, 1e-6])


@dataclass(frozen=True, eq=False)
class TextureClass:
    """`corners` has a row of sand and clay, in %, for each."""

    name: str
    colour: str
    corners: np.ndarray

    def holds(self, sand: np.ndarray, clay: np.ndarray) -> np.ndarray:
        inside = np.zeros(sand.shape, dtype=bool)
        for (left, low), (right, high) in zip(self.corners, np.roll(self.corners, 1, axis=0)):
            if low != high:
                edge = left + (clay - low) * (right - left) / (high - low)
                inside ^= ((low > clay) != (high > clay)) & (sand < edge)
        return inside


@dataclass(frozen=True, eq=False)
class TextureSystem:
    """`silt_limit` is the size in µm that parts silt from sand."""

    title: str
    silt_limit: int
    classes: tuple[TextureClass, ...]

    @property
    def names(self) -> list[str]:
        return [tr(each.name) for each in self.classes]

    def classify(self, fractions: Any) -> np.ndarray:
        """The position in `classes` for rows of sand, silt and clay; -1 where one is missing."""
        fractions = np.asarray(fractions, dtype=float)
        shares = fractions[..., ::2] / fractions.sum(axis=-1, keepdims=True) * 100 + _NUDGE
        # The nudge must not leave the triangle.
        clay = shares[..., 1].clip(1e-8, 100 - 3e-8)
        sand = shares[..., 0].clip(1e-8, 100 - 1e-8 - clay)
        found = np.full(sand.shape, -1)
        for number, each in enumerate(self.classes):
            found[each.holds(sand, clay)] = number
        return found


def _classes(*rows: tuple[str, str, str]) -> tuple[TextureClass, ...]:
    return tuple(
        TextureClass(name, colour, np.array([each.split(",") for each in corners.split()], float))
        for name, colour, corners in rows
    )


# Sands are yellow, silts green and clays red, so that neighbouring classes look alike.
_TWELVE = _classes(
    (translatable("sand"), "#fff5b8", "100,0 85,0 90,10"),
    (translatable("loamy sand"), "#fbdf6b", "85,0 70,0 85,15 90,10"),
    (translatable("sandy loam"), "#e9bd58", "70,0 50,0 43,7 52,7 52,20 80,20 85,15"),
    (translatable("loam"), "#b5ab6a", "43,7 23,27 45,27 52,20 52,7"),
    (translatable("silt loam"), "#7fb98a", "50,0 20,0 8,12 0,12 0,27 23,27"),
    (translatable("silt"), "#bfe6d3", "20,0 0,0 0,12 8,12"),
    (translatable("sandy clay loam"), "#ec8f4a", "80,20 52,20 45,27 45,35 65,35"),
    (translatable("clay loam"), "#a9714f", "45,27 20,27 20,40 45,40"),
    (translatable("silty clay loam"), "#4f8c96", "20,27 0,27 0,40 20,40"),
    (translatable("sandy clay"), "#cf4a35", "65,35 45,35 45,55"),
    (translatable("silty clay"), "#5d5a9c", "20,40 0,40 0,60"),
    (translatable("clay"), "#7d2a4a", "45,40 20,40 0,60 0,100 45,55"),
)
_EUROPEAN = _classes(
    (translatable("coarse"), "#fbdf6b", "100,0 65,0 65,18 82,18"),
    (translatable("medium"), "#b5ab6a", "65,0 15,0 15,35 65,35 82,18 65,18"),
    (translatable("medium fine"), "#7fb98a", "15,0 0,0 0,35 15,35"),
    (translatable("fine"), "#cf4a35", "65,35 0,35 0,60 40,60"),
    (translatable("very fine"), "#7d2a4a", "40,60 0,60 0,100"),
)
_WORLD_MAP = _classes(
    (translatable("coarse"), "#fbdf6b", "100,0 65,0 65,18 82,18"),
    (translatable("medium"), "#b5ab6a", "65,0 0,0 0,35 65,35 82,18 65,18"),
    (translatable("fine"), "#7d2a4a", "65,35 0,35 0,100"),
)

# In the order of the choices in the dialog, which only grows at the end.
SYSTEMS = {
    "usda": TextureSystem("USDA", 50, _TWELVE),
    "wrb": TextureSystem("FAO/WRB", 63, _TWELVE),
    "hypres": TextureSystem("HYPRES", 50, _EUROPEAN),
    "fao": TextureSystem(translatable("FAO Soil Map of the World"), 50, _WORLD_MAP),
}
FRACTIONS: Sequence[str] = (translatable("sand"), translatable("silt"), translatable("clay"))


def texture_system(name: str) -> TextureSystem:
    if name.lower() not in SYSTEMS:
        raise InputError(
            tr("The texture system '{name}' is unknown.").format(name=name),
            tr("Choose one of {names}.").format(names=", ".join(SYSTEMS)),
        )
    return SYSTEMS[name.lower()]

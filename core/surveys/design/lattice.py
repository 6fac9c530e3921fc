"""Square, triangular and hexagonal grids, turned and stretched."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...model.variogram import VariogramModel
from ...runtime import InputError, amount, figure, tr, translatable
from .arguments import named

_HEIGHT = math.sqrt(3) / 2
Places = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Pattern:
    """A tiling whose nearest nodes are 1 apart. The first of its two `steps` runs along a row.

    The places are in fractions of the steps: the nodes of one tile, the centre of a cell, and the
    middles of its sides.
    """

    title: str
    steps: Places
    nodes: Places
    centre: tuple[float, float]
    sides: Places


SQUARE = Pattern(
    translatable("square"), ((1, 0), (0, 1)), ((0, 0),), (0.5, 0.5), ((0.5, 0), (0, 0.5))
)
TRIANGULAR = Pattern(
    translatable("triangular"),
    ((1, 0), (0.5, _HEIGHT)),
    ((0, 0),),
    (1 / 3, 1 / 3),
    ((0.5, 0), (0, 0.5), (0.5, 0.5)),
)
HEXAGONAL = Pattern(
    translatable("hexagonal"),
    ((2 * _HEIGHT, 0), (_HEIGHT, 1.5)),
    ((0, 0), (1 / 3, 1 / 3)),
    (2 / 3, 2 / 3),
    ((1 / 6, 1 / 6), (2 / 3, 1 / 6), (1 / 6, 2 / 3)),
)
PATTERNS = (SQUARE, TRIANGULAR, HEXAGONAL)


@dataclass(frozen=True)
class Lattice:
    """Rows run across `azimuth`, with the distance `spacing` between neighbours.

    Along the azimuth, where the soil changes least, distances are divided by `ratio`.
    """

    pattern: Pattern = SQUARE
    spacing: float = 1.0
    azimuth: float = 0.0
    ratio: float = 1.0

    def __post_init__(self) -> None:
        if not (1e-12 < self.spacing < 1e12 and 1e-3 <= self.ratio <= 1):
            raise InputError(
                tr("A grid cannot have the spacing {spacing} and the ratio {ratio}.").format(
                    spacing=figure(self.spacing), ratio=figure(self.ratio)
                ),
                tr("Give a positive spacing, and a ratio from 0.001 to 1."),
            )

    @classmethod
    def suiting(
        cls,
        model: VariogramModel | None,
        pattern: Lattice | str = "square",
        azimuth: float | None = None,
        ratio: float | None = None,
    ) -> Lattice:
        """Turned and stretched as asked, or else so that the model's main anisotropy vanishes."""
        if isinstance(pattern, Lattice):
            return pattern
        own_azimuth, own_ratio = model.anisotropy if model else (0.0, 1.0)
        for each in model.spatial if model else ():
            if each.shape == "sinusoid" and each.parameter and own_ratio == 1:
                own_azimuth, own_ratio = each.azimuth, each.parameter / each.sill
        return cls(
            named({each.title: each for each in PATTERNS}, pattern),
            azimuth=(own_azimuth if azimuth is None else azimuth) % 180,
            ratio=max(own_ratio, 1e-3) if ratio is None else ratio,
        )

    @property
    def long_spacing(self) -> float:
        return self.spacing / self.ratio

    @property
    def axes(self) -> np.ndarray:
        """Multiply places of the pattern's plane by this to get map offsets."""
        sine, cosine = math.sin(math.radians(self.azimuth)), math.cos(math.radians(self.azimuth))
        return np.array([[cosine, -sine], [sine, cosine]]) * [[self.spacing], [self.long_spacing]]

    @property
    def steps(self) -> np.ndarray:
        """Multiply (column, row) by this to get map offsets."""
        return np.array(self.pattern.steps) @ self.axes

    @property
    def area_a_sample(self) -> float:
        return abs(float(np.linalg.det(self.steps))) / len(self.pattern.nodes)

    def spaced(self, spacing: float) -> Lattice:
        return replace(self, spacing=spacing)

    def filling(self, area: float, count: float) -> Lattice:
        """The same grid at the spacing that puts `count` samples in an area."""
        return self.spaced(self.spacing * math.sqrt(area / count / self.area_a_sample))

    def describe(self, unit: str = "") -> str:
        text = (
            tr("a {pattern} grid with a spacing of {spacing}")
            if self.ratio == 1
            else tr(
                "a {pattern} grid with a spacing of {spacing} towards {across}°, stretched to "
                "{long} towards {azimuth}°"
            )
        )
        return text.format(
            pattern=tr(self.pattern.title),
            spacing=amount(self.spacing, unit),
            long=amount(self.long_spacing, unit),
            across=figure((self.azimuth + 90) % 180),
            azimuth=figure(self.azimuth % 180),
        )

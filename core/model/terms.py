"""The terms of a covariance: a variogram across the land, times factors on all else."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import mul

import numpy as np

from ..space.places import Places
from ..space.supports import POINT, Support
from .variogram import VariogramModel

# A covariance of what is known at two arrays of places, which broadcast. It holds throughout their
# supports. A likelihood keeps a factor's values for as long as it is given an equal factor.
Factor = Callable[[Places, Places], np.ndarray]
# The attribute that numbers the observations, where a likelihood or a support needs it.
ROW = "row"


@dataclass(frozen=True)
class Same:
    """1 within a class of the attribute, and 0 across. A place of no class (NaN) has no share."""

    attribute: str

    def __call__(self, first: Places, second: Places) -> np.ndarray:
        return first.attributes[self.attribute] == second.attributes[self.attribute]


@dataclass(frozen=True)
class _Cells:
    attribute: str
    size: int

    def __call__(self, first: Places, second: Places) -> np.ndarray:
        rows, columns = (each.attributes.get(self.attribute, 0) for each in (first, second))
        return np.asarray(rows * self.size + columns)


@dataclass(frozen=True, eq=False)
class Between:
    """A matrix of covariances between the numbers of an attribute, which is 0 where not given."""

    attribute: str
    matrix: np.ndarray

    @property
    def cells(self) -> Factor:
        """Each pair's place in the flattened matrix, which a fit leaves as it is."""
        return _Cells(self.attribute, len(self.matrix))

    def __call__(self, first: Places, second: Places) -> np.ndarray:
        return self.matrix.take(self.cells(first, second), mode="clip")


@dataclass(frozen=True)
class Term:
    """(The variogram's covariance + `constant`) × the factors × `weight`.

    Observations at one place share the nugget of a term with factors, which tell them apart.
    Without factors it is each one's own. A variogram without a sill stands for minus its
    semivariance, which needs a constant in the drift, or a `constant` here that outweighs it.
    """

    variogram: VariogramModel | None
    factors: tuple[Factor, ...] = ()
    constant: float = 0.0
    weight: float = 1.0

    @property
    def bounded(self) -> bool:
        return not self.variogram or self.variogram.bounded or self.constant > 0

    @property
    def nugget(self) -> float:
        return self.variogram.nugget if self.variogram else 0.0

    @cached_property
    def level(self) -> float:
        """The covariance at the shortest lags, before the factors."""
        sill = self.variogram.sill if self.variogram and self.variogram.bounded else 0.0
        return sill - self.nugget + self.constant

    def at(self, *lags: np.ndarray, support: Support = POINT) -> np.ndarray:
        """Before the factors and without the nugget: towards supports at these lags."""
        if not self.variogram:
            return np.full(lags[0].shape, self.level)
        result = support.towards(self.variogram, *lags)
        return np.subtract(self.level, result, out=result)

    def product(self, factor: Callable[[Factor], np.ndarray]) -> np.ndarray | float:
        """Of the weight and of each factor's values."""
        values = [factor(each) for each in self.factors]
        return (
            reduce(mul, values) if values and self.weight == 1 else reduce(mul, values, self.weight)
        )

    def variance(self, support: Support) -> float:
        """Before the factors. The nugget adds nothing to that of an area's mean."""
        if support.is_point or not self.variogram:
            return self.level + self.nugget
        return self.level - support.within(self.variogram)

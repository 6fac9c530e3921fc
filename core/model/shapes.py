"""Variogram shapes. Each maps distance over range to semivariance over sill.

The functions may overwrite their argument: they run over millions of distances at a time.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..runtime import translatable

Curve = Callable[[np.ndarray, float], np.ndarray]


@dataclass(frozen=True)
class Shape:
    name: str
    title: str
    curve: Curve
    # Names of the positional arguments in a formula.
    arguments: tuple[str, ...] = ("sill", "range")
    # Lowest and highest allowed value of a third argument.
    parameter_bounds: tuple[float, float] | None = None
    bounded: bool = True
    valid_in_plane: bool = True
    # The curve meets its sill at the range itself.
    compact: bool = False

    @property
    def has_range(self) -> bool:
        return "range" in self.arguments


def _capped(distance: np.ndarray) -> np.ndarray:
    if distance.dtype != np.float32:
        return np.minimum(distance, 1.0, out=distance)
    # In single precision numpy takes five times as long over a scalar.
    if distance.max(initial=0) > 1:
        np.minimum(distance, np.ones_like(distance), out=distance)
    return distance


def _nugget(distance: np.ndarray, _: float) -> np.ndarray:
    return (distance > 0).astype(float)


def _linear(distance: np.ndarray, _: float) -> np.ndarray:
    return distance


def _power(distance: np.ndarray, exponent: float) -> np.ndarray:
    return np.power(distance, exponent, out=distance)


def _linear_with_sill(distance: np.ndarray, _: float) -> np.ndarray:
    return _capped(distance)


def _spherical(distance: np.ndarray, _: float) -> np.ndarray:
    _capped(distance)
    result = np.square(distance)
    result *= -0.5
    result += 1.5
    result *= distance
    return result


def _circular(distance: np.ndarray, _: float) -> np.ndarray:
    _capped(distance)
    return 2 / np.pi * (distance * np.sqrt(1 - distance * distance) + np.arcsin(distance))


def _pentaspherical(distance: np.ndarray, _: float) -> np.ndarray:
    _capped(distance)
    square = distance * distance
    return distance * (1.875 + square * (0.375 * square - 1.25))


def _exponential(distance: np.ndarray, _: float) -> np.ndarray:
    np.exp(np.negative(distance, out=distance), out=distance)
    return np.subtract(1.0, distance, out=distance)


def _stable(distance: np.ndarray, exponent: float) -> np.ndarray:
    return _exponential(_power(distance, exponent), 0)


def _gaussian(distance: np.ndarray, _: float) -> np.ndarray:
    return _exponential(np.square(distance, out=distance), 0)


def _matern(distance: np.ndarray, smoothness: float) -> np.ndarray:
    # Closed forms are ten times as fast as the general Bessel function.
    if smoothness == 0.5:
        return _exponential(distance, 0)
    if smoothness == 1.5:
        return 1 - (1 + distance) * np.exp(-distance)
    if smoothness == 2.5:
        return 1 - (1 + distance * (1 + distance / 3)) * np.exp(-distance)
    safe = np.clip(distance.astype(float, copy=False), 10 ** (-150 / max(smoothness, 1)), 700)
    if smoothness == 1:
        correlation = safe * special.k1(safe)
    else:
        factor = 2 ** (1 - smoothness) / special.gamma(smoothness)
        correlation = factor * safe**smoothness * special.kv(smoothness, safe)
    return np.where(distance > 0, np.maximum(1 - correlation, 0), 0.0)


def _whittle(distance: np.ndarray, _: float) -> np.ndarray:
    return _matern(distance, 1)


def _rational_quadratic(distance: np.ndarray, _: float) -> np.ndarray:
    return _hyperbola(np.square(distance, out=distance), 0)


def _hyperbola(distance: np.ndarray, _: float) -> np.ndarray:
    return distance / (1 + distance)


def _wave(distance: np.ndarray, _: float) -> np.ndarray:
    return 1 - np.sinc(distance)


def _hole(distance: np.ndarray, _: float) -> np.ndarray:
    return 1 - np.sinc(distance / np.pi)


def _periodic(distance: np.ndarray, _: float) -> np.ndarray:
    return 1 - np.cos(2 * np.pi * distance)


SHAPES = {
    shape.name: shape
    for shape in (
        Shape("nugget", translatable("nugget"), _nugget, ("sill",)),
        Shape("linear", translatable("linear"), _linear, ("slope",), bounded=False),
        Shape("power", translatable("power"), _power, ("slope", "exponent"), (0.01, 1.999), False),
        Shape("spherical", translatable("spherical"), _spherical, compact=True),
        Shape("circular", translatable("circular"), _circular, compact=True),
        Shape("pentaspherical", translatable("pentaspherical"), _pentaspherical, compact=True),
        Shape("exponential", translatable("exponential"), _exponential),
        Shape("gaussian", translatable("Gaussian"), _gaussian),
        Shape("stable", translatable("stable"), _stable, ("sill", "range", "exponent"), (0.01, 2)),
        Shape(
            "matern", translatable("Matérn"), _matern, ("sill", "range", "smoothness"), (0.05, 20)
        ),
        Shape("whittle", translatable("Whittle"), _whittle),
        Shape("rational_quadratic", translatable("rational quadratic"), _rational_quadratic),
        Shape("hyperbola", translatable("hyperbola"), _hyperbola),
        Shape("wave", translatable("wave"), _wave),
        Shape("hole", translatable("hole effect"), _hole),
        Shape(
            "linear_with_sill",
            translatable("linear with a sill"),
            _linear_with_sill,
            valid_in_plane=False,
            compact=True,
        ),
        Shape("periodic", translatable("periodic"), _periodic, valid_in_plane=False),
        Shape(
            "sinusoid",
            translatable("sinusoid"),
            _linear,
            ("slope", "least_slope"),
            (0, np.inf),
            bounded=False,
        ),
    )
}

_OTHER_NAMES = {"bessel": "whittle", "matérn": "matern", "linear_sill": "linear_with_sill"}
_BY_LETTERS = {
    name.replace("_", ""): target
    for name, target in {**{name: name for name in SHAPES}, **_OTHER_NAMES}.items()
}


def shape_named(name: str) -> Shape | None:
    """Look a shape up, whatever the letter case and the joints between its words."""
    letters = "".join(letter for letter in name.lower() if letter not in " -_")
    return SHAPES.get(_BY_LETTERS.get(letters, ""))

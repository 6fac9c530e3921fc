"""Variogram models: sums of structures, each with its own anisotropy."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..runtime import LimitError, ModelError, Note, figure, tr, warning
from ..space.places import anisotropy_matrix
from .shapes import SHAPES, Shape, shape_named

MOST_STRUCTURES = 50
# Squares of sills and ranges must stay within floating point.
_SMALLEST, _LARGEST = 1e-100, 1e100


def require_shape(name: str) -> Shape:
    shape = shape_named(name)
    if shape is None:
        raise ModelError(
            tr("'{name}' is not a variogram shape.").format(name=name[:40]),
            tr("Choose from: {choices}.").format(choices=", ".join(SHAPES)),
        )
    return shape


@dataclass(frozen=True)
class Structure:
    """One term of a variogram: γ(h) = sill × curve(h / range). docs/methods.md has the curves.

    shape: spherical, circular, pentaspherical, exponential, gaussian, stable, matern, whittle,
        rational_quadratic, hyperbola, wave or hole; without a range, nugget, linear, power or
        sinusoid; on transects only, linear_with_sill or periodic.
    sill: its own share of the variance, in the square of the model's scale; for linear, power and
        sinusoid, the slope.
    range: the curve's distance parameter along the azimuth, in the distance unit. None, the
        default, for the shapes without one.
    parameter: the exponent of power and stable, the smoothness of matern, or the least slope of
        sinusoid. None, the default, for the others.
    azimuth: the direction of greatest continuity, in degrees clockwise from north; 0 by default.
    ratio: the range across the azimuth over that along it; 1, the default, is isotropic.
    zonal: whether it varies only across the azimuth; False by default.

    >>> round(Structure("exponential", sill=2, range=100).effective_range)
    300
    """

    shape: str
    sill: float
    range: float | None = None
    parameter: float | None = None
    azimuth: float = 0.0
    ratio: float = 1.0
    zonal: bool = False

    def __post_init__(self) -> None:
        kind = require_shape(self.shape)
        object.__setattr__(self, "shape", kind.name)
        self._check("sill", kind.arguments[0], (0, _LARGEST))
        self._check("range", "range", (_SMALLEST, _LARGEST) if kind.has_range else None)
        bounds = (0, self.sill) if kind.name == "sinusoid" else kind.parameter_bounds
        self._check("parameter", kind.arguments[-1] if bounds else "parameter", bounds)
        self._check("azimuth", "azimuth", (-360, 360))
        self._check("ratio", "ratio", (1e-6, 1))
        directed = self.ratio != 1 or self.zonal
        if (self.zonal and self.ratio != 1) or (directed and kind.name in ("nugget", "sinusoid")):
            raise ModelError(
                tr("This {shape} structure cannot take that anisotropy.").format(shape=kind.name),
                tr("Give a ratio or zonal=true, not both, and neither to a nugget or sinusoid."),
            )

    def _check(self, attribute: str, name: str, bounds: tuple[float, float] | None) -> None:
        value = getattr(self, attribute)
        if bounds is None and value is None:
            return
        if bounds is None or value is None:
            raise ModelError(
                tr("'{shape}' has the wrong number of arguments.").format(shape=self.shape),
                tr("Write it as {pattern}.").format(
                    pattern=f"{self.shape}({', '.join(self.kind.arguments)})"
                ),
            )
        if not bounds[0] <= value <= bounds[1]:
            raise ModelError(
                tr("The {name} of '{shape}' is {value}, which is not allowed.").format(
                    name=name, shape=self.shape, value=figure(value)
                ),
                tr("Give a positive number.")
                if bounds[1] == _LARGEST
                else tr("Give a number from {low} to {high}.").format(
                    low=figure(bounds[0]), high=figure(bounds[1])
                ),
            )
        object.__setattr__(self, attribute, float(value))

    @property
    def kind(self) -> Shape:
        return SHAPES[self.shape]

    @property
    def geometry(self) -> tuple[Any, ...]:
        """All but the sill."""
        return self.shape, self.range, self.parameter, self.azimuth, self.ratio, self.zonal

    @property
    def isotropic(self) -> bool:
        return self.ratio == 1 and not self.zonal and self.shape != "sinusoid"

    @property
    def smooth(self) -> bool:
        """Flat at the origin, which makes kriging systems ill-conditioned."""
        near, far = self.at_distance(np.array([1e-3, 2e-3]) * (self.range or 1.0))
        return bool(far > 3 * near)

    @cached_property
    def effective_range(self) -> float:
        """Where the structure first reaches its sill, or 95 % of one that it only approaches."""
        if self.range is None:
            return 0.0 if self.kind.bounded else math.inf
        if self.kind.compact:
            return self.range
        distances = np.geomspace(1e-3, 1e4, 8000)
        curve = np.maximum.accumulate(self.kind.curve(distances.copy(), self.parameter or 0.0))
        reached = min(int(np.searchsorted(curve, 0.95)), len(curve) - 1)
        last_step = slice(max(reached - 1, 0), reached + 1)
        return self.range * float(np.interp(0.95, curve[last_step], distances[last_step]))

    def distance(self, east: np.ndarray, north: np.ndarray, *further: np.ndarray) -> np.ndarray:
        """The length of a lag once the anisotropy, which lies in the plane, is undone."""
        if not self.isotropic:
            (a, b), (c, d) = anisotropy_matrix(self.azimuth, self.ratio)
            east, north = east * a + north * c, east * b + north * d
            if self.zonal:
                return np.abs(north)
        result = np.square(east)
        for lag in (north, *further):
            result += np.square(lag)
        np.sqrt(result, out=result)
        if self.shape == "sinusoid":
            least = (self.parameter or 0.0) / (self.sill or 1.0)
            return (least * east * east + north * north) / np.maximum(result, 1e-300)
        return result

    def at_distance(self, distance: np.ndarray) -> np.ndarray:
        result = self.kind.curve(distance * (1 / (self.range or 1.0)), self.parameter or 0.0)
        result *= self.sill
        return result

    def scaled(self, variance: float = 1.0, distance: float = 1.0) -> Structure:
        if self.range is not None:
            return replace(self, sill=self.sill * variance, range=self.range * distance)
        if not self.kind.bounded:
            variance /= distance ** ((self.parameter or 1.0) if self.shape == "power" else 1.0)
        if self.shape == "sinusoid":
            least = (self.parameter or 0.0) * variance
            return replace(self, sill=self.sill * variance, parameter=least)
        return replace(self, sill=self.sill * variance)

    def text(self, digits: int | None = None) -> str:
        number = partial(formula_number, digits=digits)
        values = (self.sill, self.range, self.parameter)
        arguments = [number(value) for value in values if value is not None]
        if self.azimuth or not self.isotropic:
            arguments.append(f"azimuth={number(self.azimuth)}")
        if self.ratio != 1:
            arguments.append(f"ratio={number(self.ratio)}")
        if self.zonal:
            arguments.append("zonal=true")
        return f"{self.shape}({', '.join(arguments)})"


@dataclass(frozen=True)
class VariogramModel:
    """The semivariance γ(h) as a function of the lag, in the square of the model's scale.

    structures: the `Structure`s whose sum it is, at most 50.

    `parse_formula` makes one from text, and reads `str(model)` back exactly. `sill` is the total,
    with the `nugget`, and is infinite unless the model is `bounded`. At the `effective_range` every
    structure has reached its sill, or 95 % of one that it only approaches.

    >>> model = VariogramModel([Structure("nugget", 1), Structure("spherical", 4, 100)])
    >>> print(model)
    nugget(1) + spherical(4, 100)
    >>> model.along([0, 50, 200])
    array([0.  , 3.75, 5.  ])
    """

    structures: tuple[Structure, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "structures", tuple(self.structures))
        if len(self.structures) > MOST_STRUCTURES:
            raise LimitError(
                tr("The model has more than {limit} structures.").format(limit=MOST_STRUCTURES),
                tr("A nugget and two or three structures describe almost any survey."),
            )
        if not any(structure.sill >= _SMALLEST for structure in self.structures):
            raise ModelError(
                tr("The model has no variance: every sill is zero."),
                tr("Give at least one structure a positive sill."),
            )

    def __str__(self) -> str:
        return self.text()

    def text(self, digits: int | None = None) -> str:
        return " + ".join(structure.text(digits) for structure in self.structures)

    @cached_property
    def spatial(self) -> tuple[Structure, ...]:
        """The structures, other than the nugget, that contribute."""
        return tuple(each for each in self.structures if each.shape != "nugget" and each.sill > 0)

    @cached_property
    def nugget(self) -> float:
        return float(sum(each.sill for each in self.structures if each.shape == "nugget"))

    @cached_property
    def bounded(self) -> bool:
        return all(structure.kind.bounded for structure in self.spatial)

    @cached_property
    def sill(self) -> float:
        """The total sill, nugget included; infinite for an unbounded model."""
        return sum(each.sill for each in self.structures) if self.bounded else math.inf

    @property
    def effective_range(self) -> float:
        return max((structure.effective_range for structure in self.spatial), default=0.0)

    @property
    def isotropic(self) -> bool:
        return all(structure.isotropic for structure in self.spatial)

    @property
    def anisotropy(self) -> tuple[float, float]:
        """Azimuth and ratio of the largest geometrically anisotropic structure."""
        directed = [structure for structure in self.spatial if structure.ratio < 1]
        largest = max(directed, key=lambda structure: structure.sill, default=None)
        return (largest.azimuth, largest.ratio) if largest else (0.0, 1.0)

    @property
    def finest_scale(self) -> float:
        """The shortest range in any direction."""
        return min(
            (each.range * each.ratio for each in self.spatial if each.range), default=math.inf
        )

    @property
    def least_ratio(self) -> float:
        return min((structure.ratio for structure in self.spatial), default=1.0)

    def structured(self, *lags: np.ndarray) -> np.ndarray:
        """The semivariance without the nugget, for lag components in arrays of equal shape."""
        total = None
        distances: dict[Any, np.ndarray] = {}
        for each in self.spatial:
            key = (each.azimuth, each.ratio, each.zonal) if each.shape != "sinusoid" else each
            if key not in distances:
                distances[key] = each.distance(*lags)
            part = each.at_distance(distances[key])
            total = part if total is None else np.add(total, part, out=total)
        return np.zeros(lags[0].shape) if total is None else total

    def semivariance(self, east: Any, north: Any = 0.0) -> np.ndarray:
        """γ at lags with `east` and `north` components (distance units); zero at lag zero."""
        east, north = np.broadcast_arrays(np.asarray(east, float), np.asarray(north, float))
        result = self.structured(east.ravel(), north.ravel()).reshape(east.shape)
        return result + self.nugget * ((east != 0) | (north != 0))

    def along(self, distance: Any, azimuth: float = 0.0) -> np.ndarray:
        """γ at each `distance` towards the `azimuth`, in degrees clockwise from north (0)."""
        distance, angle = np.asarray(distance, float), math.radians(azimuth)
        return self.semivariance(distance * math.sin(angle), distance * math.cos(angle))

    def averaged(self, distance: Any) -> np.ndarray:
        """γ at these distances, averaged over directions."""
        azimuths = [0.0] if self.isotropic else np.arange(0, 180, 7.5)
        return np.mean([self.along(distance, azimuth) for azimuth in azimuths], axis=0)

    def scaled(self, variance: float = 1.0, distance: float = 1.0) -> VariogramModel:
        """The same model in other units: its sills times `variance`, its ranges times `distance`.

        Both are 1 by default.
        """
        return VariogramModel(tuple(each.scaled(variance, distance) for each in self.structures))

    def with_nugget(self, nugget: float) -> VariogramModel:
        return VariogramModel((Structure("nugget", nugget), *self.spatial))

    def require_valid_in_plane(self) -> tuple[Note, ...]:
        """Refuse what holds on a transect only; warn of a sinusoid outside its valid range."""
        for structure in self.spatial:
            if not structure.kind.valid_in_plane and not structure.zonal:
                raise ModelError(
                    tr(
                        "The shape '{shape}' is valid on a transect only: in the plane it can give "
                        "negative variances."
                    ).format(shape=structure.shape),
                    tr("Use spherical or circular for a sill, or wave for a periodicity."),
                )
        return tuple(
            warning(
                tr(
                    "The sinusoid is a valid variogram only while its greatest slope is at most "
                    "twice its least, which this one breaks. Prefer geometric anisotropy, as in "
                    "linear(1.5, azimuth=35, ratio=0.2)."
                )
            )
            for structure in self.spatial
            if structure.shape == "sinusoid" and structure.sill > 2 * (structure.parameter or 0)
        )


def formula_number(value: float, digits: int | None) -> str:
    """Rounded to `digits`, or else exact, so that it reads back the same."""
    return figure(value, digits) if digits else repr(value).removesuffix(".0")

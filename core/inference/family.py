"""A family of models to fit: its shapes, what the user holds fixed, and its free parameters."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from ..model.formula import parse_number
from ..model.shapes import SHAPES
from ..model.variogram import Structure, VariogramModel, require_shape
from ..runtime import ModelError, figure, tr

# Those with closed forms, and Whittle's; the data rarely tell finer steps apart.
MATERN_SMOOTHNESSES = (0.5, 1.0, 1.5, 2.5)
MOST_FITTED_STRUCTURES = 3
# Judgement: no fitted anisotropy is stronger, since its map would be streaks.
_LEAST_RATIO = 0.05
_EXPONENTS = {"power": (0.05, 1.95), "stable": (0.2, 1.95)}
_ALIASES = {"slope": "sill", "exponent": "parameter", "smoothness": "parameter"}
_HELD = re.compile(r"(nugget|azimuth|ratio)|(sill|slope|range|exponent|smoothness)([123]?)")


@dataclass(frozen=True)
class Family:
    """A nugget plus `shapes`, which share one geometric anisotropy if `anisotropic`.

    `fixed` holds nugget, azimuth, ratio, and sill1, range1, parameter1, sill2, … by structure.
    """

    shapes: tuple[str, ...]
    anisotropic: bool = False
    fixed: Mapping[str, float] = field(default_factory=dict)

    @property
    def title(self) -> str:
        names = []
        for number, shape in enumerate(self.shapes, 1):
            held = self.fixed.get(f"parameter{number}")
            names.append(tr(SHAPES[shape].title) + ("" if held is None else f" {figure(held)}"))
        title = " + ".join(names) or tr("pure nugget")
        return tr("{shapes}, anisotropic").format(shapes=title) if self.anisotropic else title

    @property
    def sills(self) -> list[float | None]:
        """The nugget and each structure's sill; None where it is to be fitted."""
        keys = ["nugget", *(f"sill{number + 1}" for number in range(len(self.shapes)))]
        return [self.fixed.get(key) for key in keys]

    def variants(self) -> list[Family]:
        """One family for each Matérn smoothness that is not held."""
        open_keys = [
            f"parameter{number}"
            for number, shape in enumerate(self.shapes, 1)
            if shape == "matern" and f"parameter{number}" not in self.fixed
        ]
        return [
            replace(self, fixed={**self.fixed, **dict.fromkeys(open_keys, smoothness)})
            for smoothness in (MATERN_SMOOTHNESSES if open_keys else (0.0,))
        ]


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted model. `aic` compares only with fits by the same method to the same data."""

    model: VariogramModel
    family: Family
    method: str
    parameter_count: int
    aic: float
    # Least squares: the weighted residual sum of squares, and the share of variance explained.
    residual_squares: float = math.nan
    explained: float = math.nan
    # REML: the residual log-likelihood, and the weights of any further components.
    log_likelihood: float = math.nan
    weights: tuple[float, ...] = ()


class Geometry:
    """A family's ranges, exponents and anisotropy as a vector free of units, for optimisers.

    A range enters as the logarithm of its effective range, averaged over directions, in `longest`.
    """

    def __init__(self, family: Family, shortest: float, longest: float) -> None:
        self.family = family
        self._longest = longest
        self._span = math.log(min(shortest / longest, 0.5))
        bounds = {}
        for number, shape in enumerate(family.shapes, 1):
            if SHAPES[shape].has_range:
                bounds[f"range{number}"] = (self._span - 0.7, math.log(8))
            if shape in _EXPONENTS:
                bounds[f"parameter{number}"] = _EXPONENTS[shape]
        if family.anisotropic and family.shapes:
            most = -math.log(_LEAST_RATIO)
            if {"azimuth", "ratio"} & family.fixed.keys():
                bounds.update(azimuth=(-math.pi, 2 * math.pi), ratio=(0.0, most))
            else:
                # Cartesian, so that isotropy is an ordinary point and not a pole.
                bounds.update(cosine=(-most, most), sine=(-most, most))
        self.names = [name for name in bounds if name not in family.fixed]
        self.bounds = [bounds[name] for name in self.names]

    def structures(self, vector: Sequence[float]) -> list[Structure]:
        """The structures, each with a sill of 1."""
        free, fixed = dict(zip(self.names, vector)), self.family.fixed
        azimuth, ratio = self._anisotropy(free)
        result = []
        for number, shape in enumerate(self.family.shapes, 1):
            parameter = fixed.get(f"parameter{number}", free.get(f"parameter{number}"))
            distance = fixed.get(f"range{number}")
            if f"range{number}" in free:
                effective = self._longest * math.exp(free[f"range{number}"]) / math.sqrt(ratio)
                distance = effective / effective_factor(shape, fixed.get(f"parameter{number}", 1.0))
            if not SHAPES[shape].has_range:
                distance = None
            if not SHAPES[shape].parameter_bounds:
                parameter = None
            result.append(Structure(shape, 1.0, distance, parameter, azimuth, ratio))
        return result

    def starts(self, steps: int) -> list[np.ndarray]:
        """A coarse lattice over the vector, with nested ranges in ascending order."""
        choices = {
            "range": np.linspace(self._span + 0.5, 0.7, steps),
            "parameter": (0.7, 1.4),
            "azimuth": np.arange(4) * math.pi / 4,
            "ratio": (0.5,),
        }
        options = [choices.get(name.rstrip("123"), (0.0,)) for name in self.names]
        ranges = [place for place, name in enumerate(self.names) if name.startswith("range")]
        alike = len(set(self.family.shapes)) == 1
        starts = [np.array(start, dtype=float) for start in itertools.product(*options)]
        return [start for start in starts if not alike or (np.diff(start[ranges]) > 0).all()]

    def vector(self, structures: Sequence[Structure]) -> np.ndarray:
        """The nearest vector to these structures, as a start."""
        azimuth, stretch = math.radians(structures[0].azimuth), -math.log(structures[0].ratio)
        values = {
            "azimuth": azimuth,
            "ratio": stretch,
            "cosine": stretch * math.cos(2 * azimuth),
            "sine": stretch * math.sin(2 * azimuth),
        }
        for number, (shape, each) in enumerate(zip(self.family.shapes, structures), 1):
            reach = effective_factor(each.shape, 1.0 if each.shape == "stable" else each.parameter)
            effective = (each.range or self._longest) * reach * math.sqrt(each.ratio)
            values[f"range{number}"] = math.log(effective / self._longest)
            values[f"parameter{number}"] = (each.parameter or 1.0) if each.shape == shape else 1.0
        return np.array(
            [np.clip(values[name], *bounds) for name, bounds in zip(self.names, self.bounds)]
        )

    def _anisotropy(self, free: dict[str, float]) -> tuple[float, float]:
        if not self.family.anisotropic:
            return 0.0, 1.0
        if "cosine" in free:
            angle = math.atan2(free["sine"], free["cosine"]) / 2
            stretch = math.hypot(free["sine"], free["cosine"])
        else:
            angle, stretch = free.get("azimuth", 0.0), free.get("ratio", 0.0)
        fixed = self.family.fixed
        ratio = fixed.get("ratio", max(math.exp(-stretch), _LEAST_RATIO))
        return fixed.get("azimuth", math.degrees(angle) % 180 if ratio < 1 else 0.0), ratio


def assemble(structures: Sequence[Structure], sills: Sequence[float]) -> VariogramModel:
    """A nugget and these structures, with the given sills, the nugget's first."""
    terms = [Structure("nugget", 1.0), *structures]
    return VariogramModel(tuple(replace(term, sill=sill) for term, sill in zip(terms, sills)))


def parse_shapes(text: str) -> tuple[tuple[str, ...], ...]:
    """Read candidates such as `spherical, exponential, spherical + spherical`."""
    candidates = []
    # A space parts candidates too, except in the names of several words.
    text = re.sub(r"(?i)(?<=rational) (?=quad)|(?<=linear) (?=with)|(?<=with) (?=sill)", "_", text)
    for candidate in re.findall(r"[^,;\s]+", "+".join(map(str.strip, text.split("+")))):
        names = [require_shape(name).name for name in candidate.split("+")]
        shapes = tuple(name for name in names if name != "nugget")
        if "sinusoid" in shapes or len(shapes) > MOST_FITTED_STRUCTURES:
            raise ModelError(
                tr("'{shapes}' cannot be fitted.").format(shapes=candidate[:60]),
                tr("Nest at most three shapes, and fit anisotropy in place of the sinusoid."),
            )
        candidates.append(shapes)
    return tuple(dict.fromkeys(candidates))


def parse_fixed(text: str) -> dict[str, float]:
    """Read held parameters such as `nugget=0, range=900, range2=4000`."""
    fixed = {}
    for item in filter(str.strip, re.split(r"[,;]", text)):
        name, equals, value = item.partition("=")
        match = _HELD.fullmatch(name.strip().lower())
        if not match or not equals:
            raise ModelError(
                tr("The fixed parameter '{text}' cannot be read.").format(text=item.strip()[:40]),
                tr(
                    "Write name=value with a decimal point. The names are nugget, sill, range, "
                    "exponent, smoothness, azimuth and ratio; sill2 and range2 are those of a "
                    "second structure."
                ),
            )
        key = match[1] or _ALIASES.get(match[2], match[2]) + (match[3] or "1")
        fixed[key] = parse_number(value)
    return fixed


def no_family_holds() -> ModelError:
    return ModelError(
        tr("None of the shapes has all the parameters that are held fixed."),
        tr("Name a shape that has them, or hold fewer."),
    )


@lru_cache(maxsize=64)
def effective_factor(shape: str, parameter: float | None) -> float:
    """Effective range over range."""
    if not SHAPES[shape].has_range or shape == "periodic":
        return 1.0
    return Structure(
        shape, 1, 1, parameter if SHAPES[shape].parameter_bounds else None
    ).effective_range

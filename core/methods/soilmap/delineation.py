"""A delineation, its four types and the evidence for them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from ...data.samples import Samples
from ...model.variogram import VariogramModel
from ...runtime import InputError, figure, tr, translatable
from .lines import Line

ACCURATE, INACCURATE = "accurate", "inaccurate"
GRADUAL_SIMILAR, GRADUAL_DIFFERENT = "gradual_similar", "gradual_different"
# The keys are stored in layers: they never change.
TYPES = {
    ACCURATE: translatable("Sharp, accurately mapped"),
    INACCURATE: translatable("Sharp, inaccurately mapped"),
    GRADUAL_SIMILAR: translatable("Gradual, similar variograms"),
    GRADUAL_DIFFERENT: translatable("Gradual, different variograms"),
}
# What a type rests on.
SAMPLES, DEFAULT, USER = "samples", "default", "user"


def ramp(distances: np.ndarray, d_a: np.ndarray | float, d_b: np.ndarray | float) -> np.ndarray:
    """0 up to d_a, 1 from d_b, and straight between."""
    return np.clip((distances - d_a) / (d_b - d_a), 0, 1)


@dataclass(frozen=True)
class Ramp:
    """The level z_a up to the distance d_a, z_b from d_b, and straight between."""

    z_a: float
    z_b: float
    d_a: float
    d_b: float

    @classmethod
    def rounded(cls, levels: Sequence[float], limits: np.ndarray) -> Ramp:
        return cls(*levels, *(float(f"{limit:.3g}") for limit in limits))

    def at(self, distances: np.ndarray) -> np.ndarray:
        return self.z_a + (self.z_b - self.z_a) * ramp(distances, self.d_a, self.d_b)


@dataclass(frozen=True, eq=False)
class Structures:
    """Each side's samples, less the ramp, its variogram, and the probability that those differ."""

    samples: list[Samples]
    models: list[VariogramModel]
    probability: float


@dataclass(frozen=True, eq=False)
class Evidence:
    """The samples that were judged, on the model's scale, with their signed distances.

    Those that are the line's `own` lie nearer to no other. `counts` are the samples of each unit
    near it. Too few give no `structures`.
    """

    samples: Samples
    distances: np.ndarray
    own: np.ndarray
    counts: tuple[int, int]
    structures: Structures | None = None

    @property
    def second(self) -> np.ndarray:
        return ~np.signbit(self.distances)


@dataclass(frozen=True)
class Override:
    """A user's word on one pair of units. NaN leaves a limit or a level to the samples."""

    unit_a: str
    unit_b: str
    type: str
    d_a: float = math.nan
    d_b: float = math.nan
    z_a: float = math.nan
    z_b: float = math.nan

    @classmethod
    def of(cls, unit_a: Any, unit_b: Any, kind: str, d_a: Any = None, d_b: Any = None) -> Override:
        """From a row of a user's table, in which None is a limit that is left open."""
        limits = (math.nan if each is None else float(each) for each in (d_a, d_b))
        return cls(str(unit_a), str(unit_b), kind, *limits)

    def __post_init__(self) -> None:
        name = f"{self.unit_a} | {self.unit_b}"
        if self.type not in TYPES:
            raise InputError(
                tr("The delineation {name} has the unknown type '{type}'.").format(
                    name=name, type=self.type[:40]
                ),
                tr("Choose from: {choices}.").format(choices=", ".join(TYPES)),
            )
        unusable = self.d_a > self.d_b or self.d_a == self.d_b != 0
        if self.type == INACCURATE and (unusable or math.isinf(self.d_a) or math.isinf(self.d_b)):
            raise InputError(
                tr("The zone of the delineation {name} runs from {d_a} to {d_b}.").format(
                    name=name, d_a=figure(self.d_a), d_b=figure(self.d_b)
                ),
                tr("d_a must be below d_b. Distances are negative in unit_a, as in −200 and 300."),
            )

    def reversed(self) -> Override:
        return Override(
            self.unit_b, self.unit_a, self.type, -self.d_b, -self.d_a, self.z_b, self.z_a
        )


@dataclass(frozen=True, eq=False)
class Delineation:
    """All the shared boundary of two units, numbered `pair`. Distances are negative in the first.

    `basis` is SAMPLES, DEFAULT or USER, and `reason` says why in a sentence. `zone` is the ramp
    that it would have if it were inaccurate.
    """

    unit_a: str
    unit_b: str
    pair: tuple[int, int]
    line: Line
    type: str
    ramp: Ramp
    basis: str
    reason: str
    evidence: Evidence
    zone: Ramp

    @property
    def name(self) -> str:
        return f"{self.unit_a} | {self.unit_b}"

    @property
    def override(self) -> Override:
        """What gives this type and ramp again."""
        return Override(self.unit_a, self.unit_b, self.type, **asdict(self.ramp))

    @property
    def gradual(self) -> bool:
        return self.type in (GRADUAL_SIMILAR, GRADUAL_DIFFERENT)

    @property
    def extent(self) -> float:
        """How far the ramp extends from the line."""
        return max(-self.ramp.d_a, self.ramp.d_b)

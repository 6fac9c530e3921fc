"""One kriger for all units, which differ only in their means."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...kriging.predictor import Covariates
from ...model.prediction import Prediction
from ...runtime import Progress
from ...space.supports import Support
from ..kriging.kriger import Kriger


class WithUnit:
    """The covariates, and a last column for the unit, which is always given."""

    def __init__(self, covariates: Covariates, cell_size: float) -> None:
        self._covariates, self.cell_size = covariates, cell_size

    def __call__(self, points: np.ndarray) -> np.ndarray:
        return np.column_stack([self._covariates(points), np.full(len(points), np.nan)])


@dataclass(frozen=True, eq=False)
class SharedStratum:
    """What the shared kriger predicts, were the soil that of `unit`.

    The last column of its table has the sites' units, and `levels` the units' usual means.
    """

    kriger: Kriger
    unit: int
    levels: np.ndarray

    @property
    def sill(self) -> float:
        return self.kriger.model.variogram.sill

    def predict(
        self, points: np.ndarray, support: Support, progress: Progress, known: np.ndarray | None
    ) -> Prediction:
        rows = np.full((len(points), np.shape(self.kriger.samples.known)[1]), float(self.unit))
        rows[:, :-1] = np.nan if known is None or rows.shape[1] == 1 else known
        return self.kriger.krige(points, support, progress, rows)

    def unseen(
        self, chosen: np.ndarray, progress: Progress, radii: np.ndarray | None = None
    ) -> Prediction:
        """A site's own unit may follow from its value, so that unit's level is taken out again."""
        found = self.kriger.leave_one_out(chosen, progress.part(0), radii)
        shift = (
            self.levels[self.unit]
            - self.levels[np.asarray(self.kriger.samples.known)[chosen, -1].astype(int)]
        )
        moved = replace(found, score=found.score + shift, summary=None)
        if found.summary is None:
            return moved
        return replace(
            moved, summary=np.where(shift[:, None] == 0, found.summary, moved.summarised())
        )


@dataclass(frozen=True, eq=False)
class Shared:
    """`weight` is this kriger's in the average with the units' own, and `plain` is that of
    kriging without the map against both.

    It has no `levels`, and so no strata, if a model file leaves the map out. `variance` is that of
    the units' levels, or 0 if they are learnt with covariates.
    """

    kriger: Kriger
    weight: float = 1.0
    levels: np.ndarray = field(default_factory=lambda: np.zeros(0))
    variance: float = 0.0
    plain: float = 0.0

    @cached_property
    def strata(self) -> list[SharedStratum]:
        """The last, like the last level, is of unmapped land."""
        units = np.roll(np.arange(len(self.levels)) - 1, -1)
        return [SharedStratum(self.kriger, unit, self.levels) for unit in units]

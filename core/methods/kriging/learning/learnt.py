"""The result of learning, ready for any targets."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....data.samples import Samples, as_points, seeded_subset
from ....data.table import Table, as_rows
from ....model.variogram import VariogramModel
from ....runtime import SILENT, Note, Progress, slices
from .mean import DEVIATIONS, Mean
from .settings import Settings

_ROWS_A_STEP = 8192


@dataclass(frozen=True, eq=False)
class Frame:
    """Coordinates about the survey's middle, in units of its radius."""

    centre: np.ndarray
    radius: float

    @classmethod
    def around(cls, samples: Samples) -> Frame:
        bulk = samples.points[~samples.strays]
        return cls(bulk.mean(axis=0), float(np.sqrt(bulk.var(axis=0).sum())) or 1.0)

    def places(self, points: np.ndarray) -> np.ndarray:
        # Rounded, so that a shift of the origin does not move a sample across a tree's cut.
        return np.round((points - self.centre) / self.radius, 6)


@dataclass(frozen=True, eq=False)
class HeldOut:
    """Errors (observed − predicted) of samples, and their variances without measurement error.

    Without a sample, the mean there moves by `shift`, and has an error of variance `doubt`.
    """

    errors: np.ndarray
    variance: np.ndarray
    plain_errors: np.ndarray
    shift: np.ndarray
    doubt: np.ndarray

    @property
    def ratio(self) -> float:
        """The root mean squared error over that of kriging without covariates."""
        return float(np.linalg.norm(self.errors) / (np.linalg.norm(self.plain_errors) or 1.0))


@dataclass(frozen=True, eq=False)
class Level:
    """The mean at some places, and its error: `deviations` times independent standard normals.

    The same normals serve all places, so a weighted mean of rows is the level of a block.
    """

    mean: np.ndarray
    deviations: np.ndarray

    @property
    def variance(self) -> np.ndarray:
        """What to add to the kriging variance."""
        return np.einsum("tk,tk->t", self.deviations, self.deviations)


@dataclass(frozen=True, eq=False)
class Learnt:
    """An estimate is `level(…).mean` plus ordinary kriging of `residuals` with `variogram`.

    If the covariates are not `useful`, the level is zero and the residuals are the scores.
    `left_out` predicts each sample from the others, but with the covariates' relevance, the
    variances and the blend chosen on all. Safe to share between threads.
    """

    table: Table
    settings: Settings
    residuals: np.ndarray
    left_out: HeldOut
    notes: tuple[Note, ...]
    frame: Frame
    mean: Mean | None

    @property
    def useful(self) -> bool:
        return self.mean is not None

    @property
    def variogram(self) -> VariogramModel:
        return self.settings.variogram.scaled(self.settings.scale)

    def level(self, points: Any, rows: Any, progress: Progress = SILENT) -> Level:
        """At points with these covariates, in the table's order. It works on the calling thread."""
        level = Level(np.zeros(len(points)), np.zeros((len(points), DEVIATIONS)))
        for run, places, part in self._steps(points, rows, progress):
            if self.mean:
                level.mean[run], level.deviations[run] = self.mean.at(places, part)
        return level

    def novelty(self, points: Any, rows: Any, progress: Progress = SILENT) -> np.ndarray:
        """Above 1 where the covariates that matter lie outside what was sampled."""
        result = np.zeros(len(points))
        for run, places, part in self._steps(points, rows, progress):
            if self.mean:
                result[run] = self.mean.novelty(places, part)
        return result

    @property
    def shares(self) -> dict[str, float]:
        """Each covariate's part in the variation of the mean. They sum to 1, or are all 0."""
        stakes = self.mean.stakes if self.mean else np.zeros(len(self.table.names))
        return dict(zip(self.table.names, (stakes / (stakes.sum() or 1.0)).tolist()))

    def response(self, name: str) -> tuple[np.ndarray, np.ndarray]:
        """Values or class codes of a covariate, and the average mean if all samples had each."""
        column = self.table.names.index(name)
        if not self.mean or column not in self.mean.encoding.used:
            return np.zeros(0), np.zeros(0)
        known = self.table.rows[~np.isnan(self.table.rows[:, column]), column]
        steps = np.unique(known)
        if column not in self.mean.encoding.classes:
            steps = np.unique(np.quantile(known, np.linspace(0.02, 0.98, 25)))
        probes = seeded_subset(len(self.residuals), 200)
        return steps, np.array([self.mean.varied(column, each, probes).mean() for each in steps])

    def _steps(
        self, points: Any, rows: Any, progress: Progress
    ) -> Iterator[tuple[slice, np.ndarray, np.ndarray]]:
        points = as_points(points)
        rows = as_rows(rows, len(points), len(self.table.names))
        for run in progress.each(slices(len(points), _ROWS_A_STEP)):
            yield run, self.frame.places(points[run]), rows[run]

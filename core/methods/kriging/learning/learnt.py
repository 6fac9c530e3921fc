"""The result of learning, ready for any targets."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....data.samples import Samples, as_points, seeded_subset
from ....data.table import Table, as_rows
from ....model.variogram import VariogramModel
from ....runtime import SILENT, Note, Progress, examples, figure, slices, tr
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

    `left_out` predicts each sample from the others, but with the variances and weights chosen on
    all. `screened` tells of the covariates that were left out. Safe to share between threads.
    """

    table: Table
    settings: Settings
    residuals: np.ndarray
    left_out: HeldOut
    screened: tuple[Note, ...]
    frame: Frame
    mean: Mean

    @property
    def variogram(self) -> VariogramModel:
        return self.settings.variogram.scaled(self.settings.scale)

    @property
    def terms(self) -> dict[str, float]:
        """Each term's share of the variance: "nugget", "spatial" and the families of effects."""
        model = self.settings.variogram
        spatial = model.averaged([2 * self.frame.radius])[0] - model.nugget
        sizes = {"nugget": model.nugget, "spatial": spatial, **self.settings.effects}
        return {name: float(size / sum(sizes.values())) for name, size in sizes.items()}

    @property
    def effect_share(self) -> float:
        return sum(map(self.terms.__getitem__, self.settings.effects))

    @property
    def notes(self) -> tuple[Note, ...]:
        """What carries the map."""
        ranked = sorted(self.shares.items(), key=lambda each: -each[1])
        text = tr(
            "Of the variance, the covariates carry {effects} %, the spatial pattern {spatial} % "
            "and the nugget {nugget} %. The covariates' part is shared by: {names}. Trees have "
            "{forest} % of the weight in the mean. The leave-one-out error is {ratio} of that "
            "without covariates."
        ).format(
            **{name: round(100 * share) for name, share in self.terms.items()},
            effects=round(100 * self.effect_share),
            names=examples([f"{name} {100 * share:.0f} %" for name, share in ranked if share], 8),
            forest=round(100 * self.settings.forest),
            ratio=figure(self.left_out.ratio, 3),
        )
        return (*self.screened, Note(text))

    def level(self, points: Any, rows: Any, progress: Progress = SILENT) -> Level:
        """At points with these covariates, in the table's order. It works on the calling thread."""
        level = Level(np.zeros(len(points)), np.zeros((len(points), DEVIATIONS)))
        for run, places, part in self._steps(points, rows, progress):
            level.mean[run], level.deviations[run] = self.mean.at(places, part)
        return level

    def novelty(self, points: Any, rows: Any, progress: Progress = SILENT) -> np.ndarray:
        """Above 1 where the covariates that matter lie outside what was sampled."""
        result = np.zeros(len(points))
        for run, places, part in self._steps(points, rows, progress):
            result[run] = self.mean.novelty(places, part)
        return result

    @property
    def shares(self) -> dict[str, float]:
        """Each covariate's part in the variation of the mean. They sum to 1, or are all 0."""
        stakes = self.mean.stakes
        return dict(zip(self.table.names, (stakes / (stakes.sum() or 1.0)).tolist()))

    def response(self, name: str) -> tuple[np.ndarray, np.ndarray]:
        """Values or class codes of a covariate, and the average mean if all samples had each."""
        column = self.table.names.index(name)
        if column not in self.mean.encoding.used:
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

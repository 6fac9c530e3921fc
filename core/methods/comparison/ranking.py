"""Ranks interpolators by their errors on the same held-out samples."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...data.samples import Samples
from ...kriging.predictor import Predictor
from ...runtime import (
    SILENT,
    InputError,
    Note,
    Progress,
    SoilKrigeError,
    slices,
    tr,
    translatable,
    warning,
)
from . import baselines
from .baselines import Surface

# Samples to learn from, and samples to predict.
Split = tuple[Samples, Samples]

BASELINES: dict[str, tuple[str, Callable[[Samples], Surface]]] = {
    "inverse_distance": (translatable("Inverse distance"), baselines.inverse_distance),
    "spline": (translatable("Thin-plate spline"), baselines.thin_plate_spline),
    "triangulation": (translatable("Triangulation"), baselines.triangulation),
    "nearest": (translatable("Nearest sample"), baselines.nearest_sample),
    "linear_trend": (
        translatable("Linear trend surface"),
        partial(baselines.trend_surface, degree=1),
    ),
    "quadratic_trend": (
        translatable("Quadratic trend surface"),
        partial(baselines.trend_surface, degree=2),
    ),
    "mean": (translatable("Mean of the samples"), partial(baselines.trend_surface, degree=0)),
}


@dataclass(frozen=True)
class Method:
    key: str
    title: str
    train: Callable[[Samples], Surface]


@dataclass(frozen=True, eq=False)
class Score:
    """`errors` are observed − predicted, for the same samples whatever the method."""

    method: Method
    errors: np.ndarray

    @property
    def me(self) -> float:
        return float(self.errors.mean())

    @property
    def mae(self) -> float:
        return float(np.abs(self.errors).mean())

    @property
    def rmse(self) -> float:
        return math.sqrt(float((self.errors**2).mean()))

    def is_clearly_worse(self, other: Score) -> bool:
        """By more than twice the standard error of the paired squared errors."""
        differences = self.errors**2 - other.errors**2
        return bool(differences.mean() > 2 * differences.std() / math.sqrt(len(differences)))


def baseline_methods() -> list[Method]:
    """They take a non-detect as half its limit."""
    return [
        Method(key, tr(title), partial(_on_substituted, train))
        for key, (title, train) in BASELINES.items()
    ]


def _on_substituted(train: Callable[[Samples], Surface], samples: Samples) -> Surface:
    return train(samples if samples.censoring is None else samples.with_values(samples.substituted))


def kriging_method(key: str, title: str, train: Callable[[Samples], Predictor]) -> Method:
    return Method(key, title, lambda samples: _Kriged(train(samples)))


@dataclass(frozen=True)
class _Kriged:
    predictor: Predictor

    def __call__(self, points: np.ndarray, known: np.ndarray | None = None) -> np.ndarray:
        return self.predictor.krige(points, covariates=known).estimate


def _at_samples(surface: Surface, held: Samples, progress: Progress) -> np.ndarray:
    if isinstance(surface, _Kriged) and held.known is not None:
        return surface(held.points, held.known)
    return evaluate(surface, held.points, progress)


def evaluate(surface: Surface, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
    """In pieces, so that Cancel is heard."""
    return np.concatenate(
        [surface(points[run]) for run in progress.each(slices(len(points), 4096))]
    )


def rank(
    methods: Sequence[Method], splits: Sequence[Split], progress: Progress = SILENT
) -> tuple[list[Score], list[Note]]:
    """Scores by ascending RMSE. A method that fails on any split is left out, with a note."""
    errors: dict[Method, np.ndarray] = {}
    notes = []
    for method in methods:
        try:
            pieces = [
                held.substituted - _at_samples(method.train(rest), held, progress.part(0))
                for rest, held in progress.part(1 / len(methods)).each(splits)
            ]
            if np.isfinite(np.concatenate(pieces)).mean() < 0.8:
                raise InputError(tr("Its search reaches too few of the samples."))
        except SoilKrigeError as error:
            text = tr("{method} is left out. {reason}")
            notes.append(warning(text.format(method=method.title, reason=error.cause)))
        else:
            errors[method] = np.concatenate(pieces)
    shared = np.logical_and.reduce([np.isfinite(each) for each in errors.values()])
    if not shared.all():
        text = tr("{count} samples that some method could not predict are left out for all.")
        notes.append(warning(text.format(count=int((~shared).sum()))))
    scores = [Score(method, each[shared]) for method, each in errors.items()]
    return sorted(scores, key=lambda score: score.rmse), notes

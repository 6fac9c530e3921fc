"""The learnt mean as a drift, so that kriging, areas and simulation need know nothing of it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ....data.bounds import on_bounds
from ....data.samples import Samples, on_exact_sites
from ....data.table import Table
from ....data.trend import Drift
from ....kriging.censored_fit import completed_scores, depend_on_model
from ....kriging.levelling import levelled
from ....kriging.scores import scores_of
from ....model.kriging_model import KrigingModel
from ....runtime import SILENT, InputError, Note, Progress, tr, warning
from .learner import learn
from .learnt import Learnt
from .mean import DEVIATIONS
from .screening import screen
from .settings import Settings


@dataclass(frozen=True, eq=False)
class KnownMean(Drift):
    """The columns are a constant, the mean, and the deviations that make up the mean's error.

    A `rescaled` drift serves another scale of the same variable, whose variance is so many times
    as large: kriging then estimates the mean's coefficient too.
    """

    rescaled: float | None

    @property
    def unknown(self) -> int:
        return 2 if self.rescaled else 1

    def prior(self) -> np.ndarray:
        return np.eye(self.size)[1] * (self.rescaled or 1.0) ** 0.5

    def deviations(self, columns: np.ndarray) -> np.ndarray:
        return columns[:, 2:] * (self.rescaled or 1.0) ** 0.5


@dataclass(frozen=True, eq=False)
class LearntDrift(KnownMean):
    """At its `sites`, the mean is that of the trees that did not see them."""

    learnt: Learnt
    sites: Samples

    @property
    def size(self) -> int:
        return 2 + DEVIATIONS

    def columns(self, points: np.ndarray, covariates: np.ndarray | None = None) -> np.ndarray:
        if covariates is None:
            raise InputError(
                tr("The samples have covariates that the targets lack."),
                tr("Give the same covariates, in the same order, at every target."),
            )
        columns, others = np.zeros((len(points), self.size)), np.ones(len(points), bool)
        rows, sites = on_exact_sites(self.sites, points)
        others[rows] = False
        level = self.learnt.level(points[others], covariates[others])
        columns[:, 0], columns[others, 1], columns[others, 2:] = 1, level.mean, level.deviations
        columns[rows, 1] = self.sites.values[sites] - self.learnt.residuals[sites]
        columns[:, 1] -= self.sites.values.mean()
        return columns

    def without_samples(self, samples: Samples) -> np.ndarray:
        held, sites = self.learnt.left_out, self.sites
        rows, own = on_exact_sites(sites, samples.points, centres=True)
        columns = self.columns(samples.points, samples.known)
        columns[rows, 1] = (
            sites.values - sites.values.mean() - self.learnt.residuals + held.shift
        )[own]
        columns[rows, 2:] = 0
        columns[rows, 2] = np.sqrt(held.doubt[own])
        return columns

    def residuals(self, samples: Samples) -> np.ndarray:
        return samples.values - self.at_samples(samples)[:, 1]


def learn_mean(
    samples: Samples, plain: KrigingModel, progress: Progress = SILENT
) -> tuple[KrigingModel, LearntDrift | None, tuple[Note, ...]]:
    """From the table of merged samples. If no covariate varies, the `plain` model stays."""
    sites, table = lessons(samples, plain)
    learnt = learn(sites, table, None if plain.trend else plain.variogram, None, progress)
    if learnt is None:
        unused = Settings(dict(zip(table.names, table.classes)), plain.variogram).to_document()
        note = warning(tr("The covariates are not used: none varies among the samples."))
        return replace(plain, learning=unused), None, (*screen(sites.points, table)[2], note)
    model = replace(plain, learning=learnt.settings.to_document(), variogram=learnt.variogram)
    model = replace(model, trend=0, covariates=table.names)
    # Passes are levelled with the model's variogram, which has just changed.
    drift = (
        regrow(samples, model, progress.part(0)) if model.pass_variance else _drift(learnt, sites)
    )
    return model, drift, learnt.notes


def regrow(
    samples: Samples, model: KrigingModel, progress: Progress = SILENT
) -> LearntDrift | None:
    """The drift of a saved model, for these samples, with nothing chosen anew."""
    if not (model.learning and model.covariates):
        return None
    settings = Settings.of(model)
    if not settings.suits(samples.table):
        raise settings.mismatch()
    sites, table = lessons(samples, model)
    learnt = learn(sites, table, model.variogram, settings, progress) if settings.effects else None
    return _drift(learnt, sites) if learnt else None


def lessons(samples: Samples, model: KrigingModel) -> tuple[Samples, Table]:
    """The scores to learn from, and their covariates."""
    sites = on_bounds(samples.take(~samples.strays), model.transform)
    if depend_on_model(sites, model.transform):
        scores = completed_scores(sites, model.transform)
    else:
        scores = scores_of(sites, model.transform, model.even_errors)
    scores = levelled(scores, np.ones((len(scores), 1)), model.variogram, model.pass_variance)[0]
    if scores.table is None:
        raise InputError(tr("The samples have no table of covariates."), tr("Give one."))
    return scores, scores.table


def _drift(learnt: Learnt, sites: Samples) -> LearntDrift:
    sites = Samples(sites.points, sites.values, supports=sites.supports)
    return LearntDrift(**vars(Drift.of(sites)), rescaled=None, learnt=learnt, sites=sites)

"""One variogram for parcels that are each too small for their own.

A parcel is a factor: it has its own mean, and no correlation reaches across its border. So only
contrasts within parcels enter the residual likelihood, and the transform is chosen
as for any survey. The parcels' sills follow a scaled inverse χ² distribution about the pooled one.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import betaln, softmax

from ...assessment.cross_validation import Validation, allowance
from ...assessment.verdict import FEWEST_FOR_A_SCALE
from ...data.bounds import on_bounds
from ...data.censoring import are_amounts
from ...data.observations import Observations
from ...data.samples import Samples, merge_coincident, seeded_subset
from ...inference.family import Family
from ...inference.likelihood import Evaluation, Likelihood
from ...kriging.censored_fit import depend_on_model, held_by
from ...model.covariance import Covariance
from ...model.kriging_model import KrigingModel
from ...model.pairs import Sets
from ...runtime import Note, Progress
from ..kriging.choosing.bulks import for_bulks
from ..kriging.choosing.scale import asked_transform, choose_transform
from ..kriging.choosing.trial import Trial
from ..kriging.learning.drift import LearntDrift, learn_mean, lessons
from ..kriging.options import FitOptions

_PROBES = 80
_MOST_IN_A_PARCEL, _MOST_PARCELS = 100, 60
# Choices are made on as many sites as one kriging system holds, and the model refitted on more.
_QUICK, _FINE = 400, 1500
# Judgement: the degrees of freedom of the parcels' sills that are averaged over, from parcels that
# differ severalfold to parcels that are alike.
_FREEDOMS = np.array([4.0, 8, 16, 40, 200])[:, None]


@dataclass(frozen=True, eq=False)
class Pool:
    """The `model` of a typical parcel, fitted to `sites` within so many `parcels`.

    `drift` is what was learnt from any covariates, and `notes` give the reasons.
    """

    model: KrigingModel
    parcels: int
    sites: int
    notes: tuple[Note, ...]
    drift: LearntDrift | None = None


class WithinParcels(Likelihood):
    """The likelihood of a covariance times `Same` parcel. It falls into blocks, and so is exact."""

    def __init__(self, observed: Observations, numbers: np.ndarray) -> None:
        self._blocks = [np.flatnonzero(numbers == each) for each in np.unique(numbers)]
        self._parts = [Likelihood(observed.take(rows)) for rows in self._blocks]
        self.observed, self.used = observed, np.concatenate(self._blocks)
        self.exact, self.terms = True, len(observed)
        self.probe = Sets(observed, seeded_subset(len(observed), _PROBES))

    def evaluate(  # type: ignore[override]
        self, covariance: Covariance, columns: np.ndarray, noise: np.ndarray | None = None
    ) -> Evaluation | None:
        found: list[Any] = [
            part.evaluate(covariance, columns[rows], None if noise is None else noise[rows])
            for part, rows in zip(self._parts, self._blocks)
        ]
        if not all(found):
            return None
        return Evaluation(
            np.vstack([each.whitened for each in found]),
            np.concatenate([each.log_variances for each in found]),
        )


def fit_pool(
    samples: Samples, numbers: np.ndarray, options: FitOptions, progress: Progress
) -> Pool | None:
    """`numbers` are those of the samples' parcels. None if these hold too few contrasts."""
    sites, places = merge_coincident(samples)
    sites, owners = on_bounds(sites, options.bounded()), np.empty(len(sites), int)
    owners[places] = numbers
    measured = ~sites.strays & (sites.observations.sides == 0)
    # Equal values would pass for a sill of zero, and limits alone fix no mean.
    parcels = [
        rows[seeded_subset(len(rows), _MOST_IN_A_PARCEL)]
        for number in np.random.default_rng(0).permutation(np.unique(owners))
        for rows in [np.flatnonzero((owners == number) & ~sites.strays)]
        if len(np.unique(sites.values[rows[measured[rows]]])) > 1
    ][:_MOST_PARCELS]
    if sum(len(rows) - 1 for rows in parcels) < FEWEST_FOR_A_SCALE:
        return None
    least = 0.0 if are_amounts(sites.values, sites.censoring) else options.minimum
    options, notes = for_bulks(sites, replace(options, minimum=least))

    def among(most: int) -> tuple[Samples, Likelihood]:
        count = int((np.cumsum(list(map(len, parcels))) <= most).sum())
        rows = np.sort(np.concatenate(parcels[:count]))
        means = owners[rows, None] == np.unique(owners[rows])[1:]
        some = replace(sites.take(rows), table=None, covariates=means if count > 1 else None)
        return some, WithinParcels(some.observations, owners[rows])

    trial = Trial(*among(_QUICK), options, asked_transform(options, sites.values), 0, progress)
    fit = trial.fit(Family(("exponential",), fixed=held_by(trial.samples)))
    if not options.transform:
        trial, fit, reason = choose_transform(trial, fit)
        notes += (reason,)
    if not depend_on_model(sites, trial.transform):
        some, likelihood = among(_FINE)
        trial = replace(trial, samples=some, likelihood=likelihood)
        fit = trial.fit(fit.family, fit)
    count, size = trial.drift.size, len(trial.samples)
    model = trial.model(fit.model.scaled(allowance(size - count)))
    pool = Pool(model, count, size, notes)
    return _with_covariates(pool, sites, owners, progress) if sites.table else pool


def _with_covariates(pool: Pool, sites: Samples, owners: np.ndarray, progress: Progress) -> Pool:
    """Learnt from departures from the parcels' means, so that no manuring passes for an effect."""
    scores, owners = lessons(sites, pool.model)[0], owners[~sites.strays]
    means = np.bincount(owners, scores.values) / np.bincount(owners).clip(1)
    departures = scores.with_values(scores.values - means[owners])
    learnt, drift, notes = learn_mean(departures, KrigingModel(pool.model.variogram), progress)
    # Departures lack the long lags, so only the size of their variogram is taken over.
    own, left = (each.variogram.averaged(sites.spacing) for each in (pool.model, learnt))
    variogram = pool.model.variogram.scaled(float(left / own))
    model = replace(pool.model, variogram=variogram, covariates=learnt.covariates)
    return replace(pool, model=model, drift=drift, notes=(*pool.notes, *notes))


def sill_factors(validations: Sequence[Validation]) -> np.ndarray:
    """Each parcel's expected sill over the pooled one, from its leave-one-out errors under that.

    A parcel's MSDR has an F distribution, whose spread over the parcels tells how alike they are.
    One whose values are all equal says nothing of its sill.
    """
    counts = np.array([each.count * bool(np.ptp(each.observed)) for each in validations])
    sums = np.nan_to_num([each.msdr for each in validations]) * counts
    prior, both = _FREEDOMS - 2, (_FREEDOMS + counts) / 2
    terms = _FREEDOMS / 2 * np.log(prior) - both * np.log(prior + sums)
    terms -= betaln(_FREEDOMS / 2, counts.clip(1) / 2)
    return softmax(terms[:, counts > 0].sum(axis=1)) @ ((prior + sums) / (prior + counts))

"""Fitting where the values on the model's scale depend on the model itself.

That is so for limits, and for the means of transformed values. The pseudo-observations that stand
for limits give the likelihood the slope that the inequalities give it. So fitting to those, and
finding them anew, by turns, ends at the likeliest model.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..data.censoring import spread_out
from ..data.samples import Samples
from ..data.transforms import NO_TRANSFORM, Transform
from ..data.trend import Drift
from ..inference.family import Family, Fit
from ..inference.likelihood import Likelihood
from ..inference.reml import Reml
from ..model.kriging_model import KrigingModel
from ..runtime import SILENT, InputError, Progress, tr
from ..space.search import Search
from .scores import ScoreKriger, scores_of

# Judgement: fewer measurements among limits cannot fix a mean, a variance and a range.
FEWEST_MEASURED = 5
MOST_ROUNDS = 8
# A round that gains less log-likelihood is the last.
_SETTLED = 0.02
_MOST_FOR_ONE_SYSTEM, _NEIGHBOURS = 400, 24
# Judgement: a draw beyond a limit follows one covariate for so many samples, and so many at most,
# lest it follow their noise.
_SAMPLES_FOR_A_COVARIATE, _MOST_COVARIATES = 25, 8


def require_measured(samples: Samples) -> None:
    measured = len(samples) - len(samples.observations.intervals)
    if measured < min(FEWEST_MEASURED, len(samples)):
        raise InputError(
            tr(
                "Only {count} of the {total} sites have a measurement: the others lie beyond a "
                "detection limit or on a bound."
            ).format(count=measured, total=len(samples)),
            tr("A model needs at least 5. Give one, or take non-detects as half the limit."),
        )


def depend_on_model(samples: Samples, transform: Transform) -> bool:
    observed = samples.observations
    return bool(len(observed.intervals) or (observed.supports and transform != NO_TRANSFORM))


def first_scores(samples: Samples, transform: Transform) -> Samples:
    """Those to start from, with the limits spread out as the histogram has them."""
    scores = scores_of(samples, transform, even_errors=samples.censoring is None)
    return scores.with_values(spread_out(scores.values, samples.censoring, logarithms=False))


def settle(
    samples: Samples,
    transform: Transform,
    drift: Drift,
    likelihood: Likelihood,
    start: Fit | None = None,
    progress: Progress = SILENT,
    priors: bool = False,
) -> ScoreKriger:
    """A kriger whose model is the likeliest for its own scores: as `start`, or exponential."""
    columns = drift.at_samples(samples)
    search = Search(_NEIGHBOURS if len(samples) > _MOST_FOR_ONE_SYSTEM else 0)
    if start is None:
        reml = Reml(first_scores(samples, transform), columns, likelihood, True, priors=priors)
        start = reml.fit(Family(("exponential",), fixed=held_by(samples)), tolerance=0.1)
    fit = start
    for _ in range(MOST_ROUNDS):
        model = KrigingModel(fit.model, transform, even_errors=samples.errors is not None)
        kriger = ScoreKriger(samples, model, search, drift=drift)
        reml = Reml(kriger.scores, columns, likelihood, True, priors=priors)
        before = reml.log_likelihood(fit.model)
        fit = reml.fit(fit.family, fit.model, tolerance=_SETTLED / 4, progress=progress)
        if fit.log_likelihood - before < _SETTLED:
            break
    return kriger


def held_by(samples: Samples) -> dict[str, float]:
    """Bulking hides the nugget, which only points can tell."""
    return {"nugget": 0.0} if samples.observations.bulked.all() else {}


def completed_scores(
    samples: Samples, transform: Transform, progress: Progress = SILENT
) -> Samples:
    """For methods that need a number at each site: a seeded draw in the place of each limit.

    It follows the neighbours, and the covariates that go best with the values.
    """
    require_measured(samples)
    own = replace(samples, covariates=_telling_covariates(samples), table=None)
    likelihood = Likelihood(own.observations, exact_up_to=520, most_terms=1200)
    kriger = settle(own, transform, Drift.of(own), likelihood, None, progress)
    return replace(kriger.shown_scores, covariates=samples.covariates, table=samples.table)


def _telling_covariates(samples: Samples) -> np.ndarray | None:
    """Of a table, by forward selection."""
    if samples.table is None:
        return samples.covariates
    rows = samples.table.rows[:, ~np.array(samples.table.classes, dtype=bool)]
    means = np.nansum(rows, axis=0) / np.isfinite(rows).sum(axis=0).clip(1)
    columns = np.nan_to_num(rows - means)
    rest, chosen = columns / np.linalg.norm(columns, axis=0).clip(1e-300), []
    ranks = np.argsort(np.argsort(samples.histogram))
    for _ in range(min(len(samples) // _SAMPLES_FOR_A_COVARIATE, _MOST_COVARIATES)):
        sizes = np.linalg.norm(rest, axis=0)
        if not (sizes > 0.1).any():
            break
        best = int(np.argmax(np.where(sizes > 0.1, np.abs(ranks @ rest) / sizes.clip(0.1), -1)))
        direction = rest[:, best] / sizes[best]
        rest = rest - np.outer(direction, direction @ rest)
        chosen.append(best)
    return columns[:, chosen] if chosen else None

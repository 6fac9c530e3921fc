"""Cross-validation and validation, with Oliver and Webster's statistics."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..data.bounds import on_bounds
from ..data.censoring import beyond, even_shares
from ..data.samples import Samples, seeded_subset
from ..data.scores import scores_of
from ..data.table import rows_in
from ..model.prediction import Prediction, concatenate, normal_deviate
from ..runtime import SILENT, InputError, Note, Progress, tr, warning
from .folds import split_folds
from .matching import Matching, match_distances

# A `Predictor`, which stands above this module so that it can assess itself.
Predictor = Any

MOST_LEFT_OUT = 100_000
_MOST_TO_LEARN_AGAIN = 3000
# The median of χ² with one degree of freedom: what the median squared deviation ratio should be.
EXPECTED_MEDIAN_RATIO = 0.455


@dataclass(frozen=True, eq=False)
class Validation:
    """Held-out `samples` and their `prediction`, with Oliver and Webster's (2014) statistics.

    `errors` are observed − predicted; they, `me`, `mae` and `rmse` are in the units of the field.
    `msdr` is the mean of the squared errors over their variances, and should be near 1. It and
    `coverage` are taken on the model's scale, where the kriging variance lives, and allow for
    measurement error. Samples without a prediction are left out of the statistics.

    `scheme` (default "") names the way of holding out, and `notes` (default: none) remark on it.
    `matching` (default None) says which neighbours went with each sample, `folds` (default None)
    gives each its fold, and `independent` (default False) says that none took part in the model.
    `optimism` (default 1) is the factor by which choosing the model on these very samples is
    expected to have lowered `mse`; `expected_rmse` allows for it.

    >>> from soilkrige.core import Kriger, leave_one_out, parse_formula
    >>> samples = Samples([(0, 0), (1, 0), (2, 0), (3, 0)], [1, 2, 4, 3])
    >>> leave_one_out(Kriger(samples, parse_formula("linear(1)"))).errors.round(2)
    array([-1. , -0.5,  1.5, -1. ])
    """

    samples: Samples
    prediction: Prediction
    scheme: str = ""
    notes: tuple[Note, ...] = ()
    matching: Matching | None = None
    folds: np.ndarray | None = None
    independent: bool = False
    optimism: float = 1.0

    @cached_property
    def observed(self) -> np.ndarray:
        """The samples' values. For a limit, a value drawn beyond it from its prediction."""
        if self.samples.censoring is None:
            return self.samples.values
        drawn = self.prediction.transform.inverse(self._scores)
        return np.where(self.samples.censoring, drawn, self.samples.values)

    @cached_property
    def _scores(self) -> np.ndarray:
        return drawn_beyond(self.samples, self.prediction).values

    @cached_property
    def errors(self) -> np.ndarray:
        return self.observed - self.prediction.estimate

    @cached_property
    def score_errors(self) -> np.ndarray:
        return self._scores - self.prediction.score

    @cached_property
    def standardised(self) -> np.ndarray:
        """Each error over its standard deviation."""
        variance = self.prediction.score_variance + self.prediction.reading_variance
        if self.samples.errors is not None:
            transform, samples = self.prediction.transform, self.samples
            variance = variance + transform.score_variances(samples.values, self.samples.errors)
        return self.score_errors / np.sqrt(np.where(variance > 0, variance, np.nan))

    @property
    def count(self) -> int:
        return int(np.isfinite(self.errors).sum())

    @property
    def independent_count(self) -> float:
        """What the errors are worth as evidence, in independent ones."""
        return max(
            min(self.count, self.matching.independent_count if self.matching else math.inf), 1
        )

    @property
    def me(self) -> float:
        return finite_mean(self.errors)

    @property
    def mse(self) -> float:
        return finite_mean(self.errors**2)

    @property
    def rmse(self) -> float:
        return math.sqrt(self.mse)

    @property
    def expected_rmse(self) -> float:
        """At new places."""
        return math.sqrt(self.mse * self.optimism)

    @property
    def error_variances(self) -> np.ndarray:
        """What the squared errors should be, in the units of the field."""
        noise, found = self.samples.errors, self.prediction
        offsets = found.transform.spread(found.score, found.score * 0 + found.reading_variance, 0.0)
        return found.variance + offsets + (0 if noise is None else noise)

    @property
    def stated_rmse(self) -> float:
        return math.sqrt(finite_mean(self.error_variances))

    @property
    def mae(self) -> float:
        return finite_mean(np.abs(self.errors))

    @property
    def msdr(self) -> float:
        return finite_mean(self.standardised**2)

    @property
    def median_sdr(self) -> float:
        ratios = self.standardised[np.isfinite(self.standardised)] ** 2
        return float(np.median(ratios)) if len(ratios) else math.nan

    @property
    def explained(self) -> float:
        """The share of the samples' variance that the predictions account for."""
        observed = self.observed[np.isfinite(self.errors)]
        return 1 - self.mse / observed.var() if len(observed) and np.ptp(observed) else math.nan

    def coverage(self, confidence: float = 90.0) -> float:
        """The share inside their prediction intervals, of `confidence` % (default 90)."""
        known = self.standardised[np.isfinite(self.standardised)]
        return finite_mean(np.abs(known) <= normal_deviate(confidence))


def drawn_beyond(held: Samples, found: Prediction) -> Samples:
    """The scores of held-out samples, with a draw from its prediction beyond each limit.

    If the predictions are right, the errors are then normal, as those of measurements are.
    """
    scores = scores_of(held, found.transform, within=found.within if held.supports else 0.0)
    if held.censoring is None:
        return scores
    rows, values = np.flatnonzero(held.censoring * np.isfinite(found.score)), scores.values.copy()
    variance = found.score_variance + (0 if scores.errors is None else scores.errors)
    deviation, shares = np.sqrt(variance[rows].clip(1e-200)), even_shares(len(rows))
    values[rows] = beyond(found.score[rows], deviation, values[rows], held.censoring[rows], shares)
    return scores.with_values(values)


def allowance(count: int, parameters: int = 3) -> float:
    """The factor on a variance for a model whose `parameters` were fitted to `count` samples.

    Fitting makes the true error larger and the stated one smaller, each by about one part in
    `count` for each parameter.
    """
    return 1 + 2 * parameters / max(count - 1, parameters)


def finite_mean(values: np.ndarray) -> float:
    known = values[np.isfinite(values)]
    return float(known.mean()) if len(known) else math.nan


def leave_one_out(
    kriger: Predictor, progress: Progress = SILENT, most: int = MOST_LEFT_OUT
) -> Validation:
    """The `Validation` of any predictor, `kriger`, that predicts each site from all the others.

    Of more than `most` sites (default 100,000), that many are drawn with seed 0. `progress`
    (default: silent) hears of the work and may cancel it. The model is not fitted again.

    >>> from soilkrige.core import Kriger, parse_formula
    >>> samples = Samples([(0, 0), (1, 0), (2, 0), (3, 0)], [1, 2, 4, 3])
    >>> round(leave_one_out(Kriger(samples, parse_formula("linear(1)"))).rmse, 2)
    1.06
    """
    total = len(kriger.samples)
    chosen = np.flatnonzero(~kriger.samples.strays)
    chosen = chosen[seeded_subset(len(chosen), most)]
    notes = [subsample_note(len(chosen), total)] if total > most else []
    prediction = kriger.leave_one_out(chosen, progress)
    return _validation(kriger.samples.take(chosen), prediction, tr("leave one out"), notes)


def validate_as_mapped(
    predictor: Predictor,
    places: np.ndarray | None = None,
    progress: Progress = SILENT,
    most: int = MOST_LEFT_OUT,
) -> Validation:
    """Cross-validate at the distances from the samples at which the `places` of a map lie.

    Where the samples lie no nearer to each other than that, this is `leave_one_out`.
    """
    matching = match_distances(predictor.samples, places, most)
    if matching is None:
        return leave_one_out(predictor, progress, most)
    return leave_out_matched(predictor, matching, progress)


def leave_out_matched(
    predictor: Predictor, matching: Matching, progress: Progress = SILENT, relearn: bool = True
) -> Validation:
    samples, notes = predictor.samples, [matching.note]
    learnt = predictor.learnt
    if learnt and relearn and len(samples) <= _MOST_TO_LEARN_AGAIN:
        # Trees remember a sample's close neighbours, so they must be grown without those.
        matching, splits = matching.in_few_splits()
        prediction = _predict_splits(predictor.refitted, splits, progress)
    else:
        prediction = predictor.leave_one_out(matching.chosen, progress, matching.radii)
        if learnt:
            text = tr(
                "The effects of the covariates are not learnt again without each sample's "
                "neighbours, so the validation may be optimistic. Cross-validate in spatial blocks "
                "to see by how much."
            )
            notes.append(warning(text))
    chosen = matching.chosen
    if len(chosen) < (~samples.strays).sum():
        notes.append(subsample_note(len(chosen), len(samples)))
    result = _validation(samples.take(chosen), prediction, matching.scheme, notes)
    return replace(result, matching=matching)


def subsample_note(count: int, total: int) -> Note:
    text = tr("Cross-validation uses {count} of the {total} sites, drawn at random with seed 0.")
    return Note(text.format(count=count, total=total))


def validate_folds(
    predictor: Predictor,
    samples: Samples,
    folds: np.ndarray,
    scheme: str = "",
    progress: Progress = SILENT,
) -> Validation:
    """Predict each fold of `samples` from the other folds, with the same model and search."""
    splits = split_folds(samples, folds)
    prediction = _predict_splits(partial(predictor.refitted, anew=True), splits, progress)
    order = np.argsort(np.argsort(folds, kind="stable"))
    return replace(_validation(samples, prediction.take(order), scheme, []), folds=folds)


def _predict_splits(
    train: Callable[[Samples], Predictor],
    splits: Sequence[tuple[Samples, Samples]],
    progress: Progress,
) -> Prediction:
    return concatenate(
        [
            predict_samples(train(rest), held, progress.part(0))
            for rest, held in progress.each(splits)
        ]
    )


def validate_against(
    predictor: Predictor, independent: Samples, progress: Progress = SILENT
) -> Validation:
    """Predict samples that took no part in the model or the kriging."""
    return independent_validation(independent, predict_samples(predictor, independent, progress))


def predict_samples(predictor: Predictor, held: Samples, progress: Progress) -> Prediction:
    """Each on its own support."""
    if not held.supports:
        return predictor.krige(held.points, progress=progress, covariates=held.known)
    # Covariates that can be looked up vary within an area, where a sample has only their mean.
    bulked, known = held.supports.bulked, None if predictor.covariates else held.known
    areas, points = list(held.supports.areas[bulked]), held.points[~bulked]
    parts = [
        predictor.krige(points, progress=progress.part(0), covariates=rows_in(known, ~bulked)),
        predictor.predict_polygons(areas, progress, rows_in(known, bulked)),
    ]
    return concatenate(parts).take(np.argsort(np.argsort(bulked, kind="stable")))


def independent_validation(independent: Samples, prediction: Prediction) -> Validation:
    notes = []
    try:
        prediction.transform.forward(independent.values)
    except InputError:
        text = tr(
            "The transform cannot take some validation values, so deviation ratios and coverage "
            "are in the units of the field."
        )
        notes.append(warning(text))
        prediction = Prediction(prediction.estimate, prediction.variance, events=prediction.events)
    found = _validation(independent, prediction, tr("independent points"), notes)
    return replace(found, independent=True)


def _validation(
    samples: Samples, prediction: Prediction, scheme: str, notes: list[Note]
) -> Validation:
    samples = on_bounds(samples, prediction.transform)
    if samples.censoring is not None:
        text = tr(
            "{count} held-out samples are only limits, or lie on a bound. Each is scored by a draw "
            "beyond it from its own prediction, so they test the map less than measurements do."
        )
        notes = [*notes, Note(text.format(count=np.count_nonzero(samples.censoring)))]
    result = Validation(samples, prediction, scheme, tuple(notes))
    if result.count == len(samples):
        return result
    text = tr(
        "{count} samples could not be predicted for want of neighbours, and are left out of the "
        "validation."
    )
    return replace(result, notes=(*notes, warning(text.format(count=len(samples) - result.count))))

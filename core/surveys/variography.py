"""A survey's experimental variograms: of its values, their residuals, or indicators."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..data.samples import Samples, merge_coincident, require_variation
from ..data.scores import scores_of
from ..data.thresholds import check_thresholds, events_of
from ..data.transforms import NO_TRANSFORM, Logarithm
from ..data.trend import Drift, residual_name
from ..inference.estimators import ESTIMATORS
from ..inference.experimental import MOST_SAMPLES, ExperimentalVariogram, experimental_variograms
from ..inference.lags import Direction, Lags
from ..inference.two_dimensional import Cloud, VariogramMap, variogram_cloud, variogram_map
from ..kriging.censored_fit import completed_scores
from ..methods.kriging.choosing.scale import asked_transform
from ..methods.kriging.choosing.trial import FOUR_DIRECTIONS, MOST_PAIRED_SAMPLES
from ..methods.kriging.options import FitOptions
from ..model.kriging_model import KrigingModel
from ..model.variogram import VariogramModel
from ..runtime import SILENT, Note, Progress, slices, tr


class Variable(NamedTuple):
    """`variograms` has a list for each direction: by the chosen estimator, then by any others."""

    name: str
    samples: Samples
    threshold: float | None
    variograms: list[list[ExperimentalVariogram]]


@dataclass(frozen=True, eq=False)
class Variography:
    """The `surface` (the variogram map) and the `cloud` are of the first of the `variables`."""

    variables: list[Variable]
    lags: Lags
    seed: int
    notes: tuple[Note, ...]
    progress: Progress

    @cached_property
    def surface(self) -> VariogramMap:
        return variogram_map(self.variables[0].samples, self.lags, self.seed, self.progress)

    @cached_property
    def cloud(self) -> Cloud:
        return variogram_cloud(self.variables[0].samples, self.lags, self.seed)

    def by_estimator(self) -> list[ExperimentalVariogram]:
        return self._compare(list(ESTIMATORS), [None])

    def by_direction(self) -> list[ExperimentalVariogram]:
        return self._compare([self.variables[0].variograms[0][0].estimator], FOUR_DIRECTIONS)

    def rows(self) -> list[dict[str, Any]]:
        """The columns of a table, for each variable and direction in turn."""
        return [_columns(e.threshold, *found) for e in self.variables for found in e.variograms]

    def _compare(self, estimators: list[str], directions: Any) -> list[ExperimentalVariogram]:
        samples, most = self.variables[0].samples, MOST_PAIRED_SAMPLES
        return experimental_variograms(
            samples,
            self.lags,
            estimators,
            directions,
            most_samples=most,
            seed=self.seed,
            progress=self.progress,
        )


def study_variogram(
    samples: Samples,
    options: FitOptions | None = None,
    progress: Progress = SILENT,
    *,
    directions: Sequence[Direction] = (),
    thresholds: Sequence[float] = (),
    all_estimators: bool = False,
    most_samples: int = MOST_SAMPLES,
    seed: int = 0,
) -> Variography:
    """The experimental variograms of the `samples`, as Oliver and Webster (2014) advise.

    `options` (default None) gives the lags, the estimator, the transform and the trend, of which
    least-squares residuals are taken; a `model` in it gives the last two. What is open means none.
    `directions` (default: all together) each get a variogram. With `thresholds` (default: none),
    in the units of the field, the variables are the indicators of exceeding them. With
    `all_estimators` (default False), the four stand side by side. Of more than `most_samples`
    sites, that many are drawn with `seed` (default 0). `progress` hears of the work.

    The result has `variables`, `rows()` for a table, and the variogram's `surface` and `cloud`.

    >>> transect = Samples([(x, 0) for x in range(6)], [15, 20, 18, 25, 28, 22])
    >>> study_variogram(transect, FitOptions(lag=1, max_lag=3)).rows()[0]["semivariance"]
    array([12.3  , 17.875, 30.   ])
    """
    options, notes = options or FitOptions(), []
    samples, name = merge_coincident(samples)[0], options.field or "z"
    if samples.censoring is not None:
        text = tr(
            "This method needs a number at each site, so each of the {count} limits is replaced by "
            "a value drawn beyond it (seed 0), in keeping with its neighbours."
        )
        notes.append(Note(text.format(count=np.count_nonzero(samples.censoring))))
        scale = Logarithm() if samples.values.min() > 0 else NO_TRANSFORM
        drawn = completed_scores(samples, scale, progress.part(0)).values
        samples = samples.with_values(scale.inverse(drawn))
    require_variation(samples)
    check_thresholds(thresholds, samples)
    parts: list[tuple[str, Samples, float | None]] = [
        (event, replace(samples, values=samples.values > each, errors=None), each)
        for event, each in zip(events_of(name, thresholds), thresholds)
    ]
    given = KrigingModel.load(options.file) if options.file else options.model
    model = None if isinstance(given, VariogramModel) else given
    if not parts:
        transform = model.transform if model else asked_transform(options, samples.values)
        parts = [(transform.label(name), scores_of(samples, transform), None)]
    drift = Drift.of(samples, (model or options).trend or 0, options.covariates)
    if drift.size > 1:
        text = tr("The variogram is of least-squares residuals, which is biased low at long lags.")
        notes.append(Note(text))
        parts = [(residual_name(a), b.with_values(drift.residuals(b)), c) for a, b, c in parts]
    lags, variables = options.lags(samples), []
    estimators = [options.estimator, *(ESTIMATORS if all_estimators else ())]
    for title, values, threshold in parts:
        found = experimental_variograms(
            values,
            lags,
            estimators,
            [*directions] or [None],
            most_samples=most_samples,
            seed=seed,
            progress=progress.part(1 / len(parts)),
        )
        notes += found[0].notes
        grouped = [found[run] for run in slices(len(found), len(estimators))]
        variables.append(Variable(title, values, threshold, grouped))
    notes.append(Note(tr("Lags: {lags}.").format(lags=lags.describe())))
    return Variography(variables, lags, seed, tuple(notes), progress.part(0))


def _columns(
    threshold: float | None, main: ExperimentalVariogram, *others: ExperimentalVariogram
) -> dict[str, Any]:
    edges = np.array(main.lags.edges)
    part: dict[str, Any] = {"lag": main.lag, "semivariance": main.semivariance, "pairs": main.pairs}
    part.update(lag_from=edges[main.classes], lag_to=edges[main.classes + 1])
    part["azimuth"] = float(main.direction.azimuth) if main.direction else np.nan
    if threshold is not None:
        part["threshold"] = threshold
    for other in others:
        by_class = np.full(len(main.lags), np.nan)
        by_class[other.classes] = other.semivariance
        part[other.estimator] = by_class[main.classes]
    return part

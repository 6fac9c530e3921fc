"""Experimental direct and cross-variograms."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...assessment.verdict import FEWEST_TO_RELY_ON
from ...data.samples import Samples, seeded_subset
from ...inference.experimental import ExperimentalVariogram, experimental_variograms
from ...inference.lags import Direction, Lags
from ...runtime import SILENT, InputError, Progress
from .sites import paired

MOST_PAIRED = 3000


@dataclass(frozen=True, eq=False)
class CrossVariogram:
    """Of the variables `first` and `second`, which may be the same; a variogram a direction.

    Variables that share too few sites have no cross-variogram. It is then minus their
    cross-covariance, which lacks the constant C(0), and so is `floating`.
    """

    first: int
    second: int
    variograms: list[ExperimentalVariogram]
    floating: bool = False


def variogram_matrix(
    variables: Sequence[Samples],
    lags: Lags,
    estimator: str = "matheron",
    directions: Sequence[Direction | None] = (None,),
    progress: Progress = SILENT,
) -> list[CrossVariogram]:
    """Every direct and cross-variogram that has pairs, from at most 3,000 sites of each variable.

    γᵤᵥ(h) = Σ [u(x) − u(x+h)]·[v(x) − v(x+h)] / 2N is found as (γᵤ₊ᵥ − γᵤ₋ᵥ) / 4, which carries
    over to the robust estimators. The first variable's barriers hold for all.
    """

    def direct(samples: Samples, name: str = estimator) -> list[ExperimentalVariogram]:
        samples = replace(samples, barriers=variables[0].barriers)
        return experimental_variograms(
            samples, lags, [name], directions, most_samples=MOST_PAIRED, progress=progress.part(0)
        )

    def cross(
        points: np.ndarray, one: np.ndarray, two: np.ndarray, name: str
    ) -> list[ExperimentalVariogram]:
        scales = one.std() or 1.0, two.std() or 1.0
        sums, differences = (
            direct(Samples(points, one / scales[0] + sign * two / scales[1]), name)
            for sign in (1, -1)
        )
        return [
            replace(a, semivariance=(a.semivariance - b.semivariance) * np.prod(scales) / 4)
            for a, b in zip(sums, differences)
        ]

    def minus_covariance(one: Samples, two: Samples) -> list[ExperimentalVariogram]:
        # Each variable is zero at the other's sites, so only mixed pairs add to the products.
        one, two = (each.take(seeded_subset(len(each), MOST_PAIRED // 2)) for each in (one, two))
        points = np.vstack([one.points, two.points])
        is_first = np.arange(len(points)) < len(one)
        values = np.r_[one.values - one.values.mean(), two.values - two.values.mean()]
        products = cross(points, values * is_first, values * ~is_first, "matheron")
        result = []
        for each, mixed in zip(products, direct(Samples(points, is_first), "matheron")):
            kept = mixed.semivariance > 0
            result.append(
                replace(
                    each,
                    lag=each.lag[kept],
                    semivariance=each.semivariance[kept] / mixed.semivariance[kept],
                    pairs=np.rint(2 * each.pairs * mixed.semivariance).astype(int)[kept],
                    classes=each.classes[kept],
                )
            )
        return result

    matrix = []
    pairs = list(itertools.combinations_with_replacement(range(len(variables)), 2))
    for first, second in progress.each(pairs):
        one, two = variables[first], variables[second]
        try:
            if first == second:
                matrix.append(CrossVariogram(first, second, direct(one)))
                continue
            here, there = paired(one, two)
            floating = len(here) < min(FEWEST_TO_RELY_ON, len(one), len(two))
            variograms = (
                minus_covariance(one, two)
                if floating
                else cross(here.points, here.values, there.values, estimator)
            )
            matrix.append(CrossVariogram(first, second, variograms, floating))
        except InputError:
            # No pairs within the lags: the callers say what the gap means for them.
            continue
    return matrix

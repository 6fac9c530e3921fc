"""A shrunk level for each unit, beside one spatial term that all units share.

A unit's level rests on its samples in all its polygons, and is drawn towards the survey's as far as
those are few and the units are alike. It is the learner's mixed model with one family of effects.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...data.samples import Samples, on_exact_sites
from ...data.trend import Drift
from ...model.kriging_model import KrigingModel
from ...model.variogram import VariogramModel
from ...runtime import Note, Progress, figure, tr
from ..kriging.learning.basis import EXPECTED
from ..kriging.learning.components import fit_components
from ..kriging.learning.drift import KnownMean
from ..kriging.learning.learnt import Frame
from ..kriging.learning.mixed import Design, LeftOut


@dataclass(frozen=True, eq=False)
class UnitEffects(KnownMean):
    """The one covariate is the unit's number. `levels` and `variances`, which their
    errors add to kriging's, go with the units, and the last with unmapped land.

    `left_out` has, for each of `sites`, the shift of its level and that variance without that site.
    """

    levels: np.ndarray
    variances: np.ndarray
    sites: Samples
    left_out: np.ndarray

    @property
    def size(self) -> int:
        return 3

    def columns(self, points: np.ndarray, covariates: np.ndarray | None = None) -> np.ndarray:
        units = np.asarray(covariates)[:, 0].astype(int)
        deviations = np.sqrt(self.variances)[units]
        deviations[on_exact_sites(self.sites, points)[0]] = 0
        return np.column_stack([np.ones(len(points)), self.levels[units], deviations])

    def without_samples(self, samples: Samples) -> np.ndarray:
        columns = self.at_samples(samples)
        rows, sites = on_exact_sites(self.sites, samples.points)
        columns[rows, 1] += self.left_out[0, sites]
        columns[rows, 2] = np.sqrt(self.left_out[1, sites])
        return columns


def fit_unit_variances(
    scores: Samples, units: np.ndarray, model: KrigingModel, progress: Progress
) -> tuple[KrigingModel, float, Note]:
    """By REML: the `model` with the shared variogram, the levels' variance, and its share."""
    design, centred = _indicators(units), scores.with_values(scores.values - scores.values.mean())
    variogram, effects = fit_components(
        centred,
        Frame.around(scores).radius,
        model.variogram,
        lambda it: [design(it)],
        progress,
        {"units": EXPECTED["classes"]},
    )
    variance, radius = effects["units"], Frame.around(scores).radius
    text = tr(
        "The units' levels carry {share} % of the variance: they differ by a standard deviation "
        "of {size}, and each is shrunk as far as its samples are few."
    ).format(
        share=round(100 * variance / (variance + variogram.averaged([2 * radius])[0])),
        size=figure(variance**0.5, 3),
    )
    return replace(model, variogram=variogram), variance, Note(text)


def unit_effects(
    scores: Samples,
    units: np.ndarray,
    count: int,
    variogram: VariogramModel,
    variance: float,
    progress: Progress,
) -> UnitEffects:
    """The best linear unbiased levels of `count` units, which vary with this `variance`."""
    design, values = _indicators(units), scores.values - scores.values.mean()
    kriging = LeftOut(scores, variogram, progress.part(0.4))
    found, fitted, growth = kriging.regress(
        lambda tile: design(tile) * variance**0.5, values, progress.rest()
    )
    left_out = np.array([-kriging.errors(values - fitted), kriging.variance]) * (growth - 1)
    sampled, members, sizes = np.unique(units, return_inverse=True, return_counts=True)
    # A unit without samples errs by its own level, and by the mean of the others'.
    levels, variances = np.zeros(count + 1), np.full(count + 1, variance * (1 + 1 / len(sampled)))
    levels[sampled] = found * variance**0.5
    # Each of a unit's n samples was left with n − 1, and a place has all n.
    noise = kriging.variance.mean()
    variances[sampled] = 1 / (sizes / np.bincount(members, left_out[1] + 1e-300) + 1 / noise)
    sites = Samples(scores.points, scores.values, supports=scores.supports)
    return UnitEffects(
        **vars(Drift.of(sites)),
        rescaled=None,
        levels=levels,
        variances=variances,
        sites=sites,
        left_out=left_out,
    )


def _indicators(units: np.ndarray) -> Design:
    sampled = np.unique(units)
    return lambda tile: (units[tile, None] == sampled).astype(float)

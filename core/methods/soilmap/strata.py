"""What predicts within one unit: a kriger with its samples, or a class mean."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Union

import numpy as np

from ...assessment.cross_validation import predict_samples
from ...data.samples import Samples
from ...data.table import rows_in
from ...model.prediction import Prediction, concatenate
from ...model.variogram import VariogramModel
from ...runtime import InputError, Progress
from ...space.supports import Support
from ..kriging.kriger import Kriger
from .shared import SharedStratum
from .variograms import SAMPLES_A_PARAMETER


@dataclass(frozen=True, eq=False)
class KrigedStratum:
    """`members` ascend, and name the kriger's sites in the `survey`, which is in their order.

    `reserve` stands in for a lone sample.
    """

    kriger: Kriger
    members: np.ndarray
    survey: Samples
    reserve: KrigedStratum | None = None

    @property
    def variogram(self) -> VariogramModel:
        return self.kriger.model.variogram

    def narrowed(
        self,
        members: np.ndarray,
        variogram: VariogramModel,
        noise: np.ndarray | None,
        drawn: np.ndarray,
    ) -> KrigedStratum:
        """Some of the sites, with their variogram and further error variances on its scale.

        Every unit's kriger is made here, and takes all else from this one's model. `drawn` has a
        transformed value for each site of the survey.
        """
        if not len(members):
            return self
        samples, model = self.survey.take(members), replace(self.kriger.model, variogram=variogram)
        if noise is not None and noise.any():
            errors = noise / model.transform.slope(samples.values) ** 2
            samples = replace(samples, errors=errors + samples.observations.noise)
        search = self.kriger.search
        # Limits alone cannot tell their own mean.
        blind = len(samples.observations.intervals) == len(members) and variogram.bounded
        if not blind and len(members) >= SAMPLES_A_PARAMETER * self.kriger.drift.size:
            with suppress(InputError):
                kriger = Kriger(samples, model, search, self.kriger.covariates)
                return KrigedStratum(kriger, members, self.survey, self)
        # These samples cannot support the drift.
        samples, model = replace(samples, covariates=None), replace(model, trend=0, covariates=())
        model = replace(model, mean=float(drawn[members].mean())) if blind else model
        return KrigedStratum(Kriger(samples, model, search), members, self.survey, self)

    @cached_property
    def sill(self) -> float:
        """The c of equation A7. For an unbounded model the variance of the samples stands in."""
        variogram, scores = self.variogram, self.kriger.scores
        if variogram.bounded:
            return variogram.sill
        if len(scores) > 1:
            return float(scores.values.var(ddof=1))
        return float(variogram.averaged(self.survey.spacing))

    def predict(
        self, points: np.ndarray, support: Support, progress: Progress, known: np.ndarray | None
    ) -> Prediction:
        """`known` holds the covariates at the points, where those are at hand."""
        return self.kriger.krige(points, support, progress, known)

    def unseen(
        self, chosen: np.ndarray, progress: Progress, radii: np.ndarray | None = None
    ) -> Prediction:
        """Predict sites of the survey, each without its own value and those within its radius."""
        if self.reserve and len(self.members) == 1 and self.members[0] in chosen:
            return self.reserve.unseen(chosen, progress, radii)
        own, quiet = np.isin(chosen, self.members), progress.part(0)
        kriger, others = self.kriger, self.survey.take(chosen[~own])
        if radii is None or own.all():
            parts = [predict_samples(kriger, others, quiet)]
        else:
            near = kriger.finder.find(others.points, quiet, radii=radii[~own])
            drift = kriger.drift_at(others.points, covariates=others.known)
            found = kriger.predict_from(near, others.points, drift, quiet)
            parts = [found.widened(kriger.widening(others.points))]
        if own.any():
            places = np.searchsorted(self.members, chosen[own])
            parts.append(kriger.leave_one_out(places, quiet, rows_in(radii, own)))
        return concatenate(parts).take(np.argsort(np.argsort(own, kind="stable")))


@dataclass(frozen=True, eq=False)
class ClassMean:
    """The mean of n samples, with the prediction variance s²(1 + 1/n).

    `sill` is s²: the pooled within-class variance. The classical model knows no distances, so a
    block is given the variance of a point, and validation leaves out no neighbours.
    """

    members: np.ndarray
    survey: Samples
    sill: float
    reserve: ClassMean | None = None

    def predict(
        self, points: np.ndarray, support: Support, progress: Progress, known: np.ndarray | None
    ) -> Prediction:
        mean = self.survey.values[self.members].mean()
        variance = self.sill * (1 + 1 / len(self.members))
        return Prediction(np.full(len(points), mean), np.full(len(points), variance))

    def unseen(
        self, chosen: np.ndarray, progress: Progress, radii: np.ndarray | None = None
    ) -> Prediction:
        if self.reserve and len(self.members) == 1:
            return self.reserve.unseen(chosen, progress, radii)
        values, own = self.survey.values, np.isin(chosen, self.members)
        counts = np.maximum(len(self.members) - own, 1)
        means = (values[self.members].sum() - own * values[chosen]) / counts
        return Prediction(means, self.sill * (1 + 1 / counts))


Stratum = Union[KrigedStratum, ClassMean, SharedStratum]

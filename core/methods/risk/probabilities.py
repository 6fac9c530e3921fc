"""What the krigers of probabilities share: their results, calibration and assessment."""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from ...assessment.assessment import validate
from ...assessment.cross_validation import Validation, validate_as_mapped
from ...assessment.folds import Scheme
from ...assessment.verdict import share_extrapolated
from ...data.samples import Samples
from ...data.thresholds import events_of, exceeding
from ...kriging.predictor import Predictor
from ...model.kriging_model import KrigingModel
from ...model.prediction import Prediction, concatenate
from ...runtime import SILENT, InputError, Note, Progress, tr
from ...space.supports import Support
from .calibration import Calibration
from .order import Corrections, in_order, summing_to_one
from .reliability import (
    MOST_LEFT_OUT,
    Reliability,
    RiskAssessment,
    judge_probabilities,
    reliability_of,
    worth_of,
)

Kind = TypeVar("Kind", bound="ProbabilityKriger")


@dataclass(frozen=True, eq=False)
class Probabilities(Prediction):
    """Its `exceedance` is the method's own, `above`: a few quantiles cannot place a tie's step.

    `inverse` finds those only when they are asked for. `variances` has the kriging variance behind
    each probability, with which its calibration fades.
    """

    probabilities: np.ndarray = field(default_factory=lambda: np.zeros((0, 0)))
    variances: np.ndarray = field(default_factory=lambda: np.zeros((0, 0)))
    corrections: Corrections = field(default_factory=Corrections)
    inverse: Callable[[float], np.ndarray] = np.atleast_1d
    above: Callable[[Sequence[float]], np.ndarray] = np.atleast_2d

    @staticmethod
    def join(parts: list[Any]) -> Prediction:
        if len(parts) == 1:
            return parts[0]
        return Probabilities(
            **vars(concatenate(parts)),
            variances=np.vstack([each.variances for each in parts]),
            corrections=sum((each.corrections for each in parts), Corrections()),
            inverse=lambda deviate: np.concatenate([each.quantile(deviate) for each in parts]),
            above=lambda thresholds: np.vstack([each.above(thresholds) for each in parts]),
        )

    def take(self, selection: np.ndarray) -> Probabilities:
        taken: Any = super().take(selection)
        return replace(
            taken,
            variances=self.variances[selection],
            inverse=lambda deviate: self.quantile(deviate)[selection],
            above=lambda thresholds: self.above(thresholds)[selection],
        )

    def exceedance(self, thresholds: Sequence[float]) -> np.ndarray:
        """A column for each threshold, uncalibrated. Indicators answer only for their own."""
        return self.above(thresholds)

    def _quantile(self, deviate: float) -> np.ndarray:
        return self.inverse(deviate)


class ProbabilityKriger(Predictor):
    """Its events are exceeding each of `thresholds` or, without any, being in each of `classes`.

    `outcomes` has a row for each site and a column for each event: 1, 0, or the probability that
    it happened there. `checks` say how the probabilities came true in `validation`.
    """

    thresholds: tuple[float, ...]
    classes: tuple[str, ...] = ()
    outcomes: np.ndarray
    # The samples with the values that held-out estimates are compared with.
    scored: Samples
    # The model of each event, or one for all.
    models: tuple[KrigingModel, ...]
    usual_shrinkage: float
    calibrations: tuple[Calibration, ...] = ()
    checks: Sequence[Reliability] = ()
    validation: Validation

    join = staticmethod(Probabilities.join)

    @property
    def events(self) -> list[str]:
        """What each column of the probabilities is of, such as "zinc > 500"."""
        return events_of(self.model.field, self.thresholds, self.classes)

    def assess(
        self,
        places: Any = None,
        independent: Any = None,
        confidence: float = 90.0,
        progress: Progress = SILENT,
        *,
        unit: str = "",
        scheme: Scheme | None = None,
    ) -> RiskAssessment:
        """Whether the probabilities come true, and tell more than the overall frequency does.

        Returns an `Assessment` that also has the `events`, and the `reliability` of each, with its
        `brier` score, `skill`, `gap()` and `diagram()`. By default each site is predicted at the
        distances of the surveyed area, and calibrated without its own outcome. `places` (default
        None) are some rows of x and y of the map, to look for extrapolation. For classes,
        `independent` may be a pair: samples and their labels. The rest is as in `Predictor.assess`.
        """
        validation, checks = self.validation, self.checks
        notes: Sequence[Note] = ()
        if independent is not None:
            independent, outcomes, notes = self._coded(independent)
        if independent is not None or scheme:
            validation = validate(self, places, independent, scheme, progress)
            outcomes = self.outcomes[self._sites(validation)] if independent is None else outcomes
            checks = reliability_of(validation, outcomes)
        if independent is not None and not validation.count:
            raise InputError(
                tr("No validation point could be predicted."),
                tr("Widen the search radius, or clear the validation points."),
            )
        probes = np.asarray([] if places is None else places, dtype=float)
        far = max(share_extrapolated(self.samples, each, probes) for each in self.models)
        events, sites = self.events, len(self.samples)
        verdict = judge_probabilities(events, checks, sites, far, validation.scheme)
        notes = (*notes, *validation.notes)
        return RiskAssessment(validation, verdict, notes, events=events, reliability=checks)

    def validated(self: Kind, calibrate: bool, progress: Progress = SILENT) -> Kind:
        """A copy that is cross-validated, and if asked calibrated by that. Do it once."""
        # At the distances of the whole surveyed area, so that no extent changes a calibration.
        result = copy.copy(self)
        validation = validate_as_mapped(self, None, progress, MOST_LEFT_OUT)
        found: Any = validation.prediction
        sites = self._sites(validation)
        outcomes, worth = self.outcomes[sites], worth_of(validation)
        if calibrate:
            columns = zip(found.probabilities.T, found.variances.T, outcomes.T)
            fits = [Calibration.fit(*each, self.usual_shrinkage, worth) for each in columns]
            result.calibrations, fair = zip(*fits)
            found = replace(found, probabilities=self.proper(np.column_stack(fair)))
        result.validation = replace(validation, samples=self.scored.take(sites), prediction=found)
        result.checks = reliability_of(result.validation, outcomes)
        calibrated = zip(self.events, result.calibrations)
        result.notes += tuple(Note(f"{event}: {each.describe()}") for event, each in calibrated)
        return result

    def proper(self, raw: np.ndarray) -> np.ndarray:
        """Probabilities that agree with each other."""
        return summing_to_one(raw) if self.classes else in_order(raw, self.thresholds)

    def calibrated(self, stated: np.ndarray, variances: np.ndarray, support: Support) -> np.ndarray:
        """Samples can test points only, so other supports are left as kriged."""
        if not (self.calibrations and support.is_point):
            return stated
        columns = zip(self.calibrations, stated.T, variances.T)
        return self.proper(np.column_stack([each.apply(*column) for each, *column in columns]))

    def _sites(self, validation: Validation) -> np.ndarray:
        return self.samples.tree.query(validation.samples.points)[1]

    def _coded(self, independent: Any) -> tuple[Samples, np.ndarray, Any]:
        """Those of the samples to predict, their outcomes, and notes."""
        return independent, exceeding(independent, self.thresholds), ()

"""The steps that kriging algorithms share, from a survey to a validated kriger."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...core.advice.automatic import FittedModel
from ...core.advice.honesty import optimism_notes
from ...core.advice.kriging import ready_kriger
from ...core.advice.options import FitOptions
from ...core.advice.verdict import Verdict, judge
from ...core.data.samples import seeded_subset
from ...core.data.trend import residual_name
from ...core.parsing.units import squared
from ...core.prediction.kriger import Kriger
from ...core.runtime import Note, amount, figure, tr, warning
from ...core.validation.cross_validation import (
    Validation,
    leave_one_out,
    leave_out_matched,
    validate_against,
    validate_as_mapped,
)
from ...core.validation.matching import match_distances
from ...core.variogram.kriging_model import KrigingModel
from ..framework.job import Job
from ..parameters.common import read_confidence, statistics
from ..parameters.fitting import read_fit_options
from ..parameters.limits import may_be_bounded, negative_findings
from ..parameters.model import read_model
from ..parameters.samples import read_validation
from ..parameters.search import read_asked_search, read_settled_search
from ..reading.survey import Survey
from .run import Run

# Enough to fix the statistics within a few per cent, at a small share of the map's cost.
_MOST_LEFT_OUT = 10_000
_MOST_PROBED = 12_000
_MOST_SOUNDED = 1000


@dataclass(eq=False)
class Analysis:
    job: Job
    survey: Survey
    kriger: Kriger
    fitted: FittedModel | None
    # Some of the places estimated. None stands for the whole surveyed area.
    places: np.ndarray | None = None
    chosen_in_folds: bool = False

    @classmethod
    def of(
        cls, job: Job, survey: Survey, share: float = 0.3, options: FitOptions | None = None
    ) -> Analysis:
        """Read or fit the model, set up the search, and write OUTPUT_MODEL if it is wanted."""
        read_asked_search(job, survey.samples)
        model, fitted = read_model(job, survey, share, options)
        search, local = (
            read_settled_search(job, survey.samples, model),
            read_fit_options(job).local_variance,
        )
        if not job.declares("LOCAL_VARIANCE") and fitted is None:
            local = None
        kriger = ready_kriger(
            survey.samples, model, search, survey.covariates, fitted, local, job.progress
        )
        job.record(*kriger.notes)
        job.outputs.write_text("OUTPUT_MODEL", kriger.model.to_json())
        return cls(job, survey, kriger, fitted)

    @property
    def predictor(self) -> Kriger:
        return self.kriger

    experimental, variograms = cached_property(Run.experimental.func), Run.variograms

    @property
    def model(self) -> KrigingModel:
        return self.kriger.model

    @property
    def variable(self) -> str:
        """What the variogram is of."""
        name = self.model.transform.label(self.survey.name)
        return residual_name(name, self.kriger.drift.size > 1)

    @cached_property
    def validation(self) -> Validation:
        """Against VALIDATION if given, else at the map's distances. It may be assigned instead."""
        return self.validate(matched=True)

    def validate(self, matched: bool) -> Validation:
        """Against VALIDATION if given; else at the distances of `places`, or one at a time."""
        job = self.job
        independent = read_validation(job, self.survey)
        job.announce(tr("Validating"))
        progress = job.progress.part(0.03)
        if independent:
            return validate_against(self.kriger, independent.samples, progress)
        if matched:
            return validate_as_mapped(self.kriger, self.places, progress, _MOST_LEFT_OUT)
        return leave_one_out(self.kriger, progress, _MOST_LEFT_OUT)

    def doubt(self, plain: Validation) -> tuple[Validation, list[Note]]:
        """If `plain` flatters kriging, the validation at the map's distances, and a warning."""
        matching = match_distances(self.kriger.samples, self.places, _MOST_LEFT_OUT)
        if matching is None:
            return plain, []
        matched = leave_out_matched(self.kriger, matching, self.job.progress.part(0))
        notes = optimism_notes(plain, matched)
        return matched if notes else plain, notes

    def conclude(
        self,
        places: np.ndarray | None = None,
        findings: Sequence[Note] = (),
        doubts: Sequence[Note] = (),
        judged: Validation | None = None,
    ) -> Verdict:
        """Log the validation and the verdict, which takes in the algorithm's own `findings`.

        `places` are some of those estimated. A validation with `doubts` flatters, so the map is
        assessed by `judged`, or not at all.
        """
        self.places = places
        job, validation = self.job, self.validation
        samples, confidence = self.survey.samples, read_confidence(job)
        verdict = judge(
            samples, self.model, judged or validation, confidence, places, unit=self.survey.unit
        )
        if doubts and judged is None:
            verdict = replace(verdict, assessment="")
        findings = [*findings, *self._negative_values()]
        verdict = verdict.adding([*doubts, *findings, *self._unlike_the_samples()])
        job.record(*validation.notes)
        if self.fitted and not (self.chosen_in_folds or job.inputs.optional_source("VALIDATION")):
            job.inform(
                tr(
                    "The model was chosen on all samples, those held out too, so the validation "
                    "may flatter it a little."
                )
            )
        job.inform(
            tr("Validation ({scheme}): ME {me}, MSE {mse}, MSDR {msdr}.").format(
                scheme=validation.scheme,
                me=amount(validation.me, self.survey.unit),
                mse=amount(validation.mse, squared(self.survey.unit)),
                msdr=figure(validation.msdr, 3),
            )
        )
        job.give_verdict(verdict)
        job.record(*verdict.warnings, *findings)
        return verdict

    @cached_property
    def novelty(self) -> tuple[np.ndarray, np.ndarray] | None:
        """Some of the `places`, and how far their covariates lie outside what was sampled."""
        learnt, covariates = self.kriger.learnt, self.survey.covariates
        if not (learnt and covariates) or self.places is None or not len(self.places):
            return None
        places = self.places
        if len(places) > _MOST_PROBED:
            # Every so many rows and columns of a grid; of scattered places, as many at random.
            step = math.ceil(math.sqrt(len(places) / _MOST_PROBED))
            ranks = [np.unique(each, return_inverse=True)[1] for each in places.T]
            places = places[(ranks[0] % step == 0) & (ranks[1] % step == 0)]
        return places, learnt.novelty(places, covariates(places), self.job.progress.part(0))

    def _negative_values(self) -> list[Note]:
        if not may_be_bounded(self.job, self.survey.samples):
            return []
        found, places = [self.validation.prediction], self.places
        if places is not None and self.survey.covariates is None:
            found.append(self.kriger.krige(places[seeded_subset(len(places), _MOST_SOUNDED)]))
        return negative_findings(self.job, self.survey.samples, found)

    def _unlike_the_samples(self) -> list[Note]:
        share = float(np.mean(self.novelty[1] > 1)) if self.novelty else 0.0
        text = tr(
            "At {share} % of the places the covariates are unlike those at any sample. Their "
            "effects are uncertain there, and validation says little of it."
        )
        return [warning(text.format(share=round(100 * share)))] if share > 0.2 else []

    def values(self) -> dict[str, Any]:
        return statistics(str(self.model.variogram), len(self.survey.samples), self.validation)

"""What one run of a mapper has come to."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...core.assessment.cross_validation import Validation
from ...core.assessment.verdict import Verdict
from ...core.data.trend import residual_name
from ...core.inference.experimental import ExperimentalVariogram
from ...core.methods.kriging.choosing.trial import residual_variograms
from ..parameters.common import read_confidence
from ..parameters.fitting import read_fit_options
from ..reading.survey import Survey
from ..writing.delivery import Request, Results
from .job import Job


@dataclass(eq=False)
class Run:
    """`predictor` and `assessment` are of the method's own kinds. The last three come in turn."""

    job: Job
    survey: Survey
    request: Request
    predictor: Any
    results: Results = None  # type: ignore[assignment]
    assessment: Any = None
    # What `write_more` found, for the report.
    more: Any = None

    @property
    def model(self) -> Any:
        return self.predictor.model

    @property
    def fitted(self) -> Any:
        return self.predictor.fitted

    @property
    def validation(self) -> Validation:
        return self.assessment.validation

    @property
    def verdict(self) -> Verdict:
        return self.assessment.verdict

    @property
    def novelty(self) -> tuple[np.ndarray, np.ndarray] | None:
        return self.assessment.novelty

    @property
    def confidence(self) -> float:
        return read_confidence(self.job)

    @property
    def variable(self) -> str:
        """What the variogram is of."""
        name = self.model.transform.label(self.survey.name)
        return residual_name(name, self.predictor.drift.size > 1)

    @cached_property
    def experimental(self) -> ExperimentalVariogram:
        """Of the `variable`, in all directions together."""
        if self.fitted and not self.predictor.learnt:
            return self.fitted.experimental
        return self.variograms(False)[0]

    def variograms(self, by_direction: bool) -> list[ExperimentalVariogram]:
        kriger, options = self.predictor, read_fit_options(self.job)
        progress = self.job.progress.part(0)
        return residual_variograms(
            kriger.shown_scores, kriger.drift, options, by_direction, progress
        )

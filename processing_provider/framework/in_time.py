"""The run of a mapper whose samples have a time: a band for each, and their change."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ...core import Predictor, Progress, fit_in_time
from ...core.runtime import tr
from ..parameters.fitting import read_fit_options
from ..parameters.samples import read_validation
from ..parameters.search import read_search
from ..reading.survey import Survey
from ..report import repeated
from ..writing.changes import change_extra, step_through_time, write_change
from ..writing.delivery import Request, Results, deliver, predict_targets
from ..writing.extras import Extra
from .job import Job
from .mapper import Mapper
from .run import Run


class InTime(Mapper):
    """Performs for the mapper `own`, which reads the samples. Horizons need their `intervals`."""

    front = staticmethod(repeated.add_front)  # type: ignore[assignment]
    evidence = staticmethod(repeated.add_evidence)  # type: ignore[assignment]
    methods = staticmethod(repeated.methods)  # type: ignore[assignment]

    def __init__(self, own: Mapper, intervals: Callable[[Job, float], Any] | None = None) -> None:
        super().__init__()
        self.read, self.groups, self._intervals = own.read, own.groups, intervals  # type: ignore[method-assign]

    def read_independent(self, job: Job, survey: Survey) -> Any:
        other = read_validation(job, survey)
        return other and (other.horizons if self._intervals else other.rows, other.times)

    def fit(self, job: Job, survey: Survey, request: Request, progress: Progress) -> Predictor:
        rows: Any = survey.horizons if self._intervals else survey.rows
        settings = read_fit_options(job, survey), read_search(job), survey.covariates, progress
        intervals = self._intervals and self._intervals(job, rows.deepest)
        return fit_in_time(
            rows, survey.times, *settings, job.text("TIMES").strip() or None, intervals
        )

    def deliver(self, run: Run, progress: Progress) -> Results:
        """`run.more` gets the changes at the targets."""
        job, request, kriger = run.job, run.request, run.predictor
        extras: Mapping[str, Extra] = self.extras(run)
        if request.targets:
            run.more = predict_targets(
                request, request.targets, kriger.change(every=True), progress.part(0.1)
            )
            extras = {**extras, "change": change_extra(run.more, run.confidence)}
        # Estimates are held against the range of the visits, not of the sites' means.
        survey, changed = replace(run.survey, samples=run.survey.rows), len(kriger.times.values) > 1
        results = deliver(job, survey, request, kriger, progress.rest(0.2), extras)
        step_through_time(job, results.previews, kriger.times)
        if request.area and changed:
            results.previews["CHANGE"] = write_change(
                job, survey, request, kriger.change(), progress.rest()
            )
        else:
            job.outputs.skip("CHANGE")
        return results

    def write_more(self, run: Run) -> None:
        if run.job.outputs.wants("NOVELTY"):
            run.job.warn(tr("There is no map of novelty for repeated surveys."))

    def heading(self, run: Run) -> tuple[str, str]:
        return run.survey.title(tr("{field} through time")), tr("kriging in space and time")

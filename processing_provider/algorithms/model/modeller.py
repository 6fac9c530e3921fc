"""An algorithm that fits and validates a model as 'Krige' does, and maps nothing."""

from __future__ import annotations

from ....core import Predictor, Progress, fit_kriging
from ....core.space.supports import POINT
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...parameters.fitting import read_fit_options
from ...parameters.search import read_search
from ...reading.survey import Survey
from ...report.methods import closing_methods, model_methods
from ...writing.delivery import Request


class Modeller(Mapper):
    section = "model"

    def request(self, job: Job, survey: Survey) -> Request:
        return Request(None, None, POINT)

    def fit(self, job: Job, survey: Survey, request: Request, progress: Progress) -> Predictor:
        options, search = read_fit_options(job, survey), read_search(job)
        return fit_kriging(survey.samples, options, search, survey.covariates, progress)

    def methods(self, run: Run) -> list[str]:
        return [*model_methods(run), *closing_methods(run)]

"""An algorithm that fits and validates a model as 'Krige' does, and maps nothing."""

from __future__ import annotations

from ....core.space.supports import POINT
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...reading.survey import Survey
from ...report.methods import closing_methods, model_methods
from ...writing.delivery import Request


class Modeller(Mapper):
    section = "model"

    def request(self, job: Job, survey: Survey) -> Request:
        return Request(None, None, POINT)

    def methods(self, run: Run) -> list[str]:
        return [*model_methods(run), *closing_methods(run)]

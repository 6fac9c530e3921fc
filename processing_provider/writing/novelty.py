"""The map of where the covariates lie outside what was sampled."""

from __future__ import annotations

import numpy as np

from ...core.runtime import Progress, tr
from ..framework.run import Run
from ..parameters import declare
from ..parameters.declare import Parameter
from . import palettes
from .rasters import Product, write_rasters

SPAN = (0.0, 2.0)


def novelty_output() -> Parameter:
    return declare.raster_output(
        "NOVELTY",
        tr("Novelty of the covariates"),
        tr("Above 1 where the covariates that matter are unlike those at any sample."),
    )


def write_novelty(run: Run) -> None:
    area = run.request.area
    job, learnt, covariates = run.job, run.predictor.learnt, run.survey.covariates
    if not (area and job.outputs.wants("NOVELTY")):
        return
    if not learnt:
        job.inform(tr("No effect of a covariate was learnt, so the novelty is 0 everywhere."))

    def work(points: np.ndarray, progress: Progress) -> dict[str, np.ndarray]:
        if not (learnt and covariates):
            return {"NOVELTY": np.zeros(len(points))}
        return {"NOVELTY": learnt.novelty(points, covariates(points), progress)}

    product = Product(tr("Novelty of the covariates"), palettes.DIVERGING, span=SPAN)
    write_rasters(job.outputs, area, work, {"NOVELTY": product}, job.progress.part(0))

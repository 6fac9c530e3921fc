"""The candidates of a fit, side by side."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ....inference.family import Fit
from ....runtime import SILENT, Progress, SoilKrigeError
from .automatic import FittedModel


@dataclass(frozen=True)
class Ranked:
    """`residual_squares` and `explained` measure a model against the experimental variogram."""

    fit: Fit
    chosen: bool
    residual_squares: float = math.nan
    explained: float = math.nan
    me: float = math.nan
    mse: float = math.nan
    msdr: float = math.nan


def rank_candidates(fitted: FittedModel, progress: Progress = SILENT) -> list[Ranked]:
    rows = []
    for fit in progress.each(fitted.candidates):
        chosen = fit.family == fitted.fit.family
        try:
            misfit = fitted.trial.least_squares(fit.family.anisotropic).measure(fit.model)
            validation = fitted.trial.validate(fit.model)
        except SoilKrigeError:
            rows.append(Ranked(fit, chosen))
        else:
            rows.append(
                Ranked(fit, chosen, *misfit, validation.me, validation.mse, validation.msdr)
            )
    return rows

"""The disclosed remedy for a smooth model without a nugget."""

from __future__ import annotations

import math
from dataclasses import replace

from ...assessment.cross_validation import leave_one_out
from ...model.prediction import SINGULAR
from ...runtime import SILENT, ModelError, Note, Progress, figure, tr, warning
from .choosing.evidence import score_mse
from .kriger import Kriger

# Shares of the model's variance.
_NUGGETS = (1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1)
_PROBES = 1000


def stabilise(kriger: Kriger, progress: Progress = SILENT) -> tuple[Kriger, tuple[Note, ...]]:
    """Add the least nugget that stops a model that is flat at the origin from swinging wildly.

    The model is left alone unless its systems are singular or it predicts worse than the mean.
    """
    variogram, samples = kriger.model.variogram, kriger.samples
    variance = float(variogram.averaged(samples.diagonal / 2))
    smooth = variogram.spatial and all(structure.smooth for structure in variogram.spatial)
    if not smooth or variogram.nugget >= 1e-4 * variance or len(samples) < 4:
        return kriger, ()

    def error(candidate: Kriger) -> float:
        try:
            validation = leave_one_out(candidate, progress.part(0), _PROBES)
        except ModelError:
            return math.inf
        mse = score_mse(validation)
        return math.inf if validation.prediction.events[SINGULAR] or math.isnan(mse) else mse

    if error(kriger) <= 1.5 * kriger.scores.values.var():
        return kriger, ()

    def with_nugget(share: float) -> Kriger:
        model = replace(kriger.model, variogram=variogram.with_nugget(share * variance))
        return Kriger(samples, model, kriger.search, kriger.covariates, kriger.drift)

    errors = {share: error(with_nugget(share)) for share in _NUGGETS}
    enough = max(1.2 * min(errors.values()), 1e-4 * kriger.scores.values.var())
    share = next(share for share, mse in errors.items() if mse <= enough)
    text = tr(
        "The model is flat at the origin and has no nugget, which makes the kriging systems "
        "unstable. A nugget of {nugget} was added, the least that gives steady estimates. Give the "
        "model a nugget, or use a spherical or Matérn shape."
    )
    return with_nugget(share), (warning(text.format(nugget=figure(share * variance, 2))),)

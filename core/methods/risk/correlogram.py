"""Models with a sill, which Gaussian methods need; for normal scores, a sill of 1."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...data.samples import Samples, mean_error_variance
from ...data.transforms import NormalScore
from ...model.kriging_model import KrigingModel
from ...model.variogram import VariogramModel
from ...runtime import ModelError, Note, figure, tr, warning
from ..kriging.choosing.automatic import FittedModel
from ..kriging.given import read_model
from ..kriging.options import FitOptions


def require_sill(variogram: VariogramModel) -> None:
    if not variogram.bounded:
        raise ModelError(
            tr(
                "The model {formula} is unbounded: it has no sill, and so the field has no "
                "variance."
            ).format(formula=variogram.text(3)),
            tr(
                "Use a shape with a sill, such as spherical or exponential, with a long range or a "
                "trend if need be."
            ),
        )


def require_given_sill(options: FitOptions) -> None:
    """Refuse an unbounded model before any work, and before any lesser fault of it."""
    if options.given:
        require_sill(read_model(options)[0].variogram)


def standardised(
    model: KrigingModel, fitted: FittedModel | None, samples: Samples
) -> tuple[KrigingModel, list[Note]]:
    """A model of normal scores gets their mean of 0 and their variance of 1."""
    require_sill(model.variogram)
    if not isinstance(model.transform, NormalScore):
        return model, []
    variogram, sill, notes = model.variogram, model.variogram.sill, []
    if model.mean is not None:
        notes.append(warning(tr("The known mean is not used: normal scores have a mean of 0.")))
    # A drift or measurement errors hold a part of that variance, and the variogram only the rest.
    whole = not (model.trend or model.covariates or mean_error_variance(samples))
    if whole and samples.covariates is None and abs(sill - 1) > 1e-9:
        free = fitted and variogram.spatial and not fitted.trial.options.held
        # Ties leave the scores less than their full variance, at every lag.
        variance = float(fitted.trial.scores.values.var()) if fitted and free else sill
        variogram = variogram.scaled(1 / variance)
        variogram = _with_unit_sill(variogram) if free else variogram
        text = tr(
            "Normal scores have a variance of 1, not {sill}, so the variogram becomes {formula}."
        )
        notes.append(Note(text.format(sill=figure(sill), formula=variogram.text(4))))
    return replace(model, variogram=variogram, mean=None), notes


def _with_unit_sill(variogram: VariogramModel) -> VariogramModel:
    """The same nugget and rise from the origin, which are what a fit fixes, levelling off at 1.

    Dividing by the sill instead would also shrink the short lags, which set the probabilities.
    """
    nugget = min(variogram.nugget, 0.999)
    factor = (1 - nugget) / (variogram.sill - variogram.nugget)
    # The semivariance first rises as a power of the lag.
    near, far = (
        variogram.semivariance(variogram.finest_scale * np.array([0.05, 0.1])) - variogram.nugget
    )
    return variogram.scaled(factor, factor ** (1 / math.log2(far / near))).with_nugget(nugget)

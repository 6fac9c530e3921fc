"""From samples to a kriger in one call."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..data.samples import Samples, merge_coincident
from ..geometry.search import Search
from ..kriging.predictor import Covariates
from ..kriging.system import require_solvable_search
from ..learning.drift import learn_mean, regrow
from ..learning.local_variance import allowance
from ..prediction.kriger import Kriger
from ..runtime import SILENT, Note, Progress, tr
from ..variogram.kriging_model import KrigingModel
from ..variogram.model import VariogramModel
from .automatic import FittedModel, fit_model
from .neighbourhood import choose_search
from .options import FitOptions
from .stability import stabilise
from .verdict import FEWEST_FOR_A_VARIOGRAM


def fit_kriging(
    samples: Samples,
    model: KrigingModel | VariogramModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
) -> Kriger:
    """`model` is a model, a model file, or the options for fitting one. What is None is chosen.

    The kriger's `notes` give every choice with its reason.
    """
    samples = merge_coincident(samples)[0]
    require_solvable_search(search or Search(1), len(samples))
    notes: tuple[Note, ...] = ()
    fitted, local = None, None
    if model is None or isinstance(model, FitOptions):
        local = model.local_variance if model else None
        fitted = fit_model(samples, model, progress)
        model, notes = fitted.model, fitted.notes
    elif isinstance(model, (str, Path)):
        model = KrigingModel.load(model)
    elif isinstance(model, VariogramModel):
        model = KrigingModel(model)
    if search is None:
        search, reason = choose_search(samples, model)
        notes += (reason,)
    kriger = ready_kriger(samples, model, search, covariates, fitted, local, progress)
    kriger.notes = (*notes, *kriger.notes)
    return kriger


def ready_kriger(
    samples: Samples,
    model: KrigingModel,
    search: Search,
    covariates: Covariates | None,
    fitted: FittedModel | None,
    local: bool | None,
    progress: Progress,
) -> Kriger:
    """Stable, and with errors that suit the land. `fitted` is None for a given model.

    With `local` None, a given model keeps its own errors, and a fitted one goes by the evidence.
    """
    drift = fitted.drift if fitted else regrow(samples, model, progress.part(0))
    kriger, notes = stabilise(Kriger(samples, model, search, covariates, drift), progress)
    # A linear drift is the textbook method, and is left as the textbook has it.
    choosing = fitted is not None and samples.covariates is None
    share, scaling = model.allowance, None
    if choosing and drift is None and len(samples) < FEWEST_FOR_A_VARIOGRAM:
        share = allowance(len(samples)) - 1
        text = tr(
            "The variances are raised by {share} %, since so few samples leave the model uncertain."
        )
        notes += (Note(text.format(share=round(100 * share))),)
    # Errors are small among tied values for that reason alone, which the scores beneath allow for.
    if local or (local is None and ((choosing and not kriger.ties) or model.local_variance)):
        scaling = kriger.local_variance(bool(local) or not choosing, progress.part(0))
        notes += (scaling.note,)
    kriger = kriger.with_errors(scaling if scaling and scaling.neighbours else None, share)
    kriger.notes += notes
    return kriger


def learning_anew(kriger: Kriger, plain: KrigingModel) -> Callable[[Samples], Kriger]:
    """Trains as `kriger` was, on other samples: only the transform and `plain` are carried over."""

    def train(samples: Samples) -> Kriger:
        samples, whole = merge_coincident(samples)[0], kriger.model
        model, drift, _ = learn_mean(samples, plain)
        model = replace(model, local_variance=whole.local_variance, allowance=whole.allowance)
        return Kriger(samples, model, kriger.search, kriger.covariates, drift)

    return train

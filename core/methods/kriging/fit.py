"""From samples to a kriger in one call."""

from __future__ import annotations

from pathlib import Path

from ...assessment.cross_validation import allowance
from ...assessment.verdict import FEWEST_FOR_A_VARIOGRAM
from ...data.samples import Samples, merge_coincident
from ...data.trend import with_mean_covariates
from ...kriging.predictor import Covariates
from ...kriging.system import require_solvable_search
from ...model.kriging_model import KrigingModel
from ...model.variogram import VariogramModel
from ...runtime import SILENT, Note, Progress, tr
from ...space.search import Search
from .choosing.automatic import FittedModel
from .given import settle_model
from .kriger import Kriger
from .learning.drift import regrow
from .neighbourhood import settle_search
from .options import FitOptions
from .stability import stabilise


def fit_kriging(
    samples: Samples,
    model: KrigingModel | VariogramModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
) -> Kriger:
    """A `Kriger` of the `samples`: ordinary, simple or universal, or with a mean from covariates.

    `model` is a model, the path of a model file, or `FitOptions`; by default the transform, trend,
    anisotropy and variogram are settled by priors and evidence, as in `fit_model`.
    `search` is by default chosen too. `covariates` (default None) is a function from rows of x and
    y to a column for each of the samples' covariates. `progress` hears of the work and may cancel
    it. The kriger's `notes` give every choice with its reason, and `assess` its verdict.

    >>> points = [(x, y) for x in range(7) for y in range(7)]
    >>> kriger = fit_kriging(Samples(points, [x + (y - 3) ** 2 for x, y in points]))
    >>> kriger.predict([(2, 3), (2.5, 3)]).estimate.round(1)
    array([2. , 2.5])
    """
    samples, options = merge_coincident(samples)[0], FitOptions.of(model)
    require_solvable_search(
        Search(1) if search is None or search.automatic else search, len(samples)
    )
    samples = with_mean_covariates(samples, covariates)
    settled, fitted, notes = settle_model(samples, options, progress)
    search, reason = settle_search(samples, settled, search)
    local = options.local_variance
    kriger = ready_kriger(samples, settled, search, covariates, fitted, local, progress)
    kriger.notes = (*notes, reason, *kriger.notes)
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
    kriger.notes, kriger.fitted = kriger.notes + notes, fitted
    return kriger

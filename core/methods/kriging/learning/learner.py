"""Learns a mean from covariates. Nothing is tested for its use: what says little shrinks away.

1. A forest of the scores says how relevant each covariate is, as far as the samples can tell.
2. REML, under weak priors, weighs the families of smooth effects against a spatial term.
3. A second forest learns the scores less what their neighbours' residuals foretell.
4. The smooth effects and the forests are averaged, and the variances matched to the errors.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....assessment.cross_validation import allowance
from ....data.samples import Samples, require_variation
from ....data.table import Table, as_rows
from ....model.variogram import VariogramModel
from ....runtime import SILENT, Progress
from .basis import EXPECTED, Basis
from .components import fit_components
from .encoding import Encoding, fill_gaps
from .forest import Forest
from .learnt import Frame, HeldOut, Learnt
from .mean import Mean
from .mixed import LeftOut, stacked_weight
from .screening import screen
from .settings import Settings

# Judgement: A forest's ranking of the covariates counts half at this many samples, since on fewer
# it is mostly chance and equal relevance predicts as well.
_SAMPLES_TO_RANK = 200
# Judgement: The trees' weight is expected to be half the covariates' share of the variance, and is
# held firmly, since leaving one out favours the smooth effects, whose relevance saw every sample.
_TREES = np.array([0.5, 0.1])


def learn(
    scores: Samples,
    table: Table,
    plain: VariogramModel | None = None,
    saved: Settings | None = None,
    progress: Progress = SILENT,
) -> Learnt | None:
    """Learn from transformed values, with a row of `table` for each. None if no covariate varies.

    `plain` is the variogram of kriging without covariates, which lends its shape and anisotropy to
    the spatial term. With `saved` settings nothing is chosen anew.
    """
    require_variation(scores)
    as_rows(table.rows, len(scores), len(table.names))
    order = np.lexsort((scores.values, *scores.points.T))
    samples, ordered, back = scores.take(order), table.take(order), np.argsort(order)
    frame, level, count = Frame.around(samples), samples.values.mean(), len(samples)
    places, values = frame.places(samples.points), samples.values - level
    numbers, classes, notes = screen(places, ordered)
    if not numbers + classes:
        return None
    # Barriers keep their place, so the mean is learnt without them.
    samples = replace(samples, points=places * frame.radius, barriers=None).with_values(values)
    rows = fill_gaps(places, ordered.rows, table.classes)
    encoding = Encoding(rows, numbers, classes)
    features, seed = encoding.features(places, rows), saved.seed if saved else 0

    first = Forest(encoding, features, samples, [seed, 0], progress.part(0.25))
    power = saved.power if saved else count / (count + _SAMPLES_TO_RANK)
    basis = Basis(encoding, features, (first.gain / (first.gain.sum() or 1.0) + 1e-9) ** power)
    settings = saved or Settings(
        dict(zip(table.names, table.classes)),
        *fit_components(
            samples,
            frame.radius,
            plain,
            lambda tile: basis.families(features[tile]),
            progress.part(0.15),
        ),
        power=power,
    )
    widths = [each.shape[1] for each in basis.functions(features[:1])]
    sizes = np.repeat(np.sqrt([settings.effects[name] for name in EXPECTED]), widths)
    kriging = LeftOut(samples, settings.variogram, progress.part(0.1))
    coefficients, smooth, growth = kriging.regress(
        lambda tile: np.hstack(basis.families(features[tile])) * sizes, values, progress.part(0.2)
    )
    misses = kriging.errors(values - smooth)
    targets = samples.with_values(smooth + misses)
    forests = first, Forest(encoding, features, targets, [seed, 1], progress.part(0.25))
    trees = np.mean([np.nanmean(each.left_out, axis=0) for each in forests], axis=0)
    spread = sum(np.nanvar(each.left_out, axis=0, ddof=1) for each in forests)

    own, rival = misses * growth, kriging.errors(values - trees)
    prior = _TREES * (min(sum(settings.effects.values()) / values.var(), 1), 1)
    weight = saved.forest if saved else stacked_weight(own, rival, kriging.variance * growth, prior)
    errors, fitted = own + weight * (rival - own), smooth + weight * (trees - smooth)
    if not saved:
        scale, factor = _match(errors, kriging, spread, growth)
        settings = replace(settings, forest=weight, scale=scale, spread=factor)
    mean = Mean(
        encoding,
        places,
        rows,
        basis,
        basis.unmixed(np.split((1 - weight) * coefficients * sizes, np.cumsum(widths)[:-1])),
        forests,
        weight / len(forests),
        level - fitted.mean(),
        settings.spread,
        float(np.mean(errors**2)),
    )
    if not (plain and plain.bounded):
        plain = fit_components(samples, frame.radius, None, None, progress.part(0))[0]
    without = LeftOut(samples, plain, progress.rest()).errors(values)
    residuals, doubt = values - fitted + fitted.mean(), settings.spread * spread
    variance = (settings.scale * kriging.variance + doubt - samples.observations.noise).clip(0)
    held = errors, variance, without, kriging.errors(residuals) - errors, doubt
    progress.update(1)
    return Learnt(
        table, settings, residuals[back], HeldOut(*np.array(held)[:, back]), notes, frame, mean
    )


def _match(
    errors: np.ndarray, kriging: LeftOut, spread: np.ndarray, growth: np.ndarray
) -> tuple[float, float]:
    """Factors on the kriging variance and the trees' spread that make them sum to the errors'.

    The mixed model says what share of the error is the mean's, and the trees where that lies.
    """
    share, usual = np.mean(1 - 1 / growth), kriging.variance.mean()
    # Trees that all agree say nothing of where the errors are large.
    factor = share / (1 - share) * usual / spread.mean() if spread.mean() > 1e-20 * usual else 0.0
    scale = max(np.mean(errors**2 / (kriging.variance + factor * spread)), 1e-6)
    scale *= allowance(len(errors))
    return float(scale), float(scale * factor)

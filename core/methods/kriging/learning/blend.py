"""Smooth effects and forests, blended on held-out evidence into one mean.

1. A forest of the scores says how relevant each covariate is.
2. REML weighs the families of smooth effects against a spatial term and a nugget.
3. A second forest learns the scores less what their neighbours' residuals foretell.
4. The smooth effects and the forests are blended, and the variances matched to the errors.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ....data.samples import Samples
from ....model.variogram import VariogramModel
from ....runtime import Progress
from .basis import EXPECTED, Basis
from .clusters import cluster_numbers
from .components import fit_components
from .encoding import Encoding
from .forest import Forest
from .local_variance import allowance
from .mean import Mean
from .mixed import LeftOut
from .settings import Settings

# The forests' weight before the evidence, and its standard deviation. It is held firmly, since
# leaving one out favours the smooth effects, whose relevance and variances saw every sample.
_FOREST, _FOREST_DEVIATION = 0.35, 0.07
# As many free parameters as would explain how far those errors fall short of new ones.
_PARAMETERS = 4


@dataclass(frozen=True, eq=False)
class Blend:
    """`errors` leave one out, and their `variance` includes the measurement error."""

    mean: Mean
    settings: Settings
    residuals: np.ndarray
    errors: np.ndarray
    variance: np.ndarray
    shift: np.ndarray
    doubt: np.ndarray


def blend(
    samples: Samples,
    radius: float,
    rows: np.ndarray,
    encoding: Encoding,
    plain: VariogramModel | None,
    settings: Settings,
    progress: Progress,
) -> Blend:
    """For centred points and rows without gaps. Settings that have effects are kept as they are."""
    level, places, choosing = samples.values.mean(), samples.points / radius, not settings.effects
    samples = samples.with_values(samples.values - level)
    features, values = encoding.features(places, rows), samples.values
    clusters = cluster_numbers(samples)
    first = Forest(encoding, features, values, clusters, [settings.seed, 0], progress.part(0.25))
    # The power evens the relevance out a little, as the forest's verdict is noisy.
    basis = Basis(encoding, features, (first.gain / (first.gain.sum() or 1.0) + 1e-9) ** 0.8)

    def families(tile: np.ndarray) -> list[np.ndarray]:
        return basis.families(features[tile])

    if choosing:
        model, effects = fit_components(samples, radius, plain, families, progress.part(0.15))
        settings = replace(settings, variogram=model, effects=effects)
    widths = [each.shape[1] for each in basis.functions(features[:1])]
    sizes = np.repeat(np.sqrt([settings.effects[name] for name in EXPECTED]), widths)
    kriging = LeftOut(samples, settings.variogram, progress.part(0.1))
    coefficients, smooth, growth = kriging.regress(
        lambda tile: np.hstack(families(tile)) * sizes, values, progress.part(0.25)
    )
    misses = kriging.errors(values - smooth)
    second = Forest(
        encoding, features, smooth + misses, clusters, [settings.seed, 1], progress.rest()
    )
    forests = first, second
    trees = np.mean([np.nanmean(each.left_out, axis=0) for each in forests], axis=0)
    spread = np.nanvar(first.left_out, axis=0, ddof=1) + np.nanvar(second.left_out, axis=0, ddof=1)
    rivals = misses * growth, kriging.errors(values - trees)

    weight = _weigh(*rivals, kriging.variance * growth) if choosing else settings.forest
    errors, fitted = (
        (1 - weight) * rivals[0] + weight * rivals[1],
        smooth + weight * (trees - smooth),
    )
    if choosing:
        scale, factor = _match(errors, kriging.variance, spread, np.mean(1 - 1 / growth))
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
    residuals, doubt = values - fitted + fitted.mean(), settings.spread * spread
    variance, shift = settings.scale * kriging.variance + doubt, kriging.errors(residuals) - errors
    return Blend(mean, settings, residuals, errors, variance, shift, doubt)


def _weigh(smooth: np.ndarray, trees: np.ndarray, variance: np.ndarray) -> float:
    """The forests' weight: weighted least squares on the two held-out errors, with the prior."""
    weighted = (smooth - trees) / variance / np.mean(smooth**2 / variance)
    precision = _FOREST_DEVIATION**-2
    weight = (weighted @ smooth + precision * _FOREST) / (weighted @ (smooth - trees) + precision)
    return float(np.clip(weight, 0, 1))


def _match(
    errors: np.ndarray, kriging: np.ndarray, spread: np.ndarray, share: float
) -> tuple[float, float]:
    """Factors on the kriging variance and the trees' spread that make them sum to the errors'.

    The mixed model puts `share` of the error down to the mean. Multiples of that are averaged by
    their likelihood: where the trees' disagreement foretells the errors, it gets more.
    """
    share = min(max(share, 0.02), 0.6)
    # Trees that all agree say nothing of where the errors are large.
    unit = kriging.mean() / spread.mean() if spread.mean() > 1e-20 * kriging.mean() else 0.0
    odds = share / (1 - share) * np.array([0.7, 1.4, 2.8])
    variances = kriging + unit * odds[:, None] * spread
    misfits = np.log(variances).sum(1) + len(errors) * np.log(np.mean(errors**2 / variances, 1))
    factor = unit * np.average(odds, weights=np.exp((misfits.min() - misfits) / 4))
    scale = np.mean(errors**2 / (kriging + factor * spread)) * allowance(len(errors), _PARAMETERS)
    scale = max(scale, 1e-6)
    return float(scale), float(scale * factor)

"""A first look at a survey: its distribution, its spacing, its classes and its outliers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..assessment.verdict import FEWEST_FOR_A_VARIOGRAM, crowding_cautions
from ..data.anova import Anova, one_way
from ..data.samples import Samples, merge_coincident, require_only
from ..data.transforms import Transform
from ..farm.tracks import Cleaning, clean_track
from ..methods.kriging.choosing.automatic import fit_model
from ..methods.kriging.choosing.evidence import skewness
from ..methods.kriging.kriger import Kriger
from ..methods.kriging.neighbourhood import choose_search
from ..methods.kriging.options import FitOptions
from ..methods.kriging.outliers import Outliers, find_outliers, plain
from ..parsing.labels import clean_labels
from ..runtime import (
    SILENT,
    InputError,
    Note,
    Progress,
    features_warning,
    tr,
    translatable,
)


@dataclass(frozen=True, eq=False)
class Exploration:
    """`outliers` go with the `sites`, and `reasons` with the samples as they were given."""

    sites: Samples
    transform: Transform
    advice: tuple[str, ...]
    outliers: Outliers
    anova: Anova | None
    cleaning: Cleaning | None
    notes: tuple[Note, ...]

    @property
    def reasons(self) -> np.ndarray | None:
        return self.cleaning.reasons if self.cleaning else None

    def summary(self, transformed: bool = False) -> dict[str, float]:
        """The statistics of a paper's first table, by their English names."""
        values = self.transform.forward(self.sites.values) if transformed else self.sites.values
        mean, deviation = values.mean(), values.std(ddof=1)
        low, lower, median, upper, high = np.quantile(values, (0, 0.25, 0.5, 0.75, 1))
        # A transformed scale has no natural zero.
        relative = deviation / mean if low >= 0 and not transformed else np.nan
        return {
            translatable("Sites"): len(values),
            translatable("Minimum"): low,
            translatable("Lower quartile"): lower,
            translatable("Median"): median,
            translatable("Mean"): mean,
            translatable("Upper quartile"): upper,
            translatable("Maximum"): high,
            translatable("Variance"): deviation**2,
            translatable("Standard deviation"): deviation,
            translatable("Coefficient of variation (%)"): 100 * relative,
            translatable("Skewness"): skewness(values),
            translatable("Excess kurtosis"): (((values - mean) / values.std()) ** 4).mean() - 3,
        }

    @property
    def nearest(self) -> np.ndarray:
        """Each site's distance to the nearest other, without the location outliers."""
        return self.sites.tree.query(self.sites.points[~self.sites.strays], 2)[0][:, 1]

    def trend_along(self, axis: int) -> tuple[np.ndarray, ...]:
        """A quadratic curve of the transformed values against x or y; none from too few places."""
        sites = self.sites.take(~self.sites.strays)
        along, values = sites.points[:, axis], self.transform.forward(sites.values)
        return (
            np.polynomial.Polynomial.fit(along, values, 2).linspace() if len(set(along)) > 3 else ()
        )


def explore_samples(
    samples: Samples,
    options: FitOptions | None = None,
    *,
    classes: Any = None,
    clean: bool = False,
    progress: Progress = SILENT,
) -> Exploration:
    """Describe the samples, find their outliers, and advise on a transform and a trend.

    A global outlier lies three interquartile ranges beyond a quartile (Tukey). A spatial one has a
    great standardised error when it is kriged from the others, with an exponential model.

    samples: `Samples` of points and values alone. Those at one place are averaged into a site.
    options: `FitOptions`, for the transform and the trend; by default both go by the evidence.
    classes: a label for each sample, for a one-way analysis of variance; none by default.
    clean: also judge the samples as `clean_readings` does; False by default.
    progress: a `Progress`; silent by default.

    Returns an exploration with the `sites`, their `summary()` in the unit of the values, the
    `transform`, the `advice` in sentences, `outliers` (marks `overall` and `spatial` for each
    site), any `anova`, any `reasons` for removing each sample, and `notes`.

    >>> points = np.mgrid[:7, :7].reshape(2, -1).T
    >>> clay = 20 + points[:, 0] + np.random.default_rng(0).normal(0, 1, 49)
    >>> clay[24] = 90
    >>> found = explore_samples(Samples(points, clay), FitOptions(transform="none"))
    >>> round(found.summary()["Median"]), found.sites.ids[found.outliers.marked].tolist()
    (23, [24])
    """
    require_only("explore_samples", "", samples)
    sites = merge_coincident(samples)[0]
    anova, notes = (None, []) if classes is None else _analyse_classes(samples, classes)
    fitted = fit_model(sites, plain(options or FitOptions()), progress.part(0.7))
    model, advice = fitted.model, [each.text for each in fitted.reasons.values()]
    if len(sites) < FEWEST_FOR_A_VARIOGRAM:
        advice.append(tr("A variogram from under 100 sites is unreliable."))
    advice += crowding_cautions(sites, model)
    kriger = Kriger(sites, model, choose_search(sites, model)[0])
    outliers = find_outliers(kriger, progress.rest(0.1 * clean))
    cleaning = clean_track(samples, model=model, progress=progress.rest()) if clean else None
    notes += [
        *fitted.reasons.values(),
        *features_warning(
            tr("Global outliers: {count} (feature ids {ids})."),
            sites.ids[outliers.overall].tolist(),
        ),
        *features_warning(
            tr("Spatial outliers: {count} (feature ids {ids})."),
            sites.ids[outliers.spatial].tolist(),
        ),
        *(cleaning.notes if cleaning else ()),
    ]
    return Exploration(
        sites, model.transform, tuple(advice), outliers, anova, cleaning, tuple(notes)
    )


def _analyse_classes(samples: Samples, classes: Any) -> tuple[Anova, list[Note]]:
    labels, notes = clean_labels(list(classes))
    known = labels != ""
    if len(labels) != len(samples) or not 1 < len(set(labels[known])) < known.sum():
        raise InputError(
            tr("The class field does not sort the samples into classes."),
            tr("Choose a field with at least two classes, some of which hold several samples."),
        )
    text = tr("Without a class, left out of the analysis of variance: {count} (feature ids {ids}).")
    unknown = features_warning(text, samples.ids[~known].tolist())
    return one_way(samples.values[known], labels[known]), [*notes, *unknown]

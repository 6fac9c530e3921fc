"""Components of variance of a nested survey, by analysis of variance and by REML."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.linalg import solve_triangular
from scipy.optimize import minimize

from ...data.samples import Samples, require_only, require_varying
from ...data.transforms import NO_TRANSFORM, Transform
from ...methods.kriging.choosing.evidence import skewness
from ...methods.kriging.choosing.scale import asked_transform
from ...methods.kriging.options import FitOptions
from ...parsing.account import Account
from ...parsing.labels import clean_labels
from ...runtime import SILENT, InputError, Note, Progress, figure, tr, warning
from .hierarchy import Hierarchy
from .nested import NestedDesign


@dataclass(frozen=True, eq=False)
class Components:
    """A value for each stage, the widest first. `anova` may be negative; `reml` may not."""

    hierarchy: Hierarchy
    freedom: np.ndarray
    sums_of_squares: np.ndarray
    anova: np.ndarray
    reml: np.ndarray
    reml_error: np.ndarray
    notes: tuple[Note, ...]
    # None if neither the places of the samples nor the spacings are known.
    spacings: np.ndarray | None = None
    transform: Transform = NO_TRANSFORM

    @property
    def mean_squares(self) -> np.ndarray:
        return self.sums_of_squares / self.freedom

    @property
    def shares(self) -> np.ndarray:
        """In per cent, by REML."""
        return percentages(self.reml)

    @property
    def semivariances(self) -> np.ndarray:
        """At each stage's spacing, by REML."""
        return accumulated(self.reml)


def percentages(components: np.ndarray) -> np.ndarray:
    """Negative estimates count as zero."""
    return 100 * components.clip(0) / components.clip(0).sum()


def accumulated(components: np.ndarray) -> np.ndarray:
    """Each stage's component plus those below it: the semivariance at that stage's spacing."""
    return np.cumsum(components.clip(0)[::-1])[::-1]


def analyse_nested(
    values: Any,
    stages: NestedDesign | Mapping[str, Any],
    progress: Progress = SILENT,
    *,
    options: FitOptions | None = None,
    spacings: Sequence[float] = (),
    planned: Sequence[float] = (),
) -> Components:
    """Share the variance of a nested survey among its stages, by REML and by analysis of variance.

    The model is a mean plus an independent effect for each unit of each stage (Youden and Mehlich
    1937). The analysis of variance holds for unbalanced surveys too (Gower 1962).

    values: one for each sample, NaN if missing; or `Samples`, whose points give the spacings.
    stages: the result of `plan_nested`, or each stage's name and labels, the widest first. Samples
        that share all labels form a last, residual stage.
    progress: a `Progress`; silent by default.
    options: `FitOptions`, for the transform, offset and whole; by default there is no transform.
    spacings: one for each stage, in the distance unit; by default as designed or as measured.
    planned: spacings to prefer to the measured ones if the points bear them out; none by default.

    Returns, for each stage: the component by `reml`, its `reml_error`, and that by `anova`, in the
    square of the values' unit; their `shares` in per cent; and the accumulated `semivariances` at
    the `spacings`. Also `notes`.

    >>> found = analyse_nested([1, 3, 5, 7, 9, 11], {"field": list("aabbcc")})
    >>> found.hierarchy.names, found.reml.round(2)
    (('field', 'residual'), array([15.,  2.]))
    """
    labels = stages.stage_labels if isinstance(stages, NestedDesign) else stages
    samples = values if isinstance(values, Samples) else None
    require_only("analyse_nested", "", *filter(None, [samples]))
    values = np.asarray(samples.values if samples else values, dtype=float)
    if (
        values.ndim != 1
        or not len(values)
        or {np.shape(each) for each in labels.values()} != {values.shape}
    ):
        raise InputError(
            tr("The values and the labels of the stages differ in number."),
            tr("Give every sample a label at every stage."),
        )
    notes: list[Note] = []
    cleaned = {}
    for name, column in labels.items():
        cleaned[name], said = clean_labels(list(column))
        notes += said
    kept = np.all([np.isfinite(values), *(each != "" for each in cleaned.values())], axis=0)
    account = Account(samples.ids if samples else np.arange(len(values)))
    account.drop(~kept, tr("Dropped, without a value or a label"), True)
    if account.notes and kept.sum() < 3:
        raise InputError(account.notes[0].text, tr("Give every sample a label at every stage."))
    require_varying(values[kept])
    transform = asked_transform(options or FitOptions(), values[kept])
    values = transform.forward(values[kept])
    hierarchy = Hierarchy.of({name: each[kept] for name, each in cleaned.items()})
    result = variance_components(values, hierarchy, progress)
    if isinstance(stages, NestedDesign) and not len(spacings):
        planned = stages.spacings
    found, placing = hierarchy.spacings(
        samples.points[kept] if samples else None, spacings, planned
    )
    for name in hierarchy.restarting:
        text = tr("The labels of '{name}' start again within each unit of the stage above.")
        notes.append(Note(text.format(name=name)))
    if abs(skew := skewness(values)) > 1:
        text = tr("The skewness is {skewness}, so a few values dominate. Try a transform.")
        notes.append(warning(text.format(skewness=figure(skew, 2))))
    return replace(
        result,
        notes=(*account.notes, *notes, *placing, *result.notes),
        spacings=found,
        transform=transform,
    )


def variance_components(
    values: np.ndarray, hierarchy: Hierarchy, progress: Progress = SILENT
) -> Components:
    variance = float(values.var())
    standard = (values - values.mean()) / np.sqrt(variance)
    freedom, squares, expected = _analysis(standard, hierarchy)
    anova = solve_triangular(expected, squares / freedom)
    # Each component's own order of size, so that the optimiser sees them all alike.
    scales = np.maximum(np.maximum(squares / freedom / expected.diagonal(), np.abs(anova)), 1e-9)
    reml, errors = _reml(standard, hierarchy, anova, scales, progress)
    text = tr(
        "Analysis of variance gives '{name}' a negative component, {value}: that stage adds "
        "nothing measurable. It counts as zero in the percentages and the accumulated variance."
    )
    notes = tuple(
        warning(text.format(name=name, value=figure(each * variance)))
        for name, each in zip(hierarchy.names, anova)
        if each < -1e-12
    )
    squares, anova, reml, errors = variance * np.array([squares, anova, reml, errors])
    return Components(hierarchy, freedom, squares, anova, reml, errors, notes)


def _analysis(values: np.ndarray, hierarchy: Hierarchy) -> tuple[np.ndarray, ...]:
    """Degrees of freedom, sums of squares, and each component's share in each mean square.

    The shares hold for unbalanced data too (Gower 1962).
    """
    stages = [np.zeros(len(values), dtype=np.intp), *hierarchy.units]
    sizes = [np.bincount(units)[units] for units in stages]
    means = [np.bincount(units, values)[units] / size for units, size in zip(stages, sizes)]
    freedom = np.diff([units.max() + 1 for units in stages])
    squares = (np.diff(means, axis=0) ** 2).sum(axis=1)
    shares = np.diff(1 / np.array(sizes), axis=0) @ np.transpose(sizes[1:])
    return freedom, squares, np.triu(shares) / freedom[:, None]


def _reml(
    values: np.ndarray,
    hierarchy: Hierarchy,
    anova: np.ndarray,
    scales: np.ndarray,
    progress: Progress,
) -> tuple[np.ndarray, np.ndarray]:
    """The components and their asymptotic standard errors, which a zero component lacks."""
    count = len(scales)
    parents = [hierarchy.parents(stage) for stage in range(count)]
    ordered = np.empty(len(values))
    ordered[hierarchy.units[-1]] = values

    def deviance(vector: np.ndarray) -> float:
        """−2 log likelihood. Each unit passes its mean, and that mean's variance, upwards."""
        progress.check()
        means, variances, total = ordered, np.zeros(len(values)), 0.0
        for above, component in zip(parents[::-1], (vector * scales)[::-1]):
            weights = 1 / (variances + component)
            variances = 1 / np.bincount(above, weights)
            pooled = np.bincount(above, weights * means) * variances
            total += weights @ (means - pooled[above]) ** 2
            total -= np.log(weights).sum() + np.log(variances).sum()
            means = pooled
        return float(total)

    least = np.r_[np.zeros(count - 1), 1e-6]
    fits = [
        minimize(
            deviance,
            start,
            method="L-BFGS-B",
            jac="3-point",
            bounds=[(each, None) for each in least],
            options={"ftol": 1e-15, "gtol": 1e-8, "maxiter": 300},
        )
        for start in progress.each([(anova / scales).clip(0.05), np.ones(count), least + 0.2])
    ]
    best = min(fits, key=lambda fit: fit.fun).x
    best = np.where(best > 2e-6, best, least)
    free = np.flatnonzero(best > 1e-3)
    steps = 1e-3 * np.eye(count)[free] * best[free, None].clip(0.1)
    curvature = np.zeros((len(free), len(free)))
    for (row, first), (column, second) in itertools.product(enumerate(steps), repeat=2):
        corners = itertools.product((1, -1), repeat=2)
        change = sum(a * b * deviance(best + a * first + b * second) for a, b in corners)
        curvature[row, column] = change / (8 * first.sum() * second.sum())
    errors = np.full(count, np.nan)
    if len(free) and np.linalg.eigvalsh(curvature)[0] > 0:
        errors[free] = np.sqrt(np.linalg.inv(curvature).diagonal())
    return np.where(best > least, best, 0) * scales, errors * scales

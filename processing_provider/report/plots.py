"""Plots drawn on given matplotlib axes, for reports and the workbench alike."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import ndtri

from ...core.assessment.cross_validation import Validation
from ...core.data.samples import seeded_subset
from ...core.inference.experimental import ExperimentalVariogram
from ...core.model.variogram import VariogramModel
from ...core.parsing.units import with_unit as with_unit
from ...core.runtime import figure, tr
from ..writing import palettes

POINTS, MODEL, GUIDE = palettes.CLASSES[0], palettes.CLASSES[3], "#888888"
MOST_DOTS = 5000


def literal(text: object) -> str:
    """Keep a user's words from being read as mathematics."""
    return str(text).replace("$", r"\$")


def dress(axes: Any, across: str = "", up: str = "", title: str = "") -> None:
    """Label the axes and give them the house look."""
    axes.set_xlabel(literal(across), fontsize=9)
    axes.set_ylabel(literal(up), fontsize=9)
    axes.set_title(literal(title), fontsize=10, loc="left", y=1)
    axes.tick_params(labelsize=8)
    for axis in (axes.xaxis, axes.yaxis):
        axis.get_offset_text().set_fontsize(8)
    for side in ("top", "right"):
        axes.spines[side].set_visible(False)


def legend(axes: Any, **options: Any) -> None:
    axes.legend(fontsize=8, frameon=False, **options)


def dot_sizes(pairs: np.ndarray) -> np.ndarray:
    return 8 + 42 * pairs / pairs.max(initial=1)


def plot_variogram(
    axes: Any,
    experimental: ExperimentalVariogram,
    model: VariogramModel | None,
    variable: str,
    unit: str,
    noise: float = 0.0,
) -> None:
    """Semivariances with their pair counts and the model plus the mean error variance."""
    lags, values = experimental.lag, experimental.semivariance
    axes.scatter(lags, values, dot_sizes(experimental.pairs), POINTS, zorder=3, linewidths=0)
    if len(lags) <= 20:
        for lag, value, count in zip(lags, values, experimental.pairs):
            text = f"{count / 1000:.0f}k" if count >= 10_000 else str(count)
            axes.annotate(
                text,
                (lag, value),
                (0, -11),
                textcoords="offset points",
                ha="center",
                size=6,
                color=GUIDE,
            )
    if model is not None:
        distances = curve_distances(experimental)
        axes.plot(distances, model.averaged(distances) + noise, color=MODEL, linewidth=1.6)
    finish_variogram(axes, variable, unit)


def plot_directions(
    axes: Any,
    variograms: Sequence[ExperimentalVariogram],
    model: VariogramModel | None,
    variable: str,
    unit: str,
    noise: float = 0.0,
) -> None:
    """Directional variograms, each with the model's curve if that is anisotropic."""
    directed = model is not None and not model.isotropic
    for number, each in enumerate(variograms):
        azimuth = each.direction.azimuth if each.direction else 0.0
        colour = palettes.CLASSES[number % len(palettes.CLASSES)]
        axes.plot(
            each.lag,
            each.semivariance,
            marker="os^Dv"[number % 5],
            markersize=3.5,
            linewidth=0 if directed else 0.7,
            color=colour,
            label=f"{figure(azimuth)}°",
        )
        if model is not None and directed:
            distances = curve_distances(each)
            axes.plot(
                distances, model.along(distances, azimuth) + noise, color=colour, linewidth=1.2
            )
    legend(axes, title=tr("Azimuth"), title_fontsize=8, ncol=2)
    finish_variogram(axes, variable, unit)


def curve_distances(experimental: ExperimentalVariogram) -> np.ndarray:
    return np.linspace(1e-6, 1, 300) * experimental.lags.edges[-1]


def finish_variogram(axes: Any, variable: str, unit: str) -> None:
    axes.set_xlim(left=0)
    axes.set_ylim(0, axes.get_ylim()[1] * 1.04)
    dress(
        axes, with_unit(tr("Lag"), unit), tr("Semivariance of {variable}").format(variable=variable)
    )


def plot_observed(axes: Any, observed: np.ndarray, predicted: np.ndarray, field: str) -> None:
    """Observed against predicted, with the 1:1 line."""
    shown = seeded_subset(len(observed), MOST_DOTS)
    axes.scatter(predicted[shown], observed[shown], 12, POINTS, alpha=0.6, linewidths=0)
    ends = [np.min(observed), np.max(observed)]
    axes.plot(ends, ends, color=GUIDE, linewidth=1)
    dress(
        axes,
        tr("Predicted {field}").format(field=field),
        tr("Observed {field}").format(field=field),
    )


def plot_histogram(axes: Any, values: np.ndarray, variable: str) -> None:
    known = values[np.isfinite(values)]
    bins = int(np.clip(2 * len(known) ** (1 / 3), 5, 60))
    axes.hist(known, bins, color=POINTS, edgecolor="white", linewidth=0.5)
    dress(axes, variable, tr("Samples"))


def plot_normal(axes: Any, values: np.ndarray, variable: str, standard: bool = False) -> None:
    """Ordered values against normal quantiles; the line is the standard or the fitted normal."""
    ordered = np.sort(values[np.isfinite(values)])
    if len(ordered):
        quantiles = ndtri((np.arange(len(ordered)) + 0.5) / len(ordered))
        shown = np.unique(
            np.searchsorted(quantiles, np.linspace(quantiles[0], quantiles[-1], 3000)).clip(
                max=len(ordered) - 1
            )
        )
        axes.scatter(quantiles[shown], ordered[shown], 10, POINTS, alpha=0.7, linewidths=0)
        ends = quantiles[[0, -1]]
        axes.plot(
            ends,
            ends if standard else ordered.mean() + ordered.std() * ends,
            color=GUIDE,
            linewidth=1,
        )
    dress(axes, tr("Normal quantile"), variable)


def draw_validation(canvas: Any, validation: Validation, field: str) -> None:
    left, right = canvas.subplots(1, 2)
    plot_observed(left, validation.observed, validation.prediction.estimate, field)
    plot_normal(right, validation.standardised, tr("Error over its standard deviation"), True)

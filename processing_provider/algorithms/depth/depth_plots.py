"""Figures with depth running downwards."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.data.samples import seeded_subset
from ....core.methods.depth.horizons import Horizons
from ....core.methods.depth.knots import evenly_warped
from ....core.methods.depth.kriger import DepthKriger
from ....core.model.prediction import Prediction, concatenate
from ....core.runtime import figure, tr
from ...report import maps
from ...report.panels import panels
from ...report.plots import GUIDE, MODEL, POINTS, dress, legend, literal, with_unit
from ...writing import palettes, styles
from ...writing.rasters import Preview

_SLICES, _STEPS = 40, 240
_MOST_PROFILES_DRAWN = 150


def slices_to(bottom: float) -> np.ndarray:
    edges = evenly_warped(0.0, bottom, _SLICES + 1).clip(0, bottom)
    return np.column_stack([edges[:-1], edges[1:]])


def section_line(horizons: Horizons) -> np.ndarray:
    """The two ends of the long axis of the profiles."""
    points = horizons.sites.points[~horizons.sites.strays]
    centre = points.mean(axis=0)
    axis = np.linalg.svd(points - centre, full_matrices=False)[2][0]
    axis = axis if axis[0] > 0 else -axis
    return centre + np.outer(np.quantile((points - centre) @ axis, (0.01, 0.99)), axis)


def draw_layers(canvas: Any, preview: Preview, unit: str, line: np.ndarray) -> None:
    """Every band on one colour scale; the first shows the line of the section."""
    first, *_ = every = panels(canvas, len(preview.names))
    for band, axes in enumerate(every):
        maps.plot_raster(axes, preview, unit, None, band)
        axes.locator_params(nbins=2)
    first.plot(*line.T, color="black", linewidth=0.9)
    box = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "linewidth": 0.5}
    for letter, end in zip("AB", line):
        first.annotate(letter, end, fontsize=7, ha="center", va="center", bbox=box)


def draw_curves(
    canvas: Any, kriger: DepthKriger, bottom: float, field: str, confidence: float
) -> None:
    """The mean curve among the horizons, and three profiles beside their predictions."""
    horizons, slices = kriger.horizons, slices_to(bottom)
    first, *others = canvas.subplots(1, 4, sharex=True, sharey=True)
    shown = horizons.take(
        horizons.rows_of(seeded_subset(len(horizons.sites), _MOST_PROFILES_DRAWN))
    )
    first.vlines(shown.values, shown.top, shown.bottom, GUIDE, linewidth=0.5, alpha=0.45)
    _plot_curve(first, kriger.mean(slices), slices, confidence)
    dress(first, field, tr("Depth (cm)"), tr("All profiles"))
    for axes, profile in zip(others, _low_middle_and_high(kriger, bottom)):
        own = horizons.take(horizons.rows_of(np.array([profile])))
        _plot_curve(axes, kriger.leave_out(np.array([profile]), slices), slices, confidence)
        axes.vlines(own.values, own.top, own.bottom, MODEL, linewidth=2, label=tr("Horizons"))
        dress(axes, field, "", tr("Profile {name}").format(name=own.names[0]))
    first.set_ylim(bottom, 0)
    legend(others[-1], loc="best")


def draw_section(
    canvas: Any, kriger: DepthKriger, line: np.ndarray, bottom: float, field: str, unit: str
) -> None:
    """The estimates and their standard errors beneath a line, with the horizons near it."""
    slices, length = slices_to(bottom), float(np.hypot(*(line[1] - line[0])))
    found = concatenate(kriger.predict(np.linspace(*line, _STEPS), slices))
    along, edges = np.linspace(0, length, _STEPS + 1), np.r_[slices[:, 0], bottom]
    horizons, direction = kriger.horizons, (line[1] - line[0]) / length
    distance, aside = ((horizons.points - line[0]) @ [direction, direction[::-1] * (1, -1)]).T
    width = min(horizons.sites.spacing / 2, np.sort(np.abs(aside))[:200][-1])
    near = np.flatnonzero(np.abs(aside) <= width)
    shown = (
        (found.estimate, tr("{field} estimate"), palettes.VALUES),
        (np.sqrt(found.variance), tr("{field} standard error"), palettes.ERRORS),
    )
    for axes, (values, title, palette) in zip(canvas.subplots(2, sharex=True), shown):
        low, high = styles.stretch(values)
        colours = {"cmap": maps.colour_map(palette), "vmin": low, "vmax": high}
        image = axes.pcolormesh(along, edges, values.reshape(_SLICES, -1), **colours)
        axes.vlines(distance[near], horizons.top[near], horizons.bottom[near], "black", lw=0.6)
        if palette is palettes.VALUES:
            middles = horizons.intervals[near].mean(axis=1)
            outline = {"edgecolors": "black", "linewidths": 0.5, "zorder": 3}
            axes.scatter(distance[near], middles, 22, horizons.values[near], **outline, **colours)
        axes.set(xlim=(0, length), ylim=(bottom, 0))
        dress(axes, "", tr("Depth (cm)"), title.format(field=field))
        bar = canvas.colorbar(image, ax=axes, fraction=0.03, pad=0.015, aspect=12)
        bar.ax.tick_params(labelsize=8)
    axes.set_xlabel(literal(with_unit(tr("Distance from A towards B"), unit)), fontsize=9)


def _plot_curve(axes: Any, found: Prediction, slices: np.ndarray, confidence: float) -> None:
    depths, label = slices.mean(axis=1), tr("{level} % limits").format(level=figure(confidence))
    axes.plot(found.estimate, depths, color=POINTS, label=tr("Estimate"), zorder=3)
    limits = found.limits(confidence)
    axes.fill_betweenx(depths, *limits, color=POINTS, alpha=0.2, linewidth=0, label=label)


def _low_middle_and_high(kriger: DepthKriger, bottom: float) -> np.ndarray:
    """Of the deeper half of the profiles, by their mean values."""
    horizons = kriger.horizons
    ends = np.minimum(horizons.bottom[np.cumsum(horizons.counts) - 1], bottom)
    deep = np.flatnonzero(ends >= np.median(ends))
    ranked = deep[np.argsort(horizons.sites.values[deep], kind="stable")]
    return ranked[(np.array([0.15, 0.5, 0.85]) * len(ranked)).astype(int)]

"""The evidence on a delineation, and the map of them all, for reports and the workbench alike."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ....core.data.samples import Samples, seeded_subset
from ....core.inference.experimental import experimental_variograms
from ....core.inference.lags import Lags
from ....core.methods.soilmap.classification import NEAR
from ....core.methods.soilmap.delineation import (
    GRADUAL_DIFFERENT,
    GRADUAL_SIMILAR,
    INACCURATE,
    TYPES,
    Delineation,
)
from ....core.model.variogram import VariogramModel
from ....core.runtime import InputError, tr
from ....core.space.polygons import Polygon
from ...reading.polygons import rings_of
from ...report import maps, plots
from ...writing import palettes, styles
from .delineating import Delineated
from .delineation_layer import TYPE_COLOURS, zone_rows

_SIDE_COLOURS, _SIDE_MARKERS = palettes.CLASSES[:2], "o^"
_DASHES = {GRADUAL_SIMILAR: ":", GRADUAL_DIFFERENT: "--"}
_TIGHT = {"borderaxespad": 0, "borderpad": 0, "handlelength": 1, "handletextpad": 0.1}


def draw_evidence(canvas: Any, delineated: Delineated, delineation: Delineation) -> None:
    """Values against distance with the ramp, their histogram, and both variograms."""
    panels = canvas.subplots(1, 3, gridspec_kw={"width_ratios": (5, 3, 3.6)})
    for plot, axes in zip((plot_profile, plot_near_values, plot_structures), panels):
        plot(axes, delineated, delineation)


def plot_profile(axes: Any, delineated: Delineated, delineation: Delineation) -> None:
    evidence, shape = delineation.evidence, delineation.ramp
    spacing = delineated.survey.unit_map.spacing
    limit = max(4 * spacing, 2 * delineation.extent)
    shown = np.abs(evidence.distances) <= limit
    for side, label, colour, marker in _sides(delineation):
        chosen = side & shown
        axes.scatter(
            evidence.distances[chosen],
            evidence.samples.values[chosen],
            11,
            colour,
            marker=marker,
            alpha=0.75,
            linewidths=0,
            label=label,
        )
    ends = np.r_[evidence.distances[shown], 1.2 * shape.d_a, 1.2 * shape.d_b, -spacing, spacing]
    distances = np.array([ends.min(), shape.d_a, shape.d_b, ends.max()])
    axes.plot(distances, shape.at(distances), color="black", linewidth=1.4)
    axes.axvline(0, color=plots.GUIDE, linewidth=0.7)
    if delineation.type == INACCURATE:
        axes.axvspan(shape.d_a, shape.d_b, color=TYPE_COLOURS[INACCURATE], alpha=0.12, linewidth=0)
    # Above the plot, where its markers cannot pass for samples.
    _legend(axes, loc="lower left", bbox_to_anchor=(0, 1), ncol=2, **_TIGHT)
    across = plots.with_unit(tr("Distance from the line"), delineated.frame.unit)
    plots.dress(axes, across, delineated.variable)


def plot_near_values(axes: Any, delineated: Delineated, delineation: Delineation) -> None:
    evidence = delineation.evidence
    limit = max(NEAR * delineated.survey.unit_map.spacing, delineation.extent)
    near, values = np.abs(evidence.distances) <= limit, evidence.samples.values
    if near.any():
        parts = [values[near & side] for side, *_ in _sides(delineation)]
        bins = int(np.clip(3 * near.sum() ** (1 / 3), 5, 30))
        axes.hist(parts, bins, stacked=True, color=_SIDE_COLOURS, edgecolor="white", linewidth=0.4)
    axes.locator_params(axis="y", integer=True)
    plots.dress(axes, delineated.variable, tr("Samples near the line"))


def plot_structures(axes: Any, delineated: Delineated, delineation: Delineation) -> None:
    structures = delineation.evidence.structures
    if structures is None:
        axes.set_axis_off()
        axes.text(
            0.5, 0.5, tr("Too few samples for variograms"), ha="center", size=8, color=plots.GUIDE
        )
        return
    limit = 5 * delineated.survey.unit_map.spacing
    lags = Lags.of(structures.samples[0], limit / 8, limit)
    for samples, model, (*_, colour, marker) in zip(
        structures.samples, structures.models, _sides(delineation)
    ):
        plot_unit_variogram(axes, samples, model, lags, colour, marker)
    plots.finish_variogram(axes, delineated.variable, delineated.frame.unit)
    axes.set_ylabel(tr("Semivariance"), fontsize=9)


def plot_unit_variogram(
    axes: Any,
    samples: Samples | None,
    model: VariogramModel,
    lags: Lags,
    colour: str,
    marker: str = "o",
    **look: Any,
) -> None:
    """The model's curve, and the semivariances of any samples that have enough pairs."""
    distances = np.linspace(1e-6, 1, 200) * lags.edges[-1]
    axes.plot(distances, model.averaged(distances), color=colour, linewidth=1.3, **look)
    with suppress(InputError):
        for each in experimental_variograms(samples, lags, most_samples=3000) if samples else ():
            sizes = plots.dot_sizes(each.pairs) / 2
            axes.scatter(each.lag, each.semivariance, sizes, colour, marker=marker, linewidths=0)


def plot_delineations(axes: Any, delineated: Delineated) -> None:
    """The units, the zones, the lines by type and the samples, around the survey."""
    from matplotlib.collections import LineCollection
    from matplotlib.colors import to_rgba

    unit_map, samples = delineated.survey.unit_map, delineated.survey.samples
    units = unit_map.units
    for number, unit in enumerate(units):
        colour = to_rgba(styles.class_colour(number), 0.2)
        label = plots.literal(unit[:40]) if len(units) <= len(palettes.CLASSES) else None
        _fill(
            axes,
            unit_map.polygons[unit],
            facecolor=colour,
            edgecolor="#bbbbbb",
            linewidth=0.3,
            label=label,
        )
    for number, (zone, _) in enumerate(zone_rows(delineated.delineations, unit_map)):
        colour, label = (
            to_rgba(TYPE_COLOURS[INACCURATE], 0.5),
            None if number else tr("Uncertainty zones"),
        )
        _fill(
            axes,
            rings_of(zone),
            facecolor="none",
            edgecolor=colour,
            hatch="//////",
            linewidth=0,
            label=label,
        )
    for kind, title in TYPES.items():
        paths = [
            path
            for each in delineated.delineations
            if each.type == kind
            for path in each.line.paths()
        ]
        if paths:
            look = {"colors": TYPE_COLOURS[kind], "linestyles": _DASHES.get(kind, "-")}
            width = 1.3 if len(paths) < 200 else 0.6
            axes.add_collection(LineCollection(paths, linewidths=width, label=tr(title), **look))
    shown = samples.points[seeded_subset(len(samples), plots.MOST_DOTS)]
    axes.scatter(*shown.T, 4 if len(shown) < 500 else 1.2, "#333333", linewidths=0, zorder=3)
    west, south, east, north = samples.bounds
    margin = 2 * unit_map.spacing
    axes.set(xlim=(west - margin, east + margin), ylim=(south - margin, north + margin))
    maps.dress_map(axes, delineated.frame.unit)
    axes.set_anchor("W")
    _legend(axes, loc="upper left", bbox_to_anchor=(1.02, 1))


def _fill(axes: Any, area: Sequence[Polygon], **look: Any) -> None:
    from matplotlib.patches import PathPatch

    axes.add_patch(PathPatch(maps.area_path(area), **look))


def _legend(axes: Any, **options: Any) -> None:
    # matplotlib hides labels that start with an underscore, and warns if none is left.
    if axes.get_legend_handles_labels()[0]:
        plots.legend(axes, **options)


def _sides(delineation: Delineation) -> list[tuple[np.ndarray, str, str, str]]:
    first = np.signbit(delineation.evidence.distances)
    labels = map(plots.literal, (delineation.unit_a, delineation.unit_b))
    return list(zip((first, ~first), labels, _SIDE_COLOURS, _SIDE_MARKERS))

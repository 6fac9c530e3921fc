"""The evidence on a delineation, and the map of them all, for reports and the workbench alike."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.data.samples import seeded_subset
from ....core.geometry.polygons import Polygon
from ....core.runtime import InputError, tr
from ....core.soilmap.criteria import NEAR
from ....core.soilmap.delineation import (
    GRADUAL_DIFFERENT,
    GRADUAL_SIMILAR,
    INACCURATE,
    TYPES,
    Delineation,
)
from ....core.variogram.experimental import experimental_variogram
from ....core.variogram.lags import Lags
from ...layers import palettes, styles
from ...layers.polygons import rings_of
from ...report import maps, plots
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
    spacing = delineated.soil_map.unit_map.spacing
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
    limit = max(NEAR * delineated.soil_map.unit_map.spacing, delineation.extent)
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
    limit = 5 * delineated.soil_map.unit_map.spacing
    distances = np.linspace(1e-6, 1, 100) * limit
    for samples, model, (*_, colour, marker) in zip(
        structures.samples, structures.models, _sides(delineation)
    ):
        axes.plot(distances, model.averaged(distances), color=colour, linewidth=1.3)
        try:
            found = experimental_variogram(samples, Lags.of(samples, limit / 8, limit))
        except InputError:
            continue
        sizes = plots.dot_sizes(found.pairs) / 2
        axes.scatter(found.lag, found.semivariance, sizes, colour, marker=marker, linewidths=0)
    plots.finish_variogram(axes, delineated.variable, delineated.frame.unit)
    axes.set_ylabel(tr("Semivariance"), fontsize=9)


def plot_delineations(axes: Any, delineated: Delineated) -> None:
    """The units, the zones, the lines by type and the samples, around the survey."""
    from matplotlib.collections import LineCollection
    from matplotlib.colors import to_rgba

    soil_map, samples = delineated.soil_map, delineated.classification.survey.samples
    units = soil_map.unit_map.units
    for number, unit in enumerate(units):
        area = [polygon for each in soil_map.geometries[unit] for polygon in rings_of(each)]
        colour = to_rgba(styles.class_colour(number), 0.2)
        label = plots.literal(unit[:40]) if len(units) <= len(palettes.CLASSES) else None
        _fill(axes, area, facecolor=colour, edgecolor="#bbbbbb", linewidth=0.3, label=label)
    for number, (zone, _) in enumerate(zone_rows(delineated.delineations, soil_map)):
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
    margin = 2 * soil_map.unit_map.spacing
    axes.set(xlim=(west - margin, east + margin), ylim=(south - margin, north + margin))
    maps.dress_map(axes, delineated.frame.unit)
    axes.set_anchor("W")
    _legend(axes, loc="upper left", bbox_to_anchor=(1.02, 1))


def _fill(axes: Any, area: list[Polygon], **look: Any) -> None:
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

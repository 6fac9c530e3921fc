"""Maps drawn on given matplotlib axes."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.data.samples import Samples, seeded_subset
from ...core.runtime import tr
from ...core.space.grid import Bounds
from ...core.space.polygons import Polygon, oriented
from ..reading.targets import Targets
from ..writing import palettes, styles
from ..writing.rasters import Preview
from .plots import MOST_DOTS, dress, legend, literal, with_unit

# More dots than this would hide a map.
MOST_SITES = 2000


def colour_map(palette: palettes.Palette) -> Any:
    from matplotlib.colors import LinearSegmentedColormap

    return LinearSegmentedColormap.from_list("", list(palette))


def map_size(bounds: Bounds, panels: int = 2) -> tuple[float, float]:
    """A figure size for maps of these bounds side by side."""
    west, south, east, north = bounds
    shape = (north - south) / (east - west) if east > west else 1.0
    width = 9.0 if panels > 1 else 6.0
    return width, float(np.clip((width / panels - 1.5) * shape + 0.9, 2.4, 6.0))


def dress_map(axes: Any, unit: str, title: str = "") -> None:
    axes.set_aspect("equal")
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.locator_params("x", nbins=4)
    axes.yaxis.set_major_locator(_clear_of_the_corner())
    dress(axes, with_unit(tr("Easting"), unit), with_unit(tr("Northing"), unit), title)
    axes.tick_params(axis="y", labelrotation=90)
    for label in axes.get_yticklabels():
        label.set_verticalalignment("center")
    for side in ("top", "right"):
        axes.spines[side].set_visible(True)


def _clear_of_the_corner() -> Any:
    """An upright northing at the very foot of a map would run into the first easting."""
    from matplotlib.ticker import MaxNLocator

    class Northings(MaxNLocator):
        def tick_values(self, low: float, high: float) -> np.ndarray:
            ticks = super().tick_values(low, high)
            return ticks[ticks > low + 0.07 * (high - low)]

    return Northings(4, steps=[1, 2, 2.5, 5, 10])


def add_colour_bar(axes: Any, artist: Any, label: str = "", extend: str = "neither") -> None:
    bar = axes.figure.colorbar(artist, cax=axes.inset_axes([1.03, 0, 0.045, 1]), extend=extend)
    bar.set_label(literal(label), fontsize=8)
    bar.ax.tick_params(labelsize=8)
    bar.ax.yaxis.get_offset_text().set_fontsize(8)


def standard_errors(variances: Preview, title: str) -> Preview:
    """For drawing: unlike variances, they are in the units of the estimates."""
    errors = copy.copy(variances)
    errors.bands, span = np.sqrt(variances.bands), variances.product.span
    errors.product = replace(variances.product, title=title, span=span and tuple(np.sqrt(span)))
    return errors


def plot_raster(
    axes: Any, preview: Preview, unit: str, samples: Samples | None = None, band: int = 0
) -> None:
    """One band of a raster, with the sites as dots if they are few enough to see through."""
    west, south, east, north = preview.grid.bounds
    low, high = preview.span
    values = preview.bands[band]
    image = axes.imshow(
        values,
        colour_map(preview.product.palette),
        vmin=low,
        vmax=high,
        extent=(west, east, south, north),
        interpolation="nearest",
    )
    if samples is not None:
        _mark_survey(axes, samples)
    axes.set(xlim=(west, east), ylim=(south, north))
    dress_map(axes, unit, preview.names[band] or preview.product.title)
    beyond = ("neither", "min", "max", "both")[
        int((values < low).any()) + 2 * int((values > high).any())
    ]
    add_colour_bar(axes, image, extend=beyond)


def _mark_survey(axes: Any, samples: Samples) -> None:
    """Dots for point samples, outlines for bulked ones, and the barriers."""
    from matplotlib.collections import LineCollection

    points, bulks = samples.points, samples.supports
    if bulks:
        rings = [ring for area in bulks.areas[bulks.bulked] for part in area for ring in part]
        axes.add_collection(LineCollection(rings, colors="#333333", linewidths=0.3))
        points = points[~bulks.bulked]
    if len(points) <= MOST_SITES:
        size = 4 if len(points) < 500 else 1.5
        axes.scatter(*points.T, size, "black", edgecolors="white", linewidths=0.25)
    if samples.barriers:
        axes.add_collection(
            LineCollection(samples.barriers.segments, colors="black", linewidths=0.8)
        )


def draw_rasters(
    canvas: Any, previews: Sequence[Preview], unit: str, samples: Samples | None = None
) -> None:
    for axes, preview in zip(canvas.subplots(1, len(previews), squeeze=False)[0], previews):
        plot_raster(axes, preview, unit, samples)


def plot_classes(
    axes: Any, cells: np.ndarray, bounds: Bounds, labels: Sequence[str], unit: str, title: str = ""
) -> None:
    """`cells` number the classes from 1, and are masked or NaN where there is none."""
    from matplotlib.colors import ListedColormap
    from matplotlib.patches import Patch

    west, south, east, north = bounds
    colours = [styles.class_colour(number) for number in range(len(labels))]
    axes.imshow(
        cells,
        ListedColormap(colours),
        vmin=0.5,
        vmax=len(labels) + 0.5,
        extent=(west, east, south, north),
        interpolation="nearest",
    )
    dress_map(axes, unit, title)
    keys = [Patch(color=colour, label=literal(label)) for colour, label in zip(colours, labels)]
    legend(axes, handles=keys, loc="upper left", bbox_to_anchor=(1.01, 1))


def plot_targets(
    axes: Any,
    targets: Targets,
    values: np.ndarray,
    unit: str,
    title: str,
    palette: palettes.Palette,
) -> None:
    if targets.areas:
        plot_areas(axes, targets.areas, values, unit, title, palette)
    else:
        plot_points(axes, targets.points, values, unit, title, palette)


def plot_points(
    axes: Any,
    points: np.ndarray,
    values: np.ndarray,
    unit: str,
    title: str,
    palette: palettes.Palette = palettes.VALUES,
    span: tuple[float, float] | None = None,
) -> None:
    """Points coloured by their values."""
    shown = seeded_subset(len(points), 4 * MOST_DOTS)
    low, high = span or styles.stretch(values)
    size = float(np.clip(6000 / max(len(shown), 1), 2, 26))
    dots = axes.scatter(
        *points[shown].T,
        size,
        values[shown],
        cmap=colour_map(palette),
        vmin=low,
        vmax=high,
        edgecolors="#444444",
        linewidths=0.3 if size > 8 else 0,
    )
    dress_map(axes, unit, title)
    if not np.ptp(points, axis=0).any():
        # A single place would be given a twentieth of its coordinates to each side.
        axes.set(xlim=points[0, 0] + np.r_[-50, 50], ylim=points[0, 1] + np.r_[-50, 50])
    elif np.ptp(points, axis=0).min() < 0.15 * np.ptp(points, axis=0).max():
        axes.set_aspect("equal", adjustable="datalim")
    add_colour_bar(axes, dots)


def area_path(area: Sequence[Polygon]) -> Any:
    from matplotlib.path import Path

    # A hole shows only if it runs against its outer ring.
    outlines = (Path(ring, closed=True) for polygon in area for ring in oriented(polygon))
    return Path.make_compound_path(*outlines)


def plot_areas(
    axes: Any,
    areas: Sequence[Sequence[Polygon]],
    values: np.ndarray,
    unit: str,
    title: str,
    palette: palettes.Palette = palettes.VALUES,
) -> None:
    """Polygons coloured by their values."""
    from matplotlib.collections import PatchCollection
    from matplotlib.patches import PathPatch

    patches = [PathPatch(area_path(area)) for area in areas]
    collection = PatchCollection(
        patches, cmap=colour_map(palette), edgecolors="#444444", linewidths=0.3
    )
    collection.set_array(values)
    collection.set_clim(*styles.stretch(values))
    axes.add_collection(collection)
    axes.autoscale_view()
    dress_map(axes, unit, title)
    add_colour_bar(axes, collection)

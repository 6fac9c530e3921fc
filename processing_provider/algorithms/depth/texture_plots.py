"""The texture triangle, and maps of fractions and classes."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.data.samples import seeded_subset
from ....core.methods.texture.assessment import TextureAssessment
from ....core.methods.texture.classes import FRACTIONS, TextureSystem
from ....core.runtime import tr
from ...report import maps
from ...report.plots import MOST_DOTS, literal, plot_observed
from ...writing import styles
from ...writing.rasters import Preview

# Where pure sand, silt and clay lie on the page.
_CORNERS = np.array([(0, 0), (1, 0), (0.5, 0.75**0.5)]) / 100


def draw_triangles(canvas: Any, system: TextureSystem, panels: dict[str, np.ndarray]) -> None:
    """A triangle for each title, with its rows of sand, silt and clay."""
    for axes, (title, fractions) in zip(canvas.subplots(1, len(panels)), panels.items()):
        _plot_triangle(axes, system)
        shown = fractions[seeded_subset(len(fractions), MOST_DOTS)]
        size, opacity = (7, 0.7) if len(shown) < 600 else (3, 0.35)
        axes.scatter(*(shown @ _CORNERS).T, size, "black", alpha=opacity, linewidths=0, zorder=2)
        axes.set_title(literal(title), fontsize=10, loc="left")


def _plot_triangle(axes: Any, system: TextureSystem) -> None:
    from matplotlib.patheffects import withStroke

    centred = {"ha": "center", "va": "center", "fontsize": 7}
    halo = [withStroke(linewidth=1.8, foreground="white")]
    for name, each in zip(system.names, system.classes):
        sand, clay = each.corners.T
        ring = np.column_stack([sand, 100 - sand - clay, clay]) @ _CORNERS
        axes.fill(*ring.T, facecolor=each.colour, edgecolor="white", alpha=0.75, linewidth=0.8)
        following = np.roll(ring, 1, axis=0)
        areas = ring[:, 0] * following[:, 1] - ring[:, 1] * following[:, 0]
        centroid = areas @ (ring + following) / (3 * areas.sum())
        words = "\n".join(name.rsplit(" ", 1))
        axes.text(*centroid, words, linespacing=0.85, path_effects=halo, **centred)
    for column, (name, angle) in enumerate(zip(FRACTIONS, (0, -60, 60))):
        # Each fraction is read on the side that leads clockwise to its corner.
        start, end = 100 * _CORNERS[(column + 1) % 3], 100 * _CORNERS[column]
        outwards = (end - start)[::-1] * (-1, 1)
        tick = start - 100 * _CORNERS[(column + 2) % 3]
        for share in range(20, 101, 20):
            place = start + (end - start) * share / 100
            axes.plot(*np.transpose([place, place + 0.018 * tick]), color="#444444", linewidth=0.7)
            axes.text(*(place + 0.055 * tick), str(share), **centred)
        label = {**centred, "fontsize": 9, "rotation": angle}
        axes.text(*((start + end) / 2 + 0.11 * outwards), f"{tr(name)} (%)", **label)
    axes.set(aspect="equal", xlim=(-0.08, 1.08), ylim=(-0.14, 0.92))
    axes.set_axis_off()


def draw_fractions(canvas: Any, preview: Preview) -> None:
    """A row for each interval, and a column with one colour scale for each fraction."""
    panels = canvas.subplots(len(preview.names) // 3, 3, squeeze=False)
    for column in range(3):
        bands, names = preview.bands[column::3], preview.names[column::3]
        low, high = styles.stretch(bands)
        colours = {"cmap": maps.colour_map(preview.product.palette), "vmin": low, "vmax": high}
        for axes, values, name in zip(panels[:, column], bands, names):
            image = _plot_band(axes, preview, values, name, colours)
        bar = canvas.colorbar(
            image, ax=list(panels[:, column]), location="bottom", pad=0.03, fraction=0.06
        )
        bar.set_label(f"{tr(FRACTIONS[column])} (%)", fontsize=8)
        bar.ax.tick_params(labelsize=8)


def draw_classes(
    canvas: Any, classes: Preview, probabilities: Preview, system: TextureSystem, columns: int
) -> None:
    """The classes of each interval, with their probabilities to the right."""
    from matplotlib.colors import ListedColormap
    from matplotlib.patches import Patch

    count, colours = len(classes.names), [each.colour for each in system.classes]
    panels = canvas.subplots(-(-2 * count // columns), columns, squeeze=False).ravel()
    named = {"cmap": ListedColormap(colours), "vmin": 0.5, "vmax": len(colours) + 0.5}
    graded = {"cmap": maps.colour_map(probabilities.product.palette), "vmin": 0, "vmax": 1}
    for band, name in enumerate(classes.names):
        _plot_band(panels[2 * band], classes, classes.bands[band], name or tr("Class"), named)
        own = probabilities.bands[band]
        image = _plot_band(panels[2 * band + 1], probabilities, own, tr("Probability"), graded)
    for axes in panels[2 * count :]:
        axes.set_visible(False)
    present = np.unique(classes.bands[np.isfinite(classes.bands)]).astype(int) - 1
    handles = [Patch(color=colours[each], label=system.names[each]) for each in present]
    bar = canvas.colorbar(image, ax=list(panels), fraction=0.03, pad=0.02)
    bar.ax.tick_params(labelsize=8)
    beside = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "borderaxespad": 4}
    bar.ax.legend(handles=handles, fontsize=8, frameon=False, **beside)


def draw_check(canvas: Any, check: TextureAssessment) -> None:
    known = np.isfinite(check.hits)
    for axes, name, each in zip(canvas.subplots(1, 3), FRACTIONS, check.fractions):
        plot_observed(
            axes, each.observed[known], each.prediction.estimate[known], f"{tr(name)} (%)"
        )


def _plot_band(
    axes: Any, preview: Preview, values: np.ndarray, title: str, colours: dict[str, Any]
) -> Any:
    west, south, east, north = preview.grid.bounds
    axes.set_title(literal(title), fontsize=10, loc="left")
    axes.set(xticks=[], yticks=[])
    extent = west, east, south, north
    return axes.imshow(values, extent=extent, interpolation="nearest", **colours)

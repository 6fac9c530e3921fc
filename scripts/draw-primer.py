"""Draws the pictures of docs/kriging.md from the Meuse survey. Run it with the scripts' Python."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.path import Path as Ring
from matplotlib.patheffects import withStroke
from matplotlib.ticker import NullLocator
from osgeo import ogr
from scipy.spatial.distance import pdist
from scipy.stats import norm

from soilkrige import core

ROOT = Path(__file__).resolve().parents[1]
BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#777777"
HALO = [withStroke(linewidth=3, foreground="white")]
TICKS = [100, 200, 500, 1000, 2000]
FORMULA = "nugget(0.05) + spherical(0.59, 897)"
# Among close samples, and far from any.
PLACES = {"A": (181_080, 333_130), "B": (180_780, 331_870)}
rcParams.update({"font.size": 10, "axes.titlesize": 11, "legend.frameon": False})
rcParams.update({"axes.spines.top": False, "axes.spines.right": False})

survey = ogr.Open(str(ROOT / "examples" / "meuse.gpkg"))
rows = [(*each.geometry().GetPoint_2D(), each["zinc"]) for each in survey.GetLayer("samples")]
area = survey.GetLayer("area").GetNextFeature()
OUTLINE = np.array(area.geometry().GetGeometryRef(0).GetPoints())[:, :2]
POINTS, ZINC = np.array(rows)[:, :2], np.array(rows)[:, 2]
MODEL = core.KrigingModel(core.parse_formula(FORMULA), core.make_transform("ln", ZINC))
KRIGER = core.Kriger(core.Samples(POINTS, ZINC), MODEL)


def canvas(height: float) -> Figure:
    return Figure((9.6, height), constrained_layout=True)


def save(figure: Figure, name: str) -> None:
    figure.savefig(ROOT / "docs" / "images" / f"primer_{name}.png", dpi=110)


def scale_bar(axes: Any, east: float, north: float, length: int) -> None:
    axes.plot([east - length, east], [north, north], color="black", linewidth=2)
    axes.annotate(
        f"{length} m", (east - length / 2, north), (0, 4), textcoords="offset points", ha="center"
    )


def land(axes: Any, title: str) -> None:
    axes.plot(*OUTLINE.T, color=GREY, linewidth=0.7)
    scale_bar(axes, OUTLINE[:, 0].max(), OUTLINE[:, 1].min() + 50, 500)
    axes.set(title=title, aspect="equal")
    axes.set_axis_off()


def colour_bar(axes: Any, drawn: Any, label: str, ticks: list[int]) -> None:
    """For colours that follow the logarithm."""
    bar = axes.figure.colorbar(drawn, ax=axes, shrink=0.6, label=label, ticks=np.log(ticks))
    bar.set_ticklabels(ticks)


def draw_samples() -> None:
    figure, logs = canvas(4.4), np.log(ZINC)
    left, right = figure.subplots(1, 2, gridspec_kw={"width_ratios": (4, 5), "wspace": 0.08})
    dots = left.scatter(*POINTS.T, 26, logs, vmin=np.log(100), vmax=np.log(2000), zorder=3)
    land(left, "155 samples")
    left.text(179_250, 332_100, "River Meuse", color=BLUE, style="italic", rotation=56)
    colour_bar(left, dots, "Zinc (mg/kg)", TICKS)
    distances, halves = pdist(POINTS), pdist(logs[:, None]) ** 2 / 2
    near = distances <= 1500
    right.scatter(distances[near], halves[near], 3, GREY, alpha=0.35, linewidths=0, label="A pair")
    found = core.experimental_variogram(core.Samples(POINTS, logs), core.Lags(range(0, 1501, 100)))
    right.plot(found.lag, found.semivariance, "o", color=BLUE, mec="white", label="Mean of a class")
    right.set(xlim=(0, 1500), ylim=(0, 4.4), title=f"{near.sum():,} pairs of them")
    right.set(xlabel="Distance apart (m)", ylabel="Half the squared difference in ln zinc")
    right.legend(loc="upper left", markerscale=1.5)
    save(figure, "samples")


def draw_variogram() -> None:
    figure, model = canvas(3.8), MODEL.variogram
    axes, lags = figure.subplots(), np.linspace(0.01, 1550, 300)
    found = core.experimental_variogram(KRIGER.scores, core.Lags(range(0, 1501, 100)))
    axes.plot(found.lag, found.semivariance, "o", color=BLUE, label="Experimental variogram")
    axes.plot(lags, model.along(lags), color=ORANGE, linewidth=2, label="Spherical model")
    end, sill = model.effective_range, model.sill
    axes.plot([0, end, end], [sill, sill, 0], ":", color=GREY)
    axes.text(15, sill + 0.015, f"Total sill, {sill:g}: the variance among places far apart")
    axes.text(end + 15, 0.3, f"Range, {end:g} m: places farther\napart are uncorrelated")
    text = (
        f"Nugget, {model.nugget:g}: variation over the\nshortest distances, and measurement error"
    )
    arrow = {"arrowstyle": "->", "color": GREY, "relpos": (0, 0.5)}
    axes.annotate(
        text, (3, model.nugget), (170, model.nugget + 0.02), va="center", arrowprops=arrow
    )
    axes.set(xlim=(0, 1550), ylim=(0, 0.75), xlabel="Lag (m)", ylabel="Semivariance of ln zinc")
    axes.legend(loc="lower right")
    save(figure, "variogram")


def draw_weights() -> None:
    figure = canvas(4.5)
    titles = "among close samples", "far from any"
    for axes, (name, place), title in zip(figure.subplots(1, 2), PLACES.items(), titles):
        members, weights = KRIGER.weights(place)
        points = KRIGER.samples.points[members] - place
        axes.scatter(*points.T, 10, GREY, linewidths=0)
        axes.scatter(*points.T, 1500 * weights.clip(0), BLUE, alpha=0.55, linewidths=0)
        for point, weight in zip(points[weights > 0.05], weights[weights > 0.05]):
            shift = point / np.hypot(*point) * (np.sqrt(1500 * weight) / 2 + np.array([12, 7]))
            look = {"textcoords": "offset points", "ha": "center", "va": "center"}
            axes.annotate(f"{weight:.2f}", point, shift, size=9, **look)
        axes.plot(0, 0, "X", color=ORANGE, markersize=11, mec="white")
        found = KRIGER.predict([place])
        (lower,), (upper,) = found.limits(90)
        text = f"{found.estimate[0]:.0f} mg/kg; 90 % interval {lower:.0f} to {upper:.0f}"
        axes.set(xlim=(-520, 520), ylim=(-470, 410), aspect="equal", xticks=[], yticks=[])
        axes.set(title=f"{name}, {title}", xlabel=text)
        axes.spines[["top", "right"]].set_visible(True)
        scale_bar(axes, 480, -440, 100)
    save(figure, "weights")


def draw_maps() -> None:
    grid = core.Grid.covering((*OUTLINE.min(axis=0), *OUTLINE.max(axis=0)), 10)
    inside = Ring(OUTLINE).contains_points(grid.centres())
    found = KRIGER.predict(grid.centres()[inside])
    figure, (west, south, east, north) = canvas(4.2), grid.bounds
    panels = (
        ("Estimate", np.log(found.estimate), "viridis"),
        ("Standard error of ln zinc", np.sqrt(found.score_variance), "OrRd"),
        ("Standard error of zinc", np.log(found.variance) / 2, "OrRd"),
    )
    images = []
    for axes, (title, values, colours) in zip(figure.subplots(1, 3), panels):
        cells = np.full(grid.cells, np.nan)
        cells[inside] = values
        cells = cells.reshape(grid.rows, grid.columns)
        images.append(axes.imshow(cells, colours, extent=(west, east, south, north)))
        axes.scatter(*POINTS.T, 3, "black", linewidths=0)
        land(axes, title)
    first, second, third = images
    first.set_clim(np.log([100, 2000]))
    colour_bar(first.axes, first, "mg/kg", TICKS)
    figure.colorbar(second, ax=second.axes, shrink=0.6)
    colour_bar(third.axes, third, "mg/kg", [50, 100, 200, 400, 800])
    for name, place in PLACES.items():
        second.axes.plot(*place, "X", color=ORANGE, markersize=8, mec="white")
        second.axes.annotate(name, place, (14, -3), textcoords="offset points", path_effects=HALO)
    save(figure, "maps")


def draw_validation() -> None:
    figure, found = canvas(3.3), core.leave_one_out(KRIGER)
    scatter, true, wrong = figure.subplots(1, 3)
    scatter.loglog(found.prediction.estimate, found.samples.values, "o", color=BLUE, ms=3)
    scatter.plot([100, 2000], [100, 2000], color=GREY, linewidth=1)
    for axis in (scatter.xaxis, scatter.yaxis):
        axis.set_ticks(TICKS, TICKS)
        axis.set_minor_locator(NullLocator())
    scatter.set(xlabel="Predicted from the rest (mg/kg)", ylabel="Measured (mg/kg)")
    scatter.set_title(f"RMSE {found.rmse:.0f} mg/kg")
    shrunk = core.KrigingModel(MODEL.variogram.scaled(variance=0.25), MODEL.transform)
    optimistic = core.leave_one_out(core.Kriger(KRIGER.samples, shrunk))
    deviates = np.linspace(-6, 6, 200)
    for axes, each, title in ((true, found, "This model"), (wrong, optimistic, "Sills ÷ 4")):
        axes.hist(each.standardised, np.arange(-6, 6.1, 0.5), density=True, color=BLUE, alpha=0.6)
        axes.plot(deviates, norm.pdf(deviates), color=ORANGE, label="As stated")
        axes.set(title=f"{title}: MSDR {each.msdr:.2f}", xlabel="Error ÷ stated standard error")
        axes.set(ylim=(0, 0.7), yticks=[])
        axes.spines["left"].set_visible(False)
    wrong.legend(loc="upper right")
    save(figure, "validation")


for draw in (draw_samples, draw_variogram, draw_weights, draw_maps, draw_validation):
    draw()

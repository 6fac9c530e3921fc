"""What was learnt from the covariates."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.data.samples import seeded_subset
from ...core.methods.kriging.learning.learnt import Learnt
from ...core.runtime import figure, tr, translatable
from ...core.space.grid import bounds_around
from ..framework.run import Run
from ..writing import palettes
from ..writing.novelty import SPAN
from . import maps, plots
from .page import Page

_MOST_BARS, _MOST_CURVES, _MOST_CLASSES = 12, 6, 12
_LEAST_SHARE = 0.02
_TERMS = {
    "nugget": translatable("Nugget"),
    "spatial": translatable("Spatial pattern"),
    "linear": translatable("Slopes on covariates"),
    "classes": translatable("Levels of classes"),
    "curves": translatable("Curved responses"),
    "broad": translatable("Interactions"),
    "local": translatable("Effects that change across the survey"),
}


def add_learning(page: Page, run: Run) -> None:
    learnt = run.predictor.learnt
    if learnt is None:
        return
    transform = run.model.transform
    variable, held = transform.label(run.survey.field), learnt.left_out
    page.heading(tr("What the covariates add"))
    plain, ours = (float(np.sqrt(np.mean(each**2))) for each in (held.plain_errors, held.errors))
    if run.fitted:
        page.table(
            [
                tr("Leaving out one sample at a time"),
                tr("RMSE of {variable}").format(variable=variable),
            ],
            [
                (tr("Kriging without covariates"), plain),
                (tr("With the covariates"), ours),
                (tr("Gain (%)"), round(100 * (1 - held.ratio), 1)),
            ],
        )
    page.table(
        [tr("Term"), tr("Share of the variance (%)")],
        [(tr(_TERMS[name]), round(100 * share)) for name, share in learnt.terms.items()],
    )
    shares = sorted(learnt.shares.items(), key=lambda each: -each[1])
    shown = shares[:_MOST_BARS]
    if len(shares) > len(shown):
        rest = shares[_MOST_BARS:]
        shown.append(
            (tr("{count} others").format(count=len(rest)), sum(share for _, share in rest))
        )
    page.figure(
        lambda canvas: _draw_shares(canvas.subplots(), shown),
        tr("Each covariate's share of what they explain together. Alike ones split theirs."),
        (6.5, 0.9 + 0.24 * len(shown)),
    )
    page.table(
        [tr("Covariate"), tr("Share (%)")], [(name, round(100 * share, 1)) for name, share in shown]
    )
    main = [name for name, share in shares[:_MOST_CURVES] if share >= _LEAST_SHARE]
    if main:
        caption = tr(
            "The mean as one covariate changes and the others stay as at the samples. Ticks mark "
            "the samples. These are associations, not causes."
        )
        size = (9.0 if len(main) > 1 else 4.5, 2.7 * -(-len(main) // 3))
        page.figure(lambda canvas: _draw_responses(canvas, learnt, main, variable), caption, size)
    if run.novelty:
        places, novelty = run.novelty
        unit = run.survey.frame.unit
        caption = tr(
            "Above 1, in red, the covariates are unlike those at any sample: {share} % of the "
            "places."
        )
        page.figure(
            lambda canvas: _draw_novelty(canvas.subplots(), places, novelty, unit),
            caption.format(share=round(100 * float(np.mean(novelty > 1)))),
            maps.map_size(bounds_around(places), 1),
        )


def learning_methods(learnt: Learnt) -> str:
    return tr(
        "The mean was learnt from {count} covariates: {forest} % of it by extremely randomised "
        "trees, and the rest as shrunk linear, class and smooth effects. What it left was kriged, "
        "with the variogram {formula}, fitted by REML together with those effects."
    ).format(
        count=len(learnt.table.names),
        forest=round(100 * learnt.settings.forest),
        formula=learnt.variogram.text(3),
    )


def _draw_novelty(axes: Any, places: np.ndarray, novelty: np.ndarray, unit: str) -> None:
    title = tr("Novelty of the covariates")
    (east, columns), (north, rows) = (np.unique(each, return_inverse=True) for each in places.T)
    if len(east) * len(north) > 20 * len(places) or min(len(east), len(north)) < 10:
        maps.plot_points(axes, places, novelty, unit, title, palettes.DIVERGING, SPAN)
        return
    cells = np.full((len(north), len(east)), np.nan)
    cells[rows, columns] = novelty
    mesh = axes.pcolormesh(
        east, north, cells, cmap=maps.colour_map(palettes.DIVERGING), shading="nearest"
    )
    mesh.set_clim(*SPAN)
    maps.dress_map(axes, unit, title)
    maps.add_colour_bar(axes, mesh, extend="max")


def _draw_shares(axes: Any, shares: list[tuple[str, float]]) -> None:
    rows = np.arange(len(shares))
    axes.barh(rows, [100 * share for _, share in shares], color=plots.POINTS)
    axes.set_yticks(rows)
    axes.set_yticklabels([plots.literal(name[:40]) for name, _ in shares])
    axes.invert_yaxis()
    plots.dress(axes, tr("Share (%)"), "")


def _draw_responses(canvas: Any, learnt: Learnt, names: list[str], variable: str) -> None:
    table = learnt.table
    grid = canvas.subplots(-(-len(names) // 3), min(len(names), 3), sharey=True, squeeze=False)
    for axes in grid.flat[len(names) :]:
        axes.set_visible(False)
    for number, (axes, name) in enumerate(zip(grid.flat, names)):
        column = table.names.index(name)
        (steps, means), sampled = learnt.response(name), table.rows[:, column]
        if table.classes[column]:
            common = np.argsort([-np.sum(sampled == each) for each in steps])[:_MOST_CLASSES]
            common = common[np.argsort(means[common])]
            labels = [table.labels.get(code, figure(code, 10))[:14] for code in steps[common]]
            axes.plot(means[common], "o", color=plots.MODEL)
            axes.set_xticks(range(len(common)))
            axes.set_xticklabels(list(map(plots.literal, labels)), rotation=45, ha="right")
        else:
            axes.plot(steps, means, color=plots.MODEL)
            ticks = sampled[(sampled >= steps[0]) & (sampled <= steps[-1])]
            ticks = ticks[seeded_subset(len(ticks), 300)]
            foot = axes.get_xaxis_transform()
            axes.plot(ticks, 0 * ticks + 0.02, "|", color=plots.POINTS, alpha=0.4, transform=foot)
        plots.dress(axes, name, "" if number % 3 else variable)

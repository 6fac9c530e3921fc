"""From sand, silt and clay to a predictor of texture in one call."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...data.samples import Samples, merge_coincident
from ...kriging.predictor import Covariates
from ...model.kriging_model import KrigingModel
from ...runtime import SILENT, InputError, Note, Progress, tr
from ...space.search import Search
from ..depth.automatic import fit_depth
from ..depth.horizons import Horizons
from ..depth.model import DepthModel
from ..kriging.fit import fit_kriging
from ..kriging.given import unit_notes
from ..kriging.options import FitOptions
from .classes import texture_system
from .closure import closed
from .depth import DepthTextureKriger
from .kriger import TextureKriger
from .model import TextureModel
from .ratios import choose_ratios


def fit_texture(
    points: Any,
    sand: Any = None,
    silt: Any = None,
    clay: Any = None,
    system: str = "usda",
    model: TextureModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
    intervals: Any = None,
) -> TextureKriger:
    """Krige sand, silt and clay together, and the texture class.

    points: rows of x and y. Or `Samples` or `Horizons`, which bring their covariates, barriers,
        bulks and depths; their values are not used.
    sand, silt, clay: two or three of them, in %, g/kg or shares of 1; by default each is None.
    system: of classes: usda (the default), wrb, hypres or fao.
    model: a texture model or the path of its file, or `FitOptions`; by default it is fitted.
    search, covariates, progress: as for `fit_kriging`.
    intervals: of horizons, as for `fit_depth`.

    Returns a `Predictor`. Its estimates, variances and limits have a column for each fraction in %,
    and it gives `classes` (numbered from 1), their `probability`, and the `probabilities` of all.

    Two uncorrelated log-ratios of the shifted fractions are kriged (Pawlowsky-Glahn and Olea 2004),
    and the fractions are their expectations, so that each is positive and they sum to 100.

    >>> points = np.array([(x, y) for x in range(0, 400, 100) for y in range(0, 300, 100)])
    >>> found = fit_texture(points, 30 + points[:, 0] / 10, clay=10 + points[:, 1] / 20)
    >>> found.predict([(100, 200)]).estimate.round()
    array([[40., 40., 20.]])
    """
    options, classes = FitOptions.of(model), texture_system(system)
    fractions, notes = closed(sand, silt, clay)
    usable = np.isfinite(fractions[:, 0])
    sites = points if isinstance(points, (Samples, Horizons)) else Samples(points, 0.0 * usable)
    _refuse_unusable(sites, options, intervals)
    sites, fractions = replace(sites, values=0.0 * usable).take(usable), fractions[usable]
    if deep := isinstance(sites, Horizons):
        layers = [(sites.sites.points[own], each) for own, each in sites.thirds(fractions)]
    else:
        if covariates and sites.known is None:
            sites = replace(sites, covariates=covariates(sites.points))
        merged = [merge_coincident(sites.with_values(each))[0] for each in fractions.T]
        sites, fractions = merged[0], np.column_stack([each.values for each in merged])
        layers = [(sites.points, fractions)]
    given: Any = TextureModel.load(options.file) if options.file else options.model
    notes += unit_notes(given.parts[0], options) if given else []
    ratios = given.ratios if given else choose_ratios(layers)
    models = given.of_kind(DepthModel if deep else KrigingModel) if given else [None] * 2
    parts: list[Any] = []
    for scores, each in zip(ratios.forward(fractions).T, models):
        own, asked = replace(sites, values=scores), replace(options, model=each, transform="none")
        asked, part = replace(asked, field=""), progress.part(0.5)
        parts.append(
            fit_depth(own, asked, search, part, covariates, intervals)
            if isinstance(own, Horizons)
            else fit_kriging(own, asked, search, covariates, part)
        )
    notes += [ratios.describe(), *_by_ratio([each.notes for each in parts])]
    return (DepthTextureKriger if deep else TextureKriger)(parts, ratios, classes, notes)


def fit_depth_texture(
    points: Any,
    top: Any,
    bottom: Any,
    sand: Any = None,
    silt: Any = None,
    clay: Any = None,
    intervals: Any = None,
    system: str = "usda",
    model: TextureModel | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
) -> TextureKriger:
    """`fit_texture` of the horizons at `points` that run from `top` to `bottom`, in cm.

    `sand`, `silt`, `clay`, `system`, `model`, `search`, `covariates` and `progress` are as there.
    `intervals` are rows of a top and a bottom in cm; by default the standard ones of `fit_depth`.
    Returns a `Predictor` whose rows run place by place, and within that by interval.

    >>> sites = np.array([(x, y) for x in range(0, 400, 100) for y in range(0, 300, 100)])
    >>> points, top = sites.repeat(2, axis=0), np.array([0, 20] * 12)
    >>> sand, clay = 30 + points[:, 0] / 10, 10 + points[:, 1] / 20 + top / 2
    >>> found = fit_depth_texture(points, top, top + 20, sand, None, clay, [(0, 20), (20, 40)])
    >>> found.predict([(100, 200)]).estimate.round()
    array([[40., 40., 20.],
           [40., 30., 30.]])
    """
    horizons = Horizons(points, top, bottom, np.zeros(np.shape(top)))
    settings = system, model, search, covariates, progress, intervals
    return fit_texture(horizons, sand, silt, clay, *settings)


def _refuse_unusable(sites: Samples | Horizons, options: FitOptions, intervals: Any) -> None:
    """What is known of one fraction says nothing of a ratio."""
    given = {name: getattr(sites, name) for name in ("censoring", "errors")}
    given |= {name: getattr(options, name) for name in ("minimum", "maximum", "mean")}
    given["formula"] = options.formula or None
    given["transform"] = None if options.transform == "none" else options.transform
    given["intervals"] = None if isinstance(sites, Horizons) else intervals
    given[type(options.model).__name__] = (
        None if options.file or isinstance(options.model, TextureModel) else options.model
    )
    for name in (name for name, each in given.items() if each is not None):
        raise InputError(
            tr("'{algorithm}' cannot use {name}.").format(algorithm="fit_texture", name=name),
            tr("Leave it out, or see 'What combines with what' in the manual."),
        )


def _by_ratio(parts: Sequence[Sequence[Note]]) -> list[Note]:
    """Each ratio's notes under its number, and those that they share only once."""
    shared = [note for note in parts[0] if note in parts[1]]
    return shared + [
        replace(note, text=tr("Log-ratio {number}: {note}").format(number=number, note=note.text))
        for number, notes in enumerate(parts, 1)
        for note in notes
        if note not in shared
    ]

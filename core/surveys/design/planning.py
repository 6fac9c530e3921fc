"""Kriging variances before there are any values."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Union

import numpy as np

from ...data.samples import Samples, seeded_subset
from ...data.transforms import NO_TRANSFORM
from ...methods.kriging.given import read_model
from ...methods.kriging.kriger import Kriger
from ...methods.kriging.neighbourhood import choose_search
from ...methods.kriging.options import FitOptions
from ...model.kriging_model import KrigingModel
from ...model.variogram import VariogramModel
from ...runtime import InputError, ModelError, Note, figure, tr, warning
from ...space.search import Search

# A model, or the path of a model file.
GivenModel = Union[KrigingModel, VariogramModel, str, Path]
_MOST_FOR_A_BLOCK = 80


def loaded(model: GivenModel | None) -> KrigingModel:
    if model is None:
        raise InputError(
            tr("Planning for a precision needs a variogram."),
            tr("Give a model file or a formula, from an earlier survey or from similar land."),
        )
    return read_model(FitOptions(model=model))[0]


def planning_model(given: GivenModel | None) -> tuple[KrigingModel, list[Note]]:
    """The part of a model whose variances do not depend on the values."""
    model = loaded(given)
    notes = [Note(tr("Variogram: {formula}").format(formula=model.variogram.text(4)))]
    notes += model.variogram.require_valid_in_plane()
    if not model.variogram.spatial:
        raise ModelError(
            tr("The model is a pure nugget, so it makes no difference where the samples lie."),
            tr("Find the scale of the variation first, with a nested survey."),
        )
    if model.transform != NO_TRANSFORM:
        text = tr(
            "The variances and any tolerance are those of {variable}: in the field's own units "
            "they would depend on values that are not yet measured."
        )
        notes.append(warning(text.format(variable=model.transform.label(model.field or "z"))))
    if model.covariates:
        text = tr("The plan leaves out the covariates, so its variances are slightly too small.")
        notes.append(warning(text))
    return replace(model, transform=NO_TRANSFORM, covariates=()), notes


def sites(points: np.ndarray, errors: np.ndarray | None = None) -> Samples:
    return Samples(points, np.zeros(len(points)), errors)


def planned_kriger(
    samples: Samples,
    model: KrigingModel,
    search: Search | None = None,
    block_size: float | None = None,
) -> Kriger:
    """With no `search`, the one that kriging would choose, widened to span a large block."""
    if search is None or search.automatic:
        search = choose_search(samples, model, search)[0]
        if block_size and search.neighbours:
            probes = samples.points[seeded_subset(len(samples), 500)]
            within = samples.tree.query_ball_point(probes, 0.75 * block_size, return_length=True)
            count = int(np.clip(np.median(within), search.neighbours, _MOST_FOR_A_BLOCK))
            if count > search.neighbours:
                search = replace(search, neighbours=count, patches=False)
    kriger = Kriger(samples, model, search)
    kriger.notes = (Note(tr("Search: {search}.").format(search=search.describe())),)
    return kriger


def require_above_nugget(model: KrigingModel, tolerance: float, block_size: float | None) -> None:
    nugget = model.variogram.nugget
    if not block_size and tolerance <= nugget:
        raise InputError(
            tr(
                "A variance of {tolerance} cannot be reached at points: however dense the "
                "samples, it stays above the nugget, {nugget}."
            ).format(tolerance=figure(tolerance), nugget=figure(nugget)),
            tr("Allow a greater variance, or give a block size: block means lose the nugget."),
        )

"""The methods paragraph: all that Oliver and Webster (2014) ask an author to state."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from ...core.assessment.verdict import spatial_outliers
from ...core.data.bounds import unbounded
from ...core.data.transforms import NO_TRANSFORM
from ...core.inference.estimators import ESTIMATORS
from ...core.methods.kriging.choosing.evidence import skewness
from ...core.methods.kriging.given import bounds_notes
from ...core.parsing.units import squared
from ...core.runtime import InputError, amount, figure, tr
from ...core.space.grid import Grid
from ...core.space.search import Search
from ...core.space.supports import Block, Support
from ..framework.about import version
from ..framework.run import Run
from .learning import learning_methods
from .shares import average_methods


def sample_methods(run: Run, gaussian: bool = False) -> list[str]:
    """Sentences on the sample, its outliers and the transform.

    A `gaussian` method makes no correction for bias on the way back.
    """
    survey, model = run.survey, run.model
    values, unit = survey.samples.substituted, survey.frame.unit_in_prose
    sentences = [
        tr(
            "The variable {field} was measured at {count} sites, a median {spacing} {unit} from "
            "their nearest neighbours. The values ran from {low} to {high} (mean {mean}, median "
            "{median}, standard deviation {deviation}, skewness {skewness})."
        ).format(
            field=survey.title(),
            count=len(values),
            spacing=figure(survey.samples.spacing, 3),
            unit=unit,
            mean=figure(values.mean()),
            median=figure(np.median(values)),
            deviation=figure(values.std(ddof=min(len(values) - 1, 1))),
            low=figure(values.min()),
            high=figure(values.max()),
            skewness=figure(skewness(values), 3),
        )
    ]
    if survey.samples.censoring is not None:
        text = tr(
            "Of those values, {count} were only limits. These figures count a non-detect as half "
            "its limit; in the analysis the limits were inequalities, fitted by expectation "
            "propagation."
        )
        sentences.append(text.format(count=np.count_nonzero(survey.samples.censoring)))
    sentences += [note.text for note in bounds_notes(model.transform)]
    outliers = int(spatial_outliers(run.validation).sum())
    sentences.append(
        tr("Spatial outliers in validation numbered {count}, and were retained.").format(
            count=outliers
        )
        if outliers
        else tr("Validation showed no spatial outliers.")
    )
    if gaussian:
        text = tr("The variable {variable} was taken to be a Gaussian field.")
        return [*sentences, text.format(variable=model.transform.label(survey.name))]
    sentences.append(
        tr("The values were not transformed.")
        if unbounded(model.transform) == NO_TRANSFORM
        else tr(
            "The analysis was done on {variable} (skewness {skewness}), and the results were "
            "back-transformed with a correction for bias."
        ).format(
            variable=model.transform.label(survey.name),
            skewness=figure(skewness(run.predictor.shown_scores.values), 2),
        )
    )
    return sentences


def model_methods(run: Run, gaussian: bool = False) -> list[str]:
    """Sentences on the sample, and then on the variogram and the drift."""
    model, fitted, sentences = run.model, run.fitted, sample_methods(run, gaussian)
    unit = run.survey.frame.unit_in_prose
    # Too few samples give none.
    with suppress(InputError):
        experimental = run.experimental
        text = tr(
            "The experimental variogram was computed with the estimator of {estimator} in {lags} "
            "{unit}."
        )
        estimator = tr(ESTIMATORS[experimental.estimator])
        sentences.append(
            text.format(estimator=estimator, lags=experimental.lags.describe(), unit=unit)
        )
    formula = model.variogram.text(4)
    if run.predictor.learnt:
        sentences.append(learning_methods(run.predictor.learnt))
    elif fitted:
        count = len(fitted.candidates)
        text = (
            tr("Of {count} shapes compared, the model {formula} was chosen, fitted by {method}.")
            if count > 1
            else tr("The model {formula} was fitted by {method}.")
        )
        sentences.append(text.format(count=count, formula=formula, method=model.fitting))
    else:
        sentences.append(tr("The variogram model was {formula}.").format(formula=formula))
    sentences.append(tr("Each structure is given by its own sill and its distance parameter."))
    if run.predictor.samples.barriers:
        text = tr(
            "The covariance was multiplied by a correlation that vanishes across the barriers. "
            "Each side had a random level, of variance {variance}."
        )
        sentences.append(text.format(variance=figure(run.predictor.levels, 2)))
    if bulks := run.predictor.samples.supports:
        text = tr(
            "{count} samples were means over areas. The model was that of points, and was averaged "
            "over those areas (area-to-point kriging)."
        )
        sentences.append(text.format(count=int(bulks.bulked.sum())))
    if model.average:
        sentences.append(average_methods(run))
    if model.local_variance:
        sentences.append(tr("The variances were scaled by the held-out errors of nearby samples."))
    if model.pass_variance:
        text = tr("Random offsets between passes, of variance {variance}, were filtered out.")
        sentences.append(text.format(variance=figure(model.pass_variance, 3)))
    if fitted and run.predictor.drift.unknown > 1:
        (_, constant, _), *terms = fitted.coefficients()
        equation = figure(constant) + "".join(
            f" {'−' if value < 0 else '+'} {figure(abs(value))}·{name}" for name, value, _ in terms
        )
        text = tr("The drift of {variable} was {equation}.")
        variable = model.transform.label(run.survey.name)
        sentences.append(text.format(variable=variable, equation=equation))
        if model.trend:
            east, north = (figure(each, 9) for each in fitted.trial.drift.centre)
            sentences.append(tr("x and y are measured from ({x}, {y}).").format(x=east, y=north))
    return sentences


def kriging_name(run: Run) -> str:
    model = run.model
    if run.predictor.learnt:
        return tr("kriging with a mean learnt from covariates")
    if model.covariates and model.trend:
        return tr("kriging with a trend and external drift")
    if model.covariates:
        return tr("kriging with external drift")
    if model.trend:
        return tr("universal kriging")
    return tr("ordinary kriging") if model.mean is None else tr("simple kriging")


def kriging_sentence(name: str, support: Support | None, unit: str, search: Search) -> str:
    """No support means polygons."""
    where = tr("over polygons") if support is None else tr("at points")
    if isinstance(support, Block):
        where = tr("over square blocks of side {size} {unit}").format(
            size=figure(support.size), unit=unit
        )
    text = tr("Estimates and their variances were obtained by {kriging} {where}, using {search}.")
    return text.format(kriging=name, where=where, search=search.describe())


def kriging_methods(run: Run, support: Support | None, grid: Grid | None) -> list[str]:
    """No support means polygons."""
    unit = run.survey.frame.unit_in_prose
    sentences = [kriging_sentence(kriging_name(run), support, unit, run.predictor.search)]
    if grid:
        text = tr("The estimates were mapped on a grid of {size} {unit}.")
        sentences.append(text.format(size=figure(grid.cell_size), unit=unit))
    return sentences


def closing_methods(run: Run) -> list[str]:
    """Sentences on the validation and the software."""
    validation = run.validation
    matched = tr(
        "In validation each site was left out with its neighbours, by nearest-neighbour distance "
        "matching (Milà and others 2022, Methods in Ecology and Evolution 13, 1304–1316)."
    )
    return [
        *([matched] if validation.matching else []),
        tr(
            "Validation ({scheme}) gave a mean error of {me}, a mean squared error of {mse} and a "
            "mean squared deviation ratio of {msdr}."
        ).format(
            scheme=validation.scheme,
            me=amount(validation.me, run.survey.unit, 3),
            mse=amount(validation.mse, squared(run.survey.unit)),
            msdr=figure(validation.msdr, 3),
        ),
        tr(
            "The computations were done with SoilKrige {version} in QGIS, following Oliver and "
            "Webster (2014, Catena 113, 56–69)."
        ).format(version=version()),
    ]

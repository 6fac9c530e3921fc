"""How a model is fitted: its scale and drift, the lags, and the candidates."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...core.data.bounds import require_inside
from ...core.data.transforms import TRANSFORMS
from ...core.inference.estimators import ESTIMATORS
from ...core.methods.kriging.options import METHODS, FitOptions
from ...core.parsing.numbers import parse_list
from ...core.runtime import tr
from ..framework.form import Form
from . import declare
from .declare import Parameter

# The values behind each list of choices. None is "automatic".
TRANSFORM_CHOICES = (None, *TRANSFORMS)
TREND_CHOICES = (None, 0, 1, 2)
METHOD_CHOICES = (None, *METHODS)
ANISOTROPY_CHOICES = (None, False, True)
WEIGHTING_CHOICES = ("cressie", "pairs", "gstat")
ESTIMATOR_CHOICES = tuple(ESTIMATORS)


def transform_titles() -> list[str]:
    titles = [tr(kind.title) for kind in TRANSFORMS.values()]
    return [tr("Automatic"), *(title[:1].upper() + title[1:] for title in titles)]


def trend_titles() -> list[str]:
    return [tr("Automatic"), tr("None"), tr("Linear"), tr("Quadratic")]


def method_titles() -> list[str]:
    return [tr("Automatic"), tr("Weighted least squares"), tr("REML")]


def transform_parameters() -> list[Parameter]:
    """TRANSFORM, OFFSET and WHOLE."""
    return [
        declare.choice(
            "TRANSFORM",
            tr("Transform"),
            tr(
                "The scale on which the values are modelled. Results come back unbiased, in the "
                "units of the field. Automatic takes a root or a logarithm only on evidence; with "
                "a model file it means the file's own, and with a formula none."
            ),
            transform_titles(),
        ),
        declare.number(
            "OFFSET",
            tr("Offset before a logarithm or root"),
            tr(
                "Added to every value first, so that zeros and negatives can be transformed. "
                "Empty: a logarithm gets the one it needs, unless a formula is given."
            ),
        ),
        declare.number(
            "WHOLE",
            tr("Whole for the arcsine or logit"),
            tr("What the values are shares of. Empty: 1, 100 or 1,000, whichever holds them."),
            least=0,
        ),
    ]


def trend_parameter() -> Parameter:
    return declare.choice(
        "TREND",
        tr("Trend"),
        tr(
            "A polynomial in the coordinates, for universal kriging. Automatic takes one only "
            "on evidence; with a model file it means the file's own, and with a formula none."
        ),
        trend_titles(),
    )


def passes_parameter() -> Parameter:
    return declare.flag(
        "LEVEL_PASSES",
        tr("Filter out offsets between passes"),
        tr(
            "Where the samples are a harvester's or a sensor's passes that clearly differ in "
            "level, take that as error. Untick it if the rows truly differ, as in a strip trial."
        ),
        True,
    )


def lag_parameters() -> list[Parameter]:
    """LAG, MAX_LAG and LAG_EDGES."""
    return [
        declare.number(
            "LAG",
            tr("Lag width"),
            tr("Empty: 15 classes or, on a grid, classes centred on multiples of its interval."),
            least=0,
        ),
        declare.number(
            "MAX_LAG", tr("Greatest lag"), tr("Empty: a third of the survey's diagonal."), least=0
        ),
        declare.text(
            "LAG_EDGES",
            tr("Edges of the lag classes"),
            tr("Distances parted by spaces, in place of equal classes. Each holds its upper edge."),
        ),
    ]


def estimator_parameter() -> Parameter:
    return declare.choice(
        "ESTIMATOR",
        tr("Variogram estimator"),
        tr(
            "The last three resist outliers. Choosing one of them makes the automatic fitting "
            "method least squares."
        ),
        [tr(title) for title in ESTIMATORS.values()],
    )


def fitting_parameters() -> list[Parameter]:
    """FIT_METHOD, SHAPES, ANISOTROPY, FIXED, WEIGHTS, ESTIMATOR and the lags."""
    return [
        declare.choice(
            "FIT_METHOD",
            tr("Fitting method"),
            tr(
                "Least squares fits the experimental variogram. REML fits the samples themselves, "
                "and is the sound way with a trend or covariates."
            ),
            method_titles(),
        ),
        declare.text(
            "SHAPES",
            tr("Candidate shapes"),
            tr(
                "Such as: spherical, exponential, spherical + spherical. Each gets a nugget, and "
                "AIC picks among them. Empty: all the safe ones."
            ),
        ),
        declare.choice(
            "ANISOTROPY",
            tr("Anisotropy"),
            tr("Whether the range depends on direction. Automatic takes it only on evidence."),
            [tr("Automatic"), tr("None"), tr("Geometric")],
        ),
        declare.text(
            "FIXED",
            tr("Parameters held fixed"),
            tr(
                "Such as: nugget=0, range=900. Also sill, exponent, smoothness, azimuth and "
                "ratio; sill2 and range2 belong to a second structure."
            ),
        ),
        declare.choice(
            "WEIGHTS",
            tr("Least-squares weights"),
            tr("How much each lag class counts in a least-squares fit."),
            [
                tr("Cressie's: pairs over the squared model"),
                tr("Pair counts"),
                tr("gstat's: pairs over the squared lag"),
            ],
        ),
        estimator_parameter(),
        *lag_parameters(),
    ]


def read_fit_options(form: Form, survey: Any = None) -> FitOptions:
    """All that is asked of the model, of a `survey` if one is given.

    Parameters that the algorithm does not declare count as automatic.
    """
    file, formula = form.text("MODEL"), form.text("FORMULA").strip()
    # Only a model that has a local variance keeps it where the dialog cannot turn it off.
    local = (None if file or formula or form.declares("LOCAL_VARIANCE") else False, False, True)
    options = FitOptions(
        transform=form.choice("TRANSFORM", TRANSFORM_CHOICES),
        offset=form.number("OFFSET"),
        whole=form.optional_number("WHOLE") or None,
        trend=form.choice("TREND", TREND_CHOICES),
        anisotropic=form.choice("ANISOTROPY", ANISOTROPY_CHOICES),
        shapes=form.text("SHAPES"),
        fixed=form.text("FIXED"),
        method=form.choice("FIT_METHOD", METHOD_CHOICES),
        weighting=form.choice("WEIGHTS", WEIGHTING_CHOICES),
        estimator=form.choice("ESTIMATOR", ESTIMATOR_CHOICES),
        lag=form.optional_number("LAG") or None,
        max_lag=form.optional_number("MAX_LAG") or None,
        lag_edges=parse_list(form.text("LAG_EDGES")),
        local_variance=form.choice("LOCAL_VARIANCE", local),
        minimum=form.optional_number("MINIMUM"),
        maximum=form.optional_number("MAXIMUM"),
        level_passes=form.flag("LEVEL_PASSES"),
        covariates=tuple(raster.name for raster in form.inputs.rasters.get("COVARIATES", ())),
        model=file or None,
        formula=formula,
        mean=form.optional_number("MEAN"),
    )
    if survey is None:
        return options
    # Rows may lie outside where the mean at their site does not.
    require_inside(survey.rows, options.minimum, options.maximum)
    linear = survey.covariates and survey.samples.covariates is not None
    return replace(
        options,
        covariates=survey.covariates.names if linear else (),
        field=survey.field,
        unit=survey.frame.unit,
        metres_per_unit=survey.frame.metres_per_unit,
    )

"""Values that are only limits, and the bounds of a field."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.data.bounds import Bounded, bounded, require_inside
from ...core.data.censoring import are_amounts
from ...core.data.samples import Samples, merge_coincident
from ...core.data.transforms import NO_TRANSFORM, Logarithm, SquareRoot, Transform
from ...core.fitting.censored import completed_scores
from ...core.kriging.prediction import Prediction
from ...core.parsing.numbers import BELOW_LIMIT_SHARES
from ...core.parsing.values import ValueReading
from ...core.runtime import InputError, Note, figure, tr, warning
from ..framework.form import Form
from ..framework.job import Intake
from ..reading.survey import Survey
from . import declare
from .common import read_confidence
from .covariates import model_file_has
from .declare import Parameter

_CENSORED, _AUTOMATIC = 3, 4


def limit_parameters() -> list[Parameter]:
    """BELOW_LIMIT and LIMIT_FIELD."""
    return [
        declare.choice(
            "BELOW_LIMIT",
            tr("Values below a detection limit"),
            tr(
                "What to do with entries such as <0.5, which the log always counts. Censored takes "
                "them, and such as >100, as inequalities. Automatic does so if the algorithm can "
                "and the model is fitted, or was fitted that way; else it takes half the limit."
            ),
            [
                tr("Half the limit"),
                tr("The limit"),
                tr("Drop them"),
                tr("Censored"),
                tr("Automatic"),
            ],
            _AUTOMATIC,
        ),
        declare.field(
            "LIMIT_FIELD",
            tr("Detection limit or flag"),
            tr(
                "A field beside the values that marks the non-detects, with such as <, U or ND, or "
                "that gives each sample's detection limit."
            ),
            optional=True,
        ),
    ]


def bound_parameters() -> list[Parameter]:
    """MINIMUM and MAXIMUM, advanced."""
    text = tr(
        "A value that the field cannot pass, such as 0 for a depth or 100 for a percentage. "
        "Estimates, limits and realizations stay inside; samples may lie on it."
    )
    return declare.advanced(
        declare.number("MINIMUM", tr("Minimum"), text),
        declare.number("MAXIMUM", tr("Maximum"), text),
    )


def read_bounded(intake: Intake, transform: Transform, rows: Samples | None) -> Transform:
    """A model's transform, within MINIMUM and MAXIMUM and any bounds of its own. It logs them."""
    low, high = intake.optional_number("MINIMUM"), intake.optional_number("MAXIMUM")
    if rows is not None:
        require_inside(rows, low, high)
        # A root below zero would come back as a large amount.
        if (
            low is None
            and isinstance(transform, SquareRoot)
            and are_amounts(rows.values, rows.censoring)
        ):
            low = 0.0
    transform = bounded(transform, low, high)
    if isinstance(transform, Bounded):
        if rows is not None:
            require_inside(rows, transform.minimum, transform.maximum)
        intake.inform(bounds_text(transform))
    return transform


def bounds_text(transform: Bounded) -> str:
    span = " ≤ ".join(
        [
            *[figure(transform.minimum, 8)] * math.isfinite(transform.minimum),
            "z",
            *[figure(transform.maximum, 8)] * math.isfinite(transform.maximum),
        ]
    )
    text = tr(
        "Bounds: {span}. Estimates and limits are the mean and quantiles of a distribution that "
        "ends there, and a sample on a bound counts as an inequality."
    )
    return text.format(span=span)


def may_be_bounded(form: Form, samples: Samples) -> bool:
    """Whether a MINIMUM of 0 could be given."""
    return form.declares("MINIMUM") and bool(samples.values.min() >= 0)


def negative_findings(form: Form, samples: Samples, found: Sequence[Prediction]) -> list[Note]:
    """The remedy, if a field with no negative sample gets negative estimates or limits."""
    if not may_be_bounded(form, samples):
        return []
    slack, confidence = 1e-6 * samples.values.max(), read_confidence(form)
    if not any((each.limits(confidence)[0] < -slack).any() for each in found):
        return []
    remedy = tr("If the field cannot be negative, set 'Minimum' to 0.")
    if any((each.estimate < -slack).any() for each in found):
        return [warning(f"{tr('Some estimates are negative, though no sample is.')} {remedy}")]
    return [Note(f"{tr('Some lower limits are negative, though no sample is.')} {remedy}")]


def read_value_reading(form: Form, able: bool) -> ValueReading:
    """For an algorithm that is `able` to use inequalities or not."""
    nodata = form.optional_number("NODATA")
    choice = form.choice("BELOW_LIMIT", range(_AUTOMATIC + 1))
    if choice < _CENSORED:
        return ValueReading(nodata, BELOW_LIMIT_SHARES[choice])
    if choice == _CENSORED and not able:
        raise InputError(
            tr("This algorithm cannot take values below a detection limit as censored."),
            tr("Set '{name}' to half the limit, or use 'Krige'.").format(
                name=form.label("BELOW_LIMIT")
            ),
        )
    if choice == _AUTOMATIC and _given_model_takes_halves(form):
        return ValueReading(nodata)
    if not able:
        return ValueReading(nodata, presume_limits=True)
    expected = choice == _CENSORED
    return ValueReading(nodata, 1.0, presume_limits=True, expect_limits=expected, censor=True)


def _given_model_takes_halves(form: Form) -> bool:
    if form.text("MODEL"):
        return not model_file_has(form, "censored")
    return bool(form.text("FORMULA").strip())


def completed(intake: Intake, survey: Survey) -> Survey:
    """For a method that needs a number at each site."""
    samples, rows = survey.samples, survey.rows
    if samples.censoring is None:
        return survey
    scale = Logarithm() if samples.values.min() > 0 else NO_TRANSFORM
    drawn = scale.inverse(completed_scores(samples, scale, intake.progress.part(0)).values)
    limited = samples.censoring[survey.sites] != 0
    values = np.where(limited, drawn[survey.sites], rows.substituted)
    text = tr(
        "This method needs a number at each site, so each of the {count} limits is replaced by a "
        "value drawn beyond it (seed 0), in keeping with its neighbours."
    )
    intake.inform(text.format(count=np.count_nonzero(samples.censoring)))
    rows = rows.with_values(values)
    return replace(survey, rows=rows, samples=merge_coincident(rows)[0])

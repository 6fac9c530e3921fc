"""Whether a map's real errors, as validation shows them, are those that it states."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..data.transforms import NO_TRANSFORM
from ..runtime import Note, figure, tr, warning
from .cross_validation import Validation, finite_mean

# Judgement: fewer independent errors than this say little of their mean or their variance.
FEWEST_TO_CHECK = 10
# Judgement: a bias is named if it is clear, in standard errors of the mean error, and matters, in
# standard deviations of the values.
_CLEAR_BIAS, _LEAST_BIAS = 2.5, 0.1
# Judgement: the RMSE of skewed values rests on their few largest errors, and strays this far by
# chance.
_FIELD_ERROR_FACTOR = 2.0
# Judgement: an RMSE that is greater by less than this factor is much the same.
_LEAST_OPTIMISM = 1.1


class Fault(NamedTuple):
    text: str
    grave: bool = False


def error_faults(validation: Validation) -> list[Fault]:
    """Bias, and variances that are wrong on the model's scale or in the units of the field."""
    if not validation.count:
        return []
    plain = validation.prediction.transform == NO_TRANSFORM
    in_field_units = _proportional_effect if plain else _field_variance
    return _bias(validation) + (_deviation_ratio(validation) or in_field_units(validation))


def optimism_notes(plain: Validation, matched: Validation) -> list[Note]:
    """A warning if kriging errs clearly more at the map's distances than `plain` shows."""
    if not matched.rmse > _LEAST_OPTIMISM * plain.rmse:
        return []
    text = tr(
        "The scheme '{scheme}' is optimistic, because the samples lie nearer to each other "
        "than the map's places lie to them. It gives plain kriging an RMSE of {plain}; at the "
        "map's distances that is {matched}."
    )
    figures = {"plain": figure(plain.rmse, 3), "matched": figure(matched.rmse, 3)}
    return [warning(text.format(scheme=plain.scheme, **figures))]


def _bias(validation: Validation) -> list[Fault]:
    known = np.isfinite(validation.errors)
    observed, bias = validation.observed[known], abs(validation.me)
    chance = _CLEAR_BIAS * validation.errors[known].std() / math.sqrt(validation.independent_count)
    if validation.independent_count < FEWEST_TO_CHECK or bias <= max(
        chance, _LEAST_BIAS * observed.std()
    ):
        return []
    text = tr(
        "The estimates are biased: in validation they average {estimated} where the samples "
        "average {observed}."
    ).format(estimated=figure(observed.mean() - validation.me), observed=figure(observed.mean()))
    return [Fault(text + _remedy(validation), bias > np.abs(observed).mean() / 3)]


def _allowed_ratio(validation: Validation) -> float:
    # The MSDR of n normal errors has a standard deviation of √(2/n).
    return max(1.3, 1 + 3 * math.sqrt(2 / validation.independent_count))


def _deviation_ratio(validation: Validation) -> list[Fault]:
    msdr, allowed = validation.msdr, _allowed_ratio(validation)
    if msdr > allowed:
        text = tr(
            "The limits are too narrow: they understate the real errors (MSDR {msdr}, not 1)."
        )
    elif msdr < 1 / allowed:
        text = tr("The limits are too wide: they overstate the real errors (MSDR {msdr}, not 1).")
    else:
        return []
    return [Fault(text.format(msdr=figure(msdr, 3)), not 1 / 3 < msdr < 3)]


def _field_variance(validation: Validation) -> list[Fault]:
    """A model can be right on its own scale, and yet wrong once transformed back."""
    variances = validation.error_variances
    stated, real = validation.stated_rmse, validation.rmse
    factor = max(_FIELD_ERROR_FACTOR, _allowed_ratio(validation))
    # One large value among large ones raises the RMSE, but not these ratios.
    ratio = finite_mean(validation.errors**2 / np.where(variances > 0, variances, np.nan))
    if not (stated > factor * real or (real > factor * stated and ratio > factor)):
        return []
    text = tr(
        "In the units of the field the variances are wrong: they state a typical error of "
        "{stated}, but the real one is {real}."
    ).format(stated=figure(stated, 3), real=figure(real, 3))
    return [Fault(text + _remedy(validation), max(stated, real) > 2 * factor * min(stated, real))]


def _proportional_effect(validation: Validation) -> list[Fault]:
    """Variances that are right on average, though the errors grow with the values."""
    known = np.isfinite(validation.standardised)
    sizes = np.abs(validation.standardised[known])
    sizes = sizes[np.argsort(validation.prediction.estimate[known])]
    if min(validation.independent_count, len(sizes)) < 3 * FEWEST_TO_CHECK:
        return []
    low, _, high = (each.mean() * math.sqrt(math.pi / 2) for each in np.array_split(sizes, 3))
    # The logarithm of their ratio has a standard deviation of 1.85/√n by chance.
    chance = math.exp(3 * 1.85 / math.sqrt(validation.independent_count))
    if high <= low * max(_FIELD_ERROR_FACTOR, chance):
        return []
    text = tr(
        "The variances are right only on average: the real errors are {high} times the stated ones "
        "at the highest third of the estimates, and {low} times at the lowest. A transform may "
        "mend that."
    )
    return [Fault(text.format(high=figure(high, 2), low=figure(low, 2)))]


def _remedy(validation: Validation) -> str:
    if validation.prediction.transform == NO_TRANSFORM:
        return ""
    return " " + tr("Try another transform or offset, or leave both to the automatic choice.")

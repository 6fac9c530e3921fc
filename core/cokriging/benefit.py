"""Whether the co-variables were worth having."""

from __future__ import annotations

import math

import numpy as np

from ..notes import Note
from ..text import figure, tr
from ..validation.cross_validation import Validation

_LEAST_GAIN = 0.02


def judge_benefit(cokriged: Validation, kriged: Validation) -> Note:
    """Compare the squared errors at the same places, allowing for their sampling error."""
    both = np.isfinite(cokriged.errors + kriged.errors)
    with_help, alone = cokriged.errors[both] ** 2, kriged.errors[both] ** 2
    if both.sum() < 3 or not alone.any():
        return Note(
            tr("Too few samples could be predicted to compare cokriging with kriging."), True
        )
    gain = 1 - with_help.mean() / alone.mean()
    clear = (alone - with_help).mean() > 1.645 * (alone - with_help).std() / math.sqrt(both.sum())
    if gain < _LEAST_GAIN:
        text = tr(
            "Cokriging did not beat kriging: its mean squared error is {with_help} against "
            "{alone}. Co-variables help when they are closely related to the field and measured "
            "more densely."
        )
    elif clear:
        text = tr(
            "Cokriging beat kriging: its mean squared error is {with_help} against {alone}, {gain} "
            "% less."
        )
    else:
        text = tr(
            "Cokriging beat kriging, but by no more than chance could: its mean squared error is "
            "{with_help} against {alone}, {gain} % less."
        )
    facts = {"with_help": figure(with_help.mean()), "alone": figure(alone.mean())}
    return Note(text.format(gain=round(100 * gain), **facts), bool(gain < _LEAST_GAIN))

"""Measurement errors that grow with the reading."""

from __future__ import annotations

import numpy as np

from .transforms import NormalScore

# Judgement: error variances count as following the values from so many standard errors of their
# rank correlation, since evening them out by chance would discard true weights.
_CLEAR = 3.0


def follow_values(errors: np.ndarray, values: np.ndarray) -> bool:
    """Whether the error variances rise or fall with the values, beyond chance and rounding."""
    stated = errors > 0
    if stated.sum() < 10 or not np.ptp(values[stated]) or np.ptp(np.log(errors[stated])) < 0.05:
        return False
    correlation = np.corrcoef(_ranked(errors[stated]), _ranked(values[stated]))[0, 1]
    return bool(abs(correlation) * np.sqrt(stated.sum()) > _CLEAR)


def evened(errors: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The variances without the part that follows the values, and with the same mean.

    Otherwise a reading that errs on the low side would count for more than one on the high side.
    Differences between instruments remain, and exact samples stay exact.
    """
    if not follow_values(errors, values):
        return errors
    stated = errors > 0
    logarithms = np.log(errors[stated])
    powers = np.vander(_ranked(values[stated]), 4)
    left = np.exp(logarithms - powers @ np.linalg.lstsq(powers, logarithms, rcond=None)[0])
    result = errors.copy()
    result[stated] = left * errors[stated].mean() / left.mean()
    return result


def _ranked(values: np.ndarray) -> np.ndarray:
    return NormalScore.of(values).forward(values)

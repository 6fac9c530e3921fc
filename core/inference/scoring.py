"""Fisher's scoring within bounds, with the information that the slopes give for nothing.

A Gaussian likelihood is a product of terms, each a sample given those before it. Its information is
a sum of squared slopes of their means and log variances (Harvey 1989), so the evaluations that find
the gradient find the curvature too.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

_STEP = 1e-5
_MOST_ROUNDS = 40
# Parameters are logarithms or the like, so these limits on a step suit them all.
_FIRST_RADIUS, _LONGEST_RADIUS = 1.0, 2.0
# Holds still what the likelihood does not see, such as the range of a structure without a sill.
_RIDGE = 1e-3


@dataclass(frozen=True, eq=False)
class Terms:
    """`cost` is minus the log-likelihood, and includes half the squares of the `penalties`.

    `errors` are standardised, with a row for each term.
    """

    cost: float
    errors: np.ndarray
    log_variances: np.ndarray
    penalties: np.ndarray


Found = TypeVar("Found", bound=Terms)


def climb(
    evaluate: Callable[[Sequence[np.ndarray]], Sequence[Found | None]],
    start: np.ndarray,
    here: Found,
    bounds: Sequence[tuple[float, float]],
    tolerance: float,
) -> tuple[np.ndarray, Found]:
    """From `start`, evaluated as `here`, until a step would gain less than `tolerance`.

    `evaluate` takes several vectors at once, and answers None for an impossible one.
    """
    (low, high), vector, radius = np.transpose(bounds), start, _FIRST_RADIUS

    def slopes() -> tuple[np.ndarray, np.ndarray]:
        steps = np.where(vector + _STEP > high, -_STEP, _STEP)
        # From the last parameter, a variance, whose step can reuse the curves just evaluated.
        return _slopes(here, evaluate(list(vector + np.diag(steps))[::-1])[::-1], steps)

    slope, curvature = slopes()
    for _ in range(_MOST_ROUNDS):
        room = np.maximum(low - vector, -radius), np.minimum(high - vector, radius)
        step = _best_step(slope, curvature, *room)
        promised, length = -(slope + curvature @ step / 2) @ step, np.abs(step).max()
        if not promised > tolerance:
            break
        trial = np.clip(vector + step, low, high)
        (there,) = evaluate([trial])
        gain = here.cost - there.cost if there else -math.inf
        # After a small full step that kept its promise, the next would gain far less.
        last = length < 0.9 * radius and abs(gain / promised - 1) < 0.25 and gain < 8 * tolerance
        if gain < promised / 4:
            radius = length / 3
        elif gain > promised * 3 / 4:
            radius = min(max(radius, 2 * length), _LONGEST_RADIUS)
        if there and gain > 0:
            vector, here, before = trial, there, slope
            if last:
                break
            slope, curvature = slopes()
            curvature = _corrected(curvature, step, slope - before)
    return vector, here


def _slopes(
    here: Terms, near: Sequence[Terms | None], steps: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The cost's gradient and the information. A parameter that cannot move has neither."""
    slope, rows = np.empty(len(steps)), []
    for number, (each, step) in enumerate(zip(near, steps)):
        other = each or here
        slope[number] = (other.cost - here.cost) / step
        variances = other.log_variances - here.log_variances
        means = other.errors - here.errors + here.errors * variances / 2
        penalties = other.penalties - here.penalties
        rows.append(np.concatenate([means, variances / math.sqrt(2), penalties]) / step)
    table = np.array(rows)
    return slope, table @ table.T + _RIDGE * np.eye(len(steps))


def _corrected(curvature: np.ndarray, step: np.ndarray, change: np.ndarray) -> np.ndarray:
    """With the curvature that the last step met, by a damped BFGS update.

    The information is only what a true model expects.
    """
    expected = curvature @ step
    along, met = step @ expected, step @ change
    if met < 0.2 * along:
        change = expected + 0.8 * along / (along - met) * (change - expected)
    return (
        curvature
        + np.outer(change, change) / (step @ change)
        - np.outer(expected, expected) / along
    )


def _best_step(
    slope: np.ndarray, curvature: np.ndarray, low: np.ndarray, high: np.ndarray
) -> np.ndarray:
    """The least of a quadratic within a box, by an active set."""
    step, held = np.zeros(len(slope)), np.zeros(len(slope), dtype=bool)
    for _ in range(4 * len(slope)):
        free, move = np.flatnonzero(~held), np.zeros(len(slope))
        move[free] = np.linalg.solve(curvature[free][:, free], -(slope + curvature @ step)[free])
        with np.errstate(divide="ignore", invalid="ignore"):
            room = np.where(move, (np.where(move > 0, high, low) - step) / move, np.inf)
        if room.min() < 1:
            step += room.min() * move
            held[room.argmin()] = True
            continue
        step += move
        inwards = (slope + curvature @ step) * held * np.where(step > (low + high) / 2, 1, -1)
        if inwards.max() <= 0:
            break
        held[inwards.argmax()] = False
    return step

"""Chooses among candidate places: greedily at first, then by moving each while that helps."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from ...runtime import Progress, map_in_threads, slices
from ...space.supports import POINT
from .error_covariance import ErrorCovariance, Sides

_ALL = slice(None)
_SHORTLIST = 96
# The greatest variance is approached through a soft maximum, as wide as these shares of it.
_SOFTNESS = (0.15, 0.08, 0.08, 0.04, 0.04, 0.02, 0.02, 0.01, 0.01, 0.004)
_PASSES_FOR_THE_MEAN = 4
# Moves are counted, not timed, so that every computer gives the same design.
_MOST_MOVES = 3000


class Selection:
    """The variances at the targets as candidates are added and taken out again.

    `variance` is that at the targets now, and `weights` the share of the area behind each.
    """

    def __init__(
        self,
        errors: ErrorCovariance,
        candidates: np.ndarray,
        targets: Sides,
        variance: np.ndarray,
        weights: np.ndarray,
        most: int,
        progress: Progress,
    ) -> None:
        self._errors, self._candidates, self._targets = errors, candidates, targets
        self.variance, self._weights, self._progress = variance.copy(), weights, progress
        self._tree, self._target_tree = cKDTree(candidates), cKDTree(targets.points)
        self._first = np.empty((len(candidates), len(variance)), dtype=np.float32)
        self._coefficients = np.empty((len(candidates), len(targets.columns)))
        self._own, self._gains = np.empty((2, len(candidates)))
        # Single precision holds the covariances, so they are kept in units near 1.
        self._unit = float(variance.max()) or 1.0
        runs, part = slices(len(candidates), 400), progress.part(0.4)
        for _ in map_in_threads(self._prepare, runs, part):
            part.advance(1 / len(runs))
        # Keeps smooth models without a nugget from dividing by rounding errors.
        self._least = 1e-6 * float(self._own.max()) or 1e-300
        self._own += self._least
        # Each new sample has a slot. An empty one holds -1, and zeros in the matrices.
        self._slots = np.full(most, -1)
        self._sides = np.zeros((most, len(targets.columns)))
        self._precision = np.zeros((most, most))
        self._influence = np.zeros((most, len(variance)))
        self._used = self._moves = 0

    @property
    def chosen(self) -> np.ndarray:
        return self._slots[self._slots >= 0]

    def value(self, greatest: bool) -> float:
        return float(self.variance.max() if greatest else self.variance @ self._weights)

    def choose(self, greatest: bool, tolerance: float = -math.inf) -> np.ndarray:
        """Fill every slot, or as few as meet the tolerance. Returns the candidates' positions."""
        aiming = math.isfinite(tolerance)
        part = self._progress.part(0.2)
        while len(self.chosen) < len(self._slots) and self.value(greatest) > tolerance:
            self._add(self._best_next(0.1 if greatest and aiming else 0.0))
            part.advance(1 / len(self._slots))
        if greatest and not aiming:
            self._improve(False)
        best = self._improve(greatest)
        while self.value(greatest) <= tolerance and len(self.chosen) > 1:
            best = self.chosen
            for _ in range(max(len(best) // 25, 1)):
                self._remove(self._least_missed(greatest))
            self._improve(greatest, tolerance)
        return self.chosen if self.value(greatest) <= tolerance else best

    def _prepare(self, run: slice) -> None:
        kriged = self._errors.krige(self._candidates[run])
        rows = self._errors.between(kriged.points, kriged.coefficients, self._targets)
        self._first[run], self._own[run] = rows / self._unit, kriged.variance
        self._coefficients[run] = kriged.coefficients
        self._gains[run] = rows**2 @ self._weights / (kriged.variance + 1e-9 * self._unit)

    def _now(
        self, some: np.ndarray, seen: np.ndarray | slice = _ALL
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Some candidates' covariances with the targets, variances, and weights on the chosen."""
        self._progress.check()
        used = slice(self._used)
        chosen = Sides(self._candidates[self._slots[used]], POINT, self._sides[used].T)
        links = self._errors.between(self._candidates[some], self._coefficients[some], chosen).T
        weights = self._precision[used, used] @ links
        rows = np.multiply(self._first[some][:, seen], self._unit, dtype=float)
        rows -= links.T @ self._influence[used, seen]
        return rows, self._own[some] - (links * weights).sum(axis=0), weights

    def _add(self, candidate: int) -> None:
        (row,), (own,), weights = self._now(np.array([candidate]))
        slot = int(np.argmax(self._slots < 0))
        self._used = max(self._used, slot + 1)
        contrast = np.append(-weights, 0)[: self._used]
        contrast[slot] = 1
        self._update(contrast, row, max(own, self._least))
        self._slots[slot] = candidate
        self._sides[slot] = self._errors.sides(self._candidates[[candidate]]).columns[:, 0]

    def _remove(self, slot: int) -> None:
        column = self._precision[: self._used, slot].copy()
        self._update(column, self._influence[slot].copy(), -column[slot])
        self._precision[slot] = self._precision[:, slot] = self._influence[slot] = 0
        self._slots[slot] = -1

    def _update(self, contrast: np.ndarray, row: np.ndarray, pivot: float) -> None:
        used = slice(self._used)
        self._precision[used, used] += np.outer(contrast, contrast / pivot)
        self._influence[used] += np.outer(contrast, row / pivot)
        self.variance -= row * row / pivot

    def _benefits(
        self,
        some: np.ndarray,
        width: float | None,
        without: int | None = None,
        seen: np.ndarray | slice = _ALL,
    ) -> np.ndarray:
        """How well each would serve the mean variance, or its soft maximum, at the targets seen.

        `without` is a slot whose sample it would replace.
        """
        rows, own, weights = self._now(some, seen)
        variance, taken = self.variance[seen], self._slots
        if without is not None:
            influence, pivot = self._influence[without, seen], self._precision[without, without]
            rows += weights[without, :, None] * (influence / pivot)
            own, variance = own + weights[without] ** 2 / pivot, variance + influence**2 / pivot
            taken = np.delete(taken, without)
        own = np.maximum(own, self._least)
        np.square(rows, out=rows)
        if width is None:
            benefits = rows @ self._weights[seen] / own
        else:
            rows *= (-1 / width / own)[:, None]
            rows += (variance - variance.max()) / width
            benefits = -np.exp(rows.clip(-80).astype(np.float32)).sum(axis=1, dtype=float)
        return np.where(np.isin(some, taken), -np.inf, benefits)

    def _best_for_mean(self) -> int:
        """Gains seldom grow as samples are added, so only the leaders need refreshing."""
        fresh = np.zeros(len(self._gains), dtype=bool)
        # A candidate that was chosen may have been given up since.
        self._gains[np.isneginf(self._gains)] = np.inf
        while not fresh[self._gains.argmax()]:
            leaders = _greatest(np.where(fresh, -np.inf, self._gains), _SHORTLIST)
            self._gains[leaders], fresh[leaders] = self._benefits(leaders, None), True
        return int(self._gains.argmax())

    def _best_next(self, softness: float) -> int:
        """For the greatest variance or, without any softness, for the mean."""
        worst = self._targets.points[self.variance.argmax()]
        if not softness or not len(some := np.setdiff1d(self._near(worst), self.chosen)):
            return self._best_for_mean()
        return int(some[self._benefits(some, self._width(softness)).argmax()])

    def _width(self, softness: float) -> float:
        return softness * max(float(np.ptp(self.variance)), 1e-9 * self._unit)

    def _near(self, place: np.ndarray) -> np.ndarray:
        """The nearest candidates, and ever fewer of those farther off."""
        start = self._moves % 7
        ranks = np.r_[1:21, 21 + start : 100 : 5, 100 + 3 * start : 400 : 23]
        return self._tree.query(place, ranks[ranks <= len(self._candidates)].tolist())[1]

    def _least_missed(self, greatest: bool) -> int:
        slots = np.flatnonzero(self._slots >= 0)
        rises = self._influence[slots] ** 2 / self._precision[slots, slots][:, None]
        losses = (rises + self.variance).max(axis=1) if greatest else rises @ self._weights
        return int(slots[losses.argmin()])

    def _improve(self, greatest: bool, enough: float = -math.inf) -> np.ndarray:
        """Offer each sample the places around it and the best elsewhere. Returns the best seen."""
        best, least = self.chosen, self.value(greatest)
        schedule = _SOFTNESS if greatest else (0.0,) * _PASSES_FOR_THE_MEAN
        part = self._progress.rest().part(0.4)
        for softness in part.each(schedule[3 * (greatest and enough > -math.inf) :]):
            if least <= enough or self._moves > _MOST_MOVES:
                break
            width, before = self._width(softness) if greatest else None, self.chosen
            elsewhere = -1
            for slot in np.flatnonzero(self._slots >= 0):
                if elsewhere < 0 or elsewhere in self._slots:
                    elsewhere = self._best_next(softness)
                self._move(slot, width, elsewhere)
            if self.value(greatest) < least:
                best, least = self.chosen, self.value(greatest)
            if not greatest and np.array_equal(before, self.chosen):
                break
        self._adopt(best)
        return best

    def _move(self, slot: int, width: float | None, elsewhere: int) -> None:
        """Screen the places nearby on the targets nearby; judge the best of them on all."""
        self._moves += 1
        current = int(self._slots[slot])
        place, targets = self._candidates[current], len(self.variance)
        some = self._near(place)
        count = min(max(150, 4 * targets // len(self.chosen)), targets)
        seen = np.sort(np.atleast_1d(self._target_tree.query(place, count)[1]))
        leaders = some[_greatest(self._benefits(some, width, slot, seen), 3)]
        some = np.r_[current, leaders, elsewhere]
        best = int(some[self._benefits(some, width, slot).argmax()])
        if best != current:
            self._remove(slot)
            self._add(best)

    def _adopt(self, chosen: np.ndarray) -> None:
        for slot in np.flatnonzero((self._slots >= 0) & ~np.isin(self._slots, chosen)):
            self._remove(slot)
        for candidate in np.setdiff1d(chosen, self.chosen):
            self._add(candidate)


def _greatest(values: np.ndarray, count: int) -> np.ndarray:
    return np.argpartition(-values, min(count, len(values) - 1))[:count]

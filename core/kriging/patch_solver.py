"""Kriges targets from the patches that reach them, many patches at a time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..model.covariance import Covariance
from ..runtime import Progress, slices
from ..space.neighbourhoods import Blend
from ..space.places import Places
from ..space.ragged import ranges
from ..space.supports import Support
from .patched import Patched, Sides, inverse_factors, pieces_of
from .solution import Request

_LARGEST = 700
_ELEMENTS_AT_ONCE, _TARGETS_AT_ONCE, _STRIP = 400_000, 32_768, 8
_MOST_REMEMBERED = 2_500_000
# Covariances in single precision leave four digits of a variance that is at least this share of the
# sill. They serve the targets of which that holds, in patches where it holds of each sample.
_LEAST_SINGLE_SHARE = 2e-3


@dataclass(frozen=True, eq=False)
class _Batch:
    """Patches run along the last axis."""

    samples: Places
    systems: Patched
    sound: np.ndarray
    lift: np.ndarray | None
    level: np.ndarray
    ceiling: np.ndarray


class PatchSolver:
    """For a `KrigingSystem`, whose `columns` are `terms` of the drift and then the values.

    Each patch's samples are also kriged from its others, which costs little once it is inverted.
    The results are kept, so that validating a map need not invert its patches again.
    """

    def __init__(
        self,
        covariance: Covariance,
        places: Places,
        noise: np.ndarray,
        columns: np.ndarray,
        terms: int,
        drift_ceiling: Callable[[int], float],
    ) -> None:
        self._covariance, self._places, self._noise = covariance, places, noise
        self._columns, self._terms, self._drift_ceiling = columns, terms, drift_ceiling
        self._left_out: dict[bytes, np.ndarray] = {}

    def solve(self, blend: Blend, request: Request, progress: Progress) -> np.ndarray:
        """The request's solution has a row for each of the blend's estimates.

        Returns the rows that are left for plain systems: those of short, huge or singular sets.
        """
        size, solution = blend.members.shape[1], request.solution
        usable = ((blend.sizes == size) & (size <= _LARGEST))[blend.sets]
        left = usable.copy()
        if blend.dropped is not None and solution.weights is None and request.support.is_point:
            left[self._leave_out(blend, np.flatnonzero(usable), request, progress)] = False
            progress.advance((usable.sum() - left.sum()) / max(len(left), 1))
        if blend.dropped is None and request.support.is_point:
            on = self._covariance.may_coincide(request.targets)
            request = replace(request, on_samples=on if on.any() else None)
        rows = np.flatnonzero(left)
        counts = np.bincount(blend.sets[rows], minlength=len(blend.members))
        starts, wanted = np.cumsum(counts) - counts, np.flatnonzero(counts)
        wanted, unsolved = wanted[np.argsort(counts[wanted], kind="stable")], ~usable
        for run in slices(len(wanted), _ELEMENTS_AT_ONCE // size**2):
            sets = wanted[run]
            batch = self._batch(blend.members[sets])
            self._remember(batch, blend.members[sets])
            unsolved[rows[ranges(counts[sets] * ~batch.sound, starts[sets])]] = True
            own = counts[sets] * batch.sound
            self._solve_batch(batch, own, rows[ranges(own, starts[sets])], blend, request, progress)
        return np.flatnonzero(unsolved)

    def _batch(self, sets: np.ndarray) -> _Batch:
        covariance, size = self._covariance, sets.shape[1]
        members = sets.T.astype(np.intp, order="C")
        samples, matrices = self._places.gather(members), np.zeros((len(sets), size, size))
        for run in slices(size, _STRIP):
            among = covariance.among(samples[run, None], samples[None, : run.stop])
            matrices[:, run, : run.stop] = among.transpose(2, 0, 1)
        diagonal = covariance.own(samples) + self._noise[members]
        matrices[:, range(size), range(size)] = diagonal.T
        columns, (lift, level) = self._columns.T[members.T], covariance.lift(samples)
        if lift is not None:
            matrices += (lift[:, None] + lift + level).T
            columns, diagonal = np.dstack([columns, lift.T]), diagonal + 2 * lift + level
        inverses, sound = inverse_factors(matrices)
        systems = Patched(inverses, columns, self._terms)
        ceiling = self._drift_ceiling(size) * diagonal.mean(axis=0)
        return _Batch(self._places[members], systems, sound, lift, level, ceiling)

    def _remember(self, batch: _Batch, sets: np.ndarray) -> np.ndarray:
        """By patch, quantity and sample: the variance, the multiplier and the estimates."""
        variance, multiplier, errors = batch.systems.left_out()
        if batch.lift is not None:
            multiplier, errors = multiplier + errors[-1], errors[:-1]
        # Above the ceiling a drift term may be left out, which only the long way tells.
        variance[~(variance <= batch.ceiling[:, None]) | ~batch.sound[:, None]] = np.nan
        variance = np.maximum(variance - self._noise[sets], 0)
        found = np.stack([variance, multiplier, *self._columns[self._terms :, sets] - errors], 1)
        if len(self._left_out) * found[0].size < _MOST_REMEMBERED:
            self._left_out.update(zip(map(np.ndarray.tobytes, sets), found))
        return found

    def _leave_out(
        self, blend: Blend, rows: np.ndarray, request: Request, progress: Progress
    ) -> np.ndarray:
        """Solves, and returns, those of the rows whose target is the one sample that they drop."""
        dropped = np.asarray(blend.dropped)[rows]
        rows, places = rows[one := dropped.sum(axis=1) == 1], dropped[one].argmax(axis=1)
        samples, served = blend.members[blend.sets[rows], places], blend.targets[rows]
        same = _are_same(self._places[samples], request.targets[served])
        same &= (self._columns[: self._terms, samples] == request.drift[:, served]).all(axis=0)
        rows, places = rows[same], places[same]
        sets, own = np.unique(blend.sets[rows], return_inverse=True)
        members, solution = blend.members[sets], request.solution
        found = np.empty((len(sets), 2 + solution.estimates.shape[1], members.shape[1]))
        lacking = []
        for number, each in enumerate(members):
            if (known := self._left_out.get(each.tobytes())) is None:
                lacking.append(number)
            else:
                found[number] = known
        for run in slices(len(lacking), _ELEMENTS_AT_ONCE // members.shape[1] ** 2):
            progress.check()
            some = members[lacking[run]]
            found[lacking[run]] = self._remember(self._batch(some), some)
        found = found[own, :, places]
        rows, found = rows[sound := np.isfinite(found[:, 0])], found[sound]
        solution.variance[rows], solution.multiplier[rows] = found[:, :2].T
        solution.estimates[rows] = found[:, 2:]
        return rows

    def _solve_batch(
        self,
        batch: _Batch,
        counts: np.ndarray,
        rows: np.ndarray,
        blend: Blend,
        request: Request,
        progress: Progress,
    ) -> None:
        """Each patch has so many of the `rows`."""
        size, ends = blend.members.shape[1], np.cumsum(counts)
        each = blend.dropped is not None or request.solution.weights is not None
        most = _ELEMENTS_AT_ONCE // (2 * size) if each else _TARGETS_AT_ONCE
        for run in slices(len(rows), -(-len(rows) // (len(rows) // most + 1))):
            some = np.diff(ends.clip(run.start, run.stop), prepend=run.start)
            solve = self._solve_each if each else self._solve_shared
            solve(batch, some, rows[run], blend, request)
            progress.advance((run.stop - run.start) / len(blend.sets))

    def _solve_shared(
        self, batch: _Batch, counts: np.ndarray, rows: np.ndarray, blend: Blend, request: Request
    ) -> None:
        """With covariances in single precision, and again in double where that is too coarse."""

        def solve(counts: np.ndarray, rows: np.ndarray, kind: type) -> None:
            if len(rows):
                owners, places = pieces_of(counts, 16)
                served = blend.targets.take(rows := rows.take(places))
                sides = self._sides(batch, owners, request.targets[served], request.support, kind)
                drift, ceiling = request.drift.take(served, axis=1), batch.ceiling[owners, None]
                answers = batch.systems.answer(owners, sides, drift, ceiling)
                request.store(answers, served, batch.level[owners, None], rows)

        if least := _LEAST_SINGLE_SHARE * self._covariance.sill_in_single(request.support):
            single = batch.systems.precisions.max(axis=1) * least <= 1
            solve(
                counts * single, rows if single.all() else rows[single.repeat(counts)], np.float32
            )
            again = ~(request.solution.variance.take(rows) >= least)
            if request.on_samples is not None:
                again |= request.on_samples.take(blend.targets.take(rows))
            again = np.flatnonzero(again)
            counts, rows = (
                np.diff(np.searchsorted(again, np.cumsum(counts)), prepend=0),
                rows[again],
            )
        solve(counts, rows, np.float64)

    def _solve_each(
        self, batch: _Batch, counts: np.ndarray, rows: np.ndarray, blend: Blend, request: Request
    ) -> None:
        owners, places = pieces_of(counts, 2)
        rows, weights = rows.take(places), request.solution.weights
        served = blend.targets.take(rows)
        sides = self._sides(batch, owners, request.targets[served], request.support, np.float64)
        dropped = np.zeros(0, dtype=bool) if blend.dropped is None else blend.dropped[rows]
        parts = sides(slice(None)), request.drift[:, served], batch.ceiling[owners], dropped
        answers, found = batch.systems.answer_each(owners, *parts, weights is not None)
        level = batch.level[owners].repeat(rows.shape[1])
        request.store(answers, served.reshape(1, -1), level, rows.reshape(1, -1))
        if weights is not None:
            weights[rows.ravel()] = found

    def _sides(
        self, batch: _Batch, owners: np.ndarray, targets: Places, support: Support, kind: type
    ) -> Sides:
        samples = batch.samples[:, owners, None]
        if kind is np.float32:
            # From a sample of the patch, since map coordinates need more digits.
            samples, targets = (
                Places(tuple(lag.astype(kind) for lag in each - samples[0]), each.attributes)
                for each in (samples, targets)
            )

        def sides(run: slice) -> np.ndarray:
            found = self._covariance.towards_rows(samples[:, run], targets[run], support)
            if batch.lift is not None:
                found += (batch.lift + batch.level)[:, owners[run], None]
            return found

        return sides


def _are_same(first: Places, second: Places) -> np.ndarray:
    """Marks the rows that have the same coordinates and attributes."""
    same = np.full(len(first), first.attributes.keys() == second.attributes.keys())
    known = [(values, second.attributes.get(name)) for name, values in first.attributes.items()]
    for mine, theirs in [*zip(first.axes, second.axes), *known] if same.any() else ():
        same &= (mine == theirs).reshape(len(same), -1).all(axis=1)
    return same

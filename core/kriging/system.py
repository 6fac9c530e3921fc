"""The one kriging system.

Simple, ordinary, universal, external-drift, block and co-kriging differ only in the covariances
and the drift columns handed to it. Each distinct neighbour set is factorised once.
"""

from __future__ import annotations

import threading
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..model.covariance import Covariance
from ..runtime import SILENT, LimitError, ModelError, Progress, map_in_threads, slices, tr
from ..runtime.elimination import back_substitute, eliminate, lower_pairs
from ..space.neighbourhoods import Blend, Neighbourhoods, grouping_order
from ..space.patches import compact_blocks
from ..space.places import Places
from ..space.search import Search
from ..space.supports import POINT, Support
from .batches import batches
from .factor import Factor
from .overlap import Overlap, eliminate_shared, overlaps
from .patch_solver import PatchSolver
from .solution import Request, Solution
from .whitened import Whitened, products

MOST_SAMPLES_IN_A_SYSTEM = 20_000
# Above this LAPACK beats elimination in batches.
_LARGEST_BATCHED = 80
_LARGEST_OVERLAPPING = 160
_CACHE_ELEMENTS = 100_000
_FEWEST_FOR_SKIPPING, _CLOSE_TARGETS = 400, 256


@dataclass(frozen=True, eq=False)
class _Factorised:
    samples: Places
    factor: Factor
    whitened: Whitened
    lift: np.ndarray | None
    level: np.ndarray
    singular: bool


class KrigingSystem:
    """Samples, their covariances and their drift. Safe to share between threads.

    Places are rows of coordinates in any number of dimensions, or `Places` with attributes.
    `values` may have several columns, which share the weights. `drift` has a column for each
    unbiasedness constraint: none for simple kriging, ones for ordinary. `noise` holds
    measurement-error variances.
    """

    def __init__(
        self,
        places: Places | np.ndarray,
        values: np.ndarray,
        covariance: Covariance,
        drift: np.ndarray,
        noise: np.ndarray | None = None,
    ) -> None:
        self.size = len(places)
        self.covariance = covariance
        self._places = self._placed(places, POINT)
        self._drift = drift
        self._terms = drift.shape[1]
        self._columns = np.column_stack([drift, values]).T.copy()
        self._value_count = len(self._columns) - self._terms
        self._noise = np.zeros(self.size) if noise is None else noise
        self._everything: _Factorised | None = None
        self._lock, self._ceiling = (
            threading.Lock(),
            partial(_drift_ceiling, self.size, self._terms),
        )
        known = self._places, self._noise, self._columns, self._terms, self._ceiling
        self._patches = PatchSolver(covariance, *known)

    def solve(
        self,
        neighbourhoods: Neighbourhoods,
        targets: Places | np.ndarray,
        drift: np.ndarray,
        support: Support = POINT,
        *,
        minimum: int = 1,
        weights: bool = False,
        progress: Progress = SILENT,
    ) -> Solution:
        """Krige the targets, whose drift columns are `drift`, from their neighbourhoods."""
        width = neighbourhoods.members.shape[1] if weights else None
        solution = Solution.empty(len(neighbourhoods.sets), self._value_count, width)
        places = self._placed(targets, support)
        variance = np.broadcast_to(self.covariance.of_targets(places, support), len(places))
        request = Request(places, drift.T.copy(), support, variance, solution)
        if isinstance(neighbourhoods, Blend):
            return self._solve_blend(neighbourhoods, request, minimum, progress)
        left = np.ones(len(targets), dtype=bool)
        # Overlaps pad their targets, and an area's covariances cost far more than its system.
        plain = self.covariance.bounded and support.is_point and not weights
        if plain and minimum <= neighbourhoods.members.shape[1]:
            for overlap in overlaps(
                neighbourhoods, np.transpose(places.axes), _LARGEST_OVERLAPPING
            ):
                solved = np.unique(self._solve_overlap(overlap, request))
                left[solved] = False
                progress.advance(len(solved) / len(targets))
        order = np.flatnonzero(left)
        counts = np.bincount(neighbourhoods.sets[order], minlength=len(neighbourhoods.members))
        order = order[grouping_order(neighbourhoods.sets[order])]
        starts = np.cumsum(counts) - counts
        sizes = neighbourhoods.sizes
        for size in np.unique(sizes[(sizes >= max(minimum, 1)) & (counts > 0)]):
            sets = np.flatnonzero((sizes == size) & (counts > 0))
            members = neighbourhoods.members[:, :size]
            if size > _LARGEST_BATCHED or len(members) == 1:
                for each in sets:
                    served = order[starts[each] : starts[each] + counts[each]]
                    part = progress.part(len(served) / len(targets))
                    self._solve_large(self._factorised(members[each], part), served, request, part)
                continue
            rows = size + len(self._columns)
            for batch, places, real in batches(sets, starts, counts, size, rows):
                self._solve_batch(
                    members[batch].T.astype(np.intp, order="C"), order[places], request
                )
                progress.advance(real / len(targets))
        return solution

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Solution:
        """Krige the chosen samples each from all the others, with a single factorisation.

        Those nearer than its one of `radii` are left out with it. The variances are those of the
        errors, so they include the measurement error.
        """
        system = self._factorised(np.arange(self.size), progress)
        whitened, terms = system.whitened, self._terms
        solution = Solution.empty(len(chosen), self._value_count)
        solution.singular[:] = system.singular
        for run in progress.each(slices(len(chosen), self._targets_at_once(self.size))):
            samples = chosen[run]
            sides = (
                system.factor.units(samples)
                if radii is None
                else self._without_neighbours(system, samples, radii[run], progress)
            )[:, :, None]
            along = products(whitened.basis, sides)[:, :, 0]
            whole = np.einsum("nib,nib->i", sides, sides)
            precision = whole - (along**2).sum(axis=0)
            # A sample that alone carries a drift term cannot be predicted without it.
            variance = 1 / np.where(precision > 1e-10 * whole, precision, np.nan)
            errors = (
                products(whitened.values, sides)[:, :, 0] - whitened.coefficients[..., 0].T @ along
            )
            errors *= variance
            own = whitened.in_basis(self._columns[:terms, samples, None])[0][:, :, 0]
            multiplier = variance * (own * along).sum(axis=0)
            if system.lift is not None:
                multiplier += errors[-1]
            estimates = self._columns[terms:, samples] - errors[: self._value_count]
            solution.estimates[run] = estimates.T
            solution.variance[run], solution.multiplier[run] = variance, multiplier
        return solution

    def whiten(
        self, members: np.ndarray, progress: Progress = SILENT
    ) -> tuple[Factor, np.ndarray, bool]:
        """These samples' factor L, L⁻¹·values, and whether their system needed a remedy.

        For simple kriging of many layers, which share the factorisation.
        """
        system = self._factorised(members, progress)
        return system.factor, system.whitened.values[:, :, 0], system.singular

    def _placed(self, places: Places | np.ndarray, support: Support) -> Places:
        return places if isinstance(places, Places) else self.covariance.place(places, support)

    def _without_neighbours(
        self, system: _Factorised, samples: np.ndarray, radii: np.ndarray, progress: Progress
    ) -> np.ndarray:
        """Each sample's whitened unit vector, less what those of its neighbours account for.

        To leave out a sample is to give it a drift term of its own, which is projected out.
        """
        lags = self._places - self._places[samples, None]
        near = np.sqrt(sum(lag * lag for lag in lags)) < radii[:, None]
        near[np.arange(len(samples)), samples] = False
        involved = np.union1d(samples, np.flatnonzero(near.any(axis=0)))
        sides = system.factor.units(involved)
        along = system.whitened.basis[:, :, 0].T @ sides
        precision = sides.T @ sides
        # Neighbours that alone carry a drift term would make their block singular.
        precision[np.diag_indices(len(involved))] *= 1 + 1e-13
        precision -= along.T @ along
        mixture = np.zeros((len(involved), len(samples)))
        for column, own in enumerate(np.searchsorted(involved, samples)):
            progress.check()
            others = np.flatnonzero(near[column, involved])
            block = precision[np.ix_(others, others)]
            mixture[others, column] = -np.linalg.solve(block, precision[others, own])
            mixture[own, column] = 1
        return sides @ mixture

    def _solve_blend(
        self, blend: Blend, request: Request, minimum: int, progress: Progress
    ) -> Solution:
        solution, rows = request.solution, self._patches.solve(blend, request, progress)
        if len(rows):
            own, wanted = blend.targets[rows], solution.weights is not None
            parts = blend.apart(rows), request.targets[own], request.drift.T[own], request.support
            part = progress.part(len(rows) / len(blend.sets))
            solution.put(rows, self.solve(*parts, weights=wanted, progress=part))
        solution = solution.blended(blend)
        if minimum > 1:
            short = blend.fewest(self.size) < minimum
            solution.estimates[short], solution.variance[short] = np.nan, np.nan
        return solution

    def _solve_batch(self, members: np.ndarray, served: np.ndarray, request: Request) -> None:
        """`members` is (samples, systems) and `served` (targets, systems)."""
        size, systems = members.shape
        rows, columns = lower_pairs(size)
        samples = self._places.gather(members)
        lower = self._among(samples)
        lift, level = self.covariance.lift(samples)
        diagonal = self.covariance.own(samples) + self._noise[members]
        known = len(self._columns) + (lift is not None)
        sides = np.empty((size, known + len(served), systems))
        for place, column in enumerate(self._columns):
            sides[:, place] = column[members]
        self._fill_sides(sides[:, known:], samples, served, request, lift, level)
        if lift is not None:
            lower += lift[rows] + lift[columns] + level
            diagonal += 2 * lift + level
            sides[:, known - 1] = lift
        upper, scales = eliminate(diagonal, lower, sides)
        whitened = Whitened(sides[:, : self._terms], sides[:, self._terms : known])
        ceiling = self._ceiling(size) * diagonal.mean(axis=0)
        answers = whitened.answer(sides[:, known:], request.drift[:, served], ceiling)
        request.store(answers, served, level)
        if not scales.all():
            request.solution.singular[served] = ~scales.all(axis=0)
        if request.solution.weights is not None:
            weights = back_substitute(upper, scales, whitened.weights(sides[:, known:], answers))
            request.solution.weights[served, :size] = weights.transpose(1, 2, 0)

    def _solve_overlap(self, overlap: Overlap, request: Request) -> np.ndarray:
        """Returns the targets solved: singular systems are left to `_solve_batch`."""
        members, served, core = overlap.members, overlap.served, overlap.core
        (union, patches), shared = members.shape, len(self._columns)
        rest, level = union - core, np.zeros(1)
        sides = np.empty((union, rest + shared + len(served), patches))
        samples = self._places.gather(members)
        for run in slices(core, _CACHE_ELEMENTS // (rest * patches)):
            sides[run, :rest] = self.covariance.among(samples[run, None], samples[None, core:])
        for place, column in enumerate(self._columns, rest):
            sides[:, place] = column[members]
        self._fill_sides(sides[:, rest + shared :], samples, served, request, None, level)
        diagonal = self.covariance.own(samples) + self._noise[members]
        lowers = self._among(samples[:core]), self._among(samples[core:])
        sides, sound = eliminate_shared(overlap, diagonal, lowers, sides)
        own = np.take_along_axis(diagonal[core:, None], overlap.own, axis=0)
        ceiling = self._ceiling(len(sides)) / len(sides)
        ceiling *= (diagonal[:core].sum(axis=0) + own.sum(axis=0)).ravel()
        served = served.reshape(1, -1)
        whitened = Whitened(sides[:, : self._terms], sides[:, self._terms : shared])
        answers = whitened.answer(sides[:, shared:], request.drift[:, served], ceiling)
        request.store(answers, served, level)
        return served[0, sound]

    def _among(self, samples: Places) -> np.ndarray:
        """What lies below the diagonal of each system's matrix, shaped (entries, systems)."""
        (rows, columns), systems = lower_pairs(len(samples)), samples.axes[0].shape[1]
        result = np.empty((len(rows), systems))
        for run in slices(len(rows), _CACHE_ELEMENTS // systems):
            result[run] = self.covariance.among(samples[rows[run]], samples[columns[run]])
        return result

    def _solve_large(
        self, system: _Factorised, targets: np.ndarray, request: Request, progress: Progress
    ) -> None:
        size = len(system.samples)
        ceiling = self._ceiling(size) * system.factor.lower[:1, 0] ** 2
        # Close targets lie beyond the range of the same samples, whose rows are then skipped.
        many = len(targets) >= size >= _FEWEST_FOR_SKIPPING
        places, most = np.transpose(request.targets[targets].axes), self._targets_at_once(size)
        blocks = list(compact_blocks(places, min(most, _CLOSE_TARGETS) if many else most))
        forward = system.factor.forward_sparse if many else system.factor.forward
        for run in progress.each(blocks):
            served = targets[run, None]
            sides = np.empty((size, len(served), 1))
            self._fill_sides(sides, system.samples, served, request, system.lift, system.level)
            sides = forward(sides[:, :, 0])[:, :, None]
            answers = system.whitened.answer(sides, request.drift[:, served], ceiling)
            request.store(answers, served, system.level)
            request.solution.singular[served] = system.singular
            if request.solution.weights is not None:
                weights = system.whitened.weights(sides, answers)[:, :, 0]
                request.solution.weights[targets[run], :size] = system.factor.backward(weights).T

    def _fill_sides(
        self,
        sides: np.ndarray,
        samples: Places,
        served: np.ndarray,
        request: Request,
        lift: np.ndarray | None,
        level: np.ndarray,
    ) -> None:
        targets = request.targets[served]
        # In pieces that stay in the processor's cache.
        for run in slices(len(samples), _CACHE_ELEMENTS // served.size):
            sides[run] = self.covariance.towards(samples[run, None], targets, request.support)
        if lift is not None:
            sides += (lift + level)[:, None]

    def _factorised(self, members: np.ndarray, progress: Progress) -> _Factorised:
        if len(members) < self.size:
            return self._factorise(members, progress)
        with self._lock:
            if self._everything is None:
                self._everything = self._factorise(members, progress)
            return self._everything

    def _factorise(self, members: np.ndarray, progress: Progress) -> _Factorised:
        require_solvable_size(len(members))
        samples = self._places[members, None]
        lift, level = self.covariance.lift(samples)
        for share in (0.0, 1e-9, 1e-6):
            matrix = self._matrix(members, lift, level, progress)
            matrix[np.diag_indices(len(members))] *= 1 + share
            factor = Factor.of(matrix, progress)
            if factor is not None:
                break
        else:
            raise indefinite_system()
        columns = self._columns[:, members].T
        sides = factor.forward(columns if lift is None else np.hstack([columns, lift]))[:, :, None]
        whitened = Whitened(sides[:, : self._terms], sides[:, self._terms :])
        return _Factorised(samples, factor, whitened, lift, level, share > 0)

    def _matrix(
        self, members: np.ndarray, lift: np.ndarray | None, level: np.ndarray, progress: Progress
    ) -> np.ndarray:
        """The lower triangle, in Fortran order."""
        size, samples = len(members), self._places[members]
        matrix = np.zeros((size, size))

        def fill(run: slice) -> None:
            progress.check()
            rest = slice(run.start, size)
            matrix[run, rest] = self.covariance.among(samples[run, None], samples[None, rest])

        runs = slices(size, min(_CACHE_ELEMENTS // size, 64))
        list(map_in_threads(fill, runs, progress, len(runs) > 16))
        matrix[np.diag_indices(size)] = self.covariance.own(samples) + self._noise[members]
        if lift is not None:
            matrix += lift
            matrix += lift.T + level
        return matrix.T

    @staticmethod
    def _targets_at_once(size: int) -> int:
        """Enough for BLAS to run at full speed, few enough to hear Cancel."""
        return int(max(16, min(1_500_000 / size, 6e9 / size**2, 8192)))


def _drift_ceiling(samples: int, terms: int, size: int) -> float:
    """The most that a local drift term may add to a variance, in variances of a sample.

    The fewer a system of this size has to spare, the less a wide extrapolation is believed.
    """
    return np.inf if size == samples else min(2.0 * (1 + max(size - terms, 0)) ** 2, 100.0)


def require_solvable_size(samples: int) -> None:
    if samples > MOST_SAMPLES_IN_A_SYSTEM:
        raise LimitError(
            tr("{count} samples in one kriging system exceed the limit of {limit}.").format(
                count=samples, limit=MOST_SAMPLES_IN_A_SYSTEM
            ),
            tr("Set the number of neighbours to about 32, or leave it empty: that has no limit."),
        )


def require_solvable_search(search: Search, *counts: int) -> None:
    """For variables with these numbers of sites. A radius leaves the size open until it is used."""
    if search.radius is None:
        require_solvable_size(sum(min(search.neighbours or count, count) for count in counts))


def indefinite_system() -> ModelError:
    return ModelError(
        tr("The model gives these samples an impossible (indefinite) kriging system."),
        tr("Use a model that is valid in the plane, add a nugget, or use fewer neighbours."),
    )

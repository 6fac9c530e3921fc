"""The one kriging system.

Simple, ordinary, universal, external-drift, block and co-kriging differ only in the covariances
and the drift columns handed to it. Each distinct neighbour set is factorised once.
"""

from __future__ import annotations

import threading
from dataclasses import dataclass

import numpy as np

from ..model.covariance import Covariance
from ..runtime import SILENT, LimitError, ModelError, Progress, map_in_threads, slices, tr
from ..runtime.elimination import back_substitute, eliminate, lower_pairs
from ..space.neighbourhoods import Blend, Neighbourhoods, grouping_order
from ..space.patches import compact_blocks
from ..space.places import Places
from ..space.ragged import ranges
from ..space.search import Search
from ..space.supports import POINT, Support
from .batches import batches
from .factor import Factor
from .overlap import Overlap, eliminate_shared, overlaps
from .patched import Patched, Sides, inverse_factors, pieces_of
from .solution import Solution
from .whitened import Answers, Whitened, products

MOST_SAMPLES_IN_A_SYSTEM = 20_000
# Above this LAPACK beats elimination in batches.
_LARGEST_BATCHED = 80
_LARGEST_OVERLAPPING = 160
_CACHE_ELEMENTS = 100_000
_FEWEST_FOR_SKIPPING, _CLOSE_TARGETS = 400, 256
_PATCH_ELEMENTS, _PATCH_TARGETS, _STRIP, _LARGEST_PATCH = 500_000, 32_768, 8, 700
# Single precision keeps four digits of a variance that is at least this share of the sill. It
# serves
# patches in which that holds of each sample given the others, and targets of which it holds.
_LEAST_SINGLE_SHARE = 2e-3


@dataclass(frozen=True, eq=False)
class _Request:
    targets: Places
    drift: np.ndarray
    support: Support
    variance: np.ndarray
    solution: Solution


@dataclass(frozen=True, eq=False)
class _Factorised:
    samples: Places
    factor: Factor
    whitened: Whitened
    lift: np.ndarray | None
    level: np.ndarray
    singular: bool


@dataclass(frozen=True, eq=False)
class _Patches:
    """Patches run along the last axis."""

    samples: Places
    systems: Patched
    sound: np.ndarray
    lift: np.ndarray | None
    level: np.ndarray
    ceiling: np.ndarray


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
        self._lock = threading.Lock()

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
        request = _Request(places, drift.T.copy(), support, variance, solution)
        if isinstance(neighbourhoods, Blend):
            return self._solve_blend(neighbourhoods, request, minimum, progress)
        left = np.ones(len(targets), dtype=bool)
        if self.covariance.bounded and not weights and minimum <= neighbourhoods.members.shape[1]:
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
        self, blend: Blend, request: _Request, minimum: int, progress: Progress
    ) -> Solution:
        """The request's solution has a row for each of the blend's estimates."""
        size, solution = blend.members.shape[1], request.solution
        counts = np.bincount(blend.sets, minlength=len(blend.members))
        starts, left = np.cumsum(counts) - counts, np.ones(len(blend.sets), dtype=bool)
        full = np.flatnonzero((counts > 0) & (blend.sizes == size) & (size <= _LARGEST_PATCH))
        full = full[np.argsort(counts[full], kind="stable")]
        for run in slices(len(full), _PATCH_ELEMENTS // size**2):
            sets = full[run]
            patches = self._patches(blend.members[sets])
            rows = ranges(counts[sets] * patches.sound, starts[sets])
            owners = np.arange(len(sets)).repeat(counts[sets] * patches.sound)
            left[rows] = False
            each = blend.dropped is not None or solution.weights is not None
            for some in slices(
                len(rows), _PATCH_ELEMENTS // (4 * size) if each else _PATCH_TARGETS
            ):
                solve = self._solve_each if each else self._solve_patches
                solve(patches, owners[some], rows[some], blend, request)
                progress.advance((some.stop - some.start) / len(left))
        if left.any():
            rows = np.flatnonzero(left)
            own, wanted = blend.targets[rows], solution.weights is not None
            parts = blend.apart(rows), request.targets[own], request.drift.T[own], request.support
            solution.put(rows, self.solve(*parts, weights=wanted, progress=progress.part(0)))
        solution = solution.blended(blend)
        if minimum > 1:
            short = blend.fewest(self.size) < minimum
            solution.estimates[short], solution.variance[short] = np.nan, np.nan
        return solution

    def _patches(self, members: np.ndarray) -> _Patches:
        """`members` has a row for each patch."""
        members, size = members.T.astype(np.intp, order="C"), members.shape[1]
        samples, matrices = self._places.gather(members), np.zeros((size, *members.shape))
        for run in slices(size, _STRIP):
            among = self.covariance.among(samples[run, None], samples[None, : run.stop])
            matrices[run, : run.stop] = among
        diagonal = self.covariance.own(samples) + self._noise[members]
        matrices[range(size), range(size)] = diagonal
        columns, (lift, level) = self._columns.T[members.T], self._lift(samples)
        if lift is not None:
            matrices += lift[:, None] + lift + level
            columns = np.dstack([columns, lift.T])
            diagonal = diagonal + 2 * lift + level
        inverses, sound = inverse_factors(matrices.transpose(2, 0, 1))
        ceiling = self._drift_ceiling(size) * diagonal.mean(axis=0)
        patched = Patched(inverses, columns, self._terms)
        return _Patches(self._places[members], patched, sound, lift, level, ceiling)

    def _solve_patches(
        self,
        patches: _Patches,
        owners: np.ndarray,
        rows: np.ndarray,
        blend: Blend,
        request: _Request,
    ) -> None:
        """In single precision, and again in double wherever that leaves too few digits."""
        least = _LEAST_SINGLE_SHARE * self.covariance.sill_in_single(request.support)
        if least:
            single = (patches.systems.precisions * least <= 1)[owners]
            self._solve_pieces(patches, owners[single], rows[single], blend, request, np.float32)
            again = ~(request.solution.variance[rows] >= least)
            owners, rows = owners[again], rows[again]
        self._solve_pieces(patches, owners, rows, blend, request, np.float64)

    def _solve_pieces(
        self,
        patches: _Patches,
        owners: np.ndarray,
        rows: np.ndarray,
        blend: Blend,
        request: _Request,
        kind: type,
    ) -> None:
        if not len(rows):
            return
        owners, places = pieces_of(np.bincount(owners))
        rows = rows.take(places)
        served = blend.targets.take(rows)
        sides = self._sides(patches, owners, request.targets[served], request.support, kind)
        drift, ceiling = request.drift.take(served, axis=1), patches.ceiling[owners, None]
        answers = patches.systems.answer(owners, sides, drift, ceiling, kind)
        self._store(answers, served, patches.level[owners, None], request, rows)

    def _solve_each(
        self,
        patches: _Patches,
        owners: np.ndarray,
        rows: np.ndarray,
        blend: Blend,
        request: _Request,
    ) -> None:
        owners, places = pieces_of(np.bincount(owners), narrow=True)
        rows, weights = rows.take(places), request.solution.weights
        served = blend.targets.take(rows)
        sides = self._sides(patches, owners, request.targets[served], request.support, np.float64)
        dropped = np.zeros(0, dtype=bool) if blend.dropped is None else blend.dropped[rows]
        parts = sides(slice(None)), request.drift[:, served], patches.ceiling[owners], dropped
        answers, found = patches.systems.answer_each(owners, *parts, weights is not None)
        level = patches.level[owners].repeat(rows.shape[1])
        self._store(answers, served.reshape(1, -1), level, request, rows.reshape(1, -1))
        if weights is not None:
            weights[rows.ravel()] = found

    def _sides(
        self, patches: _Patches, owners: np.ndarray, targets: Places, support: Support, kind: type
    ) -> Sides:
        samples = patches.samples[:, owners, None]
        if kind is np.float32:
            origins = samples[0]
            samples, targets = (
                Places(tuple(lag.astype(kind) for lag in each - origins), each.attributes)
                for each in (samples, targets)
            )

        def sides(run: slice) -> np.ndarray:
            found = self.covariance.towards_rows(samples[:, run], targets[run], support)
            if patches.lift is not None:
                found += (patches.lift + patches.level)[:, owners[run], None]
            return found

        return sides

    def _solve_batch(self, members: np.ndarray, served: np.ndarray, request: _Request) -> None:
        """`members` is (samples, systems) and `served` (targets, systems)."""
        size, systems = members.shape
        rows, columns = lower_pairs(size)
        samples = self._places.gather(members)
        lower = self._among(samples)
        lift, level = self._lift(samples)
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
        ceiling = self._drift_ceiling(size) * diagonal.mean(axis=0)
        answers = whitened.answer(sides[:, known:], request.drift[:, served], ceiling)
        self._store(answers, served, level, request)
        if not scales.all():
            request.solution.singular[served] = ~scales.all(axis=0)
        if request.solution.weights is not None:
            weights = back_substitute(upper, scales, whitened.weights(sides[:, known:], answers))
            request.solution.weights[served, :size] = weights.transpose(1, 2, 0)

    def _solve_overlap(self, overlap: Overlap, request: _Request) -> np.ndarray:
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
        ceiling = self._drift_ceiling(len(sides)) / len(sides)
        ceiling *= (diagonal[:core].sum(axis=0) + own.sum(axis=0)).ravel()
        served = served.reshape(1, -1)
        whitened = Whitened(sides[:, : self._terms], sides[:, self._terms : shared])
        answers = whitened.answer(sides[:, shared:], request.drift[:, served], ceiling)
        self._store(answers, served, level, request)
        return served[0, sound]

    def _among(self, samples: Places) -> np.ndarray:
        """What lies below the diagonal of each system's matrix, shaped (entries, systems)."""
        (rows, columns), systems = lower_pairs(len(samples)), samples.axes[0].shape[1]
        result = np.empty((len(rows), systems))
        for run in slices(len(rows), _CACHE_ELEMENTS // systems):
            result[run] = self.covariance.among(samples[rows[run]], samples[columns[run]])
        return result

    def _solve_large(
        self, system: _Factorised, targets: np.ndarray, request: _Request, progress: Progress
    ) -> None:
        size = len(system.samples)
        ceiling = self._drift_ceiling(size) * system.factor.lower[:1, 0] ** 2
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
            self._store(answers, served, system.level, request)
            request.solution.singular[served] = system.singular
            if request.solution.weights is not None:
                weights = system.whitened.weights(sides, answers)[:, :, 0]
                request.solution.weights[targets[run], :size] = system.factor.backward(weights).T

    def _fill_sides(
        self,
        sides: np.ndarray,
        samples: Places,
        served: np.ndarray,
        request: _Request,
        lift: np.ndarray | None,
        level: np.ndarray,
    ) -> None:
        targets = request.targets[served]
        # In pieces that stay in the processor's cache.
        for run in slices(len(samples), _CACHE_ELEMENTS // served.size):
            sides[run] = self.covariance.towards(samples[run, None], targets, request.support)
        if lift is not None:
            sides += (lift + level)[:, None]

    def _store(
        self,
        answers: Answers,
        served: np.ndarray,
        level: np.ndarray,
        request: _Request,
        rows: np.ndarray | None = None,
    ) -> None:
        """In the `rows` of the solution, which are by default those of the targets served."""
        solution, own = request.solution, request.variance[served] + level
        variance = own - answers.explained
        # Rounding leaves a tiny remainder at a sample; a truly negative one means an invalid model.
        noise = 1e-13 * (np.abs(own) + np.abs(answers.explained))
        variance = np.where(
            variance > noise, variance, np.where(variance >= -1e7 * noise, 0, np.nan)
        )
        rows = served if rows is None else rows
        solution.variance[rows] = variance
        for column, estimates in zip(solution.estimates.T, answers.estimates):
            column[rows] = estimates
        lifted = 0.0 if self.covariance.bounded else answers.estimates[-1]
        solution.multiplier[rows] = answers.multiplier - lifted
        solution.reduced[rows] = answers.reduced

    def _drift_ceiling(self, size: int) -> float:
        """The most that a local drift term may add to a variance, in variances of a sample.

        The fewer samples there are to spare, the less a wide extrapolation is believed.
        """
        spare = max(size - self._terms, 0)
        return np.inf if size == self.size else min(2.0 * (1 + spare) ** 2, 100.0)

    def _lift(self, samples: Places) -> tuple[np.ndarray | None, np.ndarray]:
        """What makes an unbounded model's matrix positive definite.

        Adding uᵢ + uⱼ + level, with u the semivariance to the first member, gives the covariance of
        the differences from that member. The constant in the drift cancels it from the results.
        """
        if self.covariance.bounded:
            return None, np.zeros(samples.axes[0].shape[1])
        lift = -self.covariance.among(samples, samples[:1])
        lift[0] = 0
        level = lift.mean(axis=0)
        return lift, np.where(level > 0, level, 1.0)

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
        lift, level = self._lift(samples)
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

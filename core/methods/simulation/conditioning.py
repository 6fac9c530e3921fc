"""Conditioning by kriging: the kriged map, plus the error of kriging a field from the same sites.

The weights do not depend on the values, so they are found once for all realizations. The mean and
the data come from the kriger alone.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...data.samples import Samples, coincidence_tolerance
from ...kriging.barriers import IN_OBSTACLE, in_obstacles
from ...kriging.scores import ScoreKriger
from ...model import prediction as outcomes
from ...runtime import Progress, map_in_threads, slices
from ...space.barriers import on_land
from ...space.supports import POINT
from .barriers import Draw, with_barriers
from .field import GaussianField, Realization
from .spool import Spool

_VALUES_AT_ONCE = 200_000


def site_draws(
    samples: Samples, levels: float, offsets: np.ndarray, names: np.ndarray, progress: Progress
) -> Draw:
    """A field as it is sampled: at points, or over bulks. `levels` are for `with_barriers`."""
    points, bulks, part = samples.points, samples.supports, progress.part(0)
    draw = with_barriers(lambda field: field.at(offsets, names, part), points, samples, levels)
    if not bulks:
        return draw
    nodes, weights = bulks.nodes(bulks.fine)[bulks.bulked], bulks.fine[bulks.bulked, 2]
    if samples.barriers:
        weights = on_land(samples.barriers.places(nodes), weights)
    nodes = nodes.reshape(-1, 2)
    moved = nodes + (offsets[0] - points[0])
    inside = with_barriers(lambda field: field.at(moved, None, part), nodes, samples, levels)

    def with_bulks(field: Realization) -> np.ndarray:
        values = draw(field)
        means = inside(field).reshape(*values.shape[:-1], *weights.shape) * weights
        values[..., bulks.bulked] = means.sum(axis=-1)
        return values

    return with_bulks


class Conditioning:
    """`offsets` and `names` are those of the sites, for `Realization.at`; `others` name their
    measurement errors. The fields' values there are kept in a temporary file until `close`.
    `widening` gives the factor on the variance of the errors at any points.
    """

    def __init__(
        self,
        kriger: ScoreKriger,
        field: GaussianField,
        count: int,
        offsets: np.ndarray,
        names: np.ndarray,
        others: np.ndarray,
        widening: Callable[[np.ndarray], np.ndarray],
        seed: int,
        progress: Progress,
    ) -> None:
        self.kriger, self._count, errors = kriger, count, kriger.scores.errors
        self._widening = widening
        # Each realization has its own error in a learnt mean, from a stream that no field uses.
        self._normals = np.random.default_rng([seed, 0, 1]).normal(size=(count, kriger.drift.size))

        draw = site_draws(kriger.samples, kriger.levels, offsets, names, progress)

        def at_sites(number: int) -> np.ndarray:
            realization = field.realization(number)
            values = draw(realization)
            if errors is not None:
                values += np.sqrt(errors) * realization.noise(others)
            return values

        self._at_sites = Spool(len(offsets))
        self.close = self._at_sites.close
        for row in map_in_threads(at_sites, range(count), progress):
            self._at_sites.append(row)
            progress.advance(1 / count)

    def apply(
        self, points: np.ndarray, values: np.ndarray, known: np.ndarray | None, progress: Progress
    ) -> dict[str, np.ndarray]:
        """Condition `values`, shaped (realizations, points), in place; NaN where that fails.

        `known` are any covariates given for the points. Returns marks for what befell them.
        """
        kriger = self.kriger
        drift = kriger.drift_at(points, POINT, known)
        uncovered = ~np.isfinite(drift).all(axis=1)
        found = kriger.find(points, POINT, progress)
        solution = kriger.system.solve(
            found,
            points,
            kriger.constraints(np.nan_to_num(drift)),
            minimum=kriger.search.minimum,
            weights=True,
            progress=progress,
        )
        weights = np.asarray(solution.weights)
        if kriger.takes_all:
            used = found.members[0]
        else:
            used, weights = found.weight_matrix(weights)
        for run in slices(self._count, _VALUES_AT_ONCE // len(used)) if len(used) else ():
            progress.check()
            values[run] -= (weights @ self._at_sites.read(run, used).T).T
        deviations = kriger.deviations(drift, solution)
        if deviations.size:
            values += self._normals[:, : deviations.shape[1]] @ deviations.T
        values *= np.sqrt(self._widening(points))
        values += solution.estimates[:, 0] + kriger.level(drift)
        # Single precision would leave a sample's own cell a hair off its value.
        exact = np.flatnonzero(solution.variance == 0)
        distances, nearest = kriger.samples.tree.query(points[exact])
        same = distances <= 2 * coincidence_tolerance(kriger.samples.points)
        values[:, exact[same]] = kriger.scores.values[nearest[same]]
        if kriger.limits:
            kriger.limits.honour(values, points)
        unserved = np.isnan(solution.estimates[:, 0]) & ~uncovered
        blocked = unserved & in_obstacles(kriger.samples, points)
        invalid = np.isnan(solution.variance) & ~unserved & ~uncovered
        values[:, uncovered | unserved | invalid] = np.nan
        return {
            outcomes.NO_COVARIATE: uncovered,
            outcomes.TOO_FEW_NEIGHBOURS: unserved & ~blocked,
            IN_OBSTACLE: blocked,
            outcomes.INVALID_MODEL: invalid,
            outcomes.REDUCED_DRIFT: solution.reduced & ~uncovered,
            outcomes.SINGULAR: solution.singular,
        }

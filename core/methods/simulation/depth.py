"""Realizations across the land and down the profile at once, from the one model in depth."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import closing

import numpy as np

from ...data.table import rows_in
from ...runtime import SILENT, Progress, map_in_threads, slices, tr
from ...space.grid import Grid
from ...space.supports import POINT
from ..depth.knots import mean_weights, square_root
from ..depth.kriger import DepthPredictor
from ..depth.search import ProfileFinder
from ..depth.system import Neighbourhood
from .barriers import with_barriers
from .conditioning import site_draws
from .layouts import Nodes, OnGrid, Scattered
from .simulator import Simulator, require_count
from .slices import Slices
from .spool import Spool
from .stacks import CurveField

_VALUES_AT_ONCE = 3_000_000


class DepthSimulator(Simulator):
    """Each is the kriged distribution of a slice, at the error of kriging a simulated field.

    Those errors are the model's, and no site is quite as its model has it. That their standardised
    mean is 0 can be checked on n profiles only to within 1/√n. So one part in n of their
    variance is common to a realization: nothing to a place, but it never averages out of a volume.
    """

    def __init__(
        self,
        source: DepthPredictor,
        where: Grid | Scattered,
        count: int,
        seed: int = 0,
        *,
        conditional: bool = True,
        progress: Progress = SILENT,
    ) -> None:
        require_count(count)
        horizons, curves, system = source.horizons, source.curves, source.curves.system
        self.samples = sites = horizons.sites
        self.model, self.count, self.seed, self.conditional = source.flat_model, count, seed, True
        self.slices, self.level = Slices.of(horizons, source.intervals), float(system.scores.mean())
        self._sliced, self._curves = source.over(self.slices.own), curves
        self._finder = ProfileFinder(horizons, source.search, curves.shapes.anisotropy)
        self._layout = layout = OnGrid(where, sites) if isinstance(where, Grid) else where
        self._detail = min(curves.shapes.finest_scale / 5, sites.spacing / 2, source.detail)
        lags = max(layout.longest, sites.diagonal), min(layout.shortest, sites.spacing)
        self._curve_field = field = CurveField(curves.shapes, system.matrices, *lags, abs(seed))
        self._weights = weights = mean_weights(system.knots, self.slices.own)
        self._white = weights @ field.own @ weights.T + np.diag(weights @ system.noise)
        # Each realization has its own error in the mean, from a stream that no field uses.
        generator = np.random.default_rng([abs(seed), 0, 1])
        self._normals = generator.normal(size=(count, system.curves.shape[2] - 1))
        self._common, self._share = generator.normal(size=(count, 1, 1)), 1 / len(sites)
        # A profile's nugget is its own: what a place on it shares is in the kriged distribution.
        names = -1 - np.arange(len(sites))
        draw = site_draws(sites, 0.0, sites.points - layout.origin, names, progress)
        knots, own = np.eye(len(system.knots)), square_root(field.own)

        def at_horizons(number: int) -> np.ndarray:
            stack = field.stack(number, knots, own)
            means = np.einsum("hk,kh->h", system.weights, draw(stack)[:, horizons.profiles])
            return means + np.sqrt(system._noise) * stack.noise(-1 - len(sites) - rows)

        rows, self._at_horizons = np.arange(len(horizons)), Spool(len(horizons))
        for row in map_in_threads(at_horizons, range(count), progress):
            self._at_horizons.append(row)
            progress.advance(1 / count)

    def __exit__(self, *_: object) -> None:
        self._at_horizons.close()

    def describe(self) -> str:
        text = tr(
            "Each is one body of soil, in {count} slices about as thick as the horizons; volumes "
            "count the slices that exceed a threshold."
        )
        return f"{super().describe()} {text.format(count=len(self.slices))}"

    def _values(
        self, nodes: Nodes, progress: Progress
    ) -> Iterator[tuple[slice, np.ndarray, dict[str, np.ndarray]]]:
        points, size, white = nodes.points, len(self.slices), square_root(self._white)
        draw = with_barriers(nodes.draw, points, self.samples)
        runs = slices(len(points), _VALUES_AT_ONCE // (self.count * size))
        with closing(Spool(len(points) * size)) as fields:
            for number in progress.part(0.5).each(range(self.count)):
                fields.append(draw(self._curve_field.stack(number, self._weights, white)).T)
            for run in progress.rest().each(runs):
                known = rows_in(nodes.known, run)
                found = self._sliced.krige(points[run], POINT, progress.part(0), known)
                columns = np.arange(run.start * size, run.stop * size)
                errors = fields.read(slice(0, self.count), columns).reshape(self.count, -1, size)
                variances = self._kriged_away(points[run], errors, known, progress.part(0))
                ratios = found.score_variance.reshape(-1, size) / variances
                errors *= np.sqrt(1 - self._share)
                errors += self._common * np.sqrt(variances * self._share)
                scores = found.score.reshape(-1, size) + np.sqrt(ratios) * errors
                if nodes.shares is None:
                    values = found.transform.inverse(scores)
                    # Rounding would leave a horizon's own cell a hair off its value.
                    values[:, ratios == 0] = found.estimate.reshape(-1, size)[ratios == 0]
                else:
                    values = found.transform.expectation(scores, ratios * self._white.diagonal())
                yield run, values, _as_marks(found.events, np.isnan(scores[0, :, 0]))

    def _kriged_away(
        self, points: np.ndarray, fields: np.ndarray, known: np.ndarray | None, progress: Progress
    ) -> np.ndarray:
        """Turn `fields` into their errors of kriging, in place. Returns the variances of those."""
        curves, system = self._curves, self._curves.system
        targets = np.column_stack([points, curves.effects.at(points, known)])
        variances = np.tile(curves.sills(self._weights).sum(axis=0), (len(points), 1))
        for members, places in self._finder.groups(points, progress):
            near = Neighbourhood(system, members, self._weights, progress)
            variances[places] += near.krige(targets[places], POINT, progress)[1]
            observed = self._at_horizons.read(
                slice(0, self.count), system.horizons.rows_of(members)
            )
            mixture = near.mixture(targets[places], POINT)
            # Errors are linear in the mixture, so many places need no more work than its parts.
            few = len(places) <= len(mixture)
            added, explained = near.errors(mixture if few else np.eye(len(mixture)))
            shifts = self._normals @ added - near._factor.forward(observed.T.copy()).T @ explained
            fields[:, places] += (shifts if few else shifts @ mixture).transpose(1, 2, 0)
        return variances


def _as_marks(events: Counter[str], empty: np.ndarray) -> dict[str, np.ndarray]:
    """The kriger only counts what befell the places. Those without an estimate are marked first."""
    ranks = np.argsort(np.argsort(~empty, kind="stable"))
    return {text: ranks < count for text, count in events.items()}

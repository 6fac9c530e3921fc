"""Realizations at points, or their means over blocks and polygons, a piece at a time."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import cached_property

import numpy as np

from ...data.table import rows_in
from ...data.transforms import Arcsine, Logit, NormalScore
from ...model.kriging_model import KrigingModel
from ...runtime import SILENT, LimitError, ModelError, Progress, slices, tr
from ...space.grid import TILE_SIZE, Grid
from ...space.supports import POINT, Block, Support
from ..kriging.kriger import Kriger
from ..kriging.ties import Ties
from .barriers import with_barriers
from .conditioning import Conditioning
from .field import GaussianField
from .layouts import Nodes, OnGrid, Scattered, nodes_across
from .slices import ONE_LAYER
from .spool import Spool

MOST_REALIZATIONS = 10_000
# A tile's fields wait on disk, and are read back a few cells at a time: so quantiles are exact.
_VALUES_ON_DISK = 1000 * TILE_SIZE**2
_VALUES_HANDED_ON = 64 * TILE_SIZE**2
_VALUES_AT_ONCE = 700_000
_WEIGHTS_AT_ONCE = 2_200_000
# All that a bounded transform tells apart.
_SCORES = np.linspace(-20, 20, 20_001)


class Simulator:
    """`count` realizations, conditioned on the samples of a kriger, or of a model alone.

    Without conditioning, a kriger's samples supply the mean or the drift. The result depends on
    the seed, and not on the threads. A `with` block frees its temporary file at once.
    """

    slices, ties = ONE_LAYER, None

    def __init__(
        self,
        source: Kriger | KrigingModel,
        where: Grid | Scattered,
        count: int,
        seed: int = 0,
        *,
        conditional: bool = True,
        progress: Progress = SILENT,
    ) -> None:
        require_count(count)
        kriger = source if isinstance(source, Kriger) else None
        self.kriger, self.samples = kriger, kriger.samples if kriger else None
        self.model = source.model if isinstance(source, Kriger) else source
        self._layout = layout = OnGrid(where, self.samples) if isinstance(where, Grid) else where
        self.count, self.seed, self.conditional = count, seed, bool(kriger and conditional)
        # Roughly the mean on the model's scale.
        self.level = float(kriger.scores.values.mean()) if kriger else self.model.mean or 0.0
        self.model.variogram.require_valid_in_plane()
        longest, shortest = layout.longest, layout.shortest
        # How far apart the nodes of a block may lie.
        self._detail = self.model.variogram.finest_scale / 5
        if kriger:
            longest = max(longest, kriger.samples.diagonal)
            shortest = min(shortest, kriger.samples.spacing)
            self._detail = min(self._detail, kriger.samples.spacing / 2, kriger.detail)
        self.ties = ties = Ties.of(self.model, self.samples)
        self._field = GaussianField((ties or self.model).variogram, longest, shortest, abs(seed))
        self._mean, self.conditioning = _mean_surface(self.model, kriger), None
        # With no level given, the latent scores are standard normal.
        self._shift = ties.shift if ties and (kriger or self.model.mean is not None) else 0.0
        if kriger and conditional:
            scores = kriger.beneath(ties, progress.part(0.3)) if ties else kriger
            sites = scores.scores.points
            self.conditioning = Conditioning(
                scores,
                self._field,
                count,
                sites - layout.origin,
                *layout.names(sites),
                kriger.widening,
                abs(seed),
                progress.rest(),
            )

    def __enter__(self) -> Simulator:
        return self

    def __exit__(self, *_: object) -> None:
        if self.conditioning:
            self.conditioning.close()

    def tile_size(self, kept: int = 0, support: Support = POINT) -> int:
        """For work that hands on `kept` of the realizations. A multiple of 16, as GeoTIFF needs."""
        cells = min(_VALUES_ON_DISK // self.count, _VALUES_HANDED_ON // max(kept, 1))
        cells = min(cells // len(self.slices), TILE_SIZE**2)
        if not support.is_point:
            cells = min(cells, self.places_at_once(support))
        return 16 * max(math.isqrt(cells) // 16, 1)

    def places_at_once(self, support: Support) -> int:
        """So many that their realizations, nodes and weights take bounded room."""
        nodes = len(support.nodes()[1])
        if isinstance(support, Block):
            nodes = (2 * nodes_across(support, self._detail)) ** 2
        each = self.count * len(self.slices)
        on_disk = _VALUES_ON_DISK // (each * nodes)
        return max(min(_VALUES_HANDED_ON // each, _WEIGHTS_AT_ONCE // nodes, on_disk), 1)

    def describe(self) -> str:
        text = tr(
            "{count} Gaussian realizations were drawn by spectral turning bands, with the seed "
            "{seed}."
        )
        text = text.format(count=self.count, seed=self.seed)
        if not self.ties:
            return text
        tied = tr(
            "Tied values were taken as intervals of normal scores, so that the realizations keep "
            "the share of each. The latent field's variogram is {formula}."
        )
        return f"{text} {tied.format(formula=self.ties.variogram.text(4))}"

    def pieces(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        known: np.ndarray | None = None,
    ) -> Iterator[tuple[slice, np.ndarray, Counter[str]]]:
        """Runs of the points, with values in the field's units, and events.

        Values are shaped (realizations, run, slices). `known` are covariates of the points, and
        hold throughout their supports.
        """
        nodes = self._layout.nodes(points, support, self._detail, known)
        if nodes.shares is not None:
            yield slice(0, len(points)), *self._means(nodes, progress)
            return
        for run, values, marked in self._values(nodes, progress):
            yield run, values, +Counter({text: int(each.sum()) for text, each in marked.items()})

    def _values(
        self, nodes: Nodes, progress: Progress
    ) -> Iterator[tuple[slice, np.ndarray, dict[str, np.ndarray]]]:
        points, conditioning = nodes.points, self.conditioning
        width = conditioning.kriger.finder.widest(points) if conditioning else 1
        runs = slices(len(points), min(_VALUES_AT_ONCE // self.count, _WEIGHTS_AT_ONCE // width))
        share = 0.6 if self.count > 30 else 0.3
        kriger = conditioning.kriger if conditioning else self.kriger
        draw = with_barriers(nodes.draw, points, self.samples, kriger.levels if kriger else 0.0)
        with closing(Spool(len(points))) as fields:
            for number in progress.part(share).each(range(self.count)):
                fields.append(draw(self._field.realization(number)))
            for run in runs:
                part, marked = progress.part((1 - share) / len(runs)), {}
                values = fields.read(slice(0, self.count), np.arange(run.start, run.stop))
                known = rows_in(nodes.known, run)
                if conditioning:
                    marked = conditioning.apply(points[run], values, known, part)
                else:
                    values += self._mean(points[run], known) + self._shift
                part.update(1)
                yield run, self._in_units(values, nodes, run)[:, :, None], marked

    def _in_units(self, scores: np.ndarray, nodes: Nodes, run: slice) -> np.ndarray:
        if nodes.shares is not None:
            return self._without_nugget(scores)
        values = (self.ties or self.model).transform.inverse(scores)
        if self.ties and self.conditioning and self.samples:
            self.ties.honour(self.samples, nodes.points[run], values)
        return values

    def _means(self, nodes: Nodes, progress: Progress) -> tuple[np.ndarray, Counter[str]]:
        """Over the known part of each area, if that is half of it."""
        size = nodes.shares.shape[0]
        totals, covered = np.zeros((size, self.count * len(self.slices))), np.zeros(size)
        befell: dict[str, np.ndarray] = {}
        for run, values, marked in self._values(nodes, progress):
            shares = nodes.shares[:, run]
            totals += shares @ np.nan_to_num(values).swapaxes(0, 1).reshape(shares.shape[1], -1)
            covered += shares @ np.isfinite(values[0, :, 0])
            for text, marks in marked.items():
                befell[text] = befell.get(text, 0) + shares @ marks
        events = Counter({text: int((each > 0.5).sum()) for text, each in befell.items()})
        means = totals / np.where(covered >= 0.5, covered, np.nan)[:, None]
        return means.reshape(size, self.count, -1).swapaxes(0, 1), +events

    @cached_property
    def _without_nugget(self) -> Callable[[np.ndarray], np.ndarray]:
        """From scores to values, averaged over the nugget, as they are in any area."""
        transform, white = (self.ties or self.model).transform, self._field.white
        if not isinstance(transform, (Arcsine, Logit, NormalScore)):
            return lambda scores: transform.expectation(scores, white)
        # Their expectations are sums of two dozen terms.
        table = transform.expectation(_SCORES, white)
        return lambda scores: np.interp(scores, _SCORES, table)


def require_count(count: int) -> None:
    if not 1 <= count <= MOST_REALIZATIONS:
        raise LimitError(
            tr("The number of realizations must be from 1 to {limit}.").format(
                limit=MOST_REALIZATIONS
            ),
            tr("A few hundred fix a probability to within a few per cent."),
        )


def _mean_surface(
    model: KrigingModel, kriger: Kriger | None
) -> Callable[[np.ndarray, np.ndarray | None], np.ndarray]:
    """What an unconditional field varies about, on the model's scale."""
    if kriger is None and (model.trend or model.covariates):
        raise ModelError(
            tr("The model has a drift, whose coefficients can only come from samples."),
            tr("Give the samples, or use a model without a trend or covariates."),
        )
    if kriger is None:
        return lambda points, known: np.full(len(points), model.mean or 0.0)
    # The kriger's level leaves to the kriging what the drift can still explain.
    at_sites = kriger.drift.at_samples(kriger.scores)
    terms, departures = kriger.drift.unknown, kriger.scores.values - kriger.level(at_sites)
    rest = np.linalg.lstsq(at_sites[:, :terms], departures, rcond=None)[0]

    def mean(points: np.ndarray, known: np.ndarray | None) -> np.ndarray:
        drift = kriger.drift_at(points, POINT, known)
        return kriger.level(drift) + (drift[:, :terms] @ rest if model.mean is None else 0)

    return mean

"""Kriging from area to point: the covariance of samples that are means over their land."""

from __future__ import annotations

import math

import numpy as np

from ..data.bounds import Bounded
from ..data.samples import Samples
from ..data.transforms import NO_TRANSFORM, Transform
from ..geometry.bulks import FINE, Bulks
from ..geometry.places import Places
from ..geometry.supports import Block, Support
from ..runtime import InputError, slices, tr
from ..variogram.model import VariogramModel
from .covariance import ModelCovariance

_SAMPLE = "sample"
_LAGS_AT_ONCE = 100_000


def not_with_bulks(what: str, remedy: str) -> InputError:
    return InputError(
        tr("Bulked samples cannot be combined with {what}.").format(what=what), remedy
    )


def not_with_limits() -> InputError:
    return not_with_bulks(tr("censored values"), tr("Take half the limit for those."))


def require_linear(samples: Samples, scale: Transform = NO_TRANSFORM, sill: bool = True) -> None:
    """Refuse whatever would keep a bulked sample from being the plain mean of the mapped field."""
    if not samples.supports:
        return
    centroids = tr("Leave that out, or krige the polygons' centroids.")
    if isinstance(scale, Bounded):
        raise not_with_bulks(tr("a minimum or a maximum"), centroids)
    if samples.censoring is not None:
        raise not_with_limits()
    if scale != NO_TRANSFORM:
        raise not_with_bulks(tr("a transform"), centroids)
    if samples.known is not None:
        raise not_with_bulks(tr("covariates"), centroids)
    if samples.barriers:
        raise not_with_bulks(tr("barriers"), centroids)
    if not sill:
        raise not_with_bulks(
            tr("a model without a sill"), tr("Use a shape such as exponential or spherical.")
        )


class BulkedCovariance(ModelCovariance):
    """The model is that of points. Its nugget adds nothing to the mean over an area.

    `sites` are the samples as places. As targets, they stand for the samples' own supports.
    """

    def __init__(self, model: VariogramModel, tolerance: float, bulks: Bulks) -> None:
        super().__init__(model, tolerance)
        self._bulks, count = bulks, len(bulks.centres)
        self.sites = Places.of(bulks.centres, **{_SAMPLE: np.arange(count)})
        self._table = np.empty((count, count))
        for run in slices(count, 4 * _LAGS_AT_ONCE // count):
            rows, columns = np.nonzero(np.arange(count)[run, None] >= np.arange(count))
            rows += run.start
            found = self._structured_sill - bulks.between(model, rows, columns)
            self._table[rows, columns] = self._table[columns, rows] = found
        self._table[np.diag_indices(count)] += model.nugget * ~bulks.bulked

    def own(self, samples: Places) -> np.ndarray:
        return self.among(samples, samples)

    def among(self, first: Places, second: Places) -> np.ndarray:
        return self._table[_rows(first), _rows(second)]

    def towards(self, samples: Places, targets: Places, support: Support) -> np.ndarray:
        if _SAMPLE in targets.attributes:
            return self.among(samples, targets)
        (east, north), rows = samples - targets, _rows(samples)[..., None]
        (offsets, weights), result = self._nodes(support), np.zeros(east.shape)
        for run in slices(len(weights), _LAGS_AT_ONCE // east.size):
            lags = east[..., None] - offsets[run, 0], north[..., None] - offsets[run, 1]
            result += np.einsum(
                "...n,n", self._bulks.towards(self.model, rows, *lags), weights[run]
            )
        np.subtract(self._structured_sill, result, out=result)
        bulked = self._bulks.bulked[rows[..., 0]]
        if bulked.all():
            return result
        return np.where(bulked, result, super().towards(samples, targets, support))

    def of_targets(self, targets: Places, support: Support) -> np.ndarray | float:
        return self.own(targets) if _SAMPLE in targets.attributes else self.of_support(support)

    def _nodes(self, support: Support) -> tuple[np.ndarray, np.ndarray]:
        if not isinstance(support, Block):
            return support.nodes()
        patches = support.size / self._bulks.usual_side * math.sqrt(FINE)
        return support.gauss_nodes(min(math.ceil(patches) + 1, 32))


def _rows(places: Places) -> np.ndarray:
    return np.broadcast_to(places.attributes[_SAMPLE], places.axes[0].shape)

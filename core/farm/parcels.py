"""A predictor for every parcel of a farm."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..advice.kriging import fit_kriging
from ..advice.verdict import FEWEST_FOR_A_VARIOGRAM, Verdict, judge
from ..data.samples import Samples, merge_coincident, require_only, require_variation
from ..prediction.kriger import Kriger
from ..runtime import SILENT, InputError, Note, Progress, SoilKrigeError, figure, tr, warning
from ..validation.cross_validation import validate_as_mapped
from .pooling import Pool, fit_pool

OWN, POOLED, WHOLE = "own", "pooled", "whole"
_MOST_LEFT_OUT = 2000


@dataclass(frozen=True, eq=False)
class Farm:
    """By parcel: its kriger, and whether the variogram is its `own`, `pooled`, or the `whole`
    survey's. `pool` holds the pooled one.
    """

    krigers: Mapping[Hashable, Kriger]
    sources: Mapping[Hashable, str]
    pool: Pool | None
    notes: tuple[Note, ...]

    def judge(
        self, parcel: Hashable, confidence: float = 90.0, places: np.ndarray | None = None
    ) -> Verdict:
        """The verdict on a parcel's map, of which `places` are some cells."""
        kriger = self.krigers[parcel]
        validation = validate_as_mapped(kriger, places, most=_MOST_LEFT_OUT)
        sites = self.pool.sites if self.pool and self.sources[parcel] == POOLED else None
        return judge(kriger.samples, kriger.model, validation, confidence, places, sites)


def fit_parcels(
    samples: Samples, parcels: Sequence[Hashable] | np.ndarray, progress: Progress = SILENT
) -> Farm:
    """`parcels` names the parcel of each sample. Each is kriged from its own samples alone.

    One of 100 sites or more has its own variogram, and the others share a pooled one.
    """
    require_only("fit_parcels", "", samples)
    if len(parcels) != len(samples):
        raise InputError(
            tr("The parcels and the samples differ in number."), tr("Name each sample's parcel.")
        )
    require_variation(merge_coincident(samples)[0])
    rows: dict[Hashable, list[int]] = {}
    for row, name in enumerate(parcels.tolist() if isinstance(parcels, np.ndarray) else parcels):
        rows.setdefault(name, []).append(row)
    groups = {name: merge_coincident(samples.take(np.array(rows[name])))[0] for name in rows}
    if len(groups) == 1:
        return _as_one(samples, list(groups), OWN, progress)
    large = [name for name, each in groups.items() if len(each) >= FEWEST_FOR_A_VARIOGRAM]
    krigers, share = {}, 1 / (len(large) + 1)
    for name in large:
        # One that cannot be fitted, such as a constant one, joins the pool.
        with suppress(SoilKrigeError):
            krigers[name] = fit_kriging(groups[name], progress=progress.part(share))
    sources = {name: OWN if name in krigers else POOLED for name in groups}
    small = [name for name in groups if name not in krigers]
    if not small:
        return Farm(krigers, sources, None, ())
    pool = fit_pool(list(groups.values()), progress.rest())
    if pool is None:
        return _as_one(samples, list(groups), WHOLE, progress.rest())
    for name in small:
        krigers[name] = fit_kriging(groups[name], pool.model_for(groups[name]))
    return Farm(krigers, sources, pool, (_pooling_note(pool, len(small)),))


def _as_one(samples: Samples, names: list[Hashable], source: str, progress: Progress) -> Farm:
    kriger = fit_kriging(samples, progress=progress)
    text = tr(
        "The parcels hold too few samples to show how the soil varies within them, so all are "
        "kriged as one survey, across their borders."
    )
    notes = (warning(text),) * (source == WHOLE) + kriger.notes
    return Farm(dict.fromkeys(names, kriger), dict.fromkeys(names, source), None, notes)


def _pooling_note(pool: Pool, count: int) -> Note:
    text = tr(
        "Parcels with too few samples for their own variogram: {count}. They share a pooled one, "
        "fitted by REML to {sites} sites within {parcels} parcels: {formula}; transform: "
        "{transform}. Each scales it to its own samples, against which the pooled sill counts as "
        "{freedom} samples."
    )
    return Note(
        text.format(
            count=count,
            sites=pool.sites,
            parcels=pool.parcels,
            formula=pool.model.variogram.text(3),
            transform=tr(pool.model.transform.title),
            freedom=figure(round(pool.freedom)),
        )
    )

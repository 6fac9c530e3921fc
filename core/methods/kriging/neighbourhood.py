"""The default search neighbourhood."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...data.samples import Samples, seeded_subset
from ...model.kriging_model import KrigingModel
from ...runtime import Note, figure, tr
from ...space.search import Search

# Sizes up to which one system is quick enough.
MOST_FOR_ONE_SYSTEM, _MOST_BULKED_FOR_ONE_SYSTEM = 400, 1000
# Judgement: beyond the 32 nearest, or those of a patch, samples move an estimate by a tenth of its
# standard error or less.
_NEIGHBOURS, _IN_A_PATCH, _IN_A_PATCH_ON_TRACKS = 32, 40, 64
# The cells of a map cost less in small patches, and the samples in large ones.
_MOST_FOR_SMALL_PATCHES = 5000


def choose_search(
    samples: Samples, model: KrigingModel, asked: Search | None = None
) -> tuple[Search, Note]:
    """The `Search` that suits these `samples` and their `model`, and a `Note` with the reason.

    It keeps the radius, octants and minimum of `asked` (default None), and fills in the rest: all
    of up to 400 samples, else blended patches of 40, of 48 in a large survey, or of 64 on tracks.
    With a radius or octants it takes each place's 32 nearest, or 40 spread across the gaps between
    tracks. The choice does not depend on the places to be estimated.

    >>> from soilkrige.core import parse_formula
    >>> samples = Samples([(x, y) for x in range(25) for y in range(25)], np.arange(625))
    >>> choose_search(samples, KrigingModel(parse_formula("linear(1)")))[0].describe()
    'blended patches of 40 samples'
    """
    asked = replace(asked or Search(), automatic=False)
    # Only in one system does the map average to every bulked sample exactly.
    most = _MOST_BULKED_FOR_ONE_SYSTEM if samples.supports else MOST_FOR_ONE_SYSTEM
    if len(samples) <= most and not asked.octants:
        reason = tr("Search: {search}. So few fit in one system, which leaves no seams.")
        return asked, Note(reason.format(search=asked.describe()))
    # A drift fitted to a few dozen neighbours follows their noise, and swings wildly beyond them.
    asked = replace(asked, whole_drift=bool(model.trend) or samples.covariates is not None)
    gap = None if asked.octants else track_gap(samples)
    if not (asked.radius or asked.octants) and samples.points.shape[1] == 2:
        count = _IN_A_PATCH + 8 * (len(samples) > _MOST_FOR_SMALL_PATCHES)
        count = _IN_A_PATCH_ON_TRACKS if gap else count
        search = replace(asked, neighbours=max(count, asked.minimum), spread=None, patches=True)
        reason = tr("Search: {search}. They are smaller where the samples lie closer.")
        if gap:
            reason = tr(
                "Search: {search}, which reach across the gaps between dense tracks or clusters."
            )
        return search, Note(reason.format(search=search.describe()))
    count, asked = max(_NEIGHBOURS, asked.minimum), replace(asked, patches=False)
    if gap:
        search = replace(asked, neighbours=count + 8, spread=gap / 2)
        reason = tr(
            "Search: {search}. The samples lie in dense tracks or clusters about {gap} apart, and "
            "the nearest alone would stripe the map."
        )
        return search, Note(reason.format(search=search.describe(), gap=figure(gap, 2)))
    search = replace(asked, neighbours=count)
    reason = tr("Search: {search}. Farther ones would carry next to no weight.")
    return search, Note(reason.format(search=search.describe()))


def settle_search(
    samples: Samples, model: KrigingModel, asked: Search | None
) -> tuple[Search, Note]:
    """As it is asked for, or else chosen."""
    if asked is None or asked.automatic:
        return choose_search(samples, model, asked)
    return asked, Note(tr("Search: {search}.").format(search=asked.describe()))


def track_gap(samples: Samples) -> float | None:
    """The usual width of the gaps between samples, if a plain search would not reach across."""
    if samples.on_one_line or len(samples) <= _NEIGHBOURS:
        return None
    probes = samples.points[seeded_subset(len(samples), 2000)]
    reach = float(np.median(samples.tree.query(probes, _NEIGHBOURS)[0][:, -1]))
    # The median distance from a gap's side is a quarter of its width.
    gap = 4 * samples.usual_distance
    return gap if gap > reach else None

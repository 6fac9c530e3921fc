"""Learns a mean from covariates, and keeps it only if it beats kriging without them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....data.samples import Samples, require_variation, seeded_subset
from ....data.table import Table, as_rows
from ....model.variogram import VariogramModel
from ....runtime import SILENT, Note, Progress, figure, tr, warning
from .blend import Blend, blend
from .clusters import cluster_numbers
from .components import fit_components
from .encoding import Encoding, fill_gaps
from .learnt import Frame, HeldOut, Learnt
from .mixed import LeftOut
from .screening import naming, screen
from .settings import Settings

FEWEST_SAMPLES = 20


def learn(
    scores: Samples,
    table: Table,
    plain: VariogramModel | None = None,
    settings: Settings | None = None,
    seed: int = 0,
    progress: Progress = SILENT,
) -> Learnt:
    """Learn from transformed values, with a row of `table` for each.

    `plain` is the variogram of kriging without covariates. It lends its shape and anisotropy to
    the spatial term, and is the fall-back. With saved `settings` nothing is chosen anew.
    """
    require_variation(scores)
    as_rows(table.rows, len(scores), len(table.names))
    kinds = dict(zip(table.names, table.classes))
    if settings and not settings.suits(table):
        raise settings.mismatch()
    order = np.lexsort((scores.values, *scores.points.T))
    samples, ordered, back = scores.take(order), table.take(order), np.argsort(order)
    frame = Frame.around(samples)
    places = frame.places(samples.points)
    # Barriers keep their place, so the mean is learnt without them.
    samples = replace(samples, points=places * frame.radius, barriers=None)
    numbers, classes, notes = screen(places, ordered)

    centred = samples.with_values(samples.values - samples.values.mean())
    baseline = plain
    if not baseline or not baseline.bounded:
        baseline = fit_components(centred, frame.radius, None, None, progress.part(0.05))[0]
    errors, variance = LeftOut(centred, baseline, progress.part(0.05)).of(centred.values)
    unused = Settings(kinds, seed, plain or baseline)
    measured = 0.0 if scores.errors is None else scores.errors

    def held_out(own: np.ndarray, variance: np.ndarray, *mean: np.ndarray) -> HeldOut:
        variance = np.maximum(variance[back] - measured, 0)
        return HeldOut(own[back], variance, errors[back], *(each[back] for each in mean))

    if settings and not settings.effects:
        unused, note = settings, Note(tr("The model makes no use of the covariates."))
    elif len(samples) < FEWEST_SAMPLES or not numbers + classes:
        text = tr("The covariates are not used: that takes {count} samples and one that varies.")
        note = warning(text.format(count=FEWEST_SAMPLES))
    else:
        rows = fill_gaps(places, ordered.rows, table.classes)
        encoding, start = Encoding(rows, numbers, classes), settings or unused
        found = blend(samples, frame.radius, rows, encoding, plain, start, progress.rest(0.05))
        held = held_out(found.errors, found.variance, found.shift, found.doubt)
        useful = bool(settings) or held.ratio < needed_ratio(len(samples))
        apart = np.unique(cluster_numbers(samples))
        ratio = held.ratio
        if not useful and FEWEST_SAMPLES <= len(apart) < len(samples):
            # A close neighbour predicts a sample better than any covariate, but not the map.
            apart = order[apart[seeded_subset(len(apart), 1000)]]
            thinned = learn(
                scores.take(apart), table.take(apart), plain, None, seed, progress.part(0)
            )
            useful, ratio = thinned.useful, thinned.left_out.ratio
        if useful:
            notes += _findings(table, found, ratio)
            progress.update(1)
            residuals = found.residuals[back]
            return Learnt(table, found.settings, residuals, held, notes, frame, found.mean)
        text = tr(
            "The covariates are not used: with them the leave-one-out error is {ratio} of plain "
            "kriging's, which is no clear gain."
        )
        note = Note(text.format(ratio=figure(held.ratio, 3)))
    progress.update(1)
    held = held_out(errors, variance, *np.zeros((2, len(errors))))
    return Learnt(table, unused, scores.values, held, (*notes, note), frame, None)


def needed_ratio(count: int) -> float:
    """The ratio of errors to get under. Noise seems to gain a little, the more in few samples."""
    return 1 - 1.5 / count


def _findings(table: Table, found: Blend, ratio: float) -> tuple[Note, ...]:
    text = tr(
        "With the covariates, the leave-one-out error is {ratio} of plain kriging's. The mean is "
        "{forest} % forest, and the rest smooth effects. The covariates' relevance, the variances "
        "and this blend were chosen on all samples, so the figure may be optimistic."
    ).format(ratio=figure(ratio, 3), forest=round(100 * found.settings.forest))
    mean = found.mean
    credit, used = mean.forests[-1].credit, mean.encoding.used
    # A useless covariate's credit is as often negative as positive, which shows how large it gets.
    chance = max(-credit.min(), 0.002 * mean.noise)
    small = mean.stakes < 0.5 * mean.stakes.sum() / max(len(used), 10)
    idle = [table.names[at] for at in used if small[at] and credit[at] <= chance]
    return Note(text), *naming(tr("Of next to no use, and given little weight: {names}."), idle)

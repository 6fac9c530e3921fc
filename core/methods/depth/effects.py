"""What covariates say of a place, as a few features whose effects follow depth.

The learner of flat maps is run on the upper, middle and lower horizons, and says which covariates
matter and in what shapes. The chief directions of those shapes are the features. Their effects are
then part of the one model, so their errors reach points, areas and left-out profiles alike.
"""

from __future__ import annotations

import math
from contextlib import suppress

import numpy as np

from ...data.samples import seeded_subset
from ...data.table import Table
from ...kriging.predictor import Covariates
from ...runtime import InputError, ModelError, Note, Progress, examples, slices, tr, warning
from ..kriging.learning.basis import EXPECTED, Basis
from ..kriging.learning.encoding import Encoding, fill_gaps
from ..kriging.learning.learner import learn
from ..kriging.learning.learnt import Frame
from ..kriging.learning.screening import screen
from .horizons import Horizons
from .model import Relevance

_MOST_FEATURES = 40
# Of the first direction's variance.
_LEAST_SHARE = 1e-3
_ROWS_AT_ONCE = 1024


class Effects:
    """No covariates, and the base of those that have some. The first feature is a constant 1."""

    notes: tuple[Note, ...] = ()
    # The distance over which the features can change altogether.
    detail = math.inf

    def __init__(self, horizons: Horizons) -> None:
        self.of_profiles = np.ones((len(horizons.sites), 1))

    def at(self, points: np.ndarray, rows: np.ndarray | None = None) -> np.ndarray:
        """A row of features for each point. `rows` are its covariates, where those are known."""
        return np.ones((len(points), 1))


class CovariateEffects(Effects):
    """The last feature is 0 at every profile, so its effect stays unknown. It widens the error
    where a covariate has a gap, a class without a profile, or a value beyond those sampled.
    """

    def __init__(
        self, horizons: Horizons, relevance: Relevance, covariates: Covariates | None
    ) -> None:
        self._sites, self._covariates = horizons.sites, covariates
        table = _matching(self._sites.table, relevance)
        self.detail = getattr(covariates, "cell_size", self._sites.spacing / 4)
        self._frame = Frame.around(self._sites)
        places = self._frame.places(self._sites.points)
        numbers, classes, self.notes = screen(places, table)
        self._rows = fill_gaps(places, table.rows, table.classes)
        self._encoding = Encoding(self._rows, numbers, classes)
        self._shares = np.array(relevance.shares)
        encoded = self._encoding.features(places, self._rows)
        self._basis = Basis(self._encoding, encoded, (self._shares + 1e-9) ** 0.8)
        families = self._basis.families(encoded[seeded_subset(len(encoded), 1000)])
        widths = [each.shape[1] for each in families]
        sizes = np.repeat(np.sqrt(relevance.families), widths)
        functions = np.hstack(families) * sizes
        centre = functions.mean(axis=0)
        _, spreads, directions = np.linalg.svd(functions - centre, full_matrices=False)
        count = min((spreads**2 > _LEAST_SHARE * spreads[0] ** 2).sum(), _MOST_FEATURES)
        # The features' variances average 1.
        mixing = directions[:count].T * np.sqrt(len(functions) / np.mean(spreads[:count] ** 2))
        self._centre = centre @ mixing
        self._mixing = self._basis.unmixed(
            np.split(mixing * sizes[:, None], np.cumsum(widths)[:-1])
        )
        self.of_profiles = self.at(self._sites.points, self._rows)

    def at(self, points: np.ndarray, rows: np.ndarray | None = None) -> np.ndarray:
        if self._covariates:
            looked_up = np.reshape(self._covariates(points), (len(points), len(self._shares)))
            rows = looked_up if rows is None else np.where(np.isnan(rows), looked_up, rows)
        if rows is None:
            raise InputError(
                tr("The samples have covariates that the targets lack."),
                tr("Give the same covariates, in the same order, at every target."),
            )
        encoding, shares, gaps = self._encoding, self._shares, ~np.isfinite(rows)
        novelty = np.square(np.minimum(encoding.excess(rows), 3)) @ shares[encoding.numbers]
        novelty += encoding.unseen(rows) @ shares[encoding.classes]
        broken, rows = gaps.any(axis=1), rows.copy()
        distances, nearest = self._sites.tree.query(points[broken])
        rows[broken] = np.where(gaps[broken], self._rows[nearest], rows[broken])
        # Far from it, a profile's value differs from the true one by twice the variance.
        novelty[broken] += (
            2 * gaps[broken] @ shares * np.minimum(distances / self._sites.spacing, 1)
        )
        features = np.ones((len(points), len(self._centre) + 2))
        features[:, -1] = np.sqrt(novelty * len(self._centre))
        for run in slices(len(points), _ROWS_AT_ONCE):
            encoded = encoding.features(self._frame.places(points[run]), rows[run])
            functions = self._basis.functions(encoded)
            features[run, 1:-1] = sum(map(np.matmul, functions, self._mixing)) - self._centre
        return features


def learn_relevance(
    horizons: Horizons, table: Table, departures: np.ndarray, progress: Progress
) -> tuple[Relevance | None, list[Note]]:
    """From the horizons' departures from the mean curve. None if no covariate varies.

    `table` has a row for each profile. Effects that are not there shrink in `MeanBasis.posterior`.
    """
    shares, families = np.zeros(len(table.names)), np.zeros(len(EXPECTED))
    for profiles, values in progress.each(horizons.thirds(departures)):
        sites = horizons.sites.take(profiles).with_values(values)
        # A layer in which nothing varies has nothing to teach.
        with suppress(InputError):
            if learnt := learn(sites, table.take(profiles), progress=progress.part(0)):
                effects = np.array([learnt.settings.effects[name] for name in EXPECTED])
                shares += effects.sum() * np.array(list(learnt.shares.values()))
                families += effects
    if not shares.any():
        return None, [warning(tr("The covariates are not used: none varies among the profiles."))]
    shares, families = shares / shares.sum(), families / families.sum()
    ranked = np.argsort(-shares, kind="stable")
    chief = [f"{table.names[at]} {100 * shares[at]:.0f} %" for at in ranked if shares[at] >= 0.005]
    text = tr(
        "The covariates have effects that change with depth. Their shares: {shares}. These were "
        "weighed on all profiles, so cross-validation may be optimistic."
    )
    relevance = Relevance(table.names, table.classes, (*shares.tolist(),), (*families.tolist(),))
    return relevance, [Note(text.format(shares=examples(chief, 12)))]


def _matching(table: Table | None, relevance: Relevance) -> Table:
    """Covariates may have been renamed, but not put in another order."""
    names = relevance.names
    pairs = zip(names, table.names if table else ())
    in_order = all(old == new or new not in names for old, new in pairs)
    if table and table.classes == relevance.classes and in_order:
        return table
    raise ModelError(
        tr("The model was learnt from other covariates: {names}.").format(
            names=examples(names, 30)
        ),
        tr("Give the same ones in that order, or leave the model empty to have one fitted."),
    )

"""The refined method: the samples in the zones place the boundary, and join their own soil."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree
from scipy.special import ndtri

from ...runtime import Progress
from .calibration import Calibration
from .delineation import INACCURATE, ramp
from .displacement import Displacement, Posterior, ZoneSamples, unmoved
from .membership import CLEAR, Corrections, Shares
from .mixture import Components, unseen
from .model import REFINED, STRATIFIED_STANDARDIZED
from .strata import KrigedStratum
from .stratification import Stratification
from .transition import log_density
from .unit_map import UNMAPPED
from .variograms import WithinVariograms

# Judgement: From this posterior probability a sample serves a unit, with an error variance lest it
# be of another; below it, its weight would be too small to matter.
_LIKELY = 0.2
_ROUNDS = 2


@dataclass(frozen=True, eq=False)
class Refined:
    """For the sites in the zones: `expected` is by their neighbours, `posterior` by their
    values too.
    """

    strata: list[KrigedStratum]
    course: Posterior | None
    expected: Shares
    posterior: Shares
    corrections: Corrections


class Refiner:
    """Needs at least one site in a zone."""

    def __init__(self, layout: Stratification, progress: Progress) -> None:
        self._layout, self._progress = layout, progress.part(0)
        self.sites = np.flatnonzero(layout.in_zone)
        self._values = layout.survey.transformed.values[self.sites]
        self._placement = layout.memberships.place(layout.survey.samples.points[self.sites])
        self._prior = layout.memberships.shares(self._placement)
        # With most samples in zones, the variograms are fitted again once those are placed.
        self._fit(STRATIFIED_STANDARDIZED if layout.crowded else REFINED, layout.within, progress)
        self._rows, self._places, zoned = self._zone_samples()
        self._lines, self.displacement = zoned.lines, None
        if len(self._rows) > 1:
            second, spacing = self._second(self._first), layout.survey.unit_map.spacing
            lines, saved = layout.relations.delineations, layout.setting.saved
            known = saved.boundaries if saved else {}
            self.displacement = Displacement(
                lines, zoned, second, spacing, known, progress.part(0.4)
            )
        self.result = self.train()
        units, posterior = (
            np.where(layout.sure, layout.survey.units, UNMAPPED),
            self.result.posterior,
        )
        clear = posterior.foreign(posterior.likeliest, layout.apart) <= 1 - CLEAR
        units[self.sites[clear]], self.clear = posterior.likeliest[clear], int(clear.sum())
        if layout.crowded and not layout.setting.options.given:
            self._fit(REFINED, layout.within_of(units), progress)
            self.result = self.train()
        progress.update(1)

    def _fit(self, method: str, within: WithinVariograms, progress: Progress) -> None:
        self.within = within
        self.variograms, self.pooled = self._layout.variograms(method, within, progress.part(0.25))
        self._first = self._judge(self._layout.strata(self.variograms))

    def folds(self) -> np.ndarray:
        """For the sites in the zones. Neighbours fall in different folds, as in leaving one out."""
        count = int(np.clip(4000 // len(self.sites), 3, 10))
        folds = np.empty(len(self.sites), dtype=int)
        folds[cKDTree(self._placement.points, leafsize=1).indices] = np.arange(len(folds)) % count
        return folds

    def train(self, held: np.ndarray | None = None) -> Refined:
        """The values of the `held` sites of the zones take no part."""
        layout = self._layout
        held = np.zeros(len(self.sites), dtype=bool) if held is None else held
        parts = self._first
        if layout.kept[self.sites[held]].any():
            strata = layout.strata(
                self.variograms,
                lambda draws: (np.setdiff1d(layout.sites_of(draws), self.sites[held]), None),
            )
            parts = self._judge(strata)
        course, record = None, np.zeros((3, len(self._rows)))
        for left in reversed(range(_ROUNDS)):
            if self.displacement:
                second = np.where(held[self._rows], 0.5, self._second(parts))
                course = self.displacement.field.settle(second, self._progress, course)
                probits = self.displacement.sites.probits
                record[:] = probits, (probits + course.move) / course.spread, second
            corrections = {} if left else self._corrections(record)
            expected = self._expected(course, corrections)
            posterior = self._posterior(parts, expected)
            strata = self._strata(parts, posterior, held)
            if left:
                parts = self._judge(strata)
        return Refined(strata, course, expected, posterior, corrections)

    def _corrections(self, record: np.ndarray) -> Corrections:
        transform = self._layout.survey.transform
        return {
            number: Calibration(each, transform, record[:, self._lines == number]).excess
            for number, each in enumerate(self._layout.relations.delineations)
            if each.type == INACCURATE
        }

    def _judge(self, strata: Sequence[KrigedStratum]) -> Components:
        return Components.gather(self._prior, strata, unseen(self.sites, self._progress))

    def _likelihoods(self, parts: Components) -> np.ndarray:
        """Of each value under each slot's unit, relative to the row's best."""
        errors, open_ = self._layout.survey.transformed.errors, self._prior.shares > 0
        noise = 0 if errors is None else errors[self.sites, None]
        variance = np.where(open_, parts.values[parts.SCORE_VARIANCE] + noise, 1)
        logs = log_density(self._values[:, None] - parts.values[parts.SCORE], variance)
        # Without a prediction from every side, a value says nothing.
        logs[np.isnan(logs).any(axis=1)] = 0
        logs = np.where(open_, logs, -np.inf)
        return np.exp(logs - logs.max(axis=1, keepdims=True)) + 1e-12 * open_

    def _zone_samples(self) -> tuple[np.ndarray, np.ndarray, ZoneSamples]:
        """For each sample in each zone: its site, its place among the line's points, and itself."""
        columns = [np.zeros((4, 0))]
        for number, (rows, distances) in self._placement.near.items():
            each, home = self._layout.relations.delineations[number], self._placement.home[rows]
            if each.type == INACCURATE:
                signed = np.where(home == each.pair[0], -distances, distances)
                probabilities = ramp(signed, each.ramp.d_a, each.ramp.d_b)
                places = np.flatnonzero(
                    np.isin(home, each.pair) & (probabilities > 0) & (probabilities < 1)
                )
                lines = np.full(len(places), number)
                columns.append(
                    np.array([rows[places], places, lines, ndtri(probabilities[places])])
                )
        table = np.hstack(columns)
        rows, places, lines = table[:3].astype(int)
        return rows, places, ZoneSamples(lines, self._placement.points[rows], table[3])

    def _second(self, parts: Components) -> np.ndarray:
        """For each zone sample, the probability of its line's second unit by the value alone."""
        relations, prior = self._layout.relations, self._prior.take(self._rows)
        likelihoods = self._likelihoods(parts)[self._rows]
        pairs = np.array([each.pair for each in relations.delineations])[self._lines]
        first, second = (relations.kin[pairs[:, side, None], prior.units] for side in (0, 1))
        weighted = prior.shares * likelihoods
        # A third soil that explains the value says nothing of this line.
        other = (weighted * (first == second)).sum(axis=1)
        share = (prior.shares * (first != second)).sum(axis=1)
        masks = first & ~second, second & ~first
        totals = [(prior.shares * mask).sum(axis=1) for mask in masks]
        of_first, of_second = (
            share * (weighted * mask).sum(axis=1) / (total + 1e-300) + other + 1e-300
            for mask, total in zip(masks, totals)
        )
        return np.where(np.minimum(*totals) > 0, of_second / (of_first + of_second), 0.5)

    def _expected(self, course: Posterior | None, corrections: Corrections) -> Shares:
        shifts = {}
        if course:
            for number in np.unique(self._lines).tolist():
                own = self._lines == number
                shifts[number] = unmoved(len(self._placement.near[number][0]))
                shifts[number][:, self._places[own]] = course.move[own], course.spread[own]
        return self._layout.memberships.shares(self._placement, shifts, corrections)

    def _posterior(self, parts: Components, expected: Shares) -> Shares:
        """In the slots of the prior. A little of the prior is kept, lest the neighbours mislead."""
        same = self._prior.units[:, :, None] == expected.units[:, None, :]
        probabilities = (same * expected.shares[:, None, :]).sum(axis=2) + 0.02 * self._prior.shares
        probabilities *= self._likelihoods(parts)
        # A gradual line leaves a sample's unit certain.
        home, units = self._placement.home[:, None], self._prior.units
        units = np.where(self._layout.apart(home, units), units, home)
        return replace(
            expected, units=units, shares=probabilities / probabilities.sum(axis=1, keepdims=True)
        )

    def _strata(
        self, parts: Components, posterior: Shares, held: np.ndarray
    ) -> list[KrigedStratum]:
        layout = self._layout
        units, kept = layout.survey.units, layout.kept[self.sites]
        errors = self._values[:, None] - parts.values[parts.SCORE]
        misfits = np.nan_to_num(errors**2 + parts.values[parts.SCORE_VARIANCE])

        def members(draws: np.ndarray) -> tuple[np.ndarray, np.ndarray | None]:
            sure = np.flatnonzero(layout.sure & draws[units])
            if not layout.survey.counts[draws].any():
                return sure, None
            probabilities = posterior.total(draws)
            serving = (probabilities >= _LIKELY) | (kept & draws[units[self.sites]])
            rows = np.flatnonzero(serving & ~held)
            # The error variance that gives a sample about its full weight times its probability.
            misfit = replace(posterior, shares=posterior.shares * misfits).total(draws)[rows]
            probabilities = np.maximum(probabilities[rows], 1e-9)
            noise = (
                (1 / np.maximum(probabilities, _LIKELY) - 1)
                * misfit
                / probabilities
                * (probabilities < CLEAR)
            )
            sites = np.r_[sure, self.sites[rows]]
            order = np.argsort(sites)
            return sites[order], np.r_[np.zeros(len(sure)), noise][order]

        return layout.strata(self.variograms, members)

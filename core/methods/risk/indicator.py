"""Indicator kriging: each event is coded 0 or 1, and kriged with a variogram of its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...data.samples import Samples, merge_coincident, require_only
from ...data.thresholds import FEWEST_ON_A_SIDE, exceeding
from ...model.prediction import Prediction
from ...model.terms import Term
from ...parsing.labels import clean_labels
from ...runtime import SILENT, InputError, Note, Progress, examples, tr, warning
from ...space.supports import POINT, Support
from ..kriging.fit import fit_kriging
from ..kriging.kriger import Kriger
from ..kriging.options import FitOptions
from .calibration import INDICATOR_SHRINKAGE
from .indicator_model import IndicatorModel
from .order import Corrections
from .probabilities import Probabilities, ProbabilityKriger
from .sites import posterior_values

MOST_CLASSES = 30
# The model of the values themselves, which only has to place the uncertain samples.
_LATENT = FitOptions(
    "normal_score",
    trend=0,
    anisotropic=False,
    shapes="exponential",
    method="reml",
    level_passes=False,
    local_variance=False,
)


def threshold_indicators(
    rows: Samples, thresholds: Sequence[float], progress: Progress = SILENT
) -> list[Samples]:
    """For each threshold, the share of each site's samples that exceed it.

    Where a measurement error or a limit leaves that open, it is the posterior probability.
    """
    sites, exact = merge_coincident(rows)[0], replace(rows, errors=None)
    coded = [merge_coincident(exact.with_values(each))[0] for each in exceeding(rows, thresholds).T]
    erring = (sites.observations.noise > 0) & (sites.sides == 0)
    uncertain = (sites.sides * (np.reshape(thresholds, (-1, 1)) - sites.values) > 0) | erring
    if not uncertain.any():
        return coded
    kriger = fit_kriging(sites, _LATENT, progress=progress)
    scores = posterior_values(kriger, progress.part(0))[0]
    edges = kriger.model.transform.forward(np.array(thresholds))
    return [
        each.with_values(np.where(marks, (scores > edge).mean(axis=0), each.values))
        for each, marks, edge in zip(coded, uncertain, edges)
    ]


def class_indicators(
    rows: Samples, entries: Sequence[object], field: str = ""
) -> tuple[list[str], list[Samples], list[Note]]:
    """The classes in order, and for each the share of each site's samples that belong to it."""
    require_only(tr("Indicator kriging of classes"), "covariates table barriers", rows)
    labels, found = clean_labels(entries)
    notes, known = [*found, *_unlabelled(rows, labels)], labels != ""
    names, counts = np.unique(labels[known], return_counts=True)
    if len(names) > min(MOST_CLASSES, max(known.sum() / 2, 2)):
        raise InputError(
            tr("The field '{field}' has {count} different values, too many for classes.").format(
                field=field, count=len(names)
            ),
            tr("For measurements, give one or more thresholds. For classes, merge the rare ones."),
        )
    if len(names) < 2:
        raise InputError(
            tr("The field '{field}' has fewer than two classes.").format(field=field),
            tr("There is no variation to model. Check that the right field is chosen."),
        )
    if counts.min() < FEWEST_ON_A_SIDE:
        text = tr("These classes have under 10 samples, so their probabilities are rough: {names}.")
        notes.append(warning(text.format(names=examples(names[counts < FEWEST_ON_A_SIDE]))))
    # Codes sort as numbers: 2 before 10.
    ordered = sorted(names.tolist(), key=lambda name: (name.isdigit() * len(name), name))
    indicators = [
        merge_coincident(rows.with_values(labels == name).take(known))[0] for name in ordered
    ]
    return ordered, indicators, notes


def _unlabelled(rows: Samples, labels: np.ndarray) -> list[Note]:
    text, ids = tr("Dropped, without a class: {count} (feature ids {ids})."), rows.ids[labels == ""]
    return [Note(text.format(count=len(ids), ids=examples(ids)))] if len(ids) else []


class IndicatorKriger(ProbabilityKriger):
    """What `fit_indicators` returns: `krigers`, one for each of `thresholds` or else of `classes`.

    Its predictions have `probabilities`, with a column for each of its `events`. Over a block or
    polygon each is the expected share of the area, not the probability for its mean. The estimate,
    its variance and its prediction interval are those of the first event, as kriged. With
    `uncertain` (default False) the indicators are in part posterior probabilities.

    >>> from soilkrige.core import Samples, fit_indicators, parse_formula
    >>> samples = Samples([(x, 0) for x in range(4)], [1, 1, 2, 2])
    >>> fit_indicators(samples, model=parse_formula("spherical(1, 3)")).events
    ['z = 1', 'z = 2']
    """

    usual_shrinkage = INDICATOR_SHRINKAGE

    def __init__(
        self,
        krigers: Sequence[Kriger],
        thresholds: Sequence[float] = (),
        classes: Sequence[str] = (),
        uncertain: bool = False,
    ) -> None:
        self.krigers, self.thresholds, self.classes = krigers, tuple(thresholds), tuple(classes)
        first = krigers[0]
        self.samples, self.scored, self.model = first.samples, first.samples, first.model
        self.search, self.covariates = first.search, first.covariates
        self.models = tuple(each.model for each in krigers)
        self.outcomes = np.column_stack([each.samples.values for each in krigers])
        # The variance of the first indicator that its posterior probabilities do not show.
        self._unseen = (
            uncertain
            * float(first.samples.values @ (1 - first.samples.values))
            / len(first.samples)
        )

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Probabilities:
        parts = [(each, progress.part(1 / len(self.krigers))) for each in self.krigers]
        found = [each.krige(points, support, part, covariates) for each, part in parts]
        return self._joined(found, support)

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Probabilities:
        parts = [(each, progress.part(1 / len(self.krigers))) for each in self.krigers]
        return self._joined([each.leave_one_out(chosen, part, radii) for each, part in parts])

    def area_notes(self, blocks: bool) -> list[Note]:
        """What holds of the probabilities of blocks and polygons only."""
        text = tr(
            "Over a block the result is the expected share of its area, not the probability for "
            "its mean. Disjunctive kriging gives the latter."
        )
        return [warning(text)] if blocks else []

    def to_json(self) -> str:
        calibrated = bool(self.calibrations)
        return IndicatorModel(self.models, self.thresholds, self.classes, calibrated).to_json()

    def _coded(self, independent: Any) -> tuple[Samples, np.ndarray, Any]:
        independent, classes = (
            independent if isinstance(independent, tuple) else (independent, None)
        )
        outcomes, known, notes = exceeding(independent, self.thresholds), np.s_[:], []
        if self.classes:
            labels = clean_labels(independent.values.tolist() if classes is None else classes)[0]
            outcomes, known = labels[:, None] == np.array(self.classes), labels != ""
            if not outcomes.any():
                raise InputError(
                    tr("No validation point has any of the samples' classes."),
                    tr("Check the field of the validation points."),
                )
            text = tr(
                "No sample has these classes of the validation points, so they count as misses: "
                "{names}."
            )
            others = sorted(set(labels[known].tolist()) - set(self.classes))
            notes = _unlabelled(independent, labels)
            notes += [warning(text.format(names=examples(others)))] * bool(others)
        first = replace(independent, errors=None).with_values(outcomes[:, 0])
        return first.take(known), outcomes[known], notes

    def _joined(self, found: Sequence[Prediction], support: Support = POINT) -> Probabilities:
        raw = np.column_stack([each.score for each in found])
        raw[np.isnan(raw).any(axis=1)] = np.nan
        proper, variances = self.proper(raw), np.column_stack([a.score_variance for a in found])
        share, variance = proper[:, 0], variances[:, 0]
        if self._unseen and not support.is_point and self.model.variogram.bounded:
            # It is taken to be correlated as the rest is.
            term = Term(self.model.variogram)
            variance = variance + self._unseen * term.variance(support) / term.variance(POINT)
        events: Counter[str] = Counter()
        for each in found:
            events |= each.events
        return Probabilities(
            share,
            variance,
            events=events,
            probabilities=self.calibrated(proper, variances, support),
            variances=variances,
            corrections=Corrections.between(raw, proper),
            inverse=lambda deviate: (share + deviate * np.sqrt(variance)).clip(0, 1),
            above=lambda thresholds: proper[:, self._columns(thresholds)],
        )

    def _columns(self, thresholds: Sequence[float]) -> list[int]:
        if missing := [each for each in thresholds if each not in self.thresholds]:
            raise InputError(
                tr("No indicator was kriged for {missing}.").format(missing=examples(missing)),
                tr("Give it among the thresholds, or use disjunctive kriging."),
            )
        return [self.thresholds.index(each) for each in thresholds]

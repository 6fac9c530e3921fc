"""Kriging against simpler interpolators, on the same held-out samples."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ...assessment.cross_validation import subsample_note
from ...assessment.folds import Scheme, split_folds, unmatched_notes
from ...assessment.matching import match_distances
from ...assessment.verdict import FEWEST_FOR_A_SCALE
from ...data.samples import Samples, merge_coincident, require_variation
from ...kriging.predictor import Covariates
from ...runtime import SILENT, InputError, ModelError, Note, Progress, figure, tr, warning
from ...space.search import Search
from ..kriging.fit import fit_kriging
from ..kriging.kriger import Kriger
from ..kriging.options import FitOptions
from .baselines import Surface
from .ranking import Method, Score, Split, baseline_methods, kriging_method, rank

# Every method is trained anew for each fold.
_MOST_FOR_LEAVE_ONE_OUT = 160
_MOST_MATCHED = 10_000
_RIVALS = 3


@dataclass(frozen=True, eq=False)
class Comparison:
    """The methods' `scores` by ascending RMSE, under the validation that `scheme` names."""

    samples: Samples
    methods: list[Method]
    scores: list[Score]
    scheme: str
    notes: tuple[Note, ...]

    @property
    def headline(self) -> str:
        best = self.scores[0]
        text = tr("Best in validation ({scheme}): {method}, with an RMSE of {rmse}.")
        return text.format(scheme=self.scheme, method=best.method.title, rmse=figure(best.rmse))

    def trained(self, key: str | None = None) -> tuple[Method, Surface]:
        """The method of that key, by default the best, and its surface through all the samples."""
        for method in self.methods:
            if method.key == (key or self.scores[0].method.key):
                return method, method.train(self.samples)
        raise InputError(
            tr("There are too few samples for a variogram."), tr("Map another method.")
        )


def compare_interpolators(
    samples: Samples,
    model: Any = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
    *,
    scheme: Scheme | None = None,
    independent: Samples | None = None,
) -> Comparison:
    """Rank kriging, inverse distance, a spline, triangulation, trend surfaces and the mean.

    `samples`, `model`, `search`, `covariates` and `progress` are as for `fit_kriging`; `model` may
    also be a kriger that is fitted already. Samples are held out by the `scheme` (default: leave
    one out, or folds above 160 sites), unless there are `independent` ones (default None). The
    result has `scores` by ascending RMSE, each with `method`, `rmse`, `mae` and `me` in the units
    of the field; `trained(key)` gives a method's surface.

    >>> points = [(x, y) for x in range(3) for y in range(3)]
    >>> ranked = compare_interpolators(Samples(points, [x + 2 * y for x, y in points]))
    >>> ranked.scores[-1].method.key
    'mean'
    """
    if samples.supports:
        raise InputError(
            tr("The simpler interpolators cannot take bulked samples."),
            tr("Cross-validate kriging alone."),
        )
    samples = merge_coincident(samples)[0]
    require_variation(samples)
    bulk = samples.take(~samples.strays)
    splits, title, notes = _splits(bulk, scheme or Scheme(), independent)
    kriger = model if isinstance(model, Kriger) else None
    try:
        if not (kriger or FitOptions.of(model).given) and len(samples) < FEWEST_FOR_A_SCALE:
            raise ModelError(tr("There are too few samples for a variogram."))
        kriger = kriger or fit_kriging(samples, model, search, covariates, progress.part(0.3))
    except ModelError as error:
        if FitOptions.of(model).given:
            raise
        text = tr("{method} is left out. {reason}")
        notes.append(warning(text.format(method=tr("Kriging"), reason=error.cause)))
    methods, said = _kriging_methods(kriger) if kriger else ([], [])
    methods += baseline_methods()
    scores, left_out = rank(methods, splits, progress.rest())
    return Comparison(bulk, methods, scores, title, (*notes, *said, *left_out))


def _splits(
    samples: Samples, scheme: Scheme, independent: Samples | None
) -> tuple[list[Split], str, list[Note]]:
    if independent is not None:
        return [(samples, independent)], tr("independent points"), []
    kind, notes = scheme.kind, []
    many = len(samples) > _MOST_FOR_LEAVE_ONE_OUT or samples.table is not None
    matching = None if kind == "spatial" else match_distances(samples, None, _MOST_MATCHED)
    if matching and (kind == "matched" or (kind == "leave_one_out" and many)):
        few = matching.in_few_splits()[1] if samples.table else None
        splits = few or matching.splits(_MOST_FOR_LEAVE_ONE_OUT)
        count = sum(len(held) for _, held in splits)
        subsampled = [subsample_note(count, len(samples))] * (count < len(samples))
        return splits, matching.scheme, [matching.note, *subsampled]
    if matching:
        text = tr(
            "The samples lie nearer to each other than a map's places lie to them, so this "
            "validation is optimistic for every method and may misrank them. Cross-validate at "
            "the map's distances instead."
        )
        notes.append(warning(text))
    if kind == "matched":
        notes += unmatched_notes(matching)
    if kind in ("leave_one_out", "matched") and many:
        scheme = replace(scheme, kind="random")
        text = tr("With so many sites, or with covariates, random folds replace leave one out.")
        notes.append(Note(text))
    folds, title = scheme.folds_of(samples)
    return split_folds(samples, folds), title, notes


def _kriging_methods(kriger: Kriger) -> tuple[list[Method], list[Note]]:
    """The chosen model, and the next best shapes."""
    fitted, notes = kriger.fitted, list(kriger.notes)
    plain = fitted.plain if fitted and kriger.learnt else kriger.model
    models = {fitted.fit.family.title if fitted else plain.variogram.text(3): plain}
    trainers: dict[str, Callable[[Samples], Kriger]] = {}
    if fitted:
        text = tr(
            "The kriging models are fitted once, to all samples, which favours them a little."
        )
        notes.append(Note(text))
        rivals = [
            each
            for each in fitted.candidates
            if each.family != fitted.fit.family
            and each.family.shapes
            and (each.model.bounded or plain.mean is None)
        ]
        models |= {e.family.title: replace(plain, variogram=e.model) for e in rivals[:_RIVALS]}
    if fitted and kriger.learnt:
        notes.append(Note(tr("The effects of the covariates are learnt anew in each fold.")))
        trainers[tr("Kriging with covariates")] = partial(kriger.refitted, anew=True)
    for title, model in models.items():
        trainers[tr("Kriging: {model}").format(model=title)] = partial(
            Kriger,
            # Only the estimates are compared.
            model=replace(model, local_variance=False),
            search=kriger.search,
            covariates=kriger.covariates,
        )
    methods = [
        kriging_method(f"kriging_{number + 1}" if number else "kriging", title, train)
        for number, (title, train) in enumerate(trainers.items())
    ]
    return methods, notes

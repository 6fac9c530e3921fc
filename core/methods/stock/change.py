"""The change of a stock between two surveys, to a fixed depth or on equivalent soil mass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.spatial import cKDTree
from scipy.special import ndtri

from ...data.samples import Samples, joined
from ...kriging.predictor import Predictor
from ...model.prediction import Prediction, normal_deviate
from ...runtime import SILENT, InputError, Note, Progress, tr, warning
from ...space.polygons import Polygon
from ...space.search import Search
from ...space.supports import POINT, Area, Support
from ..kriging.options import FitOptions
from ..repeated.automatic import fit_in_time
from .cores import density_by_rule, mention
from .density import ASSUMED_ERROR, Weighing
from .profiles import FEWEST_PROFILES, Profiles

# Judgement: a change is detectable if four surveys in five would prove it, as is the convention.
POWER = 0.8
# Judgement: a change of density that nobody measured has this relative standard deviation, about
# what a change of tillage brings.
_UNSEEN_COMPACTION = 0.05
# Judgement: so many earlier profiles give a new site its mass: few enough to be local.
_REFERENCE_PROFILES = 6
# Judgement: sites nearer than this share of the usual spacing are one site, found again by GPS.
_REVISIT = 0.1


@dataclass(frozen=True, eq=False)
class StockChange(Predictor):
    """Later less earlier, in t/ha: the sum of `parts` whose errors are independent.

    An assumed density adds a `relative` variance, and an `absolute` one in case it has changed.
    """

    parts: tuple[Predictor, ...]
    relative: float
    absolute: float
    samples: Samples
    notes: tuple[Note, ...] = ()
    search = Search(1)

    def area(self, polygons: Sequence[Polygon]) -> Area:
        return self.parts[0].area(polygons)

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        share = 1 / len(self.parts)
        found = [each.krige(points, support, progress.part(share)) for each in self.parts]
        change = np.sum([each.score for each in found], axis=0)
        variance = np.sum([each.score_variance for each in found], axis=0)
        return Prediction(change, variance + self.relative * change**2 + self.absolute)

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        raise InputError(
            tr("A change is not measured at any one site, so it cannot be cross-validated."),
            tr("Assess the stock of each survey."),
        )

    @staticmethod
    def detectable(found: Prediction, confidence: float = 90.0) -> np.ndarray:
        """The least true change whose limits would exclude zero in four surveys of five."""
        return (normal_deviate(confidence) + ndtri(POWER)) * np.sqrt(found.variance)


def fit_stock_change(
    earlier: Any, later: Any, equivalent_mass: bool = False, progress: Progress = SILENT
) -> StockChange:
    """The change of a stock between two surveys, which may share all, some or none of their sites.

    earlier, later: what `fit_stock` returned for each, over the same depths.
    equivalent_mass: whether both stocks are of the fine earth that the interval held at the earlier
        survey (Wendt and Hauser 2013), so that compaction does not pass for a gain; default False.
    progress: hears of the work and may cancel it.

    Returns a `Predictor` of later less earlier, in t/ha. The stocks are kriged together as by
    `fit_in_time`, so what lasts at a revisited site cancels. `detectable(prediction, confidence)`
    gives the least change that would be proven four times in five.

    >>> sites = np.array([(x, y) for x in range(0, 400, 100) for y in range(0, 300, 100)])
    >>> carbon = 20 + sites[:, 0] / 50 + sites[:, 1] / 100
    >>> stocks = [fit_stock(Horizons(sites, [0] * 12, [30] * 12, e)) for e in (carbon, carbon + 2)]
    >>> fit_stock_change(*stocks).predict([(150, 100)], 200).estimate.round(1)
    array([7.8])
    """
    given = [getattr(each, "weighing", each) for each in (earlier, later)]
    (top, bottom), *others = {(each.top, each.bottom) for each in given}
    if others:
        raise InputError(
            tr("The two stocks are of different depths."), tr("Fit both to the same interval.")
        )
    cores = [each.cores for each in given]
    rules = density_by_rule(cores)
    assumed = max(each.assumed_share for each in given)
    if equivalent_mass and not has_densities(*given):
        raise InputError(
            tr("Equivalent soil mass needs the bulk density of both surveys."),
            tr("Measure it in at least 5 profiles of each, or compare at a fixed depth."),
        )
    surveys = [Weighing(each, rule, top, bottom) for each, rule in zip(cores, rules)]
    sites = [replace(each.content.sites, table=None, covariates=None) for each in cores]
    masses = [_reference(surveys[0], each.points) for each in sites] if equivalent_mass else None

    def stocks(profiles: Profiles, number: int) -> np.ndarray:
        return profiles.stocks_between(masses[number]) if masses else profiles.stocks

    wholes = [each.best.whole for each in surveys]
    weighed = [whole & each.weighed for whole, each in zip(wholes, surveys)]
    corrected = any(each.needs_correction for each in surveys)
    corrected &= min(each.sum() for each in weighed) >= FEWEST_PROFILES
    mains, corrections = [], []
    for number, (survey, own) in enumerate(zip(surveys, sites)):
        best = stocks(survey.best, number)
        main = stocks(survey.ruled, number) if corrected else best
        errors = 0 * main + survey.best.measurement_errors
        mains.append(replace(own, values=main, errors=errors).take(wholes[number]))
        scaled = (best - main) / survey.shares.clip(1e-9)
        corrections.append(own.with_values(scaled).take(weighed[number]))
    terms = [mains, corrections] if corrected else [mains]
    varying = [each for each in terms if each is mains or np.ptp(joined(each).values)]
    parts = tuple(_change(old, new, progress.part(1 / len(terms))) for old, new in varying)
    text = tr("Left out of the change, profiles that do not span the interval")
    short = np.concatenate([each.ids[~whole].astype(str) for each, whole in zip(sites, wholes)])
    notes = [_pairing_note(*mains), *mention(short, text, True)]
    if any(each.is_assumed for each in given):
        text = tr(
            "Without measured densities, compaction cannot be told from a gain. The limits of the "
            "change allow for a standard error of 5 % in the change of density, which is a guess."
        )
        notes.append(warning(text))
    if equivalent_mass:
        text = tr(
            "Equivalent soil mass is the earlier mass of fine earth at the same site, or else the "
            "mean of the six nearest. A profile that holds less is continued by its deepest values."
        )
        notes.append(Note(text))
    unseen = _UNSEEN_COMPACTION * assumed * mains[0].values.mean()
    relative = (ASSUMED_ERROR * assumed) ** 2
    return StockChange(parts, relative, float(unseen**2), mains[1], tuple(notes))


def _change(earlier: Samples, later: Samples, progress: Progress) -> Predictor:
    partners = revisited(earlier.points, later.points)
    moved = (partners >= 0) & ~later.observations.bulked & ~earlier.observations.bulked[partners]
    both, pairs = joined([earlier, later]), [partners[moved], len(earlier) + np.flatnonzero(moved)]
    points = both.points.copy()
    points[np.array(pairs)] = points[np.array(pairs)].mean(axis=0)
    both = replace(both, points=points, barriers=later.barriers, censoring=None)
    times = np.repeat([0, 1], [len(earlier), len(later)])
    return fit_in_time(both, times, FitOptions("none"), progress=progress).change()


def revisited(earlier: np.ndarray, later: np.ndarray) -> np.ndarray:
    """For each later point, the position of the earlier one that it revisits, or -1."""
    spacing = min(Samples(each, each[:, 0]).spacing for each in (earlier, later))
    distances, nearest = cKDTree(earlier).query(later)
    mutual = cKDTree(later).query(earlier[nearest])[1] == np.arange(len(later))
    return np.where(mutual & (distances <= _REVISIT * spacing), nearest, -1)


def has_densities(*surveys: Weighing) -> bool:
    return all(each.weighed.sum() >= FEWEST_PROFILES for each in surveys)


def _reference(earlier: Weighing, points: np.ndarray) -> np.ndarray:
    """The earlier masses above the top and the bottom, at these points."""
    whole = earlier.best.whole
    sites, masses = earlier.cores.content.sites.take(whole), earlier.best.masses[whole]
    near = sites.tree.query(points, min(_REFERENCE_PROFILES, len(sites)))[1]
    partners = revisited(sites.points, points)
    return np.where(partners[:, None] >= 0, masses[partners], masses[near].mean(axis=1))


def _pairing_note(earlier: Samples, later: Samples) -> Note:
    text = tr(
        "The change is kriged from both surveys together, of {earlier} and {later} profiles. Sites "
        "that were revisited, to within a tenth of the usual spacing: {pairs}."
    )
    pairs = int((revisited(earlier.points, later.points) >= 0).sum())
    return Note(text.format(earlier=len(earlier), later=len(later), pairs=pairs))

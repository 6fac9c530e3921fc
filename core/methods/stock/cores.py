"""Content, bulk density and stones, brought onto the same horizons and into the same units."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...parsing.units import mass_share
from ...runtime import SILENT, InputError, Note, Progress, examples, figure, tr, warning
from ..depth.automatic import fit_depth
from ..depth.horizons import Horizons

# What one of each is in kg/kg.
CONTENT_UNITS = {"g/kg": 1e-3, "%": 1e-2, "mg/kg": 1e-6}
# In g/cm³: the lightest peat, and solid quartz.
LIGHTEST, DENSEST = 0.02, 2.65
# Judgement: the middle of the usual densities of mineral topsoil, for want of any measurement.
USUAL_DENSITY = 1.3


@dataclass(frozen=True, eq=False)
class Cores:
    """`content` is ordered, in kg/kg of fine earth. With it go the `density` of the fine earth in
    g/cm³, NaN where it was not measured, and its share of the volume, `fine`.

    `assumed` is the density for want of any measurement.
    """

    content: Horizons
    density: np.ndarray
    fine: np.ndarray
    assumed: float
    notes: tuple[Note, ...]

    @classmethod
    def of(
        cls,
        content: Horizons,
        density: Horizons | float = USUAL_DENSITY,
        stones: Horizons | None = None,
        unit: str = "g/kg",
        progress: Progress = SILENT,
    ) -> Cores:
        notes: list[Note] = []
        content = _in_kilograms(content, unit)
        if content.censoring is not None:
            text = tr("Non-detects, each predicted within its limit from the horizons around it")
            notes += mention(content.names[content.censoring != 0], text)
            content = fit_depth(content, progress=progress).imputed()
        if stones is not None:
            stones = replace(stones, values=_stone_shares(stones, notes), censoring=None)
            content = _with_rock(content, stones)
        content = content.ordered
        fine = np.ones(len(content)) if stones is None else 1 - _over(content, stones)
        if stones is None:
            notes.append(Note(tr("No stones are given, so the soil is taken to have none.")))
        text = tr("Horizons without a value for stones, taken to have none")
        notes += mention(content.names[np.isnan(fine)], text, True)
        if isinstance(density, Horizons):
            measured, assumed = _over(content, _in_grams(density, notes)), USUAL_DENSITY
        else:
            measured, assumed = np.full(len(content), np.nan), float(density)
            if not LIGHTEST <= assumed <= DENSEST:
                raise _odd_density(assumed)
        return cls(content, measured, np.nan_to_num(fine, nan=1.0), assumed, tuple(notes))

    @property
    def measured(self) -> np.ndarray:
        return np.isfinite(self.density)


def density_by_rule(surveys: Sequence[Cores]) -> list[np.ndarray]:
    """For each survey's horizons, the density that their content and depth lead one to expect.

    The surveys share the slopes of its logarithm, and each has its own level. A slope has a prior
    of 0 that weighs as much as one horizon, so few densities give a flatter rule.
    """
    sizes = [len(each.content) for each in surveys]
    density = np.concatenate([each.density for each in surveys])
    known = np.isfinite(density)
    if not known.any():
        return [np.full(size, each.assumed) for size, each in zip(sizes, surveys)]
    content = np.concatenate([each.content.values for each in surveys])
    middles = np.concatenate([each.content.intervals.mean(axis=1) for each in surveys])
    terms = np.column_stack([np.log(content + 0.1 * content.mean() + 1e-12), np.sqrt(middles)])
    # A rule is not trusted beyond what it was fitted to.
    terms = terms.clip(terms[known].min(axis=0), terms[known].max(axis=0))
    terms = (terms - terms[known].mean(axis=0)) / terms[known].std(axis=0).clip(1e-6)
    levels = np.repeat(np.eye(len(surveys)), sizes, axis=0)
    columns = np.column_stack([levels, terms])
    # Centred, so that a survey without any measurement takes the other's level.
    logarithms = np.log(density[known]) - np.log(density[known]).mean()
    prior = np.diag(np.r_[np.full(len(surveys), 1e-9), 1, 1])
    normal = columns[known].T @ columns[known] + prior
    fitted = columns @ np.linalg.solve(normal, columns[known].T @ logarithms)
    rule = np.exp(fitted) * np.mean(density[known] / np.exp(fitted[known]))
    return np.split(rule, np.cumsum(sizes)[:-1])


def mention(names: np.ndarray, what: str, warn: bool = False) -> list[Note]:
    text = tr("{what}: {count} (profiles {names}).")
    shown = examples(list(dict.fromkeys(names.tolist())))
    return [Note(text.format(what=what, count=len(names), names=shown), warn)] * bool(len(names))


def _over(horizons: Horizons, other: Horizons) -> np.ndarray:
    """The mean of `other` over each horizon, where the two overlap in the same profile."""
    other = other.ordered
    gaps, profiles = other.sites.tree.query(horizons.points)
    rows = np.flatnonzero(gaps <= 1e-6 * horizons.sites.diagonal)
    theirs = other.rows_of(profiles[rows])
    own = np.repeat(rows, other.counts[profiles[rows]])
    shared = np.minimum(horizons.bottom[own], other.bottom[theirs])
    shared -= np.maximum(horizons.top[own], other.top[theirs])
    shared[shared < 1e-3] = 0
    lengths = np.bincount(own, shared, len(horizons))
    totals = np.bincount(own, shared * other.values[theirs], len(horizons))
    return totals / np.where(lengths > 0, lengths, np.nan)


def _with_rock(content: Horizons, stones: Horizons) -> Horizons:
    """A horizon that is all stone holds nothing, and needs no analysis to say so."""
    rock = (stones.values == 1) & np.isnan(_over(stones, content))
    gaps, nearest = content.rows.tree.query(stones.points)
    # Bare rock has no horizon whose land and covariates it could share.
    bare = gaps > 1e-6 * content.sites.diagonal
    rock &= ~bare | (content.supports is None)
    count, found = len(content), content.take(np.r_[np.arange(len(content)), nearest[rock]])
    found.points[count:], found.values[count:] = stones.points[rock], 0
    if found.errors is not None:
        found.errors[count:] = 0
    if (known := found.rows.known) is not None:
        own = stones.rows.known
        known[count:][bare[rock]] = np.nan if own is None else own[rock & bare]
    names = ("top", "bottom", "names")
    return replace(
        found, **{e: np.concatenate([getattr(content, e), getattr(stones, e)[rock]]) for e in names}
    )


def _in_kilograms(content: Horizons, unit: str) -> Horizons:
    if not (share := mass_share(unit)):
        raise InputError(
            tr("The unit '{unit}' is unknown.").format(unit=unit),
            tr("Choose one of {names}.").format(names=", ".join(CONTENT_UNITS)),
        )
    values = content.values * share
    odd = (values < 0) | (values > 1)
    if odd.any():
        raise InputError(
            tr("A content of {value} {unit} is impossible (profiles {names}).").format(
                value=figure(content.values[odd][0]),
                unit=unit,
                names=examples(np.unique(content.names[odd])),
            ),
            tr("Check the unit of the content, and give any missing-value code."),
        )
    errors = None if content.errors is None else content.errors * share**2
    return replace(content, values=values, errors=errors)


def _stone_shares(stones: Horizons, notes: list[Note]) -> np.ndarray:
    values = stones.rows.substituted
    odd = (values < 0) | (values > 100)
    if odd.any():
        raise InputError(
            tr("The stones lie outside 0 to 100 % (profiles {names}).").format(
                names=examples(np.unique(stones.names[odd]))
            ),
            tr("Give them as a percentage of the volume, and give any missing-value code."),
        )
    if values.max() <= 1 and (values % 1).any():
        notes.append(warning(tr("No value for stones exceeds 1, so 0.2 is read as 20 %.")))
        return values
    return values / 100


def _in_grams(density: Horizons, notes: list[Note]) -> Horizons:
    usual = float(np.median(density.values))
    # Below this, kg/m³ cannot be told from cg/cm³.
    if 300 <= usual <= 1000 * DENSEST:
        notes.append(Note(tr("The bulk density is read as kg/m³.")))
        density = replace(density, values=density.values / 1000)
    elif not LIGHTEST <= usual <= DENSEST:
        raise _odd_density(usual)
    odd = (density.values < LIGHTEST) | (density.values > DENSEST)
    text = tr("Bulk densities that no soil has, taken as not measured")
    notes += mention(density.names[odd], text, True)
    return density.take(~odd)


def _odd_density(value: float) -> InputError:
    return InputError(
        tr("A bulk density of {value} is not that of a soil.").format(value=figure(value)),
        tr("Give it in g/cm³, such as 1.3, and leave it blank where it was not measured."),
    )

"""The covariance of a property in three dimensions, and its versioned file.

It is a sum of terms, each a correlation across the land times a covariance down the profile, and
is averaged over the horizons' own intervals (after Orton, Pringle and Bishop 2016).
"""

from __future__ import annotations

import dataclasses
import json
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ...data.transforms import NO_TRANSFORM, Transform
from ...model.average import Member
from ...model.entries import (
    average_entry,
    read_average,
    read_shared_entries,
    read_structure,
    read_transform,
    shared_entries,
    transform_entry,
)
from ...model.terms import Term
from ...model.variogram import Structure, VariogramModel
from ...parsing.documents import damaged, entry, is_number, read_document, read_file
from ..kriging.learning.basis import EXPECTED
from .factors import Depth, Noise
from .knots import warped

FORMAT = "soilkrige-depth-model"
FORMAT_VERSION = 3


@dataclass(frozen=True)
class DepthTerm:
    """`structure` has a sill of 1; a nugget is what a profile shares with no other.

    `deviations` are standard deviations at the model's depths. The correlation down the profile is
    exp(−(Δ / reach) ^ exponent), with Δ in warped depth: `reach` is its range.
    """

    structure: Structure
    deviations: tuple[float, ...]
    reach: float
    exponent: float


@dataclass(frozen=True)
class Relevance:
    """Of each covariate, whether it holds classes and its share in the effects; and the share of
    each family of effects.
    """

    names: tuple[str, ...]
    classes: tuple[bool, ...]
    shares: tuple[float, ...]
    families: tuple[float, ...]


@dataclass(frozen=True)
class DepthModel:
    """The first of `terms` is the nugget. `noise` is what a sample shares with no other.

    Standard deviations are given at `depths`, and their logarithms are interpolated.
    """

    depths: tuple[float, ...]
    terms: tuple[DepthTerm, ...]
    noise: tuple[float, ...]
    bend: float = 20.0
    transform: Transform = NO_TRANSFORM
    field: str = ""
    unit: str = ""
    metres_per_unit: float | None = None
    fitting: str = ""
    relevance: Relevance | None = None
    # Fitted to limits as the inequalities that they are.
    censored: bool = False
    # The share of the variance of the horizons' depths that their profiles' thickness explains.
    confounding: float = 0.0
    # The scales whose estimates are averaged, `transform` first.
    average: tuple[Member, ...] = ()
    # The mean follows depth, and has no polynomial across the land.
    trend = 0

    @property
    def covariates(self) -> tuple[str, ...]:
        return self.relevance.names if self.relevance else ()

    def covariance_terms(self, knots: np.ndarray) -> list[Term]:
        """For horizons that are weights on these depths. The last term is the noise."""
        scale = warped(knots, self.bend) / warped(100.0, self.bend)
        lags, result = np.abs(scale[:, None] - scale), []
        for term in self.terms:
            deviations = self._at(knots, term.deviations)
            correlation = np.exp(-((lags / term.reach) ** term.exponent))
            depth = Depth(deviations[:, None] * correlation * deviations)
            result.append(Term(_variogram(term.structure), (depth,)))
        return [*result, Term(None, (Noise(self._at(knots, self.noise) ** 2),), 1.0)]

    def in_unit(self, unit: str, metres_per_unit: float | None) -> DepthModel:
        """The same model for another distance unit; unchanged if either unit is unknown."""
        own = self.metres_per_unit
        factor = own / metres_per_unit if own and metres_per_unit else 1.0
        terms = (replace(each, structure=each.structure.scaled(1, factor)) for each in self.terms)
        return replace(self, terms=tuple(terms), unit=unit, metres_per_unit=metres_per_unit)

    def to_json(self) -> str:
        document = {
            "format": FORMAT,
            # A model that needs nothing new is written so that every release opens it.
            "version": FORMAT_VERSION if self.average else 1 + bool(self.confounding),
            "field": self.field,
            "depths": self.depths,
            "terms": [dataclasses.asdict(each) for each in self.terms],
            "noise": self.noise,
            "bend": self.bend,
            "transform": transform_entry(self.transform),
            **shared_entries(self),
            **({"censored": True} if self.censored else {}),
            **({"confounding": self.confounding} if self.confounding else {}),
            **({"average": average_entry(self.average)} if self.average else {}),
        }
        if own := self.relevance:
            document["relevance"] = {
                "classes": own.classes,
                "shares": own.shares,
                "families": dict(zip(EXPECTED, own.families)),
            }
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"

    @classmethod
    def from_json(cls, content: str | bytes) -> DepthModel:
        document = read_document(content, FORMAT, FORMAT_VERSION)
        depths = _positives(document, "depths")
        if list(depths) != sorted(set(depths)):
            raise damaged("depths")
        terms = tuple(_read_term(each, len(depths)) for each in entry(document, "terms", list))
        nuggets = [term.structure.shape == "nugget" for term in terms]
        if nuggets[:2] != [True, False] or sum(nuggets) > 1 or len(terms) > 10:
            raise damaged("terms")
        shared = read_shared_entries(document)
        if shared.pop("trend"):
            raise damaged("trend")
        names = shared.pop("covariates")
        return cls(
            depths,
            terms,
            _positives(document, "noise", len(depths)),
            _positive(document, "bend"),
            read_transform(entry(document, "transform", dict, {"name": "none"})),
            entry(document, "field", str, ""),
            relevance=_read_relevance(entry(document, "relevance", dict), names) if names else None,
            censored=entry(document, "censored", bool, False),
            confounding=min(max(entry(document, "confounding", float, 0.0), 0.0), 1.0),
            average=read_average(document),
            **shared,
        )

    @classmethod
    def load(cls, path: str | Path) -> DepthModel:
        return cls.from_json(read_file(path))

    def _at(self, knots: np.ndarray, deviations: tuple[float, ...]) -> np.ndarray:
        return np.exp(np.interp(warped(knots), warped(np.array(self.depths)), np.log(deviations)))


@lru_cache(maxsize=16)
def _variogram(structure: Structure) -> VariogramModel:
    """A fit asks for the same ones again and again."""
    return VariogramModel((structure,))


def _read_term(document: Any, count: int) -> DepthTerm:
    structure = read_structure(entry(document, "structure", dict))
    if structure.sill != 1 or not (structure.kind.bounded and structure.kind.valid_in_plane):
        raise damaged("structure")
    deviations = _positives(document, "deviations", count)
    return DepthTerm(
        structure, deviations, _positive(document, "reach"), _positive(document, "exponent", 2)
    )


def _read_relevance(document: Any, names: tuple[str, ...]) -> Relevance:
    classes, shares = entry(document, "classes", list), entry(document, "shares", list)
    families = [entry(entry(document, "families", dict), name, float) for name in EXPECTED]
    if len(classes) != len(names) or not all(isinstance(each, bool) for each in classes):
        raise damaged("classes")
    for key, own, count in (("shares", shares, len(names)), ("families", families, len(EXPECTED))):
        fits = len(own) == count and all(is_number(each) and each >= 0 for each in own)
        if not fits or abs(sum(own) - 1) > 1e-3:
            raise damaged(key)
    return Relevance(names, tuple(classes), tuple(shares), tuple(families))


def _positive(document: Any, key: str, most: float = 1e100) -> float:
    if not 1e-6 < entry(document, key, float) <= most:
        raise damaged(key)
    return document[key]


def _positives(document: Any, key: str, count: int | None = None) -> tuple[float, ...]:
    numbers = entry(document, key, list)
    fits = len(numbers) == (count or max(len(numbers), 1))
    if not fits or not all(is_number(each) and each > 1e-100 for each in numbers):
        raise damaged(key)
    return tuple(numbers)

"""The linear model of coregionalization, its formula and its versioned file."""

from __future__ import annotations

import dataclasses
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from ...data.bounds import Bounded
from ...data.transforms import NO_TRANSFORM, Transform
from ...data.trend import TERMS_OF_DEGREE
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
from ...model.formula import parse_formula, parse_number
from ...model.kriging_model import KrigingModel
from ...model.terms import Between, Term
from ...model.variogram import Structure, VariogramModel, formula_number
from ...parsing.documents import damaged, entry, is_number, read_document, read_file
from ...runtime import LimitError, ModelError, Note, tr, warning

FORMAT = "soilkrige-coregionalization"
FORMAT_VERSION = 4
MOST_VARIABLES = 8
# The attribute that numbers the variables. Targets are of the first.
VARIABLE = "variable"
_MATRIX = re.compile(r"\(\s*\[([^\[\]]*)\]")

Matrix = tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class Variable:
    name: str
    transform: Transform = NO_TRANSFORM

    @property
    def label(self) -> str:
        return self.transform.label(self.name)


@dataclass(frozen=True)
class Coregionalization:
    """γᵤᵥ(h) = Σₖ sills[k][u][v] · structures[k](h), each structure having a sill of 1.

    The first variable is the one estimated. Every matrix must be positive semi-definite, so that no
    combination of the variables has a negative variance. Each variable has a drift of its own, of
    the degree `trend` and in the `covariates`. See `KrigingModel` for `even_errors`, `censored`,
    `average` and `allowance`. `learnt` is the model with which the first variable's mean was learnt
    from a table of covariates; the sills are then of what that mean leaves.
    """

    variables: tuple[Variable, ...]
    structures: tuple[Structure, ...]
    sills: tuple[Matrix, ...]
    trend: int = 0
    covariates: tuple[str, ...] = ()
    unit: str = ""
    metres_per_unit: float | None = None
    fitting: str = ""
    even_errors: bool = False
    censored: bool = False
    learnt: KrigingModel | None = None
    average: tuple[Member, ...] = ()
    allowance: float = 0.0

    def __post_init__(self) -> None:
        count = len(self.variables)
        require_variable_count(count)
        square = all(len(each) == count and {*map(len, each)} == {count} for each in self.sills)
        if not square or len(self.sills) != len(self.structures):
            raise ModelError(
                tr("Each structure needs a matrix of {count} × {count} sills.").format(count=count),
                _how_to_write(),
            )
        sills = tuple(tuple(tuple(map(float, row)) for row in each) for each in self.sills)
        object.__setattr__(self, "sills", sills)
        for structure, matrix in zip(self.structures, self.matrices):
            _require_valid(structure, matrix)
        for number in range(count):
            self.variogram(number)

    @cached_property
    def matrices(self) -> np.ndarray:
        """Shaped (structures, variables, variables)."""
        return np.array(self.sills).reshape(-1, len(self.variables), len(self.variables))

    @property
    def transforms(self) -> list[Transform]:
        return [each.transform for each in self.variables]

    @property
    def drift_terms(self) -> int:
        """How many terms each variable's drift has beyond the mean."""
        return TERMS_OF_DEGREE[self.trend] - 1 + (0 if self.learnt else len(self.covariates))

    def variogram(self, number: int = 0) -> VariogramModel:
        sills = self.matrices[:, number, number]
        return VariogramModel(tuple(map(Structure.scaled, self.structures, sills)))

    @property
    def primary(self) -> KrigingModel:
        """The model of the first variable by itself."""
        first = self.variables[0]
        return KrigingModel(
            self.variogram(),
            first.transform,
            self.trend,
            self.covariates,
            field=first.name,
            even_errors=self.even_errors,
            censored=self.censored,
            allowance=self.allowance,
            average=self.average,
        )

    def terms(self, scales: np.ndarray, diameter: float) -> list[Term]:
        """For the variables times their `scales`, at sites up to `diameter` apart."""
        matrices = self.matrices * np.outer(scales, scales)
        return [term_of(*each, diameter) for each in zip(self.structures, matrices)]

    def along(self, first: int, second: int, distance: Any, azimuth: float | None) -> np.ndarray:
        """A direct or cross semivariance in one direction or, for None, averaged over all."""
        units = [VariogramModel((each,)) for each in self.structures]
        curves = [
            each.averaged(distance) if azimuth is None else each.along(distance, azimuth)
            for each in units
        ]
        return self.matrices[:, first, second] @ np.array(curves)

    def in_order(self, names: Sequence[str]) -> Coregionalization | None:
        """The model of these variables in this order; None unless it has each of them once."""
        own = [each.name for each in self.variables]
        if len(set(names)) < len(names) or any(own.count(name) != 1 for name in names):
            return None
        order = [own.index(name) for name in names]
        if self.learnt and order[0]:
            raise ModelError(
                tr("The model has a mean that was learnt for '{name}'.").format(name=own[0]),
                tr("Map that field, or fit a new model."),
            )
        variables = tuple(self.variables[number] for number in order)
        sills, average = (
            tuple(self.matrices[:, order][..., order]),
            () if order[0] else self.average,
        )
        return replace(self, variables=variables, sills=sills, average=average)

    def matched(self, names: Sequence[str]) -> tuple[Coregionalization, list[Note]]:
        """By name or, with a warning, by position."""
        own, ordered = [each.name for each in self.variables], self.in_order(names)
        if ordered or own == list(names):
            return ordered or self, []
        text = tr("The model file is of {own}; these are taken to be {names}, in that order.")
        return self, [warning(text.format(own=", ".join(own), names=", ".join(names)))]

    def in_unit(self, unit: str, metres_per_unit: float | None) -> Coregionalization:
        """The same model for another distance unit; unchanged if either unit is unknown."""
        learnt = self.learnt and self.learnt.in_unit(unit, metres_per_unit)
        model = replace(self, unit=unit, metres_per_unit=metres_per_unit, learnt=learnt)
        if not (self.metres_per_unit and metres_per_unit):
            return model
        # The slope of an unbounded structure changes with the unit, and belongs in its matrix.
        moved = [
            each.scaled(distance=self.metres_per_unit / metres_per_unit) for each in self.structures
        ]
        return replace(
            model,
            structures=tuple(each.scaled(1 / each.sill) for each in moved),
            sills=tuple(matrix * each.sill for matrix, each in zip(self.matrices, moved)),
        )

    def text(self, digits: int | None = None) -> str:
        """A formula that `parse_coregionalization` reads back."""
        number = partial(formula_number, digits=digits)
        terms = []
        for structure, matrix in zip(self.structures, self.sills):
            rows = "; ".join(" ".join(map(number, row)) for row in matrix)
            terms.append(re.sub(r"\([^,)]*", f"([{rows}]", structure.text(digits), count=1))
        return " + ".join(terms)

    def to_json(self) -> str:
        def described(structure: Structure, matrix: Matrix) -> dict[str, Any]:
            settings = dataclasses.asdict(structure)
            del settings["sill"]
            return {**settings, "sills": matrix}

        newer = {name: True for name in ("even_errors", "censored") if getattr(self, name)}
        third = self.censored or self.learnt or isinstance(self.transforms[0], Bounded)
        fourth = {"average": average_entry(self.average), "allowance": self.allowance}
        fourth = {name: each for name, each in fourth.items() if each}
        document = {
            "format": FORMAT,
            # A model that needs nothing new is written so that every release opens it.
            "version": FORMAT_VERSION if fourth else 3 if third else 1 + self.even_errors,
            "variables": [
                {"field": each.name, "transform": transform_entry(each.transform)}
                for each in self.variables
            ],
            "structures": list(map(described, self.structures, self.sills)),
            **shared_entries(self),
            **newer,
            **fourth,
            **({"learnt": json.loads(self.learnt.to_json())} if self.learnt else {}),
        }
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"

    @classmethod
    def from_json(cls, content: str | bytes) -> Coregionalization:
        document = read_document(content, FORMAT, FORMAT_VERSION)
        terms, learnt = entry(document, "structures", list), entry(document, "learnt", dict, None)
        sills = tuple(_read_matrix(entry(each, "sills", list)) for each in terms)
        settings = [{key: each[key] for key in each if key != "sills"} for each in terms]
        if any("sill" in each for each in settings):
            raise damaged("sill")
        return cls(
            tuple(
                Variable(
                    entry(each, "field", str),
                    read_transform(entry(each, "transform", dict, {"name": "none"})),
                )
                for each in entry(document, "variables", list)
            ),
            tuple(read_structure({**each, "sill": 1.0}) for each in settings),
            sills,
            even_errors=entry(document, "even_errors", bool, False),
            censored=entry(document, "censored", bool, False),
            learnt=KrigingModel.from_json(json.dumps(learnt)) if learnt else None,
            average=read_average(document),
            allowance=max(entry(document, "allowance", float, 0.0), 0.0),
            **read_shared_entries(document),
        )

    @classmethod
    def load(cls, path: str | Path) -> Coregionalization:
        return cls.from_json(read_file(path))


def parse_coregionalization(text: str, variables: Sequence[Variable]) -> Coregionalization:
    """Read a formula in which each sill is a matrix, its rows parted by semicolons.

    >>> pair = [Variable("clay"), Variable("sand")]
    >>> parse_coregionalization("spherical([4 -3; -3 9], 250)", pair).variogram(1).text()
    'spherical(9, 250)'
    """
    text = text.replace("−", "-")
    matrices = _MATRIX.findall(text)
    if len(matrices) != text.count("("):
        raise ModelError(
            tr("Cokriging needs a matrix of sills in each structure of the formula."),
            _how_to_write(),
        )
    structures = parse_formula(_MATRIX.sub("(1", text)).structures
    sills = tuple(
        tuple(tuple(map(parse_number, re.split(r",?\s+", row.strip()))) for row in each.split(";"))
        for each in matrices
    )
    return Coregionalization(tuple(variables), structures, sills)


def term_of(structure: Structure, matrix: np.ndarray, diameter: float) -> Term:
    """An unbounded structure gets a stand-in sill, which makes it a covariance over `diameter`.

    The constant in each variable's drift cancels it.
    """
    exponent = (structure.parameter or 1.0) if structure.shape == "power" else 1.0
    sill = (2 + 2 / (2 - exponent)) * ((diameter or 1.0) / structure.ratio) ** exponent
    constant = 0.0 if structure.kind.bounded else structure.sill * sill
    return Term(VariogramModel((structure,)), (Between(VARIABLE, matrix),), constant)


def require_variable_count(count: int) -> None:
    if not 2 <= count <= MOST_VARIABLES:
        raise LimitError(
            tr("Cokriging takes from 1 to {most} co-variables, not {count}.").format(
                most=MOST_VARIABLES - 1, count=max(count - 1, 0)
            ),
            tr("Choose the fields that are most closely related to the one to map."),
        )


def _how_to_write() -> str:
    return tr(
        "Give a row for the field and for each co-variable, as in nugget([0.1 0; 0 0.2]) + "
        "spherical([1 -0.7; -0.7 2], 900)."
    )


def _read_matrix(rows: list[Any]) -> Matrix:
    if not all(isinstance(row, list) and all(map(is_number, row)) for row in rows):
        raise damaged("sills")
    return tuple(map(tuple, rows))


def _require_valid(structure: Structure, matrix: np.ndarray) -> None:
    valid = bool((np.abs(matrix) <= 1e100).all() and (matrix.diagonal() >= 0).all())
    if valid:
        # As correlations, so that a variable in large units cannot hide another's fault.
        deviations = np.sqrt(matrix.diagonal()).clip(1e-100)
        scaled = matrix / np.outer(deviations, deviations)
        valid = np.abs(scaled - scaled.T).max() < 1e-9 and np.linalg.eigvalsh(scaled)[0] > -1e-9
    if not valid:
        raise ModelError(
            tr(
                "The sills of the {shape} structure are not a valid (symmetric, positive "
                "semi-definite) matrix, and could give negative variances."
            ).format(shape=tr(structure.kind.title)),
            tr(
                "No cross sill may exceed the root of the product of its two direct sills. Lower "
                "the cross sills, or have the model fitted."
            ),
        )

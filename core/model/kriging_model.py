"""All that kriging needs to know of a variable, and its versioned file."""

from __future__ import annotations

import dataclasses
import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..data.bounds import Bounded, bounded, unbounded
from ..data.transforms import NO_TRANSFORM, Transform
from ..parsing.documents import entry, read_document, read_file
from ..runtime import ModelError, tr
from .average import Member
from .entries import (
    average_entry,
    read_average,
    read_shared_entries,
    read_structure,
    read_transform,
    shared_entries,
    transform_entry,
)
from .variogram import VariogramModel

FORMAT = "soilkrige-model"
FORMAT_VERSION = 3
_NEWER = ("even_errors", "pass_variance", "learning", "local_variance", "allowance", "censored")


@dataclass(frozen=True)
class KrigingModel:
    """A variogram, with the transform and the drift that it was made for.

    variogram: of points, on the transformed scale
    transform: from `make_transform`, with any bounds from `within`; default none
    trend: the degree of a polynomial in the coordinates, 0 (the default), 1 or 2
    covariates: their names; default none
    mean: a known mean on the transformed scale, which makes the kriging simple; default None
    field, unit, fitting: for people, the variable's name, that of the unit of distances, and how
        the model was fitted; default ""
    metres_per_unit: of distances; default None, where they are plain numbers
    even_errors: keep measurement errors that follow the values from biasing the map; default False
    pass_variance: that of the offsets between a logger's passes, which are filtered out; default 0
    learning: what was chosen in learning a mean from covariates; default None
    local_variance: let the variances follow the held-out errors nearby; default False
    allowance: the variance inflation for a model from few samples, as a share; default 0
    censored: it was fitted to detection limits as inequalities; default False
    average: the scales whose estimates are averaged, `transform` first; default none
    local_weight: the share of the local scaling of variances that is applied; default 1

    >>> model = KrigingModel(parse_formula("nugget(1) + spherical(4, 300)"), trend=1)
    >>> KrigingModel.from_json(model.to_json()) == model
    True
    """

    variogram: VariogramModel
    transform: Transform = NO_TRANSFORM
    trend: int = 0
    covariates: tuple[str, ...] = ()
    mean: float | None = None
    field: str = ""
    unit: str = ""
    metres_per_unit: float | None = None
    fitting: str = ""
    even_errors: bool = False
    pass_variance: float = 0.0
    learning: dict[str, Any] | None = dataclasses.field(default=None, hash=False)
    local_variance: bool = False
    allowance: float = 0.0
    censored: bool = False
    average: tuple[Member, ...] = ()
    local_weight: float = 1.0

    def __post_init__(self) -> None:
        # The average belongs to one leading scale, and to a mean that kriging estimates.
        if self.average and (
            self.average[0].transform != unbounded(self.transform) or self.mean is not None
        ):
            object.__setattr__(self, "average", ())
        if not self.local_variance:
            object.__setattr__(self, "local_weight", 1.0)
        if self.trend not in (0, 1, 2):
            raise ModelError(
                tr("The trend's degree is {degree}.").format(degree=self.trend),
                tr("Give 0 for none, 1 for linear or 2 for quadratic."),
            )
        if self.mean is not None and (self.trend or self.covariates or not self.variogram.bounded):
            raise ModelError(
                tr("Simple kriging needs a model with a sill, and no trend or covariates."),
                tr("Leave the mean empty, or change the model."),
            )

    def in_unit(self, unit: str, metres_per_unit: float | None) -> KrigingModel:
        """The same model for another distance unit; unchanged if either unit is unknown."""
        model = replace(self, unit=unit, metres_per_unit=metres_per_unit)
        if (
            not (self.metres_per_unit and metres_per_unit)
            or self.metres_per_unit == metres_per_unit
        ):
            return model
        factor = self.metres_per_unit / metres_per_unit
        return replace(model, variogram=self.variogram.scaled(distance=factor))

    def within(self, minimum: float | None = None, maximum: float | None = None) -> KrigingModel:
        """The same model for a field that cannot pass a `minimum` or a `maximum`.

        Both are in the units of the field. By default (None) a bound stays as it is.
        """
        return replace(self, transform=bounded(self.transform, minimum, maximum))

    def to_json(self) -> str:
        """The text of its model file."""
        # A model that needs nothing new is written so that every release opens it.
        newer = {name: value for name in _NEWER if (value := getattr(self, name))}
        newest: dict[str, Any] = {"average": average_entry(self.average)} if self.average else {}
        if self.local_weight != 1:
            newest["local_weight"] = self.local_weight
        version = 2 if newer or isinstance(self.transform, Bounded) else 1
        document = {
            "format": FORMAT,
            "version": FORMAT_VERSION if newest or "power" in (self.learning or ()) else version,
            "field": self.field,
            "structures": [dataclasses.asdict(each) for each in self.variogram.structures],
            "transform": transform_entry(self.transform),
            "mean": self.mean,
            **shared_entries(self),
            **newer,
            **newest,
        }
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"

    @classmethod
    def from_json(cls, content: str | bytes) -> KrigingModel:
        """The model in this `content` of a model file. Raises `ModelError` if it is damaged."""
        document = read_document(content, FORMAT, FORMAT_VERSION)
        return cls(
            VariogramModel(tuple(map(read_structure, entry(document, "structures", list)))),
            read_transform(entry(document, "transform", dict, {"name": "none"})),
            mean=entry(document, "mean", float, None),
            field=entry(document, "field", str, ""),
            even_errors=entry(document, "even_errors", bool, False),
            pass_variance=max(entry(document, "pass_variance", float, 0.0), 0.0),
            learning=entry(document, "learning", dict, None),
            local_variance=entry(document, "local_variance", bool, False),
            allowance=max(entry(document, "allowance", float, 0.0), 0.0),
            censored=entry(document, "censored", bool, False),
            average=read_average(document),
            local_weight=min(max(entry(document, "local_weight", float, 1.0), 0.0), 1.0),
            **read_shared_entries(document),
        )

    @classmethod
    def load(cls, path: str | Path) -> KrigingModel:
        """The model in the model file at `path`."""
        return cls.from_json(read_file(path))

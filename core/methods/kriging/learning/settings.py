"""What learning chose. With the same samples, these give the same predictor again."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any

from ....data.table import Table
from ....model.kriging_model import KrigingModel
from ....model.variogram import VariogramModel
from ....parsing.documents import damaged, entry
from ....runtime import ModelError, examples, tr
from .basis import EXPECTED


@dataclass(frozen=True)
class Settings:
    """`covariates` says of each name whether it holds classes.

    `effects` has the variance of each family of smooth effects, and is empty if no covariate
    is used. `variogram` belongs with them. `forest` is the forests' weight in the mean.
    `scale` multiplies the variogram, and `spread` the trees' variance, to match held-out errors.
    A covariate's relevance is its gain in a forest to the `power`, which old files leave unsaid.
    """

    covariates: dict[str, bool]
    variogram: VariogramModel
    effects: dict[str, float] = field(default_factory=dict)
    forest: float = 0.0
    scale: float = 1.0
    spread: float = 0.0
    seed: int = 0
    power: float = 0.8

    def suits(self, table: Table | None) -> bool:
        """Covariates may have been renamed, but not put in another order."""
        if not table or tuple(self.covariates.values()) != table.classes:
            return False
        pairs = zip(self.covariates, table.names)
        return all(old == new or new not in self.covariates for old, new in pairs)

    def mismatch(self) -> ModelError:
        return ModelError(
            tr("The model was learnt from other covariates: {names}.").format(
                names=examples(list(self.covariates), 30)
            ),
            tr("Give the same ones in that order, or leave the model empty to have one fitted."),
        )

    def to_document(self) -> dict[str, Any]:
        """Plain data for a model file, which holds the variogram itself, times `scale`."""
        document = {key: value for key, value in asdict(self).items() if key != "variogram"}
        return {**document, "seed": float(self.seed)}

    @classmethod
    def of(cls, saved: KrigingModel) -> Settings:
        document, scale = saved.learning, _within(saved.learning, "scale", 1e-9, 1e9)
        names, effects = entry(document, "covariates", dict), entry(document, "effects", dict)
        model = saved.variogram.scaled(1 / scale)
        if effects and not (effects.keys() == EXPECTED.keys() and model.bounded):
            raise damaged("effects")
        return cls(
            {name: entry(names, name, bool) for name in names},
            model,
            {name: _within(effects, name) for name in effects},
            _within(document, "forest", 0, 1),
            scale,
            _within(document, "spread", 0, 1e30),
            int(_within(document, "seed", 0, 2**53)),
            _within(document, "power", 0, 1) if "power" in (document or ()) else cls.power,
        )


def _within(document: Any, key: str, low: float = 0.0, high: float = 1e100) -> float:
    value = entry(document, key, float)
    if not low <= value <= high:
        raise damaged(key)
    return value

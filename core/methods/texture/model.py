"""The model file of texture: the two log-ratios, and the model of each."""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from ...model.kriging_model import KrigingModel
from ...parsing.documents import damaged, entry, is_number, read_document, read_file
from ...runtime import ModelError, tr
from ..depth.model import FORMAT as DEPTH_FORMAT
from ..depth.model import DepthModel
from .ratios import Ratios

FORMAT = "soilkrige-texture"
Model = TypeVar("Model", KrigingModel, DepthModel)


@dataclass(frozen=True, eq=False)
class TextureModel:
    """`parts` are the models of the ratios, both flat or both in depth."""

    ratios: Ratios
    parts: tuple[KrigingModel | DepthModel, ...]

    def of_kind(self, kind: type[Model]) -> list[Model]:
        if parts := [each for each in self.parts if isinstance(each, kind)]:
            return parts
        raise ModelError(
            tr("Of the model file and the samples, only one has depths."),
            tr("Give the depths as they were given for the model, or leave the model empty."),
        )

    def to_json(self) -> str:
        document = {
            "format": FORMAT,
            "version": 1,
            "shift": self.ratios.shift,
            "contrasts": self.ratios.contrasts.ravel().tolist(),
            "models": [json.loads(each.to_json()) for each in self.parts],
        }
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"

    @classmethod
    def load(cls, path: str | Path) -> TextureModel:
        document = read_document(read_file(path), FORMAT, 1)
        shift, parts = entry(document, "shift", float), entry(document, "models", list)
        numbers = entry(document, "contrasts", list)
        if not 1e-3 <= shift <= 1e4:
            raise damaged("shift")
        if len(parts) != 2:
            raise damaged("models")
        if len(numbers) != 6 or not all(map(is_number, numbers)):
            raise damaged("contrasts")
        contrasts = np.reshape(numbers, (2, 3))
        if np.linalg.matrix_rank(contrasts) < 2 or np.abs(contrasts.sum(axis=1)).max() > 1e-6:
            raise damaged("contrasts")
        kind = DepthModel if entry(parts[0], "format", str) == DEPTH_FORMAT else KrigingModel
        return cls(Ratios(shift, contrasts), tuple(kind.from_json(json.dumps(e)) for e in parts))

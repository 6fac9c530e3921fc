"""The variograms of a set of indicators, and their versioned file."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...data.transforms import NO_TRANSFORM
from ...model.kriging_model import KrigingModel
from ...parsing.documents import damaged, entry, is_number, read_document, read_file
from ...runtime import ModelError, examples, tr

FORMAT = "soilkrige-indicators"


@dataclass(frozen=True)
class IndicatorModel:
    """A model for each of `thresholds` or of `classes`; with neither, for any events in order."""

    models: tuple[KrigingModel, ...]
    thresholds: tuple[float, ...] = ()
    classes: tuple[str, ...] = ()
    calibrated: bool = False

    def of_events(self, events: Sequence[float | str]) -> tuple[KrigingModel, ...]:
        """The models of these thresholds or classes. A lone unnamed one serves them all."""
        own: list[float | str] = [*self.thresholds, *self.classes]
        if own and (missing := [each for each in events if each not in own]):
            raise ModelError(
                tr("The model file has no variogram for {missing}, only for {present}.").format(
                    missing=examples(missing), present=examples(own)
                ),
                tr("Give the same thresholds or classes, or fit a new model."),
            )
        if not own and len(self.models) not in (1, len(events)):
            raise ModelError(
                tr("There are {formulas} formulas for {count} indicators.").format(
                    formulas=len(self.models), count=len(events)
                ),
                tr("Give one for all, or one for each."),
            )
        places = map(own.index, events) if own else range(len(events))
        return tuple(self.models[each % len(self.models)] for each in places)

    def to_json(self) -> str:
        models = [json.loads(each.to_json()) for each in self.models]
        document = {"format": FORMAT, "version": 1, **vars(self), "models": models}
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"

    @classmethod
    def load(cls, path: str | Path) -> IndicatorModel | KrigingModel:
        """The file may also be that of one variable."""
        content = read_file(path)
        if FORMAT.encode() not in content.replace(b"\0", b""):
            return KrigingModel.from_json(content)
        document = read_document(content, FORMAT, 1)
        parts, thresholds, classes = (
            tuple(entry(document, key, list)) for key in ("models", "thresholds", "classes")
        )
        models = tuple(KrigingModel.from_json(json.dumps(each)) for each in parts)
        sound = {
            "thresholds": all(map(is_number, thresholds)) and not (thresholds and classes),
            "classes": all(isinstance(each, str) for each in classes),
            "models": len(models) == len(thresholds + classes) > 0
            and all(each.transform == NO_TRANSFORM for each in models),
        }
        for key in (key for key, good in sound.items() if not good):
            raise damaged(key)
        return cls(models, thresholds, classes, entry(document, "calibrated", bool, False))

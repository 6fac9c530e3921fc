"""The workbench's state as Processing parameters, for the Krige dialog and for scripts."""

from __future__ import annotations

from typing import Any

from ..core.advice.options import FitOptions
from ..core.model import KrigingModel
from ..processing_provider.parameters import fitting
from ..processing_provider.parameters.model import known_mean_of


def model_parameters(model: KrigingModel) -> dict[str, Any]:
    transform = model.transform
    parameters = {
        "FORMULA": str(model.variogram),
        "TRANSFORM": fitting.TRANSFORM_CHOICES.index(transform.name),
        "TREND": fitting.TREND_CHOICES.index(model.trend),
        "OFFSET": getattr(transform, "offset", None) or None,
        "WHOLE": getattr(transform, "whole", None),
        "MEAN": None if model.mean is None else known_mean_of(model),
    }
    return {name: value for name, value in parameters.items() if value is not None}


def fitting_parameters(options: FitOptions) -> dict[str, Any]:
    """Only those that differ from the defaults."""
    parameters = {
        "TRANSFORM": fitting.TRANSFORM_CHOICES.index(options.transform),
        "OFFSET": options.offset,
        "WHOLE": options.whole,
        "TREND": fitting.TREND_CHOICES.index(options.trend),
        "ANISOTROPY": fitting.ANISOTROPY_CHOICES.index(options.anisotropic),
        "FIT_METHOD": fitting.METHOD_CHOICES.index(options.method),
        "ESTIMATOR": fitting.ESTIMATOR_CHOICES.index(options.estimator),
        "SHAPES": options.shapes,
        "FIXED": options.fixed,
        "LAG": options.lag,
        "MAX_LAG": options.max_lag,
    }
    return {name: value for name, value in parameters.items() if value}


def script(
    source: str,
    field: str,
    model: KrigingModel,
    options: FitOptions,
    fitted_with: FitOptions | None,
) -> str:
    """Python for the QGIS console that repeats the variograms, the fit and the map."""
    given = model_parameters(model)
    viewed = {
        name: value
        for name, value in fitting_parameters(options).items()
        if name in ("ESTIMATOR", "LAG", "MAX_LAG")
    }
    viewed.update({name: value for name, value in given.items() if name not in ("FORMULA", "MEAN")})

    def call(result: str, algorithm: str, parameters: dict[str, Any]) -> str:
        entries = "".join(
            f"    {name!r}: {value!r},\n"
            for name, value in {**parameters, "REPORT": "TEMPORARY_OUTPUT"}.items()
        )
        return (
            f"{result} = processing.run('soilkrige:{algorithm}', {{\n    **samples,\n{entries}}})\n"
        )

    steps = [
        f"import processing\n\nsamples = {{'INPUT': {source!r}, 'FIELD': {field!r}}}\n",
        call("variograms", "variogram", viewed),
        *([call("fit", "fitmodel", fitting_parameters(fitted_with))] if fitted_with else []),
        call("maps", "krige", given),
    ]
    return "\n".join(steps)

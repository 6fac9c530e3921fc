"""The workbench's state as Processing parameters, for the Krige dialog and for scripts."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingUtils, QgsProject, QgsVectorLayer

from ..core.methods.kriging.given import known_mean_of
from ..core.methods.kriging.options import FitOptions
from ..core.methods.soilmap.delineation import Delineation
from ..core.model.kriging_model import KrigingModel
from ..processing_provider.parameters import fitting
from .state import scale_options
from .subject import Subject

_OVERRULING = """rulings = {rulings}
lines.startEditing()
for line in lines.getFeatures():
    if (line['unit_a'], line['unit_b']) in rulings:
        line['type'], line['d_a'], line['d_b'] = rulings[line['unit_a'], line['unit_b']]
        lines.updateFeature(line)
lines.commitChanges()
"""
_INTERVAL = """horizons = {horizons}
profiles = processing.run('soilkrige:harmonise', horizons)['OUTPUT']
profiles.setSubsetString('"bottom" - "top" >= {thickness!r}')
"""
_SELECTION = """chosen = QgsProject.instance().mapLayer({layer!r})
chosen = chosen.materialize(QgsFeatureRequest().setFilterFids({ids}))
"""
_MODEL_FILE = """from pathlib import Path
from qgis.core import QgsProcessingUtils

model = QgsProcessingUtils.generateTempFilename('model.json')
Path(model).write_text({text!r}, 'utf-8')
"""


def model_parameters(model: KrigingModel) -> dict[str, Any]:
    """A formula with its scale or, where those would lose something, a temporary model file."""
    if _needs_file(model):
        path = QgsProcessingUtils.generateTempFilename("model.json")
        Path(path).write_text(model.to_json(), "utf-8")
        return {"MODEL": path}
    mean = {} if model.mean is None else {"MEAN": known_mean_of(model)}
    scale = fitting_parameters(FitOptions(**scale_options(model)))
    local = {"LOCAL_VARIANCE": 2} if model.local_variance else {}
    return {"FORMULA": str(model.variogram), **scale, **mean, **local}


def _needs_file(model: KrigingModel) -> bool:
    if model.learning or model.allowance or model.average or model.local_weight != 1:
        return True
    offset = scale_options(model)["offset"]
    # The dialog's boxes hold six decimals.
    return bool(model.even_errors or model.pass_variance) or round(offset, 6) != offset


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
    layer: QgsVectorLayer,
    field: str,
    subject: Subject,
    model: KrigingModel,
    options: FitOptions,
    fitted_with: FitOptions | None,
) -> str:
    """Python for the QGIS console that repeats the variograms, the fit and the map."""
    lags: dict[str, Any] = {
        "estimator": options.estimator,
        "lag": options.lag,
        "max_lag": options.max_lag,
    }
    viewed = fitting_parameters(FitOptions(**scale_options(model), **lags))
    covariates = subject.used_by(model).covariate_parameters(_reference_of_id)
    if subject.linear and subject.rasters:
        viewed["COVARIATES"] = covariates["COVARIATES"]
    steps = [_opening(layer, field, subject), _call("variograms", "variogram", viewed)]
    if fitted_with:
        steps.append(_call("fit", "fitmodel", {**covariates, **fitting_parameters(fitted_with)}))
    if _needs_file(model):
        steps.append(_MODEL_FILE.format(text=model.to_json()))
        steps.append(_call("maps", "krige", covariates, "'MODEL': model"))
    else:
        steps.append(_call("maps", "krige", {**covariates, **model_parameters(model)}))
    return "\n".join(steps)


def soil_map_script(
    layer: QgsVectorLayer,
    field: str,
    subject: Subject,
    soil_map: QgsVectorLayer,
    unit_field: str,
    classifying: FitOptions,
    overruled: Sequence[Delineation],
    options: FitOptions,
) -> str:
    """Python that classifies the delineations, overrules some of them, and kriges."""
    opening = _opening(layer, field, subject, SOIL_MAP=_reference(soil_map), UNIT_FIELD=unit_field)
    found = _call("found", "delineations", fitting_parameters(classifying))
    steps = [opening, f"{found}lines = found['OUTPUT']\n"]
    if rulings := {(each.unit_a, each.unit_b): _ruling(each) for each in overruled}:
        steps.append(_OVERRULING.format(rulings=rulings))
    maps = _call("maps", "krigesoilmap", fitting_parameters(options), "'DELINEATIONS': lines")
    return "\n".join([*steps, maps])


def _ruling(delineation: Delineation) -> tuple[Any, ...]:
    limits = delineation.ramp.d_a, delineation.ramp.d_b
    return delineation.type, *(None if math.isnan(each) else float(each) for each in limits)


class _Name(str):
    """A variable of the script."""

    def __repr__(self) -> str:
        return str(self)


def _reference(layer: Any) -> str:
    """Only a file's source opens again by itself; anything else is found in the project."""
    return str(layer.source() if layer.providerType() in ("ogr", "gdal") else layer.id())


def _reference_of_id(layer: str) -> str:
    return _reference(QgsProject.instance().mapLayer(layer))


def _opening(layer: QgsVectorLayer, field: str, subject: Subject, **further: str) -> str:
    """The selection is written out, since it will not last."""
    source, lines = _reference(layer), "import processing\n\n"
    if subject.selected:
        lines = "import processing\nfrom qgis.core import QgsFeatureRequest, QgsProject\n\n"
        lines += _SELECTION.format(layer=layer.id(), ids=sorted(layer.selectedFeatureIds()))
        source = _Name("chosen")
    samples = {**subject.sample_parameters(layer.id(), field), "INPUT": source}
    if subject.top:
        horizons = {**samples, **subject.depth_parameters(), "OUTPUT": "TEMPORARY_OUTPUT"}
        lines += _INTERVAL.format(horizons=horizons, thickness=subject.least_thickness)
        samples = {"INPUT": _Name("profiles"), "FIELD": "value"}
    return f"{lines}samples = {dict(samples, **further)}\n"


def _call(result: str, algorithm: str, parameters: dict[str, Any], *lines: str) -> str:
    given = {**parameters, "REPORT": "TEMPORARY_OUTPUT"}
    entries = ["**samples", *lines, *(f"{name!r}: {value!r}" for name, value in given.items())]
    body = "".join(f"    {entry},\n" for entry in entries)
    return f"{result} = processing.run('soilkrige:{algorithm}', {{\n{body}}})\n"

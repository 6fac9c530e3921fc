"""Short ways to declare parameters. Each takes its name, its title and its help."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from qgis.core import (
    Qgis,
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterString,
)

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
TABLE = QgsProcessing.SourceType.TypeVector
JSON_FILES = "JSON (*.json)"

# When an output is made: unless skipped; by default in the dialog only; or only on request.
ALWAYS, IN_DIALOG, ON_REQUEST = "always", "in dialog", "on request"

Parameter = Any
Flag = QgsProcessingParameterDefinition.Flag
number_output = QgsProcessingOutputNumber
text_output = QgsProcessingOutputString


def explained(parameter: Parameter, help_text: str) -> Parameter:
    parameter.setHelp(help_text)
    return parameter


def set_flag(flag: Any, parameters: Iterable[Parameter], on: bool = True) -> None:
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | flag if on else parameter.flags() & ~flag)


def is_input(declared: Any) -> bool:
    return isinstance(declared, QgsProcessingParameterDefinition) and not declared.isDestination()


def arranged(parameters: Sequence[Parameter], plain: str) -> list[Parameter]:
    """The inputs named in `plain`, the advanced ones, the outputs, and last those on request."""
    inputs = {each.name(): each for each in parameters if not each.isDestination()}
    outputs = [each for each in parameters if each.isDestination()]
    first = [inputs.pop(name) for name in plain.split()]
    set_flag(Flag.FlagAdvanced, inputs.values(), bool(first))
    return [*first, *inputs.values(), *sorted(outputs, key=lambda each: not each.createByDefault())]


def number(
    name: str,
    title: str,
    help_text: str,
    default: float | None = None,
    *,
    least: float | None = None,
    most: float | None = None,
    whole: bool = False,
) -> Parameter:
    """Optional unless it has a default."""
    kinds = QgsProcessingParameterNumber.Type
    kind = kinds.Integer if whole else kinds.Double
    parameter = QgsProcessingParameterNumber(name, title, kind, default, default is None)
    if least is not None:
        parameter.setMinimum(least)
    if most is not None:
        parameter.setMaximum(most)
    return explained(parameter, help_text)


def choice(
    name: str, title: str, help_text: str, options: Sequence[str], default: int | list[int] = 0
) -> Parameter:
    """Several may be chosen if the default is a list. Options only ever grow at the end."""
    several = isinstance(default, list)
    return explained(
        QgsProcessingParameterEnum(name, title, list(options), several, default), help_text
    )


def flag(name: str, title: str, help_text: str, default: bool = False) -> Parameter:
    return explained(QgsProcessingParameterBoolean(name, title, default), help_text)


def text(name: str, title: str, help_text: str, *, optional: bool = True) -> Parameter:
    return explained(QgsProcessingParameterString(name, title, optional=optional), help_text)


def source(
    name: str, title: str, help_text: str, kinds: Sequence[Any], *, optional: bool = False
) -> Parameter:
    """Where points are wanted, a table with coordinates will do."""
    # Beside any kind of geometry, TABLE has no effect: the dialog would list no table.
    offered = [TABLE] if POINTS in kinds else list(kinds)
    parameter = QgsProcessingParameterFeatureSource(name, title, offered, optional=optional)
    return explained(parameter, help_text)


def field(
    name: str,
    title: str,
    help_text: str,
    layer: str = "INPUT",
    *,
    optional: bool = False,
    several: bool = False,
) -> Parameter:
    """Of any type, since numbers often arrive as text."""
    parameter = QgsProcessingParameterField(
        name, title, parentLayerParameterName=layer, allowMultiple=several, optional=optional
    )
    return of_columns(explained(parameter, help_text))


def of_columns(parameter: Parameter) -> Parameter:
    """Its widget lists a sheet's own columns. Only a dialog imports that, by this name."""
    if Qgis.QGIS_VERSION_INT >= 40200:
        # Its dialogs are rebuilt, and from 4.4 it takes no widget by its class.
        return parameter
    name = f"{__package__}.column_wrapper.ColumnWrapper"
    parameter.setMetadata({"widget_wrapper": {"class": name}})
    return parameter


def rasters(name: str, title: str, help_text: str, *, optional: bool = True) -> Parameter:
    kind = QgsProcessing.SourceType.TypeRaster
    parameter = QgsProcessingParameterMultipleLayers(name, title, kind, optional=optional)
    return explained(parameter, help_text)


def json_file(name: str, title: str, help_text: str) -> Parameter:
    parameter = QgsProcessingParameterFile(name, title, optional=True, fileFilter=JSON_FILES)
    return explained(parameter, help_text)


def raster_output(name: str, title: str, help_text: str, made: str = ON_REQUEST) -> Parameter:
    return _output(
        QgsProcessingParameterRasterDestination(name, title, optional=True), help_text, made
    )


def vector_output(
    name: str, title: str, help_text: str, kind: Any = ANY_GEOMETRY, made: str = ALWAYS
) -> Parameter:
    return _output(
        QgsProcessingParameterFeatureSink(name, title, kind, optional=True), help_text, made
    )


def file_output(
    name: str, title: str, help_text: str, files: str = JSON_FILES, made: str = IN_DIALOG
) -> Parameter:
    parameter = QgsProcessingParameterFileDestination(name, title, files, optional=True)
    return _output(parameter, help_text, made)


def _output(parameter: Parameter, help_text: str, made: str) -> Parameter:
    parameter.setCreateByDefault(made != ON_REQUEST)
    if made == ALWAYS:
        parameter.setDefaultValue(QgsProcessing.TEMPORARY_OUTPUT)
    return explained(parameter, help_text)

"""Where an algorithm's outputs go: checked before the work, and published only after it."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from qgis.core import (
    QgsDataSourceUri,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterRasterDestination,
    QgsProcessingUtils,
    QgsProperty,
)

from ...core.assessment.verdict import Verdict
from ...core.runtime import OutputError, tr
from ..framework.events import events
from ..framework.gdal_errors import write_error
from ..reading.inputs import Inputs, is_given
from .captions import LINKS, OTHER, Caption, captioned
from .databases import database_tables, is_database, table_name
from .formats import raster_driver, vector_driver
from .loaded import reload_layers
from .staging import WITH_PROJECTION_FILE, Staging, namesakes
from .styling import Style, save_sidecar, style_on_loading, titled

RASTER, VECTOR, FOLDER, FILE = "rasterDestination", "sink", "folderDestination", "fileDestination"
# These write their extensions in lower case, whatever is asked.
_LOWER_CASE_DRIVERS = ("ESRI Shapefile", "MapInfo File")


@dataclass
class Destination:
    """`path` is None for a folder, or a memory or database layer. `table` is a GeoPackage's."""

    kind: str
    path: Path | None
    table: str = ""
    driver: str = ""
    temporary: bool = False
    # Set once it is written.
    result: str = ""
    title: str = ""
    style: Style | None = None
    caption: Caption | None = None
    # A table for its page, in place of the parcels' means. The first row is the header.
    rows: Sequence[Sequence[str]] = ()

    @property
    def is_layer_of_database(self) -> bool:
        return self.path is not None and is_database(self.path) and self.kind in (RASTER, VECTOR)


class Outputs:
    """A context manager: leaving it removes whatever was not published."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        inputs: Inputs,
    ) -> None:
        self._algorithm, self._inputs = algorithm, inputs
        self._parameters = dict(parameters)
        self.context = context
        self.staging = Staging()
        self._destinations: dict[str, Destination] = {}
        self._loading_before = context.layersToLoadOnCompletion()
        self._ranks: dict[str, int] = {}
        self._published = False

    def __enter__(self) -> Outputs:
        try:
            self._inputs.require_readable()
            for definition in self._algorithm.destinationParameterDefinitions():
                self._resolve(definition)
            self._refuse_shared_projection_files()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.staging.clean()
        if not self._published:
            loading = self.context.layersToLoadOnCompletion()
            self._keep_loading({key for key in loading if key in self._loading_before})

    def wants(self, name: str) -> bool:
        return name in self._destinations

    def skip(self, name: str) -> None:
        """For an output that is made by default, but has nothing to hold in this run."""
        self._destinations.pop(name, None)

    def destination(self, name: str) -> Destination:
        return self._destinations[name]

    def add_raster(self, file: Path, load: bool) -> str:
        """Make a file in an output folder an output like any other, and return its name."""
        path = str(file)
        project = self.context.project() if load else None
        self._parameters[path] = QgsProcessingOutputLayerDefinition(path, project)
        if path.endswith(".vrt"):
            # It holds no cells, and is written as text.
            self._resolve(QgsProcessingParameterFileDestination(path))
            self._destinations[path].kind = RASTER
        else:
            self._resolve(QgsProcessingParameterRasterDestination(path))
        return path

    def add_file(self, path: Path, kind: str = FILE) -> str:
        """Make a further file or table an output, and return its name."""
        make = (
            QgsProcessingParameterFeatureSink
            if kind == VECTOR
            else QgsProcessingParameterFileDestination
        )
        self._parameters[str(path)] = str(path)
        self._resolve(make(str(path)))
        return str(path)

    def readable(self, name: str) -> str:
        """Where an output that is written lies until it is published."""
        path = self._destinations[name].path
        return str(self.staging.path_for(path)) if path else ""

    def archive(self, path: Path, files: Sequence[Path]) -> None:
        """Move files into a zip, once the run has succeeded."""
        while path.exists():
            path = path.with_name(f"{path.stem}_.zip")
        try:
            with ZipFile(self.staging.path_for(path), "w", strict_timestamps=False) as archive:
                for each in files:
                    archive.write(each, each.name)
        except OSError as error:
            raise write_error(path, error.strerror) from error
        self.staging.superseded[path] = files
        self._destinations[str(path)] = Destination(FILE, path, result=str(path))

    def involves(self, path: Path) -> bool:
        """Whether this run reads or writes the file."""
        read = (Path(os.path.realpath(each)) for each, _ in self._inputs.files)
        return path in read or any(each.path == path for each in self._destinations.values())

    def spare_inputs(self, destinations: Sequence[Destination] = ()) -> None:
        """Refuse an output that is an input. A run that finds further inputs calls this again."""
        for each in destinations or self._destinations.values():
            if each.path and _replaces(each, self._inputs.files):
                raise OutputError(
                    tr("The output '{path}' would overwrite an input.").format(path=each.path),
                    tr("Choose another name for the output."),
                )

    def write_text(self, name: str, text: str) -> None:
        """Write a report or a model file, if it is wanted."""
        self.write_bytes(name, text.replace("\n", os.linesep).encode("utf-8", "replace"))

    def write_bytes(self, name: str, content: bytes) -> None:
        destination = self._destinations.get(name)
        if destination and destination.path:
            try:
                self.staging.path_for(destination.path).write_bytes(content)
            except OSError as error:
                raise write_error(destination.path, error.strerror) from error
            destination.result = str(destination.path)

    def open_sink(self, name: str, *layout: Any) -> tuple[Any, str]:
        """For a destination that is not a file: QGIS's own sink, and its id."""
        return self._algorithm.parameterAsSink(self._parameters, name, self.context, *layout)

    def publish(self, verdict: Verdict | None, warn: Callable[[str], None]) -> dict[str, str]:
        """Give the files their names, and have the layers loaded with their titles and styles."""
        self.spare_inputs()
        written = {name: each for name, each in self._destinations.items() if each.result}
        layers: dict[Path, list[str]] = {}
        for each in written.values():
            if each.path:
                layers.setdefault(each.path, []).append(each.table)
        self.staging.publish(layers)
        if project := self.context.project():
            events.on_main_thread.emit(lambda: reload_layers(project, layers))
        shared = set()
        for name, destination in written.items():
            path = destination.path
            if path and is_database(path) and len(tables := database_tables(path)) != 1:
                kinds = list(tables.values())
                shared.add(name)
                if destination.kind == VECTOR:
                    destination.result = f"{path}|layername={destination.table}"
                elif len([kind for kind in kinds if kind not in ("features", "attributes")]) > 1:
                    destination.result = f"GPKG:{path}:{destination.table}"
        for name, destination in written.items():
            path, style = destination.path, destination.style
            if style and destination.kind in (RASTER, VECTOR):
                style = destination.style = self._described(destination, style, verdict)
            if path and style and name not in shared and not namesakes(path):
                save_sidecar(path, destination.kind == RASTER, style, warn)
            self._load_later(name, destination)
        self._published = True
        declared = filter(self._algorithm.parameterDefinition, written)
        return {name: written[name].result for name in declared}

    @property
    def captioned(self) -> list[str]:
        """The sources of the maps that a client would get: not those of errors or of limits."""
        maps = [each for each in self._destinations.values() if each.caption and each.result]
        # One with a table of its own, such as volumes, is what the run was for.
        maps.sort(key=lambda each: not each.rows)
        return [each.result for each in maps if each.caption and each.caption.kind != OTHER]

    def _described(self, layer: Destination, style: Style, verdict: Verdict | None) -> Style:
        if caption := layer.caption:
            names = {link: getattr(caption, link) for link in LINKS}
            links: dict[str, Any] = {
                link: self._destinations[name].result if self.wants(name) else ""
                for link, name in names.items()
            }
            caption = replace(caption, table=layer.rows or caption.table, **links)
            style = captioned(style, caption.judged(verdict), layer.result)
        return titled(style, layer.title) if layer.kind == RASTER else style

    def _resolve(self, definition: Any) -> None:
        name, kind = definition.name(), definition.type()
        value = self._parameters.setdefault(name, definition.defaultValue())
        driver = ""
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            # From QGIS 4, it may name a format.
            value, driver = value.sink, getattr(value, "format", str)()
        if isinstance(value, QgsProperty):
            value = value.valueAsString(self.context.expressionContext())[0]
        text, table = str(value), ""
        # Iterating over features, QGIS numbers even a skipped output.
        if not is_given(value) or re.fullmatch(
            r"_\d+" if kind == VECTOR else r"(_|memory:)\d+", text
        ):
            return
        if kind == VECTOR and text.startswith("ogr:"):
            uri = QgsDataSourceUri(text[4:])
            text, table = uri.database(), uri.table()
        elif kind == VECTOR and "|layername=" in text:
            text, table = text.split("|layername=", 1)
        elif kind == VECTOR and (
            text == QgsProcessing.TEMPORARY_OUTPUT
            or (text.find(":") > 1 and not os.path.isabs(text))
        ):
            self._destinations[name] = Destination(kind, None)
            return
        if temporary := text == QgsProcessing.TEMPORARY_OUTPUT or text.startswith("memory:"):
            text = _temporary(definition, self.context)
        path = Path(os.path.realpath(text))
        if kind == FOLDER:
            self.staging.reserve(path / ".soilkrige")
            self._destinations[name] = Destination(kind, None, result=str(path))
            return
        if not path.suffix and not path.is_dir():
            path = path.with_name(f"{path.name}.{definition.defaultFileExtension()}")
        if kind in (RASTER, VECTOR):
            driver = _driver(definition, path, driver)
        if driver in _LOWER_CASE_DRIVERS:
            path = path.with_suffix(path.suffix.lower())
        if is_database(path) and not table:
            table = f"{path.stem}_{name.lower()}" if kind == RASTER else path.stem
            if any(
                each.path == path and each.table == table for each in self._destinations.values()
            ):
                table = f"{path.stem}_{name.lower()}"
        if table and path.exists() and not is_database(path):
            raise OutputError(
                tr("A layer cannot be added to '{path}' without replacing the file.").format(
                    path=path
                ),
                tr("Use a GeoPackage, or a new file."),
            )
        destination = Destination(kind, path, table_name(path, table), driver, temporary)
        self._refuse_clash(path, destination)
        self._destinations[name] = destination
        self.spare_inputs([destination])
        self.staging.reserve(path)

    def _refuse_clash(self, path: Path, destination: Destination) -> None:
        table = destination.table.lower()
        shared = destination.is_layer_of_database
        present = database_tables(path) if shared else {}
        if _replaces(destination, self._inputs.edited_files):
            raise OutputError(
                tr("The output '{path}' would replace a layer with unsaved edits.").format(
                    path=path
                ),
                tr("Choose another name for the output, or discard the edits."),
            )
        taken = any(
            each.path == path and (not shared or each.table.lower() == table)
            for each in self._destinations.values()
        )
        is_vector = present.get(table) in ("features", "attributes")
        if taken or (table in present and is_vector != (destination.kind == VECTOR)):
            raise OutputError(
                tr("Two different outputs would be written to '{path}'.").format(path=path),
                tr("Give each output its own name."),
            )

    def _refuse_shared_projection_files(self) -> None:
        """Writing zinc.asc would relabel the CRS of a zinc.shp that is not ours."""
        ours = {each.path for each in self._destinations.values() if each.path}
        for path in ours:
            for other in set(namesakes(path)) - ours:
                if {path.suffix.lower(), other.suffix} <= set(WITH_PROJECTION_FILE):
                    raise OutputError(
                        tr("The output '{path}' would share its .prj file with '{other}'.").format(
                            path=path, other=other.name
                        ),
                        tr("Choose another name for the output."),
                    )

    def _load_later(self, name: str, destination: Destination) -> None:
        value = self._parameters.get(name)
        if (
            not isinstance(value, QgsProcessingOutputLayerDefinition)
            or not value.destinationProject
        ):
            return
        if destination.kind not in (RASTER, VECTOR):
            return
        title = value.destinationName or destination.title
        # Without the hint, a raster in a GeoPackage that has vector layers loads as one of them.
        hints = QgsProcessingUtils.LayerHint
        hint = hints.Raster if destination.kind == RASTER else hints.Vector
        details = QgsProcessingContext.LayerDetails(title, value.destinationProject, name, hint)
        details.forceName = True
        if destination.style:
            # Vectors above rasters, and the first raster above the others.
            rank = 100 * (destination.kind == RASTER) + list(self._destinations).index(name)
            style_on_loading(details, destination.style, rank, self._ranks)
        self.context.addLayerToLoadOnCompletion(destination.result, details)

    def _keep_loading(self, keys: set[str]) -> None:
        loading = self.context.layersToLoadOnCompletion()
        if keys != set(loading):
            self.context.setLayersToLoadOnCompletion({key: loading[key] for key in keys})


def _replaces(destination: Destination, files: Sequence[tuple[str, str | None]]) -> bool:
    path, table = destination.path, destination.table.lower()
    if path is None or not path.exists():
        return False
    tables = [name for file, name in files if os.path.exists(file) and path.samefile(file)]
    if not destination.is_layer_of_database:
        return bool(tables)
    # A layer given without its name may be any layer of the file.
    return any(table == e.lower() if e else table in database_tables(path) for e in tables)


def _driver(definition: Any, path: Path, chosen: str) -> str:
    if definition.type() == RASTER:
        driver = raster_driver(path, chosen)
        cause = tr("The format of '{name}' cannot hold a raster of real numbers.")
        remedy = tr("Use .tif, .gpkg, .img or .asc.")
    else:
        # A shapefile needs geometry, and a bare .dbf would replace the attributes of its .shp.
        is_table = definition.dataType() == QgsProcessing.SourceType.TypeVector
        unfit = (".dbf", ".shp") if is_table else (".dbf",)
        driver = "" if path.suffix.lower() in unfit else vector_driver(path)
        cause = tr("The format of '{name}' does not suit this output.")
        remedy = tr("Use .gpkg, or .csv for a table.")
    if not driver:
        raise OutputError(cause.format(name=path.name), remedy)
    return driver


def _temporary(definition: Any, context: QgsProcessingContext) -> str:
    try:
        return definition.generateTemporaryDestination(context)
    except TypeError:
        # Before QGIS 3.32 it took no context.
        return definition.generateTemporaryDestination()

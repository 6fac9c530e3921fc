"""Takes hold of an algorithm's input layers on the main thread, for use on the worker."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsRectangle,
    QgsReferencedRectangle,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QVariant

from ...core.runtime import InputError, Note, examples, tr
from ...core.space.grid import Bounds
from ..framework.lasting import unwatched
from ..writing.loaded import files_being_edited, layer_file
from .field_units import units_of
from .files import (
    PlainFile,
    RasterCells,
    empty_table,
    given_sheet,
    member_files,
    plain_file,
    raster_cells,
    sheet_file,
    text_file,
)


def is_given(value: Any) -> bool:
    return not (is_null(value) or (isinstance(value, (str, list)) and not value))


def is_null(value: Any) -> bool:
    """NULL is a QVariant under Qt 5 and None under Qt 6."""
    return value is None or (isinstance(value, QVariant) and value.isNull())


class Source:
    """A snapshot of a vector layer or its selection, which any one thread may read.

    `file` is there if it is the `whole` of a `layer` that shows a file just as it is. A
    laboratory's `sheet_file` is there under a filter or a selection too. `units` are those stated
    elsewhere than in the fields' names.
    """

    def __init__(
        self, described: Any, features: Any = None, layer: Any = None, whole: bool = True
    ) -> None:
        self._features = features or described
        self.name: str = described.sourceName()
        self.fields = described.fields()
        self.crs = described.sourceCrs()
        if self.crs.description().lower() in (
            "undefined geographic srs",
            "undefined cartesian srs",
        ):
            # A GeoPackage's way to say that it has none.
            self.crs = QgsCoordinateReferenceSystem()
        self.wkb_type = described.wkbType()
        self.count: int = described.featureCount()
        whole = whole and layer is not None and not layer.subsetString()
        self.file: PlainFile | None = plain_file(layer) if whole else None
        self.sheet_file = sheet_file(layer)
        self.text_file = text_file(layer)
        self.units = units_of(self.fields, layer)

    @classmethod
    def of_layer(cls, layer: Any) -> Source:
        return cls(layer, QgsVectorLayerFeatureSource(layer), layer)

    @classmethod
    def of_sheet(cls, file: PlainFile) -> Source:
        source = cls(empty_table(file.path.stem))
        source.file = source.sheet_file = file
        return source

    @property
    def dimension(self) -> int | None:
        """0 for points, 1 for lines, 2 for polygons; None for a table."""
        kinds = QgsWkbTypes.GeometryType
        known = [kinds.PointGeometry, kinds.LineGeometry, kinds.PolygonGeometry]
        kind = QgsWkbTypes.geometryType(self.wkb_type)
        return known.index(kind) if kind in known else None

    @property
    def has_geometry(self) -> bool:
        return self.wkb_type != QgsWkbTypes.Type.NoGeometry

    def field_index(self, name: str) -> int:
        index = self.fields.lookupField(name)
        if index < 0:
            raise InputError(
                tr("The layer '{layer}' has no field '{field}'.").format(
                    layer=self.name, field=name
                ),
                tr("Choose from: {choices}.").format(choices=examples(self.fields.names(), 30)),
            )
        return index

    def field_name(self, name: str) -> str:
        """As the layer spells it."""
        return self.fields.at(self.field_index(name)).name()

    def features(self, fields: Sequence[int] | None = None) -> Any:
        """Invalid geometries come through, whatever Processing's settings: we repair them."""
        request = QgsFeatureRequest()
        if fields is not None:
            request.setSubsetOfAttributes(list(fields))
        if isinstance(self._features, QgsProcessingFeatureSource):
            unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
            return self._features.getFeatures(request, unchecked)
        return self._features.getFeatures(request)


@dataclass(frozen=True)
class Band:
    description: str
    # Ranges that the user has marked as no data in the layer's properties.
    hidden: tuple[tuple[float, float], ...]
    # False if the user has unticked the file's own no-data value there.
    uses_nodata: bool


@dataclass(frozen=True)
class RasterFile:
    name: str
    source: str
    provider: str
    crs: QgsCoordinateReferenceSystem
    bands: tuple[Band, ...]
    cells: RasterCells


class Inputs:
    """`files` lists the path and any layer name of everything read, so that none is overwritten."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        self.transform_context = context.transformContext()
        self.rasters: dict[str, list[RasterFile]] = {}
        self.extents: dict[str, tuple[Bounds, QgsCoordinateReferenceSystem]] = {}
        self.systems: dict[str, QgsCoordinateReferenceSystem] = {}
        self.files: list[tuple[str, str | None]] = []
        self.edited_files = files_being_edited(context.project())
        self.notes: list[Note] = []
        # Every field that a parameter names, and the tables that have been read.
        self.field_names: list[str] = []
        self.tables: dict[str, Any] = {}
        self.cells: dict[str, RasterCells] = {}
        self._sources: dict[str, Source] = {}
        self._unreadable: list[str] = []
        for definition in algorithm.parameterDefinitions():
            name = definition.name()
            if is_given(parameters.get(name)) and not self._take(
                algorithm, definition, parameters, context
            ):
                self._unreadable.append(definition.description())
        aligned, target = self.cells.get("ALIGN_TO"), self.systems.get("TARGET_CRS")
        if aligned and not aligned.crs.isGeographic() and not (target and target.isValid()):
            # Only in a raster's own CRS can a map have its cells.
            self.systems["TARGET_CRS"] = aligned.crs

    def source(self, name: str) -> Source:
        if name not in self._sources:
            raise InputError(
                tr("No layer is given for {name}.").format(name=name), tr("Choose one.")
            )
        return self._sources[name]

    def optional_source(self, name: str) -> Source | None:
        return self._sources.get(name)

    def replace_source(self, name: str, source: Source) -> None:
        self._sources[name] = source

    def reads(self, path: str, table: str | None = None) -> None:
        """Count a file among the inputs, with those that it draws on."""
        self.files += [(path, table), *((each, None) for each in member_files(path))]

    def require_readable(self) -> None:
        for title in self._unreadable:
            raise InputError(
                tr("'{name}' cannot be read.").format(name=title),
                tr("Check that it exists and is of the right kind."),
            )

    def close(self) -> None:
        self._sources.clear()
        self.tables.clear()

    def _take(
        self,
        algorithm: QgsProcessingAlgorithm,
        definition: Any,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> bool:
        name, kind = definition.name(), definition.type()
        value, arguments = parameters[name], (parameters, name, context)
        if kind == "field":
            named = (
                value
                if isinstance(value, (list, tuple))
                else [algorithm.parameterAsString(*arguments)]
            )
            self.field_names += [e for each in map(str, named) for e in {each, *each.split(";")}]
        elif sheet := given_sheet(definition, value):
            self._sources[name] = Source.of_sheet(sheet)
            self.reads(str(sheet.path))
        elif kind == "source":
            source = algorithm.parameterAsSource(*arguments)
            if source is None:
                return False
            if isinstance(value, QgsProcessingFeatureSourceDefinition):
                text = value.source.valueAsString(context.expressionContext())[0]
                layer = QgsProcessingUtils.mapLayerFromString(text, context)
                limited = value.selectedFeaturesOnly or value.featureLimit != -1
                whole = not (limited or getattr(value, "filterExpression", ""))
            else:
                layer, whole = algorithm.parameterAsVectorLayer(*arguments), True
            self._remember(layer)
            self._sources[name] = Source(source, layer=layer, whole=whole)
        elif name == "ALIGN_TO":
            layer = algorithm.parameterAsRasterLayer(*arguments)
            if layer is None or not layer.isValid():
                return False
            self._remember(layer)
            self.cells[name] = raster_cells(layer)
        elif kind == "multilayer":
            layers = algorithm.parameterAsLayerList(*arguments)
            if len(layers) < (len(value) if isinstance(value, list) else 1):
                return False
            if not all(hasattr(layer, "bandCount") for layer in layers):
                return False
            self.rasters[name] = [_raster_file(layer) for layer in layers]
            for layer in layers:
                self._remember(layer)
        elif kind == "extent":
            box = algorithm.parameterAsExtent(*arguments)
            self._remember(
                algorithm.parameterAsLayer(*arguments)
                if isinstance(value, (str, QgsMapLayer))
                else None
            )
            # QGIS would label bare numbers with the project's CRS.
            bare = isinstance(value, str) and bool(re.fullmatch(r"[-+0-9.,eE\s]+(\[\s*\])?", value))
            bare = bare or (
                isinstance(value, QgsRectangle) and not isinstance(value, QgsReferencedRectangle)
            )
            crs = (
                QgsCoordinateReferenceSystem()
                if bare
                else algorithm.parameterAsExtentCrs(*arguments)
            )
            self.extents[name] = (
                (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()),
                crs,
            )
        elif kind == "crs":
            self.systems[name] = algorithm.parameterAsCrs(*arguments)
            return (
                self.systems[name].isValid() or not isinstance(value, str) or value == "ProjectCrs"
            )
        elif kind == "file":
            self.files.append((algorithm.parameterAsFile(*arguments), None))
        return True

    def _remember(self, layer: QgsMapLayer | None) -> None:
        if layer is not None:
            if found := layer_file(unwatched(layer)):
                self.reads(*found)
            for join in layer.vectorJoins() if hasattr(layer, "vectorJoins") else ():
                self._remember(join.joinLayer())


def _raster_file(layer: Any) -> RasterFile:
    provider, cells = unwatched(layer.dataProvider()), raster_cells(layer)
    bands = tuple(
        Band(
            # QGIS puts "Band 1: " before a description.
            layer.bandName(number).partition(": ")[2],
            tuple((each.min(), each.max()) for each in provider.userNoDataValues(number)),
            provider.useSourceNoDataValue(number) or not provider.sourceHasNoDataValue(number),
        )
        for number in range(1, cells.bands + 1)
    )
    names = layer.name(), layer.source(), layer.providerType()
    return RasterFile(*names, layer.crs(), bands, cells)

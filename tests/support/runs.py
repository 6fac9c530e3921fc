"""Runs algorithms through Processing, and makes and reads their layers."""

import html
import re
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt

from soilkrige.processing_provider.algorithms.map.krige import Krige
from soilkrige.processing_provider.framework.job import Intake
from soilkrige.processing_provider.reading.inputs import Inputs, is_null
from soilkrige.processing_provider.writing.tables import make_fields

TEMPORARY = "TEMPORARY_OUTPUT"


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.lines, self.warnings = [], []

    def pushInfo(self, text):
        self.lines.append(text)

    def pushWarning(self, text):
        self.lines.append(text)
        self.warnings.append(text)

    def reportError(self, text, fatalError=False):
        self.lines.append(text)


class Result(dict):
    """An algorithm's results, with `warnings` and `log`, which has the reasons too, as text."""

    def raster(self, name="ESTIMATE"):
        """NaN for no data; (bands, rows, columns) if there are several bands."""
        dataset = gdal.Open(self[name])
        values = dataset.ReadAsArray()
        return np.where(values == dataset.GetRasterBand(1).GetNoDataValue(), np.nan, values).astype(
            float
        )

    def layer(self, name="OUTPUT"):
        return QgsVectorLayer(self[name]) if isinstance(self[name], str) else self[name]

    def column(self, field, name="OUTPUT"):
        values = (feature[field] for feature in self.layer(name).getFeatures())
        return np.array([np.nan if is_null(value) else value for value in values])

    def report(self):
        """The report's words, without markup or pictures."""
        page = Path(self["REPORT"]).read_text("utf-8").split("<body>")[1]
        return html.unescape(re.sub(r"<[^>]*>", " ", page))


@contextmanager
def reasons():
    """What runs keep for their reports, as QGIS's message log gets it."""
    said, messages = [], QgsApplication.messageLog().messageReceived

    def hear(text, tag, _):
        if tag == "SoilKrige":
            said.append(text)

    messages.connect(hear, Qt.ConnectionType.DirectConnection)
    try:
        yield said
    finally:
        messages.disconnect(hear)


def run(algorithm, feedback=None, **parameters):
    import processing

    log = feedback or Log()
    parameters = {
        key: str(value) if isinstance(value, Path) else value for key, value in parameters.items()
    }
    with reasons() as said:
        result = Result(processing.run(f"soilkrige:{algorithm}", parameters, feedback=log))
    result.log, result.warnings = "\n".join([*log.lines, *said]), "\n".join(log.warnings)
    result.lines = [line for line in log.lines if not line.startswith("Results:")]
    # These never fail a user's run, so they must fail the tests.
    assert "could not be drawn" not in result.log, result.warnings
    assert "could not be styled" not in result.log, result.warnings
    return result


def intake_of(layer, **parameters):
    """What a run would read from, with the layer as INPUT."""
    algorithm, context = Krige(), QgsProcessingContext()
    algorithm.initAlgorithm()
    parameters = {"INPUT": layer, **parameters}
    return Intake(algorithm, parameters, context, Log(), Inputs(algorithm, parameters, context))


def refusal(algorithm, **parameters):
    """The message with which a run is refused."""
    with pytest.raises(QgsProcessingException) as caught:
        run(algorithm, **parameters)
    assert "Traceback" not in str(caught.value), str(caught.value)
    return str(caught.value)


def make_layer(kind, geometries, crs="EPSG:28992", **columns):
    """A memory layer from WKT texts, QgsGeometry objects or None. Types follow the first values."""
    layer = QgsVectorLayer(kind, "layer", "memory")
    layer.setCrs(QgsCoordinateReferenceSystem(crs or ""))
    columns = {
        name: list(values.tolist() if isinstance(values, np.ndarray) else values)
        for name, values in columns.items()
    }
    kinds = {
        name: type(next((v for v in values if v is not None), 0.0))
        for name, values in columns.items()
    }
    layer.dataProvider().addAttributes(make_fields(kinds).toList())
    layer.updateFields()
    features = []
    for row, geometry in enumerate(geometries):
        feature = QgsFeature(layer.fields())
        if geometry is not None:
            feature.setGeometry(
                QgsGeometry.fromWkt(geometry) if isinstance(geometry, str) else geometry
            )
        feature.setAttributes([values[row] for values in columns.values()])
        features.append(feature)
    assert layer.dataProvider().addFeatures(features)[0]
    layer.updateExtents()
    return layer


def point_layer(points, crs="EPSG:28992", **columns):
    geometries = [QgsGeometry.fromPointXY(QgsPointXY(float(x), float(y))) for x, y in points]
    return make_layer("Point", geometries, crs, **columns)


def box(west, south, east, north):
    return f"POLYGON(({west} {south},{east} {south},{east} {north},{west} {north},{west} {south}))"

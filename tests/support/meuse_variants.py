"""The Meuse survey with one thing changed, and its map with a fixed model."""

from functools import lru_cache

import numpy as np
from numpy.testing import assert_allclose
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsProject

from soilkrige.processing_provider.reading.frame import transform_points

from .data import MEUSE, meuse
from .runs import point_layer, run

FORMULA = "nugget(25000) + spherical(135000, 830)"
MAP = {"FIELD": "zinc", "FORMULA": FORMULA, "CELL_SIZE": 100}
EXTENT = "178500,181500,329600,333700 [EPSG:28992]"
POINTS, ZINC = meuse().points, meuse().values


def krige(layer=MEUSE, **parameters):
    return run("krige", INPUT=layer, **{**MAP, **parameters})


@lru_cache(maxsize=1)
def clean_map():
    return krige().raster()


def assert_clean(result, rtol=1e-6):
    assert_allclose(result.raster(), clean_map(), rtol=rtol)


def with_extra(points, values, as_text=False):
    """Meuse and some more rows, whose feature ids start at 156."""
    zinc = [f"{value:g}" for value in ZINC] if as_text else ZINC.tolist()
    return point_layer(np.vstack([POINTS, points]), zinc=[*zinc, *values])


def reprojected(points, target, source="EPSG:28992"):
    systems = (QgsCoordinateReferenceSystem(each) for each in (source, target))
    return transform_points(
        np.array(points, float), QgsCoordinateTransform(*systems, QgsProject.instance())
    )

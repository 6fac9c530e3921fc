from __future__ import annotations

from typing import Any

from ....core.runtime import translatable
from ...parameters import table
from ...parameters.common import confidence_parameter
from .krige import Krige


class KrigeFeatures(Krige):
    identifier = "krigefeatures"
    hidden = True
    title = translatable("Krige at points or over polygons")
    summary = translatable(
        "Use this for estimates at given points, or means over polygons such as fields or parcels, "
        "with variances and confidence limits. 'Krige' does the same with its targets."
    )
    plain = "INPUT FIELD TARGETS COVARIATES SOIL_MAP UNIT_FIELD MODEL"
    groups = *table.MODELLING, table.TARGETS, table.THRESHOLDS, table.REPORT, table.TIME
    without, required = "PROBABILITY CHANGE", "TARGETS"

    def declare(self) -> list[Any]:
        return [confidence_parameter()]

from __future__ import annotations

from typing import Any

from ....core.runtime import InputError, tr, translatable
from ...framework.in_time import InTime
from ...framework.job import Job
from ...framework.mapper import Mapper
from ...framework.run import Run
from ...parameters import table
from ...parameters.soil_map import BOUNDARIES
from ...writing.novelty import novelty_output, write_novelty
from ..soilmap.krigesoilmap import KrigeSoilMap


class Krige(Mapper):
    identifier = "krige"
    section = "map"
    title = translatable("Krige")
    summary = translatable(
        "Use this to map one property, or to estimate it at points and over polygons, with the "
        "error of every estimate. For a whole laboratory sheet, use 'Map all properties and "
        "parcels'.\n\n"
        "Choose the samples and the field, and run. The transform, trend, anisotropy and variogram "
        "are chosen on evidence, unless you give a model file or a formula.\n\n"
        "A target polygon's mean is a true block estimate. Its variance is far smaller than the "
        "average of a variance map, because errors within the polygon cancel.\n\n"
        "With a date or year, among the advanced parameters, repeated surveys give a map for each "
        "time and a map of the change.\n\n"
        "A soil map's units are a covariate. Where its boundaries may be gradual or misplaced, "
        "choose a method for the soil map among the advanced parameters.\n\n"
        "Read the report before you use the map: it opens with a verdict on whether to trust it, "
        "and lists every choice made."
    )
    keywords = (
        "interpolate interpolation ordinary universal block raster mean parcel field zonal "
        "stratified boundary delineations"
    )
    plain = "INPUT FIELD MASK CELL_SIZE TARGETS COVARIATES SOIL_MAP UNIT_FIELD"
    groups: tuple[table.Group, ...] = *table.MODELLING, BOUNDARIES, *table.MAPPING, table.TIME

    def declare(self) -> list[Any]:
        return [novelty_output()]

    def performer(self, job: Job) -> Mapper:
        asked = job.given(table.inputs_of(BOUNDARIES)) or job.outputs.wants("MEMBERSHIP")
        if asked and not job.given(["SOIL_MAP"]):
            raise InputError(
                tr("A soil map's method or membership is asked for, but there is no soil map."),
                tr("Choose one, or leave those empty."),
            )
        if job.text("TIME_FIELD") and asked:
            raise InputError(
                tr("A soil map's boundaries cannot be used with repeated surveys."),
                tr("Leave its method empty: its units are then a covariate."),
            )
        if job.text("TIME_FIELD"):
            return InTime(self)
        return KrigeSoilMap() if asked and BOUNDARIES in self.groups else self

    def write_more(self, run: Run) -> None:
        write_novelty(run)

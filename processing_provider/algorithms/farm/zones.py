from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsWkbTypes

from ....core.farm.zones import MOST_ZONES, Zones, find_zones
from ....core.runtime import Progress, figure, tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Intake, Job
from ...parameters import declare, table
from ...parameters.common import report_output
from ...parameters.samples import target_crs_parameter
from ...writing import styles
from ...writing.rasters import MapArea, Product, write_rasters
from ...writing.tables import make_fields, write_features
from .cells import polygonised
from .folder import FileNames
from .zone_maps import ZoneMaps, read_zone_maps
from .zones_report import write_zones_report, zone_areas


class ManagementZones(Algorithm):
    identifier = "zones"
    section = "farm"
    title = translatable("Management zones")
    summary = translatable(
        "Use this to cut a field into a few zones that can be managed or sampled alike, once you "
        "have its maps: soil properties, yield, conductivity or elevation. To make the maps, use "
        "'Map all properties and parcels' or 'Krige'.\n\n"
        "The cells are grouped by fuzzy k-means, smoothed, and rid of small patches. Each map "
        "counts equally. The number of zones is advised unless you give it.\n\n"
        "With the variances of kriged maps, the report says whether the zones really differ."
    )
    keywords = "cluster fuzzy k-means precision agriculture variable rate"
    groups = (table.GRID,)
    without = "EXTENT CELL_SIZE CLIP"
    plain = "RASTERS VARIANCES COUNT MIN_AREA MASK"

    def declare(self) -> list[Any]:
        return [
            declare.rasters(
                "RASTERS",
                tr("Maps"),
                tr("The zones get the cells of the first, and are numbered by its means."),
                optional=False,
            ),
            declare.rasters(
                "VARIANCES",
                tr("Variances of the maps"),
                tr(
                    "Kriging variances or standard errors, paired with the maps by their names, or "
                    "else in order. Empty: those that lie beside the maps, as K_variance.tif does "
                    "beside K.tif."
                ),
            ),
            declare.number(
                "COUNT",
                tr("Number of zones"),
                tr("Empty: advised on evidence, from 2 to 6."),
                least=2,
                most=MOST_ZONES,
                whole=True,
            ),
            declare.number(
                "MIN_AREA",
                tr("Least area of a patch (m²)"),
                tr(
                    "Smaller patches are merged; a hectare is 10000. In square units of the "
                    "working CRS, if that is not in metres. Empty: a hundredth of the area."
                ),
                least=0,
            ),
            target_crs_parameter(),
            declare.vector_output(
                "OUTPUT",
                tr("Zones"),
                tr("A feature for each zone, with its area and the mean of each map."),
                declare.POLYGONS,
            ),
            declare.raster_output("CLASS", tr("Raster of the zones"), tr("Each cell's zone.")),
            report_output(),
            declare.number_output("ZONE_COUNT", tr("Number of zones")),
            declare.number_output("EXPLAINED", tr("Share of the variance between zones")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        maps = read_zone_maps(job)
        job.outputs.spare_inputs()
        count, least = job.optional_integer("COUNT"), _read_least_cells(job, maps)
        zones = find_zones(maps.values, count, least, maps.variances, job.progress.part(0.8))
        job.record(*zones.notes)
        job.give_verdict(zones.verdict)
        job.record(*zones.verdict.warnings)
        labels = [tr("Zone {number}").format(number=n + 1) for n in range(zones.count)]
        _write_polygons(job, maps, zones, labels)

        def work(points: np.ndarray, _: Progress) -> dict[str, np.ndarray]:
            offsets = np.abs(points - (maps.grid.west, maps.grid.north))
            found = zones.classes[tuple((offsets // maps.grid.cell_size).astype(int).T[::-1])]
            return {"CLASS": np.where(found > 0, found, np.nan)}

        product = Product(job.label("CLASS"), style=styles.raster_classes(labels))
        area = MapArea(maps.grid, maps.frame)
        write_rasters(job.outputs, area, work, {"CLASS": product}, job.progress.part(0.05))
        if job.outputs.wants("REPORT"):
            write_zones_report(job, maps, zones, labels)
        return {"ZONE_COUNT": zones.count, "EXPLAINED": zones.explained}


def _read_least_cells(intake: Intake, maps: ZoneMaps) -> float | None:
    least, cell = intake.optional_number("MIN_AREA"), maps.grid.cell_size**2
    if least is None:
        intake.inform(tr("Patches under a hundredth of the area are merged."))
        return None
    if 0 < least < cell:
        text = tr(
            "The least area is smaller than one cell ({cell}), so nothing is merged. It is not in "
            "hectares: one of those is 10000 m²."
        )
        intake.warn(text.format(cell=figure(cell)))
    return least / cell


def _write_polygons(job: Job, maps: ZoneMaps, zones: Zones, labels: list[str]) -> None:
    numbers, (unit, areas) = range(1, zones.count + 1), zone_areas(maps, zones)
    columns: dict[str, Any] = {"zone": numbers, "area_ha" if unit == "ha" else "area": areas}
    names = FileNames()
    for name, means, errors in zip(maps.names, zones.means.T, zones.standard_errors.T):
        stem = names.stem(name.replace("-", "_"))
        columns[f"mean_{stem}"] = means
        if np.isfinite(errors).any():
            columns[f"se_{stem}"] = errors
    colours = map(styles.class_colour, range(zones.count))
    write_features(
        job.outputs,
        "OUTPUT",
        make_fields({**dict.fromkeys(columns, float), "zone": int}),
        zip(polygonised(zones.classes, maps.grid).values(), zip(*columns.values())),
        wkb_type=QgsWkbTypes.Type.MultiPolygon,
        crs=maps.frame.crs,
        title=job.title,
        style=styles.categorised("zone", list(zip(numbers, labels, colours))),
    )

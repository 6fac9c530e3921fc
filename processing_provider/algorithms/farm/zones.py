from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import QgsWkbTypes

from ....core.farm.zoned_parcels import ZonedFarm, zone_parcels
from ....core.farm.zones import MOST_ZONES
from ....core.runtime import Progress, figure, tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Intake, Job
from ...parameters import declare, table
from ...parameters.common import report_output
from ...parameters.samples import target_crs_parameter
from ...printing.outputs import client_parameter, pdf_output, print_areas
from ...reading.map_stack import MapStack, read_map_stack
from ...writing import styles
from ...writing.rasters import MapArea, Product, write_rasters
from ...writing.tables import make_fields, write_features
from .folder import FileNames
from .zone_shapes import ZoneShapes, areas_of, zone_colours, zone_shapes
from .zones_report import write_zones_report, zone_table


class ManagementZones(Algorithm):
    identifier = "zones"
    section = "farm"
    title = translatable("Management zones")
    summary = translatable(
        "Use this to cut each field into a few zones that can be managed or sampled alike, once "
        "you have maps: soil properties, yield, conductivity or elevation. To make the maps, use "
        "'Map all properties and parcels' or 'Krige'.\n\n"
        "The cells are grouped by fuzzy k-means, smoothed, and rid of small patches. Each map "
        "counts equally. The number of zones is advised unless you give it.\n\n"
        "With the variances of kriged maps, the report says whether the zones really differ. A map "
        "is left out in parcels where it was judged unreliable."
    )
    keywords = "cluster fuzzy k-means precision agriculture variable rate"
    groups = (table.GRID,)
    without = "EXTENT CELL_SIZE CLIP"
    plain = "RASTERS PARCELS PARCEL_FIELD COUNT MIN_AREA MASK"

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
                    "else in order. Empty: those made with the maps, or lying beside them as "
                    "K_variance.tif does beside K.tif."
                ),
            ),
            declare.source(
                "PARCELS",
                tr("Parcels"),
                tr(
                    "Each gets zones of its own. Empty: those in which the maps were made, or else "
                    "the land as one."
                ),
                [declare.POLYGONS],
                optional=True,
            ),
            declare.field(
                "PARCEL_FIELD",
                tr("Name of the parcels"),
                tr(
                    "Polygons of the same name are one parcel. Empty: a field that tells them "
                    "apart."
                ),
                "PARCELS",
                optional=True,
            ),
            declare.flag(
                "AS_ONE",
                tr("Zone all parcels together"),
                tr("A zone is then the same kind of land all over the farm, and crosses hedges."),
            ),
            declare.number(
                "COUNT",
                tr("Number of zones"),
                tr("In each parcel. Empty: advised on evidence, from 2 to 6."),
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
            client_parameter(),
            pdf_output(),
            declare.number_output("ZONE_COUNT", tr("Number of zones")),
            declare.number_output("EXPLAINED", tr("Share of the variance between zones")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        maps = read_map_stack(job)
        job.outputs.spare_inputs()
        if job.flag("AS_ONE"):
            maps = replace(maps, parcels={})
        elif maps.parcels and not job.inputs.optional_source("PARCELS"):
            job.inform(tr("The maps were made parcel by parcel, and are zoned so too."))
        farm = zone_parcels(
            maps.values,
            {name: maps.cells_in(each) for name, each in maps.parcels.items()},
            job.optional_integer("COUNT"),
            _read_least_cells(job, maps),
            variances=maps.variances,
            unreliable=maps.unreliable,
            names=maps.names,
            progress=job.progress.part(0.8),
        )
        (job.explain if len(farm.parcels) > 1 else job.record)(*farm.notes)
        job.give_verdict(farm.verdict)
        job.record(*farm.verdict.warnings)
        labels = [tr("Zone {number}").format(number=n + 1) for n in range(farm.classes.max())]
        shapes = zone_shapes(maps, farm)
        _write_polygons(job, maps, farm, shapes, labels)

        def work(points: np.ndarray, _: Progress) -> dict[str, np.ndarray]:
            offsets = np.abs(points - (maps.grid.west, maps.grid.north))
            found = farm.classes[tuple((offsets // maps.grid.cell_size).astype(int).T[::-1])]
            return {"CLASS": np.where(found > 0, found, np.nan)}

        product = Product(
            job.label("CLASS"), style=styles.raster_classes(labels, zone_colours(labels))
        )
        area = MapArea(maps.grid, maps.frame)
        write_rasters(job.outputs, area, work, {"CLASS": product}, job.progress.part(0.05))
        if job.outputs.wants("REPORT"):
            write_zones_report(job, maps, farm, shapes, labels)
        return {"ZONE_COUNT": farm.count, "EXPLAINED": farm.explained}


def _read_least_cells(intake: Intake, maps: MapStack) -> float | None:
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


def _write_polygons(
    job: Job, maps: MapStack, farm: ZonedFarm, shapes: ZoneShapes, labels: list[str]
) -> None:
    keys = [(name, n + 1) for name, each in shapes.items() for n in range(len(each))]
    geometries = [shape for each in shapes.values() for shape in each]
    unit, areas = areas_of(geometries, maps.frame)
    columns: dict[str, Any] = {
        "zone": [number for _, number in keys],
        "area_ha" if unit == "ha" else "area": areas,
    }
    names, zones = FileNames(), [each.zones for each in farm.parcels.values()]
    means, errors = (
        np.vstack([e.means for e in zones]),
        np.vstack([e.standard_errors for e in zones]),
    )
    for name, mean, error in zip(maps.names, means.T, errors.T):
        stem = names.stem(name.replace("-", "_"))
        columns[f"mean_{stem}"] = mean
        if np.isfinite(error).any():
            columns[f"se_{stem}"] = error
    verdicts = [farm.parcels[name].verdict for name, _ in keys]
    texts = {
        "parcel": [name for name, _ in keys],
        "name": [f"{name} {number}" for name, number in keys],
    }
    texts = (texts if maps.parcels else {}) | {
        "verdict": [each.level for each in verdicts],
        "remark": [" ".join(note.text for note in each.warnings) for each in verdicts],
    }
    write_features(
        job.outputs,
        "OUTPUT",
        make_fields({**dict.fromkeys(columns, float), "zone": int, **dict.fromkeys(texts, str)}),
        zip(geometries, zip(*columns.values(), *texts.values())),
        wkb_type=QgsWkbTypes.Type.MultiPolygon,
        crs=maps.frame.crs,
        title=job.title,
    )
    print_areas(
        job,
        "OUTPUT",
        maps.frame,
        "zone",
        list(zip(geometries, columns["zone"])),
        title=job.title,
        labels=labels,
        parcels=maps.parcels,
        table=zone_table(maps, farm, shapes, labels),
        like=job.inputs.rasters["RASTERS"][0].source,
    )

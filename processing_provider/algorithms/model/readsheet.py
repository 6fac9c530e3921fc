from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingParameterFile

from ....core.parsing.columns import column_notes
from ....core.parsing.depths import depth_columns
from ....core.runtime import examples, tr, translatable
from ...framework.algorithm import Algorithm
from ...framework.job import Job
from ...parameters import declare
from ...parameters.tables import (
    decimal_parameter,
    read_depth_unit,
    row_parameters,
    table_parameters,
)
from ...reading.field_units import aliases_for, store_aliases
from ...reading.files import SHEET_SUFFIXES, PlainFile
from ...reading.inputs import Source
from ...reading.points import TableSource
from ...reading.reader import Reader
from ...writing.tables import write_features


class ReadSheet(Algorithm):
    identifier = "readsheet"
    section = "model"
    title = translatable("Read a laboratory sheet")
    summary = translatable(
        "Use this to turn a CSV, XLSX or ODS file into a point layer: to see the samples on the "
        "map, or when QGIS shows a sheet with the wrong headers. For its maps, give the sheet "
        "straight to 'Map all properties and parcels'.\n\n"
        "It finds the header below any title, the units, and the coordinates by their names. It "
        "reads decimal commas, degrees with minutes and seconds, and a GPS logger's 5059.1841N, "
        "and leaves out totals and remarks. The log lists each of these choices.\n\n"
        "For coordinates in metres or feet, give their CRS: it is never guessed."
    )
    keywords = "import spreadsheet excel csv xlsx ods table laboratory coordinates"
    plain = "FILE SHEET X_FIELD Y_FIELD TABLE_CRS POSITIONS JOIN_FIELD"

    def declare(self) -> list[Any]:
        patterns = " ".join(f"*{each} *{each.upper()}" for each in SHEET_SUFFIXES)
        file = QgsProcessingParameterFile(
            "FILE", tr("File"), fileFilter=f"{tr('Sheets')} ({patterns});;{tr('All files')} (*.*)"
        )
        return [
            declare.explained(file, tr("A table with a row for each sample.")),
            declare.text(
                "SHEET",
                tr("Sheet"),
                tr("Its name or number in a workbook. Empty: the first with coordinates."),
            ),
            *table_parameters(),
            decimal_parameter(),
            *row_parameters(""),
            declare.text(
                "ENCODING",
                tr("Encoding"),
                tr("Such as cp1250 or gbk. Empty: Unicode, or else Western European."),
            ),
            declare.vector_output(
                "OUTPUT",
                tr("Samples"),
                tr("A point for each row, with every column. Units are in the fields' aliases."),
                declare.POINTS,
            ),
            declare.number_output("SAMPLE_COUNT", tr("Rows read")),
        ]

    def execute(self, job: Job) -> dict[str, Any]:
        file = PlainFile(Path(job.text("FILE")), job.text("SHEET"), job.text("ENCODING").strip())
        job.inputs.replace_source("INPUT", Source.of_sheet(file))
        reader, unit = Reader.of(job), read_depth_unit(job)
        given = dict.fromkeys(filter(None, depth_columns(reader.sheet)), unit) if unit else {}
        sheet = replace(reader.sheet, units={**reader.sheet.units, **given})
        table = TableSource(sheet, reader.crs)
        values = {name: each for name, each in table.typed.items() if name not in sheet.axes}
        job.record(*column_notes(values, sheet.ids.tolist()))
        if units := [f"{name}: {sheet.unit(name)}" for name in sheet.columns if sheet.unit(name)]:
            job.inform(tr("Units: {units}.").format(units=examples(units, 30)))
        _write_points(job, table)
        return {"SAMPLE_COUNT": table.count}


def _write_points(job: Job, table: TableSource) -> None:
    aliases = aliases_for(table.units)

    def keep_units(layer: Any) -> None:
        # By position from the end, since formats shorten names and put their own fields first.
        first = layer.fields().count() - len(table.typed)
        for index, name in enumerate(table.typed, first):
            if name in aliases:
                layer.setFieldAlias(index, aliases[name])

    write_features(
        job.outputs,
        "OUTPUT",
        table.fields,
        ((each.geometry(), each.attributes()) for each in table.features()),
        wkb_type=table.wkb_type,
        crs=table.crs,
        title=table.name,
        style=keep_units,
        progress=job.progress,
    )
    if not (aliases and job.outputs.wants("OUTPUT")):
        return
    # The next step of a model or a script gets the layer without its style.
    made = job.outputs.destination("OUTPUT")
    if made.path and made.path.suffix.lower() == ".gpkg":
        store_aliases(job.outputs.staging.path_for(made.path), made.table, aliases)
    elif not made.path and (layer := job.outputs.context.getMapLayer(made.result)) is not None:
        keep_units(layer)

"""Keeps units in the aliases of fields, such as 'P (mg/kg)', and in a GeoPackage's schema.

QGIS itself writes and reads a GeoPackage's aliases only in its newer versions.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from osgeo import gdal

from ...core.parsing.units import unit_in
from ...core.runtime import InputError
from ..framework.gdal_errors import gdal_checked, write_error
from ..writing.loaded import layer_file

# The Schema extension of the GeoPackage standard.
_SCHEMA = """
CREATE TABLE IF NOT EXISTS gpkg_data_columns (
    table_name TEXT NOT NULL, column_name TEXT NOT NULL, name TEXT, title TEXT, description TEXT,
    mime_type TEXT, constraint_name TEXT, CONSTRAINT pk_gdc PRIMARY KEY (table_name, column_name),
    CONSTRAINT gdc_tn UNIQUE (table_name, name));
CREATE TABLE IF NOT EXISTS gpkg_data_column_constraints (
    constraint_name TEXT NOT NULL, constraint_type TEXT NOT NULL, value TEXT, min NUMERIC,
    min_is_inclusive BOOLEAN, max NUMERIC, max_is_inclusive BOOLEAN, description TEXT,
    CONSTRAINT gdcc_ntv UNIQUE (constraint_name, constraint_type, value));
INSERT INTO gpkg_extensions
    SELECT name, NULL, 'gpkg_schema', 'http://www.geopackage.org/spec/#extension_schema',
        'read-write'
    FROM sqlite_master WHERE type = 'table' AND name GLOB 'gpkg_data_column*'
        AND name NOT IN (SELECT table_name FROM gpkg_extensions WHERE table_name NOT NULL);
"""


def aliases_for(units: Mapping[str, str]) -> dict[str, str]:
    """For the fields whose names do not give these units."""
    return {name: f"{name} ({unit})" for name, unit in units.items() if unit_in(name) != unit}


def store_aliases(package: Path, table: str, aliases: Mapping[str, str]) -> None:
    insert = (
        "INSERT OR REPLACE INTO gpkg_data_columns (table_name, column_name, name) VALUES (?,?,?)"
    )
    try:
        with closing(sqlite3.connect(package)) as database, database:
            database.executescript(_SCHEMA)
            database.executemany(insert, [(table, *each) for each in aliases.items()])
    except sqlite3.Error as error:
        raise write_error(package, error) from error


def units_of(fields: Any, layer: Any) -> dict[str, str]:
    """Those in the fields' aliases, and in the GeoPackage of the layer if there is one."""
    aliases = [*_stored_aliases(layer), *((each.name(), each.alias()) for each in fields)]
    return {name: unit for name, alias in aliases if (unit := unit_in(alias or ""))}


def _stored_aliases(layer: Any) -> list[tuple[str, str]]:
    path, table = (None if layer is None else layer_file(layer)) or ("", None)
    if path.lower().endswith(".gpkg"):
        # Most have no such table.
        with suppress(InputError), gdal_checked(InputError):
            dataset = gdal.OpenEx(path, gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)
            table = table or dataset.GetLayer(0).GetName()
            found = dataset.ExecuteSQL(
                "SELECT table_name, column_name, name FROM gpkg_data_columns"
            )
            rows = [[row.GetField(at) for at in range(3)] for row in found]
            dataset.ReleaseResultSet(found)
            return [(name, alias) for owner, name, alias in rows if owner == table]
    return []

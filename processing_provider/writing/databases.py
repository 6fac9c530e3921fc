"""Moves single layers between GeoPackages or SQLite files, and touches nothing else in them.

GDAL writes the layers into a copy of the file. It cannot put a raster in a transaction, so their
tables and their rows in the file's catalogues are then carried over in SQL.
"""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ...core.runtime import tr
from ..framework.gdal_errors import write_error

_PATIENCE_SECONDS = 10
_CATALOGUES = ("gpkg_", "geometry_columns", "spatial_ref_sys")
# The columns by which catalogues name a layer.
_LAYER_COLUMNS = {"table_name", "f_table_name", "tile_matrix_set_name", "tpudt_name"}
_CRS_COLUMNS = {
    "gpkg_spatial_ref_sys": ["srs_id", "definition"],
    "spatial_ref_sys": ["srid", "srtext"],
}


def is_database(path: Path) -> bool:
    """Whether the file holds named layers, the others of which must be kept."""
    return path.suffix.lower() in (".gpkg", ".sqlite")


def database_tables(path: Path) -> dict[str, str]:
    """The kind of content of each table, by its name in lower case."""
    if not (is_database(path) and path.is_file() and path.stat().st_size):
        return {}
    with _connected(path) as database:
        query = "SELECT table_name, data_type FROM gpkg_contents"
        if path.suffix.lower() == ".sqlite":
            query = "SELECT name, 'features' FROM sqlite_master"
        return {name.lower(): kind for name, kind in database.execute(query)}


def table_name(path: Path, wanted: str) -> str:
    """What GDAL will call the layer: in a SQLite file it simplifies names."""
    if path.suffix.lower() != ".sqlite":
        return wanted
    # SpatiaLite wants SQLite's own lower case, which in some builds goes beyond ASCII.
    with closing(sqlite3.connect(":memory:")) as database:
        return re.sub("['#-]", "_", database.execute("SELECT lower(?)", (wanted,)).fetchone()[0])


def copy_database(source: Path, target: Path) -> None:
    def refuse_to_wait(status: int, *_: int) -> None:
        if status in (5, 6):
            raise sqlite3.OperationalError(tr("another program has it locked"))

    with _connected(source) as reader, closing(sqlite3.connect(target)) as writer:
        reader.backup(writer, progress=refuse_to_wait)


@contextmanager
def layers_replaced(live: Path, staged: Path, layers: Collection[str]) -> Iterator[None]:
    """Give `live` these layers of `staged`, in a transaction that ends with the block."""
    with _connected(live) as database:
        database.execute("ATTACH ? AS staged", (str(staged),))
        database.execute("BEGIN EXCLUSIVE")
        _Transfer(database).replace(list(layers))
        yield
        database.execute("COMMIT")


@contextmanager
def _connected(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(path, _PATIENCE_SECONDS, isolation_level=None)) as database:
            yield database
    except sqlite3.Error as error:
        raise write_error(path, error) from error


class _Transfer:
    """From the schema `staged` to the schema `main`."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def replace(self, layers: list[str]) -> None:
        for table in self._with_spatial_indexes("main", layers):
            self._run("DROP TABLE IF EXISTS main.{}", table)
        for table in self._catalogues("staged") - self._catalogues("main"):
            self._create(table, "table")
            self._create(table, "trigger")
        for table in self._catalogues("staged") & set(_CRS_COLUMNS):
            self._add_coordinate_systems(table)
        for table in self._catalogues("main"):
            self._replace_entries(table, layers)
        for table in self._with_spatial_indexes("staged", layers):
            self._create(table, "table")
            self._run("INSERT INTO main.{0} SELECT * FROM staged.{0}", table)
            self._create(table, "index")
            # Last, as they call functions that only GDAL has.
            self._create(table, "trigger")

    def _replace_entries(self, catalogue: str, layers: list[str]) -> None:
        # Row numbers are given anew. Metadata describes the earlier layer, and we write none.
        columns = [column for column in self._columns("staged", catalogue) if column != "id"]
        for key in _LAYER_COLUMNS.intersection(self._columns("main", catalogue)):
            for layer in layers:
                self._run(
                    "DELETE FROM main.{} WHERE lower({}) = lower(?)", catalogue, key, value=layer
                )
                if columns and catalogue != "gpkg_metadata_reference":
                    copy = "INSERT INTO main.{0} ({1}) SELECT {1} FROM staged.{0}"
                    self._run(
                        copy + " WHERE lower({2}) = lower(?)", catalogue, columns, key, value=layer
                    )
        if columns and catalogue == "gpkg_extensions":
            self._run(
                "INSERT INTO main.{0} SELECT * FROM staged.{0} WHERE table_name GLOB 'gpkg_*' AND "
                "table_name NOT IN (SELECT table_name FROM main.{0} WHERE table_name NOT NULL)",
                catalogue,
            )

    def _add_coordinate_systems(self, table: str) -> None:
        columns = self._columns("staged", table)
        added = set(columns) - set(self._columns("main", table))
        for column in added:
            blank = "NULL" if column == "epoch" else "'undefined'"
            self._run("ALTER TABLE main.{} ADD {} DEFAULT " + blank, table, column)
        copy = "INSERT OR IGNORE INTO {0}.{2} ({3}) SELECT {3} FROM {1}.{2}"
        self._run(copy, "main", "staged", table, columns)
        differing = "SELECT {1} FROM staged.{0} EXCEPT SELECT {1} FROM main.{0}"
        if self._run(differing, table, _CRS_COLUMNS[table]):
            raise sqlite3.IntegrityError(tr("its list of CRSs changed during the run"))
        if added:
            # The first raster widens this table, and the standard fixes how that is declared.
            self._run(copy, "staged", "main", table, columns)
            self._run("DROP TABLE main.{}", table)
            self._create(table, "table")
            self._run(copy, "main", "staged", table, columns)

    def _with_spatial_indexes(self, schema: str, layers: list[str]) -> list[str]:
        triggers = " ".join(sql for layer in layers for sql in self._sql(schema, layer, "trigger"))
        indexes = (
            f"{prefix}_{layer}_{column}"
            for layer in layers
            for column in self._columns(schema, layer)
            for prefix in ("rtree", "idx")
        )
        return [*layers, *(index for index in indexes if index.lower() in triggers.lower())]

    def _catalogues(self, schema: str) -> set[str]:
        tables = self._run("SELECT lower(name) FROM {}.sqlite_master WHERE type = 'table'", schema)
        return {name for (name,) in tables if name.startswith(_CATALOGUES)}

    def _columns(self, schema: str, table: str) -> list[str]:
        return [row[1] for row in self._run("PRAGMA {}.table_info({})", schema, table)]

    def _create(self, table: str, kind: str) -> None:
        for sql in self._sql("staged", table, kind):
            self._database.execute(sql)

    def _sql(self, schema: str, table: str, kind: str) -> list[str]:
        query = "SELECT type, sql FROM {}.sqlite_master WHERE lower(tbl_name) = lower(?)"
        return [sql for each, sql in self._run(query, schema, value=table) if sql and each == kind]

    def _run(self, template: str, *names: str | list[str], value: str | None = None) -> list[tuple]:
        """Each name, or list of names, is quoted; `value` is bound."""
        lists = ([each] if isinstance(each, str) else each for each in names)
        quoted = (", ".join('"' + name.replace('"', '""') + '"' for name in each) for each in lists)
        values = () if value is None else (value,)
        return self._database.execute(template.format(*quoted), values).fetchall()

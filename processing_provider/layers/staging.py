"""Files are written aside and take their final names only once the whole run has succeeded."""

from __future__ import annotations

import os
import shutil
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from ...core.errors import OutputError
from ...core.text import tr

# They describe the earlier file of that name, and would be believed of the new one.
_STALE_ENDINGS = (".aux.xml", ".ovr", ".msk")
# These keep their CRS in a .prj file of the same stem.
WITH_PROJECTION_FILE = (".shp", ".asc", ".sdat", ".bil")
_DATASET_SUFFIXES = (*WITH_PROJECTION_FILE, ".tif", ".img", ".gpkg", ".csv", ".geojson")
_STALE_SUFFIXES = {
    ".shp": (".qix", ".sbn", ".sbx", ".prj"),
    ".asc": (".prj",),
    ".img": (".rrd",),
    ".csv": (".csvt",),
}


def write_error(path: Path | str, reason: object) -> OutputError:
    return OutputError(
        tr("'{path}' cannot be written: {reason}.").format(
            path=path, reason=str(reason).rstrip(".")
        ),
        tr("Check that the disk has room, that the folder is writable and the file not in use."),
    )


def is_database(path: Path) -> bool:
    """Whether the file holds named layers, the others of which must be kept."""
    return path.suffix.lower() in (".gpkg", ".sqlite")


def namesakes(path: Path) -> list[Path]:
    """Other datasets that share this one's stem, and so its .prj, .dbf and .qml."""
    others = (path.with_suffix(suffix) for suffix in _DATASET_SUFFIXES)
    return [other for other in others if other != path and other.exists()]


def database_tables(path: Path) -> dict[str, str]:
    """The kind of content of each table, by its name in lower case."""
    if not path.is_file() or not path.stat().st_size:
        return {}
    try:
        with closing(sqlite3.connect(path)) as database:
            if path.suffix.lower() == ".sqlite":
                return dict(database.execute("SELECT lower(name), 'features' FROM sqlite_master"))
            return dict(database.execute("SELECT lower(table_name), data_type FROM gpkg_contents"))
    except sqlite3.Error as error:
        raise write_error(path, error) from error


class Staging:
    """A hidden folder beside each final file, so that moving into place is atomic."""

    def __init__(self) -> None:
        self._folders: dict[Path, Path] = {}
        self._scratch: Path | None = None

    def reserve(self, final: Path) -> None:
        """Find out before the work whether the place can be written to."""
        if final.exists() and not (final.is_file() and os.access(final, os.W_OK)):
            raise write_error(final, tr("it is a folder, a device or read-only"))
        if final not in self._folders:
            try:
                final.parent.mkdir(parents=True, exist_ok=True)
                self._folders[final] = Path(
                    tempfile.mkdtemp(".partial", ".soilkrige-", final.parent)
                )
            except OSError as error:
                raise write_error(final, error.strerror) from error

    def path_for(self, final: Path) -> Path:
        """Where to write. For an existing GeoPackage this is a copy, with its other layers."""
        self.reserve(final)
        staged = self._folders[final] / final.name
        if is_database(final) and not staged.exists() and database_tables(final):
            _copy_database(final, staged)
        return staged

    def scratch(self, name: str, beside: Path | None = None) -> Path:
        """A path for a file that is never published; on the same disk as `beside`, if given."""
        if beside is not None:
            return Path(tempfile.mkdtemp(dir=self._folders[beside])) / name
        self._scratch = self._scratch or Path(tempfile.mkdtemp(prefix="soilkrige-"))
        return self._scratch / name

    def publish(self) -> None:
        for final, folder in self._folders.items():
            staged = folder / final.name
            if not staged.exists():
                continue
            try:
                stale = [final.with_name(final.name + ending) for ending in _STALE_ENDINGS]
                stale += map(final.with_suffix, _STALE_SUFFIXES.get(final.suffix.lower(), ()))
                companions = [
                    each for each in folder.iterdir() if each.is_file() and each != staged
                ]
                if is_database(final) and database_tables(final):
                    # One transaction, and safe while QGIS has other layers of the file open.
                    _copy_database(staged, final)
                    companions = []
                else:
                    os.replace(staged, final)
                for path in stale:
                    path.unlink(missing_ok=True)
                for path in companions:
                    os.replace(path, final.with_name(path.name))
            except OSError as error:
                raise write_error(final, error.strerror) from error

    def clean(self) -> None:
        for folder in filter(None, (*self._folders.values(), self._scratch)):
            shutil.rmtree(folder, ignore_errors=True)


def _copy_database(source: Path, target: Path) -> None:
    def refuse_to_wait(status: int, *_: int) -> None:
        if status in (5, 6):
            raise sqlite3.OperationalError(tr("another program has it locked"))

    try:
        with closing(sqlite3.connect(source)) as reader, closing(sqlite3.connect(target)) as writer:
            reader.backup(writer, progress=refuse_to_wait)
    except sqlite3.Error as error:
        raise write_error(target, error) from error

"""Files are written aside and take their final names only once the whole run has succeeded."""

from __future__ import annotations

import os
import shutil
import tempfile
import uuid
from collections.abc import Collection, Mapping
from contextlib import ExitStack
from pathlib import Path

from ...core.runtime import OutputError, tr
from ..framework.gdal_errors import write_error
from .databases import copy_database, database_tables, layers_replaced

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


def namesakes(path: Path) -> list[Path]:
    """Other datasets that share this one's stem, and so its .prj, .dbf and .qml."""
    others = (path.with_suffix(suffix) for suffix in _DATASET_SUFFIXES)
    return [other for other in others if other != path and other.exists()]


class Staging:
    """A hidden folder beside each final file, so that moving into place is atomic."""

    def __init__(self) -> None:
        self._folders: dict[Path, Path] = {}
        self._scratch: Path | None = None
        # Further files that go when a final one takes its place.
        self.superseded: dict[Path, Collection[Path]] = {}

    def reserve(self, final: Path) -> None:
        """Find out before the work whether the place can be written to."""
        if final.exists() and not (final.is_file() and os.access(final, os.W_OK)):
            raise write_error(final, tr("it is a folder, a device or read-only"))
        if final in self._folders:
            return
        try:
            final.parent.mkdir(parents=True, exist_ok=True)
            self._folders[final] = _new_folder(final.parent)
        except OSError as error:
            raise write_error(final, error.strerror) from error
        if final.exists() and not database_tables(final):
            # This changes nothing, but Windows refuses it for a file that is open.
            _move(final, final, final)

    def path_for(self, final: Path) -> Path:
        """Where to write. For an existing GeoPackage this is a copy, with its other layers."""
        self.reserve(final)
        staged = self._folders[final] / final.name
        if not staged.exists() and database_tables(final):
            copy_database(final, staged)
        return staged

    def scratch(self, name: str, beside: Path | None = None) -> Path:
        """A path for a file that is never published; on the same disk as `beside`, if given."""
        if beside is not None:
            return _new_folder(self._folders[beside]) / name
        self._scratch = self._scratch or Path(tempfile.mkdtemp(prefix="soilkrige-"))
        return self._scratch / name

    def publish(self, layers: Mapping[Path, Collection[str]]) -> None:
        """All files take their places, or none. Of a database that exists, only our `layers` do."""
        with ExitStack() as undo:
            with ExitStack() as transactions:
                for final, names in layers.items():
                    folder = self._folders[final]
                    stale = [final.with_name(final.name + ending) for ending in _STALE_ENDINGS]
                    stale += map(final.with_suffix, _STALE_SUFFIXES.get(final.suffix.lower(), ()))
                    stale += self.superseded.get(final, ())
                    new = []
                    if database_tables(final):
                        transactions.enter_context(
                            layers_replaced(final, folder / final.name, names)
                        )
                    else:
                        new = [each for each in folder.iterdir() if each.is_file()]
                    for each in new:
                        _require_room(each, final)
                    self._swap(final, stale, new, undo)
            undo.pop_all()

    def clean(self) -> None:
        for folder in filter(None, (*self._folders.values(), self._scratch)):
            shutil.rmtree(folder, ignore_errors=True)

    def _swap(self, final: Path, stale: list[Path], new: list[Path], undo: ExitStack) -> None:
        for old in (*stale, *(final.with_name(each.name) for each in new)):
            if old.is_file():
                kept = self._folders[final] / f"{old.name}.earlier"
                _move(old, kept, old)
                undo.callback(self._restore, kept, old, final)
        for each in new:
            placed = final.with_name(each.name)
            _move(each, placed, placed)
            undo.callback(_move, placed, each, placed)

    def _restore(self, kept: Path, old: Path, final: Path) -> None:
        try:
            os.replace(kept, old)
        except OSError as error:
            # Its folder must outlive the run.
            self._folders.pop(final, None)
            raise OutputError(
                tr("The run failed, and the earlier '{path}' could not be put back.").format(
                    path=old
                ),
                tr("It is kept as '{path}'.").format(path=kept),
            ) from error


def _require_room(staged: Path, final: Path) -> None:
    """Many drivers do not notice a full disk. A file that could still grow was not cut short."""
    try:
        with open(staged, "ab") as file:
            size = file.tell()
            file.write(bytes(8192))
        os.truncate(staged, size)
    except OSError as error:
        raise write_error(final, error.strerror) from error


def _new_folder(parent: Path) -> Path:
    """Not mkdtemp: on Windows its files stay private, and it retries where it may not write."""
    folder = parent / f".soilkrige-{uuid.uuid4().hex[:12]}.partial"
    folder.mkdir()
    return folder


def _move(source: Path, target: Path, named: Path) -> None:
    try:
        os.replace(source, target)
    except PermissionError as error:
        raise OutputError(
            tr("'{path}' cannot be replaced: it is in use, or protected.").format(path=named),
            tr("Remove its layer from QGIS and close it elsewhere, or choose another name."),
        ) from error
    except OSError as error:
        raise write_error(named, error.strerror) from error

"""Turns GDAL's failures into our errors, whether or not the host has switched its exceptions on."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from osgeo import gdal

from ...core.runtime import OutputError, SoilKrigeError, tr


def write_error(path: Path | str, reason: object) -> OutputError:
    return OutputError(
        tr("'{path}' cannot be written: {reason}.").format(
            path=path, reason=str(reason).rstrip(".")
        ),
        tr("Check that the disk has room, that the folder is writable and the file not in use."),
    )


@contextmanager
def gdal_checked(make_error: Callable[[str], SoilKrigeError]) -> Iterator[None]:
    failures: list[str] = []

    def collect(severity: int, _: int, message: str) -> None:
        if severity >= gdal.CE_Failure:
            failures.append(message)

    gdal.PushErrorHandler(collect)
    try:
        yield
    except RuntimeError as error:
        raise make_error(str(error)) from error
    except (AttributeError, TypeError, ValueError):
        # A failed call returns None, which the next line trips over.
        if not failures:
            raise
    finally:
        gdal.PopErrorHandler()
    if failures:
        raise make_error(failures[0])


def close_dataset(dataset: gdal.Dataset) -> None:
    """With GDAL's exceptions on, a failure in the destructor is lost. `Close` is from GDAL 3.8."""
    getattr(dataset, "Close", dataset.FlushCache)()

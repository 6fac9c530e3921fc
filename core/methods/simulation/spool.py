"""A row of numbers for each realization, kept on disk so that memory does not grow with them."""

from __future__ import annotations

import tempfile
import threading
import weakref
from contextlib import suppress
from typing import IO

import numpy as np

from ...runtime import OutputError, tr

_MOST_BYTES_IN_MEMORY = 1_000_000


class Spool:
    """Rows of `width` numbers in single precision. Once filled, any thread may read it."""

    def __init__(self, width: int) -> None:
        self._width, self._lock = width, threading.Lock()
        self._file = tempfile.SpooledTemporaryFile(_MOST_BYTES_IN_MEMORY)  # noqa: SIM115
        self.close = weakref.finalize(self, _close, self._file)

    def append(self, row: np.ndarray) -> None:
        try:
            self._file.write(row.astype(np.float32).tobytes())
            self._file.flush()
        except OSError as error:
            raise OutputError(
                tr("A temporary file cannot be written: {reason}.").format(reason=error.strerror),
                tr("Make room on the disk, or ask for fewer realizations."),
            ) from error

    def read(self, rows: slice, columns: np.ndarray) -> np.ndarray:
        """The entries of these rows in the ascending `columns`, in double precision."""
        first, picked = int(columns[0]), columns - columns[0]
        result = np.empty((rows.stop - rows.start, len(columns)))
        with self._lock:
            for number, row in enumerate(result, rows.start):
                self._file.seek(4 * (number * self._width + first))
                row[:] = np.frombuffer(self._file.read(4 * (int(picked[-1]) + 1)), np.float32)[
                    picked
                ]
        return result


def _close(file: IO[bytes]) -> None:
    # After a full disk, closing fails as writing did.
    with suppress(OSError):
        file.close()

"""What numpy and scipy do not offer of their own linear-algebra library."""

from __future__ import annotations

import ctypes
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import scipy
from scipy.linalg import cython_lapack, lapack

_SIGNATURE = re.compile(r'"void \(char \*, int \*, \w+_d \*, int \*, int \*\)"')
_LOCK = threading.Lock()
# For each user of `one_blas_thread`, the numbers of threads that it found.
_FOUND: list[list[int]] = []


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Hold OpenBLAS to one thread until the last such block has ended. Other libraries stay as set.

    Its idle threads spin, on the cores that ours need, and our matrices are too small to gain.
    """
    with _LOCK:
        _FOUND.append(blas_threads())
        for _, write in _controls():
            write(1)
    try:
        yield
    finally:
        with _LOCK:
            for (_, write), count in zip(_controls(), _FOUND.pop()):
                write(count)


def blas_threads() -> list[int]:
    """Of each OpenBLAS that is loaded. numpy's and scipy's wheels bring one each."""
    return [read() for read, _ in _controls()]


def cholesky(matrix: np.ndarray) -> bool:
    """Turn the lower triangle of a Fortran-ordered matrix into L. False if it is not positive.

    `scipy.linalg` keeps all other threads waiting meanwhile, so it is only the fallback.
    """
    if not (matrix.flags.f_contiguous and matrix.dtype == float and matrix.shape == matrix.T.shape):
        raise ValueError("cholesky needs a square Fortran-ordered matrix of floats")
    if not len(matrix):
        return True
    if (direct := _dpotrf()) is None:
        matrix[:], status = lapack.dpotrf(matrix, lower=True, clean=False, overwrite_a=True)
        return not status
    size, failed = ctypes.byref(ctypes.c_int(len(matrix))), ctypes.c_int(0)
    direct(b"L", size, matrix.ctypes.data, size, ctypes.byref(failed))
    return not failed.value


@cache
def _dpotrf() -> Any:
    """Through the table of addresses that scipy publishes for compiled callers.

    None if there is no such table, or its entry does not take the arguments that we would pass.
    """
    capsule = getattr(cython_lapack, "__pyx_capi__", {}).get("dpotrf")
    api = getattr(ctypes, "pythonapi", None)
    if api is None or not _SIGNATURE.search(repr(capsule)):
        return None
    name = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", api))
    address = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", api)
    )
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 5)(address(capsule, name(capsule)))


@cache
def _controls() -> list[tuple[Any, Any]]:
    # Outside Windows, a module also answers for the libraries that it is linked to.
    modules = cython_lapack, getattr(np.linalg, "_umath_linalg", None)
    files = [Path(name) for each in modules if (name := getattr(each, "__file__", None))]
    for package in (np, scipy):
        folder = Path(package.__file__).parent
        files += [*folder.glob(".libs/*openblas*"), *folder.with_suffix(".libs").glob("*openblas*")]
    found = {}
    for file in files:
        for pattern in ("{}", "{}64_", "scipy_{}", "scipy_{}64_"):
            with suppress(OSError, AttributeError):
                library = ctypes.CDLL(str(file))
                read, write = (
                    library[pattern.format(f"openblas_{verb}_num_threads")]
                    for verb in ("get", "set")
                )
                found[ctypes.cast(read, ctypes.c_void_p).value] = read, write
    return list(found.values())
